//! Reading a log of ads, and fitting its traffic.

use rand::Rng;
use storybound::algorithms::BuiltIn;
use storybound::formats::{LogOptions, parse_log};
use storybound::policy::{self, Log};
use storybound::{Monitor, Result, simulate};

use crate::support::{beta, number, seeded};

const HEADER: &str = "session,time,duration,price\n";
const PLAIN: &str = "A,0,5,1.5\nA,10.5,15,6\nB,3,5,2\nA,12,5,0.25\nB,23,15,9\n";

fn read(text: &str, columns: &[&str]) -> Result<Log> {
    let options = LogOptions::default().with_columns(columns.iter().map(|&it| it.into()).collect());
    Ok(parse_log(text.as_bytes(), &options)?.value)
}

fn solved(log: &Log) -> policy::Outcome {
    policy::solve_log(log, &Default::default(), &Monitor::default()).unwrap()
}

/// Viewers stay with probability 0.8, and half of the steps of 2 s bring an ad of 2 s or 8 s. So the
/// load is 1.25. A log sees a session only from its first ad.
fn synthetic(sessions: u64, seed: u64, price: impl Fn(f64) -> f64) -> String {
    let (mut random, mut text) = (seeded(seed), HEADER.to_string());
    for session in 0..sessions {
        for step in 0u64.. {
            if random.random_bool(0.5) {
                let steps = if random.random_bool(0.5) { 1.0 } else { 4.0 };
                let price = steps * price(random.random());
                text += &format!("s{session},{},{},{price}\n", 2 * step, 2.0 * steps);
            }
            if !random.random_bool(0.8) {
                break;
            }
        }
    }
    text
}

fn two_prices(draw: f64) -> f64 {
    if draw < 0.25 { 30.0 } else { 1.0 }
}

#[test]
fn the_fit_recovers_a_known_beta_and_load() {
    let log = read(&synthetic(20_000, 1, two_prices), &[]).unwrap();
    let fit = log.summary();
    assert!((fit.beta - 0.8).abs() < 0.005, "{fit:?}");
    assert!((fit.load - 1.25).abs() < 0.03, "{fit:?}");
    assert_eq!(
        (fit.step, log.lengths().as_slice()),
        (Some(2.0), &[1, 4][..])
    );
    assert!(log.reading().warnings.is_empty());

    // Sampling the fitted traffic finds the gain that the sweep does.
    let options =
        simulate::Options::default().with_algorithms([BuiltIn::Greedy, BuiltIn::Informed]);
    let sample = simulate::compare_on_log(&log, &options, &Monitor::default()).unwrap();
    let gain = sample.rows[1].share / sample.rows[0].share - 1.0;
    let outcome = solved(&log);
    assert!(
        (gain - outcome.gain.value).abs() < 0.01,
        "{gain} {outcome:?}"
    );
    assert_eq!(outcome.decision, "informed");
}

#[test]
fn the_interval_of_a_small_log_mostly_holds_the_gain_of_a_large_one() {
    let gain =
        |sessions, seed| solved(&read(&synthetic(sessions, seed, two_prices), &[]).unwrap()).gain;
    let truth = gain(30_000, 0).value;
    let gains: Vec<_> = (1..=30).map(|seed| gain(400, seed)).collect();
    let holding = gains
        .iter()
        .filter(|it| it.low <= truth && truth <= it.high);
    assert!(holding.count() >= 25);
    assert!(gains.iter().all(|it| it.high - it.low < 2.0 * truth));
}

#[test]
fn grouping_prices_moves_a_reward_by_less_than_is_stated() {
    let outcome = |price: fn(f64) -> f64| solved(&read(&synthetic(3_000, 1, price), &[]).unwrap());
    let grouped = outcome(|draw| (6.0 * draw).exp());
    // These are few enough to need no groups, and lie within 0.2% on either side.
    let rounded = outcome(|draw| (6.0 * (draw * 1_500.0).round() / 1_500.0).exp());
    assert_eq!(rounded.grouping, Some(0.0));
    let change = (grouped.best.approx() / rounded.best.approx() - 1.0).abs();
    assert!(
        change < grouped.grouping.unwrap() && change < 1e-4,
        "{change}"
    );
}

