//! The one error type. Each variant maps to one exit code of the command line.
//!
//! A message names a parameter in backticks, as Rust and Python callers know it: `` `max_gap` ``.
//! The command line shows that as its flag.

use std::fmt::Display;

/// Why a computation gave no result.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The input is malformed or makes no sense.
    #[error("{place}: {problem}")]
    Invalid {
        /// The parameter, line or field at fault.
        place: String,
        /// What is wrong, and how to fix it.
        problem: String,
    },
    /// The input is past one of the limits in `docs/limits.md`.
    #[error("{place}: {problem}")]
    Limit {
        /// The parameter, line or field at fault.
        place: String,
        /// The limit, and what to lower.
        problem: String,
    },
    /// An LP solver gave no answer that could be proved.
    #[error("the solver {solver} failed: {reason}")]
    Solver {
        /// The solver's name.
        solver: &'static str,
        /// What it reported.
        reason: String,
    },
    /// A file could not be read or written.
    #[error("cannot {action} {path}: {source}")]
    Io {
        /// `read` or `write`.
        action: &'static str,
        /// The file or folder.
        path: String,
        /// The operating system's reason.
        source: std::io::Error,
    },
    /// An online algorithm broke the rules.
    #[error("the algorithm made an illegal move at time {time}: {problem}")]
    IllegalMove {
        /// When it did so.
        time: u64,
        /// The rule that it broke.
        problem: &'static str,
    },
    /// An online algorithm gave up with an error of its own.
    #[error("the algorithm failed: {0}")]
    Algorithm(Box<dyn std::error::Error + Send + Sync>),
    /// An exact check contradicted something that should hold.
    #[error("an exact check failed: {0}")]
    Refuted(String),
    /// The work was stopped before it had any result.
    #[error("interrupted before any result")]
    Interrupted,
}

/// The result of anything in this crate that can fail.
pub type Result<T, E = Error> = std::result::Result<T, E>;

impl Error {
    /// Bad input at `place`.
    pub fn invalid(place: impl Display, problem: impl Display) -> Self {
        Self::Invalid {
            place: place.to_string(),
            problem: problem.to_string(),
        }
    }

    pub(crate) fn limit(place: impl Display, problem: impl Display) -> Self {
        Self::Limit {
            place: place.to_string(),
            problem: problem.to_string(),
        }
    }

    /// Puts `outer`, such as a file's name, in front of the place at fault.
    #[must_use]
    pub fn within(mut self, outer: impl Display) -> Self {
        if let Self::Invalid { place, .. } | Self::Limit { place, .. } = &mut self {
            *place = if place.is_empty() {
                outer.to_string()
            } else {
                format!("{outer}, {place}")
            };
        }
        self
    }

    /// 1 for a false claim, 2 for bad input, 3 for a limit or a solver's failure, and 130 for
    /// Ctrl-C or SIGTERM.
    pub fn exit_code(&self) -> u8 {
        match self {
            Self::Refuted(_) => 1,
            Self::Invalid { .. }
            | Self::Io { .. }
            | Self::IllegalMove { .. }
            | Self::Algorithm(_) => 2,
            Self::Limit { .. } | Self::Solver { .. } => 3,
            Self::Interrupted => 130,
        }
    }
}

/// A user's text for an error message: quoted, short and free of control characters.
pub(crate) fn quoted(text: &str) -> String {
    const SHOWN: usize = 40;
    let head: String = text.chars().take(SHOWN).collect();
    let ellipsis = if head.len() < text.len() { "…" } else { "" };
    // A bare backtick could make the text pass for a parameter's name.
    let shown = printable(&head).replace('`', "\\`");
    format!("'{shown}{ellipsis}'")
}

/// Spells out the characters that could drive a terminal, reorder a line or break XML.
pub(crate) fn printable(text: &str) -> String {
    let is_unsafe = |c: char| {
        let breaks_or_reorders = matches!(c, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
        let is_not_xml = matches!(c, '\u{fffe}' | '\u{ffff}');
        c.is_control() || breaks_or_reorders || is_not_xml
    };
    let mut shown = String::with_capacity(text.len());
    for c in text.chars() {
        if is_unsafe(c) {
            shown.extend(c.escape_default());
        } else {
            shown.push(c);
        }
    }
    shown
}
