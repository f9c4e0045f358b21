//! Tells which dialect a `.b` or `.bf` file holds.
//!
//! Classic programs are full of prose, whose letters would be commands in the extension. So a
//! text is taken for extended only if it reads as nothing else.

use std::collections::HashSet;

use fixedbitset::FixedBitSet;

use super::classic::COMMANDS;
use super::extended::{self, Grammar, Rule};
use crate::diagnostic::Diagnostic;
use crate::front::syntax::tokens;
use crate::language::Language;
use crate::source::{FileId, SourceFile, Span};

/// Commands of the extension that are too common in comments to tell anything.
const PUNCTUATION: &[u8] = b"=!?@";

/// The dialect, and what the user should hear of a doubtful choice.
pub fn dialect(file: &SourceFile, id: FileId) -> (Language, Option<Diagnostic>) {
    let code = &file.text()[file.code_start()..];
    if code.bytes().all(|byte| COMMANDS.contains(&byte) || byte.is_ascii_whitespace()) {
        return (Language::Brainfuck, None);
    }
    let mut instructions = FixedBitSet::with_capacity(file.text().len());
    let mut first_extension: Option<Span> = None;
    let is_clean = extended::is_clean(file, id, &mut |span| {
        instructions.insert(span.range().start);
        if is_extension(&file.text()[span.range()]) {
            first_extension = Some(first_extension.map_or(span, |first| first.min(span)));
        }
    });
    if let Some(span) = first_extension.filter(|_| is_clean) {
        let note = Diagnostic::note("this file is read as extended Brainfuck")
            .at(span)
            .label("a command of the extension")
            .hint(
                "`--lang brainfuck` makes this a comment; the extension `.bfx` silences this note",
            );
        return (Language::BrainfuckExt, Some(note));
    }
    let doubt = hidden_command(&instructions, file, id)
        .filter(|_| is_clean)
        .map(|span| (span, "a command here, but not in extended Brainfuck"))
        .or_else(|| Some((hallmark(file, id)?, "this looks like extended Brainfuck")));
    let warning = doubt.map(|(span, label)| {
        Diagnostic::warning("this file is read as classic Brainfuck")
            .at(span)
            .label(label)
            .hint("`--lang brainfuck-ext` chooses the extension; `--lang brainfuck` confirms this")
    });
    (Language::Brainfuck, warning)
}

/// Whether only the extension has this instruction.
fn is_extension(instruction: &str) -> bool {
    match instruction.as_bytes() {
        [sign] => !COMMANDS.contains(sign) && !PUNCTUATION.contains(sign),
        _ => true,
    }
}

/// The first classic command that the extension reads as part of a comment or a name.
fn hidden_command(instructions: &FixedBitSet, file: &SourceFile, id: FileId) -> Option<Span> {
    let mut bytes = file.text().bytes().enumerate().skip(file.code_start());
    let (start, _) =
        bytes.find(|(at, byte)| COMMANDS.contains(byte) && !instructions.contains(*at))?;
    Some(Span::new(id, start..start + 1))
}

/// Something that prose is unlikely to hold by chance.
fn hallmark(file: &SourceFile, id: FileId) -> Option<Span> {
    let mut found = tokens::<Grammar, _>(Rule::hallmarks, file, id).flatten();
    let token = found.find(|token| token.rule == Rule::hallmark);
    token.map(|token| token.span).or_else(|| call_of_initialized_name(file, id))
}

fn call_of_initialized_name(file: &SourceFile, id: FileId) -> Option<Span> {
    let mut initialized = HashSet::new();
    let call = tokens::<Grammar, _>(Rule::names, file, id).flatten().find(|token| {
        initialized.extend((token.rule == Rule::declaration).then(|| token.content()));
        token.rule == Rule::mention && initialized.contains(token.content())
    })?;
    Some(Span { end: call.span.end + 1, ..call.span })
}
