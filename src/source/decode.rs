//! Bytes as people save them in, text with LF line ends out.

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

/// Decoded text, and the encoding that gives back the bytes of its literals.
pub struct Decoded {
    pub text: String,
    pub literal_encoding: &'static Encoding,
}

const CTRL_Z: char = '\u{1a}';

/// How many bytes are looked at to recognise UTF-16 without a byte-order mark.
const SAMPLE_BYTES: usize = 1024;

pub fn decode(bytes: &[u8]) -> Decoded {
    let (text, literal_encoding) = match wide_text(bytes) {
        Some(text) => (text.into(), UTF_8),
        None => {
            let bytes = bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(bytes);
            match std::str::from_utf8(bytes) {
                Ok(text) => (text.into(), UTF_8),
                Err(_) => (WINDOWS_1252.decode_without_bom_handling(bytes).0, WINDOWS_1252),
            }
        }
    };
    let text = text.trim_start_matches('\u{feff}').trim_end_matches(CTRL_Z);
    Decoded { text: with_line_feeds(text), literal_encoding }
}

/// The text, if the bytes are UTF-16 or UTF-32.
fn wide_text(bytes: &[u8]) -> Option<String> {
    let utf32 = |read: fn([u8; 4]) -> u32| {
        let units = bytes.as_chunks().0.iter().map(|&unit| char::from_u32(read(unit)));
        units.map(|unit| unit.unwrap_or(char::REPLACEMENT_CHARACTER)).collect()
    };
    let utf16 = |encoding: &'static Encoding| encoding.decode_without_bom_handling(bytes).0.into();
    match bytes {
        [0xff, 0xfe, 0, 0, ..] => Some(utf32(u32::from_le_bytes)),
        [0, 0, 0xfe, 0xff, ..] => Some(utf32(u32::from_be_bytes)),
        [0xff, 0xfe, ..] => Some(utf16(UTF_16LE)),
        [0xfe, 0xff, ..] => Some(utf16(UTF_16BE)),
        _ if is_mostly_ascii(bytes, u16::from_le_bytes) => Some(utf16(UTF_16LE)),
        _ if is_mostly_ascii(bytes, u16::from_be_bytes) => Some(utf16(UTF_16BE)),
        _ => None,
    }
}

/// Whether most pairs of bytes are an ASCII character and a zero, which no 8-bit text has.
fn is_mostly_ascii(bytes: &[u8], read: fn([u8; 2]) -> u16) -> bool {
    let (units, odd_byte) = bytes[..bytes.len().min(SAMPLE_BYTES)].as_chunks();
    let ascii = units.iter().filter(|&&unit| (0x09..0x7f).contains(&read(unit))).count();
    odd_byte.is_empty() && units.len() > 1 && 2 * ascii > units.len()
}

/// A lone CR ends a line only in a file without any LF; elsewhere it may be a literal's data.
fn with_line_feeds(text: &str) -> String {
    if text.contains('\n') { text.replace("\r\n", "\n") } else { text.replace('\r', "\n") }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_encoding_gives_the_same_text() {
        let utf16: Vec<u8> = "\u{feff}ø‡".encode_utf16().flat_map(u16::to_be_bytes).collect();
        for bytes in ["ø‡".as_bytes(), "\u{feff}ø‡".as_bytes(), b"\xf8\x87", &utf16] {
            assert_eq!(decode(bytes).text, "ø‡");
        }
    }

    #[test]
    fn utf16_needs_no_mark_but_a_stray_zero_is_not_utf16() {
        assert_eq!(decode(b"1\0.\0").text, "1.");
        assert_eq!(decode(b"\x001\0.").text, "1.");
        assert_eq!(decode(b"\"\0\" ").text, "\"\0\" ");
    }

    #[test]
    fn line_ends_become_line_feeds() {
        assert_eq!(decode(b"a\r\nb\r\n\x1a").text, "a\nb\n");
        assert_eq!(decode(b"a\rb\r").text, "a\nb\n");
        assert_eq!(decode(b"a\rb\n").text, "a\rb\n");
    }
}
