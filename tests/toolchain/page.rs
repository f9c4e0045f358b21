//! The page that `bfc emit --html` makes.

use regex::Regex;
use serde_json::{Value, json};

use crate::helpers::{assert_has, stdout};
use crate::samples::SAMPLES;
use crate::support::Scratch;
use crate::text::AWKWARD;

const PROGRAM: &str = "[$1>[$1-f;!*]?]f:\n\"ten: \"\n^f;!.\n";

#[test]
fn the_page_holds_both_sides_and_loads_nothing() {
    let (tag, address) = (
        Regex::new("<small.*?</small>|<[^>]*>").unwrap(),
        Regex::new("src=|href=|url\\(").unwrap(),
    );
    for sample in &SAMPLES {
        let page =
            sample.scratch(sample.hello).emit(sample.file, &["--html", "--lang", sample.language]);
        let text = tag.replace_all(&page, "");
        assert_has(
            &text,
            &sample.hello.replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;"),
        );
        assert_has(&text, "int main(");
        assert!(!address.is_match(&page));
    }
}

#[test]
fn each_lambda_shows_its_effect() {
    let page = Scratch::with("fact.f", PROGRAM).emit("fact.f", &["--html"]);
    assert_has(&page, "<small class=\"effect\">( int -- int )</small>");
    assert_has(&page, "( int -- int ), inlined</small>");
}

/// What a test can ask on the page. `point` and `tab` give the text that is then lit on each side.
const PROBES: &str = "
    const all = (selector) => [...document.querySelectorAll(selector)];
    const text = (selector) => all(selector).map((each) => each.textContent).join('');
    const holding = (side, part) =>
        all(side + ' [data-from]').find((each) => each.textContent.includes(part));
    const shown = () => [text('#source .lit').trim(), text('#c .lit').trim()];
    const hover = new MouseEvent('mouseover', { bubbles: true });
    const point = (side, part) => (holding(side, part).dispatchEvent(hover), shown());
    const tab = (side, part) => (holding(side, part).focus(), shown());
    const box = (side) => all(side)[0].getBoundingClientRect();
    const answer = (value) =>
        document.body.textContent = new TextEncoder().encode(JSON.stringify(value)).join();";

/// The value of a JavaScript expression on the page of `source`, in headless Chromium.
fn evaluate(source: &str, expression: &str, flags: &[&str]) -> Value {
    let scratch = Scratch::with("prog.f", source);
    let page = scratch.emit("prog.f", &["--html", "--lang", "false"]);
    scratch.write("page.html", format!("{page}<script>{PROBES} answer({expression})</script>"));

    let mut chromium = scratch.command("chromium");
    chromium.args(["--headless", "--disable-gpu", "--no-first-run", "--user-data-dir=profile"]);
    chromium.args(["--disable-background-networking", "--disable-component-update"]);
    chromium.args(["--disable-sync", "--disable-quic"]);
    // Chromium's sandbox refuses to start as root.
    chromium.args(rustix::process::geteuid().is_root().then_some("--no-sandbox"));
    let document = stdout(chromium.args(flags).args(["--dump-dom", "page.html"]));
    let answer = Regex::new(r"<body>([\d,]+)").unwrap().captures(&document).unwrap();
    let bytes: Vec<u8> = answer[1].split(',').map(|byte| byte.parse().unwrap()).collect();
    serde_json::from_slice(&bytes).unwrap()
}

#[test]
#[ignore = "needs Chromium"]
fn pointing_at_or_focusing_either_side_lights_its_counterpart() {
    let actions = "[point('#source', 'ten'), tab('#c', 'put_decimal'), tab('#source', 'ten'),
        point('#c', ' false_f(bfc_'), point('#c', 'put_text'), point('#source', '^')]";
    let lit = evaluate(PROGRAM, actions, &[]);
    assert_eq!([&lit[2], &lit[4]], [&lit[0]; 2]);
    assert_eq!(lit[0][0], "\"ten: \"");
    assert!(lit[0][1].as_str().unwrap().ends_with("bfc_put_text(\"ten: \");"), "{lit}");
    assert!(lit[1][0].as_str().unwrap().ends_with('.'), "{lit}");
    assert_eq!(lit[3][0], "[$1>[$1-f;!*]?]");
    assert_has(lit[3][1].as_str().unwrap(), "bfc_enter");
    assert_has(lit[5][1].as_str().unwrap(), "bfc_get_byte");
}

#[test]
#[ignore = "needs Chromium"]
fn the_page_suits_wide_and_narrow_screens_in_light_and_dark() {
    let source = format!("{{{AWKWARD}{}}}", "x".repeat(500));
    let look = "[box('#c').left >= box('#source').right, box('#c').top >= box('#source').bottom,
        all('html, .pane').some((each) => each.scrollWidth > each.clientWidth),
        getComputedStyle(document.body).backgroundColor, text('#source .line')]";
    let shown = source.replace('\0', "␀");
    let wide = evaluate(&source, look, &["--window-size=1200,800"]);
    assert_eq!(wide, json!([true, false, false, "rgb(255, 255, 255)", shown]));
    let dark = "--blink-settings=preferredColorScheme=0";
    let narrow = evaluate(&source, look, &["--window-size=500,800", dark]);
    assert_eq!(narrow, json!([false, true, false, "rgb(21, 24, 30)", shown]));
}
