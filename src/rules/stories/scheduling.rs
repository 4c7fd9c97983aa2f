//! Story scheduling as [`Rules`]. The request at step `s` is the batch that arrives at time `s`.
//! With a lookahead of `d`, the move that answers it is made at time `s − d`.

use std::cell::RefCell;

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::Stories;
use super::budget::Budget;
use super::turn::{Choice, Jobs, Kind};
use crate::error::Result;
use crate::monitor::Monitor;
use crate::number::{Rational, bits, plain};
use crate::rules::Rules;
use crate::work::footprint;

/// Adding a reward takes about as long as copying a job, for each bit of its fraction.
const WORK_PER_BIT: u64 = 1;

/// A batch, by its position among all batches.
type Batch = usize;

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct State {
    /// The batches that the algorithm has seen and that have yet to arrive, soonest first.
    coming: Vec<Batch>,
    jobs: Jobs,
}

pub(crate) struct Scheduling<'a> {
    stories: &'a Stories,
    /// Whether to leave out the moves that another is never worse than. The checker keeps them.
    pub skips_unwise_moves: bool,
    values: Vec<Rational>,
    /// Smaller batches come first.
    batches: Vec<Vec<Kind>>,
    /// How many of the steps before each time the viewer is expected to see.
    seen_before: Vec<Rational>,
    /// The most that a state earns from a time on, if no more is requested. Times past the survival
    /// curve differ only by a power of β, so they share an entry.
    rests: RefCell<FxHashMap<(usize, State), Rational>>,
    budget: Budget,
}

impl<'a> Scheduling<'a> {
    pub fn new(stories: &'a Stories, monitor: &Monitor) -> Result<Self> {
        stories.check()?;
        let values = stories.distinct_values();
        let lengths = stories.lengths.as_slice().iter();
        let kinds = lengths
            .cartesian_product(0..values.len() as u32)
            .map(|(&length, value)| Kind {
                length: length as u32,
                value,
            });
        let batches = (0..=stories.largest_batch())
            .flat_map(|size| kinds.clone().combinations_with_replacement(size))
            .collect();

        let last = (stories.horizon + stories.lengths.longest()) as usize + stories.survival.len();
        let mut seen_before = vec![Rational::ZERO];
        let mut is_there = Rational::ONE;
        for time in 0..last {
            seen_before.push(&seen_before[time] + &is_there);
            is_there = match stories.survival.get(time) {
                Some(probability) => probability.clone(),
                None => is_there * stories.beta.exact(),
            };
        }
        Ok(Self {
            stories,
            skips_unwise_moves: false,
            values,
            batches,
            seen_before,
            rests: RefCell::default(),
            budget: Budget::new(monitor),
        })
    }

    /// What a job earns in `steps` steps from `time` on.
    fn reward(&self, job: &Kind, time: usize, steps: usize) -> Rational {
        let seen = &self.seen_before[time + steps] - &self.seen_before[time];
        seen * &self.values[job.value as usize]
    }

    /// A job that may be cut is paid step by step, and any other in full when it starts.
    fn amount(&self, choice: &Choice, time: usize) -> Rational {
        let mut amount = Rational::ZERO;
        if self.stories.cut {
            for job in choice.kept.iter().chain(&choice.started) {
                amount += self.reward(job, time, 1);
            }
        } else {
            for job in &choice.started {
                amount += self.reward(job, time, job.length as usize);
            }
        }
        amount
    }

    /// The choices at the state's next step, each with the state that it leads to, and their work.
    fn choices(&self, state: &State) -> Result<(Vec<(Choice, State)>, u64)> {
        let (batch, coming) = match state.coming.split_first() {
            Some((&batch, coming)) => (&self.batches[batch][..], coming),
            None => (&[][..], &[][..]),
        };
        let with_state = |choice: Choice| {
            let next = State {
                coming: coming.to_vec(),
                jobs: choice.after.clone(),
            };
            (choice, next)
        };
        let mut choices = state.jobs.choices(self.stories, batch)?;
        let work_per_choice = state.jobs.work_per_choice(batch) + coming.len() as u64;
        let work = choices.len() as u64 * work_per_choice;
        self.budget.count_moves(work)?;
        choices.retain(|choice| !(choice.is_unwise && self.skips_unwise_moves));
        Ok((choices.into_iter().map(with_state).collect(), work))
    }

    /// The time of the move that answers the request at `step`, unless that is before time 0.
    fn time_of(&self, step: usize) -> Option<usize> {
        let time = (step as u64).checked_sub(self.stories.lookahead)?;
        Some(time as usize)
    }

    /// The entry of `rests` for this time and state, times the power of β that it leaves out.
    fn known_rest(&self, time: usize, state: &State) -> Option<Rational> {
        if state.coming.is_empty() && state.jobs.is_empty() {
            return Some(Rational::ZERO);
        }
        let key = self.key(time, state);
        let discount = self.stories.beta.pow((time - key.0) as u64);
        Some(self.rests.borrow().get(&key)? * discount)
    }

