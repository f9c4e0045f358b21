//! One decoded source file, with the tables that turn an offset into a line and a column.

use std::borrow::Cow;
use std::ops::Range;
use std::path::{Path, PathBuf};

use encoding_rs::Encoding;

use super::Digest;
use super::decode::{Decoded, LINE_ENDS, decode};

/// Characters are counted once per block, so that a column on a very long line is found quickly.
const BLOCK_BYTES: usize = 256;

pub struct SourceFile {
    path: PathBuf,
    portable_path: PathBuf,
    digest: Digest,
    text: String,
    literal_encoding: &'static Encoding,
    line_starts: Vec<u32>,
    characters_before_block: Vec<u32>,
}

impl SourceFile {
    pub fn new(path: &Path, bytes: &[u8]) -> SourceFile {
        let Decoded { text, literal_encoding } = decode(bytes);
        let later_lines = text.match_indices(LINE_ENDS).map(|(offset, _)| offset as u32 + 1);
        let line_starts = std::iter::once(0).chain(later_lines).collect();
        let mut characters_before_block = vec![0];
        let mut characters = 0;
        for block in text.as_bytes().chunks(BLOCK_BYTES) {
            characters += count_characters(block) as u32;
            characters_before_block.push(characters);
        }
        let portable_path = path.file_name().map_or(path, Path::new).to_owned();
        let path = path.to_owned();
        SourceFile {
            path,
            portable_path,
            digest: Digest::of(bytes),
            text,
            literal_encoding,
            line_starts,
            characters_before_block,
        }
    }

    pub fn path(&self) -> &Path {
        &self.path
    }

    /// The name that a binary reports. It tells nothing of where the program was built.
    pub fn portable_name(&self) -> Cow<'_, str> {
        self.portable_path.to_string_lossy()
    }

    /// Names the file by its path from the main file's folder, if it lies below that.
    pub fn name_from(&mut self, folder: &Path) {
        if let Some(relative) = self.path.strip_prefix(folder).ok().filter(|path| !path.has_root())
        {
            self.portable_path = relative.to_owned();
        }
    }

    /// Of the bytes as they were read.
    pub fn digest(&self) -> Digest {
        self.digest
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    /// Where the program starts: at the end of a `#!` first line, if there is one.
    pub fn code_start(&self) -> usize {
        if self.text.starts_with("#!") { self.line_range(1).end } else { 0 }
    }

    /// The bytes that a piece of the text has in the file. UTF-16 counts as its UTF-8.
    pub fn own_bytes<'t>(&self, text: &'t str) -> Cow<'t, [u8]> {
        self.literal_encoding.encode(text).0
    }

    /// The line that holds `offset`, from 1.
    pub fn line(&self, offset: usize) -> usize {
        self.line_starts.partition_point(|&start| start as usize <= offset)
    }

    /// The line and the column of `offset`, both from 1. Columns count characters.
    pub fn line_column(&self, offset: usize) -> (usize, usize) {
        let offset = offset.min(self.text.len());
        let line = self.line(offset);
        let start = self.line_range(line).start;
        (line, self.characters_before(offset) - self.characters_before(start) + 1)
    }

    /// The bytes of a line, without its end.
    pub fn line_range(&self, line: usize) -> Range<usize> {
        let start_of = |index: usize| self.line_starts.get(index).map(|&start| start as usize);
        let start = start_of(line.saturating_sub(1)).unwrap_or(self.text.len());
        start..start_of(line).map_or(self.text.len(), |next| next.saturating_sub(1))
    }

    fn characters_before(&self, offset: usize) -> usize {
        let block = offset / BLOCK_BYTES;
        let rest = &self.text.as_bytes()[block * BLOCK_BYTES..offset];
        self.characters_before_block[block] as usize + count_characters(rest)
    }
}

fn count_characters(utf8: &[u8]) -> usize {
    utf8.iter().filter(|&&byte| byte & 0xc0 != 0x80).count()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn columns_count_characters_across_blocks() {
        let text = format!("ab\n{}x", "ø".repeat(1000));
        let file = SourceFile::new(Path::new("p.f"), text.as_bytes());
        assert_eq!(file.line_column(1), (1, 2));
        assert_eq!(file.line_column(text.len() - 1), (2, 1001));
    }

    #[test]
    fn literals_keep_the_bytes_of_their_file() {
        let file = SourceFile::new(Path::new("p.f"), b"\xf8");
        assert_eq!(file.own_bytes(file.text()).as_ref(), b"\xf8");
    }
}
