//! The parameters of the quantum codes that linear codes give.
//!
//! An error that lies in the stabiliser does no harm. So the distance is the least weight of a word
//! of the larger code outside the smaller one, which may exceed the larger code's own distance.
//! Where the two are equal and nothing is encoded, it is by convention the least weight of any
//! word.

use super::search::Search;
use crate::codes::code::Code;
use crate::codes::error::{Error, Result};

/// The parameters \[\[n, k, d\]\] of a stabiliser code.
///
/// ```
/// use fftower::codes::{Code, QuantumParameters, Symbols};
///
/// // Steane's code comes from the simplex code inside the Hamming code.
/// let k = fftower::algebra::Gf::new(2)?;
/// let rows = [[1, 0, 1, 0, 1, 0, 1], [0, 1, 1, 0, 0, 1, 1], [0, 0, 0, 1, 1, 1, 1]];
/// let simplex = Code::from_rows(&k, &rows.map(|row| Symbols::new(&k, row).unwrap()))?;
///
/// let steane = simplex.css_parameters(&simplex.dual()?)?;
/// assert_eq!(steane, QuantumParameters { length: 7, dimension: 1, distance: 3 });
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct QuantumParameters {
    /// The number of physical qudits.
    pub length: usize,
    /// The number of logical qudits.
    pub dimension: usize,
    /// The minimum distance.
    pub distance: usize,
}

/// Its quantum codes.
impl Code {
    /// The parameters of the stabiliser code of a code that lies in its Hermitian dual.
    pub fn quantum_parameters(&self) -> Result<QuantumParameters> {
        let dual = self.hermitian_dual()?;
        if !self.is_subcode_of(&dual)? {
            let reason = "the code does not lie in its Hermitian dual";
            return Err(Error::inapplicable("quantum_parameters", reason));
        }

        Ok(QuantumParameters {
            length: self.length(),
            dimension: dual.dimension() - self.dimension(),
            distance: least_weight_outside(&dual, self)?,
        })
    }

    /// The parameters of the CSS code of this code inside a larger one.
    pub fn css_parameters(&self, larger: &Self) -> Result<QuantumParameters> {
        if !self.is_subcode_of(larger)? {
            let reason = "the first code does not lie in the second";
            return Err(Error::inapplicable("quantum_parameters", reason));
        }

        // One pair of codes catches the flips of symbols, and the other those of phases.
        let mut distance = usize::MAX;
        for [code, subcode] in [[larger, self], [&self.dual()?, &larger.dual()?]] {
            if code.dimension() > 0 && code.proved_distance()? < distance {
                distance = distance.min(least_weight_outside(code, subcode)?);
            }
        }

        Ok(QuantumParameters {
            length: self.length(),
            dimension: larger.dimension() - self.dimension(),
            distance,
        })
    }
}

fn least_weight_outside(code: &Code, subcode: &Code) -> Result<usize> {
    if subcode.dimension() == code.dimension() || subcode.dimension() == 0 {
        return code.minimum_distance();
    }
    Search::new(code, Some(subcode))?.distance()
}
