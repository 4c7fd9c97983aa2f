//! Small inputs that ask for vast work or memory. Each runs with a cap on both, and has to end with
//! an answer or with exit 3.
#![cfg(target_os = "linux")]

use std::process::Command;

use serde_json::{Value, json};

/// Of address space, which is more than is ever touched.
const MAX_KILOBYTES: u64 = 2_000_000;
/// Of the processor, so that a busy machine changes nothing.
const MAX_SECONDS: u64 = 120;

fn exit_code(command: &str) -> Option<i32> {
    let script = format!("ulimit -v {MAX_KILOBYTES}; ulimit -t {MAX_SECONDS}; \"$0\" {command}");
    let mut shell = Command::new("sh");
    shell.args(["-c", &script, env!("CARGO_BIN_EXE_storybound")]);
    // Each thread reserves address space.
    shell.env("RAYON_NUM_THREADS", "2");
    shell.output().unwrap().status.code()
}

fn verified(document: Value) -> Option<i32> {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, document.to_string()).unwrap();
    exit_code(&format!("verify {}", file.path().display()))
}

fn forest_with_ends(count: u64) -> Value {
    let ends: Vec<Value> = (1..=count)
        .map(|n| json!({"weight": format!("1/{n}")}))
        .collect();
    json!({
        "format": "storybound-forest", "version": 1, "beta": "1/2", "lengths": [1, 2],
        "benchmark": "opt", "bound": "1",
        "forests": [{"nodes": [{"jobs": [{"length": 2, "value": "1"}], "ends": ends}]}],
    })
}

fn variant_with(rules: Value, requests: Vec<String>) -> Value {
    json!({
        "format": "storybound-variant", "version": 1, "rules": rules, "bound": "1",
        "instances": [{"weight": "1", "requests": requests}],
    })
}

#[test]
#[ignore = "each case runs up to a limit, so only CI runs it"]
fn a_forest_with_many_ends() {
    assert_eq!(verified(forest_with_ends(50_000)), Some(0));
    assert_eq!(verified(forest_with_ends(200_000)), Some(3));
}

#[test]
#[ignore = "each case runs up to a limit, so only CI runs it"]
fn a_variant_with_many_states() {
    let values: Vec<u64> = (1..=48).collect();
    let rules = json!({"lengths": [1, 3], "beta": "1/2", "values": values, "horizon": 48});
    let requests = values.iter().map(|value| format!("(1, {value})"));
    assert_eq!(verified(variant_with(rules, requests.collect())), Some(3));
}

#[test]
#[ignore = "each case runs up to a limit, so only CI runs it"]
fn a_variant_with_many_long_labels() {
    let rules = json!({
        "lengths": [1, 2], "beta": "1/2", "values": [1], "horizon": 1000, "arrivals": 100,
        "jobs": 1000,
    });
    let mut requests = vec!["nothing".to_string(); 999];
    requests.push("(1, 1)".into());
    assert_eq!(verified(variant_with(rules, requests)), Some(3));
}

#[test]
#[ignore = "each case runs up to a limit, so only CI runs it"]
fn a_variant_with_many_moves() {
    let game = "variant --lengths 1,2 -b 0.5 --values 1 --horizon 1";
    assert_eq!(
        exit_code(&format!("{game} --arrivals 100 --slots 50 --cut")),
        Some(3)
    );
}
