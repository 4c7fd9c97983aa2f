//! Running several workers at once, for a time or for a count of rounds.

use itertools::Itertools;
use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;
use rayon::prelude::*;

use super::budget::Budget;
use super::record::Record;
use super::worker::Worker;
use crate::ceilings::family::Setting;
use crate::certificate::Certificate;
use crate::error::Result;

/// A counted search has this many workers on any machine, since its result depends on the number.
/// It keeps a laptop busy, and does not slow two cores much.
const COUNTED_WORKERS: usize = 4;

/// What all the workers have in common.
pub(super) struct Team<'a> {
    pub setting: Setting<'a>,
    /// The certificate of c(k).
    pub ladder: &'a Certificate,
    pub starts: &'a [Certificate],
    pub seed: u64,
    pub budget: &'a Budget<'a>,
    pub record: &'a Record<'a>,
}

impl<'a> Team<'a> {
    /// One worker to a thread, each at its own speed, until the time is up.
    pub fn run_timed(&self) -> Result<()> {
        let results = rayon::broadcast(|thread| {
            let mut worker = self.worker(thread.index());
            worker.begin(self.starts, self.record)?;
            while !self.budget.effort.must_stop() {
                worker.round(self.record)?;
            }
            Ok(())
        });
        results.into_iter().collect()
    }

    /// A fixed number of workers, who wait for each other after every round.
    pub fn run_counted(&self) -> Result<()> {
        let mut workers = (0..COUNTED_WORKERS)
            .map(|index| self.worker(index))
            .collect_vec();
        self.side_by_side(&mut workers, |worker, record| {
            worker.begin(self.starts, record)
        })?;
        let effort = self.budget.effort;
        while effort.allows_a_round() {
            self.side_by_side(&mut workers, Worker::round)?;
            effort.count(1);
            effort.report(&self.record.status());
        }
        Ok(())
    }

    fn worker(&self, index: usize) -> Worker<'a> {
        let mut random = ChaCha8Rng::seed_from_u64(self.seed);
        random.set_stream(index as u64);
        Worker::new(self.setting, self.ladder, self.budget, random)
    }

    /// Each worker does the task with a record of its own, and the records are merged in the
    /// workers' order. So nothing depends on who finishes first.
    fn side_by_side(
        &self,
        workers: &mut [Worker<'a>],
        task: impl Fn(&mut Worker<'a>, &Record) -> Result<()> + Sync,
    ) -> Result<()> {
        let records = workers
            .iter()
            .map(|_| self.record.private_copy())
            .collect_vec();
        workers
            .par_iter_mut()
            .zip(&records)
            .try_for_each(|(worker, record)| task(worker, record))?;
        for record in &records {
            self.record.keep_if_better(record.best().clone())?;
        }
        Ok(())
    }
}
