//! What to ask of a policy.

use crate::number::Rational;
use crate::simulate;
use crate::traffic::Values;

/// The values, and any guarantee that is wanted.
#[derive(Clone, Debug, Default, derive_setters::Setters)]
#[setters(prefix = "with_", strip_option)]
#[non_exhaustive]
pub struct Options {
    /// The law of the jobs' values.
    pub values: Values,
    /// The ratio that a mixture must keep on every instance. Without it, nothing is sampled.
    pub robustness: Option<Rational>,
    /// The instances on which a mixture's parts are compared. By default there are up to 2,000, and
    /// fewer if those would take more than some seconds.
    pub runs: Option<u64>,
    /// Seeds those instances.
    pub seed: u64,
}

impl Options {
    /// For a mixture that this simulation is to judge. It is chosen on other instances than those.
    #[doc(hidden)]
    pub fn for_simulation(simulation: &simulate::Options, robustness: Rational) -> Self {
        Self {
            values: simulation.values.clone(),
            robustness: Some(robustness),
            runs: None,
            seed: !simulation.seed,
        }
    }
}
