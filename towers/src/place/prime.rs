//! The places of K(x).

use crate::{Error, Function, Result};
use fftower_algebra::{Elem, Field, Gf, Poly};

/// A place of K(x). Primes order by degree and then by their coefficients, a rational one by its
/// root; infinity comes last.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Prime(Option<Poly<Gf>>);

impl Prime {
    /// The pole of x.
    pub const INFINITY: Self = Self(None);

    /// The zero of x - `root`.
    pub fn rational(field: &Gf, root: Elem) -> Self {
        Self(Some(Poly::linear(field, &root)))
    }

    /// The zero of `u`, which is 1/x or an irreducible polynomial in x, up to a constant.
    pub fn zero_of(u: &Function) -> Result<Self> {
        let u = u.normal_form()?;
        match (u.numerator().to_poly(0), u.denominator().to_poly(0)) {
            (Some(top), Some(bottom)) if top.len() == 1 && bottom == Poly::x(top.field()) => {
                Ok(Self::INFINITY)
            }
            (Some(top), Some(bottom))
                if bottom.is_one() && top.len() <= 1 << 12 && top.is_irreducible() =>
            {
                Ok(Self(Some(top.monic())))
            }
            _ => Err(Error::NotPrime(u.curve().names()[0].clone())),
        }
    }

    /// The monic irreducible polynomial of a finite prime.
    pub fn polynomial(&self) -> Option<&Poly<Gf>> {
        self.0.as_ref()
    }

    /// The degree.
    pub fn degree(&self) -> usize {
        self.0.as_ref().map_or(1, |p| p.len() - 1)
    }

    /// The polynomial, or `1/x`, with `name` for x.
    pub fn format(&self, name: &str) -> String {
        self.0
            .as_ref()
            .map_or_else(|| format!("1/{name}"), |p| p.format(name))
    }

    /// The value of x, at a finite rational prime.
    pub(crate) fn root(&self) -> Option<Elem> {
        self.0
            .as_ref()
            .filter(|p| p.len() == 2)
            .map(|p| p.field().neg(&p.coefficient(0)))
    }

    /// The primes that divide a polynomial.
    pub(crate) fn factors(polynomial: &Poly<Gf>) -> Vec<Self> {
        polynomial
            .factor()
            .into_iter()
            .map(|(factor, _)| Self(Some(factor)))
            .collect()
    }

    /// The finite primes of one degree, in order.
    pub(crate) fn of_degree(field: &Gf, degree: usize) -> impl Iterator<Item = Self> + use<> {
        let (k, q) = (*field, field.order());
        let monic = move |index: u64| {
            let digits = std::iter::successors(Some(index), |rest| Some(rest / q)).take(degree);
            let mut coefficients: Vec<_> = digits
                .filter_map(|rest| k.element(rest % q))
                .chain([k.one()])
                .collect();
            if degree == 1 {
                coefficients[0] = k.neg(&coefficients[0]);
            }
            Poly::new(&k, coefficients)
        };
        (0..q.saturating_pow(degree as u32))
            .map(monic)
            .filter(Poly::is_irreducible)
            .map(|p| Self(Some(p)))
    }

    /// Every finite prime, in order.
    pub(crate) fn all(field: &Gf) -> impl Iterator<Item = Self> + use<> {
        let k = *field;
        (1..).flat_map(move |degree| Self::of_degree(&k, degree))
    }
}

impl Ord for Prime {
    fn cmp(&self, other: &Self) -> std::cmp::Ordering {
        let key = |prime: &Self| (prime.0.is_none(), prime.degree(), prime.root());
        key(self)
            .cmp(&key(other))
            .then_with(|| self.0.cmp(&other.0))
    }
}

impl PartialOrd for Prime {
    fn partial_cmp(&self, other: &Self) -> Option<std::cmp::Ordering> {
        Some(self.cmp(other))
    }
}
