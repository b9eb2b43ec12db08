//! The frame error rate against Eb/N0. It is the plot of failures with another horizontal axis.

use super::plot::{Axis, FailurePlot};
use crate::codes::{Snr, Tally};
use std::io::{Result, Write};

/// A plot of frame error rates on the Gaussian channel, for one decoder or several.
///
/// ```
/// use fftower::codes::{Snr, Tally};
/// use fftower::draw::SnrPlot;
///
/// let tally = Tally { trials: 1000, successes: 941 };
/// let plot = SnrPlot::new("An elliptic code").with_decoder("osd", [(Snr::from_decibels(2.5)?, tally)]);
///
/// let mut svg = Vec::new();
/// plot.write_svg(&mut svg)?;
/// assert!(String::from_utf8(svg)?.contains("frame error rate"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct SnrPlot(FailurePlot);

impl SnrPlot {
    /// A plot with no data yet. A `>=` in the title is set as ≥.
    pub fn new(title: &str) -> Self {
        Self(FailurePlot::against(Axis::Snr, title))
    }

    /// Adds the curve of one decoder: a tally for each ratio.
    #[must_use]
    pub fn with_decoder(self, name: &str, tallies: impl IntoIterator<Item = (Snr, Tally)>) -> Self {
        let tallies = tallies.into_iter();
        let tallies = tallies.map(|(snr, tally)| (snr.thousandths().into(), tally));
        Self(self.0.with_series(name, tallies))
    }

    /// Writes the plot as an SVG image.
    pub fn write_svg(&self, out: &mut dyn Write) -> Result<()> {
        self.0.write_svg(out)
    }
}
