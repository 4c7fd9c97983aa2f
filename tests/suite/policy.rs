//! The best policy against simulation, and its mixtures against their guarantees.

use rand::Rng;
use storybound::algorithms::BuiltIn;
use storybound::policy::{self, Outcome};
use storybound::{Monitor, Rational, simulate};

use crate::support::{beta, exact, instance, number, run_one, seeded, storybound};

fn solved(
    lengths: &str,
    discount: &str,
    load: &str,
    values: &str,
    robustness: Option<&str>,
) -> Outcome {
    let mut options = policy::Options::default()
        .with_values(values.parse().unwrap())
        .with_runs(60);
    options.robustness = robustness.map(number);
    let (mix, monitor) = (lengths.parse().unwrap(), Monitor::default());
    policy::solve(&mix, &beta(discount), &number(load), &options, &monitor).unwrap()
}

#[test]
fn unit_jobs_of_one_value_earn_what_a_queue_does() {
    // The first idle step has the mean discount φ = exp(load · (βφ − 1)).
    let phi = (0..200).fold(0.0, |phi, _| (0.75 * (0.5 * phi - 1.0f64)).exp());
    let expected = (1.0 - phi) / ((1.0 - 0.5 * phi) * 0.5);
    let outcome = solved("1", "1/2", "3/4", "1", None);
    for reward in [&outcome.best, &outcome.greedy, &outcome.preemptive] {
        assert!(reward.lower() - 1e-15 <= expected && expected <= reward.upper() + 1e-15);
        assert!(reward.upper() - reward.lower() < 1e-13);
    }
    assert_eq!((outcome.decision, outcome.estimate), ("greedy", false));
}

#[test]
fn a_continuous_law_has_the_shares_that_its_quantiles_give() {
    for (load, greedy, best) in [("0.5", 0.9685, 0.9688), ("2", 0.9175, 0.9303)] {
        let outcome = solved("1,5", "0.9", load, "lognormal:1", None);
        let whole = outcome.preemptive.approx();
        assert!((outcome.greedy.approx() / whole - greedy).abs() < 5e-4);
        assert!((outcome.best.approx() / whole - best).abs() < 5e-4);
        assert!(outcome.estimate);
    }
    // At a vanishing load every job runs at once, and earns the law's mean.
    for (law, mean) in [("lognormal:3", 4.5f64.exp()), ("pareto:1.25", 5.0)] {
        let best = solved("1", "1/2", "1e-8", law, None).best.approx();
        assert!((best / (2e-8 * mean) - 1.0).abs() < 1e-6, "{law}");
    }
}

#[test]
fn simulated_rewards_agree_with_the_enclosures() {
    const RUNS: u64 = 1_500;
    let (lengths, values, discount) = ("1,2,4", "1,1,3,20", beta("0.6"));
    let outcome = solved(lengths, "0.6", "2", values, None);
    let options = simulate::Options::default()
        .with_values(values.parse().unwrap())
        .with_runs(RUNS)
        .with_algorithms([BuiltIn::Greedy, BuiltIn::Informed]);
    // The first load has another rule, which the second must not inherit.
    let (loads, monitor) = ("0.1,2".parse().unwrap(), Monitor::default());
    let sample = simulate::compare(
        &lengths.parse().unwrap(),
        &discount,
        &loads,
        &options,
        &monitor,
    )
    .unwrap();

    let (mut rewards, mut gains, mut opt) = (Vec::new(), Vec::new(), 0.0);
    for run in 0..RUNS {
        let jobs = sample.instance(2.0, run).unwrap();
        let informed = run_one(outcome.player().clone(), &jobs, &discount, &[1], None);
        let greedy = run_one(BuiltIn::Greedy, &jobs, &discount, &[1], None);
        let reward = informed.algorithms[0].reward.approx();
        rewards.push(reward);
        gains.push(reward - greedy.algorithms[0].reward.approx());
        opt += informed.opt.approx();
    }
    let share = rewards.iter().sum::<f64>() / opt;
    assert!((sample.row("informed", 2.0).unwrap().share - share).abs() < 1e-5);
    let gain = outcome.best.approx() - outcome.greedy.approx();
    for (draws, expected) in [(rewards, outcome.best.approx()), (gains, gain)] {
        let mean = draws.iter().sum::<f64>() / RUNS as f64;
        let squares: f64 = draws.iter().map(|it| (it - mean).powi(2)).sum();
        let margin = 3.0 * squares.sqrt() / RUNS as f64;
        assert!(
            (mean - expected).abs() < margin && margin < expected,
            "{mean} {expected} {margin}"
        );
    }
}

