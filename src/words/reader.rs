//! A stream of words, in batches that never wait for input that has not come yet.

use super::Word;
use super::brackets::{Passage, Splitter};
use super::cursor::Cursor;
use super::error::{Error, ErrorKind, Result};
use super::lines::Lines;
use super::vector::{self, Expected};
use super::{element, singular};
use fftower_algebra::{Field, Gf};
use std::collections::VecDeque;
use std::io::Read;

/// Reads the words of a file or a pipe, in bounded memory.
///
/// As an iterator it gives the words one by one. [`Self::batch`] gives their texts, for callers
/// who parse on several threads.
///
/// ```
/// use fftower::{algebra::Gf, words::Reader};
///
/// let text = "[[0 1 2]\n [2 1 0]]\n4 4 4 # a plain word";
/// let mut words = Vec::new();
/// for word in Reader::new(text.as_bytes(), &Gf::new(5)?, 3)? {
///     words.push(word?.symbols.to_string());
/// }
/// assert_eq!(words, ["0 1 2", "2 1 0", "4 4 4"]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct Reader<'a> {
    expected: Expected,
    lines: Lines<'a>,
    splitter: Splitter,
    gatherer: singular::Gatherer,
    /// The words that have been found and not yet asked for.
    entries: VecDeque<Entry>,
    /// The error that ended the input. It is reported after the words before it.
    error: Option<Error>,
    has_ended: bool,
}

/// The text of one word, not yet parsed.
///
/// ```
/// use fftower::{algebra::Gf, words::Reader};
///
/// let mut reader = Reader::new("# two words\n1 2\n3 4\n".as_bytes(), &Gf::new(5)?, 2)?;
/// let entries = reader.batch(100)?;
/// assert_eq!(entries[1].line(), 3);
/// assert_eq!(entries[1].parse()?.symbols.to_string(), "3 4");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug)]
pub struct Entry {
    passage: Passage,
    expected: Expected,
}

impl Entry {
    /// The line on which the word starts, counted from 1.
    pub fn line(&self) -> usize {
        self.passage.first_line
    }

    /// Reads the symbols.
    pub fn parse(&self) -> Result<Word> {
        vector::parse(&self.passage, &self.expected).map_err(|error| error.on_line(self.line()))
    }
}

impl<'a> Reader<'a> {
    /// A reader of words of `length` symbols. It waits for the first bytes, to see their encoding.
    pub fn new(input: impl Read + 'a, field: &Gf, length: usize) -> Result<Self> {
        let lines = Lines::new(Box::new(input), length)?;
        Ok(Self::from_lines(lines, field, length))
    }

    fn from_lines(lines: Lines<'a>, field: &Gf, length: usize) -> Self {
        let expected = Expected {
            field: *field,
            length,
            order_of_z: None,
        };
        Self {
            expected,
            splitter: Splitter::new(expected, lines.longest),
            gatherer: singular::Gatherer::new(expected, lines.longest),
            lines,
            entries: VecDeque::new(),
            error: None,
            has_ended: false,
        }
    }

    /// The next words, at most `most` of them, and none at the end of the input.
    ///
    /// It waits for the first word only, so an answer to that can come before more input does.
    pub fn batch(&mut self, most: usize) -> Result<Vec<Entry>> {
        while !self.has_ended
            && self.entries.len() < most
            && (self.entries.is_empty() || self.lines.is_ready())
        {
            if let Err(error) = self.read_piece() {
                self.error = Some(error);
                self.has_ended = true;
            }
        }

        if self.entries.is_empty()
            && let Some(error) = self.error.take()
        {
            return Err(error);
        }
        let count = most.min(self.entries.len());
        Ok(self.entries.drain(..count).collect())
    }

    /// How much of the input has been read, as UTF-8.
    pub fn bytes_read(&self) -> u64 {
        self.lines.bytes_read
    }

    /// Passes one piece of input through every step. Words before an error still come through.
    fn read_piece(&mut self) -> Result<()> {
        let split = match self.lines.next_piece()? {
            Some(piece) => self.splitter.push(piece),
            None => {
                self.has_ended = true;
                self.splitter.finish()
            }
        };

        let mut passages = std::mem::take(&mut self.splitter.finished);
        for passage in passages.drain(..) {
            self.accept(passage)?;
        }
        self.splitter.finished = passages; // Its memory is used again.
        split?;

        if self.has_ended {
            self.end_word();
        }
        Ok(())
    }

    fn accept(&mut self, passage: Passage) -> Result<()> {
        let line = passage.first_line;
        let heading = heading(&passage.text, &self.expected.field);
        if let Some(heading) = heading.map_err(|kind| kind.on_line(line))? {
            self.end_word();
            if let Heading::Generator { order } = heading {
                self.expected.order_of_z = Some(order);
            }
            return Ok(());
        }

        // The matrix under GAP's heading has no brackets.
        if passage.text.trim_ascii_start().starts_with(b"[") {
            self.expected.order_of_z = None;
        }

        let gathered = self.gatherer.push(passage);
        self.collect_entries();
        gathered
    }

    fn end_word(&mut self) {
        self.gatherer.end_word();
        self.collect_entries();
    }

    fn collect_entries(&mut self) {
        let expected = self.expected;
        for passage in self.gatherer.finished.drain(..) {
            self.entries.push_back(Entry { passage, expected });
        }
    }
}

impl Iterator for Reader<'_> {
    type Item = Result<Word>;

    fn next(&mut self) -> Option<Result<Word>> {
        match self.batch(1) {
            Ok(entries) => entries.first().map(Entry::parse),
            Err(error) => Some(Err(error)),
        }
    }
}

/// A line that holds no word.
enum Heading {
    /// `z = Z(9)`, above a matrix that GAP displays in powers of z.
    Generator { order: u64 },
    /// A line that says nothing about the words after it.
    Other,
}

fn heading(text: &[u8], field: &Gf) -> std::result::Result<Option<Heading>, ErrorKind> {
    // Nearly every line is a word that starts with a digit.
    if text.first().is_some_and(u8::is_ascii_digit) {
        return Ok(None);
    }

    let text = String::from_utf8_lossy(text);
    let text = text.trim_matches(|c: char| c.is_whitespace() || ",;\u{feff}\u{1a}".contains(c));
    if text.is_empty() || text == "ZmodnZ matrix:" || is_rule(text) {
        return Ok(Some(Heading::Other));
    }

    if let Some(modulus) = text.strip_prefix("modulo ") {
        if modulus.parse() != Ok(field.characteristic()) {
            return Err(element::other_field(&format!("a matrix {text}"), field));
        }
        return Ok(Some(Heading::Other));
    }

    let mut cursor = Cursor::new(text);
    if cursor.eat("z") && cursor.eat("=") {
        let order = element::order_in_heading(cursor, field)?;
        return Ok(Some(Heading::Generator { order }));
    }
    Ok(None)
}

/// Whether this is `[---+---]`, which SageMath draws between the blocks of a matrix.
fn is_rule(text: &str) -> bool {
    let inside = text.strip_prefix("[-").and_then(|t| t.strip_suffix("-]"));
    inside.is_some_and(|inside| inside.chars().all(|c| c == '-' || c == '+'))
}
