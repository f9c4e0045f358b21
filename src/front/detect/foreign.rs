//! Files that are no program of ours, though their names may say so. Each gets one short error
//! in place of a puzzling complaint about its first word.

use crate::diagnostic::{Diagnostic, Result};
use crate::source::SourceFile;

/// How many lines are looked at.
const SAMPLE_LINES: usize = 400;

/// A language that shares an extension with ours.
struct Namesake {
    name: &'static str,
    extension: &'static str,
    /// How its lines start, in lower case. Two different ones make a sign.
    openers: &'static [&'static str],
    /// Openers that are a sign on their own.
    sure_openers: &'static [&'static str],
}

const NAMESAKES: [Namesake; 3] = [
    Namesake {
        name: "Fortran",
        extension: "f",
        openers: &[
            "program ",
            "subroutine ",
            "function ",
            "module ",
            "integer",
            "real",
            "character",
            "logical",
            "double precision",
            "dimension ",
            "common ",
            "call ",
            "write(",
            "write (",
            "read(",
            "read (",
            "print ",
            "return",
            "stop",
            "end",
        ],
        sure_openers: &[
            "implicit none",
            "end program",
            "end subroutine",
            "print *,",
            "print*,",
            "write(*,",
            "write (*,",
        ],
    },
    Namesake {
        name: "F#",
        extension: "fs",
        openers: &[
            "let ",
            "open ",
            "module ",
            "namespace ",
            "member ",
            "match ",
            "| ",
            "|> ",
            "// ",
        ],
        sure_openers: &[
            "printfn \"",
            "printf \"",
            "[<entrypoint>]",
            "open system",
            "let rec ",
            "let mutable ",
        ],
    },
    Namesake {
        name: "a GLSL shader",
        extension: "fs",
        openers: &["uniform ", "varying ", "precision ", "in vec", "out vec", "gl_frag"],
        sure_openers: &["#version ", "void main("],
    },
];

/// Refuses an executable, an archive or the like, whatever language was asked for.
pub fn refuse_binary(file: &SourceFile) -> Result<()> {
    let signatures: [(&[u8], &str); 10] = [
        (b"\x7fELF", "an executable"),
        (b"MZ\x90\0", "an executable"),
        (b"MZx\0", "an executable"),
        (b"\xcf\xfa\xed\xfe", "an executable"),
        (b"\xca\xfe\xba\xbe", "an executable"),
        (b"\0asm", "a WebAssembly module"),
        (b"PK\x03\x04", "a zip archive or an office document"),
        (b"\x1f\x8b\x08", "a compressed file"),
        (b"\x89PNG", "an image"),
        (b"{\\rtf1", "a rich text document"),
    ];
    let start: String = file.text().chars().take(8).collect();
    let start = file.own_bytes(&start);
    match signatures.iter().find(|(signature, _)| start.starts_with(signature)) {
        Some((_, kind)) => Err(Diagnostic::error(format!(
            "`{}` is {kind}, not source text",
            file.path().display()
        ))),
        None => Ok(()),
    }
}

/// Refuses a program of another language that uses `extension` too.
pub fn refuse_namesake(file: &SourceFile, extension: &str) -> Result<()> {
    let lines = file.text().lines().take(SAMPLE_LINES);
    let lines: Vec<String> =
        lines.map(|line| format!("{:.40}", line.trim()).to_lowercase()).collect();
    let count = |openers: &[&str]| {
        openers
            .iter()
            .filter(|opener| lines.iter().any(|line| starts_with_word(line, opener)))
            .count()
    };
    let namesake = NAMESAKES.iter().filter(|other| other.extension == extension).find(|other| {
        let is_binding = |line: &String| line.starts_with("let ") && line.contains(" =");
        let binds = other.openers.contains(&"let ") && lines.iter().any(is_binding);
        binds || count(other.openers) >= 2 || count(other.sure_openers) >= 1
    });
    // Our languages can quote any of those lines in a comment or a string, or define such words.
    let is_quoted = |line: &String| line.starts_with(['[', '"']) || line.contains('{');
    let is_ours = || {
        count(&[": ", "\\ ", "( ", ".( ", "include ", "require "])
            > usize::from(count(&["include '"]) > 0)
            || (extension == "f" && lines.iter().any(is_quoted))
    };
    match namesake {
        Some(other) if !is_ours() => {
            let (path, name) = (file.path().display(), other.name);
            Err(Diagnostic::error(format!(
                "`{path}` looks like {name}, which bfc does not compile"
            ))
            .hint("if it is not, name its language with `--lang`"))
        }
        _ => Ok(()),
    }
}

fn starts_with_word(line: &str, opener: &str) -> bool {
    let is_letter = |character: char| character.is_ascii_alphabetic();
    line.strip_prefix(opener)
        .is_some_and(|rest| !(opener.ends_with(is_letter) && rest.starts_with(is_letter)))
}
