//! Finding a log's header, its separator, and the column of each role.

use itertools::Itertools;

use crate::error::{Error, Result, quoted};
use crate::formats::table::{ROOM_FOR_HEADINGS, Row, Separator, for_each_row, sample_of};

/// Words that may end a heading, and that are no part of its name.
const SECONDS: &str = "s sec secs second seconds";
const MILLISECONDS: &str = "ms msec millis milliseconds";
const MINUTES: &str = "min mins minutes";
const ZONES: &str = "utc gmt iso unix";
const CURRENCIES: &str = "usd eur gbp jpy cny inr cad aud chf brl krw cents micros";
/// How many headings an error lists.
const SHOWN: usize = 12;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Role {
    Session,
    Time,
    Duration,
    Price,
}

impl Role {
    pub const ALL: [Self; 4] = [Self::Session, Self::Time, Self::Duration, Self::Price];

    /// Its usual names in small letters and without spaces; our own is the first.
    fn names(self) -> &'static str {
        match self {
            Self::Session => "session sessionid visit visitid viewer viewerid",
            Self::Time => "time timestamp eventtime eventtimestamp datetime ts",
            Self::Duration => "duration length adduration adlength",
            Self::Price => "price cpm bid bidprice",
        }
    }

    pub fn name(self) -> &'static str {
        self.names().split(' ').next().unwrap_or_default()
    }

    fn endings(self) -> &'static [&'static str] {
        match self {
            Self::Session => &[],
            Self::Time => &[SECONDS, MILLISECONDS, ZONES],
            Self::Duration => &[SECONDS, MILLISECONDS, MINUTES],
            Self::Price => &[CURRENCIES],
        }
    }

    fn answers_to(self, heading: &str) -> bool {
        let mut words = words_of(heading);
        words.pop_if(|last| self.endings().iter().any(|list| is_in(list, last)));
        is_in(self.names(), &words.concat())
    }
}

fn is_in(list: &str, word: &str) -> bool {
    list.split(' ').any(|it| it == word)
}

/// In small letters. A capital after a small letter begins a word, as in `durationMs`.
fn words_of(heading: &str) -> Vec<String> {
    let mut spaced = String::new();
    let mut after_small = false;
    for c in heading.chars() {
        if after_small && c.is_uppercase() {
            spaced.push(' ');
        }
        after_small = c.is_lowercase();
        spaced.extend(c.to_lowercase());
    }
    let words = spaced.split(|c: char| !c.is_alphanumeric());
    words
        .filter(|it| !it.is_empty())
        .map(String::from)
        .collect()
}

/// A unit of time, with the microseconds in it.
pub(super) type Unit = (&'static str, u64);

/// The unit with which the heading ends.
pub(super) fn unit_in(heading: &str) -> Option<Unit> {
    let last = words_of(heading).pop()?;
    let units = [
        (SECONDS, ("seconds", 1_000_000)),
        (MILLISECONDS, ("milliseconds", 1_000)),
        (MINUTES, ("minutes", 60_000_000)),
    ];
    let named = units.into_iter().find(|(list, _)| is_in(list, &last));
    named.map(|(_, unit)| unit)
}

/// The heading that the user gave for each role, if any.
struct Given<'a>([Option<&'a str>; 4]);

impl<'a> Given<'a> {
    fn parse(columns: &'a [String]) -> Result<Self> {
        let mut given = [None; 4];
        for column in columns {
            let (role, name) = column.split_once('=').unwrap_or_default();
            let is_meant = |it: &Role| it.name().eq_ignore_ascii_case(role.trim());
            let problem = match Role::ALL.into_iter().find(is_meant) {
                Some(role) if given[role as usize].replace(name.trim()).is_none() => continue,
                Some(role) => format!("the {} is given twice; keep one", role.name()),
                None => format!(
                    "{} is not ROLE=NAME, with the role session, time, duration or price",
                    quoted(column)
                ),
            };
            return Err(Error::invalid("`column`", problem));
        }
        Ok(Self(given))
    }

