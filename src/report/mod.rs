//! The report on a curve and a code, which `fftower info` prints.
//!
//! A [`Report`] holds what was computed, and writes it as text or as JSON. Long work reports its
//! progress to the listener of the curve's [`Budget`](fftower_towers::Budget), and heeds its
//! limits.

mod code;
mod curve;
mod section;

pub use code::CodeReport;
pub use curve::{Fibre, RationalPlaces, Step};

use crate::codes::Code;
use fftower_towers::{Curve, ZetaPlan};
use section::Section;
use serde::Serializer;
use std::io::{self, Write};

/// The width of the column of labels.
const LABEL_WIDTH: usize = 13;

/// The main facts about a curve, and about a code if there is one. A part that is past a limit
/// holds its error, and the others are still computed.
///
/// ```
/// use fftower::lang::Interpreter;
/// use fftower::report::Report;
///
/// let tower = Interpreter::from_text("field K = GF(16)\ncurve F = K(x, y) where y^4 + y = x^5")?;
/// let report = Report::new(&tower.curve(None)?, None);
/// assert_eq!(report.genus, Ok(6));
///
/// let mut text = Vec::new();
/// report.write_text(&mut text)?;
/// assert!(String::from_utf8(text)?.contains("65 rational"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Report {
    /// The curve.
    pub curve: Curve,
    /// The steps of its tower, from the bottom.
    pub steps: fftower_towers::Result<Vec<Step>>,
    /// Its genus.
    pub genus: fftower_towers::Result<u64>,
    /// The places over each prime of K(x) that ramifies.
    pub ramification: fftower_towers::Result<Vec<Fibre>>,
    /// The number of its rational places.
    pub places: fftower_towers::Result<RationalPlaces>,
    /// How its L-polynomial would be computed. A plan that is past a limit is still a plan.
    pub zeta: fftower_towers::Result<ZetaPlan>,
    /// The code.
    pub code: Option<CodeReport>,
}

impl Report {
    /// Computes the report. If the code lies on another curve, the report says on which.
    pub fn new(curve: &Curve, code: Option<&Code>) -> Self {
        Self {
            curve: curve.clone(),
            steps: Step::all_of(curve),
            genus: curve.genus(),
            ramification: Fibre::ramified_on(curve),
            places: RationalPlaces::of(curve),
            zeta: curve.zeta_plan(),
            code: code.map(CodeReport::new),
        }
    }

    /// Whether every part could be computed.
    pub fn is_complete(&self) -> bool {
        let has_curve = self.steps.is_ok()
            && self.genus.is_ok()
            && self.ramification.is_ok()
            && self.places.is_ok()
            && self.zeta.is_ok();
        has_curve && self.code.as_ref().is_none_or(CodeReport::is_complete)
    }

    /// Writes the report for a reader. Long lists are cut short.
    pub fn write_text(&self, out: &mut dyn Write) -> io::Result<()> {
        for (mut label, section) in self.sections() {
            for line in section.lines {
                writeln!(out, "{label:<LABEL_WIDTH$} {line}")?;
                label = "";
            }
        }
        Ok(())
    }

    /// Writes the whole report as one line of JSON.
    pub fn write_json(&self, out: &mut dyn Write) -> io::Result<()> {
        let sections = self.sections().into_iter();
        let members = sections.map(|(label, section)| (label, section.json));

        serde_json::Serializer::new(&mut *out).collect_map(members)?;
        writeln!(out)
    }

    /// The sections in their order, each under its label, which is also its key in JSON.
    fn sections(&self) -> Vec<(&'static str, Section)> {
        let curve = &self.curve;
        let tower = Section::of(&self.steps, |steps| curve::tower(curve, steps));
        let genus = Section::of(&self.genus, |genus| Section::line(genus.to_string(), genus));
        let ramification = Section::of(&self.ramification, |all| curve::ramification(curve, all));

        let mut sections = vec![("field", curve::field(curve.field()))];

        // The line under a code with no curve is not worth a word.
        let code = self.code.as_ref().map(|report| &report.code);
        if code.is_none_or(|code| code.lies_on_curve() || code.curve() != curve) {
            sections.extend([
                ("curve", tower),
                ("genus", genus),
                ("ramification", ramification),
                ("places", Section::of(&self.places, curve::places)),
                ("zeta", Section::of(&self.zeta, curve::zeta)),
            ]);
        }
        if let Some(code) = &self.code {
            sections.extend(code.sections(curve));
        }
        sections
    }
}
