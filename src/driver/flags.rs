//! The flags that bfc gives a C compiler, and what it adds to the C for that compiler alone.

use std::borrow::Cow;

use super::Target;
use super::compiler::{Compiler, Family};
use super::target::System;
use crate::c;
use crate::options::{Optimisation, Options};

/// zig's C library has `longjmp`, but not the exception that it throws.
const LONGJMP_TAG: &str =
    r#"__asm__(".weak __c_longjmp\n.tagtype __c_longjmp i32\n__c_longjmp:");"#;

impl Compiler {
    /// The text that the compiler reads.
    pub(super) fn adapt<'c>(&self, c: &'c str, options: &Options) -> Cow<'c, str> {
        let mut text = Cow::from(c);
        let is_pedantic = self.compile_flags.iter().any(|flag| flag.contains("pedantic"));
        if options.debug && self.family != Family::Other && !is_pedantic {
            text = c::hide_runtime(c).into();
        }
        if self.family == Family::Zig && self.needs_exceptions(c) {
            text = format!("{text}{LONGJMP_TAG}\n").into();
        }
        text
    }

    /// What precedes the C file on the command line.
    pub(super) fn flags_for_compiling(&self, c: &str, options: &Options) -> Vec<String> {
        let mut flags = vec![match options.optimisation {
            Optimisation::None => "-O0",
            Optimisation::Quick => "-O1",
            Optimisation::Full => "-O2",
        }];
        // Fused multiply-adds and the x87's wide registers would make floats differ by target.
        flags.push("-ffp-contract=off");
        if self.family != Family::Other {
            if self.target().is_some_and(|target| target.processor() == "i686") {
                flags.extend(["-msse2", "-mfpmath=sse"]);
            }
            // The runtime never reads errno after a mathematical function.
            flags.push("-fno-math-errno");
            // Otherwise a function without lines would seem to continue the one before it.
            flags.extend(options.debug.then_some("-ffunction-sections"));
        }
        if self.needs_exceptions(c) {
            flags.extend(["-mexception-handling", "-mllvm", "-wasm-enable-sjlj"]);
        }
        match self.family {
            Family::Gcc => flags.push("-pipe"),
            // zig adds its own checks at -O0, and a megabyte of library to report them.
            Family::Zig => flags.push("-fno-sanitize=undefined"),
            Family::Clang | Family::Other => {}
        }
        flags.push(if options.debug { "-g" } else { "-s" });
        let flags = flags.into_iter().map(String::from);
        self.flags_for_target().into_iter().chain(flags).chain(self.compile_flags.clone()).collect()
    }

    /// What follows the C file.
    pub(super) fn flags_for_linking(&self, c: &str) -> Vec<String> {
        let system = self.target().map(|target| target.system);
        let mut flags = Vec::new();
        if self.toolchain.link_statically || system == Some(System::LinuxMusl) {
            flags.push("-static");
        }
        if matches!(self.family, Family::Gcc | Family::Clang) {
            match system {
                // A program that needs no libm starts sooner without it.
                Some(System::LinuxGnu | System::LinuxMusl) => {
                    flags.push("-Wl,--as-needed,--gc-sections");
                    // Where pages may be 64 KB, a read-only segment pads every file to that size.
                    let processor = self.target().map(Target::processor);
                    if !matches!(processor, Some("x86_64" | "i686")) {
                        flags.push("-Wl,-z,norelro");
                    }
                }
                Some(System::Windows) => flags.push("-Wl,--no-insert-timestamp"),
                Some(System::Wasi) if self.needs_exceptions(c) => flags.push("-lsetjmp"),
                Some(System::Wasi) | None => {}
            }
        }
        if system == Some(System::Wasi) {
            // A program that recurses makes its own stack. zig would give this one 16 MB.
            flags.push("-Wl,-z,stack-size=1048576");
        }
        flags.push("-lm");
        flags.into_iter().map(String::from).chain(self.link_flags.clone()).collect()
    }

    fn flags_for_target(&self) -> Vec<String> {
        let names_target =
            self.command.iter().any(|word| word.trim_start_matches('-').starts_with("target"));
        match (self.family, self.toolchain.cross_target()) {
            _ if names_target => Vec::new(),
            (Family::Clang, Some(target)) => vec![format!("--target={target}")],
            // Left to itself, zig builds for this very processor, and the binary runs on no older.
            (Family::Zig, _) => {
                self.zig_target().map(|to| format!("--target={to}")).into_iter().collect()
            }
            _ => Vec::new(),
        }
    }

    fn zig_target(&self) -> Option<String> {
        let mut target = self.target()?;
        // zig cannot link glibc statically.
        if self.toolchain.link_statically && target.system == System::LinuxGnu {
            target.system = System::LinuxMusl;
        }
        Some(target.zig_triple())
    }

    /// Whether the toolchain can link what [`c::split`] makes.
    pub(super) fn merges_weak_symbols(&self) -> bool {
        self.family != Family::Other && self.target().map_or(cfg!(unix), Target::is_linux)
    }

    /// WebAssembly has `longjmp` only as an extension, which other programs should not ask for.
    fn needs_exceptions(&self, c: &str) -> bool {
        self.target().is_some_and(|target| target.system == System::Wasi)
            && c.contains("\n#include <setjmp.h>")
    }

    fn target(&self) -> Option<Target> {
        self.toolchain.target.or_else(Target::host)
    }
}
