//! The series of a frame at places.
//!
//! The caller says modulo which power of t it wants each function. Each operation works out from
//! that how far it needs its own input, asks for exactly that, and then does its work once. No
//! precision is guessed, and nothing is computed twice.
//!
//! The input of a step is expanded at the places below, each in its own uniformiser. The places
//! above one place share that work, and whatever cancelled on the lower levels costs them nothing.

use super::{Frame, Operation, PrimePower, combine, lift, product};
use crate::local::{Branch, Expansion, Step};
use crate::riemann_roch::bounds::{Kind, ceiling};
use crate::{Limit, Place, Residue, Result};
use fftower_algebra::Series;
use std::collections::BTreeMap;
use std::sync::Arc;

/// A wish for the series of a frame at one place.
pub(crate) struct Request {
    pub(crate) branch: Arc<Branch>,
    /// Function j is wanted modulo t^`precisions[j]`.
    pub(crate) precisions: Vec<i64>,
}

impl Frame {
    /// The series at one place, each with its precision.
    pub(crate) fn expand(&self, place: &Place, precisions: Vec<i64>) -> Result<Vec<Expansion>> {
        let branch = place.branch().clone();
        let mut lists = self.expand_all(&[Request { branch, precisions }])?;
        Ok(lists.swap_remove(0))
    }

    /// For each function, `count` coefficients of its series from t^from on.
    pub(crate) fn windows(
        &self,
        place: &Place,
        from: i64,
        count: usize,
    ) -> Result<Vec<Vec<Residue>>> {
        let list = self.expand(place, vec![from + count as i64; self.len()])?;
        let window = |series: &Expansion| series.coefficients_from(from, count);
        let windows: Option<_> = list.iter().map(window).collect();
        Ok(windows.expect("the precision that was asked for"))
    }

    /// One list of series for each request. The places must lie over one prime.
    pub(crate) fn expand_all(&self, requests: &[Request]) -> Result<Vec<Vec<Expansion>>> {
        let mut lists = Vec::new();
        match &*self.0 {
            Operation::Product(factors) => {
                for request in requests {
                    lists.push(vec![expand_product(factors, request)?]);
                }
            }
            Operation::Powers {
                below,
                step,
                kind,
                factors,
            } => {
                let mut multipliers = Vec::new();
                for request in requests {
                    multipliers.push(Multipliers::new(step, *kind, factors, request)?);
                }

                let inputs: Vec<_> = multipliers.iter().map(Multipliers::input).collect();
                for (multipliers, input) in multipliers.iter().zip(below.expand_above(&inputs)?) {
                    lists.push(multipliers.apply(&input)?);
                }
            }
            Operation::Combination { input, matrix } => {
                let needs: Vec<_> = requests.iter().map(|r| combine::input(matrix, r)).collect();
                for (request, input) in requests.iter().zip(input.expand_all(&needs)?) {
                    lists.push(combine::apply(matrix, &input, request)?);
                }
            }
        }
        Ok(lists)
    }

    /// [`Self::expand_all`] at places of a higher level, by way of the places below them.
    fn expand_above(&self, requests: &[Request]) -> Result<Vec<Vec<Expansion>>> {
        // Monomials lose no precision, and their few variables are quicker to lift than they are.
        if self.is_monomial() {
            return self.expand_all(requests);
        }

        let mut merged: Vec<Request> = Vec::new();
        let mut index_by_path = BTreeMap::new();
        let mut indices = Vec::new();
        for request in requests {
            let below = request.branch.below().expect("a step has a level below");
            let index = *index_by_path.entry(&below.key.path).or_insert(merged.len());
            if index == merged.len() {
                merged.push(Request {
                    branch: below.clone(),
                    precisions: vec![i64::MIN; self.len()],
                });
            }
            indices.push(index);

            let e = request.branch.relative_ramification();
            for (needed, wanted) in merged[index].precisions.iter_mut().zip(&request.precisions) {
                *needed = ceiling(*wanted, e).max(*needed);
            }
        }

        let lists_below = self.expand_all(&merged)?;
        let mut lists = Vec::new();
        for (request, index) in requests.iter().zip(indices) {
            lists.push(lift::to_place_above(&lists_below[index], request)?);
        }
        Ok(lists)
    }
}

fn expand_product(factors: &[PrimePower], request: &Request) -> Result<Expansion> {
    let branch = &request.branch;
    let precision = request.precisions[0];

    let terms = terms_up_to(precision, product::valuation(factors, branch));
    if terms == 0 {
        return Ok(zero_so_far(branch, precision));
    }
    Ok(product::series(factors, branch, terms)?.truncated(precision))
}

/// The valuations of the [`Multipliers`] at a place, by rising power of y.
pub(in crate::riemann_roch) fn multiplier_valuations(
    step: &Step,
    kind: Kind,
    factors: &[Vec<PrimePower>],
    branch: &Branch,
) -> Result<Vec<i64>> {
    let y = step.valuation_of_root(branch)?.unwrap_or(0);
    let denominator = match kind {
        Kind::Functions => 0,
        Kind::Differentials => branch.valuation(&step.derivative())?,
    };

    let mut valuations = Vec::new();
    for (factors, k) in factors.iter().zip(0..) {
        valuations.push(product::valuation(factors, branch) + k * y - denominator);
    }
    Ok(valuations)
}

