//! Sorting for generic code.
//!
//! The standard sort is large, and a call from a generic function compiles it again for each field.
//! Most of our keys are integers, so those callers ask here for the order of the indices.

use std::collections::BinaryHeap;

/// The indices of `weights`, lightest first. Equal weights keep their order.
pub(crate) fn by_weight(weights: &[i64]) -> Vec<usize> {
    indices_by_key(weights)
}

/// The indices of `sizes`, smallest first. Equal sizes keep their order.
pub(crate) fn by_size(sizes: &[usize]) -> Vec<usize> {
    indices_by_key(sizes)
}

/// The indices of `keys`, least key first. Equal keys keep their order.
pub(crate) fn indices_by_key<K: Ord>(keys: &[K]) -> Vec<usize> {
    let mut indices: Vec<usize> = (0..keys.len()).collect();
    indices.sort_by_key(|&i| &keys[i]);
    indices
}

/// The items in rising order, by heapsort, which takes little code for each type of item.
pub(crate) fn sorted<T: Ord>(items: Vec<T>) -> Vec<T> {
    BinaryHeap::from(items).into_sorted_vec()
}
