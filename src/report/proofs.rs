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
    "certificates",
    "ceiling",
    "variants",
    "formal"
];

#[derive(Serialize)]
struct Link {
    path: String,
    title: String,
}

pub(super) fn add(contents: &mut Contents) -> Result<()> {
    let is_held = |name: &str| PAGES.iter().any(|(held, _)| *held == name);
    let mut links = Vec::new();
    for (name, source) in PAGES {
        let path = format!("proofs/{name}.html");
        let first_line = source.lines().next().unwrap_or_default();
        let title = first_line.trim_start_matches("# ").replace('`', "");
        let body = markdown::html(source, is_held);
        contents.file(path.clone(), page::render_proofs(&title, &body)?);
        links.push(Link { path, title });
    }
    contents.value("proofs", links);
    Ok(())
}
