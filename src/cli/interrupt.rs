//! Leaves no temporary file and no running C compiler behind when bfc is interrupted.

/// From now on, a signal that would end bfc first removes what is temporary.
#[cfg(unix)]
pub fn clean_up_on_signals() {
    use signal_hook::consts::{SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGXFSZ};
    use signal_hook::{iterator::Signals, low_level::emulate_default_handler};

    let ignored = ignored_signals();
    let fatal = [SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGXFSZ];
    let watched = fatal.into_iter().filter(|signal| ignored & 1 << (signal - 1) == 0);
    let Ok(mut signals) = Signals::new(watched) else { return };
    _ = std::thread::Builder::new().spawn(move || {
        // Once SIGXFSZ is caught, the write that caused it fails and is reported like any other.
        for signal in signals.forever().filter(|&signal| signal != SIGXFSZ) {
            crate::driver::temporary::interrupt(signal, || _ = emulate_default_handler(signal));
        }
    });
}

#[cfg(not(unix))]
pub fn clean_up_on_signals() {}

/// A bit for each signal that the parent, such as `nohup`, wants ignored. Only Linux tells.
#[cfg(unix)]
fn ignored_signals() -> u64 {
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    let mask = status.lines().find_map(|line| line.strip_prefix("SigIgn:"));
    mask.and_then(|mask| u64::from_str_radix(mask.trim(), 16).ok()).unwrap_or(0)
}
