//! The best pending job of one length, without going through those of other lengths.

use std::cell::RefCell;

use super::{JobSet, KnownJob, Turn, View};

/// The jobs that have arrived, by length. It belongs in an algorithm's plan.
#[derive(Default)]
pub(crate) struct ByLength {
    arrivals_read: usize,
    /// A look-up drops the jobs that every outcome of the coins is done with. No answer changes.
    sets: Vec<(u64, RefCell<JobSet>)>,
}

impl ByLength {
    #[inline]
    pub fn catch_up(&mut self, view: &View) {
        for &job in &view.arrived()[self.arrivals_read..] {
            let known = self.sets.iter().position(|set| set.0 == job.length());
            let at = known.unwrap_or_else(|| {
                self.sets.push((job.length(), RefCell::default()));
                self.sets.len() - 1
            });
            self.sets[at].1.get_mut().insert(job);
        }
        self.arrivals_read = view.arrived().len();
    }

    /// The best pending job among those with a length that suits.
    #[inline]
    pub fn best(&self, turn: &Turn, suits: impl Fn(u64) -> bool) -> Option<KnownJob> {
        let suitable = self.sets.iter().filter(|(length, _)| suits(*length));
        suitable
            .filter_map(|(_, set)| set.borrow_mut().best_pending(turn))
            .max()
    }
}
