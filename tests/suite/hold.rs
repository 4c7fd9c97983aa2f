//! `hold`: the reference answers, a plain transcription, and the steps of its proof.

#[path = "../../benches/local_search/plain_hold.rs"]
pub mod plain;

use rand::Rng;
use storybound::algorithms::{BuiltIn, Player};
use storybound::search::Against;
use storybound::{Benchmark, Beta, Instance, Rational, bounds, guarantees, run};

use self::plain::{Form, PlainHold};
use crate::search::{sized, worst};
use crate::support::*;

const LENGTHS: [u64; 3] = [1, 2, 3];

/// The numbers come from a separate implementation in exact arithmetic. There are two instances
/// for a hold, and then for an interruption by each length, without a filler and with one.
#[test]
fn rewards_match_the_reference_answers() {
    let cases: [(&str, &[_], &str); 14] = [
        (
            "1/2",
            &[(0, 2, 8), (1, 1, 9), (1, 3, 8), (3, 3, 9)],
            "1841/192",
        ),
        (
            "3/10",
            &[(0, 1, 11), (1, 2, 10), (2, 2, 11)],
            "21247679/3000000",
        ),
        (
            "1/2",
            &[(0, 1, 11), (1, 2, 10), (2, 1, 40), (3, 1, 10)],
            "1591/96",
        ),
        (
            "3/10",
            &[(0, 2, 9), (1, 1, 40), (1, 2, 40), (3, 1, 11)],
            "312979/25000",
        ),
        (
            "1/2",
            &[(1, 1, 9), (1, 2, 9), (1, 2, 11), (2, 1, 40)],
            "8309/768",
        ),
        (
            "3/10",
            &[(2, 1, 8), (2, 2, 10), (3, 1, 11)],
            "149601/250000",
        ),
        ("1/2", &[(2, 2, 8), (3, 2, 8), (3, 2, 20)], "239/64"),
        ("3/10", &[(2, 2, 10), (3, 2, 20)], "77493/100000"),
        (
            "1/2",
            &[(2, 1, 9), (2, 2, 10), (2, 2, 10), (3, 2, 20)],
            "4161/1024",
        ),
        (
            "3/10",
            &[(2, 1, 8), (2, 2, 9), (3, 2, 10)],
            "13759479/25000000",
        ),
        (
            "3/10",
            &[(1, 2, 11), (2, 3, 40), (3, 1, 20)],
            "37745129/10000000",
        ),
        ("1/2", &[(2, 2, 8), (2, 2, 9), (3, 3, 40)], "305/48"),
        (
            "1/2",
            &[(0, 2, 9), (1, 1, 8), (2, 2, 10), (3, 3, 20)],
            "765/64",
        ),
        (
            "3/10",
            &[(1, 1, 9), (1, 2, 10), (2, 3, 40), (3, 1, 40)],
            "374856793/100000000",
        ),
    ];
    for (text, jobs, reward) in cases {
        let outcome = run_one(BuiltIn::Hold, &instance(jobs), &beta(text), &LENGTHS, None);
        assert_eq!(exact(&outcome.algorithms[0].reward), number(reward));
    }
}

/// Values are close, so that both holds and interruptions are common.
fn close_contest(random: &mut impl Rng, jobs: u64, horizon: u64) -> Instance {
    let job = |_| {
        let arrival = random.random_range(0..horizon);
        let length = [1, 1, 2, 2, 2, 3][random.random_range(0..6)];
        (
            arrival,
            length,
            random.random_range(20..28) + arrival % 3 * 4,
        )
    };
    instance(&(0..jobs).map(job).collect::<Vec<_>>())
}

#[test]
fn it_matches_a_plain_transcription_at_any_beta() {
    let mut random = seeded(1);
    let mut differences = [0, 0];
    for round in 0..400 {
        // Past 64 jobs the engine keeps its sets another way.
        let (jobs, horizon) = if round < 4 { (90, 200) } else { (5, 5) };
        let instance = close_contest(&mut random, jobs, horizon);
        let beta = any_beta(&mut random);
        let forms = [Form::Whole, Form::WithoutFiller, Form::NeverHolding];
        let beta_of = || beta.clone();
        let plain = forms.map(|form| {
            Player::new(PlainHold {
                form,
                beta: beta_of(),
            })
        });
        let mut options = run::Options::default().with_algorithms(plain);
        options.algorithms.push(BuiltIn::Hold.into());
        let results = run::compare(&instance, &beta, &options).unwrap().algorithms;
        assert_eq!(results[3].schedule, results[0].schedule, "{instance}");
        for (count, weakened) in differences.iter_mut().zip(&results[1..]) {
            *count += usize::from(weakened.schedule != results[0].schedule);
        }
    }
    assert!(
        differences.iter().all(|count| *count >= 10),
        "{differences:?}"
    );
}

