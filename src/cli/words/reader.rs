//! A stream of words, in batches that never wait for input that has not come yet.

use crate::cli::failure::{Result, bad};
use fftower::lang::decode_text;
use std::io::{BufRead, BufReader, Cursor, Read};

const BUFFER: usize = 1 << 20;
/// UTF-16 is converted at once, up to this size.
const MAX_WIDE: u64 = 1 << 28;
/// Taken as comments, these would drop a word silently.
const SPREADSHEET_ERRORS: [&str; 7] = [
    "#DIV/0!", "#N/A", "#NAME?", "#NULL!", "#NUM!", "#REF!", "#VALUE!",
];

/// The text of one word, and the line on which it starts.
pub(crate) struct Entry {
    pub(crate) line: usize,
    pub(crate) text: Vec<u8>,
}

pub(crate) struct Reader {
    input: BufReader<Box<dyn Read>>,
    /// No word of the right length is longer than this.
    longest: usize,
    /// The number of lines read, and whether the last ended with a carriage return.
    line: usize,
    after_return: bool,
    /// A word whose brackets are still open, and how many.
    open: Option<(Entry, isize)>,
}

impl Reader {
    pub(crate) fn new(input: Box<dyn Read>, length: usize) -> Result<Self> {
        let mut input = BufReader::with_capacity(BUFFER, input);
        if matches!(
            input.fill_buf()?,
            [0xff, 0xfe, ..] | [0xfe, 0xff, ..] | [1..=255, 0, ..] | [0, 1..=255, ..]
        ) {
            let mut bytes = Vec::new();
            if input.take(MAX_WIDE).read_to_end(&mut bytes)? as u64 == MAX_WIDE {
                return bad(format!(
                    "a file of words in UTF-16 must be below {MAX_WIDE} bytes; save it as UTF-8"
                ));
            }
            input = BufReader::with_capacity(BUFFER, Box::new(Cursor::new(decode_text(&bytes))));
        }
        Ok(Self {
            input,
            longest: (length.saturating_mul(512) + BUFFER)
                .min(length.saturating_mul(24) + (1 << 28)),
            line: 0,
            after_return: false,
            open: None,
        })
    }

    /// The next words, at most `most` of them; none at the end of the input.
    pub(crate) fn batch(&mut self, most: usize) -> Result<Vec<Entry>> {
        let mut entries = Vec::new();
        while entries.len() < most
            && (entries.is_empty()
                || self
                    .input
                    .buffer()
                    .iter()
                    .any(|byte| b"\r\n".contains(byte)))
        {
            if self.after_return && self.input.fill_buf()?.starts_with(b"\n") {
                self.input.consume(1);
                self.after_return = false;
                continue;
            }
            let Some(mut text) = self.next_line()? else {
                entries.extend(self.open.take().map(|(entry, _)| entry));
                break;
            };
            let comment = text.split_off(
                text.iter()
                    .position(|&byte| byte == b'#')
                    .unwrap_or(text.len()),
            );
            if let Some(error) = SPREADSHEET_ERRORS
                .iter()
                .find(|error| comment.starts_with(error.as_bytes()))
            {
                return bad(format!(
                    "line {}: {error} is a spreadsheet's error, not a symbol",
                    self.line
                ));
            }
            let count = |brackets: [u8; 3]| {
                text.iter().filter(|byte| brackets.contains(byte)).count() as isize
            };
            let mut depth = count(*b"([{") - count(*b")]}");
            // GAP and Magma wrap a long vector inside its brackets.
            let entry = match self.open.take() {
                Some((mut entry, before)) => {
                    depth += before;
                    entry.text.push(b' ');
                    entry.text.extend(text);
                    self.check_length(entry.text.len()).map(|()| entry)?
                }
                None => Entry {
                    line: self.line,
                    text,
                },
            };
            let is_blank = || {
                !entry.text.iter().any(u8::is_ascii_digit)
                    && String::from_utf8_lossy(&entry.text)
                        .trim_matches(|c: char| c.is_whitespace() || ",;\u{feff}\u{1a}".contains(c))
                        .is_empty()
            };
            if depth > 0 {
                self.open = Some((entry, depth));
            } else if !is_blank() {
                entries.push(entry);
            }
        }
        Ok(entries)
    }

    fn check_length(&self, len: usize) -> Result<()> {
        if len <= self.longest {
            Ok(())
        } else {
            bad(format!(
                "line {}: the line is far too long for a word of this code",
                self.line.max(1)
            ))
        }
    }

    fn next_line(&mut self) -> Result<Option<Vec<u8>>> {
        let mut text = Vec::new();
        self.line += 1;
        loop {
            let buffer = self.input.fill_buf()?;
            if buffer.is_empty() {
                return Ok((!text.is_empty()).then_some(text));
            }
            let end = buffer
                .iter()
                .position(|&byte| byte == b'\n' || byte == b'\r');
            text.extend_from_slice(&buffer[..end.unwrap_or(buffer.len())]);
            self.after_return = end.is_some_and(|end| buffer[end] == b'\r');
            let used = end.map_or(buffer.len(), |end| end + 1);
            self.input.consume(used);
            self.check_length(text.len())?;
            if end.is_some() {
                return Ok(Some(text));
            }
        }
    }
}
