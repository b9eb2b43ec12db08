//! The steps A(y) = u, with A over K, whose conjugates are affine in y.
//!
//! Write deg A = p^r·e with p ∤ e. The maps y ↦ αy + β over K permute the roots transitively
//! exactly if, up to constants, A = (ℓ(y) - c)^e, where
//!
//! - ℓ is additive of degree p^r, so that its kernel W acts by translations;
//! - ℓ(ζy) = ζ·ℓ(y) for the e-th roots of unity ζ, so that the rotations by ζ about a root of ℓ - c
//!   act too;
//! - K holds those roots of unity, and the roots of ℓ - c. For e = 1, c does not matter.
//!
//! The group is then W ⋊ C_e. The only candidate for ℓ - c is the approximate e-th root of A.

use super::{Action, AffineGroup, Galois, Verdict};
use fftower_algebra::{Elem, Field, Gf, Matrix, Poly};

impl Galois {
    /// The symmetry of A(y) = u, for any u that makes it absolutely irreducible.
    pub fn of_polynomial(a: &Poly<Gf>) -> Self {
        Self(verdict(a))
    }
}

fn verdict(a: &Poly<Gf>) -> Verdict {
    let k = a.field();
    let p = k.characteristic();
    let Some(degree @ 1..) = a.degree() else {
        return Verdict::Unknown;
    };

    let mut rank = 0;
    let mut order = degree;
    while (order as u64).is_multiple_of(p) {
        rank += 1;
        order /= p as usize;
    }
    let kernel_size = degree / order;

    let Some(inner) = affine_root(&a.monic(), order) else {
        return Verdict::Unknown;
    };
    if !(k.order() - 1).is_multiple_of(order as u64) {
        return Verdict::NotGalois(format!("{k} lacks the roots of unity of order {order}"));
    }

    // A coset of W.
    let roots = if order == 1 {
        (&inner - &inner.truncated(1)).roots()
    } else {
        inner.roots()
    };
    if roots.len() < kernel_size {
        let reason = format!("the maps that permute the roots are not all defined over {k}");
        return Verdict::NotGalois(reason);
    }

    let centre = roots[0];
    let kernel: Vec<_> = roots.iter().map(|root| k.sub(root, &centre)).collect();
    let action = Action {
        translations: echelon_basis(k, &kernel),
        centre,
    };
    Verdict::Galois(AffineGroup {
        p,
        rank,
        order,
        action: Some(action),
    })
}

/// ℓ - c, if the monic A is (ℓ - c)^e plus a constant, for an additive ℓ that commutes with the
/// e-th roots of unity. Here e is the part of deg A that is prime to p.
fn affine_root(a: &Poly<Gf>, e: usize) -> Option<Poly<Gf>> {
    let root = approximate_root(a, e);
    if (a - &root.pow(e as u64)).degree() > Some(0) {
        return None;
    }

    // The degree is a power of p, so its divisors are the exponents of an additive polynomial.
    let degree = root.degree()?;
    for (n, c) in root.coefficients().iter().enumerate().skip(1) {
        let is_allowed = degree.is_multiple_of(n) && (n - 1).is_multiple_of(e);
        if !is_allowed && !a.field().is_zero(c) {
            return None;
        }
    }
    Some(root)
}

/// The monic B whose e-th power agrees with the monic A in the most leading terms, for p ∤ e.
///
/// Reversed, B is the start of a power series with B^e = A, which Newton's iteration finds.
fn approximate_root(a: &Poly<Gf>, e: usize) -> Poly<Gf> {
    let k = a.field();
    let degree = a.degree().expect("a monic polynomial");
    let terms = degree / e + 1;
    let target = a.reversed(degree + 1).truncated(terms);

    let mut root = Poly::one(k);
    for _ in 0..=terms.ilog2() {
        // B^(e-1).
        let mut power = Poly::one(k);
        for _ in 1..e {
            power = (&power * &root).truncated(terms);
        }

        let error = &(&power * &root) - &target;
        let derivative = power.scaled(&k.integer(e as i64));
        let inverse = derivative.inverse_series(terms).expect("p ∤ e");
        root = &root - &(&error * &inverse).truncated(terms);
    }
    root.reversed(terms)
}

/// The reduced echelon basis over GF(p) of the span of some elements, by rising symbol.
fn echelon_basis(k: &Gf, elements: &[Elem]) -> Vec<Elem> {
    let p = k.characteristic();
    let prime_field = Gf::new(p).expect("the field exists");

    // A row lists the digits of a symbol, the highest first.
    let mut rows = Matrix::zero(&prime_field, elements.len(), k.modulus().len() - 1);
    for (i, &element) in elements.iter().enumerate() {
        for (entry, digit) in rows.row_mut(i).iter_mut().rev().zip(k.digits(element)) {
            *entry = prime_field.integer(digit as i64);
        }
    }

    let mut basis = Vec::new();
    for row in rows.echelon().matrix().iter_rows().rev() {
        let digits = row.iter().map(|&digit| prime_field.symbol(digit));
        let symbol = digits.fold(0, |high, digit| high * p + digit);
        basis.push(k.element(symbol).expect("the digits of an element"));
    }
    basis
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_approximate_root_ignores_the_low_terms() {
        // y⁶ + y⁴ + y² + 1 = (y³ - y)² + 1 over GF(3).
        let k = Gf::new(3).unwrap();
        let a = Poly::new(&k, [1, 0, 1, 0, 1, 0, 1].map(|c| k.integer(c)).to_vec());
        assert_eq!(affine_root(&a, 2).unwrap().format("y"), "y^3 + 2*y");

        let with_linear_term = &a + &Poly::x(&k);
        assert_eq!(
            approximate_root(&with_linear_term, 2),
            approximate_root(&a, 2)
        );
        assert_eq!(affine_root(&with_linear_term, 2), None);
    }

    #[test]
    fn translations_get_their_reduced_basis() {
        let k = Gf::new(16).unwrap();
        let elements = [0, 6, 7, 1].map(|symbol| k.element(symbol).unwrap());
        assert_eq!(echelon_basis(&k, &elements), [elements[3], elements[1]]);
    }
}
