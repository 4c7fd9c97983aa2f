//! Renewal files.

use serde_json::json;

use super::{beta, distinct_lengths, fractions_text, head, length, numbers, read_file};
use crate::certificate::RenewalCertificate;
use crate::error::Result;
use crate::formats::json::{Json, Object};

pub(super) const FORMAT: &str = "storybound-renewal";

pub(super) fn read(fields: &Object) -> Result<RenewalCertificate> {
    Ok(RenewalCertificate {
        beta: fields.required("beta", beta)?,
        lengths: fields.required("lengths", distinct_lengths)?,
        bound: fields.required("bound", Json::number)?,
        length: fields.required("length", length)?,
        gaps: fields.required("gaps", numbers)?,
        potential: fields.required("potential", numbers)?,
    })
}

impl RenewalCertificate {
    /// Reads a renewal file's bytes. [`verify`](Self::verify) checks the claim.
    pub fn from_json(bytes: &[u8]) -> Result<Self> {
        read_file(bytes, &[FORMAT], |_, fields| read(fields))
    }

    /// The file's text.
    pub fn to_json(&self) -> String {
        let fields = vec![
            ("bound", json!(self.bound.to_string())),
            ("length", json!(self.length)),
        ];
        let head = head(FORMAT, &self.beta, &self.lengths, fields);
        let gaps = fractions_text(&self.gaps);
        let potential = fractions_text(&self.potential);
        format!("{head}\"gaps\": {gaps},\n\"potential\": {potential}\n}}\n")
    }
}
