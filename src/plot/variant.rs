//! A variant's adversary, drawn as a tree of requests.

use super::{Figure, font, tree};
use crate::certificate::VariantCertificate;

pub(super) fn figure(certificate: &VariantCertificate, finding: &str) -> Figure {
    let heading = format!("{}\n{finding}", certificate.heading());
    let twigs = certificate.twigs();
    let sketch =
        |spell: fn(&str) -> String| tree::sketch(&heading, certificate.legend(), &twigs, spell);
    let figure = Figure::from(sketch(str::to_string));
    if twigs.iter().all(|twig| font::covers(&twig.jobs)) {
        return figure;
    }
    let warning = "the built-in font cannot draw some requests; PDF and PNG show their characters' \
                   codes instead, and SVG relies on its viewer's fonts";
    figure.with_substitute(sketch(with_codes), warning.into())
}

/// The text, with a code for each character that the font lacks.
fn with_codes(text: &str) -> String {
    let spell = |character: char| match font::covers(&character.to_string()) {
        true => character.to_string(),
        false => character.escape_unicode().to_string(),
    };
    text.chars().map(spell).collect()
}
