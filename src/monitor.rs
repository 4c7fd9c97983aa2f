//! Watching and stopping long work from outside.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use crate::error::{Error, Result};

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

    pub(crate) fn report(&self, done: f64, status: &str) {
        if let Some(listener) = &self.listener {
            listener(done.clamp(0.0, 1.0), status);
        }
    }
}

/// A time budget that also ends when its monitor is stopped.
#[derive(Clone, Copy)]
pub(crate) struct Deadline<'a> {
    started: Instant,
    budget: Duration,
    monitor: &'a Monitor,
}

impl<'a> Deadline<'a> {
    /// About four months, which stands for no deadline at all.
    pub const MAX_SECONDS: f64 = 1e7;

    pub fn after(seconds: f64, monitor: &'a Monitor) -> Result<Self> {
        if seconds.is_nan() || seconds < 0.0 {
            return Err(Error::invalid(
                "`seconds`",
                "give a time of 0 or more, such as 30",
            ));
        }
        if seconds > Self::MAX_SECONDS {
            return Err(Error::limit(
                "`seconds`",
                format!("the limit is {}; lower it", Self::MAX_SECONDS),
            ));
        }
        Ok(Self {
            started: Instant::now(),
            budget: Duration::from_secs_f64(seconds),
            monitor,
        })
    }

    pub fn is_over(&self) -> bool {
        self.monitor.is_stopped() || self.started.elapsed() >= self.budget
    }

    pub fn report(&self, status: &str) {
        self.monitor.report(
            self.started.elapsed().as_secs_f64() / self.budget.as_secs_f64().max(1e-9),
            status,
        );
    }
}
