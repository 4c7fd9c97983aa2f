//! `storybound::algorithms`.

use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::ops::Deref;

use serde::Serialize;
use storybound::algorithms::{
    Action, Algorithm, BuiltIn, Contender, Guarantee, KnownJob, Player, Profile, Turn, View,
};
use storybound::{Beta, Lengths, Number, Rational, Result};

use super::{Parses, PlainData, Shareable};

/// Has the required items and no more, so a new one without a default does not compile.
struct Minimal;

/// Has only the trait that a plan needs: the pointer takes away `Send` and `Sync`.
#[derive(Default)]
struct BarePlan(Option<*const u8>);

/// Likewise for a memory.
#[derive(Default, Clone, PartialEq, Eq, Hash)]
struct BareMemory(Option<*const u8>);

impl Algorithm for Minimal {
    type Plan = BarePlan;
    type Memory = BareMemory;

    fn profile(&self) -> Profile {
        Profile::new("minimal")
    }

    fn decide(&self, _: &BarePlan, _: &mut BareMemory, turn: &mut Turn) -> Action {
        Action::Start(turn.best())
    }
}

const _: fn(&Minimal, &mut BarePlan, &View) = <Minimal as Algorithm>::observe;

/// Code that is generic over algorithms may rely on the trait's own bounds.
fn bounds_of_algorithm<A: Algorithm>() {
    fn check<A: Send + Sync + 'static, Plan: Default, Memory: Default + Clone + Eq + Hash>() {}
    check::<A, A::Plan, A::Memory>();
}

// The trait can be an object.
const _: &dyn Algorithm<Plan = BarePlan, Memory = BareMemory> = &Minimal;

implements!(Action: Debug, Shareable);
const _: fn(KnownJob) -> Action = Action::Start;
const _: Action = Action::Wait;
const _: fn(u64) -> Action = Action::WaitUntil;
const _: fn(Box<dyn std::error::Error + Send + Sync>) -> Action = Action::Fail;

implements!(KnownJob: Copy, Debug, Default, Eq, Ord, Hash, PlainData);
const _: fn(KnownJob) -> u64 = KnownJob::arrival;
const _: fn(KnownJob) -> u64 = KnownJob::length;

implements!(View<'static>: Copy, Unpin);

fn view_methods<'a>(_: &View<'a>) {
    let _: fn(&View<'a>) -> u64 = View::time;
    let _: fn(&View<'a>) -> &'a [KnownJob] = View::arrived;
    let _: fn(&View<'a>, KnownJob) -> Rational = View::value;
}

implements!(Turn<'static>: Deref<Target = View<'static>>, Unpin);

fn turn_methods<'a>(_: &Turn<'a>) {
    let _: fn(&Turn<'a>) -> KnownJob = Turn::best;
    let _: fn(&mut Turn<'a>, KnownJob) = Turn::discard;
    let _: fn(&mut Turn<'a>, u64, u64) -> bool = Turn::chance;
    let _: fn(&mut Turn<'a>, u64) -> u64 = Turn::uniform;
    let _: fn(&mut Turn<'a>, &[Rational]) -> usize = Turn::pick;
}

/// The iterator does not borrow the turn, so a caller may discard jobs while it runs.
fn turn_pending<'a>(turn: &Turn<'a>) -> impl Iterator<Item = KnownJob> + use<'a> {
    Turn::pending(turn)
}

implements!(BuiltIn: Copy, Debug, Display, Eq, Hash, Parses, Serialize, PlainData);
const _: &[BuiltIn] = &[
    BuiltIn::Greedy,
    BuiltIn::Delayed,
    BuiltIn::A2,
    BuiltIn::Phase,
    BuiltIn::Residue,
    BuiltIn::Fifo,
    BuiltIn::Blocks,
];
// The second `&` keeps an array from passing for the slice.
const _: &&[BuiltIn] = &BuiltIn::ALL;
const _: fn(BuiltIn, u64, &Lengths, &Beta) -> Result<Player> = BuiltIn::player;

implements!(Contender: Clone, From<BuiltIn>, From<Player>, Shareable);
const _: fn(BuiltIn) -> Contender = Contender::BuiltIn;
const _: fn(Player) -> Contender = Contender::Custom;

implements!(Player: Clone, Shareable);
const _: fn(&Player) -> &Profile = Player::profile;

fn player_new(algorithm: impl Algorithm) -> Player {
    Player::new(algorithm)
}

implements!(Profile: Clone, Debug, PlainData);
fields!(Profile {
    name: String,
    randomized: bool,
    ignores_clock: bool,
    parallel: bool,
    lengths: Option<Lengths>,
    guarantee: Option<Guarantee>,
});

fn profile_new(name: impl Into<String>) -> Profile {
    Profile::new(name)
}

implements!(Guarantee: Clone, Debug, Serialize, PlainData);
fields!(Guarantee { ratio: Number, against: Option<String>, source: String });

fn guarantee_new(ratio: impl Into<Number>, source: impl Into<String>) -> Guarantee {
    Guarantee::new(ratio, source)
}
