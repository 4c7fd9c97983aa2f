//! What a search minimises: one algorithm's reward over that of an optimum or another algorithm.

use std::iter::once;

use super::{Against, Options};
use crate::algorithms::{Contender, Guarantee, Player};
use crate::error::{Error, Result};
use crate::model::{Beta, Instance, Lengths, Spread};
use crate::number::{Rational, Real};
use crate::offline::Benchmark;
use crate::run;
use crate::work::Work;

/// An [`Against`] that is ready to be played.
pub(super) enum Denominator {
    Optimum(Benchmark),
    Player(Player),
}

impl Denominator {
    pub fn name(&self) -> String {
        match self {
            Self::Optimum(benchmark) => benchmark.to_string(),
            Self::Player(player) => player.profile().name.clone(),
        }
    }

    #[inline]
    pub fn player(&self) -> Option<&Player> {
        match self {
            Self::Optimum(_) => None,
            Self::Player(player) => Some(player),
        }
    }
}

pub(super) struct Objective<'a> {
    pub player: Player,
    pub denominator: Denominator,
    pub lengths: &'a Lengths,
    pub beta: &'a Beta,
    pub spread: Option<&'a Spread>,
}

/// At most `jobs` jobs, which arrive before `horizon`.
#[derive(Clone, Copy)]
pub(super) struct Size {
    pub jobs: u64,
    pub horizon: u64,
}

/// What one method hands back.
pub(super) struct Finding {
    pub ratio: Real,
    /// The lowest ratio with at most 1, 2, … jobs, if the method keeps them apart.
    pub by_jobs: Vec<Option<Real>>,
    pub witness: Instance,
    pub size: Option<Size>,
    pub instances: u64,
    pub complete: bool,
}

impl<'a> Objective<'a> {
    /// Refuses an algorithm that does not accept all the lengths.
    pub fn new(
        algorithm: &Contender,
        lengths: &'a Lengths,
        beta: &'a Beta,
        options: &'a Options,
    ) -> Result<Self> {
        let spread = options.spread.as_ref();
        let player_for = |contender: &Contender| {
            let k = lengths.longest().max(2);
            let player = contender.player_within(spread, k, lengths, beta)?;
            for &length in lengths.as_slice() {
                if let Some(objection) = player.profile().objection_to(length) {
                    return Err(Error::invalid("`lengths`", objection));
                }
            }
            Ok(player)
        };
        let denominator = match &options.against {
            Against::Optimum(benchmark) => Denominator::Optimum(*benchmark),
            Against::Algorithm(other) => Denominator::Player(player_for(other)?),
        };
        Ok(Self {
            player: player_for(algorithm)?,
            denominator,
            lengths,
            beta,
            spread,
        })
    }

    /// The least that a job may be worth, if the best is worth 1.
    pub fn low_value(&self) -> Rational {
        self.spread
            .map_or(Rational::ZERO, |spread| Rational::ONE / spread.exact())
    }

    /// Whether all values are equal, so that the rule for ties leaves only one order.
    pub fn is_tied(&self) -> bool {
        self.spread.is_some_and(|spread| spread.exact().is_one())
    }

    /// Whether `opt` has to be searched for at a corner. Where the low value is 0 it is `opt*`.
    pub fn needs_opt(&self) -> bool {
        self.spread.is_some() && matches!(self.denominator, Denominator::Optimum(Benchmark::Opt))
    }

    pub fn no_ratio() -> Error {
        Error::invalid("`against`", "it earns nothing, so there is no ratio")
    }

    /// The algorithm, and the denominator if that is one too.
    #[inline]
    pub fn players(&self) -> impl Iterator<Item = &Player> {
        once(&self.player).chain(self.denominator.player())
    }

    /// The algorithm's guarantee, if it is one against this denominator.
    pub fn guarantee(&self) -> Option<Guarantee> {
        let guarantee = self.player.profile().guarantee.as_ref()?;
        let applies = match &guarantee.against {
            Some(name) => *name == self.denominator.name(),
            None => self.denominator.player().is_none(),
        };
        applies.then(|| guarantee.clone())
    }

    pub fn is_parallel(&self) -> bool {
        self.players().all(|player| player.profile().parallel)
    }

    /// Runs `work` once on every thread that the algorithms allow.
    pub fn on_every_thread<T: Send>(&self, work: impl Fn() -> T + Sync) -> Vec<T> {
        if self.is_parallel() {
            rayon::broadcast(|_| work())
        } else {
            vec![work()]
        }
    }

    /// `None` if the denominator may be 0.
    pub fn ratio(&self, instance: &Instance) -> Result<Option<Real>> {
        let earned = |player: &Player| -> Result<Real> {
            let play = player.play(instance, self.beta, None)?;
            Ok(play.reward(instance, self.beta))
        };
        let ours = earned(&self.player)?;
        match &self.denominator {
            Denominator::Optimum(benchmark) => {
                let optimum = benchmark.solve(instance, self.beta, &mut Work::for_one());
                Ok(Some(run::ratio(ours, &optimum.reward)))
            }
            Denominator::Player(player) => {
                let theirs = earned(player)?;
                Ok((!theirs.may_be_zero()).then(|| ours / &theirs))
            }
        }
    }

    /// The algorithms' schedules on the instance, beside the optima.
    pub fn replay(&self, instance: &Instance) -> Result<run::Outcome> {
        let options = run::Options {
            algorithms: self.players().cloned().map(Contender::from).collect(),
            ..run::Options::default()
        };
        run::compare(instance, self.beta, &options)
    }
}
