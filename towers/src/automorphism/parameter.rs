//! A uniformiser at a place that the curve itself singles out, up to a constant factor.
//!
//! Write a space of n-fold differentials in reduced echelon form at the place. The row of order i
//! is (t^i + Σ c_k·t^(i+k))·(dt)^n, and c_k has the *weight* k. Putting t·(1 + ε·t^k) for t keeps
//! all lower weights, and adds (i + n·(k + 1))·ε to c_k, unless i + k is the order of another row.
//! So for k = 1, 2, … in turn, one ε makes a chosen coefficient of weight k vanish. What remains is
//! the *normal form*. An isomorphism that respects the spaces takes the normal uniformiser to a
//! multiple λ·t of the other one, and so multiplies each c_k by λ^k.
//!
//! Where the characteristic divides all those factors, a weight is *free*. That is so at every
//! place that a wild automorphism fixes. Then a second place is marked, and the differentials that
//! vanish most at it give further spaces.
//!
//! Only the last few rows of each space are used. N weights cost O(N² log N) for each of them.

use crate::weierstrass::echelon_over;
use crate::{Curve, Expansion, Residue, ResidueField, Result};
use fftower_algebra::{Field, Matrix, Series, integer};
use itertools::Itertools;

/// The series (t^order + …)·(dt)^n.
#[derive(Clone)]
struct Row {
    order: usize,
    /// The coefficient of each weight, from the 1 on.
    by_weight: Vec<Residue>,
}

/// The rows of highest order in a space of differentials, by rising order.
#[derive(Clone)]
pub(super) struct Space {
    rows: Vec<Row>,
}

/// How much of a normal form is computed.
#[derive(Clone, Copy)]
pub(super) struct Depth {
    pub(super) rows: usize,
    pub(super) weights: usize,
}

impl Space {
    /// The space whose series are the rows of `coefficients`, times a unit.
    pub(super) fn new(
        curve: &Curve,
        coefficients: &Matrix<ResidueField>,
        unit: &Expansion,
        depth: Depth,
    ) -> Result<Self> {
        let field = coefficients.field();
        let echelon = echelon_over(coefficients, curve)?;
        let terms = depth.weights + 1;
        let unit = unit.scaled(&field.div(&field.one(), &unit.coefficients()[0]));

        let mut rows = Vec::new();
        let all = echelon.matrix.iter_rows().zip(echelon.orders);
        for (row, order) in all.rev().take(depth.rows).rev() {
            let series = Series::exact(field, 0, row[order..][..terms].to_vec());
            let by_weight = series.product(&unit, terms).coefficients_from(0, terms);
            rows.push(Row {
                order,
                by_weight: by_weight.expect("the unit is long enough"),
            });
        }

        let mut space = Self { rows };
        space.reduce(field);
        Ok(space)
    }

    pub(super) fn orders(&self) -> Vec<usize> {
        self.rows.iter().map(|row| row.order).collect()
    }

    /// Clears, in each row, the terms at which later rows start.
    fn reduce(&mut self, field: &ResidueField) {
        for later in (1..self.rows.len()).rev() {
            let (before, rest) = self.rows.split_at_mut(later);
            for row in before {
                if let Some(tail) = row.by_weight.get_mut(rest[0].order - row.order..)
                    && let Some(c) = tail.first().filter(|c| !field.is_zero(c))
                {
                    let factor = field.neg(c);
                    field.add_multiple(tail, &factor, &rest[0].by_weight[..tail.len()]);
                }
            }
        }
    }
}

/// Some spaces of n-fold differentials at one place.
pub(super) struct Germ {
    pub(super) field: ResidueField,
    pub(super) n: usize,
    pub(super) spaces: Vec<Space>,
}

/// A germ in its normal uniformiser.
pub(super) struct NormalForm {
    /// The coefficients of each row, by weight.
    rows: Vec<Vec<Residue>>,
    /// The place's own uniformiser, as a series in the normal one.
    pub(super) uniformiser: Expansion,
}

impl Germ {
    pub(super) fn orders(&self) -> Vec<Vec<usize>> {
        self.spaces.iter().map(Space::orders).collect()
    }

    /// The first row whose coefficient of weight k depends on ε, with the factor of ε.
    fn handle(&self, k: usize) -> Option<(&Row, Residue)> {
        for space in &self.spaces {
            for row in &space.rows {
                let factor = self.field.integer((row.order + self.n * (k + 1)) as i64);
                let is_cleared = space.rows.iter().any(|other| other.order == row.order + k);
                if !is_cleared && !self.field.is_zero(&factor) {
                    return Some((row, factor));
                }
            }
        }
        None
    }

    /// Whether no weight is free. Past the highest order, the factors repeat modulo p.
    pub(super) fn is_rigid(&self) -> bool {
        let orders = self.orders().concat();
        let p = self.field.characteristic();
        let highest = orders.iter().copied().max().unwrap_or(0);

        let is_never_free_later = !orders.iter().map(|&i| i as u64 % p).all_equal();
        is_never_free_later && (1..=highest).all(|k| self.handle(k).is_some())
    }

