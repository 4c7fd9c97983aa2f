//! Designing lag algorithms by LP. The checker has the last word on each.
//!
//! ```
//! use storybound::guarantees::{self, Options};
//! let options = Options::default().with_modes(1);
//! let lengths = "2,3".parse()?;
//! let outcome = guarantees::design(&lengths, &"1/2".parse()?, &options, &Default::default())?;
//! assert_eq!(outcome.guarantee.exact().unwrap().to_string(), "21/40");
//! assert!(outcome.certificate.verify()?.valid);
//! # Ok::<(), storybound::Error>(())
//! ```

mod designer;
mod draft;
mod exact;
mod leftover;
mod options;
mod refine;
mod rounds;
mod rows;
mod starts;
mod step;
mod uniform;

use self::designer::Designer;
pub use self::options::Options;
pub(crate) use self::uniform::certify_uniform;
use crate::bounds::{self, Forms};
use crate::certificate::GuaranteeCertificate;
use crate::effort::Effort;
use crate::error::Result;
use crate::model::{Beta, Lengths};
use crate::monitor::Monitor;
use crate::number::Number;
use crate::offline::Benchmark;

/// Without a time, no round begins after this much work. On two cores that is about ten seconds for
/// lengths up to 4, and a minute for longer ones.
const DEFAULT_WORK: u64 = 8_000_000;

/// The best algorithm found, with its guarantee.
#[derive(Clone, Debug, serde::Serialize)]
#[non_exhaustive]
pub struct Outcome {
    /// The lengths allowed.
    pub lengths: Lengths,
    /// The discount.
    pub beta: Beta,
    /// What the checker proved that the algorithm keeps of `opt*`, on every instance.
    pub guarantee: Number,
    /// c(k) for the longest length k, which no algorithm passes.
    pub ceiling: Number,
    /// How many modes the algorithm has.
    pub modes: usize,
    /// Whether guarantee and ceiling are exactly equal.
    pub settled: bool,
    /// The guarantee of `greedy`, which is no lag algorithm.
    pub greedy: Number,
    /// Whether that is the better guarantee.
    pub greedy_is_better: bool,
    /// The guarantee of `hold` where that is higher. It is against `opt` only.
    pub hold: Option<Number>,
    /// The guarantee of `spare` where that is higher.
    pub spare: Option<Number>,
    /// Whether the design was stopped early.
    pub interrupted: bool,
    /// Why the design could not try all that it would have, if it could not.
    pub shortfall: Option<String>,
    /// The algorithm with its bound, checked.
    #[serde(skip)]
    pub certificate: GuaranteeCertificate,
}

/// Designs an algorithm for these lengths and this β, on every core.
pub fn design(
    lengths: &Lengths,
    beta: &Beta,
    options: &Options,
    monitor: &Monitor,
) -> Result<Outcome> {
    let work = options.seconds.is_none().then_some(DEFAULT_WORK);
    let effort = Effort::new(options.seconds, work, monitor)?;
    design_with(lengths, beta, options, &effort, monitor)
}

/// The default design, cut short if it takes more than `seconds`.
pub(crate) fn design_within(
    seconds: Option<f64>,
    lengths: &Lengths,
    beta: &Beta,
    monitor: &Monitor,
) -> Result<Outcome> {
    let effort = Effort::new(seconds, Some(DEFAULT_WORK), monitor)?;
    design_with(lengths, beta, &Options::default(), &effort, monitor)
}

fn design_with(
    lengths: &Lengths,
    beta: &Beta,
    options: &Options,
    effort: &Effort,
    monitor: &Monitor,
) -> Result<Outcome> {
    let mut designer = Designer::new(lengths, beta, options)?;
    let shortfall = designer.improve(effort)?;
    let certificate = designer.into_best();
    let forms = Forms::exact(beta);
    let guarantee = Number::from(certificate.bound().clone());
    let ceiling = Number::from(forms.tight(lengths.longest()));
    let greedy = Number::from(forms.greedy(lengths.longest()));
    let hold = bounds::hold(lengths, beta, Benchmark::Opt);
    Ok(Outcome {
        lengths: lengths.clone(),
        beta: beta.clone(),
        modes: certificate.mode_count(),
        settled: guarantee.exact() == ceiling.exact(),
        greedy_is_better: guarantee.is_surely_below(&greedy),
        hold: hold.filter(|hold| guarantee.is_surely_below(hold)),
        spare: bounds::spare(lengths, beta).filter(|spare| guarantee.is_surely_below(spare)),
        guarantee,
        ceiling,
        greedy,
        interrupted: monitor.is_stopped(),
        shortfall,
        certificate,
    })
}
