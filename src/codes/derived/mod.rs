//! Codes that are made from other codes.
//!
//! Where the result is again the evaluation code or the differential code of a divisor, it is built
//! as one, with no matrix, and so has every encoder and decoder. Any other result is found by
//! linear algebra, in O(n³) operations. It has the reduced echelon basis, and keeps the decoders of
//! a code on a curve that holds it, if one is known.
//!
//! | File | Makes |
//! | --- | --- |
//! | this one | duals, hulls and Schur products; it also compares codes |
//! | [`positions`] | punctured and shortened codes |
//! | [`subfields`] | subfield subcodes and trace codes |
//! | [`cartier`] | Cartier codes |

mod cartier;
mod positions;
mod subfields;

use super::code::{Code, Kind};
use super::definition::basis::MessageBasis;
use super::definition::{Construction, Definition};
use super::error::{Error, Result};
use super::linear::{Linear, Origin};
use super::rows::Rows;
use super::subfield::Subfield;
use fftower_algebra::Field;
use std::sync::Arc;

/// Duals and products.
impl Code {
    /// The words whose inner product with every codeword is 0. The dual of an evaluation code is
    /// the differential code with the inverse multipliers, and the other way round.
    ///
    /// ```
    /// use fftower::codes::{Code, CodeOptions};
    /// # use fftower::algebra::Gf;
    /// # use fftower::towers::{Curve, Divisor};
    /// # let line = Curve::rational(Gf::new(11)?, "x");
    /// # let divisor = Divisor::from(line.infinity()?).times(2)?;
    /// // A Reed–Solomon code of length 11 and dimension 3.
    /// let code = Code::evaluation(&divisor, CodeOptions::default())?;
    /// let dual = code.dual()?;
    ///
    /// assert_eq!(dual.to_string(), "[11, 8, >= 4] differential code over GF(11)");
    /// assert!(code.is_subcode_of(&dual)?);
    /// assert_eq!(code.schur_product(&code)?.dimension(), 5);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn dual(&self) -> Result<Self> {
        if let Some(dual) = self.known_dual()? {
            return Ok(dual);
        }

