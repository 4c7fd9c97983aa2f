//! Certificates: claims about the best ratio, each with evidence that a small exact checker reads.
//!
//! | Type | It proves | Its evidence |
//! |---|---|---|
//! | [`Certificate`] | a ceiling | a distribution over instances |
//! | [`RenewalCertificate`] | a ceiling | a distribution over gaps, and a potential |
//! | [`ForestCertificate`] | a ceiling | histories that restart one another, and their potentials |
//! | [`ChainCertificate`] | a ceiling against `opt*` | a Markov chain of releases, and a rent on each step |
//! | [`VariantCertificate`] | a ceiling under other rules | a distribution over sequences of requests |
//! | [`GuaranteeCertificate`] | a guarantee | a lag algorithm |
//!
//! ```
//! use storybound::certificate::Certificate;
//! let certificate = Certificate::from_json(br#"{
//!     "format": "storybound-certificate", "version": 1,
//!     "beta": "1/2", "lengths": [1, 2], "benchmark": "opt", "bound": "3/4",
//!     "instances": [
//!         {"weight": "1/2", "jobs": [{"arrival": 0, "length": 2, "value": 1}]},
//!         {"weight": "1/2", "jobs": [{"arrival": 0, "length": 2, "value": 1},
//!                                    {"arrival": 1, "length": 1, "value": 1, "tier": 1}]}]}"#)?;
//! assert!(certificate.verify()?.valid);
//! # Ok::<(), storybound::Error>(())
//! ```

pub(crate) mod chain;
mod claim;
pub(crate) mod forest;
pub(crate) mod guarantee;
mod instances;
mod probabilities;
pub(crate) mod renewal;
mod statement;
mod variant;
mod verdict;
mod wholes;

pub use chain::ChainCertificate;
pub use claim::Claim;
pub use forest::ForestCertificate;
pub use guarantee::GuaranteeCertificate;
pub(crate) use instances::MAX_TIER;
pub use instances::{Certificate, TieredInstance, TieredJob};
pub use renewal::RenewalCertificate;
pub use variant::VariantCertificate;
pub use verdict::{Side, Verdict};
