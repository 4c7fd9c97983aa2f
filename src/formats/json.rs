//! Reading JSON one level at a time, so that numbers stay exact and errors name their field.

use std::fmt;

use serde::de::{self, Deserializer, MapAccess, SeqAccess, Visitor};
use serde_json::value::RawValue;

use crate::error::{Error, Result, quoted};
use crate::model::MAX_JOBS;
use crate::number::{Rational, parse_rational, whole_number};

/// A value that is known to be well-formed JSON and has not been looked into.
#[derive(Clone, Copy)]
pub(super) struct Json<'a>(&'a RawValue);

/// An object whose keys are trimmed and in lower case.
pub(super) struct Object<'a>(Members<'a>);

/// An object's keys and values, or a list's values under empty keys.
type Members<'a> = Vec<(String, Json<'a>)>;

/// The text from its first line that is not a comment or empty.
pub(super) fn after_comments(text: &str) -> &str {
    let mut start = 0;
    for line in text.split_inclusive('\n') {
        let content = line.trim();
        if !(content.is_empty() || content.starts_with('#') || content.starts_with("//")) {
            break;
        }
        start += line.len();
    }
    &text[start..]
}

/// Whether the text is meant as JSON, and not as a table.
pub(super) fn looks_like_json(text: &str) -> bool {
    let start = after_comments(text).trim_start();
    match start.strip_prefix('[') {
        Some(items) => items.trim_start().starts_with(['{', ']']),
        None => start.starts_with('{'),
    }
}

/// Where the comma is, if reading stopped at a closing bracket that follows one. serde_json names
/// that fault only in values that it builds.
fn trailing_comma(document: &str, cause: &serde_json::Error) -> Option<usize> {
    let earlier_lines = document
        .split_inclusive('\n')
        .take(cause.line().checked_sub(1)?);
    let line_start: usize = earlier_lines.map(str::len).sum();
    let stop = line_start + cause.column().checked_sub(1)?;
    let (before, rest) = document.split_at_checked(stop)?;
    let before_comma = before.trim_end().strip_suffix(',')?;
    (cause.is_syntax() && rest.starts_with([']', '}'])).then_some(before_comma.len())
}

impl<'a> Json<'a> {
    pub fn parse(text: &'a str) -> Result<Self> {
        let document = after_comments(text);
        serde_json::from_str(document).map(Self).map_err(|cause| {
            let comments = &text[..text.len() - document.len()];
            if let Some(comma) = trailing_comma(document, &cause) {
                let line = text[..=comments.len() + comma].lines().count();
                let problem = "it is not valid JSON: a trailing comma follows the last member of \
                               a list or an object; remove it";
                return Error::invalid(format!("line {line}"), problem);
            }
            let line = comments.lines().count() + cause.line();
            let place = format!("line {line}, column {}", cause.column());
            let message = cause.to_string();
            let reason = message.split(" at line ").next().unwrap_or_default();
            Error::invalid(place, format!("it is not valid JSON: {reason}"))
        })
    }

    fn unexpected(self, expected: &str) -> Error {
        let found = quoted(self.0.get());
        Error::invalid("", format!("expected {expected}, found {found}"))
    }

    /// The members of an object or a list, whichever `opening` begins.
    fn members(self, opening: char, expected: &str) -> Result<Members<'a>> {
        if !self.0.get().starts_with(opening) {
            return Err(self.unexpected(expected));
        }
        self.0.deserialize_any(MemberReader).map_err(|cause| {
            // The reader's own complaint is the only fault in the data that can arise here.
            if cause.is_data() {
                let problem = format!("it has more than {MAX_JOBS} members, which is the limit");
                Error::limit("", problem)
            } else {
                self.unexpected(expected)
            }
        })
    }

    pub fn object(self) -> Result<Object<'a>> {
        self.members('{', "an object").map(Object)
    }

    pub fn is_list(self) -> bool {
        self.0.get().starts_with('[')
    }

    /// Reads each item. An error's place starts with `[index]`.
    pub fn list<T>(self, read: impl Fn(Self) -> Result<T>) -> Result<Vec<T>> {
        let mut items = Vec::new();
        for (_, json) in self.members('[', "a list")? {
            let item = read(json).map_err(|error| under(&format!("[{}]", items.len()), error))?;
            items.push(item);
        }
        Ok(items)
    }

    /// A string's contents, or a number's digits.
    pub fn text(self) -> Result<String> {
        let source = self.0.get();
        if source.starts_with(|c: char| c == '-' || c.is_ascii_digit()) {
            return Ok(source.into());
        }
        serde_json::from_str(source).map_err(|_| self.unexpected("a string or a number"))
    }

    pub fn boolean(self) -> Result<bool> {
        serde_json::from_str(self.0.get()).map_err(|_| self.unexpected("true or false"))
    }

    pub fn number(self) -> Result<Rational> {
        parse_rational(&self.text()?)
    }

    pub fn whole(self, least: u64, most: u64) -> Result<u64> {
        whole_number(&self.number()?, least, most)
    }
}

impl<'a> Object<'a> {
    pub fn keys(&self) -> impl Iterator<Item = &str> {
        self.0.iter().map(|(key, _)| key.as_str())
    }

    /// Reads the field, unless it is absent or null. An error's place starts with the key.
    pub fn optional<T>(
        &self,
        key: &str,
        read: impl FnOnce(Json<'a>) -> Result<T>,
    ) -> Result<Option<T>> {
        let mut matches = self.0.iter().filter(|(name, _)| name == key);
        let Some(&(_, json)) = matches.next() else {
            return Ok(None);
        };
        if matches.next().is_some() {
            return Err(Error::invalid(key, "the key appears twice; keep one"));
        }
        if json.0.get() == "null" {
            return Ok(None);
        }
        read(json).map(Some).map_err(|error| under(key, error))
    }

    pub fn required<T>(&self, key: &str, read: impl FnOnce(Json<'a>) -> Result<T>) -> Result<T> {
        self.optional(key, read)?
            .ok_or_else(|| Error::invalid(key, "the field is missing"))
    }
}

/// Puts a key or an index in front of the path at fault.
fn under(step: &str, mut error: Error) -> Error {
    if let Error::Invalid { place, .. } | Error::Limit { place, .. } = &mut error {
        let needs_dot = !place.is_empty() && !place.starts_with('[');
        let dot = if needs_dot { "." } else { "" };
        *place = format!("{step}{dot}{place}");
    }
    error
}

/// Unlike serde's own maps and lists, it keeps repeated keys and stops at the limit on members.
struct MemberReader;

impl<'a> Visitor<'a> for MemberReader {
    type Value = Members<'a>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("an object or a list")
    }

    fn visit_map<M: MapAccess<'a>>(self, mut map: M) -> Result<Members<'a>, M::Error> {
        gather(|| map.next_entry())
    }

    fn visit_seq<S: SeqAccess<'a>>(self, mut list: S) -> Result<Members<'a>, S::Error> {
        gather(|| Ok(list.next_element()?.map(|value| (String::new(), value))))
    }
}

fn gather<'a, E: de::Error>(
    mut next: impl FnMut() -> Result<Option<(String, &'a RawValue)>, E>,
) -> Result<Members<'a>, E> {
    let mut members = Vec::new();
    while let Some((key, value)) = next()? {
        if members.len() == MAX_JOBS {
            return Err(E::custom("too many members"));
        }
        members.push((key.trim().to_lowercase(), Json(value)));
    }
    Ok(members)
}
