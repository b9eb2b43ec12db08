//! Finding the rational places, in their standard order.
//!
//! The search is depth first: for each value of x, each root of the first step, each root of the
//! second step there, and so on. Where a step loses its degree or has a multiple root, the
//! coordinates no longer tell the places apart, and the search goes on from there with series. It
//! costs one solution of a step for each point of each level below the top.

use super::{Points, Run, Runs, Solver};
use crate::local::Branch;
use crate::place::sort_places;
use crate::{Coordinate, Curve, Limit, Place, Prime, Result};
use fftower_algebra::Elem;
use std::sync::Arc;

/// Which rational places are wanted.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Wanted {
    All,
    /// Those over the finite values of x that split completely.
    Split,
}

/// What becomes of the places found over the current value of x.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Fibre {
    Keep,
    /// Only split fibres are wanted, and this one has turned out not to be.
    Discard,
}

impl Curve {
    /// Every rational place.
    pub fn rational_places(&self) -> Result<Points> {
        let runs = self.remember(|| Search::run(self, Wanted::All))?;
        Ok(Points::from_runs(self, runs))
    }

    /// The rational places over the finite places of K(x) that split completely.
    pub fn split_places(&self) -> Result<Points> {
        let runs = Search::run(self, Wanted::Split)?;
        Ok(Points::from_runs(self, Arc::new(runs)))
    }
}

struct Search<'a> {
    curve: &'a Curve,
    levels: Vec<&'a Curve>,
    /// Solver i leads from level i to level i + 1.
    solvers: Vec<Solver>,
    wanted: Wanted,
    found: Runs,
}

impl<'a> Search<'a> {
    fn run(curve: &'a Curve, wanted: Wanted) -> Result<Runs> {
        let k = curve.field();
        curve.budget().check(Limit::Points, k.order())?;
        let mut search = Self {
            curve,
            levels: curve.levels(),
            solvers: Solver::for_steps(curve, k, |c| c)?,
            wanted,
            found: Runs::default(),
        };

        search.visit_finite_fibres()?;
        if wanted == Wanted::All {
            search.visit_place(curve.line().first_branch(&Prime::INFINITY)?)?;
        }
        Ok(search.found)
    }

    fn visit_finite_fibres(&mut self) -> Result<()> {
        let k = self.curve.field();
        let budget = self.curve.budget();
        if self.curve.height() == 0 {
            self.found.push(Run::Ordinary {
                prefix: Vec::new(),
                last: k.elements().collect(),
            });
            return Ok(());
        }

        // A run stores its coordinates, which weigh as much as a row of a matrix with this length.
        let size_of_run = 4 * (self.curve.height() + 8);
        for (x, done) in k.elements().zip(1..) {
            let runs_before = self.found.as_slice().len();
            if self.visit_point(&mut vec![x])? == Fibre::Discard {
                self.found.truncate(runs_before);
            }

            budget.check(Limit::Length, self.found.place_count())?;
            budget.check_matrix(self.found.as_slice().len(), size_of_run)?;
            budget.report("finding rational places", done, k.order())?;
        }
        Ok(())
    }

    /// Appends the places over an ordinary point of a level below the top.
    fn visit_point(&mut self, point: &mut Vec<Elem>) -> Result<Fibre> {
        let level = point.len() - 1;
        let solver = &self.solvers[level];
        let Some(roots) = solver.roots(point) else {
            let coordinates: Vec<_> = point.iter().copied().map(Coordinate::Value).collect();
            let mut only = self.levels[level].branches_at(&coordinates)?;
            return self.visit_place(only.swap_remove(0));
        };
        if self.wanted == Wanted::Split && roots.len() < solver.degree() {
            return Ok(Fibre::Discard);
        }

        if level + 1 == self.curve.height() {
            self.found.push(Run::Ordinary {
                prefix: point.clone(),
                last: roots,
            });
            return Ok(Fibre::Keep);
        }

        for &root in roots.iter() {
            point.push(root);
            let fibre = self.visit_point(point)?;
            point.pop();
            if fibre == Fibre::Discard {
                return Ok(Fibre::Discard);
            }
        }
        Ok(Fibre::Keep)
    }

    /// Appends the places over a rational place of any level, by lifting it.
    fn visit_place(&mut self, start: Arc<Branch>) -> Result<Fibre> {
        let mut places = Vec::new();
        let mut to_lift = vec![start];
        while let Some(branch) = to_lift.pop() {
            let Some(next_level) = self.levels.get(branch.height() + 1) else {
                places.push(Place::new(self.curve, branch));
                continue;
            };

            let above = next_level.above(&branch)?;
            let is_split = above.iter().all(|branch| branch.local_degree() == 1);
            if self.wanted == Wanted::Split && !is_split {
                return Ok(Fibre::Discard);
            }
            to_lift.extend(above.iter().filter(|branch| branch.degree() == 1).cloned());
        }

        self.found.push_places(&sort_places(places)?)?;
        Ok(Fibre::Keep)
    }
}

#[cfg(test)]
mod tests {
    use crate::examples::nodal_cubic;

    #[test]
    fn a_node_splits_and_a_branch_point_does_not() {
        let split = nodal_cubic().split_places().unwrap().places().unwrap();
        let names: Vec<_> = split.iter().map(ToString::to_string).collect();
        let expected = [
            "place(x = 0, y = 0; 1 of 2)",
            "place(x = 0, y = 0; 2 of 2)",
            "place(x = 3, y = 1)",
            "place(x = 3, y = 4)",
        ];
        assert_eq!(names, expected);
    }
}
