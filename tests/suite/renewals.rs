//! The checker of renewal ceilings, against the inequality as written and against the checker of
//! instances.

use rand::Rng;
use serde_json::{Value, json};
use storybound::certificate::{Certificate, Claim, Side, TieredInstance, TieredJob};
use storybound::{Benchmark, Beta, Lengths, Rational};

use crate::support::*;

struct Renewal {
    beta: Beta,
    gaps: Vec<Rational>,
    potential: Vec<Rational>,
}

impl Renewal {
    /// Gaps that may be longer or shorter than the jobs, and a potential of any shape.
    fn any(random: &mut impl Rng) -> Self {
        let mut weights = vec![Rational::ONE];
        for _ in 0..random.random_range(0..4) {
            weights.push(random.random_range(0..4).into());
        }
        weights.reverse();
        let sum = total(weights.clone());
        let length = random.random_range(1..5);
        let potential = (0..length).map(|_| number(&format!("{}/12", random.random_range(-6..3))));
        Self {
            potential: potential.collect(),
            beta: any_beta(random),
            gaps: weights.iter().map(|weight| weight / &sum).collect(),
        }
    }

    fn length(&self) -> u64 {
        self.potential.len() as u64
    }

    fn proved(&self) -> Rational {
        let texts =
            |numbers: &[Rational]| numbers.iter().map(Rational::to_string).collect::<Value>();
        let document = json!({
            "format": "storybound-renewal", "version": 1, "beta": self.beta.to_string(),
            "lengths": [self.length()], "length": self.length(), "bound": 1,
            "gaps": texts(&self.gaps), "potential": texts(&self.potential),
        });
        exact(&verify_document(&document).unwrap().proved)
    }

    fn left_side(&self, busy: u64, wait: u64) -> Rational {
        let next = |gap: u64| {
            let free_at = if gap > wait {
                wait + self.length()
            } else {
                busy
            };
            free_at.saturating_sub(gap) as usize
        };
        let after = self
            .gaps
            .iter()
            .zip(1..)
            .map(|(p, gap)| p * &self.potential[next(gap)]);
        power(self.beta.exact(), wait) + total(after) - &self.potential[busy as usize]
    }

    /// The best reply to the first `i` jobs, for `i` uniform from 1 to `releases`.
    fn unrolled(&self, releases: u64) -> Rational {
        let first = vec![TieredJob::new(0, self.length(), 1)];
        let mut level = vec![(Rational::ONE / Rational::from(releases), first)];
        let mut instances = level.clone();
        for tier in 1..releases {
            let mut longer = Vec::new();
            for (weight, jobs) in &level {
                for (probability, gap) in self.gaps.iter().zip(1..) {
                    let arrival = jobs[jobs.len() - 1].arrival + gap;
                    let job = TieredJob::new(arrival, self.length(), 1).with_tier(tier);
                    longer.push((weight * probability, [jobs.clone(), vec![job]].concat()));
                }
            }
            instances.extend(longer.clone());
            level = longer;
        }
        let instances = instances
            .into_iter()
            .map(|(weight, jobs)| (weight, TieredInstance::new(jobs)));
        let lengths = Lengths::new([self.length()]).unwrap();
        let checked =
            Certificate::proving(&self.beta, &lengths, Benchmark::Opt, instances.collect());
        checked.unwrap().bound().clone()
    }

    fn spread(&self) -> Rational {
        self.potential.iter().max().unwrap() - self.potential.iter().min().unwrap()
    }
}

#[test]
fn it_proves_the_greatest_left_side_over_all_busy_times_and_waits() {
    let mut random = seeded(31);
    for _ in 0..300 {
        let renewal = Renewal::any(&mut random);
        let cases = (0..renewal.length()).flat_map(|busy| (busy..12).map(move |wait| (busy, wait)));
        let greatest = cases
            .map(|(busy, wait)| renewal.left_side(busy, wait))
            .max();
        assert_eq!(Some(renewal.proved()), greatest);
    }
}

#[test]
fn a_few_releases_unrolled_stay_within_the_bound_and_its_potential() {
    let mut random = seeded(32);
    for _ in 0..60 {
        let renewal = Renewal::any(&mut random);
        assert!(renewal.unrolled(4) <= renewal.proved() + renewal.spread() / Rational::from(4));
    }
    // Here the two checkers pin each other down: no reply is below c(3), which `phase` earns.
    let numbers = |texts: &[&str]| texts.iter().map(|text| number(text)).collect();
    let tight = Renewal {
        beta: beta("1/2"),
        gaps: numbers(&["2/3", "1/3"]),
        potential: numbers(&["0", "-1/4", "-1/2"]),
    };
    let excess = tight.unrolled(10) - tight.proved();
    assert!(
        Rational::ZERO <= excess && excess <= number("1/20"),
        "{excess}"
    );
}

#[test]
fn a_false_bound_names_the_busy_time_and_wait_that_break_it() {
    let true_file = stored_document("renewal-k3");
    let verdict = verify_document(&true_file).unwrap();
    assert!(verdict.valid && verdict.kind == Side::Ceiling);
    assert_eq!(exact(&verdict.best_reply), number("7/12"));
    let claim = Claim::from_json(true_file.to_string().as_bytes()).unwrap();
    assert_eq!(Claim::from_json(claim.to_json().as_bytes()).unwrap(), claim);

    let refusal = storybound()
        .args(["verify", "tests/data/certificates/invalid-other-gaps.json"])
        .assert()
        .code(1);
    let printed = String::from_utf8_lossy(&refusal.get_output().stdout);
    assert!(
        printed.contains("5/8") && printed.contains("busy time 0 and wait 0"),
        "{printed}"
    );
}

#[test]
fn a_malformed_or_vast_renewal_is_named_by_its_field() {
    let many_gaps = |count: usize| json!(vec![format!("1/{count}"); count]);
    for (field, value, code, named) in [
        (
            "/gaps",
            json!(["1/2", "1/3"]),
            2,
            "gaps: the probabilities sum to '5/6'",
        ),
        (
            "/gaps",
            json!(["3/2", "-1/2"]),
            2,
            "gaps: entry 1 is negative",
        ),
        ("/gaps", json!([]), 2, "gaps"),
        ("/potential", json!([0, 0]), 2, "potential"),
        ("/length", json!(2), 2, "length"),
        ("/potential/1", json!("1e-5000"), 3, "potential[1]"),
        ("/gaps", many_gaps(20_000), 3, "gaps"),
        ("/gaps", many_gaps(200_000), 3, "gaps"),
    ] {
        assert_refused("renewal-k3", field, value, code, named);
    }
}
