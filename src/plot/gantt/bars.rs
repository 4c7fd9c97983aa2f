//! A schedule as bars in a lane. A bar's share of the lane's height is its probability.

use std::ops::Range;

use crate::model::Schedule;
use crate::number::to_float;

/// A thinner share of the lane is only what rounding left over.
const NEGLIGIBLE: f64 = 1e-9;

pub(super) struct Bar {
    pub job: usize,
    pub time: Range<u64>,
    /// The part of the lane's height that it takes, between 0 and 1.
    pub level: Range<f64>,
}

/// The levels that no bar takes at this time, in order.
fn free_levels(bars: &[Bar], time: u64) -> Vec<Range<f64>> {
    let running = bars.iter().filter(|bar| bar.time.contains(&time));
    let mut taken: Vec<&Range<f64>> = running.map(|bar| &bar.level).collect();
    taken.sort_by(|a, b| a.start.total_cmp(&b.start));
    let mut free = Vec::new();
    let mut start = 0.0;
    for level in taken {
        free.push(start..level.start);
        start = level.end;
    }
    free.push(start..1.0);
    free
}

/// The bars of the slots that start before `end`. The slots that may run at one time have
/// probabilities that sum to at most 1, so each finds room, though it may have to be split.
pub(super) fn stacked(schedule: &Schedule, end: u64) -> Vec<Bar> {
    let mut bars = Vec::new();
    for together in schedule.slots().chunk_by(|a, b| a.start == b.start) {
        let start = together[0].start;
        if start >= end {
            break;
        }
        let mut free = free_levels(&bars, start);
        for slot in together {
            let mut unplaced = to_float(&slot.probability);
            for level in &mut free {
                let placed = unplaced.min(level.end - level.start);
                if placed > NEGLIGIBLE {
                    bars.push(Bar {
                        job: slot.job,
                        time: start..slot.end(),
                        level: level.start..level.start + placed,
                    });
                    level.start += placed;
                    unplaced -= placed;
                }
            }
        }
    }
    bars
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::Slot;
    use crate::number::fraction;

    #[test]
    fn a_slot_is_split_around_one_that_still_runs() {
        let slot = |job, start, length, quarters| Slot {
            probability: fraction(quarters, 4),
            ..Slot::certain(job, start, length)
        };
        let slots = vec![slot(0, 0, 1, 1), slot(1, 0, 3, 2), slot(2, 1, 1, 2)];
        let bars = stacked(&Schedule::new(slots), 3);
        let levels: Vec<_> = bars.into_iter().map(|bar| (bar.job, bar.level)).collect();
        let expected = [
            (0, 0.0..0.25),
            (1, 0.25..0.75),
            (2, 0.0..0.25),
            (2, 0.75..1.0),
        ];
        assert_eq!(levels, expected);
    }
}
