//! The paper's Algorithm 2. Comments give its line numbers.

use std::collections::VecDeque;

use super::engine::JobSet;
use super::{Action, Algorithm, Guarantee, KnownJob, Profile, Turn, View};
use crate::bounds::Forms;
use crate::error::Result;
use crate::model::Lengths;

/// Room for the offers of a typical play in a search, so that their list need not grow.
const USUAL_OFFERS: usize = 8;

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

/// The long jobs that line 3 has put off to one time.
struct Postponed {
    until: u64,
    jobs: JobSet,
}

/// Lines 2 and 3, which do not depend on the coins.
#[derive(Default)]
pub(super) struct Offers {
    made: Vec<Offer>,
    arrivals_read: usize,
    /// One entry for each of the last k times that had a long job, even if none was left over.
    longs: VecDeque<Postponed>,
    /// The short jobs left over, which are put off by one step at a time.
    shorts: JobSet,
}

impl Offers {
    /// The next time at which `L(t)` or `S(t)` may hold a job, or `u64::MAX` if none is known.
    #[inline]
    fn next_time(&self, view: &View) -> u64 {
        let unread = view.arrived().get(self.arrivals_read);
        let mut next = unread.map_or(u64::MAX, |job| job.arrival());
        if let Some(postponed) = self.longs.front() {
            next = next.min(postponed.until);
        }
        if !self.shorts.is_empty()
            && let Some(last) = self.made.last()
        {
            next = next.min(last.time + 1);
        }
        next
    }

    #[inline]
    fn make_offer(&mut self, time: u64, k: u64, view: &View) {
        // Line 2: the best long and short job, of those that arrive or were put off to now.
        let mut longs = self.take_longs_due(time);
        for job in &view.arrived()[self.arrivals_read..] {
            if job.arrival() != time {
                break;
            }
            if job.length() == 1 {
                self.shorts.insert(*job);
            } else {
                longs.insert(*job);
            }
            self.arrivals_read += 1;
        }
        let long = longs.pop_best(view);
        let short = self.shorts.pop_best(view);
        if long.is_some() || short.is_some() {
            self.made.push(Offer {
                time,
                long,
                short,
                recent_longs: self.longs.len() as u64,
            });
        }
        // Line 3: the others come again after their own length.
        if long.is_some() {
            self.longs.push_back(Postponed {
                until: time + k,
                jobs: longs,
            });
        }
    }

    #[inline]
    fn take_longs_due(&mut self, time: u64) -> JobSet {
        let is_due = self.longs.front().is_some_and(|next| next.until == time);
        if is_due && let Some(due) = self.longs.pop_front() {
            return due.jobs;
        }
        JobSet::EMPTY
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
            offers.made.reserve(USUAL_OFFERS);
        }
        loop {
            let time = offers.next_time(view);
            if time > view.time() {
                return;
            }
            offers.make_offer(time, self.k, view);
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
            for offered in [offer.long, offer.short] {
                if let Some(job) = offered
                    && offered != chosen
                {
                    turn.discard(job);
                }
            }
            if let Some(job) = chosen {
                return Action::Start(job);
            }
        }
        Action::wait_until(offers.next_time(turn))
    }
}
