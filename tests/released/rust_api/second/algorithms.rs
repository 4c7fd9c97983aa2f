//! `storybound::algorithms`, `storybound::run` and `storybound::search`.

use std::fmt::Debug;

use storybound::algorithms::{
    Action, BuiltIn, Contender, KnownJob, Player, Relaxation, Turn, Unit, View,
};
use storybound::certificate::GuaranteeCertificate;
use storybound::search::{Against, Method, Shard};
use storybound::{Beta, Lengths, Result, run, search};

use crate::rust_api::PlainData;

const _: BuiltIn = BuiltIn::Designed;
const _: fn(&str, &Beta) -> Result<Contender> = Contender::from_name_or_path;
const _: fn(&GuaranteeCertificate, &Beta) -> Result<Player> = Player::designed;

fn player_from_fn(
    name: impl Into<String>,
    decide: impl Fn(&mut Turn) -> Action + Send + Sync + 'static,
) -> Player {
    Player::from_fn(name, decide)
}

implements!(Relaxation: Default, PlainData);
const _: fn(&Relaxation) -> &[Unit] = Relaxation::units;
const _: fn(&mut Relaxation, &View) = Relaxation::catch_up;
const _: fn(&Relaxation) -> Action = Relaxation::wait;

implements!(Unit: Copy, Debug, PlainData);
fields!(Unit {
    time: u64,
    job: KnownJob,
    is_first: bool
});

setters!(run::Options {
    with_k: u64,
    with_lengths: Lengths,
    with_seed: u64,
    with_schedules: bool,
});

fn run_with_algorithms(algorithms: impl IntoIterator<Item = impl Into<Contender>>) -> run::Options {
    run::Options::default().with_algorithms(algorithms)
}

setters!(search::Options {
    with_method: Method,
    with_against: Against,
    with_jobs: u64,
    with_horizon: u64,
    with_shard: Shard,
    with_seed: u64,
    with_seconds: f64,
    with_climbs: u64,
});
