//! The text of `variant`, and its certificate as a tree.

use std::fmt;

use itertools::Itertools;

use super::columns::{counted, row, write_columns};
use super::tree::{Twig, twigs_of, write_tree};
use crate::ceilings::variant::{Answer, Horizon, Outcome};
use crate::certificate::VariantCertificate;
use crate::error::printable;
use crate::number::{Brief, Number, Rounding, decimal};
use crate::rules::Stories;

/// The digits of a ratio in the table of horizons, and of a probability.
const RATIO_DIGITS: usize = 9;
const PERCENT_PLACES: usize = 2;
/// The most rows in the table of horizons. The last are kept, as they show whether it still moves.
const LISTED_HORIZONS: usize = 12;
const LISTED_ANSWERS: usize = 6;
/// A longer value is rounded.
const VALUE_LENGTH: usize = 15;
/// The bound and what is attained are this close, unless the solver fell short.
const MAX_GAP: f64 = 1e-6;

pub(super) const STRICT: &str = "The ratio is strict, with no additive constant.";

impl Stories {
    /// The size of the game, but for its horizon.
    fn size(&self) -> String {
        let values = self.values.iter().sorted().dedup();
        let values =
            values.map(|value| Brief::new(value, VALUE_LENGTH, RATIO_DIGITS, Rounding::Nearest));
        let jobs = self.jobs.map_or(String::new(), |jobs| {
            format!(", and {} in all", counted(jobs, "job"))
        });
        format!(
            "the values {}, with up to {} at a step{jobs}",
            values.format(","),
            counted(self.arrivals, "arrival")
        )
    }
}

impl VariantCertificate {
    /// The problem that the claim is about, in one line.
    pub(crate) fn heading(&self) -> String {
        match (&self.stories, self.minimize) {
            (Some(stories), _) => stories.to_string(),
            (None, true) => "Own rules, with costs".into(),
            (None, false) => "Own rules, with rewards".into(),
        }
    }

    /// What the tree's lines are.
    pub(crate) fn legend(&self) -> &'static str {
        match self.stories {
            Some(_) => "arrivals, as (length, value)",
            None => "requests",
        }
    }

    /// The tree's requests, each after its parent.
    pub(crate) fn twigs(&self) -> Vec<Twig> {
        let paths = self.instances.iter().map(|(weight, requests)| {
            let mut path = requests.iter().map(String::as_str).collect_vec();
            if path.is_empty() {
                path.push("the end, before any request");
            }
            (path, weight)
        });
        twigs_of(paths, |step, request| (step as u64, printable(request)))
    }
}

impl fmt::Display for VariantCertificate {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write_tree(f, &self.twigs(), [self.legend(), ""], |_| String::new())
    }
}

fn answers_text(answers: &[Answer]) -> String {
    if let [only] = answers {
        return printable(&only.label);
    }
    let text = |it: &Answer| {
        let label = printable(&it.label);
        format!("{:.PERCENT_PLACES$}% {label}", 100.0 * it.probability)
    };
    let listed = answers.iter().take(LISTED_ANSWERS).map(text);
    let more = (answers.len() > LISTED_ANSWERS).then(|| "…".to_string());
    listed.chain(more).join("; ")
}

impl Outcome {
    /// The ratio's digits, rounded so that they are better than it is, or else worse.
    fn digits(&self, ratio: &Number, is_better: bool) -> String {
        let rounding = match is_better == self.minimize {
            true => Rounding::Down,
            false => Rounding::Up,
        };
        let rounded = |exact| decimal(exact, RATIO_DIGITS, rounding);
        ratio.exact().map(rounded).unwrap_or_default()
    }

    /// What the bound says, and what it leaves unsaid.
    fn write_meaning(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "{STRICT} The bound holds at any size.")?;
        if self.left_out > 0 {
            writeln!(
                f,
                "Left out, since the optimum is 0: {}.",
                counted(self.left_out, "sequence")
            )?;
        }
        if self.left_out > 0 && self.minimize {
            writeln!(
                f,
                "If every algorithm must pay on one of those, then no ratio is finite."
            )?;
        }
        let Some(stories) = self.certificate.stories() else {
            return writeln!(f, "A larger game may give a stronger bound.");
        };
        writeln!(
            f,
            "A larger game may give a stronger bound, even where a longer horizon does not.\n\
             Try one more arrival at a step, and one more value: between these, and beyond them."
        )?;
        if stories.slots > stories.arrivals {
            writeln!(
                f,
                "There are more slots than arrivals, so no one step can fill them: raise the arrivals first."
            )?;
        }
        Ok(())
    }

    fn write_horizons(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let hidden = self.by_horizon.len().saturating_sub(LISTED_HORIZONS);
        let mut rows = vec![row!["horizon", "instances", "bound", "deterministic"]];
        if hidden > 0 {
            rows.push(row!["…"]);
        }
        rows.extend(self.by_horizon[hidden..].iter().map(|it: &Horizon| {
            let [bound, deterministic] =
                [&it.bound, &it.deterministic].map(|ratio| self.digits(ratio, true));
            row![it.horizon, it.instances, bound, deterministic]
        }));
        write_columns(f, rows)
    }
}

impl fmt::Display for Outcome {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let instances = counted(self.instances, "instance");
        let heading = self.certificate.heading();
        writeln!(f, "{heading}: {instances}, up to horizon {}", self.horizon)?;
        if let Some(stories) = self.certificate.stories() {
            writeln!(f, "They have {}.", stories.size())?;
        }
        if self.interrupted {
            writeln!(f, "Stopped. This is the last horizon that was finished.")?;
        }
        let attained = self.digits(&self.attained, false);
        let facts = [
            row!["bound", self.bound],
            row![
                "attained",
                format!("{attained} or better, by one strategy on all of these")
            ],
            row!["deterministic", self.deterministic],
        ];
        write_columns(f, facts)?;
        let gap = (self.bound.approx() - self.attained.approx()).abs();
        if gap > MAX_GAP * self.bound.approx().max(1.0) {
            writeln!(
                f,
                "Both are proved, but the LP's floats could not bring them together."
            )?;
        }
        self.write_meaning(f)?;
        writeln!(f)?;
        self.write_horizons(f)?;

        let count = counted(self.adversary.len() as u64, "instance");
        writeln!(
            f,
            "\nThe adversary has {count}, each ending where a weight stands."
        )?;
        let heading = match self.certificate.stories().map_or(0, |it| it.lookahead) {
            0 => "the best algorithm".into(),
            steps => format!("the best algorithm, {} earlier", counted(steps, "step")),
        };
        let headings = [self.certificate.legend(), &heading];
        write_tree(f, &self.certificate.twigs(), headings, |twig| {
            let play = self.adversary.get(twig.instance);
            let answers = play.and_then(|play| play.moves.get(twig.depth));
            answers.map(|it| answers_text(it)).unwrap_or_default()
        })
    }
}
