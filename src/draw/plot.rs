//! The failure rate against the number of errors or against Eb/N0, on a logarithmic scale.
//!
//! No two labels can meet, whatever the data: the title and each entry of the legend have lines
//! of their own outside the frame, and an axis has only as many numbers as it has room for.

use super::geometry::{Point, Size};
use super::label::{LINE_HEIGHT, Run, Style};
use super::svg::{Anchor, BLUE, Canvas, Pen};
use crate::codes::Tally;
use itertools::Itertools;
use std::io::{Result, Write};

// Lengths in pixels.
const WIDTH: f64 = 680.0;
const MARGIN: f64 = 14.0;
const FRAME_LEFT: f64 = 78.0;
const FRAME_RIGHT: f64 = WIDTH - 24.0;
/// The height of the logarithmic scale.
const SCALE_HEIGHT: f64 = 300.0;
/// The rate 0 has no logarithm. It has a line of its own, this far under the scale.
const ZERO_DEPTH: f64 = 28.0;
/// The room under that line, for the numbers and the name of the axis.
const AXIS_HEIGHT: f64 = 58.0;
/// The room for the sample of a line in the legend.
const SAMPLE_WIDTH: f64 = 36.0;
const MARK_RADIUS: f64 = 3.5;

const AXIS: Pen = Pen::solid("#333333");
const GRID: Pen = Pen::solid("#dddddd");
const DECODER_COLOURS: [&str; 6] = [BLUE, "#c2410c", "#15803d", "#7e22ce", "#a16207", "#0e7490"];
const RADIUS_COLOURS: [&str; 3] = ["#555555", "#b91c1c", "#0f766e"];
const RADIUS_DASHES: [&str; 4] = ["8 5", "2 3", "10 3 2 3", "4 8"];

/// A plot of simulated failure rates, for one decoder or several.
///
/// ```
/// use fftower::{codes::Tally, draw::FailurePlot};
///
/// let tally = |successes| Tally { trials: 1000, successes };
/// let plot = FailurePlot::new("Hermitian code of length 64")
///     .with_decoder("power decoding", [(26, tally(1000)), (27, tally(941)), (28, tally(57))])
///     .with_radius("half the distance", 24);
///
/// let mut svg = Vec::new();
/// plot.write_svg(&mut svg)?;
/// assert!(String::from_utf8(svg)?.contains("half the distance: 24"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct FailurePlot {
    axis: Axis,
    title: String,
    decoders: Vec<Series>,
    radii: Vec<Radius>,
}

/// What the horizontal axis counts.
#[derive(Clone, Copy, Debug)]
pub(super) enum Axis {
    Errors,
    /// Thousandths of a decibel.
    Snr,
}

impl Axis {
    /// Its name, and that of the rate.
    fn names(self) -> [&'static str; 2] {
        match self {
            Self::Errors => ["number of errors", "failure rate"],
            Self::Snr => ["Eb/N0 in dB", "frame error rate"],
        }
    }

    fn label(self, at: i128) -> String {
        match self {
            Self::Errors => at.to_string(),
            Self::Snr => (at as f64 / 1000.0).to_string().replace('-', "−"),
        }
    }

    /// The room to add around data that span so much.
    fn margin(self, span: f64) -> f64 {
        match self {
            Self::Errors => 1.0,
            Self::Snr => (span / 10.0).max(100.0),
        }
    }
}

#[derive(Clone, Debug)]
struct Series {
    name: String,
    /// From left to right.
    rates: Vec<Rate>,
    colour: &'static str,
}

#[derive(Clone, Debug)]
struct Radius {
    name: String,
    errors: usize,
    pen: Pen,
}

/// A measured failure rate, with its 95% interval.
#[derive(Clone, Copy, Debug)]
struct Rate {
    /// Its place on the horizontal axis.
    at: i128,
    measured: f64,
    low: f64,
    high: f64,
}

impl Rate {
    fn new(at: i128, tally: Tally) -> Self {
        // Wilson's interval treats both outcomes alike. Counting failures keeps small rates exact.
        let failures = tally.trials.saturating_sub(tally.successes);
        let mut mirrored = tally;
        mirrored.successes = failures;
        let [low, high] = mirrored.interval();

        Self {
            at,
            measured: failures as f64 / tally.trials as f64,
            low,
            high,
        }
    }
}

