//! The few SVG elements that the pictures are made of, and a diagram in them.

use super::Diagram;
use super::geometry::{Point, Size};
use super::label::{self, FONT_SIZE, LINE_HEIGHT, Label, Run, SCRIPT_SCALE, Style};
use super::layout::{Layout, Rectangle};
use itertools::Itertools;
use std::io::{Result, Write};

const FONTS: &str = "'STIX Two Text', 'Times New Roman', 'DejaVu Serif', serif";

pub(super) const BLUE: &str = "#1f5fa8";
const PALE_BLUE: &str = "#eaf1fa";

/// The baseline lies this far below the middle of a line of text.
const BASELINE: f64 = 0.33 * FONT_SIZE;

/// The part of a text that stands at its point.
#[derive(Clone, Copy)]
pub(super) enum Anchor {
    Start,
    Middle,
    End,
    /// The middle of a text that runs upwards.
    Upwards,
}

/// How a line is drawn.
#[derive(Clone, Copy, Debug)]
pub(super) struct Pen {
    pub(super) colour: &'static str,
    /// The lengths of dashes and gaps, or `none`.
    pub(super) dashes: &'static str,
}

impl Pen {
    pub(super) const fn solid(colour: &'static str) -> Self {
        let dashes = "none";
        Self { colour, dashes }
    }
}

/// An image that is being written.
pub(super) struct Canvas<'a> {
    out: &'a mut dyn Write,
}

impl<'a> Canvas<'a> {
    pub(super) fn open(out: &'a mut dyn Write, size: Size) -> Result<Self> {
        let width = size.width.ceil();
        let height = size.height.ceil();

        write!(
            out,
            r#"<svg xmlns="http://www.w3.org/2000/svg" xml:space="preserve""#
        )?;
        write!(
            out,
            r#" width="{width}" height="{height}" viewBox="0 0 {width} {height}""#
        )?;
        writeln!(out, r#" font-family="{FONTS}" font-size="{FONT_SIZE}">"#)?;
        writeln!(
            out,
            r#"<rect width="{width}" height="{height}" fill="white"/>"#
        )?;
        Ok(Self { out })
    }

    pub(super) fn close(self) -> Result<()> {
        writeln!(self.out, "</svg>")
    }

    fn rectangle(&mut self, rectangle: Rectangle, fill: &str, stroke: &str) -> Result<()> {
        let Size { width, height } = rectangle.size;
        let x = rectangle.centre.x - width / 2.0;
        let y = rectangle.centre.y - height / 2.0;

        write!(
            self.out,
            r#"<rect x="{x:.1}" y="{y:.1}" width="{width:.1}" height="{height:.1}""#
        )?;
        writeln!(self.out, r#" rx="5" fill="{fill}" stroke="{stroke}"/>"#)
    }

    pub(super) fn line(&mut self, points: &[Point], pen: Pen) -> Result<()> {
        let Pen { colour, dashes } = pen;
        let points = points.iter().map(|p| format!("{:.1},{:.1}", p.x, p.y));

        write!(
            self.out,
            r#"<polyline points="{}" fill="none""#,
            points.format(" ")
        )?;
        writeln!(
            self.out,
            r#" stroke="{colour}" stroke-width="1.2" stroke-dasharray="{dashes}"/>"#
        )
    }

    pub(super) fn circle(
        &mut self,
        centre: Point,
        radius: f64,
        fill: &str,
        stroke: &str,
    ) -> Result<()> {
        let Point { x, y } = centre;
        write!(
            self.out,
            r#"<circle cx="{x:.1}" cy="{y:.1}" r="{radius:.1}""#
        )?;
        writeln!(self.out, r#" fill="{fill}" stroke="{stroke}"/>"#)
    }

    /// One line of text, whose middle is at the height of `at`.
    pub(super) fn text(&mut self, at: Point, anchor: Anchor, runs: &[Run]) -> Result<()> {
        let Point { x, y } = at;
        write!(self.out, r#"<text x="{x:.1}" y="{:.1}""#, y + BASELINE)?;
        match anchor {
            Anchor::Start => write!(self.out, r#" text-anchor="start">"#)?,
            Anchor::Middle => write!(self.out, r#" text-anchor="middle">"#)?,
            Anchor::End => write!(self.out, r#" text-anchor="end">"#)?,
            Anchor::Upwards => {
                write!(
                    self.out,
                    r#" text-anchor="middle" transform="rotate(-90 {x:.1} {y:.1})">"#
                )?;
            }
        }

        let mut previous = None;
        for run in runs {
            self.span(run, previous)?;
            previous = Some(run);
        }
        writeln!(self.out, "</text>")
    }

    /// Moves by `dx` and `dy`, since not every browser knows `baseline-shift`.
    fn span(&mut self, run: &Run, previous: Option<&Run>) -> Result<()> {
        let mut attributes = match run.style {
            Style::Upright => String::new(),
            Style::Italic => r#" font-style="italic""#.to_owned(),
            Style::Subscript | Style::Superscript => {
                format!(r#" font-size="{:.1}""#, FONT_SIZE * SCRIPT_SCALE)
            }
        };

        let previous_style = previous.map_or(Style::Upright, |previous| previous.style);
        let dy = depth(run.style) - depth(previous_style);
        if dy != 0.0 {
            attributes += &format!(r#" dy="{dy:.1}""#);
        }

        // An exponent stands over the end of an index. In every font a digit is half an em or more.
        if let Some(index) = previous
            && index.style == Style::Subscript
            && run.style == Style::Superscript
        {
            let digits = index.text.len().min(run.text.len());
            let dx = -0.5 * FONT_SIZE * SCRIPT_SCALE * digits as f64;
            attributes += &format!(r#" dx="{dx:.1}""#);
        }

        if attributes.is_empty() {
            write!(self.out, "{}", run.escaped())
        } else {
            write!(self.out, "<tspan{attributes}>{}</tspan>", run.escaped())
        }
    }

    fn label(&mut self, label: &Label, centre: Point) -> Result<()> {
        let mut y = centre.y - (label.size().height - LINE_HEIGHT) / 2.0;
        for line in &label.lines {
            let runs = label::runs(line, label.notation);
            self.text(Point::new(centre.x, y), Anchor::Middle, &runs)?;
            y += LINE_HEIGHT;
        }
        Ok(())
    }
}

/// How far below the baseline a style stands, in pixels.
fn depth(style: Style) -> f64 {
    match style {
        Style::Upright | Style::Italic => 0.0,
        Style::Subscript => 3.0,
        Style::Superscript => -5.0,
    }
}

pub(super) fn write_diagram(out: &mut dyn Write, diagram: &Diagram) -> Result<()> {
    let layout = Layout::of(diagram);
    let mut canvas = Canvas::open(out, layout.size)?;

    for (link, route) in diagram.links.iter().zip(&layout.routes) {
        canvas.line(&route.points, Pen::solid("#555555"))?;
        if !link.label.lines.is_empty() {
            canvas.rectangle(route.label, "white", "none")?;
            canvas.label(&link.label, route.label.centre)?;
        }
    }
    for (node, &rectangle) in diagram.nodes.iter().zip(&layout.boxes) {
        canvas.rectangle(rectangle, PALE_BLUE, BLUE)?;
        canvas.label(node, rectangle.centre)?;
    }
    canvas.close()
}
