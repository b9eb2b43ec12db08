//! A differential code is an evaluation code with scaled positions.
//!
//! Let D be the sum of the code's places, h the product of x - α over the finite values α that x
//! takes on them, and ω = dx / h. Then Ω(G - D) = L((ω) + D - G) · ω. The residue of f·ω at a place
//! of D is the product of the leading coefficients that the divisors allow f and ω there. So the
//! code is the evaluation code of (ω) + D - G, with the leading coefficients of ω as multipliers.

use crate::codes::error::Result;
use fftower_algebra::{Elem, Field, ProductTree};
use fftower_towers::{Coordinate, Divisor, Expansion, Function, Place, Points};

/// A differential code, as an evaluation code.
pub(super) struct Differential {
    /// G.
    pub(super) declared: Divisor,
    /// (ω) + D - G.
    pub(super) evaluated: Divisor,
    /// The leading coefficient of ω at each place of D.
    pub(super) multipliers: Vec<Elem>,
}

impl Differential {
    pub(super) fn new(divisor: &Divisor, points: &Points) -> Result<Self> {
        let curve = points.curve();
        let k = curve.field();
        let x = curve.x();

        let fibres = points.fibres();
        let roots: Vec<Elem> = fibres.iter().filter_map(|(x, _)| x.value()).collect();
        let h = ProductTree::new(k, &roots);
        let slopes = h.evaluate(&h.product().derivative());

        // (ω) + D = (dx) + deg h · (x)_∞ + (D - (h)_0). The last part is 0 over whole fibres.
        let poles_of_h = x.poles()?.times(roots.len() as i64)?;
        let main_part = curve.canonical_divisor()?.add(&poles_of_h)?.sub(divisor)?;
        let mut last_part = Vec::new();

        let mut multipliers = Vec::with_capacity(points.len());
        for (fibre, (value, indices)) in fibres.into_iter().enumerate() {
            let near = match value {
                // Here x - α is a uniformiser, and ω = d(x - α) / (h'(α)·(x - α)) + ….
                Coordinate::Value(_) if indices.len() == curve.degree() => {
                    multipliers.resize(indices.end, k.div(&k.one(), &slopes[fibre]));
                    continue;
                }
                Coordinate::Value(alpha) => {
                    let u = x.sub(&Function::constant(curve, alpha))?;
                    last_part.extend(u.zeros()?.times(-1)?.terms());
                    LeadingTerm {
                        c: slopes[fibre],
                        u,
                        exponent: 1,
                    }
                }
                Coordinate::Pole => LeadingTerm {
                    c: k.one(),
                    u: x.clone(),
                    exponent: roots.len() as u64,
                },
            };

            for index in indices {
                let place = points.place(index)?;
                multipliers.push(near.leading_coefficient_of_omega(&place)?);
                last_part.push((place, 1));
            }
        }

        Ok(Self {
            declared: divisor.clone(),
            evaluated: main_part.add(&Divisor::new(curve, last_part)?)?,
            multipliers,
        })
    }
}

/// The leading term c·u^exponent of h over one value of x. There u is x - α, or x at its pole.
struct LeadingTerm {
    c: Elem,
    u: Function,
    exponent: u64,
}

impl LeadingTerm {
    fn leading_coefficient_of_omega(&self, place: &Place) -> Result<Elem> {
        let k = place.curve().field();

        // The different exponent says how many terms the derivative loses.
        let precision = place.different_exponent()? as usize + 2;
        let u = place.expand(&self.u, precision)?;

        let of_dx = leading_coefficient(&u.derivative());
        let of_h = k.mul(&self.c, &k.pow(&leading_coefficient(&u), self.exponent));
        Ok(k.div(&of_dx, &of_h))
    }
}

/// The first coefficient of a series at a rational place.
fn leading_coefficient(series: &Expansion) -> Elem {
    series.coefficients()[0].coordinates()[0]
}

#[cfg(test)]
mod tests {
    use super::Differential;
    use crate::codes::definition::examples::{elements, reed_solomon};

    #[test]
    fn on_the_whole_affine_line_every_residue_is_minus_one() {
        // h = x^5 - x has the derivative -1, and (ω) + D = 3·∞.
        let code = reed_solomon(5, 1);
        let dual = Differential::new(code.divisor().unwrap(), code.points()).unwrap();

        assert_eq!(dual.multipliers, elements(code.field(), &[4; 5]));
        assert_eq!(dual.evaluated.degree(), 2);
    }
}
