//! Any algorithm behind one type.

pub(super) mod directed;

use std::sync::Arc;

use super::engine::{self, Fault, Lineup, Outcome, Patience, Share, Span};
use super::{Action, Algorithm, Profile, Turn};
use crate::error::{Error, Result};
use crate::model::{Beta, Instance, Schedule, Slot};
use crate::number::{Rational, Real};

/// The engine's entry points, compiled once for each algorithm so that its turns are inlined.
trait Driver: Send + Sync {
    fn in_fractions(
        &self,
        lineup: &Lineup,
        rules: Rules,
        outcome: &mut Outcome<Rational>,
    ) -> Result<(), Fault>;
    fn in_shares(
        &self,
        lineup: &Lineup,
        rules: Rules,
        outcome: &mut Outcome<Share>,
    ) -> Result<(), Fault>;
    fn sample(
        &self,
        lineup: &Lineup,
        rules: Rules,
        seed: u64,
        outcome: &mut Outcome<Rational>,
    ) -> Result<(), Fault>;
}

/// What the engine needs to know of an algorithm.
#[derive(Clone, Copy)]
struct Rules {
    randomized: bool,
    patience: Option<Patience>,
}

impl<A: Algorithm> Driver for A {
    fn in_fractions(
        &self,
        lineup: &Lineup,
        rules: Rules,
        outcome: &mut Outcome<Rational>,
    ) -> Result<(), Fault> {
        engine::expect(self, lineup, rules.randomized, rules.patience, outcome)
    }

    fn in_shares(
        &self,
        lineup: &Lineup,
        rules: Rules,
        outcome: &mut Outcome<Share>,
    ) -> Result<(), Fault> {
        engine::expect(self, lineup, rules.randomized, rules.patience, outcome)
    }

    fn sample(
        &self,
        lineup: &Lineup,
        rules: Rules,
        seed: u64,
        outcome: &mut Outcome<Rational>,
    ) -> Result<(), Fault> {
        engine::sample(self, lineup, rules.patience, seed, outcome)
    }
}

/// An algorithm ready to be run or searched. Cloning it is cheap.
#[derive(Clone)]
pub struct Player {
    driver: Arc<dyn Driver>,
    profile: Arc<Profile>,
}

/// What an algorithm does on one instance.
pub(crate) struct Play {
    pub schedule: Schedule,
    /// The earliest starts left to outcomes that were still waiting when the engine cut them off.
    pub unresolved: Schedule,
    pub tossed_coins: bool,
    pub read_values: bool,
}

impl Play {
    /// The expected reward in units of `β^origin`: an enclosure if an outcome was cut off.
    pub fn reward(&self, instance: &Instance, beta: &Beta) -> Real {
        let earned = self.schedule.reward(instance, beta);
        let at_most = earned.clone() + &self.unresolved.reward(instance, beta);
        earned.hull(&at_most)
    }

    /// Refuses a result that no algorithm can have.
    pub fn audit(&self, name: &str, jobs: usize, reward: &Real, opt: &Real) -> Result<()> {
        let spans = self.schedule.slots().iter().map(|slot| Span {
            job: slot.job,
            start: slot.start,
            end: slot.end(),
            mass: &slot.probability,
        });
        engine::audit(name, jobs, spans.collect())?;
        if opt.is_surely_below(reward) {
            return Err(engine::beats_opt(name));
        }
        Ok(())
    }
}

impl Player {
    /// Wraps an algorithm.
    pub fn new(algorithm: impl Algorithm) -> Self {
        Self {
            profile: Arc::new(algorithm.profile()),
            driver: Arc::new(algorithm),
        }
    }

    /// An algorithm without a memory, from the function that makes its moves. Like
    /// [`Algorithm::decide`], the function is replayed, and must depend on the turn alone.
    pub fn from_fn(
        name: impl Into<String>,
        decide: impl Fn(&mut Turn) -> Action + Send + Sync + 'static,
    ) -> Self {
        let profile = Profile::new(name);
        Self::new(Function { profile, decide })
    }

    /// What the algorithm declares about itself.
    pub fn profile(&self) -> &Profile {
        &self.profile
    }

