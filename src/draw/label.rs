//! Text with formulas in it.
//!
//! A line is written with its formulas between backticks, as in ``"zero of `x[0]^2 + 1`"``.
//! TikZ leaves them to LaTeX. For SVG and DOT, [`runs`] sets them in the same way: single letters
//! in italics, indices lowered and exponents raised.

use super::geometry::Size;
use fftower_checker::latex::Notation;

/// The size of the type, in pixels.
pub(super) const FONT_SIZE: f64 = 13.0;
/// The size of indices and exponents, as a part of that.
pub(super) const SCRIPT_SCALE: f64 = 0.72;
pub(super) const LINE_HEIGHT: f64 = 17.0;

/// Lines of text, centred under each other.
#[derive(Clone, Debug, Default)]
pub(super) struct Label {
    pub(super) lines: Vec<String>,
    pub(super) notation: Notation,
}

impl Label {
    pub(super) fn size(&self) -> Size {
        let widths = self
            .lines
            .iter()
            .map(|line| width(&runs(line, self.notation)));
        Size::new(
            widths.fold(0.0, f64::max),
            self.lines.len() as f64 * LINE_HEIGHT,
        )
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Style {
    Upright,
    Italic,
    Subscript,
    Superscript,
}

/// Some characters in one style.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Run {
    pub(super) text: String,
    pub(super) style: Style,
}

impl Run {
    pub(super) fn new(text: &str, style: Style) -> Self {
        let text = text.to_owned();
        Self { text, style }
    }

    /// An estimate of the width in pixels.
    pub(super) fn width(&self) -> f64 {
        let size = match self.style {
            Style::Upright | Style::Italic => FONT_SIZE,
            Style::Subscript | Style::Superscript => FONT_SIZE * SCRIPT_SCALE,
        };
        size * self.text.chars().map(character_width).sum::<f64>()
    }

    /// The text as XML, which both SVG and the labels of DOT are.
    pub(super) fn escaped(&self) -> String {
        let is_forbidden = |c: char| c.is_control() || c == '\u{fffe}' || c == '\u{ffff}';
        let text = self.text.replace(is_forbidden, " ").replace('&', "&amp;");
        text.replace('<', "&lt;").replace('>', "&gt;")
    }
}

pub(super) fn width(runs: &[Run]) -> f64 {
    runs.iter().map(Run::width).sum()
}

/// The width of a character in units of the font size. The viewer picks the font, so these follow
/// DejaVu Serif, which is wider than Times and Computer Modern.
fn character_width(c: char) -> f64 {
    match c {
        ' ' | ',' | '.' | ':' | ';' | 'i' | 'j' | 'l' => 0.33,
        '(' | ')' | '[' | ']' | '-' | 'f' | 'r' | 't' => 0.42,
        'm' | 'w' | 'M' | 'W' | '%' | '…' => 1.03,
        'A'..='Z' | '+' | '=' | '<' | '>' | '−' | '≥' => 0.84,
        '\u{2009}' => 0.2,
        _ if c < '\u{1100}' => 0.64,
        _ => 1.0,
    }
}

/// Sets a line whose formulas stand between backticks.
pub(super) fn runs(line: &str, notation: Notation) -> Vec<Run> {
    let mut runs = Vec::new();
    for (index, part) in line.split('`').enumerate() {
        let is_formula = index % 2 == 1;
        if is_formula {
            push_formula(&mut runs, part, notation);
        } else {
            push(&mut runs, part, Style::Upright);
        }
    }
    runs
}

fn push_formula(runs: &mut Vec<Run>, mut rest: &str, notation: Notation) {
    while let Some(c) = rest.chars().next() {
        if c.is_alphabetic() {
            let name = take_while(&mut rest, |c| c.is_alphanumeric() || c == '_');
            push_name(runs, name, notation);
            continue;
        }

        rest = &rest[c.len_utf8()..];
        match c {
            '[' => push_index(runs, take_while(&mut rest, |c| c != ']')),
            ']' => {}
            '^' => {
                let exponent = take_while(&mut rest, |c| c.is_ascii_digit() || c == '-');
                push(runs, &exponent.replace('-', "−"), Style::Superscript);
            }
            '*' => push(runs, "\u{2009}", Style::Upright), // A thin space.
            '-' => push(runs, "−", Style::Upright),
            _ => push(runs, &c.to_string(), Style::Upright),
        }
    }
}

/// One letter is italic. A longer name is upright, so that it cannot be read as a product.
fn push_name(runs: &mut Vec<Run>, name: &str, notation: Notation) {
    let stem = if notation.lowers_digits() {
        name.trim_end_matches(|c: char| c.is_ascii_digit())
    } else {
        name
    };

    let is_letter = stem.chars().count() == 1;
    push(
        runs,
        stem,
        if is_letter {
            Style::Italic
        } else {
            Style::Upright
        },
    );
    push_index(runs, &name[stem.len()..]);
}

/// The indices of `x[1][2]` share one subscript.
fn push_index(runs: &mut Vec<Run>, index: &str) {
    if !index.is_empty() && runs.last().is_some_and(|run| run.style == Style::Subscript) {
        push(runs, ",", Style::Subscript);
    }
    push(runs, index, Style::Subscript);
}

fn push(runs: &mut Vec<Run>, text: &str, style: Style) {
    match runs.last_mut() {
        _ if text.is_empty() => {}
        Some(last) if last.style == style => last.text += text,
        _ => runs.push(Run::new(text, style)),
    }
}

fn take_while<'a>(rest: &mut &'a str, accept: impl Fn(char) -> bool) -> &'a str {
    let (taken, after) = rest.split_at(rest.find(|c| !accept(c)).unwrap_or(rest.len()));
    *rest = after;
    taken
}

#[cfg(test)]
mod tests {
    use super::{Notation, Run, Style, runs};

    #[test]
    fn a_formula_gets_italics_indices_and_exponents() {
        let expected = [
            Run::new("zero of ", Style::Upright),
            Run::new("x", Style::Italic),
            Run::new("0,1", Style::Subscript),
            Run::new("12", Style::Superscript),
            Run::new(" + wz", Style::Upright),
        ];
        assert_eq!(
            runs("zero of `x[0][1]^12 + wz`", Notation::default()),
            expected
        );
    }
}
