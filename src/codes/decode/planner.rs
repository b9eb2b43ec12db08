//! The choice of a decoder and of its parameters.

use super::method::{Engine, Method};
use super::parameters::{Choice, Parameters, Request};
use super::{DecoderKind, wiedemann};
use crate::codes::definition::Definition;
use crate::codes::encode::planner::EncoderOptions;
use crate::codes::error::{Error, Result};
use crate::codes::width::{ByWidth, for_width};
use fftower_algebra::{Gf, Solver, Word};
use std::sync::Arc;

/// What is asked of a decoder. What is left open is chosen for it.
///
/// ```
/// use fftower::codes::{Code, CodeOptions, DecoderKind, DecoderOptions};
/// # use fftower::algebra::Gf;
/// # use fftower::towers::{Curve, Divisor};
/// # let line = Curve::rational(Gf::new(16)?, "x");
/// # let curve = line.extend("y", |y| y.pow(4)?.add(y)?.sub(&line.x().pow(5)?))?;
/// # let divisor = Divisor::from(curve.infinity()?).times(15)?;
/// // A Hermitian code of length 64 and dimension 10.
/// let code = Code::evaluation(&divisor, CodeOptions::default())?;
/// let plan = code.decoder_plan(&DecoderOptions::default())?;
/// assert_eq!((plan.kind, plan.radius), (DecoderKind::Unique, 24));
///
/// // More errors than that need a list decoder.
/// let plan = code.decoder_plan(&DecoderOptions::default().with_radius(26))?;
/// assert_eq!(plan.kind, DecoderKind::GuruswamiSudan);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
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
    /// For `osd`, the most symbols of the information set to change; by default 1.
    pub order: Option<usize>,
    /// The algorithm for module minimisation.
    pub solver: Solver,
    /// The encoder that finds the message of a codeword, and the number of words if it is known.
    pub encoder: EncoderOptions,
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

    /// These options with an order, for which `Auto` means `osd`.
    #[must_use]
    pub fn with_order(self, order: usize) -> Self {
        Self {
            order: Some(order),
            ..self
        }
    }

    /// These options for words with reliabilities, for which `Auto` means `osd`.
    pub fn for_reliabilities(mut self) -> Result<Self> {
        match self.kind {
            DecoderKind::Auto | DecoderKind::OrderedStatistics => {
                self.kind = DecoderKind::OrderedStatistics;
                Ok(self)
            }
            other => Err(Error::inapplicable(other, "only `osd` takes reliabilities")),
        }
    }

    /// These options with a solver.
    #[must_use]
    pub fn with_solver(self, solver: Solver) -> Self {
        Self { solver, ..self }
    }

    /// These options with an encoder.
    #[must_use]
    pub fn with_encoder(self, encoder: EncoderOptions) -> Self {
        Self { encoder, ..self }
    }
}

/// A method with its parameters.
///
/// ```
/// use fftower::codes::{Code, CodeOptions, DecoderOptions};
/// # use fftower::algebra::Gf;
/// # use fftower::towers::{Curve, Divisor};
/// # let line = Curve::rational(Gf::new(16)?, "x");
/// # let curve = line.extend("y", |y| y.pow(4)?.add(y)?.sub(&line.x().pow(5)?))?;
/// # let divisor = Divisor::from(curve.infinity()?).times(15)?;
/// // A Hermitian code of length 64 and dimension 10.
/// let code = Code::evaluation(&divisor, CodeOptions::default())?;
/// let plan = code.decoder_plan(&DecoderOptions::default().with_radius(26))?;
///
/// assert_eq!((plan.multiplicity, plan.list_size), (2, 4));
/// assert!(plan.description().starts_with("gs -s 2 -l 4: 26 errors guaranteed"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct DecoderPlan {
    /// The method; never `Auto`.
    pub kind: DecoderKind,
    /// The multiplicity s.
    pub multiplicity: usize,
    /// The list size, or the highest power, ℓ.
    pub list_size: usize,
    /// The order of `osd`; 0 for the others.
    pub order: usize,
    /// The number of errors that is guaranteed, or for `Power` expected; -1 if not even 0 is.
    pub radius: i64,
}

