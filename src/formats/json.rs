//! Reading JSON one level at a time, so that numbers stay exact and errors name their field.

use std::fmt;

use serde::de::{Deserialize, Deserializer, MapAccess, Visitor};
use serde_json::value::RawValue;

use crate::error::{Error, Result, quoted};
use crate::number::{Rational, parse_rational, whole_number};

/// A value that is known to be well-formed JSON and has not been looked into.
#[derive(Clone, Copy)]
pub(super) struct Json<'a>(&'a RawValue);

/// An object whose keys are trimmed and in lower case.
pub(super) struct Object<'a>(Vec<(String, &'a RawValue)>);

/// The text from its first line that is not a comment or empty.
fn after_comments(text: &str) -> &str {
    let is_comment = |line: &&str| {
        line.trim().is_empty() || line.trim_start().starts_with('#') || line.trim_start().starts_with("//")
    };
    &text[text.split_inclusive('\n').take_while(is_comment).map(str::len).sum()..]
}

/// Whether the text is meant as JSON, and not as a table.
pub(super) fn looks_like_json(text: &str) -> bool {
    let start = after_comments(text).trim_start();
    start.starts_with('{') || start.strip_prefix('[').is_some_and(|rest| rest.trim_start().starts_with(['{', ']']))
}

impl<'a> Json<'a> {
    pub fn parse(text: &'a str) -> Result<Self> {
        let json = after_comments(text);
        serde_json::from_str(json).map(Self).map_err(|cause| {
            let line = cause.line() + text[..text.len() - json.len()].lines().count();
            let reason = cause.to_string();
            let problem = format!("it is not valid JSON: {}", reason.split(" at line ").next().unwrap_or_default());
            Error::invalid(format!("line {line}, column {}", cause.column()), problem)
        })
    }

    fn read<T: Deserialize<'a>>(self, expected: &str) -> Result<T> {
        serde_json::from_str(self.0.get())
            .map_err(|_| Error::invalid("", format!("expected {expected}, found {}", quoted(self.0.get()))))
    }

    pub fn object(self) -> Result<Object<'a>> {
        self.read("an object")
    }

    pub fn is_list(self) -> bool {
        self.0.get().starts_with('[')
    }

    /// Reads each item. An error's place starts with `[index]`.
    pub fn list<T>(self, item: impl Fn(Self) -> Result<T>) -> Result<Vec<T>> {
        let items: Vec<&RawValue> = self.read("a list")?;
        items
            .into_iter()
            .enumerate()
            .map(|(index, raw)| item(Self(raw)).map_err(|error| error.at_step(&format!("[{index}]"))))
            .collect()
    }

    /// A string's contents, or a number's digits.
    pub fn text(self) -> Result<String> {
        let raw = self.0.get();
        if raw.starts_with(|c: char| c == '-' || c.is_ascii_digit()) {
            Ok(raw.into())
        } else {
            self.read("a string or a number")
        }
    }

    pub fn number(self) -> Result<Rational> {
        parse_rational(&self.text()?)
    }

    pub fn whole(self, least: u64, most: u64) -> Result<u64> {
        whole_number(&self.number()?, least, most)
    }
}

impl<'a> Object<'a> {
    /// Reads the field, unless it is absent or null. An error's place starts with the key.
    pub fn optional<T>(&self, key: &str, read: impl FnOnce(Json<'a>) -> Result<T>) -> Result<Option<T>> {
        let mut found = self.0.iter().filter(|(name, _)| name == key).map(|(_, raw)| Json(raw));
        let result = match (found.next(), found.next()) {
            (Some(_), Some(_)) => Err(Error::invalid("", "the key appears twice; keep one")),
            (first, _) => first.filter(|json| json.0.get() != "null").map(read).transpose(),
        };
        result.map_err(|error| error.at_step(key))
    }

    pub fn required<T>(&self, key: &str, read: impl FnOnce(Json<'a>) -> Result<T>) -> Result<T> {
        self.optional(key, read)?.ok_or_else(|| Error::invalid(key, "the field is missing"))
    }
}

impl Error {
    /// Puts a key or an index in front of the path at fault.
    fn at_step(mut self, step: &str) -> Self {
        if let Self::Invalid { place, .. } | Self::Limit { place, .. } = &mut self {
            let dot = if place.is_empty() || place.starts_with('[') { "" } else { "." };
            *place = format!("{step}{dot}{place}");
        }
        self
    }
}

impl<'a> Deserialize<'a> for Object<'a> {
    fn deserialize<D: Deserializer<'a>>(deserializer: D) -> Result<Self, D::Error> {
        struct Fields;

        impl<'a> Visitor<'a> for Fields {
            type Value = Object<'a>;

            fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.write_str("an object")
            }

            fn visit_map<M: MapAccess<'a>>(self, mut map: M) -> Result<Object<'a>, M::Error> {
                let mut fields = Vec::new();
                while let Some((key, raw)) = map.next_entry::<String, &RawValue>()? {
                    fields.push((key.trim().to_lowercase(), raw));
                }
                Ok(Object(fields))
            }
        }

        deserializer.deserialize_map(Fields)
    }
}
