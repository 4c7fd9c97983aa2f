//! Ski rental as rules. At price B the best ratio is 1 / (1 − (1 − 1/B)^B), and 2 − 1/B for
//! deterministic algorithms (Karlin, Manasse, McGeoch and Owicki).

use storybound::ceilings::variant;
use storybound::rules::Rules;
use storybound::{Monitor, Rational, Result};

/// Skis cost 1 a day, or `price` once. The season has at most `days` days.
pub struct SkiRental {
    /// What it costs to buy.
    pub price: u32,
    /// The longest season.
    pub days: usize,
}

impl Rules for SkiRental {
    /// Whether the skis have been bought.
    type State = bool;
    type Request = &'static str;

    fn minimize(&self) -> bool {
        true
    }

    fn start(&self) -> bool {
        false
    }

    fn requests(&self, past: &[&str]) -> Result<Vec<&'static str>> {
        Ok(Vec::from_iter((past.len() < self.days).then_some("ski")))
    }

    fn moves(&self, _step: usize, &owns: &bool, _: &&str) -> Result<Vec<(Rational, bool)>> {
        Ok(match owns {
            true => vec![(0.into(), true)],
            false => vec![(1.into(), false), (self.price.into(), true)],
        })
    }

    fn move_label(&self, _step: usize, &owned: &bool, _: &&str, &owns: &bool) -> String {
        let label = match (owned, owns) {
            (true, _) => "own",
            (false, true) => "buy",
            (false, false) => "rent",
        };
        label.into()
    }
}

fn main() -> Result<()> {
    let rules = SkiRental { price: 4, days: 8 };
    print!("{}", variant::solve(&rules, &Monitor::default())?);
    Ok(())
}
