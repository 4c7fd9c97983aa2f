//! How low a local search drives `hold` and two weakened forms of it, at β = 1/2.
//!
//! `cargo bench --bench local_search` gives each of five seeds 10 seconds, or as many as follow
//! `--`. It fails if a search misses its target.

mod plain_hold;

use std::process::ExitCode;

use storybound::algorithms::{BuiltIn, Contender, Player};
use storybound::search::{self, Method, Options};
use storybound::{Benchmark, Beta, Lengths, Monitor, Result, bounds};

use self::plain_hold::{Form, PlainHold};

const SEEDS: u64 = 5;
const DEFAULT_SECONDS: f64 = 10.0;

fn main() -> Result<ExitCode> {
    let seconds = std::env::args().find_map(|word| word.parse().ok());
    let options = Options::default()
        .with_method(Method::Local)
        .with_seconds(seconds.unwrap_or(DEFAULT_SECONDS));
    let (lengths, beta): (Lengths, Beta) = ("1,2,3".parse()?, "1/2".parse()?);
    let guarantee = bounds::hold(&lengths, &beta, Benchmark::Opt).expect("it is proved here");
    let plain = |form| {
        let beta = beta.clone();
        Contender::from(Player::new(PlainHold { form, beta }))
    };
    let cases = [
        ("hold", BuiltIn::Hold.into(), guarantee.lower()..0.556),
        ("transcribed", plain(Form::Whole), guarantee.lower()..0.556),
        ("without F", plain(Form::WithoutFiller), 0.0..0.535),
        ("never holding", plain(Form::NeverHolding), 0.0..0.535),
    ];

    let mut code = ExitCode::SUCCESS;
    for (name, algorithm, target) in cases {
        for seed in 0..SEEDS {
            let options = options.clone().with_seed(seed);
            let worst =
                search::worst_case(&algorithm, &lengths, &beta, &options, &Monitor::default())?;
            let (ratio, jobs) = (worst.ratio.approx(), worst.witness.jobs().len());
            println!(
                "{name}, seed {seed}: {ratio:.6} with {jobs} jobs, of {} instances",
                worst.instances
            );
            if !target.contains(&ratio) {
                println!("MISSED: the target is {target:?}");
                code = ExitCode::FAILURE;
            }
        }
    }
    Ok(code)
}
