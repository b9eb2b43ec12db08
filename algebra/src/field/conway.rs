//! The default modulus of GF(p^m).
//!
//! Candidates x^m - c₁x^(m-1) + c₂x^(m-2) - … run in lexicographic order of (c₁, c₂, …). The Conway
//! polynomial is the first that is primitive and whose root has the Conway root of each subfield
//! as its norm. Where that search is too long, only the norm down to GF(p) is asked for.

use super::direct::Direct;
use super::integer::{prime_divisors, prime_factors};
use itertools::Itertools;

/// About one candidate in the product of the subfields' orders passes, which bounds the search.
const SEARCH_LIMIT: u64 = 1 << 20;

/// The degrees above 1 of the maximal subfields.
fn subfield_degrees(m: usize) -> Vec<usize> {
    prime_factors(m as u64)
        .into_iter()
        .dedup()
        .map(|r| m / r as usize)
        .filter(|&d| d > 1)
        .collect()
}

/// Whether the default modulus is the Conway polynomial.
pub(super) fn is_within_reach(p: u64, m: usize) -> bool {
    let total: usize = subfield_degrees(m).iter().sum();
    p.checked_pow(total as u32)
        .is_some_and(|work| work <= SEARCH_LIMIT)
}

/// The default modulus, from the constant term up.
pub(super) fn default_modulus(p: u64, m: usize) -> Vec<u64> {
    let signed = |i: usize, c: u64| if (m - i) % 2 == 1 { (p - c) % p } else { c };
    let constant = signed(0, Direct::new(p, vec![0, 1]).primitive_element());
    let degrees = if is_within_reach(p, m) {
        subfield_degrees(m)
    } else {
        Vec::new()
    };
    let subfields = degrees
        .into_iter()
        .map(|d| (p.pow(d as u32), default_modulus(p, d)))
        .collect_vec();
    let factors = prime_divisors(p.pow(m as u32) - 1);
    let candidates = (0..p.pow(m as u32 - 1)).map(|index| {
        let middle = (1..m).map(|i| signed(i, index / p.pow(i as u32 - 1) % p));
        Direct::new(p, [constant].into_iter().chain(middle).chain([1]).collect())
    });
    let is_compatible = |ring: &Direct, (order, modulus): &(u64, Vec<u64>)| {
        let norm = ring.pow(ring.generator(), (ring.order - 1) / (order - 1));
        modulus
            .iter()
            .rev()
            .fold(0, |sum, &c| ring.add(ring.mul(sum, norm), c))
            == 0
    };
    let mut found = candidates.filter(|ring| {
        subfields
            .iter()
            .all(|subfield| is_compatible(ring, subfield))
            && ring.is_primitive(ring.generator(), &factors)
    });
    found.next().expect("Conway polynomials exist").modulus
}
