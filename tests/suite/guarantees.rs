//! The checker of guarantees. The files in `tests/data/certificates`, and the ratios that they
//! prove, come from a separate implementation in exact arithmetic.

use serde_json::{Value, json};
use storybound::Rational;
use storybound::certificate::{Claim, GuaranteeCertificate, Side};

use crate::support::*;

#[test]
fn the_reference_files_prove_their_stated_ratios() {
    for (name, proved, is_valid) in [
        ("phase-k3", "7/12", true),
        ("one-mode-2-3", "5149/6000", true),
        ("two-modes-1-2-3", "27/50", true),
        ("mixtures", "1897/10800", true),
        ("invalid-bound-too-high", "5149/6000", false),
        // Its whole job earns enough, but only at a unit that a better job can put off for ever.
        ("invalid-early-units", "0", false),
    ] {
        let verdict = verify_document(&stored_document(name)).unwrap();
        assert_eq!(exact(&verdict.proved), number(proved), "{name}");
        assert_eq!(
            (verdict.kind, verdict.valid),
            (Side::Guarantee, is_valid),
            "{name}"
        );
    }
}

#[test]
fn a_guarantee_survives_its_file_and_holds_at_another_beta() {
    let text = stored_document("mixtures").to_string();
    let claim = Claim::from_json(text.as_bytes()).unwrap();
    assert_eq!(Claim::from_json(claim.to_json().as_bytes()).unwrap(), claim);
    let phase = stored_document("phase-k3").to_string();
    let moved = GuaranteeCertificate::from_json(phase.as_bytes())
        .unwrap()
        .at(&beta("0.9"));
    assert_eq!(*moved.unwrap().bound(), tight(3, &beta("0.9")));
}

#[test]
fn repeated_entries_add_up_and_the_order_of_plans_is_free() {
    let mut document = stored_document("phase-k3");
    let half = json!({"mode": 0, "weight": "1/2"});
    document["modes"][0]["plans"][1]["then"][0] = json!([half, half]);
    document["modes"][0]["plans"]
        .as_array_mut()
        .unwrap()
        .reverse();
    assert_eq!(
        exact(&verify_document(&document).unwrap().proved),
        number("7/12")
    );
}

#[test]
fn a_malformed_guarantee_is_named_by_its_mode_length_and_unit() {
    // The plan of mode 2 for length 3. Its route 4 is [2, 1, 0], and its route 2 books unit 2.
    let plan = "/modes/2/plans/2";
    let faults = [
        (
            "/routes/4/lags",
            json!([2, 0, 1]),
            "mode 2, length 3, unit 0: route 4 is illegal",
        ),
        (
            "/routes/4/lags",
            json!([0, 1, 2]),
            "mode 2, length 3, unit 2: route 4 is illegal",
        ),
        (
            "/routes/4/lags",
            json!([2, 2, 1]),
            "mode 2, length 3, unit 1: the routes give lag",
        ),
        ("/routes/4/lags", json!([2, 1]), "mode 2, length 3, route 4"),
        (
            "/routes/2/lag",
            json!(1),
            "mode 2, length 3, unit 2: route 2 is illegal",
        ),
        (
            "/routes/2/lag",
            json!(3),
            "mode 2, length 3, unit 0: the routes give lag",
        ),
        ("/routes/2/lag", json!(-1), "routes[2].lag"),
        ("/routes/2/books", json!(3), "mode 2, length 3, unit 3"),
        (
            "/routes/2/weight",
            json!("-7/108"),
            "mode 2, length 3, unit 0: entry 2 is negative",
        ),
        (
            "/routes/2",
            json!({"weight": 0, "lag": 0, "books": 0, "lags": [0]}),
            "length 3",
        ),
        (
            "/then/1/0/mode",
            json!(4),
            "mode 2, length 3, unit 2: the mixture names mode 4",
        ),
        (
            "/then/1/0/mode",
            json!(0),
            "mode 2, length 3, unit 2: the routes give lag",
        ),
        (
            "/then/0/0/weight",
            json!(1),
            "mode 2, length 3, unit 1: the mixture's weights",
        ),
        ("/then", json!([]), "mode 2, length 3, then"),
        ("/length", json!(2), "mode 2, length 2: there are 2 plans"),
    ];
    for (field, value, named) in faults {
        assert_refused("mixtures", &format!("{plan}{field}"), value, 2, named);
    }
    assert_refused("mixtures", "/modes/1/lags/0", json!(1), 2, "mode 1, lags");
    assert_refused("mixtures", "/modes", json!([]), 2, "modes");
    assert_refused("mixtures", "/lengths", json!([1, 2]), 2, "mode 0, length 3");
    assert_refused("mixtures", "/lengths", json!([1, 2, 3, 3]), 2, "twice");
    assert_refused("mixtures", "/version", json!(2), 2, "version");
    assert_refused(
        "mixtures",
        "/modes/0/plans/0/routes/0/lag",
        json!(1e9),
        3,
        "limit",
    );
}

