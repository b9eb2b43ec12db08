//! The symbols of one word: what separates them, and which brackets group them.

use super::brackets::Passage;
use super::cursor::{Cursor, closing_bracket, is_blank, is_closing_bracket};
use super::element::Elements;
use super::error::{Error, ErrorKind, Result, Warning};
use super::{Word, decimal, singular};
use crate::codes::Symbols;
use fftower_algebra::{Field, Gf};

/// What a word must be.
#[derive(Clone, Copy, Debug)]
pub(super) struct Expected {
    pub(super) field: Gf,
    pub(super) length: usize,
    /// The order of the field that `z` generates, under one of GAP's headings.
    pub(super) order_of_z: Option<u64>,
}

pub(super) fn parse(passage: &Passage, expected: &Expected) -> Result<Word> {
    if let Some(symbols) = plain(&passage.text, expected) {
        check_length(symbols.len(), expected)?;
        return Ok(symbols.into());
    }

    let text = String::from_utf8_lossy(&passage.text);
    if singular::is_sparse(&passage.text) {
        return sparse(&text, expected);
    }

    let mut scanner = Scanner::new(&text, expected);
    if let Err(error) = scanner.scan() {
        return Err(abbreviation(&text).unwrap_or(error));
    }
    scanner.into_word(passage)
}

/// The number of symbols in a text, if it can be read.
pub(super) fn count(text: &[u8], expected: &Expected) -> Option<usize> {
    let text = String::from_utf8_lossy(text);
    let mut scanner = Scanner::new(&text, expected);
    scanner.scan().ok()?;
    Some(scanner.position())
}

/// The common case, quickly: nothing but symbols of the field and spaces.
fn plain(text: &[u8], expected: &Expected) -> Option<Symbols> {
    let mut symbols = Symbols::with_capacity(&expected.field, expected.length.min(text.len()));
    decimal::read(text, &mut |numbers| symbols.extend_from_slice(numbers))?;
    Some(symbols)
}

fn check_length(found: usize, expected: &Expected) -> Result<()> {
    let expected = expected.length;
    if found == expected {
        return Ok(());
    }
    Err(ErrorKind::Length { expected, found }.at(found.min(expected)))
}

/// Singular's `(a-1)*gen(3)-gen(1)`, where `gen(i)` has a 1 at position i - 1.
fn sparse(text: &str, expected: &Expected) -> Result<Word> {
    let field = &expected.field;
    let length = expected.length;
    let mut elements = Elements::new(text.trim_matches(is_blank), expected);
    let mut entries = vec![field.zero(); length];

    let mut is_first = true;
    while !elements.cursor.ahead().is_empty() {
        let term = elements.multiple_of_unit_vector(is_first)?;
        let index = term.index;
        if !(1..=length as u64).contains(&index) {
            return Err(ErrorKind::UnitVector { index, length }.at(length));
        }

        let entry = &mut entries[index as usize - 1];
        *entry = field.add(entry, &term.coefficient);
        is_first = false;
    }

    let symbols = Symbols::new(field, entries.iter().map(|&entry| field.symbol(entry)));
    let mut word = Word::from(symbols.expect("every element has a symbol"));
    word.warning = elements.names.check_notation()?;
    Ok(word)
}

/// The refusal for a description that stands in place of a vector or a matrix.
fn abbreviation(text: &str) -> Option<Error> {
    let is_described = text.contains("vector") || text.contains("matrix");
    let kind = if text.contains(" dense matrix over ") || text.contains(" sparse matrix over ") {
        ErrorKind::Abbreviated {
            system: "SageMath",
            command: "print(M.str())",
        }
    } else if is_described && text.contains('<') {
        ErrorKind::Abbreviated {
            system: "GAP",
            command: "Print",
        }
    } else {
        return None;
    };
    Some(kind.at(0))
}

/// A bracket that is open, and the position of the first symbol in it.
struct Group {
    closed_by: char,
    start: usize,
}

/// The brackets that hold several symbols each, as the rows of a list do.
#[derive(Default)]
struct Rows {
    /// The length of the first.
    length: usize,
    /// How many of that length follow each other from the start of the word.
    count: usize,
    /// Whether they lie inside another bracket.
    is_enclosed: bool,
}

impl Rows {
    fn add(&mut self, start: usize, end: usize) {
        if self.count == 0 && start == 0 && end > 1 {
            self.length = end;
        }
        if self.length > 0 && start == self.count * self.length && end == start + self.length {
            self.count += 1;
        }
    }

    /// Whether a word of this many symbols consists of two or more rows of one length.
    fn is_matrix(&self, symbols: usize) -> bool {
        self.count > 1 && self.count * self.length == symbols
    }
}

