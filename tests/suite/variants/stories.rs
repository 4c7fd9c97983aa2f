//! Story scheduling under `variant`'s flags.

use std::sync::{Arc, OnceLock};

use itertools::Itertools;
use serde_json::{Value, json};
use storybound::ceilings::variant::{Outcome, solve_stories};
use storybound::ceilings::{Family, explore};
use storybound::certificate::{TieredInstance, TieredJob};
use storybound::rules::Stories;
use storybound::{Benchmark, Monitor, bounds, formats};

use crate::support::{beta, exact, number, storybound, verify_document};

/// Flags, and the randomized and deterministic ratios that a separate implementation found.
#[rustfmt::skip]
const REFERENCE: [(&str, f64, &str); 10] = [
    ("1,3 -b 1/2 --values 1,10 --horizon 4", 0.714916769, "276/649"),
    ("1,3 -b 1/2 --values 1,1000 --horizon 3 --jobs 2", 0.645424901, "32/127"),
    ("3 -b 1/2 --values 1,1000,1000000 --horizon 5 --jobs 3", 0.583615553, "18000128/72000001"),
    ("1,3 -b 1/2 --values 1,10 --horizon 4 --lookahead 1", 0.845322400, "1438/1853"),
    ("1,3 -b 1/2 --values 1,10 --horizon 4 --slots 2", 0.893617021, "5/6"),
    ("1,3 -b 1/2 --values 1,10 --horizon 4 --patience 1", 0.642458101, "1/5"),
    ("1,6 -b 9/10 --values 1,3 --horizon 4 --cut", 0.937358644, "598672953/675820990"),
    ("1,3 -b 9/10 --values 1,10 --horizon 4 --survival 0.6,0.45", 0.894941490, "5371894039100/6430786062519"),
    ("1,3 -b 9/10 --values 1,3 --horizon 3 --arrivals 2 --jobs 4", 0.955934357, "59435844670/64518691401"),
    ("2,3 -b 3/4 --values 1,4 --horizon 4 --slots 2 --patience 0 --lookahead 1", 0.854788069, "484/669"),
];

fn variant(flags: &str) -> assert_cmd::Command {
    let mut command = storybound();
    command
        .args(["variant", "--lengths"])
        .args(flags.split(' '));
    command
}

fn stories(lengths: &str, values: &str, horizon: u64) -> Stories {
    let values = formats::parse_numbers(values).unwrap();
    Stories::new(lengths.parse().unwrap(), beta("1/2"), values, horizon)
}

fn solved(stories: &Stories) -> Outcome {
    solve_stories(stories, &Monitor::default()).unwrap()
}

#[test]
fn each_rule_gives_the_reference_answer_and_a_file_that_verifies() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("variant.json");
    for (flags, randomized, deterministic) in REFERENCE {
        let run = variant(flags)
            .arg("--json")
            .arg("--certificate")
            .arg(&path)
            .assert();
        let found: Value = serde_json::from_slice(&run.success().get_output().stdout).unwrap();
        let approx = |key: &str| found[key]["approx"].as_f64().unwrap();
        assert!((approx("bound") - randomized).abs() < 1e-9, "{flags}");
        assert!(
            (0.0..1e-6).contains(&(approx("bound") - approx("attained"))),
            "{flags}"
        );
        assert_eq!(found["deterministic"]["exact"], deterministic, "{flags}");

        let check = storybound().args(["verify", "--json"]).arg(&path).assert();
        let verdict: Value = serde_json::from_slice(&check.success().get_output().stdout).unwrap();
        assert_eq!(verdict["proved"], found["bound"], "{flags}");
    }
}

