//! The matrix of multiplication by a constant of GF(p^m), in the form that the product reads.
//!
//! The matrix is linear in the constant. So the constant is cut into *groups* of digits, each group
//! has a table that fits the cache, and the entries of those tables are added.

use super::divisor::LongDivisor;
use crate::element::table_entry;

/// The most bytes in the table of one group, unless it has only one digit.
const TABLE_BYTES: usize = 64 << 10;

/// An order below 2^63 has no more groups than this.
const MOST_GROUPS: usize = 32;

/// A matrix fills whole lines, so that a sum of two has no short end.
pub(super) type Line = [u8; 64];

/// A matrix is stored as blocks of 2 × 2 digits, by rows. Each row of a block is there twice, since
/// 32 bits are quicker to spread over a register than 16.
pub(super) const BLOCK_BYTES: usize = 8;

#[derive(Debug)]
pub(super) struct Matrices {
    p: u8,
    /// The lines of one matrix.
    pub(super) lines: usize,
    /// The number of values of a whole group.
    group: LongDivisor,
    /// For each group from the lowest, the matrices of its values.
    tables: Vec<Vec<Line>>,
}

impl Matrices {
    /// `modulus` is monic, from the constant term up.
    pub(super) fn new(p: u64, modulus: &[u64]) -> Self {
        let degree = modulus.len() - 1;
        let lines = (degree.div_ceil(2).pow(2) * BLOCK_BYTES).div_ceil(size_of::<Line>());

        let most_values = (TABLE_BYTES / (lines * size_of::<Line>())) as u64;
        let groups = degree.div_ceil(most_values.ilog(p).max(1) as usize);
        let group_digits = degree.div_ceil(groups);

        let powers = powers_of_the_generator(p, modulus);
        let mut tables = Vec::new();
        for first in (0..degree).step_by(group_digits) {
            // Each digit makes the table p times as long: a value is 1 more in that digit than the
            // value one old table before it.
            let mut table = vec![[0; 64]; lines];
            for digit in first..degree.min(first + group_digits) {
                let unit = with_columns(&powers[digit..][..degree], lines);
                for earlier in 0..table.len() * (p as usize - 1) {
                    let mut line = table[earlier];
                    add(&mut line, &unit[earlier % lines], p as u8);
                    table.push(line);
                }
            }
            tables.push(table);
        }

        Self {
            p: p as u8,
            lines,
            group: LongDivisor::new(p.pow(group_digits as u32)),
            tables,
        }
    }

    /// Writes the matrix of the element with this symbol.
    #[inline(always)]
    pub(super) fn write(&self, symbol: u64, matrix: &mut [Line]) {
        let (highest, lower) = self.tables.split_last().expect("a field has a digit");

        let mut values = [0; MOST_GROUPS];
        let mut rest = symbol;
        for value in &mut values[..lower.len()] {
            *value = self.group.take_remainder(&mut rest) as u16;
        }
        let start = rest.saturating_mul(self.lines as u64);

        for (i, line) in matrix.iter_mut().enumerate() {
            let mut sum = *table_entry(highest, start.saturating_add(i as u64));
            for (table, &value) in lower.iter().zip(&values) {
                add(
                    &mut sum,
                    &table[usize::from(value) * self.lines + i],
                    self.p,
                );
            }
            *line = sum;
        }
    }
}

/// The digits of a^i for i < 2m - 1.
fn powers_of_the_generator(p: u64, modulus: &[u64]) -> Vec<Vec<u64>> {
    let degree = modulus.len() - 1;
    let mut power = vec![0; degree];
    power[0] = 1;

    let mut powers = Vec::new();
    for _ in 0..2 * degree - 1 {
        powers.push(power.clone());

        power.rotate_right(1);
        let lead = std::mem::take(&mut power[0]);
        for (digit, coefficient) in power.iter_mut().zip(modulus) {
            *digit = (*digit + (p - lead) * coefficient) % p;
        }
    }
    powers
}

/// The stored form of the square matrix with these columns.
fn with_columns(columns: &[Vec<u64>], lines: usize) -> Vec<Line> {
    let pairs = columns.len().div_ceil(2);
    let mut matrix = vec![[0; 64]; lines];
    let bytes = matrix.as_flattened_mut();

    for (j, column) in columns.iter().enumerate() {
        for (i, &digit) in column.iter().enumerate() {
            let block = i / 2 * pairs + j / 2;
            let position = block * BLOCK_BYTES + 4 * (i % 2) + j % 2;
            bytes[position] = digit as u8;
            bytes[position + 2] = digit as u8;
        }
    }
    matrix
}

/// `sum += addend` modulo p.
#[inline(always)]
fn add(sum: &mut Line, addend: &Line, p: u8) {
    for i in 0..sum.len() {
        let digit = sum[i].wrapping_add(addend[i]);
        sum[i] = digit.min(digit.wrapping_sub(p));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_matrix_of_a_constant_of_gf49() {
        // With a² = -1, (2 + 3a)(x + y·a) = (2x + 4y) + (3x + 2y)·a.
        let mut matrix = [[0; 64]];
        Matrices::new(7, &[1, 0, 1]).write(2 + 3 * 7, &mut matrix);
        assert_eq!(matrix[0][..BLOCK_BYTES], [2, 4, 2, 4, 3, 2, 3, 2]);
    }
}
