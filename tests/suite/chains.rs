//! The checker of chains, against that of forests, sums over paths, and laws that are known.

use std::collections::BTreeMap;

use itertools::Itertools;
use rand::Rng;
use serde_json::{Value, json};
use storybound::certificate::{ChainCertificate, Claim};
use storybound::plot::Figure;
use storybound::{Beta, Rational};

use crate::support::*;

/// Each file, with its stationary law up to a factor.
const SAMPLES: [(&str, &[u64]); 3] = [
    ("chain-cycle", &[1, 1, 1]),
    ("chain-low", &[3, 4, 2, 1, 3]),
    ("chain-high", &[2, 2, 2, 1, 1]),
];

#[derive(Clone)]
struct Node {
    length: u64,
    rent: Rational,
    pays: BTreeMap<u64, Rational>,
    next: Vec<(usize, Rational)>,
}

fn fraction(value: &Value) -> Rational {
    number(value.as_str().unwrap())
}

fn nodes_of(document: &Value) -> Vec<Node> {
    let pairs = |list: &Value, key: &str, other: &str| {
        let pair = |item: &Value| (item[key].as_u64().unwrap(), fraction(&item[other]));
        list.as_array().unwrap().iter().map(pair).collect_vec()
    };
    let node = |node: &Value| {
        let next = pairs(&node["next"], "node", "probability").into_iter();
        Node {
            length: node["length"].as_u64().unwrap(),
            rent: fraction(&node["rent"]),
            pays: BTreeMap::from_iter(pairs(&node["pays"], "length", "amount")),
            next: next.map(|(to, chance)| (to as usize, chance)).collect(),
        }
    };
    let nodes = document["nodes"].as_array().unwrap();
    nodes.iter().map(node).collect()
}

/// A file that claims nothing but that the nodes pass their checks.
fn document(nodes: &[Node], beta: &str) -> Value {
    let node = |node: &Node| {
        let pays = node.pays.iter();
        let pays = pays.map(|(length, pay)| json!({"length": length, "amount": pay.to_string()}));
        let next = node.next.iter();
        let next = next.map(|(to, chance)| json!({"node": to, "probability": chance.to_string()}));
        json!({"length": node.length, "rent": node.rent.to_string(),
               "pays": pays.collect_vec(), "next": next.collect_vec()})
    };
    json!({"format": "storybound-chain", "version": 1, "beta": beta, "benchmark": "preemptive",
           "lengths": nodes[0].pays.keys().collect_vec(), "bound": "1e100",
           "nodes": nodes.iter().map(node).collect_vec()})
}

fn assert_broken(document: &Value, at: &str) {
    let verdict = verify_document(document).unwrap();
    assert!(!verdict.valid && exact(&verdict.proved).is_one());
    assert!(verdict.attained_at.unwrap().starts_with(at), "{at}");
}

#[test]
fn the_samples_prove_just_their_bounds_and_are_written_back_whole() {
    for (name, _) in SAMPLES {
        let mut document = stored_document(name);
        let chain = ChainCertificate::from_json(document.to_string().as_bytes()).unwrap();
        let verdict = chain.verify().unwrap();
        assert!(verdict.valid && exact(&verdict.proved) == *chain.bound());
        let again = Claim::from_json(chain.to_json().as_bytes()).unwrap();

        document["bound"] = (chain.bound() - number("1e-50")).to_string().into();
        assert!(!verify_document(&document).unwrap().valid);
        assert_eq!(again, Claim::Chain(chain));
    }
}

fn least_ratio(from: &Node, to: &Node) -> Rational {
    let ratios = to.pays.values().zip(from.pays.values());
    ratios.map(|(after, before)| after / before).min().unwrap()
}

fn mean_ratio(chain: &[Node], node: &Node) -> Rational {
    let next = node.next.iter();
    total(next.map(|(to, chance)| chance * least_ratio(node, &chain[*to])))
}

