//! The four inequalities, each between two entries of the table.

use rustc_hash::FxHashMap;

use super::table::Table;
use crate::error::{Error, Result};
use crate::incentives::{Clock, Lie};
use crate::model::Beta;
use crate::monitor::Monitor;
use crate::search::ordered::Shape;

/// About 50 MB.
const MAX_REMEMBERED: usize = 1 << 20;

/// An ordered instance on which a lie gains useful time.
pub(super) struct Breach {
    pub lie: Lie,
    /// The true jobs, best first.
    pub jobs: Vec<Shape>,
    pub liar: usize,
    pub report: Shape,
}

/// An entry of the table, and how many of the job's ads count.
type UsefulTime = (u32, u64);

pub(super) struct Judge<'a> {
    table: &'a Table<'a>,
    clock: Clock<'a>,
    monitor: &'a Monitor,
    /// Whether the second is more than the first. The same few pairs come up again and again.
    verdicts: FxHashMap<(UsefulTime, UsefulTime), bool>,
    pub has_decided_all: bool,
}

impl<'a> Judge<'a> {
    pub fn new(table: &'a Table<'a>, beta: &'a Beta, monitor: &'a Monitor) -> Result<Self> {
        Ok(Self {
            table,
            clock: Clock::new(beta, beta.exact_steps())?,
            monitor,
            verdicts: FxHashMap::default(),
            has_decided_all: true,
        })
    }

    /// The first case in the table's order, and so the same one on any number of threads.
    pub fn first_breach(&mut self, lie: Lie) -> Result<Option<Breach>> {
        let mut jobs = Vec::new();
        for number in 0..self.table.instances() {
            if self.monitor.is_stopped() {
                return Err(Error::Interrupted);
            }
            self.table.numbering.read(number, &mut jobs);
            for liar in 0..jobs.len() {
                if let Some(report) = self.better_report(lie, &mut jobs, liar) {
                    return Ok(Some(Breach {
                        lie,
                        jobs,
                        liar,
                        report,
                    }));
                }
            }
        }
        Ok(None)
    }

    /// It tries each report in `jobs`, and puts the truth back.
    fn better_report(&mut self, lie: Lie, jobs: &mut [Shape], liar: usize) -> Option<Shape> {
        let table = self.table;
        let truth = jobs[liar];
        let honest = (table.entry(jobs, liar), truth.length);
        let mut pays = |report: &Shape, rank: usize| {
            jobs[liar] = *report;
            jobs.swap(liar, rank);
            let lying = (table.entry(jobs, rank), truth.length.min(report.length));
            jobs.swap(liar, rank);
            jobs[liar] = truth;
            self.gains(honest, lying)
        };
        let lengths = table.numbering.lengths.iter();
        let resized = lengths.map(|&length| Shape { length, ..truth });
        match lie {
            Lie::Value => {
                let has_a_worse_job = liar + 1 < table.numbering.jobs;
                (has_a_worse_job && pays(&truth, liar + 1)).then_some(truth)
            }
            Lie::Arrival => {
                let arrival = truth.arrival + 1;
                let late = Shape { arrival, ..truth };
                (arrival < table.numbering.horizon && pays(&late, liar)).then_some(late)
            }
            Lie::Cut => resized
                .filter(|report| report.length < truth.length)
                .find(|report| pays(report, liar)),
            Lie::Pad => resized
                .filter(|report| report.length > truth.length)
                .find(|report| pays(report, liar)),
        }
    }

    fn gains(&mut self, honest: UsefulTime, lying: UsefulTime) -> bool {
        if self.verdicts.len() >= MAX_REMEMBERED {
            self.verdicts.clear();
        }
        *self.verdicts.entry((honest, lying)).or_insert_with(|| {
            let ads = |(entry, count): UsefulTime| (self.table.starts(entry), count);
            let verdict = self.clock.gains(ads(honest), ads(lying));
            self.has_decided_all &= verdict.is_some();
            verdict == Some(true)
        })
    }
}
