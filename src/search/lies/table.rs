//! When each job starts, on every ordered instance with one number of jobs.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Mutex, PoisonError};

use itertools::Itertools;
use rayon::prelude::*;
use rustc_hash::FxHashMap;

use crate::error::{Error, Result};
use crate::incentives::{Starts, Stopwatch};
use crate::monitor::Monitor;
use crate::search::objective::{Objective, Size};
use crate::search::ordered::Shape;
use crate::work::footprint;

/// Enough that threads seldom meet at the catalogue.
const INSTANCES_IN_A_CHUNK: usize = 256;
const MAX_CATALOGUE_BYTES: u64 = 256 << 20;

/// Numbers the ordered instances. Each job is one digit, and the best job the leading one.
#[derive(Clone, Copy)]
pub(super) struct Numbering<'a> {
    pub lengths: &'a [u64],
    pub horizon: u64,
    pub jobs: usize,
}

impl Numbering<'_> {
    fn base(self) -> usize {
        self.horizon as usize * self.lengths.len()
    }

    /// The jobs of an instance, best first.
    pub fn read(self, mut number: usize, jobs: &mut Vec<Shape>) {
        jobs.clear();
        for _ in 0..self.jobs {
            let digit = number % self.base();
            number /= self.base();
            jobs.push(Shape {
                arrival: (digit / self.lengths.len()) as u64,
                length: self.lengths[digit % self.lengths.len()],
            });
        }
        jobs.reverse();
    }

    fn number(self, jobs: &[Shape]) -> usize {
        let mut number = 0;
        for job in jobs {
            let shorter = self.lengths.partition_point(|&length| length < job.length);
            number = number * self.base() + job.arrival as usize * self.lengths.len() + shorter;
        }
        number
    }
}

/// Few distributions of a start occur, so each is kept once and has a number.
#[derive(Default)]
struct Catalogue {
    numbers: FxHashMap<Starts, u32>,
    bytes: u64,
}

impl Catalogue {
    fn number(&mut self, starts: &Starts) -> Result<u32> {
        if let Some(&number) = self.numbers.get(starts) {
            return Ok(number);
        }
        self.bytes += footprint(starts);
        if self.bytes > MAX_CATALOGUE_BYTES {
            let megabytes = MAX_CATALOGUE_BYTES >> 20;
            let problem =
                format!("the jobs' starts are past the limit of {megabytes} MiB; lower one");
            return Err(Error::limit("`jobs` and `horizon`", problem));
        }
        let number = self.numbers.len() as u32;
        self.numbers.insert(starts.clone(), number);
        Ok(number)
    }
}

pub(super) struct Table<'a> {
    pub numbering: Numbering<'a>,
    /// For each instance and then each rank, a place in `distributions`.
    entries: Vec<u32>,
    distributions: Vec<Starts>,
}

impl<'a> Table<'a> {
    /// Plays every instance with exactly `size.jobs` jobs.
    pub fn fill(objective: &Objective<'a>, size: Size, monitor: &Monitor) -> Result<Self> {
        let jobs = size.jobs as usize;
        let numbering = Numbering {
            lengths: objective.lengths.as_slice(),
            horizon: size.horizon,
            jobs,
        };
        let instances = numbering.base().pow(jobs as u32);
        let catalogue = Mutex::new(Catalogue::default());
        let played = AtomicUsize::new(0);
        let status = format!("instances of size {jobs}");
        let fill_chunk = |(chunk, entries): (usize, &mut [u32])| -> Result<()> {
            let (first, count) = (chunk * INSTANCES_IN_A_CHUNK, entries.len() / jobs);
            let found = play(objective, numbering, first..first + count, monitor)?;
            let mut catalogue = catalogue.lock().unwrap_or_else(PoisonError::into_inner);
            for (entry, starts) in entries.iter_mut().zip(&found) {
                *entry = catalogue.number(starts)?;
            }
            let so_far = played.fetch_add(count, Relaxed);
            monitor.report(so_far as f64 / instances as f64, &status);
            Ok(())
        };

        let mut entries = vec![0; instances * jobs];
        let chunk_size = INSTANCES_IN_A_CHUNK * jobs;
        if objective.is_parallel() {
            let chunks = entries.par_chunks_mut(chunk_size).enumerate();
            chunks.try_for_each(fill_chunk)?;
        } else {
            let mut chunks = entries.chunks_mut(chunk_size).enumerate();
            chunks.try_for_each(fill_chunk)?;
        }
        let catalogue = catalogue
            .into_inner()
            .unwrap_or_else(PoisonError::into_inner);
        let in_order = catalogue.numbers.into_iter().sorted_by_key(|(_, at)| *at);
        Ok(Self {
            numbering,
            entries,
            distributions: in_order.map(|(starts, _)| starts).collect(),
        })
    }

    pub fn instances(&self) -> usize {
        self.entries.len() / self.numbering.jobs
    }

    /// A number for the starts of the job of this rank. Equal distributions have the same one.
    pub fn entry(&self, jobs: &[Shape], rank: usize) -> u32 {
        self.entries[self.numbering.number(jobs) * jobs.len() + rank]
    }

    pub fn starts(&self, entry: u32) -> &Starts {
        &self.distributions[entry as usize]
    }
}

/// The starts of each job of each of these instances.
fn play(
    objective: &Objective,
    numbering: Numbering,
    instances: std::ops::Range<usize>,
    monitor: &Monitor,
) -> Result<Vec<Starts>> {
    let mut stopwatch = Stopwatch::new(&objective.player, objective.beta);
    let (mut jobs, mut found) = (Vec::new(), Vec::new());
    for number in instances {
        if monitor.is_stopped() {
            return Err(Error::Interrupted);
        }
        numbering.read(number, &mut jobs);
        stopwatch.play(jobs.iter().map(|job| (job.arrival, job.length)))?;
        found.extend((0..jobs.len()).map(|rank| stopwatch.starts(rank)));
    }
    Ok(found)
}
