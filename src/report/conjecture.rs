//! The opening section: from the paper's gap to the tight ratio.

use itertools::Itertools;

use super::betas;
use super::section::{Section, cells};
use crate::ceilings::ladder::{self, Options, Outcome};
use crate::ceilings::sweep::{self, Grid, Row};
use crate::ceilings::{Basis, theorem4};
use crate::error::Result;
use crate::formats::csv_text;
use crate::model::Beta;
use crate::plot::{Chart, Figure, Look, Series};

const DRAWN: [u64; 4] = [2, 3, 4, 5];
const LARGEST: u64 = 8;
/// Certificates for a larger k are checked but not written, as they run to megabytes.
const LARGEST_WRITTEN: u64 = 6;

fn figure(k: u64, ladders: &[Outcome]) -> Result<Figure> {
    let rows = sweep::solve(
        &Grid::parse(&k.to_string(), "0.001,0.01:0.99:0.01,0.999")?,
        &Default::default(),
    )?
    .rows;
    let curve = |up: fn(&Row) -> f64| rows.iter().map(move |row| (row.beta, up(row)));
    let (ceiling, guarantee) = (
        curve(|row| row.theorem4),
        curve(|row| row.greedy.max(row.a2)),
    );
    let mut series = vec![
        Series::new(
            "the paper's gap",
            Look::GAP,
            ceiling.clone().chain(guarantee.clone().rev()),
        ),
        Series::new("Theorem 4 (2 releases)", Look::THEOREM4, ceiling),
        Series::new("the better of A1 and A2", Look::GREEDY, guarantee),
        Series::new("c(k), the tight ratio", Look::TIGHT, curve(|row| row.tight)),
    ];
    let markers = (3..k)
        .zip([Look::TRIANGLES, Look::SQUARES])
        .chain([(k, Look::RINGS)]);
    for (releases, look) in markers {
        let rung = |ladder: &Outcome| {
            Some((
                ladder.beta.approx(),
                ladder
                    .rungs
                    .iter()
                    .find(|rung| rung.releases == releases)?
                    .ceiling
                    .approx(),
            ))
        };
        series.push(Series::new(
            format!("certified, {releases} releases"),
            look,
            ladders
                .iter()
                .filter(|ladder| ladder.k == k)
                .filter_map(rung),
        ));
    }
    Ok(Figure::charts(vec![Chart::of_ratios(
        format!("k = {k}"),
        series,
    )]))
}

fn rungs_csv(ladders: &[Outcome]) -> String {
    let rows = ladders.iter().flat_map(|ladder| {
        ladder.rungs.iter().map(|rung| {
            vec![
                ladder.k.to_string(),
                ladder.beta.to_string(),
                rung.releases.to_string(),
                rung.ceiling.rounded(8),
            ]
        })
    });
    csv_text(["k", "beta", "releases", "ceiling"], rows)
}

pub(super) fn section() -> Result<Section> {
    let mut section = Section::new("conjecture", "From the paper's gap to the tight ratio");
    let (fine, coarse): (_, [Beta; 3]) = (
        betas(1, 20)?,
        ["1/10".parse()?, "1/2".parse()?, "9/10".parse()?],
    );
    let points = (2..=LARGEST).flat_map(|k| {
        if DRAWN.contains(&k) {
            &fine[..]
        } else {
            &coarse[..]
        }
        .iter()
        .map(move |beta| (k, beta))
    });
    let ladders: Vec<Outcome> = points
        .map(|(k, beta)| ladder::solve(k, beta, &Options::default()))
        .try_collect()?;
    section.paragraph(
        "The paper leaves a gap between its algorithms and Theorem 4's ceiling, and conjectures that the best randomized \
         ratio is c(k) = (1 + β + … + β^(k−1)) / k. Theorem 4's adversary releases two jobs. Letting it release more \
         long jobs, each worth vastly more than the last, lowers the ceiling rung by rung. With k releases it reaches \
         c(k), which the algorithm phase earns on every instance. For k = 2 the two ceilings coincide.",
    );
    for k in DRAWN {
        section.figure(
            &format!("conjecture-k{k}"),
            &figure(k, &ladders)?,
            format!("The gap, the ladder's rungs and the tight ratio for k = {k}."),
            false,
        )?;
    }
    let mut rows = Vec::new();
    for (k, group) in &ladders.iter().chunk_by(|ladder| ladder.k) {
        let group = group.collect_vec();
        let holds = group
            .iter()
            .all(|ladder| ladder.settled && ladder.basis == Basis::Certificate);
        let verdict = section.check(
            &format!("a certificate's best reply is exactly c({k})"),
            holds,
        );
        let range = if DRAWN.contains(&k) {
            "0.05, 0.1, …, 0.95".into()
        } else {
            coarse.iter().join(", ")
        };
        let Some((example, certificate)) = group
            .iter()
            .find(|ladder| ladder.beta == coarse[2])
            .and_then(|ladder| Some((ladder, ladder.certificate.as_ref()?)))
        else {
            continue;
        };
        let file = if k <= LARGEST_WRITTEN {
            section.certificate(&format!("tight-k{k}"), certificate)
        } else {
            "-".into()
        };
        let paper = if k <= LARGEST_WRITTEN {
            section.certificate(
                &format!("theorem4-k{k}"),
                &theorem4::certificate(k, &example.beta)?,
            )
        } else {
            "-".into()
        };
        rows.push(cells![
            k,
            range,
            verdict,
            certificate.instances().len(),
            certificate.bound(),
            file,
            paper
        ]);
    }
    let caption = "Where the checker found the ceiling to be exactly c(k). The last three columns are for β = 0.9.";
    section.table(
        "conjecture",
        caption,
        &[
            "k",
            "β",
            "ceiling = c(k)",
            "instances",
            "c(k)",
            "certificate",
            "Theorem 4's",
        ],
        rows,
    );
    section.download(
        "ladder",
        "Every rung's ceiling, to eight digits (CSV)",
        rungs_csv(&ladders),
    );
    section.finding(
        "The paper's conjecture holds.",
        format!(
            "The best randomized ratio is c(k) = (1 + β + … + β^(k−1)) / k. The proof is this project's and \
             has not been peer reviewed; exact certificates confirm the ceiling at {} points with \
             k from 2 to {LARGEST}.",
            ladders.len()
        ),
    );
    Ok(section)
}
