//! Joins the lines of a word that Singular prints without brackets.
//!
//! | Command | Prints |
//! | --- | --- |
//! | a list | each entry under a line `[3]:` |
//! | an ideal, a module, a matrix | each entry after `I[3]=` or `M[1,3]=` |
//! | `print` of an ideal | one entry a line, each but the last with a comma |
//! | `print` of a matrix | one row a line; a long row goes on in lines that are indented by two |
//! | `string` of a module | vectors such as `gen(3)-gen(1)`, with commas between them |

use super::brackets::Passage;
use super::cursor::Cursor;
use super::error::{ErrorKind, Result};
use super::vector::{self, Expected};

/// The zero vector, in a form that has the length of any word. Singular prints it as `0`.
const ZERO_VECTOR: &[u8] = b"0*gen(1)";

/// How the lines of an unfinished word are held together.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Joint {
    /// Each entry has its number.
    Numbers,
    /// Each line has one entry and a comma.
    Column,
    /// The lines after the first are indented.
    Indentation,
}

struct Unfinished {
    passage: Passage,
    symbols: usize,
    joint: Joint,
}

pub(super) struct Gatherer {
    expected: Expected,
    /// The most bytes that one word can take.
    longest: usize,
    word: Option<Unfinished>,
    /// The number in the last line, if that was `[3]:`.
    announced: Option<usize>,
    /// The number of the last numbered entry, if that was a whole vector.
    last_vector: Option<usize>,
    /// The words that are complete.
    pub(super) finished: Vec<Passage>,
}

impl Gatherer {
    pub(super) fn new(expected: Expected, longest: usize) -> Self {
        Self {
            expected,
            longest,
            word: None,
            announced: None,
            last_vector: None,
            finished: Vec::new(),
        }
    }

    pub(super) fn push(&mut self, mut passage: Passage) -> Result<()> {
        let line = passage.first_line;
        match Label::of(&passage.text) {
            Some(Label::Above { number }) => self.announced = Some(number),
            Some(Label::Before { number, length }) => {
                self.announced = None;
                passage.text.drain(..length);
                self.push_numbered(passage, number)?;
            }
            None => match self.announced.take() {
                Some(number) => self.push_numbered(passage, number)?,
                None => self.push_unnumbered(passage),
            },
        }

        match &self.word {
            Some(word) if word.passage.text.len() > self.longest => {
                Err(ErrorKind::TooLong.on_line(line))
            }
            _ => Ok(()),
        }
    }

    /// Hands on the unfinished word, whatever its length.
    pub(super) fn end_word(&mut self) {
        if let Some(word) = self.word.take() {
            self.finished.push(word.passage);
        }
    }

    fn push_numbered(&mut self, mut entry: Passage, number: usize) -> Result<()> {
        let follows_vector = self.last_vector.take() == number.checked_sub(1);
        if follows_vector && entry.text.trim_ascii() == b"0" {
            entry.text = ZERO_VECTOR.to_vec();
        }
        if is_sparse(&entry.text) || entry.text.contains(&b',') || entry.text.contains(&b'[') {
            self.push_numbered_vector(entry, number);
            return Ok(());
        }

        if number == 1 {
            self.end_word();
        }
        let expected = match &self.word {
            Some(word) if word.joint == Joint::Numbers => word.symbols + 1,
            _ => 1,
        };
        if number != expected {
            let found = number;
            let error = ErrorKind::EntryOrder { expected, found }.at(expected - 1);
            return Err(error.on_line(entry.first_line));
        }

        if number > 1 {
            entry.text.insert(0, b',');
        }
        self.append(entry, 1, Joint::Numbers);
        Ok(())
    }

    /// An entry that is a whole vector shows that the zeros before it were vectors too.
    fn push_numbered_vector(&mut self, entry: Passage, number: usize) {
        let is_zeros = |word: &mut Unfinished| {
            let text = &word.passage.text;
            word.symbols + 1 == number && text.iter().all(|byte| b"0, ".contains(byte))
        };
        if let Some(zeros) = self.word.take_if(is_zeros) {
            for _ in 0..zeros.symbols {
                self.finished.push(with_text(&zeros.passage, ZERO_VECTOR));
            }
        }

        self.end_word();
        self.finished.push(entry);
        self.last_vector = Some(number);
    }

    fn push_unnumbered(&mut self, passage: Passage) {
        let has_final_comma = passage.text.trim_ascii_end().ends_with(b",");
        if !has_final_comma && self.word.is_none() {
            return self.push_whole_line(passage);
        }

        let symbols = self.count(&passage.text);
        let joint = self.joint_with(&passage.text, symbols);
        if joint.is_none() {
            self.end_word();
            if !has_final_comma || symbols >= self.expected.length {
                return self.push_whole_line(passage);
            }
        }

        // A column ends only with its commas, so that one that is too long is not cut into words.
        let joint = joint.unwrap_or(Joint::Column);
        let total = self.append(passage, symbols, joint);
        if !has_final_comma || (joint == Joint::Indentation && total >= self.expected.length) {
            self.end_word();
        }
    }

