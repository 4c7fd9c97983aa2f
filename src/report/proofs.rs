//! The pages of `docs/` that the report rests on. People are sent its folder alone, so they go in it.

mod markdown;
mod scripts;

use serde::Serialize;

use super::contents::Contents;
use super::page;
use crate::error::Result;

/// Pairs the name of each page with its Markdown, as it was when this build was made.
macro_rules! pages {
    ($($name:literal),* $(,)?) => {
        &[$(($name, include_str!(concat!("../../docs/", $name, ".md")))),*]
    };
}

const PAGES: &[(&str, &str)] = pages![
    "proofs",
    "exact-ratios",
    "hold",
    "incentives",
    "policy",
    "certificates",
    "ceiling",
    "variants",
    "formal"
];

/// The pages that those name for a definition, a format or a limit.
const BACKGROUND: &[(&str, &str)] =
    pages!["algorithms", "design", "open-lengths", "formats", "limits"];

/// All that has to be read to trust the theorems in Coq.
const STATEMENTS: [(&str, &str); 4] = [
    ("Statements.v", include_str!("../../formal/Statements.v")),
    (
        "LagStatements.v",
        include_str!("../../formal/LagStatements.v"),
    ),
    (
        "HoldStatements.v",
        include_str!("../../formal/HoldStatements.v"),
    ),
    (
        "ExactStatements.v",
        include_str!("../../formal/ExactStatements.v"),
    ),
];

#[derive(Serialize)]
struct Link {
    path: String,
    title: String,
}

pub(super) fn add(contents: &mut Contents) -> Result<()> {
    for (list, pages) in [("proofs", PAGES), ("background", BACKGROUND)] {
        let mut links = Vec::new();
        for (name, source) in pages {
            links.push(add_page(contents, name, source)?);
        }
        contents.value(list, links);
    }
    let mut links = Vec::new();
    for (name, source) in STATEMENTS {
        let listing = format!("# {name}\n\n````\n{source}````\n");
        links.push(add_page(contents, name, &listing)?);
    }
    contents.value("statements", links);
    Ok(())
}

fn add_page(contents: &mut Contents, name: &str, source: &str) -> Result<Link> {
    let path = format!("proofs/{name}.html");
    let first_line = source.lines().next().unwrap_or_default();
    let title = first_line.trim_start_matches("# ").replace('`', "");
    let (body, sections) = markdown::html(source, target);
    contents.file(path.clone(), page::render_proofs(&title, &body, &sections)?);
    Ok(Link { path, title })
}

/// Where the report has a file that the docs link to, as seen from its pages of proofs.
fn target(file: &str) -> Option<String> {
    if let Some(within) = file.strip_prefix("../reports/") {
        return Some(format!("../{within}"));
    }
    let name = file
        .trim_start_matches("../formal/")
        .trim_end_matches(".md");
    let mut held = PAGES.iter().chain(BACKGROUND).chain(&STATEMENTS);
    held.any(|(held, _)| *held == name)
        .then(|| format!("{name}.html"))
}
