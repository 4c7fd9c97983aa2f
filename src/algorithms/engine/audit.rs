//! What holds of any expected schedule, whoever played it and however that was worked out.
//!
//! 1. The probabilities of one job's starts sum to at most 1.
//! 2. At each step, so do the probabilities of the jobs that are running.
//! 3. The reward is at most `opt`. The callers know that number, and compare it themselves.

use super::Mass;
use crate::error::{Error, Result, printable};

/// A job that runs from `start` to before `end`, with this probability.
pub(crate) struct Span<'a, M> {
    pub job: usize,
    pub start: u64,
    pub end: u64,
    pub mass: &'a M,
}

/// Refuses the schedule of the algorithm `name` unless it meets the first two conditions.
pub(crate) fn audit<M: Mass>(name: &str, jobs: usize, mut spans: Vec<Span<M>>) -> Result<()> {
    let mut by_job = vec![M::IMPOSSIBLE; jobs];
    for span in &spans {
        by_job[span.job].absorb(span.mass);
        if by_job[span.job] > M::CERTAIN {
            return Err(impossible(name, "starts a job with a probability above 1"));
        }
    }

    let mut ends: Vec<(u64, &M)> = spans.iter().map(|span| (span.end, span.mass)).collect();
    ends.sort_by_key(|(end, _)| *end);
    spans.sort_by_key(|span| span.start);
    let mut ends = ends.into_iter().peekable();
    let (mut started, mut room) = (M::IMPOSSIBLE, M::CERTAIN);
    for span in spans {
        while let Some((_, mass)) = ends.next_if(|(end, _)| *end <= span.start) {
            room.absorb(mass);
        }
        started.absorb(span.mass);
        if started > room {
            let deed = format!("runs more than one job at time {}, on average", span.start);
            return Err(impossible(name, &deed));
        }
    }
    Ok(())
}

/// The refusal for the third condition.
pub(crate) fn beats_opt(name: &str) -> Error {
    impossible(name, "earns more than opt")
}

fn impossible(name: &str, deed: &str) -> Error {
    Error::Refuted(format!(
        "{} {deed}, which no algorithm can; \
         its moves must follow from the turn, its coins and its own memory",
        printable(name)
    ))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::number::{Rational, fraction};

    /// Each start is a job, its first step, its end, and its probability in quarters.
    fn verdict(starts: &[(usize, u64, u64, u64)]) -> String {
        let masses: Vec<Rational> = starts.iter().map(|start| fraction(start.3, 4u64)).collect();
        let spans = starts.iter().zip(&masses);
        let spans = spans.map(|(&(job, start, end, _), mass)| Span {
            job,
            start,
            end,
            mass,
        });
        audit("it", 2, spans.collect()).map_or_else(|error| error.to_string(), |()| "fine".into())
    }

    #[test]
    fn a_full_machine_passes_and_a_quarter_more_does_not() {
        assert_eq!(
            verdict(&[(1, 3, 4, 3), (0, 0, 3, 3), (1, 2, 3, 1), (0, 3, 6, 1)]),
            "fine"
        );
        assert!(verdict(&[(0, 0, 3, 3), (0, 9, 12, 2)]).contains("probability above 1"));
        assert!(verdict(&[(1, 2, 3, 2), (0, 0, 3, 3)]).contains("one job at time 2"));
    }
}
