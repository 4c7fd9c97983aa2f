//! Certificate files, version 1, and family files.

use std::path::Path;

use itertools::Itertools;
use serde_json::json;

use super::decode::decode;
use super::json::{Json, Object};
use crate::ceilings::Family;
use crate::certificate::{Certificate, TieredInstance, TieredJob};
use crate::error::{Error, Result, quoted};
use crate::model::{Beta, Lengths, MAX_ARRIVAL, MAX_LENGTH};
use crate::number::Rational;
use crate::offline::Benchmark;

const FORMAT: &str = "storybound-certificate";
const VERSION: u64 = 1;

fn job(json: Json) -> Result<TieredJob> {
    let fields = json.object()?;
    let positive = |json: Json| {
        Some(json.number()?)
            .filter(|value| *value > Rational::ZERO)
            .ok_or_else(|| Error::invalid("", "it must be positive"))
    };
    Ok(TieredJob {
        arrival: fields.required("arrival", |json| json.whole(0, MAX_ARRIVAL))?,
        length: fields.required("length", |json| json.whole(1, MAX_LENGTH))?,
        value: fields.required("value", positive)?,
        tier: fields
            .optional("tier", |json| json.whole(0, u32::MAX.into()))?
            .unwrap_or(0),
    })
}

fn instance(fields: &Object) -> Result<TieredInstance> {
    fields
        .required("jobs", |json| json.list(job))
        .map(TieredInstance::new)
}

fn check_version(json: Json) -> Result<()> {
    let version = json.text()?;
    if json.number().is_ok_and(|number| number == VERSION.into()) {
        return Ok(());
    }
    Err(Error::invalid(
        "",
        format!(
            "{} is unknown; this release reads version {VERSION}",
            quoted(&version)
        ),
    ))
}

impl Certificate {
    /// Reads a certificate file's bytes. It checks the form; [`verify`](Self::verify) checks the claim.
    pub fn from_json(bytes: &[u8]) -> Result<Self> {
        let text = decode(bytes)?.value;
        let fields = Json::parse(&text)?.object()?;
        if fields.required("format", Json::text)?.trim() != FORMAT {
            return Err(Error::invalid("format", format!("it must be \"{FORMAT}\"")));
        }
        fields.required("version", check_version)?;
        let weighted = |json: Json| {
            let fields = json.object()?;
            Ok((fields.required("weight", Json::number)?, instance(&fields)?))
        };
        Ok(Self {
            beta: fields.required("beta", |json| Beta::new(json.number()?))?,
            lengths: fields.required("lengths", |json| {
                Lengths::new(json.list(|length| length.whole(1, MAX_LENGTH))?)
            })?,
            benchmark: fields.required("benchmark", |json| json.text()?.parse())?,
            bound: fields.required("bound", Json::number)?,
            instances: fields.required("instances", |json| json.list(weighted))?,
            found_by: fields.optional("found_by", Json::text).unwrap_or_default(),
        })
    }

    /// The file's text, one instance to a line.
    pub fn to_json(&self) -> String {
        let head = [
            ("format", json!(FORMAT)),
            ("version", json!(VERSION)),
            ("beta", json!(self.beta.exact().to_string())),
            ("lengths", json!(self.lengths)),
            ("benchmark", json!(self.benchmark)),
            ("bound", json!(self.bound.to_string())),
        ];
        let fields = head.into_iter().chain(
            self.found_by
                .iter()
                .map(|command| ("found_by", json!(command))),
        );
        let line = |(weight, instance): &(Rational, TieredInstance)| {
            format!(
                "{{\"weight\":\"{weight}\",\"jobs\":{}}}",
                serde_json::to_string(instance.jobs()).unwrap_or_default()
            )
        };
        let fields = fields
            .map(|(key, value)| format!("\"{key}\": {value},\n"))
            .join("");
        format!(
            "{{\n{fields}\"instances\": [\n{}\n]}}\n",
            self.instances.iter().map(line).join(",\n")
        )
    }
}

/// The well-formed certificate for this very problem that the file holds, if it does. A search
/// goes on from it, so that saving to one file twice never loses the better result.
pub fn saved_certificate(
    path: &Path,
    lengths: &Lengths,
    beta: &Beta,
    benchmark: Benchmark,
) -> Option<Certificate> {
    let saved = path
        .is_file()
        .then(|| super::read(path, Certificate::from_json))?
        .ok()?;
    ((&saved.lengths, &saved.beta, saved.benchmark) == (lengths, beta, benchmark)
        && saved.verify().is_ok())
    .then_some(saved)
}

impl Family {
    /// Reads a family file's bytes: a certificate's `instances` list. Any weights are ignored.
    pub fn from_json(bytes: &[u8]) -> Result<Self> {
        let text = decode(bytes)?.value;
        let (root, instances) = (Json::parse(&text)?, |json: Json| {
            json.list(|item| instance(&item.object()?))
        });
        if root.is_list() {
            return instances(root).map(Self);
        }
        let fields = root.object()?;
        fields.optional("version", check_version)?;
        fields.required("instances", instances).map(Self)
    }
}
