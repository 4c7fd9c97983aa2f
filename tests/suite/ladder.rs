//! The ladder from Theorem 4 to c(k). The rungs' reference answers come from a separate
//! implementation in exact arithmetic, rounded to eight places.

use storybound::bounds;
use storybound::ceilings::sweep::{self, Grid};
use storybound::certificate::Claim;
use storybound::games::Basis;
use storybound::games::ladder::{self, Options, Outcome};

use crate::support::*;

fn climb(k: u64, text: &str, releases: Option<u64>, max_gap: Option<u64>) -> Outcome {
    let mut options = Options::default();
    (options.releases, options.max_gap) = (releases, max_gap);
    ladder::solve(k, &beta(text), &options).unwrap()
}

#[test]
fn rungs_match_the_reference_answers() {
    let references: [(u64, &str, &[f64]); 7] = [
        (3, "1/10", &[0.50703704, 0.37]),
        (4, "1/10", &[0.50092550, 0.33966719, 0.27775]),
        (4, "1/2", &[0.58431440, 0.48616774, 0.46875]),
        (4, "9/10", &[0.88291541, 0.86165367, 0.85975]),
        (5, "1/10", &[0.50011501, 0.33433910, 0.25568619, 0.22222]),
        (5, "1/2", &[0.54876891, 0.42735256, 0.39173175, 0.3875]),
        (5, "9/10", &[0.85394032, 0.82380386, 0.81910612, 0.81902]),
    ];
    for (k, text, ceilings) in references {
        let rungs = climb(k, text, None, None).rungs;
        assert_eq!(
            (rungs.len(), &rungs[0].ceiling),
            (ceilings.len(), &bounds::theorem4(k, &beta(text)).unwrap())
        );
        for (rung, ceiling) in rungs.iter().zip(ceilings) {
            assert!(
                (rung.ceiling.approx() - ceiling).abs() < 1e-8
                    && (rung.lp_estimate.unwrap() - ceiling).abs() < 1e-7,
                "{rung:?}"
            );
        }
    }
}

#[test]
fn a_lower_rung_is_its_own_game_and_depends_on_the_gap() {
    let wide = climb(4, "1/2", Some(3), Some(8));
    assert!(
        (wide.ceiling.approx() - 0.4846363).abs() < 1e-7
            && !wide.settled
            && wide.basis == Basis::Certificate
    );
    assert!(climb(3, "1/2", Some(5), None).settled && !climb(3, "1/2", Some(3), Some(1)).settled);
}

#[test]
fn the_top_rung_is_exactly_c() {
    for (k, text, instances) in [
        (2, "1/3", 2),
        (3, "1e-300", 5),
        (4, "0.99999999999999999999", 16),
        (6, "1/2", 326),
        (8, "9/10", 13_700),
    ] {
        let outcome = climb(k, text, None, None);
        assert_eq!(
            (exact(&outcome.ceiling), exact(&outcome.guarantee)),
            (tight(k, &beta(text)), tight(k, &beta(text)))
        );
        assert!(outcome.settled && outcome.basis == Basis::Certificate);
        assert_eq!(outcome.certificate.unwrap().instances().len(), instances);
    }
}

#[test]
fn both_sides_are_checked_beyond_the_lists_of_instances() {
    for (k, text) in [(9, "1/2"), (40, "0.95"), (150, "0.9"), (12, "1e-100")] {
        let outcome = climb(k, text, None, None);
        assert_eq!(
            [outcome.basis, outcome.guarantee_basis],
            [Basis::Certificate; 2]
        );
        let ceiling = outcome.ceiling_claim().unwrap();
        assert!(matches!(ceiling, Claim::Renewal(_)));
        for claim in [
            ceiling,
            Claim::Guarantee(outcome.guarantee_certificate.unwrap()),
        ] {
            let verdict = Claim::from_json(claim.to_json().as_bytes())
                .unwrap()
                .verify()
                .unwrap();
            assert!(verdict.valid && exact(&verdict.proved) == tight(k, &beta(text)));
        }
    }
}

#[test]
fn a_vast_k_rests_on_the_proof_and_says_so() {
    let outcome = climb(5_000_000, "1/2", None, None);
    assert_eq!([outcome.basis, outcome.guarantee_basis], [Basis::Proof; 2]);
    assert!(outcome.ceiling_claim().is_none() && outcome.guarantee_certificate.is_none());
    // c(k) is 2/k, less a part that no float can see.
    assert!(encloses(&outcome.ceiling, &number("2/5000000")));
    assert_eq!(outcome.to_string().matches("not a check").count(), 2);
}

#[test]
fn the_lp_of_the_best_gaps_finds_c() {
    let grid = Grid::parse("2,3,7,60,61,300", "0.001,0.5,0.9,0.999").unwrap();
    for row in sweep::solve(&grid, &Default::default()).unwrap().rows {
        let by_sum = (0..row.k)
            .map(|step| row.beta.powi(step as i32))
            .sum::<f64>()
            / row.k as f64;
        assert!((row.tight_lp.unwrap() - by_sum).abs() < 1e-9, "{row:?}");
        assert_eq!(row.tight_agrees, Some(true));
    }
}
