//! The local search against algorithms that read values. `benches/local_search` has its speed.

use storybound::algorithms::{Action, BuiltIn, Contender, Guarantee, Player, Profile, Turn};
use storybound::search::{Method, Options, Outcome};
use storybound::{Job, Rational};

use crate::hold::plain::{Form, PlainHold};
use crate::search::worst;
use crate::support::*;

fn one_climb(algorithm: impl Into<Contender>, jobs: u64) -> Outcome {
    let options = Options::default().with_method(Method::Local).with_climbs(1);
    worst(algorithm, "1,2,3", &beta("1/2"), &options.with_jobs(jobs))
}

#[test]
fn it_presses_hold_toward_its_guarantee_and_its_weakened_forms_below_it() {
    let whole = one_climb(BuiltIn::Hold, 12);
    assert!((0.553819..0.56).contains(&whole.ratio.approx()), "{whole}");
    for form in [Form::WithoutFiller, Form::NeverHolding] {
        let beta = beta("1/2");
        let weakened = one_climb(Player::new(PlainHold { form, beta }), 8);
        assert!(weakened.ratio.approx() < 0.55, "{weakened}");
    }
}

/// Serves the earliest job first, unless the best is worth over 3.7 times as much.
fn loyal(turn: &mut Turn) -> Action {
    let earliest = turn.pending().min_by_key(|job| job.arrival()).unwrap();
    let is_tempted = turn.value(turn.best()) > turn.value(earliest) * number("3.7");
    Action::Start(if is_tempted { turn.best() } else { earliest })
}

#[test]
fn it_finds_a_threshold_and_shows_it_in_short_numbers() {
    // The first job keeps the second waiting, which then goes before the third.
    let options = Options::default().with_jobs(3).with_climbs(8);
    let outcome = worst(rule(loyal), "1", &beta("1/2"), &options);
    let jobs = outcome.witness.jobs();
    let plain = |job: &Job| (job.arrival(), job.value().clone());
    let expected = [(0, "1"), (0, "1"), (1, "3.7")].map(|(time, value)| (time, number(value)));
    assert_eq!(
        jobs.iter().map(plain).collect::<Vec<_>>(),
        expected,
        "{outcome}"
    );
}

#[test]
fn it_floods_with_equal_jobs() {
    // It gives up when it sees many equal jobs, which chance would hardly bring about.
    let overwhelmed = rule(|turn| {
        let equals = turn
            .pending()
            .filter(|job| turn.value(*job) == turn.value(turn.best()));
        match equals.count() {
            8.. => Action::Wait,
            _ => Action::Start(turn.best()),
        }
    });
    let outcome = one_climb(overwhelmed, 8);
    assert_eq!(exact(&outcome.ratio), Rational::ZERO);
    assert!(
        outcome
            .witness
            .jobs()
            .iter()
            .all(|job| job.value().is_one()),
        "{outcome}"
    );
}

#[test]
fn simplifying_never_loses_a_counterexample() {
    // `loyal` falls to this only at its threshold: (1 + 1/2 + 3.7/4) / (1 + 3.7/2 + 1/4).
    let lowest = number("2.425/3.1");
    let mut profile = Profile::new("loyal");
    profile.guarantee = Some(Guarantee::new(&lowest + number("1e-5"), "nearly true"));
    let options = Options::default().with_jobs(3).with_climbs(32);
    let outcome = worst(
        Player::new(Rule(profile, loyal)),
        "1",
        &beta("1/2"),
        &options,
    );
    assert!(
        outcome.counterexample && exact(&outcome.ratio) >= lowest,
        "{outcome}"
    );
}
