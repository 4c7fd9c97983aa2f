//! An algorithm and its rival, and the exact ratio between them on one instance.

use super::Against;
use crate::algorithms::{Contender, Player};
use crate::error::{Error, Result};
use crate::model::{Beta, Instance, Lengths};
use crate::number::Real;
use crate::offline::{Benchmark, Work};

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
}

pub(super) struct Objective<'a> {
    pub player: Player,
    pub denominator: Denominator,
    pub lengths: &'a Lengths,
    pub beta: &'a Beta,
}

#[derive(Clone, Copy)]
pub(super) struct Size {
    pub jobs: u64,
    pub horizon: u64,
}

/// What one method hands back.
pub(super) struct Finding {
    pub ratio: Real,
    pub witness: Instance,
    pub size: Option<Size>,
    pub instances: u64,
    pub complete: bool,
}

impl<'a> Objective<'a> {
    pub fn new(
        algorithm: &Contender,
        against: &Against,
        lengths: &'a Lengths,
        beta: &'a Beta,
    ) -> Result<Self> {
        let build = |contender: &Contender| {
            let player = contender.player(lengths.longest().max(2), lengths, beta)?;
            let objection = lengths
                .as_slice()
                .iter()
                .find_map(|&length| player.profile().objection_to(length));
            objection.map_or(Ok(player), |objection| {
                Err(Error::invalid("`lengths`", objection))
            })
        };
        let denominator = match against {
            Against::Optimum(benchmark) => Denominator::Optimum(*benchmark),
            Against::Algorithm(contender) => Denominator::Player(build(contender)?),
        };
        Ok(Self {
            player: build(algorithm)?,
            denominator,
            lengths,
            beta,
        })
    }

    pub fn no_ratio() -> Error {
        Error::invalid("`against`", "the rival earns nothing, so there is no ratio")
    }

    /// The algorithm, and the rival if that is one too.
    pub fn players(&self) -> impl Iterator<Item = &Player> {
        let rival = match &self.denominator {
            Denominator::Player(player) => Some(player),
            Denominator::Optimum(_) => None,
        };
        [&self.player].into_iter().chain(rival)
    }

    /// Runs `work` once on every thread that the algorithms allow.
    pub fn on_every_thread<T: Send>(&self, work: impl Fn() -> T + Sync) -> Vec<T> {
        if self.players().all(|player| player.profile().parallel) {
            rayon::broadcast(|_| work())
        } else {
            vec![work()]
        }
    }

    /// `None` if the rival may earn nothing.
    pub fn ratio(&self, instance: &Instance) -> Result<Option<Real>> {
        self.ratio_within(instance, Work::for_one())
    }

    pub fn ratio_within(&self, instance: &Instance, mut work: Work) -> Result<Option<Real>> {
        let earned = |player: &Player| {
            Ok::<_, Error>(
                player
                    .play(instance, self.beta, None)?
                    .reward(instance, self.beta),
            )
        };
        let reward = earned(&self.player)?;
        Ok(match &self.denominator {
            Denominator::Optimum(benchmark) => Some(crate::run::ratio(
                reward,
                &benchmark.solve(instance, self.beta, &mut work).reward,
            )),
            Denominator::Player(rival) => Some(earned(rival)?)
                .filter(|theirs| !theirs.may_be_zero())
                .map(|theirs| reward / &theirs),
        })
    }
}
