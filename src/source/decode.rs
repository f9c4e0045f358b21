//! Bytes as people save them in, text with LF line ends out.

use std::borrow::Cow;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

/// Decoded text, and the encoding that gives back the bytes of its literals.
pub struct Decoded {
    pub text: String,
    pub literal_encoding: &'static Encoding,
}

const CTRL_Z: char = '\u{1a}';

/// A lone CR ends a line too. It stays in the text if that has an LF, since in a literal it is data.
pub const LINE_ENDS: [char; 2] = ['\n', '\r'];

pub fn decode(bytes: &[u8]) -> Decoded {
    let (text, literal_encoding) = match wide_text(bytes) {
        Some(text) => (text.into(), UTF_8),
        None => narrow_text(bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(bytes)),
    };
    let text = text.trim_start_matches('\u{feff}').trim_end_matches(CTRL_Z);
    Decoded { text: with_line_feeds(text), literal_encoding }
}

/// What is no UTF-8 is taken for Windows-1252.
pub fn narrow_text(bytes: &[u8]) -> (Cow<'_, str>, &'static Encoding) {
    match std::str::from_utf8(bytes) {
        Ok(text) => (text.into(), UTF_8),
        Err(_) => (WINDOWS_1252.decode_without_bom_handling(bytes).0, WINDOWS_1252),
    }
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
        _ if !bytes.contains(&0) => None,
        _ => match [u16::from_le_bytes, u16::from_be_bytes].map(|read| evidence(bytes, read)) {
            [little, big] if little >= big.max(2) => Some(utf16(UTF_16LE)),
            [_, big] if big >= 2 => Some(utf16(UTF_16BE)),
            _ => None,
        },
    }
}

/// How much speaks for UTF-16 without a mark. In any script, the code is ASCII characters beside
/// zeros, which 8-bit text lacks. Against it speak two zeros, and a blank beside more ASCII,
/// unless the text begins and ends as UTF-16 does: Chinese has such pairs too.
fn evidence(bytes: &[u8], read: fn([u8; 2]) -> u16) -> i64 {
    let is_ascii = |code: u16| (0x09..0x7f).contains(&code);
    let (pairs, odd_byte) = bytes.as_chunks();
    let has_wide_ends =
        pairs.first().into_iter().chain(pairs.last()).all(|&end| is_ascii(read(end)));
    let weigh = |&pair: &[u8; 2]| {
        let has_blank = pair.iter().any(|byte| b" \n".contains(byte));
        let is_narrow = has_blank && pair.iter().all(|&byte| is_ascii(byte.into()));
        i64::from(is_ascii(read(pair))) - i64::from(pair == [0, 0] || is_narrow && !has_wide_ends)
    };
    pairs.iter().map(weigh).sum::<i64>() - odd_byte.len() as i64
}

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
    fn utf16_needs_no_mark_in_any_script() {
        for script in ["Привет", "上午好", "😀"] {
            let text = format!("\"{}\"", script.repeat(1000));
            for order in [u16::to_le_bytes, u16::to_be_bytes] {
                let bytes = Vec::from_iter(text.encode_utf16().flat_map(order));
                assert_eq!(decode(&bytes).text, text);
            }
        }
        let narrow = "1 . \"a\0b\0\" 2 . 3 .\n";
        assert_eq!(decode(narrow.as_bytes()).text, narrow);
    }

    #[test]
    fn line_ends_become_line_feeds() {
        assert_eq!(decode(b"a\r\nb\r\n\x1a").text, "a\nb\n");
        assert_eq!(decode(b"a\rb\r").text, "a\nb\n");
        assert_eq!(decode(b"a\rb\n").text, "a\rb\n");
    }
}
