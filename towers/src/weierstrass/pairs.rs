//! The pure gaps of two rational places P and Q.
//!
//! A pair (m, n) is a *pure gap* if L(m·P + n·Q) = L((m - 1)·P + (n - 1)·Q). For a gap m at P, let
//! β(m) - 1 be the highest order at Q of a holomorphic differential of order exactly m - 1 at P.
//! Then β is a bijection onto the gaps at Q, and the pure gaps are the pairs of gaps with n < β(m)
//! and m < β⁻¹(n). This is the description of Homma and Kim, "Goppa codes with Weierstrass pairs".

use super::differentials::{Differentials, echelon_over};
use crate::riemann_roch::in_narrowest_word;
use crate::{Error, Limit, Place, Result};
use fftower_algebra::Echelon;

impl Place {
    /// The pure gaps of this rational place and another, as sorted pairs.
    ///
    /// ```
    /// use fftower_algebra::Gf;
    /// use fftower_towers::Curve;
    ///
    /// let line = Curve::rational(Gf::new(9)?, "x");
    /// let curve = line.adjoin("y", |y| y.power(3) + y - line.x().power(4))?;
    /// let origin = &curve.places(1)?[0];
    /// assert_eq!(curve.infinity()?.pure_gaps(origin)?, [[1, 1], [1, 2], [2, 1]]);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn pure_gaps(&self, other: &Self) -> Result<Vec<[u64; 2]>> {
        self.check_rational()?;
        other.check_rational()?;
        if self.curve() != other.curve() {
            return Err(Error::DifferentCurves("the two places"));
        }
        if self == other {
            return Err(Error::RepeatedPlace(self.describe()?));
        }
        if self.curve().genus()? < 2 {
            return Ok(Vec::new());
        }

        let graph = graph_of_beta(self, other)?;
        let mut pure = Vec::new();
        for (i, &[m, beta_of_m]) in graph.iter().enumerate() {
            let later = graph[i + 1..].iter().map(|&[_, n]| n);
            pure.extend(later.filter(|&n| n < beta_of_m).map(|n| [m, n]));
            self.curve().budget().check(Limit::Matrix, pure.len())?;
        }
        pure.sort_unstable();
        Ok(pure)
    }
}

/// The pairs (m, β(m)), by rising m.
fn graph_of_beta(p: &Place, q: &Place) -> Result<Vec<[u64; 2]>> {
    let curve = p.curve();
    let differentials = Differentials::new(curve, 1)?;
    let terms = differentials.degree() + 1;

    let at_p = differentials.coefficients(p, terms)?;
    let by_order = echelon_over(
        &at_p.augmented(&differentials.coefficients(q, terms)?),
        curve,
    )?;
    let at_q = by_order.matrix.select_columns(terms..2 * terms);

    // A row keeps its order at P when rows below it are subtracted, so those come first.
    let orders_at_q = in_narrowest_word!(curve.field(), |k| {
        let rows = at_q.select_rows((0..at_q.rows()).rev());
        let mut space = Echelon::new(k, terms);
        for row in rows.map(k, |c| c.coordinates()[0].cast()).iter_rows() {
            curve.budget().proceed()?;
            space.insert(row);
        }
        space.pivots().to_vec()
    });

    let orders = by_order.orders.iter().zip(orders_at_q.iter().rev());
    Ok(orders
        .map(|(&m, &n)| [m as u64 + 1, n as u64 + 1])
        .collect())
}
