//! An algorithm that is only a function of the turn.

use super::{Action, Algorithm, Profile, Turn};

pub(super) struct Function<F> {
    pub profile: Profile,
    pub decide: F,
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
