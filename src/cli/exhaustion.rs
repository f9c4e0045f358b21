//! Makes running out of memory an error like any other, where Rust would abort.

use super::Console;

/// From now on, if the process has a cap on its memory, an abort ends it with a message.
#[cfg(unix)]
pub fn report_instead_of_aborting(console: &Console) {
    use crate::diagnostic::Diagnostic;

    let Some(cap) = crate::limits::memory_cap() else { return };
    let error = Diagnostic::error("out of memory: the program is too large to translate")
        .hint(format!("bfc may use {} MB here; `ulimit -v` sets that", cap >> 20));
    static WATCHING: std::sync::Once = std::sync::Once::new();
    // Without the watch, an abort is merely less polite.
    WATCHING.call_once(|| _ = watch(console.render_alone(&error)));
}

#[cfg(not(unix))]
pub fn report_instead_of_aborting(_: &Console) {}

/// The message is made beforehand, since there will be no memory for that.
#[cfg(unix)]
fn watch(message: String) -> std::io::Result<()> {
    use std::io::{self, Read, Write};

    use signal_hook::consts::SIGABRT;
    use signal_hook::low_level::{exit, pipe};

    let (mut alarm, trigger) = io::pipe()?;
    let (unread, mut full) = io::pipe()?;
    let mut stderr = anstream::stderr();
    std::thread::Builder::new().stack_size(64 << 10).spawn(move || {
        let _keeps_pipe_open = unread;
        if alarm.read_exact(&mut [0]).is_ok() {
            _ = stderr.write_all(message.as_bytes());
            exit(super::FAILURE.into());
        }
    })?;
    pipe::register(SIGABRT, trigger)?;
    // The process dies once the handler returns. Safe code can only have that write to pipes, so
    // the second is full, and holds it back until the thread above has spoken.
    pipe::register(SIGABRT, full.try_clone()?)?;
    rustix::io::ioctl_fionbio(&full, true)?;
    while full.write(&[0; 4096]).is_ok() {}
    Ok(rustix::io::ioctl_fionbio(&full, false)?)
}
