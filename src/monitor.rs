//! Watching and stopping long work from outside.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

type Listener = dyn Fn(f64, &str) + Send + Sync;

/// Hears a long computation's progress and can stop it. Clones share one stop signal.
///
/// ```
/// let monitor = storybound::Monitor::new(|done, status| eprintln!("{done:.2} {status}"));
/// monitor.clone().stop();
/// assert!(monitor.is_stopped());
/// ```
#[derive(Clone, Default)]
pub struct Monitor {
    stopped: Arc<AtomicBool>,
    listener: Option<Arc<Listener>>,
}

impl Monitor {
    /// Calls `listener` with the fraction done and a line of status.
    pub fn new(listener: impl Fn(f64, &str) + Send + Sync + 'static) -> Self {
        Self {
            stopped: Arc::default(),
            listener: Some(Arc::new(listener)),
        }
    }

    /// Asks the work to end soon and return the best that it has.
    pub fn stop(&self) {
        self.stopped.store(true, Ordering::Relaxed);
    }

    /// Whether [`stop`](Self::stop) was called.
    #[inline]
    pub fn is_stopped(&self) -> bool {
        self.stopped.load(Ordering::Relaxed)
    }

    /// A monitor for one part of the work, whose progress runs between these two shares of the whole.
    pub(crate) fn part(&self, from: f64, to: f64) -> Self {
        let whole = self.clone();
        Self {
            stopped: self.stopped.clone(),
            ..Self::new(move |done, status| whole.report(from + done * (to - from), status))
        }
    }

    pub(crate) fn report(&self, done: f64, status: &str) {
        if let Some(listener) = &self.listener {
            listener(done.clamp(0.0, 1.0), status);
        }
    }
}
