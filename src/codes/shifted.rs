//! The shifted codes of Narayanan and Weidner.
//!
//! In a recursive tower, renaming x_i to x_(i+s) maps a lower level into the top one. The steps are
//! cut into blocks. For a block of m steps of degree q, let g_r be the function of the standard
//! basis of level m with pole order q^(m+1) + r, for r < q^m. The function f_r of the code is a
//! power of x times one shifted g for each block; the digits of r choose them, the power of x being
//! the most significant and the top block the least. So f_r has pole order w + r at infinity.

use super::{Error, Result, cached};
use fftower_algebra::{Elem, Field, Gf, MPoly, Matrix, Monomial};
use fftower_towers::{Coordinate, Curve, Divisor, Function, Points, WeightedModule};
use itertools::Itertools;
use std::sync::{Arc, OnceLock};

/// The functions g_r of one level.
pub(super) struct Regular {
    module: WeightedModule,
    /// g_r is the generator with the first index times x to the second.
    members: Vec<(usize, u64)>,
    /// The places of the level that lie under those of the code.
    pub(super) points: Points,
    /// One row per place, and one column per function.
    pub(super) values: Matrix<Gf>,
}

#[derive(Clone)]
pub(super) struct Shifted {
    curve: Curve,
    /// For each block: its shift, and its functions.
    pub(super) blocks: Vec<(usize, Arc<Regular>)>,
    /// The number of functions f_r.
    pub(super) count: usize,
    /// The degree of the divisor that holds the poles of f_0, …, f_(q^n - 1) but for r·∞.
    pub(super) overhead: i64,
    pub(super) subcode: Option<Subcode>,
    divisor: OnceLock<Divisor>,
}

/// On the places where the last block starts with one value α, the generator matrix is a tensor
/// product A ⊗ B. Inverting a square part of each factor makes a subcode systematic there.
#[derive(Clone)]
pub(super) struct Subcode {
    /// The values of r, without its last digit, that the subcode uses.
    pub(super) rows: Vec<usize>,
    /// The coefficients are `left` · message · `right`, with the message as a matrix.
    pub(super) left: Matrix<Gf>,
    pub(super) right: Matrix<Gf>,
    pub(super) information: Vec<usize>,
}

fn refuse<T>(reason: impl Into<String>) -> Result<T> {
    Err(Error::inapplicable("shifted", reason))
}

impl Regular {
    fn new(level: &Curve, step: usize, values: &[Elem]) -> Result<Self> {
        let (k, size) = (level.field(), level.degree() as i64);
        let (pole, least) = (level.infinity()?, size * step as i64);
        let Some(module) = Divisor::from(pole)
            .times(least + size - 1)?
            .basis()?
            .module()?
        else {
            return refuse("infinity is not rational");
        };
        let member = |order: i64| {
            let j = module
                .orders()
                .iter()
                .position(|&own| own <= order && (order - own) % size == 0)?;
            Some((j, ((order - module.orders()[j]) / size) as u64))
        };
        let Some(members) = (least..least + size)
            .map(member)
            .collect::<Option<Vec<_>>>()
        else {
            return refuse(format!(
                "level {} lacks a regular function of some weight from {least} on",
                level.height()
            ));
        };
        let points = places_over(level, values)?;
        let (generators, xs) = (
            module.values(&points)?,
            points
                .iter()
                .filter_map(|point| point[0].value())
                .collect_vec(),
        );
        let values = Matrix::from_fn(k, points.len(), members.len(), |i, r| {
            k.mul(&generators[(i, members[r].0)], &k.pow(&xs[i], members[r].1))
        });
        Ok(Self {
            module,
            members,
            points,
            values,
        })
    }

    pub(super) fn size(&self) -> usize {
        self.members.len()
    }

    /// The values at the places over x = α, which are consecutive.
    pub(super) fn fibre(&self, alpha: Elem) -> Option<Matrix<Gf>> {
        let (_, positions) = self
            .points
            .fibres()
            .into_iter()
            .find(|(x, _)| x.value() == Some(alpha))?;
        Some(self.values.select_rows(positions))
    }

    fn highest_order(&self) -> i64 {
        self.module.bound()
    }
}

