//! The algebraic decoders of a code: its own, or those of the code on a curve that holds it.

use super::code::{Code, Kind};
use super::decode::DecoderKind;
use super::decode::planner::{self, AnyPrepared, DecoderOptions, DecoderPlan, Prepared};
use super::definition::Definition;
use super::error::{Error, Result};
use super::soft::OrderedStatistics;
use super::symbols::{Stored, Symbols};
use super::width::in_width;
use std::sync::Arc;

/// Where the words of a code are decoded.
pub(super) struct Route<'a> {
    pub(super) code: &'a Arc<Definition>,
    /// The number of positions of that code which are always erased.
    pub(super) erasures: usize,
}

impl Route<'_> {
    /// A plan for the code around, with the radius that the erasures leave.
    fn inherit(&self, plan: DecoderPlan) -> Result<DecoderPlan> {
        let erasures = self.erasures as i64;
        let radius = if plan.kind == DecoderKind::Unique && erasures > 0 {
            (self.code.module()?.order_bound()? - 1 - erasures).div_euclid(2)
        } else {
            plan.radius - erasures
        };
        Ok(DecoderPlan {
            radius: radius.max(-1),
            ..plan
        })
    }

    fn plan(&self, options: &DecoderOptions) -> Result<DecoderPlan> {
        let Some(wanted) = options.radius.filter(|_| self.erasures > 0) else {
            return self.inherit(planner::plan(self.code, options)?);
        };

        // An erasure costs `unique` half an error. For the others it is counted as a whole one.
        let mut largest = -1;
        for radius in [None, Some(wanted.saturating_add(self.erasures))] {
            let mut options = options.clone();
            options.radius = radius;
            match planner::plan(self.code, &options).and_then(|plan| self.inherit(plan)) {
                Ok(plan) if i128::from(plan.radius) >= wanted as i128 => return Ok(plan),
                Ok(plan) => largest = largest.max(plan.radius),
                Err(Error::Radius { largest: own, .. }) => {
                    largest = largest.max(own - self.erasures as i64);
                }
                Err(error) => return Err(error),
            }
        }
        Err(Error::Radius { wanted, largest })
    }
}

/// Its plans for decoding.
impl Code {
    /// The decoder that the options lead to, without its tables.
    pub fn decoder_plan(&self, options: &DecoderOptions) -> Result<DecoderPlan> {
        match (options.kind, options.order) {
            (DecoderKind::OrderedStatistics, _) | (DecoderKind::Auto, Some(_)) => {
                OrderedStatistics::plan(self, options)
            }
            (other, Some(_)) => Err(Error::inapplicable(other, "only `osd` takes an order")),
            (_, None) => self.route_to_decoders()?.plan(options),
        }
    }

    /// The default decoder, and then each other algebraic one that applies, with its own default
    /// parameters. A shifted code on a large tower lists only the default, since planning the
    /// others takes long. The list is empty if the code has no algebraic decoder.
    pub fn decoders(&self) -> Result<Vec<DecoderPlan>> {
        let route = match self.route_to_decoders() {
            Err(Error::NoDecoder) => return Ok(Vec::new()),
            route => route?,
        };
        let plans = planner::default_plans(route.code)?.into_iter();
        plans.map(|plan| route.inherit(plan)).collect()
    }

    pub(super) fn route_to_decoders(&self) -> Result<Route<'_>> {
        match self.kind() {
            Kind::Geometric(code) => Ok(Route { code, erasures: 0 }),
            Kind::Linear(code) => {
                let origin = code.origin.as_ref().ok_or(Error::NoDecoder)?;
                let inclusion = origin.inclusion.as_ref().ok_or(Error::NoDecoder)?;
                Ok(Route {
                    code: &origin.parent,
                    erasures: inclusion.punctured.len(),
                })
            }
        }
    }
}

/// An algebraic decoder with its tables.
pub(super) struct Algebraic {
    code: Code,
    prepared: AnyPrepared,
}

impl Algebraic {
    pub(super) fn new(code: &Code, plan: &DecoderPlan, options: &DecoderOptions) -> Result<Self> {
        Ok(Self {
            code: code.clone(),
            prepared: planner::build(code.route_to_decoders()?.code, plan, options.solver)?,
        })
    }

    /// Words near `word` that may be codewords. `erased` has an entry for each position.
    pub(super) fn candidates(&self, word: &Symbols, erased: &[bool]) -> Result<Vec<Symbols>> {
        let origin = match self.code.kind() {
            Kind::Geometric(code) => return self.candidates_in(code, word, erased),
            Kind::Linear(code) => code.origin.as_ref().ok_or(Error::NoDecoder)?,
        };
        let inclusion = origin.inclusion.as_ref().ok_or(Error::NoDecoder)?;
        let parent = &origin.parent;

        let word = word.to_elements(self.code.field(), self.code.length())?;
        let lifted = Symbols::of_elements(parent.field(), &inclusion.lift(origin, &word));

        let mut erased_in_parent = vec![false; parent.length()];
        for (&position, &is_erased) in origin.positions.iter().zip(erased) {
            erased_in_parent[position] = is_erased;
        }
        for &position in &inclusion.punctured {
            erased_in_parent[position] = true;
        }

        let mut candidates = Vec::new();
        for found in self.candidates_in(parent, &lifted, &erased_in_parent)? {
            let found = found.to_elements(parent.field(), parent.length())?;
            candidates.extend(inclusion.restrict(origin, &found));
        }
        Ok(candidates)
    }

    fn candidates_in(
        &self,
        code: &Definition,
        word: &Symbols,
        erased: &[bool],
    ) -> Result<Vec<Symbols>> {
        in_width!(&self.prepared, |prepared| run(prepared, code, word, erased))
    }
}

/// Runs an engine, which takes the places in their sorted order.
fn run<W: Stored>(
    Prepared { field, engine }: &Prepared<W>,
    code: &Definition,
    word: &Symbols,
    erased: &[bool],
) -> Result<Vec<Symbols>> {
    let order = code.order();
    let sorted = order.sort(word.elements(field, code.length())?);

    let found = engine.candidates(&sorted, &order.sort(erased))?.into_iter();
    Ok(found
        .map(|found| Symbols::from_elements(field, order.arrange(found)))
        .collect())
}
