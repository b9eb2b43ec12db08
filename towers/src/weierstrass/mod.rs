//! Weierstrass theory: the generic gaps, the places that have others, and pure gaps.
//!
//! By Riemann–Roch, n is a gap at a point exactly if some holomorphic differential vanishes there
//! to the order n - 1. All points but finitely many have the same *generic* orders ε_0 < ε_1 < ….
//! In characteristic 0 these are 0, 1, …, g - 1. In a small characteristic they can be higher, and
//! the curve is then *non-classical*. The theory is that of Stöhr and Voloch, "Weierstrass points
//! and curves over finite fields".
//!
//! - [`differentials`]: their series and their orders at a place;
//! - [`ramification`]: the generic orders, and the places with others;
//! - [`wronskian`]: the primes under those places;
//! - [`pairs`]: pure gaps.

mod differentials;
mod pairs;
mod ramification;
mod wronskian;

pub(crate) use differentials::{Differentials, echelon_over};
pub(crate) use ramification::Ramification;

use crate::place::sort_places;
use crate::{Curve, Place, Result};
use fftower_algebra::Field;

impl Curve {
    /// The gaps at every point that is no Weierstrass point, in rising order.
    ///
    /// ```
    /// use fftower_algebra::Gf;
    /// use fftower_towers::Curve;
    ///
    /// // The Hermitian curve is non-classical, and its Weierstrass points are the rational ones.
    /// let line = Curve::rational(Gf::new(9)?, "x");
    /// let curve = line.adjoin("y", |y| y.power(3) + y - line.x().power(4))?;
    /// assert_eq!(curve.generic_gaps()?, [1, 2, 4]);
    /// assert_eq!(curve.weierstrass_places()?.len(), 28);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn generic_gaps(&self) -> Result<Vec<u64>> {
        let genus = self.genus()?;
        if genus < 2 || self.field().characteristic() > 2 * genus - 2 {
            return Ok((1..=genus).collect());
        }

        let differentials = Differentials::new(self, 1)?;
        let orders = Ramification::of(&differentials)?.generic_orders;
        Ok(orders.iter().map(|&order| order as u64 + 1).collect())
    }

    /// The places, of any degree, whose points have other gaps than the generic ones. They are in
    /// the standard order.
    pub fn weierstrass_places(&self) -> Result<Vec<Place>> {
        if self.genus()? < 2 {
            return Ok(Vec::new());
        }

        let differentials = Differentials::new(self, 1)?;
        sort_places(Ramification::of(&differentials)?.places(|_| true)?)
    }
}