    /// The columns that could have this role.
    fn candidates(&self, role: Role, row: &Row) -> Vec<usize> {
        let Some(name) = self.0[role as usize] else {
            let is_free = |heading| !self.0.contains(&Some(heading));
            let fits = |heading| role.answers_to(heading) && is_free(heading);
            return row.texts().positions(fits).collect();
        };
        let exact = row.texts().positions(|it| it == name).collect_vec();
        if !exact.is_empty() {
            return exact;
        }
        let is_alike = |heading: &str| heading.to_lowercase() == name.to_lowercase();
        row.texts().positions(is_alike).collect()
    }

    fn roles_in(&self, row: &Row) -> usize {
        let is_there = |role: &Role| !self.candidates(*role, row).is_empty();
        Role::ALL.into_iter().filter(is_there).count()
    }

    fn position(&self, role: Role, row: &Row) -> Result<usize> {
        let name = role.name();
        let problem = match (&self.candidates(role, row)[..], self.0[role as usize]) {
            (&[position], _) => return Ok(position),
            (&[first, second, ..], _) if row.cell(first) == row.cell(second) => {
                format!(
                    "two columns are called {}; rename one",
                    quoted(row.cell(first))
                )
            }
            (&[first, second, ..], _) => format!(
                "the {name} could be {first} or {}; choose, as with `column` {name}={first}",
                quoted(row.cell(second)),
                first = quoted(row.cell(first)),
            ),
            (_, Some(given)) => format!(
                "no column is called {}; give `column` {name}=NAME with one of {}",
                quoted(given),
                listed(row)
            ),
            (_, None) => format!(
                "no column looks like the {name}; give `column` {name}=NAME with one of {}",
                listed(row)
            ),
        };
        Err(Error::invalid(format!("line {}", row.line), problem))
    }
}

fn listed(row: &Row) -> String {
    let more = if row.cells.len() > SHOWN {
        " and more"
    } else {
        ""
    };
    format!("{}{more}", row.texts().take(SHOWN).map(quoted).format(", "))
}

pub(super) struct Header {
    pub separator: Separator,
    pub row: Row,
    /// By role.
    positions: [usize; 4],
}

impl Header {
    /// The row near the top that names the most roles, at the separator that shows the most. A log
    /// may hold no plain number at all, so its other rows cannot tell.
    pub fn find(text: &str, columns: &[String]) -> Result<Self> {
        use Separator::{Bar, Comma, Gap, Semicolon, Space, Tab};
        let given = Given::parse(columns)?;
        let mut best: Option<((usize, bool), Separator, Row)> = None;
        for separator in [Comma, Semicolon, Tab, Bar, Gap, Space] {
            // The sample may end inside a quoted cell, which is no fault of its header.
            _ = for_each_row(sample_of(text), separator, |row| {
                if row.line <= ROOM_FOR_HEADINGS {
                    let merit = (given.roles_in(&row), row.cells.len() >= Role::ALL.len());
                    if best.as_ref().is_none_or(|best| merit > best.0) {
                        best = Some((merit, separator, row));
                    }
                }
                Ok(())
            });
        }
        let missing =
            || Error::invalid("", "there is no header; name the columns in the first row");
        let (_, separator, row) = best.ok_or_else(missing)?;
        let mut positions = [0; 4];
        for role in Role::ALL {
            positions[role as usize] = given.position(role, &row)?;
        }
        if let Some(&shared) = positions.iter().duplicates().next() {
            let problem = format!("{} has two roles; give it one", quoted(row.cell(shared)));
            return Err(Error::invalid("`column`", problem));
        }
        Ok(Self {
            separator,
            row,
            positions,
        })
    }

    /// This role's cell in a row.
    pub fn cell<'a>(&self, role: Role, row: &'a Row) -> &'a str {
        row.cell(self.positions[role as usize])
    }

    pub fn heading(&self, role: Role) -> &str {
        self.cell(role, &self.row)
    }

    /// The other headings. A column without one is only an index.
    pub fn ignored(&self) -> Vec<String> {
        let headings = self.row.texts().enumerate();
        headings
            .filter(|(at, heading)| !self.positions.contains(at) && !heading.is_empty())
            .map(|(_, heading)| heading.into())
            .collect()
    }
}
