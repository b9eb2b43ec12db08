//! The line that an error or a warning points at.

use super::source::{Source, Span};
use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};
use std::fmt;
use std::ops::Range;

/// The most characters that are shown before the place. Twice as many are shown from there on.
const CONTEXT: usize = 60;

/// A place in a source, with enough of its line to show it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Location {
    name: String,
    line: usize,
    column: usize,
    excerpt: String,
    /// The bytes of the excerpt to point at.
    marked: Range<usize>,
}

impl Location {
    pub(super) fn new(source: &Source, span: Span) -> Self {
        let (before, after) = source.text.split_at(span.start);
        let head = before.rsplit('\n').next().unwrap_or_default();
        let tail = after.split('\n').next().unwrap_or_default();

        let characters_before = head.chars().count();
        let shown_head = printable(head.chars().skip(characters_before.saturating_sub(CONTEXT)));
        let shown_tail = printable(tail.chars().take(2 * CONTEXT));

        let marked_characters = source.text[span.start..span.end].chars().count();
        let marked = shown_tail.chars().take(marked_characters);
        let marked_bytes: usize = marked.map(char::len_utf8).sum();

        Self {
            name: source.name.to_string(),
            line: before.matches('\n').count() + 1,
            column: characters_before + 1,
            marked: shown_head.len()..shown_head.len() + marked_bytes,
            excerpt: shown_head + &shown_tail,
        }
    }

    /// The line and the column, counted from 1.
    pub(super) fn position(&self) -> (usize, usize) {
        (self.line, self.column)
    }

    /// The numbered excerpt, with a pointer below it that allows for wide characters.
    fn snippet(&self) -> String {
        let snippet = Snippet::source(self.excerpt.as_str())
            .line_start(self.line)
            .annotation(AnnotationKind::Primary.span(self.marked.clone()));
        let group = Group::with_level(Level::ERROR).element(snippet);

        // The excerpt is short already, so the renderer need not cut it.
        Renderer::plain().term_width(8 * CONTEXT).render(&[group])
    }
}

/// A control character could drive the terminal, and a tab would move the pointer.
fn printable(characters: impl Iterator<Item = char>) -> String {
    characters
        .map(|c| if c.is_control() { ' ' } else { c })
        .collect()
}

impl fmt::Display for Location {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let margin = " ".repeat(self.line.to_string().len());
        write!(f, "{margin}--> {}:{}:{}", self.name, self.line, self.column)?;

        for line in self.snippet().lines() {
            let is_spacer = line.trim() == "|";
            if !is_spacer {
                write!(f, "\n{line}")?;
            }
        }
        Ok(())
    }
}
