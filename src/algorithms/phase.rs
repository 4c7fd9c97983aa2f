//! The algorithm that reaches the conjectured ratio, and its variant `blocks`.

use super::relaxation::{Relaxation, check_draws, max_total_length};
use super::{Action, Algorithm, Guarantee, Profile, Turn, View};
use crate::bounds::Forms;
use crate::error::Result;
use crate::model::{Beta, Lengths};
use crate::number::Real;

/// Trails `opt*` by a lag drawn uniformly from `0..lags`.
///
/// When `opt*` runs a unit of a job of length `l`, the lag rotates within its block of `l` lags,
/// and the job is booked if the lag was the first of its block. A lag beyond the last whole block
/// stays put. With `lags` the lcm of the lengths, all blocks are whole and the expected reward is
/// exactly `c(lags) · opt*`. `docs/proofs.md` proves this, and the guarantee with fewer lags.
pub(super) struct Phase {
    lags: u64,
    profile: Profile,
}

#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub(super) struct Trail {
    lag: Option<u64>,
    units_read: usize,
}

impl Phase {
    pub fn with_all_lags(lengths: &Lengths, beta: &Beta) -> Result<Self> {
        Self::new("phase", lengths.lcm(), lengths, beta)
    }

    pub fn with_best_lags(lengths: &Lengths, beta: &Beta) -> Result<Self> {
        Self::new(
            "blocks",
            Some(Self::best_lags(lengths, beta)),
            lengths,
            beta,
        )
    }

    fn new(name: &str, lags: Option<u64>, lengths: &Lengths, beta: &Beta) -> Result<Self> {
        let lags = check_draws(name, lags)?;
        let source = if Some(lags) == lengths.lcm() {
            format!("c({lags})")
        } else {
            format!("with {lags} lags")
        };
        let guarantee = Guarantee::new(
            Self::guarantee(lags, lengths, &Forms::exact(beta)),
            format!("{source}, docs/proofs.md"),
        );
        let profile = Profile::built_in(name, Some(guarantee));
        Ok(Self {
            lags,
            profile: Profile {
                randomized: true,
                max_length: lags,
                max_total_length: max_total_length(lags),
                ..profile
            },
        })
    }

    /// The least of `(1 + β + … + β^(covered − 1)) / lags`, where a length's whole blocks cover `covered` lags.
    pub fn guarantee(lags: u64, lengths: &Lengths, forms: &Forms) -> Real {
        let covered = lengths
            .as_slice()
            .iter()
            .map(|length| lags - lags % length)
            .min()
            .unwrap_or(lags);
        forms.beta.geometric_sum(covered) / &Real::from(lags)
    }

    /// The number of lags with the best guarantee, among the lcm and the first few hundred from k on.
    pub fn best_lags(lengths: &Lengths, beta: &Beta) -> u64 {
        let (k, forms) = (lengths.longest(), Forms::enclosed(beta));
        let lcm = lengths.lcm().filter(|lcm| *lcm < 1 << 40);
        let candidates = (k..lcm.unwrap_or(u64::MAX).min(k + 500)).chain(lcm);
        let rated = candidates.map(|lags| (lags, Self::guarantee(lags, lengths, &forms)));
        rated
            .reduce(|best, next| {
                if best.1.is_surely_below(&next.1) {
                    next
                } else {
                    best
                }
            })
            .map_or(k, |best| best.0)
    }
}

impl Algorithm for Phase {
    type Plan = Relaxation;
    type Memory = Trail;

    fn profile(&self) -> Profile {
        self.profile.clone()
    }

    #[inline]
    fn observe(&self, relaxation: &mut Relaxation, view: &View) {
        relaxation.catch_up(view);
    }

    #[inline]
    fn decide(&self, relaxation: &Relaxation, trail: &mut Trail, turn: &mut Turn) -> Action {
        let lag = trail.lag.get_or_insert_with(|| turn.uniform(self.lags));
        for unit in &relaxation.units[trail.units_read..] {
            let length = unit.job.length();
            let offset = *lag % length;
            let is_in_whole_block = *lag - offset + length <= self.lags;
            let books = is_in_whole_block && offset == 0;
            if books && unit.time + *lag > turn.time() {
                return Action::WaitUntil(unit.time + *lag);
            }
            trail.units_read += 1;
            if books {
                *lag += length - 1;
                return Action::Start(unit.job);
            }
            *lag -= u64::from(is_in_whole_block);
        }
        relaxation.wait()
    }
}
