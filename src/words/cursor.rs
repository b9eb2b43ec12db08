//! A place in a text, and the kinds of characters that words are made of.

/// White space, quotes, and the invisible marks that editors leave in files.
pub(super) fn is_blank(c: char) -> bool {
    c.is_whitespace() || matches!(c, '"' | '\'' | '\u{feff}' | '\u{200b}' | '\u{1a}')
}

/// The bracket that closes `c`, if `c` opens one.
#[inline]
pub(super) fn closing_bracket(c: char) -> Option<char> {
    match c {
        '(' => Some(')'),
        '[' => Some(']'),
        '{' => Some('}'),
        '<' => Some('>'),
        _ => None,
    }
}

#[inline]
pub(super) fn is_closing_bracket(c: char) -> bool {
    matches!(c, ')' | ']' | '}' | '>')
}

/// The start of a text, short and clean enough to quote in a message.
pub(super) fn excerpt(text: &str) -> String {
    let first_word = text.split_whitespace().next().unwrap_or_default();
    let start = first_word.chars().take(20);
    start.filter(|c| !c.is_control()).collect()
}

/// The text that is still to be read. A copy looks ahead without moving the original.
#[derive(Clone, Copy)]
pub(super) struct Cursor<'a> {
    pub(super) rest: &'a str,
}

impl<'a> Cursor<'a> {
    pub(super) fn new(text: &'a str) -> Self {
        Self { rest: text }
    }

    /// The very next character, even if it is white space.
    pub(super) fn peek(&self) -> Option<char> {
        self.rest.chars().next()
    }

    /// The text from the next character that is not white space.
    pub(super) fn ahead(&self) -> &'a str {
        self.rest.trim_start()
    }

    /// Moves past the very next character.
    pub(super) fn advance(&mut self) {
        let mut characters = self.rest.chars();
        characters.next();
        self.rest = characters.as_str();
    }

    /// Moves past `token`, and any white space before it, if it is there.
    pub(super) fn eat(&mut self, token: &str) -> bool {
        let Some(rest) = self.ahead().strip_prefix(token) else {
            return false;
        };
        self.rest = rest;
        true
    }

    /// Skips white space, and takes the characters that `accept` accepts.
    pub(super) fn take(&mut self, accept: impl Fn(char) -> bool) -> &'a str {
        let text = self.ahead();
        let end = text.find(|c| !accept(c)).unwrap_or(text.len());
        self.rest = &text[end..];
        &text[..end]
    }

    pub(super) fn digits(&mut self) -> &'a str {
        self.take(|c| c.is_ascii_digit())
    }

    /// Takes a name, such as `a`, `z12`, `K.1` or `$.1`.
    pub(super) fn name(&mut self) -> &'a str {
        self.take(|c| c.is_alphanumeric() || matches!(c, '_' | '.' | '$'))
    }

    /// The text that has been read since `start`.
    pub(super) fn since(&self, start: Self) -> &'a str {
        start.rest[..start.rest.len() - self.rest.len()].trim_start()
    }
}

/// The offset of the first byte of some kind. Most lines have none, so whole blocks are tested
/// first, in a loop with no exit that the compiler can turn into vectors.
#[inline]
pub(super) fn find_byte(text: &[u8], is_wanted: impl Fn(u8) -> bool) -> Option<usize> {
    const BLOCK: usize = 32;

    let has_none =
        |block: &&[u8; BLOCK]| !block.iter().fold(false, |found, &b| found | is_wanted(b));
    let start = BLOCK * text.as_chunks().0.iter().take_while(has_none).count();

    let offset = text[start..].iter().position(|&byte| is_wanted(byte))?;
    Some(start + offset)
}
