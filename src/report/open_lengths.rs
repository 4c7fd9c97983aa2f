//! Other sets of lengths: guarantees, and the stored certificates checked again.

use itertools::Itertools;
use rayon::prelude::*;

use super::adversaries::meets_its_guarantee;
use super::betas;
use super::section::{Section, cells};
use crate::algorithms::BuiltIn;
use crate::bounds::Forms;
use crate::certificate::Certificate;
use crate::error::Result;
use crate::model::{Beta, Lengths};
use crate::number::{Number, Rational, Real, Rounding, decimal, to_float};
use crate::offline::Benchmark;
use crate::plot::{Chart, Figure, Look, Series};
use crate::search;

/// The best certificates from long runs of `explore`. They are part of the binary, so that the
/// report works anywhere.
static STORED: include_dir::Dir = include_dir::include_dir!("$CARGO_MANIFEST_DIR/certificates");
const DRAWN: [&str; 3] = ["2,3", "1,2,3", "1,2,3,4"];
const JUDGED_JOBS: u64 = 4;
const JUDGED_HORIZON: u64 = 5;

/// A stored certificate with its name, and c(k) for its setting.
struct Found {
    name: String,
    certificate: Certificate,
    tight: Rational,
}

impl Found {
    fn gain(&self) -> Rational {
        &self.tight - self.certificate.bound()
    }

    fn is(&self, lengths: &Lengths, benchmark: Benchmark) -> bool {
        self.certificate.lengths() == lengths && self.certificate.benchmark() == benchmark
    }
}

fn stored() -> Result<Vec<Found>> {
    let read = |file: &include_dir::File| {
        let certificate = Certificate::from_json(file.contents())?;
        let tight = Forms::exact(certificate.beta())
            .tight(certificate.lengths().longest())
            .upper();
        Ok(Found {
            name: file
                .path()
                .file_stem()
                .unwrap_or_default()
                .to_string_lossy()
                .into(),
            certificate,
            tight,
        })
    };
    let mut found: Vec<Found> = STORED.files().map(read).collect::<Result<_>>()?;
    let order = |Found { certificate: c, .. }: &Found| {
        (
            c.benchmark() != Benchmark::Opt,
            c.lengths().longest(),
            c.lengths().as_slice().len(),
            c.beta().clone(),
        )
    };
    found.sort_by_key(order);
    Ok(found)
}

fn bounds_figure(lengths: &Lengths, found: &[Found]) -> Result<Figure> {
    let (grid, k) = (betas(1, 100)?, lengths.longest());
    let curve = |form: &dyn Fn(&Beta) -> Real| {
        grid.iter()
            .map(|beta| (beta.approx(), Number::from(form(beta)).approx()))
            .collect_vec()
    };
    let (tight, guarantee) = (
        curve(&|beta| Forms::enclosed(beta).tight(k)),
        curve(&|beta| BuiltIn::best_guarantee(lengths, beta).0),
    );
    let without_blocks = |beta: &Beta| {
        let forms = Forms::enclosed(beta);
        let others = [
            forms.greedy(k),
            Real::from(1) / &Real::from(k),
            forms.tight(lengths.lcm().unwrap_or(k)),
        ];
        Real::Enclosed(
            others
                .iter()
                .map(Real::enclosure)
                .fold(crate::number::Enclosure::ZERO, |best, other| {
                    best.max(other)
                }),
        )
    };
    let ceilings = |benchmark| {
        found
            .iter()
            .filter(move |found| found.is(lengths, benchmark))
            .map(|found| {
                (
                    found.certificate.beta().approx(),
                    to_float(found.certificate.bound()),
                )
            })
    };
    let series = vec![
        Series::new(
            "the gap that remains",
            Look::GAP,
            tight.iter().chain(guarantee.iter().rev()).copied(),
        ),
        Series::new("c(k), a ceiling", Look::TIGHT, tight),
        Series::new("best guarantee", Look::GUARANTEE, guarantee),
        Series::new("the same, without blocks", Look::A2, curve(&without_blocks)),
        Series::new(
            "certified ceiling, opt",
            Look::RINGS,
            ceilings(Benchmark::Opt),
        ),
        Series::new(
            "certified ceiling, opt*",
            Look::SQUARES,
            ceilings(Benchmark::Preemptive),
        ),
    ];
    Ok(Figure::charts(vec![Chart::of_ratios(
        format!("Lengths {lengths}"),
        series,
    )]))
}

fn gains_figure(sets: &[Lengths], found: &[Found]) -> Figure {
    let gains = |(lengths, look): (&Lengths, Look)| {
        let points = found
            .iter()
            .filter(|found| found.is(lengths, Benchmark::Opt))
            .map(|found| (found.certificate.beta().approx(), to_float(&found.gain())));
        Series::new(format!("lengths {lengths}"), look, points)
    };
    let series = sets
        .iter()
        .zip([Look::RINGS, Look::TRIANGLES, Look::SQUARES])
        .map(gains)
        .collect();
    Figure::charts(vec![Chart {
        y_label: "c(k) − ceiling",
        y_range: None,
        ..Chart::of_ratios("How far below c(k), against opt", series)
    }])
}

