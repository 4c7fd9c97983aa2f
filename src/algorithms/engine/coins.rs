//! Coins that replay a turn once for each way they can fall, or that fall at random.

use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::mass::{Mass, Odds};
use crate::number::{Rational, sum, to_float};

/// More tosses than this in one turn are taken for a loop that never ends.
const MAX_TOSSES: usize = 200;

struct Toss {
    side: u64,
    sides: u64,
    odds: Odds,
}

/// Unless they are seeded, they follow a script that counts through all outcomes like an odometer.
#[derive(Default)]
pub(super) struct Coins {
    /// The tosses of this replay, then what is left of the script from the last one.
    script: Vec<Toss>,
    tossed: usize,
    /// How many of those were in earlier turns, where the script spans a whole run.
    in_earlier_turns: usize,
    random: Option<Box<ChaCha8Rng>>,
    /// The logarithm of the probability of the sides that were drawn at random.
    pub log_chance: f64,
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

    /// Whether the script holds further tosses, from an earlier play of this turn.
    #[inline]
    pub fn is_replaying(&self) -> bool {
        self.tossed < self.script.len()
    }

    /// The side that the script has next, or the first side of a coin that is new to it.
    #[inline]
    fn toss(&mut self, sides: u64, odds_of: impl FnOnce(u64) -> Odds) -> u64 {
        if self.tossed - self.in_earlier_turns >= MAX_TOSSES {
            return self.toss_too_many(sides);
        }
        let scripted = self.script.get_mut(self.tossed);
        let side = scripted.as_ref().map_or(0, |toss| toss.side.min(sides - 1));
        let toss = Toss {
            side,
            sides,
            odds: odds_of(side),
        };
        match scripted {
            Some(scripted) => *scripted = toss,
            None => self.script.push(toss),
        }
        self.tossed += 1;
        side
    }

    /// Turns to real randomness, which lets a loop that waits for one side come to its end.
    #[cold]
    fn toss_too_many(&mut self, sides: u64) -> u64 {
        self.misuse = Some("it tossed more than 200 coins in one turn");
        let random = self.random.insert(Box::new(ChaCha8Rng::seed_from_u64(0)));
        random.random_range(0..sides)
    }

    #[inline]
    pub fn chance(&mut self, favourable: u64, total: u64) -> bool {
        if favourable > total || total == 0 {
            self.misuse = Some("it asked for a probability outside 0 to 1");
        }
        if favourable == 0 || favourable >= total {
            return favourable > 0;
        }
        if let Some(random) = &mut self.random {
            let is_favoured = random.random_range(0..total) < favourable;
            let ways = if is_favoured {
                favourable
            } else {
                total - favourable
            };
            self.log_chance += (ways as f64 / total as f64).ln();
            return is_favoured;
        }
        let ways = [favourable, total - favourable];
        self.toss(2, |side| Odds::Small(ways[side as usize], total)) == 0
    }

    #[inline]
    pub fn uniform(&mut self, count: u64) -> u64 {
        if count == 0 {
            self.misuse = Some("it drew from no outcomes");
        }
        if count <= 1 {
            return 0;
        }
        match &mut self.random {
            Some(random) => {
                self.log_chance -= (count as f64).ln();
                random.random_range(0..count)
            }
            None => self.toss(count, |_| Odds::Small(1, count)),
        }
    }

    pub fn pick(&mut self, probabilities: &[Rational]) -> usize {
        let possible: Vec<usize> = (0..probabilities.len())
            .filter(|&at| !probabilities[at].is_zero())
            .collect();
        // Summing fractions is slow, and a replay meets the same ones as the turn's first play.
        let is_valid = self.is_replaying() || is_distribution(probabilities);
        if !is_valid || possible.is_empty() {
            self.misuse = Some("its probabilities are negative or do not sum to exactly 1");
            return 0;
        }
        if let [certain] = possible[..] {
            return certain;
        }
        if let Some(random) = &mut self.random {
            let side = pick_at(random.random(), probabilities, &possible);
            self.log_chance += to_float(&probabilities[side]).ln();
            return side;
        }
        let odds_of = |side: u64| {
            let probability = &probabilities[possible[side as usize]];
            Odds::Large(Box::new(probability.clone()))
        };
        possible[self.toss(possible.len() as u64, odds_of) as usize]
    }

    /// `mass` times the probability of this turn's tosses, if the type can hold it exactly.
    #[inline]
    pub fn weigh<M: Mass>(&self, mass: &M) -> Option<M> {
        self.script[self.in_earlier_turns..self.tossed]
            .iter()
            .try_fold(mass.clone(), |mass, toss| mass.times(&toss.odds))
    }

    /// The product of the scripted coins' numbers of sides, so far.
    pub fn sides(&self) -> u64 {
        let sides = self.script[..self.tossed].iter().map(|toss| toss.sides);
        sides.fold(1, u64::saturating_mul)
    }

    /// Lets the script go on into the next turn.
    pub fn end_turn(&mut self) {
        self.in_earlier_turns = self.tossed;
    }

    /// Moves the script on to the next way the coins can fall; false after the last.
    #[inline]
    pub fn next_replay(&mut self) -> bool {
        self.script.truncate(self.tossed);
        self.tossed = 0;
        self.in_earlier_turns = 0;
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

fn is_distribution(probabilities: &[Rational]) -> bool {
    let has_negative = probabilities.iter().any(|p| *p < Rational::ZERO);
    !has_negative && sum(probabilities).is_one()
}

/// Lays the possible outcomes end to end from 0 to 1, and finds the one that holds `point`.
fn pick_at(mut point: f64, probabilities: &[Rational], possible: &[usize]) -> usize {
    for &at in possible {
        point -= to_float(&probabilities[at]);
        if point < 0.0 {
            return at;
        }
    }
    // Rounding left a sliver at the end.
    possible[possible.len() - 1]
}
