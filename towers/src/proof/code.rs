//! The properties of a code. The witness has the places of G, what the checker needs to find those
//! of D, and for the dimension what shows those of L(G) and L(G - D).

use super::Argument;
use super::prover::Prover;
use super::spelling::Query;
use crate::{Curve, Divisor, Error, Place, Points, Prime, Result};
use serde_json::Value;

/// A code, as a certificate speaks of it. The order of its positions does not matter.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum CodeDescription {
    /// The values of L(G) at some places.
    Evaluation(Divisor, Points),
    /// The dual of that code.
    Differential(Divisor, Points),
    /// Narayanan and Weidner's code on a recursive tower.
    Shifted {
        /// The top of the tower.
        curve: Curve,
        /// The k that its steps are cut into blocks by.
        factors: usize,
        /// The number of its functions.
        dimension: usize,
    },
}

impl CodeDescription {
    /// The curve of the code.
    pub fn curve(&self) -> &Curve {
        match self {
            Self::Evaluation(divisor, _) | Self::Differential(divisor, _) => divisor.curve(),
            Self::Shifted { curve, .. } => curve,
        }
    }
}

/// What is claimed of a code. A value that is false gets no certificate.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum CodeProperty {
    /// Its length.
    Length(usize),
    /// Its dimension.
    Dimension(usize),
    /// Goppa's bound on its minimum distance.
    DesignedDistance(i64),
    /// Whether those three are beyond Varshamov's bound.
    BeatsGilbertVarshamov(bool),
    /// The order bound on its minimum distance.
    OrderBound(i64),
    /// Its minimum distance, as the places at which a lightest word is not 0.
    MinimumDistance(Vec<Place>),
}

impl CodeProperty {
    fn name(&self) -> &'static str {
        match self {
            Self::Length(_) => "length",
            Self::Dimension(_) => "dimension",
            Self::DesignedDistance(_) => "designed_distance",
            Self::BeatsGilbertVarshamov(_) => "beats_gv",
            Self::OrderBound(_) => "order_bound",
            Self::MinimumDistance(_) => "minimum_distance",
        }
    }

    fn value(&self) -> Value {
        match self {
            Self::Length(n) | Self::Dimension(n) => (*n).into(),
            Self::DesignedDistance(d) | Self::OrderBound(d) => (*d).into(),
            Self::BeatsGilbertVarshamov(holds) => (*holds).into(),
            Self::MinimumDistance(support) => support.len().into(),
        }
    }

    fn is_in_format_1(&self) -> bool {
        matches!(self, Self::Dimension(_) | Self::DesignedDistance(_))
    }
}

pub(super) struct PropertyOf {
    pub(super) code: CodeDescription,
    pub(super) property: CodeProperty,
}

impl PropertyOf {
    /// The dimension or else the designed distance of a code on a divisor.
    pub(super) fn computed(code: CodeDescription, is_dimension: bool) -> Result<Self> {
        let goppa = Goppa::of(&code).expect("the code has a divisor");
        let property = if is_dimension {
            CodeProperty::Dimension(goppa.dimension()?)
        } else {
            CodeProperty::DesignedDistance(goppa.designed_distance()?)
        };
        Ok(Self { code, property })
    }
}

impl Argument for PropertyOf {
    fn curve(&self) -> Option<&Curve> {
        Some(self.code.curve())
    }

    fn prepare(&self, prover: &mut Prover) -> Result<Value> {
        if !self.property.is_in_format_1() {
            prover.use_format_2()?;
        }

        if let Some(code) = Goppa::of(&self.code) {
            code.prepare(prover, &self.property)?;
        } else if let CodeDescription::Shifted { factors, .. } = self.code {
            let block_height = block_height(prover.curve, factors);
            prepare_shifted(prover, block_height, &self.property)?;
        }
        Ok(self.property.value())
    }

    fn query(&self, prover: &Prover) -> Result<Query> {
        let code = match &self.code {
            CodeDescription::Evaluation(divisor, places) => {
                format!("evaluation({})", spell_arguments(prover, divisor, places)?)
            }
            CodeDescription::Differential(divisor, places) => {
                format!(
                    "differential({})",
                    spell_arguments(prover, divisor, places)?
                )
            }
            CodeDescription::Shifted {
                factors, dimension, ..
            } => {
                let curve = prover.curve_name();
                format!("shifted({curve}, k = {factors}, dimension = {dimension})")
            }
        };
        Ok(Query::AboutSubject(self.property.name(), code))
    }
}

/// The number of steps in a block. The top one may have fewer.
pub(super) fn block_height(curve: &Curve, factors: usize) -> usize {
    curve.height().div_ceil(factors.max(1))
}

/// The witness shows that each height of block has its functions.
fn prepare_shifted(prover: &mut Prover, block_height: usize, of: &CodeProperty) -> Result<()> {
    if matches!(
        of,
        CodeProperty::OrderBound(_) | CodeProperty::MinimumDistance(_)
    ) {
        let reason = "the only bound that is certified for a shifted code is its designed distance";
        return Err(Error::Unsupported(reason.to_owned()));
    }
    prover.use_format_2()?;
    prover.check_reach(1)?;
    prover.list_critical_primes()?;

    let curve = prover.curve;
    for (height, level) in curve.levels().into_iter().enumerate().skip(1) {
        if height == block_height || Some(height) == curve.height().checked_rem(block_height) {
            prover.add_semigroup(&format!("level {height}"), &level.infinity()?)?;
        }
    }
    Ok(())
}

