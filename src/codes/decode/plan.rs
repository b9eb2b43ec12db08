//! The choice of a decoder and of its parameters.

use super::{radius, wiedemann};
use crate::codes::code::Family;
use crate::codes::{Code, Error, Result};
use fftower_algebra::Solver;
use itertools::Itertools;

/// The greatest list size that is tried, and that can be asked for.
const MOST: usize = 64;
/// Up to this degree, a shifted code's tower is cheap enough for the general decoders.
const GENERAL_DEGREE: usize = 200;

/// A method of decoding.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum DecoderKind {
    /// `Unique`, unless a larger radius or list parameters are asked for.
    #[default]
    Auto,
    /// Up to half the order bound, by key equations and majority voting.
    Unique,
    /// List decoding with multiplicities.
    GuruswamiSudan,
    /// Powered key equations: at most one message, and a small chance of failure.
    Power,
    /// Black-box interpolation, for shifted codes.
    Wiedemann,
}

impl DecoderKind {
    /// Every method, `Auto` first.
    pub const ALL: &'static [Self] = &[
        Self::Auto,
        Self::Unique,
        Self::GuruswamiSudan,
        Self::Power,
        Self::Wiedemann,
    ];

    /// The method's name on the command line and in the tower language.
    pub fn name(self) -> &'static str {
        match self {
            Self::Auto => "auto",
            Self::Unique => "unique",
            Self::GuruswamiSudan => "gs",
            Self::Power => "power",
            Self::Wiedemann => "wiedemann",
        }
    }
}

impl std::str::FromStr for DecoderKind {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self> {
        let found = Self::ALL.iter().find(|kind| kind.name() == name);
        found.copied().ok_or_else(|| {
            let names: Vec<_> = Self::ALL.iter().map(|kind| kind.name()).collect();
            Error::Parameter(format!(
                "there is no decoder `{name}`; the choices are {}",
                names.join(", ")
            ))
        })
    }
}

impl std::fmt::Display for DecoderKind {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(self.name())
    }
}

/// What is asked of a decoder. What is left open is chosen for it.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct DecoderOptions {
    /// The method.
    pub kind: DecoderKind,
    /// The multiplicity s.
    pub multiplicity: Option<usize>,
    /// The list size, or the highest power, ℓ.
    pub list_size: Option<usize>,
    /// The number of errors to reach, with the cheapest parameters.
    pub radius: Option<usize>,
    /// The algorithm for module minimisation.
    pub solver: Solver,
}

impl DecoderOptions {
    /// The options for a method.
    pub fn new(kind: DecoderKind) -> Self {
        Self {
            kind,
            ..Self::default()
        }
    }

    /// These options with s and ℓ.
    #[must_use]
    pub fn with_parameters(self, multiplicity: usize, list_size: usize) -> Self {
        Self {
            multiplicity: Some(multiplicity),
            list_size: Some(list_size),
            ..self
        }
    }

    /// These options with a radius to reach.
    #[must_use]
    pub fn with_radius(self, radius: usize) -> Self {
        Self {
            radius: Some(radius),
            ..self
        }
    }

    /// These options with a solver.
    #[must_use]
    pub fn with_solver(self, solver: Solver) -> Self {
        Self { solver, ..self }
    }
}

/// A method with its parameters.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct DecoderPlan {
    /// The method; never `Auto`.
    pub kind: DecoderKind,
    /// The multiplicity s.
    pub multiplicity: usize,
    /// The list size, or the highest power, ℓ.
    pub list_size: usize,
    /// The number of errors that is guaranteed, or for `Power` expected; -1 if not even 0 is.
    pub radius: i64,
}

pub(super) fn check_parameters(multiplicity: usize, list_size: usize) -> Result<()> {
    if (1..=MOST).contains(&multiplicity) && (1..=MOST).contains(&list_size) {
        return Ok(());
    }
    Err(Error::Parameter(format!(
        "the multiplicity s and the list size l must be between 1 and {MOST}"
    )))
}

