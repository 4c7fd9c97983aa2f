//! The renewal adversary that forces c(k).
//!
//! Put `λ = 1 − β^(k−1)`. A gap of `g < k` steps has probability `(β^(g−1) − β^g) / λ`, and being
//! busy for `b` steps has potential `−λ b / k`. `docs/proofs.md` shows why; the checker does not
//! take that on trust.

use crate::certificate::RenewalCertificate;
use crate::certificate::renewal::check_work;
use crate::error::Result;
use crate::model::{Beta, Lengths};
use crate::number::{Rational, fraction};

/// The checked certificate for the longest length.
pub(crate) fn certify_tight(lengths: &Lengths, beta: &Beta) -> Result<RenewalCertificate> {
    let k = lengths.longest();
    // Building a vast certificate would take long, only for the checker to refuse it.
    let bits = (k - 1) * (beta.bits() - 1);
    check_work(k - 1, bits, bits)?;
    if k == 1 {
        return RenewalCertificate::proving(
            beta,
            lengths,
            vec![Rational::ONE],
            vec![Rational::ZERO],
        );
    }
    let lambda = Rational::ONE - beta.pow(k - 1);
    let first_gap = beta.complement() / &lambda;
    let gaps = (1..k).map(|gap| &first_gap * beta.pow(gap - 1)).collect();
    let potential = (0..k).map(|busy| -(&lambda * fraction(busy, k))).collect();
    RenewalCertificate::proving(beta, lengths, gaps, potential)
}
