//! An algorithm from outside the crate, and the instance that hurts it most.

use storybound::algorithms::{Action, Algorithm, Player, Profile, Turn};
use storybound::{Lengths, Monitor, search};

/// Acts as greedy, but half the time lets a long job wait one step when it first arrives.
struct Hesitant;

impl Algorithm for Hesitant {
    type Plan = ();
    type Memory = ();

    fn profile(&self) -> Profile {
        Profile::new("hesitant")
    }

    fn decide(&self, _: &(), _: &mut (), turn: &mut Turn) -> Action {
        let best = turn.best();
        if best.length() > 1 && best.arrival() == turn.time() && turn.chance(1, 2) {
            return Action::WaitUntil(turn.time() + 1);
        }
        Action::Start(best)
    }
}

fn main() -> storybound::Result<()> {
    let mut options = search::Options::default();
    (options.jobs, options.horizon) = (Some(4), Some(6));
    let (hesitant, lengths) = (Player::new(Hesitant).into(), Lengths::short_and_long(3)?);
    print!(
        "{}",
        search::worst_case(
            &hesitant,
            &lengths,
            &"1/2".parse()?,
            &options,
            &Monitor::default()
        )?
    );
    Ok(())
}