/// The functions that a step multiplies its input by, at one place: y^k times its polynomial in x,
/// and for differentials over f'(y).
struct Multipliers<'a> {
    step: &'a Step,
    kind: Kind,
    factors: &'a [Vec<PrimePower>],
    request: &'a Request,
    valuations: Vec<i64>,
}

impl<'a> Multipliers<'a> {
    fn new(
        step: &'a Step,
        kind: Kind,
        factors: &'a [Vec<PrimePower>],
        request: &'a Request,
    ) -> Result<Self> {
        let valuations = multiplier_valuations(step, kind, factors, &request.branch)?;
        Ok(Self {
            step,
            kind,
            factors,
            request,
            valuations,
        })
    }

    /// The precisions that are wanted of the products with each multiplier.
    fn wanted(&self) -> impl Iterator<Item = &'a [i64]> + use<'a> {
        let precisions = &self.request.precisions;
        precisions.chunks(precisions.len() / self.step.degree())
    }

    /// How far the input is needed.
    fn input(&self) -> Request {
        let inputs = self.request.precisions.len() / self.step.degree();

        let mut precisions = vec![i64::MIN; inputs];
        for (wanted, valuation) in self.wanted().zip(&self.valuations) {
            for (needed, wanted) in precisions.iter_mut().zip(wanted) {
                *needed = (wanted - valuation).max(*needed);
            }
        }

        let branch = self.request.branch.clone();
        Request { branch, precisions }
    }

    fn apply(&self, input: &[Expansion]) -> Result<Vec<Expansion>> {
        let branch = &self.request.branch;
        let budget = branch.budget();
        let terms = most_terms(input).max(1);
        budget.check(Limit::Terms, terms)?;
        budget.check_matrix(self.request.precisions.len(), terms * branch.degree())?;

        let y = self.step.variable;
        let mut point = branch.point([y], terms)?;
        let inverse_of_derivative = match self.kind {
            Kind::Functions => None,
            Kind::Differentials => branch
                .leading_terms(&self.step.derivative(), terms)?
                .inverse(terms),
        };

        let mut list = Vec::with_capacity(self.request.precisions.len());
        let work = budget.start("expanding series", self.step.degree());
        for (wanted, k) in self.wanted().zip(0..) {
            work.reach(k as usize)?;
            let mut multiplier = match k {
                0 => Series::one(branch.residue_field()),
                _ => point.power(y, k).clone(),
            };
            let factors = &self.factors[k as usize];
            if !factors.is_empty() {
                multiplier = multiplier.product(&product::series(factors, branch, terms)?, terms);
            }
            if let Some(inverse) = &inverse_of_derivative {
                multiplier = multiplier.product(inverse, terms);
            }

            for (series, &precision) in input.iter().zip(wanted) {
                list.push(product_modulo(series, &multiplier, precision));
            }
        }
        Ok(list)
    }
}

/// Multiplies each series by its own power of x, and keeps its number of terms.
pub(crate) fn times_powers_of_x(
    branch: &Branch,
    list: &mut [Expansion],
    exponents: &[i64],
) -> Result<()> {
    let terms = most_terms(list).max(1);
    let x = branch.variable(0, terms)?;

    let mut powers = BTreeMap::new();
    for (series, &exponent) in list.iter_mut().zip(exponents) {
        branch.budget().proceed()?;
        let power = powers
            .entry(exponent)
            .or_insert_with(|| integer_power(&x, exponent, terms));
        *series = series.product(power, terms);
    }
    Ok(())
}

fn product_modulo(a: &Expansion, b: &Expansion, precision: i64) -> Expansion {
    let terms = terms_up_to(precision, a.valuation_bound() + b.valuation_bound());
    if terms == 0 {
        return Series::new(a.field(), precision, Vec::new(), precision);
    }

    let product = a.product(b, terms);
    assert!(
        product.precision() >= precision,
        "both factors are known far enough"
    );
    if product.precision() == precision {
        return product;
    }
    product.truncated(precision)
}

pub(super) fn integer_power(base: &Expansion, exponent: i64, terms: usize) -> Expansion {
    if exponent >= 0 {
        return base.pow(exponent as u64, terms);
    }
    let inverse = base.inverse(terms).expect("the base is not 0");
    inverse.pow(exponent.unsigned_abs(), terms)
}

pub(super) fn zero_so_far(branch: &Branch, precision: i64) -> Expansion {
    Series::new(branch.residue_field(), precision, Vec::new(), precision)
}

/// The number of exponents from `start` up to a precision.
pub(super) fn terms_up_to(precision: i64, start: i64) -> usize {
    (precision - start).max(0) as usize
}

/// The most terms that any of the series has, from its leading term up to its precision.
pub(crate) fn most_terms(list: &[Expansion]) -> usize {
    let terms = |series: &Expansion| terms_up_to(series.precision(), series.valuation_bound());
    list.iter().map(terms).max().unwrap_or(0)
}
