//! Playing each way that the coins can fall as a run of its own, one after the other.
//!
//! No memory is copied and no outcomes are merged, so the time grows with the number of ways.

use super::coins::Coins;
use super::referee::Referee;
use super::{Fault, Lineup, Mass, Outcome, Patience, Share, single};
use crate::algorithms::Algorithm;
use crate::error::Error;

/// After this many runs, a few random ones tell whether there is any hope of an end.
const FIRST_RUNS: usize = 100;
/// Of `n` ways, a random one has a probability below `RARITY / n` with a chance of at most this.
const RARITY: f64 = 1e-4;
/// So this many such ways in a row show that there are more, but for a chance of 10^−12.
const RARE_WAYS: u64 = 3;

/// Fills `outcome` with every start that can happen, and its probability.
///
/// It gives up after a run whose coins' sides multiply to more than `most_sides`. If no
/// run's do, there are at most that many runs.
pub(crate) fn play<A: Algorithm, M: Mass>(
    algorithm: &A,
    lineup: &Lineup,
    patience: Option<Patience>,
    most_sides: Option<u64>,
    outcome: &mut Outcome<M>,
) -> Result<(), Fault> {
    outcome.clear();
    let mut coins = Coins::default();
    let mut dealt = M::IMPOSSIBLE;
    let most_ways = outcome.most_ways;
    for run in 0..most_ways {
        if run == FIRST_RUNS && has_far_more_ways(algorithm, lineup, patience, most_ways)? {
            break;
        }
        let earlier_starts = outcome.starts.len();
        let mut mass = M::CERTAIN;
        let referee = Referee::new(lineup, patience);
        single::follow(algorithm, referee, &mut coins, outcome, |coins| {
            mass = coins.weigh(&mass).ok_or(Fault::Indivisible)?;
            coins.end_turn();
            Ok(Some(mass.clone()))
        })?;
        if let Some(most) = most_sides
            && coins.sides() > most
        {
            return Err(too_many_ways(most));
        }
        // Runs that begin alike each list those starts, so each gives them its own probability.
        for start in &mut outcome.starts[earlier_starts..] {
            start.mass = mass.clone();
        }
        outcome.tossed_coins |= coins.were_tossed();
        dealt.absorb(&mass);
        if !coins.next_replay() {
            if dealt != M::CERTAIN {
                return Err(Fault::other_coins(lineup.by_arrival[0].arrival()));
            }
            return Ok(());
        }
    }
    Err(too_many_ways(most_ways as u64))
}

fn has_far_more_ways<A: Algorithm>(
    algorithm: &A,
    lineup: &Lineup,
    patience: Option<Patience>,
    ways: usize,
) -> Result<bool, Fault> {
    for seed in 0..RARE_WAYS {
        let (mut coins, mut outcome) = (Coins::seeded(seed), Outcome::<Share>::default());
        single::play(algorithm, lineup, patience, &mut coins, &mut outcome)?;
        if coins.log_chance > (RARITY / ways as f64).ln() {
            return Ok(false);
        }
    }
    Ok(true)
}

fn too_many_ways(limit: u64) -> Fault {
    let problem = format!("its coins fall in more than {limit} ways, which is the limit");
    Error::limit("the algorithm", problem).into()
}
