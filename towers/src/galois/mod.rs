//! The kind and the group of a step.
//!
//! [`affine`] decides the steps A(y) = u, with A over K, whose conjugates are affine in y. These
//! are the Kummer and Artin–Schreier steps and their mixtures, along whose subfields the FFT
//! encoder descends. [`recognise`] brings a step to that form if it can, and else looks for a place
//! that shows the step not to be Galois. [`conjugates`] decides the rest.

mod affine;
mod conjugates;
mod recognise;

use fftower_algebra::{Chain, Elem, Field, Gf, Word, format, integer};
use std::fmt;

/// The shape of a step's equation.
///
/// ```
/// use fftower_algebra::Gf;
/// use fftower_towers::{Curve, StepKind};
///
/// let line = Curve::rational(Gf::new(7)?, "x");
/// let curve = line.adjoin("y", |y| y.power(3) - line.x())?;
/// assert_eq!(curve.galois()?.unwrap().kind(), StepKind::Kummer);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum StepKind {
    /// y^e = u, perhaps after a shift of y.
    Kummer,
    /// ℓ(y) = u for an additive polynomial ℓ, perhaps after scaling y.
    ArtinSchreier,
    /// ℓ(y)^e = u.
    MixedAffine,
    /// None of those.
    General,
}

impl fmt::Display for StepKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Kummer => "Kummer",
            Self::ArtinSchreier => "Artin-Schreier",
            Self::MixedAffine => "mixed affine",
            Self::General => "general",
        })
    }
}

/// What is known of the symmetry of one step.
///
/// ```
/// use fftower_algebra::Gf;
/// use fftower_towers::Curve;
///
/// let line = Curve::rational(Gf::new(16)?, "x");
/// let hermitian = line.adjoin("y", |y| y.power(4) + y - line.x().power(5))?;
/// let galois = hermitian.galois()?.unwrap();
///
/// assert_eq!(galois.to_string(), "Artin-Schreier, group C2^2");
/// assert_eq!(galois.prime_degrees(), [2, 2]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Galois(Verdict);

#[derive(Clone, Debug)]
enum Verdict {
    Galois(AffineGroup),
    /// With a group that the form of the equation does not show.
    General(NamedGroup),
    /// With the reason, for the reader.
    NotGalois(String),
    Unknown,
}

#[derive(Clone, Debug)]
struct NamedGroup {
    name: String,
    prime_degrees: Vec<u64>,
}

/// The group C_p^rank ⋊ C_order of translations and rotations.
#[derive(Clone, Debug)]
struct AffineGroup {
    p: u64,
    rank: usize,
    order: usize,
    /// Its action on y, if that is by affine maps over K.
    action: Option<Action>,
}

#[derive(Clone, Debug)]
struct Action {
    /// The basis of the translations in reduced echelon form, by rising symbol.
    translations: Vec<Elem>,
    /// A point that the rotations fix.
    centre: Elem,
}

impl Galois {
    /// The shape of the equation, if the step is Galois by virtue of it; else
    /// [`StepKind::General`].
    pub fn kind(&self) -> StepKind {
        self.affine_group()
            .map_or(StepKind::General, AffineGroup::kind)
    }

    /// Whether the step is Galois. It is left open only if deciding it would pass a limit.
    pub fn is_galois(&self) -> Option<bool> {
        match self.0 {
            Verdict::Galois(_) | Verdict::General(_) => Some(true),
            Verdict::NotGalois(_) => Some(false),
            Verdict::Unknown => None,
        }
    }

    /// The group, as `C2^3`, `C5` or `C3^2 : C4`; for a step of no special form, as
    /// [`AutomorphismGroup::name`](crate::AutomorphismGroup::name) gives it.
    pub fn group(&self) -> Option<String> {
        if let Verdict::General(group) = &self.0 {
            return Some(group.name.clone());
        }
        self.affine_group().map(AffineGroup::to_string)
    }

    /// The prime degrees of the steps into which a Galois step refines, from the top down. There
    /// are none unless the group is solvable.
    pub fn prime_degrees(&self) -> Vec<u64> {
        if let Verdict::General(group) = &self.0 {
            return group.prime_degrees.clone();
        }
        let Some(group) = self.affine_group() else {
            return Vec::new();
        };
        let mut degrees = vec![group.p; group.rank];
        degrees.extend(integer::prime_factors(group.order as u64).iter().rev());
        degrees
    }

    /// The generators y_0, y_1, … of the fields in that refinement, as polynomials in y, if the
    /// conjugates of y are affine in y over K.
    pub fn chain<W: Word>(&self, field: &Gf<W>) -> Option<Chain<Gf<W>>> {
        let group = self.affine_group()?;
        let action = group.action.as_ref()?;

        let additive = Chain::additive(field, &Elem::cast_all(&action.translations));
        if group.order == 1 {
            return Some(additive);
        }
        let root_of_unity = field.root_of_unity(group.order as u64)?;
        Some(additive.with_rotations(action.centre.cast(), root_of_unity, group.order))
    }

    fn affine_group(&self) -> Option<&AffineGroup> {
        match &self.0 {
            Verdict::Galois(group) => Some(group),
            Verdict::General(_) | Verdict::NotGalois(_) | Verdict::Unknown => None,
        }
    }

    /// The verdict for a step that has this form only in a variable other than its own.
    fn without_action(mut self) -> Self {
        if let Verdict::Galois(group) = &mut self.0 {
            group.action = None;
        }
        self
    }
}

impl fmt::Display for Galois {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let kind = self.kind();
        match &self.0 {
            Verdict::Galois(group) => write!(f, "{kind}, group {group}"),
            Verdict::NotGalois(reason) => write!(f, "{kind}, not Galois: {reason}"),
            Verdict::General(group) => write!(f, "{kind}, group {}", group.name),
            Verdict::Unknown => write!(f, "{kind}, too large to decide whether it is Galois"),
        }
    }
}

impl AffineGroup {
    fn kind(&self) -> StepKind {
        match (self.rank, self.order) {
            (0, _) => StepKind::Kummer,
            (_, 1) => StepKind::ArtinSchreier,
            (_, _) => StepKind::MixedAffine,
        }
    }
}

impl fmt::Display for AffineGroup {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let translations = format::power(&format!("C{}", self.p), self.rank as i64);
        match (self.rank, self.order) {
            (0, order) => write!(f, "C{order}"),
            (_, 1) => write!(f, "{translations}"),
            (_, order) => write!(f, "{translations} : C{order}"),
        }
    }
}
