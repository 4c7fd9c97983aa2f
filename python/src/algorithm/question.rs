//! What an algorithm read in one turn, as questions that can be put to any other.

use storybound::algorithms::KnownJob;

use super::live_turn::LiveTurn;

/// Something that tells an algorithm about its turn. Jobs go by their places among the arrivals.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Read {
    Time,
    Arrived,
    Pending,
    /// A job came from somewhere other than the list of pending jobs.
    KeptJob,
    Place(usize),
    Arrival(usize),
    Length(usize),
    Order(usize, usize),
    /// The units of `opt*` from this step on.
    Preemptive(u64),
    /// Any job's value as a number. No question covers that.
    Value,
}

/// A way to point at a job that makes sense in other turns too.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum JobName {
    /// By its position among the pending jobs, from the best.
    Pending(usize),
    /// By its place among the arrivals.
    Arrived(usize),
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Question {
    Time,
    ArrivedCount,
    PendingCount,
    Place(JobName),
    Arrival(JobName),
    Length(JobName),
    /// Whether the job at the first place is better than that at the second.
    IsBetter(usize, usize),
    /// The time and the job's place of the first unit that `opt*` runs from this step on.
    UnitTime(u64),
    UnitPlace(u64),
}

/// `None` if the question is about something that the turn does not have.
pub type Answer = Option<u64>;

impl JobName {
    pub fn job(self, live: &LiveTurn) -> Option<KnownJob> {
        match self {
            Self::Pending(position) => live.turn.pending().nth(position),
            Self::Arrived(place) => live.turn.arrived().get(place).copied(),
        }
    }
}

impl Question {
    pub fn answer(self, live: &LiveTurn) -> Answer {
        let arrived = live.turn.arrived();
        Some(match self {
            Self::Time => live.turn.time(),
            Self::ArrivedCount => arrived.len() as u64,
            Self::PendingCount => live.turn.pending().count() as u64,
            Self::Place(name) => live.place(name.job(live)?) as u64,
            Self::Arrival(name) => name.job(live)?.arrival(),
            Self::Length(name) => name.job(live)?.length(),
            Self::IsBetter(a, b) => u64::from(arrived.get(a)? > arrived.get(b)?),
            Self::UnitTime(since) => live.units_since(since).first()?.time,
            Self::UnitPlace(since) => live.place(live.units_since(since).first()?.job) as u64,
        })
    }
}

/// How the jobs of one turn are named.
///
/// An algorithm that meets jobs only in the pending list knows them by their positions there. Its
/// move then holds wherever that list looks the same, whatever came before. Any other algorithm
/// knows jobs by their places, and the pending list tells it the place at each position.
pub struct Naming<'a> {
    /// The places of the pending jobs, best first.
    pending: &'a [usize],
    is_by_place: bool,
}

impl<'a> Naming<'a> {
    pub fn new(reads: &[Read], pending: &'a [usize], started: Option<usize>) -> Self {
        let stays_in_the_list = |read: &Read| match read {
            Read::Time | Read::Pending => true,
            Read::Place(job) | Read::Arrival(job) | Read::Length(job) => pending.contains(job),
            Read::Order(a, b) => pending.contains(a) && pending.contains(b),
            Read::Arrived | Read::KeptJob | Read::Preemptive(_) | Read::Value => false,
        };
        let is_by_position = reads.contains(&Read::Pending)
            && reads.iter().all(stays_in_the_list)
            && started.is_none_or(|place| pending.contains(&place));
        Self {
            pending,
            is_by_place: !is_by_position,
        }
    }

    pub fn name(&self, place: usize) -> JobName {
        match self.pending.iter().position(|other| *other == place) {
            Some(position) if !self.is_by_place => JobName::Pending(position),
            _ => JobName::Arrived(place),
        }
    }

    /// Questions whose answers fix the result of every read.
    pub fn questions(&self, reads: &[Read], live: &LiveTurn) -> Vec<Question> {
        let mut questions = Vec::new();
        for &read in reads {
            match read {
                Read::Time => questions.push(Question::Time),
                Read::Arrived => questions.push(Question::ArrivedCount),
                Read::Pending => self.ask_for_pending(&mut questions),
                Read::Arrival(job) => questions.push(Question::Arrival(self.name(job))),
                Read::Length(job) => questions.push(Question::Length(self.name(job))),
                Read::Place(job) if !self.is_by_place => {
                    questions.push(Question::Place(self.name(job)));
                }
                Read::Order(a, b) if self.is_by_place => {
                    questions.push(Question::IsBetter(a.min(b), a.max(b)));
                }
                // The names themselves tell these.
                Read::Place(_) | Read::Order(..) | Read::KeptJob => {}
                Read::Value => unreachable!("a move that rests on a value is not remembered"),
                Read::Preemptive(since) => ask_for_units(since, live, &mut questions),
            }
        }
        questions
    }

    fn ask_for_pending(&self, questions: &mut Vec<Question>) {
        questions.push(Question::PendingCount);
        if self.is_by_place {
            for position in 0..self.pending.len() {
                questions.push(Question::Place(JobName::Pending(position)));
            }
        }
    }
}

/// Asks for each unit in turn, and last whether there is another.
fn ask_for_units(mut since: u64, live: &LiveTurn, questions: &mut Vec<Question>) {
    for unit in live.units_since(since).iter() {
        questions.extend([Question::UnitTime(since), Question::UnitPlace(since)]);
        since = unit.time + 1;
    }
    questions.push(Question::UnitTime(since));
}
