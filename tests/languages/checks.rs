//! What `bfc check` finds, and what it must keep quiet about.

use serde_json::Value;

use crate::support::Scratch;

/// Each message after its line and column, and after it those of its other labels.
fn findings(language: &str, source: &str) -> Vec<String> {
    let report = Scratch::with("prog", source)
        .diagnostics("prog", &["--lang", language, "--message-format", "json"]);
    let place = |labelled: &Value| {
        format!("{}:{}", labelled["location"]["line"], labelled["location"]["column"])
    };
    let finding = |line: &str| {
        let found: Value = serde_json::from_str(line).unwrap();
        let others = String::from_iter(
            found["related"].as_array().unwrap().iter().map(|other| format!(" ({})", place(other))),
        );
        format!("{} {}{others}", place(&found), found["message"].as_str().unwrap())
    };
    report.lines().map(finding).collect()
}

#[track_caller]
fn assert_found(language: &str, source: &str, expected: &[&str]) {
    assert_eq!(findings(language, source), expected, "{source}");
}

#[test]
fn every_error_is_reported_once() {
    assert_found(
        "false",
        "1X2 HELLO ] [1",
        &[
            "1:2 undefined command `X`",
            "1:5 undefined command `H`",
            "1:11 unmatched `]`",
            "1:13 unclosed lambda",
        ],
    );
    assert_found("false", "X [\"open ]", &["1:1 undefined command `X`", "1:4 unclosed string"]);
    assert_found(
        "falsish",
        "< 99999999999999999999",
        &["1:1 expected a name that starts with a letter", "1:3 integer out of range"],
    );
    assert_found("som", "{ [ 1 } ] x", &["1:7 unmatched `}` (1:3)", "1:11 undefined command `x`"]);
    assert_found(
        "bogusforth",
        "1 Q\n2 W [",
        &["1:3 undefined command `Q`", "2:3 undefined command `W`", "2:5 unclosed function"],
    );
    assert_found(
        "brainfuck",
        "+]-][",
        &["1:2 unmatched `]`", "1:4 unmatched `]`", "1:5 unclosed loop"],
    );
    assert_found(
        "brainfuck-ext",
        "(a):+:\n(a):-:\n|x| {q:+} `b`",
        &[
            "2:1 `a` is defined twice (1:1)",
            "3:1 expected a number or a register between two `|`",
            "3:5 expected a comparison and `:` after `{`",
            "3:11 undefined function `b`",
        ],
    );
}

#[test]
fn a_forth_mistake_hides_no_later_one_and_causes_none() {
    let source = "varaible total\n: add total +! ;\n: bad frob iff 3 then ;\n: open 1 if 2 ;\n: endless 1\n: next-one ' ;\n\
        ' nosuch drop\n1 if 2 then\n:glued 1 if\n2 then ;\nbad open endless glued nitz\n";
    let expected = [
        "1:1 undefined word: varaible",
        "3:7 undefined word: frob",
        "3:12 undefined word: iff",
        "4:15 unmatched control word (4:10)",
        "5:1 unclosed definition (6:1)",
        "7:3 undefined word: nosuch",
        "8:3 compile-only word: if",
        "9:1 undefined word: :glued",
        "11:24 undefined word: nitz",
    ];
    assert_found("forth", source, &expected);
    let built = Scratch::with("prog.fs", source).bfc(&["build", "prog.fs"]).output().unwrap();
    assert_eq!(String::from_utf8_lossy(&built.stderr).matches("error: ").count(), expected.len());
}

