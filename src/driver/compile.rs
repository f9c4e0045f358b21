//! Runs the C compiler in a temporary folder, and tells whose fault a failure is.

use std::ffi::OsString;
use std::fs;
use std::path::Path;
use std::process::{Command, Output, Stdio};

use super::locate::how_to_install;
use super::temporary::{self, Folder};
use super::{Compiler, cannot};
use crate::diagnostic::{Diagnostic, Result};
use crate::options::Options;

/// A compiler that cannot build this is broken, whatever bfc gives it.
const TRIVIAL_PROGRAM: &str = "#include <stdlib.h>\nint main(void) { return EXIT_SUCCESS; }\n";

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

impl Compiler {
    /// The bytes of the executable that `c` compiles to. `log` hears the command and its warnings.
    pub fn compile(&self, c: &str, options: &Options, log: &dyn Fn(&str)) -> Result<Vec<u8>> {
        let folder = Folder::new()?;
        // Compilers for Windows add this extension if it is missing; the others do not mind it.
        let path = folder.path().join("program.exe");
        let output = self.run(c, options, &path, log)?;
        if !output.status.success() {
            let trivial = self.run(TRIVIAL_PROGRAM, options, &path, &|_| {})?;
            return Err(self.explain_failure(&output, &trivial));
        }
        String::from_utf8_lossy(&output.stderr).lines().for_each(log);

        let name = self.name();
        let executable = fs::read(&path).map_err(|_| {
            Diagnostic::error(format!("the C compiler `{name}` made no executable"))
        })?;
        match self.toolchain.target {
            Some(target) if !target.owns(&executable) => Err(Diagnostic::error(format!(
                "the C compiler `{name}` does not build for {target}"
            ))
            .hint("without `--cc` and `CC`, bfc looks for one that does")
            .hint(how_to_install(self.toolchain.cross_target()))),
            _ => Ok(executable),
        }
    }

    fn run(&self, c: &str, options: &Options, path: &Path, log: &dyn Fn(&str)) -> Result<Output> {
        let source = path.with_extension("c");
        fs::write(&source, self.adapt(c, options).as_ref())
            .map_err(|error| cannot("write", &source, error))?;

        let mut words: Vec<OsString> = self.command.iter().map(OsString::from).collect();
        words.extend(self.flags_for_compiling(c, options).into_iter().map(OsString::from));
        words.extend([source.into(), "-o".into(), path.into()]);
        words.extend(self.flags_for_linking(c).into_iter().map(OsString::from));
        log(&shell_line(&words));

        let mut command = Command::new(&words[0]);
        command.args(&words[1..]).stdin(Stdio::null()).env("LC_ALL", "C");
        // The compiler's own temporary files then vanish with ours, even if it is killed.
        command.envs(path.parent().map(|folder| ("TMPDIR", folder)));
        temporary::run(&mut command)
            .map_err(|error| cannot("run the C compiler", Path::new(&words[0]), error))
    }

    fn explain_failure(&self, output: &Output, trivial: &Output) -> Diagnostic {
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
            let bug = Diagnostic::bug(format!("`{name}` rejected the generated C{complaint}"));
            return if has_flags {
                bug.hint("first try without `CFLAGS` and `LDFLAGS`")
            } else {
                bug
            };
        }
        let error = Diagnostic::error(format!(
            "the C compiler `{name}` cannot build even an empty program{}",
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

/// The first lines that the compiler printed, each after a line feed.
fn complaint(output: &Output) -> String {
    let text = String::from_utf8_lossy(&output.stderr) + String::from_utf8_lossy(&output.stdout);
    text.lines().take(MAX_COMPLAINT_LINES).map(|line| format!("\n{line:.200}")).collect()
}

/// The command as one would type it.
fn shell_line(words: &[OsString]) -> String {
    let quoted = words.iter().map(|word| {
        let word = word.to_string_lossy();
        let is_plain = word.chars().all(|c| c.is_ascii_alphanumeric() || "-_=+,./:".contains(c));
        match shlex::try_quote(&word) {
            Ok(quoted) if !is_plain => quoted.into_owned(),
            _ => word.into_owned(),
        }
    });
    quoted.collect::<Vec<_>>().join(" ")
}