#[test]
fn informed_keeps_to_its_reserves_and_lets_a_short_job_pass() {
    let outcome = solved("1,5", "0.9", "2", "1,1,1,50", None);
    let reserve = outcome.reserves[1].value;
    let reward = |jobs: &[_]| {
        let result = run_one(
            outcome.player().clone(),
            &instance(jobs),
            &beta("0.9"),
            &[1],
            None,
        );
        exact(&result.algorithms[0].reward)
    };
    assert_eq!(outcome.reserves[0].value, 0.0);
    assert!(reward(&[(0, 5, reserve as u64)]).is_zero());
    let above = reserve as u64 + 1;
    let long = number("4.0951") * Rational::from(above);
    assert_eq!(reward(&[(0, 5, above)]), long);
    let short_first = Rational::from(above - 1) + long * number("0.9");
    assert_eq!(reward(&[(0, 5, above), (0, 1, above - 1)]), short_first);
}

#[test]
fn a_mixture_keeps_its_guarantee_on_hostile_instances() {
    let mut random = seeded(1);
    for (lengths, robustness) in [
        ("1,3", "0.5"),
        ("1,3", "7/12"),
        ("2,4", "0.4"),
        ("1,2,3", "0.553"),
        ("2,5", "0.3"),
    ] {
        let outcome = solved(lengths, "1/2", "2", "1,1,30", Some(robustness));
        let guarantee = exact(&outcome.mixture.as_ref().unwrap().guarantee);
        assert!(guarantee >= number(robustness));
        assert_eq!(outcome.decision, "mixture");
        let allowed = outcome.lengths.as_slice();
        let mut worst = Rational::ONE;
        for _ in 0..120 {
            // Each job dwarfs those before it.
            let (mut time, mut jobs) = (0, Vec::new());
            for power in 0..random.random_range(1..5) {
                jobs.push((
                    time,
                    allowed[random.random_range(0..allowed.len())],
                    1000u64.pow(power),
                ));
                time += random.random_range(0..3);
            }
            let result = run_one(
                outcome.player().clone(),
                &instance(&jobs),
                &beta("1/2"),
                &[allowed[0]],
                None,
            );
            worst = worst.min(exact(&result.algorithms[0].ratio));
        }
        assert!(worst >= guarantee, "{lengths}: {worst}");
        if lengths == "1,3" {
            assert!(worst < guarantee + number("0.01"), "the guarantee is tight");
        }
    }
}

#[test]
fn a_guarantee_never_comes_cheaper_as_it_rises() {
    let mixture = solved("1,4", "0.8", "2", "1,1,30", Some("0"))
        .mixture
        .unwrap();
    assert_eq!(mixture.parts[0].algorithm, "informed");
    let shares: Vec<f64> = mixture.frontier.iter().map(|point| point.share).collect();
    assert!(shares.windows(2).all(|pair| pair[1] <= pair[0] + 1e-5));
    assert!(shares[shares.len() - 1] < shares[0] - 0.05);
}

#[test]
fn the_decision_is_the_simplest_algorithm_that_will_do() {
    for (values, robustness, decision) in [
        ("1,1,30", "0", "informed"),
        ("1", "0", "greedy"),
        ("1", "0.25", "greedy"),
        ("1", "0.25000000000000000001", "mixture"),
    ] {
        let outcome = solved("1,3", "1/2", "2", values, Some(robustness));
        assert_eq!(outcome.decision, decision, "{values} {robustness}");
    }
}

#[test]
fn what_cannot_be_done_is_refused() {
    for (line, code, named) in [
        (
            "policy -k 3 -b 1/2 --load 1 --robustness 0.59",
            2,
            "0.583333",
        ),
        (
            "policy -k 3 -b 1/2 --load 1 --robustness -1",
            2,
            "--robustness",
        ),
        ("policy -k 3 -b 1/2 --load 1,2", 2, "one load"),
        ("policy -k 3 -b 1/2 --load 0", 2, "--load"),
        ("policy -k 3 -b 1/2 --load 1e10", 3, "--load"),
        ("policy -k 3 -b 1/2 --load 1 --step 5", 2, "--step"),
        (
            "policy --lengths 1:2000 -b 1/2 --load 1 --values 1",
            3,
            "--lengths",
        ),
        ("policy --log examples/ads.csv --load 1", 2, "--load"),
        ("run examples/stories.csv -b 1/2 -a informed", 2, "traffic"),
    ] {
        let refusal = storybound().args(line.split(' ')).assert().code(code);
        let message = String::from_utf8_lossy(&refusal.get_output().stderr);
        assert!(message.contains(named), "{line}: {message}");
    }
}
