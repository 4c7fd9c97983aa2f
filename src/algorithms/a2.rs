//! The paper's Algorithm 2. Comments give its line numbers.

use std::collections::VecDeque;

use super::engine::JobSet;
use super::{Action, Algorithm, Guarantee, KnownJob, Profile, Turn, View};
use crate::bounds::Forms;
use crate::error::Result;
use crate::model::Lengths;

/// Offers each job the machine once, and accepts a long one with the probability σ(t) that makes
/// its overall chance exactly `1/(k+1)`. For lengths 1 and k; it keeps `1/(k+1)` (Theorem 3).
pub(super) struct A2 {
    k: u64,
    lengths: Lengths,
}

/// The jobs `l*` and `s*` of one time.
struct Offer {
    time: u64,
    long: Option<KnownJob>,
    short: Option<KnownJob>,
    /// How many of the previous `k − 1` times had a long job: `Σ μ(L(t − i))`.
    recent_longs: u64,
}

/// Lines 2 and 3, which do not depend on the coins.
#[derive(Default)]
pub(super) struct Offers {
    made: Vec<Offer>,
    arrivals_read: usize,
    /// For each recent time `t` with a long job: `t + k`, and the jobs delayed to it.
    delayed_long: VecDeque<(u64, JobSet)>,
    delayed_short: JobSet,
}

impl Offers {
    /// The next time at which `L(t)` or `S(t)` may hold a job.
    #[inline]
    fn next_time(&self, view: &View) -> u64 {
        let arrival = view
            .arrived()
            .get(self.arrivals_read)
            .map_or(u64::MAX, |job| job.arrival());
        let long = self
            .delayed_long
            .front()
            .map_or(u64::MAX, |(time, _)| *time);
        let short = self
            .made
            .last()
            .filter(|_| !self.delayed_short.is_empty())
            .map_or(u64::MAX, |offer| offer.time + 1);
        arrival.min(long).min(short)
    }
}

impl A2 {
    pub fn new(k: u64) -> Result<Self> {
        Ok(Self {
            k,
            lengths: Lengths::short_and_long(k)?,
        })
    }
}

impl Algorithm for A2 {
    type Plan = Offers;
    /// The number of offers dealt with.
    type Memory = usize;

    fn profile(&self) -> Profile {
        let guarantee = Guarantee::new(Forms::a2(self.k), "1/(k+1), Theorem 3");
        Profile {
            randomized: true,
            lengths: Some(self.lengths.clone()),
            ..Profile::built_in("a2", Some(guarantee))
        }
    }

    #[inline]
    fn observe(&self, offers: &mut Offers, view: &View) {
        if offers.made.capacity() == 0 {
            offers.made.reserve(12);
        }
        loop {
            let time = offers.next_time(view);
            if time > view.time() {
                return;
            }
            // Line 2.
            let is_due = offers
                .delayed_long
                .front()
                .is_some_and(|(due, _)| *due == time);
            let mut longs = is_due
                .then(|| offers.delayed_long.pop_front())
                .flatten()
                .unwrap_or_default()
                .1;
            for job in view.arrived()[offers.arrivals_read..]
                .iter()
                .take_while(|job| job.arrival() == time)
            {
                if job.length() == 1 {
                    &mut offers.delayed_short
                } else {
                    &mut longs
                }
                .insert(*job);
                offers.arrivals_read += 1;
            }
            let (long, short) = (longs.pop_best(view), offers.delayed_short.pop_best(view));
            if long.is_some() || short.is_some() {
                offers.made.push(Offer {
                    time,
                    long,
                    short,
                    recent_longs: offers.delayed_long.len() as u64,
                });
            }
            // Line 3.
            if long.is_some() {
                offers.delayed_long.push_back((time + self.k, longs));
            }
        }
    }

    #[inline]
    fn decide(&self, offers: &Offers, dealt_with: &mut usize, turn: &mut Turn) -> Action {
        for offer in &offers.made[*dealt_with..] {
            *dealt_with += 1;
            let chosen = match offer.long {
                // Line 17: the machine was busy at the time.
                _ if offer.time < turn.time() => None,
                // Lines 6 to 8.
                Some(long) if turn.chance(1, self.k + 1 - offer.recent_longs) => Some(long),
                // Lines 10, 11 and 14.
                _ => offer.short,
            };
            for job in [offer.long, offer.short]
                .into_iter()
                .flatten()
                .filter(|job| Some(*job) != chosen)
            {
                turn.discard(job);
            }
            if let Some(job) = chosen {
                return Action::Start(job);
            }
        }
        Action::wait_until(offers.next_time(turn))
    }
}
