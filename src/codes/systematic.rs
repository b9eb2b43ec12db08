//! Systematic encoding with an information set that may change with every word.

use super::code::Code;
use super::definition::order::Index;
use super::definition::{Definition, information};
use super::encode::Interpolator;
use super::error::Result;
use super::symbols::Symbols;
use super::width::{ByWidth, for_width, in_width};
use fftower_towers::Function;
use std::sync::Arc;

/// A systematic encoder for an information set that may change with every word.
///
/// It needs no elimination: the matrix for a set costs O(k·n) operations for a curve of fixed
/// degree, and one word about as much as a few encodings.
///
/// ```
/// use fftower::codes::{Code, CodeOptions, Symbols, SystematicEncoder};
/// # use fftower::algebra::Gf;
/// # use fftower::towers::{Curve, Divisor};
/// # let line = Curve::rational(Gf::new(11)?, "x");
/// # let divisor = Divisor::from(line.infinity()?).times(2)?;
/// // A Reed–Solomon code of length 11 and dimension 3.
/// let code = Code::evaluation(&divisor, CodeOptions::default())?;
/// let encoder = SystematicEncoder::new(&code)?;
///
/// let message = Symbols::new(code.field(), [9, 1, 4])?;
/// let word = encoder.encode(&[3, 10, 2], &message)?;
/// assert_eq!(word.to_string(), "0 1 4 9 5 3 3 5 9 4 1");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct SystematicEncoder {
    code: Arc<Definition>,
    interpolator: ByWidth<Interpolator<u8>, Interpolator<u16>, Interpolator<u64>>,
}

impl SystematicEncoder {
    /// Prepares an evaluation code whose divisor has a degree below the length.
    pub fn new(code: &Code) -> Result<Self> {
        let code = code.definition("kotter")?.clone();
        let interpolator = for_width!(code.field(), |k| Interpolator::new(&code, &k)?);
        Ok(Self { code, interpolator })
    }

    /// The codeword that has symbol i of the message at position `information[i]`.
    pub fn encode(&self, information: &[usize], message: &Symbols) -> Result<Symbols> {
        in_width!(&self.interpolator, |interpolator| {
            let k = &interpolator.field;
            let message = message.elements(k, self.code.dimension())?;

            let sorted = interpolator.encode(&self.indices(information)?, message)?;
            Ok(Symbols::from_elements(k, self.code.order().arrange(sorted)))
        })
    }

    /// The generator matrix that is the identity on the information set.
    pub fn matrix(&self, information: &[usize]) -> Result<Vec<Symbols>> {
        let indices = self.indices(information)?;
        in_width!(&self.interpolator, |interpolator| {
            let sorted = interpolator.matrix(&indices)?;
            Ok(Symbols::rows_of(&self.code.order().arrange_columns(sorted)))
        })
    }

    /// For each position of the set, the function of L(G) that is 1 there and 0 at the others.
    pub fn polynomials(&self, information: &[usize]) -> Result<Vec<Function>> {
        let indices = self.indices(information)?;
        in_width!(&self.interpolator, |interpolator| interpolator
            .functions(&indices))
    }

    fn indices(&self, positions: &[usize]) -> Result<Vec<Index>> {
        information::check_shape(&self.code, positions)?;
        Ok(self.code.order().indices(positions))
    }
}
