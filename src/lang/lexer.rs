//! Tokens. The spellings of papers and of other systems become the plain ones here.

use super::error::{At, Result, invalid};
use super::source::Span;
use malachite::Natural;

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Kind {
    Integer(Natural),
    Name(String),
    Text(String),
    /// An operator, a bracket or a keyword.
    Symbol(&'static str),
    End,
}

#[derive(Clone, Debug)]
pub(super) struct Token {
    pub(super) kind: Kind,
    pub(super) span: Span,
    pub(super) starts_line: bool,
}

pub(super) const KEYWORDS: [&str; 18] = [
    "param", "field", "curve", "let", "code", "print", "assert", "for", "in", "where", "if",
    "else", "and", "or", "not", "true", "false", "mod",
];

/// Each spelling with its symbol, longer ones first. An empty symbol is skipped.
const SPELLINGS: [(&str, &str); 58] = [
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

/// The lower-case Greek letters from α on, as LaTeX names them.
const GREEK: [&str; 25] = [
    "alpha", "beta", "gamma", "delta", "epsilon", "zeta", "eta", "theta", "iota", "kappa",
    "lambda", "mu", "nu", "xi", "omicron", "pi", "rho", "varsigma", "sigma", "tau", "upsilon",
    "phi", "chi", "psi", "omega",
];

/// The LaTeX name of a lower-case Greek letter, without its backslash.
pub fn greek_name(letter: char) -> Option<&'static str> {
    // LaTeX has no command for omicron.
    GREEK
        .iter()
        .zip('α'..)
        .find(|&(_, other)| other == letter && letter != 'ο')
        .map(|(name, _)| *name)
}

/// A run of raised or lowered characters is the plain run in brackets after `^` or `_`.
const SCRIPTS: [(&str, &str, &str); 2] = [
    ("^", "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻ⁿⁱᵐᵖʳᵏ", "0123456789+-nimprk"),
    ("_", "₀₁₂₃₄₅₆₇₈₉₊₋ₙᵢ", "0123456789+-ni"),
];

fn is_script(c: char) -> bool {
    SCRIPTS.iter().any(|(_, marked, _)| marked.contains(c))
}

/// Italic letters from a typeset formula stand for the plain ones.
fn plain_letter(c: char) -> char {
    let moved = |first: char, onto: char| {
        char::from_u32(c as u32 - first as u32 + onto as u32).unwrap_or(c)
    };
    match c {
        '𝑎'..='𝑧' => moved('𝑎', 'a'),
        '𝐴'..='𝑍' => moved('𝐴', 'A'),
        '𝛼'..='𝜔' => moved('𝛼', 'α'),
        'ℎ' => 'h',
        _ => c,
    }
}

pub(super) fn tokens(text: &str) -> Result<Vec<Token>> {
    let (mut tokens, mut at, mut starts_line) = (Vec::new(), 0, true);
    while let Some(c) = text[at..].chars().next() {
        let (len, kinds) = next(&text[at..], c).at(Span {
            start: at,
            end: at + c.len_utf8(),
        })?;
        for kind in kinds {
            tokens.push(Token {
                kind,
                span: Span {
                    start: at,
                    end: at + len,
                },
                starts_line: std::mem::take(&mut starts_line),
            });
        }
        starts_line |= c == '\n';
        at += len;
    }
    let end = tokens.last().map_or(0, |token| token.span.end);
    tokens.push(Token {
        kind: Kind::End,
        span: Span { start: end, end },
        starts_line: true,
    });
    Ok(tokens)
}

/// The length of the next piece of text, which starts with `c`, and its tokens.
fn next(rest: &str, c: char) -> Result<(usize, Vec<Kind>)> {
    let run =
        |accept: &dyn Fn(char) -> bool| &rest[..rest.find(|c| !accept(c)).unwrap_or(rest.len())];
    if c.is_whitespace()
        || [
            '\u{feff}', '\u{200b}', '\u{2060}', '\u{2061}', '\u{2062}', '\u{1a}',
        ]
        .contains(&c)
    {
        return Ok((c.len_utf8(), Vec::new()));
    }
    if let Some((mark, marked, plain)) = SCRIPTS.iter().find(|(_, marked, _)| marked.contains(c)) {
        let script = run(&|c| marked.contains(c));
        let text: String = script
            .chars()
            .filter_map(|c| {
                plain
                    .chars()
                    .nth(marked.chars().position(|other| other == c)?)
            })
            .collect();
        let inner = tokens(&text)?.into_iter().map(|token| {
            if token.kind == Kind::End {
                Kind::Symbol("}")
            } else {
                token.kind
            }
        });
        return Ok((
            script.len(),
            [Kind::Symbol(mark), Kind::Symbol("{")]
                .into_iter()
                .chain(inner)
                .collect(),
        ));
    }
    let (len, kind) = match c {
        '#' => return Ok((run(&|c| c != '\n').len(), Vec::new())),
        '0'..='9' => {
            let digits = run(&|c| c.is_ascii_digit());
            if rest[digits.len()..]
                .strip_prefix('.')
                .is_some_and(|after| after.starts_with(|c: char| c.is_ascii_digit()))
            {
                return invalid(
                    "numbers are exact, so there is no decimal point; write a quotient such as 3/2",
                );
            }
            if digits.len() > 1 << 20 {
                return invalid("a number has more than 2^20 digits");
            }
            (
                digits.len(),
                Kind::Integer(digits.parse().unwrap_or_default()),
            )
        }
        '"' | '\'' | '“' | '‘' => {
            let (inner, closers) = (
                &rest[c.len_utf8()..],
                if c == '"' || c == '“' {
                    ['"', '”', '\n']
                } else {
                    ['\'', '’', '\n']
                },
            );
            match inner.char_indices().find(|(_, c)| closers.contains(c)) {
                Some((end, close)) if close != '\n' => (
                    c.len_utf8() + end + close.len_utf8(),
                    Kind::Text(inner[..end].to_owned()),
                ),
                _ => return invalid("this quotation mark is not closed on its line"),
            }
        }
        '∞' => (c.len_utf8(), Kind::Name("infinity".to_owned())),
        _ if c.is_alphabetic() => {
            let word =
                run(&|c| (c.is_alphabetic() || c.is_ascii_digit() || c == '_') && !is_script(c));
            // A subscript of digits, or one in braces, is a token of its own.
            let word = word
                .rsplit_once('_')
                .filter(|(_, tail)| tail.bytes().all(|b| b.is_ascii_digit()))
                .map_or(word, |(head, _)| head);
            let name: String = word.chars().map(plain_letter).collect();
            (
                word.len(),
                KEYWORDS
                    .iter()
                    .find(|&&keyword| keyword == name)
                    .map_or(Kind::Name(name), |keyword| Kind::Symbol(keyword)),
            )
        }
        _ => {
            let command = rest.strip_prefix('\\').map(|after| {
                &after[..after
                    .find(|c: char| !c.is_ascii_alphabetic())
                    .unwrap_or(after.len())]
            });
            let letter = GREEK
                .iter()
                .zip('α'..)
                .find(|(name, _)| Some(**name) == command);
            match (
                letter,
                SPELLINGS
                    .iter()
                    .find(|(spelling, _)| rest.starts_with(spelling)),
            ) {
                (Some((name, letter)), _) => (name.len() + 1, Kind::Name(letter.to_string())),
                (_, Some((spelling, ""))) => return Ok((spelling.len(), Vec::new())),
                (_, Some((spelling, symbol))) => (spelling.len(), Kind::Symbol(symbol)),
                _ if c == '\u{fffd}' || c == '\0' => {
                    return invalid(
                        "this byte is not UTF-8, and its code page cannot be known; save the file as UTF-8",
                    );
                }
                _ => {
                    return invalid(format!(
                        "the character `{}` has no meaning here",
                        if c.is_control() {
                            c.escape_unicode().to_string()
                        } else {
                            c.to_string()
                        }
                    ));
                }
            }
        }
    };
    Ok((len, vec![kind]))
}