impl DecoderPlan {
    /// One line that gives the method, its flags and what it reaches, as `info` prints it.
    pub fn description(&self) -> String {
        let errors = match self.radius {
            ..=-1 => "nothing".to_owned(),
            1 => "1 error".to_owned(),
            radius => format!("{radius} errors"),
        };

        match self.kind.entry() {
            Some(entry) => (entry.describe)(self.parameters(), &errors),
            None => format!(
                "{} --order {}: {errors} with hard decisions",
                self.kind, self.order
            ),
        }
    }

    fn parameters(&self) -> Parameters {
        Parameters {
            multiplicity: self.multiplicity,
            list_size: self.list_size,
        }
    }
}

/// An engine, with the field in its word.
pub(crate) struct Prepared<W: Word> {
    pub(crate) field: Gf<W>,
    pub(crate) engine: Box<dyn Engine<W>>,
}

pub(crate) type AnyPrepared = ByWidth<Prepared<u8>, Prepared<u16>, Prepared<u64>>;

/// A method of the table, as plain functions.
pub(super) struct Entry {
    pub(super) name: &'static str,
    choose: fn(&Definition, &Request) -> Result<Choice>,
    describe: fn(Parameters, &str) -> String,
    build: fn(&Arc<Definition>, Parameters, Solver) -> Result<AnyPrepared>,
}

impl Entry {
    pub(super) fn of<M: Method>() -> Self {
        Self {
            name: M::NAME,
            choose: M::choose,
            describe: M::describe,
            build: prepare::<M>,
        }
    }
}

fn prepare<M: Method>(
    code: &Arc<Definition>,
    parameters: Parameters,
    solver: Solver,
) -> Result<AnyPrepared> {
    Ok(for_width!(code.field(), |field| Prepared {
        engine: M::build(code, &field, parameters, solver)?,
        field,
    }))
}

/// Prepares the decoder of a plan that [`plan`] has returned for this code.
pub(crate) fn build(
    code: &Arc<Definition>,
    plan: &DecoderPlan,
    solver: Solver,
) -> Result<AnyPrepared> {
    let entry = plan.kind.entry().expect("a plan names its method");
    (entry.build)(code, plan.parameters(), solver)
}

/// The decoder that the options lead to.
pub(crate) fn plan(code: &Definition, options: &DecoderOptions) -> Result<DecoderPlan> {
    Parameters::new(
        options.multiplicity.unwrap_or(1),
        options.list_size.unwrap_or(1),
    )?;

    let request = Request {
        multiplicity: options.multiplicity,
        list_size: options.list_size,
        radius: options.radius,
    };
    plan_with(options.kind, code, &request)
}

fn plan_with(kind: DecoderKind, code: &Definition, request: &Request) -> Result<DecoderPlan> {
    let Some(entry) = kind.entry() else {
        return plan_automatically(code, request);
    };

    let Choice { parameters, radius } = (entry.choose)(code, request)?;
    Ok(DecoderPlan {
        kind,
        multiplicity: parameters.multiplicity,
        list_size: parameters.list_size,
        order: 0,
        radius,
    })
}

fn plan_automatically(code: &Definition, request: &Request) -> Result<DecoderPlan> {
    if wiedemann::is_the_only_affordable(code) {
        return plan_with(DecoderKind::Wiedemann, code, request);
    }
    if request.has_parameters() {
        return plan_with(DecoderKind::GuruswamiSudan, code, request);
    }

    let unique_radius = match plan_with(DecoderKind::Unique, code, request) {
        Err(Error::Radius { largest, .. }) => largest,
        outcome => return outcome,
    };
    match plan_with(DecoderKind::GuruswamiSudan, code, request) {
        Err(Error::Radius { wanted, largest }) => Err(Error::Radius {
            wanted,
            largest: largest.max(unique_radius),
        }),
        outcome => outcome,
    }
}

/// The default decoder, and then each other one that applies, with its own defaults.
pub(crate) fn default_plans(code: &Definition) -> Result<Vec<DecoderPlan>> {
    let default = plan(code, &DecoderOptions::default())?;
    let mut plans = vec![default];

    // Even the radius of a general decoder needs the module of the top level.
    if wiedemann::is_the_only_affordable(code) {
        return Ok(plans);
    }

    for &kind in DecoderKind::ALL {
        if kind.entry().is_some()
            && kind != default.kind
            && let Ok(other) = plan(code, &DecoderOptions::new(kind))
        {
            plans.push(other);
        }
    }
    Ok(plans)
}
