//! `bounds --spread`.

use serde_json::Value;
use storybound::ceilings::sweep::{self, Grid, Table};
use storybound::plot::Figure;
use storybound::{Monitor, formats};

use crate::support::storybound;

fn table(ks: &str, betas: &str, spread: &str) -> Table {
    let grid = Grid::parse(ks, betas).unwrap();
    let grid = grid.with_spread(spread.parse().unwrap()).unwrap();
    sweep::solve(&grid, &Monitor::default()).unwrap()
}

#[test]
fn the_bounds_reach_those_of_a_separate_implementation() {
    for (k, beta, spread, greedy, ceiling) in [
        ("3", "0.5", "3", 0.625, 0.875),
        ("3", "0.5", "100", 0.264_851, 0.641_531),
        ("3", "0.9", "10", 0.830_879, 0.917_185),
        ("5", "0.9", "2", 0.837_100, 0.940_849),
        ("10", "0.97", "10", 0.784_873, 0.897_665),
    ] {
        let row = &table(k, beta, spread).rows[0];
        let within = row.within_spread.as_ref().unwrap();
        assert!((within.greedy_spread - greedy).abs() < 1e-6, "{row:?}");
        assert!(within.ceiling_spread.unwrap() < ceiling + 1e-4, "{row:?}");
    }
}

#[test]
fn each_ceiling_lies_between_the_guarantees_and_1() {
    for spread in ["1", "1.001", "4", "1e30"] {
        for row in table("2,4", "1e-30,0.3,0.8,0.999999", spread).rows {
            let within = row.within_spread.as_ref().unwrap();
            assert!(
                within.greedy_spread >= row.greedy * (1.0 - 1e-15),
                "{row:?}"
            );
            let guarantee = within.greedy_spread.max(row.tight - 1e-15);
            assert!(
                (guarantee..=1.0).contains(&within.ceiling_spread.unwrap()),
                "{row:?}"
            );
        }
    }
}

#[test]
fn every_form_has_both_columns_and_rounds_them_outwards() {
    // Greedy keeps 17/44 = 0.386363636…, and k = 300 is past the limit on the ceiling.
    let table = table("3,300", "1/2", "10");
    let ceiling = table.rows[0]
        .within_spread
        .as_ref()
        .unwrap()
        .ceiling_spread
        .unwrap();

    let csv = formats::bounds_csv(&table);
    let lines: Vec<&str> = csv.lines().collect();
    assert!(lines[0].ends_with(",tight_lp,greedy_spread,ceiling_spread"));
    assert!(lines[1].ends_with(&format!(",{},{ceiling}", 17.0 / 44.0)));
    assert!(lines[2].ends_with(','));

    let json = serde_json::to_value(&table).unwrap();
    assert_eq!(json["rows"][0]["ceiling_spread"], ceiling);
    assert_eq!(json["rows"][1].get("ceiling_spread"), Some(&Value::Null));

    let rounded_up = format!("{:.6}", (ceiling * 1e6).ceil() / 1e6);
    let latex = formats::bounds_latex(&table).unwrap();
    assert!(
        latex.contains("0.386363") && latex.contains(&rounded_up),
        "{latex}"
    );
    assert!(table.to_string().contains("values from 1 to 10"));

    let svg = Figure::bounds(&table).unwrap().svg().unwrap();
    assert!(svg.contains("values from 1 to R = 10") && svg.contains("checked ceiling"));
}

#[test]
fn bad_input_and_too_much_work_are_refused() {
    let folder = tempfile::tempdir().unwrap();
    for (arguments, code, words) in [
        ("--spread 0.5", 2, "--spread: '0.5' is below 1"),
        ("--spread -3", 2, "such as 10"),
        ("--curves ceiling_spread --plot out.svg", 2, "add --spread"),
        ("-k 2:200 --spread 10", 3, "use fewer points or a smaller k"),
    ] {
        let mut command = storybound();
        command
            .current_dir(&folder)
            .arg("bounds")
            .args(arguments.split(' '));
        let assert = command.assert().code(code).stdout("");
        let message = String::from_utf8_lossy(&assert.get_output().stderr);
        assert!(message.contains(words), "{arguments}: {message}");
    }
}
