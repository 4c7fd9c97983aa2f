//! `storybound::formats` and `storybound::plot`.

use std::fmt::Debug;
use std::path::Path;

use storybound::Result;
use storybound::ceilings::sweep;
use storybound::certificate::{Claim, GuaranteeCertificate, RenewalCertificate};
use storybound::formats::{self, MatrixFile, MatrixOptions, Parsed};
use storybound::matrix_game::MatrixGame;
use storybound::plot::Figure;

use crate::rust_api::PlainData;

const _: fn(&sweep::Table) -> Result<String> = formats::bounds_latex;
const _: fn(&Path) -> Result<()> = formats::check_latex_path;
const _: fn(&Path) -> Result<()> = formats::check_matrix_path;
const _: fn(&[u8], &MatrixOptions) -> Result<Parsed<MatrixFile>> = formats::parse_matrix_with;

implements!(MatrixOptions: Copy, Debug, Default, PlainData);
fields!(MatrixOptions { header: Option<bool>, labels: Option<bool>, pairs: bool });

implements!(MatrixFile: Clone, Debug, PlainData);
fields!(MatrixFile {
    game: MatrixGame,
    reading: String
});

const _: fn(&Claim) -> Figure = Figure::claim;
const _: fn(&RenewalCertificate) -> Figure = Figure::gaps;
const _: fn(&GuaranteeCertificate) -> Figure = Figure::modes;
const _: fn(&Figure) -> &[String] = Figure::warnings;
const _: fn(&Figure) -> Result<Vec<u8>> = Figure::pdf;
