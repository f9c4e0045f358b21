//! Each feature, as the protocol gives it.

use serde_json::{Value, json};

use crate::client::{Client, start};

const METHODS: [&str; 7] = [
    "hover",
    "definition",
    "references",
    "completion",
    "documentSymbol",
    "semanticTokens/full",
    "inlayHint",
];

fn each(list: &Value, field: &str) -> Vec<String> {
    list.as_array().unwrap().iter().map(|item| item[field].as_str().unwrap().to_owned()).collect()
}

fn places(list: &Value) -> Vec<String> {
    let file =
        |location: &Value| location["uri"].as_str().unwrap().rsplit('/').next().unwrap().to_owned();
    list.as_array()
        .unwrap()
        .iter()
        .map(|location| format!("{} {}", file(location), start(location)))
        .collect()
}

#[test]
fn diagnostics_follow_the_unsaved_text() {
    let mut client = Client::new();
    client.open("my prog.fs", "forth", ": twice ( n -- n ) dupp + ;\r\n3 twice frob\r\n");
    assert_eq!(
        client.diagnostics("my prog.fs"),
        ["0:19 undefined word: dupp", "1:8 undefined word: frob"]
    );
    client.edit("my prog.fs", 1, [8, 12], ".");
    client.edit("my prog.fs", 0, [19, 25], "dup");
    assert_eq!(
        client.diagnostics("my prog.fs"),
        ["0:8 the stack comment of `twice` disagrees with its code"]
    );
    client.edit("my prog.fs", 0, [22, 22], " +");
    assert_eq!(client.diagnostics("my prog.fs"), [""; 0]);
    assert_eq!(client.scratch.path("").read_dir().unwrap().count(), 0);
}

#[test]
fn every_dialect_has_errors_and_help() {
    let mut client = Client::new();
    for (file, language, text, error, (column, help)) in [
        ("a.f", "false", "1 2+. ]", "0:6 unmatched `]`", (3, "+  ( a b -- a+b )")),
        ("a.fls", "falsish", "1 2`/. [", "0:7 unclosed lambda", (4, "divide as floats")),
        (
            "a.fs",
            "forth",
            "1 2 SWAP foo",
            "0:9 undefined word: foo",
            (5, "swap  ( x1 x2 -- x2 x1 )"),
        ),
        (
            "b.fs",
            "forth-card",
            "1 not foo",
            "0:6 undefined word: foo",
            (3, "In `forth-card`: `invert`"),
        ),
        ("a.b", "brainfuck", "++>.[", "0:4 unclosed loop", (2, "move the pointer")),
        ("a.bfx", "brainfuck-ext", "|12| `f`", "0:5 undefined function `f`", (1, "add the value")),
        ("a.bf", "bogusforth", "1 2$ Q", "0:5 undefined command `Q`", (3, "swap")),
        ("a.som", "som", "1 2 e< }", "0:7 unmatched `}`", (5, "the smaller")),
    ] {
        client.open(file, language, text);
        assert_eq!(client.diagnostics(file), [error]);
        let hover = client.hover(file, (0, column));
        assert!(hover.contains(help), "{file}: {hover}");
    }
}

#[test]
fn hover_and_hints_give_inferred_effects_even_in_broken_text() {
    let mut client = Client::new();
    client.open("a.fs", "", ": mean + 2/ ;\n: broken frob ;\n: both 2dup mean ;\n: open 1 if");
    assert!(client.hover("a.fs", (2, 13)).contains("mean  ( int int -- int )"));
    assert_eq!(
        each(&client.ask("inlayHint", "a.fs", (0, 0)), "label"),
        ["( int int -- int )", "( int int -- int int int )"]
    );
    client.open("a.som", "", "{ _ , } :F ; l F ~");
    assert!(client.hover("a.som", (0, 0)).contains("( string -- string int )"));
    client.open("a.f", "", "[$1>[$1-f;!*]?]f: 5f;!.");
    assert!(client.hover("a.f", (0, 19)).contains("f  ( int -- int )"));
}

#[test]
fn a_child_or_an_alias_has_the_effect_of_the_code_that_it_runs() {
    let mut client = Client::new();
    let text =
        ": array create cells allot does> swap cells + ;\n9 array row\n: sum + ; ' sum alias plus";
    client.open("a.fs", "", text);
    assert!(client.hover("a.fs", (1, 9)).starts_with("row  ( int -- int )"));
    assert!(client.hover("a.fs", (2, 23)).starts_with("plus  ( int int -- int )"));
    let hints = client.ask("inlayHint", "a.fs", (0, 0));
    assert_eq!(hints[2]["position"], json!({ "line": 1, "character": 11 }));
}

#[test]
fn names_lead_across_included_files() {
    let mut client = Client::new();
    client.scratch.write("lib.fs", "\\ On disk.\n: area * unit * ;\n");
    client.open(
        "main.fs",
        "forth",
        "2 constant unit\ninclude lib.fs\n: f { w } w w area ['] area ;\n: area 0 ; area",
    );
    assert_eq!(places(&json!([client.ask("definition", "main.fs", (2, 15))])), ["lib.fs 1:2"]);
    assert_eq!(
        places(&client.ask("references", "main.fs", (2, 10))),
        ["main.fs 2:6", "main.fs 2:10", "main.fs 2:12"]
    );
    // The editor's text wins over the disk's, and is read as a part of the program that includes it.
    client.open("lib.fs", "forth", ": area * unit * ;\n");
    assert_eq!(client.diagnostics("lib.fs"), [""; 0]);
    assert_eq!(
        places(&client.ask("references", "lib.fs", (0, 3))),
        ["lib.fs 0:2", "main.fs 2:14", "main.fs 2:23"]
    );

    client.scratch.write("lib.bfx", "(bump):+:");
    client.open("main.bfx", "", "(bump)i{lib.bfx} `bump`");
    assert_eq!(
        places(&client.ask("references", "main.bfx", (0, 19))),
        ["lib.bfx 0:1", "main.bfx 0:1", "main.bfx 0:18"]
    );
}

