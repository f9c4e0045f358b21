//! Embeds every file of `crt/`, makes Rust of the tables there that Forth's build shares with
//! its binaries, lexes the Forth system, and records the target that bfc itself is built for.

use std::fmt::Write;
use std::path::{Path, PathBuf};
use std::{env, fs, io};

use forth::{Grammar, Rule};
use heck::ToUpperCamelCase;
use pest::Parser;

type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

const PREFIX: &str = "BFC_FORTH_";
const FORTH_SYSTEM: &str = "src/front/forth/system";

mod forth {
    #[derive(pest_derive::Parser)]
    #[grammar = "grammar/forth.pest"]
    pub struct Grammar;
}

fn main() -> Result<()> {
    // The `cc` crate needs a host triple, and only a build script is told one.
    println!("cargo::rustc-env=BFC_HOST={}", env::var("TARGET")?);
    println!("cargo::rerun-if-changed=crt");

    let root = PathBuf::from(env::var("CARGO_MANIFEST_DIR")?).join("crt");
    let mut table = String::from("&[\n");
    for name in files(&root, "", ".h")? {
        let path = format!("concat!(env!(\"CARGO_MANIFEST_DIR\"), \"/crt/{name}\")");
        writeln!(table, "    ({name:?}, include_str!({path})),")?;
    }
    table.push(']');
    let out = PathBuf::from(env::var("OUT_DIR")?);
    fs::write(out.join("crt_files.rs"), table)?;
    let read = |name: &str| fs::read_to_string(root.join("forth").join(name));
    fs::write(out.join("forth_layout.rs"), constants(&read("layout.h")?, "ORIGIN")?)?;
    fs::write(out.join("forth_codes.rs"), constants(&read("codes.h")?, "ABORT")?)?;
    fs::write(out.join("forth_instructions.rs"), enums(&read("instructions.h")?)?)?;

    for name in files(FORTH_SYSTEM.as_ref(), "", ".fs")? {
        println!("cargo::rerun-if-changed={FORTH_SYSTEM}/{name}");
        let source = fs::read_to_string(Path::new(FORTH_SYSTEM).join(&name))?;
        fs::write(out.join(name.replace('/', "-")), forth_tokens(&source)?)?;
    }
    Ok(())
}

/// A line for each token but blanks and prose: its rule, its word and what that parses, with tabs
/// between. Lexing the system anew would take most of the time that a small program needs.
fn forth_tokens(mut source: &str) -> Result<String> {
    let (mut lines, mut follows_colon) = (String::new(), false);
    while !source.is_empty() {
        for token in Grammar::parse(Rule::batch, source)? {
            source = &source[token.as_str().len()..];
            let mut parts = token.clone().into_inner().map(|part| part.as_str());
            let (rule, word) = (token.as_rule(), parts.next().unwrap_or(token.as_str()));
            let is_stack_comment = follows_colon && word.starts_with('(');
            if rule != Rule::blanks {
                follows_colon = word == ":";
            }
            if rule != Rule::blanks && (rule != Rule::comment || is_stack_comment) {
                writeln!(
                    lines,
                    "{rule:?}\t{}\t{}",
                    word.replace('\n', " "),
                    parts.next().unwrap_or("")
                )?;
            }
        }
    }
    Ok(lines)
}

/// A constant for each `#define` from that of `first` on, and in `ALL` each value with its macro.
/// Their arithmetic is Rust's too.
fn constants(header: &str, first: &str) -> Result<String> {
    let first = header.find(&format!("#define {PREFIX}{first}")).ok_or("a table has no start")?;
    let (mut rust, mut all) = (String::new(), String::new());
    for definition in header[first..].lines().filter_map(|line| line.strip_prefix("#define ")) {
        let definition =
            definition.replace(PREFIX, "").replace("INT64_C", "").replace(" + 0x0)", ")");
        let (name, value) = definition.split_once(' ').ok_or("a constant has no value")?;
        writeln!(rust, "pub const {name}: i64 = {};", value.trim_matches(['(', ')']))?;
        write!(all, "({name}, \"{PREFIX}{name}\"),")?;
    }
    writeln!(rust, "#[allow(dead_code)] pub const ALL: &[(i64, &str)] = &[{all}];")?;
    Ok(rust)
}

/// An enum for each `enum bfc_forth_name`, and in it `ALL`: each item with its comment's first word.
fn enums(header: &str) -> Result<String> {
    let (mut rust, mut number) = (String::new(), 0);
    for list in header.split("\nenum bfc_forth_").skip(1) {
        let (name, items) = list.split_once(" {\n").ok_or("an enum has no items")?;
        let (name, mut variants, mut all) =
            (name.to_upper_camel_case(), String::new(), String::new());
        for item in items.lines().map_while(|line| line.trim_start().strip_prefix(PREFIX)) {
            let (item, comment) = item.split_once("/* ").unwrap_or((item, ""));
            let (item, value) = item.split_once(" = ").unwrap_or((item, ""));
            // A list that does not start at a number goes on from the one before it.
            number = value.trim_end_matches([',', ' ']).parse().unwrap_or(number + 1);
            let (variant, comment) = (item.to_upper_camel_case(), comment.trim_end_matches(" */"));
            if !comment.is_empty() {
                writeln!(variants, "#[doc = {comment:?}]")?;
            }
            writeln!(variants, "{variant} = {number},")?;
            write!(all, "({name}::{variant}, {:?}),", comment.split(' ').next().unwrap_or(""))?;
        }
        let attributes = "#[allow(dead_code)] #[derive(Clone, Copy, Debug, PartialEq, Eq)]";
        writeln!(rust, "{attributes} pub enum {name} {{\n{variants}}}")?;
        writeln!(rust, "#[allow(dead_code)] impl {name} {{")?;
        writeln!(rust, "pub const ALL: &[({name}, &str)] = &[{all}]; }}")?;
    }
    Ok(rust)
}

/// The files below `folder`, sorted so that every build lists them in the same order.
fn files(folder: &Path, prefix: &str, ending: &str) -> io::Result<Vec<String>> {
    let mut names = Vec::new();
    for entry in fs::read_dir(folder)? {
        let entry = entry?;
        let name = format!("{prefix}{}", entry.file_name().to_string_lossy());
        if entry.file_type()?.is_dir() {
            names.extend(files(&entry.path(), &format!("{name}/"), ending)?);
        } else if name.ends_with(ending) {
            names.push(name);
        }
    }
    names.sort();
    Ok(names)
}