/// The proof's adversary for a number of steps, as one forest of endless jobs.
struct Cut<'a> {
    chain: &'a [Node],
    beta: &'a Beta,
    steps: u64,
    forest: Vec<Value>,
    mean_optimum: Rational,
}

/// A history, up to the step that is to be added.
struct History {
    parent: Option<usize>,
    time: u64,
    probability: Rational,
    scale: Rational,
    /// The best value so far, which is what `opt*` runs, and what that has earned.
    best: Rational,
    optimum: Rational,
}

impl Cut<'_> {
    fn grow(&mut self, node: &Node, past: History) {
        let beta = self.beta.exact();
        let value = &past.scale * &node.pays[&node.length] / watched(self.beta, 0, node.length);
        let job = json!({"length": node.length, "value": value.to_string(), "endless": true});
        let index = self.forest.len();
        self.forest
            .push(json!({"parent": past.parent, "jobs": [job]}));
        let best = past.best.max(value);
        let now = &best * power(beta, past.time);
        if past.time + 1 == self.steps {
            // With these weights, the forest's ceiling is the mean reply over the mean optimum.
            let weight = past.probability * (past.optimum + now / (Rational::ONE - beta));
            self.forest[index]["ends"] = json!([{"weight": weight.to_string()}]);
            self.mean_optimum += weight;
            return;
        }
        let chain = self.chain;
        for (to, probability) in &node.next {
            let tilt = least_ratio(node, &chain[*to]) / mean_ratio(chain, node);
            let history = History {
                parent: Some(index),
                time: past.time + 1,
                probability: &past.probability * probability * &tilt,
                scale: &past.scale / tilt / beta,
                best: best.clone(),
                optimum: &past.optimum + &now,
            };
            self.grow(&chain[*to], history);
        }
    }
}

/// What the best algorithm earns on the cut chain, by the checker of forests, and what `opt*` does.
fn reply_and_optimum(document: &Value, law: &[u64], steps: u64) -> (Rational, Rational) {
    let chain = nodes_of(document);
    let mut cut = Cut {
        chain: &chain,
        beta: &beta(document["beta"].as_str().unwrap()),
        steps,
        forest: Vec::new(),
        mean_optimum: Rational::ZERO,
    };
    for (node, weight) in chain.iter().zip(law) {
        let history = History {
            parent: None,
            time: 0,
            probability: (*weight).into(),
            scale: Rational::ONE,
            best: Rational::ZERO,
            optimum: Rational::ZERO,
        };
        cut.grow(node, history);
    }
    let mut forest = document.clone();
    forest["format"] = "storybound-forest".into();
    forest["forests"] = json!([{"nodes": cut.forest}]);
    let ceiling = exact(&verify_document(&forest).unwrap().proved);
    (ceiling * &cut.mean_optimum, cut.mean_optimum)
}

/// The first and last steps add nearly the same to any long cut, so they drop out of a difference.
#[test]
fn further_steps_of_a_cut_chain_give_the_best_reply_just_the_ceiling() {
    for (name, law) in SAMPLES {
        let document = stored_document(name);
        let ceiling = exact(&verify_document(&document).unwrap().proved);
        let (reply, optimum) = reply_and_optimum(&document, law, 12);
        let (later_reply, later_optimum) = reply_and_optimum(&document, law, 15);
        let share = (later_reply - reply) / (later_optimum - optimum);
        let error = (share / ceiling - Rational::ONE).to_f64().value();
        assert!(error.abs() < 1e-4, "{name}: {error}");
    }
}

/// The mean rent of this many steps, path by path.
fn rent_from(nodes: &[Node], at: usize, steps: u64) -> Rational {
    if steps == 0 {
        return Rational::ZERO;
    }
    let later = |(to, chance): &(usize, Rational)| chance * rent_from(nodes, *to, steps - 1);
    &nodes[at].rent + total(nodes[at].next.iter().map(later))
}

