//! Running the core without the GIL, and turning its errors into exceptions.

use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::time::{Duration, Instant};

use pyo3::exceptions::{PyKeyboardInterrupt, PyRuntimeError, PyValueError};
use pyo3::prelude::*;
use storybound::{Error, Monitor};

/// How often Ctrl-C is looked for: too short a time for a person to notice.
const POLL: Duration = Duration::from_millis(20);
/// How long Ctrl-C waits for the work to wind down. An LP cannot, and is left to end by itself.
const GRACE: Duration = Duration::from_millis(500);
/// What Python's own threads get on Linux, since a user's algorithm runs on ours.
const STACK_BYTES: usize = 8 << 20;
/// The exit code of bad input.
const BAD_INPUT: u8 = 2;

pub fn to_python(py: Python, error: Error) -> PyErr {
    match error {
        Error::Algorithm(cause) => match cause.downcast::<PyErr>() {
            Ok(raised) => *raised,
            Err(other) => PyRuntimeError::new_err(other.to_string()),
        },
        Error::Interrupted => PyKeyboardInterrupt::new_err(()),
        Error::Limit { .. } => our_exception(py, "LimitError", &error),
        Error::Io { .. } => our_exception(py, "FileError", &error),
        _ if error.exit_code() == BAD_INPUT => PyValueError::new_err(error.to_string()),
        _ => PyRuntimeError::new_err(error.to_string()),
    }
}

fn our_exception(py: Python, name: &str, error: &Error) -> PyErr {
    let make = || {
        py.import("storybound._errors")?
            .getattr(name)?
            .call1((error.to_string(),))
    };
    make().map_or_else(|failure| failure, PyErr::from_value)
}

/// Runs `work` on other threads, while this one watches for Ctrl-C.
///
/// Each call has a pool of its own. A forked process has none of its parent's threads, so a pool
/// that outlived a call would hang there.
pub fn call<T: Send + 'static>(
    py: Python,
    work: impl FnOnce(&Monitor) -> storybound::Result<T> + Send + 'static,
) -> PyResult<T> {
    threads(py)?.call_method0("let_forks_pass")?;
    let pool = rayon::ThreadPoolBuilder::new()
        .stack_size(STACK_BYTES)
        // Without a handler, a panic would abort Python. With it, the sender is just dropped.
        .panic_handler(drop)
        .build()
        .map_err(|cause| PyRuntimeError::new_err(cause.to_string()))?;
    let monitor = Monitor::default();
    let watched = monitor.clone();
    let (sender, mut receiver) = mpsc::channel();
    pool.spawn(move || _ = sender.send(work(&watched)));
    loop {
        match wait(py, &mut receiver, POLL) {
            Ok(result) => return result.map_err(|error| to_python(py, error)),
            Err(RecvTimeoutError::Disconnected) => {
                return Err(PyRuntimeError::new_err("storybound's core panicked"));
            }
            Err(RecvTimeoutError::Timeout) => {}
        }
        let checkpoint = || threads(py)?.call_method0("checkpoint");
        if let Err(signal) = py.check_signals().and_then(|()| checkpoint()) {
            monitor.stop();
            wind_down(py, &mut receiver)?;
            return Err(signal);
        }
    }
}

/// The user's code cannot see the monitor, and may swallow an exception, so it gets several.
fn wind_down<T: Send>(py: Python, receiver: &mut Receiver<T>) -> PyResult<()> {
    let started = Instant::now();
    while started.elapsed() < GRACE {
        threads(py)?.call_method0("interrupt_workers")?;
        if !matches!(wait(py, receiver, POLL), Err(RecvTimeoutError::Timeout)) {
            break;
        }
    }
    Ok(())
}

fn threads(py: Python) -> PyResult<Bound<PyModule>> {
    py.import("storybound._threads")
}

/// The thread that waits for a call.
pub struct Caller {
    /// As Python numbers it.
    thread: u64,
    context: Py<PyAny>,
}

impl Caller {
    pub fn new(py: Python) -> PyResult<Self> {
        let context = py.import("contextvars")?.call_method0("copy_context")?;
        Ok(Self {
            thread: thread_id(py)?,
            context: context.unbind(),
        })
    }
}

fn thread_id(py: Python) -> PyResult<u64> {
    py.import("_thread")?.call_method0("get_ident")?.extract()
}

/// Runs work of a [`call`] that runs the user's Python code, so that Ctrl-C in the caller and
/// Python's exit can stop that code, and so that it has the caller's context.
///
/// It also keeps one Python thread state for all the work. Each turn would make its own.
pub fn interruptible<T: Send>(
    caller: &Caller,
    work: impl FnOnce() -> storybound::Result<T> + Send,
) -> storybound::Result<T> {
    let listed = |py: Python| {
        threads(py)?.call_method1("adopt", (&caller.context,))?;
        // The list is changed from here, since Python code could itself be interrupted.
        let workers = threads(py)?.getattr("workers")?;
        let worker = thread_id(py)?;
        workers.set_item(worker, caller.thread)?;
        let result = py.detach(work);
        workers.del_item(worker)?;
        Ok(result)
    };
    Python::attach(listed).map_err(raised)?
}

/// An exception on its way through the core. [`to_python`] gives it back.
pub fn raised(exception: PyErr) -> Error {
    Error::Algorithm(Box::new(exception))
}

/// Waits without the GIL. A receiver may leave the GIL's care only through an exclusive borrow.
fn wait<T: Send>(
    py: Python,
    receiver: &mut Receiver<T>,
    time: Duration,
) -> Result<T, RecvTimeoutError> {
    py.detach(move || receiver.recv_timeout(time))
}