impl Shifted {
    pub(super) fn new(curve: &Curve, factors: usize, count: usize) -> Result<(Self, Points)> {
        let (height, levels) = (curve.height(), curve.levels());
        if factors < 2 || height == 0 {
            return refuse("it needs k of at least 2, and a tower with at least one step");
        }
        check_recursive(curve)?;
        if curve.total_pole()?.is_none_or(|pole| {
            !curve
                .variables()
                .iter()
                .all(|x| pole.valuation(x).is_ok_and(|v| v < 0))
        }) {
            return refuse("infinity must be totally ramified, and a pole of every variable");
        }
        let (width, step, values) = (
            height.div_ceil(factors),
            levels[1].degree(),
            closed_values(levels[1])?,
        );
        let mut shifted = Self {
            curve: curve.clone(),
            blocks: Vec::new(),
            count,
            overhead: 0,
            subcode: None,
            divisor: OnceLock::new(),
        };
        for shift in (0..height).step_by(width) {
            let level = levels[width.min(height - shift)];
            let regular = match shifted.blocks.last() {
                Some((_, last)) if last.size() == level.degree() => last.clone(),
                _ => Arc::new(Regular::new(level, step, &values)?),
            };
            // The shifted functions have their poles where x_shift has, as g has where x has.
            let (x, above) = (
                &levels[shift].variables()[shift],
                (curve.degree() / levels[shift].degree()) as i64,
            );
            if levels[shift].infinity()?.valuation(x)? != -1 {
                return refuse(format!(
                    "`{x}` must have a simple pole at infinity on its own level"
                ));
            }
            let elsewhere = (x.poles()?.degree() - 1) * regular.highest_order();
            shifted.overhead +=
                (elsewhere + (regular.size() * step) as i64) * above / regular.size() as i64;
            shifted.blocks.push((shift, regular));
        }
        let points = places_over(curve, &values)?;
        if count == 0 || count > points.len() {
            return refuse(format!(
                "the dimension must be between 1 and the length {}",
                points.len()
            ));
        }
        Ok((shifted, points))
    }

    pub(super) fn dimension(&self) -> usize {
        self.subcode
            .as_ref()
            .map_or(self.count, |subcode| subcode.information.len())
    }

    pub(super) fn degree(&self) -> i64 {
        self.overhead + self.count as i64 - 1
    }

    /// G + (count - 1)·∞. Only the general decoders need it.
    pub(super) fn divisor(&self) -> Result<&Divisor> {
        cached(&self.divisor, || {
            let (infinity, variables) = (self.curve.infinity()?, self.curve.variables());
            let mut terms = Vec::new();
            for (shift, regular) in &self.blocks {
                let poles = variables[*shift]
                    .poles()?
                    .terms()
                    .into_iter()
                    .filter(|(place, _)| *place != infinity);
                terms.extend(poles.map(|(place, order)| {
                    (
                        place,
                        order / regular.size() as i64 * regular.highest_order(),
                    )
                }));
            }
            let finite = Divisor::new(&self.curve, terms)?;
            Ok(finite.plus(&infinity, self.degree() - finite.degree())?)
        })
    }

    /// The shifted g of each block, as functions on the top level.
    pub(super) fn factors(&self) -> Result<Vec<Vec<Function>>> {
        let variables = self.curve.variables();
        let block = |(shift, regular): &(usize, Arc<Regular>)| {
            let (x, generators) = regular.module.functions();
            regular
                .members
                .iter()
                .map(|&(j, n)| {
                    Ok(generators[j]
                        .mul(&x.pow(n as i64)?)?
                        .substitute(&variables[*shift..])?)
                })
                .collect()
        };
        self.blocks.iter().map(block).collect()
    }

    /// The power of x in f_r, and its function in each of the first `blocks` blocks.
    pub(super) fn digits(&self, mut r: usize, blocks: usize) -> (u64, Vec<usize>) {
        let mut digits = vec![0; blocks];
        for (digit, (_, regular)) in digits.iter_mut().zip(&self.blocks).rev() {
            (r, *digit) = (r / regular.size(), r % regular.size());
        }
        (r as u64, digits)
    }

    /// The values at the listed points of the first `count` products over the first `blocks` blocks,
    /// one row per point. This is the definition, with no shortcut.
    pub(super) fn values(&self, points: &[Vec<Elem>], count: usize, blocks: usize) -> Matrix<Gf> {
        let k = self.curve.field();
        let lists = self.blocks[..blocks]
            .iter()
            .map(|(_, regular)| {
                regular
                    .points
                    .iter()
                    .map(|point| finite(&point))
                    .collect_vec()
            })
            .collect_vec();
        let digits = (0..count).map(|r| self.digits(r, blocks)).collect_vec();
        let row = |point: &Vec<Elem>| {
            let local = |((shift, regular), list): (&(usize, Arc<Regular>), &Vec<Vec<Elem>>)| {
                regular
                    .values
                    .row(list.partition_point(|other| other[..] < point[*shift..][..other.len()]))
                    .to_vec()
            };
            let tables = self.blocks.iter().zip(&lists).map(local).collect_vec();
            let value = |(n, digits): &(u64, Vec<usize>)| {
                digits
                    .iter()
                    .zip(&tables)
                    .fold(k.pow(&point[0], *n), |product, (&r, table)| {
                        k.mul(&product, &table[r])
                    })
            };
            digits.iter().map(value).collect_vec()
        };
        Matrix::from_rows(k, count, points.iter().map(row))
    }

