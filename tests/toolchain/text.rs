//! Users' text stays text: in C, in `#line`, on the C compiler's command line and in HTML.

use crate::helpers::{assert_error, assert_has, listing};
use crate::samples::distinct;
use crate::support::Scratch;

pub const AWKWARD: &str = "\" */ /* ??/ %s%n \0 </script><b> &lt; $(touch x) é \\\n#error \\ end";

#[test]
fn a_string_prints_as_it_is_written() {
    for sample in distinct() {
        let Some((before, after, impossible)) = sample.quotes else { continue };
        let text = AWKWARD.replace(|character| impossible.contains(character), "");
        let scratch = sample.scratch([before, &text, after].concat());
        for level in ["-g", "-O2"] {
            let mut build = scratch.bfc(&["build", sample.file, "-o", "prog.bin", level]);
            build.args(sample.flags()).env("CFLAGS", "-std=c11").assert().success();
            let printed = scratch.command(scratch.path("prog.bin")).output().unwrap().stdout;
            assert_eq!(String::from_utf8_lossy(&printed).trim_end(), text, "{}", sample.language);
        }
        let page = scratch.emit(sample.file, &["--html", "--lang", sample.language]);
        assert!(
            page.matches("</script>").count() == 1 && !page.contains("<b>") && !page.contains('\0')
        );
    }
}

#[test]
fn a_file_name_is_only_a_name() {
    let name = "-o @x \"*?? %s\\\n#error <b>$(touch x);.f";
    let path = format!("*/??/{name}");
    for path in [name, &path] {
        let scratch = Scratch::with(path, "1 0/");
        scratch.bfc(&["build", "-g", "--output=-x", "--", path]).assert().success();
        assert_error(&mut scratch.command(scratch.path("-x")), &format!("{name}:1:4: error"));
        assert_eq!(listing(scratch.path("")).len(), 2);

        let page = scratch.bfc(&["emit", "--html", "--", path]).output().unwrap().stdout;
        let page = String::from_utf8(page).unwrap();
        assert_has(&page, "&lt;b&gt;$(touch x)");
        assert!(!page.contains("<b>"));
    }
}

#[test]
fn names_that_c_reserves_or_would_confuse_work() {
    let names =
        ["int", "main", "bfc_start", "a-b", "a_b", "*/", "??/", "%s", "\"", "</script>", "é"];
    let forth = names.iter().zip(1..).map(|(name, n)| format!(": {name} key drop {n} . ;\n"));
    let scratch = Scratch::with("names.fs", forth.collect::<String>() + &names.join(" "));
    let tape = names.iter().zip(1..).map(|(name, n)| format!("({name}):\\{n} \\:\n"));
    let calls = names.map(|name| format!("`{name}`"));
    scratch.write("names.bfx", tape.collect::<String>() + &calls.concat());
    for (file, level) in [("names.fs", "-O0"), ("names.fs", "-O2"), ("names.bfx", "-O0")] {
        scratch.build(file, &[level]).assert().stdout("1 2 3 4 5 6 7 8 9 10 11 ");
    }
}
