//! A diagram as a `tikzpicture`, which needs no package but `tikz`.

use super::Diagram;
use super::geometry::{Point, Size};
use super::label::Label;
use super::layout::Layout;
use itertools::Itertools;
use std::io::{Result, Write};

/// The text of a plain `article` in points, less a paragraph's indent and room for a caption.
const PAGE: Size = Size {
    width: 325.0,
    height: 500.0,
};

/// At this scale, LaTeX's `\small` type fits the room that the layout has for it.
const POINTS_PER_PIXEL: f64 = 0.65;

pub(super) fn write_diagram(out: &mut dyn Write, diagram: &Diagram) -> Result<()> {
    let layout = Layout::of(diagram);

    // The coordinates are scaled here, as TeX has no length above 16383 points.
    let scale = scale_to_fit(layout.size);
    let unit = scale * POINTS_PER_PIXEL;
    let coordinates = |p: &Point| format!("({:.1}, {:.1})", p.x * unit, -p.y * unit);

    writeln!(
        out,
        "\\begin{{tikzpicture}}[x = 1pt, y = 1pt, font = \\small,"
    )?;
    write!(out, "    every node/.style = {{scale = {scale:.4},")?;
    writeln!(out, " align = center, inner sep = 1pt, fill = white}}]")?;

    for (link, route) in diagram.links.iter().zip(&layout.routes) {
        writeln!(
            out,
            "  \\draw {};",
            route.points.iter().map(coordinates).join(" -- ")
        )?;
        if !link.label.lines.is_empty() {
            let centre = coordinates(&route.label.centre);
            let height = route.label.size.height * POINTS_PER_PIXEL;
            write!(out, "  \\node[minimum height = {height:.1}pt]")?;
            writeln!(out, " at {centre} {{{}}};", latex(&link.label))?;
        }
    }
    for (node, rectangle) in diagram.nodes.iter().zip(&layout.boxes) {
        let width = rectangle.size.width * POINTS_PER_PIXEL;
        let height = rectangle.size.height * POINTS_PER_PIXEL;
        write!(
            out,
            "  \\node[draw, rounded corners = {:.1}pt,",
            3.0 * scale
        )?;
        writeln!(
            out,
            " minimum width = {width:.1}pt, minimum height = {height:.1}pt]"
        )?;
        writeln!(
            out,
            "    at {} {{{}}};",
            coordinates(&rectangle.centre),
            latex(node)
        )?;
    }
    writeln!(out, "\\end{{tikzpicture}}")
}

/// The factor by which a picture must shrink to fit the page, or 1.
fn scale_to_fit(size: Size) -> f64 {
    let by_width = PAGE.width / (size.width * POINTS_PER_PIXEL);
    let by_height = PAGE.height / (size.height * POINTS_PER_PIXEL);
    by_width.min(by_height).min(1.0)
}

fn latex(label: &Label) -> String {
    let mut lines = Vec::new();
    for line in &label.lines {
        // An ellipsis and a cross stand outside the formulas.
        let prose = |part: &str| label.notation.prose(part);
        let mut parts = line
            .split('…')
            .map(|part| part.split('×').map(prose).join("$\\times$"));
        lines.push(parts.join("$\\ldots$"));
    }
    lines.join(" \\\\ ")
}
