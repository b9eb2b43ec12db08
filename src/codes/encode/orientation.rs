//! Codes whose functions are polynomials in the variables, and the two ways to view a plane one.
//!
//! The monomials span L(G) with distinct pole orders exactly if infinity is totally ramified, the
//! pole orders fit and the powers of each variable are an integral basis. Those are two of the
//! four properties that the Galois FFT asks for; the other two are that each step is Galois with
//! affine conjugates.

use super::grid::Method;
use super::staircase::Staircase;
use crate::codes::code::Family;
use crate::codes::module::counts_up_to;
use crate::codes::{Code, MessageBasis, Result};
use fftower_algebra::{Chain, Elem, Field, Gf, MPoly, Matrix, Monomial, Poly, Word, integer};
use fftower_towers::{AffineRun, Budget, Galois, Points};
use itertools::Itertools;
use std::sync::{Arc, OnceLock};

/// One order of the variables: a base variable, and steps above it.
pub(super) struct Orientation {
    pub(super) names: Vec<String>,
    pub(super) degrees: Vec<usize>,
    pub(super) groups: Vec<Galois>,
    /// The pole order of the monomial in each column. The last variable changes fastest.
    pub(super) orders: Vec<i64>,
    /// The number of values that the base variable takes.
    base_values: usize,
    /// The points, sorted in this order of the variables, and their positions in the code if those differ.
    points: OnceLock<(Vec<AffineRun>, Vec<u32>)>,
}

pub(super) struct Layout {
    pub(super) field: Gf,
    pub(super) budget: Budget,
    length: usize,
    pub(super) bound: i64,
    declared: Orientation,
    /// For a plane curve: y as the base, and the equation with the variables exchanged.
    swapped: Option<(Orientation, MPoly<Gf>)>,
    /// The equation of a plane curve.
    equation: Option<MPoly<Gf>>,
    /// Whether the messages are in the basis of the chains, and whether of the swapped ones.
    pub(super) is_fft_basis: bool,
    pub(super) is_basis_swapped: bool,
    pub(super) staircase: Staircase,
    /// Whether some functions of L(G) vanish at every point.
    has_kernel: bool,
}

impl Orientation {
    pub(super) fn chains<W: Word>(&self, k: &Gf<W>) -> Option<Vec<Chain<Gf<W>>>> {
        self.groups.iter().map(|group| group.chain(k)).collect()
    }
}

/// Whether the FFT on the base variable runs on additive subgroups: whether p is no greater than
/// the largest prime in q - 1. It fixes what `basis = fft` means.
pub(super) fn is_base_additive(k: &Gf) -> bool {
    k.characteristic() == 2
        || integer::prime_factors(k.order() - 1).last() >= Some(&k.characteristic())
}

/// The chain of the least subgroup that has at least `size` elements, if there is one.
pub(super) fn base_chain<W: Word>(k: &Gf<W>, size: usize) -> Option<Chain<Gf<W>>> {
    if is_base_additive(&k.widened()) {
        let places =
            std::iter::successors(Some(1), |place: &u64| place.checked_mul(k.characteristic()))
                .take_while(|&place| place < size as u64);
        return Some(Chain::additive(
            k,
            &places
                .map(|place| k.element(place))
                .collect::<Option<Vec<_>>>()?,
        ));
    }
    let order = (size as u64..k.order().min(16 * size as u64))
        .find(|&order| (k.order() - 1).is_multiple_of(order))?;
    Some(Chain::additive(k, &[]).with_rotations(k.zero(), k.root_of_unity(order)?, order as usize))
}

