//! The order of a code's positions.
//!
//! A *position* counts the symbols of a word as the user sees it. An *index* counts the same places
//! in their sorted order, which keeps each fibre together. Every encoder and decoder works with
//! indices alone, and a word is permuted once on its way in and once on its way out.

use fftower_towers::{Place, Points};
use std::borrow::Cow;

use super::Result;

/// Which place stands at which position.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Order {
    /// Each position is its own index.
    Sorted,
    /// Two permutations, each the inverse of the other.
    Given {
        index_at: Vec<usize>,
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
                Some(index) => index_at.push(index),
                None => return Ok(Self::Sorted),
            }
        }
        Ok(Self::from_indices(index_at))
    }

    fn from_indices(index_at: Vec<usize>) -> Self {
        if index_at.is_sorted() {
            return Self::Sorted;
        }

        let mut position_of = vec![0; index_at.len()];
        for (position, &index) in index_at.iter().enumerate() {
            position_of[index] = position;
        }
        Self::Given {
            index_at,
            position_of,
        }
    }

    /// The index of the place at a position, which must be below the length.
    pub(super) fn index(&self, position: usize) -> usize {
        match self {
            Self::Sorted => position,
            Self::Given { index_at, .. } => index_at[position],
        }
    }

    /// The position of the place with an index, which must be below the length.
    pub(super) fn position(&self, index: usize) -> usize {
        match self {
            Self::Sorted => index,
            Self::Given { position_of, .. } => position_of[index],
        }
    }

    pub(super) fn indices(&self, positions: &[usize]) -> Vec<usize> {
        positions.iter().map(|&at| self.index(at)).collect()
    }

    pub(super) fn positions(&self, indices: &[usize]) -> Vec<usize> {
        indices.iter().map(|&index| self.position(index)).collect()
    }

    /// A word by index, from the same word by position.
    pub(super) fn sort<'a, T: Copy>(&self, word: &'a [T]) -> Cow<'a, [T]> {
        match self {
            Self::Sorted => Cow::Borrowed(word),
            Self::Given { position_of, .. } => position_of.iter().map(|&at| word[at]).collect(),
        }
    }

    /// A word by position, from the same word by index.
    pub(super) fn arrange<T: Clone>(&self, word: Vec<T>) -> Vec<T> {
        match self {
            Self::Sorted => word,
            Self::Given { index_at, .. } => index_at.iter().map(|&i| word[i].clone()).collect(),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::Order;

    #[test]
    fn sorting_undoes_arranging() {
        let order = Order::from_indices(vec![2, 0, 1]);

        assert_eq!(order.arrange(vec!['a', 'b', 'c']), ['c', 'a', 'b']);
        assert_eq!(*order.sort(&['c', 'a', 'b']), ['a', 'b', 'c']);
        assert_eq!(order.positions(&order.indices(&[1, 2])), [1, 2]);
    }

    #[test]
    fn a_sorted_list_needs_no_table() {
        assert_eq!(Order::from_indices(vec![0, 1, 2]), Order::Sorted);
    }
}
