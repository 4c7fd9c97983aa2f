//! What the engine allows an algorithm, and what it refuses.

use storybound::algorithms::Action;
use storybound::{Error, run};

use crate::support::*;

fn attempt(decide: Decide) -> storybound::Result<run::Outcome> {
    let mut options = run::Options::default();
    options.algorithms = vec![rule(decide).into()];
    run::compare(
        &instance(&[(0, 2, 1), (1, 1, 5), (9, 1, 2)]),
        &beta("1/2"),
        &options,
    )
}

#[test]
fn illegal_moves_are_rejected_with_their_time() {
    let cheats: [(Decide, u64); 6] = [
        (|turn| Action::Start(turn.arrived()[0]), 2),
        (
            |turn| {
                if turn.chance(1, 2) {
                    Action::Start(turn.arrived()[0])
                } else {
                    Action::Wait
                }
            },
            2,
        ),
        (|turn| Action::WaitUntil(turn.time()), 0),
        (
            |turn| {
                if turn.chance(3, 2) {
                    Action::Wait
                } else {
                    Action::Start(turn.best())
                }
            },
            0,
        ),
        (
            |turn| Action::WaitUntil(1 + turn.pick(&[number("1/2"), number("1/3")]) as u64),
            0,
        ),
        (
            |turn| {
                while turn.chance(1, 2) {}
                Action::Wait
            },
            0,
        ),
    ];
    for (cheat, when) in cheats {
        assert!(matches!(attempt(cheat), Err(Error::IllegalMove { time, .. }) if time == when));
    }
}

#[test]
fn an_algorithm_sees_only_what_has_arrived() {
    let outcome = attempt(|turn| {
        let expected = [0, 1, 9]
            .iter()
            .filter(|arrival| **arrival <= turn.time())
            .count();
        assert!(
            turn.arrived().len() == expected
                && turn.pending().all(|job| job.arrival() <= turn.time())
        );
        assert!(!format!("{:?}", turn.best()).contains("rank"));
        Action::Start(turn.best())
    });
    assert_eq!(
        exact(&outcome.unwrap().algorithms[0].reward),
        number("3/2") + number("5/4") + number("2/512")
    );
}

#[test]
fn an_endless_series_of_coins_is_enclosed() {
    let hesitant = rule(|turn| {
        if turn.chance(1, 3) {
            Action::Start(turn.best())
        } else {
            Action::WaitUntil(turn.time() + 1)
        }
    });
    let ratio = run_one(hesitant, &instance(&[(0, 2, 1)]), &beta("9/10"), &[2], None)
        .algorithms
        .remove(0)
        .ratio;
    // The sum of (1/3) (2/3 · 9/10)^t.
    assert!(
        ratio.exact().is_none()
            && encloses(&ratio, &number("5/6"))
            && ratio.upper() - ratio.lower() < 1e-13
    );
}

#[test]
fn an_algorithm_s_own_error_comes_through() {
    assert_eq!(
        attempt(|_| Action::Fail("no luck".into()))
            .unwrap_err()
            .to_string(),
        "the algorithm failed: no luck"
    );
}