impl Layout {
    /// The layout of a code, or the reason why it has none.
    pub(super) fn of(code: &Code) -> Result<std::result::Result<Self, String>> {
        let curve = code.curve();
        if matches!(code.family(), Family::Shifted(_)) {
            return Ok(Err(
                "the functions of a shifted code are not monomials".to_owned()
            ));
        }
        let (divisor, pole) = (code.divisor()?, curve.total_pole()?);
        let Some(pole) = pole.filter(|pole| divisor.terms().iter().all(|(place, _)| place == pole))
        else {
            return Ok(Err(
                "G is not a multiple of a single, rational pole of x".to_owned()
            ));
        };
        let Some(runs) = code.points().affine_runs() else {
            return Ok(Err(
                "a variable has a pole at a place of the code".to_owned()
            ));
        };
        // The monomials generate a semigroup with as many gaps as the genus exactly if they span.
        let weights: Vec<_> = curve
            .variables()
            .iter()
            .map(|v| pole.valuation(v).map_or(0, |v| -v))
            .collect();
        let (degrees, rank) = (curve.step_degrees(), curve.degree() as i64);
        let orders = degrees
            .iter()
            .zip(&weights[1..])
            .fold(vec![0], |lower, (&degree, weight)| {
                lower
                    .iter()
                    .flat_map(|order| (0..degree as i64).map(move |n| order + n * weight))
                    .collect_vec()
            });
        let is_regular = curve.variables().iter().try_fold(true, |all, v| {
            v.poles()
                .map(|poles| all && poles.terms().iter().all(|(place, _)| *place == pole))
        })?;
        if !is_regular
            || !orders.iter().map(|order| order % rank).all_unique()
            || orders.iter().map(|order| order / rank).sum::<i64>() != curve.genus()? as i64
        {
            return Ok(Err(
                "the monomials do not span L(G) with distinct pole orders".to_owned(),
            ));
        }
        let groups = curve
            .levels()
            .iter()
            .map(|level| level.galois())
            .flatten_ok()
            .try_collect()?;
        let equation = curve.equations().into_iter().exactly_one().ok().cloned();
        let swapped = equation
            .as_ref()
            .and_then(|equation| swap(equation, curve.names(), &weights, code.length()));
        let base_values = code.points().fibres().len();
        let declared = Orientation {
            names: curve.names().to_vec(),
            degrees,
            groups,
            orders,
            base_values,
            points: OnceLock::from((runs, Vec::new())),
        };
        let (bound, is_fft_basis) = (
            divisor.multiplicity(&pole),
            *code.message_basis() == MessageBasis::Fft,
        );
        let is_basis_swapped =
            is_fft_basis && declared.chains(code.field()).is_none() && swapped.is_some();
        let native = swapped
            .as_ref()
            .filter(|_| is_basis_swapped)
            .map_or(&declared, |(orientation, _)| orientation);
        let has_kernel = code.designed_distance() <= 0;
        let mut counts = counts_up_to(&native.orders, bound);
        if has_kernel {
            // The pole orders that stay are the same in either orientation.
            let geometry = code.geometry()?;
            let mut ends = vec![0; rank as usize];
            geometry
                .module
                .orders()
                .iter()
                .zip(geometry.counts(code)?)
                .for_each(|(order, count)| {
                    ends[(order % rank) as usize] = order + rank * count as i64
                });
            let step = native.orders.len() as i64;
            let is_kept = |order: i64| order < ends[(order % rank) as usize];
            counts = native
                .orders
                .iter()
                .map(|order| {
                    (0..)
                        .take_while(|n| is_kept(order + n * step) && order + n * step <= bound)
                        .count()
                })
                .collect();
        }
        let staircase = Staircase::new(&native.orders, counts);
        let (field, budget, length) = (*code.field(), curve.budget().clone(), code.length());
        Ok(Ok(Self {
            field,
            budget,
            length,
            bound,
            declared,
            swapped,
            equation,
            is_fft_basis,
            is_basis_swapped,
            staircase,
            has_kernel,
        }))
    }

    pub(super) fn orientation(&self, swapped: bool) -> &Orientation {
        self.swapped
            .as_ref()
            .filter(|_| swapped)
            .map_or(&self.declared, |(orientation, _)| orientation)
    }

    /// The equation of a plane curve, with the base of this orientation as variable 0.
    pub(super) fn equation(&self, swapped: bool) -> Option<&MPoly<Gf>> {
        if swapped {
            self.swapped.as_ref().map(|(_, equation)| equation)
        } else {
            self.equation.as_ref()
        }
    }

