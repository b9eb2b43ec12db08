//! Arithmetic in a small field by tables of discrete logarithms.
//!
//! With a primitive element g, a product is g^(i+j). A sum is g^i + g^j = g^i·(1 + g^(j-i)), so a
//! table of *Zech logarithms* log(1 + g^k) turns it into a product too.
//!
//! Let n = q - 1. The logarithm of 0 is taken to be 2n, which no sum of two true logarithms
//! reaches, and the table of powers holds 0 from there on. So a product needs neither a branch nor
//! a reduction modulo n.

use crate::element::table_entry;

/// The tables of one field, on stored forms.
///
/// They last as long as the process, as a field does. So this is `Copy`, and a loop can keep its
/// own copy in registers.
#[derive(Clone, Copy, Debug)]
pub(super) struct Logarithms {
    /// n, the number of units.
    units: u64,
    logs: &'static [u32],
    /// g^i for i < 2n, and 0 up to 4n.
    powers: &'static [u32],
    /// log(1 + g^k). Empty in a field that has a quicker sum.
    zech: &'static [u32],
}

impl Logarithms {
    /// The largest order that gets tables.
    pub(super) const MAX_ORDER: u64 = 1 << 20;

    /// `units` lists 1, g, …, g^(n-1).
    pub(super) fn new(units: &[u32]) -> Self {
        let n = units.len();
        let greatest = *units.iter().max().expect("1 is a unit");

        let mut logs = vec![2 * n as u32; greatest as usize + 1];
        for (exponent, &unit) in units.iter().enumerate() {
            logs[unit as usize] = exponent as u32;
        }

        let mut powers = vec![0; 4 * n + 1];
        powers[..n].copy_from_slice(units);
        powers[n..2 * n].copy_from_slice(units);

        Self {
            units: n as u64,
            logs: logs.leak(),
            powers: powers.leak(),
            zech: &[],
        }
    }

    /// Makes [`Self::add`] usable. `successors` lists 1 + g^k for each k < n.
    pub(super) fn tabulate_sums(&mut self, successors: impl Iterator<Item = u64>) {
        let zech: Vec<u32> = successors.map(|element| self.log(element)).collect();
        self.zech = zech.leak();
    }

    #[inline]
    fn log(&self, element: u64) -> u32 {
        *table_entry(self.logs, element)
    }

    #[inline]
    fn power(&self, exponent: u32) -> u64 {
        self.powers[exponent as usize].into()
    }

    #[inline]
    pub(super) fn add(&self, a: u64, b: u64) -> u64 {
        if a == 0 || b == 0 {
            return a | b;
        }
        let i = self.log(a);
        let j = self.log(b);
        self.power(i.min(j) + *table_entry(self.zech, i.abs_diff(j).into()))
    }

    #[inline]
    pub(super) fn mul(&self, a: u64, b: u64) -> u64 {
        self.power(self.log(a) + self.log(b))
    }

    /// The inverse of a unit.
    #[inline]
    pub(super) fn inv(&self, unit: u64) -> u64 {
        self.power((self.units as u32).wrapping_sub(self.log(unit)))
    }

    /// A power of a unit.
    #[inline]
    pub(super) fn pow(&self, unit: u64, exponent: u64) -> u64 {
        let log = u64::from(self.log(unit)) * (exponent % self.units);
        self.power((log % self.units) as u32)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_tables_of_gf7() {
        let powers_of_3 = [1, 3, 2, 6, 4, 5];
        let mut tables = Logarithms::new(&powers_of_3);
        tables.tabulate_sums(powers_of_3.iter().map(|&x| u64::from(x + 1) % 7));

        for (a, b) in itertools::iproduct!(0..7, 0..7) {
            assert_eq!(tables.mul(a, b), a * b % 7);
            assert_eq!(tables.add(a, b), (a + b) % 7);
        }
        assert_eq!(tables.inv(2), 4);
        assert_eq!(tables.pow(2, 10), 1024 % 7);
    }
}