#[test]
fn with_no_rule_changed_it_is_the_game_of_explore_on_the_same_instances() {
    for (lengths, values, horizon) in [("1,3", "1,10", 2), ("2,3", "2", 3), ("3", "1,7", 3)] {
        let stories = stories(lengths, values, horizon);
        let kinds = stories
            .lengths
            .as_slice()
            .iter()
            .cartesian_product(&stories.values);
        let at = |time| {
            let job =
                move |(&length, value): (_, &_)| TieredJob::new(time, length, Clone::clone(value));
            kinds.clone().map(job).map(Some).chain([None])
        };
        let all = (0..horizon).map(at).multi_cartesian_product();
        let jobs = all.map(|jobs| jobs.into_iter().flatten().collect_vec());
        let family = Family::new(jobs.filter(|it| !it.is_empty()).map(TieredInstance::new));
        let game = explore::solve(&family, &stories.lengths, &stories.beta, Benchmark::Opt);
        assert_eq!(solved(&stories).bound, game.unwrap().ceiling, "{lengths}");
    }
}

#[test]
fn as_the_values_spread_it_approaches_theorem_4_and_then_c_of_k() {
    let above = |mut stories: Stories, jobs, limit: f64| {
        stories.jobs = Some(jobs);
        solved(&stories).bound.approx() - limit
    };
    let theorem4 = bounds::theorem4(3, &beta("1/2")).unwrap().approx();
    let tight = bounds::tight(3, &beta("1/2")).unwrap().approx();
    for (value, square, gap) in [("1e2", "1e4", 1e-2), ("1e6", "1e12", 1e-6)] {
        let two_jobs = above(stories("1,3", &format!("1,{value}"), 3), 2, theorem4);
        let three_jobs = above(stories("3", &format!("1,{value},{square}"), 5), 3, tight);
        for excess in [two_jobs, three_jobs] {
            assert!((gap / 100.0..gap).contains(&excess), "{value}: {excess}");
        }
    }
}

#[test]
fn each_smaller_horizon_is_the_game_at_that_horizon() {
    let with_lookahead = |horizon| {
        let mut stories = stories("1,3", "1,10", horizon);
        stories.lookahead = 1;
        solved(&stories)
    };
    for (row, horizon) in with_lookahead(4).by_horizon.iter().zip_eq(1..5) {
        let alone = with_lookahead(horizon);
        assert_eq!(
            (&row.bound, &row.deterministic),
            (&alone.bound, &alone.deterministic)
        );
        // Five things can happen at each step, and a sequence with no job has no ratio.
        let sequences: u64 = (1..=horizon as u32).map(|steps| 5u64.pow(steps) - 1).sum();
        assert_eq!(row.instances, sequences);
    }
}

#[test]
fn a_stop_gives_the_last_horizon_that_was_finished() {
    let shared = Arc::new(OnceLock::<Monitor>::new());
    let heard = Arc::clone(&shared);
    let monitor = shared.get_or_init(|| {
        Monitor::new(move |_, status| {
            if status.starts_with("horizon 4 of 5") {
                heard.get().unwrap().stop();
            }
        })
    });
    // The second run is stopped before it begins.
    for horizon in [3, 2] {
        let outcome = solve_stories(&stories("1,3", "1,10", 5), monitor).unwrap();
        assert!(outcome.interrupted && outcome.to_string().contains("Stopped"));
        let smaller = solved(&stories("1,3", "1,10", horizon));
        assert_eq!(outcome.horizon as u64, horizon);
        assert_eq!(
            (&outcome.bound, outcome.instances),
            (&smaller.bound, smaller.instances)
        );
        assert!(outcome.certificate.verify().unwrap().valid);
    }
}

#[test]
fn bad_flags_and_vast_games_are_refused() {
    for (flags, code, named) in [
        (
            "--values 1 --horizon 2 --survival 0.5,0.6",
            2,
            "--survival: '0.6' at step 2",
        ),
        ("--values 1 --horizon 2 --survival 1.5", 2, "cannot rise"),
        ("--values 1 --horizon 2 --survival -1", 2, "--survival"),
        ("--values 1,0 --horizon 2", 2, "--values"),
        ("--values nan --horizon 2", 2, "--values: 'nan'"),
        ("--values 1 --horizon 0", 2, "--horizon"),
        ("--values 1 --horizon 2 --slots 0", 2, "--slots"),
        ("--values 1 --horizon 2 --jobs 0", 2, "--jobs"),
        ("--values 1 --horizon 2 --arrivals 0", 2, "--arrivals"),
        ("--values 1,10 --horizon 12", 3, "305175780 sequences"),
        ("--values 1,10 --horizon 999", 3, "lower --horizon to 9"),
        (
            "--values 1,2,3 --horizon 1 --arrivals 99",
            3,
            "lower --arrivals",
        ),
        ("--values 1 --horizon 1e30", 3, "--horizon"),
    ] {
        let run = variant(&format!("1,3 -b 1/2 {flags}")).assert().code(code);
        let message = String::from_utf8_lossy(&run.get_output().stderr);
        assert!(message.contains(named), "{flags}: {message}");
    }
    variant("1,1e7 -b 1/2 --values 1 --horizon 2")
        .assert()
        .code(3);
}