#[test]
fn every_usual_form_of_a_log_gives_one_result() {
    let plain = read(&format!("{HEADER}{PLAIN}"), &[]).unwrap();
    // Two sessions, with gaps of 2 and 4 steps.
    assert_eq!(*plain.beta(), beta("5/6"));
    assert_eq!(plain.summary().load, 0.45);
    assert!(plain.reading().warnings[0].contains("too small"));
    for (text, columns) in [
        (
            "Export\n\nCPM (EUR);Viewer ID;Event Time;Length\n\
             9,00 €;B;2026-03-01 08:00:23;00:00:15\n1,50 €;A;2026-03-01 08:00:00;00:00:05\n\
             6,00 €;A;2026-03-01 08:00:10,5;00:00:15\n2,00 €;B;2026-03-01 08:00:03;0:05\n\
             0,25 €;A;2026-03-01 08:00:12;00:00:05\n",
            &[][..],
        ),
        (
            "visit\ttimestamp\tdurationMs\tbid\nA\t1772352000000\t5000\t$1.5\nA\t1772352010500\t15000\t$6\n\
             B\t1772352003000\t5000\t$2\nA\t1772352012000\t5000\t$0.25\nB\t1772352023000\t15000\t$9\n",
            &[],
        ),
        (
            "who,time,duration_s,price,net\nA,2026-03-29T01:59:55+01:00,5,7,1.5\n\
             A,2026-03-29T03:00:05.5+02:00,15,7,6\nB,2026-03-29T00:00:03Z,5,7,2\n\
             A,2026-03-29 01:00:07 UTC,5,7,0.25\nB,2026-03-29 00:00:23 +0000,15,7,9\n",
            &["session=who", "Price=NET"],
        ),
    ] {
        let log = read(text, columns).unwrap();
        assert_eq!(log.summary(), plain.summary(), "{text}");
        assert_eq!(solved(&log).best, solved(&plain).best, "{text}");
    }
}

#[test]
fn a_longer_step_rounds_durations_up_and_a_given_beta_keeps_the_load() {
    let text = format!("{HEADER}{PLAIN}");
    let options = LogOptions::default().with_step(number("10"));
    let fitted = parse_log(text.as_bytes(), &options).unwrap().value;
    assert_eq!(fitted.lengths().as_slice(), [1, 2]);
    let given = parse_log(text.as_bytes(), &options.with_beta(beta("0.9")))
        .unwrap()
        .value;
    assert_eq!(
        (given.summary().beta, given.summary().load),
        (0.9, fitted.summary().load)
    );
}

#[test]
fn a_faulty_log_is_refused_with_its_cause() {
    let with_row = |row: &str| format!("{HEADER}{PLAIN}{row}\n");
    for (text, named) in [
        (
            format!("who,time,duration,price\n{PLAIN}"),
            "`column` session=NAME with one of 'who'",
        ),
        (
            format!("session,time,duration,cpm,bid\n{PLAIN}"),
            "`column` price='cpm'",
        ),
        (with_row("C,noon,5,1"), "line 7 (row 6), column 'time'"),
        (with_row("C,03/04/2026 10:00,5,1"), "never guessed"),
        (with_row("C,1772352000,5,1"), "use one form"),
        (with_row("C,1,0,1"), "(row 6), column 'duration'"),
        (with_row("C,1,5,-$1"), "is negative"),
        (with_row("C,1,5,-1"), "is negative"),
        (with_row("C,1,5"), "the cell is empty"),
        (with_row("C,1,5,1,5"), "5 cells"),
        (with_row("Total,,45,18.75"), "totals"),
        (with_row("C,1,5,$1\nC,2,5,€1"), "one currency"),
        (with_row("C,1,5,\u{1b}[2J"), "\\u{1b}[2J"),
        (format!("{HEADER}A,46082.33,5,1\n"), "spreadsheet"),
        (format!("{HEADER}A,2026-03-01,5,1\n"), "time of day"),
        (
            format!("{HEADER}A,0,5,1\nA,1,5,1\nB,9,5,1\n"),
            "two different steps",
        ),
        (
            format!("{HEADER}A,0,5,0\nA,9,5,0\n"),
            "no price is positive",
        ),
        (HEADER.into(), "no ad"),
    ] {
        let error = read(&text, &[]).unwrap_err();
        assert!(
            error.exit_code() == 2 && error.to_string().contains(named),
            "{text}: {error}"
        );
    }
    let packed = parse_log(b"\x1f\x8b\x08\0", &LogOptions::default()).unwrap_err();
    assert!(packed.to_string().contains("compressed with gzip"));
}