/// A ring with chords, whose pays are just their rents.
fn any_chain(random: &mut impl Rng) -> Vec<Node> {
    let count = random.random_range(1..7);
    let lengths = [random.random_range(1..3), random.random_range(3..6)];
    let node = |at: usize| {
        let chance = number(&format!("1/{}", random.random_range(1..8)));
        let chord = (random.random_range(0..count), Rational::ONE - &chance);
        Node {
            length: lengths[random.random_range(0..2)],
            rent: number(&format!("{}/7", random.random_range(1..20))),
            pays: BTreeMap::new(),
            next: vec![((at + 1) % count, chance), chord],
        }
    };
    let mut nodes = (0..count).map(node).collect_vec();
    for (at, length) in (0..count).cartesian_product(lengths) {
        let rent = rent_from(&nodes, at, length);
        nodes[at].pays.insert(length, rent);
    }
    nodes
}

#[test]
fn a_pay_may_be_its_rent_and_no_hair_more() {
    let mut random = seeded(32);
    for _ in 0..40 {
        let mut nodes = any_chain(&mut random);
        assert!(verify_document(&document(&nodes, "1/100")).unwrap().valid);
        let at = random.random_range(0..nodes.len());
        let pay = nodes[at].pays.iter_mut().nth(random.random_range(0..2));
        let (length, pay) = pay.unwrap();
        *pay += number("1e-40");
        let fault = format!("node {at}, check (R): a job of length {length} ");
        assert_broken(&document(&nodes, "1/100"), &fault);
    }
}

#[test]
fn beta_may_be_the_mean_of_the_least_ratios_and_no_hair_more() {
    let mut random = seeded(34);
    for _ in 0..40 {
        let nodes = any_chain(&mut random);
        let means = nodes.iter().map(|node| mean_ratio(&nodes, node));
        let (at, least) = means.enumerate().min_by(|a, b| a.1.cmp(&b.1)).unwrap();
        if least < Rational::ONE {
            let allowed = document(&nodes, &least.to_string());
            assert!(verify_document(&allowed).unwrap().valid);
            let higher = document(&nodes, &(least + number("1e-40")).to_string());
            assert_broken(&higher, &format!("node {at}, check (K)"));
        }
    }
}

/// On a graph with weighted edges, a random walk visits each node in proportion to its weight.
#[test]
fn the_law_of_a_random_walk_on_200_nodes_is_found_exactly() {
    let (mut random, count) = (seeded(33), 200);
    let mut edges = vec![Vec::new(); count];
    for at in 0..count {
        for to in [(at + 1) % count, random.random_range(0..count)] {
            let weight = Rational::from(random.random_range(1..1_000_000_000u64));
            edges[at].push((to, weight.clone()));
            edges[to].push((at, weight));
        }
    }
    let (mut nodes, mut rents, mut weights) = (Vec::new(), Rational::ZERO, Rational::ZERO);
    for edges in edges {
        let weight = total(edges.iter().map(|(_, weight)| weight.clone()));
        let rent = Rational::from(random.random_range(1..100));
        rents += &rent * &weight;
        weights += &weight;
        nodes.push(Node {
            length: 1,
            rent,
            pays: [(1, Rational::ONE)].into(),
            next: edges.into_iter().map(|(to, w)| (to, w / &weight)).collect(),
        });
    }
    let verdict = verify_document(&document(&nodes, "1/2")).unwrap();
    assert_eq!(exact(&verdict.proved), rents / weights);
}