#[test]
fn a_slip_of_the_pen_is_one_error() {
    for (slip, error) in [
        ("  : a 1\n  : b 2 ; b", "1:3 unclosed definition (2:3)"),
        (": a .\" hi ;\n: b 2 ; b", "1:1 unclosed definition (1:11) (2:1)"),
        (": a variable x 1 x !\n; x", "1:14 undefined word: x"),
        (": a (n -- n)\n;", "1:5 undefined word: (n"),
        (": a .\"hello there world\"\n;", "1:5 undefined word: .\"hello"),
        ("s\"hello there world\" type\n", "1:1 undefined word: s\"hello"),
        ("// if only this were C\n", "1:1 undefined word: //"),
        (": a postpone frob\n;", "1:14 undefined word: frob"),
        ("1 to context\n", "1:3 not a value: context"),
        ("3 0 [do] frob [loop]\n", "1:10 undefined word: frob"),
    ] {
        let source = format!("{slip}\n: last zork ;");
        assert_found("forth", &source, &[error, "3:8 undefined word: zork"]);
    }
    assert_found("forth-card", ": a ( oops ;\n: b ;", &["1:1 unclosed definition (1:12)"]);
    assert_found(
        "som",
        "“a b” x",
        &["1:1 undefined command `“` (U+201C)", "1:7 undefined command `x`"],
    );
}

#[test]
fn a_command_that_must_fail_is_a_warning() {
    assert_found("false", "[0/]f: ^[+]?", &["1:3 division by zero", "1:10 stack underflow"]);
    assert_found("false", "[+]g: 1g;!", &["1:10 stack underflow (1:2)"]);
    assert_found("false", "^[5!]?", &["1:4 wrong type: expected a lambda, found a number"]);
    assert_found(
        "falsish",
        "[1(‡a;1+)]F: `^F;!",
        &["1:18 wrong type: expected an integer or a float, found text (1:8)"],
    );
    assert_found("falsish", "`^ 1>", &["1:5 wrong type: a number is compared with text"]);
    assert_found(
        "forth",
        ": f 5 execute ;",
        &["1:7 wrong type: expected an execution token, found a number"],
    );
    assert_found("bogusforth", "<1+i", &["1:3 wrong type: expected a number, found a string"]);
    assert_found("som", "l l *", &["1:5 wrong type: this cannot take a string and a string"]);
    assert_found(
        "forth",
        ": f 0 /mod ;\nkey + .",
        &["1:7 division by zero", "2:5 stack underflow"],
    );
    assert_found("forth", ": f key drop drop ;\nf", &["2:1 stack underflow (1:14)"]);
    assert_found("forth", "variable n  : f 1 n @ / ;  f", &["1:28 division by zero"]);
}

#[test]
fn a_command_that_only_may_fail_is_none() {
    assert_found("false", "0[$10\\>][$[100 1ø/.]?1+]#% ^[1]?%", &[]);
    assert_found("false", "[$0=~[\\1ø/\\]?%]d: 5 0d;!.", &[]);
    assert_found("som", "l i 1 \"a\" ? 1 - [ 1 2 ] { 0 } % ;", &[]);
    assert_found("som", "1.5 0 /", &[]);
    assert_found("forth", ": f 1 0 / ;  ' f catch .", &[]);
    assert_found("falsish", "[>]F: 1 2F;! `^`^F;!", &[]);
    let guessed =
        ": pick-one key if ['] dup else ['] over then ;\npick-one alias g  : f ( a -- a a ) g ;";
    assert_found("forth", guessed, &[]);
}

#[test]
fn a_stack_comment_is_held_to_the_code() {
    for (definition, expected) in [
        ("( a b -- c ) + dup", "1:5 the stack comment of `f` disagrees with its code"),
        ("( d -- ) drop", "1:5 the stack comment of `f` disagrees with its code"),
        ("( n -- d ) 1+", "1:5 the stack comment of `f` disagrees with its code"),
        (
            "( -- ) [: ( -- ) 1 ;] drop",
            "1:15 the stack comment of this definition disagrees with its code",
        ),
        ("( r -- ) fdup", "1:5 the stack comment of `f` disagrees with its code"),
        ("( F: a -- b ) fdup", "1:5 the stack comment of `f` disagrees with its code"),
        ("( n flag -- ) if . then", "1:19 branches in `f` leave the stack at unequal depths (1:5)"),
        (
            "( n -- ) 0 ?do i loop",
            "1:22 rounds of a loop in `f` leave the stack at unequal depths (1:5)",
        ),
        (
            "( -- ) 9 0 do i 1 and if i then loop",
            "1:27 branches in `f` leave the stack at unequal depths (1:5)",
        ),
        (
            "( n -- n ) dup 0< if drop exit then 1+",
            "1:31 exits in `f` leave the stack at unequal depths (1:5)",
        ),
    ] {
        assert_found("forth", &format!(": f {definition} ;\n: caller ( -- ) f ;"), &[expected]);
    }
}

