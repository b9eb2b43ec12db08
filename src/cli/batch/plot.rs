//! The failure rate against the number of errors, on a logarithmic scale.

use crate::cli::draw::svg::{self, Anchor};
use fftower::batch::SimulationReport;
use fftower::codes::Tally;
use itertools::Itertools;
use std::io::{self, Write};

const SIZE: [f64; 2] = [680.0, 440.0];
/// The frame: left, right, top and bottom.
const FRAME: [f64; 4] = [70.0, 660.0, 50.0, 370.0];
const INK: &str = "#1f5fa8";

pub(super) fn failure_rates(out: &mut dyn Write, job: &SimulationReport) -> io::Result<()> {
    let tallies = &job
        .rows
        .iter()
        .map(|row| (row.errors, row.tally))
        .collect_vec();
    let [left, right, top, bottom] = FRAME;
    let marks = job
        .radii
        .iter()
        .map(|radius| (&radius.name, radius.errors))
        .filter(|(_, radius)| *radius >= 0)
        .collect_vec();
    let weights = tallies
        .iter()
        .map(|&(errors, _)| errors as i64)
        .chain(marks.iter().map(|(_, radius)| *radius));
    let (first, last) = weights.minmax().into_option().unwrap_or_default();
    let decades = tallies
        .iter()
        .map(|(_, tally)| tally.trials.max(1).ilog10() + 1)
        .max()
        .unwrap_or(1);
    let x = |errors: i64| {
        left + (right - left) * ((errors - first) as f64 + 0.5) / ((last - first) as f64 + 1.0)
    };
    let y = |rate: f64| (top - (bottom - top) * rate.log10() / f64::from(decades)).min(bottom);
    svg::open(out, SIZE)?;
    svg::text(
        out,
        [SIZE[0] / 2.0, 26.0],
        Anchor::Middle,
        &format!("{}, decoder {}", job.code, job.decoder),
    )?;
    for decade in 0..=decades {
        let height = y(0.1f64.powi(decade as i32));
        svg::line(out, &[[left, height], [right, height]], "#dddddd", "")?;
        svg::text(
            out,
            [left - 8.0, height + 4.0],
            Anchor::End,
            &if decade == 0 {
                "1".to_owned()
            } else {
                format!("1e-{decade}")
            },
        )?;
    }
    for errors in (first..=last).step_by((last - first) as usize / 14 + 1) {
        svg::text(
            out,
            [x(errors), bottom + 18.0],
            Anchor::Middle,
            &errors.to_string(),
        )?;
    }
    svg::line(
        out,
        &[[left, top], [left, bottom], [right, bottom]],
        "#333333",
        "",
    )?;
    svg::text(
        out,
        [(left + right) / 2.0, bottom + 38.0],
        Anchor::Middle,
        "errors",
    )?;
    svg::text(
        out,
        [(left + right) / 2.0, bottom + 58.0],
        Anchor::Middle,
        "Failure rate, with 95% intervals. A hollow mark means that no word failed.",
    )?;
    for (index, (name, radius)) in marks.iter().enumerate() {
        svg::line(
            out,
            &[[x(*radius), top], [x(*radius), bottom]],
            "#b3541e",
            "5 4",
        )?;
        let (offset, anchor) = if x(*radius) > (left + right) / 2.0 {
            (-6.0, Anchor::End)
        } else {
            (6.0, Anchor::Start)
        };
        svg::text(
            out,
            [x(*radius) + offset, top + 18.0 * (index + 1) as f64],
            anchor,
            &format!("{name}: {radius}"),
        )?;
    }
    let point = |(errors, tally): &(usize, Tally)| {
        [
            x(*errors as i64),
            y(1.0 - tally.successes as f64 / tally.trials as f64),
        ]
    };
    let failing = tallies
        .iter()
        .filter(|(_, tally)| tally.successes < tally.trials)
        .sorted_by_key(|(errors, _)| errors);
    svg::line(out, &failing.map(point).collect_vec(), INK, "")?;
    for entry @ (_, tally) in tallies {
        let ([at, height], fill) = (
            point(entry),
            if tally.successes < tally.trials {
                INK
            } else {
                "white"
            },
        );
        svg::line(
            out,
            &tally.interval().map(|success| [at, y(1.0 - success)]),
            INK,
            "",
        )?;
        writeln!(
            out,
            r#"<circle cx="{at:.1}" cy="{height:.1}" r="4" fill="{fill}" stroke="{INK}"/>"#
        )?;
    }
    svg::close(out)
}