struct Scanner<'a> {
    expected: &'a Expected,
    elements: Elements<'a>,
    word: Word,
    open: Vec<Group>,
    rows: Rows,
    /// Whether a symbol has come since the last comma or semicolon.
    may_separate: bool,
    /// Whether a comma or semicolon stands between two symbols.
    has_separators: bool,
    /// The first symbol that starts with a minus and has only white space before it.
    loose_minus: Option<usize>,
}

impl<'a> Scanner<'a> {
    fn new(text: &'a str, expected: &'a Expected) -> Self {
        Self {
            expected,
            elements: Elements::new(text, expected),
            word: Symbols::zero(&expected.field, 0).into(),
            open: Vec::new(),
            rows: Rows::default(),
            may_separate: false,
            has_separators: false,
            loose_minus: None,
        }
    }

    fn position(&self) -> usize {
        self.word.symbols.len()
    }

    fn cursor(&mut self) -> &mut Cursor<'a> {
        &mut self.elements.cursor
    }

    fn scan(&mut self) -> Result<()> {
        while let Some(c) = self.cursor().peek() {
            let position = self.position();
            self.step(c).map_err(|kind| kind.at(position))?;
        }

        match self.open.last() {
            Some(group) => Err(ErrorKind::Unclosed(group.closed_by).at(self.position())),
            None => Ok(()),
        }
    }

    /// Reads the symbol, bracket or separator that starts with `c`.
    fn step(&mut self, c: char) -> std::result::Result<(), ErrorKind> {
        if let Some(closed_by) = closing_bracket(c) {
            let start = self.position();
            self.open.push(Group { closed_by, start });
        } else if is_closing_bracket(c) {
            self.close(c)?;
        } else if c == ',' || c == ';' {
            return self.separator();
        } else if !is_space_between_symbols(c) {
            return self.symbol(c);
        }
        self.cursor().advance();
        Ok(())
    }

    fn close(&mut self, bracket: char) -> std::result::Result<(), ErrorKind> {
        let Some(group) = self.open.pop_if(|group| group.closed_by == bracket) else {
            return Err(ErrorKind::Unopened(bracket));
        };
        self.rows.add(group.start, self.position());
        self.rows.is_enclosed |= self.rows.count > 1 && !self.open.is_empty();
        Ok(())
    }

    fn separator(&mut self) -> std::result::Result<(), ErrorKind> {
        if self.may_separate {
            self.may_separate = false;
            self.cursor().advance();
            return Ok(());
        }

        // GAP ends a line with two semicolons.
        self.cursor().take(|c| c == ';' || is_blank(c));
        match self.cursor().peek() {
            Some(_) => Err(ErrorKind::MissingSymbol),
            None => Ok(()),
        }
    }

    fn symbol(&mut self, first: char) -> std::result::Result<(), ErrorKind> {
        let position = self.position();
        self.has_separators |= position > 0 && !self.may_separate;
        let starts_group = self.open.last().is_some_and(|g| g.start == position);
        if first == '-' && self.may_separate && !starts_group {
            self.loose_minus.get_or_insert(position);
        }

        let start = *self.cursor();
        let symbol = if self.cursor().eat("?") {
            self.word.erasures.push(position);
            0
        } else {
            self.elements.symbol(position)?
        };
        if !self.cursor().peek().is_none_or(ends_symbol) {
            *self.cursor() = start;
            return Err(self.elements.unreadable());
        }

        let field = self.expected.field;
        if self.word.symbols.push(symbol).is_err() {
            return Err(ErrorKind::Symbol { symbol, field });
        }
        self.may_separate = true;
        Ok(())
    }

    /// Checks the word as a whole: that it has one reading, and the right length.
    fn into_word(mut self, passage: &Passage) -> Result<Word> {
        self.word.warning = self.elements.names.check_notation()?;
        let expected = self.expected.length;
        let found = self.position();

        // `a -1` is two symbols only where spaces separate symbols, and the length agrees.
        if let Some(position) = self.loose_minus
            && (self.has_separators || found == expected + 1)
        {
            return Err(ErrorKind::SignOrSubtraction.at(position));
        }

        // A matrix is a list of words, unless it is one line with exactly the symbols of one.
        if self.rows.is_matrix(found) {
            let columns = self.rows.length;
            let spans_lines = self.rows.is_enclosed && passage.first_line != passage.last_line;
            if found != expected || spans_lines {
                let found = columns;
                return Err(ErrorKind::RowLength { expected, found }.at(found.min(expected)));
            }
            let rows = self.rows.count;
            self.word.warning = Some(Warning::JoinedRows { rows, columns });
        }

        check_length(found, self.expected)?;
        Ok(self.word)
    }
}

/// SageMath draws a `|` between the blocks of a matrix.
fn is_space_between_symbols(c: char) -> bool {
    is_blank(c) || c == '|'
}

fn ends_symbol(c: char) -> bool {
    is_space_between_symbols(c) || is_closing_bracket(c) || c == ',' || c == ';'
}
