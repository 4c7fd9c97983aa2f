//! Chain files.

use std::collections::BTreeMap;

use itertools::Itertools;
use serde_json::json;

use super::{beta, distinct_lengths, head, length, read_file};
use crate::certificate::ChainCertificate;
use crate::certificate::chain::Node;
use crate::error::{Error, Result};
use crate::formats::json::{Json, Object};
use crate::number::{Rational, plain};
use crate::offline::Benchmark;

pub(super) const FORMAT: &str = "storybound-chain";
/// The checker would refuse the numbers of a longer file, and reading them could take a minute.
const MAX_MEBIBYTES: usize = 16;

/// `bytes` is the whole file.
pub(super) fn read(fields: &Object, bytes: &[u8]) -> Result<ChainCertificate> {
    if bytes.len() > MAX_MEBIBYTES << 20 {
        let problem = format!(
            "a chain file is limited to {MAX_MEBIBYTES} MiB; use fewer nodes or shorter fractions"
        );
        return Err(Error::limit("nodes", problem));
    }
    fields.required("benchmark", check_benchmark)?;
    Ok(ChainCertificate {
        beta: fields.required("beta", beta)?,
        lengths: fields.required("lengths", distinct_lengths)?,
        bound: fields.required("bound", Json::number)?,
        nodes: fields.required("nodes", |json| json.list(node))?,
    })
}

fn check_benchmark(json: Json) -> Result<()> {
    if json.text()?.parse::<Benchmark>()? != Benchmark::Preemptive {
        let problem = "a chain proves nothing against opt; write \"preemptive\"";
        return Err(Error::invalid("", problem));
    }
    Ok(())
}

fn node(json: Json) -> Result<Node> {
    let fields = json.object()?;
    Ok(Node {
        length: fields.required("length", length)?,
        rent: fields.required("rent", Json::number)?,
        pays: fields.required("pays", pays)?,
        next: fields.required("next", |json| json.list(transition))?,
    })
}

fn pays(json: Json) -> Result<BTreeMap<u64, Rational>> {
    let pays = json.list(pay)?;
    if let Some(twice) = pays.iter().map(|(length, _)| length).duplicates().next() {
        let problem = format!("length {twice} appears twice; keep one");
        return Err(Error::invalid("", problem));
    }
    Ok(pays.into_iter().collect())
}

fn pay(json: Json) -> Result<(u64, Rational)> {
    let fields = json.object()?;
    let length = fields.required("length", length)?;
    Ok((length, fields.required("amount", Json::number)?))
}

fn transition(json: Json) -> Result<(Rational, usize)> {
    let fields = json.object()?;
    let node = fields.required("node", |json| json.whole(0, u32::MAX.into()))?;
    Ok((fields.required("probability", Json::number)?, node as usize))
}

impl ChainCertificate {
    /// Reads a chain file's bytes. [`verify`](Self::verify) checks the claim.
    pub fn from_json(bytes: &[u8]) -> Result<Self> {
        read_file(bytes, &[FORMAT], |_, fields| read(fields, bytes))
    }

    /// The file's text, one node to a line.
    pub fn to_json(&self) -> String {
        let fields = vec![
            ("benchmark", json!(self.benchmark())),
            ("bound", json!(self.bound.to_string())),
        ];
        let head = head(FORMAT, &self.beta, &self.lengths, fields);
        let nodes = self.nodes.iter().map(node_text).format(",\n");
        format!("{head}\"nodes\": [\n{nodes}\n]}}\n")
    }
}

fn node_text(node: &Node) -> String {
    let pays = node
        .pays
        .iter()
        .map(|(length, amount)| format!(r#"{{"length":{length},"amount":"{}"}}"#, plain(amount)));
    let next = node.next.iter().map(|(probability, node)| {
        format!(
            r#"{{"node":{node},"probability":"{}"}}"#,
            plain(probability)
        )
    });
    format!(
        r#"  {{"length":{},"rent":"{}","pays":[{}],"next":[{}]}}"#,
        node.length,
        plain(&node.rent),
        pays.format(","),
        next.format(",")
    )
}