/// An evaluation or a differential code.
pub(super) struct Goppa<'a> {
    pub(super) divisor: &'a Divisor,
    pub(super) places: &'a Points,
    pub(super) is_differential: bool,
}

impl<'a> Goppa<'a> {
    fn of(code: &'a CodeDescription) -> Option<Self> {
        match code {
            CodeDescription::Evaluation(divisor, places)
            | CodeDescription::Differential(divisor, places) => Some(Self {
                divisor,
                places,
                is_differential: matches!(code, CodeDescription::Differential(..)),
            }),
            CodeDescription::Shifted { .. } => None,
        }
    }

    fn prepare(&self, prover: &mut Prover, property: &CodeProperty) -> Result<()> {
        prover.list_primes_for(self.divisor)?;
        if are_all_outside(self.divisor, self.places) || are_split(self.places)? {
            // The checker has to see that no place is left out.
            prover.list_primes_to_count(1)?;
        } else {
            prover.list(primes_under(&self.places.places()?))?;
        }

        match property {
            CodeProperty::Length(_) | CodeProperty::DesignedDistance(_) => Ok(()),
            CodeProperty::Dimension(_) | CodeProperty::BeatsGilbertVarshamov(_) => {
                prover.dimension("G", self.divisor)?;
                self.show_kernel_dimension(prover)
            }
            CodeProperty::OrderBound(_) => self.show_order_bound(prover),
            CodeProperty::MinimumDistance(support) => self.show_minimum_distance(prover, support),
        }
    }

    pub(super) fn show_kernel_dimension(&self, prover: &mut Prover) -> Result<()> {
        if prover.may_be_special(self.divisor.degree() - self.places.len() as i64)? {
            let kernel = self.kernel_divisor(prover)?;
            prover.dimension("G - D", &kernel)?;
        }
        Ok(())
    }

    /// G - D, where in format 2 the poles of x stand in for each whole fibre of D. The primes of
    /// the other fibres get listed.
    pub(super) fn kernel_divisor(&self, prover: &mut Prover) -> Result<Divisor> {
        let curve = prover.curve;
        let mut whole_fibres = 0;
        let mut others = Vec::new();

        for (x, positions) in self.places.fibres() {
            if !prover.has_format_1() && x.value().is_some() && positions.len() == curve.degree() {
                whole_fibres += 1;
                continue;
            }
            for position in positions {
                others.push(self.places.place(position)?);
            }
        }

        prover.list(primes_under(&others))?;
        let poles = curve.x().poles()?.times(whole_fibres)?;
        self.less(others)?.sub(&poles)
    }

    /// G without some places.
    pub(super) fn less(&self, places: Vec<Place>) -> Result<Divisor> {
        let terms = places.into_iter().map(|place| (place, 1));
        self.divisor
            .sub(&Divisor::new(self.divisor.curve(), terms)?)
    }

    fn dimension(&self) -> Result<usize> {
        let kernel = self.less(self.places.places()?)?;
        let rank = (self.divisor.dimension()? - kernel.dimension()?) as usize;
        if self.is_differential {
            Ok(self.places.len() - rank)
        } else {
            Ok(rank)
        }
    }

    pub(super) fn designed_distance(&self) -> Result<i64> {
        if self.is_differential {
            let canonical_degree = 2 * self.divisor.curve().genus()? as i64 - 2;
            Ok(self.divisor.degree() - canonical_degree)
        } else {
            Ok(self.places.len() as i64 - self.divisor.degree())
        }
    }
}

pub(super) fn primes_under(places: &[Place]) -> Vec<Prime> {
    places.iter().map(|place| place.prime().clone()).collect()
}

/// Whether places outside a divisor's support are all the rational ones there. It is not so where
/// the curve has too many to list.
pub(super) fn are_all_outside(divisor: &Divisor, places: &Points) -> bool {
    let terms = divisor.terms();
    let in_support = terms
        .iter()
        .filter(|(place, _)| place.degree() == 1)
        .count();

    let all = divisor.curve().rational_places();
    all.is_ok_and(|all| all.len() == places.len() + in_support)
}

pub(super) fn are_split(places: &Points) -> Result<bool> {
    let curve = places.curve();
    Ok(curve.rational_places().is_ok() && curve.split_places()?.fibres() == places.fibres())
}

fn spell_arguments(prover: &Prover, divisor: &Divisor, places: &Points) -> Result<String> {
    let g = prover.spell_divisor(divisor)?;
    if are_all_outside(divisor, places) {
        return Ok(g);
    }
    if are_split(places)? {
        return Ok(format!("{g}, places = split({})", prover.curve_name()));
    }

    let mut names = Vec::new();
    for place in places.places()? {
        names.push(prover.spell_place(&place)?);
    }
    Ok(format!("{g}, places = [{}]", names.join(", ")))
}
