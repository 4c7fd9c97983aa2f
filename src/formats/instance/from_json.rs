//! Jobs in JSON: a list, an object with that list under `jobs`, or JSON Lines.

use std::cell::RefCell;
use std::collections::BTreeSet;

use super::columns::{ARRIVAL, Field, LENGTH, VALUE, ignoring};
use crate::error::{Error, Result};
use crate::formats::json::{Json, Object, after_comments};
use crate::model::{Job, MAX_ARRIVAL, MAX_LENGTH};

pub(super) fn jobs(text: &str, warnings: &mut Vec<String>) -> Result<Vec<Job>> {
    let ignored = RefCell::default();
    let jobs = each_job(text, |json| job(json, &mut ignored.borrow_mut()))?;
    warnings.extend(ignoring(ignored.into_inner()));
    Ok(jobs)
}

fn each_job(text: &str, job: impl Fn(Json) -> Result<Job>) -> Result<Vec<Job>> {
    let root = match Json::parse(text) {
        Ok(root) => root,
        Err(_) if begins_with_job_line(text) => return job_lines(text, job),
        Err(error) => return Err(error),
    };
    if root.is_list() {
        return root.list(job);
    }
    if let Some(jobs) = root.object()?.optional("jobs", |json| json.list(&job))? {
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
    fields.any(|field| {
        key_of(&object, field).is_ok_and(|key| object.required(key, Json::text).is_ok())
    })
}

fn begins_with_job_line(text: &str) -> bool {
    let first_line = after_comments(text).lines().next().unwrap_or("");
    Json::parse(first_line).is_ok_and(is_job)
}

fn job_lines(text: &str, job: impl Fn(Json) -> Result<Job>) -> Result<Vec<Job>> {
    let mut jobs = Vec::new();
    for (line, number) in text.lines().zip(1..) {
        if after_comments(line).is_empty() {
            continue;
        }
        let problem = "it is not valid JSON; JSON Lines has one whole job to a line";
        let json = Json::parse(line).map_err(|_| Error::invalid("", problem));
        match json.and_then(&job) {
            Ok(job) => jobs.push(job.on_line(number)),
            Err(error) => return Err(error.within(format!("line {number}"))),
        }
    }
    Ok(jobs)
}

/// Adds the keys that it does not read to `ignored`.
fn job(json: Json, ignored: &mut BTreeSet<String>) -> Result<Job> {
    let object = json.object()?;
    let tier = object.optional("tier", Json::number)?;
    if tier.is_some_and(|tier| !tier.is_zero()) {
        let problem = "tiers belong to certificates and families; give a plain value";
        return Err(Error::invalid("tier", problem));
    }
    let keys = [
        key_of(&object, ARRIVAL)?,
        key_of(&object, LENGTH)?,
        key_of(&object, VALUE)?,
    ];
    let arrival = object.required(keys[0], |json| json.whole(0, MAX_ARRIVAL))?;
    let length = object.required(keys[1], |json| json.whole(1, MAX_LENGTH))?;
    let value = object.required(keys[2], Json::number)?;
    let is_read = |key: &str| keys.contains(&key) || ["name", "tier"].contains(&key);
    ignored.extend(object.keys().filter(|key| !is_read(key)).map(String::from));
    let job = Job::new(arrival, length, value)?;
    let name = object.optional("name", Json::text)?;
    Ok(job.named(&name.unwrap_or_default()))
}

/// Whichever of the field's names the object uses, or else our own.
fn key_of<'a>(object: &'a Object, field: Field) -> Result<&'a str> {
    if object.keys().any(|key| key == field.name) {
        return Ok(field.name);
    }
    let keys: Vec<&str> = object.keys().collect();
    match field.position(&keys) {
        Ok(at) => Ok(at.map_or(field.name, |at| keys[at])),
        Err(problem) => Err(Error::invalid(field.name, problem)),
    }
}
