//! The paper's Algorithm 1.

use super::{Action, Algorithm, Guarantee, Profile, Turn};
use crate::bounds::Forms;
use crate::model::{Beta, Spread};

/// Starts the best pending job whenever the machine is free.
///
/// It keeps `β^(k−1)` of `opt*` (Theorem 1), and no deterministic algorithm keeps more (Theorem 2).
pub(super) struct Greedy(Guarantee);

impl Greedy {
    pub fn new(longest: u64, beta: &Beta) -> Self {
        let ratio = Forms::exact(beta).greedy(longest);
        Self(Guarantee::new(ratio, "β^(k−1), Theorem 1"))
    }

    /// The same rule, with its better guarantee for values from 1 to R.
    pub fn within(spread: &Spread, longest: u64, beta: &Beta) -> Self {
        let ratio = Forms::exact(beta).greedy_spread(longest, spread);
        let source = "(1 + (R−1)β^k) / (1 + (R−1)β), docs/proofs.md";
        Self(Guarantee::new(ratio, source))
    }
}

impl Algorithm for Greedy {
    type Plan = ();
    type Memory = ();

    fn profile(&self) -> Profile {
        Profile::built_in("greedy", Some(self.0.clone()))
    }

    #[inline]
    fn decide(&self, _: &(), _: &mut (), turn: &mut Turn) -> Action {
        Action::Start(turn.best())
    }
}