fn guarantee(beta: &Beta) -> Rational {
    exact(&bounds::hold(&"1,2,3".parse().unwrap(), beta, Benchmark::Opt).unwrap())
}

#[test]
fn the_guarantee_holds_against_opt_and_not_against_the_preemptive_optimum() {
    let mut random = seeded(2);
    let mut below_preemptive = 0;
    for text in ["1/10", "3/10", "1/2"].into_iter().cycle().take(600) {
        let beta = beta(text);
        let instance = close_contest(&mut random, 5, 4);
        let outcome = run_one(BuiltIn::Hold, &instance, &beta, &LENGTHS, None);
        let result = &outcome.algorithms[0];
        assert!(exact(&result.ratio) >= guarantee(&beta), "{instance}");
        below_preemptive += usize::from(exact(&result.ratio_to_preemptive) < guarantee(&beta));
    }
    assert!(below_preemptive > 0);
}

/// Whether the three inequalities of `docs/hold.md` hold at `v = 1` and the least `w`.
fn inequalities_hold(beta: &Beta, kappa: &Rational) -> bool {
    let one = Rational::ONE;
    let b = |exponent| power(beta.exact(), exponent);
    let d = b(2) / watched(beta, 0, 3);
    let big_d = &d * (&one + b(4));
    let gamma = &big_d * b(1) / (&one + b(1));
    let a = &big_d * (&one - kappa) + &gamma * kappa;
    let w = &one + &a / b(1);
    let losses = [
        &one + b(2) - (&one - b(1)) * &w - (b(1) - b(3)) * kappa,
        &one + b(3) - (&one - b(2)) * &w,
        &one + b(4) - (&one - b(5)) * kappa,
    ];
    let is_paid = |(loss, m): (&Rational, u64)| {
        let loss = loss * &d;
        loss <= a && loss <= (&one - b(m)) * &a + &gamma
    };
    if *beta.exact() <= number("1/2") {
        assert_eq!(guarantee(beta), tight(3, beta) * (&one - &gamma));
    }
    gamma <= big_d && big_d <= &one - b(2) && losses.iter().zip(1..).all(is_paid)
}

#[test]
fn the_proofs_inequalities_hold_up_to_a_half_and_fail_soon_after() {
    for percent in 1..=50 {
        for kappa in ["0", "1/3", "1"] {
            let beta = beta(&format!("{percent}/100"));
            assert!(inequalities_hold(&beta, &number(kappa)), "{beta}, {kappa}");
        }
    }
    assert!(!inequalities_hold(&beta("0.55"), &Rational::ONE));
}

#[test]
fn a_search_states_the_guarantee_only_where_it_is_proved() {
    let stated = |text, benchmark| {
        let options = sized(2, 2).with_against(Against::Optimum(benchmark));
        let outcome = worst(BuiltIn::Hold, "2,3", &beta(text), &options.with_climbs(1));
        assert!(outcome.reads_values && !outcome.counterexample);
        outcome.guarantee.map(|claim| exact(&claim.ratio))
    };
    assert_eq!(stated("1/2", Benchmark::Opt), Some(number("319/576")));
    assert_eq!(stated("1/2", Benchmark::Preemptive), None);
    assert_eq!(stated("0.5001", Benchmark::Opt), None);
    assert!(bounds::hold(&"1,4".parse().unwrap(), &beta("1/2"), Benchmark::Opt).is_none());
}

#[test]
fn other_lengths_are_refused_by_name() {
    let options = run::Options::default().with_algorithms([BuiltIn::Hold]);
    let error = run::compare(&instance(&[(0, 4, 1)]), &beta("1/2"), &options).unwrap_err();
    assert!(
        error
            .to_string()
            .contains("hold accepts only lengths 1,2,3, not 4")
    );
}

#[test]
fn a_design_names_hold_only_where_that_keeps_more() {
    let named = |lengths: &str, text| {
        let options = guarantees::Options::default().with_modes(1);
        let lengths = lengths.parse().unwrap();
        let design = guarantees::design(&lengths, &beta(text), &options, &Default::default());
        design.unwrap().hold.as_ref().map(exact)
    };
    assert_eq!(named("2,3", "1/2"), Some(number("319/576")));
    assert_eq!(named("2,3", "0.6"), None);
    assert_eq!(named("1,3", "1/2"), None);
}
