//! The lines of the input, without their comments.
//!
//! A list of many words may stand on one line, so a long line comes in several pieces.

use super::cursor::find_byte;
use super::error::{ErrorKind, Result};
use crate::lang::decode_text;
use std::io::{BufRead, BufReader, Cursor, Read};

/// The size of the input buffer.
const BUFFER: usize = 1 << 20;

/// A line that has not ended after this many bytes is handed on in pieces.
const PIECE: usize = 1 << 16;

/// UTF-16 is converted at once, up to this size.
const MAX_WIDE: u64 = 1 << 28;

/// Taken as comments, these would drop a word silently.
const SPREADSHEET_ERRORS: [&str; 7] = [
    "#DIV/0!", "#N/A", "#NAME?", "#NULL!", "#NUM!", "#REF!", "#VALUE!",
];

/// A line, or a part of one.
pub(super) struct Piece {
    pub(super) text: Vec<u8>,
    /// The number of the line, from 1.
    pub(super) line: usize,
    pub(super) ends_line: bool,
}

pub(super) struct Lines<'a> {
    input: BufReader<Box<dyn Read + 'a>>,
    /// The most bytes that one word can take.
    pub(super) longest: usize,
    /// The number of the line that is being read.
    line: usize,
    /// Whether the last line ended with a carriage return, which a line feed may follow.
    after_return: bool,
    pub(super) bytes_read: u64,
}

impl<'a> Lines<'a> {
    pub(super) fn new(input: Box<dyn Read + 'a>, word_length: usize) -> Result<Self> {
        let mut input = BufReader::with_capacity(BUFFER, input);
        if is_utf16(input.fill_buf()?) {
            input = BufReader::with_capacity(BUFFER, converted_to_utf8(input)?);
        }

        Ok(Self {
            input,
            longest: longest_text(word_length),
            line: 1,
            after_return: false,
            bytes_read: 0,
        })
    }

    /// Whether the next piece can be had without waiting for input.
    pub(super) fn is_ready(&self) -> bool {
        let buffer = self.input.buffer();
        line_end(&buffer[self.leftover_line_feed(buffer)..]).is_some()
    }

    /// The next piece, or `None` at the end of the input.
    pub(super) fn next_piece(&mut self) -> Result<Option<Piece>> {
        let mut piece = Piece {
            text: Vec::new(),
            line: self.line,
            ends_line: false,
        };

        // A comment is never cut, so that the next piece does not start inside it.
        let mut comment = None;
        while !piece.ends_line && (piece.text.len() < PIECE || comment.is_some()) {
            if self.input.fill_buf()?.is_empty() {
                if piece.text.is_empty() {
                    return Ok(None);
                }
                break;
            }

            let old_length = piece.text.len();
            self.read_buffered(&mut piece);
            if comment.is_none() {
                let offset = find_byte(&piece.text[old_length..], |b| b == b'#');
                comment = offset.map(|offset| old_length + offset);
            }
            if piece.text.len() > self.longest {
                return Err(ErrorKind::TooLong.on_line(piece.line));
            }
        }

        if let Some(start) = comment {
            check_comment(&piece.text[start..]).map_err(|kind| kind.on_line(piece.line))?;
            piece.text.truncate(start);
        }
        Ok(Some(piece))
    }

    /// Moves what the buffer holds of the current line to the piece.
    fn read_buffered(&mut self, piece: &mut Piece) {
        let buffer = self.input.buffer();
        let start = self.leftover_line_feed(buffer);
        let end = line_end(&buffer[start..]).map(|offset| start + offset);

        let text = &buffer[start..end.unwrap_or(buffer.len())];
        piece.text.extend_from_slice(text);
        piece.ends_line = end.is_some();

        self.after_return = end.is_some_and(|end| buffer[end] == b'\r');
        self.line += usize::from(piece.ends_line);

        let used = start + text.len() + usize::from(piece.ends_line);
        self.input.consume(used);
        self.bytes_read += used as u64;
    }

    /// 1 if the buffer starts with the second half of a `\r\n`, and else 0.
    fn leftover_line_feed(&self, buffer: &[u8]) -> usize {
        usize::from(self.after_return && buffer.starts_with(b"\n"))
    }
}

fn line_end(bytes: &[u8]) -> Option<usize> {
    find_byte(bytes, |b| (b == b'\n') | (b == b'\r'))
}

/// A bound on the text of one word, which keeps memory bounded on any input.
///
/// GAP prints an element of GF(2^62) in up to 750 bytes, and a plain symbol takes at most 20.
fn longest_text(word_length: usize) -> usize {
    let as_elements = word_length.saturating_mul(1024).saturating_add(2 * BUFFER);
    let as_symbols = word_length.saturating_mul(24).saturating_add(1 << 28);
    as_elements.min(as_symbols)
}

/// UTF-16 starts with a byte-order mark, or with an ASCII character and its zero byte.
fn is_utf16(start: &[u8]) -> bool {
    matches!(
        start,
        [0xff, 0xfe, ..] | [0xfe, 0xff, ..] | [1..=255, 0, ..] | [0, 1..=255, ..]
    )
}

fn converted_to_utf8<'a>(input: impl Read) -> Result<Box<dyn Read + 'a>> {
    let mut bytes = Vec::new();
    input.take(MAX_WIDE).read_to_end(&mut bytes)?;
    if bytes.len() as u64 == MAX_WIDE {
        return Err(ErrorKind::WideFile { limit: MAX_WIDE }.into());
    }
    Ok(Box::new(Cursor::new(decode_text(&bytes))))
}

fn check_comment(comment: &[u8]) -> std::result::Result<(), ErrorKind> {
    for error in SPREADSHEET_ERRORS {
        if comment.starts_with(error.as_bytes()) {
            return Err(ErrorKind::Spreadsheet(error));
        }
    }
    Ok(())
}