    /// The points of an orientation, and their positions in the code if those differ.
    pub(super) fn points(&self, swapped: bool) -> &(Vec<AffineRun>, Vec<u32>) {
        self.orientation(swapped).points.get_or_init(|| {
            let pairs = self
                .points(false)
                .0
                .iter()
                .flat_map(|(prefix, last)| last.iter().map(|&y| (y, prefix[0])));
            let sorted = pairs.zip(0..).sorted_unstable().collect_vec();
            let run = |run: &[((Elem, Elem), u32)]| {
                (
                    vec![run[0].0.0],
                    run.iter().map(|((_, x), _)| *x).collect::<Arc<[_]>>(),
                )
            };
            (
                sorted.chunk_by(|a, b| a.0.0 == b.0.0).map(run).collect(),
                sorted.iter().map(|&(_, position)| position).collect(),
            )
        })
    }

    /// The number of powers of the base variable that a message needs.
    pub(super) fn rows(&self, swapped: bool) -> usize {
        if swapped == self.is_basis_swapped {
            self.staircase.rows()
        } else {
            counts_up_to(&self.orientation(swapped).orders, self.bound)[0]
        }
    }

    /// The faster orientation for a method, with its cost and a description; or why neither will do.
    pub(super) fn best_orientation(
        &self,
        method: Method,
        product: f64,
    ) -> std::result::Result<(bool, f64, String), String> {
        let is_open = |&swapped: &bool| {
            (!swapped || self.swapped.is_some())
                && (!self.has_kernel || swapped == self.is_basis_swapped)
        };
        let costs = [false, true]
            .into_iter()
            .filter(is_open)
            .filter_map(|swapped| Some((swapped, self.cost(method, swapped, product)?)));
        let Some((swapped, cost)) = costs.min_by(|a, b| a.1.total_cmp(&b.1)) else {
            let steps = self.declared.groups.iter().zip(&self.declared.names[1..]);
            let name = steps
                .filter(|(group, _)| group.chain(&self.field).is_none())
                .map(|(_, name)| name)
                .join(", ");
            return Err(format!(
                "the conjugates of {name} are not affine maps over the field"
            ));
        };
        let (orientation, base) = (
            self.orientation(swapped),
            &self.orientation(swapped).names[0],
        );
        let text =
            match method {
                Method::Multipoint => format!(
                    "multipoint evaluation in {}",
                    orientation.names.join(", then ")
                ),
                Method::Fft => {
                    let first = match self.base_radices(swapped) {
                        Some(_) if is_base_additive(&self.field) => "an additive FFT",
                        Some(_) => "a multiplicative FFT",
                        None => "multipoint evaluation",
                    };
                    let steps = orientation.groups.iter().zip(&orientation.names[1..]).map(
                        |(group, name)| {
                            format!(", then {} in {name}", group.group().unwrap_or_default())
                        },
                    );
                    format!("{first} in {base}{}", steps.format(""))
                }
            };
        Ok((swapped, cost, text))
    }

    /// The radices of the FFT on the base, unless its cosets would be mostly empty or its steps too large.
    pub(super) fn base_radices(&self, swapped: bool) -> Option<Vec<usize>> {
        let values = self.orientation(swapped).base_values as u64;
        if self.field.order() / 16 > values
            || integer::prime_factors(if is_base_additive(&self.field) {
                self.field.order()
            } else {
                self.field.order() - 1
            })
            .last()
                > Some(&64)
        {
            return None;
        }
        Some(base_chain(&self.field, self.rows(swapped))?.radices())
    }

