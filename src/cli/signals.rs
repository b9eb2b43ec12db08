//! Ctrl-C, and the other requests to stop.
//!
//! On Unix the signals are blocked in every thread, and one thread waits for them. It is an
//! ordinary thread, so unlike a signal handler it may take locks and remove files. A thread
//! inherits the blocked set, so these functions must be called before any other thread starts.

pub(super) use system::{clean_up_before_ending, end_by_ctrl_c, on_ctrl_c};

#[cfg(unix)]
mod system {
    use crate::cli::failure::Result;
    use crate::cli::output;
    use nix::sys::signal::{SigSet, Signal, raise};

    /// Makes Ctrl-C, SIGTERM and SIGHUP remove the drafts before they end the process.
    pub(in crate::cli) fn clean_up_before_ending() -> Result<()> {
        let signals = [Signal::SIGINT, Signal::SIGTERM, Signal::SIGHUP];
        let heeded = signals.into_iter().filter(|&signal| !is_ignored(signal));

        listen(heeded.collect(), |signal| {
            output::discard_all_and(|| end_by(signal));
        })
    }

    /// Makes Ctrl-C call `action`, and leave the process running.
    pub(in crate::cli) fn on_ctrl_c(action: impl Fn() + Send + 'static) -> Result<()> {
        listen(Signal::SIGINT.into(), move |_| action())
    }

    /// Ends the process as Ctrl-C ends any other.
    pub(in crate::cli) fn end_by_ctrl_c() {
        end_by(Signal::SIGINT);
    }

    fn listen(signals: SigSet, action: impl Fn(Signal) + Send + 'static) -> Result<()> {
        signals.thread_block().map_err(std::io::Error::from)?;
        std::thread::Builder::new().spawn(move || {
            while let Ok(signal) = signals.wait() {
                action(signal);
            }
        })?;
        Ok(())
    }

    /// Lets the signal end the process, so that the shell sees why it ended and stops its loop.
    fn end_by(signal: Signal) {
        let _ = SigSet::from(signal).thread_unblock();
        let _ = raise(signal);

        // The first process of a container survives that. This is how shells report a signal.
        std::process::exit(128 + signal as i32);
    }

    /// Whether the caller has turned the signal off, as `nohup` does. Linux hands such a signal to
    /// a waiting thread all the same; other systems discard it.
    fn is_ignored(signal: Signal) -> bool {
        let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
        let Some(mask) = status.lines().find_map(|line| line.strip_prefix("SigIgn:")) else {
            return false;
        };

        let ignored = u128::from_str_radix(mask.trim(), 16).unwrap_or(0);
        ignored & (1 << (signal as u32 - 1)) != 0
    }
}

#[cfg(not(unix))]
mod system {
    use crate::cli::failure::{Result, bad};
    use crate::cli::output;

    /// The status with which Windows ends a process on Ctrl-C.
    const CONTROL_C_EXIT: i32 = 0xC000_013A_u32 as i32;

    /// Makes Ctrl-C remove the drafts before it ends the process.
    pub(in crate::cli) fn clean_up_before_ending() -> Result<()> {
        on_ctrl_c(|| output::discard_all_and(end_by_ctrl_c))
    }

    /// Ends the process as Ctrl-C ends any other.
    pub(in crate::cli) fn end_by_ctrl_c() {
        std::process::exit(CONTROL_C_EXIT);
    }

    /// Makes Ctrl-C call `action`, and leave the process running.
    pub(in crate::cli) fn on_ctrl_c(action: impl Fn() + Send + 'static) -> Result<()> {
        ctrlc::set_handler(action).or_else(|error| bad(error.to_string()))
    }
}
