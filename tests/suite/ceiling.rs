//! The search for forests. The ceilings to beat were found by a separate implementation, and
//! c(k) comes from the plain sum in `support`.

use serde_json::Value;
use storybound::algorithms::BuiltIn;
use storybound::ceilings::forest::{self, Options, Outcome};
use storybound::ceilings::{Basis, explore};
use storybound::certificate::{Claim, ForestCertificate};
use storybound::{Benchmark, Monitor, Rational, Result};

use crate::support::*;

fn rounds(count: u64) -> Options {
    let mut options = Options::default();
    options.rounds = Some(count);
    options
}

fn try_search(lengths: &str, beta_text: &str, options: &Options) -> Result<Outcome> {
    let lengths = lengths.parse().unwrap();
    forest::search(&lengths, &beta(beta_text), options, &Monitor::default())
}

/// The outcome, once its file has been written, read and seen to prove just its ceiling.
fn search(lengths: &str, beta_text: &str, options: &Options) -> Outcome {
    let outcome = try_search(lengths, beta_text, options).unwrap();
    let file = outcome.certificate.as_ref().unwrap().to_json();
    let verdict = Claim::from_json(file.as_bytes()).unwrap().verify().unwrap();
    assert!(verdict.valid);
    assert_eq!(verdict.proved, outcome.ceiling);
    outcome
}

fn stored(name: &str) -> ForestCertificate {
    ForestCertificate::from_json(stored_document(name).to_string().as_bytes()).unwrap()
}

#[test]
fn the_trap_gains_what_the_reference_does() {
    for (lengths, k, beta_text, gain) in [
        ("3,4", 4, "0.7", "7.8e-5"),
        ("2,5", 5, "0.8", "2.4e-5"),
        ("3,7", 7, "0.9", "1.2e-5"),
    ] {
        let outcome = search(lengths, beta_text, &rounds(2));
        assert!(outcome.separates && !outcome.settled);
        let most = tight(k, &beta(beta_text)) - number(gain);
        assert!(exact(&outcome.ceiling) <= most, "{outcome}");
    }
}

#[test]
fn rounds_beat_the_trap_and_are_the_same_on_any_number_of_threads() {
    let mut options = rounds(3);
    options.against = Benchmark::Preemptive;
    let on = |threads| on_threads(threads, || search("3,4", "0.8", &options));
    let alone = on(1);
    assert_eq!(alone.certificate, on(3).certificate);
    options.rounds = Some(0);
    assert!(exact(&alone.ceiling) < exact(&search("3,4", "0.8", &options).ceiling));
}

#[test]
fn lengths_that_divide_the_longest_are_settled_at_once() {
    for (lengths, k) in [
        ("1", 1),
        ("1,2", 2),
        ("2,4", 4),
        ("3,4,12", 12),
        ("1,100", 100),
    ] {
        let outcome = search(lengths, "0.9", &Options::default());
        assert!(outcome.settled && !outcome.separates && outcome.rounds == 0);
        assert_eq!(exact(&outcome.ceiling), tight(k, &beta("0.9")));
    }
    let vast = try_search("2,10000000", "0.9", &Options::default()).unwrap();
    assert!(vast.settled && vast.basis == Basis::Proof && vast.certificate.is_none());
}

#[test]
fn without_a_gain_the_ceiling_is_c_and_the_text_gives_the_theorem() {
    for (lengths, k, beta_text, reason) in [
        ("3,4", 4, "0.01", "too small to certify"),
        (
            "3,4",
            4,
            "0.99999999999999999999",
            "too far apart for floats",
        ),
        ("3,40", 40, "0.9", "only up to length 30"),
    ] {
        let outcome = search(lengths, beta_text, &rounds(1));
        assert_eq!(exact(&outcome.ceiling), tight(k, &beta(beta_text)));
        let text = outcome.to_string();
        assert!(
            text.contains(reason) && text.contains("strictly below"),
            "{text}"
        );
    }
}

#[test]
fn bounded_values_reach_the_reference_and_stay_in_their_range() {
    for (k, beta_text, spread, reference) in [
        (3, "0.5", "10", "0.711312"),
        (3, "0.9", "100", "0.905793"),
        (5, "0.9", "3", "0.907657"),
        (10, "0.97", "10", "0.897665"),
        (3, "0.5", "10/3", "0.875"),
    ] {
        let mut options = rounds(1);
        options.spread = Some(spread.parse().unwrap());
        let outcome = search(&format!("1,{k}"), beta_text, &options);
        assert!(
            exact(&outcome.ceiling) <= number(reference) + number("2e-6"),
            "{outcome}"
        );
        let file = outcome.certificate.unwrap().to_json();
        assert!(!file.contains("restarts"));
        for key in [r#""value":""#, r#""flood":""#] {
            for rest in file.split(key).skip(1) {
                let value = number(rest.split('"').next().unwrap());
                assert!(Rational::ONE <= value && value <= number(spread));
            }
        }
    }
}

