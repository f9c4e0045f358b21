//! The executables that `bfc run` has built, kept so that the next run starts at once, and the
//! objects that many programs share.
//!
//! A key covers all that is known before a translation: the main file, the options, bfc and the C
//! compiler. It names a record, `KEY.json`, of the other files that the translation tried to read.
//! The record names the executable by the hash of its bytes, so damage shows. Files appear by
//! renaming and are never changed, which makes parallel builds safe without locks.

use std::collections::BTreeMap;
use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::time::SystemTime;
use std::{env, fs, io};

use etcetera::BaseStrategy;

use super::output::{Content, replace};
use super::{Compiler, Job};
use crate::limits::MAX_CACHE_BYTES;
use crate::source::{Digest, Disk, Loader};

/// Parts of the names of the variables that change what a C compiler or its wrapper makes. The `cc`
/// crate also reads forms of the flags for a target, such as `HOST_CFLAGS`.
const COMPILER_VARIABLES: &str = "CFLAGS CPPFLAGS CPATH C_INCLUDE_PATH LIBRARY_PATH COMPILER_PATH \
    GCC_EXEC_PREFIX LD_RUN_PATH CCACHE_ DEVELOPER_DIR SDKROOT DEPLOYMENT_TARGET";

/// The executable's name, the build's warnings, and each file tried with the digest of its bytes.
type Record = (String, String, Vec<(OsString, Option<String>)>);

pub struct Cache {
    folder: PathBuf,
    max_bytes: u64,
}

pub struct Entry {
    pub executable: PathBuf,
    /// What the build printed.
    pub warnings: String,
}

impl Cache {
    /// `None` if the user has no home folder.
    pub fn of_user() -> Option<Cache> {
        let folder = match env::var_os("BFC_CACHE_DIR").filter(|folder| !folder.is_empty()) {
            Some(folder) => PathBuf::from(folder),
            None => etcetera::choose_base_strategy().ok()?.cache_dir().join("bfc"),
        };
        let max_bytes = env::var("BFC_CACHE_BYTES").ok().and_then(|bytes| bytes.parse().ok());
        Some(Cache { folder, max_bytes: max_bytes.unwrap_or(MAX_CACHE_BYTES) })
    }

    pub fn folder(&self) -> &Path {
        &self.folder
    }

    /// The key of a job that has only opened its main file. `style` is how warnings are printed.
    pub fn key(job: &Job, compiler: &Compiler, style: &str) -> Digest {
        let main: Vec<_> = job.sources.files().map(|file| (file.path(), file.digest())).collect();
        let tools = (setup(compiler), env::current_exe().ok().map(|path| (stamp(&path), path)));
        // Debugging information names the folder of the build.
        let folder = env::current_dir().ok().filter(|_| job.options.debug);
        let version = env!("CARGO_PKG_VERSION");
        let all = (version, main, &job.options, tools, folder, style);
        Digest::of(format!("{all:?}").as_bytes())
    }

    /// The key of the object that some C compiles to.
    pub fn key_of_object(c: &str, flags: &[String], compiler: &Compiler) -> Digest {
        Digest::of(format!("{flags:?}{}{c}", setup(compiler)).as_bytes())
    }

    /// The entry for `key`, if it is whole and the files that it was built from are unchanged.
    pub fn find(&self, key: Digest) -> Option<Entry> {
        let record = self.record_path(key);
        let (name, warnings, files): Record =
            serde_json::from_slice(&fs::read(&record).ok()?).ok()?;
        let digest = |path: &Path| Disk.read(path).ok().map(|bytes| Digest::of(&bytes).to_string());
        let executable = self.folder.join(&name);
        let is_valid = files.iter().all(|(path, old)| digest(Path::new(path)) == *old)
            && executable_name(&fs::read(&executable).ok()?) == name
            && which::which(&executable).is_ok();
        is_valid.then(|| {
            for path in [&record, &executable] {
                // The least recently used go first. A cache that cannot be written still serves.
                _ = fs::File::open(path).and_then(|file| file.set_modified(SystemTime::now()));
            }
            Entry { executable, warnings }
        })
    }

