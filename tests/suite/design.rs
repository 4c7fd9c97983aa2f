//! The designer. The floats are guarantees that a separate implementation found, rounded down.

use storybound::algorithms::BuiltIn;
use storybound::certificate::GuaranteeCertificate;
use storybound::guarantees::{self, Options, Outcome};
use storybound::{Lengths, Monitor};

use crate::support::*;

fn design(lengths: &str, text: &str, options: &Options) -> Outcome {
    let lengths = lengths.parse().unwrap();
    let outcome = guarantees::design(&lengths, &beta(text), options, &Monitor::default()).unwrap();
    assert_eq!(
        outcome.certificate.verify().unwrap().proved,
        outcome.guarantee
    );
    outcome
}

fn one_mode() -> Options {
    Options::default().with_modes(1)
}

#[test]
fn one_mode_matches_the_reference_answers() {
    for (lengths, text, reference) in [
        ("1,2,3", "0.1", 0.3677),
        ("1,2,3", "0.7", 0.6418),
        ("1,2,3", "0.97", 0.9557),
        ("1,2,3,4", "0.5", 0.4449),
        ("1,2,3,4", "0.9", 0.7766),
    ] {
        let outcome = design(lengths, text, &one_mode());
        let excess = outcome.guarantee.approx() - reference;
        assert!(
            outcome.modes == 1 && (0.0..1e-4).contains(&excess),
            "{outcome}"
        );
    }
    let digits = tight(2, &beta("0.9")) * tight(3, &beta("0.9"));
    assert_eq!(
        exact(&design("1,2,3", "0.9", &one_mode()).guarantee),
        digits
    );
}

#[test]
fn several_modes_reach_the_closed_form_with_the_same_file_on_any_number_of_threads() {
    let on = |threads| on_threads(threads, || design("1,2,3", "0.9", &Options::default()));
    let outcome = on(1);
    assert_eq!(
        (exact(&outcome.guarantee), outcome.modes),
        (number("5149/5900"), 3)
    );
    assert_eq!(outcome.certificate, on(3).certificate);
}

#[test]
fn it_is_never_below_phase_or_blocks_and_says_when_greedy_is_better() {
    for (lengths, text, options) in [
        ("2,5", "1e-30", one_mode()),
        ("3,4,6", "0.6", one_mode()),
        ("2,3", "0.999999999999", one_mode()),
        // These are too long for the LP.
        ("7,200", "0.9", Options::default()),
    ] {
        let outcome = design(lengths, text, &options);
        let lengths: Lengths = lengths.parse().unwrap();
        for other in [BuiltIn::Phase, BuiltIn::Blocks] {
            let player = other
                .player(lengths.longest(), &lengths, &beta(text))
                .unwrap();
            let theirs = &player.profile().guarantee.as_ref().unwrap().ratio;
            assert!(
                exact(&outcome.guarantee) >= exact(theirs),
                "{lengths} at {text}"
            );
        }
    }
    let many = design("1,2,3,4,5,6,7", "0.99", &one_mode());
    assert!(many.greedy_is_better && many.to_string().contains("greedy is better"));
    assert!(!design("2,3", "0.99", &one_mode()).greedy_is_better);
}

#[test]
fn fewer_lags_serve_when_those_of_blocks_are_too_many_to_check() {
    let outcome = design("50,51", "0.999999", &Options::default());
    assert!(exact(&outcome.guarantee) > number("0.9"), "{outcome}");
}

#[test]
fn lengths_that_divide_the_longest_are_settled() {
    for (lengths, k) in [("1", 1), ("2,4", 4), ("3,4,12", 12)] {
        let outcome = design(lengths, "0.9", &Options::default());
        assert!(outcome.settled && exact(&outcome.guarantee) == tight(k, &beta("0.9")));
    }
}

