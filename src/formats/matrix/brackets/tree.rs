//! Text in brackets as a tree of lists and words.

use std::borrow::Cow;

use crate::error::{Error, Result, quoted};

/// Enough for `array([[(Fraction(1, 2), …`, with room to spare; deeper text is no matrix.
const MAX_DEPTH: usize = 8;
/// Functions that print around a matrix or a number and leave it as it is, without their digits.
const WRAPPERS: [&str; 7] = [
    "array", "asarray", "matrix", "tensor", "int", "float", "decimal",
];

pub(super) enum Node<'a> {
    Word(Cow<'a, str>),
    List(Vec<Item<'a>>),
}

pub(super) struct Item<'a> {
    pub node: Node<'a>,
    /// The comma or semicolon before it, if there is one.
    pub after: Option<char>,
    pub begins_line: bool,
}

/// Whether the name is like `np.array` or `np.float64`.
pub(super) fn is_wrapper(name: &str) -> bool {
    let function = name.rsplit('.').next().unwrap_or(name);
    let stem = function.trim_end_matches(|c: char| c.is_ascii_digit());
    WRAPPERS.contains(&stem.to_lowercase().as_str())
}

/// The items of the text, which may hold `max_items` at all depths together.
pub(super) fn parse(text: &str, max_items: usize) -> Result<Vec<Item<'_>>> {
    let mut parser = Parser {
        rest: text,
        items_left: max_items,
    };
    parser.items(None, 0)
}

struct Parser<'a> {
    rest: &'a str,
    items_left: usize,
}

fn closer_of(opener: char) -> Option<char> {
    match opener {
        '[' => Some(']'),
        '{' => Some('}'),
        '(' => Some(')'),
        _ => None,
    }
}

impl<'a> Parser<'a> {
    fn fault(&self, problem: &str) -> Error {
        match self.rest.lines().next() {
            Some(line) => Error::invalid(format!("at {}", quoted(line)), problem),
            None => Error::invalid("at the end", problem),
        }
    }

    /// Reads up to the first character that `is_end` accepts.
    fn until(&mut self, is_end: impl Fn(char) -> bool) -> &'a str {
        let end = self.rest.find(is_end).unwrap_or(self.rest.len());
        let taken = &self.rest[..end];
        self.rest = &self.rest[end..];
        taken
    }

    /// Reads items up to and with the closing bracket, or up to the end if none is due.
    fn items(&mut self, closer: Option<char>, depth: usize) -> Result<Vec<Item<'a>>> {
        let mut items = Vec::new();
        let mut after = None;
        let mut begins_line = false;
        loop {
            begins_line |= self.until(|c| !c.is_whitespace()).contains('\n');
            let next = self.rest.chars().next();
            match next {
                _ if next == closer => {
                    self.rest = self.rest.get(1..).unwrap_or("");
                    return Ok(items);
                }
                None | Some(']' | '}' | ')') => return Err(self.fault("the brackets do not match")),
                Some('#' | '%') if self.rest[1..].starts_with(' ') => _ = self.until(|c| c == '\n'),
                Some(',' | ';') if after.is_some() || items.is_empty() => {
                    return Err(self.fault("an entry is missing"));
                }
                Some(',' | ';') => {
                    after = next;
                    self.rest = &self.rest[1..];
                }
                Some(first) => {
                    items.push(Item {
                        node: self.node(first, depth)?,
                        after,
                        begins_line,
                    });
                    after = None;
                    begins_line = false;
                }
            }
        }
    }

    fn node(&mut self, first: char, depth: usize) -> Result<Node<'a>> {
        if self.items_left == 0 {
            let problem = "the list has more entries than the limit on a matrix";
            return Err(Error::limit("", problem));
        }
        self.items_left -= 1;
        if let Some(closer) = closer_of(first) {
            return self.list(closer, depth).map(Node::List);
        }
        if matches!(first, '"' | '\'') {
            return self.string(first);
        }
        let word = self.until(|c| c.is_whitespace() || ",;[]{}()".contains(c));
        if self.rest.starts_with('(') && !word.ends_with('=') {
            return self.call(word, depth);
        }
        if word == "..." {
            return Err(self.fault("entries were left out as ...; print the whole matrix"));
        }
        // Mathematica's exponent.
        if word.contains("*^") {
            return Ok(Node::Word(word.replace("*^", "e").into()));
        }
        Ok(Node::Word(word.into()))
    }

    fn list(&mut self, closer: char, depth: usize) -> Result<Vec<Item<'a>>> {
        if depth == MAX_DEPTH {
            return Err(self.fault("the lists are nested too deeply for a matrix"));
        }
        self.rest = &self.rest[1..];
        self.items(Some(closer), depth + 1)
    }

    fn string(&mut self, quote: char) -> Result<Node<'a>> {
        let Some((contents, rest)) = self.rest[1..].split_once(quote) else {
            return Err(self.fault("a quote opens here and never closes"));
        };
        self.rest = rest;
        if rest.trim_start().starts_with(':') {
            return Err(Error::invalid(
                "",
                "this is a JSON object or a dict, as pandas writes; give the rows alone as a \
                 nested list (in pandas, orient=\"values\"), or save them as CSV",
            ));
        }
        Ok(Node::Word(contents.trim().into()))
    }

    /// What `array(…)`, `Fraction(1, 2)` and the like stand for.
    fn call(&mut self, function: &str, depth: usize) -> Result<Node<'a>> {
        let arguments = self.list(')', depth)?;
        let is_keyword = |node: &Node| matches!(node, Node::Word(word) if word.contains('='));
        let nodes = arguments.into_iter().map(|item| item.node);
        let mut positional: Vec<Node> = nodes.take_while(|node| !is_keyword(node)).collect();
        match &positional[..] {
            [Node::Word(above), Node::Word(below)] if function == "Fraction" => {
                Ok(Node::Word(format!("{above}/{below}").into()))
            }
            [_] if is_wrapper(function) => Ok(positional.remove(0)),
            _ => Err(Error::invalid(
                format!("at {}", quoted(&format!("{function}("))),
                "a formula is not read; give its value",
            )),
        }
    }
}
