//! The functions g_r of one block of a shifted code, before the shift.
//!
//! They are *regular*: they have no pole but infinity. On a level of degree d whose steps have
//! degree q, the function g_r has the pole order q·d + r, for r < d.

use super::recursive::{places_over, refuse};
use crate::codes::definition::places::finite_coordinates;
use crate::codes::error::Result;
use fftower_algebra::{Elem, Field, Gf, Matrix};
use fftower_towers::{Curve, Divisor, Function, WeightedModule};

/// A function x^power·y_generator of the module of regular functions.
struct Member {
    generator: usize,
    power: u64,
}

impl Member {
    fn with_pole_order(module: &WeightedModule, order: i64) -> Option<Self> {
        let order_of_x = module.orders().len() as i64;
        let leads_to_it = |&own: &i64| own <= order && (order - own) % order_of_x == 0;

        let generator = module.orders().iter().position(leads_to_it)?;
        let power = (order - module.orders()[generator]) / order_of_x;
        Some(Self {
            generator,
            power: power as u64,
        })
    }
}

/// The functions g_r of one level, with their values.
pub(crate) struct RegularFunctions {
    module: WeightedModule,
    members: Vec<Member>,
    /// The coordinates of the places of the level that lie under those of the code, sorted.
    pub(crate) points: Vec<Vec<Elem>>,
    /// One row for each of those places, and one column for each function.
    values: Matrix<Gf>,
}

impl RegularFunctions {
    pub(super) fn new(level: &Curve, step_degree: usize, split_values: &[Elem]) -> Result<Self> {
        let k = level.field();
        let least = (level.degree() * step_degree) as i64;
        let highest = least + level.degree() as i64 - 1;

        let divisor = Divisor::from(level.infinity()?).times(highest)?;
        let Some(module) = divisor.basis()?.module()? else {
            return refuse("infinity is not rational");
        };

        let mut members = Vec::new();
        for order in least..=highest {
            let Some(member) = Member::with_pole_order(&module, order) else {
                let height = level.height();
                return refuse(format!(
                    "level {height} lacks a regular function of some weight from {least} on"
                ));
            };
            members.push(member);
        }

        let places = places_over(level, split_values)?;
        let points: Vec<_> = places
            .iter()
            .map(|point| finite_coordinates(&point))
            .collect();
        let of_generators = module.values(&places)?;
        let values = Matrix::from_fn(k, points.len(), members.len(), |i, r| {
            let Member { generator, power } = members[r];
            k.mul(&of_generators[(i, generator)], &k.pow(&points[i][0], power))
        });

        Ok(Self {
            module,
            members,
            points,
            values,
        })
    }

    /// The number of functions, which is also the number of places in a fibre of x.
    pub(super) fn count(&self) -> usize {
        self.members.len()
    }

    pub(super) fn least_order(&self) -> i64 {
        self.highest_order() + 1 - self.count() as i64
    }

    pub(super) fn highest_order(&self) -> i64 {
        self.module.bound()
    }

    /// The values at the place whose coordinates the list starts with.
    pub(super) fn values_at(&self, coordinates: &[Elem]) -> &[Elem] {
        let own = &coordinates[..self.points[0].len()];
        self.values
            .row(self.points.partition_point(|point| point[..] < *own))
    }

    /// The number of the fibre over x = α, among the values of x that split at every level.
    pub(crate) fn fibre_over(&self, alpha: Elem) -> usize {
        self.points.partition_point(|point| point[0] < alpha) / self.count()
    }

    /// The square matrix of the values in one fibre, with a row for each place.
    pub(crate) fn values_in_fibre(&self, fibre: usize) -> Matrix<Gf> {
        self.values
            .select_rows(fibre * self.count()..(fibre + 1) * self.count())
    }

    /// The functions, with these in the place of the level's variables.
    pub(super) fn substituted(&self, variables: &[Function]) -> Result<Vec<Function>> {
        let (x, generators) = self.module.functions();

        let mut functions = Vec::new();
        for member in &self.members {
            let function = generators[member.generator].mul(&x.pow(member.power as i64)?)?;
            functions.push(function.substitute(variables)?);
        }
        Ok(functions)
    }
}
