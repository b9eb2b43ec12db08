//! Cuts the input into passages, each of which holds at most one word.
//!
//! A *passage* is a line, with the lines that an open bracket or a final backslash joins to it.
//! If it starts with a bracket that holds exactly one word, it is a list of words, and each row
//! is a passage of its own. Rows are handed on as they close, so a list may be of any size.

use super::cursor::{closing_bracket, excerpt, find_byte, is_blank, is_closing_bracket};
use super::error::{Error, ErrorKind, Result};
use super::lines::Piece;
use super::vector::{self, Expected};
use std::mem;

/// Rows are looked for inside at most this many brackets, since each look reads the text again.
const DEEPEST_ROW: usize = 8;

/// Text that holds at most one word.
#[derive(Debug, Default)]
pub(super) struct Passage {
    pub(super) text: Vec<u8>,
    pub(super) first_line: usize,
    pub(super) last_line: usize,
}

/// A bracket that is open.
struct Opening {
    closed_by: char,
    /// Its place in the text of the passage.
    offset: usize,
    line: usize,
    /// Whether nothing but brackets comes before it, so that it may be the first row of a list.
    is_leading: bool,
}

/// What is known of the passage that is being read.
enum Shape {
    /// So far, it is one word.
    Word,
    /// It starts with a bracket that closed at this offset. A second one may make it a list.
    AfterOuterBracket(usize),
    /// It starts with a row that is too short: it is a word in parts, or else this error.
    ShortRow(Error),
    /// It is a list, and each row lies inside this many brackets.
    List { depth: usize },
}

pub(super) struct Splitter {
    expected: Expected,
    /// The most bytes that one word can take.
    longest: usize,
    /// The text since the last passage that was handed on.
    passage: Passage,
    open: Vec<Opening>,
    shape: Shape,
    line: usize,
    /// The passages that are complete.
    pub(super) finished: Vec<Passage>,
}

impl Splitter {
    pub(super) fn new(expected: Expected, longest: usize) -> Self {
        Self {
            expected,
            longest,
            passage: Passage::default(),
            open: Vec::new(),
            shape: Shape::Word,
            line: 1,
            finished: Vec::new(),
        }
    }

    pub(super) fn push(&mut self, piece: Piece) -> Result<()> {
        self.line = piece.line;
        if self.passage.text.is_empty() {
            self.passage.first_line = piece.line;
        }

        if self.passage.text.is_empty() && next_bracket(&piece.text).is_none() {
            self.passage.text = piece.text;
        } else {
            self.follow_brackets(&piece.text)?;
        }
        self.check_size()?;

        if piece.ends_line && !self.remove_backslash() {
            if self.open.is_empty() {
                return self.end_passage();
            }
            self.passage.text.push(b' ');
        }
        Ok(())
    }

    /// Hands on what is left at the end of the input.
    pub(super) fn finish(&mut self) -> Result<()> {
        // Inside a word, the reader of its symbols reports the open bracket, with its position.
        if let (Shape::List { depth }, Some(opening)) = (&self.shape, self.open.last()) {
            if self.open.len() <= *depth {
                return Err(ErrorKind::Unclosed(opening.closed_by).on_line(self.line));
            }
            self.shape = Shape::Word;
        }
        self.end_passage()
    }

    fn follow_brackets(&mut self, mut text: &[u8]) -> Result<()> {
        while let Some(offset) = next_bracket(text) {
            self.passage.text.extend_from_slice(&text[..offset]);

            let bracket = char::from(text[offset]);
            match closing_bracket(bracket) {
                Some(closed_by) => self.open_bracket(bracket, closed_by)?,
                None => self.close_bracket(bracket)?,
            }
            text = &text[offset + 1..];
        }
        self.passage.text.extend_from_slice(text);
        Ok(())
    }

    fn open_bracket(&mut self, bracket: char, closed_by: char) -> Result<()> {
        if let Shape::AfterOuterBracket(end) = self.shape {
            self.try_bare_list(end);
        }

        match self.shape {
            Shape::List { depth } if self.open.len() <= depth => self.skip_gap()?,
            Shape::Word if bracket == '[' => self.remove_gap_constructor(),
            Shape::List { .. } | Shape::Word | Shape::ShortRow(_) | Shape::AfterOuterBracket(_) => {
            }
        }

        self.open.push(Opening {
            closed_by,
            offset: self.passage.text.len(),
            line: self.line,
            is_leading: self.is_leading(),
        });

        // The brackets around the rows of a list belong to no word.
        if !matches!(self.shape, Shape::List { depth } if self.open.len() <= depth) {
            self.passage.text.push(bracket as u8);
        }
        Ok(())
    }

    fn close_bracket(&mut self, bracket: char) -> Result<()> {
        if let Shape::List { depth } = self.shape {
            return self.close_in_list(bracket, depth);
        }

        self.passage.text.push(bracket as u8);
        match self.open.pop() {
            Some(opening) if !opening.is_leading => {}
            Some(opening) if !self.open.is_empty() => self.try_first_row(&opening),
            Some(_) if matches!(self.shape, Shape::Word) => {
                self.shape = Shape::AfterOuterBracket(self.passage.text.len());
            }
            Some(_) | None => {}
        }
        Ok(())
    }

    fn close_in_list(&mut self, bracket: char, depth: usize) -> Result<()> {
        if self.open.len() <= depth {
            self.skip_gap()?;
            return match self.open.pop() {
                Some(opening) if opening.closed_by == bracket => Ok(()),
                _ => Err(ErrorKind::Unopened(bracket).on_line(self.line)),
            };
        }

        self.passage.text.push(bracket as u8);
        if let Some(opening) = self.open.pop()
            && self.open.len() == depth
        {
            self.hand_on_row(&opening);
        }
        Ok(())
    }

