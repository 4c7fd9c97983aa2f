//! Guarantee files.

use std::path::Path;

use itertools::Itertools;
use serde_json::json;

use super::{beta, distinct_lengths, fractions_text, head, length, numbers, read_file};
use crate::algorithms::{BuiltIn, Contender, Player};
use crate::certificate::GuaranteeCertificate;
use crate::certificate::guarantee::{MAX_STEPS, Mixture, Mode, Plan, Route};
use crate::error::{Error, Result};
use crate::formats;
use crate::formats::json::{Json, Object};
use crate::model::Beta;
use crate::number::Rational;

pub(super) const FORMAT: &str = "storybound-guarantee";

pub(super) fn read(fields: &Object) -> Result<GuaranteeCertificate> {
    Ok(GuaranteeCertificate {
        beta: fields.required("beta", beta)?,
        lengths: fields.required("lengths", distinct_lengths)?,
        bound: fields.required("bound", Json::number)?,
        modes: fields.required("modes", |json| json.list(mode))?,
    })
}

fn mode(json: Json) -> Result<Mode> {
    let fields = json.object()?;
    Ok(Mode {
        lags: fields.required("lags", numbers)?,
        plans: fields.required("plans", |json| json.list(plan))?,
    })
}

fn plan(json: Json) -> Result<Plan> {
    let fields = json.object()?;
    let length = fields.required("length", length)?;
    // A path gives a plan's position in its list, which is not its length.
    let naming_the_length = |mut error: Error| {
        if let Error::Invalid { problem, .. } | Error::Limit { problem, .. } = &mut error {
            *problem += &format!(" (in the plan for length {length})");
        }
        error
    };
    let routes = fields.required("routes", |json| json.list(weighted_route));
    let then = fields.required("then", |json| json.list(mixture));
    Ok(Plan {
        length,
        routes: routes.map_err(naming_the_length)?,
        then: then.map_err(naming_the_length)?,
    })
}

fn weighted_route(json: Json) -> Result<(Rational, Route)> {
    let fields = json.object()?;
    let steps = |json: Json| json.whole(0, MAX_STEPS);
    let booking_unit = fields.optional("books", steps)?;
    let dropping_lags = fields.optional("lags", |json| json.list(steps))?;
    let route = match (booking_unit, dropping_lags) {
        (Some(unit), None) => Route::Books {
            first_lag: fields.required("lag", steps)?,
            unit,
        },
        (None, Some(lags)) => Route::Drops { lags },
        _ => {
            let problem = "a route has either books, the unit that books, or lags; give just one";
            return Err(Error::invalid("", problem));
        }
    };
    Ok((fields.required("weight", Json::number)?, route))
}

fn mixture(json: Json) -> Result<Mixture> {
    json.list(|entry| {
        let fields = entry.object()?;
        let mode = fields.required("mode", |json| json.whole(0, u64::MAX))?;
        let mode = usize::try_from(mode).unwrap_or(usize::MAX);
        Ok((fields.required("weight", Json::number)?, mode))
    })
}

impl GuaranteeCertificate {
    /// Reads a guarantee file's bytes. [`verify`](Self::verify) checks the claim.
    pub fn from_json(bytes: &[u8]) -> Result<Self> {
        read_file(bytes, &[FORMAT], |_, fields| read(fields))
    }

    /// The file's text, with one route or mixture to a line.
    pub fn to_json(&self) -> String {
        let fields = vec![("bound", json!(self.bound.to_string()))];
        let head = head(FORMAT, &self.beta, &self.lengths, fields);
        let modes = self.modes.iter().map(mode_text).join(",\n");
        format!("{head}\"modes\": [\n{modes}\n]}}\n")
    }
}

impl Contender {
    /// The built-in algorithm of this name, or else the one in the guarantee file at this path.
    pub fn from_name_or_path(text: &str, beta: &Beta) -> Result<Self> {
        let path = Path::new(text);
        let looks_like_a_path = text == "-" || text.contains(['.', '/', '\\']) || path.exists();
        match text.parse::<BuiltIn>() {
            Ok(algorithm) => Ok(algorithm.into()),
            Err(unknown) if !looks_like_a_path => Err(unknown),
            Err(_) => formats::read(path, |bytes| {
                let certificate = GuaranteeCertificate::from_json(bytes)?;
                Ok(Player::designed(&certificate, beta)?.into())
            }),
        }
    }
}

fn mode_text(mode: &Mode) -> String {
    let lags = fractions_text(&mode.lags);
    let plans = mode.plans.iter().map(plan_text).join(",\n");
    format!("{{\"lags\": {lags}, \"plans\": [\n{plans}]}}")
}

fn plan_text(plan: &Plan) -> String {
    let length = plan.length;
    let routes = plan.routes.iter().map(route_text).join(",");
    let then = plan.then.iter().map(mixture_text).join(",");
    format!(" {{\"length\": {length}, \"routes\": [{routes}],\n  \"then\": [{then}]}}")
}

fn route_text((weight, route): &(Rational, Route)) -> String {
    let fields = match route {
        Route::Books { first_lag, unit } => format!("\"lag\": {first_lag}, \"books\": {unit}"),
        Route::Drops { lags } => format!("\"lags\": {lags:?}"),
    };
    format!("\n   {{\"weight\": \"{weight}\", {fields}}}")
}

fn mixture_text(mixture: &Mixture) -> String {
    let entry = |(weight, mode): &_| format!("{{\"mode\": {mode}, \"weight\": \"{weight}\"}}");
    format!("\n   [{}]", mixture.iter().map(entry).join(", "))
}
