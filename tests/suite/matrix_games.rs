//! Any zero-sum game. A solution is judged by playing its strategies against the matrix.

use itertools::Itertools;
use rand::Rng;
use storybound::matrix_game::{self, MatrixGame, Options, Solution, Solver};
use storybound::plot::Figure;
use storybound::{Number, Rational, formats};

use crate::support::*;

fn distribution(strategy: Option<Vec<Number>>) -> Vec<Rational> {
    let probabilities = strategy.unwrap().iter().map(exact).collect_vec();
    assert!(total(probabilities.clone()).is_one());
    assert!(probabilities.iter().all(|p| *p >= Rational::ZERO));
    probabilities
}

fn solved(rows: Vec<Vec<Rational>>, options: &Options) -> Solution {
    let game = MatrixGame::new(rows).unwrap();
    matrix_game::solve(&game, options).unwrap().solution
}

fn proved_value(rows: Vec<Vec<Rational>>, solver: Solver) -> Rational {
    let solution = solved(rows.clone(), &Options::default().with_solver(solver));
    let x = distribution(solution.maximizer);
    let y = distribution(solution.minimizer);
    let gets = |j: usize| total(rows.iter().zip(&x).map(|(row, p)| &row[j] * p));
    let concedes = |row: &Vec<Rational>| total(row.iter().zip(&y).map(|(payoff, p)| payoff * p));
    let value = exact(&solution.value);
    assert_eq!((0..y.len()).map(gets).min().unwrap(), value);
    assert_eq!(rows.iter().map(concedes).max().unwrap(), value);
    value
}

fn table<T>(height: usize, width: usize, mut entry: impl FnMut(usize, usize) -> T) -> Vec<Vec<T>> {
    (0..height)
        .map(|i| (0..width).map(|j| entry(i, j)).collect())
        .collect()
}

#[test]
fn awkward_games_have_their_known_values() {
    let games = [
        ("-7", "-7"),
        ("0 0 0; 0 0 0", "0"),
        ("4 1 6", "1"),
        ("4; 1; 6", "6"),
        ("-5 -1; -2 -6", "-7/2"),
        ("1 0 1 0; 0 1 0 1; 1 0 1 0", "1/2"),
        ("3e-12 0; 0 6e-12", "2e-12"),
        ("3e12 0; 0 6e12", "2e12"),
        ("1e12 0; 0 1e-12", "1000000000000/1000000000000000000000001"),
        (
            "1000000000000.000000000002 1e12; 1e12 1000000000000.000000000002",
            "1000000000000.000000000001",
        ),
        ("1e300 -1e-300; -1e300 1e-300", "0"),
    ];
    for ((text, value), solver) in
        games
            .into_iter()
            .cartesian_product([Solver::Microlp, Solver::Clarabel, Solver::Dense])
    {
        let rows = text
            .split(';')
            .map(|row| row.split_whitespace().map(number).collect())
            .collect();
        assert_eq!(proved_value(rows, solver), number(value), "{text}");
    }
}

#[test]
fn degenerate_and_badly_scaled_games_are_solved_exactly() {
    let mut random = seeded(11);
    for round in 0..200 {
        let entries = [
            &["0", "1"][..],
            &["-1", "0", "1", "2/3"],
            &["1e12", "-1e12", "1e-12", "-3e-12", "1", "0"],
        ][round % 3];
        let height = random.random_range(1..10);
        let width = random.random_range(1..10);
        let rows = table(height, width, |_, _| {
            number(entries[random.random_range(0..entries.len())])
        });
        let value = proved_value(rows.clone(), Solver::Microlp);
        assert_eq!(proved_value(rows.clone(), Solver::Clarabel), value);
        assert_eq!(proved_value(rows, Solver::Dense), value);
    }
}

#[test]
fn a_large_game_is_enclosed() {
    let mut random = seeded(12);
    let entries = table(130, 130, |_, _| random.random_range(-9999..9999));
    // A skew-symmetric game is fair, so this one is worth the 7 that is added to it.
    let rows = table(130, 130, |i, j| (7 + entries[i][j] - entries[j][i]).into());
    let value = solved(rows, &Options::default()).value;
    assert!(encloses(&value, &number("7")) && value.upper() - value.lower() < 1e-8);
}

