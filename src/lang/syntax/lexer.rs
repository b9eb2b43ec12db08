//! From text to tokens. Every other spelling becomes the plain one here.

use super::spellings::{INVISIBLE, SYMBOLS, Script, greek_letter, plain_letter};
use crate::lang::error::{At, Result, invalid};
use crate::lang::source::Span;
use malachite::Natural;

/// Reading a longer number would take a while, and it is past the limit on bits anyway.
const MOST_DIGITS: usize = 1 << 20;

pub(super) const KEYWORDS: [&str; 18] = [
    "param", "field", "curve", "let", "code", "print", "assert", "for", "in", "where", "if",
    "else", "and", "or", "not", "true", "false", "mod",
];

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

/// The tokens of a text. The last is [`Kind::End`].
pub(super) fn tokens(text: &str) -> Result<Vec<Token>> {
    let mut tokens = Vec::new();
    let mut start = 0;
    let mut starts_line = true;

    while let Some(first) = text[start..].chars().next() {
        let first_span = Span {
            start,
            end: start + first.len_utf8(),
        };
        let piece = read_piece(&text[start..], first).at(first_span)?;
        let end = start + piece.bytes;

        for kind in piece.kinds {
            tokens.push(Token {
                kind,
                span: Span { start, end },
                starts_line,
            });
            starts_line = false;
        }

        starts_line |= first == '\n';
        start = end;
    }

    let end = tokens.last().map_or(0, |token| token.span.end);
    tokens.push(Token {
        kind: Kind::End,
        span: Span::before(end),
        starts_line: true,
    });
    Ok(tokens)
}

/// Some bytes of text, and the tokens that they stand for.
struct Piece {
    bytes: usize,
    kinds: Vec<Kind>,
}

impl Piece {
    fn skipped(bytes: usize) -> Self {
        let kinds = Vec::new();
        Self { bytes, kinds }
    }

    fn token(bytes: usize, kind: Kind) -> Self {
        let kinds = vec![kind];
        Self { bytes, kinds }
    }
}

/// The piece at the start of `text`, whose first character is `first`.
fn read_piece(text: &str, first: char) -> Result<Piece> {
    if first.is_whitespace() || INVISIBLE.contains(&first) {
        return Ok(Piece::skipped(first.len_utf8()));
    }
    if let Some(script) = Script::of(first) {
        return read_script(text, script);
    }

    match first {
        '#' => Ok(Piece::skipped(leading(text, |c| c != '\n').len())),
        '0'..='9' => read_integer(text),
        '"' | '“' => read_quotation(text, first, ['"', '”']),
        '\'' | '‘' => read_quotation(text, first, ['\'', '’']),
        '∞' => Ok(Piece::token(
            first.len_utf8(),
            Kind::Name("infinity".to_owned()),
        )),
        _ if first.is_alphabetic() => Ok(read_word(text)),
        _ => read_symbol(text, first),
    }
}

/// The longest start of `text` whose characters are all accepted.
fn leading(text: &str, accept: impl Fn(char) -> bool) -> &str {
    let end = text.find(|c| !accept(c)).unwrap_or(text.len());
    &text[..end]
}

/// `ⁿ⁺¹` becomes the tokens of `^{n+1}`.
fn read_script(text: &str, script: &Script) -> Result<Piece> {
    let marked = leading(text, |c| script.to_plain(c).is_some());
    let plain: String = marked.chars().filter_map(|c| script.to_plain(c)).collect();

    let mut kinds = vec![Kind::Symbol(script.mark), Kind::Symbol("{")];
    for token in tokens(&plain)? {
        if token.kind != Kind::End {
            kinds.push(token.kind);
        }
    }
    kinds.push(Kind::Symbol("}"));

    Ok(Piece {
        bytes: marked.len(),
        kinds,
    })
}

fn read_integer(text: &str) -> Result<Piece> {
    let digits = leading(text, |c| c.is_ascii_digit());

    if let Some(decimals) = text[digits.len()..].strip_prefix('.')
        && decimals.starts_with(|c: char| c.is_ascii_digit())
    {
        return invalid(
            "numbers are exact, so there is no decimal point; write a quotient such as 3/2",
        );
    }
    if digits.len() > MOST_DIGITS {
        return invalid("a number has more than 2^20 digits");
    }

    let value = digits.parse().expect("digits spell a natural number");
    Ok(Piece::token(digits.len(), Kind::Integer(value)))
}

fn read_quotation(text: &str, open: char, closers: [char; 2]) -> Result<Piece> {
    let inside = &text[open.len_utf8()..];
    let content = leading(inside, |c| c != '\n' && !closers.contains(&c));

    match inside[content.len()..].chars().next() {
        Some('\n') | None => invalid("this quotation mark is not closed on its line"),
        Some(close) => {
            let bytes = open.len_utf8() + content.len() + close.len_utf8();
            Ok(Piece::token(bytes, Kind::Text(content.to_owned())))
        }
    }
}

/// A name or a keyword.
fn read_word(text: &str) -> Piece {
    let mut word = leading(text, is_word_character);

    // A subscript of digits, or one in braces, is a token of its own.
    if let Some((head, tail)) = word.rsplit_once('_')
        && tail.bytes().all(|byte| byte.is_ascii_digit())
    {
        word = head;
    }

    let name: String = word.chars().map(plain_letter).collect();
    let kind = match KEYWORDS.iter().find(|keyword| **keyword == name) {
        Some(keyword) => Kind::Symbol(keyword),
        None => Kind::Name(name),
    };
    Piece::token(word.len(), kind)
}

fn is_word_character(c: char) -> bool {
    (c.is_alphabetic() || c.is_ascii_digit() || c == '_') && Script::of(c).is_none()
}

/// An operator, a bracket or a LaTeX command.
fn read_symbol(text: &str, first: char) -> Result<Piece> {
    if let Some(after_backslash) = text.strip_prefix('\\') {
        let command = leading(after_backslash, |c| c.is_ascii_alphabetic());
        if let Some(letter) = greek_letter(command) {
            let name = Kind::Name(letter.to_string());
            return Ok(Piece::token(1 + command.len(), name));
        }
    }

    let found = SYMBOLS
        .iter()
        .find(|(spelling, _)| text.starts_with(spelling));
    match found {
        Some((spelling, "")) => Ok(Piece::skipped(spelling.len())),
        Some((spelling, symbol)) => Ok(Piece::token(spelling.len(), Kind::Symbol(symbol))),
        None => invalid(complaint_about(first)),
    }
}

fn complaint_about(c: char) -> String {
    if c == char::REPLACEMENT_CHARACTER || c == '\0' {
        "this byte is not UTF-8, and its code page cannot be known; save the file as UTF-8"
            .to_owned()
    } else if c.is_control() {
        format!("the character `{}` has no meaning here", c.escape_unicode())
    } else {
        format!("the character `{c}` has no meaning here")
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn kinds(text: &str) -> Vec<Kind> {
        let tokens = tokens(text).unwrap();
        tokens.into_iter().map(|token| token.kind).collect()
    }

    #[test]
    fn a_typeset_formula_has_the_tokens_of_the_plain_one() {
        assert_eq!(kinds("𝑦² − \\alpha·x₁ # why"), kinds("y^{2} - α*x_{1}"));
        assert_ne!(kinds("x_1"), kinds("x1"));
    }
}
