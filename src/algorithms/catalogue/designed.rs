//! The algorithm that a guarantee file describes.

use std::collections::BTreeMap;
use std::sync::OnceLock;

use crate::algorithms::relaxation::{Relaxation, Unit, max_total_length};
use crate::algorithms::{Action, Algorithm, Guarantee, KnownJob, Profile, Turn, View};
use crate::certificate::GuaranteeCertificate;
use crate::certificate::guarantee::{Mixture, Mode, Plan, Route};
use crate::error::Result;
use crate::model::Beta;
use crate::number::{Rational, sum};

/// Trails `opt*` by a lag. When `opt*` begins a job, it draws a mode and one of that mode's routes
/// from the present lag. The route sets the lag at each of the job's units, and may book the job.
///
/// It keeps the ratio that the checker proves for its modes, by the theorem in `docs/proofs.md`.
pub(super) struct Designed {
    /// Each mode's plans are in the order of the lengths.
    modes: Vec<Mode>,
    /// The draws for a job that interrupts nothing, and then by mode, plan and units done.
    outermost: Draws,
    nested: Vec<Vec<Vec<Draws>>>,
    profile: Profile,
}

/// The draws from one mixture of modes: for each plan, and then by the present lag. A large file
/// has many that no instance reaches, so they are worked out when first needed.
struct Draws {
    mixture: Mixture,
    by_plan: Vec<OnceLock<BTreeMap<u64, Draw>>>,
}

#[derive(Default)]
struct Draw {
    choices: Vec<Choice>,
    probabilities: Vec<Rational>,
}

/// A route, by its position among the modes.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Choice {
    mode: usize,
    plan: usize,
    route: usize,
}

#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub(super) struct Progress {
    /// `None` until it is drawn.
    lag: Option<u64>,
    units_read: usize,
    /// The route of each job that `opt*` has half done, with its units so far; the innermost last.
    half_done: Vec<(Choice, u64)>,
    /// A job that is booked and has yet to start, with its start.
    booked: Option<(KnownJob, u64)>,
}

impl Designed {
    /// Refuses a malformed certificate. The guarantee is what the checker proves at this β.
    pub fn new(certificate: &GuaranteeCertificate, beta: &Beta) -> Result<Self> {
        let GuaranteeCertificate {
            lengths,
            bound,
            mut modes,
            ..
        } = certificate.at(beta)?;
        for mode in &mut modes {
            mode.plans.sort_by_key(|plan| plan.length);
            for plan in &mut mode.plans {
                add_up_repeats(&mut plan.routes);
                plan.then.iter_mut().for_each(add_up_repeats);
            }
        }
        let draws = |mixture: &Mixture| Draws {
            mixture: mixture.clone(),
            by_plan: lengths.as_slice().iter().map(|_| OnceLock::new()).collect(),
        };
        let of_plan = |plan: &Plan| plan.then.iter().map(draws).collect();
        let nested = modes
            .iter()
            .map(|mode| mode.plans.iter().map(of_plan).collect())
            .collect();
        let outermost = draws(&vec![(Rational::ONE, 0)]);
        let routes = modes
            .iter()
            .flat_map(|mode| &mode.plans)
            .map(|plan| plan.routes.len() as u64);
        let routes = routes.sum::<u64>() / lengths.as_slice().len() as u64;
        let guarantee = Guarantee::new(bound, "proved by the checker");
        let profile = Profile {
            randomized: true,
            draws: routes,
            lengths: Some(lengths),
            max_total_length: max_total_length(routes),
            ..Profile::built_in("designed", Some(guarantee))
        };
        Ok(Self {
            modes,
            outermost,
            nested,
            profile,
        })
    }

    fn route(&self, choice: Choice) -> &Route {
        &self.modes[choice.mode].plans[choice.plan].routes[choice.route].1
    }

