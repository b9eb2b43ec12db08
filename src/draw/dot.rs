//! A diagram for Graphviz, with its formulas in HTML-like labels.

use super::Diagram;
use super::label::{self, Label, Style};
use std::io::{Result, Write};

pub(super) fn write_diagram(out: &mut dyn Write, diagram: &Diagram) -> Result<()> {
    writeln!(out, "digraph tower {{")?;
    writeln!(out, "  rankdir = BT;")?;
    writeln!(out, "  node [shape = box, style = rounded];")?;
    writeln!(out, "  edge [dir = none];")?;

    for (index, node) in diagram.nodes.iter().enumerate() {
        writeln!(out, "  n{index} [label = <{}>];", html(node))?;
    }
    for link in &diagram.links {
        write!(out, "  n{} -> n{}", link.lower, link.upper)?;
        if !link.label.lines.is_empty() {
            write!(out, " [label = < {}>]", html(&link.label))?;
        }
        writeln!(out, ";")?;
    }
    writeln!(out, "}}")
}

fn html(label: &Label) -> String {
    let mut lines = Vec::new();
    for line in &label.lines {
        let mut html = String::new();
        for run in label::runs(line, label.notation) {
            let text = run.escaped();
            html += &match run.style {
                Style::Upright => text,
                Style::Italic => format!("<i>{text}</i>"),
                Style::Subscript => format!("<sub>{text}</sub>"),
                Style::Superscript => format!("<sup>{text}</sup>"),
            };
        }
        lines.push(html);
    }
    lines.join("<br/>")
}