#[test]
fn a_list_of_locals_may_span_lines() {
    let mut client = Client::new();
    client.open("a.fs", "forth", ": area { width\n height } width height * ;");
    assert_eq!(start(&client.ask("definition", "a.fs", (1, 17))), "1:1");
}

#[test]
fn a_hover_is_in_the_form_that_the_client_asks_for() {
    for (format, expected) in [
        ("plaintext", "p0\nPrints a register"),
        ("markdown", "~~~~text\np0\n~~~~\nPrints a register"),
    ] {
        let hover = json!({ "contentFormat": [format] });
        let mut client = Client::with_capabilities(json!({ "textDocument": { "hover": hover } }));
        client.open("a.bfx", "", "p6 j[1]");
        assert_eq!(client.hover("a.bfx", (0, 0)), expected);
        assert!(client.hover("a.bfx", (0, 3)).contains("j[n]"));
    }
}

#[test]
fn symbols_and_completions_name_the_programs_words() {
    let mut client = Client::new();
    client.open("a.fs", "forth", "variable total\n: add>total { n } n total +! ;\n: go add>t\n");
    assert_eq!(
        each(&client.ask("documentSymbol", "a.fs", (0, 0)), "name"),
        ["total", "add>total", "go"]
    );
    let offered = client.ask("completion", "a.fs", (2, 10));
    let labels = each(&offered, "label");
    assert!(
        ["add>total", "2dup"].iter().all(|name| labels.iter().any(|label| label == name))
            && !labels.iter().any(|label| label == "n")
    );
    assert_eq!(start(&offered[0]["textEdit"]), "2:5");

    client.open("a.bf", "bogusforth", "def twice %+\n3x! x:twice i");
    assert_eq!(each(&client.ask("documentSymbol", "a.bf", (0, 0)), "name"), ["twice", "x"]);
}

#[test]
fn columns_are_counted_as_the_client_counts_them() {
    for (encodings, column) in
        [(json!(null), 5), (json!(["utf-8"]), 8), (json!(["utf-32", "utf-16"]), 4)]
    {
        let mut client =
            Client::with_capabilities(json!({ "general": { "positionEncodings": encodings } }));
        client.open("a.f", "false", "{é😀}]\n1");
        assert_eq!(client.diagnostics("a.f"), [format!("0:{column} unmatched `]`")]);
        client.edit("a.f", 0, [column, column + 1], "2");
        let legend = client.capabilities["semanticTokensProvider"]["legend"]["tokenTypes"].clone();
        let kind = |name: &str| legend.as_array().unwrap().iter().position(|known| known == name);
        let (comment, number) = (kind("comment"), kind("number"));
        assert_eq!(
            client.ask("semanticTokens/full", "a.f", (0, 0))["data"],
            json!([0, 0, column, comment, 0, 0, column, 1, number, 0, 1, 0, 1, number, 0])
        );
    }
}

#[test]
fn a_program_that_loops_or_writes_files_does_neither_to_the_server() {
    let mut client = Client::new();
    client.open("a.fs", "forth", "s\" made\" w/o create-file 2drop\n: spin begin again ; immediate\n: one 1 ;\n: two spin ;\n");
    assert!(client.hover("a.fs", (2, 3)).contains("( -- int )"));
    assert!(!client.scratch.path("made").exists());
}

#[test]
fn every_start_of_a_program_is_answered() {
    let mut client = Client::new();
    for file in [
        "wordcount.fs",
        "calculator.fls",
        "calculator.bfx",
        "collatz.bf",
        "words.som",
        "primes.f",
        "binary.b",
    ] {
        let text =
            std::fs::read_to_string(format!("{}/examples/{file}", env!("CARGO_MANIFEST_DIR")))
                .unwrap();
        for (end, _) in text.char_indices().step_by(text.len() / 12) {
            client.open(file, "", &text[..end]);
            let last = (text[..end].matches('\n').count() as u32, 3);
            METHODS.into_iter().for_each(|method| _ = client.ask(method, file, last));
            assert!(
                !client.diagnostics(file).concat().contains("internal error"),
                "{}",
                &text[..end]
            );
        }
        client.notify(
            "textDocument/didClose",
            json!({ "textDocument": { "uri": client.uri(file) } }),
        );
    }
}

#[test]
fn wrong_requests_are_refused_and_the_end_is_orderly() {
    let mut client = Client::new();
    assert_eq!(client.request("textDocument/rename", json!({})), Err(-32601));
    assert_eq!(client.request("textDocument/hover", json!({})), Err(-32602));
    assert_eq!(client.ask("hover", "unopened.fs", (0, 0)), Value::Null);
    assert_eq!(client.request("shutdown", Value::Null), Ok(Value::Null));
    assert_eq!(client.exit(), Some(0));
    assert_eq!(Client::new().exit(), Some(1));
}
