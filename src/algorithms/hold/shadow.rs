//! The preemptive schedule that `hold` trails.

use crate::algorithms::engine::JobSet;
use crate::algorithms::{Action, KnownJob, View};
use crate::model::Beta;
use crate::number::Rational;

/// By how much a newcomer must beat a half-done job of length 2 to interrupt it.
pub(super) struct Margin {
    /// `D/β`, for each unit of the job's value above its filler's.
    above_filler: Rational,
    /// `γ/β`, for each unit of the filler's value.
    on_filler: Rational,
}

impl Margin {
    pub fn at(beta: &Beta) -> Self {
        let above_filler = beta.exact() * (Rational::ONE + beta.pow(4)) / beta.span(3);
        Self {
            on_filler: &above_filler * beta.exact() / beta.span(2),
            above_filler,
        }
    }

    fn is_beaten(&self, plain: Plain, newcomer: KnownJob, view: &View) -> bool {
        let value = view.value(plain.job);
        let filler = plain.filler.map_or(Rational::ZERO, |job| view.value(job));
        let margin = &self.above_filler * (&value - &filler) + &self.on_filler * filler;
        view.value(newcomer) > value + margin
    }
}

/// A job of length 2 whose first unit ran on a step that was not spare.
#[derive(Clone, Copy)]
struct Plain {
    job: KnownJob,
    /// The best job of length 1 that arrived then or a step earlier, and was still unfinished.
    filler: Option<KnownJob>,
}

/// One step in which the shadow runs a job.
pub(super) struct Step {
    pub time: u64,
    pub job: KnownJob,
    /// Whether it follows the first unit of a plain job.
    pub is_spare: bool,
    /// That job's filler, if this step interrupts it.
    pub filler: Option<KnownJob>,
}

/// It runs the best unfinished job at each step, as `opt*` does. But on a spare step it *holds*,
/// and finishes the plain job, unless a newcomer beats that job by the [`Margin`].
#[derive(Default)]
pub(in crate::algorithms) struct Shadow {
    steps: Vec<Step>,
    /// The first step that is not worked out yet.
    time: u64,
    arrivals_read: usize,
    unfinished: JobSet,
    /// The jobs that it has begun, each with its units left; the innermost last.
    begun: Vec<(KnownJob, u64)>,
    /// The plain job that the latest step began.
    plain: Option<Plain>,
}

impl Shadow {
    pub(super) fn steps(&self) -> &[Step] {
        &self.steps
    }

    /// Works out the steps up to and including the current one.
    pub(super) fn catch_up(&mut self, view: &View, margin: &Margin) {
        while self.time <= view.time() {
            let mut unread = view.arrived()[self.arrivals_read..].iter().peekable();
            while let Some(job) = unread.next_if(|job| job.arrival() <= self.time) {
                self.unfinished.insert(*job);
                self.arrivals_read += 1;
            }
            match self.unfinished.best(view) {
                Some(best) => self.take_step(best, view, margin),
                None => self.time = unread.next().map_or(view.time() + 1, |job| job.arrival()),
            }
        }
    }

    fn take_step(&mut self, best: KnownJob, view: &View, margin: &Margin) {
        let plain = self.plain.take();
        let (job, filler) = match plain {
            None => (best, None),
            Some(plain) if best != plain.job && margin.is_beaten(plain, best, view) => {
                (best, plain.filler)
            }
            Some(plain) => (plain.job, None),
        };
        let is_spare = plain.is_some();
        self.steps.push(Step {
            time: self.time,
            job,
            is_spare,
            filler,
        });

        let resumed = self.begun.pop_if(|(begun, _)| *begun == job);
        if job.length() == 2 && resumed.is_none() && !is_spare {
            let filler = self.filler(view);
            self.plain = Some(Plain { job, filler });
        }
        match resumed.map_or(job.length(), |(_, units_left)| units_left) - 1 {
            0 => _ = self.unfinished.remove(job),
            units_left => self.begun.push((job, units_left)),
        }
        self.time += 1;
    }

    fn filler(&self, view: &View) -> Option<KnownJob> {
        let latest_first = view.arrived()[..self.arrivals_read].iter().rev().copied();
        latest_first
            .take_while(|job| job.arrival() + 1 >= self.time)
            .filter(|job| job.length() == 1 && self.unfinished.contains(*job))
            .max()
    }

    /// The action that idles until the shadow's next step.
    pub(super) fn wait(&self) -> Action {
        if self.unfinished.is_empty() {
            Action::Wait
        } else {
            Action::WaitUntil(self.time)
        }
    }
}
