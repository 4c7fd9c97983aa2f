//! The built-in algorithms, by name.

mod designed;
mod mixture;

use std::fmt;
use std::str::FromStr;

use itertools::Itertools;
use strum::VariantArray;

use self::designed::Designed;
pub(crate) use self::mixture::{Ingredient, Mixture};
use super::{
    Player, a2::A2, delayed::Delayed, eager::Eager, fifo::Fifo, greedy::Greedy, hold::Hold,
    phase::Phase, residue::Residue, spare::Spare,
};
use crate::bounds::{Forms, MAX_LAG_COUNT, best_lag_count, spare_suits};
use crate::certificate::GuaranteeCertificate;
use crate::error::{Error, Result, quoted};
use crate::guarantees;
use crate::model::{Beta, Lengths, Spread};
use crate::number::Real;

/// An algorithm that ships with the crate. `docs/algorithms.md` describes each.
///
/// ```
/// use storybound::{Lengths, algorithms::BuiltIn};
/// let player = "a1".parse::<BuiltIn>()?.player(3, &Lengths::short_and_long(3)?, &"1/2".parse()?)?;
/// assert_eq!(player.profile().guarantee.as_ref().unwrap().ratio.approx(), 0.25);
/// # Ok::<(), storybound::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, serde::Serialize, VariantArray)]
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
    /// The lag algorithm that [`guarantees::design`] finds by default. That can take minutes.
    Designed,
    /// `phase` without its needless idling. It earns at least as much on every instance.
    Eager,
    /// For lengths up to 3. It reads values, and has a guarantee against `opt` for β up to 1/2.
    Hold,
    /// `phase` with a reserve, for the length k − 1 beside k and its divisors.
    Spare,
    /// The best policy for the traffic at hand, so only [`simulate`](crate::simulate) can make it.
    /// Elsewhere use [`policy::Outcome::player`](crate::policy::Outcome::player).
    Informed,
}

impl BuiltIn {
    /// All of them but [`Designed`](Self::Designed) and [`Informed`](Self::Informed), which have to
    /// be worked out first, and [`Hold`](Self::Hold) and [`Spare`](Self::Spare), which take only
    /// certain lengths.
    pub const ALL: &[Self] = &{
        // A constant cannot use `filter`.
        let mut all = [Self::Greedy; Self::VARIANTS.len() - 4];
        let (mut seen, mut kept) = (0, 0);
        while seen < Self::VARIANTS.len() {
            if !matches!(
                Self::VARIANTS[seen],
                Self::Designed | Self::Hold | Self::Spare | Self::Informed
            ) {
                all[kept] = Self::VARIANTS[seen];
                kept += 1;
            }
            seen += 1;
        }
        assert!(kept == all.len());
        all
    };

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
            Self::Eager => Player::new(Eager::new(&lengths, beta)?),
            Self::Hold => Player::new(Hold::new(beta)?),
            Self::Spare => Player::new(Spare::new(lengths.longest(), beta)?),
            Self::Informed => {
                let problem = "informed needs to know the traffic; name it in simulate, or in \
                               Python give the algorithm of a policy";
                return Err(Error::invalid("`algorithm`", problem));
            }
            Self::Designed => {
                let options = guarantees::Options::default();
                let design = guarantees::design(&lengths, beta, &options, &Default::default())?;
                Player::designed(&design.certificate, beta)?
            }
        })
    }

    /// The best ratio against `opt*` that has a formula, and the algorithm that keeps it.
    pub(crate) fn best_guarantee(lengths: &Lengths, beta: &Beta) -> (Real, Self) {
        let forms = Forms::exact(beta);
        let k = lengths.longest();
        if lengths.all_divide_longest() {
            return (forms.tight(k), Self::Phase);
        }
        // `residue` never wins: with k lags, `blocks` already keeps more than 1/k.
        let lags = best_lag_count(lengths, beta, MAX_LAG_COUNT);
        let lagging = forms.blocks(lags, lengths);
        let greedy = forms.greedy(k);
        let best = if !greedy.is_surely_below(&lagging) {
            (greedy, Self::Greedy)
        } else if Some(lags) == lengths.lcm() {
            (lagging, Self::Phase)
        } else {
            (lagging, Self::Blocks)
        };
        match spare_suits(lengths).then(|| forms.spare(k)) {
            Some(spare) if best.0.is_surely_below(&spare) => (spare, Self::Spare),
            _ => best,
        }
    }
}

impl Player {
    /// The algorithm of a guarantee file, under the name `designed`. Its guarantee is what the
    /// checker proves at this β, whatever the file claims.
    pub fn designed(certificate: &GuaranteeCertificate, beta: &Beta) -> Result<Self> {
        Ok(Self::new(Designed::new(certificate, beta)?))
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

    /// The same, with the guarantee that it has if values keep to a spread.
    pub(crate) fn player_within(
        &self,
        spread: Option<&Spread>,
        k: u64,
        lengths: &Lengths,
        beta: &Beta,
    ) -> Result<Player> {
        match (self, spread) {
            (Self::BuiltIn(BuiltIn::Greedy), Some(spread)) => {
                let longest = lengths.longest().max(k);
                Ok(Player::new(Greedy::within(spread, longest, beta)))
            }
            _ => self.player(k, lengths, beta),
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
        let mut known = Self::VARIANTS.iter().copied();
        let names = known.clone().join(", ");
        known
            .find(|algorithm| algorithm.to_string() == name)
            .ok_or_else(|| {
                let problem = format!("{} is unknown; use one of {names}", quoted(text));
                Error::invalid("`algorithm`", problem)
            })
    }
}