impl Code {
    /// The decoder that the options lead to, without its tables.
    pub fn decoder_plan(&self, options: &DecoderOptions) -> Result<DecoderPlan> {
        let DecoderOptions {
            kind,
            multiplicity,
            list_size,
            radius,
            ..
        } = *options;
        check_parameters(multiplicity.unwrap_or(1), list_size.unwrap_or(1))?;
        let with = |kind| {
            self.decoder_plan(&DecoderOptions {
                kind,
                ..options.clone()
            })
        };
        let (s, l) = match kind {
            DecoderKind::Auto
                if matches!(self.family(), Family::Shifted(_))
                    && self.curve().degree() > GENERAL_DEGREE =>
            {
                return with(DecoderKind::Wiedemann);
            }
            DecoderKind::Auto if multiplicity.or(list_size).is_some() => {
                return with(DecoderKind::GuruswamiSudan);
            }
            DecoderKind::Auto => {
                return match with(DecoderKind::Unique) {
                    Err(Error::Radius {
                        largest: unique, ..
                    }) => with(DecoderKind::GuruswamiSudan).map_err(|error| match error {
                        Error::Radius { wanted, largest } => Error::Radius {
                            wanted,
                            largest: largest.max(unique),
                        },
                        other => other,
                    }),
                    other => other,
                };
            }
            DecoderKind::Unique if multiplicity.or(list_size).is_some() => {
                return Err(Error::Parameter(
                    "the decoder `unique` takes neither s nor l".to_owned(),
                ));
            }
            DecoderKind::Unique => (1..=1, 1..=1),
            DecoderKind::Wiedemann if multiplicity.is_some_and(|s| s > 1) => {
                return Err(Error::Parameter(
                    "the decoder `wiedemann` has multiplicity 1".to_owned(),
                ));
            }
            _ => {
                let most = if radius.is_some() && kind != DecoderKind::Wiedemann {
                    MOST
                } else {
                    1
                };
                (
                    multiplicity.map_or(1..=most, |s| s..=s),
                    list_size.map_or(1..=MOST, |l| l..=l),
                )
            }
        };
        if kind == DecoderKind::Power && s.start() > l.end() {
            return Err(Error::Parameter("Power decoding needs s <= l".to_owned()));
        }
        // Reduction costs about ℓ³·s. A multiplicity above ℓ is of no use unless it is asked for.
        let pairs = s
            .clone()
            .cartesian_product(l.clone())
            .filter(|&(m, n)| m <= n || (m == *s.start() && n == *l.end()))
            .sorted_by_key(|&(s, l)| (l + 1).pow(3) * s);
        let is_fixed = multiplicity.and(list_size).is_some();
        let mut best: Option<DecoderPlan> = None;
        for (multiplicity, list_size) in pairs {
            let reach = match (kind, self.family()) {
                (DecoderKind::Unique, _) => (self.order_bound()? - 1) / 2,
                (DecoderKind::Power, _) => self.power_radius(multiplicity, list_size)?,
                (DecoderKind::Wiedemann, Family::Shifted(shifted)) => {
                    wiedemann::radius(shifted, self.length(), list_size)
                }
                (DecoderKind::Wiedemann, _) => {
                    return Err(Error::inapplicable(kind, "the code is not a shifted code"));
                }
                _ => radius::guruswami_sudan(
                    self,
                    multiplicity,
                    list_size,
                    is_fixed || list_size <= 8,
                )?,
            };
            let plan = DecoderPlan {
                kind,
                multiplicity,
                list_size,
                radius: reach,
            };
            if radius.is_some_and(|wanted| reach >= wanted as i64) {
                return Ok(plan);
            }
            best = best.filter(|best| best.radius >= reach).or(Some(plan));
        }
        match (best, radius) {
            (Some(plan), None) => Ok(plan),
            _ => Err(Error::Radius {
                wanted: radius.unwrap_or(0),
                largest: best.map_or(-1, |plan| plan.radius),
            }),
        }
    }
}
