//! Variant files.

use itertools::Itertools;
use serde_json::{Value, json};

use super::{VERSION, beta, distinct_lengths, numbers, read_file};
use crate::certificate::VariantCertificate;
use crate::error::{Error, Result, quoted};
use crate::formats::json::{Json, Object};
use crate::number::Rational;
use crate::rules::Stories;

pub(super) const FORMAT: &str = "storybound-variant";
/// What stands for the rules if they are a user's own.
const OWN_RULES: &str = "own";
const RULES: [&str; 11] = [
    "lengths",
    "beta",
    "values",
    "horizon",
    "jobs",
    "arrivals",
    "slots",
    "lookahead",
    "cut",
    "patience",
    "survival",
];

pub(super) fn read(fields: &Object) -> Result<VariantCertificate> {
    let instance = |json: Json| {
        let fields = json.object()?;
        let weight = fields.required("weight", Json::number)?;
        Ok((
            weight,
            fields.required("requests", |it| it.list(Json::text))?,
        ))
    };
    Ok(VariantCertificate {
        stories: fields.required("rules", stories)?,
        minimize: fields.optional("minimize", Json::boolean)?.unwrap_or(false),
        bound: fields.required("bound", Json::number)?,
        instances: fields.required("instances", |json| json.list(instance))?,
    })
}

fn stories(json: Json) -> Result<Option<Stories>> {
    if json.text().is_ok_and(|text| text == OWN_RULES) {
        return Ok(None);
    }
    let fields = json.object()?;
    // Passing over a misspelt rule would check another claim than the one that the file shows.
    if let Some(key) = fields.keys().find(|key| !RULES.contains(key)) {
        let problem = format!("{} is unknown; use {}", quoted(key), RULES.join(", "));
        return Err(Error::invalid("", problem));
    }
    let whole = |json: Json| json.whole(0, u64::MAX);
    Ok(Some(Stories {
        lengths: fields.required("lengths", distinct_lengths)?,
        beta: fields.required("beta", beta)?,
        values: fields.required("values", numbers)?,
        horizon: fields.required("horizon", whole)?,
        jobs: fields.optional("jobs", whole)?,
        arrivals: fields.optional("arrivals", whole)?.unwrap_or(1),
        slots: fields.optional("slots", whole)?.unwrap_or(1),
        lookahead: fields.optional("lookahead", whole)?.unwrap_or(0),
        cut: fields.optional("cut", Json::boolean)?.unwrap_or(false),
        patience: fields.optional("patience", whole)?,
        survival: fields.optional("survival", numbers)?.unwrap_or_default(),
    }))
}

fn stories_text(stories: &Stories) -> String {
    let fractions = |numbers: &[Rational]| numbers.iter().map(Rational::to_string).collect();
    let values: [Value; RULES.len()] = [
        json!(stories.lengths),
        json!(stories.beta.exact().to_string()),
        fractions(&stories.values),
        json!(stories.horizon),
        json!(stories.jobs),
        json!(stories.arrivals),
        json!(stories.slots),
        json!(stories.lookahead),
        json!(stories.cut),
        json!(stories.patience),
        fractions(&stories.survival),
    ];
    let member = |(key, value)| format!("\"{key}\": {value}");
    format!("{{{}}}", RULES.iter().zip(values).map(member).join(", "))
}

impl VariantCertificate {
    /// Reads a variant file's bytes. [`verify`](Self::verify) checks the claim.
    pub fn from_json(bytes: &[u8]) -> Result<Self> {
        read_file(bytes, &[FORMAT], |_, fields| read(fields))
    }

    /// The file's text.
    pub fn to_json(&self) -> String {
        let own = || json!(OWN_RULES).to_string();
        let rules = self.stories.as_ref().map_or_else(own, stories_text);
        let line = |(weight, requests): &(Rational, Vec<String>)| {
            format!(
                "{{\"weight\": \"{weight}\", \"requests\": {}}}",
                json!(requests)
            )
        };
        format!(
            "{{\n\"format\": \"{FORMAT}\",\n\"version\": {VERSION},\n\"rules\": {rules},\n\
             \"minimize\": {},\n\"bound\": \"{}\",\n\"instances\": [\n{}\n]}}\n",
            self.minimize,
            self.bound,
            self.instances.iter().map(line).join(",\n")
        )
    }
}
