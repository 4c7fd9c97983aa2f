//! `storybound::certificate`.

use std::fmt::{Debug, Display};

use storybound::certificate::{Claim, ForestCertificate, VariantCertificate, Verdict};
use storybound::rules::{Rules, Stories};
use storybound::{Benchmark, Beta, Lengths, Number, Rational, Result};

use crate::rust_api::PlainData;

const _: fn(ForestCertificate) -> Claim = Claim::Forest;
const _: fn(VariantCertificate) -> Claim = Claim::Variant;
const _: fn() -> Vec<Claim> = Claim::stored;

implements!(ForestCertificate: Clone, Debug, Display, PartialEq, PlainData);
const _: fn(&ForestCertificate) -> Result<Verdict> = ForestCertificate::verify;
const _: fn(&ForestCertificate) -> &Beta = ForestCertificate::beta;
const _: fn(&ForestCertificate) -> &Lengths = ForestCertificate::lengths;
const _: fn(&ForestCertificate) -> Benchmark = ForestCertificate::benchmark;
const _: fn(&ForestCertificate) -> &Rational = ForestCertificate::bound;
const _: fn(&ForestCertificate) -> usize = ForestCertificate::node_count;
const _: fn(&[u8]) -> Result<ForestCertificate> = ForestCertificate::from_json;
const _: fn(&ForestCertificate) -> String = ForestCertificate::to_json;

implements!(VariantCertificate: Clone, Debug, Display, PartialEq, PlainData);
const _: fn(&VariantCertificate) -> &Rational = VariantCertificate::bound;
const _: fn(&VariantCertificate) -> Option<&Stories> = VariantCertificate::stories;
const _: fn(&VariantCertificate) -> &[(Rational, Vec<String>)] = VariantCertificate::instances;
const _: fn(&VariantCertificate) -> Result<Verdict> = VariantCertificate::verify;
const _: fn(&[u8]) -> Result<VariantCertificate> = VariantCertificate::from_json;
const _: fn(&VariantCertificate) -> String = VariantCertificate::to_json;

fn variant_verify_with(certificate: &VariantCertificate, rules: &impl Rules) -> Result<Verdict> {
    certificate.verify_with(rules)
}

fields!(Verdict { spread: Option<Number> });
