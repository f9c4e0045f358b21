//! Runs a command and tells what it cost.

use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::Instant;

use bfc::Language;
use tempfile::TempDir;
use wait4::Wait4;

use crate::Result;

/// Of a process and all that it waited for.
#[derive(Clone, Copy)]
pub struct Cost {
    pub cpu_seconds: f64,
    pub wall_seconds: f64,
    pub peak_megabytes: f64,
}

pub struct Bench {
    scratch: TempDir,
    pub runs: usize,
}

/// A command, with what it reads and what it must print.
pub struct Job<'a> {
    pub command: Command,
    pub input: Option<&'a Path>,
    pub output: Option<&'a [u8]>,
    /// How often it runs in one turn of a race, of which the mean counts.
    pub repeats: u32,
}

impl From<Command> for Job<'_> {
    fn from(command: Command) -> Self {
        Job { command, input: None, output: None, repeats: 1 }
    }
}

impl Bench {
    pub fn new(runs: usize) -> Result<Bench> {
        Ok(Bench { scratch: tempfile::tempdir()?, runs })
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.scratch.path().join(name)
    }

    pub fn write(&self, name: &str, text: &str) -> Result<PathBuf> {
        fs::write(self.path(name), text)?;
        Ok(self.path(name))
    }

    /// `bfc build` or `bfc emit`, into the scratch file `output`.
    pub fn bfc(&self, verb: &str, language: Language, source: &Path, output: &str) -> Job<'static> {
        let mut command = Command::new(env!("CARGO_BIN_EXE_bfc"));
        command
            .arg(verb)
            .arg(source)
            .args(["--lang", language.name(), "-o"])
            .arg(self.path(output));
        command.into()
    }

    pub fn cc(&self, source: &Path, output: &str) -> Job<'static> {
        let mut command = Command::new("cc");
        command.args(["-O2", "-w"]).arg(source).arg("-o").arg(self.path(output)).arg("-lm");
        command.into()
    }

    pub fn once(&self, job: &mut Job) -> Result<Cost> {
        let stdin = job.input.map(File::open).transpose()?.map_or(Stdio::null(), Stdio::from);
        let stdout = File::create(self.path("stdout"))?;
        let started = Instant::now();
        let finished = job.command.stdin(stdin).stdout(stdout).spawn()?.wait4()?;
        let wall_seconds = started.elapsed().as_secs_f64();
        let printed = fs::read(self.path("stdout"))?;
        if !finished.status.success() || job.output.is_some_and(|expected| expected != printed) {
            return Err(format!("wrong result from {:?}", job.command).into());
        }
        let usage = finished.rusage;
        let cpu_seconds = (usage.utime + usage.stime).as_secs_f64();
        Ok(Cost {
            cpu_seconds,
            wall_seconds,
            peak_megabytes: usage.maxrss as f64 / f64::from(1 << 20),
        })
    }

    fn turn(&self, job: &mut Job) -> Result<Cost> {
        let mut mean = self.once(job)?;
        for count in 2..=job.repeats {
            let cost = self.once(job)?;
            mean.cpu_seconds += (cost.cpu_seconds - mean.cpu_seconds) / f64::from(count);
            mean.wall_seconds += (cost.wall_seconds - mean.wall_seconds) / f64::from(count);
        }
        Ok(mean)
    }

    /// The best cost of each job. They take turns, so that a busy moment hits all alike.
    pub fn race(&self, jobs: &mut [Job], rounds: usize) -> Result<Vec<Cost>> {
        let mut best: Vec<Cost> =
            jobs.iter_mut().map(|job| self.turn(job)).collect::<Result<_>>()?;
        for _ in 1..rounds {
            for (best, job) in best.iter_mut().zip(&mut *jobs) {
                let cost = self.turn(job)?;
                best.cpu_seconds = best.cpu_seconds.min(cost.cpu_seconds);
                best.wall_seconds = best.wall_seconds.min(cost.wall_seconds);
            }
        }
        Ok(best)
    }
}
