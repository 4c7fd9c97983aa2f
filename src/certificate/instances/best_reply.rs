//! The steps of a check, in order: the benchmarks, the tree, its states and their totals.

use super::budget::{Budget, Sizes, short_denominator};
use super::checker::{self, State, Totals};
use super::histories::{self, Node};
use super::{Certificate, TieredInstance};
use crate::certificate::wholes::WholeRewards;
use crate::error::Result;
use crate::number::{IBig, Rational, numerator_over};
use crate::work::Work;

/// The most that a deterministic online algorithm gets on average. The certificate is well formed.
pub(super) fn best_reply(certificate: &Certificate) -> Result<Rational> {
    let weighted = certificate.instances.iter();
    let instances: Vec<&TieredInstance> = weighted.map(|(_, instance)| instance).collect();
    let sizes = Sizes::of(&instances, &certificate.beta)?;

    let stakes = stakes(certificate)?;
    let denominator = short_denominator(&stakes)?;
    let mut budget = sizes.budget(stakes.len(), &denominator)?;
    let whole = |stake| numerator_over(stake, &denominator);
    let whole_stakes: Vec<IBig> = stakes.iter().map(whole).collect();

    let nodes = histories::tree(instances.into_iter().zip(&whole_stakes), &mut budget)?;
    let states = reachable_states(&nodes, &mut budget)?;
    let rewards = WholeRewards::new(&certificate.beta, sizes.last_step, sizes.value_denominator);
    let total = checker::best_total(&nodes, states, &rewards);
    Ok(Rational::from_parts(total, denominator) * rewards.unit)
}

/// `weight / benchmark` for each instance. Only its top tier counts.
fn stakes(certificate: &Certificate) -> Result<Vec<Rational>> {
    let Certificate {
        beta, benchmark, ..
    } = certificate;
    let mut work = Work::for_many();
    let mut stakes = Vec::new();
    for (index, (weight, instance)) in certificate.instances.iter().enumerate() {
        let top = instance.top_instance()?;
        let from_origin = benchmark
            .exact_reward(&top, beta, &mut work)
            .map_err(|error| error.within(format!("instances[{index}]")))?;
        stakes.push(weight / (from_origin * beta.pow(top.origin())));
    }
    Ok(stakes)
}

/// The states that some algorithm can be in at each node, with totals of 0.
fn reachable_states<'a>(nodes: &[Node<'a>], budget: &mut Budget) -> Result<Vec<Totals<'a>>> {
    let mut states = vec![Totals::new(); nodes.len()];
    states[0].insert(State::default(), IBig::ZERO);
    for (index, node) in nodes.iter().enumerate() {
        if node.children.is_empty() {
            continue;
        }
        let here = std::mem::take(&mut states[index]);
        for made in here.keys().flat_map(State::moves) {
            for &child in &node.children {
                let next = made.after.step(node, &nodes[child]);
                let pending = next.pending.len();
                let is_new = states[child].insert(next, IBig::ZERO).is_none();
                budget.count_step(pending, is_new)?;
            }
        }
        states[index] = here;
    }
    Ok(states)
}
