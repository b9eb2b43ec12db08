//! The few SVG elements that the pictures are made of.

use itertools::Itertools;
use std::io::{Result, Write};

/// The width of a character at the font size of the pictures; the font has fixed pitch.
pub(super) const CHARACTER: f64 = 7.3;

#[derive(Clone, Copy, Debug)]
pub(in crate::cli) enum Anchor {
    Start,
    Middle,
    End,
}

pub(in crate::cli) fn open(out: &mut dyn Write, [width, height]: [f64; 2]) -> Result<()> {
    let font = r#"font-family="DejaVu Sans Mono, Menlo, Consolas, monospace" font-size="12""#;
    writeln!(
        out,
        r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width:.0}" height="{height:.0}" viewBox="0 0 {width:.0} {height:.0}" {font}>"#
    )?;
    rectangle(
        out,
        [width / 2.0, height / 2.0],
        [width, height],
        "white",
        "none",
    )
}

pub(in crate::cli) fn close(out: &mut dyn Write) -> Result<()> {
    writeln!(out, "</svg>")
}

pub(super) fn rectangle(
    out: &mut dyn Write,
    [x, y]: [f64; 2],
    [width, height]: [f64; 2],
    fill: &str,
    stroke: &str,
) -> Result<()> {
    let (left, top) = (x - width / 2.0, y - height / 2.0);
    writeln!(
        out,
        r#"<rect x="{left:.1}" y="{top:.1}" width="{width:.1}" height="{height:.1}" rx="5" fill="{fill}" stroke="{stroke}"/>"#
    )
}

/// `dashes` is empty for a solid line.
pub(in crate::cli) fn line(
    out: &mut dyn Write,
    points: &[[f64; 2]],
    colour: &str,
    dashes: &str,
) -> Result<()> {
    let (points, dashes) = (
        points
            .iter()
            .map(|[x, y]| format!("{x:.1},{y:.1}"))
            .join(" "),
        if dashes.is_empty() { "none" } else { dashes },
    );
    writeln!(
        out,
        r#"<polyline points="{points}" fill="none" stroke="{colour}" stroke-width="1.3" stroke-dasharray="{dashes}"/>"#
    )
}

pub(in crate::cli) fn text(
    out: &mut dyn Write,
    [x, y]: [f64; 2],
    anchor: Anchor,
    content: &str,
) -> Result<()> {
    let content = content
        .replace(char::is_control, " ")
        .replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('>', "&gt;");
    writeln!(
        out,
        r##"<text x="{x:.1}" y="{y:.1}" text-anchor="{}" fill="#222222">{content}</text>"##,
        format!("{anchor:?}").to_lowercase()
    )
}
