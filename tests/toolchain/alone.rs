//! Every word and command brings all the C that it needs, when it is all that a program has.

use std::collections::HashSet;

use bfc::{Language, Program};

use crate::helpers::stdout;
use crate::support::Scratch;

/// Compiles those of the sources that are programs, with undeclared functions as errors.
fn assert_all_compile(language: Language, sources: impl Iterator<Item = String>, least: usize) {
    let (scratch, mut files, mut runtimes) = (Scratch::new(), Vec::new(), HashSet::new());
    let mut programs = 0;
    for (number, source) in sources.enumerate() {
        for optimise in [false, true] {
            let program = Program::new("prog", &*source).language(language).optimise(optimise);
            let Ok(c) = program.to_c().inspect_err(|error| {
                assert!(!error.to_string().contains("internal error"), "{source}: {error}");
            }) else {
                continue;
            };
            programs += usize::from(optimise);
            // Forth's text interpreter brings the whole runtime, so one such program is enough.
            let kind = if c.contains("bfc_forth_resume") { String::new() } else { c.clone() };
            if runtimes.insert(kind) {
                files.push(format!("{number}-{optimise}.c"));
                scratch.write(files.last().unwrap(), c);
            }
        }
    }
    assert!(programs >= least, "only {programs} programs of {language}");
    for files in files.chunks(100) {
        let mut cc = scratch.command("cc");
        cc.args(["-std=c11", "-fsyntax-only", "-Werror=implicit-function-declaration"]);
        cc.args(files).assert().append_context("language", language.to_string()).success();
    }
}

#[test]
#[ignore = "takes a minute"]
fn every_forth_word() {
    let scratch = Scratch::with("words.fs", "words");
    let words = stdout(&mut scratch.build("words.fs", &[]));
    let sources = words.split_whitespace().map(|word| format!(": w key drop {word} ; w"));
    assert_all_compile(Language::Forth, sources, 400);
}

#[test]
#[ignore = "takes a minute"]
fn every_command_of_the_other_languages() {
    for (language, operands, prefixes, least) in [
        (Language::False, "^^^", &[""][..], 50),
        (Language::Falsish, "^^^", &["", "`"], 200),
        (Language::BogusForth, "<<<", &[""], 100),
        (Language::Som, "l l l ", &["", "e"], 100),
        (Language::Brainfuck, ",", &[""], 8),
        (Language::BrainfuckExt, ",", &["", "$", "r", "e"], 200),
    ] {
        let signs = ('!'..='ÿ').chain("‡™".chars()).filter(|sign| !sign.is_control());
        let commands = signs.flat_map(|sign| prefixes.iter().map(move |p| format!("{p}{sign}")));
        let sources = commands.flat_map(|command| [format!("{operands}{command}"), command]);
        assert_all_compile(language, sources, least);
    }
}
