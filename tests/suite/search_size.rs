//! How large an exhaustive search is by default and at most, and what it says of its size.

use storybound::algorithms::{Action, BuiltIn, Contender, Player, Profile};
use storybound::search::{self, Against, Method, Options};
use storybound::{Monitor, Result};

use crate::search::{sized, worst};
use crate::support::*;

/// The size that a search takes on, and no more of it than its first report.
fn size_of(algorithm: impl Into<Contender>, k: u64, options: &Options) -> Result<(u64, u64)> {
    let stopper = std::sync::Arc::new(std::sync::OnceLock::<Monitor>::new());
    let heard = stopper.clone();
    let monitor = stopper.get_or_init(|| Monitor::new(move |_, _| heard.get().unwrap().stop()));
    let (algorithm, lengths) = (algorithm.into(), format!("1,{k}").parse()?);
    let search = || search::worst_case(&algorithm, &lengths, &beta("0.9"), options, monitor);
    let outcome = on_threads(1, search)?;
    Ok((outcome.jobs.unwrap(), outcome.horizon.unwrap()))
}

#[test]
fn the_limit_follows_the_plays_and_not_the_orders() {
    assert_eq!(size_of(BuiltIn::A2, 3, &sized(8, 9)).unwrap(), (8, 9));
    let refusal = size_of(BuiltIn::A2, 3, &sized(12, 14)).unwrap_err();
    assert!(refusal.exit_code() == 3 && refusal.to_string().contains("hours"));
}

#[test]
fn a_default_covers_k_steps_even_for_a_slow_algorithm() {
    let mut profile = Profile::new("as if in Python");
    profile.parallel = false;
    let slow = Player::new(Rule(profile, |turn| match turn.chance(1, 2) {
        true => Action::Start(turn.best()),
        false => Action::WaitUntil(turn.time() + 1),
    }));
    for (algorithm, k) in [(Contender::from(slow), 10), (BuiltIn::Phase.into(), 100)] {
        let (jobs, horizon) = size_of(algorithm, k, &Options::default()).unwrap();
        assert!(jobs >= 2 && horizon >= k, "{jobs} jobs before {horizon}");
    }
}

#[test]
fn each_entry_of_by_jobs_is_a_smaller_search() {
    let search = |jobs| worst(BuiltIn::Fifo, "1,3", &beta("2/3"), &sized(jobs, 4));
    let smaller: Vec<_> = (1..=4).map(|jobs| Some(search(jobs).ratio)).collect();
    assert_eq!(search(4).by_jobs, Some(smaller));
    let local = sized(2, 2).with_method(Method::Local).with_climbs(1);
    assert_eq!(
        worst(BuiltIn::Fifo, "1,3", &beta("2/3"), &local).by_jobs,
        None
    );
}

#[test]
fn a_rival_that_earns_nothing_from_one_job_leaves_a_gap_in_by_jobs() {
    let needs_two = rule(|turn| match turn.arrived().len() {
        1 => Action::Wait,
        _ => Action::Start(turn.best()),
    });
    let options = sized(2, 2).with_against(Against::Algorithm(needs_two.into()));
    let outcome = worst(BuiltIn::Fifo, "1,3", &beta("2/3"), &options);
    assert_eq!(
        outcome.by_jobs,
        Some(vec![None, Some(outcome.ratio.clone())])
    );
}

#[test]
fn the_text_doubts_a_small_size_unless_the_guarantee_is_met() {
    let text = |algorithm| worst(algorithm, "1,5", &beta("1/2"), &sized(2, 2)).to_string();
    for doubt in ["still fell with the last job", "shorter than a long job"] {
        assert!(text(BuiltIn::Fifo).contains(doubt));
        assert!(!text(BuiltIn::Greedy).contains(doubt));
    }
}

#[test]
fn an_algorithm_that_reads_values_is_not_held_to_the_exhaustive_limits() {
    for options in [sized(14, 40), sized(30, 40)] {
        let outcome = worst(
            BuiltIn::Hold,
            "1,2,3",
            &beta("1/2"),
            &options.with_seconds(0.0),
        );
        assert!(outcome.method == Method::Local && outcome.reads_values);
    }
}