#[test]
fn large_games_of_awkward_shapes_are_enclosed_narrowly() {
    let mut random = seeded(13);
    let noise = table(120, 120, |_, _| random.random_range(-9999..9999i64));
    let fair = |i: usize, j: usize| noise[i][j] - noise[j][i];
    let outliers = |i: usize, j: usize| match (i, j) {
        (3, 5) => 1_000_000_000,
        (5, 3) => -1_000_000_000,
        _ => fair(i, j),
    };
    // Each is skew-symmetric once repeated moves are left out, so it is worth what is added to it.
    let games = [
        ("tall", table(330, 110, |i, j| fair(i / 3, j))),
        ("wide", table(110, 330, |i, j| fair(i, j / 3))),
        ("repeats", table(240, 240, |i, j| fair(i / 2, j / 2))),
        ("signs", table(120, 120, |i, j| fair(i, j).signum())),
        ("outliers", table(120, 120, outliers)),
        ("saddle", table(120, 120, |i, j| i as i64 - j as i64)),
        ("constant", table(120, 120, |_, _| 0)),
    ];
    for (name, game) in games {
        let rows = table(game.len(), game[0].len(), |i, j| {
            (game[i][j] + 100_000).into()
        });
        let solution = solved(rows, &Options::default());
        let value = solution.value;
        assert_eq!(solution.solver, Some(Solver::Dense), "{name}");
        assert!(encloses(&value, &number("100000")), "{name}: {value}");
        assert!(value.upper() - value.lower() < 1e-4, "{name}: {value}");
    }
}

#[test]
fn the_dense_solver_is_refused_for_theorem_4() {
    let arguments = ["game", "-k", "3", "-b", "1/2", "--solver", "dense"];
    let refusal = storybound().args(arguments).assert().code(2);
    let message = String::from_utf8_lossy(&refusal.get_output().stderr);
    assert!(message.contains("use microlp or clarabel"), "{message}");
}

#[test]
fn both_forms_of_nfg_vary_the_first_player_fastest() {
    let list =
        "NFG 1 D \"a \\\"list\\\"\" { \"A\" \"B\" } { 2 3 }\n1.5 3.5 2 3 3 2 4 1 0 5 -1/2 11/2";
    let named = r#"NFG 1 R "" {"A" "B"} {{"up" "down"} {"l" "m" "r"}} "a comment"
        {{"" 4, -4} {"x" 3/2 -3/2} {"" 2, -2} {"" 3,-3} {"" -.5, .5}} 2 3 4 1 0 5"#;
    for text in [list, named] {
        let game = formats::parse_matrix(text.as_bytes()).unwrap().value;
        let payoffs = (0..2)
            .cartesian_product(0..3)
            .map(|(row, column)| game.payoff(row, column).unwrap().clone());
        assert_eq!(
            payoffs.collect_vec(),
            ["3/2", "3", "0", "2", "4", "-1/2"].map(number)
        );
    }
}

#[test]
fn other_kinds_of_game_are_refused_with_the_reason() {
    let refused = [
        (
            "NFG 1 R \"\" { \"A\" \"B\" } { 1 2 }\n1 1 2 3",
            "not zero-sum or constant-sum",
        ),
        (
            "NFG 1 R \"\" { \"A\" \"B\" \"C\" } { 1 1 1 } 0 0 0",
            "3 players",
        ),
        (
            "NFG 1 R \"\" { \"A\" \"B\" } { 1 2 }\n1 -1",
            "line 2: expected a payoff",
        ),
        (
            "NFG 1 R \"\" { \"A\" \"B\" } { 1 1 } 1 -1 2 -2",
            "expected the end",
        ),
        (
            "NFG 1 R \"\" { \"A\" \"B\" } { 1 1 } {{\"\" 1 -1}} 2",
            "no outcome 2",
        ),
    ];
    for (text, reason) in refused {
        let error = formats::parse_matrix(text.as_bytes()).unwrap_err();
        assert!(
            error.exit_code() == 2 && error.to_string().contains(reason),
            "{error}"
        );
    }
}

#[test]
fn exports_read_back_as_the_same_game() {
    for text in [
        ",\"a \"\"b\"\", c\",d\\\nx,1/3,-2\ny,1e-12,7\n",
        "5\n",
        "0.0,1,2\n1,0,1\n2,1,0\n",
    ] {
        let game = formats::parse_matrix(text.as_bytes()).unwrap().value;
        for name in ["game.csv", "game.nfg"] {
            let exported = formats::matrix_text(&game, name.as_ref()).unwrap();
            assert_eq!(
                formats::parse_matrix(exported.as_bytes()).unwrap().value,
                game,
                "{exported}"
            );
        }
    }
}

#[test]
fn strategies_that_are_only_near_optimal_are_called_so() {
    for (size, is_optimal) in [(3, true), (60, false)] {
        // Every move is played, and 60 are too many for the exact step that comes unasked.
        let payoff = |i: usize, j: usize| Rational::from(if i == j { i + 1 } else { 0 });
        let game = MatrixGame::new(table(size, size, payoff)).unwrap();
        let outcome = matrix_game::solve(&game, &Options::default()).unwrap();
        assert_eq!(outcome.solution.optimal, is_optimal);
        assert_eq!(outcome.to_string().contains("near-optimal"), !is_optimal);
        let figure = Figure::strategies(&outcome.solution).unwrap();
        assert_eq!(figure.svg().unwrap().contains("Near-optimal"), !is_optimal);
    }
}
