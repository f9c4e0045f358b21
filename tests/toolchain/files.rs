//! Files as people save them, and files that are no programs.

use crate::helpers::{answer, assert_error, assert_has, stderr};
use crate::samples::distinct;
use crate::support::Scratch;

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}

/// Ways to save an ASCII text.
fn saved_forms(text: &str) -> Vec<(&'static str, Vec<u8>)> {
    let marked = format!("\u{feff}{text}");
    let spaced = text.replace(' ', "\u{a0}");
    vec![
        ("UTF-8 with a mark", marked.clone().into()),
        ("UTF-16LE", utf16(&marked.replace('\n', "\r\n"), u16::to_le_bytes)),
        ("UTF-16BE", utf16(&marked, u16::to_be_bytes)),
        ("UTF-16 without a mark", utf16(text, u16::to_le_bytes)),
        ("UTF-32", marked.chars().flat_map(|c| u32::from(c).to_le_bytes()).collect()),
        ("CR LF", text.replace('\n', "\r\n").into()),
        ("CR", text.replace('\n', "\r").into()),
        ("CR, and a last LF", (text.trim_end().replace('\n', "\r") + "\n").into()),
        ("no final newline", text.trim_end().into()),
        ("Ctrl-Z", format!("{text}\x1a").into()),
        ("tabs", text.replace(' ', "\t").into()),
        ("non-breaking spaces", spaced.clone().into()),
        ("non-breaking spaces in Windows-1252", spaced.chars().map(|c| c as u8).collect()),
    ]
}

/// The C without its comments, which quote the source as it is spelled.
fn code(scratch: &Scratch, file: &str, flags: &[&str]) -> String {
    let c = scratch.emit(file, flags);
    c.lines().filter(|line| !line.trim_start().starts_with("/*")).collect::<Vec<_>>().join("\n")
}

#[test]
fn every_saved_form_gives_the_same_code() {
    for sample in distinct() {
        let scratch = sample.scratch(sample.hello);
        let clean = code(&scratch, sample.file, &sample.flags());
        for (form, bytes) in saved_forms(sample.hello) {
            scratch.write(sample.file, bytes);
            assert!(code(&scratch, sample.file, &[]) == clean, "{} as {form}", sample.language);
        }
    }
}

#[test]
fn an_included_file_may_be_saved_in_any_form() {
    for (main, text, part, included) in [
        ("main.bfx", "(a)i{part.bfx}`a`", "part.bfx", "(a):\n|72| .\n:\n"),
        ("main.fs", "include part.fs\nh", "part.fs", "\\ A comment.\n: h 72 emit ;\n"),
    ] {
        let scratch = Scratch::with(main, text);
        scratch.write(part, included);
        let clean = code(&scratch, main, &[]);
        for (form, bytes) in saved_forms(included) {
            scratch.write(part, bytes);
            assert!(code(&scratch, main, &[]) == clean, "{part} as {form}");
        }
    }
}

#[test]
fn a_file_that_the_binary_includes_may_be_saved_in_any_form() {
    for (language, main, text, part, included) in [
        (
            "bogusforth",
            "main.bf",
            "\"part.bf\" (",
            "part.bf",
            "def say \"H\" i\n{ A comment. }\nsay\n",
        ),
        (
            "forth",
            "main.fs",
            "key drop include part.fs",
            "part.fs",
            "\\ A comment.\n: h 72 emit ;\nh\n",
        ),
    ] {
        let scratch = Scratch::with(main, text);
        let mut binary = scratch.build(main, &["--lang", language]);
        let script = ("a first line for the shell", format!("#!/bin/bfc\n{included}").into());
        for (form, bytes) in saved_forms(included).into_iter().chain([script]) {
            scratch.write(part, bytes);
            let printed = binary.write_stdin("x").output().unwrap().stdout;
            assert_eq!(printed.trim_ascii_end(), b"H", "{part} as {form}");
        }
    }
}

#[test]
fn a_lone_cr_ends_a_comment_but_stays_in_a_literal() {
    let forth = "\\ a\r.\" b\rc\" \\ d\r1 .\n";
    for (file, source, printed) in [
        ("prog.fs", forth, "b\rc1 "),
        ("prog.fs", "key drop include part.fs", "b\rc1 "),
        ("prog.bfx", "# a\r\\b\rc\\\n", "b\rc"),
        ("prog.bf", "t a\rdef say \"b\rc\"i\rsay 1i\n", "b\rc1"),
    ] {
        let scratch = Scratch::with(file, source);
        scratch.write("part.fs", forth);
        scratch.build(file, &["-O0"]).write_stdin("x").assert().stdout(printed);
    }
    assert_has(&Scratch::with("two.f", "1\r ]\n").diagnostics("two.f", &[]), "two.f:2:2");
}

