//! Runs the C compiler in a temporary folder, on several cores if the C is very long or has a
//! system whose objects are worth keeping.

use std::ffi::OsString;
use std::path::Path;
use std::process::{Command, Output, Stdio};
use std::sync::Mutex;
use std::{env, fs, thread};

use super::cache::Cache;
use super::compiler::Probed;
use super::failure::TRIVIAL_PROGRAM;
use super::locate::how_to_install;
use super::temporary::{self, Folder};
use super::{Artifact, Compiler, Target, cannot, stand_ins};
use crate::c;
use crate::diagnostic::{Diagnostic, Result};
use crate::options::{Optimisation, Options};
use crate::source::SourceMap;

/// About five seconds and 150 MB of gcc's. C of twice as many lines is compiled in parts.
const PART_LINES: usize = 25_000;

/// A program with cold functions is cut much sooner: its front end prefers a quick build.
const COLD_PART_LINES: usize = 1500;

/// Every part repeats the runtime and the declarations.
const MAX_PARTS: usize = 16;

/// Bounds the memory of a build on a machine with many cores.
const MAX_COMPILERS: usize = 4;

/// The linker drops what a part does not use, so no warning of that is due.
const PART_FLAGS: [&str; 5] = [
    "-Wno-unused",
    "-Wno-unused-command-line-argument",
    "-ffunction-sections",
    "-fdata-sections",
    "-c",
];

/// Hears each command, and the compiler's warnings.
pub type Log<'a> = &'a (dyn Fn(&str) + Sync);

impl Compiler {
    /// The bytes of the executable or the library that `c` compiles to.
    pub fn compile(
        &self,
        c: &c::File,
        artifact: &Artifact,
        options: &Options,
        log: Log,
    ) -> Result<Vec<u8>> {
        let folder = Folder::new()?;
        let compiler = &self.probe(folder.path());
        let build =
            Build { compiler, artifact, needs: &c.needs, options, folder: folder.path(), log };
        if !build.in_parts(c)? {
            let text = compiler.text_of(c, options);
            let may_lack =
                |foreign: &&c::Foreign| foreign.bindings().any(|binding| binding.is_spare);
            let output = match c.foreign.as_ref().filter(may_lack) {
                Some(foreign) if *artifact == Artifact::Executable => {
                    build.with_stand_ins(&text, foreign, c.sources)?
                }
                _ => build.whole(&text)?,
            };
            if !output.status.success() {
                let needs = &c.needs.without_own_c();
                let trivial = Build { log: &|_| {}, needs, ..build }.whole(TRIVIAL_PROGRAM)?;
                return Err(self.explain_failure(&output, &trivial, c));
            }
            String::from_utf8_lossy(&output.stderr).lines().for_each(log);
        }

        let error =
            |what: String| Diagnostic::error(format!("the C compiler `{}` {what}", self.name()));
        let made = fs::read(build.made()).map_err(|_| error("made no executable".into()))?;
        // Only an ELF object has the header of its executables.
        let is_checked = |target: &Target| *artifact != Artifact::Archive || target.is_linux();
        match self.toolchain.target.filter(is_checked) {
            Some(target) if !target.owns(&made) => {
                Err(error(format!("does not build for {target}"))
                    .hint("without `--cc` and `CC`, bfc looks for one that does")
                    .hint(how_to_install(self.toolchain.cross_target())))
            }
            _ if *artifact == Artifact::Archive => build.archive(),
            _ => Ok(made),
        }
    }
}

#[derive(Clone, Copy)]
struct Build<'a> {
    compiler: &'a Probed<'a>,
    artifact: &'a Artifact,
    needs: &'a c::Needs,
    options: &'a Options,
    folder: &'a Path,
    log: Log<'a>,
}