#[test]
fn more_values_and_short_jobs_beat_two_values() {
    let mut options = rounds(4);
    for (spread, two_values, algorithm) in [
        ("2", "0.96", BuiltIn::Greedy),
        ("100", "0.63", BuiltIn::Phase),
    ] {
        options.spread = Some(spread.parse().unwrap());
        let outcome = search("1,3", "1/2", &options);
        assert!(exact(&outcome.ceiling) < number(two_values), "{outcome}");
        assert_eq!(outcome.algorithm, algorithm);
    }
    options.spread = Some("1".parse().unwrap());
    let equal = search("2,3", "1/2", &options);
    assert!(equal.settled && exact(&equal.ceiling).is_one());
}

#[test]
fn a_start_is_checked_again_and_never_makes_things_worse() {
    let mut options = Options::default();
    options.seconds = Some(0.0);
    let start = stored("forest-preemptive");
    options.start = Some(start.clone());
    options.against = Benchmark::Preemptive;
    let outcome = search("1,2,3", "1/2", &options);
    assert!(exact(&outcome.ceiling) <= *start.bound());
    assert_ne!(outcome.algorithm, BuiltIn::Hold);

    // Against `opt` the same forests prove far less, and `hold` is above their file's bound.
    options.against = Benchmark::Opt;
    let outcome = search("1,2,3", "1/2", &options);
    assert_eq!(outcome.algorithm, BuiltIn::Hold);
    assert!(*start.bound() < exact(&outcome.guarantee));

    let error = try_search("3,4", "1/2", &options).unwrap_err();
    assert!(error.exit_code() == 2 && error.to_string().contains("not among 3,4"));
}

#[test]
fn a_stopped_search_keeps_its_best() {
    let stopper = std::sync::Arc::new(std::sync::OnceLock::<Monitor>::new());
    let heard = stopper.clone();
    let monitor = Monitor::new(move |_, status| {
        if status.starts_with("ceiling") {
            heard.get().unwrap().stop();
        }
    });
    _ = stopper.set(monitor.clone());
    let outcome = forest::search(
        &"3,4".parse().unwrap(),
        &beta("0.9"),
        &rounds(1000),
        &monitor,
    );
    let outcome = outcome.unwrap();
    assert!(outcome.interrupted && outcome.separates && outcome.rounds == 1);
    assert!(outcome.certificate.unwrap().verify().unwrap().valid);
}

#[test]
fn the_text_fits_a_screen_and_the_figure_a_page() {
    let outcome = search("2,3", "0.9", &rounds(4));
    let text = outcome.to_string();
    assert!(
        text.lines().count() <= 24 && !text.contains("gap"),
        "{text}"
    );
    assert!(
        text.lines().all(|line| line.chars().count() <= 100),
        "{text}"
    );

    let tree = format!("{outcome:#}");
    let mut named = tree
        .split("→ ")
        .filter_map(|rest| rest[..1].parse::<u8>().ok());
    assert!(named.clone().count() > 0);
    assert!(named.all(|forest| tree.contains(&format!("Forest {forest},"))));

    let long = search("1,3", "0.9", &rounds(0).with_spread("10".parse().unwrap()));
    let svg = storybound::plot::Figure::claim(&long.ceiling_claim().unwrap())
        .svg()
        .unwrap();
    let view = svg.split("viewBox=\"0 0 ").nth(1).unwrap();
    // A column of a paper is 1,600 units wide.
    assert!(view.split(' ').next().unwrap().parse::<f64>().unwrap() <= 3_200.0);
}

#[test]
fn explore_begins_from_what_is_stored() {
    let mut options = explore::Options::default().with_seconds(0.0);
    options.known = Claim::stored();
    let lengths = "1,2,3,4".parse().unwrap();
    let outcome = explore::search(&lengths, &beta("0.9"), &options, &Monitor::default()).unwrap();
    assert!(exact(&outcome.ceiling) <= number("0.859583"));
    assert!(exact(&outcome.known_ceiling.unwrap()) < exact(&outcome.ceiling));
    assert!(exact(&outcome.guarantee) >= number("0.8104"));
}

#[test]
fn the_command_in_a_file_finds_that_file_again() {
    let folder = tempfile::tempdir().unwrap();
    let run = |line: &str, file: &str| {
        let mut command = storybound();
        command.current_dir(&folder).args(line.split(' '));
        command.args(["--certificate", file]).assert().success();
        std::fs::read_to_string(folder.path().join(file)).unwrap()
    };
    let first = run(
        "ceiling --lengths 3,4 -b 0.9 --rounds 1 --seed 7",
        "first.json",
    );
    let document: Value = serde_json::from_str(&first).unwrap();
    let command = document["found_by"].as_str().unwrap();
    assert_eq!(run(&command["storybound ".len()..], "second.json"), first);
}

#[test]
fn a_view_that_does_not_apply_is_refused_before_the_search() {
    let folder = tempfile::tempdir().unwrap();
    for (lengths, flag) in [("1,2", "--across-beta"), ("2,3", "--across-spread")] {
        let line = format!("ceiling --lengths {lengths} -b 1/2 --rounds 0 --plot a.svg {flag}");
        let run = storybound()
            .args(line.split(' '))
            .current_dir(&folder)
            .assert()
            .code(2);
        let output = run.get_output();
        assert!(String::from_utf8_lossy(&output.stderr).contains(flag));
        assert!(output.stdout.is_empty());
    }
}
