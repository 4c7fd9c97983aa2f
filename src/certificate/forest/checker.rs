//! The ceiling that forests prove. `docs/proofs.md` shows that no randomized algorithm passes
//!
//! ```text
//! Σ_r max_b (V_r(b) + Y_r · h_r(b)) / Z
//! ```
//!
//! `V_r(b)` is the best reply on forest `r` from a machine that is busy for `b` steps, `h_r` the
//! forest's potential, `Y_r` the weight of the restarts that name it, and `Z` that of all ends.

use itertools::Itertools;

use super::budget::{Budget, short_denominator};
use super::game::{Game, Payoffs};
use super::nodes::{Forest, Node, Restart};
use super::{ForestCertificate, form};
use crate::certificate::wholes::WholeRewards;
use crate::error::Result;
use crate::number::{IBig, Rational, numerator_over};

/// A number for each end of each node of each forest.
pub(crate) type ByEnd<T> = Vec<Vec<Vec<T>>>;

/// The benchmark's reward at each end.
pub(super) fn benchmarks(certificate: &ForestCertificate) -> Result<ByEnd<Rational>> {
    let (rewards, mut budget) = prepare(certificate)?;
    let in_units = |wholes: Vec<IBig>| wholes.into_iter().map(|it| it * &rewards.unit).collect();
    let games = games(certificate, &rewards, &mut budget)?;
    let by_node = games
        .iter()
        .map(|game| game.benchmarks(certificate.benchmark));
    Ok(by_node
        .map(|nodes| nodes.into_iter().map(in_units).collect())
        .collect())
}

pub(super) fn ceiling(certificate: &ForestCertificate) -> Result<Rational> {
    let forests = &certificate.forests;
    let (rewards, mut budget) = prepare(certificate)?;
    let games = games(certificate, &rewards, &mut budget)?;
    let stakes = stakes(certificate, &games);
    let potentials = Potentials::of(forests)?;

    // Over one denominator, the whole induction is in whole numbers.
    let restarts = certificate.restarts().collect_vec();
    let prices = restarts.iter().map(|it| potentials.price(it)).collect_vec();
    let denominator = short_denominator(stakes.iter().flatten().flatten().chain(&prices))?;
    budget.count_totals(&denominator)?;
    let whole = |number: &Rational| numerator_over(number, &denominator);
    let fines = |restarts: &[&Restart]| potentials.weighted_sum(restarts, whole);
    let by_name = restarts.into_iter().into_group_map_by(|it| it.forest);

    let mut total = IBig::ZERO;
    for (index, game) in games.iter().enumerate() {
        let mut replies = game.best_replies(|node| Payoffs {
            stakes: stakes[index][node].iter().map(whole),
            fines: fines(&forests[index].nodes[node].restarts.iter().collect_vec()),
        });
        // A restart's fine is paid back to whoever begins the forest that it names.
        let refunds = fines(by_name.get(&index).map_or(&[], Vec::as_slice));
        for (reply, refund) in replies.iter_mut().zip(refunds) {
            *reply += refund;
        }
        total += replies.into_iter().max().unwrap_or_default();
    }
    Ok(Rational::from_parts(total, denominator) / certificate.total_weight()?)
}

fn prepare(certificate: &ForestCertificate) -> Result<(WholeRewards, Budget)> {
    form::check(&certificate.forests, &certificate.lengths)?;
    let values = certificate.nodes().flat_map(Node::values);
    let value_denominator = short_denominator(values)?;
    let budget = Budget::new(certificate, &value_denominator)?;
    let rewards = WholeRewards::new(&certificate.beta, budget.last_step, value_denominator);
    Ok((rewards, budget))
}

fn games<'a>(
    certificate: &'a ForestCertificate,
    rewards: &'a WholeRewards,
    budget: &mut Budget,
) -> Result<Vec<Game<'a>>> {
    let longest = certificate.lengths.longest();
    let game = |forest| Game::new(forest, rewards, longest, budget);
    certificate.forests.iter().map(game).collect()
}

/// Each end's weight over its benchmark.
fn stakes(certificate: &ForestCertificate, games: &[Game]) -> ByEnd<Rational> {
    let at_node = |(node, benchmarks): (&Node, Vec<IBig>)| {
        let ends = node.ends.iter().zip(benchmarks);
        ends.map(|(end, benchmark)| &end.weight / benchmark)
            .collect()
    };
    let in_forest = |(forest, game): (&Forest, &Game)| {
        let benchmarks = game.benchmarks(certificate.benchmark);
        forest.nodes.iter().zip(benchmarks).map(at_node).collect()
    };
    certificate
        .forests
        .iter()
        .zip(games)
        .map(in_forest)
        .collect()
}

/// The forests' potentials, as whole multiples of one unit. One that is left out is empty.
struct Potentials {
    wholes: Vec<Vec<IBig>>,
    unit: Rational,
}

impl Potentials {
    fn of(forests: &[Forest]) -> Result<Self> {
        let given = forests
            .iter()
            .map(|forest| forest.potential.iter().flatten());
        let denominator = short_denominator(given.clone().flatten())?;
        let whole = |number| numerator_over(number, &denominator);
        Ok(Self {
            wholes: given.map(|numbers| numbers.map(whole).collect()).collect(),
            unit: Rational::from_parts(IBig::ONE, denominator.clone()),
        })
    }

    /// What a restart costs for each unit of potential.
    fn price(&self, restart: &Restart) -> Rational {
        &restart.weight * &self.unit
    }

    /// `Σ weight · h_named(b)` for each busy time `b`, with each price made `whole`.
    fn weighted_sum(&self, restarts: &[&Restart], whole: impl Fn(&Rational) -> IBig) -> Vec<IBig> {
        let mut sums = Vec::new();
        for restart in restarts {
            let potential = &self.wholes[restart.forest];
            let price = whole(&self.price(restart));
            sums.resize(sums.len().max(potential.len()), IBig::ZERO);
            for (sum, number) in sums.iter_mut().zip(potential) {
                *sum += &price * number;
            }
        }
        sums
    }
}
