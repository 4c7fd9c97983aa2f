//! `hold` as a user would write it from `docs/hold.md`, with switches that weaken it.

use std::collections::BTreeMap;

use storybound::algorithms::{Action, Algorithm, KnownJob, Profile, Turn, View};
use storybound::{Beta, Rational};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Form {
    Whole,
    WithoutFiller,
    NeverHolding,
}

pub struct PlainHold {
    pub form: Form,
    pub beta: Beta,
}

/// One of the three draws.
#[derive(Default)]
struct Draw {
    lag: u64,
    starts: BTreeMap<u64, KnownJob>,
}

impl Draw {
    fn book(&mut self, job: Option<KnownJob>, start: u64) {
        if let Some(job) = job
            && !self.starts.values().any(|booked| *booked == job)
        {
            assert!(self.starts.insert(start, job).is_none());
        }
    }

    fn follow(&mut self, time: u64, job: KnownJob, is_spare: bool, filler: Option<KnownJob>) {
        let unit = Some(job);
        match (job.length(), self.lag, is_spare) {
            (3, 2, true) => self.book(filler, time + 1),
            (2, 2, true) => self.book(unit, time + 1),
            (1, 2, true) => {
                self.book(unit, time + 1);
                self.book(filler, time + 2);
            }
            (1, lag, _) | (_, lag @ 0, _) => self.book(unit, time + lag),
            _ => {}
        }
        let next_lags = [[0, 1, 2], [1, 0, 2], [2, 0, 1]];
        self.lag = next_lags[job.length() as usize - 1][self.lag as usize];
    }
}

#[derive(Default)]
pub struct Shadow {
    time: u64,
    units_left: Vec<(KnownJob, u64)>,
    /// The plain job of the step before, and its filler.
    plain: Option<(KnownJob, Option<KnownJob>)>,
    draws: [Draw; 3],
}

impl Shadow {
    fn best(&self, suits: impl Fn(&KnownJob) -> bool) -> Option<KnownJob> {
        self.units_left
            .iter()
            .map(|left| left.0)
            .filter(suits)
            .max()
    }
}

impl PlainHold {
    fn holds(&self, v: Rational, kappa: Rational, w: Rational) -> bool {
        let beta = self.beta.exact();
        let square = beta * beta;
        let d = &square * (Rational::ONE + &square * &square) / (Rational::ONE + beta + &square);
        let gamma = &d * beta / (Rational::ONE + beta);
        self.form != Form::NeverHolding && beta * (w - &v) <= d * (v - &kappa) + gamma * kappa
    }

    fn step(&self, shadow: &mut Shadow, view: &View) {
        let time = shadow.time;
        let arrivals = view.arrived().iter().filter(|job| job.arrival() == time);
        (shadow.units_left).extend(arrivals.map(|job| (*job, job.length())));
        let Some(mut job) = shadow.best(|_| true) else {
            return;
        };
        let plain = shadow.plain.take();
        let filler = plain.and_then(|(_, filler)| filler);
        if let Some((half_done, _)) = plain {
            let kappa = filler.map_or(Rational::ZERO, |filler| view.value(filler));
            if self.holds(view.value(half_done), kappa, view.value(job)) {
                job = half_done;
            }
        } else if job.length() == 2 && shadow.units_left.contains(&(job, 2)) {
            let filler = shadow.best(|job| job.length() == 1 && job.arrival() + 1 >= time);
            shadow.plain = Some((job, filler.filter(|_| self.form != Form::WithoutFiller)));
        }
        for draw in &mut shadow.draws {
            draw.follow(time, job, plain.is_some(), filler);
        }
        for (other, left) in &mut shadow.units_left {
            *left -= u64::from(*other == job);
        }
        shadow.units_left.retain(|(_, left)| *left > 0);
    }
}

impl Algorithm for PlainHold {
    type Plan = Shadow;
    type Memory = Option<u64>;

    fn profile(&self) -> Profile {
        Profile::new(format!("{:?}", self.form))
    }

    fn observe(&self, shadow: &mut Shadow, view: &View) {
        if shadow.time == 0 {
            (shadow.draws.iter_mut().zip(0..)).for_each(|(draw, lag)| draw.lag = lag);
        }
        while shadow.time <= view.time() {
            self.step(shadow, view);
            shadow.time += 1;
        }
    }

    fn decide(&self, shadow: &Shadow, draw: &mut Option<u64>, turn: &mut Turn) -> Action {
        let draw = &shadow.draws[*draw.get_or_insert_with(|| turn.uniform(3)) as usize];
        match draw.starts.range(turn.time()..).next() {
            Some((&start, &job)) if start == turn.time() => Action::Start(job),
            None if shadow.units_left.is_empty() => Action::Wait,
            _ => Action::WaitUntil(turn.time() + 1),
        }
    }
}
