//! The order of a code's positions.
//!
//! A *position* counts the symbols of a word as the user sees it. An [`Index`] counts the same
//! places in their sorted order, which keeps each fibre together. Every encoder and decoder works
//! with indices alone, and a word is permuted once on its way in and once on its way out.

use crate::codes::error::Result;
use fftower_algebra::{Gf, Matrix, Word};
use fftower_towers::{Place, Points};
use std::borrow::Cow;

/// The number of a place among the sorted places of a code.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Index(pub(crate) usize);

/// The symbols of a sorted word at some places.
pub(crate) fn symbols_at<T: Copy>(word: &[T], indices: &[Index]) -> Vec<T> {
    indices.iter().map(|index| word[index.0]).collect()
}

/// Writes symbols into a sorted word, at some places.
pub(crate) fn scatter<T: Copy>(symbols: &[T], indices: &[Index], word: &mut [T]) {
    for (index, &symbol) in indices.iter().zip(symbols) {
        word[index.0] = symbol;
    }
}

/// The places of a code of this length that are not listed, in rising order.
pub(crate) fn places_outside(listed: &[Index], length: usize) -> Vec<Index> {
    let mut is_listed = vec![false; length];
    for index in listed {
        is_listed[index.0] = true;
    }
    (0..length)
        .filter(|&index| !is_listed[index])
        .map(Index)
        .collect()
}

/// The columns that belong to some places, in a matrix whose rows are sorted words.
pub(crate) fn columns_at<W: Word>(matrix: &Matrix<Gf<W>>, indices: &[Index]) -> Matrix<Gf<W>> {
    matrix.select_columns(indices.iter().map(|index| index.0))
}

/// Which place stands at which position.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Order {
    /// Each position is its own index.
    Sorted,
    /// Two permutations, each the inverse of the other.
    Given {
        index_at: Vec<Index>,
        position_of: Vec<usize>,
    },
}

impl Order {
    /// The order in which `listed` names the points. A list of other places says nothing about
    /// these points, and leaves them sorted.
    pub(super) fn of_list(points: &Points, listed: &[Place]) -> Result<Self> {
        if listed.len() != points.len() {
            return Ok(Self::Sorted);
        }

        let mut index_at = Vec::with_capacity(listed.len());
        for place in listed {
            match points.position(place)? {
                Some(index) => index_at.push(Index(index)),
                None => return Ok(Self::Sorted),
            }
        }
        Ok(Self::from_indices(index_at))
    }

    fn from_indices(index_at: Vec<Index>) -> Self {
        if index_at.is_sorted() {
            return Self::Sorted;
        }

        let mut position_of = vec![0; index_at.len()];
        for (position, index) in index_at.iter().enumerate() {
            position_of[index.0] = position;
        }
        Self::Given {
            index_at,
            position_of,
        }
    }

    /// The index of the place at a position, which must be below the length.
    pub(crate) fn index(&self, position: usize) -> Index {
        match self {
            Self::Sorted => Index(position),
            Self::Given { index_at, .. } => index_at[position],
        }
    }

    /// The position of the place with an index.
    pub(crate) fn position(&self, index: Index) -> usize {
        match self {
            Self::Sorted => index.0,
            Self::Given { position_of, .. } => position_of[index.0],
        }
    }

    pub(crate) fn indices(&self, positions: &[usize]) -> Vec<Index> {
        positions.iter().map(|&at| self.index(at)).collect()
    }

    pub(crate) fn positions(&self, indices: &[Index]) -> Vec<usize> {
        indices.iter().map(|&index| self.position(index)).collect()
    }

    /// One or more words by index, from the same words by position.
    pub(crate) fn sort<'a, T: Copy>(&self, words: &'a [T]) -> Cow<'a, [T]> {
        let Self::Given { position_of, .. } = self else {
            return Cow::Borrowed(words);
        };

        let mut sorted = Vec::with_capacity(words.len());
        for word in words.chunks(position_of.len()) {
            sorted.extend(position_of.iter().map(|&at| word[at]));
        }
        Cow::Owned(sorted)
    }

    /// One or more words by position, from the same words by index.
    pub(crate) fn arrange<T: Clone>(&self, words: Vec<T>) -> Vec<T> {
        let Self::Given { index_at, .. } = self else {
            return words;
        };

        let mut arranged = Vec::with_capacity(words.len());
        for word in words.chunks(index_at.len()) {
            arranged.extend(index_at.iter().map(|index| word[index.0].clone()));
        }
        arranged
    }

    /// [`Self::arrange`] for each row of a matrix.
    pub(crate) fn arrange_columns<W: Word>(&self, matrix: Matrix<Gf<W>>) -> Matrix<Gf<W>> {
        match self {
            Self::Sorted => matrix,
            Self::Given { index_at, .. } => columns_at(&matrix, index_at),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::{Index, Order};

    #[test]
    fn sorting_undoes_arranging() {
        let order = Order::from_indices([2, 0, 1].map(Index).into());

        assert_eq!(order.arrange(vec!['a', 'b', 'c']), ['c', 'a', 'b']);
        assert_eq!(*order.sort(&['c', 'a', 'b']), ['a', 'b', 'c']);
        assert_eq!(order.positions(&order.indices(&[1, 2])), [1, 2]);
    }

    #[test]
    fn a_sorted_list_needs_no_table() {
        assert_eq!(
            Order::from_indices([0, 1, 2].map(Index).into()),
            Order::Sorted
        );
    }
}
