//! Gambit's strategic game format, as a payoff list or with outcomes.

use itertools::Itertools;
use nalgebra::DMatrix;

use crate::error::{Error, Result, printable, quoted};
use crate::matrix_game::{MAX_SIDE, MatrixGame};
use crate::number::{Rational, parse_rational, plain, whole_number};

struct Lexer<'a> {
    text: &'a str,
    rest: &'a str,
}

impl<'a> Lexer<'a> {
    fn peek(&mut self) -> Option<char> {
        self.rest = self
            .rest
            .trim_start_matches(|c: char| c.is_whitespace() || c == ',');
        self.rest.chars().next()
    }

    fn place(&self) -> String {
        format!(
            "line {}",
            self.text[..self.text.len() - self.rest.len()]
                .trim_end()
                .matches('\n')
                .count()
                + 1
        )
    }

    fn expected(&self, what: &str) -> Error {
        let line = self.text[..self.text.len() - self.rest.len()]
            .matches('\n')
            .count()
            + 1;
        let found = self
            .rest
            .split_whitespace()
            .next()
            .map_or("the end of the file".into(), quoted);
        Error::invalid(
            format!("line {line}"),
            format!("expected {what}, found {found}"),
        )
    }

    fn take(&mut self, symbol: char) -> bool {
        let is_next = self.peek() == Some(symbol);
        self.rest = &self.rest[usize::from(is_next)..];
        is_next
    }

    fn expect(&mut self, symbol: char) -> Result<()> {
        if self.take(symbol) {
            Ok(())
        } else {
            Err(self.expected(&format!("'{symbol}'")))
        }
    }

    fn word(&mut self, what: &str) -> Result<&'a str> {
        self.peek();
        let end = self
            .rest
            .find(|c: char| c.is_whitespace() || "{},\"".contains(c))
            .unwrap_or(self.rest.len());
        if end == 0 {
            return Err(self.expected(what));
        }
        let word;
        (word, self.rest) = self.rest.split_at(end);
        Ok(word)
    }

    fn number(&mut self, what: &str) -> Result<Rational> {
        parse_rational(self.word(what)?).map_err(|error| error.within(self.place()))
    }

    fn whole(&mut self, what: &str, least: u64, most: u64) -> Result<usize> {
        whole_number(&self.number(what)?, least, most)
            .map(|number| number as usize)
            .map_err(|error| error.within(self.place()))
    }

    fn string(&mut self) -> Result<String> {
        self.expect('"')?;
        let (mut string, mut chars) = (String::new(), self.rest.chars());
        while let Some(c) = chars.next() {
            match c {
                '"' => {
                    self.rest = chars.as_str();
                    return Ok(string);
                }
                '\\' if chars.as_str().starts_with(['"', '\\']) => string.extend(chars.next()),
                _ => string.push(c),
            }
        }
        Err(Error::invalid(
            self.place(),
            "a quote opens here and never closes",
        ))
    }

    /// Items between braces.
    fn list<T>(&mut self, mut item: impl FnMut(&mut Self) -> Result<T>) -> Result<Vec<T>> {
        self.expect('{')?;
        let mut items = Vec::new();
        while !self.take('}') {
            items.push(item(self)?);
        }
        Ok(items)
    }

    fn payoffs(&mut self) -> Result<[Rational; 2]> {
        Ok([self.number("a payoff")?, self.number("a payoff")?])
    }

    /// One player's strategies: their number, and their names if the file gives them.
    fn strategies(&mut self) -> Result<(usize, Vec<String>)> {
        if self.peek() == Some('{') {
            return self.list(Self::string).map(|names| (names.len(), names));
        }
        Ok((
            self.whole("a number of strategies", 1, MAX_SIDE as u64)?,
            Vec::new(),
        ))
    }

    fn outcome(&mut self) -> Result<[Rational; 2]> {
        self.expect('{')?;
        self.string()?;
        let payoffs = self.payoffs()?;
        self.expect('}').map(|()| payoffs)
    }
}

