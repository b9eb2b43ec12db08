//! Pictures: the graph of extensions, the splitting of a prime, and a decoder's failure rates.
//!
//! A [`Diagram`] is written as SVG, DOT or TikZ, and a [`FailurePlot`] as SVG.
//!
//! | File | Holds |
//! | --- | --- |
//! | `curves.rs` | what the two diagrams show |
//! | `layout.rs` | where their boxes and lines go |
//! | `label.rs` | text with formulas in it, for every format |
//! | `svg.rs`, `dot.rs`, `tikz.rs` | one format each |
//! | `plot.rs` | the failure plot |

mod curves;
mod dot;
mod geometry;
mod label;
mod layout;
mod plot;
mod snr_plot;
mod svg;
mod tikz;

pub use plot::FailurePlot;
pub use snr_plot::SnrPlot;

use label::Label;
use std::io::{self, Write};

/// The format of a [`Diagram`].
///
/// ```
/// use fftower::draw::Format;
///
/// assert_eq!(Format::of_extension("TEX"), Some(Format::Tikz));
/// assert_eq!(Format::of_extension("png"), None);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// An image for a browser.
    Svg,
    /// A graph for Graphviz, which makes its own layout.
    Dot,
    /// A `tikzpicture` that fits the page of a plain `article`.
    Tikz,
}

impl Format {
    /// The format that the ending of a file's name stands for.
    pub fn of_extension(extension: &str) -> Option<Self> {
        match extension.to_lowercase().as_str() {
            "svg" => Some(Self::Svg),
            "dot" | "gv" => Some(Self::Dot),
            "tex" | "tikz" => Some(Self::Tikz),
            _ => None,
        }
    }
}

/// Boxes in layers, with larger fields above smaller ones, and labelled lines between them.
///
/// ```
/// use fftower::draw::{Diagram, Format};
/// use fftower::lang::Interpreter;
///
/// let tower = Interpreter::from_text(
///     "field K = GF(16)
///      curve L = K(x)
///      curve H = L(y) where y^4 + y = x^5",
/// )?;
/// let name_of = |curve: &_| tower.name_of(curve).map(str::to_owned);
/// let picture = Diagram::of_extensions(tower.graph(), &name_of)?.to_text(Format::Tikz);
///
/// assert!(picture.contains("genus 6"));
/// assert!(picture.contains("C_{2}^{2}"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Diagram {
    nodes: Vec<Label>,
    links: Vec<Link>,
}

/// A line between two nodes, which are given by their indices.
#[derive(Clone, Debug)]
struct Link {
    lower: usize,
    upper: usize,
    label: Label,
}

impl Diagram {
    /// Writes the picture.
    pub fn write(&self, out: &mut dyn Write, format: Format) -> io::Result<()> {
        match format {
            Format::Svg => svg::write_diagram(out, self),
            Format::Dot => dot::write_diagram(out, self),
            Format::Tikz => tikz::write_diagram(out, self),
        }
    }

    /// The picture as a string.
    pub fn to_text(&self, format: Format) -> String {
        let mut text = Vec::new();
        self.write(&mut text, format)
            .expect("memory takes every byte");
        String::from_utf8(text).expect("a picture is made of strings")
    }
}
