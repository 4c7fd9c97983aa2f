//! What one plan may do, as rows of a linear program.
//!
//! Only the routes that book get a variable. The routes that drop the job are whatever is left of
//! each unit's distribution. They need no list, because such routes exist exactly when what is left
//! is non-negative and falls by at most one lag from each unit to the next, quantile by quantile.

use crate::lp::{Program, Terms};

/// The probability of each lag from 0 on, as a linear expression.
pub(super) type LinearDistribution = Vec<Terms>;

/// Adds `count` variables that sum to 1.
pub(super) fn add_probabilities(program: &mut Program, count: usize) -> Vec<usize> {
    let variables: Vec<usize> = (0..count).map(|_| program.variable(0.0)).collect();
    program.equal(
        variables.iter().map(|&variable| (variable, 1.0)).collect(),
        1.0,
    );
    variables
}

/// The distribution whose probabilities are these variables.
pub(super) fn of_variables(variables: &[usize]) -> LinearDistribution {
    variables
        .iter()
        .map(|&variable| vec![(variable, 1.0)])
        .collect()
}

/// A route that books its job.
#[derive(Clone, Copy)]
pub(super) struct Booking {
    /// The unit that books.
    pub unit: usize,
    /// The lag at that unit, which is the route's lowest.
    pub lowest: usize,
}

impl Booking {
    /// Every such route for a job of this length that stays within `lags` lags.
    pub fn all(length: usize, lags: usize) -> Vec<Self> {
        let mut bookings = Vec::new();
        for unit in 0..length {
            for lowest in 0..=lags - length {
                bookings.push(Self { unit, lowest });
            }
        }
        bookings
    }

    pub fn lag_at(self, unit: usize, length: usize) -> usize {
        self.lowest + (self.unit + length - unit) % length
    }

    /// The `x` for which this route, from its booking unit to the next, goes from a lag of at most
    /// `x + 1` to one above `x`. There it uses up room that the dropping routes would have had.
    pub fn crossings(self, length: usize) -> std::ops::Range<usize> {
        self.lowest.saturating_sub(1)..self.lowest + length - 1
    }
}

/// Adds a plan whose units meet the lags `met`, and which earns at least the variable `value`.
/// It returns the variables of the routes, in the order of [`Booking::all`]. Each row that
/// limits the fall of the lag gets `slack` more room.
pub(super) fn add_plan(
    program: &mut Program,
    beta: f64,
    met: &[LinearDistribution],
    value: usize,
    slack: f64,
) -> Vec<usize> {
    let bookings = Booking::all(met.len(), met[0].len());
    let variables: Vec<usize> = bookings.iter().map(|_| program.variable(0.0)).collect();
    let routes: Vec<(Booking, usize)> = bookings.into_iter().zip(variables.clone()).collect();
    for unit in 0..met.len() {
        add_supply_rows(program, met, &routes, unit);
        add_room_rows(program, met, &routes, unit, slack);
        add_reward_row(program, beta, met.len(), &routes, unit, value);
    }
    variables
}

fn negated(terms: &[(usize, f64)]) -> impl Iterator<Item = (usize, f64)> {
    terms.iter().map(|&(variable, factor)| (variable, -factor))
}

/// The booking routes take no more of any lag than the unit meets.
fn add_supply_rows(
    program: &mut Program,
    met: &[LinearDistribution],
    routes: &[(Booking, usize)],
    unit: usize,
) {
    let mut rows: Vec<Terms> = met[unit].iter().map(|lag| negated(lag).collect()).collect();
    for &(booking, variable) in routes {
        rows[booking.lag_at(unit, met.len())].push((variable, 1.0));
    }
    for row in rows {
        program.at_most(row, 0.0);
    }
}

/// For each `x`: `P(next lag ≤ x) + crossings of x ≤ P(this lag ≤ x + 1)`.
fn add_room_rows(
    program: &mut Program,
    met: &[LinearDistribution],
    routes: &[(Booking, usize)],
    unit: usize,
    slack: f64,
) {
    let length = met.len();
    let this = &met[unit];
    let next = &met[(unit + 1) % length];
    let mut balance: Terms = negated(&this[0]).collect();
    for x in 0..this.len() - 1 {
        balance.extend(&next[x]);
        balance.extend(negated(&this[x + 1]));
        let mut row = balance.clone();
        for &(booking, variable) in routes {
            if booking.unit == unit && booking.crossings(length).contains(&x) {
                row.push((variable, 1.0));
            }
        }
        program.at_most(row, slack);
    }
}

/// The routes that book by the unit `last` earn `value` times what `opt*` earns up to there.
fn add_reward_row(
    program: &mut Program,
    beta: f64,
    length: usize,
    routes: &[(Booking, usize)],
    last: usize,
    value: usize,
) {
    let span = |steps: usize| -> f64 { (0..steps).map(|step| beta.powi(step as i32)).sum() };
    let scale = span(length) / span(last + 1);
    let mut row = vec![(value, 1.0)];
    for &(booking, variable) in routes {
        if booking.unit <= last {
            let wait = booking.unit + booking.lowest;
            row.push((variable, -scale * beta.powi(wait as i32)));
        }
    }
    program.at_most(row, 0.0);
}
