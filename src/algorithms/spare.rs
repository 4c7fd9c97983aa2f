//! `phase` with a reserve for jobs of length `k − 1`. `docs/exact-ratios.md` has its proof.

use super::relaxation::{Relaxation, check_draws, max_total_length};
use super::{Action, Algorithm, Guarantee, Profile, Turn, View};
use crate::bounds::{Forms, spare_accepts};
use crate::error::{Error, Result};
use crate::model::{Beta, Lengths};
use crate::number::{Rational, sum};
use crate::work::words;

/// The machine words in the probabilities of all roles. Each start keeps one of those.
const MAX_WORDS: u64 = 200_000;

/// Trails `opt*` by a lag, which it reads from a random [`Role`] and a flag that all draws share.
///
/// Each unit of `opt*` permutes the roles among those of equal mass, and a whole job restores them.
/// With `G(n) = 1 + β + … + β^(n−1)`, each unit books at least this share of its own reward:
///
/// ```text
/// 1 / ((k − 2) / G(k − 1) + 2 / G(k))
/// ```
pub(super) struct Spare {
    k: u64,
    /// The probabilities of a regular role, a relief role and a reserve role.
    kinds: [Rational; 3],
    profile: Profile,
}

/// Write `n = k − 1`. The roles of one phase have the mass `G(n)` in all.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Role {
    /// A phase from 0 to `n`, and a ticket below `n`. In the phase `n`, which no block of `n` lags
    /// covers, the ticket counts down to the one unit that may book.
    Regular { phase: u64, ticket: u64 },
    /// A phase from 0 to `n`, with the mass `β^n`. In the phase `n` it is the reserve's last place.
    Relief { phase: u64 },
    /// A place below `n − 1`, with the mass `β^n`. It books only jobs of length `n`.
    Reserve { place: u64 },
}

/// How far one draw has followed `opt*`.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Trail {
    role: Role,
    /// The units of length `n` since the last of another length, modulo `n`.
    flag: u64,
    units_read: usize,
}

/// What one unit does in a role.
struct Move {
    books: bool,
    next: Role,
}

impl Spare {
    pub fn new(k: u64, beta: &Beta) -> Result<Self> {
        let k = k.max(2);
        let roles = check_draws("spare", Some(k * k + k - 2))?;
        let size = roles * words(k * beta.bits());
        if size > MAX_WORDS {
            let problem =
                "its probabilities are past the limit; use shorter lengths, or a shorter β";
            return Err(Error::limit("spare", problem));
        }
        let of_one_relief = beta.pow(k - 1);
        let masses = [
            (beta.span(k - 1) - &of_one_relief) * Rational::from(k),
            &of_one_relief * Rational::from(k),
            &of_one_relief * Rational::from(k - 2),
        ];
        let total = sum(&masses);
        let lengths = Lengths::new((1..=k).filter(|&length| spare_accepts(k, length)))?;
        let source = format!("low({k}), docs/exact-ratios.md");
        let guarantee = Guarantee::new(Forms::exact(beta).spare(k), source);
        let profile = Profile {
            randomized: true,
            draws: roles,
            lengths: Some(lengths),
            max_total_length: max_total_length(size),
            ..Profile::built_in("spare", Some(guarantee))
        };
        Ok(Self {
            k,
            kinds: masses.map(|mass| mass / &total),
            profile,
        })
    }

    fn draw(&self, turn: &mut Turn) -> Trail {
        let k = self.k;
        let role = match turn.pick(&self.kinds) {
            0 => Role::Regular {
                phase: turn.uniform(k),
                ticket: turn.uniform(k - 1),
            },
            1 => Role::Relief {
                phase: turn.uniform(k),
            },
            _ => Role::Reserve {
                place: turn.uniform(k - 2),
            },
        };
        Trail {
            role,
            flag: 0,
            units_read: 0,
        }
    }

    /// Before a unit at the step `t`, nothing is booked from `t + lag` on.
    fn lag(&self, role: Role, flag: u64) -> u64 {
        let n = self.k - 1;
        let in_reserve = |place: u64| place + u64::from(place + flag == n - 1);
        match role {
            Role::Regular { phase, .. } | Role::Relief { phase } if phase < n => phase,
            Role::Regular { .. } => n - flag,
            Role::Relief { .. } => in_reserve(n - 1),
            Role::Reserve { place } => in_reserve(place),
        }
    }

    /// A unit of length `k − 1`.
    fn misfit(&self, role: Role, flag: u64) -> Move {
        let n = self.k - 1;
        let in_reserve = |place: u64| Move {
            books: place == 0,
            next: match place {
                0 => Role::Relief { phase: n },
                _ => Role::Reserve { place: place - 1 },
            },
        };
        match role {
            Role::Regular { phase, ticket } if phase == n => Move {
                books: ticket == 0 && flag == n - 1,
                next: Role::Regular {
                    phase,
                    ticket: count_down(ticket, n),
                },
            },
            Role::Relief { phase } if phase == n => in_reserve(n - 1),
            Role::Reserve { place } => in_reserve(place),
            _ => rotate(role, n),
        }
    }
}

/// The phase counts down within its block of `length`, and books at the bottom, as in `phase`.
/// A reserve role has no phase, and stays.
fn rotate(mut role: Role, length: u64) -> Move {
    let mut books = false;
    if let Role::Regular { phase, .. } | Role::Relief { phase } = &mut role {
        books = phase.is_multiple_of(length);
        *phase = count_down(*phase, length);
    }
    Move { books, next: role }
}

/// One less, or from the bottom of a block to its top.
fn count_down(number: u64, block: u64) -> u64 {
    if number.is_multiple_of(block) {
        number + block - 1
    } else {
        number - 1
    }
}

impl Algorithm for Spare {
    type Plan = Relaxation;
    type Memory = Option<Trail>;

    fn profile(&self) -> Profile {
        self.profile.clone()
    }

    fn observe(&self, relaxation: &mut Relaxation, view: &View) {
        relaxation.catch_up(view);
    }

    /// Bookings come in the order of their starts, so a unit that books stays unread until then.
    fn decide(
        &self,
        relaxation: &Relaxation,
        trail: &mut Option<Trail>,
        turn: &mut Turn,
    ) -> Action {
        let trail = trail.get_or_insert_with(|| self.draw(turn));
        for unit in &relaxation.units[trail.units_read..] {
            let Trail { role, flag, .. } = *trail;
            let length = unit.job.length();
            let (Move { books, next }, next_flag) = if self.k.is_multiple_of(length) {
                (rotate(role, length), 0)
            } else {
                (self.misfit(role, flag), (flag + 1) % length)
            };
            let start = unit.time + self.lag(role, flag);
            if books && start > turn.time() {
                return Action::WaitUntil(start);
            }
            trail.role = next;
            trail.flag = next_flag;
            trail.units_read += 1;
            if books {
                return Action::Start(unit.job);
            }
        }
        relaxation.wait()
    }
}
