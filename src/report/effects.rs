//! Small instances that show why greedy is hard to analyse.

use itertools::Itertools;
use serde::Serialize;

use super::contents::Contents;
use crate::algorithms::BuiltIn;
use crate::error::Result;
use crate::formats::parse_instance;
use crate::model::Schedule;
use crate::plot::Figure;
use crate::run::{self, Options, Outcome};

const BETA: &str = "0.5";
const HEADER: &str = "name,arrival,length,value";

struct Effect {
    name: &'static str,
    story: &'static str,
    /// The rows of its instance's file.
    jobs: &'static [&'static str],
    algorithms: &'static [BuiltIn],
    /// The jobs that the last algorithm starts at least `least_delay` steps after `opt` does.
    late_jobs: &'static [&'static str],
    least_delay: u64,
}

/// What the page says below an effect's figure.
#[derive(Serialize)]
struct Caption {
    figure: String,
    story: &'static str,
    delays: String,
    instance: String,
}

const EFFECTS: [Effect; 4] = [
    Effect {
        name: "delayed",
        story: "The delayed effect: b waits for a, and then for each better job that arrives \
                just in time.",
        jobs: &["a,0,3,1", "b,1,1,8", "c1,3,1,9", "c2,4,1,9", "c3,5,1,9"],
        algorithms: &[BuiltIn::Greedy],
        late_jobs: &["b"],
        least_delay: 3,
    },
    Effect {
        name: "nested",
        story: "The nested effect: among the jobs that delay b, c delays d in the same way.",
        jobs: &[
            "a,0,3,1",
            "b,1,1,8",
            "c,3,3,9",
            "d,4,1,80",
            "e1,6,1,90",
            "e2,7,1,90",
        ],
        algorithms: &[BuiltIn::Greedy],
        late_jobs: &["b", "d"],
        least_delay: 3,
    },
    Effect {
        name: "chain",
        story: "The chain effect: each long job starts late, and so delays the next and better \
                one.",
        jobs: &["a,0,3,1", "b,1,3,10", "c,4,3,100", "d,7,3,1000"],
        algorithms: &[BuiltIn::Greedy],
        late_jobs: &["b", "c", "d"],
        least_delay: 2,
    },
    Effect {
        name: "reordering",
        story: "The delayed algorithm does not just move greedy's schedule: by the time it \
                begins, a better job has come.",
        jobs: &["a,0,1,1", "b,1,3,2"],
        algorithms: &[BuiltIn::Greedy, BuiltIn::Delayed],
        late_jobs: &["a"],
        least_delay: 3,
    },
];

pub(super) fn add(contents: &mut Contents) -> Result<()> {
    contents.begin("effects", "Why greedy is hard to analyse");
    let mut captions = Vec::new();
    for effect in &EFFECTS {
        captions.push(effect.show(contents)?);
    }
    contents.value("effects", captions);
    Ok(())
}

impl Effect {
    fn show(&self, contents: &mut Contents) -> Result<Caption> {
        let csv = format!("{HEADER}\n{}\n", self.jobs.join("\n"));
        let outcome = self.run(&csv)?;
        let is_late = |job: &&str| self.delay(&outcome, job) >= self.least_delay;
        contents.check(self.story, self.late_jobs.iter().all(is_late));

        let instance = format!("instances/{}.csv", self.name);
        let figure = format!("effect-{}", self.name);
        let algorithms = self.algorithms.iter().join(",");
        let arguments = format!("run {instance} -b {BETA} -a {algorithms}");
        contents.file(instance.clone(), csv);
        contents.figure(&figure, &Figure::gantt(&outcome)?, &arguments)?;
        let lateness =
            |job: &&str| format!("{job} starts {} steps later", self.delay(&outcome, job));
        Ok(Caption {
            figure,
            story: self.story,
            delays: self.late_jobs.iter().map(lateness).join(", "),
            instance,
        })
    }

    fn run(&self, csv: &str) -> Result<Outcome> {
        let instance = parse_instance(csv.as_bytes())?.value;
        let options = Options {
            algorithms: self.algorithms.iter().copied().map(Into::into).collect(),
            ..Options::default()
        };
        run::compare(&instance, &BETA.parse()?, &options)
    }

    /// How many steps after `opt` the last algorithm starts the job; 0 if either never does.
    fn delay(&self, outcome: &Outcome, name: &str) -> u64 {
        let has_name = |row: &&str| row.split(',').next() == Some(name);
        let job = self.jobs.iter().position(has_name);
        let start = |schedule: Option<&Schedule>| {
            let slot = schedule?
                .slots()
                .iter()
                .find(|slot| Some(slot.job) == job)?;
            Some(slot.start)
        };
        let last = outcome.algorithms.last();
        let online = start(last.and_then(|algorithm| algorithm.schedule.as_ref()));
        match (online, start(outcome.opt_schedule.as_ref())) {
            (Some(online), Some(offline)) => online.saturating_sub(offline),
            _ => 0,
        }
    }
}
