//! Running the core without the GIL, and turning its errors into exceptions.

use std::sync::Mutex;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

use pyo3::exceptions::{PyKeyboardInterrupt, PyRuntimeError, PyValueError};
use pyo3::prelude::*;
use storybound::{Error, Monitor};

const POLL: Duration = Duration::from_millis(20);
/// How long Ctrl-C waits for the work to wind down. An LP solve cannot, and is left to end by itself.
const GRACE: Duration = Duration::from_millis(500);

pub fn to_python(py: Python, error: Error) -> PyErr {
    let ours = |name: &str, message: String| {
        let raised = py
            .import("storybound._errors")
            .and_then(|module| module.getattr(name)?.call1((message,)));
        raised.map_or_else(|failure| failure, PyErr::from_value)
    };
    match error {
        Error::Algorithm(cause) => cause.downcast::<PyErr>().map_or_else(
            |other| PyRuntimeError::new_err(other.to_string()),
            |raised| *raised,
        ),
        Error::Interrupted => PyKeyboardInterrupt::new_err(()),
        Error::Limit { .. } => ours("LimitError", error.to_string()),
        Error::Io { .. } => ours("FileError", error.to_string()),
        _ if error.exit_code() == 2 => PyValueError::new_err(error.to_string()),
        _ => PyRuntimeError::new_err(error.to_string()),
    }
}

/// Runs `work` on a thread of its own, while this one watches for Ctrl-C.
pub fn call<T: Send + 'static>(
    py: Python,
    work: impl FnOnce(&Monitor) -> storybound::Result<T> + Send + 'static,
) -> PyResult<T> {
    let (monitor, (sender, receiver)) = (Monitor::default(), mpsc::channel());
    let watched = monitor.clone();
    std::thread::Builder::new()
        .stack_size(8 << 20)
        .spawn(move || sender.send(work(&watched)).is_ok())?;
    let receiver = Mutex::new(receiver);
    let wait = |time| {
        py.detach(|| {
            receiver
                .lock()
                .map_or(Err(RecvTimeoutError::Disconnected), |receiver| {
                    receiver.recv_timeout(time)
                })
        })
    };
    loop {
        match wait(POLL) {
            Ok(result) => return result.map_err(|error| to_python(py, error)),
            Err(RecvTimeoutError::Disconnected) => {
                return Err(PyRuntimeError::new_err("storybound's core panicked"));
            }
            Err(RecvTimeoutError::Timeout) => {}
        }
        if let Err(signal) = py.check_signals() {
            monitor.stop();
            drop(wait(GRACE));
            return Err(signal);
        }
    }
}
