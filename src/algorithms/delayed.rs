//! The algorithm `A_d` of the paper's Lemma 2.

use super::{Action, Algorithm, Guarantee, Profile, Turn};
use crate::bounds::Forms;
use crate::model::Beta;

/// Waits until `k − 1` steps after the first arrival, then acts as `greedy`.
///
/// It keeps `β^(k−1)` of what `greedy` earns (Lemma 2).
pub(super) struct Delayed {
    k: u64,
    guarantee: Guarantee,
}

impl Delayed {
    pub fn new(k: u64, longest: u64, beta: &Beta) -> Self {
        let ratio = Forms::exact(beta).greedy(longest);
        let mut guarantee = Guarantee::new(ratio, "β^(k−1), Lemma 2");
        guarantee.against = Some("greedy".into());
        Self { k, guarantee }
    }
}

impl Algorithm for Delayed {
    type Plan = ();
    type Memory = ();

    fn profile(&self) -> Profile {
        Profile::built_in("delayed", Some(self.guarantee.clone()))
    }

    #[inline]
    fn decide(&self, _: &(), _: &mut (), turn: &mut Turn) -> Action {
        let opening = turn.arrived()[0].arrival() + self.k - 1;
        if turn.time() < opening {
            Action::WaitUntil(opening)
        } else {
            Action::Start(turn.best())
        }
    }
}