    fn cost(&self, method: Method, swapped: bool, product: f64) -> Option<f64> {
        let orientation = self.orientation(swapped);
        let (n, rows, width) = (
            self.length as f64,
            self.rows(swapped) as f64,
            orientation.orders.len() as f64,
        );
        let (values, q) = (orientation.base_values as f64, self.field.order() as f64);
        // A call to a kernel costs a few nanoseconds, however short its slices.
        let pass = |entries: f64, calls: f64| entries * product + calls * 6.0;
        let multipoint = |points: f64, len: f64, columns: f64| {
            pass(points * len * columns.max(16.0), 0.0)
                .min(points * columns * (len.log2() + 1.0).powi(2) * 4.0)
        };
        let fft = |radices: &[usize], entries: f64, nodes: f64| {
            pass(
                entries * radices.iter().sum::<usize>() as f64,
                nodes
                    * if radices.iter().all(|&r| r == 2) && self.field.characteristic() == 2 {
                        1.0
                    } else {
                        8.0
                    },
            )
        };
        let mut cost = 300.0 + n * 0.5;
        cost += match self.base_radices(swapped).filter(|_| method == Method::Fft) {
            Some(radices) => fft(&radices, q * width, q),
            None => multipoint(values, rows, width),
        };
        for (group, &degree) in orientation.groups.iter().zip(&orientation.degrees) {
            cost += match method {
                Method::Fft => fft(&group.chain(&self.field)?.radices(), n, q.min(n)),
                Method::Multipoint => pass(n * degree as f64, 30.0 * values.min(q / degree as f64)),
            };
        }
        if swapped {
            cost += 2.0 * n;
        }
        if swapped != self.is_basis_swapped {
            cost += pass(
                rows * self.staircase.rows() as f64,
                self.staircase.rows() as f64,
            ) * self.equation(swapped)?.terms().len() as f64;
        }
        Some(cost)
    }

    /// The values of the basis of the chains, straight from its definition.
    pub(super) fn fft_basis_values<W: Word>(&self, k: &Gf<W>, points: &Points) -> Matrix<Gf<W>> {
        let (orientation, rows, indices) = (
            self.orientation(self.is_basis_swapped),
            self.staircase.rows(),
            self.staircase.indices(),
        );
        let (chains, base) = (
            orientation.chains(k).unwrap_or_default(),
            base_chain(k, rows).filter(|_| is_base_additive(&self.field)),
        );
        let column = |point: Vec<fftower_towers::Coordinate>| {
            let mut point = point
                .iter()
                .filter_map(|c| Some(c.value()?.cast()))
                .collect_vec();
            point.rotate_left(self.is_basis_swapped.into());
            let powers = base.as_ref().map_or_else(
                || Matrix::vandermonde(k, &point[..1], rows).into_entries(),
                |chain| chain.basis_values(&point[0]),
            );
            let tensor = |lower: Vec<Elem<W>>, (chain, y): (&Chain<Gf<W>>, &Elem<W>)| {
                let values = chain.basis_values(y);
                lower
                    .iter()
                    .flat_map(|factor| k.scaled(factor, &values))
                    .collect_vec()
            };
            let monomials = chains.iter().zip(&point[1..]).fold(vec![k.one()], tensor);
            indices
                .iter()
                .map(|index| {
                    k.mul(
                        &powers[index / monomials.len()],
                        &monomials[index % monomials.len()],
                    )
                })
                .collect_vec()
        };
        Matrix::from_rows(k, indices.len(), points.iter().map(column)).transposed()
    }
}

/// The curve as an extension of K(y), if its equation is monic in both variables.
fn swap(
    equation: &MPoly<Gf>,
    names: &[String],
    weights: &[i64],
    length: usize,
) -> Option<(Orientation, MPoly<Gf>)> {
    let k = equation.field();
    let exchanged =
        equation.map_terms(|m, c| (Monomial::new(vec![m.exponent(1), m.exponent(0)]), *c));
    let coefficients = exchanged.coefficients_in(1);
    let degree = coefficients.len() - 1;
    equation
        .coefficients_in(1)
        .last()?
        .to_constant()
        .and(coefficients[degree].to_constant())
        .filter(|_| degree as i64 == weights[1] && degree > 0)?;
    let separated: Option<Vec<_>> = [k.zero()]
        .into_iter()
        .map(Some)
        .chain(coefficients[1..].iter().map(MPoly::to_constant))
        .collect();
    let group = Galois::of_polynomial(&Poly::new(k, separated.unwrap_or_default()));
    let (names, orders) = (
        names.iter().rev().cloned().collect(),
        (0..degree as i64).map(|n| n * weights[0]).collect(),
    );
    // An estimate, so that the planner need not sort the points.
    let base_values = (2 * length / degree)
        .clamp(1, length)
        .min(usize::try_from(k.order()).unwrap_or(usize::MAX));
    Some((
        Orientation {
            names,
            degrees: vec![degree],
            groups: vec![group],
            orders,
            base_values,
            points: OnceLock::new(),
        },
        exchanged,
    ))
}
