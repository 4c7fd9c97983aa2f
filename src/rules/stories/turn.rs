//! All that a schedule may do at one step.

use itertools::Itertools;

use super::Stories;
use crate::error::{Error, Result};

/// The most choices at one step, and the most jobs in all of them. Each holds every job in hand.
const MAX_CHOICES: usize = 100_000;
const MAX_JOBS_IN_CHOICES: usize = 4_000_000;
/// Making a choice takes about as long as copying this many jobs into it.
const WORK_PER_CHOICE: usize = 40;

/// A job's length, and the position of its value among the values.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Kind {
    pub length: u32,
    pub value: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct Pending {
    kind: Kind,
    /// How many more steps it will wait, if that is limited.
    patience: Option<u64>,
}

/// The jobs in hand between two steps. Both lists are sorted, so that equal states look equal.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct Jobs {
    pending: Vec<Pending>,
    /// What is left of each running job. One that cannot be cut is paid for when it starts, and
    /// its value is then forgotten.
    running: Vec<Kind>,
}

/// One way to spend a step.
pub(super) struct Choice {
    pub cut: Vec<Kind>,
    /// The running jobs that go on.
    pub kept: Vec<Kind>,
    pub started: Vec<Kind>,
    /// Whether a slot stays free although a job is pending.
    pub idles: bool,
    /// Whether another choice is never worse, whatever arrives later.
    pub is_unwise: bool,
    pub after: Jobs,
}

impl Jobs {
    pub fn is_empty(&self) -> bool {
        self.pending.is_empty() && self.running.is_empty()
    }

    /// The work of making one choice at the step at which `batch` arrives.
    pub fn work_per_choice(&self, batch: &[Kind]) -> u64 {
        (WORK_PER_CHOICE + self.pending.len() + self.running.len() + batch.len()) as u64
    }

    /// Every way to spend the step at which `batch` arrives.
    pub fn choices(&self, stories: &Stories, batch: &[Kind]) -> Result<Vec<Choice>> {
        let patience = stories.patience;
        let arrived = batch.iter().map(|&kind| Pending { kind, patience });
        let pending = self.pending.iter().copied().chain(arrived);
        let pending = pending.sorted().collect_vec();
        let slots = usize::try_from(stories.slots).unwrap_or(usize::MAX);
        let most_cut = if stories.cut { slots } else { 0 };

        let mut choices = Vec::new();
        for (cut, kept) in splits(&self.running, most_cut)? {
            let free = slots - kept.len();
            for (started, waiting) in splits(&pending, free)? {
                let idles = started.len() < free && !waiting.is_empty();
                let is_unwise = waiting.iter().dedup().any(|job| {
                    let mut others = started.iter().dedup();
                    (idles && job.kind.length == 1)
                        || others.any(|other| job.should_precede(other, stories.cut))
                });
                let started = started.iter().map(|job| job.kind).collect_vec();
                let running = kept.iter().chain(&started);
                let running = running.filter_map(|job| job.after_a_step(stories.cut));
                let after = Self {
                    pending: waiting.iter().filter_map(Pending::after_a_step).collect(),
                    running: running.sorted().collect(),
                };
                choices.push(Choice {
                    cut: cut.clone(),
                    kept: kept.clone(),
                    idles,
                    is_unwise,
                    started,
                    after,
                });
            }
            check_count(choices.len(), pending.len() + self.running.len())?;
        }
        Ok(choices)
    }
}

impl Kind {
    /// What is left of a running job, unless it has ended.
    fn after_a_step(self, may_be_cut: bool) -> Option<Self> {
        (self.length > 1).then_some(Self {
            length: self.length - 1,
            value: if may_be_cut { self.value } else { 0 },
        })
    }
}

impl Pending {
    /// Whether a schedule that starts `other` now and this job later, or never, can swap them and
    /// lose nothing. With cuts they might run for different times, and then it cannot.
    fn should_precede(&self, other: &Self, may_be_cut: bool) -> bool {
        self != other
            && self.kind.length == other.kind.length
            && (self.kind.length == 1 || !may_be_cut)
            && self.kind.value >= other.kind.value
            && self.patience <= other.patience
    }

    /// The job one step later, unless it has expired.
    fn after_a_step(&self) -> Option<Self> {
        let patience = match self.patience {
            Some(steps) => Some(steps.checked_sub(1)?),
            None => None,
        };
        Some(Self { patience, ..*self })
    }
}

/// Each way to take up to `most` of the sorted items: those taken, and those left.
fn splits<T: Copy + Eq>(items: &[T], most: usize) -> Result<Vec<(Vec<T>, Vec<T>)>> {
    let mut splits = vec![(Vec::new(), Vec::new())];
    for alike in items.chunk_by(|a, b| a == b) {
        let mut longer = Vec::new();
        for (taken, left) in &splits {
            for count in 0..=alike.len().min(most - taken.len()) {
                let (take, leave) = alike.split_at(count);
                longer.push(([taken, take].concat(), [left, leave].concat()));
            }
            check_count(longer.len(), items.len())?;
        }
        splits = longer;
    }
    Ok(splits)
}

fn check_count(choices: usize, jobs: usize) -> Result<()> {
    let most = MAX_CHOICES.min(MAX_JOBS_IN_CHOICES / jobs.max(1));
    if choices <= most {
        return Ok(());
    }
    let problem = format!(
        "one step has more than {most} moves, which is the limit for {jobs} jobs; \
         lower `slots` or `jobs`"
    );
    Err(Error::limit("", problem))
}
