//! Which algorithms run on an instance, and under which names.

use super::Options;
use crate::algorithms::{BuiltIn, Contender, Player};
use crate::bounds::{HOLD_LONGEST, spare_suits};
use crate::error::{Error, Result};
use crate::model::{Beta, Instance, Job, Lengths, check_k};

/// The algorithms to run.
pub(crate) struct Players {
    /// The long length that they were made for.
    pub k: u64,
    /// All the lengths that they allow for.
    pub lengths: Lengths,
    pub chosen: Vec<Player>,
    /// What each of `chosen` was made from.
    pub contenders: Vec<Contender>,
    /// Why each of the other default algorithms was left out.
    pub skipped: Vec<String>,
}

impl Players {
    /// The algorithms for one instance.
    pub fn choose(instance: &Instance, beta: &Beta, options: &Options) -> Result<Self> {
        let mut lengths: Vec<u64> = instance.jobs().iter().map(Job::length).collect();
        if let Some(further) = &options.lengths {
            lengths.extend(further.as_slice());
        }
        let default_k = lengths.iter().copied().fold(2, u64::max);
        let k = check_k(options.k.unwrap_or(default_k))?;
        lengths.push(k);
        let lengths = Lengths::new(lengths)?;
        let admit = |player: &Player| player.admit(instance);
        Self::admitted(&options.algorithms, k, &lengths, beta, admit)
    }

    /// The algorithms for any instance with these lengths.
    pub fn for_lengths(asked: &[Contender], lengths: &Lengths, beta: &Beta) -> Result<Self> {
        let admit = |player: &Player| {
            let mut all = lengths.as_slice().iter();
            match all.find_map(|&length| player.profile().objection_to(length)) {
                Some(objection) => Err(Error::invalid("`lengths`", objection)),
                None => Ok(()),
            }
        };
        Self::admitted(asked, lengths.longest().max(2), lengths, beta, admit)
    }

    /// An algorithm that is not admitted is an error if it was asked for, and else is skipped.
    fn admitted(
        asked: &[Contender],
        k: u64,
        lengths: &Lengths,
        beta: &Beta,
        admit: impl Fn(&Player) -> Result<()>,
    ) -> Result<Self> {
        let admitted = |contender: &Contender| -> Result<Player> {
            let player = contender.player(k, lengths, beta)?;
            admit(&player)?;
            Ok(player)
        };
        let mut players = Self {
            k,
            lengths: lengths.clone(),
            chosen: Vec::new(),
            contenders: Vec::new(),
            skipped: Vec::new(),
        };
        for contender in without_repeats(asked) {
            players.add(contender.clone(), &admitted(contender)?);
        }
        if asked.is_empty() {
            for algorithm in defaults(lengths) {
                match admitted(&algorithm.into()) {
                    Ok(player) => players.add(algorithm.into(), &player),
                    Err(refusal) => players.skipped.push(refusal.to_string()),
                }
            }
        }
        Ok(players)
    }

    /// Results are keyed by name, so a name that is taken gets a number.
    fn add(&mut self, contender: Contender, player: &Player) {
        let wanted = &player.profile().name;
        let mut name = wanted.clone();
        let mut number = 1;
        while self.chosen.iter().any(|other| other.profile().name == name) {
            number += 1;
            name = format!("{wanted} ({number})");
        }
        self.chosen.push(player.renamed(name));
        self.contenders.push(contender);
    }
}

/// A built-in algorithm runs once, however often it is named.
fn without_repeats(contenders: &[Contender]) -> impl Iterator<Item = &Contender> {
    let mut seen = std::collections::HashSet::new();
    contenders.iter().filter(move |contender| match contender {
        Contender::BuiltIn(algorithm) => seen.insert(*algorithm),
        _ => true,
    })
}

fn defaults(lengths: &Lengths) -> Vec<BuiltIn> {
    let mut algorithms = BuiltIn::ALL.to_vec();
    // Where every length divides the longest, `blocks` is `phase` again, and none does better.
    if lengths.all_divide_longest() {
        algorithms.retain(|algorithm| *algorithm != BuiltIn::Blocks);
        return algorithms;
    }
    if lengths.longest() == HOLD_LONGEST {
        algorithms.push(BuiltIn::Hold);
    }
    if spare_suits(lengths) {
        algorithms.push(BuiltIn::Spare);
    }
    algorithms
}
