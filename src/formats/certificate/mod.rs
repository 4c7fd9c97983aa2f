//! Certificate files of each kind, and the fields that they all begin with.

mod chain;
mod forest;
mod guarantee;
mod instances;
mod renewal;
mod resume;
mod save;
mod stored;
mod variant;

use itertools::Itertools;
use serde_json::{Value, json};

pub use self::resume::saved_certificate;
pub(crate) use self::stored::{STORED, files_within};
use super::decode::decode;
use super::json::{Json, Object};
use super::markdown::unfenced;
use crate::certificate::Claim;
use crate::error::{Error, Result, quoted};
use crate::model::{Beta, Lengths, MAX_LENGTH};
use crate::number::Rational;

/// Every kind is at this version.
const VERSION: u64 = 1;

impl Claim {
    /// Reads a file of any kind, which its `format` tells. [`verify`](Self::verify) checks it.
    pub fn from_json(bytes: &[u8]) -> Result<Self> {
        let formats = [
            instances::FORMAT,
            renewal::FORMAT,
            guarantee::FORMAT,
            forest::FORMAT,
            variant::FORMAT,
            chain::FORMAT,
        ];
        read_file(bytes, &formats, |format, fields| match format {
            renewal::FORMAT => renewal::read(fields).map(Self::Renewal),
            guarantee::FORMAT => guarantee::read(fields).map(Self::Guarantee),
            forest::FORMAT => forest::read(fields).map(Self::Forest),
            variant::FORMAT => variant::read(fields).map(Self::Variant),
            chain::FORMAT => chain::read(fields, bytes).map(Self::Chain),
            _ => instances::read(fields).map(Self::Instances),
        })
    }

    /// The file's text.
    pub fn to_json(&self) -> String {
        match self {
            Self::Instances(certificate) => certificate.to_json(),
            Self::Renewal(certificate) => certificate.to_json(),
            Self::Guarantee(certificate) => certificate.to_json(),
            Self::Forest(certificate) => certificate.to_json(),
            Self::Variant(certificate) => certificate.to_json(),
            Self::Chain(certificate) => certificate.to_json(),
        }
    }
}

/// Hands the format and the fields to `read`, if the file has one of `formats` and a known version.
fn read_file<T>(
    bytes: &[u8],
    formats: &[&str],
    read: impl FnOnce(&str, &Object) -> Result<T>,
) -> Result<T> {
    let text = json_text(bytes)?;
    let fields = Json::parse(&text)?.object()?;
    let format = fields.required("format", Json::text)?;
    if !formats.contains(&format.trim()) {
        let wanted = formats
            .iter()
            .map(|format| format!("\"{format}\""))
            .join(" or ");
        let problem = format!("it is {}, and must be {wanted}", quoted(&format));
        return Err(Error::invalid("format", problem));
    }
    fields.required("version", check_version)?;
    read(format.trim(), &fields)
}

/// The file's text, or that of its Markdown code block. What stands around one claims nothing.
fn json_text(bytes: &[u8]) -> Result<String> {
    unfenced(decode(bytes)?.value, &mut Vec::new())
}

fn check_version(json: Json) -> Result<()> {
    let version = quoted(&json.text()?);
    if json.number().is_ok_and(|number| number == VERSION.into()) {
        return Ok(());
    }
    let problem = format!("{version} is unknown; this release reads version {VERSION}");
    Err(Error::invalid("", problem))
}

fn beta(json: Json) -> Result<Beta> {
    Beta::new(json.number()?)
}

fn length(json: Json) -> Result<u64> {
    json.whole(1, MAX_LENGTH)
}

fn distinct_lengths(json: Json) -> Result<Lengths> {
    let lengths = json.list(length)?;
    if let Some(twice) = lengths.iter().duplicates().next() {
        return Err(Error::invalid(
            "",
            format!("{twice} appears twice; keep one"),
        ));
    }
    Lengths::new(lengths)
}

fn numbers(json: Json) -> Result<Vec<Rational>> {
    json.list(Json::number)
}

/// A file's first lines: its opening brace, the fields of every kind, and `others`.
fn head(format: &str, beta: &Beta, lengths: &Lengths, others: Vec<(&str, Value)>) -> String {
    let shared = [
        ("format", json!(format)),
        ("version", json!(VERSION)),
        ("beta", json!(beta.exact().to_string())),
        ("lengths", json!(lengths)),
    ];
    let mut text = String::from("{\n");
    for (key, value) in shared.into_iter().chain(others) {
        text += &format!("\"{key}\": {value},\n");
    }
    text
}

fn fractions_text(numbers: &[Rational]) -> String {
    let strings = numbers.iter().map(|number| format!("\"{number}\""));
    format!("[{}]", strings.format(", "))
}
