//! `eager` beside `phase`.

use itertools::Itertools;
use storybound::algorithms::BuiltIn;
use storybound::{Instance, Rational, Slot, run};

use crate::search::{sized, worst};
use crate::support::*;

/// The starts of `phase` and of `eager` in one draw. The same seed gives both the same lag.
fn same_draw(instance: &Instance, lengths: &str, seed: u64) -> [Vec<Slot>; 2] {
    let options = run::Options::default()
        .with_algorithms([BuiltIn::Phase, BuiltIn::Eager])
        .with_lengths(lengths.parse().unwrap())
        .with_seed(seed);
    let outcome = run::compare(instance, &beta("1/2"), &options).unwrap();
    let starts = |at: usize| {
        let sample = outcome.algorithms[at].sample.as_ref().unwrap();
        sample.schedule.as_ref().unwrap().slots().to_vec()
    };
    [starts(0), starts(1)]
}

/// This is the claim of the proof, and it makes the reward no less at any β.
#[test]
fn of_each_length_and_least_value_the_nth_job_starts_no_later_than_in_phase() {
    let mut random = seeded(1);
    let sets: [&[u64]; 5] = [&[1, 2], &[1, 5], &[2, 3], &[1, 2, 4], &[1, 2, 3]];
    for (seed, lengths) in (0..400).zip(sets.into_iter().cycle()) {
        // Past 64 jobs the engine keeps its sets another way.
        let most = if seed < 15 { 120 } else { 8 };
        let instance = any_instance(&mut random, most, 2 * most as u64, lengths);
        let [phase, eager] = same_draw(&instance, &lengths.iter().join(","), seed);
        for least in instance.jobs() {
            let starts = |slots: &[Slot]| {
                let is_high = |slot: &&Slot| {
                    slot.length == least.length()
                        && instance.jobs()[slot.job].value() >= least.value()
                };
                slots
                    .iter()
                    .filter(is_high)
                    .map(|slot| slot.start)
                    .collect_vec()
            };
            let mut pairs = starts(&eager).into_iter().zip_eq(starts(&phase));
            assert!(pairs.all(|(ours, theirs)| ours <= theirs), "{instance}");
        }
    }
}

#[test]
fn the_expectation_is_the_mean_of_the_draws_on_a_large_instance() {
    let mut random = seeded(2);
    for _ in 0..4 {
        let instance = any_instance(&mut random, 200, 150, &[1, 2]);
        let draws = (0..8).map(|seed| same_draw(&instance, "1,2", seed)[1].clone());
        let starts = |slots: Vec<Slot>| slots.iter().map(|s| (s.job, s.start)).collect_vec();
        let draws = draws.map(starts).unique().collect_vec();
        let outcome = run_one(BuiltIn::Eager, &instance, &beta("1/2"), &[1, 2], None);
        for slot in outcome.algorithms[0].schedule.as_ref().unwrap().slots() {
            let start = (slot.job, slot.start);
            let count = draws.iter().filter(|draw| draw.contains(&start)).count();
            assert_eq!(
                &slot.probability * Rational::from(draws.len()),
                count.into()
            );
        }
    }
}

#[test]
fn a_job_that_fits_in_the_lag_does_not_wait() {
    let ratio = |length, lengths: &[u64]| {
        let alone = instance(&[(0, length, 1)]);
        exact(&run_one(BuiltIn::Eager, &alone, &beta("1/2"), lengths, None).algorithms[0].ratio)
    };
    assert_eq!(ratio(1, &[1, 5]), Rational::ONE);
    // Of the six lags, only the lag 1 leaves no room for two steps.
    assert_eq!(ratio(2, &[2, 3]), number("11/12"));
}

#[test]
fn the_exhaustive_search_confirms_c() {
    for (lengths, k) in [("1,2", 2), ("1,3", 3), ("1,2,4", 4)] {
        let beta = beta("0.9");
        let outcome = worst(BuiltIn::Eager, lengths, &beta, &sized(4, 5));
        assert!(outcome.exhaustive);
        assert_eq!(exact(&outcome.ratio), tight(k, &beta));
        assert_eq!(outcome.guarantee.unwrap().ratio, outcome.ratio);
    }
}