fn judge_blocks(section: &mut Section, sets: &[Lengths]) -> Result<()> {
    let options = search::Options {
        jobs: Some(JUDGED_JOBS),
        horizon: Some(JUDGED_HORIZON),
        ..Default::default()
    };
    let mut rows = Vec::new();
    for (lengths, beta) in sets.iter().cartesian_product(["0.3", "0.7"]) {
        let outcome = search::worst_case(
            &BuiltIn::Blocks.into(),
            lengths,
            &beta.parse()?,
            &options,
            &Default::default(),
        )?;
        let verdict = section.check(
            &format!("the worst ratio of blocks on lengths {lengths} is its guarantee"),
            meets_its_guarantee(&outcome),
        );
        rows.push(cells![lengths, beta, outcome.ratio.rounded(9), verdict]);
    }
    let caption = format!(
        "The exhaustive search against blocks, with at most {JUDGED_JOBS} jobs arriving before time {JUDGED_HORIZON}."
    );
    section.table(
        "blocks",
        caption,
        &["lengths", "β", "worst ratio", "equal to the guarantee"],
        rows,
    );
    Ok(())
}

pub(super) fn section() -> Result<Section> {
    let mut section = Section::new("open", "Other sets of lengths: still open");
    section.paragraph(
        "With k the longest length, c(k) is always a ceiling, and it is tight when every length divides k. \
         Otherwise the best ratio is unknown. The certificates below were found by search, so better ones may \
         exist; each is checked again here. The best guarantee is that of blocks, a variant of phase, except at \
         high β, where it is greedy's.",
    );
    let (found, sets): (_, Vec<Lengths>) = (
        stored()?,
        DRAWN.iter().map(|text| text.parse()).try_collect()?,
    );
    for lengths in &sets {
        let name = format!("lengths-{}", lengths.as_slice().iter().join("-"));
        section.figure(
            &name,
            &bounds_figure(lengths, &found)?,
            format!("Guarantee and ceiling for lengths {lengths}."),
            false,
        )?;
    }
    section.figure(
        "gains",
        &gains_figure(&sets, &found),
        "The certified ceilings are below c(k), but not by much.",
        false,
    )?;
    let verdicts: Vec<_> = found
        .par_iter()
        .map(|found| found.certificate.verify())
        .collect::<Result<_>>()?;
    let mut rows = Vec::new();
    for (found, verdict) in found.iter().zip(verdicts) {
        let Found {
            name,
            certificate,
            tight,
        } = found;
        let (guarantee, algorithm) =
            BuiltIn::best_guarantee(certificate.lengths(), certificate.beta());
        let verdict = section.check(
            &format!("{name} is valid and below c(k)"),
            verdict.valid && certificate.bound() < tight,
        );
        let (below, above) = (
            |value: &Rational| decimal(value, 7, Rounding::Down),
            |value: &Rational| decimal(value, 7, Rounding::Up),
        );
        let (floor, gap) = (
            format!("{} ({algorithm})", below(&guarantee.lower())),
            decimal(&(certificate.bound() - guarantee.lower()), 3, Rounding::Up),
        );
        let (setting, file) = (
            cells![
                certificate.lengths(),
                certificate.benchmark(),
                certificate.beta()
            ],
            section.certificate(name, certificate),
        );
        rows.push(
            setting
                .into_iter()
                .chain(cells![
                    floor,
                    above(certificate.bound()),
                    below(tight),
                    gap,
                    verdict,
                    file
                ])
                .collect(),
        );
    }
    let caption = "Certified ceilings, rounded up. Each file names the command that found it.";
    let header = [
        "lengths",
        "against",
        "β",
        "guarantee",
        "ceiling",
        "c(k)",
        "gap",
        "check",
        "certificate",
    ];
    section.table("open-lengths", caption, &header, rows);
    judge_blocks(&mut section, &sets)?;
    let against_opt = || {
        found
            .iter()
            .filter(|found| found.certificate.benchmark() == Benchmark::Opt)
            .map(|found| &found.certificate)
    };
    if let Some(lowest) = against_opt().map(Certificate::beta).min() {
        let sets = against_opt()
            .map(|certificate| format!("{{{}}}", certificate.lengths()))
            .unique()
            .join(", ");
        let detail = format!(
            "Exact certificates put the ceiling strictly below it for {sets}, at some β from {lowest} up. \
             The true ratio there is open."
        );
        section.finding(
            "For other sets of lengths, c(k) can be out of reach.",
            detail,
        );
    }
    Ok(section)
}
