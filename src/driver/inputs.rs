//! The files outside the system's folders that a program's own C depends on.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use crate::c;
use crate::source::{Digest, Disk, Loader};

/// Headers that include each other by `../` have ever new paths.
const MAX_PATHS: usize = 5000;

/// Each path at which the C compiler may find a header or a library, and what lies there.
pub fn of(c: &c::File) -> BTreeMap<PathBuf, Option<Digest>> {
    let needs = &c.needs;
    let folders = [&needs.own_folders[..], &needs.header_folders].concat();
    let within = |name: &str| Vec::from_iter(folders.iter().map(|folder| folder.join(name)));
    let lines = c.foreign.iter().flat_map(c::Foreign::own_lines);
    let mut unread = Vec::from_iter(lines.filter_map(|(line, _)| included(line)).flat_map(within));
    let mut found = BTreeMap::new();
    while let Some(path) = unread.pop().filter(|_| found.len() < MAX_PATHS) {
        if found.contains_key(&path) {
            continue;
        }
        let bytes = read(&path);
        for name in String::from_utf8_lossy(bytes.as_deref().unwrap_or_default())
            .lines()
            .filter_map(included)
        {
            unread.extend(within(name).into_iter().chain([path.with_file_name(name)]));
        }
        found.insert(path, bytes.map(|bytes| Digest::of(&bytes)));
    }
    for (folder, name) in needs
        .library_folders
        .iter()
        .flat_map(|folder| needs.libraries.iter().map(move |name| (folder, name)))
    {
        for path in
            ["a", "so", "dylib"].map(|extension| folder.join(format!("lib{name}.{extension}")))
        {
            let digest = read(&path).map(|bytes| Digest::of(&bytes));
            found.insert(path, digest);
        }
    }
    // Reading a device or a pipe again could wait for ever.
    found.retain(|path, digest| digest.is_some() || !path.exists());
    found
}

fn read(path: &Path) -> Option<Vec<u8>> {
    Disk.read(Some(path).filter(|path| path.is_file())?).ok()
}

/// The name in an `#include`.
fn included(line: &str) -> Option<&str> {
    let rest = line.trim_start().strip_prefix('#')?.trim_start().strip_prefix("include")?;
    rest.trim_start().strip_prefix(['"', '<'])?.split(['"', '>']).next()
}
