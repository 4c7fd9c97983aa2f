//! Playing one run: all there is to a deterministic algorithm, and a sample of a randomized one.

use super::coins::Coins;
use super::referee::{NEVER, Referee, Ruling};
use super::{Fault, JobSet, Lineup, Mass, Outcome, Patience, Turn};
use crate::algorithms::Algorithm;

/// Stops at the first toss of a coin that is not seeded, and says so in `outcome.tossed_coins`.
#[inline]
pub(super) fn play<A: Algorithm, M: Mass>(
    algorithm: &A,
    lineup: &Lineup,
    patience: Option<Patience>,
    coins: &mut Coins,
    outcome: &mut Outcome<M>,
) -> Result<(), Fault> {
    outcome.clear();
    let until_a_toss = |coins: &mut Coins| Ok((!coins.were_tossed()).then_some(M::CERTAIN));
    let referee = Referee::new(lineup, patience);
    follow(algorithm, referee, coins, outcome, until_a_toss)?;
    outcome.tossed_coins = coins.were_tossed();
    Ok(())
}

/// Adds one run to `outcome`. After each turn `weigh` gives the run's probability, or ends it.
#[inline]
pub(super) fn follow<A: Algorithm, M: Mass>(
    algorithm: &A,
    mut referee: Referee,
    coins: &mut Coins,
    outcome: &mut Outcome<M>,
    mut weigh: impl FnMut(&mut Coins) -> Result<Option<M>, Fault>,
) -> Result<(), Fault> {
    let mut plan = A::Plan::default();
    let mut memory = A::Memory::default();
    let mut pending = JobSet::EMPTY;
    let mut time = referee.next_arrival;
    while time != NEVER {
        let view = referee.admit(time, &mut pending);
        if pending.is_empty() {
            time = referee.next_arrival;
            continue;
        }
        algorithm.observe(&mut plan, &view);
        let mut turn = Turn {
            view,
            live: &pending,
            gone: &JobSet::EMPTY,
            coins,
            discarded: &mut outcome.discarded,
        };
        let action = algorithm.decide(&plan, &mut memory, &mut turn);
        if let Some(misuse) = coins.misuse {
            return Err(Fault::illegal(time, misuse));
        }
        let Some(mass) = weigh(coins)? else {
            break;
        };
        let take = |job| pending.remove(job);
        match referee.apply(time, action, &mass, outcome, take)? {
            Ruling::NextTurn(next) => time = next,
            Ruling::CutOff(at) => {
                outcome.cut_off(pending.without(&JobSet::EMPTY, &view), at, &mass);
                break;
            }
        }
    }
    Ok(())
}
