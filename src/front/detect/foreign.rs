//! Files that are no program of ours, though their names may say so. Each gets one short error
//! in place of a puzzling complaint about its first word.

use crate::diagnostic::{Diagnostic, Result};
use crate::source::{LINE_ENDS, SourceFile};

/// How many lines are looked at.
const SAMPLE_LINES: usize = 400;

const FORTH_OPENERS: [&str; 6] = [": ", "\\ ", "( ", ".( ", "include ….fs", "require "];

/// A language that shares an extension with ours.
struct Namesake {
    name: &'static str,
    extension: &'static str,
    /// How its lines start, in lower case. Two different ones make a sign.
    openers: &'static [&'static str],
    /// Openers that are a sign on their own.
    sure_openers: &'static [&'static str],
}

#[rustfmt::skip]
const NAMESAKES: [Namesake; 3] = [
    Namesake {
        name: "Fortran",
        extension: "f",
        openers: &[
            "program ", "subroutine ", "function ", "module ", "integer", "real", "character",
            "logical", "double precision", "dimension ", "common ", "call ", "write(", "write (",
            "read(", "read (", "print ", "return", "stop", "end",
        ],
        sure_openers: &[
            "implicit none", "end program", "end subroutine", "print *,", "print*,", "write(*,",
            "write (*,",
        ],
    },
    Namesake {
        name: "F#",
        extension: "fs",
        openers: &["open ", "module ", "namespace ", "member ", "match ", "| ", "|> ", "// "],
        sure_openers: &["printfn \"", "printf \"", "[<entrypoint>]", "open system", "let … ="],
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

/// Refuses a program of another language that uses `extension` too and would pass for Forth.
pub fn refuse_namesake(file: &SourceFile, extension: &str) -> Result<()> {
    let lines = file.text().split(LINE_ENDS).take(SAMPLE_LINES);
    let lines: Vec<String> =
        lines.map(|line| format!("{:.80}", line.trim()).to_lowercase()).collect();
    let count = |openers: &[&str]| {
        openers.iter().filter(|opener| lines.iter().any(|line| starts_with(line, opener))).count()
    };
    let namesake = NAMESAKES.iter().find(|other| {
        other.extension == extension
            && (count(other.openers) >= 2 || count(other.sure_openers) >= 1)
    });
    // Forth can quote any of those lines in a comment, or define such words.
    let Some(Namesake { name, .. }) = namesake.filter(|_| count(&FORTH_OPENERS) == 0) else {
        return Ok(());
    };
    let path = file.path().display();
    Err(Diagnostic::error(format!("`{path}` looks like {name}, which bfc does not compile"))
        .hint("if it is not, name its language with `--lang`"))
}

/// Whether `line` starts with the whole words of `opener`, in which `…` stands for any text.
fn starts_with(line: &str, opener: &str) -> bool {
    let (start, later) = opener.split_once('…').unwrap_or((opener, ""));
    let is_letter = |character: char| character.is_ascii_alphabetic();
    line.strip_prefix(start).is_some_and(|rest| {
        rest.contains(later) && !(start.ends_with(is_letter) && rest.starts_with(is_letter))
    })
}