#[test]
fn the_conventions_of_stack_comments_are_known() {
    let definitions = [
        "( d1 ud2 -- d ) d+",
        "( y m d -- n ) + +",
        "( n d -- n ) /",
        "( 'source 'target -- 'target ) nip",
        "( \"a long name\" -- ) parse-name 2drop",
        "( n -- \"n\" ) 1+",
        "( n -- total_double ) s>d",
        "( addr -- bits128 ) 2@",
        "( F: x -- z ) 0e",
        "( ie x y -- ) 2drop",
        "( <n> 'c' -- ) ( F: <x> -- ) 2drop fdrop",
        "( r1 r2 -- r ) f+",
        "( n -- q r ) 7 /mod",
        "( x y -- z ) f*",
        "( n -- ) ( F: r -- r' ) s>f f*",
        "( \"name\" -- ) parse-name type",
        "( n -- x true | false ) if 1 true else false then",
        "( x1 ... xn n -- ) 0 ?do drop loop",
        "( i*x -- ) 2drop",
        "{ f: a -- } ( F: -- r ) a",
        "( a b -- a b ) noop",
        "( n -- = prints it twice ) dup . .",
        "( -- a b c ) 3 0 do i loop",
        "( n -- ) if 1 true else false then if . then",
        "( n -- ) dup >r 0 ?do i loop r> 0 ?do . loop",
        "( n -- n ) dup 0< if drop key throw then",
        "( n -- n ) dup 1 > if dup 1- recurse * then",
        "( n \"name\" -- ) create , does> ( -- n ) @",
    ];
    assert_found(
        "forth",
        &definitions.map(|definition| format!(": f {definition} ;\n")).concat(),
        &[],
    );
}

#[test]
fn the_pitfalls_of_falsish_and_som_are_warnings() {
    assert_found(
        "falsish",
        "0<\"count\" <count;. <cuont ;.",
        &["1:11 undefined variable: count;.", "1:20 undefined variable: cuont"],
    );
    assert_found("falsish", "<Name: , [<late ;.]F: 1<\"late\" F;!", &[]);
    assert_found("som", "{ \"a\" = } :F ; l F ,", &["1:7 a char is compared with a string"]);
    assert_found("som", "l { \"a\" c = } , l S/ { \"a\" = } ,", &[]);
}

#[test]
fn warnings_change_the_status_only_if_they_are_denied() {
    let scratch = Scratch::with("prog.f", "1 0/.");
    scratch.bfc(&["check", "prog.f"]).assert().success();
    scratch.bfc(&["emit", "prog.f"]).assert().success().stderr("");
    for command in ["check", "emit", "build"] {
        scratch.bfc(&[command, "--deny-warnings", "prog.f"]).assert().code(1).stdout("");
    }
    scratch.write("prog.f", "1 1/.");
    scratch.bfc(&["check", "--deny-warnings", "prog.f"]).assert().success().stderr("");
}

#[test]
fn the_examples_have_no_warning() {
    let folder = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("examples");
    let files = folder.read_dir().unwrap().map(|entry| entry.unwrap().path());
    let programs = files.filter(|path| {
        path.extension().is_some_and(|extension| extension != "in" && extension != "out")
    });
    Scratch::new().bfc(&["check"]).args(programs).assert().success().stderr("");
}

