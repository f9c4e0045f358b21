//! Programs as libraries, which C, C++ and Python call.

use crate::foreign::EXAMPLES;
use crate::helpers::{assert_error, assert_has, listing, stdout};
use crate::support::Scratch;

const STATS: &str = "--export percent --export count-calls --export mean";
const REPORT: &str = "mean 7\n25%\nstats.fs:7:59: error: division by zero\n2 calls\n";

/// What each host starts with. `TRY` prints a call's status, and then its error if it has failed.
const HOST: &str = r#"
#include <stdio.h>
#include <string.h>
#define TRY(library, call) \
    (library##_##call ? printf("[%.*s] ", (int)strcspn(library##_error(), "\n"), library##_error()) : printf("ok "))
#define SHOW(n) printf("%ld ", (long)(n))
"#;

impl Scratch {
    /// Builds `file` as an archive that exports `names`.
    fn archive(&self, file: &str, names: &str, flags: &[&str]) {
        let exports = names.split(' ').flat_map(|name| ["--export", name]);
        self.bfc(&["build", file]).args(exports).args(flags).assert().success();
    }

    /// What a host prints that has these lines before its `main` and in it, and links all archives.
    fn host(&self, before: &str, body: &str) -> String {
        self.write("host.c", format!("{HOST}{before}\nint main(void) {{ {body} return 0; }}\n"));
        stdout(&mut self.shell("cc host.c lib*.a -lm -pthread -o host && ./host"))
    }

    fn symbols(&self, listing: &str) -> String {
        stdout(
            &mut self.shell(&format!("nm --defined-only {listing} | awk 'NF == 3 {{ print $3 }}'")),
        )
    }
}

#[test]
fn the_example_serves_c_as_an_archive_a_shared_library_and_as_c() {
    for (make, link) in [
        ("build -o libstats.a", "libstats.a"),
        ("build -O0 -o libstats.so", "./libstats.so"),
        ("emit -o stats.c", "stats.c"),
    ] {
        let scratch = Scratch::new();
        let build = format!("$BFC {make} \"$0/stats.fs\" {STATS}");
        let line = format!("{build} && cc -I. \"$0/report.c\" {link} -lm && ./a.out");
        assert_eq!(stdout(scratch.shell(&line).arg(EXAMPLES)), REPORT, "{make}");
        let header = String::from_utf8(scratch.read("stats.h")).unwrap();
        assert_has(&header, "int stats_percent(int64_t part, int64_t whole, int64_t *n);");
        assert_has(&header, "int stats_mean(int64_t addr, int64_t count, double *mean);");
    }
}

#[test]
#[ignore = "needs Python and g++"]
fn the_example_serves_python_and_cplusplus() {
    let scratch = Scratch::new();
    let build = format!("$BFC build \"$0/stats.fs\" {STATS} -o libstats.so");
    for host in [
        "python3 \"$0/report.py\" ./libstats.so",
        "g++ -Wall -Werror -I. -x c++ \"$0/report.c\" -x none ./libstats.so && ./a.out",
    ] {
        assert_eq!(stdout(scratch.shell(&format!("{build} && {host}")).arg(EXAMPLES)), REPORT);
    }
    let expected = "stats_count_calls\nstats_error\nstats_init\nstats_mean\nstats_percent\n";
    assert_eq!(scratch.symbols("-D libstats.so"), expected);
}

#[test]
#[ignore = "needs clang, tcc, the cross compilers and qemu"]
fn other_toolchains_make_libraries() {
    for (flag, compiler, runner) in [
        ("--cc clang", "cc", ""),
        ("--cc tcc", "tcc", ""),
        ("--target aarch64-linux-gnu", "aarch64-linux-gnu-gcc -static", "qemu-aarch64"),
    ] {
        let build = format!("$BFC build \"$0/stats.fs\" {STATS} {flag}");
        let line =
            format!("{build} && {compiler} -I. \"$0/report.c\" libstats.a -lm && {runner} ./a.out");
        assert_eq!(stdout(Scratch::new().shell(&line).arg(EXAMPLES)), REPORT, "{flag}");
    }
}

#[test]
fn no_error_ends_the_host_or_spoils_the_library() {
    let program = ".( start ) variable total
: add ( n -- total ) total +! total @ ;
: peek ( addr -- x ) @ ;
: deep ( n -- n ) dup if 1- recurse 1+ then ;
: leave-now ( -- ) 1 total +! bye ;
: safe { a b -- q } a b ['] / catch if 2drop -1 then ;
defer hook  ' dup is hook
: liar ( n -- n ) hook ;";
    let thread = "#include <pthread.h>\n#include \"p.h\"
        static void *dive(void *n) { TRY(p, deep(-1, n)); return NULL; }";
    let body = r#"int64_t n = 0; pthread_t thread; pthread_attr_t small;
        TRY(p, add(5, &n)); TRY(p, init()); TRY(p, peek(0, &n)); SHOW(n);
        TRY(p, deep(-1, &n)); TRY(p, deep(1000, &n)); SHOW(n);
        pthread_attr_init(&small); pthread_attr_setstacksize(&small, 1 << 17);
        pthread_create(&thread, &small, dive, &n); pthread_join(thread, NULL);
        TRY(p, leave_now()); TRY(p, liar(1, &n)); TRY(p, safe(1, 0, &n)); SHOW(n);
        TRY(p, add(1, &n)); SHOW(n);"#;
    let overflow = "[p.fs:4:29: error: return stack overflow]";
    let expected = format!(
        "start ok ok [p.fs:3:22: error: invalid memory address: 0] 5 {overflow} ok 1000 {overflow} \
         [p.fs: error: the program has ended with status 0] \
         [p.fs:8:1: error: the word has left more items than its C function gives] ok -1 ok 7 "
    );
    for level in ["-O0", "-O2"] {
        let scratch = Scratch::with("p.fs", program);
        scratch.archive("p.fs", "add peek deep leave-now safe liar", &[level]);
        assert_eq!(scratch.host(thread, body), expected);
        let needed = stdout(&mut scratch.shell("nm --undefined-only libp.a"));
        assert!(
            !["signal", "sigaction", "exit"].iter().any(|name| needed.contains(name)),
            "{needed}"
        );
    }
}

#[test]
fn an_error_stores_no_result() {
    let scratch = Scratch::with("p.fs", ": pair ( a b -- x y ) over 1+ -rot / ;");
    scratch.archive("p.fs", "pair", &[]);
    let body = "int64_t x = 7, y = 8; TRY(p, pair(1, 0, &x, &y)); SHOW(x); SHOW(y);";
    let printed = scratch.host("#include \"p.h\"", body);
    assert_eq!(printed, "[p.fs:1:36: error: division by zero] 7 8 ");
}

#[test]
fn a_failed_top_level_is_not_run_again() {
    let scratch = Scratch::with("p.fs", ": one 1 ; : main .\" once \" 7 throw ; main");
    scratch.archive("p.fs", "one", &["-O0"]);
    let printed = scratch.host("#include \"p.h\"", "int64_t n; TRY(p, init()); TRY(p, one(&n));");
    let error = "[p.fs:1:28: error: uncaught exception 7] ";
    assert_eq!(printed, format!("once {error}{error}"));
}

#[test]
fn libraries_share_a_program_and_each_others_addresses() {
    let scratch = Scratch::with("fact.f", "[$1=$[\\%1\\]?~[$1-f;!*]?]f: [c;1+$c:]n: 5c: [/]d:");
    scratch.archive("fact.f", "f n d", &[]);
    for name in ["one", "two"] {
        let words = ": first ( addr -- char ) c@ ; : same ( x -- x ) ;";
        scratch
            .write(&format!("{name}.fs"), format!(": name ( -- addr u ) s\" {name}\" ; {words}"));
        scratch.archive(&format!("{name}.fs"), "name first same", &[]);
    }
    assert_eq!(scratch.symbols("-g libfact.a"), "fact_d\nfact_error\nfact_f\nfact_init\nfact_n\n");
    let body = r#"int64_t a, b, u, x; int32_t n;
        one_name(&a, &u); two_name(&b, &u); printf("%.3s %.3s ", (char *)(intptr_t)a, (char *)(intptr_t)b);
        two_first(a, &x); putchar((int)x); one_first(b, &x); putchar((int)x); two_same(a, &x); SHOW(x == a);
        fact_f(5, &n); SHOW(n); fact_n(&n); fact_n(&n); SHOW(n); TRY(fact, d(1, 0, &n));"#;
    let printed = scratch.host("#include \"one.h\"\n#include \"two.h\"\n#include \"fact.h\"", body);
    assert_eq!(printed, "one two ot1 120 7 [fact.f:1:45: error: division by zero] ");
}

#[test]
fn a_library_may_interpret_and_call_back() {
    let program = "\\c #include <stdlib.h>
c-function c-abs labs n -- n  c-callback cb: n -- n
-16 c-abs allot
: calculate ( addr u -- n ) evaluate ;
: inverse ( n -- n ) 100 swap / ;
: pointer ( -- f ) ['] inverse cb: ;
bye";
    let scratch = Scratch::with("p.fs", program);
    scratch.archive("p.fs", "calculate pointer", &["-O0"]);
    assert_eq!(scratch.symbols("-g libp.a"), "p_calculate\np_error\np_init\np_pointer\n");
    let body = r#"int64_t n;
        TRY(p, calculate((intptr_t)"nosuch", 6, &n)); TRY(p, calculate((intptr_t)"-6 c-abs 7 *", 12, &n)); SHOW(n);
        p_pointer(&n); intptr_t (*inverse)(intptr_t) = (intptr_t (*)(intptr_t))(intptr_t)n;
        SHOW(inverse(4)); SHOW(inverse(0)); SHOW(strstr(p_error(), "division by zero") != NULL);"#;
    assert_has(&scratch.host("#include \"p.h\"", body), "undefined word: nosuch] ok 42 25 0 1 ");
}

#[test]
fn what_cannot_be_exported_is_refused_with_the_reason() {
    let forth =
        ": upto ( n -- ) 0 do i loop ; : maybe ( n -- n ) ?dup ; : run execute ; : init ; : fine ;";
    for (file, program, name, reason) in [
        ("p.fs", forth, "upto", "the rounds of its loop leave different numbers of items"),
        ("p.fs", forth, "maybe", "no fixed stack effect"),
        ("p.fs", forth, "run", "no fixed stack effect that can be inferred"),
        ("p.fs", forth, "init", "another function named `p_init`"),
        ("p.fs", forth, "fin", "did you mean `fine`?"),
        ("2048.fs", forth, "fine", "cannot start the names of C functions"),
        ("p.f", "[[1]?]f:", "f", "its branches leave different numbers of items"),
        ("p.f", "5f:", "f", "stores no lambda in it"),
        ("p.som", "{1}:F;", "F", "cannot export `F` from $0M"),
        ("p.b", "+.", "f", "only Forth and FALSE"),
    ] {
        let scratch = Scratch::with(file, program);
        assert_error(&mut scratch.bfc(&["build", file, "--export", name]), reason);
        assert_eq!(listing(scratch.path("")), [file]);
    }
}

#[test]
fn a_library_needs_a_kind_and_leaves_the_programs_own_header_alone() {
    let scratch = Scratch::with("p.fs", "\\c #include \"p.h\"\n: one 1 ;");
    scratch.write("p.h", "/* mine */\n");
    let build = |output| scratch.bfc(&["build", "p.fs", "--export", "one", "-o", output]);
    assert_error(&mut build("p"), "its kind is not known");
    assert_error(&mut build("libp.a"), "another file of the program");
    assert_eq!(scratch.read("p.h"), b"/* mine */\n");
}