impl FailurePlot {
    /// A plot with no data yet. A `>=` in the title, as in a code's parameters, is set as ≥.
    pub fn new(title: &str) -> Self {
        Self::against(Axis::Errors, title)
    }

    pub(super) fn against(axis: Axis, title: &str) -> Self {
        Self {
            axis,
            title: title.replace(">=", "≥"),
            decoders: Vec::new(),
            radii: Vec::new(),
        }
    }

    /// Adds the curve of one decoder: a tally for each number of errors.
    #[must_use]
    pub fn with_decoder(
        self,
        name: &str,
        tallies: impl IntoIterator<Item = (usize, Tally)>,
    ) -> Self {
        let tallies = tallies.into_iter();
        self.with_series(name, tallies.map(|(errors, tally)| (errors as i128, tally)))
    }

    pub(super) fn with_series(
        mut self,
        name: &str,
        tallies: impl Iterator<Item = (i128, Tally)>,
    ) -> Self {
        let mut rates = Vec::new();
        for (at, tally) in tallies {
            if tally.trials > 0 {
                rates.push(Rate::new(at, tally));
            }
        }
        rates.sort_by_key(|rate| rate.at);

        self.decoders.push(Series {
            name: name.to_owned(),
            rates,
            colour: DECODER_COLOURS[self.decoders.len() % DECODER_COLOURS.len()],
        });
        self
    }

    /// Marks a number of errors with a dashed line. A negative radius is left out.
    #[must_use]
    pub fn with_radius(mut self, name: &str, radius: i64) -> Self {
        let Ok(errors) = usize::try_from(radius) else {
            return self;
        };

        let index = self.radii.len();
        let pen = Pen {
            colour: RADIUS_COLOURS[index % RADIUS_COLOURS.len()],
            dashes: RADIUS_DASHES[index % RADIUS_DASHES.len()],
        };
        let name = name.to_owned();
        self.radii.push(Radius { name, errors, pen });
        self
    }

    /// Writes the plot as an SVG image.
    pub fn write_svg(&self, out: &mut dyn Write) -> Result<()> {
        let title = wrapped(&self.title, WIDTH - 2.0 * MARGIN);
        let frame = Frame::new(self, 2.0 * MARGIN + title.len() as f64 * LINE_HEIGHT);

        let legend = self.legend();
        let legend_top = frame.zero() + AXIS_HEIGHT;
        let height = legend_top + legend.len() as f64 * LINE_HEIGHT + MARGIN;
        let mut canvas = Canvas::open(out, Size::new(WIDTH, height))?;

        for (index, line) in title.iter().enumerate() {
            let at = Point::new(WIDTH / 2.0, middle_of_line(MARGIN, index));
            canvas.text(at, Anchor::Middle, &upright(line))?;
        }
        frame.draw_rate_axis(&mut canvas)?;
        frame.draw_horizontal_axis(&mut canvas)?;
        for radius in &self.radii {
            frame.draw_radius(&mut canvas, radius)?;
        }
        for series in &self.decoders {
            frame.draw_series(&mut canvas, series)?;
        }
        for (index, line) in legend.iter().enumerate() {
            line.draw(&mut canvas, middle_of_line(legend_top, index))?;
        }
        canvas.close()
    }

    fn legend(&self) -> Vec<LegendLine> {
        let mut lines = Vec::new();
        let mut add = |text: String, mut sample: Option<Pen>| {
            for text in wrapped(&text, FRAME_RIGHT - FRAME_LEFT - SAMPLE_WIDTH) {
                let sample = sample.take();
                lines.push(LegendLine { text, sample });
            }
        };

        for series in &self.decoders {
            let text = format!("{}, with 95% intervals", series.name);
            add(text, Some(Pen::solid(series.colour)));
        }
        for radius in &self.radii {
            add(
                format!("{}: {}", radius.name, radius.errors),
                Some(radius.pen),
            );
        }
        lines
    }

    fn rates(&self) -> impl Iterator<Item = &Rate> {
        self.decoders.iter().flat_map(|series| &series.rates)
    }
}

