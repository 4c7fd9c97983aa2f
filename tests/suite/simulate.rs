//! Random traffic: the estimates against exact arithmetic, and against a share that is known.

use std::sync::{Arc, Mutex, OnceLock};

use serde_json::Value;
use storybound::algorithms::{Action, BuiltIn, Contender, Player, Profile, Turn};
use storybound::plot::Figure;
use storybound::simulate::{self, Options, Outcome};
use storybound::{Monitor, run};

use crate::support::*;

fn watched_simulation(
    lengths: &str,
    text: &str,
    loads: &str,
    options: &Options,
    monitor: &Monitor,
) -> Outcome {
    let (lengths, loads) = (lengths.parse().unwrap(), loads.parse().unwrap());
    simulate::compare(&lengths, &beta(text), &loads, options, monitor).unwrap()
}

fn simulation(lengths: &str, beta: &str, loads: &str, options: &Options) -> Outcome {
    watched_simulation(lengths, beta, loads, options, &Monitor::default())
}

fn with_values(values: &str) -> Options {
    Options::default().with_values(values.parse().unwrap())
}

fn json(outcome: &Outcome) -> Value {
    serde_json::to_value(outcome).unwrap()
}

#[test]
fn the_shares_are_what_run_gives_on_the_same_instances() {
    const RUNS: u64 = 12;
    for (lengths, values, load) in [("1,3", "lognormal:1", 0.9), ("2,3", "0,1,1/3,7", 0.2)] {
        let options = with_values(values).with_runs(RUNS);
        let outcome = simulation(lengths, "0.6", &load.to_string(), &options);
        let instances = (0..RUNS).filter_map(|run| outcome.instance(load, run));
        let same_lengths = run::Options::default().with_lengths(outcome.lengths.clone());
        let exact: Vec<run::Outcome> = instances
            .map(|instance| run::compare(&instance, &outcome.beta, &same_lengths).unwrap())
            .collect();
        let opt: f64 = exact.iter().map(|run| run.opt.approx()).sum();
        assert!(outcome.rows.len() >= 5);
        for row in &outcome.rows {
            let plays = exact
                .iter()
                .map(|run| run.algorithm(&row.algorithm).unwrap());
            let reward: f64 = plays.clone().map(|play| play.reward.approx()).sum();
            let worst = plays.map(|play| play.ratio.approx()).fold(1.0, f64::min);
            assert!((row.share - reward / opt).abs() < 1e-6, "{row:?}");
            assert!((row.worst - worst).abs() < 1e-6, "{row:?}");
            assert!(row.worst >= row.guarantee.unwrap_or(0.0) - 1e-12, "{row:?}");

            let witness = outcome.instance(load, row.worst_run).unwrap();
            let replay = run::compare(&witness, &outcome.beta, &same_lengths).unwrap();
            let ratio = replay.algorithm(&row.algorithm).unwrap().ratio.approx();
            assert!((ratio - worst).abs() < 1e-6, "{row:?}");
        }
    }
}

/// Starts a job only in the step of its arrival.
fn impatient(turn: &mut Turn) -> Action {
    let fresh = turn.pending().find(|job| job.arrival() == turn.time());
    fresh.map_or(Action::Wait, Action::Start)
}

/// Its share on unit jobs of one value. It earns in each step that has an arrival, and `opt` in
/// each step that finds the queue not empty. The queue's length is a Markov chain.
fn share_of_impatient(beta: f64, load: f64) -> f64 {
    const LONGEST: usize = 60;
    let mut poisson = vec![(-load).exp()];
    for count in 1..LONGEST {
        poisson.push(poisson[count - 1] * load / count as f64);
    }
    let mut queue = vec![1.0];
    let mut opt = 0.0;
    for step in 0..LONGEST as i32 {
        opt += beta.powi(step) * (1.0 - queue[0] * poisson[0]);
        let mut next = vec![0.0; LONGEST];
        for (waiting, chance) in queue.iter().enumerate() {
            for (arriving, odds) in poisson.iter().enumerate() {
                next[(waiting + arriving).saturating_sub(1).min(LONGEST - 1)] += chance * odds;
            }
        }
        queue = next;
    }
    (1.0 - poisson[0]) / (1.0 - beta) / opt
}

#[test]
fn the_interval_covers_a_known_share_about_95_times_in_100() {
    const SEEDS: u64 = 600;
    let truth = share_of_impatient(0.5, 0.8);
    let options = with_values("1")
        .with_runs(100)
        .with_algorithms([rule(impatient)]);
    let covers = |&seed: &u64| {
        let outcome = simulation("1", "0.5", "0.8", &options.clone().with_seed(seed));
        (outcome.rows[0].low..=outcome.rows[0].high).contains(&truth)
    };
    let covered = (0..SEEDS).filter(covers).count();
    // 570 are expected, give or take 5.3. An interval of 90% or 99% falls outside.
    assert!((555..=585).contains(&covered), "{covered}");
}

