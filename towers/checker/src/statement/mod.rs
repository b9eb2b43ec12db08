//! What an accepted certificate proves, in words.
//!
//! The statement is part of the proof: a true check of the wrong sentence would prove nothing. So
//! it keeps three rules.
//!
//! - It is written from the objects that were checked, never from the certificate's text.
//! - It has one name for each thing; see `names.rs`.
//! - It introduces whatever it uses: the generator of K, a defined name, a place of the witness.
//!
//! Its sentences are made once, with their formulas between backticks. `render.rs` sets the same
//! sentences as text, as JSON and as LaTeX.

mod formula;
mod place;
mod render;
mod subject;

pub(crate) use formula::Wording;
pub use place::PlaceRow;
pub(crate) use subject::Subject;
pub use subject::{Object, Positions};

use crate::claims::Conclusion;
use crate::dossier::Format;
use crate::error::Result;
use crate::names::Names;
use crate::tower::Prime;
use fftower_algebra::{Field, FiniteField, Gf, MPoly, Poly};
use std::collections::BTreeMap;

/// What an accepted certificate proves. Everything here has been derived by the checker.
///
/// It prints as plain text. The names are those of the statement, which differ from the
/// certificate's where those could mislead.
///
/// ```
/// let text = r#"{"format": 1,
///   "tower": {"order": 5, "generator": "a", "modulus": [3, 1], "curve": "F",
///             "variables": ["x"], "equations": []},
///   "claim": {"query": "dim(2 * P[0])", "value": 3},
///   "witness": {"fibres": [{"prime": "1/x",
///     "places": [{"e": 1, "f": 1, "series": [{"start": -1, "terms": [1]}]}]}]}}"#;
/// let theorem = fftower_checker::Certificate::from_json(text)?.verify()?;
///
/// assert_eq!(
///     theorem.to_string(),
///     "Let K = GF(5), and let F = K(x).\n\
///      Then F is a function field with the full constant field K.\n\
///      Let P[0] be the place of F with a uniformiser t in which x = t^-1.\n\
///      The Riemann-Roch space of 2*P[0] has dimension 3.\n"
/// );
/// # Ok::<(), fftower_checker::Error>(())
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Theorem {
    /// The constant field.
    pub field: Gf,
    /// The name of the curve.
    pub curve: String,
    /// The names of the variables.
    pub variables: Vec<String>,
    /// The polynomials that are 0 on the curve.
    pub equations: Vec<String>,
    /// Sentences that say what the claim speaks of. Formulas stand between backticks.
    pub definitions: Vec<String>,
    /// The claims in words, one to a line. Formulas stand between backticks.
    pub statement: String,
    /// The places of the witness, in its order.
    pub places: Vec<PlaceRow>,
    /// The polynomials of [`Self::equations`], for a program to compare.
    pub polynomials: Vec<MPoly<Gf>>,
    /// The prime of each fibre of the witness. `None` stands for the pole of x.
    pub primes: Vec<Option<Poly<Gf>>>,
    /// What each defined name stands for, under the name that it has in the certificate.
    pub objects: BTreeMap<String, Object>,
    /// The equation that fixes the generator of K, unless nothing uses the generator.
    generator: Option<String>,
    conclusions: Vec<Conclusion>,
    format: Format,
    names: Names,
}

impl Theorem {
    pub(crate) fn new(mut wording: Wording, conclusions: Vec<Conclusion>) -> Result<Self> {
        let curve = wording.curve;
        let tower = &curve.tower;

        let mut equations = Vec::new();
        for equation in &tower.equations {
            equations.push(wording.polynomial(&equation.polynomial)?);
        }

        let statements: Vec<&str> = conclusions.iter().map(|c| &*c.statement).collect();
        let polynomials = tower.equations.iter().map(|f| f.polynomial.clone());
        let primes = curve.fibres.iter().map(|fibre| match &fibre.prime {
            Prime::Infinity => None,
            Prime::Finite(polynomial) => Some(polynomial.clone()),
        });
        let places = curve.places().map(|place| PlaceRow::new(curve, place));
        Ok(Self {
            field: tower.field,
            curve: tower.names.curve.clone(),
            variables: tower.names.variables.clone(),
            equations,
            polynomials: polynomials.collect(),
            primes: primes.collect(),
            objects: std::mem::take(&mut wording.objects),
            definitions: wording.into_definitions()?,
            statement: statements.join("\n"),
            places: places.collect::<Result<_>>()?,
            generator: generator_equation(&tower.field, tower.uses_generator()),
            conclusions,
            format: curve.format,
            names: tower.names.clone(),
        })
    }
}

/// The elements of a prime field are integers, so there the generator matters only if it is used.
fn generator_equation(k: &Gf, is_used: bool) -> Option<String> {
    if k.absolute_degree() > 1 {
        Some(format!("{} = 0", k.format_modulus()))
    } else if is_used {
        Some(format!("{} = {}", k.name(), k.format(&k.generator())))
    } else {
        None
    }
}
