//! Tells whose fault it is when the C compiler fails: the machine's, the toolchain's, the
//! program's or ours.

use std::process::Output;

use super::locate::how_to_install;
use super::{Compiler, blame};
use crate::c;
use crate::diagnostic::Diagnostic;

/// A compiler that cannot build this is broken, or is none for C, whatever bfc gives it.
pub const TRIVIAL_PROGRAM: &str = "\
#ifdef __cplusplus
#error compiled_as_cplusplus
#endif
#include <stdlib.h>
int main(void) { return EXIT_SUCCESS; }
";

/// How much of the C compiler's complaint is shown.
const MAX_COMPLAINT_LINES: usize = 20;

/// What compilers say when the machine, not the C, has failed them.
const SHORTAGES: [&str; 7] = [
    "No space left",
    "quota exceeded",
    "File size limit",
    "File too large",
    "out of memory",
    "memory exhausted",
    "Killed",
];

/// What a compiler calls the C that bfc has written, without and with `-g`.
const OUR_FILES: [&str; 3] = ["program.c:", "<runtime>:", "<generated>:"];

impl Compiler {
    /// `trivial` is what came of compiling an empty program in the same way.
    pub(super) fn explain_failure(
        &self,
        output: &Output,
        trivial: &Output,
        c: &c::File,
    ) -> Diagnostic {
        let name = self.name();
        let complaint = complaint(output);
        if output.status.code().is_none() || SHORTAGES.iter().any(|sign| complaint.contains(sign)) {
            return Diagnostic::error(format!(
                "the C compiler `{name}` could not finish{complaint}"
            ))
            .hint("it may have run out of memory or of disk space; `-O1` needs less memory");
        }
        let has_flags = !self.compile_flags.is_empty() || !self.link_flags.is_empty();
        if trivial.status.success() {
            if let Some(error) = c.foreign.as_ref().and_then(|foreign| of_own_c(output, foreign, c))
            {
                return error;
            }
            let bug = Diagnostic::bug(format!("`{name}` rejected the generated C{complaint}"));
            return if has_flags {
                bug.hint("first try without `CFLAGS` and `LDFLAGS`")
            } else {
                bug
            };
        }
        if self::complaint(trivial).contains("compiled_as_cplusplus") {
            return Diagnostic::error(format!("`{name}` compiles C++, but bfc writes C"))
                .hint("name a C compiler, such as gcc or clang, in `CC` or with `--cc`");
        }
        let error = Diagnostic::error(format!(
            "the C compiler `{name}` {}cannot build even an empty program{}",
            self.toolchain
                .cross_target()
                .map(|to| format!("does not build for {to}: it "))
                .unwrap_or_default(),
            self::complaint(trivial)
        ));
        if has_flags {
            error.hint("check `CFLAGS` and `LDFLAGS`; `-v` shows the whole command")
        } else if self.toolchain.link_statically {
            error.hint(
                "`--static` needs gcc, clang or zig, and a static C library such as `glibc-static`",
            )
        } else {
            error.hint(how_to_install(self.toolchain.cross_target()))
        }
    }
}

/// The error of a program that brings C, unless the fault lies in what bfc has written.
fn of_own_c(output: &Output, foreign: &c::Foreign, c: &c::File) -> Option<Diagnostic> {
    let text = String::from_utf8_lossy(&output.stderr);
    let is_ours =
        |line: &str| line.contains("error: ") && OUR_FILES.iter().any(|file| line.contains(file));
    blame::blame(&text, foreign, c.sources).or_else(|| {
        let place = blame::first_place(foreign).filter(|_| !text.lines().any(is_ours))?;
        Some(
            Diagnostic::error(format!("the program's C does not build{}", complaint(output)))
                .at(place),
        )
    })
}

/// The first lines that the compiler printed, each after a line feed.
fn complaint(output: &Output) -> String {
    let text = String::from_utf8_lossy(&output.stderr) + String::from_utf8_lossy(&output.stdout);
    text.lines().take(MAX_COMPLAINT_LINES).map(|line| format!("\n{line:.200}")).collect()
}
