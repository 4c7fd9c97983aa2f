//! The text of `policy`.

use std::fmt;

use itertools::Itertools;

use super::columns::{counted, row, write_columns};
use super::log::{estimated, write_log};
use crate::number::{Number, Rounding, decimal, from_float};
use crate::policy::{Gain, Mixture, Outcome, Rank, WORTHWHILE};

/// A rule with more ranks than this is shown only where these shares of its jobs are ahead.
const MAX_RANKS: usize = 8;
const AHEAD: [f64; 6] = [1.0, 0.75, 0.5, 0.25, 0.1, 0.01];
/// The digits of a smaller gain are of no interest, and may be only rounding.
const TRIFLE: f64 = 1e-6;

/// To three digits.
fn percent(share: f64, rounding: Rounding) -> String {
    format!("{}%", decimal(&from_float(100.0 * share), 3, rounding))
}

fn guarantee(ratio: &Number) -> String {
    decimal(&ratio.end(Rounding::Down), 6, Rounding::Down)
}

impl Outcome {
    fn shown_ranks(&self) -> Vec<&Rank> {
        if self.ranks.len() <= MAX_RANKS {
            return self.ranks.iter().collect();
        }
        let served = self.ranks[0].ahead;
        let first_within = |share: &f64| self.ranks.iter().find(|it| it.ahead <= share * served);
        AHEAD.iter().filter_map(first_within).dedup().collect()
    }

    fn write_rule(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(
            f,
            "The best policy, informed, starts the job that stands furthest right in this"
        )?;
        writeln!(
            f,
            "table of values for each step. It never starts one below its reserve."
        )?;
        let ranks = self.shown_ranks();
        let ahead = |rank: &&Rank| format!("{} ahead", percent(rank.ahead, Rounding::Nearest));
        let mut rows = vec![row!["length", "reserve"]];
        rows[0].extend(ranks[1..].iter().map(ahead));
        for (position, length) in self.lengths.as_slice().iter().enumerate() {
            let values = ranks.iter().map(|rank| estimated(rank.values[position]));
            rows.push([length.to_string()].into_iter().chain(values).collect());
        }
        write_columns(f, rows)?;

        // In the reserves' column the long job is not started at all, so it cannot be passed.
        let (short, long) = (self.lengths.shortest(), self.lengths.longest());
        let values = ranks[1..]
            .iter()
            .map(|it| (it.values[0], it.values[it.values.len() - 1]));
        let mut pairs = values.map(|(low, high)| (estimated(low), estimated(high)));
        if let Some((low, high)) = pairs.find(|(low, high)| low != high) {
            writeln!(
                f,
                "So a job of length {short} and a value above {low} passes one of length {long} \
                 and value {high}."
            )?;
        }
        Ok(())
    }

    fn write_rewards(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let reward = |number: &Number| match self.estimate {
            true => estimated(number.approx()),
            false => number.to_string(),
        };
        let rewards = [
            ("informed", &self.best),
            ("greedy", &self.greedy),
            ("opt*", &self.preemptive),
        ];
        let rows = rewards.map(|(name, number)| {
            let share = number.approx() / self.preemptive.approx();
            row![name, reward(number), format!("{share:.4}")]
        });
        let kind = if self.estimate { "estimated" } else { "proved" };
        let header = row!["", format!("expected reward, {kind}"), "share of opt*"];
        write_columns(f, [header].into_iter().chain(rows))?;
        if let Some(grouping) = self.grouping.filter(|it| *it > 0.0) {
            let most = percent(grouping, Rounding::Up);
            writeln!(
                f,
                "Close prices were grouped, which moves a reward by at most {most}."
            )?;
        }
        Ok(())
    }

