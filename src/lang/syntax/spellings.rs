//! The spellings of papers and of other systems, and the plain ones that they stand for.

use fftower_checker::latex::greek_name;

/// Each spelling with its symbol, longer ones first. An empty symbol is skipped.
pub(super) const SYMBOLS: &[(&str, &str)] = &[
    ("\\mapsto", "->"),
    ("\\right", ""),
    ("\\times", "*"),
    ("\\cdot", "*"),
    ("\\left", ""),
    ("\\frac", "\\frac"),
    ("\\dfrac", "\\frac"),
    ("\\,", ""),
    ("\\;", ""),
    ("\\!", ""),
    ("\\\\", ""),
    ("\\\n", ""),
    ("$", ""),
    ("&", ""),
    ("**", "^"),
    ("==", "=="),
    ("!=", "!="),
    ("<=", "<="),
    (">=", ">="),
    ("->", "->"),
    ("..", ".."),
    (":=", "="),
    ("//", "//"),
    ("+", "+"),
    ("-", "-"),
    ("*", "*"),
    ("/", "/"),
    ("%", "mod"),
    ("^", "^"),
    ("=", "="),
    ("<", "<"),
    (">", ">"),
    (",", ","),
    (";", ";"),
    ("(", "("),
    (")", ")"),
    ("[", "["),
    ("]", "]"),
    ("{", "{"),
    ("}", "}"),
    ("_", "_"),
    ("−", "-"),
    ("–", "-"),
    ("‐", "-"),
    ("‑", "-"),
    ("·", "*"),
    ("⋅", "*"),
    ("∙", "*"),
    ("×", "*"),
    ("∗", "*"),
    ("÷", "/"),
    ("∕", "/"),
    ("≠", "!="),
    ("≤", "<="),
    ("≥", ">="),
    ("→", "->"),
    ("↦", "->"),
    ("∈", "in"),
];

/// Characters of no width, which come along when a formula is copied from a page.
pub(super) const INVISIBLE: [char; 6] = [
    '\u{feff}', '\u{200b}', '\u{2060}', '\u{2061}', '\u{2062}', '\u{1a}',
];

/// Raised or lowered characters. A run of them stands for the plain run, in braces after `mark`.
pub(super) struct Script {
    pub(super) mark: &'static str,
    marked: &'static str,
    plain: &'static str,
}

const SCRIPTS: [Script; 2] = [
    Script {
        mark: "^",
        marked: "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻ⁿⁱᵐᵖʳᵏ",
        plain: "0123456789+-nimprk",
    },
    Script {
        mark: "_",
        marked: "₀₁₂₃₄₅₆₇₈₉₊₋ₙᵢ",
        plain: "0123456789+-ni",
    },
];

impl Script {
    /// The script that a character is written in.
    pub(super) fn of(c: char) -> Option<&'static Self> {
        SCRIPTS.iter().find(|script| script.marked.contains(c))
    }

    /// The plain form of a character of this script.
    pub(super) fn to_plain(&self, c: char) -> Option<char> {
        let index = self.marked.chars().position(|other| other == c)?;
        self.plain.chars().nth(index)
    }
}

/// Italic letters from a typeset formula stand for the plain ones.
pub(super) fn plain_letter(c: char) -> char {
    let (italic_start, plain_start) = match c {
        '𝑎'..='𝑧' => ('𝑎', 'a'),
        '𝐴'..='𝑍' => ('𝐴', 'A'),
        '𝛼'..='𝜔' => ('𝛼', 'α'),
        // Unicode had this letter first, as Planck's constant.
        'ℎ' => return 'h',
        _ => return c,
    };
    char::from_u32(c as u32 - italic_start as u32 + plain_start as u32).unwrap_or(c)
}

/// The lower-case Greek letter that a LaTeX command, without its backslash, stands for.
pub(super) fn greek_letter(command: &str) -> Option<char> {
    if command == "omicron" {
        return Some('ο');
    }
    ('α'..='ω').find(|&letter| greek_name(letter) == Some(command))
}
