//! Certificates that list instances, and family files.

use itertools::Itertools;
use serde_json::json;

use super::{beta, check_version, head, json_text, length, read_file};
use crate::ceilings::Family;
use crate::certificate::{Certificate, MAX_TIER, TieredInstance, TieredJob};
use crate::error::{Error, Result};
use crate::formats::json::{Json, Object};
use crate::model::{Lengths, MAX_ARRIVAL};
use crate::number::Rational;

pub(super) const FORMAT: &str = "storybound-certificate";

pub(super) fn read(fields: &Object) -> Result<Certificate> {
    Ok(Certificate {
        beta: fields.required("beta", beta)?,
        lengths: fields.required("lengths", |json| Lengths::new(json.list(length)?))?,
        benchmark: fields.required("benchmark", |json| json.text()?.parse())?,
        bound: fields.required("bound", Json::number)?,
        instances: fields.required("instances", |json| json.list(weighted_instance))?,
        found_by: fields.optional("found_by", Json::text).unwrap_or_default(),
    })
}

fn weighted_instance(json: Json) -> Result<(Rational, TieredInstance)> {
    let fields = json.object()?;
    let weight = fields.required("weight", Json::number)?;
    Ok((weight, instance(&fields)?))
}

fn instance(fields: &Object) -> Result<TieredInstance> {
    let jobs = fields.required("jobs", |json| json.list(job))?;
    Ok(TieredInstance::new(jobs))
}

fn job(json: Json) -> Result<TieredJob> {
    let fields = json.object()?;
    Ok(TieredJob {
        arrival: fields.required("arrival", |json| json.whole(0, MAX_ARRIVAL))?,
        length: fields.required("length", length)?,
        value: fields.required("value", positive)?,
        tier: fields
            .optional("tier", |json| json.whole(0, MAX_TIER))?
            .unwrap_or(0),
    })
}

fn positive(json: Json) -> Result<Rational> {
    let value = json.number()?;
    if value <= Rational::ZERO {
        return Err(Error::invalid("", "it must be positive"));
    }
    Ok(value)
}

impl Certificate {
    /// Reads a certificate file's bytes. [`verify`](Self::verify) checks the claim.
    pub fn from_json(bytes: &[u8]) -> Result<Self> {
        read_file(bytes, &[FORMAT], |_, fields| read(fields))
    }

    /// The file's text, one instance to a line.
    pub fn to_json(&self) -> String {
        let mut fields = vec![
            ("benchmark", json!(self.benchmark)),
            ("bound", json!(self.bound.to_string())),
        ];
        if let Some(command) = &self.found_by {
            fields.push(("found_by", json!(command)));
        }
        let head = head(FORMAT, &self.beta, &self.lengths, fields);
        let lines = self.instances.iter().map(|(weight, instance)| {
            let jobs = serde_json::to_string(instance.jobs()).unwrap_or_default();
            format!("{{\"weight\":\"{weight}\",\"jobs\":{jobs}}}")
        });
        format!("{head}\"instances\": [\n{}\n]}}\n", lines.format(",\n"))
    }
}

impl Family {
    /// Reads a family file's bytes: a certificate's `instances` list. Any weights are ignored.
    pub fn from_json(bytes: &[u8]) -> Result<Self> {
        let text = json_text(bytes)?;
        let root = Json::parse(&text)?;
        let instances = |json: Json| json.list(|item| instance(&item.object()?));
        if root.is_list() {
            return instances(root).map(Self);
        }
        let fields = root.object()?;
        fields.optional("version", check_version)?;
        fields.required("instances", instances).map(Self)
    }
}