    pub(crate) fn renamed(&self, name: String) -> Self {
        Self {
            driver: self.driver.clone(),
            profile: Arc::new(Profile {
                name,
                ..self.profile().clone()
            }),
        }
    }

    #[inline]
    fn rules(&self, patience: Patience) -> Rules {
        Rules {
            randomized: self.profile.randomized,
            patience: (!self.profile.always_ends).then_some(patience),
        }
    }

    /// Refuses an instance with a length that the algorithm does not accept, or too much work.
    pub(crate) fn admit(&self, instance: &Instance) -> Result<()> {
        for (position, job) in instance.jobs().iter().enumerate() {
            if let Some(objection) = self.profile.objection_to(job.length()) {
                let place = format!("{}, column length", instance.place(position));
                return Err(Error::invalid(place, objection));
            }
        }
        self.admit_total_length(instance.total_length())
    }

    pub(crate) fn admit_total_length(&self, total: u64) -> Result<()> {
        let limit = self.profile.max_total_length;
        if total > limit {
            let problem = format!(
                "the jobs' total length of {total} is past the limit of {limit}; \
                 use fewer or shorter jobs"
            );
            return Err(Error::limit(&self.profile.name, problem));
        }
        Ok(())
    }

    /// Every start that can happen, with its exact probability; or one run, if there is a seed.
    pub(crate) fn play(&self, instance: &Instance, beta: &Beta, seed: Option<u64>) -> Result<Play> {
        self.admit(instance)?;
        self.play_lineup(&Lineup::of(instance), beta, seed, |rank| {
            instance.ranking()[rank]
        })
    }

    /// The same, where `position` says which job of the schedules has each rank.
    pub(crate) fn play_lineup(
        &self,
        lineup: &Lineup,
        beta: &Beta,
        seed: Option<u64>,
        position: impl Fn(usize) -> usize,
    ) -> Result<Play> {
        let rules = self.rules(Patience::at(beta));
        let mut outcome = Outcome::default();
        match seed {
            Some(seed) => self.driver.sample(lineup, rules, seed, &mut outcome)?,
            None => self.driver.in_fractions(lineup, rules, &mut outcome)?,
        }
        let schedule = |starts: Vec<engine::Start<Rational>>| {
            let slots = starts.into_iter().map(|start| Slot {
                job: position(start.job.rank()),
                start: start.time,
                length: start.job.length(),
                probability: start.mass,
            });
            Schedule::new(slots.collect())
        };
        Ok(Play {
            schedule: schedule(outcome.starts),
            unresolved: schedule(outcome.unresolved),
            tossed_coins: outcome.tossed_coins,
            read_values: lineup.values_read.get(),
        })
    }

    pub(crate) fn in_fractions(
        &self,
        lineup: &Lineup,
        patience: Patience,
        outcome: &mut Outcome<Rational>,
    ) -> Result<(), Fault> {
        self.driver
            .in_fractions(lineup, self.rules(patience), outcome)
    }

    pub(crate) fn sample(
        &self,
        lineup: &Lineup,
        patience: Patience,
        seed: u64,
        outcome: &mut Outcome<Rational>,
    ) -> Result<(), Fault> {
        self.driver
            .sample(lineup, self.rules(patience), seed, outcome)
    }

    #[inline]
    pub(crate) fn in_shares(
        &self,
        lineup: &Lineup,
        patience: Patience,
        outcome: &mut Outcome<Share>,
    ) -> Result<(), Fault> {
        self.driver.in_shares(lineup, self.rules(patience), outcome)
    }
}

/// An algorithm that is only a function of the turn.
struct Function<F> {
    profile: Profile,
    decide: F,
}

impl<F: Fn(&mut Turn) -> Action + Send + Sync + 'static> Algorithm for Function<F> {
    type Plan = ();
    type Memory = ();

    fn profile(&self) -> Profile {
        self.profile.clone()
    }

    #[inline]
    fn decide(&self, _: &(), _: &mut (), turn: &mut Turn) -> Action {
        (self.decide)(turn)
    }
}
