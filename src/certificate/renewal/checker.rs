//! The checker of a renewal ceiling. `docs/proofs.md` shows that its result is a ceiling.
//!
//! Jobs of length `k` arrive with independent gaps, and only the newest counts. It finds the
//! machine busy for `b` steps, and the algorithm picks a wait `s ≥ b`. For every `b` and `s` this
//! computes
//!
//! ```text
//! β^s + Σ_g p_g · h(next(b, s, g)) − h(b)
//! ```
//!
//! and returns the greatest. It assumes nothing about the gaps `p` or the potential `h`.

use rayon::prelude::*;

use super::RenewalCertificate;
use crate::number::{IBig, Rational, UBig, numerator_over};

/// The greatest left side, and the first busy time and wait that attain it.
pub(super) struct Greatest<T> {
    pub total: T,
    pub busy: usize,
    pub wait: usize,
}

/// The certificate's numbers, as whole multiples of two units.
struct Game {
    length: usize,
    /// `p_1`, `p_2`, …, and the whole number that stands for probability 1.
    gaps: Vec<IBig>,
    certainty: UBig,
    /// `h(b)` and `β^s`, which share their unit.
    potential: Vec<IBig>,
    discounts: Vec<IBig>,
}

/// `gap_denominator` makes the gaps whole, and `denominator` the potential and the powers of β.
pub(super) fn greatest(
    certificate: &RenewalCertificate,
    gap_denominator: &UBig,
    denominator: &UBig,
) -> Greatest<Rational> {
    let whole = |numbers: &[Rational], denominator| {
        numbers
            .iter()
            .map(|number| numerator_over(number, denominator))
            .collect()
    };
    let waits = 0..=certificate.longest_wait();
    let discounts: Vec<Rational> = waits.map(|wait| certificate.beta.pow(wait)).collect();
    let game = Game {
        length: certificate.length as usize,
        gaps: whole(&certificate.gaps, gap_denominator),
        certainty: gap_denominator.clone(),
        potential: whole(&certificate.potential, denominator),
        discounts: whole(&discounts, denominator),
    };
    let Greatest { total, busy, wait } = game.greatest();
    let total = Rational::from_parts(total, gap_denominator * denominator);
    Greatest { total, busy, wait }
}

impl Game {
    fn greatest(&self) -> Greatest<IBig> {
        let waits = 0..self.discounts.len();
        let if_started: Vec<IBig> = waits
            .into_par_iter()
            .map(|wait| self.if_started(wait))
            .collect();
        let busy_times = (0..self.length).into_par_iter();
        let by_busy_time = busy_times.map(|busy| self.best_wait(busy, &if_started));
        let greater = |a: Greatest<IBig>, b: Greatest<IBig>| if b.total > a.total { b } else { a };
        by_busy_time
            .reduce_with(greater)
            .expect("a length is at least 1")
    }

    /// Tries every wait from `busy` to the longest gap. A longer one gains nothing.
    fn best_wait(&self, busy: usize, if_started: &[IBig]) -> Greatest<IBig> {
        // The terms that depend on `busy`: `−h(b)`, and those of the gaps up to the wait.
        let mut rest = -(&self.potential[busy] * &self.certainty);
        for gap in 1..=busy.min(self.gaps.len()) {
            rest += self.if_overtaken(busy, gap);
        }
        let mut best = Greatest {
            total: &if_started[busy] + &rest,
            busy,
            wait: busy,
        };
        let waits = if_started.iter().enumerate().take(self.gaps.len() + 1);
        for (wait, started) in waits.skip(busy + 1) {
            rest += self.if_overtaken(busy, wait);
            let total = started + &rest;
            if total > best.total {
                best = Greatest { total, busy, wait };
            }
        }
        best
    }

    /// `β^s`, and the terms of the gaps `g > s`. There the job has started, and it runs for
    /// `s + k − g` more steps when the next one arrives.
    fn if_started(&self, wait: usize) -> IBig {
        let mut total = &self.discounts[wait] * &self.certainty;
        for gap in wait + 1..=self.gaps.len() {
            total += self.term(gap, (wait + self.length).saturating_sub(gap));
        }
        total
    }

    /// The term of a gap `g ≤ s`. The next job comes first, and finds what is left of `busy`.
    fn if_overtaken(&self, busy: usize, gap: usize) -> IBig {
        self.term(gap, busy.saturating_sub(gap))
    }

    /// `p_g · h(next)`.
    fn term(&self, gap: usize, next: usize) -> IBig {
        &self.gaps[gap - 1] * &self.potential[next]
    }
}
