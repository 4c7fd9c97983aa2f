//! Limits on work that give the same answer on any machine.

/// What a computation may still spend. Its unit is as a rule a product of machine words.
#[derive(Clone)]
pub(crate) struct Work(pub u64);

impl Work {
    /// About two seconds, for the search for one `opt`.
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
    pub fn spend(&mut self, amount: u64) -> Option<()> {
        self.0 = self.0.checked_sub(amount)?;
        Some(())
    }
}

/// The machine words that a number of this length takes.
pub(crate) fn words(bits: u64) -> u64 {
    bits.div_ceil(u64::BITS.into()).max(1)
}
