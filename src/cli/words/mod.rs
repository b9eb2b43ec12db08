//! Words as text.

mod line;
mod reader;

pub(super) use line::{Word, parse};
pub(super) use reader::{Entry, Reader};

use std::io::{self, Write};

/// Writes symbols with spaces between them, or as a JSON array. No line end follows.
pub(super) fn write(
    out: &mut dyn Write,
    symbols: impl Iterator<Item = u64>,
    json: bool,
) -> io::Result<()> {
    let mut text = Vec::from(if json { "[" } else { "" });
    for (index, mut symbol) in symbols.enumerate() {
        if text.len() > 1 << 16 {
            out.write_all(&std::mem::take(&mut text))?;
        }
        if index > 0 {
            text.push(if json { b',' } else { b' ' });
        }
        let (mut digits, mut start) = ([b'0'; 20], 20);
        while symbol > 0 || start == 20 {
            start -= 1;
            (digits[start], symbol) = (b'0' + (symbol % 10) as u8, symbol / 10);
        }
        text.extend_from_slice(&digits[start..]);
    }
    text.extend(json.then_some(b']'));
    out.write_all(&text)
}
