//! Reading JSON one level at a time, so that numbers stay exact and errors name their field.

use std::fmt;

use serde::de::{Deserialize, Deserializer, MapAccess, SeqAccess, Visitor};
use serde_json::value::RawValue;

use crate::error::{Error, Result, quoted};
use crate::model::MAX_JOBS;
use crate::number::{Rational, parse_rational, whole_number};

/// A value that is known to be well-formed JSON and has not been looked into.
#[derive(Clone, Copy)]
pub(super) struct Json<'a>(&'a RawValue);

/// An object whose keys are trimmed and in lower case.
pub(super) struct Object<'a>(Vec<(String, &'a RawValue)>);

/// The text from its first line that is not a comment or empty.
fn after_comments(text: &str) -> &str {
    let is_comment = |line: &&str| {
        line.trim().is_empty()
            || line.trim_start().starts_with('#')
            || line.trim_start().starts_with("//")
    };
    &text[text
        .split_inclusive('\n')
        .take_while(is_comment)
        .map(str::len)
        .sum()..]
}

/// Whether the text is meant as JSON, and not as a table.
pub(super) fn looks_like_json(text: &str) -> bool {
    let start = after_comments(text).trim_start();
    start.starts_with('{')
        || start
            .strip_prefix('[')
            .is_some_and(|rest| rest.trim_start().starts_with(['{', ']']))
}

impl<'a> Json<'a> {
    pub fn parse(text: &'a str) -> Result<Self> {
        let json = after_comments(text);
        serde_json::from_str(json).map(Self).map_err(|cause| {
            let line = cause.line() + text[..text.len() - json.len()].lines().count();
            let reason = cause.to_string();
            let problem = format!(
                "it is not valid JSON: {}",
                reason.split(" at line ").next().unwrap_or_default()
            );
            Error::invalid(format!("line {line}, column {}", cause.column()), problem)
        })
    }

    fn unexpected(self, expected: &str) -> Error {
        Error::invalid(
            "",
            format!("expected {expected}, found {}", quoted(self.0.get())),
        )
    }

    fn read<T: Deserialize<'a>>(self, expected: &str) -> Result<T> {
        serde_json::from_str(self.0.get()).map_err(|_| self.unexpected(expected))
    }

    /// The members of an object or a list, whichever `opening` begins.
    fn members(self, opening: char, expected: &str) -> Result<Vec<(String, &'a RawValue)>> {
        if !self.0.get().starts_with(opening) {
            return Err(self.unexpected(expected));
        }
        let Members(members) = self.read(expected)?;
        members.ok_or_else(|| {
            Error::limit(
                "",
                format!("it has more than {MAX_JOBS} members, which is the limit"),
            )
        })
    }

    pub fn object(self) -> Result<Object<'a>> {
        self.members('{', "an object").map(Object)
    }

    pub fn is_list(self) -> bool {
        self.0.get().starts_with('[')
    }

    /// Reads each item. An error's place starts with `[index]`.
    pub fn list<T>(self, item: impl Fn(Self) -> Result<T>) -> Result<Vec<T>> {
        let items = self.members('[', "a list")?;
        items
            .into_iter()
            .enumerate()
            .map(|(index, (_, raw))| {
                item(Self(raw)).map_err(|error| error.at_step(&format!("[{index}]")))
            })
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
    pub fn optional<T>(
        &self,
        key: &str,
        read: impl FnOnce(Json<'a>) -> Result<T>,
    ) -> Result<Option<T>> {
        let mut found = self
            .0
            .iter()
            .filter(|(name, _)| name == key)
            .map(|(_, raw)| Json(raw));
        let result = match (found.next(), found.next()) {
            (Some(_), Some(_)) => Err(Error::invalid("", "the key appears twice; keep one")),
            (first, _) => first
                .filter(|json| json.0.get() != "null")
                .map(read)
                .transpose(),
        };
        result.map_err(|error| error.at_step(key))
    }

    pub fn required<T>(&self, key: &str, read: impl FnOnce(Json<'a>) -> Result<T>) -> Result<T> {
        self.optional(key, read)?
            .ok_or_else(|| Error::invalid(key, "the field is missing"))
    }
}

impl Error {
    /// Puts a key or an index in front of the path at fault.
    fn at_step(mut self, step: &str) -> Self {
        if let Self::Invalid { place, .. } | Self::Limit { place, .. } = &mut self {
            let dot = if place.is_empty() || place.starts_with('[') {
                ""
            } else {
                "."
            };
            *place = format!("{step}{dot}{place}");
        }
        self
    }
}

/// An object's keys and values, or a list's values under empty keys; `None` if there are too many.
struct Members<'a>(Option<Vec<(String, &'a RawValue)>>);

impl<'a> Members<'a> {
    fn gather<E>(
        mut next: impl FnMut() -> Result<Option<(String, &'a RawValue)>, E>,
    ) -> Result<Self, E> {
        let mut members = Some(Vec::new());
        while let Some((key, raw)) = next()? {
            members.take_if(|members| members.len() == MAX_JOBS);
            members
                .iter_mut()
                .for_each(|members| members.push((key.trim().to_lowercase(), raw)));
        }
        Ok(Self(members))
    }
}

impl<'a> Visitor<'a> for Members<'a> {
    type Value = Self;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("an object or a list")
    }

    fn visit_map<M: MapAccess<'a>>(self, mut map: M) -> Result<Self, M::Error> {
        Self::gather(|| map.next_entry())
    }

    fn visit_seq<S: SeqAccess<'a>>(self, mut list: S) -> Result<Self, S::Error> {
        Self::gather(|| Ok(list.next_element()?.map(|raw| (String::new(), raw))))
    }
}

impl<'a> Deserialize<'a> for Members<'a> {
    fn deserialize<D: Deserializer<'a>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(Self(None))
    }
}