    /// The largest of the subcodes, over the values α.
    pub(super) fn systematic_subcode(&self, points: &Points) -> Result<Self> {
        let (k, last) = (self.curve.field(), self.blocks.len() - 1);
        let (shift, regular) = &self.blocks[last];
        let (size, lower) = (
            regular.size(),
            points
                .iter()
                .step_by(regular.size())
                .map(|point| finite(&point[..=*shift]))
                .collect_vec(),
        );
        self.curve
            .budget()
            .check_matrix(self.count / size, lower.len() / points.fibres().len())?;
        let candidates = (0..lower.len())
            .into_group_map_by(|&i| lower[i][*shift])
            .into_iter()
            .sorted()
            .map(|(alpha, indices)| {
                let a = self.values(
                    &indices.iter().map(|&i| lower[i].clone()).collect_vec(),
                    self.count / size,
                    last,
                );
                let mut echelon = fftower_algebra::Echelon::new(k, a.columns());
                let independent = echelon.extend(&a);
                let rows = echelon.pivots().iter().copied().sorted().collect_vec();
                (
                    alpha,
                    independent.iter().map(|&i| indices[i]).collect_vec(),
                    a.select_rows(independent)
                        .select_columns(rows.iter().copied()),
                    rows,
                )
            });
        let best = candidates
            .min_by_key(|(.., rows)| std::cmp::Reverse(rows.len()))
            .filter(|(.., rows)| !rows.is_empty());
        let subcode = best.and_then(|(alpha, indices, a, rows)| {
            let information = indices
                .iter()
                .flat_map(|i| i * size..(i + 1) * size)
                .collect();
            Some(Subcode {
                rows,
                left: a.inverse()?,
                right: regular.fibre(alpha)?.inverse()?.transposed(),
                information,
            })
        });
        match subcode {
            Some(_) => Ok(Self {
                subcode,
                ..self.clone()
            }),
            None => Err(Error::inapplicable(
                "systematic_subcode",
                format!("the dimension must be at least {size}"),
            )),
        }
    }
}

/// The largest set of values of x that split in one step into values of the same set. They split in
/// the whole tower, and a place over them is made of places of the blocks.
fn closed_values(first: &Curve) -> Result<Vec<Elem>> {
    let split = first.split_places()?.iter().collect_vec();
    let is_ordinary = |fibre: &&[Vec<Coordinate>]| {
        fibre.iter().all_unique() && fibre.iter().all(|point| point[1].value().is_some())
    };
    let mut fibres = split
        .chunks(first.degree())
        .filter(is_ordinary)
        .map(|fibre| fibre.iter().map(|point| finite(point)).collect_vec())
        .collect_vec();
    loop {
        let values = fibres.iter().map(|fibre| fibre[0][0]).collect_vec();
        fibres.retain(|fibre| {
            fibre
                .iter()
                .all(|point| values.binary_search(&point[1]).is_ok())
        });
        match values.first() {
            _ if fibres.len() < values.len() => {}
            None => return refuse("no value of x splits completely at every level"),
            Some(least) if first.field().is_zero(least) => {
                return refuse(
                    "x must not vanish at a place that splits completely at every level",
                );
            }
            Some(_) => return Ok(values),
        }
    }
}

/// The places of a level over those values.
fn places_over(level: &Curve, values: &[Elem]) -> Result<Points> {
    let split = level.split_places()?;
    let is_kept = split
        .fibres()
        .iter()
        .map(|(x, _)| x.value().is_some_and(|x| values.binary_search(&x).is_ok()))
        .collect_vec();
    Ok(split.filter(|position| is_kept[position / level.degree()]))
}

/// The coordinates of a place of the code, which are finite.
pub(super) fn finite(point: &[Coordinate]) -> Vec<Elem> {
    point.iter().filter_map(|c| c.value()).collect()
}

/// Each step must be the first one with its variables renamed, up to a constant.
fn check_recursive(curve: &Curve) -> Result<()> {
    let (k, equations) = (curve.field(), curve.equations());
    let monic = |f: &MPoly<Gf>| {
        f.terms()
            .last()
            .map(|(_, lead)| f.scaled(&k.div(&k.one(), lead)))
    };
    for (shift, equation) in equations.iter().enumerate() {
        let renamed = equations[0].map_terms(|m, c| {
            (
                Monomial::new([&vec![0; shift][..], m.exponents()].concat()),
                *c,
            )
        });
        if monic(&renamed) != monic(equation) {
            return refuse(format!(
                "the equation of `{}` is not that of the first step with its variables renamed",
                curve.names()[shift + 1]
            ));
        }
    }
    Ok(())
}