pub(super) fn parse(text: &str) -> Result<MatrixGame> {
    let mut lexer = Lexer { text, rest: text };
    let header = [
        lexer.word("NFG")?,
        lexer.word("the version")?,
        lexer.word("R or D")?,
    ];
    if !matches!(header, ["NFG", "1", "R" | "D"]) {
        return Err(Error::invalid(
            lexer.place(),
            "the file must begin with NFG 1 R or NFG 1 D",
        ));
    }
    lexer.string()?;
    let players = lexer.list(Lexer::string)?.len();
    if players != 2 {
        return Err(Error::invalid(
            lexer.place(),
            format!("the game has {players} players; only a two-player game has a min-max value"),
        ));
    }
    let Some(((height, rows), (width, columns))) =
        lexer.list(Lexer::strategies)?.into_iter().collect_tuple()
    else {
        return Err(Error::invalid(
            lexer.place(),
            "there must be strategies for exactly two players",
        ));
    };
    MatrixGame::check_shape(height, width)?;
    if lexer.peek() == Some('"') {
        lexer.string()?;
    }
    let outcomes = (lexer.peek() == Some('{'))
        .then(|| lexer.list(Lexer::outcome))
        .transpose()?;
    let (mut payoffs, mut constant) = (Vec::new(), None);
    for cell in 0..height * width {
        let [own, other] = match &outcomes {
            None => lexer.payoffs()?,
            // Outcome 0 is Gambit's null outcome, which pays nothing.
            Some(outcomes) => match lexer
                .whole("an outcome's number", 0, u32::MAX.into())?
                .checked_sub(1)
            {
                None => Default::default(),
                Some(at) => outcomes.get(at).cloned().ok_or_else(|| {
                    Error::invalid(lexer.place(), format!("there is no outcome {}", at + 1))
                })?,
            },
        };
        let total = &own + other;
        let first = constant.get_or_insert_with(|| total.clone());
        if *first != total {
            let (here, there, row, column) = (
                quoted(&plain(&total)),
                quoted(&plain(first)),
                cell % height + 1,
                cell / height + 1,
            );
            let problem = format!(
                "the game is not zero-sum or constant-sum: the payoffs add to {here} \
                 in row {row}, column {column}, and to {there} in the first cell"
            );
            return Err(Error::invalid(lexer.place(), problem));
        }
        payoffs.push(own);
    }
    if lexer.peek().is_some() {
        return Err(lexer.expected(&format!(
            "the end of the file after {height} × {width} cells"
        )));
    }
    // The first player's strategy varies fastest, which is nalgebra's own order.
    Ok(MatrixGame::from_matrix(DMatrix::from_vec(height, width, payoffs))?.labelled(rows, columns))
}

/// The zero-sum game with these payoffs to the first player, as a payoff list with named strategies.
pub(super) fn text(game: &MatrixGame) -> String {
    let names = |labels: &[String]| {
        labels
            .iter()
            .map(|label| {
                format!(
                    "\"{}\"",
                    printable(label).replace('\\', "\\\\").replace('"', "\\\"")
                )
            })
            .join(" ")
    };
    let column = |payoffs: Vec<&Rational>| {
        payoffs
            .into_iter()
            .map(|payoff| format!("{payoff} {}", -payoff))
            .join(" ")
    };
    let payoffs = game
        .payoffs()
        .iter()
        .chunks(game.row_labels().len())
        .into_iter()
        .map(|cells| column(cells.collect()))
        .join("\n");
    let (rows, columns) = (names(game.row_labels()), names(game.column_labels()));
    format!(
        "NFG 1 R \"storybound game\" {{ \"Maximizer\" \"Minimizer\" }}\n\n\
         {{ {{ {rows} }}\n{{ {columns} }}\n}}\n\"\"\n\n{payoffs}\n"
    )
}
