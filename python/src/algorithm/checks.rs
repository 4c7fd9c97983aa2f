//! Plain plays that confirm other plays: those with shortcuts, and earlier plain ones.

use std::collections::HashSet;
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};
use std::sync::Arc;

use storybound::algorithms::Player;
use storybound::{Error, Instance, Result};

use super::adapter::{Adapter, Tally};
use super::driven::{Detour, Driven, Manner, Trace};
use super::play::Ties;

/// Every instance is sampled until this many jobs were played. From then on its chance is this
/// over the jobs so far, so the sample grows with the logarithm of the work.
const SAMPLED_JOBS: u64 = 1_000;
/// A coin that falls once in 100 calls escapes this many with a probability of 2 · 10^−9.
const LEAST_CALLS: u64 = 2_000;
/// Where hidden coins cannot be ruled out, the checks go on to either of these. They are for a coin
/// that is tossed only once in a play.
const AMPLE: Tally = Tally {
    plays: 1_000,
    calls: 20_000,
};

/// Plays that were confirmed.
pub struct Sample {
    pub instance: Instance,
    /// The seed of the one way that was played, if not all were.
    pub seed: Option<u64>,
    pub trace: Trace,
}

pub struct Checks {
    adapter: Arc<Adapter>,
    pub samples: Vec<Sample>,
    jobs_played: u64,
    draws: u64,
    /// The plain plays that confirmed others.
    pub tally: Tally,
}

impl Checks {
    pub fn new(adapter: &Arc<Adapter>) -> Self {
        Self {
            adapter: adapter.clone(),
            samples: Vec::new(),
            jobs_played: 0,
            draws: 0,
            tally: Tally::default(),
        }
    }

    /// The next of a fixed sequence of random numbers.
    fn draw(&mut self) -> u64 {
        self.draws += 1;
        BuildHasherDefault::<DefaultHasher>::default().hash_one(self.draws)
    }

    /// Whether the next instance, which has this many jobs, belongs to the sample.
    pub fn samples_next(&mut self, jobs: usize) -> bool {
        let is_drawn = self.draw() % self.jobs_played.max(1) < SAMPLED_JOBS;
        self.jobs_played += jobs as u64;
        is_drawn
    }

    /// Has `driven` play every way of the coins, or a random one if there are more than
    /// `most_ways`, and confirms that.
    pub fn compare(
        &mut self,
        driven: Driven,
        instance: Instance,
        most_ways: u64,
    ) -> Result<Sample> {
        let every_way = |player: &Player| player.rehearse(&instance, &self.adapter.beta, None);
        let (seed, trace) = match driven.clone().traced(Some(most_ways), every_way) {
            Err(Error::Limit { .. }) => {
                let seed = Some(self.draw());
                (seed, driven.rehearse(&instance, seed)?)
            }
            result => (None, result?),
        };
        let sample = Sample {
            instance,
            seed,
            trace,
        };
        self.confirm(&sample)?;
        Ok(sample)
    }

    /// Fails with [`Detour::OtherMoves`] unless plain plays leave the sample's trace.
    pub fn confirm(&mut self, sample: &Sample) -> Result<()> {
        let before = self.adapter.tally();
        let trace = Driven::plain(&self.adapter).rehearse(&sample.instance, sample.seed)?;
        let after = self.adapter.tally();
        self.tally.plays += after.plays - before.plays;
        self.tally.calls += after.calls - before.calls;
        if trace != sample.trace {
            return Err(Detour::OtherMoves.into());
        }
        Ok(())
    }

    /// Replays the whole sample, which shows state that has built up since, and repeats that until
    /// there were enough calls. Where one way stood for many, it tries others against `shortcut`.
    pub fn repeat(&mut self, shortcut: Option<&Driven>) -> Result<()> {
        let has_no_hidden_coins = self.adapter.doubt()?.is_none();
        let is_enough = |tally: Tally| {
            let is_ample = tally.plays >= AMPLE.plays || tally.calls >= AMPLE.calls;
            tally.calls >= LEAST_CALLS && (has_no_hidden_coins || is_ample)
        };
        let samples = std::mem::take(&mut self.samples);
        for (count, sample) in samples.iter().cycle().enumerate() {
            if count >= samples.len() && is_enough(self.tally) {
                break;
            }
            self.confirm(sample)?;
            if let (Some(shortcut), Some(_)) = (shortcut, sample.seed) {
                self.compare(shortcut.clone(), sample.instance.clone(), 1)?;
            }
        }
        self.samples = samples;
        Ok(())
    }

    /// An instance on which the algorithm would move otherwise if equal values compared as equal.
    pub fn changed_by_ties(&self) -> Result<Option<&Instance>> {
        for sample in self.samples.iter().filter(|it| has_a_tie(&it.instance)) {
            let with_ties = Driven::new(&self.adapter, Manner::Plain(Ties::Equal));
            let trace = with_ties.rehearse(&sample.instance, sample.seed);
            if self.adapter.monitor.is_stopped() {
                return Err(Error::Interrupted);
            }
            // A key such as `(job.value, job)` works only because it never reaches its second part.
            if trace.is_ok_and(|trace| trace != sample.trace) {
                return Ok(Some(&sample.instance));
            }
        }
        Ok(None)
    }
}

fn has_a_tie(instance: &Instance) -> bool {
    let mut values = HashSet::new();
    !instance.jobs().iter().all(|job| values.insert(job.value()))
}
