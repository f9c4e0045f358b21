//! The flags that bfc gives a C compiler, and what it adds to the C for that compiler alone.

use std::path::PathBuf;

use super::compiler::{Family, Probed};
use super::target::System;
use super::{Artifact, Target};
use crate::c::{self, Needs, Positions};
use crate::options::{Optimisation, Options};

/// zig's C library has `longjmp`, but not the exception that it throws.
const LONGJMP_TAG: &str =
    r#"__asm__(".weak __c_longjmp\n.tagtype __c_longjmp i32\n__c_longjmp:");"#;

impl Probed<'_> {
    /// The text that the compiler reads.
    pub(super) fn text_of(&self, c: &c::File, options: &Options) -> String {
        let is_pedantic = self.compiler.compile_flags.iter().any(|flag| flag.contains("pedantic"));
        let text = c.text_for_compiler(match options.debug {
            false => Positions::None,
            true if self.family == Family::Other || is_pedantic => Positions::Source,
            true => Positions::SourceOnly,
        });
        let has_tag = self.family == Family::Zig && self.needs_exceptions(&c.needs);
        if has_tag { format!("{text}{LONGJMP_TAG}\n") } else { text }
    }

    /// What precedes the C file on the command line.
    pub(super) fn flags_for_compiling(&self, needs: &Needs, options: &Options) -> Vec<String> {
        let mut flags = vec![match options.optimisation {
            Optimisation::None => "-O0",
            Optimisation::Quick => "-O1",
            Optimisation::Full => "-O2",
        }];
        flags.extend(&needs.flags);
        if self.family != Family::Other {
            // The x87's wide registers would make floats differ from those of other targets.
            if self.target().is_some_and(|target| target.processor() == "i686") {
                flags.extend(["-msse2", "-mfpmath=sse"]);
            }
            // A short loop that straddles a cache line runs a third slower.
            let is_x86_64 = self.target().is_some_and(|target| target.processor() == "x86_64");
            flags.extend((self.family == Family::Gcc && is_x86_64).then_some("-falign-loops=32"));
            // The runtime never reads errno after a mathematical function.
            flags.push("-fno-math-errno");
            // Otherwise a function without lines would seem to continue the one before it.
            flags.extend(options.debug.then_some("-ffunction-sections"));
        }
        if self.needs_exceptions(needs) {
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
        // A header beside the source must not take the place of one of the system's.
        let own = if self.family == Family::Other { "-I" } else { "-iquote" };
        let folders =
            with_flag(own, &needs.own_folders).chain(with_flag("-I", &needs.header_folders));
        self.flags_for_target().into_iter().chain(flags).chain(folders).collect()
    }

    /// What follows the C file.
    pub(super) fn flags_for_making(&self, artifact: &Artifact, needs: &Needs) -> Vec<String> {
        let system = self.target().map(|target| target.system);
        let mut flags = Vec::new();
        if *artifact != Artifact::Executable && self.family != Family::Other {
            // An archive may go into a shared library too.
            flags.extend(["-fvisibility=hidden".to_owned()]);
            flags.extend(self.target().is_none_or(Target::is_unix).then(|| "-fPIC".to_owned()));
        }
        match artifact {
            Artifact::Executable => {
                let is_static =
                    self.compiler.toolchain.link_statically || system == Some(System::LinuxMusl);
                flags.extend(is_static.then(|| "-static".to_owned()));
            }
            Artifact::Archive => {
                // clang would say that `-s` is for the linker.
                let quiet = matches!(self.family, Family::Clang | Family::Zig);
                flags.extend(quiet.then(|| "-Qunused-arguments".to_owned()));
                return [flags, vec!["-c".to_owned()]].concat();
            }
            Artifact::SharedLibrary(name) => {
                flags.push("-shared".to_owned());
                let own_name = ["-install_name".to_owned(), format!("@rpath/{}", name.display())];
                flags.extend(own_name.into_iter().filter(|_| system == Some(System::MacOs)));
            }
        }
        [flags, self.flags_for_linking(needs)].concat()
    }

    fn flags_for_linking(&self, needs: &Needs) -> Vec<String> {
        let system = self.target().map(|target| target.system);
        let mut flags = Vec::new();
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
                Some(System::Wasi) if self.needs_exceptions(needs) => flags.push("-lsetjmp"),
                Some(System::Wasi | System::MacOs) | None => {}
            }
        }
        if system == Some(System::Wasi) {
            // A program that recurses makes its own stack. zig would give this one 16 MB.
            flags.push("-Wl,-z,stack-size=1048576");
        }
        let libraries = needs.libraries.iter().map(|name| format!("-l{name}"));
        let folders = with_flag("-L", &needs.library_folders).chain(self.run_paths(needs));
        let flags = flags.into_iter().map(String::from).chain(folders).chain(libraries);
        flags.chain(self.compiler.link_flags.clone()).collect()
    }

    /// The flags by which a binary for this machine finds its libraries where the build has.
    fn run_paths(&self, needs: &Needs) -> impl Iterator<Item = String> {
        let toolchain = &self.compiler.toolchain;
        let is_wanted =
            cfg!(unix) && toolchain.cross_target().is_none() && !toolchain.link_statically;
        let folders = needs.library_folders.iter().filter(move |_| is_wanted);
        let folders = folders
            .filter_map(|folder| folder.canonicalize().ok()?.into_os_string().into_string().ok());
        // These would part one folder into several arguments or several folders.
        folders
            .filter(|folder| !folder.contains([',', ':']))
            .map(|folder| format!("-Wl,-rpath,{folder}"))
    }

    fn flags_for_target(&self) -> Vec<String> {
        let names_target = self
            .compiler
            .command
            .iter()
            .any(|word| word.trim_start_matches('-').starts_with("target"));
        match (self.family, self.compiler.toolchain.cross_target()) {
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
        if self.compiler.toolchain.link_statically && target.system == System::LinuxGnu {
            target.system = System::LinuxMusl;
        }
        Some(target.zig_triple())
    }

    /// Whether the toolchain can link what [`c::File::parts`] makes.
    pub(super) fn merges_weak_symbols(&self) -> bool {
        self.family != Family::Other && self.target().map_or(cfg!(unix), Target::is_unix)
    }

    /// WebAssembly has `longjmp` only as an extension, which other programs should not ask for.
    fn needs_exceptions(&self, needs: &Needs) -> bool {
        self.target().is_some_and(|target| target.system == System::Wasi)
            && needs.headers.contains("setjmp.h")
    }

    fn target(&self) -> Option<Target> {
        self.compiler.toolchain.target.or_else(Target::host)
    }
}

fn with_flag(flag: &'static str, folders: &[PathBuf]) -> impl Iterator<Item = String> {
    folders.iter().map(move |folder| format!("{flag}{}", folder.display()))
}