/// The words of each row of the manual, and their effect.
fn documented_words() -> impl Iterator<Item = (String, String)> {
    let rows = include_str!("../../docs/languages/forth-words.md")
        .lines()
        .filter_map(|line| line.strip_prefix("| `"));
    rows.flat_map(|row| {
        let (words, rest) = row.split_once("` | `").unwrap();
        let effect = rest.split_once("` | ").unwrap().0;
        words.split("` `").map(|word| (word.replace("\\|", "|"), effect.replace("\\|", "|")))
    })
}

#[test]
fn the_manual_lists_every_forth_word_with_its_true_effect() {
    let lister =
        ": all latest @ @ begin ?dup while dup name>string type dup immediate? . cr @ repeat ; all";
    let listed =
        Scratch::with("prog.fs", lister).build("prog.fs", &["-O0"]).output().unwrap().stdout;
    let listed = String::from_utf8(listed).unwrap();
    let mut words = std::collections::BTreeMap::from_iter(listed.lines().map(|line| {
        match line.strip_suffix("-1 ") {
            Some(name) => (name, true),
            None => (line.strip_suffix("0 ").unwrap(), false),
        }
    }));
    let mut callers = String::new();
    for (word, effect) in documented_words() {
        if !words.remove(word.as_str()).unwrap_or_else(|| panic!("no word {word}")) {
            callers += &format!(": caller {effect} {word} ;\n");
        }
    }
    assert!(words.is_empty(), "{words:?}");
    assert_found("forth", &callers, &[]);
}

#[test]
fn an_error_at_run_time_shows_its_value() {
    for (file, source, expected) in [
        ("prog.som", "[ 1 2 ] l , =", "out of range: the index is 3, and the length is 2"),
        ("prog.som", "l i", "expected a string that holds a number: \"abc\""),
        ("prog.som", "l , 1e30 * i", "the number is no int: 3e+30"),
        ("prog.fs", "pad 1+ 9 accept pad c! pad number", "not a number: abc"),
        ("prog.fls", "1`^>", "found text: \"abc\""),
        ("prog.fls", "`^.", "found text: \"abc\""),
        ("prog.f", "^_;", "invalid memory address: -97"),
        ("prog.fs", "key @", "invalid memory address: 97"),
    ] {
        let scratch = Scratch::with(file, source);
        let stderr = scratch.build(file, &["-O0"]).write_stdin("abc\n").output().unwrap().stderr;
        assert!(stderr.ends_with(format!("{expected}\n").as_bytes()), "{}", stderr.escape_ascii());
    }
}

#[test]
fn a_plain_or_debugging_build_lists_the_calls_that_led_to_an_error() {
    let forth = ": fail 0 @ ;\n: down dup if 1- recurse 1 else fail then ;\n: go ['] fail catch drop 3 down ;\nkey go";
    for (file, source, flags, calls) in [
        ("prog.fs", forth, &["-O0"][..], &["2:33", "2:18 (3 times)", "3:28", "4:5"][..]),
        ("prog.fs", forth, &["-g", "-O2"], &["2:33", "2:18 (3 times)", "3:28", "4:5"]),
        ("prog.fs", forth, &[], &[]),
        ("prog.f", "[1 0/]a:\n[a;!]b:\nb;!", &["-g"], &["2:4", "3:3"]),
        ("prog.bfx", "(a):@:\n(b):`a`:\n`b`", &["-O0"], &["2:5", "3:1"]),
    ] {
        let scratch = Scratch::with(file, source);
        let stderr =
            String::from_utf8(scratch.build(file, flags).output().unwrap().stderr).unwrap();
        let expected =
            Vec::from_iter(calls.iter().map(|call| format!("  called from {file}:{call}")));
        assert_eq!(Vec::from_iter(stderr.lines().skip(1)), expected, "{stderr}");
    }
}