#[test]
fn a_malformed_file_is_refused_with_its_node_and_can_still_be_shown() {
    let one_pay = json!([{"length": 3, "amount": 1}]);
    let never = json!([{"node": 0, "probability": 1}, {"node": 3, "probability": 0}]);
    #[rustfmt::skip]
    let cases = [
        ("/nodes/2/next/0/probability", json!("1/3"), "nodes[2].next: the probabilities sum to"),
        ("/nodes/2/next/0/probability", json!("-1/2"), "nodes[2].next: entry 0 is negative"),
        ("/nodes/2/next", json!([]), "nodes[2].next: the probabilities sum to '0'"),
        ("/nodes/2/next", never, "nodes[3]: it cannot be reached"),
        ("/nodes/4/next/0/node", json!(3), "nodes[3]: node 0 cannot be reached"),
        ("/nodes/4/next/0/node", json!(5), "nodes[4].next: 5 names no node"),
        ("/nodes/3/pays", one_pay, "nodes[3].pays: there is none for length 2"),
        ("/nodes/0/pays", json!([]), "nodes[0].pays: there is none for length 2"),
        ("/nodes/1/pays/0/amount", json!(0), "nodes[1].pays: the amount for length 2"),
        ("/nodes/1/pays/0/length", json!(3), "nodes[1].pays: length 3 appears twice"),
        ("/nodes/1/pays/0/length", json!(4), "nodes[1].pays: 4 is not among"),
        ("/nodes/1/length", json!(1), "nodes[1].length: 1 is not among"),
        ("/nodes/4/rent", json!("-1e-9"), "nodes[4].rent: a rent cannot be negative"),
        ("/nodes/4/rent", json!(null), "nodes[4].rent: the field is missing"),
        ("/nodes", json!([]), "nodes: there is none"),
        ("/benchmark", json!("opt"), "benchmark: a chain proves nothing against opt"),
        ("/version", json!(2), "version"),
    ];
    for (field, value, words) in cases {
        assert_refused("chain-high", field, value.clone(), 2, words);
        let mut document = stored_document("chain-high");
        *document.pointer_mut(field).unwrap() = value;
        if let Ok(claim) = Claim::from_json(document.to_string().as_bytes()) {
            assert!(claim.to_string().contains("releases"));
            assert!(Figure::claim(&claim).svg().unwrap().contains("NOT PROVED"));
        }
    }
}

#[test]
fn a_chain_past_a_limit_is_refused() {
    let ring = |count: usize, length: u64, stay: &str| {
        let node = |at| Node {
            length,
            rent: Rational::ONE,
            pays: [(length, Rational::ONE)].into(),
            next: vec![
                (at, number(stay)),
                ((at + 1) % count, Rational::ONE - number(stay)),
            ],
        };
        document(&(0..count).map(node).collect_vec(), "1/2")
    };
    assert!(verify_document(&ring(1000, 2, "0")).unwrap().valid);
    let mut padded = ring(1, 2, "0");
    padded["note"] = " ".repeat(16 << 20).into();
    for (document, words) in [
        (ring(1001, 2, "0"), "more than 1000 nodes"),
        (ring(50, 2, "1e-1000"), "too many digits"),
        (ring(1, 10_000_000, "0"), "lengths whose sum"),
        (ring(100, 60_000, "1/3"), "too many steps"),
        (padded, "16 MiB"),
    ] {
        let error = verify_document(&document).unwrap_err();
        assert!(error.exit_code() == 3 && error.to_string().contains(words));
    }
}

#[test]
fn verify_names_the_check_that_fails_and_claims_no_ceiling() {
    let mut document = stored_document("chain-high");
    document["nodes"][4]["rent"] = "0.637999999".into();
    let folder = tempfile::tempdir().unwrap();
    let mut command = storybound();
    command
        .current_dir(&folder)
        .write_stdin(document.to_string());
    let run = command.args(["verify", "-", "--tree", "--plot", "a.svg"]);
    let printed = String::from_utf8(run.assert().code(1).get_output().stdout.clone()).unwrap();
    for words in [
        "against preemptive",
        "INVALID",
        "check (R)",
        "0 (0.5), 3 (0.5)",
    ] {
        assert!(printed.contains(words), "{printed}");
    }
    let figure = std::fs::read_to_string(folder.path().join("a.svg")).unwrap();
    assert!(figure.contains("INVALID") && !figure.contains("0.872"));
}
