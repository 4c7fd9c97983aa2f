//! The algorithms at each load. Only `informed` differs between them.

use std::collections::HashSet;

use super::{Loads, Traffic};
use crate::algorithms::{BuiltIn, Contender, Player};
use crate::error::Result;
use crate::model::Beta;
use crate::monitor::Monitor;
use crate::number::from_float;
use crate::run::Players;
use crate::traffic::Model;

pub(super) struct Cast {
    pub by_load: Vec<Vec<Player>>,
    /// Why each of the other default algorithms was left out.
    pub skipped: Vec<String>,
}

impl Cast {
    pub fn new(
        asked: &[Contender],
        traffic: &Traffic,
        beta: &Beta,
        loads: &Loads,
        monitor: &Monitor,
    ) -> Result<Self> {
        let informed = |load: f64| -> Result<Player> {
            let model = match traffic.log {
                Some(log) => log.model(None)?,
                None => Model::poisson(traffic.mix, traffic.values, beta, &from_float(load))?,
            };
            Ok(Player::new(model.informed(monitor)?))
        };
        // Without repeats, each contender keeps its place among the players.
        let mut seen = HashSet::new();
        let mut asked = asked.to_vec();
        asked.retain(|it| !matches!(it, Contender::BuiltIn(name) if !seen.insert(*name)));
        let is_informed = |it: &Contender| matches!(it, Contender::BuiltIn(BuiltIn::Informed));
        let place = asked.iter().position(is_informed);
        if let Some(place) = place {
            asked[place] = informed(loads.0[0])?.into();
        }
        let Players {
            chosen, skipped, ..
        } = Players::for_lengths(&asked, traffic.mix.lengths(), beta)?;

        let mut by_load = vec![chosen; loads.0.len()];
        if let Some(place) = place {
            for (players, &load) in by_load.iter_mut().zip(&loads.0).skip(1) {
                players[place] = informed(load)?.renamed(players[place].profile().name.clone());
            }
        }
        Ok(Self { by_load, skipped })
    }
}
