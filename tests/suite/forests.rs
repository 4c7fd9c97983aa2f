//! The checker of forests: against reference files, and against the checker of instances on forests
//! that are cut to a finite list.

use rand::Rng;
use rand::seq::IndexedRandom;
use serde_json::{Value, json};
use storybound::certificate::{Certificate, Claim, TieredInstance, TieredJob};
use storybound::{Benchmark, Beta, Instance, Job, Lengths, Rational};

use crate::support::*;

fn proved(document: &Value) -> Rational {
    exact(&verify_document(document).unwrap().proved)
}

fn distance(a: &Rational, b: &Rational) -> Rational {
    (a - b).max(b - a)
}

/// A separate implementation proved these bounds, and rounded each up at its last digit.
#[test]
fn reference_forests_prove_their_bounds_and_no_lower_digit() {
    for (name, last_digit) in [
        ("forest-trap-2-3", "1e-9"),
        ("forest-spread-10", "1e-9"),
        ("forest-opt", "1e-6"),
        ("forest-preemptive", "1e-6"),
    ] {
        let mut document = stored_document(name);
        let verdict = verify_document(&document).unwrap();
        assert!(verdict.valid, "{name}");
        let spread = verdict.spread.as_ref().map(exact);
        assert_eq!(spread, (name == "forest-spread-10").then(|| number("10")));
        document["bound"] = json!((exact(&verdict.bound) - number(last_digit)).to_string());
        assert!(!verify_document(&document).unwrap().valid, "{name}");
    }
}

#[test]
fn a_file_is_written_as_it_was_read() {
    for name in ["forest-preemptive", "forest-spread-10"] {
        let claim = Claim::from_json(stored_document(name).to_string().as_bytes()).unwrap();
        assert_eq!(Claim::from_json(claim.to_json().as_bytes()).unwrap(), claim);
    }
}

/// How many jobs stand for endless ones. At β = 1/4 the rest is worth less than 1e-9.
const CUT: usize = 16;

/// Random histories that an algorithm cannot tell apart by anything but their arrivals.
struct Histories {
    nodes: Vec<Value>,
    /// Each end's weight and jobs, with endless ones cut.
    ends: Vec<(Rational, Vec<TieredJob>)>,
}

impl Histories {
    fn any(random: &mut impl Rng, lengths: &[u64]) -> Self {
        let mut histories = Self {
            nodes: Vec::new(),
            ends: Vec::new(),
        };
        histories.grow(random, lengths, None, 0, Vec::new());
        histories
    }

    /// Adds a node with a quiet child, and perhaps another at which jobs arrive.
    fn grow(
        &mut self,
        random: &mut impl Rng,
        lengths: &[u64],
        parent: Option<(usize, bool)>,
        time: u64,
        mut jobs: Vec<TieredJob>,
    ) {
        let mut node = json!({"parent": parent.map(|it| it.0), "jobs": [], "ends": []});
        let is_quiet = parent.is_some_and(|it| it.1);
        for _ in 0..if is_quiet {
            0
        } else {
            random.random_range(1..=2)
        } {
            let (length, value) = (*lengths.choose(random).unwrap(), random.random_range(1..6));
            let endless = length > 1 && random.random_bool(0.2);
            let release = json!({"length": length, "value": value, "endless": endless});
            node["jobs"].as_array_mut().unwrap().push(release);
            let copies = if endless { CUT / 2 } else { 1 };
            jobs.extend(vec![TieredJob::new(time, length, value); copies]);
        }
        // A list cannot tell the algorithm that an instance is over. So only a last node ends
        // without a flood, and a flood's value is one that no job has.
        let is_last = time == 3;
        if is_last || random.random_bool(0.5) {
            let weight = random.random_range(1..9);
            let flood = (!is_last).then(|| format!("{}/2", 2 * random.random_range(0..6) + 1));
            let mut all = jobs.clone();
            if let Some(flood) = &flood {
                all.extend(vec![
                    TieredJob::new(time + 1, 3, number(flood));
                    CUT / 3 + 1
                ]);
            }
            node["ends"] = json!([{"weight": weight, "flood": flood}]);
            self.ends.push((weight.into(), all));
        }
        let index = self.nodes.len();
        self.nodes.push(node);
        if !is_last {
            self.grow(random, lengths, Some((index, true)), time + 1, jobs.clone());
            if random.random_bool(0.4) {
                self.grow(random, lengths, Some((index, false)), time + 1, jobs);
            }
        }
    }
}

