//! The source files that the machine has opened. The binary knows them by the same numbers.

use std::path::{Component, Path, PathBuf};

use crate::front::forth::kernel::Place;
use crate::front::forth::kernel::layout::{ALL_LIBRARIES, NEARBY};
use crate::front::forth::syntax::interpreted_bytes;
use crate::source::{FileId, SourceMap, Span};

/// Stands for every folder of the search path in a text's name. `crt/forth/texts.h` has it too.
const LIBRARY: &str = "<library>";

pub struct Text {
    /// The path by which the binary knows it, which says nothing of the build machine.
    pub name: String,
    /// The earlier text that is the same file by another name.
    pub same_as: Option<usize>,
    pub bytes: Vec<u8>,
    file: FileId,
    /// For each byte, its offset in the decoded text. Empty if the two are the same.
    decoded_offsets: Vec<u32>,
}

pub struct Texts<'a> {
    pub sources: &'a mut SourceMap,
    search_path: &'a [PathBuf],
    pub all: Vec<Text>,
    pub total_bytes: usize,
}

impl<'a> Texts<'a> {
    /// Text 0 is the program's main file.
    pub fn new(sources: &'a mut SourceMap, main: FileId, search_path: &'a [PathBuf]) -> Texts<'a> {
        let name = sources.file(main).portable_name().into_owned();
        let mut texts = Texts { sources, search_path, all: Vec::new(), total_bytes: 0 };
        texts.add(plain(Path::new(&name)), main);
        texts
    }

    fn add(&mut self, name: String, id: FileId) -> usize {
        let same_as = self.all.iter().position(|text| text.file == id);
        let file = self.sources.file(id);
        // The binary carries a file once, however many names it has.
        let (bytes, decoded_offsets) =
            if same_as.is_some() { Default::default() } else { interpreted_bytes(file) };
        self.total_bytes += bytes.len();
        self.all.push(Text { name, same_as, bytes, file: id, decoded_offsets });
        same_as.unwrap_or(self.all.len() - 1)
    }

    pub fn get(&self, text: i64) -> Option<&Text> {
        self.all.get(usize::try_from(text).ok()?)
    }

    pub fn open(&mut self, name: &[u8], including: i64, places: i64) -> Option<usize> {
        let name = std::str::from_utf8(name).ok()?;
        if places == NEARBY {
            return self.open_nearby(name, including);
        }
        let known_as = plain(&Path::new(LIBRARY).join(name));
        self.search_path.iter().find_map(|folder| {
            let path = folder.join(name);
            let is_refused = places != ALL_LIBRARIES && self.is_gforths(&path);
            if is_refused { None } else { self.open_as(&path, known_as.clone()) }
        })
    }

    fn is_gforths(&mut self, path: &Path) -> bool {
        let file = self.sources.load(path).map(|id| self.sources.file(id));
        file.is_ok_and(|file| file.text().contains("This file is part of Gforth"))
    }

    /// Seeks a file beside the including one, then in the working folder.
    fn open_nearby(&mut self, name: &str, including: i64) -> Option<usize> {
        let including = self.get(including)?;
        let beside = |path: &Path| path.parent().unwrap_or(Path::new("")).join(name);
        let real_path = beside(self.sources.file(including.file).path());
        let known_as = beside(Path::new(&including.name));
        let candidates = [(real_path, plain(&known_as)), (name.into(), plain(name.as_ref()))];
        candidates.into_iter().find_map(|(path, name)| self.open_as(&path, name))
    }

    fn open_as(&mut self, path: &Path, name: String) -> Option<usize> {
        if let Some(index) = self.all.iter().position(|text| text.name == name) {
            return Some(self.all[index].same_as.unwrap_or(index));
        }
        // A device, such as standard input, is the binary's to read.
        if path.starts_with("/dev") || path.starts_with("/proc") {
            return None;
        }
        let file = self.sources.load(path).ok()?;
        Some(self.add(name, file))
    }

    /// The line that starts at `offset`, without its ending.
    pub fn line(&self, text: i64, offset: i64) -> Option<Vec<u8>> {
        let rest = self.get(text)?.bytes.get(usize::try_from(offset).ok()?..)?;
        let length = rest.iter().position(|&byte| byte == b'\n').unwrap_or(rest.len());
        (!rest.is_empty()).then(|| rest[..length].to_vec())
    }

    /// The token at a place, or the start of the program if it lies in no file.
    pub fn span(&self, place: Place) -> Span {
        let Some(text) = self.get(place.text) else { return Span::default() };
        let start = (place.offset as usize).min(text.bytes.len());
        let length = text.bytes[start..].iter().take_while(|&&byte| byte > b' ').take(256).count();
        let source = self.sources.file(text.file).text();
        let decoded = |offset: usize| {
            let mut offset = match text.decoded_offsets.as_slice() {
                [] => offset,
                offsets => offsets.get(offset).map_or(source.len(), |&offset| offset as usize),
            };
            // A program can set `>in` to the middle of a character.
            while !source.is_char_boundary(offset) {
                offset -= 1;
            }
            offset
        };
        Span::new(text.file, decoded(start)..decoded(start + length))
    }
}

/// A path with forward slashes and no `.` in it.
fn plain(path: &Path) -> String {
    let path: PathBuf = path.components().filter(|part| *part != Component::CurDir).collect();
    path.to_string_lossy().replace(std::path::MAIN_SEPARATOR, "/")
}
