//! The exhaustive search plays once for all orders of values that an algorithm cannot tell apart.

use rand::Rng;
use rand::seq::IndexedRandom;
use rand_chacha::ChaCha8Rng;
use storybound::algorithms::{Action, Algorithm, BuiltIn, KnownJob, Player, Profile, Turn};
use storybound::search::Against;

use crate::search::{sized, worst};
use crate::support::*;

/// One way to learn something of the order of values, and to pick a pending job by it.
type Look = fn(&Turn, &mut ChaCha8Rng) -> KnownJob;

/// Makes arbitrary but repeatable moves from what it sees, so that each order has its own ratio.
struct Whimsical {
    look: Look,
    /// Whether it first compares all jobs, which makes the search play every order by itself.
    compares_all: bool,
}

impl Algorithm for Whimsical {
    type Plan = ();
    /// A digest of its starts.
    type Memory = u64;

    fn profile(&self) -> Profile {
        Profile::new("whimsical")
    }

    fn decide(&self, _: &(), digest: &mut u64, turn: &mut Turn) -> Action {
        if self.compares_all {
            turn.arrived().to_vec().sort();
        }
        let mut random = seeded(*digest + turn.time());
        if random.random_bool(0.2) && turn.chance(1, 3) {
            return Action::Start(turn.best());
        }
        let job = (self.look)(turn, &mut random);
        *digest = 7 * *digest + job.arrival();
        Action::Start(job)
    }
}

fn some_pending_job(turn: &Turn, random: &mut ChaCha8Rng) -> KnownJob {
    let position = random.random_range(0..turn.pending().count());
    turn.pending().nth(position.min(1)).unwrap()
}

/// Passes the best job over if one arrival is better than another.
fn after_comparing(
    turn: &Turn,
    random: &mut ChaCha8Rng,
    is_better: fn(KnownJob, KnownJob) -> bool,
) -> KnownJob {
    let [a, b] = [(); 2].map(|()| *turn.arrived().choose(random).unwrap());
    let second = is_better(a, b).then(|| turn.pending().nth(1));
    second.flatten().unwrap_or_else(|| turn.best())
}

/// Searches single layouts of 5 jobs, so that no order can hide behind a worse one elsewhere.
fn check_against_playing_every_order(look: Look, layout_step: usize) {
    // Those of fewer jobs come first.
    let layouts = 2_560;
    for index in (769..layouts).step_by(layout_step) {
        let mut options = sized(5, 4);
        options.shard = Some(format!("{index}/{layouts}").parse().unwrap());
        if index % 2 == 0 {
            options.against = Against::Algorithm(BuiltIn::Phase.into());
        }
        let [in_classes, one_by_one] = [false, true].map(|compares_all| {
            let player = Player::new(Whimsical { look, compares_all });
            worst(player, "1,3", &beta("2/3"), &options).ratio
        });
        assert_eq!(in_classes, one_by_one, "layout {index}");
    }
}

#[test]
fn one_play_stands_only_for_orders_that_look_the_same() {
    let looks: [Look; 3] = [
        |turn, _| turn.best(),
        some_pending_job,
        |turn, random| after_comparing(turn, random, |a, b| a > b),
    ];
    for look in looks {
        check_against_playing_every_order(look, 11);
    }
}

#[test]
fn a_comparison_on_another_thread_is_not_overlooked() {
    fn compare_elsewhere(a: KnownJob, b: KnownJob) -> bool {
        std::thread::spawn(move || a > b).join().unwrap()
    }
    let look: Look = |turn, random| after_comparing(turn, random, compare_elsewhere);
    check_against_playing_every_order(look, 149);
}
