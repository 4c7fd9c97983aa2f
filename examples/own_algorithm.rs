//! An algorithm from outside the crate, and the instance that hurts it most.

use storybound::algorithms::{Action, Player, Turn};
use storybound::{Lengths, Monitor, search};

/// Acts as greedy, but half the time lets a long job wait one step when it first arrives.
fn hesitate(turn: &mut Turn) -> Action {
    let best = turn.best();
    if best.length() > 1 && best.arrival() == turn.time() && turn.chance(1, 2) {
        return Action::WaitUntil(turn.time() + 1);
    }
    Action::Start(best)
}

fn main() -> storybound::Result<()> {
    let hesitant = Player::from_fn("hesitant", hesitate).into();
    let lengths = Lengths::short_and_long(3)?;
    let beta = "1/2".parse()?;
    let options = search::Options::default().with_jobs(4).with_horizon(6);
    let outcome = search::worst_case(&hesitant, &lengths, &beta, &options, &Monitor::default())?;
    print!("{outcome}");
    Ok(())
}
