//! Snapshots of what the stack languages report, each under its source.

use crate::support::Scratch;

fn reports(file: &str, language: &str, sources: &[&str]) -> String {
    let report = |source: &&str| {
        format!(
            "{source}\n\n{}",
            Scratch::with(file, source).diagnostics(file, &["--lang", language])
        )
    };
    sources.iter().map(report).collect::<Vec<_>>().join("\n----\n\n")
}

#[test]
fn false_classic() {
    let sources =
        ["1 [2\n[3]", "1 2]", "\"open", "{ open", "1 '", "1 2<", "5A:", "1 2≠", "[20081`20081`]"];
    insta::assert_snapshot!(reports("prog.f", "false", &sources));
}

#[test]
fn falsish() {
    let sources = [
        "[1 2",
        "`\"open",
        "9223372036854775808",
        "1<\"2x\"",
        "1<\"x\"2",
        "1 é 2 → +",
        "1 2`+",
        "1]",
    ];
    insta::assert_snapshot!(reports("prog.f", "falsish", &sources));
}

#[test]
fn bogusforth() {
    let sources = ["[1 [2]", "\"open\\\"", "5 A !", "1i`", "`é", "1 ø"];
    insta::assert_snapshot!(reports("prog.bf", "bogusforth", &sources));
}

#[test]
fn som() {
    let sources =
        ["{ [ 1 } ]", "[ 1", "“abc”", "1 2 e", ": A", "9223372036854775808", "[ 1 2 ] { + } * ~"];
    insta::assert_snapshot!(reports("prog.som", "som", &sources));
}

#[test]
fn run_time_errors() {
    let programs = [
        ("prog.f", "1 2+.\n1 0/"),
        ("prog.fls", "1 `\"a\"+"),
        ("prog.fls", "<missing ;"),
        ("prog.bf", "\"no such file\"s"),
        ("prog.som", "{ } 1 +"),
        ("prog.som", "[ ] 1.5 -"),
    ];
    let report = |(file, source): (&str, &str)| {
        let scratch = Scratch::with(file, source);
        let failed = scratch.build(file, &["-O0"]).assert().code(1);
        format!("{source}\n\n{}", String::from_utf8_lossy(&failed.get_output().stderr))
    };
    insta::assert_snapshot!(programs.map(report).join("\n----\n\n"));
}

#[test]
fn verbose_builds_say_where_a_loop_copies_or_tests_kinds() {
    let source = "l i :M , :A ;\n\
                  M , { A \\ + , } % ;\n\
                  M , { :I ; A I < 5 + A M I - ( > + , } % ;\n\
                  M , { A \\ < 7 + , } % ;\n\
                  M , { 2 % 1 \"a\" ? } % { 1 + } %\n\
                  M , { A \\ + :A ; } % A";
    let emitted = Scratch::with("prog.som", source).bfc(&["emit", "prog.som", "-v"]).output();
    insta::assert_snapshot!(String::from_utf8(emitted.unwrap().stderr).unwrap());
}
