//! Imports run one way: no folder of `src/` is part of a circle of imports.
#![allow(clippy::unwrap_used, reason = "a failed step fails the test")]

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;

use petgraph::algo::tarjan_scc;
use petgraph::graphmap::DiGraphMap;
use syn::visit::{self, Visit};

/// The segments of a path from the root of the crate.
type Name = Vec<String>;

/// What stands for a folder's own file among the modules of that folder.
const OWN_FILE: &str = "mod.rs";

#[derive(Default)]
struct Crate {
    /// For each file, all that it names.
    files: BTreeMap<Name, Vec<Name>>,
    /// The file being read, and the module within it.
    file: Name,
    module: Name,
}

impl Crate {
    fn read() -> Crate {
        let mut sources = Crate::default();
        sources.read_path(&Path::new(env!("CARGO_MANIFEST_DIR")).join("src"), Name::new());
        sources
    }

    fn read_path(&mut self, path: &Path, module: Name) {
        for entry in fs::read_dir(path).into_iter().flatten() {
            let path = entry.as_ref().unwrap().path();
            let stem = path.file_stem().unwrap().to_str().unwrap().to_owned();
            let own = (stem != "mod" && stem != "lib").then_some(stem);
            self.read_path(&path, module.iter().cloned().chain(own).collect());
        }
        if path.extension().is_some_and(|extension| extension == "rs") {
            self.add(module, &fs::read_to_string(path).unwrap());
        }
    }

    fn add(&mut self, module: Name, text: &str) {
        self.files.insert(module.clone(), Vec::new());
        (self.file, self.module) = (module.clone(), module);
        self.visit_file(&syn::parse_file(text).unwrap());
    }

    fn note(&mut self, path: Name) {
        let mut name = self.module.clone();
        for segment in path {
            match segment.as_str() {
                "crate" => name.clear(),
                "super" => _ = name.pop(),
                "self" => {}
                _ => name.push(segment),
            }
        }
        self.files.get_mut(&self.file).unwrap().push(name);
    }

    fn note_tree(&mut self, mut path: Name, tree: &syn::UseTree) {
        match tree {
            syn::UseTree::Path(inner) => {
                path.push(inner.ident.to_string());
                return self.note_tree(path, &inner.tree);
            }
            syn::UseTree::Group(group) => {
                return group.items.iter().for_each(|item| self.note_tree(path.clone(), item));
            }
            syn::UseTree::Name(syn::UseName { ident })
            | syn::UseTree::Rename(syn::UseRename { ident, .. }) => path.push(ident.to_string()),
            syn::UseTree::Glob(_) => {}
        }
        self.note(path);
    }

    /// The file that defines `name`, also where a folder's own file only hands it on.
    fn home(&self, name: &[String]) -> Name {
        let length = (0..=name.len()).rfind(|&end| self.files.contains_key(&name[..end])).unwrap();
        let (file, item) = (&name[..length], name.get(length));
        let from_below = |other: &&Name| {
            other.last() == item
                && other.starts_with(file)
                && other.len() > length + 1
                && self.files.contains_key(&other[..=length])
        };
        self.files[file].iter().find(from_below).map_or(file.to_vec(), |other| self.home(other))
    }

    /// For each folder, which of its files and folders import which.
    fn imports(&self) -> BTreeMap<Name, BTreeSet<(String, String)>> {
        let mut imports = BTreeMap::<_, BTreeSet<_>>::new();
        for (file, names) in &self.files {
            for home in names.iter().map(|name| self.home(name)).filter(|home| home != file) {
                let depth = file.iter().zip(&home).take_while(|(a, b)| a == b).count();
                let child =
                    |name: &Name| name.get(depth).map_or(OWN_FILE, |child| child).to_owned();
                imports
                    .entry(file[..depth].to_vec())
                    .or_default()
                    .insert((child(file), child(&home)));
            }
        }
        imports
    }

    /// The files of one folder may import each other, since they often share one type's methods.
    fn circles(&self) -> Vec<String> {
        let mut circles = Vec::new();
        for (folder, imports) in self.imports() {
            let is_folder = |child: &&str| {
                let below =
                    |file: &Name| file.len() > folder.len() + 1 && file[folder.len()] == *child;
                self.files.keys().any(|file| file.starts_with(&folder) && below(file))
            };
            let graph =
                DiGraphMap::<&str, ()>::from_edges(imports.iter().map(|(a, b)| (&**a, &**b)));
            for mut group in tarjan_scc(&graph) {
                if group.len() > 1 && group.iter().any(is_folder) {
                    group.sort();
                    circles.push(format!("src/{}: {}", folder.join("/"), group.join(", ")));
                }
            }
        }
        circles
    }
}

impl Visit<'_> for Crate {
    fn visit_item_mod(&mut self, module: &syn::ItemMod) {
        self.module.push(module.ident.to_string());
        visit::visit_item_mod(self, module);
        self.module.pop();
    }

    fn visit_item_use(&mut self, item: &syn::ItemUse) {
        self.note_tree(Name::new(), &item.tree);
    }

    fn visit_visibility(&mut self, _: &syn::Visibility) {}

    fn visit_path(&mut self, path: &syn::Path) {
        if path.segments.len() > 1 {
            self.note(path.segments.iter().map(|segment| segment.ident.to_string()).collect());
        }
        visit::visit_path(self, path);
    }
}

fn name(path: &str) -> Name {
    path.split_terminator('/').map(String::from).collect()
}

#[test]
fn no_folder_is_in_a_circle_of_imports() {
    assert_eq!(Crate::read().circles(), [""; 0]);
}

#[test]
fn a_circle_is_found_through_any_spelling_of_a_path() {
    for import in ["use crate::{b::{self}};", "use super::super::b::B;", "type T = crate::b::B;"] {
        let mut sources = Crate::default();
        for (file, text) in
            [("", ""), ("a", "pub use x::A;"), ("a/x", import), ("b", "use crate::a::A;")]
        {
            sources.add(name(file), text);
        }
        assert_eq!(sources.circles(), ["src/: a, b"], "{import}");
    }
}

#[test]
fn front_ends_import_only_what_they_share() {
    for (from, to) in &Crate::read().imports()[&name("front")] {
        let knows_all = ["detect", "documented", "text"].contains(&from.as_str());
        assert!(knows_all || to == "syntax", "{from} imports {to}");
    }
}

#[test]
fn forth_is_the_line_that_its_page_draws() {
    let page = include_str!("../docs/internals/forth.md");
    let line = page.lines().find(|line| line.starts_with("kernel →")).unwrap();
    let place = |module: &str| line.split(" → ").position(|drawn| drawn == module);
    for (from, to) in &Crate::read().imports()[&name("front/forth")] {
        assert!(place(from).zip(place(to)).is_none_or(|(a, b)| a > b), "{from} imports {to}");
    }
}