    /// Such as `1.4% (95% interval 1.1% to 1.7%)`.
    fn gain_with_interval(&self) -> String {
        let Gain { value, low, high } = self.gain;
        let kind = match (self.estimate, &self.reading) {
            (false, _) => "proved",
            (true, None) => "estimated",
            (true, Some(_)) => "95% interval",
        };
        if high < TRIFLE {
            return format!("under {} ({kind})", percent(TRIFLE, Rounding::Nearest));
        }
        let shown = |share, rounding| percent(if share < TRIFLE { 0.0 } else { share }, rounding);
        let gain = shown(value, Rounding::Nearest);
        if high.is_infinite() {
            return format!("{gain} (too few sessions for an interval)");
        }
        let (low, high) = (shown(low, Rounding::Down), shown(high, Rounding::Up));
        format!("{gain} ({kind}: {low} to {high})")
    }

    fn write_decision(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(
            f,
            "The best policy gains {} over greedy.",
            self.gain_with_interval()
        )?;
        let worthwhile = percent(WORTHWHILE, Rounding::Nearest);
        let reason = match (self.decision, &self.mixture) {
            ("mixture", Some(mixture)) => {
                let change = mixture.share / mixture.greedy.share - 1.0;
                format!(
                    "run the mixture. It keeps {} on every instance, and earns about {} {} than greedy",
                    guarantee(&mixture.guarantee),
                    percent(change.abs(), Rounding::Nearest),
                    if change < 0.0 { "less" } else { "more" }
                )
            }
            ("informed", _) => {
                "run informed. It has no guarantee, so fit it again if the traffic changes".into()
            }
            _ if self.gain.high < WORTHWHILE => {
                format!("run greedy: the best policy gains under {worthwhile}")
            }
            _ if self.gain.low == 0.0 => {
                "run greedy: there is too little data to show any gain".into()
            }
            (_, Some(_)) => {
                format!("run greedy: it has that guarantee, and a mixture gains under {worthwhile}")
            }
            _ => format!("run greedy: the best policy seems to gain under {worthwhile}"),
        };
        writeln!(f, "Decision: {reason}.")
    }
}

fn write_mixture(f: &mut fmt::Formatter<'_>, mixture: &Mixture) -> fmt::Result {
    let Mixture {
        share,
        low,
        high,
        greedy,
        ..
    } = mixture;
    writeln!(
        f,
        "The best mixture draws one of these at the start of each visit."
    )?;
    let parts = mixture.parts.iter().map(|part| {
        let lag = part.lag.map(|lag| format!(" with lag {lag}"));
        let name = part.algorithm.clone() + &lag.unwrap_or_default();
        row![
            name,
            part.probability.rounded(6),
            format!("{:.4}", part.share)
        ]
    });
    write_columns(
        f,
        [row!["", "probability", "share of opt"]]
            .into_iter()
            .chain(parts),
    )?;
    writeln!(
        f,
        "It is proved to keep {} of opt on every instance, and greedy about {:.4}.",
        guarantee(&mixture.guarantee),
        greedy.guarantee
    )?;
    writeln!(
        f,
        "From {}, its share is about {share:.4} ({low:.4} to {high:.4}), and greedy's {:.4}.",
        counted(mixture.runs, "run"),
        greedy.share
    )?;
    mixture
        .caveats
        .iter()
        .try_for_each(|caveat| writeln!(f, "{caveat}"))
}

impl fmt::Display for Outcome {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self {
            mix,
            beta,
            values,
            traffic,
            ..
        } = self;
        match &self.reading {
            Some(reading) => write_log(f, reading, traffic, &self.lengths)?,
            None => writeln!(
                f,
                "Random traffic with lengths {mix} and values {values}, β = {beta}, load {}",
                traffic.load
            )?,
        }
        writeln!(f)?;
        self.write_rule(f)?;
        writeln!(f)?;
        self.write_rewards(f)?;
        if let Some(mixture) = &self.mixture {
            writeln!(f)?;
            write_mixture(f, mixture)?;
        }
        writeln!(f)?;
        self.write_decision(f)
    }
}
