//! Ctrl-C and SIGTERM. SIGHUP is left alone, so that `nohup` goes on working.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;
use std::{process, thread};

use signal_hook::consts::{SIGINT, SIGTERM};
use storybound::{Error, Monitor};

/// How often to look for a signal; too short a time for a person to notice.
const POLL: Duration = Duration::from_millis(20);
/// Signals this close together are one request. `timeout` sends its signal twice: to the process,
/// and then to the process's group.
const ECHO: Duration = Duration::from_millis(500);

/// From now on a first signal stops the monitor, and a second one exits.
pub fn stop_on_signal(monitor: Monitor) {
    let signalled = Arc::new(AtomicBool::new(false));
    for signal in [SIGINT, SIGTERM] {
        // Without a handler the signal just ends the process, which harms no file.
        _ = signal_hook::flag::register(signal, Arc::clone(&signalled));
    }
    thread::spawn(move || {
        wait_for(&signalled);
        monitor.stop();
        thread::sleep(ECHO);
        signalled.store(false, Ordering::SeqCst);
        wait_for(&signalled);
        process::exit(Error::Interrupted.exit_code().into());
    });
}

fn wait_for(flag: &AtomicBool) {
    while !flag.load(Ordering::SeqCst) {
        thread::sleep(POLL);
    }
}