    /// Bayes' rule: among the routes from each lag, the mode's weight times the route's.
    fn tabulate(&self, mixture: &Mixture, plan: usize) -> BTreeMap<u64, Draw> {
        let mut by_lag: BTreeMap<u64, Draw> = BTreeMap::new();
        for &(ref mode_weight, mode) in mixture {
            let Plan { length, routes, .. } = &self.modes[mode].plans[plan];
            for (route, (route_weight, path)) in routes.iter().enumerate() {
                let weight = mode_weight * route_weight;
                if !weight.is_zero() {
                    let draw = by_lag.entry(path.lag_at(0, *length)).or_default();
                    draw.choices.push(Choice { mode, plan, route });
                    draw.probabilities.push(weight);
                }
            }
        }
        for draw in by_lag.values_mut() {
            let total = sum(&draw.probabilities);
            for probability in &mut draw.probabilities {
                *probability /= &total;
            }
        }
        by_lag
    }

    /// Draws the route of a job that `opt*` begins, and gives the job up if that route drops it.
    fn begin(&self, job: KnownJob, progress: &Progress, turn: &mut Turn) -> Choice {
        let draws = match progress.half_done.last() {
            Some(&(Choice { mode, plan, .. }, done)) => &self.nested[mode][plan][done as usize - 1],
            None => &self.outermost,
        };
        let plan = self.modes[0]
            .plans
            .partition_point(|plan| plan.length < job.length());
        let by_lag = draws.by_plan[plan].get_or_init(|| self.tabulate(&draws.mixture, plan));
        let lag = progress
            .lag
            .unwrap_or_else(|| turn.pick(&self.modes[0].lags) as u64);
        // The checker has made sure that the mixture gives weight to every lag that can occur here.
        let draw = &by_lag[&lag];
        let choice = draw.choices[turn.pick(&draw.probabilities)];
        if self.route(choice).booking_unit().is_none() {
            turn.discard(job);
        }
        choice
    }

    /// Moves a job one unit along its route.
    fn follow(&self, unit: &Unit, progress: &mut Progress, turn: &mut Turn) {
        let resumed = if unit.is_first {
            None
        } else {
            progress.half_done.pop()
        };
        let (choice, done) = resumed.unwrap_or_else(|| (self.begin(unit.job, progress, turn), 0));
        let route = self.route(choice);
        let length = unit.job.length();
        if route.booking_unit() == Some(done) {
            progress.booked = Some((unit.job, unit.time + route.lag_at(done, length)));
        }
        progress.lag = Some(route.lag_at(done + 1, length));
        if done + 1 < length {
            progress.half_done.push((choice, done + 1));
        }
    }
}

/// A draw has a choice for each pair of a mode and a route, so repeats would multiply.
fn add_up_repeats<T: Ord>(weighted: &mut Vec<(Rational, T)>) {
    let mut totals: BTreeMap<T, Rational> = BTreeMap::new();
    for (weight, item) in weighted.drain(..) {
        *totals.entry(item).or_default() += weight;
    }
    weighted.extend(totals.into_iter().map(|(item, weight)| (weight, item)));
}

impl Algorithm for Designed {
    type Plan = Relaxation;
    type Memory = Progress;

    fn profile(&self) -> Profile {
        self.profile.clone()
    }

    fn observe(&self, relaxation: &mut Relaxation, view: &View) {
        relaxation.catch_up(view);
    }

    /// Reads the units of `opt*` up to the next booking. Bookings come in the order of their
    /// starts, so the units after it can wait until the machine is free again.
    fn decide(&self, relaxation: &Relaxation, progress: &mut Progress, turn: &mut Turn) -> Action {
        loop {
            match progress.booked {
                Some((_, start)) if start > turn.time() => return Action::WaitUntil(start),
                Some((job, _)) => {
                    progress.booked = None;
                    return Action::Start(job);
                }
                None => {}
            }
            let Some(unit) = relaxation.units.get(progress.units_read) else {
                return relaxation.wait();
            };
            progress.units_read += 1;
            self.follow(unit, progress, turn);
        }
    }
}
