//! Other sets of lengths.
//!
//! c(k) comes from the plain sum in `support`, and the guarantees from the formulas in
//! `docs/open-lengths.md`. The ceiling to beat for lengths 2,3 and the value 3439/4000 were
//! computed in exact arithmetic by a separate implementation.

use std::sync::{Arc, Mutex};

use storybound::algorithms::BuiltIn;
use storybound::ceilings::forest;
use storybound::certificate::{Certificate, Claim};
use storybound::games::explore::{self, Options, Outcome};
use storybound::games::{Basis, Family, ladder};
use storybound::{Benchmark, Error, Monitor, Result};

use crate::support::*;

const STORED: &[u8] = include_bytes!("../../certificates/lengths-2-3-beta-0.95.json");
/// The separate implementation's ceiling for lengths 2,3 at β = 0.95, rounded up.
const REFERENCE_CEILING: &str = "0.950494";

fn search(lengths: &str, beta_text: &str, options: &Options) -> Result<Outcome> {
    let lengths = lengths.parse().unwrap();
    explore::search(&lengths, &beta(beta_text), options, &Monitor::default())
}

fn at_once(lengths: &str, beta_text: &str, starts: Vec<Certificate>) -> Outcome {
    let options = Options::default().with_seconds(0.0).with_starts(starts);
    search(lengths, beta_text, &options).unwrap()
}

/// A search with everything that it saved.
struct Watched {
    outcome: Outcome,
    saved: Vec<Certificate>,
}

/// Searches lengths 2,3 with nothing stored.
fn watch(options: Options, beta_text: &str) -> Watched {
    let saved = Arc::new(Mutex::new(Vec::new()));
    let list = saved.clone();
    let options = options.with_save(move |certificate| {
        list.lock().unwrap().push(certificate.clone());
        Ok(())
    });
    let outcome = search("2,3", beta_text, &options).unwrap();
    let saved = saved.lock().unwrap().clone();
    Watched { outcome, saved }
}