/// A long job, alone or with a better short one a step later.
fn by_hand() -> Value {
    json!({
        "format": "storybound-variant", "version": 1, "bound": "20/27",
        "rules": {"lengths": [1, 3], "beta": "1/2", "values": [1, 10], "horizon": 2},
        "instances": [
            {"weight": "1/2", "requests": ["(3, 1)"]},
            {"weight": "1/2", "requests": ["(3, 1)", "(1, 10)"]}]
    })
}

#[test]
fn the_checker_rebuilds_the_moves_from_the_rules_in_the_file() {
    let proved = |rule: &str, value: Value| {
        let mut document = by_hand();
        document["rules"][rule] = value;
        exact(&verify_document(&document).unwrap().proved)
    };
    // Starting at once gets 1 and 3 / (5 + 7/16), and waiting gets 1/2 and 1.
    assert_eq!(proved("slots", json!(1)), number("45/58"));
    // It cuts the long job after one step, and so gets the optimum both times.
    assert_eq!(proved("cut", json!(true)), number("1"));
    assert_eq!(proved("lookahead", json!(1)), number("1"));
    assert_eq!(proved("slots", json!(2)), number("1"));
    // Starting at once gets 1 and (7/4) / 5.
    assert_eq!(proved("patience", json!(0)), number("27/40"));
    assert!(!verify_document(&by_hand()).unwrap().valid);
}

#[test]
fn a_malformed_file_is_refused() {
    for (field, value, code, named) in [
        ("/version", json!(2), 2, "version"),
        (
            "/rules",
            json!({"look_ahead": 1}),
            2,
            "'look_ahead' is unknown",
        ),
        ("/rules/horizon", json!(1), 2, "instances[1].requests[1]"),
        ("/rules/horizon", json!(1e15), 3, "horizon"),
        ("/rules/values", json!([1, -10]), 2, "values"),
        ("/instances", json!([]), 2, "sum to"),
        ("/instances/0/weight", json!("-1/2"), 2, "negative"),
        (
            "/instances/0/requests",
            json!(["nothing"]),
            2,
            "optimum is 0",
        ),
        (
            "/instances/0/requests",
            json!(["(2, 1)"]),
            2,
            "do not allow '(2, 1)'",
        ),
        (
            "/instances/0/requests",
            json!(vec!["nothing"; 1001]),
            3,
            "1000 requests",
        ),
    ] {
        let mut document = by_hand();
        *document.pointer_mut(field).unwrap() = value;
        let error = verify_document(&document).unwrap_err();
        assert_eq!(error.exit_code(), code, "{field}: {error}");
        assert!(error.to_string().contains(named), "{field}: {error}");
    }
}

#[test]
fn the_text_says_what_the_bound_leaves_unsaid() {
    let values = vec![1.into(), 10.into()];
    let mut stories = Stories::new("1,3".parse().unwrap(), beta("1/2"), values, 2);
    stories.slots = 2;
    let outcome = solve_stories(&stories, &Monitor::default()).unwrap();
    // Nothing arrives, for one step or for two.
    assert_eq!(outcome.left_out, 2);
    let text = outcome.to_string();
    for said in [
        "the values 1,10",
        "is strict",
        "2 sequences",
        "more slots than arrivals",
    ] {
        assert!(text.contains(said), "{text}");
    }
    assert!(
        outcome
            .certificate
            .verify()
            .unwrap()
            .to_string()
            .contains("is strict")
    );
}