#[test]
fn a_comment_loop_of_prose_is_no_sign_of_bogusforth() {
    let scratch = Scratch::with("song.bf", "[ 99 \"bottles\", 1 of 2. By A. Nonymous ]\n+[-].");
    assert_eq!(scratch.diagnostics("song.bf", &[]), "");
    scratch.write("song.bf", "[1 2]f! 3 Q");
    assert_has(&scratch.diagnostics("song.bf", &[]), "starts like BogusForth");
}

#[test]
fn forth_read_at_run_time_keeps_the_characters_of_its_literals() {
    let scratch = Scratch::with("main.fs", "key drop include part.fs");
    let mut binary = scratch.build("main.fs", &[]);
    let part = ": à ( s\" )~.\"~a~b\"~[char] ( emit~;~à~.( c~d)~S\\\" \\\"~😀\"~type \\ .\" \n1~.";
    let part = part.replace('~', "\u{a0}");
    for bytes in [utf16(&part, u16::to_be_bytes), part.into()] {
        scratch.write("part.fs", bytes);
        binary.write_stdin("x").assert().success().stdout("a\u{a0}b(c\u{a0}d\"\u{a0}😀1 ");
    }
}

#[test]
fn any_path_a_first_line_for_the_shell_and_an_empty_file_work() {
    for sample in distinct() {
        let path = format!("mes données/l'été {}", sample.file.to_uppercase());
        let scratch = Scratch::with(&path, format!("#!/usr/bin/env -S bfc run\n{}", sample.hello));
        let printed = scratch.build(&path, &[]).output().unwrap().stdout;
        assert_eq!(printed.trim_ascii_end(), b"Hi", "{}", sample.language);

        scratch.write(sample.file, "");
        let ran = scratch.build(sample.file, &[]).assert().success().stderr("");
        assert_eq!(ran.get_output().stdout.trim_ascii(), b"", "{}", sample.language);
    }
}

#[test]
fn the_first_line_can_name_the_language() {
    let scratch = Scratch::with("script", "#!/usr/bin/env -S bfc run --lang=som\n{ 1 }");
    assert_has(&scratch.emit("script", &[]), "som_program");
}

#[test]
fn a_foreign_file_gets_one_short_error() {
    let scratch = answer();
    scratch.bfc(&["build", "answer.f", "-o", "built.b"]).assert().success();
    scratch.write("folder.f/file", "");
    scratch.write("fixed.f", "C     GREETS\n      PROGRAM HELLO\n      WRITE(6,10)\n      END\n");
    scratch.write("free.f", "program hello\n  print *, \"Hi\"\nend program hello\n");
    scratch.write("script.fs", "// Squares.\nlet square x = x * x\n");
    scratch.write("main.fs", "open System\n[<EntryPoint>]\nlet main _ =\n    0\n");
    scratch.write("shader.fs", "#version 330\nout vec4 colour;\n");
    for (file, kind) in [
        ("built.b", "is an executable"),
        ("folder.f", "is a folder"),
        ("fixed.f", "looks like Fortran"),
        ("free.f", "looks like Fortran"),
        ("script.fs", "looks like F#"),
        ("main.fs", "looks like F#"),
        ("shader.fs", "looks like a GLSL shader"),
    ] {
        let message = assert_error(&mut scratch.bfc(&["build", file]), kind);
        assert!(message.lines().count() <= 3, "{message}");
    }
}

#[test]
fn a_program_of_ours_may_quote_a_foreign_one() {
    let scratch = Scratch::with("quote.f", "1.\n\"\nprogram hello\nend program\n\"");
    scratch.write("remark.f", "1. {\nprogram to print one,\nreturn nothing }");
    scratch.write("let.fs", ": let ;\n1 1\nlet swap = .");
    scratch.bfc(&["check", "quote.f", "remark.f", "let.fs"]).assert().success();
}

#[test]
fn a_diagnostic_shows_only_the_part_of_a_long_line_around_the_caret() {
    let padding = "ø".repeat(250_000);
    let scratch = Scratch::with("long.f", format!("{{{padding}}}1]2{{{padding}}}"));
    let message = stderr(&mut scratch.bfc(&["check", "long.f"]), 1);
    assert!(message.len() < 1000, "{} bytes", message.len());
    assert_has(&message, "long.f:1:250004\n");
    let column = |mark| {
        message.lines().rev().find_map(|line| Some(line.split_once(mark)?.0.chars().count()))
    };
    assert_eq!(column("]2{"), column("^"));
}