        let mut dual = Linear::in_echelon_form(self.checks()?.echelon(), self.budget());
        dual.origin = self.origin().map(Origin::only_places);
        dual.dual = Some(self.clone());
        Ok(dual.into())
    }

    /// Over GF(r²), the dual under the form Σ u_i·v_i^r.
    pub fn hermitian_dual(&self) -> Result<Self> {
        let field = self.field();
        let r = field.order().isqrt();
        if r * r != field.order() {
            let reason = format!("the order of {field} is not a square");
            return Err(Error::inapplicable("hermitian_dual", reason));
        }

        let dual = self.dual()?;
        let conjugation = Subfield::frobenius(field, r);
        let origin = dual.origin().map(|origin| origin.over(&conjugation));
        let rows = dual.rows()?.powers(r).echelon();
        Ok(self.derive(rows, origin, dual.designed_distance()))
    }

    /// The codewords that also lie in the dual.
    pub fn hull(&self) -> Result<Self> {
        let rows = self.rows()?;
        let hull = rows.inner_products(&rows).kernel().times(&rows).echelon();

        // It is a subcode of both, and takes after the better one.
        let dual = self.known_dual()?;
        let better_dual = dual.filter(|dual| dual.designed_distance() > self.designed_distance());
        let around = better_dual.as_ref().unwrap_or(self);
        Ok(self.derive(hull, around.origin(), around.designed_distance()))
    }

    /// The span of the products of a word of each code, position by position.
    pub fn schur_product(&self, other: &Self) -> Result<Self> {
        self.check_comparable(other)?;
        if self.length() != other.length() {
            return Err(Error::Length {
                expected: self.length(),
                found: other.length(),
            });
        }

        let parent = self.parent_of_product(other)?;
        let most = parent.as_ref().map_or(self.length(), |p| p.dimension());
        let pairs = self.dimension().saturating_mul(other.dimension());
        self.budget().check_matrix(most.min(pairs), self.length())?;

        let proceed = || Ok(self.budget().proceed()?);
        let others = other.rows()?;
        let rows = self.rows()?.span_of_products(&others, most, &proceed)?;
        Ok(match parent {
            Some(parent) => {
                self.derive(rows, Some(Origin::new(&parent)), parent.designed_distance())
            }
            None => self.derive(rows, self.origin().map(Origin::only_places), 1),
        })
    }

    /// The evaluation code of G + H, for subcodes of those of G and H on the same places.
    fn parent_of_product(&self, other: &Self) -> Result<Option<Arc<Definition>>> {
        let evaluation_code_around = |code: &Self| {
            let parent = code.origin().filter(Origin::is_subcode)?.parent;
            (parent.construction() == Construction::Evaluation).then_some(parent)
        };
        let parents = evaluation_code_around(self).zip(evaluation_code_around(other));
        let Some((left, right)) = parents else {
            return Ok(None);
        };
        if !left.has_same_places(&right)? {
            return Ok(None);
        }

        let mut factors = left.factors();
        self.field().mul_slice(&mut factors, &right.factors());
        let selection = left.whole_selection()?.with_factors(self.field(), factors);

        let divisor = left.divisor()?.add(right.divisor()?)?;
        let parent = Definition::evaluation(&divisor, selection, MessageBasis::Standard)?;
        Ok(Some(Arc::new(parent)))
    }

    /// The dual, if it takes no linear algebra.
    fn known_dual(&self) -> Result<Option<Self>> {
        let code = match self.kind() {
            Kind::Linear(code) => return Ok(code.dual.clone()),
            Kind::Geometric(code) => code,
        };
        let construct = match code.construction() {
            Construction::Evaluation => Definition::differential,
            Construction::Differential => Definition::evaluation,
            Construction::Shifted | Construction::Linear => return Ok(None),
        };

        let mut inverses = code.factors();
        self.field().invert_slice(&mut inverses);
        let selection = code.whole_selection()?.with_factors(self.field(), inverses);

        let dual = construct(code.declared_divisor()?, selection, MessageBasis::Standard)?;
        Ok(Some(dual.into()))
    }

    /// A basis of the dual. For a code of high rate on a curve, it takes no elimination.
    pub(super) fn checks(&self) -> Result<Rows> {
        if 2 * self.dimension() > self.length()
            && let Some(dual) = self.known_dual()?
        {
            return dual.rows();
        }

        let redundancy = self.length() - self.dimension();
        self.budget().check_matrix(redundancy, self.length())?;
        Ok(self.rows()?.kernel())
    }

    /// A code with a basis in reduced echelon form, and with the budget of this one.
    fn derive(&self, rows: Rows, origin: Option<Origin>, designed_distance: i64) -> Self {
        let code = Linear::in_echelon_form(rows, self.budget());
        code.with_origin(origin, designed_distance).into()
    }
}

/// Codes as sets of words. Both must lie over the same field.
impl Code {
    /// Whether every codeword lies in the other code.
    pub fn is_subcode_of(&self, other: &Self) -> Result<bool> {
        self.check_comparable(other)?;
        if self.length() != other.length() || self.dimension() > other.dimension() {
            return Ok(false);
        }
        Ok(self.rows()?.inner_products(&other.checks()?).is_zero())
    }

    /// Whether both have the same codewords.
    pub fn has_same_words(&self, other: &Self) -> Result<bool> {
        self.check_comparable(other)?;
        Ok(self.dimension() == other.dimension() && self.is_subcode_of(other)?)
    }

    fn check_comparable(&self, other: &Self) -> Result<()> {
        if self.field() == other.field() {
            return Ok(());
        }
        Err(Error::Parameter(format!(
            "the codes lie over different fields, {} and {}",
            self.field(),
            other.field()
        )))
    }
}
