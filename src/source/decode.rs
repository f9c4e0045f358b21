//! Bytes as people save them in, text with LF line ends out.

use encoding_rs::{Encoding, UTF_8, WINDOWS_1252};

/// Decoded text, and the encoding that gives back the bytes of its literals.
pub struct Decoded {
    pub text: String,
    pub literal_encoding: &'static Encoding,
}

const CTRL_Z: char = '\u{1a}';

pub fn decode(bytes: &[u8]) -> Decoded {
    let (text, literal_encoding) = match Encoding::for_bom(bytes) {
        Some((encoding, mark)) if encoding != UTF_8 => {
            (encoding.decode_without_bom_handling(&bytes[mark..]).0, UTF_8)
        }
        mark => {
            let bytes = &bytes[mark.map_or(0, |(_, length)| length)..];
            match std::str::from_utf8(bytes) {
                Ok(text) => (text.into(), UTF_8),
                Err(_) => (WINDOWS_1252.decode_without_bom_handling(bytes).0, WINDOWS_1252),
            }
        }
    };
    Decoded { text: with_line_feeds(text.trim_end_matches(CTRL_Z)), literal_encoding }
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
    fn line_ends_become_line_feeds() {
        assert_eq!(decode(b"a\r\nb\r\n\x1a").text, "a\nb\n");
        assert_eq!(decode(b"a\rb\r").text, "a\nb\n");
        assert_eq!(decode(b"a\rb\n").text, "a\rb\n");
    }
}
