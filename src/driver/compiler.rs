//! Finds and runs the C compiler.

use std::path::Path;
use std::process::{Command, Stdio};

use crate::diagnostic::{Diagnostic, Result};
use crate::options::Optimisation;

const HOST: &str = env!("BFC_HOST");

/// How the C is compiled.
#[derive(Clone, Debug, Default)]
pub struct Toolchain {
    pub optimisation: Optimisation,
    pub debug: bool,
    /// Whether the C compiler's command is shown on stderr.
    pub verbose: bool,
}

impl Toolchain {
    pub fn compile(&self, source: &Path, executable: &Path) -> Result<()> {
        let mut command = self.command()?;
        command.arg(source).arg("-o").arg(executable).args(["-lm", "-pthread"]);
        if self.verbose {
            eprintln!("{command:?}");
        }
        let output = command.stdin(Stdio::null()).output().map_err(no_compiler)?;
        if output.status.success() {
            return Ok(());
        }
        let complaint = String::from_utf8_lossy(&output.stderr);
        Err(Diagnostic::bug(format!("the C compiler rejected the generated C\n{complaint}")))
    }

    fn command(&self) -> Result<Command> {
        let compiler = cc::Build::new()
            .host(HOST)
            .target(HOST)
            .opt_level(0)
            .debug(false)
            .cargo_metadata(false)
            .cargo_warnings(false)
            .no_default_flags(true)
            .warnings(false)
            .try_get_compiler()
            .map_err(no_compiler)?;
        let mut command = compiler.to_command();
        command.arg(match self.optimisation {
            Optimisation::None => "-O0",
            Optimisation::Quick => "-O1",
            Optimisation::Full => "-O2",
        });
        // Fused multiply-adds would make floats differ between targets.
        command.args(["-ffp-contract=off", if self.debug { "-g" } else { "-s" }]);
        Ok(command)
    }
}

fn no_compiler(reason: impl std::fmt::Display) -> Diagnostic {
    Diagnostic::error(format!("cannot run a C compiler: {reason}"))
        .hint("install gcc or clang, for example with `apt install gcc`, or set `CC`")
}
