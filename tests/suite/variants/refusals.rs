//! Rules that make no sense.

use std::cell::RefCell;

use storybound::ceilings::variant::solve;
use storybound::{Error, Monitor, Rational};

use super::{Made, Moves, PLAIN};
use crate::support::number;

fn refusal(rules: &Made) -> Error {
    solve(rules, &Monitor::default()).unwrap_err()
}

#[test]
fn an_answer_that_makes_no_sense_is_refused_with_its_question() {
    let at_one_place = |bad: Moves| {
        move |step, _, request| match (step, request) {
            (2, 1) => bad.clone(),
            _ => vec![(Rational::ONE, 7)],
        }
    };
    for (bad, named) in [(vec![], "no move"), (vec![(number("-1"), 0)], "negative")] {
        let error = refusal(&Made {
            moves: &at_one_place(bad),
            ..PLAIN
        });
        let message = error.to_string();
        assert!(
            message.starts_with("moves at step 2, state '7', request '1': "),
            "{message}"
        );
        assert!(message.contains(named) && error.exit_code() == 2);
    }
    let finish = |step, _| Rational::from(1 - step as i64);
    let message = refusal(&Made {
        finish: &finish,
        ..PLAIN
    })
    .to_string();
    assert!(
        message.starts_with("finish at step 2, state '0'"),
        "{message}"
    );
    let nothing = refusal(&Made {
        moves: &|_, _, _| vec![(Rational::ZERO, 0)],
        ..PLAIN
    });
    assert!(nothing.to_string().contains("optimum of 0"));
}

#[test]
fn rules_that_change_their_answer_are_refused() {
    let calls = RefCell::new(0u8);
    let count = || calls.replace_with(|calls| calls.wrapping_add(1));
    let changing = [
        (
            Made {
                moves: &|_, _, _| vec![((1 + u32::from(count())).into(), 0)],
                ..PLAIN
            },
            "moves",
        ),
        (
            Made {
                finish: &|_, _| count().into(),
                ..PLAIN
            },
            "finish",
        ),
        (
            Made {
                requests: &|past| Vec::from_iter(past.is_empty().then(count)),
                ..PLAIN
            },
            "requests",
        ),
    ];
    for (rules, question) in changing {
        let message = refusal(&rules).to_string();
        assert!(
            message.starts_with(&format!("{question} at step")),
            "{message}"
        );
        assert!(message.contains("answered differently"), "{message}");
    }
}

#[test]
fn rules_that_never_end_are_refused() {
    let error = refusal(&Made {
        requests: &|_| vec![0],
        ..PLAIN
    });
    assert!(error.exit_code() == 3 && error.to_string().contains("past 1000 requests"));
}
