//! Any rules: published ratios, brute force, and their files and labels.

use std::cell::RefCell;
use std::collections::HashMap;

use itertools::Itertools;
use rand::Rng;
use storybound::ceilings::variant::{Outcome, solve};
use storybound::certificate::VariantCertificate;
use storybound::matrix_game::{self, MatrixGame};
use storybound::plot::Figure;
use storybound::rules::Rules;
use storybound::{Monitor, Rational, Result};

use super::{Made, Moves, PLAIN};
use crate::support::{exact, number, power, seeded};

#[path = "../../../examples/matching.rs"]
#[expect(dead_code, reason = "its main is not called")]
mod matching;
#[path = "../../../examples/ski_rental.rs"]
#[expect(dead_code, reason = "its main is not called")]
mod ski_rental;

use matching::Matching;
use ski_rental::SkiRental;

fn solved(rules: &impl Rules) -> Outcome {
    let outcome = solve(rules, &Monitor::default()).unwrap();
    let gap = (outcome.bound.approx() - outcome.attained.approx()).abs();
    assert!(gap < 1e-6, "{outcome}");
    let file = VariantCertificate::from_json(outcome.certificate.to_json().as_bytes()).unwrap();
    assert_eq!(file.verify_with(rules).unwrap().proved, outcome.bound);
    outcome
}

#[test]
fn ski_rental_has_its_published_ratios() {
    for price in [1, 2, 5, 10] {
        let days = 2 * price as usize;
        let outcome = solved(&SkiRental { price, days });
        let share = Rational::ONE / Rational::from(price);
        let never_buys = power(&(Rational::ONE - &share), price.into());
        assert_eq!(
            exact(&outcome.bound),
            Rational::ONE / (Rational::ONE - never_buys)
        );
        assert_eq!(exact(&outcome.deterministic), Rational::from(2) - share);
        assert_eq!(
            (outcome.instances, outcome.by_horizon.len()),
            (days as u64, days)
        );
    }
}

#[test]
fn a_better_file_stays_if_the_rules_allow_its_instances() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("best.json");
    let [short, long] = [2, 6].map(|days| SkiRental { price: 3, days });
    let [weak, strong] = [&short, &long].map(|rules| solved(rules).certificate);
    assert_eq!(weak.save_with(&path, &long).unwrap(), None);
    assert_eq!(strong.save_with(&path, &long).unwrap(), None);
    assert!(weak.save_with(&path, &long).unwrap().is_some());
    assert_eq!(std::fs::read_to_string(path).unwrap(), strong.to_json());
}

#[test]
fn the_strategy_for_ski_rental_is_the_known_one() {
    // At price 2, the only best algorithm buys on the first day with probability 1/3.
    let outcome = solved(&SkiRental { price: 2, days: 4 });
    let first_day = &outcome.adversary[0].moves[0];
    assert_eq!([&first_day[0].label, &first_day[1].label], ["rent", "buy"]);
    assert!((first_day[1].probability - 1.0 / 3.0).abs() < 1e-6);
}

#[test]
fn matching_has_its_published_ratios() {
    for (vertices, randomized) in [(2, "3/4"), (3, "13/18")] {
        let outcome = solved(&Matching(vertices));
        assert_eq!(exact(&outcome.bound), number(randomized));
        assert_eq!(exact(&outcome.deterministic), number("1/2"));
    }
}

/// The total amounts of each deterministic algorithm, on `past` and then all that may follow it.
fn algorithms(rules: &Made, past: &[u8], state: u8, so_far: &Rational) -> Vec<Vec<Rational>> {
    let mut by_branch = vec![vec![vec![so_far + (rules.finish)(past.len(), state)]]];
    for request in (rules.requests)(past) {
        let longer = [past, &[request]].concat();
        let moves = (rules.moves)(past.len(), state, request).into_iter();
        let ways =
            moves.flat_map(|(amount, next)| algorithms(rules, &longer, next, &(so_far + amount)));
        by_branch.push(ways.unique().collect());
    }
    let combined = by_branch.into_iter().multi_cartesian_product();
    combined.map(|branches| branches.concat()).collect()
}

/// The randomized and the deterministic ratio, and the number of instances, from the whole matrix.
fn by_brute_force(rules: &Made) -> (Rational, Rational, usize) {
    let sign = Rational::from(if rules.minimize { -1 } else { 1 });
    let amounts = algorithms(rules, &[], 0, &Rational::ZERO);
    let best = |instance: usize| amounts.iter().map(|row| &row[instance] * &sign).max();
    let optima = (0..amounts[0].len()).map(|instance| best(instance).unwrap() * &sign);
    let optima = optima.collect_vec();
    let scores = |row: &Vec<Rational>| {
        let instances = row.iter().zip(&optima).filter(|(_, it)| !it.is_zero());
        instances
            .map(|(amount, optimum)| amount / optimum * &sign)
            .collect_vec()
    };
    let rows = amounts.iter().map(scores).collect_vec();
    let deterministic = rows.iter().map(|row| row.iter().min().unwrap()).max();
    let (deterministic, instances) = (deterministic.unwrap() * &sign, rows[0].len());
    let options = matrix_game::Options::default().with_exact(true);
    let game = matrix_game::solve(&MatrixGame::new(rows).unwrap(), &options).unwrap();
    (exact(&game.solution.value) * sign, deterministic, instances)
}