    /// Whether a bracket that opens here has only other opening brackets before it.
    fn is_leading(&self) -> bool {
        if matches!(self.shape, Shape::List { .. }) {
            return false;
        }
        let start = match self.open.last() {
            Some(outer) if outer.is_leading => outer.offset + 1,
            Some(_) => return false,
            None => 0,
        };

        // Searching from the end keeps the work linear, as every earlier bracket stops it.
        let before = &self.passage.text[start..];
        let is_visible = |byte: &u8| byte.is_ascii_graphic() && !is_padding(char::from(*byte));
        if self.open.len() > DEEPEST_ROW || before.iter().rev().any(is_visible) {
            return false;
        }
        String::from_utf8_lossy(before).chars().all(is_padding)
    }

    /// Decides whether the leading bracket that has just closed is the first row of a list.
    fn try_first_row(&mut self, opening: &Opening) {
        let expected = self.expected.length;
        match vector::count(&self.passage.text[opening.offset..], &self.expected) {
            // An element in brackets, or the first entry of a column.
            Some(0 | 1) if expected > 1 => {}
            Some(found) if found < expected => {
                let error = ErrorKind::RowLength { expected, found }.at(found);
                self.shape = Shape::ShortRow(error.on_line(opening.line));
            }
            // A row that is too long or unreadable is handed on too, and reports its own error.
            Some(_) | None => {
                let depth = self.open.len();
                self.shape = Shape::List { depth };
                self.hand_on_row(opening);
            }
        }
    }

    /// Decides whether a line such as `(0 1 2), (1 2 0)` is a list with no brackets around it.
    fn try_bare_list(&mut self, end_of_first: usize) {
        let (first, gap) = self.passage.text.split_at(end_of_first);
        let is_list = matches!(gap.trim_ascii(), b"" | b"," | b";")
            && vector::count(first, &self.expected) == Some(self.expected.length);

        if is_list {
            self.shape = Shape::List { depth: 0 };
            self.hand_on();
        } else {
            self.shape = Shape::Word;
        }
    }

    fn hand_on_row(&mut self, opening: &Opening) {
        self.passage.text.drain(..opening.offset);
        self.passage.first_line = opening.line;
        self.hand_on();
    }

    fn hand_on(&mut self) {
        self.passage.last_line = self.line;
        self.finished.push(mem::take(&mut self.passage));
    }

    fn end_passage(&mut self) -> Result<()> {
        match mem::replace(&mut self.shape, Shape::Word) {
            Shape::List { .. } => return self.skip_gap(),
            Shape::Word | Shape::AfterOuterBracket(_) | Shape::ShortRow(_) => self.hand_on(),
        }
        Ok(())
    }

    /// Drops the text between two brackets of a list, which may only separate them.
    fn skip_gap(&mut self) -> Result<()> {
        let gap = String::from_utf8_lossy(&self.passage.text);
        let stray = gap.trim_start_matches(|c| is_padding(c) || c == ',' || c == ';');
        if !stray.is_empty() {
            return Err(ErrorKind::BetweenWords(excerpt(stray)).on_line(self.line));
        }
        if gap.matches(',').count() > 1 {
            return Err(ErrorKind::MissingWord.on_line(self.line));
        }

        self.passage.text.clear();
        self.passage.first_line = self.line;
        Ok(())
    }

    /// GAP's `String` writes a compressed vector as `NewVector( Is8BitVectorRep, GF(7), [ … ] )`.
    /// At its first `[`, this keeps only the parenthesis.
    fn remove_gap_constructor(&mut self) {
        let [parenthesis] = &mut self.open[..] else {
            return;
        };
        let name = &self.passage.text[..parenthesis.offset];
        if name.ends_with(b"NewVector") || name.ends_with(b"NewMatrix") {
            let before = String::from_utf8_lossy(&name[..name.len() - "NewVector".len()]);
            if before.chars().all(is_blank) {
                self.passage.text = b"(".to_vec();
                parenthesis.offset = 0;
                parenthesis.is_leading = true;
            }
        }
    }

    /// GAP and Magma cut a line anywhere, even inside a number, and mark the cut with a backslash.
    fn remove_backslash(&mut self) -> bool {
        let Some(kept) = self.passage.text.trim_ascii_end().strip_suffix(b"\\") else {
            return false;
        };
        self.passage.text.truncate(kept.len());
        true
    }

    fn check_size(&mut self) -> Result<()> {
        if self.passage.text.len() <= self.longest {
            return Ok(());
        }
        match mem::replace(&mut self.shape, Shape::Word) {
            Shape::ShortRow(error) => Err(error),
            Shape::Word | Shape::AfterOuterBracket(_) | Shape::List { .. } => {
                Err(ErrorKind::TooLong.on_line(self.line))
            }
        }
    }
}

fn next_bracket(text: &[u8]) -> Option<usize> {
    // Digits and spaces are most of a text, and are quicker to test for than the brackets.
    let start = find_byte(text, |byte| !byte.is_ascii_digit() & (byte != b' '))?;

    let is_bracket = |c: char| closing_bracket(c).is_some() || is_closing_bracket(c);
    let offset = text[start..]
        .iter()
        .position(|&byte| is_bracket(char::from(byte)))?;
    Some(start + offset)
}

/// What may stand beside the brackets of a list. Magma's are `[* … *]` and `{@ … @}`.
fn is_padding(c: char) -> bool {
    is_blank(c) || c == '*' || c == '@'
}
