//! One line on the terminal that names the stage of a build, once the build has proved slow.

use std::io::{self, IsTerminal, Write};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};
use std::{env, thread};

/// A build that is quicker than this shows nothing.
const PATIENCE: Duration = Duration::from_secs(1);
const REDRAW_EVERY: Duration = Duration::from_millis(100);

/// A line that wrapped could not be erased, so it is cut to fit any likely terminal.
const MAX_STAGE_CHARACTERS: usize = 64;
const ERASE_LINE: &str = "\r\x1b[K";

pub struct Progress(Arc<Mutex<Line>>);

#[derive(Default)]
pub struct Line {
    stage: Option<String>,
    is_drawn: bool,
}

impl Progress {
    /// `None` unless standard error is a terminal that can erase a line.
    pub fn on_terminal() -> Option<Progress> {
        if !io::stderr().is_terminal() || env::var_os("TERM").is_some_and(|term| term == "dumb") {
            return None;
        }
        let progress = Progress(Arc::default());
        let (line, start) = (Arc::downgrade(&progress.0), Instant::now());
        let redraw = move || {
            thread::sleep(PATIENCE);
            while line.upgrade().map(|line| lock(&line).draw(start.elapsed())).is_some() {
                thread::sleep(REDRAW_EVERY);
            }
        };
        thread::Builder::new().spawn(redraw).ok().map(|_| progress)
    }

    pub fn set(&self, stage: Option<String>) {
        self.hide().stage = stage;
    }

    /// Erases the line, and keeps it away for as long as the result is held.
    pub fn hide(&self) -> MutexGuard<'_, Line> {
        let mut line = lock(&self.0);
        if std::mem::take(&mut line.is_drawn) {
            _ = io::stderr().write_all(ERASE_LINE.as_bytes());
        }
        line
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        self.set(None);
    }
}

impl Line {
    fn draw(&mut self, elapsed: Duration) {
        let Some(stage) = &self.stage else { return };
        let stage = stage.replace(char::is_control, " ");
        let text = format!("{ERASE_LINE}{stage:.MAX_STAGE_CHARACTERS$} ({} s)", elapsed.as_secs());
        _ = io::stderr().write_all(text.as_bytes());
        self.is_drawn = true;
    }
}

fn lock(line: &Mutex<Line>) -> MutexGuard<'_, Line> {
    line.lock().unwrap_or_else(PoisonError::into_inner)
}