#[test]
fn a_route_of_weight_0_must_be_legal_too() {
    let mut document = stored_document("phase-k3");
    let routes = document["modes"][0]["plans"][1]["routes"]
        .as_array_mut()
        .unwrap();
    routes.push(json!({"weight": 0, "lags": [2, 0, 1]}));
    let refusal = verify_document(&document).unwrap_err().to_string();
    assert!(refusal.contains("route 3 is illegal"), "{refusal}");
}

type Routes = Vec<(&'static str, Rational)>;

/// A mode for lengths 1, 2 and 3. Its weights are not yet divided by their sum.
struct Table {
    lags: Vec<Rational>,
    /// For lengths 2 and 3: each route as in `docs/proofs.md`, and the mode after each unit.
    plans: [(Routes, Vec<usize>); 2],
}

fn route(text: &str, weight: String) -> Value {
    let lags: Vec<u64> = text
        .split(' ')
        .map(|lag| lag.trim_matches(['[', ']']).parse().unwrap())
        .collect();
    match text.split(' ').position(|lag| lag.starts_with('[')) {
        Some(unit) => json!({"weight": weight, "lag": lags[0], "books": unit}),
        None => json!({"weight": weight, "lags": lags}),
    }
}

fn proved(modes: &[Table], b: &Rational) -> Rational {
    let sum = total(modes[0].lags.clone());
    let share = |weight: &Rational| (weight / &sum).to_string();
    let mode = |table: &Table| {
        let lags: Vec<String> = table.lags.iter().map(share).collect();
        let booked = lags
            .iter()
            .zip(0..)
            .map(|(weight, lag)| route(&format!("[{lag}]"), weight.clone()));
        let mut plans =
            vec![json!({"length": 1, "routes": booked.collect::<Vec<_>>(), "then": []})];
        for ((routes, then), length) in table.plans.iter().zip(2..) {
            let routes: Vec<_> = routes
                .iter()
                .map(|(text, weight)| route(text, share(weight)))
                .collect();
            let then: Vec<_> = then
                .iter()
                .map(|mode| json!([{"mode": mode, "weight": 1}]))
                .collect();
            plans.push(json!({"length": length, "routes": routes, "then": then}));
        }
        json!({"lags": lags, "plans": plans})
    };
    let document = json!({
        "format": "storybound-guarantee", "version": 1, "beta": b.to_string(),
        "lengths": [1, 2, 3], "bound": 0, "modes": modes.iter().map(mode).collect::<Vec<_>>(),
    });
    exact(&verify_document(&document).unwrap().proved)
}

/// The polynomial in β with these coefficients, the constant first.
fn polynomial(coefficients: &[i64], b: &Rational) -> Rational {
    total(
        coefficients
            .iter()
            .zip(0..)
            .map(|(&factor, n)| Rational::from(factor) * power(b, n)),
    )
}

#[test]
fn the_three_modes_of_the_docs_keep_their_closed_form_at_every_beta() {
    for b in (1..50).map(|n| number(&format!("{n}/50"))) {
        let w = |coefficients: &[i64]| polynomial(coefficients, &b);
        let one = || w(&[1]);
        let more = || w(&[1, 1]);
        let a = Table {
            lags: vec![one(), w(&[2]), w(&[2, 1])],
            plans: [
                (
                    vec![
                        ("[0] 1", one()),
                        ("[1] 2", one()),
                        ("[2] 3", one()),
                        ("1 [0]", one()),
                        ("2 [1]", more()),
                    ],
                    vec![1],
                ),
                (
                    vec![
                        ("[0] 2 1", one()),
                        ("[1] 3 2", one()),
                        ("1 [0] 2", one()),
                        ("2 [1] 3", one()),
                        ("2 1 [0]", more()),
                    ],
                    vec![1, 2],
                ),
            ],
        };
        let b_mode = Table {
            lags: vec![one(), w(&[2, 1]), one(), one()],
            plans: [
                (
                    vec![
                        ("[0] 1", one()),
                        ("[1] 2", more()),
                        ("1 [0]", one()),
                        ("2 [1]", one()),
                        ("3 [2]", one()),
                    ],
                    vec![0],
                ),
                (
                    vec![
                        ("[0] 2 1", one()),
                        ("[1] 3 2", one()),
                        ("1 [0] 2", more()),
                        ("2 1 [0]", one()),
                        ("3 2 [1]", one()),
                    ],
                    vec![2, 0],
                ),
            ],
        };
        let c = Table {
            lags: vec![more(), one(), w(&[2]), one()],
            plans: [
                (
                    vec![
                        ("[0] 1", more()),
                        ("[2] 3", one()),
                        ("1 [0]", one()),
                        ("2 [1]", one()),
                        ("3 [2]", one()),
                    ],
                    vec![1],
                ),
                (
                    vec![
                        ("[0] 2 1", more()),
                        ("1 [0] 2", one()),
                        ("2 [1] 3", one()),
                        ("2 1 [0]", one()),
                        ("3 2 [1]", one()),
                    ],
                    vec![0, 1],
                ),
            ],
        };
        assert_eq!(
            proved(&[a, b_mode, c], &b),
            more() * w(&[1, 1, 1]) / w(&[5, 1])
        );
    }
}

/// The two modes P and Q of the docs, from their three free weights.
fn two_modes(t: Rational, u: Rational, e: Rational) -> [Table; 2] {
    let a = || &t + &u;
    let s = || &u + &e;
    let p = Table {
        lags: vec![a(), a() + s(), t.clone()],
        plans: [
            (
                vec![
                    ("[0] 1", a()),
                    ("[1] 2", s()),
                    ("1 [0]", a()),
                    ("2 [1]", s()),
                    ("2 2", &t - s()),
                ],
                vec![0],
            ),
            (
                vec![
                    ("[0] 2 1", a()),
                    ("1 [0] 2", a()),
                    ("2 1 [0]", t.clone()),
                    ("1 0 0", e.clone()),
                    ("1 1 0", u.clone()),
                ],
                vec![1, 1],
            ),
        ],
    };
    let q = Table {
        lags: vec![a() + &e, a(), a()],
        plans: [
            (
                vec![
                    ("[0] 1", a() + &e),
                    ("1 [0]", a()),
                    ("2 [1]", u.clone()),
                    ("2 2", t.clone()),
                ],
                vec![0],
            ),
            (
                vec![
                    ("[0] 2 1", a()),
                    ("1 [0] 2", a()),
                    ("2 1 [0]", a()),
                    ("0 0 0", e.clone()),
                ],
                vec![1, 1],
            ),
        ],
    };
    [p, q]
}

#[test]
fn the_two_modes_of_the_docs_keep_their_closed_forms() {
    for n in 1..50 {
        let b = number(&format!("{n}/50"));
        let w = |coefficients: &[i64]| polynomial(coefficients, &b);
        let middle = two_modes(w(&[1, 1]), w(&[0, 1]), w(&[0, 0, 1]));
        assert_eq!(proved(&middle, &b), w(&[1, 3, 3, 1]) / w(&[3, 6, 1]));
        if w(&[1, -1, -1]) >= Rational::ZERO {
            let low = two_modes(w(&[1, 1, -1, -1]), w(&[0, 1, -1, -1]), w(&[0, 0, 1]));
            let form = w(&[1, 1]) * w(&[1, 2, -1, -2, -1]) / w(&[3, 6, -5, -6]);
            assert_eq!(proved(&low, &b), form);
        }
    }
}