impl Build<'_> {
    /// The file that the C compiler makes.
    fn made(&self) -> OsString {
        let name = match self.artifact {
            // Compilers for Windows add this extension if it is missing; the others do not mind it.
            Artifact::Executable => "program.exe".as_ref(),
            Artifact::Archive => "program.o".as_ref(),
            Artifact::SharedLibrary(name) => name.as_os_str(),
        };
        self.folder.join(name).into()
    }

    /// The bytes of an archive that holds the object.
    fn archive(&self) -> Result<Vec<u8>> {
        let (mut command, path) = (self.compiler.archiver()?, self.folder.join("program.a"));
        (self.log)(&shell_line(
            command.arg("rcs").arg(&path).arg(self.made()).stdin(Stdio::null()),
        ));
        let ran = temporary::run(&mut command);
        let failure = |reason: String| {
            cannot("run the archiver", Path::new(command.get_program()), reason)
                .hint("`AR` names another")
        };
        match ran {
            Ok(ran) if ran.status.success() => {
                fs::read(&path).map_err(|error| cannot("read", &path, error))
            }
            Ok(ran) => Err(failure(String::from_utf8_lossy(&ran.stderr).trim().to_owned())),
            Err(error) => Err(failure(error.to_string())),
        }
    }

    fn whole(&self, c: &str) -> Result<Output> {
        self.link(vec![self.write("program.c", c)?])
    }

    /// Links a second time, if the first shows that spare functions are missing.
    fn with_stand_ins(&self, c: &str, foreign: &c::Foreign, sources: &SourceMap) -> Result<Output> {
        let object = OsString::from(self.folder.join("program.o"));
        let files = [self.write("program.c", c)?, "-o".into(), object.clone()];
        let compiled =
            self.run(PART_FLAGS.into_iter().map(OsString::from).chain(files).collect())?;
        if !compiled.status.success() {
            return Ok(compiled);
        }
        let linked = self.link(vec![object.clone()])?;
        match stand_ins::for_missing(&String::from_utf8_lossy(&linked.stderr), foreign, sources) {
            Some(text) => self.link(vec![object, self.write("stand-ins.c", &text)?]),
            None => Ok(linked),
        }
    }

    /// Whether the executable was made. If not, compiling the C whole will tell what is wrong.
    fn in_parts(&self, c: &c::File) -> Result<bool> {
        let setting = env::var("BFC_PART_LINES").ok().and_then(|lines| lines.parse().ok());
        let has_cold_code = c.unit.functions.iter().any(|function| function.is_cold);
        let usual = if has_cold_code { COLD_PART_LINES } else { PART_LINES };
        let count = c.length().checked_div(setting.unwrap_or(usual)).unwrap_or(0);
        if count < 2 && c.unit.system.is_none()
            || self.options.debug
            || !c.can_be_parted()
            || !self.compiler.merges_weak_symbols()
        {
            return Ok(false);
        }
        let (cache, flags) =
            (Cache::of_user(), self.compiler.flags_for_compiling(self.needs, self.options));
        let key_of = |text: &str| Cache::key_of_object(text, &flags, self.compiler.compiler);
        let shared = c.system_parts().into_iter().map(|text| (Some(key_of(&text)), (text, false)));
        let own = c.parts(count.clamp(1, MAX_PARTS)).map(|part| (None, part));
        let (mut commands, mut objects, mut new_entries) = (Vec::new(), Vec::new(), Vec::new());
        for (number, (key, (text, is_cold))) in shared.chain(own).enumerate() {
            let object = self.folder.join(format!("part{number}.o"));
            objects.push(object.clone().into());
            let entry = cache.as_ref().zip(key).and_then(|(cache, key)| cache.find(key));
            if entry.is_none_or(|entry| fs::copy(entry.executable, &object).is_err()) {
                let files = [
                    self.write(&format!("part{number}.c"), &text)?,
                    "-o".into(),
                    object.clone().into(),
                ];
                let level =
                    (is_cold && self.options.optimisation == Optimisation::Full).then_some("-O1");
                commands.push(
                    PART_FLAGS.into_iter().chain(level).map(OsString::from).chain(files).collect(),
                );
                new_entries.extend(key.map(|key| (key, object)));
            }
        }
        let is_made = self.run_all(commands) && self.link(objects)?.status.success();
        if let Some(cache) = cache.filter(|_| is_made) {
            for (key, object) in new_entries {
                // A cache that cannot be written costs only time.
                _ = fs::read(object).and_then(|bytes| cache.store_object(key, &bytes));
            }
        }
        Ok(is_made)
    }

    /// Runs the compiler once for each list of arguments, and says whether all went well.
    fn run_all(&self, commands: Vec<Vec<OsString>>) -> bool {
        let queue = Mutex::new(commands.into_iter());
        let work = || {
            let mut taken = std::iter::from_fn(|| queue.lock().ok()?.next());
            taken.all(|arguments| self.run(arguments).is_ok_and(|ran| ran.status.success()))
        };
        let cores = thread::available_parallelism().map_or(1, usize::from).min(MAX_COMPILERS);
        thread::scope(|scope| {
            let spawn = |_| thread::Builder::new().spawn_scoped(scope, work).ok();
            let others: Vec<_> = (1..cores).filter_map(spawn).collect();
            others.into_iter().fold(work(), |all, other| other.join().unwrap_or(false) && all)
        })
    }

    fn link(&self, mut arguments: Vec<OsString>) -> Result<Output> {
        arguments.extend(["-o".into(), self.made()]);
        let flags = self.compiler.flags_for_making(self.artifact, self.needs);
        arguments.extend(flags.into_iter().map(OsString::from));
        self.run(arguments)
    }

    fn write(&self, name: &str, text: &str) -> Result<OsString> {
        let path = self.folder.join(name);
        fs::write(&path, text).map_err(|error| cannot("write", &path, error))?;
        Ok(path.into())
    }

    fn run(&self, arguments: Vec<OsString>) -> Result<Output> {
        let flags = self.compiler.flags_for_compiling(self.needs, self.options);
        let mut command = self.compiler.command(&flags);
        (self.log)(&shell_line(command.args(arguments).stdin(Stdio::null())));
        // The compiler's own temporary files then vanish with ours, even if it is killed.
        command.env("TMPDIR", self.folder);
        temporary::run(&mut command)
            .map_err(|error| cannot("run the C compiler", Path::new(command.get_program()), error))
    }
}

/// The command as one would type it.
fn shell_line(command: &Command) -> String {
    let quoted = [command.get_program()].into_iter().chain(command.get_args()).map(|word| {
        let word = word.to_string_lossy();
        let is_plain = word.chars().all(|c| c.is_ascii_alphanumeric() || "-_=+,./:".contains(c));
        match shlex::try_quote(&word) {
            Ok(quoted) if !is_plain => quoted.into_owned(),
            _ => word.into_owned(),
        }
    });
    quoted.collect::<Vec<_>>().join(" ")
}
