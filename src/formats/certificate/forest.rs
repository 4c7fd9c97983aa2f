//! Forest files.

use itertools::Itertools;
use serde_json::{Value, json};

use super::{beta, distinct_lengths, head, length, numbers, read_file};
use crate::certificate::ForestCertificate;
use crate::certificate::forest::{End, Forest, Node, Release, Restart};
use crate::error::Result;
use crate::formats::json::{Json, Object};
use crate::number::plain;

pub(super) const FORMAT: &str = "storybound-forest";

pub(super) fn read(fields: &Object) -> Result<ForestCertificate> {
    Ok(ForestCertificate {
        beta: fields.required("beta", beta)?,
        lengths: fields.required("lengths", distinct_lengths)?,
        benchmark: fields.required("benchmark", |json| json.text()?.parse())?,
        bound: fields.required("bound", Json::number)?,
        forests: fields.required("forests", |json| json.list(forest))?,
        found_by: fields.optional("found_by", Json::text).unwrap_or_default(),
    })
}

fn forest(json: Json) -> Result<Forest> {
    let fields = json.object()?;
    Ok(Forest {
        potential: fields.optional("potential", numbers)?,
        nodes: list_or_empty(&fields, "nodes", node)?,
    })
}

fn list_or_empty<T>(fields: &Object, key: &str, read: fn(Json) -> Result<T>) -> Result<Vec<T>> {
    let list = fields.optional(key, |json| json.list(read))?;
    Ok(list.unwrap_or_default())
}

fn index(json: Json) -> Result<usize> {
    Ok(json.whole(0, u32::MAX.into())? as usize)
}

fn node(json: Json) -> Result<Node> {
    let fields = json.object()?;
    Ok(Node {
        parent: fields.optional("parent", index)?,
        jobs: list_or_empty(&fields, "jobs", release)?,
        ends: list_or_empty(&fields, "ends", end)?,
        restarts: list_or_empty(&fields, "restarts", restart)?,
    })
}

fn release(json: Json) -> Result<Release> {
    let fields = json.object()?;
    Ok(Release {
        length: fields.required("length", length)?,
        value: fields.required("value", Json::number)?,
        endless: fields.optional("endless", Json::boolean)?.unwrap_or(false),
    })
}

fn end(json: Json) -> Result<End> {
    let fields = json.object()?;
    Ok(End {
        weight: fields.required("weight", Json::number)?,
        flood: fields.optional("flood", Json::number)?,
    })
}

fn restart(json: Json) -> Result<Restart> {
    let fields = json.object()?;
    Ok(Restart {
        forest: fields.required("forest", index)?,
        weight: fields.required("weight", Json::number)?,
    })
}

impl ForestCertificate {
    /// Reads a forest file's bytes. [`verify`](Self::verify) checks the claim.
    pub fn from_json(bytes: &[u8]) -> Result<Self> {
        read_file(bytes, &[FORMAT], |_, fields| read(fields))
    }

    /// The file's text, one node to a line.
    pub fn to_json(&self) -> String {
        let mut fields = vec![
            ("benchmark", json!(self.benchmark)),
            ("bound", json!(self.bound.to_string())),
        ];
        if let Some(command) = &self.found_by {
            fields.push(("found_by", json!(command)));
        }
        let head = head(FORMAT, &self.beta, &self.lengths, fields);
        let forests = self.forests.iter().map(forest_text).format(",\n");
        format!("{head}\"forests\": [\n{forests}\n]}}\n")
    }
}

fn forest_text(forest: &Forest) -> String {
    let potential = match &forest.potential {
        Some(numbers) => {
            let texts: Value = numbers.iter().map(plain).collect();
            format!("\"potential\": {texts}, ")
        }
        None => String::new(),
    };
    let lines = forest
        .nodes
        .iter()
        .map(|node| format!("\n  {}", node_text(node)));
    format!("{{{potential}\"nodes\": [{}]}}", lines.format(","))
}

/// Leaves out what is absent or empty.
fn node_text(node: &Node) -> String {
    let jobs = node.jobs.iter().map(|job| {
        let endless = if job.endless {
            r#","endless":true"#
        } else {
            ""
        };
        let value = plain(&job.value);
        format!(r#"{{"length":{},"value":"{value}"{endless}}}"#, job.length)
    });
    let ends = node.ends.iter().map(|end| {
        let flood = end.flood.iter().map(plain);
        let flood = flood.map(|flood| format!(r#""flood":"{flood}","#)).join("");
        format!(r#"{{{flood}"weight":"{}"}}"#, plain(&end.weight))
    });
    let restarts = node.restarts.iter().map(|restart| {
        let weight = plain(&restart.weight);
        format!(r#"{{"forest":{},"weight":"{weight}"}}"#, restart.forest)
    });
    let lists = [
        ("jobs", jobs.collect_vec()),
        ("restarts", restarts.collect_vec()),
        ("ends", ends.collect_vec()),
    ];
    let mut fields = Vec::from_iter(node.parent.map(|parent| format!(r#""parent":{parent}"#)));
    for (key, items) in lists.iter().filter(|(_, items)| !items.is_empty()) {
        fields.push(format!(r#""{key}":[{}]"#, items.join(",")));
    }
    format!("{{{}}}", fields.join(","))
}
