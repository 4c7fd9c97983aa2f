//! Limits on work and memory that give the same answer on any machine.

use std::hash::{Hash, Hasher};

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

/// About the bytes that a value takes in a growing table, with all that it owns.
///
/// A user's type says nothing of its size, but to hash it is to walk through it. Padding, spare
/// capacity and the allocator's own records about double what is seen there.
pub(crate) fn footprint<T: Hash>(value: &T) -> u64 {
    let mut seen = ByteCount(size_of::<T>() as u64);
    value.hash(&mut seen);
    2 * seen.finish()
}

struct ByteCount(u64);

impl Hasher for ByteCount {
    fn write(&mut self, bytes: &[u8]) {
        self.0 += bytes.len() as u64;
    }

    fn finish(&self) -> u64 {
        self.0
    }
}
