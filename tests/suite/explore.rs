//! Other sets of lengths.

use std::sync::{Arc, Mutex};

use storybound::algorithms::BuiltIn;
use storybound::certificate::Certificate;
use storybound::games::explore::{self, Options, Outcome};
use storybound::games::{Basis, Family, ladder};
use storybound::{Benchmark, Monitor};

use crate::support::*;

fn at_once(lengths: &str, text: &str, starts: Vec<Certificate>) -> Outcome {
    let mut options = Options::default();
    (options.seconds, options.starts) = (0.0, starts);
    explore::search(
        &lengths.parse().unwrap(),
        &beta(text),
        &options,
        &Monitor::default(),
    )
    .unwrap()
}

#[test]
fn a_search_gets_below_c_and_saves_each_improvement() {
    // It is stopped at its first success, so the budget only bounds a failure.
    let (monitor, saved, mut options) = (
        Monitor::default(),
        Arc::new(Mutex::new(Vec::new())),
        Options::default(),
    );
    let (stopper, list) = (monitor.clone(), saved.clone());
    options.seconds = 600.0;
    options.save = Some(Arc::new(move |certificate: &Certificate| {
        list.lock().unwrap().push(certificate.clone());
        if *certificate.bound() < number("0.950494") {
            stopper.stop();
        }
        Ok(())
    }));
    let outcome =
        explore::search(&"2,3".parse().unwrap(), &beta("19/20"), &options, &monitor).unwrap();
    let saved = saved.lock().unwrap();
    assert!(
        outcome.separates
            && outcome.interrupted
            && !outcome.settled
            && exact(&outcome.ceiling) < number("0.950494")
    );
    assert_eq!(
        (saved[0].bound(), saved.last()),
        (&tight(3, &beta("19/20")), outcome.certificate.as_ref())
    );
    assert!(
        saved
            .windows(2)
            .all(|pair| pair[1].bound() < pair[0].bound() && pair[1].verify().unwrap().valid)
    );
}

#[test]
fn a_start_is_checked_again_and_never_makes_things_worse() {
    let stored = Certificate::from_json(include_bytes!(
        "../../certificates/lengths-2-3-beta-0.95.json"
    ))
    .unwrap();
    assert_eq!(
        exact(&at_once("2,3", "0.95", vec![stored.clone()]).ceiling),
        *stored.bound()
    );
    assert_eq!(
        exact(&at_once("2,3", "1/2", vec![stored.clone()]).ceiling),
        number("7/12")
    );
    let boastful = Certificate::from_json(
        stored
            .to_json()
            .replace(&stored.bound().to_string(), "1/2")
            .as_bytes(),
    )
    .unwrap();
    assert_eq!(
        exact(&at_once("2,3", "0.95", vec![boastful]).ceiling),
        *stored.bound()
    );
}

#[test]
fn lengths_that_divide_the_longest_are_settled() {
    for (lengths, k, basis) in [
        ("1", 1, Basis::Certificate),
        ("1,2,4", 4, Basis::Certificate),
        ("3,4,12", 12, Basis::Proof),
    ] {
        let outcome = explore::search(
            &lengths.parse().unwrap(),
            &beta("0.9"),
            &Options::default(),
            &Monitor::default(),
        )
        .unwrap();
        assert_eq!(
            (outcome.settled, outcome.basis, exact(&outcome.ceiling)),
            (true, basis, tight(k, &beta("0.9")))
        );
    }
}

#[test]
fn the_best_guarantee_comes_with_its_algorithm() {
    for (lengths, text, guarantee, algorithm) in [
        ("2,3", "1/2", "1/2", BuiltIn::Blocks),
        ("1,2,3", "0.1", "11/30", BuiltIn::Blocks),
        ("2,3", "0.9", "0.81", BuiltIn::Greedy),
    ] {
        let outcome = at_once(lengths, text, Vec::new());
        assert_eq!(
            (
                exact(&outcome.guarantee),
                outcome.algorithm,
                outcome.settled
            ),
            (number(guarantee), algorithm, false)
        );
    }
}

#[test]
fn a_small_family_gets_its_exact_value_and_the_algorithm_s_strategy() {
    let certificate = ladder::solve(4, &beta("9/10"), &Default::default())
        .unwrap()
        .certificate
        .unwrap();
    let outcome = explore::solve(
        &Family::from(&certificate),
        certificate.lengths(),
        &beta("9/10"),
        Benchmark::Opt,
    )
    .unwrap();
    assert!(outcome.settled && exact(&outcome.ceiling) == number("3439/4000"));
    // Against the top rung, the first job's start has to be uniform.
    let strategy = outcome.family.unwrap().strategy;
    let opening: Vec<_> = strategy
        .iter()
        .filter(|decision| decision.history.len() == 1)
        .collect();
    assert!(
        opening.len() == 4
            && opening
                .iter()
                .all(|decision| (decision.probability - 0.25).abs() < 1e-6)
    );
}

#[test]
fn a_bad_family_is_refused() {
    for (text, named) in [
        (r#"{"instances": []}"#, "empty"),
        (
            r#"[{"jobs": [{"arrival": 0, "length": 4, "value": 1}]}]"#,
            "4 is not among",
        ),
    ] {
        let family = Family::from_json(text.as_bytes()).unwrap();
        let error = explore::solve(
            &family,
            &"2,3".parse().unwrap(),
            &beta("0.9"),
            Benchmark::Opt,
        )
        .unwrap_err();
        assert!(
            error.exit_code() == 2 && error.to_string().contains(named),
            "{error}"
        );
    }
}
