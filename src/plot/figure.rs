//! A figure, and the formats that it is written in.

use std::path::Path;

use super::canvas;
use super::convert::{self, failed};
use super::sketch::{COLUMN, COLUMN_CENTIMETRES, Sketch};
use crate::error::{Error, Result};
use crate::formats;

/// A screen's pixels to a sketch's unit, so that a figure's text is as large as a web page's.
const SVG_ZOOM: f64 = 1.25;
/// A column is then 1,200 pixels wide, which prints at about 360 to the inch.
const PNG_ZOOM: f64 = 3.0;
const UNITS_PER_INCH: f64 = COLUMN / COLUMN_CENTIMETRES * 2.54;

/// A plot that is ready to be written.
pub struct Figure {
    sketch: Sketch,
    /// What PDF and PNG show in its place, if the built-in font lacks some of its characters.
    substitute: Option<Sketch>,
    warnings: Vec<String>,
}

impl From<Sketch> for Figure {
    fn from(sketch: Sketch) -> Self {
        Self {
            sketch,
            substitute: None,
            warnings: Vec::new(),
        }
    }
}

impl Figure {
    /// Adds the sketch that the built-in font can draw, and the warning that says how it differs.
    pub(super) fn with_substitute(mut self, substitute: impl Into<Self>, warning: String) -> Self {
        self.substitute = Some(substitute.into().sketch);
        self.warnings.push(warning);
        self
    }

    /// What the reader should be told about the figure: so far, that a name is in a script which
    /// the built-in font lacks.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// The figure as an SVG document. Its text stays text, and is set in the viewer's fonts.
    pub fn svg(&self) -> Result<String> {
        canvas::svg(&self.sketch, SVG_ZOOM).map_err(failed)
    }

    /// The SVG that PDF and PNG are made from.
    fn svg_to_convert(&self, zoom: f64) -> Result<String> {
        let sketch = self.substitute.as_ref().unwrap_or(&self.sketch);
        canvas::svg(sketch, zoom).map_err(failed)
    }

    /// The figure as a PDF document of one page: vector art, with its font embedded. At its own
    /// size, which is as a rule 8.5 cm wide, its text is 7.5 points high.
    pub fn pdf(&self) -> Result<Vec<u8>> {
        convert::to_pdf(&self.svg_to_convert(1.0)?, UNITS_PER_INCH)
    }

    /// The figure as a PNG image, which prints at the PDF's size.
    pub fn png(&self) -> Result<Vec<u8>> {
        convert::to_png(&self.svg_to_convert(PNG_ZOOM)?, PNG_ZOOM * UNITS_PER_INCH)
    }

    /// Fails now if [`save`](Self::save) would fail for the path's ending or folder.
    pub fn check_path(path: &Path) -> Result<()> {
        Format::of(path)?;
        formats::check_writable(path)
    }

    /// Writes the figure in the format that the path's ending names: `.svg`, `.pdf` or `.png`.
    pub fn save(&self, path: &Path) -> Result<()> {
        let bytes = match Format::of(path)? {
            Format::Svg => self.svg()?.into_bytes(),
            Format::Pdf => self.pdf()?,
            Format::Png => self.png()?,
        };
        formats::write(path, bytes)
    }
}

enum Format {
    Svg,
    Pdf,
    Png,
}

impl Format {
    fn of(path: &Path) -> Result<Self> {
        match formats::ending(path).as_str() {
            "svg" => Ok(Self::Svg),
            "pdf" => Ok(Self::Pdf),
            "png" => Ok(Self::Png),
            _ => Err(Error::invalid(
                "`plot`",
                "the file must end in .svg, .pdf or .png",
            )),
        }
    }
}
