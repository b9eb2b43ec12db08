//! Finding the rational places: by roots over the ordinary points, and by series over the others.

use super::{Coordinate, Points, Run, Runs, Solver};
use crate::place::{Branch, sort_places};
use crate::{Curve, Limit, Place, Prime, Result};
use fftower_algebra::Elem;
use std::sync::Arc;

struct Walk<'a> {
    curve: &'a Curve,
    levels: Vec<&'a Curve>,
    solvers: Vec<Solver>,
    /// Whether to give up on a value of x as soon as it fails to split completely.
    split_only: bool,
    runs: Runs,
}

impl Curve {
    /// Every rational place.
    pub fn rational_places(&self) -> Result<Points> {
        let runs = self.memory().rational_places.get(|| self.walk(false))?;
        Ok(Points {
            curve: self.clone(),
            runs: runs.clone(),
        })
    }

    /// The rational places over the finite places of K(x) that split completely.
    pub fn split_places(&self) -> Result<Points> {
        Ok(Points {
            curve: self.clone(),
            runs: self.walk(true)?,
        })
    }

    fn walk(&self, split_only: bool) -> Result<Arc<Runs>> {
        let (k, budget) = (self.field(), self.budget());
        budget.check(Limit::Points, k.order())?;
        let solvers = Solver::for_steps(self, k, |c| c)?;
        let mut walk = Walk {
            curve: self,
            levels: self.levels(),
            solvers,
            split_only,
            runs: Runs::default(),
        };
        if self.height() == 0 {
            walk.runs.push(Run::Ordinary {
                prefix: Vec::new(),
                last: k.elements().collect(),
            });
        }
        for (x, done) in k.elements().zip(1..).take_while(|_| self.height() > 0) {
            let mark = walk.runs.runs.len();
            if !walk.ordinary(&mut vec![x])? {
                walk.runs.truncate(mark);
            }
            budget.check(Limit::Length, walk.runs.len)?;
            // A run stores its coordinates, which weigh as much as a row of a matrix.
            budget.check_matrix(walk.runs.runs.len(), 4 * (self.height() + 8))?;
            budget.report("finding rational places", done, k.order())?;
        }
        if !split_only {
            walk.special(self.levels()[0].first_branch(&Prime::INFINITY)?)?;
        }
        Ok(Arc::new(walk.runs))
    }
}

impl Walk<'_> {
    /// Appends the places over an ordinary point. Returns whether the walk goes on.
    fn ordinary(&mut self, point: &mut Vec<Elem>) -> Result<bool> {
        let level = point.len();
        let Some(roots) = self.solvers[level - 1].roots(point) else {
            let coordinates: Vec<_> = point.iter().copied().map(Coordinate::Value).collect();
            return self.special(
                self.levels[level - 1]
                    .branches_at(&coordinates)?
                    .swap_remove(0),
            );
        };
        if self.split_only
            && roots.len() * self.levels[level - 1].degree() < self.levels[level].degree()
        {
            return Ok(false);
        }
        if level == self.curve.height() {
            self.runs.push(Run::Ordinary {
                prefix: point.clone(),
                last: roots,
            });
            return Ok(true);
        }
        for &root in roots.iter() {
            point.push(root);
            let goes_on = self.ordinary(point)?;
            point.pop();
            if !goes_on {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Appends the places over a rational place of some level. Returns whether the walk goes on.
    fn special(&mut self, branch: Arc<Branch>) -> Result<bool> {
        let (mut pending, mut places) = (vec![branch], Vec::new());
        while let Some(branch) = pending.pop() {
            let Some(level) = self.levels.get(branch.key.1.len() + 1) else {
                places.push(Place::new(self.curve, branch));
                continue;
            };
            let above = level.above(&branch)?;
            if self.split_only && above.iter().any(|branch| branch.relative() != (1, 1)) {
                return Ok(false);
            }
            pending.extend(above.iter().filter(|branch| branch.degree() == 1).cloned());
        }
        self.runs.push_places(&sort_places(places)?)?;
        Ok(true)
    }
}
