//! Riemann–Roch spaces, as reduced bases over `K[x]`.
//!
//! L(G) is the set of functions with v_P(f) ≥ -G_P at every place P. The conditions at the finite
//! places define a free module over `K[x]`, whose rank n is the degree of the tower. As in Hess's
//! method, it has a basis f_1, …, f_n that is *reduced* at infinity: no poles cancel in a sum
//! Σ a_j(x)·f_j, so that the sum meets the conditions at infinity only if each term does. Such a
//! basis is a *lattice*. The *slack* of f_j is the greatest d for which x^d·f_j meets them, and the
//! x^d·f_j with 0 ≤ d ≤ slack are a basis of L(G).
//!
//! 1. [`descent`] turns the [`bounds`] on the poles into bounds on each level below.
//! 2. [`lattice`] goes back up. On each level it multiplies the lattice below by the powers of y.
//! 3. [`shrink`] removes the poles that those products have in excess. That is an approximation
//!    problem on their series, which [`conditions`] solves.
//! 4. [`basis`] reads off a basis of L(G), and [`canonical`] makes it the standard one. For a high
//!    multiple of one finite place, [`recurrence`] does that more quickly.
//!
//! Functions are rarely written out. A [`frame`] holds a list of them as the operations that made
//! it. [`gaps`], [`semigroup`], [`module`] and [`presentation`] describe the functions with poles
//! of any order at one rational place.
//!
//! A level of degree n with σ conditions takes about n·σ·(σ + n) operations on the vector kernels.
//! σ is about the degree of the singularities of the step's equation, plus that of G.

mod basis;
mod bounds;
mod canonical;
mod conditions;
mod descent;
mod elimination;
mod flat;
mod frame;
mod gaps;
mod integral;
mod lattice;
mod module;
mod presentation;
mod recurrence;
mod semigroup;
mod shrink;
mod span;
mod values;
mod word;

pub(crate) use basis::Member;
pub use basis::{Basis, Numerators};
pub(crate) use elimination::{echelon, echelon_extend};
pub(crate) use frame::Frame;
pub(crate) use lattice::Lattice;
pub use module::WeightedModule;
pub use presentation::Presentation;
pub use semigroup::Semigroup;
pub(crate) use span::Span;
pub(crate) use word::in_narrowest_word;

use crate::{Divisor, Function, Place, Result};
use bounds::Bounds;

impl Place {
    /// A function that has a pole at this place, and at no other.
    pub(crate) fn function_with_only_pole(&self) -> Result<Function> {
        let genus = self.curve().genus()? as i64;
        let multiple = genus / self.degree() as i64 + 1;
        let space = (multiple * self).result()?;

        for function in space.reduced_basis()?.functions()? {
            if self.order_of(&function)? < 0 {
                return Ok(function);
            }
        }
        unreachable!("a divisor of degree above the genus has a function that is not constant")
    }
}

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

        if let Some(dimension) = self.dimension_by_reducing()? {
            return Ok(dimension);
        }

        // Inside it, the theorem lets us choose between G and W - G. Zeros cost less than poles.
        let bounds = Bounds::of(self)?;
        let dual = bounds.serre_dual()?;
        let dimension = if dual.finite_poles() < bounds.finite_poles() {
            degree + 1 - genus + dual.lattice()?.dimension()
        } else {
            bounds.lattice()?.dimension()
        };
        Ok(dimension as u64)
    }

    /// Whether this is the divisor of a function.
    pub fn is_principal(&self) -> Result<bool> {
        Ok(self.degree() == 0 && self.dimension()? == 1)
    }

    /// A reduced basis of the functions that meet the conditions at the finite places.
    pub(crate) fn lattice(&self) -> Result<Lattice> {
        Bounds::of(self)?.lattice()
    }
}