#[test]
fn a_start_is_kept_or_bettered_and_the_limits_on_modes_and_lags_hold() {
    let two = design(
        "2,3",
        "1/2",
        &Options::default().with_modes(2).with_max_lag(2),
    );
    assert_eq!((exact(&two.guarantee), two.modes), (number("27/50"), 2));
    let at_once = Options::default()
        .with_seconds(0.0)
        .with_start(two.certificate);
    assert_eq!(
        exact(&design("2,3", "1/2", &at_once).guarantee),
        number("27/50")
    );
    assert_eq!(design("2,3", "1/2", &at_once.with_modes(1)).modes, 1);
}

#[test]
fn a_start_with_many_modes_is_given_up_when_time_is_over_or_refused_when_too_large() {
    let from_copies = |copies: usize| {
        let mut document = stored_document("two-modes-1-2-3");
        let modes = document["modes"].as_array_mut().unwrap();
        modes.resize(copies, modes[0].clone());
        let start = GuaranteeCertificate::from_json(document.to_string().as_bytes()).unwrap();
        let options = one_mode().with_seconds(0.0).with_start(start);
        let lengths = "1,2,3".parse().unwrap();
        guarantees::design(&lengths, &beta("1/2"), &options, &Monitor::default())
    };
    assert_eq!(from_copies(60).unwrap().modes, 1);
    let refusal = from_copies(600).unwrap_err();
    assert!(
        refusal.exit_code() == 3 && refusal.to_string().contains("start"),
        "{refusal}"
    );
}

#[test]
fn a_stopped_design_keeps_what_it_has_proved() {
    let monitor = Monitor::default();
    monitor.stop();
    let lengths = "1,2,3".parse().unwrap();
    let outcome =
        guarantees::design(&lengths, &beta("1/2"), &Options::default(), &monitor).unwrap();
    assert!(outcome.interrupted && exact(&outcome.guarantee) >= number("1/2"));
    assert!(outcome.certificate.verify().unwrap().valid);
}

#[test]
fn too_many_modes_or_lags_are_refused_with_what_to_lower() {
    for (arguments, code, named) in [
        ("2,3 --modes 0", 2, "--modes"),
        ("2,3 --modes 1000", 3, "--modes"),
        ("2,3 --max-lag 1", 2, "--max-lag"),
        ("2,3 --max-lag 2000", 3, "--max-lag"),
        ("5,6,7,8 --modes 60", 3, "--modes"),
        ("3,100000", 3, "--lengths"),
        ("2,3 --start examples/family.json", 2, "format"),
    ] {
        let command = format!("design -b 0.9 --lengths {arguments}");
        let refusal = storybound().args(command.split(' ')).assert().code(code);
        let printed = String::from_utf8_lossy(&refusal.get_output().stderr);
        assert!(printed.contains(named), "{arguments}: {printed}");
    }
}

fn printed(arguments: &str) -> String {
    let mut command = storybound();
    let assert = command.arg("design").args(arguments.split(' ')).assert();
    String::from_utf8_lossy(&assert.success().get_output().stdout).into()
}

#[test]
fn the_text_leads_with_the_answer_and_keeps_the_rule_for_tree() {
    let dividing = printed("--lengths 1,5,20 -b 0.9");
    assert!(dividing.starts_with("phase is the best") && dividing.lines().count() < 10);
    assert!(dividing.contains("the best ratio is c(20)"), "{dividing}");
    let other = printed("--lengths 1:4 -b 0.9 --modes 1");
    assert!(other.contains("explore gives") && !other.contains("ceiling"));
    assert!(!other.contains("The rule"), "{other}");
    assert!(printed("--lengths 1:4 -b 0.9 --modes 1 --tree").contains("The rule"));
}

#[test]
fn lengths_that_are_too_long_are_refused_by_that_name() {
    for lengths in ["1,2,3000", "1:4000", "1,5000", "1,5000 --max-lag 4999"] {
        let line = format!("design -b 0.9 --lengths {lengths}");
        let assert = storybound().args(line.split(' ')).assert().code(3);
        let message = String::from_utf8_lossy(&assert.get_output().stderr);
        assert!(message.contains("--lengths: "), "{message}");
        assert!(!message.contains("modes"), "{message}");
    }
}
