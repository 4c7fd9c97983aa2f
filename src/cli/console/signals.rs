//! Ctrl-C and SIGTERM. SIGHUP is left alone, so that `nohup` goes on working.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, Once, PoisonError};
use std::time::Duration;
use std::{process, thread};

use crate::{Error, Monitor};
use signal_hook::consts::{SIGINT, SIGTERM};

/// How often to look for a signal; too short a time for a person to notice.
const POLL: Duration = Duration::from_millis(20);
/// Signals this close together are one request. `timeout` sends its signal twice: to the process,
/// and then to the process's group. Work that has just ended has as long to write its result.
const ECHO: Duration = Duration::from_millis(500);

/// The monitor of the work in progress, if there is any.
static WATCHED: Mutex<Option<Monitor>> = Mutex::new(None);

/// Runs `work`, during which a first signal stops the monitor. Any other signal exits.
pub fn stop_on_signal<T>(monitor: &Monitor, work: impl FnOnce() -> T) -> T {
    static LISTENING: Once = Once::new();
    replace_watched(Some(monitor.clone()));
    LISTENING.call_once(listen);
    let result = work();
    replace_watched(None);
    result
}

fn replace_watched(monitor: Option<Monitor>) -> Option<Monitor> {
    let mut watched = WATCHED.lock().unwrap_or_else(PoisonError::into_inner);
    std::mem::replace(&mut watched, monitor)
}

fn listen() {
    let signalled = Arc::new(AtomicBool::new(false));
    for signal in [SIGINT, SIGTERM] {
        // Without a handler the signal just ends the process, which harms no file.
        _ = signal_hook::flag::register(signal, Arc::clone(&signalled));
    }
    thread::spawn(move || {
        wait_for(&signalled);
        let stopped = replace_watched(None).inspect(Monitor::stop);
        thread::sleep(ECHO);
        if stopped.is_some() {
            signalled.store(false, Ordering::SeqCst);
            wait_for(&signalled);
        }
        process::exit(Error::Interrupted.exit_code().into());
    });
}

fn wait_for(flag: &AtomicBool) {
    while !flag.load(Ordering::SeqCst) {
        thread::sleep(POLL);
    }
}