fn listed(
    beta: &Beta,
    lengths: &[u64],
    benchmark: Benchmark,
    ends: Vec<(Rational, Vec<TieredJob>)>,
) -> Rational {
    let sum = total(ends.iter().map(|(weight, _)| weight.clone()));
    let as_share = |(weight, jobs)| (weight / &sum, TieredInstance::new(jobs));
    let instances = ends.into_iter().map(as_share).collect();
    let lengths = Lengths::new(lengths.iter().copied()).unwrap();
    let certificate = Certificate::proving(beta, &lengths, benchmark, instances).unwrap();
    certificate.bound().clone()
}

fn document(beta: &str, lengths: &[u64], benchmark: Benchmark, forests: Value) -> Value {
    json!({
        "format": "storybound-forest", "version": 1, "beta": beta, "lengths": lengths,
        "benchmark": benchmark, "bound": 1, "forests": forests,
    })
}

#[test]
fn a_forest_without_restarts_proves_what_its_cut_list_does() {
    let mut random = seeded(1);
    for case in 0..60 {
        let lengths: &[u64] = [&[1, 3][..], &[2, 3], &[1, 2, 3]][case % 3];
        let benchmark = [Benchmark::Opt, Benchmark::Preemptive][case % 2];
        let Histories { nodes, ends } = Histories::any(&mut random, lengths);
        let forest = document("1/4", lengths, benchmark, json!([{"nodes": nodes}]));
        let cut = listed(&beta("1/4"), lengths, benchmark, ends);
        assert!(
            distance(&proved(&forest), &cut) < number("1e-7"),
            "{forest}"
        );
    }
}

/// One forest with two roots, a long job alone and one with a short job, that restarts itself after
/// one step. The restart's weight is `fine`, and the potential rises by 1.
fn restarting(fine: &Rational) -> Value {
    let forests = json!([{"potential": [0, 1], "nodes": [
        {"jobs": [{"length": 2, "value": 2}, {"length": 1, "value": 1}],
         "restarts": [{"forest": 0, "weight": fine.to_string()}]},
        {"parent": 0, "ends": [{"weight": 1}]}]}]);
    document("1/2", &[1, 2], Benchmark::Opt, forests)
}

/// Cut after n restarts, the forest is a list with a tier for each. Its ceiling is above the
/// forest's best, by no more than the potential that one of the n rounds fails to pay back.
#[test]
fn restarts_prove_what_ever_longer_lists_of_tiers_tend_to() {
    let fines = (0..=52).map(|count| number(&format!("{count}/104")));
    let best = fines.map(|fine| proved(&restarting(&fine))).min().unwrap();
    assert!(best < proved(&restarting(&Rational::ZERO)));
    for rounds in [4, 40] {
        let mut jobs = Vec::new();
        let mut ends = Vec::new();
        for round in 0..rounds {
            let batch = [TieredJob::new(round, 2, 2), TieredJob::new(round, 1, 1)];
            jobs.extend(batch.map(|job| job.with_tier(round)));
            ends.push((Rational::ONE, jobs.clone()));
        }
        let cut = listed(&beta("1/2"), &[1, 2], Benchmark::Opt, ends);
        assert!(best <= cut && cut <= &best + number(&format!("1/{}", 2 * rounds)));
    }
}