struct LegendLine {
    text: String,
    /// The line that the text explains. A text that goes on from the line above has none.
    sample: Option<Pen>,
}

impl LegendLine {
    fn draw(&self, canvas: &mut Canvas<'_>, y: f64) -> Result<()> {
        let start = Point::new(FRAME_LEFT + SAMPLE_WIDTH, y);
        if let Some(pen) = self.sample {
            canvas.line(
                &[Point::new(FRAME_LEFT, y), Point::new(start.x - 7.0, y)],
                pen,
            )?;
        }
        canvas.text(start, Anchor::Start, &upright(&self.text))
    }
}

/// The ranges of the two axes, and where they lie in the image.
struct Frame {
    axis: Axis,
    first: i128,
    last: i128,
    /// The scale runs from 1 down to 10^-decades.
    decades: usize,
    top: f64,
}

impl Frame {
    fn new(plot: &FailurePlot, top: f64) -> Self {
        let measured = plot.rates().map(|rate| rate.at);
        let marked = plot.radii.iter().map(|radius| radius.errors as i128);
        let range = measured.chain(marked).minmax().into_option();
        let (first, last) = range.unwrap_or_default();

        let ends = plot.rates().flat_map(|rate| [rate.low, rate.high]);
        let least_rate = ends.filter(|&end| end > 0.0).fold(0.5, f64::min);
        Self {
            axis: plot.axis,
            first,
            last,
            decades: (-least_rate.log10()).ceil() as usize,
            top,
        }
    }

    fn margin(&self) -> f64 {
        self.axis.margin((self.last - self.first) as f64)
    }

    /// The length of one unit of the horizontal axis.
    fn pitch(&self) -> f64 {
        (FRAME_RIGHT - FRAME_LEFT) / ((self.last - self.first) as f64 + self.margin())
    }

    fn x(&self, at: i128) -> f64 {
        FRAME_LEFT + self.pitch() * ((at - self.first) as f64 + self.margin() / 2.0)
    }

    fn y(&self, rate: f64) -> f64 {
        if rate > 0.0 {
            self.top - SCALE_HEIGHT * rate.log10() / self.decades as f64
        } else {
            self.zero()
        }
    }

    fn zero(&self) -> f64 {
        self.top + SCALE_HEIGHT + ZERO_DEPTH
    }

    fn draw_rate_axis(&self, canvas: &mut Canvas<'_>) -> Result<()> {
        let decade_height = SCALE_HEIGHT / self.decades as f64;
        let step = round_step(1.2 * LINE_HEIGHT / decade_height);

        for decade in 0..=self.decades {
            let y = self.top + decade_height * decade as f64;
            canvas.line(
                &[Point::new(FRAME_LEFT, y), Point::new(FRAME_RIGHT, y)],
                GRID,
            )?;
            if decade.is_multiple_of(step) {
                canvas.text(
                    Point::new(FRAME_LEFT - 8.0, y),
                    Anchor::End,
                    &power_of_ten(decade),
                )?;
            }
        }
        canvas.text(
            Point::new(FRAME_LEFT - 8.0, self.zero()),
            Anchor::End,
            &upright("0"),
        )?;

        // The axis is dotted where it leaves the scale.
        let top = Point::new(FRAME_LEFT, self.top);
        let bottom = Point::new(FRAME_LEFT, self.top + SCALE_HEIGHT);
        let dotted = Pen {
            dashes: "1 3",
            ..AXIS
        };
        canvas.line(&[top, bottom], AXIS)?;
        canvas.line(&[bottom, Point::new(FRAME_LEFT, self.zero())], dotted)?;

        let name = Point::new(MARGIN + LINE_HEIGHT / 2.0, self.top + SCALE_HEIGHT / 2.0);
        canvas.text(name, Anchor::Upwards, &upright(self.axis.names()[1]))
    }

