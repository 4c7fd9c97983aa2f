//! `storybound::certificate`.

use std::fmt::{Debug, Display};

use serde::Serialize;
use storybound::certificate::{
    Certificate, Claim, GuaranteeCertificate, RenewalCertificate, Side, TieredInstance, TieredJob,
    Verdict,
};
use storybound::{Benchmark, Beta, Lengths, Number, Rational, Result};

use crate::rust_api::PlainData;

implements!(Claim: Clone, Debug, Display, PartialEq, PlainData);
const _: fn(Certificate) -> Claim = Claim::Instances;
const _: fn(RenewalCertificate) -> Claim = Claim::Renewal;
const _: fn(GuaranteeCertificate) -> Claim = Claim::Guarantee;
const _: fn(&Claim) -> Result<Verdict> = Claim::verify;
const _: fn(&Claim) -> String = Claim::heading;
const _: fn(&[u8]) -> Result<Claim> = Claim::from_json;
const _: fn(&Claim) -> String = Claim::to_json;

implements!(GuaranteeCertificate: Clone, Debug, Display, PartialEq, PlainData);
const _: fn(&GuaranteeCertificate, &Beta) -> Result<GuaranteeCertificate> =
    GuaranteeCertificate::at;
const _: fn(&GuaranteeCertificate) -> Result<Verdict> = GuaranteeCertificate::verify;
const _: fn(&GuaranteeCertificate) -> &Beta = GuaranteeCertificate::beta;
const _: fn(&GuaranteeCertificate) -> &Lengths = GuaranteeCertificate::lengths;
const _: fn(&GuaranteeCertificate) -> &Rational = GuaranteeCertificate::bound;
const _: fn(&GuaranteeCertificate) -> usize = GuaranteeCertificate::mode_count;
const _: fn(&[u8]) -> Result<GuaranteeCertificate> = GuaranteeCertificate::from_json;
const _: fn(&GuaranteeCertificate) -> String = GuaranteeCertificate::to_json;

implements!(RenewalCertificate: Clone, Debug, Display, PartialEq, PlainData);
const _: fn(&RenewalCertificate) -> Result<Verdict> = RenewalCertificate::verify;
const _: fn(&RenewalCertificate) -> &Beta = RenewalCertificate::beta;
const _: fn(&RenewalCertificate) -> &Lengths = RenewalCertificate::lengths;
const _: fn(&RenewalCertificate) -> &Rational = RenewalCertificate::bound;
const _: fn(&RenewalCertificate) -> &[Rational] = RenewalCertificate::gaps;
const _: fn(&[u8]) -> Result<RenewalCertificate> = RenewalCertificate::from_json;
const _: fn(&RenewalCertificate) -> String = RenewalCertificate::to_json;

implements!(Side: Copy, Debug, Eq, Serialize, PlainData);
const _: &[Side] = &[Side::Ceiling, Side::Guarantee];

fields!(Verdict { kind: Side, proved: Number, attained_at: Option<String> });

const _: fn(&Beta, &Lengths, Benchmark, Vec<(Rational, TieredInstance)>) -> Result<Certificate> =
    Certificate::proving;
const _: fn(Vec<TieredJob>) -> TieredInstance = TieredInstance::new;
const _: fn(TieredJob, u64) -> TieredJob = TieredJob::with_tier;

fn tiered_job_new(arrival: u64, length: u64, value: impl Into<Rational>) -> TieredJob {
    TieredJob::new(arrival, length, value)
}