#[test]
fn a_fresh_list_gets_below_c_and_each_improvement_is_saved() {
    for (against, text) in [
        (Benchmark::Opt, "0.9"),
        (Benchmark::Opt, "0.93"),
        (Benchmark::Opt, "0.95"),
        (Benchmark::Opt, "0.97"),
        (Benchmark::Preemptive, "0.5"),
    ] {
        // With no time at all, only the count can carry the search.
        let options = Options::default().with_seconds(0.0).with_rounds(0);
        let options = options.with_against(against).with_command("again");
        let Watched { outcome, saved } = watch(options, text);
        assert!(outcome.separates && !outcome.settled && !outcome.interrupted);
        assert!(text != "0.95" || exact(&outcome.ceiling) < number(REFERENCE_CEILING));
        assert_eq!(*saved[0].bound(), tight(3, &beta(text)));
        assert_eq!(saved.last(), outcome.certificate.as_ref());
        for pair in saved.windows(2) {
            assert!(pair[1].bound() < pair[0].bound());
            assert!(pair[1].verify().unwrap().valid);
            assert!(pair[1].to_json().contains(r#""found_by": "again""#));
        }
    }
}

fn counted(lengths: &str, beta_text: &str, against: Benchmark, known: Vec<Claim>) -> Outcome {
    let options = Options::default().with_counted(true).with_against(against);
    search(lengths, beta_text, &options.with_known(known)).unwrap()
}

/// The ratios are those of the formulas in `docs/exact-ratios.md`, worked out separately.
#[test]
fn an_exact_ratio_is_settled_with_its_evidence_and_nothing_stored() {
    for (lengths, text, ratio, algorithm) in [
        ("2,3", "1/2", "21/38", BuiltIn::Spare),
        ("1,2,3", "0.64", "52521/83275", BuiltIn::Spare),
        ("1,2,3", "0.9", "5149/5900", BuiltIn::Designed),
        ("1,2,3,4", "1/2", "105/232", BuiltIn::Spare),
    ] {
        let outcome = counted(lengths, text, Benchmark::Preemptive, Vec::new());
        assert!(
            outcome
                .to_string()
                .contains("Against opt the ratio is open")
        );
        let best = outcome.best;
        assert!(best.settled && !outcome.settled, "{lengths} at {text}");
        assert_eq!(
            (exact(&best.ceiling), best.algorithm),
            (number(ratio), algorithm)
        );
        assert_eq!(
            best.evidence.unwrap().verify().unwrap().proved,
            best.guarantee
        );
    }
}

#[test]
fn a_chain_proves_nothing_against_opt() {
    let outcome = at_once("2,3", "1/2", Vec::new());
    assert_eq!(exact(&outcome.best.ceiling), tight(3, &beta("1/2")));
    assert!(!outcome.best.settled);
}

#[test]
fn a_stored_forest_serves_for_just_the_lengths_that_it_uses() {
    let file = std::fs::read("certificates/forest-1-2-3-beta-0.9.json").unwrap();
    let stored = Claim::from_json(&file).unwrap();
    let best = counted("2,3", "0.9", Benchmark::Opt, vec![stored.clone()]).best;
    assert_eq!(exact(&best.ceiling), *stored.bound());
    assert!(
        best.evidence
            .unwrap()
            .heading()
            .starts_with("Lengths 2,3 against opt")
    );

    let without_2 = counted("1,3", "0.9", Benchmark::Opt, vec![stored]).best;
    assert_eq!(exact(&without_2.ceiling), tight(3, &beta("0.9")));
}

#[test]
fn a_known_claim_counts_only_for_what_it_proves() {
    let mut boast = stored_document("forest-trap-2-3");
    let true_claim = Claim::from_json(boast.to_string().as_bytes()).unwrap();
    boast["bound"] = "1/2".into();
    let known = vec![Claim::from_json(boast.to_string().as_bytes()).unwrap()];
    let options = Options::default().with_seconds(0.0).with_known(known);
    let best = search("2,3", boast["beta"].as_str().unwrap(), &options)
        .unwrap()
        .best;
    assert_eq!(best.ceiling, true_claim.verify().unwrap().proved);
}

#[test]
fn the_best_ceiling_is_the_one_that_the_forest_search_finds() {
    let options = Options::default().with_rounds(1);
    let best = search("2,3", "0.92", &options).unwrap().best;
    let options = forest::Options::default().with_rounds(1);
    let lengths = "2,3".parse().unwrap();
    let alone = forest::search(&lengths, &beta("0.92"), &options, &Monitor::default()).unwrap();
    assert_eq!(
        (best.guarantee, best.ceiling),
        (alone.guarantee, alone.ceiling)
    );
}

#[test]
fn a_counted_search_is_the_same_on_any_number_of_threads() {
    let one_round = || watch(Options::default().with_rounds(1).with_seed(1), "0.95");
    let [alone, shared] = [1, 3].map(|threads| on_threads(threads, one_round));
    assert_eq!(alone.saved, shared.saved);
    assert_eq!(alone.outcome.to_string(), shared.outcome.to_string());
}

#[test]
fn a_start_is_checked_again_and_never_makes_things_worse() {
    let stored = Certificate::from_json(STORED).unwrap();
    let ceiling_from = |start: &Certificate, beta_text| {
        exact(&at_once("2,3", beta_text, vec![start.clone()]).ceiling)
    };
    assert_eq!(ceiling_from(&stored, "0.95"), *stored.bound());
    assert_eq!(ceiling_from(&stored, "1/2"), tight(3, &beta("1/2")));

    let boast = stored.to_json().replace(&stored.bound().to_string(), "1/2");
    let boastful = Certificate::from_json(boast.as_bytes()).unwrap();
    assert_eq!(ceiling_from(&boastful, "0.95"), *stored.bound());
}

#[test]
fn a_file_for_the_same_problem_is_resumed_and_any_other_replaced() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("best.json");
    std::fs::write(&path, STORED).unwrap();
    let lengths = "2,3".parse().unwrap();
    let in_file = || Certificate::from_json(&std::fs::read(&path).unwrap()).unwrap();

    let mut same = Options::default().with_seconds(0.0);
    assert!(same.save_and_resume(&path, &lengths, &beta("0.95")));
    assert!(
        !same.save_and_resume(&path, &lengths, &beta("0.95")),
        "it is a start already"
    );
    search("2,3", "0.95", &same).unwrap();
    assert_eq!(in_file(), Certificate::from_json(STORED).unwrap());

    let mut other = Options::default().with_seconds(0.0);
    assert!(!other.save_and_resume(&path, &lengths, &beta("1/2")));
    search("2,3", "1/2", &other).unwrap();
    assert_eq!(*in_file().bound(), tight(3, &beta("1/2")));
}

#[test]
fn lengths_that_divide_the_longest_are_settled() {
    for (lengths, k, basis) in [
        ("1", 1, Basis::Certificate),
        ("1,2,4", 4, Basis::Certificate),
        ("3,4,12", 12, Basis::Certificate),
        ("2,5000", 5000, Basis::Proof),
    ] {
        let outcome = search(lengths, "0.9", &Options::default()).unwrap();
        assert!(outcome.settled);
        assert_eq!(outcome.basis, basis);
        assert_eq!(exact(&outcome.ceiling), tight(k, &beta("0.9")));
    }
}

#[test]
fn the_best_guarantee_comes_with_its_algorithm() {
    let greedy_s = power(&number("0.99"), 6);
    for (lengths, text, guarantee, algorithm, basis) in [
        // The three modes need no time.
        (
            "2,3",
            "0.9",
            number("5149/5900"),
            BuiltIn::Designed,
            Basis::Certificate,
        ),
        (
            "2,4",
            "1/2",
            number("15/32"),
            BuiltIn::Phase,
            Basis::Certificate,
        ),
        (
            "1,2,3,4,5,6,7",
            "0.99",
            greedy_s,
            BuiltIn::Greedy,
            Basis::Proof,
        ),
    ] {
        let outcome = at_once(lengths, text, Vec::new());
        assert_eq!(exact(&outcome.guarantee), guarantee);
        assert_eq!(
            (outcome.algorithm, outcome.guarantee_basis),
            (algorithm, basis)
        );
        let designed = outcome.guarantee_certificate.unwrap();
        assert_eq!(*designed.bound() == guarantee, basis == Basis::Certificate);
    }
}

fn solve(family: &Family, lengths: &str, beta_text: &str) -> Result<Outcome> {
    let lengths = lengths.parse().unwrap();
    explore::solve(family, &lengths, &beta(beta_text), Benchmark::Opt)
}

#[test]
fn a_small_family_gets_its_exact_value_and_the_algorithm_s_strategy() {
    let top_rung = ladder::solve(4, &beta("0.9"), &Default::default()).unwrap();
    let family = Family::from(&top_rung.certificate.unwrap());
    let outcome = solve(&family, "1,4", "0.9").unwrap();
    assert!(outcome.settled);
    assert_eq!(exact(&outcome.ceiling), number("3439/4000"));

    // Against the top rung, the first job's start has to be uniform.
    let mut first_starts = outcome.family.unwrap().strategy;
    first_starts.retain(|decision| decision.history.len() == 1);
    assert_eq!(first_starts.len(), 4);
    for start in first_starts {
        assert!((start.probability - 0.25).abs() < 1e-6);
    }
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
        let error = solve(&family, "2,3", "0.9").unwrap_err();
        assert_eq!(error.exit_code(), 2);
        assert!(error.to_string().contains(named), "{error}");
    }
}

/// A true certificate, though a useless one. No float holds the ratio of its two values.
const TOO_FAR_APART: &[u8] = br#"{
    "format": "storybound-certificate", "version": 1,
    "beta": "0.95", "lengths": [2, 3], "benchmark": "opt", "bound": 1,
    "instances": [
        {"weight": "1/2", "jobs": [{"arrival": 0, "length": 3, "value": 1}]},
        {"weight": "1/2", "jobs": [{"arrival": 0, "length": 2, "value": "1e400"}]}]}"#;

#[test]
fn a_solver_s_failure_on_a_given_family_is_an_error() {
    let family = Family::from_json(TOO_FAR_APART).unwrap();
    let error = solve(&family, "2,3", "0.95").unwrap_err();
    assert!(matches!(error, Error::Solver { .. }), "{error}");
    assert!(error.to_string().contains("use tiers"), "{error}");
    assert_eq!(error.exit_code(), 3);
}