#[test]
fn the_benchmark_of_an_end_is_the_optimum_by_brute_force() {
    // With one end, the best reply knows the future. So it earns `opt`, which shows `opt*`.
    let mut random = seeded(2);
    for _ in 0..40 {
        let beta = any_beta(&mut random);
        let mut nodes = vec![json!({"jobs": []})];
        nodes.extend((0..4).map(|parent| json!({"parent": parent, "jobs": []})));
        nodes[4]["ends"] = json!([{"weight": 3}]);
        let instance: Instance = any_instance(&mut random, 5, 5, &[1, 2, 3]);
        let earning = instance.jobs().iter().filter(|job| !job.value().is_zero());
        let jobs: Vec<Job> = earning.cloned().collect();
        for job in &jobs {
            let release = json!({"length": job.length(), "value": job.value().to_string()});
            let node = &mut nodes[job.arrival() as usize];
            node["jobs"].as_array_mut().unwrap().push(release);
        }
        let forests = json!([{"nodes": nodes}]);
        let against = |it| {
            proved(&document(
                &beta.to_string(),
                &[1, 2, 3],
                it,
                forests.clone(),
            ))
        };
        assert_eq!(against(Benchmark::Opt), Rational::ONE);
        let share = brute_force_opt(&jobs, 0, &beta) / unit_by_unit(&jobs, &beta);
        assert_eq!(against(Benchmark::Preemptive), share);
    }
}

#[test]
fn a_malformed_file_is_refused_with_its_forest_and_node() {
    let refused = |field, value, named| assert_refused("forest-trap-2-3", field, value, 2, named);
    refused(
        "/forests/1/potential",
        json!([0, 1, 0]),
        "forests[1].potential: it falls",
    );
    refused("/forests/1/potential", json!([0, 1]), "give 3");
    refused(
        "/forests/2/nodes/1/parent",
        json!(1),
        "forests[2].nodes[1].parent",
    );
    refused(
        "/forests/2/nodes/1/parent",
        json!(-1),
        "forests[2].nodes[1].parent",
    );
    let restart = "/forests/0/nodes/1/restarts/0";
    let names_none = "forests[0].nodes[1].restarts[0].forest: 3 names no forest";
    refused(restart, json!({"forest": 3, "weight": 1}), names_none);
    refused(restart, json!({"forest": 0, "weight": -1}), "negative");
    let nothing = "forests[0].nodes[2].ends[0]: there is nothing to earn";
    refused("/forests/0/nodes/0/jobs", json!([]), nothing);
    let job = "/forests/0/nodes/0/jobs/0";
    refused(job, json!({"length": 1, "value": 1}), "1 is not among");
    refused(job, json!({"length": 3, "value": 0}), "jobs[0].value");
    refused(
        job,
        json!({"length": 3, "value": 1, "endless": 1}),
        "true or false",
    );
    let end = "/forests/0/nodes/2/ends/0";
    refused(end, json!({"weight": "-1/2"}), "ends[0].weight");
    refused(end, json!({"weight": 1, "flood": 0}), "ends[0].flood");
    refused(
        "/forests",
        json!([{"nodes": []}]),
        "no end has a positive weight",
    );
    refused("/version", json!(2), "unknown");
}

#[test]
fn a_file_past_a_limit_is_refused() {
    let refused = |field, value, named| assert_refused("forest-spread-10", field, value, 3, named);
    let job = |value: usize| json!({"length": 1 + 2 * (value % 2), "value": value + 1});
    let chain = |steps: usize, jobs: &dyn Fn(usize) -> Vec<Value>| -> Value {
        let node = |at: usize| json!({"parent": at.checked_sub(1), "jobs": jobs(at), "ends": [{"weight": 1}]});
        (0..steps).map(node).collect()
    };
    let nodes = "/forests/0/nodes";
    refused(
        nodes,
        chain(1, &|_| (0..201).map(job).collect()),
        "nodes[0]: more than 200 jobs",
    );
    refused(
        nodes,
        chain(5000, &|at| Vec::from_iter((at == 0).then(|| job(0)))),
        "steps",
    );
    refused(nodes, chain(60, &|at| vec![job(at)]), "too many states");
    refused("/lengths", json!([3, 10_000_000]), "steps");
}
