//! A curve or a code as a script for another system, or as LaTeX.
//!
//! Every export holds the field and the equations of the tower. That of a code adds its generator
//! matrix. `docs/export.md` lists what each script defines.

mod latex;
mod magma;
mod names;
mod sage;
mod script;
mod singular;

use crate::codes::{self, Code};
use fftower_towers::Curve;
use std::io::{self, Write};

/// The result of an export.
pub type Result<T> = std::result::Result<T, Error>;

/// Why there is no export.
///
/// ```
/// use fftower::export::{Error, Export, System};
/// use fftower::{algebra::Gf, towers::Curve};
///
/// let line = Curve::rational(Gf::new((1 << 61) - 1)?, "x");
/// let result = Export::of_curve(&line).write(&mut Vec::new(), System::Singular);
/// assert!(matches!(result, Err(Error::SingularCharacteristic)));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The characteristic is too large for Singular.
    #[error("Singular has no fields of characteristic 2^31 or more")]
    SingularCharacteristic,
    /// The characteristic is too large for an extension field in Singular.
    #[error("Singular cannot divide in an extension field of characteristic above 2^29")]
    SingularExtension,
    /// An equation has this degree, which is too large for Singular.
    #[error("Singular holds degrees below 2^30, and an equation has degree {0}")]
    SingularDegree(u64),
    /// The generator matrix could not be computed.
    #[error(transparent)]
    Code(#[from] codes::Error),
    /// The output could not be written.
    #[error(transparent)]
    Io(#[from] io::Error),
}

/// What to write for.
///
/// ```
/// use fftower::export::{Export, System};
/// use fftower::{algebra::Gf, towers::Curve};
///
/// let line = Curve::rational(Gf::new(5)?, "t");
/// let script = Export::of_curve(&line).to_text(System::Magma)?;
/// assert!(script.contains("F<t> := RationalFunctionField(K);"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum System {
    /// SageMath, as plain Python that runs with or without its preparser.
    Sage,
    /// Magma.
    Magma,
    /// Singular.
    Singular,
    /// Paragraphs for a document that uses `amsmath` and `amssymb`.
    Latex,
}

/// What to export: a curve, or a code with the curve that it lies on.
///
/// ```
/// use fftower::export::{Export, System};
/// use fftower::lang::Interpreter;
///
/// let tower = Interpreter::from_text(
///     "field K = GF(4)
///      curve E = K(x, y) where y^2 + y = x^3
///      code C = evaluation(2*infinity(E))",
/// )?;
/// let script = Export::of_code(&tower.code(None)?).to_text(System::Singular)?;
/// assert!(script.contains("ideal equations = y^2 + y + x^3;"));
/// assert!(script.contains("matrix generator_matrix[2][8]"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy)]
pub struct Export<'a> {
    curve: &'a Curve,
    code: Option<&'a Code>,
    curve_name: &'a str,
}

impl<'a> Export<'a> {
    /// The field and the equations of a curve.
    pub fn of_curve(curve: &'a Curve) -> Self {
        Self {
            curve,
            code: None,
            curve_name: "F",
        }
    }

    /// The field, the curve and the generator matrix of a code.
    pub fn of_code(code: &'a Code) -> Self {
        Self {
            code: Some(code),
            ..Self::of_curve(code.curve())
        }
    }

    /// The curve that is exported.
    pub fn curve(&self) -> &'a Curve {
        self.curve
    }

    /// Whether there is a curve to write. A code from rows or over a subfield has only its matrix.
    fn has_curve(&self) -> bool {
        self.code.is_none_or(Code::lies_on_curve)
    }

    /// Gives the curve this name in LaTeX, in place of F. A script always calls it `F`.
    #[must_use]
    pub fn with_curve_name(self, curve_name: &'a str) -> Self {
        Self { curve_name, ..self }
    }

    /// Writes the export. What the system cannot hold is refused before anything is written.
    pub fn write(&self, out: &mut dyn Write, system: System) -> Result<()> {
        match system {
            System::Sage => sage::write(out, self),
            System::Magma => magma::write(out, self),
            System::Singular => singular::write(out, self),
            System::Latex => latex::write(out, self),
        }
    }

    /// The export as a string.
    pub fn to_text(&self, system: System) -> Result<String> {
        let mut text = Vec::new();
        self.write(&mut text, system)?;
        Ok(String::from_utf8(text).expect("an export is made of strings"))
    }
}
