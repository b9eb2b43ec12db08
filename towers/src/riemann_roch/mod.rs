//! Riemann–Roch spaces, by Hess's method.
//!
//! L(G) is the set of functions with v_P(f) ≥ -G_P at every place P. The conditions at the finite
//! places define a free module over `K[x]`, whose rank n is the degree of the tower. It has a basis
//! f_1, …, f_n that is *reduced* at infinity: no poles cancel in a sum Σ a_j(x)·f_j, so that the
//! sum meets the conditions at infinity only if each term does. If d_j is the greatest d for which
//! x^d·f_j meets them, then the x^d·f_j with 0 ≤ d ≤ d_j are a basis of L(G).
//!
//! 1. [`integral`] finds the module for G = 0, the integral closure of `K[x]`.
//! 2. [`reduction`] adjusts it at each finite prime under G, and then reduces it at infinity. The
//!    result is a [`Lattice`], whose `slack` lists the d_j.
//! 3. [`basis`] reads off a basis, and [`canonical`] makes it the standard one.
//!
//! Functions are rarely written out. A [`frame::Frame`] holds a list of them as the row operations
//! that made it from the monomials. [`module`], [`semigroup`] and [`presentation`] describe the
//! functions with poles of any order at one rational place.
//!
//! The cost is linear algebra in dimension n for each power of each prime that has to be cancelled.

mod basis;
mod canonical;
mod frame;
mod integral;
mod module;
mod presentation;
mod reduction;
mod semigroup;
mod values;

pub use basis::Basis;
pub use module::WeightedModule;
pub use presentation::Presentation;
pub(crate) use reduction::Lattice;
pub use semigroup::Semigroup;

use crate::{Curve, Divisor, Function, Result};

impl Divisor {
    /// The dimension of L(G).
    pub fn dimension(&self) -> Result<u64> {
        let degree = self.degree();
        let genus = self.curve().genus()? as i64;

        // Outside this range, the Riemann–Roch theorem gives the answer.
        if degree < 0 {
            return Ok(0);
        }
        if degree > 2 * genus - 2 {
            return Ok((degree + 1 - genus) as u64);
        }

        let dimension: usize = self.lattice()?.counts().iter().sum();
        Ok(dimension as u64)
    }

    /// Whether this is the divisor of a function.
    pub fn is_principal(&self) -> Result<bool> {
        Ok(self.degree() == 0 && self.dimension()? == 1)
    }

    /// A reduced basis of the functions that meet the conditions at the finite places.
    pub(crate) fn lattice(&self) -> Result<Lattice> {
        let curve = self.curve();
        let mut frame = curve.integral_closure()?.frame.clone();
        for prime in self.primes() {
            if !prime.is_infinite() {
                frame = curve.saturate(&frame, &prime, self)?;
            }
        }
        curve.reduce_at_infinity(&frame, self)
    }
}

impl Lattice {
    /// How many of f, x·f, x²·f, … lie in L(G), for each function f.
    fn counts(&self) -> Vec<usize> {
        let count = |greatest_power: &i64| (greatest_power + 1).max(0) as usize;
        self.slack.iter().map(count).collect()
    }

    /// The functions, written out, each with the greatest n for which x^n times it lies in L(G).
    pub(crate) fn functions(&self, curve: &Curve) -> Vec<(Function, i64)> {
        let functions = self.frame.functions(curve).into_iter();
        functions.zip(self.slack.iter().copied()).collect()
    }
}
