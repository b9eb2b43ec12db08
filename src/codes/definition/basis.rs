//! Which codeword a message stands for.
//!
//! The generator matrix is computed here straight from the definition of each basis, with no
//! shortcut. So it is also the oracle that every fast encoder is tested against.

use super::order::{Order, columns_at};
use super::{Definition, chains, information};
use crate::codes::error::{Error, Result};
use fftower_algebra::{Echelon, Elem, Field, Gf, Matrix, Word};

/// Which function a message stands for.
///
/// ```
/// use fftower::codes::{Code, CodeOptions, EncoderKind, MessageBasis, Symbols};
/// # use fftower::algebra::Gf;
/// # use fftower::towers::{Curve, Divisor};
/// # let line = Curve::rational(Gf::new(11)?, "x");
/// # let divisor = Divisor::from(line.infinity()?).times(2)?;
/// // A Reed–Solomon code of length 11 and dimension 3.
/// let code = Code::evaluation(&divisor, CodeOptions::default())?;
/// let message = Symbols::new(code.field(), [7, 8, 9])?;
///
/// // In the standard basis, the message is the polynomial 7 + 8x + 9x², which is 2 at x = 1.
/// let word = code.encoder(EncoderKind::Auto)?.encode(&message)?;
/// assert_eq!(word.get(1), Some(2));
///
/// // In a systematic basis, it is a part of the word.
/// let options = CodeOptions::default().with_basis(MessageBasis::Systematic(None));
/// let systematic = Code::evaluation(&divisor, options)?;
/// let word = systematic.encoder(EncoderKind::Auto)?.encode(&message)?;
/// assert!(word.to_string().starts_with("7 8 9"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum MessageBasis {
    /// The coefficients in [`Divisor::basis`](fftower_towers::Divisor::basis), without the
    /// functions whose values depend on earlier ones.
    #[default]
    Standard,
    /// The coefficients in the basis that the Galois FFT works in.
    Fft,
    /// The symbols at these positions; by default at the first independent ones.
    Systematic(Option<Vec<usize>>),
}

impl MessageBasis {
    pub(crate) fn is_systematic(&self) -> bool {
        matches!(self, Self::Systematic(_))
    }
}

/// Fails unless the code has the basis that it was declared with.
pub(super) fn check(code: &Definition) -> Result<()> {
    match code.message_basis() {
        MessageBasis::Standard | MessageBasis::Systematic(None) => Ok(()),
        MessageBasis::Systematic(Some(positions)) => information::check(code, positions),
        MessageBasis::Fft => {
            let orientations = code
                .monomials()?
                .and_then(|monomials| monomials.galois_orientations());
            match orientations {
                Ok(_) => Ok(()),
                Err(reason) => Err(Error::inapplicable("basis = fft", reason)),
            }
        }
    }
}

/// The codewords of the unit messages, with one column for each sorted place.
pub(crate) fn generator_matrix<W: Word>(code: &Definition, k: &Gf<W>) -> Result<Matrix<Gf<W>>> {
    let values = values_of_basis(code, k)?;

    match code.message_basis() {
        MessageBasis::Standard | MessageBasis::Fft => Ok(values),
        // The reduced echelon form is the identity on the first independent columns.
        MessageBasis::Systematic(None) if *code.order() == Order::Sorted => {
            Ok(values.echelon().matrix())
        }
        MessageBasis::Systematic(_) => {
            let square = columns_at(&values, &information::indices(code)?);
            Ok(square
                .solve(&values)
                .expect("the columns of an information set are independent"))
        }
    }
}

/// The generator matrix before it is made systematic: the scaled values of k functions.
pub(super) fn values_of_basis<W: Word>(code: &Definition, k: &Gf<W>) -> Result<Matrix<Gf<W>>> {
    code.budget()
        .check_matrix(code.dimension(), code.length())?;

    let mut values = if let Some(shifted) = code.as_shifted() {
        shifted.generator_matrix(k)?
    } else if *code.message_basis() == MessageBasis::Fft {
        let monomials = code.monomials()?.expect("the basis was checked");
        chains::values_of_fft_basis(k, &monomials, code.points())
    } else {
        values_of_standard_basis(code, k)?
    };

    let multipliers = Elem::cast_all(code.multipliers());
    for i in 0..values.rows() {
        k.mul_slice(values.row_mut(i), &multipliers);
    }
    Ok(values)
}

fn values_of_standard_basis<W: Word>(code: &Definition, k: &Gf<W>) -> Result<Matrix<Gf<W>>> {
    let values = code.standard_basis()?.values_as(code.points(), k)?;
    if values.rows() == code.dimension() {
        return Ok(values);
    }

    let independent = Echelon::new(k, values.columns()).extend(&values);
    Ok(values.select_rows(independent))
}