    /// The germ must be rigid.
    pub(super) fn normal_form(mut self, curve: &Curve) -> Result<NormalForm> {
        let field = self.field.clone();
        let terms = self.spaces[0].rows[0].by_weight.len();
        let highest = self.orders().concat().into_iter().max().unwrap_or(0);
        let pascal = pascal(&field, highest + terms + 1, terms);

        let mut uniformiser = Row {
            order: 1,
            by_weight: vec![field.zero(); terms],
        };
        uniformiser.by_weight[0] = field.one();

        for k in 1..terms {
            curve.budget().proceed()?;
            let (row, factor) = self.handle(k).expect("the germ is rigid");
            let epsilon = field.neg(&field.div(&row.by_weight[k], &factor));
            if field.is_zero(&epsilon) {
                continue;
            }

            let substitution = Substitution::new(&field, &pascal, k, &epsilon);
            substitution.apply(&mut uniformiser, 0);
            for space in &mut self.spaces {
                for row in &mut space.rows {
                    substitution.apply(row, self.n);
                }
                space.reduce(&field);
            }
        }

        let rows = self.spaces.into_iter().flat_map(|space| space.rows);
        Ok(NormalForm {
            rows: rows.map(|row| row.by_weight).collect(),
            uniformiser: Series::new(&field, 1, uniformiser.by_weight, terms as i64 + 1),
        })
    }
}

/// For each m below `rows`, the pairs (l, C(m, l)) with l below `columns` that are not 0.
type Pascal = Vec<Vec<(usize, u64)>>;

fn pascal(field: &ResidueField, rows: usize, columns: usize) -> Pascal {
    let row = |m| integer::binomials(m as i64, columns, field.characteristic());
    (0..rows).map(row).collect()
}

/// t ↦ t·(1 + ε·t^k).
struct Substitution<'a> {
    field: &'a ResidueField,
    pascal: &'a Pascal,
    k: usize,
    powers_of_epsilon: Vec<Residue>,
}

impl<'a> Substitution<'a> {
    fn new(field: &'a ResidueField, pascal: &'a Pascal, k: usize, epsilon: &Residue) -> Self {
        let powers = std::iter::successors(Some(field.one()), |c| Some(field.mul(c, epsilon)));
        Self {
            field,
            pascal,
            k,
            powers_of_epsilon: powers.take(pascal.len() / k + 2).collect(),
        }
    }

    /// t^m becomes Σ C(m, l)·ε^l·t^(m + k·l), and dt becomes (1 + (k + 1)·ε·t^k)·dt.
    fn apply(&self, row: &mut Row, n: usize) {
        let field = self.field;
        let terms = row.by_weight.len();

        // A term only adds to higher weights, so the highest come first.
        for weight in (0..terms - self.k).rev() {
            let c = row.by_weight[weight].clone();
            if field.is_zero(&c) {
                continue;
            }
            for &(l, binomial) in &self.pascal[row.order + weight][1..] {
                let Some(target) = row.by_weight.get_mut(weight + self.k * l) else {
                    break;
                };
                let factor = field.mul(&field.integer(binomial as i64), &self.powers_of_epsilon[l]);
                *target = field.add(target, &field.mul(&c, &factor));
            }
        }

        let slope = field.mul(
            &field.integer(self.k as i64 + 1),
            &self.powers_of_epsilon[1],
        );
        for _ in 0..n {
            let lower = row.by_weight[..terms - self.k].to_vec();
            field.add_multiple(&mut row.by_weight[self.k..], &slope, &lower);
        }
    }
}

/// The equation λ^exponent = value. With the exponent 0 it says nothing.
pub(super) struct Scaling {
    pub(super) exponent: usize,
    pub(super) value: Residue,
}

impl NormalForm {
    /// The equation for the λ that take the other form's coefficients to ours, once `embed` has
    /// moved those to our field. `None` if the coefficients contradict each other.
    pub(super) fn scaling_from(
        &self,
        other: &Self,
        embed: impl Fn(&Residue) -> Residue,
    ) -> Option<Scaling> {
        let field = self.uniformiser.field();
        let mut known = Scaling {
            exponent: 0,
            value: field.one(),
        };

        for (ours, theirs) in self.rows.iter().zip(&other.rows) {
            for (weight, (own, c)) in ours.iter().zip(theirs).enumerate().skip(1) {
                let c = embed(c);
                if field.is_zero(own) != field.is_zero(&c) {
                    return None;
                }
                if let Some(inverse) = field.inv(&c) {
                    let further = Scaling {
                        exponent: weight,
                        value: field.mul(own, &inverse),
                    };
                    known = known.and(further, field)?;
                }
            }
        }
        Some(known)
    }

    /// Whether some coefficient is not 0, so that finitely many λ fit.
    pub(super) fn fixes_the_scale(&self) -> bool {
        let field = self.uniformiser.field();
        self.rows
            .iter()
            .any(|row| row[1..].iter().any(|c| !field.is_zero(c)))
    }
}

impl Scaling {
    /// Two such equations as one, by Euclid's algorithm on the exponents.
    fn and(mut self, mut other: Self, field: &ResidueField) -> Option<Self> {
        while self.exponent > 0 {
            let power = field.pow(&self.value, (other.exponent / self.exponent) as u64);
            let remainder = Self {
                exponent: other.exponent % self.exponent,
                value: field.div(&other.value, &power),
            };
            other = std::mem::replace(&mut self, remainder);
        }
        (self.value == field.one()).then_some(other)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::examples::line;

    #[test]
    fn the_normal_uniformiser_of_dt_over_one_less_t_squared_is_its_integral() -> Result<()> {
        // The space of (1 + 2t + 3t² + …)·dt, which is dτ for τ = t/(1 - t).
        let line = line(101);
        let field = line.infinity()?.residue_field().clone();
        let row = Matrix::from_fn(&field, 1, 5, |_, i| field.integer(i as i64 + 1));
        let depth = Depth {
            rows: 1,
            weights: 4,
        };
        let spaces = vec![Space::new(&line, &row, &Series::one(&field), depth)?];

        let form = Germ {
            field,
            n: 1,
            spaces,
        }
        .normal_form(&line)?;
        assert_eq!(
            form.uniformiser.format("τ"),
            "τ + 100*τ^2 + τ^3 + 100*τ^4 + τ^5 + O(τ^6)"
        );
        assert!(!form.fixes_the_scale());
        Ok(())
    }
}
