//! A figure, and the formats that it is written in.

use std::path::Path;

use plotters::prelude::*;

use super::canvas::{Canvas, Drawn};
use super::chart::{self, Chart};
use super::convert;
use super::sketch::Sketch;
use crate::error::{Error, Result};
use crate::formats;

/// plotters works in whole pixels, so a figure is drawn this many times larger than it is shown.
const SVG_SCALE: u32 = 4;
const PNG_ZOOM: f32 = 2.0;
/// A chart of 520 pixels is then 8.5 cm wide, as one column of a paper is.
const PIXELS_PER_INCH: f64 = 520.0 / 8.5 * 2.54;

enum Content {
    Charts(Vec<Chart>),
    Sketch(Sketch),
}

/// A plot that is ready to be written.
pub struct Figure(Content);

impl From<Sketch> for Figure {
    fn from(sketch: Sketch) -> Self {
        Self(Content::Sketch(sketch))
    }
}

impl Figure {
    /// A grid of charts above one legend.
    pub(crate) fn charts(charts: Vec<Chart>) -> Self {
        Self(Content::Charts(charts))
    }

    fn size(&self) -> (u32, u32) {
        match &self.0 {
            Content::Charts(charts) => chart::size(charts),
            Content::Sketch(sketch) => sketch.size,
        }
    }

    fn draw<B: DrawingBackend>(&self, backend: B, scale: u32) -> Result<()> {
        let canvas = Canvas {
            area: backend.into_drawing_area(),
            scale,
        };
        let attempt = || -> Drawn<B> {
            canvas.area.fill(&WHITE)?;
            match &self.0 {
                Content::Charts(charts) => chart::draw_all(&canvas, charts)?,
                Content::Sketch(sketch) => sketch.draw(&canvas)?,
            }
            canvas.area.present()
        };
        attempt().map_err(failed)
    }

    /// The figure as an SVG document.
    pub fn svg(&self) -> Result<String> {
        let ((width, height), mut svg) = (self.size(), String::new());
        self.draw(
            SVGBackend::with_string(&mut svg, (width * SVG_SCALE, height * SVG_SCALE)),
            SVG_SCALE,
        )?;
        let attributes =
            |scale| format!("width=\"{}\" height=\"{}\"", width * scale, height * scale);
        Ok(svg.replacen(&attributes(SVG_SCALE), &attributes(1), 1))
    }

    /// The figure as a PDF document of one page: vector art, with its font embedded.
    pub fn pdf(&self) -> Result<Vec<u8>> {
        convert::to_pdf(&self.svg()?, PIXELS_PER_INCH)
    }

    /// The figure as a PNG image.
    pub fn png(&self) -> Result<Vec<u8>> {
        convert::to_png(&self.svg()?, PNG_ZOOM)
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

pub(super) fn failed(cause: impl std::fmt::Display) -> Error {
    Error::invalid("`plot`", format!("the figure could not be drawn: {cause}"))
}