    /// Keeps what `job` has built with these inputs of its C, and gives the path of the executable.
    pub fn store(
        &self,
        key: Digest,
        job: &Job,
        inputs: &BTreeMap<PathBuf, Option<Digest>>,
        built: &[u8],
        warnings: &str,
    ) -> io::Result<PathBuf> {
        let main = job.sources.files().next().map(|file| file.path());
        let others = job.sources.consulted().filter(|&(path, _)| Some(path) != main);
        let others = others.chain(inputs.iter().map(|(path, digest)| (path.as_path(), *digest)));
        let files = others.map(|(path, digest)| (path.into(), digest.map(|d| d.to_string())));
        self.store_record(key, built, (executable_name(built), warnings.into(), files.collect()))
    }

    pub fn store_object(&self, key: Digest, built: &[u8]) -> io::Result<PathBuf> {
        self.store_record(key, built, (executable_name(built), String::new(), Vec::new()))
    }

    fn store_record(&self, key: Digest, built: &[u8], record: Record) -> io::Result<PathBuf> {
        let executable = self.folder.join(&record.0);
        fs::create_dir_all(&self.folder)?;
        let record = serde_json::to_string(&record)?;
        self.shrink_to(self.max_bytes.saturating_sub((built.len() + record.len()) as u64))?;
        replace(&executable, Content::Executable(built))?;
        replace(&self.record_path(key), Content::Text(&record))?;
        Ok(executable)
    }

    /// Removes the least recently used files until `bytes` or fewer remain, and counts the bytes
    /// freed. Files that bfc did not make are left alone.
    pub fn shrink_to(&self, bytes: u64) -> io::Result<u64> {
        let listing = match fs::read_dir(&self.folder) {
            Err(error) if error.kind() == io::ErrorKind::NotFound => return Ok(0),
            listing => listing?,
        };
        let paths = listing.flatten().map(|entry| entry.path()).filter(|path| is_ours(path));
        let mut files: Vec<_> = paths.filter_map(|path| Some((stamp(&path)?, path))).collect();
        files.sort();
        let total: u64 = files.iter().map(|((_, size), _)| size).sum();
        let mut freed = 0;
        for ((_, size), path) in files {
            if bytes > 0 && total - freed <= bytes {
                break;
            }
            match fs::remove_file(path) {
                Err(error) if error.kind() != io::ErrorKind::NotFound => return Err(error),
                _ => freed += size,
            }
        }
        Ok(freed)
    }

    fn record_path(&self, key: Digest) -> PathBuf {
        self.folder.join(format!("{key}.json"))
    }
}

/// All that decides what a C compiler makes of a text, but for bfc's own flags.
fn setup(compiler: &Compiler) -> String {
    let stamps: Vec<_> = compiler.files().map(|path| (stamp(&path), path)).collect();
    let matters = |name: &str| COMPILER_VARIABLES.split(' ').any(|part| name.contains(part));
    let variables = env::vars_os().filter(|(name, _)| name.to_str().is_some_and(matters));
    format!("{:?}", (compiler, stamps, BTreeMap::from_iter(variables)))
}

fn executable_name(bytes: &[u8]) -> String {
    format!("{}.exe", Digest::of(bytes))
}

fn is_ours(path: &Path) -> bool {
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    let stem = name.strip_suffix(".json").or(name.strip_suffix(".exe"));
    stem.is_some_and(Digest::is_spelled_by)
}

/// When a file last changed, and its size.
fn stamp(path: &Path) -> Option<(SystemTime, u64)> {
    let metadata = fs::metadata(path).ok()?;
    Some((metadata.modified().ok()?, metadata.len()))
}
