//! The page that comes of a folder with stray, added and false files in it.

use std::fs;

use include_dir::{Dir, DirEntry, File};
use tempfile::TempDir;

use super::add_from;
use crate::report::contents::Contents;
use crate::report::{Outcome, prepare, publish};

/// `phase` for k = 2 at β = 1/2, which proves 3/4.
const GUARANTEE: &str = r#"{
    "format": "storybound-guarantee", "version": 1,
    "beta": "1/2", "lengths": [2], "bound": "3/4",
    "modes": [{"lags": ["1/2", "1/2"], "plans": [{"length": 2,
        "routes": [{"weight": "1/2", "lag": 0, "books": 0},
                   {"weight": "1/2", "lag": 1, "books": 1}],
        "then": [[{"mode": 0, "weight": "1"}]]}]}]}"#;
/// The renewal adversary for k = 3 at β = 1/2, which proves 7/12.
const RENEWAL: &str = r#"{
    "format": "storybound-renewal", "version": 1,
    "beta": "1/2", "lengths": [1, 3], "bound": "7/12",
    "length": 3, "gaps": ["2/3", "1/3"], "potential": ["0", "-1/4", "-1/2"]}"#;

struct Written {
    outcome: Outcome,
    folder: TempDir,
}

impl Written {
    /// The report with this one section.
    fn from<'a>(entries: &'a [DirEntry<'a>]) -> Self {
        let mut contents = Contents::default();
        add_from(&mut contents, &Dir::new("", entries)).unwrap();
        let folder = tempfile::tempdir().unwrap();
        prepare(folder.path()).unwrap();
        let outcome = publish(contents, folder.path()).unwrap();
        Self { outcome, folder }
    }

    fn read(&self, path: &str) -> String {
        fs::read_to_string(self.folder.path().join(path)).unwrap()
    }
}

fn file<'a>(path: &'a str, text: &'a str) -> DirEntry<'a> {
    DirEntry::File(File::new(path, text.as_bytes()))
}

#[test]
fn stray_files_break_nothing_and_json_ones_are_named() {
    let unbalanced = RENEWAL.replace("2/3", "1/3");
    let within = [file("old/notes.txt", "mine")];
    let written = Written::from(&[
        DirEntry::File(File::new(".DS_Store", b"\0\xff\xfe")),
        DirEntry::Dir(Dir::new("old", &within)),
        file("cut <b>short.json", &RENEWAL[..60]),
        file("family.json", r#"{"instances": []}"#),
        file("unbalanced.json", &unbalanced),
    ]);
    assert_eq!(written.outcome.failed_checks, [""; 0]);
    let page = written.read("index.html");
    for name in ["cut &lt;b&gt;short", "family", "unbalanced"] {
        assert!(page.contains(&format!("<li>{name}.json: ")), "{name}");
    }
    assert!(!page.contains("DS_Store") && !page.contains("notes.txt"));
}

#[test]
fn added_files_show_up_whatever_their_kind_name_or_folder() {
    let within = [file("new/#1.json", RENEWAL)];
    let written = Written::from(&[
        file("new #1.json", GUARANTEE),
        DirEntry::Dir(Dir::new("new", &within)),
    ]);
    assert_eq!(written.outcome.failed_checks, [""; 0]);
    let page = written.read("index.html");
    for (path, text) in [
        ("certificates/new--1.json", GUARANTEE),
        ("certificates/new--1-2.json", RENEWAL),
    ] {
        assert!(page.contains(&format!("href=\"{path}\"")), "{path}");
        assert_eq!(written.read(path), text);
    }
    // 7/12 is 0.58333…, and is both the guarantee and the ceiling.
    let row = "\"{1,3}\",opt,0.5,0.583333,0.583334,0.583334,0,holds,certificates/new--1-2.json";
    assert!(written.read("tables/open-lengths.csv").contains(row));
}

#[test]
fn a_false_claim_is_shown_as_failed_and_nothing_rests_on_it() {
    let too_low = RENEWAL.replace("7/12", "11/20");
    let too_high = GUARANTEE.replace("3/4", "4/5");
    let entries = [file("high.json", &too_high), file("low.json", &too_low)];
    let written = Written::from(&entries);

    let failed = ["high", "low"].map(|name| format!("the stored certificate {name} is valid"));
    assert_eq!(written.outcome.failed_checks, failed);
    assert_eq!(written.outcome.findings, [""; 0]);
    let page = written.read("index.html");
    for claim in &failed {
        assert!(page.contains(&format!("<a href=\"#open-lengths\">{claim}</a>")));
        let line = format!("FAILED: {claim}\n");
        assert!(written.outcome.to_string().contains(&line));
    }
    assert!(written.read("tables/guarantees.csv").contains("FAILS"));
    let known = written.read("tables/known.csv");
    assert!(known.contains("in doubt") && !known.contains("machine-checked"));
    // The false ceiling for lengths 1 and 3 would otherwise lower the one for 1, 2 and 3.
    let figure = "figures/lengths-1-2-3.svg";
    assert_eq!(written.read(figure), Written::from(&[]).read(figure));
}
