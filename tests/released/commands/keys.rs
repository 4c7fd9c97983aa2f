//! Paths into a JSON document, and the types of what they reach.
//!
//! A path is keys joined by dots. `rungs[]` is each item of a list, and `*` each member of an
//! object.

use serde_json::Value;

/// All that the path reaches, or `None` if a key is missing or a list on the way is empty.
pub fn find<'a>(document: &'a Value, path: &str) -> Option<Vec<&'a Value>> {
    let mut reached = vec![document];
    for step in path.replace("[]", ".[]").split('.') {
        let mut next = Vec::new();
        for value in reached {
            match step {
                "[]" => next.extend(value.as_array()?),
                "*" => next.extend(value.as_object()?.values()),
                key => next.push(value.get(key)?),
            }
        }
        reached = next;
    }
    (!reached.is_empty()).then_some(reached)
}

/// Whether the value has this type. A word in quotes is that very string.
pub fn has_type(value: &Value, kind: &str) -> bool {
    if let Some(kind) = kind.strip_suffix(" or null") {
        return value.is_null() || has_type(value, kind);
    }
    match kind {
        "boolean" => value.is_boolean(),
        "integer" => value.is_u64(),
        "float" => value.is_f64(),
        "string" => value.is_string(),
        "list" => value.is_array(),
        "object" => value.is_object(),
        "number" => is_number(value),
        word if word.starts_with('"') => value == word.trim_matches('"'),
        _ => panic!("{kind} is not a type"),
    }
}

/// Exact or enclosed: a later release may compute a fraction where an earlier one did not.
pub fn is_number(value: &Value) -> bool {
    let is_exact = value["exact"].is_string();
    let is_enclosed = value.get("exact") == Some(&Value::Null)
        && value["lower"].is_f64()
        && value["upper"].is_f64();
    value["approx"].is_f64() && (is_exact || is_enclosed)
}

/// The path of each plain value or number in the document, below the path `prefix`.
pub fn leaves(value: &Value, prefix: &str) -> Vec<String> {
    let mut paths = Vec::new();
    match value {
        Value::Array(items) if !items.is_empty() => {
            for item in items {
                paths.extend(leaves(item, &format!("{prefix}[]")));
            }
        }
        Value::Object(members) if !is_number(value) => {
            for (key, member) in members {
                // The keys of `algorithms` are names, which the record writes as `*`.
                let step = if prefix == ".algorithms" { "*" } else { key };
                paths.extend(leaves(member, &format!("{prefix}.{step}")));
            }
        }
        _ => paths.push(prefix.trim_start_matches('.').into()),
    }
    paths
}
