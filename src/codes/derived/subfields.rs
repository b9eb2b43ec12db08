//! Subfield subcodes and trace codes, over a subfield GF(r) of index m.
//!
//! A parity check over K is m checks over GF(r): one for each coordinate. And each coordinate is a
//! map x ↦ Tr(β·x), so the coordinates of a basis of a code span its trace code.
//!
//! # Goppa codes
//!
//! A differential that the Cartier operator of GF(r) fixes has no zero of an order that is -1
//! modulo r. So the words over GF(r) of the differential code of G tend to lie in that of a larger
//! divisor, which has one more of each place with such a multiplicity. On the line and for r = 2,
//! this says that a squarefree g and g² have the same Goppa code. It can fail in higher genus, so
//! it is checked by a product of matrices. Where it holds, the larger divisor gives the designed
//! distance and the decoders.

use crate::codes::code::Code;
use crate::codes::definition::basis::MessageBasis;
use crate::codes::definition::{Construction, Definition};
use crate::codes::error::Result;
use crate::codes::linear::Origin;
use crate::codes::rows::Rows;
use crate::codes::subfield::Subfield;
use fftower_towers::Divisor;

/// Codes over a subfield.
impl Code {
    /// The codewords whose symbols all lie in the subfield with `order` elements.
    ///
    /// ```
    /// use fftower::codes::DecoderOptions;
    /// use fftower::lang::Interpreter;
    ///
    /// let tower = Interpreter::from_text(
    ///     "field K = GF(16)
    ///      curve F = K(x)
    ///      code C = differential(zeros(F, x^2 + x + a^3) - infinity(F))",
    /// )?;
    /// let goppa = tower.code(None)?.subfield_subcode(2)?;
    ///
    /// assert_eq!(goppa.to_string(), "[16, 8, >= 5] linear code over GF(2)");
    /// assert_eq!(goppa.decoder_plan(&DecoderOptions::default())?.radius, 2);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn subfield_subcode(&self, order: u64) -> Result<Self> {
        let subfield = Subfield::new(self.field(), order)?;
        if subfield.is_identity() {
            return Ok(self.clone());
        }

        self.budget()
            .check_matrix(self.dimension(), self.length())?;
        let rows = self.checks_over(&subfield)?.kernel();
        self.subcode_over(&subfield, rows)
    }

    /// The traces of the codewords to the subfield with `order` elements, position by position.
    pub fn trace_code(&self, order: u64) -> Result<Self> {
        let subfield = Subfield::new(self.field(), order)?;
        if subfield.is_identity() {
            return Ok(self.clone());
        }

        let coordinates = subfield.index() * self.dimension();
        self.budget().check_matrix(coordinates, self.length())?;
        let rows = subfield.split_rows(&self.rows()?)?.echelon();
        Ok(self.derive(rows, self.origin().map(Origin::only_places), 1))
    }

    /// The code of some words over a subfield that lie in this code, from their echelon basis.
    pub(super) fn subcode_over(&self, subfield: &Subfield, rows: Rows) -> Result<Self> {
        let mut around = self.clone();
        if let Some(smaller) = self.with_raised_divisor(subfield.small().order())? {
            let checks = smaller.checks_over(subfield)?;
            if rows.inner_products(&checks).is_zero() {
                around = smaller;
            }
        }

        let origin = around.origin().map(|origin| origin.over(subfield));
        Ok(self.derive(rows, origin, around.designed_distance()))
    }

    /// Parity checks for the words over a subfield.
    fn checks_over(&self, subfield: &Subfield) -> Result<Rows> {
        let count = subfield.index() * (self.length() - self.dimension());
        self.budget().check_matrix(count, self.length())?;
        subfield.split_rows(&self.checks()?)
    }

    /// For a differential code, the one whose divisor has one more of each place with a positive
    /// multiplicity that is -1 modulo r, if there is such a place.
    fn with_raised_divisor(&self, r: u64) -> Result<Option<Self>> {
        if self.construction_kind() != Construction::Differential {
            return Ok(None);
        }
        let code = self.definition("a divisor")?;
        let divisor = code.declared_divisor()?;

        let mut raised = Vec::new();
        for (place, multiplicity) in divisor.terms() {
            if multiplicity > 0 && (multiplicity as u64 + 1).is_multiple_of(r) {
                raised.push((place, 1));
            }
        }
        if raised.is_empty() {
            return Ok(None);
        }

        let divisor = divisor.add(&Divisor::new(self.curve(), raised)?)?;
        let selection = code.whole_selection()?;
        let smaller = Definition::differential(&divisor, selection, MessageBasis::Standard)?;
        Ok(Some(smaller.into()))
    }
}
