//! A caller's integers as elements, without a copy.

use crate::{Elem, Word};

/// The same memory as elements, if the two words are one.
pub(crate) fn as_elements<V: Word, W: Word>(words: &[V]) -> Option<&[Elem<W>]> {
    if size_of::<V>() != size_of::<W>() {
        return None;
    }

    // SAFETY: the words are `u8`, `u16` and `u64`, so those of one size are the same type. An
    // `Elem` is a transparent wrapper of its word, for which all bits are valid.
    Some(unsafe { std::slice::from_raw_parts(words.as_ptr().cast(), words.len()) })
}