    fn draw_horizontal_axis(&self, canvas: &mut Canvas<'_>) -> Result<()> {
        let y = self.zero();
        canvas.line(
            &[Point::new(FRAME_LEFT, y), Point::new(FRAME_RIGHT, y)],
            AXIS,
        )?;

        let widest = match self.axis {
            Axis::Errors => width(&self.last.to_string()),
            Axis::Snr => width("−10.125"),
        };
        let step = round_step((widest + 16.0) / self.pitch()) as i128;
        for multiple in (self.first + step - 1).div_euclid(step)..=self.last.div_euclid(step) {
            let at = multiple * step;
            let x = self.x(at);
            canvas.line(&[Point::new(x, y), Point::new(x, y + 6.0)], AXIS)?;
            if x + widest / 2.0 < WIDTH {
                canvas.text(
                    Point::new(x, y + 17.0),
                    Anchor::Middle,
                    &upright(&self.axis.label(at)),
                )?;
            }
        }

        let name = Point::new(FRAME_LEFT.midpoint(FRAME_RIGHT), y + 39.0);
        canvas.text(name, Anchor::Middle, &upright(self.axis.names()[0]))
    }

    fn draw_radius(&self, canvas: &mut Canvas<'_>, radius: &Radius) -> Result<()> {
        let x = self.x(radius.errors as i128);
        canvas.line(
            &[Point::new(x, self.top), Point::new(x, self.zero())],
            radius.pen,
        )
    }

    fn draw_series(&self, canvas: &mut Canvas<'_>, series: &Series) -> Result<()> {
        let pen = Pen::solid(series.colour);
        let point = |rate: &Rate| Point::new(self.x(rate.at), self.y(rate.measured));

        // The curve joins only neighbours that both lie on the scale.
        for stretch in series.rates.split(|rate| rate.measured == 0.0) {
            if stretch.len() > 1 {
                canvas.line(&stretch.iter().map(point).collect_vec(), pen)?;
            }
        }

        let radius = (FRAME_RIGHT - FRAME_LEFT) / (2.5 * series.rates.len() as f64);
        for rate in &series.rates {
            let centre = point(rate);
            let interval = [rate.low, rate.high].map(|end| Point::new(centre.x, self.y(end)));
            let fill = if rate.measured > 0.0 {
                series.colour
            } else {
                "white"
            };
            canvas.line(&interval, pen)?;
            canvas.circle(centre, radius.clamp(1.0, MARK_RADIUS), fill, series.colour)?;
        }
        Ok(())
    }
}

fn middle_of_line(top: f64, index: usize) -> f64 {
    top + (index as f64 + 0.5) * LINE_HEIGHT
}

fn upright(text: &str) -> [Run; 1] {
    [Run::new(text, Style::Upright)]
}

fn width(text: &str) -> f64 {
    Run::new(text, Style::Upright).width()
}

/// 10^-decade, with its exponent raised.
fn power_of_ten(decade: usize) -> Vec<Run> {
    if decade == 0 {
        return upright("1").into();
    }
    let exponent = Run::new(&format!("−{decade}"), Style::Superscript);
    vec![Run::new("10", Style::Upright), exponent]
}

/// The first of 1, 2, 5, 10, 20, 50, … that is not below `least`.
fn round_step(least: f64) -> usize {
    let mut power = 1usize;
    loop {
        for digit in [1, 2, 5] {
            let step = power.saturating_mul(digit);
            if step as f64 >= least || step == usize::MAX {
                return step;
            }
        }
        power = power.saturating_mul(10);
    }
}

/// Breaks a text into lines of at most this width: at a space where there is one.
fn wrapped(text: &str, most: f64) -> Vec<String> {
    let mut lines = Vec::new();
    let mut line = String::new();
    for c in text.chars() {
        line.push(c);
        if width(&line) > most {
            let cut = line
                .rfind(' ')
                .map_or(line.len() - c.len_utf8(), |space| space + 1);
            let rest = line.split_off(cut);
            lines.push(line.trim_end().to_owned());
            line = rest;
        }
    }
    lines.push(line);
    lines
}

#[cfg(test)]
mod tests {
    use super::{round_step, width, wrapped};

    #[test]
    fn steps_are_round_and_lines_fit() {
        assert_eq!([0.1, 1.5, 5.0, 21.0].map(round_step), [1, 2, 5, 50]);
        assert_eq!(
            wrapped("11 22 333333", width("00000")),
            ["11 22", "33333", "3"]
        );
    }
}