#[test]
fn random_rules_agree_with_the_matrix_of_all_algorithms() {
    let mut hedged = 0;
    for seed in 0..60 {
        let draw = |key: [usize; 4]| seeded(key.iter().fold(seed, |all, &it| all * 8 + it as u64));
        let amount = |random: &mut dyn FnMut() -> usize| number(["0", "1", "5/2", "40"][random()]);
        let rules = Made {
            minimize: seed % 2 == 0,
            requests: &|past| match past {
                [] | [0] | [1, 0] => vec![0, 1],
                [1] | [0, 1] | [0, 1, 0] => vec![0],
                _ => vec![],
            },
            moves: &|step, state, request| {
                let mut random = draw([0, step, state.into(), request.into()]);
                let one = |next| (amount(&mut || random.random_range(0..4)), next % 3);
                (state + request..).take(2 - step / 3).map(one).collect()
            },
            finish: &|step, state| {
                amount(&mut || draw([1, step, state.into(), 0]).random_range(0..2))
            },
        };
        let (randomized, deterministic, instances) = by_brute_force(&rules);
        let outcome = solved(&rules);
        assert_eq!(exact(&outcome.bound), randomized, "seed {seed}");
        assert_eq!(exact(&outcome.deterministic), deterministic, "seed {seed}");
        assert_eq!(outcome.instances, instances as u64, "seed {seed}");
        let attained = exact(&outcome.attained);
        assert!(attained == randomized || (attained > randomized) == rules.minimize);
        hedged += usize::from(randomized != deterministic);
    }
    assert!(hedged >= 30, "coins helped in only {hedged} games");
}

#[test]
fn a_vast_cost_forbids_a_move_or_a_state() {
    // Ski rental at price 2, with a third move into a state that ends badly or is dear to enter.
    for (entering, ending) in [("1e12", "0"), ("0", "1e400")] {
        let outcome = solved(&Made {
            minimize: true,
            requests: &|past| Vec::from_iter((past.len() < 4).then_some(0)),
            moves: &|_, state, _| match state {
                0 => vec![(1.into(), 0), (2.into(), 1), (number(entering), 2)],
                _ => vec![(0.into(), state)],
            },
            finish: &|_, state| number(if state == 2 { ending } else { "0" }),
        });
        assert_eq!(exact(&outcome.bound), number("4/3"));
    }
}

#[test]
fn the_solver_asks_once_and_the_checker_once_more_on_its_instances() {
    let asked = RefCell::new(HashMap::new());
    let outcome = solve(
        &Made {
            requests: &|past| {
                if past.len() < 4 {
                    (0..4).collect()
                } else {
                    vec![]
                }
            },
            moves: &|step, state, request| {
                *asked
                    .borrow_mut()
                    .entry((step, state, request))
                    .or_insert(0) += 1;
                let amount = Rational::from(u8::from(state == request % 2) + 1);
                vec![(amount.clone(), 0), (amount, 1)]
            },
            ..PLAIN
        },
        &Monitor::default(),
    );
    assert!(outcome.unwrap().bound.approx() < 1.0);
    let times = asked.into_inner().into_values().counts();
    assert_eq!(times.keys().sorted().collect_vec(), [&1, &2]);
}

#[test]
fn a_claim_about_costs_is_false_if_it_is_too_high() {
    let rules = SkiRental { price: 2, days: 4 };
    let text = solved(&rules).certificate.to_json();
    let verdict = |bound: &str, rules: &SkiRental| {
        let changed = text.replace("\"4/3\"", bound);
        VariantCertificate::from_json(changed.as_bytes())?.verify_with(rules)
    };
    assert!(verdict("1.333", &rules).unwrap().valid);
    assert!(
        verdict("1.334", &rules)
            .unwrap()
            .to_string()
            .contains("INVALID")
    );
    assert!(
        !verdict("1.333", &SkiRental { price: 9, ..rules })
            .unwrap()
            .valid
    );
    let too_short = verdict("1.333", &SkiRental { days: 1, ..rules }).unwrap_err();
    assert!(
        too_short
            .to_string()
            .contains("requests[1]: the rules do not allow")
    );

    let file = VariantCertificate::from_json(text.as_bytes()).unwrap();
    assert!(file.verify().unwrap_err().to_string().contains("rules=…"));
    assert!(
        file.verify_with(&Matching(2))
            .unwrap_err()
            .to_string()
            .contains("costs")
    );
}

#[test]
fn labels_stay_text_and_namesakes_are_told_apart() {
    /// The algorithm guesses the next request. Both have one name.
    struct Guessing;
    const NAME: &str = "<b>2^3 &\u{1b}[31m 中";
    impl Rules for Guessing {
        type State = u8;
        type Request = u8;
        fn start(&self) -> u8 {
            0
        }
        fn requests(&self, past: &[u8]) -> Result<Vec<u8>> {
            Ok(if past.len() < 2 { vec![1, 2] } else { vec![] })
        }
        fn moves(&self, _: usize, guess: &u8, request: &u8) -> Result<Moves> {
            Ok([1, 2]
                .map(|next| (u8::from(guess == request).into(), next))
                .into())
        }
        fn request_label(&self, _: &u8) -> String {
            NAME.into()
        }
    }
    let outcome = solved(&Guessing);
    assert_eq!(exact(&outcome.bound), number("1/2"));
    let last_requests = outcome
        .adversary
        .iter()
        .map(|play| play.requests[1].as_str());
    assert_eq!(last_requests.collect_vec(), [NAME, &format!("{NAME} #2")]);
    assert!(!outcome.to_string().contains('\u{1b}'));
    let figure = Figure::variant(&outcome);
    assert!(figure.svg().unwrap().contains("&lt;b&gt;2^3 &amp;"));
    assert!(figure.warnings().len() == 1 && figure.png().is_ok());
}
