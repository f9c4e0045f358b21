//! Between our offsets and paths, and the client's positions and URIs.

use std::fs;
use std::path::{Path, PathBuf};

use lsp_types::{ClientCapabilities, Position, PositionEncodingKind, Range, Uri};
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, utf8_percent_encode};

use crate::source::{SourceFile, Span};

/// What the client counts columns in.
#[derive(Clone, Copy)]
pub enum Encoding {
    Utf8,
    Utf16,
    Utf32,
}

impl Encoding {
    /// The client's first choice. One that names none counts in UTF-16.
    pub fn agreed_with(client: &ClientCapabilities) -> Encoding {
        let mut offered =
            client.general.iter().flat_map(|general| general.position_encodings.iter().flatten());
        let known = |kind: &PositionEncodingKind| {
            [Encoding::Utf8, Encoding::Utf16, Encoding::Utf32]
                .into_iter()
                .find(|one| one.kind() == *kind)
        };
        offered.find_map(known).unwrap_or(Encoding::Utf16)
    }

    pub fn kind(self) -> PositionEncodingKind {
        match self {
            Encoding::Utf8 => PositionEncodingKind::UTF8,
            Encoding::Utf16 => PositionEncodingKind::UTF16,
            Encoding::Utf32 => PositionEncodingKind::UTF32,
        }
    }

    pub fn width(self, text: &str) -> u32 {
        let units = match self {
            Encoding::Utf8 => text.len(),
            _ if text.is_ascii() => text.len(),
            Encoding::Utf16 => text.encode_utf16().count(),
            Encoding::Utf32 => text.chars().count(),
        };
        units as u32
    }

    /// The bytes of a line before a column. A column past the end is the end.
    fn bytes_before(self, line: &str, column: u32) -> usize {
        let mut width = 0;
        let before = line.split_inclusive(|_| true).take_while(|character| {
            width += self.width(character);
            width <= column
        });
        before.map(str::len).sum()
    }

    pub fn position(self, file: &SourceFile, offset: usize) -> Position {
        let line = file.line(offset);
        let before = file.text().get(file.line_range(line).start..offset).unwrap_or_default();
        Position::new(line as u32 - 1, self.width(before))
    }

    pub fn range(self, file: &SourceFile, span: Span) -> Range {
        Range::new(self.position(file, span.start as usize), self.position(file, span.end as usize))
    }

    pub fn offset(self, file: &SourceFile, position: Position) -> usize {
        let line = file.line_range(position.line as usize + 1);
        line.start
            + self.bytes_before(file.text().get(line).unwrap_or_default(), position.character)
    }

    /// The same in the editor's own text, whose line ends are as the user has them.
    pub fn offset_in(self, text: &str, position: Position) -> usize {
        let ends =
            text.match_indices(['\n', '\r']).filter(|&(end, _)| !text[end..].starts_with("\r\n"));
        let mut starts = std::iter::once(0).chain(ends.map(|(end, _)| end + 1));
        let start = starts.nth(position.line as usize).unwrap_or(text.len());
        start
            + self.bytes_before(
                text[start..].split(['\n', '\r']).next().unwrap_or_default(),
                position.character,
            )
    }
}

/// A text that has no file yet gets a path that leads nowhere.
pub fn path_of(uri: &Uri) -> PathBuf {
    let path = percent_decode_str(uri.path().as_str()).decode_utf8_lossy();
    // Windows has `file:///c:/folder`.
    PathBuf::from(if cfg!(windows) { path.trim_start_matches('/') } else { &path })
}

pub fn uri_of(path: &Path) -> Option<Uri> {
    const ESCAPED: &AsciiSet =
        &NON_ALPHANUMERIC.remove(b'/').remove(b'.').remove(b'-').remove(b'_').remove(b'~');
    let path = std::path::absolute(path).ok()?.to_str()?.replace(std::path::MAIN_SEPARATOR, "/");
    format!("file:///{}", utf8_percent_encode(path.trim_start_matches('/'), ESCAPED)).parse().ok()
}

/// The name that is the same for every path to a file. One that was never saved still has a folder.
pub fn identity(path: &Path) -> PathBuf {
    let in_folder = || Some(fs::canonicalize(path.parent()?).ok()?.join(path.file_name()?));
    fs::canonicalize(path).ok().or_else(in_folder).unwrap_or_else(|| path.to_owned())
}
