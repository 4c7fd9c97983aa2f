//! Small instances that show why greedy is hard to analyse.

use itertools::Itertools;

use super::section::Section;
use crate::algorithms::BuiltIn;
use crate::error::Result;
use crate::model::{Instance, Job, Schedule};
use crate::plot::Figure;
use crate::run::{self, Options};

/// A name, an arrival, a length and a value.
type Listing = (&'static str, u64, u64, u64);

struct Effect {
    name: &'static str,
    story: &'static str,
    jobs: &'static [Listing],
    /// The jobs that the last algorithm starts late, and at least how many steps after `opt`.
    late: (&'static [usize], u64),
    algorithms: &'static [BuiltIn],
}

const EFFECTS: [Effect; 4] = [
    Effect {
        name: "delayed",
        story: "The delayed effect: b waits for a, and then for each better job that arrives just in time.",
        jobs: &[
            ("a", 0, 3, 1),
            ("b", 1, 1, 8),
            ("c1", 3, 1, 9),
            ("c2", 4, 1, 9),
            ("c3", 5, 1, 9),
        ],
        late: (&[1], 3),
        algorithms: &[BuiltIn::Greedy],
    },
    Effect {
        name: "nested",
        story: "The nested effect: among the jobs that delay b, c delays d in the same way.",
        jobs: &[
            ("a", 0, 3, 1),
            ("b", 1, 1, 8),
            ("c", 3, 3, 9),
            ("d", 4, 1, 80),
            ("e1", 6, 1, 90),
            ("e2", 7, 1, 90),
        ],
        late: (&[1, 3], 3),
        algorithms: &[BuiltIn::Greedy],
    },
    Effect {
        name: "chain",
        story: "The chain effect: each long job starts late, and so delays the next and better one.",
        jobs: &[
            ("a", 0, 3, 1),
            ("b", 1, 3, 10),
            ("c", 4, 3, 100),
            ("d", 7, 3, 1000),
        ],
        late: (&[1, 2, 3], 2),
        algorithms: &[BuiltIn::Greedy],
    },
    Effect {
        name: "reordering",
        story: "A_d is not greedy's schedule moved later: by the time it begins, a better job has come.",
        jobs: &[("a", 0, 1, 1), ("b", 1, 3, 2)],
        late: (&[0], 3),
        algorithms: &[BuiltIn::Greedy, BuiltIn::Delayed],
    },
];

fn start(schedule: Option<&Schedule>, job: usize) -> u64 {
    schedule
        .iter()
        .flat_map(|schedule| schedule.slots())
        .find(|slot| slot.job == job)
        .map_or(0, |slot| slot.start)
}

pub(super) fn section() -> Result<Section> {
    let mut section = Section::new("effects", "Why greedy is hard to analyse");
    section
        .paragraph("The paper names three effects, and warns that A_d reorders jobs. Here is each at k = 3, β = 1/2.");
    for Effect {
        name,
        story,
        jobs,
        late: (late, least),
        algorithms,
    } in EFFECTS
    {
        let listed = jobs.iter().map(|&(name, arrival, length, value)| {
            Job::new(arrival, length, value).map(|job| job.named(name))
        });
        let options = Options {
            algorithms: algorithms
                .iter()
                .map(|&algorithm| algorithm.into())
                .collect(),
            ..Options::default()
        };
        let outcome = run::compare(
            &Instance::new(listed.try_collect()?)?,
            &"1/2".parse()?,
            &options,
        )?;
        let online = outcome
            .algorithms
            .last()
            .and_then(|algorithm| algorithm.schedule.as_ref());
        let delay = |&job: &usize| {
            start(online, job).saturating_sub(start(outcome.opt_schedule.as_ref(), job))
        };
        section.check(story, late.iter().all(|job| delay(job) >= least));
        let delays = late
            .iter()
            .map(|job| format!("{} starts {} steps later", jobs[*job].0, delay(job)))
            .join(", ");
        section.figure(
            &format!("effect-{name}"),
            &Figure::gantt(&outcome)?,
            format!("{story} Compared with opt, {delays}."),
            false,
        )?;
    }
    Ok(section)
}
