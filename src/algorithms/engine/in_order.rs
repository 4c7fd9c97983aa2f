//! Playing each way that the coins can fall as a run of its own, one after the other.
//!
//! No memory is copied and no outcomes are merged, so the time grows with the number of ways.

use super::coins::Coins;
use super::referee::Referee;
use super::{Fault, Lineup, Mass, Outcome, Patience, single};
use crate::algorithms::Algorithm;
use crate::error::Error;

/// Fills `outcome` with every start that can happen, and its probability.
pub(crate) fn play<A: Algorithm, M: Mass>(
    algorithm: &A,
    lineup: &Lineup,
    patience: Option<Patience>,
    outcome: &mut Outcome<M>,
) -> Result<(), Fault> {
    outcome.clear();
    let mut coins = Coins::default();
    let mut dealt = M::IMPOSSIBLE;
    let most_ways = outcome.most_ways;
    for _ in 0..most_ways {
        let earlier_starts = outcome.starts.len();
        let mut mass = M::CERTAIN;
        let referee = Referee::new(lineup, patience);
        single::follow(algorithm, referee, &mut coins, outcome, |coins| {
            mass = coins.weigh(&mass).ok_or(Fault::Indivisible)?;
            coins.end_turn();
            Ok(Some(mass.clone()))
        })?;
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
    let problem = format!("its coins fall in more than {most_ways} ways, which is the limit");
    Err(Error::limit("the algorithm", problem).into())
}
