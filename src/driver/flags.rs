//! The flags that bfc gives a C compiler.

use super::Target;
use super::compiler::{Compiler, Family};
use super::target::System;
use crate::options::{Optimisation, Options};

impl Compiler {
    /// What precedes the C file on the command line.
    pub(super) fn flags_for_compiling(&self, options: &Options) -> Vec<String> {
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
    pub(super) fn flags_for_linking(&self) -> Vec<String> {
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
                }
                Some(System::Windows) => flags.push("-Wl,--no-insert-timestamp"),
                Some(System::Wasi) | None => {}
            }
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

    fn target(&self) -> Option<Target> {
        self.toolchain.target.or_else(Target::host)
    }
}
