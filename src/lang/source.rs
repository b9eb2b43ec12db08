//! Text as it is really saved, and places in it.

use std::sync::Arc;

/// Reads UTF-8 or UTF-16, with or without a byte-order mark, and makes every line end with `\n`.
///
/// A byte of some other encoding becomes U+FFFD, which is harmless in a comment and an error
/// elsewhere.
///
/// ```
/// assert_eq!(fftower::lang::decode_text(b"x\0\r\0\n\0"), "x\n");
/// ```
pub fn decode_text(bytes: &[u8]) -> String {
    // Without a mark, the zero byte of the first letter gives UTF-16 away.
    let text = match bytes {
        [0xff, 0xfe, ..] | [1..=255, 0, ..] => from_utf16(bytes, u16::from_le_bytes),
        [0xfe, 0xff, ..] | [0, 1..=255, ..] => from_utf16(bytes, u16::from_be_bytes),
        _ => String::from_utf8_lossy(bytes).into_owned(),
    };

    text.trim_start_matches('\u{feff}')
        .replace("\r\n", "\n")
        .replace(['\r', '\u{85}', '\u{2028}', '\u{2029}'], "\n")
}

fn from_utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> String {
    let (pairs, odd_byte) = bytes.as_chunks::<2>();
    let units: Vec<u16> = pairs.iter().copied().map(unit).collect();

    let mut text = String::from_utf16_lossy(&units);
    if !odd_byte.is_empty() {
        text.push(char::REPLACEMENT_CHARACTER);
    }
    text
}

/// A range of bytes in a [`Source`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Span {
    pub(crate) start: usize,
    pub(crate) end: usize,
}

impl Span {
    /// The empty span before the byte at `offset`.
    pub(crate) fn before(offset: usize) -> Self {
        Self {
            start: offset,
            end: offset,
        }
    }

    /// From the start of this span to the end of `last`.
    pub(crate) fn to(self, last: Self) -> Self {
        Self {
            start: self.start,
            end: last.end,
        }
    }
}

/// A text, and the name that messages call it by.
#[derive(Clone, Debug, Default)]
pub(crate) struct Source {
    pub(crate) name: Arc<str>,
    pub(crate) text: Arc<str>,
}

impl Source {
    /// A piece that is longer than this is left out of a message, which points at it anyway.
    const LONGEST_QUOTATION: usize = 40;

    pub(crate) fn new(name: &str, text: &str) -> Self {
        Self {
            name: name.into(),
            text: text.into(),
        }
    }

    /// Whether the two are clones of one source.
    pub(crate) fn is(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.text, &other.text)
    }

    /// A piece of the text for a message, or `…` in place of one that is long or not on one line.
    pub(crate) fn quote(&self, span: Span) -> &str {
        let piece = &self.text[span.start..span.end];
        if piece.len() > Self::LONGEST_QUOTATION || piece.contains(char::is_control) {
            "…"
        } else {
            piece
        }
    }
}
