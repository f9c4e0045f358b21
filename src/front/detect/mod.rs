//! Chooses a file's language: `--lang` wins, then the extension, then the text.

mod false_family;
mod foreign;

use super::bogusforth::{self, Likeness};
use super::{brainfuck, forth};
use crate::diagnostic::{Diagnostic, Result};
use crate::language::Language;
use crate::source::{FileId, SourceFile, SourceMap};

pub struct Choice {
    pub language: Language,
    /// Whether the text decided, so that an error may come from a wrong guess.
    by_text: bool,
    /// A warning or note about a doubtful choice.
    pub notice: Option<Diagnostic>,
}

impl Choice {
    fn certain(language: Language) -> Choice {
        Choice { language, by_text: false, notice: None }
    }

    fn by_text(language: Language) -> Choice {
        Choice { language, by_text: true, notice: None }
    }

    /// Adds to an error what the user needs to know if the guess was wrong.
    pub fn explain(&self, error: Diagnostic) -> Diagnostic {
        if !self.by_text {
            return error;
        }
        let language = self.language;
        error.hint(format!("the text was taken for {language}; `--lang` chooses another language"))
    }
}

pub fn choose(sources: &SourceMap, id: FileId, requested: Option<Language>) -> Result<Choice> {
    let file = sources.file(id);
    foreign::refuse_binary(file)?;
    if let Some(language) = requested.or_else(|| named_in_first_line(file)) {
        return Ok(Choice::certain(language));
    }
    let extension = file.path().extension().unwrap_or_default().to_string_lossy().to_lowercase();
    let forth = || {
        foreign::refuse_namesake(file, &extension).map(|()| Choice::by_text(forth::dialect(file)))
    };
    Ok(match extension.as_str() {
        "som" => Choice::certain(Language::Som),
        "bfx" => Choice::certain(Language::BrainfuckExt),
        "b" => brainfuck_dialect(file, id),
        "bf" => bogusforth_or_brainfuck(file, id),
        "f" | "false" | "fal" | "df" | "fls" => {
            let text = &file.text()[file.code_start()..];
            let code = false_family::Code::of(file);
            if extension == "f" && code.is_forth(text) {
                return forth();
            }
            Choice::by_text(code.dialect(extension == "fls"))
        }
        other if Language::Forth.extensions().contains(&other) => forth()?,
        _ => return Err(undecided(file)),
    })
}

fn brainfuck_dialect(file: &SourceFile, id: FileId) -> Choice {
    let (language, notice) = brainfuck::dialect(file, id);
    Choice { language, by_text: true, notice }
}

fn bogusforth_or_brainfuck(file: &SourceFile, id: FileId) -> Choice {
    match bogusforth::recognise(file, id) {
        Likeness::Certain => Choice::by_text(Language::BogusForth),
        Likeness::UpToAnError => {
            let path = file.path().display();
            let note = Diagnostic::note(format!("`{path}` starts like BogusForth, but is not"))
                .hint("it is built as Brainfuck; `--lang bogusforth` shows the syntax error");
            let choice = brainfuck_dialect(file, id);
            Choice { notice: choice.notice.or(Some(note)), ..choice }
        }
        Likeness::None => brainfuck_dialect(file, id),
    }
}

/// The language in a line such as `#!/usr/bin/env -S bfc run --lang forth`.
fn named_in_first_line(file: &SourceFile) -> Option<Language> {
    let words = file.text()[..file.code_start()].split([' ', '\t', '=']);
    Language::named(words.skip_while(|&word| word != "--lang").nth(1)?)
}

fn undecided(file: &SourceFile) -> Diagnostic {
    let names: Vec<&str> = Language::ALL.iter().map(|language| language.name()).collect();
    Diagnostic::error(format!("cannot tell the language of `{}`", file.path().display()))
        .hint(format!("name it with `--lang`: {}", names.join(", ")))
        .hint("`bfc languages` lists the extensions that need no flag")
}