#[test]
fn with_one_value_greedy_earns_all_and_phase_its_guarantee() {
    let options = with_values("5")
        .with_runs(50)
        .with_algorithms([BuiltIn::Greedy, BuiltIn::Phase]);
    let outcome = simulation("1,3", "1/2", "0.3,2", &options);
    for (row, share) in outcome.rows.iter().zip([1.0, 7.0 / 12.0, 1.0, 7.0 / 12.0]) {
        assert!(row.low <= share && share <= row.high, "{row:?}");
        assert!(row.high - row.low < 1e-5, "{row:?}");
    }
}

#[test]
fn a_seed_gives_one_result_whatever_the_threads_and_the_company() {
    let options = Options::default().with_runs(150).with_seed(7);
    let on = |threads| {
        json(&on_threads(threads, || {
            simulation("1,3", "0.7", "0.4,1.5", &options)
        }))
    };
    let all = on(1);
    assert_eq!(all, on(3));

    let greedy = options.clone().with_algorithms([BuiltIn::Greedy]);
    let alone = simulation("1,3", "0.7", "1.5", &greedy);
    let rows = all["rows"].as_array().unwrap();
    assert!(rows.contains(&json(&alone)["rows"][0]));

    let mut profile = Profile::new("one at a time");
    profile.parallel = false;
    let copy = Player::new(Rule(profile, |turn| Action::Start(turn.best())));
    let in_turn = simulation(
        "1,3",
        "0.7",
        "1.5",
        &options.clone().with_algorithms([copy]),
    );
    assert_eq!(in_turn.rows[0].share, alone.rows[0].share);

    let other = simulation("1,3", "0.7", "1.5", &greedy.with_seed(8));
    assert_ne!(other.rows[0].share, alone.rows[0].share);
}

#[test]
fn a_stopped_simulation_has_shown_progress_and_gives_its_runs_so_far() {
    let heard = Arc::new(Mutex::new(Vec::new()));
    let own = Arc::new(OnceLock::<Monitor>::new());
    let monitor = Monitor::new({
        let (heard, own) = (heard.clone(), own.clone());
        move |done, _| {
            heard.lock().unwrap().push(done);
            if done > 0.0 {
                own.get().unwrap().stop();
            }
        }
    });
    assert!(own.set(monitor.clone()).is_ok());
    let options = Options::default().with_algorithms([BuiltIn::Greedy]);
    let stopped = watched_simulation(
        "1,2",
        "0.3",
        "1",
        &options.clone().with_runs(1_000_000),
        &monitor,
    );
    assert!(stopped.interrupted && stopped.to_string().contains("INCOMPLETE"));
    assert_eq!(*heard.lock().unwrap(), [0.0, stopped.runs as f64 / 1e6]);
    let shorter = simulation("1,2", "0.3", "1", &options.with_runs(stopped.runs));
    assert_eq!(json(&stopped)["rows"], json(&shorter)["rows"]);
}

/// Starts a random pending job, so the sets of those that are left soon have too many ways.
fn at_random(turn: &mut Turn) -> Action {
    let place = turn.uniform(turn.pending().count() as u64);
    Action::Start(turn.pending().nth(place as usize).unwrap())
}

#[test]
fn coins_with_too_many_ways_are_drawn_alike_on_any_number_of_threads() {
    let players = [Player::from_fn("at random", at_random).into()];
    let players: Vec<Contender> = players.into_iter().chain([BuiltIn::Fifo.into()]).collect();
    let options = Options::default().with_runs(400).with_algorithms(players);
    let on_threads = |count| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(count);
        let simulate = || simulation("1", "0.8", "1.2", &options);
        pool.build().unwrap().install(simulate)
    };
    let outcome = on_threads(1);
    assert_eq!(json(&outcome), json(&on_threads(3)));
    let [random, fifo] = ["at random", "fifo"].map(|name| outcome.row(name, 1.2).unwrap());
    assert!(random.drawn_runs > 300 && fifo.drawn_runs == 0);
    assert!(outcome.caveats.iter().any(|it| it.contains("were drawn")));

    // With one length and no idling, a choice that ignores values earns the mean value in each
    // step in which greedy is busy.
    let (mut blind, mut opt) = (0.0, 0.0);
    let mean_value = 0.5f64.exp();
    for instance in (0..400).filter_map(|run| outcome.instance(1.2, run)) {
        let greedy = run::Options::default().with_algorithms([BuiltIn::Greedy]);
        let exact = run::compare(&instance, &outcome.beta, &greedy).unwrap();
        opt += exact.opt.approx();
        for slot in exact.algorithms[0].schedule.as_ref().unwrap().slots() {
            blind += mean_value * 0.8f64.powi(slot.start as i32);
        }
    }
    assert!((random.share - blind / opt).abs() < 0.04, "{random:?}");
}

