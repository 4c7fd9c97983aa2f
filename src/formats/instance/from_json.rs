//! Jobs in JSON: a list, an object with that list under `jobs`, or JSON Lines.

use super::columns::{ARRIVAL, Field, LENGTH, VALUE};
use crate::error::{Error, Result};
use crate::formats::json::{Json, Object, after_comments};
use crate::model::{Job, MAX_ARRIVAL, MAX_LENGTH};

pub(super) fn jobs(text: &str) -> Result<Vec<Job>> {
    let root = match Json::parse(text) {
        Ok(root) => root,
        Err(_) if begins_with_job_line(text) => return job_lines(text),
        Err(error) => return Err(error),
    };
    if root.is_list() {
        return root.list(job);
    }
    if let Some(jobs) = root.object()?.optional("jobs", |json| json.list(job))? {
        return Ok(jobs);
    }
    if is_job(root) {
        return Ok(vec![job(root)?]);
    }
    Err(Error::invalid(
        "jobs",
        "the field is missing from this JSON object; give a list of jobs \
         (in pandas, orient=\"records\")",
    ))
}

/// Whether this is meant as one job. pandas' default form has a whole column under each key.
fn is_job(json: Json) -> bool {
    let Ok(object) = json.object() else {
        return false;
    };
    let mut fields = [ARRIVAL, LENGTH, VALUE].into_iter();
    fields.any(|field| read(&object, field, Json::text).is_ok())
}

fn begins_with_job_line(text: &str) -> bool {
    let first_line = after_comments(text).lines().next().unwrap_or("");
    Json::parse(first_line).is_ok_and(is_job)
}

fn job_lines(text: &str) -> Result<Vec<Job>> {
    let mut jobs = Vec::new();
    for (line, number) in text.lines().zip(1..) {
        if after_comments(line).is_empty() {
            continue;
        }
        let problem = "it is not valid JSON; JSON Lines has one whole job to a line";
        let json = Json::parse(line).map_err(|_| Error::invalid("", problem));
        match json.and_then(job) {
            Ok(job) => jobs.push(job.on_line(number)),
            Err(error) => return Err(error.within(format!("line {number}"))),
        }
    }
    Ok(jobs)
}

fn job(json: Json) -> Result<Job> {
    let object = json.object()?;
    let tier = object.optional("tier", Json::number)?;
    if tier.is_some_and(|tier| !tier.is_zero()) {
        let problem = "tiers belong to certificates and families; give a plain value";
        return Err(Error::invalid("tier", problem));
    }
    let arrival = read(&object, ARRIVAL, |json| json.whole(0, MAX_ARRIVAL))?;
    let length = read(&object, LENGTH, |json| json.whole(1, MAX_LENGTH))?;
    let value = read(&object, VALUE, Json::number)?;
    let job = Job::new(arrival, length, value)?;
    let name = object.optional("name", Json::text)?;
    Ok(job.named(&name.unwrap_or_default()))
}

/// Reads the field under whichever of its names the object uses.
fn read<'a, T>(
    object: &Object<'a>,
    field: Field,
    convert: impl FnOnce(Json<'a>) -> Result<T>,
) -> Result<T> {
    if object.keys().any(|key| key == field.name) {
        return object.required(field.name, convert);
    }
    let keys: Vec<&str> = object.keys().collect();
    match field.position(&keys) {
        Ok(Some(at)) => object.required(keys[at], convert),
        Ok(None) => object.required(field.name, convert),
        Err(problem) => Err(Error::invalid(field.name, problem)),
    }
}
