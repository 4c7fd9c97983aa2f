//! A limit on the search for `opt` that gives the same answer on any machine.

/// What the search may still spend, in products of machine words.
#[derive(Clone)]
pub(crate) struct Work(pub(super) u64);

impl Work {
    /// About two seconds.
    pub fn for_one() -> Self {
        Self(600_000_000)
    }

    /// About ten seconds, to be shared by all the instances of a certificate or a family.
    pub fn for_many() -> Self {
        Self(3_000_000_000)
    }

    /// A few milliseconds, for a candidate in a search.
    pub fn for_a_glance() -> Self {
        Self(2_000_000)
    }

    /// `None` if less than `amount` is left.
    pub(super) fn spend(&mut self, amount: u64) -> Option<()> {
        self.0 = self.0.checked_sub(amount)?;
        Some(())
    }
}