#[test]
fn a_repeated_length_is_a_weight_and_the_load_allows_for_it() {
    let (mix, loads) = ("2,5,2,2".parse().unwrap(), "1".parse().unwrap());
    let options = Options::default().with_algorithms([BuiltIn::Greedy]);
    let monitor = Monitor::default();
    let outcome = simulate::compare_on_mix(&mix, &beta("0.9"), &loads, &options, &monitor).unwrap();
    let instances = (0..outcome.runs).filter_map(|run| outcome.instance(1.0, run));
    let jobs: Vec<_> = instances.flat_map(|it| it.jobs().to_vec()).collect();
    let short = jobs.iter().filter(|job| job.length() == 2).count();
    assert!((short as f64 / jobs.len() as f64 - 0.75).abs() < 0.01);
    let work: u64 = jobs.iter().map(|job| job.length()).sum();
    assert!((work as f64 / (outcome.runs * outcome.steps) as f64 - 1.0).abs() < 0.02);

    let words = "simulate --lengths 2,2,2,5 -b 0.9 --load 1 -a greedy --json".split(' ');
    let printed = storybound().args(words).output().unwrap().stdout;
    let printed: Value = serde_json::from_slice(&printed).unwrap();
    assert_eq!(printed["mix"], serde_json::json!([2, 2, 2, 5]));
    assert_eq!(printed["rows"], json(&outcome)["rows"]);
}

#[test]
fn doubtful_intervals_say_so() {
    let greedy = |values| with_values(values).with_algorithms([BuiltIn::Greedy]);
    let caveats = |options: Options| simulation("1,3", "0.5", "0.8", &options).caveats.join(" ");
    assert_eq!(caveats(greedy("lognormal:1")), "");
    assert!(caveats(greedy("pareto:1.5")).contains("heavy tail"));
    assert!(caveats(greedy("lognormal:1").with_runs(10)).contains("too narrow"));

    let single = simulation("1,3", "0.5", "2", &greedy("1,9").with_runs(1));
    assert_eq!((single.rows[0].low, single.rows[0].high), (0.0, 1.0));

    let crowded = simulation("1:12", "0.95", "2", &greedy("lognormal:1").with_runs(1));
    assert!(crowded.rows[0].enclosed_runs > 0);
    assert!(crowded.to_string().contains("only enclosed"), "{crowded}");
}

#[test]
fn the_figure_names_each_algorithm_and_guarantee() {
    let own = Player::from_fn("<b>待ち</b>", impatient);
    let algorithms = [
        BuiltIn::Greedy.into(),
        BuiltIn::Phase.into(),
        BuiltIn::Blocks.into(),
        own.into(),
    ];
    let mut options = Options::default().with_runs(20);
    options.algorithms = algorithms.into();
    for loads in ["0.5", "1,0.5"] {
        let figure = Figure::shares(&simulation("1,3", "0.5", loads, &options)).unwrap();
        let svg = figure.svg().unwrap();
        for label in [
            "guarantee of greedy",
            "guarantee of phase, blocks",
            "&lt;b&gt;待ち",
        ] {
            assert!(svg.contains(label), "{label}");
        }
        assert_eq!(figure.warnings().len(), 1);
    }
}

#[test]
fn bad_input_and_too_much_work_are_refused_with_what_to_write() {
    for (arguments, code, words) in [
        ("-b 0.9 --load -1", 2, "--load: a load is"),
        ("-b 0.9 --load 0.5,0", 2, "above 0, such as 0.8"),
        ("-b 0.9 --load nan", 2, "--load"),
        ("-b 0.9 --load 1e-30", 2, "raise it or --runs"),
        ("-b 0.9 --load 1 --runs 0", 2, "--runs: give 1 or more"),
        (
            "-b 0.9 --load 1 --values normal:1",
            2,
            "or lognormal:1, or pareto:2.5",
        ),
        ("-b 0.9 --load 1 --values lognormal", 2, "as in lognormal:1"),
        ("-b 0.9 --load 1 --values lognormal:-1", 2, "0 or more"),
        (
            "-b 0.9 --load 1 --values pareto:1",
            2,
            "no mean unless α is above 1",
        ),
        ("-b 0.9 --load 1 --values -1,2", 2, "negative"),
        ("-b 0.9 --load 1 --values 0,0", 2, "no value is positive"),
        ("-b 0.9 --load 1 -a hold", 2, "hold accepts"),
        ("-b 0.9 --load 1 --values 1,1e999", 3, "1e50"),
        ("-b 0.9 --load 1 --values lognormal:11", 3, "limit of 10"),
        (
            "-b 0.9 --load 1 --runs 1e30",
            3,
            "--runs: the work would be past",
        ),
        ("-b 0.9 --load 1e999", 3, "--load and --beta"),
        ("-b 0.9 --load 0.001:2:0.001", 3, "use fewer"),
        ("-b 0.99999999999999999999 --load 1", 3, "--beta"),
    ] {
        let mut command = storybound();
        command
            .args(["simulate", "-k", "5"])
            .args(arguments.split(' '));
        let assert = command.assert().code(code).stdout("");
        let message = String::from_utf8_lossy(&assert.get_output().stderr);
        assert!(message.contains(words), "{arguments}: {message}");
    }
}
