//! The committed report is what this build writes.

mod figures;

use std::fs;
use std::path::Path;

use storybound::{Monitor, report};

#[test]
fn the_committed_report_is_fresh_and_other_files_are_left_alone() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("notes.txt"), "mine").unwrap();
    let outcome = report::write(folder.path(), &Monitor::default()).unwrap();
    assert_eq!(outcome.failed_checks, [""; 0]);
    assert_eq!(
        fs::read_to_string(folder.path().join("notes.txt")).unwrap(),
        "mine"
    );
    let page = fs::read_to_string(&outcome.files[0]).unwrap();
    for file in &outcome.files {
        let name = Path::new(file).strip_prefix(folder.path()).unwrap();
        let is_fresh = fs::read(Path::new("reports").join(name)).ok() == fs::read(file).ok();
        assert!(
            is_fresh,
            "{} is stale; run cargo run --release -- report",
            name.display()
        );
        assert!(
            name == Path::new("index.html")
                || page.contains(&*name.file_name().unwrap().to_string_lossy()),
            "{file} is not linked"
        );
    }
    let committed: usize = ["figures", "tables", "certificates"]
        .iter()
        .map(|name| {
            fs::read_dir(Path::new("reports").join(name))
                .unwrap()
                .count()
        })
        .sum();
    assert_eq!(
        committed + 1,
        outcome.files.len(),
        "reports holds a file that the report no longer writes"
    );
}
