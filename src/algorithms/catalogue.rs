//! The built-in algorithms, by name.

use std::fmt;
use std::str::FromStr;

use itertools::Itertools;

use super::{
    Player, a2::A2, delayed::Delayed, fifo::Fifo, greedy::Greedy, phase::Phase, residue::Residue,
};
use crate::error::{Error, Result, quoted};
use crate::model::{Beta, Lengths};

/// An algorithm that ships with the crate. `docs/algorithms.md` describes each.
///
/// ```
/// use storybound::{Lengths, algorithms::BuiltIn};
/// let player = "a1".parse::<BuiltIn>()?.player(3, &Lengths::short_and_long(3)?, &"1/2".parse()?)?;
/// assert_eq!(player.profile().guarantee.as_ref().unwrap().ratio.approx(), 0.25);
/// # Ok::<(), storybound::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, serde::Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum BuiltIn {
    /// The paper's A1.
    Greedy,
    /// The paper's `A_d`.
    Delayed,
    /// The paper's randomized A2.
    A2,
    /// Earns exactly `c(lcm) · opt*`.
    Phase,
    /// Earns at least `opt* / k`.
    Residue,
    /// Earliest arrival first, as a baseline.
    Fifo,
    /// `phase` with fewer lags than the lcm, for lengths that do not divide the longest.
    Blocks,
}

impl BuiltIn {
    /// All of them.
    pub const ALL: &[Self] = &[
        Self::Greedy,
        Self::Delayed,
        Self::A2,
        Self::Phase,
        Self::Residue,
        Self::Fifo,
        Self::Blocks,
    ];

    /// The algorithm for long length `k`, and for jobs of length `k` and of the given lengths.
    pub fn player(self, k: u64, lengths: &Lengths, beta: &Beta) -> Result<Player> {
        let lengths = Lengths::new(lengths.as_slice().iter().copied().chain([k]))?;
        Ok(match self {
            Self::Greedy => Player::new(Greedy::new(lengths.longest(), beta)),
            Self::Delayed => Player::new(Delayed::new(k, lengths.longest(), beta)),
            Self::A2 => Player::new(A2::new(k)?),
            Self::Phase => Player::new(Phase::with_all_lags(&lengths, beta)?),
            Self::Residue => Player::new(Residue::new(k)?),
            Self::Fifo => Player::new(Fifo),
            Self::Blocks => Player::new(Phase::with_best_lags(&lengths, beta)?),
        })
    }

    /// The best ratio that a built-in algorithm is proved to keep on these lengths, and which it is.
    pub(crate) fn best_guarantee(lengths: &Lengths, beta: &Beta) -> (crate::number::Real, Self) {
        let (forms, k) = (crate::bounds::Forms::exact(beta), lengths.longest());
        if lengths.all_divide_longest() {
            return (forms.tight(k), Self::Phase);
        }
        let lags = Phase::best_lags(lengths, beta);
        let lagging = if Some(lags) == lengths.lcm() {
            Self::Phase
        } else {
            Self::Blocks
        };
        // `residue` never wins: with k lags, `blocks` already keeps more than 1/k.
        let (greedy, lagged) = (forms.greedy(k), Phase::guarantee(lags, lengths, &forms));
        if greedy.is_surely_below(&lagged) {
            (lagged, lagging)
        } else {
            (greedy, Self::Greedy)
        }
    }
}

/// An algorithm to run or search: a built-in one, which adapts to the lengths, or one's own.
#[derive(Clone)]
#[non_exhaustive]
pub enum Contender {
    /// One that ships with the crate.
    BuiltIn(BuiltIn),
    /// Any other.
    Custom(Player),
}

impl Contender {
    pub(crate) fn player(&self, k: u64, lengths: &Lengths, beta: &Beta) -> Result<Player> {
        match self {
            Self::BuiltIn(algorithm) => algorithm.player(k, lengths, beta),
            Self::Custom(player) => Ok(player.clone()),
        }
    }
}

impl From<BuiltIn> for Contender {
    fn from(algorithm: BuiltIn) -> Self {
        Self::BuiltIn(algorithm)
    }
}

impl From<Player> for Contender {
    fn from(player: Player) -> Self {
        Self::Custom(player)
    }
}

impl fmt::Display for BuiltIn {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&format!("{self:?}").to_lowercase())
    }
}

impl FromStr for BuiltIn {
    type Err = Error;
    fn from_str(text: &str) -> Result<Self> {
        let name = text.trim().to_lowercase();
        let name = match name.as_str() {
            "a1" => "greedy",
            "a_d" => "delayed",
            other => other,
        };
        Self::ALL
            .iter()
            .copied()
            .find(|algorithm| algorithm.to_string() == name)
            .ok_or_else(|| {
                Error::invalid(
                    "`algorithm`",
                    format!(
                        "{} is unknown; use one of {}",
                        quoted(text),
                        Self::ALL.iter().join(", ")
                    ),
                )
            })
    }
}
