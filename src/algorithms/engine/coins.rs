//! Coins that replay a turn once for each way they can fall, or that fall at random.

use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::outcome::{Mass, Odds};
use crate::number::{Rational, sum, to_float};

/// More tosses than this in one turn are taken for a loop that never ends.
const MAX_TOSSES: usize = 200;

struct Toss {
    side: u64,
    sides: u64,
    odds: Odds,
}

#[derive(Default)]
pub(super) struct Coins {
    /// The tosses of this replay, then what is left of the script from the last one.
    script: Vec<Toss>,
    tossed: usize,
    random: Option<Box<ChaCha8Rng>>,
    pub misuse: Option<&'static str>,
}

impl Coins {
    pub fn seeded(seed: u64) -> Self {
        Self {
            random: Some(Box::new(ChaCha8Rng::seed_from_u64(seed))),
            ..Self::default()
        }
    }

    /// Whether the turn's result depends on a scripted coin.
    #[inline]
    pub fn were_tossed(&self) -> bool {
        self.tossed > 0
    }

    #[inline]
    fn toss(&mut self, sides: u64, odds_of: impl FnOnce(u64) -> Odds) -> u64 {
        if self.tossed >= MAX_TOSSES {
            self.misuse = Some("it tossed more than 200 coins in one turn");
            // Real randomness lets a loop that waits for one side come to its end.
            return self
                .random
                .get_or_insert_with(|| Box::new(ChaCha8Rng::seed_from_u64(0)))
                .random_range(0..sides);
        }
        let side = self
            .script
            .get(self.tossed)
            .map_or(0, |toss| toss.side.min(sides - 1));
        let toss = Toss {
            side,
            sides,
            odds: odds_of(side),
        };
        match self.script.get_mut(self.tossed) {
            Some(scripted) => *scripted = toss,
            None => self.script.push(toss),
        }
        self.tossed += 1;
        side
    }

    #[inline]
    pub fn chance(&mut self, favourable: u64, total: u64) -> bool {
        if favourable > total || total == 0 {
            self.misuse = Some("it asked for a probability outside 0 to 1");
        }
        match &mut self.random {
            _ if favourable == 0 || favourable >= total => favourable > 0,
            Some(random) => random.random_range(0..total) < favourable,
            None => {
                self.toss(2, |side| {
                    Odds::Small(
                        if side == 0 {
                            favourable
                        } else {
                            total - favourable
                        },
                        total,
                    )
                }) == 0
            }
        }
    }

    #[inline]
    pub fn uniform(&mut self, count: u64) -> u64 {
        if count == 0 {
            self.misuse = Some("it drew from no outcomes");
        }
        match &mut self.random {
            _ if count <= 1 => 0,
            Some(random) => random.random_range(0..count),
            None => self.toss(count, |_| Odds::Small(1, count)),
        }
    }

    pub fn pick(&mut self, probabilities: &[Rational]) -> usize {
        if !sum(probabilities).is_one() || probabilities.iter().any(|p| *p < Rational::ZERO) {
            self.misuse = Some("its probabilities are negative or do not sum to exactly 1");
            return 0;
        }
        let possible: Vec<usize> = (0..probabilities.len())
            .filter(|&at| !probabilities[at].is_zero())
            .collect();
        let side = match &mut self.random {
            _ if possible.len() == 1 => 0,
            Some(random) => {
                let mut left: f64 = random.random();
                let reached = |&at: &usize| {
                    left -= to_float(&probabilities[at]);
                    left < 0.0
                };
                possible
                    .iter()
                    .position(reached)
                    .unwrap_or(possible.len() - 1)
            }
            None => self.toss(possible.len() as u64, |side| {
                Odds::Large(probabilities[possible[side as usize]].clone().into())
            }) as usize,
        };
        possible[side]
    }

    /// `mass` times the probability of this replay, if the type can hold it exactly.
    #[inline]
    pub fn weigh<M: Mass>(&self, mass: &M) -> Option<M> {
        self.script[..self.tossed]
            .iter()
            .try_fold(mass.clone(), |mass, toss| mass.times(&toss.odds))
    }

    /// Moves the script on to the next way the coins can fall; false after the last.
    #[inline]
    pub fn next_replay(&mut self) -> bool {
        self.script.truncate(std::mem::take(&mut self.tossed));
        while let Some(last) = self.script.last_mut() {
            last.side += 1;
            if last.side < last.sides {
                return true;
            }
            self.script.pop();
        }
        false
    }
}
