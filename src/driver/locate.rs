//! Finds a C compiler for the target, or says what to install.
//!
//! `--cc` wins, then `CC`, then the system's compiler or the target's gcc, then `zig cc`.

use std::collections::BTreeSet;
use std::env;
use std::process::{Command, Stdio};

use super::compiler::{Compiler, builder, installed, words};
use super::target::System;
use super::temporary::Folder;
use super::{Target, Toolchain};
use crate::diagnostic::{Diagnostic, Result};

/// These names are the host's own compiler. In `CC` they say nothing about other targets.
const HOST_ONLY: [&str; 3] = ["cc", "gcc", "tcc"];

impl Compiler {
    pub fn locate(toolchain: &Toolchain) -> Result<Compiler> {
        let cross = toolchain.cross_target();
        let from_environment = env::var("CC").ok().filter(|command| {
            !command.trim().is_empty() && (cross.is_none() || !HOST_ONLY.contains(&command.trim()))
        });
        let command = match (&toolchain.command, from_environment) {
            (Some(command), _) => named(command, "--cc")?,
            (None, Some(command)) => named(&command, "CC")?,
            (None, None) => {
                let found = cross.map_or_else(native, cross_gcc).map(|program| vec![program]);
                found.or_else(zig).ok_or_else(|| none_installed(cross))?
            }
        };
        Compiler::new(command, toolchain)
    }
}

impl Toolchain {
    /// The target, unless it is this machine.
    pub(super) fn cross_target(&self) -> Option<Target> {
        self.target.filter(|target| !target.is_host())
    }
}

fn named(command: &str, origin: &str) -> Result<Vec<String>> {
    let words = words(command, origin)?;
    let program = words.first().map_or("", String::as_str);
    if installed(program).is_none() {
        return Err(Diagnostic::error(format!("cannot find the C compiler `{program}`"))
            .hint(format!("`{origin}` names it; install it, or name another"))
            .hint(how_to_install(None)));
    }
    Ok(words)
}

fn native() -> Option<String> {
    let others = ["cc", "gcc", "clang", "tcc"].map(String::from);
    system_default().into_iter().chain(others).find(|program| installed(program).is_some())
}

/// The compiler that a Rust build on this machine would use.
fn system_default() -> Option<String> {
    // The crate probes the compiler with a file, which an interrupt must not leave behind.
    let folder = Folder::new().ok()?;
    let tool =
        builder(folder.path()).try_get_compiler().ok().filter(|tool| !tool.is_like_msvc())?;
    tool.path().to_str().map(String::from)
}

fn cross_gcc(target: Target) -> Option<String> {
    let mut programs = vec![format!("{target}-gcc"), format!("{target}-clang")];
    // Each vendor spells the triple in its own way.
    let folders = Vec::from_iter(env::split_paths(&env::var_os("PATH").unwrap_or_default()));
    let entries = folders.iter().filter_map(|folder| folder.read_dir().ok()).flatten().flatten();
    let names = entries.filter_map(|entry| entry.file_name().into_string().ok());
    programs.extend(BTreeSet::from_iter(names.filter(|name| {
        let triple = name.strip_suffix("-gcc").or(name.strip_suffix("-clang"));
        triple.is_some_and(|triple| triple.parse() == Ok(target))
    })));
    if target.system == System::LinuxMusl && target.has_host_processor() {
        programs.push("musl-gcc".to_owned());
    }
    programs.into_iter().find(|program| installed(program).is_some())
}

fn zig() -> Option<Vec<String>> {
    let python_has_zig = || {
        let mut python = Command::new("python3");
        // `-P` keeps a `ziglang.py` in the user's folder from being what answers.
        python.args(["-P", "-c", "import ziglang"]).stdin(Stdio::null());
        python.output().is_ok_and(|output| output.status.success())
    };
    let command: &[&str] = if installed("zig").is_some() {
        &["zig", "cc"]
    } else if installed("python-zig").is_some() {
        &["python-zig", "cc"]
    } else if python_has_zig() {
        &["python3", "-P", "-m", "ziglang", "cc"]
    } else {
        return None;
    };
    Some(command.iter().map(|&word| word.to_owned()).collect())
}

fn none_installed(cross: Option<Target>) -> Diagnostic {
    let purpose = cross.map(|target| format!(" for {target}")).unwrap_or_default();
    Diagnostic::error(format!("no C compiler{purpose} was found"))
        .hint(how_to_install(cross))
        .hint("`--cc` or `CC` names one that is installed elsewhere; `bfc emit` needs none")
}

pub(super) fn how_to_install(cross: Option<Target>) -> String {
    const ZIG: &str = "`zig cc`, with `pip install ziglang`";
    match cross.map(|target| (target, target.debian_packages())) {
        Some((target, Some(packages))) => {
            format!("install {target}-gcc, with `apt install {packages}`, or {ZIG}")
        }
        Some((_, None)) => format!("install {ZIG}"),
        None if cfg!(target_os = "macos") => "install clang, with `xcode-select --install`".into(),
        None if cfg!(windows) => format!("install gcc from MinGW-w64, or {ZIG}"),
        None => {
            "install gcc or clang, with `apt install gcc libc6-dev` or `dnf install gcc`".into()
        }
    }
}