    fn key(&self, time: usize, state: &State) -> (usize, State) {
        (time.min(self.stories.survival.len()), state.clone())
    }

    /// Works out an entry of `rests`, or else gives the entries that it is waiting for.
    fn try_rest(&self, time: usize, state: &State) -> Result<Vec<(usize, State)>> {
        let mut best = Rational::ZERO;
        let mut missing = Vec::new();
        let (choices, work) = self.choices(state)?;
        self.budget.count_schedules(work)?;
        for (choice, next) in choices {
            // Once all has arrived, a job can move up into a free slot, and the viewer is no less
            // likely to be there. So some best schedule never idles, and each of these ends.
            if choice.idles && next.coming.is_empty() {
                continue;
            }
            match self.known_rest(time + 1, &next) {
                Some(rest) => best = best.max(rest + self.amount(&choice, time)),
                None => missing.push(self.key(time + 1, &next)),
            }
            self.budget.count_schedules(bits(&best) * WORK_PER_BIT)?;
        }
        if missing.is_empty() {
            self.budget
                .count_bytes(footprint(state) + footprint(&best))?;
            self.rests.borrow_mut().insert(self.key(time, state), best);
        }
        Ok(missing)
    }

    fn jobs_label(&self, jobs: &[Kind]) -> String {
        let label = |job: &Kind| {
            let value = plain(&self.values[job.value as usize]);
            format!("({}, {value})", job.length)
        };
        jobs.iter().map(label).join(" + ")
    }

    fn choice_label(&self, choice: &Choice) -> String {
        let (cut, started) = (&choice.cut, &choice.started);
        match (cut.is_empty(), started.is_empty()) {
            (true, true) if choice.idles => "wait".into(),
            (true, true) if choice.kept.is_empty() => "idle".into(),
            (true, true) => "run on".into(),
            (true, false) => format!("start {}", self.jobs_label(started)),
            (false, true) => format!("cut {}", self.jobs_label(cut)),
            (false, false) => {
                let (cut, started) = (self.jobs_label(cut), self.jobs_label(started));
                format!("cut {cut} for {started}")
            }
        }
    }
}

impl State {
    fn having_seen(&self, batch: Batch) -> Self {
        let mut state = self.clone();
        state.coming.push(batch);
        state
    }
}

impl Rules for Scheduling<'_> {
    type State = State;
    type Request = Batch;

    fn start(&self) -> State {
        State::default()
    }

    fn requests(&self, past: &[Batch]) -> Result<Vec<Batch>> {
        let released: usize = past.iter().map(|&batch| self.batches[batch].len()).sum();
        let room = self.stories.jobs.unwrap_or(u64::MAX) - released as u64;
        if past.len() as u64 == self.stories.horizon || room == 0 {
            return Ok(Vec::new());
        }
        let fitting = |batch: &Vec<Kind>| batch.len() as u64 <= room;
        Ok((0..self.batches.partition_point(fitting)).collect())
    }

    fn moves(&self, step: usize, state: &State, batch: &Batch) -> Result<Vec<(Rational, State)>> {
        let state = state.having_seen(*batch);
        let Some(time) = self.time_of(step) else {
            return Ok(vec![(Rational::ZERO, state)]);
        };
        let paid = |(choice, next)| (self.amount(&choice, time), next);
        Ok(self.choices(&state)?.0.into_iter().map(paid).collect())
    }

    /// The best schedule of all that is left, which no online algorithm beats.
    fn finish(&self, step: usize, state: &State) -> Result<Rational> {
        let time = step - state.coming.len();
        // A schedule may be longer than the call stack allows, so this keeps a stack of its own.
        let mut wanted = vec![self.key(time, state)];
        while let Some(entry) = wanted.pop() {
            if self.rests.borrow().contains_key(&entry) {
                continue;
            }
            let missing = self.try_rest(entry.0, &entry.1)?;
            if !missing.is_empty() {
                wanted.push(entry);
                wanted.extend(missing);
            }
        }
        Ok(self.known_rest(time, state).expect("it was worked out"))
    }

    fn request_label(&self, batch: &Batch) -> String {
        match &self.batches[*batch][..] {
            [] => "nothing".into(),
            jobs => self.jobs_label(jobs),
        }
    }

    fn move_label(&self, step: usize, state: &State, batch: &Batch, next: &State) -> String {
        let Some(time) = self.time_of(step) else {
            return "look ahead".into();
        };
        let (choices, _) = self.choices(&state.having_seen(*batch)).unwrap_or_default();
        let leading_there = choices.iter().filter(|(_, state)| state == next);
        let best = leading_there.max_by_key(|(choice, _)| self.amount(choice, time));
        best.map_or_else(String::new, |(choice, _)| self.choice_label(choice))
    }
}
