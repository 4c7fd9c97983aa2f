//! The words, numbers, strings and lists of an `.nfg` file.

use std::fmt::Display;

use crate::error::{Error, Result, quoted};
use crate::formats::labels::leading_code;
use crate::number::{Rational, parse_rational, whole_number};

pub(super) struct Lexer<'a> {
    text: &'a str,
    /// What has not been read yet.
    rest: &'a str,
}

/// Commas may stand wherever spaces may.
fn is_blank(c: char) -> bool {
    c.is_whitespace() || c == ','
}

/// The place of the line on which the text ends.
fn last_line(text: &str) -> String {
    format!("line {}", text.matches('\n').count() + 1)
}

/// The first character of a string's text, be it escaped, a code or plain, and the text after it.
fn first_character(text: &str) -> Option<(char, &str)> {
    if let Some(coded) = leading_code(text) {
        return Some(coded);
    }
    let is_escaped = text.starts_with("\\\"") || text.starts_with("\\\\");
    let mut chars = text[usize::from(is_escaped)..].chars();
    Some((chars.next()?, chars.as_str()))
}

impl<'a> Lexer<'a> {
    pub fn new(text: &'a str) -> Self {
        Self { text, rest: text }
    }

    /// The next character that is not blank.
    pub fn peek(&mut self) -> Option<char> {
        self.rest = self.rest.trim_start_matches(is_blank);
        self.rest.chars().next()
    }

    fn already_read(&self) -> &str {
        &self.text[..self.text.len() - self.rest.len()]
    }

    /// The place of what was read last.
    fn place(&self) -> String {
        last_line(self.already_read().trim_end())
    }

    /// A fault in what was read last.
    pub fn fault(&self, problem: impl Display) -> Error {
        Error::invalid(self.place(), problem)
    }

    /// A fault in what comes next.
    pub fn expected(&self, what: &str) -> Error {
        let found = match self.rest.split_whitespace().next() {
            Some(word) => quoted(word),
            None => "the end of the file".into(),
        };
        let problem = format!("expected {what}, found {found}");
        Error::invalid(last_line(self.already_read()), problem)
    }

    /// Reads the symbol if it comes next.
    fn take(&mut self, symbol: char) -> bool {
        let is_next = self.peek() == Some(symbol);
        if is_next {
            self.rest = &self.rest[symbol.len_utf8()..];
        }
        is_next
    }

    pub fn expect(&mut self, symbol: char) -> Result<()> {
        if self.take(symbol) {
            Ok(())
        } else {
            Err(self.expected(&format!("'{symbol}'")))
        }
    }

    pub fn word(&mut self, what: &str) -> Result<&'a str> {
        self.peek();
        let ends_word = |c: char| is_blank(c) || matches!(c, '{' | '}' | '"');
        let end = self.rest.find(ends_word).unwrap_or(self.rest.len());
        if end == 0 {
            return Err(self.expected(what));
        }
        let word = &self.rest[..end];
        self.rest = &self.rest[end..];
        Ok(word)
    }

    pub fn number(&mut self, what: &str) -> Result<Rational> {
        let word = self.word(what)?;
        parse_rational(word).map_err(|error| error.within(self.place()))
    }

    pub fn whole(&mut self, what: &str, least: u64, most: u64) -> Result<usize> {
        let number = self.number(what)?;
        match whole_number(&number, least, most) {
            Ok(whole) => Ok(whole as usize),
            Err(error) => Err(error.within(self.place())),
        }
    }

    pub fn string(&mut self) -> Result<String> {
        self.expect('"')?;
        let mut string = String::new();
        let mut rest = self.rest;
        while let Some((c, after)) = first_character(rest) {
            if rest.starts_with('"') {
                self.rest = after;
                return Ok(string);
            }
            string.push(c);
            rest = after;
        }
        Err(self.fault("a quote opens here and never closes"))
    }

    /// Items between braces.
    pub fn list<T>(&mut self, mut item: impl FnMut(&mut Self) -> Result<T>) -> Result<Vec<T>> {
        self.expect('{')?;
        let mut items = Vec::new();
        while !self.take('}') {
            items.push(item(self)?);
        }
        Ok(items)
    }
}