    /// The number of symbols on a line. One that cannot be read counts as a whole word.
    fn count(&self, text: &[u8]) -> usize {
        let commas = text.iter().filter(|&&byte| byte == b',').count();
        if commas >= self.expected.length {
            return commas;
        }
        vector::count(text, &self.expected).unwrap_or(self.expected.length)
    }

    /// How a line continues the unfinished word, if it does. The next row of a matrix does not.
    fn joint_with(&self, text: &[u8], symbols: usize) -> Option<Joint> {
        let word = self.word.as_ref()?;
        let lines = word.passage.last_line - word.passage.first_line + 1;
        let is_column = word.symbols == lines && symbols == 1;
        let is_indented = indentation(text) == indentation(&word.passage.text) + 2;

        match word.joint {
            Joint::Column | Joint::Indentation if is_indented => Some(Joint::Indentation),
            Joint::Column if is_column => Some(Joint::Column),
            Joint::Column | Joint::Indentation | Joint::Numbers => None,
        }
    }

    /// Adds a line to the unfinished word, or starts one. Returns the number of symbols so far.
    fn append(&mut self, line: Passage, symbols: usize, joint: Joint) -> usize {
        let word = self.word.get_or_insert_with(|| Unfinished {
            passage: with_text(&line, b""),
            symbols: 0,
            joint,
        });
        word.passage.text.extend(line.text);
        word.passage.last_line = line.last_line;
        word.joint = joint;
        word.symbols += symbols;
        word.symbols
    }

    fn push_whole_line(&mut self, passage: Passage) {
        let text = passage.text.trim_ascii();
        let may_be_module = text.ends_with(b")") || text.ends_with(b",0");
        if !(may_be_module && is_sparse(text)) {
            return self.finished.push(passage);
        }

        for vector in text.split(|&byte| byte == b',') {
            let vector = if vector == b"0" { ZERO_VECTOR } else { vector };
            self.finished.push(with_text(&passage, vector));
        }
    }
}

/// Another text on the lines of a passage.
fn with_text(passage: &Passage, text: &[u8]) -> Passage {
    Passage {
        text: text.to_vec(),
        ..*passage
    }
}

fn indentation(text: &[u8]) -> usize {
    text.iter().take_while(|&&byte| byte == b' ').count()
}

/// Whether the text is a sum of multiples of the unit vectors `gen(i)`.
pub(super) fn is_sparse(text: &[u8]) -> bool {
    text.contains(&b'g') && text.windows(4).any(|window| window == b"gen(")
}

/// The number that Singular gives an entry. In a matrix, it is that of the column.
#[derive(Debug, PartialEq, Eq)]
enum Label {
    /// `[3]:`, on the line above the entry.
    Above { number: usize },
    /// `M[1,3]=`, which takes the first `length` bytes of the entry's line.
    Before { number: usize, length: usize },
}

impl Label {
    fn of(text: &[u8]) -> Option<Self> {
        if text.first()?.is_ascii_digit() {
            return None;
        }
        let end = text.iter().position(|&b| b == b':' || b == b'=')? + 1;
        let label = std::str::from_utf8(&text[..end]).ok()?;

        let mut cursor = Cursor::new(label.trim_start_matches('\u{feff}'));
        let name = cursor.take(|c| c.is_alphanumeric() || "_@()".contains(c));
        if !cursor.eat("[") {
            return None;
        }
        let mut number = cursor.digits().parse().ok()?;
        if cursor.eat(",") {
            number = cursor.digits().parse().ok()?;
        }

        if name.is_empty() {
            let is_alone = text[end..].trim_ascii().is_empty();
            (cursor.eat("]:") && is_alone).then_some(Self::Above { number })
        } else {
            let length = end;
            cursor.eat("]=").then_some(Self::Before { number, length })
        }
    }
}

#[cfg(test)]
mod tests {
    use super::Label;

    #[test]
    fn a_label_gives_the_number_of_its_entry() {
        let column = Label::Before {
            number: 13,
            length: 8,
        };
        assert_eq!(Label::of(b"M[2,13]=(a-1)"), Some(column));
        assert_eq!(Label::of(b"   [4]:"), Some(Label::Above { number: 4 }));
        assert_eq!(Label::of(b"[4]"), None);
        assert_eq!(Label::of(b"[4]: 1"), None);
    }
}
