//! The places over a prime, lifted level by level. Each level remembers the lifts that it has made.

use super::Curve;
use crate::cache::lock;
use crate::local::{Branch, BranchKey, Prime};
use crate::{Limit, Result};
use std::collections::BTreeMap;
use std::sync::{Arc, Mutex};

/// The places of a curve over one place of the level below.
type Siblings = Arc<[Arc<Branch>]>;

/// The places found so far, by the place below them. On K(x), a prime counts as below itself.
#[derive(Default)]
pub(super) struct KnownBranches(Mutex<BTreeMap<BranchKey, Siblings>>);

impl KnownBranches {
    fn get(&self, below: &BranchKey, lift: impl FnOnce() -> Result<Siblings>) -> Result<Siblings> {
        if let Some(known) = lock(&self.0).get(below) {
            return Ok(known.clone());
        }
        let above = lift()?;
        Ok(lock(&self.0).entry(below.clone()).or_insert(above).clone())
    }
}

impl Curve {
    /// The places of this curve over a place of its parent.
    pub(crate) fn above(&self, below: &Arc<Branch>) -> Result<Siblings> {
        let (_, step) = self.step().expect("a curve with a parent");
        self.0.memory.branches.get(&below.key, || below.lift(step))
    }

    /// The places over a prime.
    pub(crate) fn branches(&self, prime: &Prime) -> Result<Vec<Arc<Branch>>> {
        let Some(parent) = self.parent() else {
            return Ok(vec![self.branch_of_line(prime)?]);
        };

        let mut branches = Vec::new();
        for below in parent.branches(prime)? {
            branches.extend_from_slice(&self.above(&below)?);
            self.budget().check(Limit::Places, branches.len())?;
        }
        Ok(branches)
    }

    /// One place over a prime, found without the others: at each step, the first of least degree.
    pub(crate) fn first_branch(&self, prime: &Prime) -> Result<Arc<Branch>> {
        let Some(parent) = self.parent() else {
            return self.branch_of_line(prime);
        };

        let above = self.above(&parent.first_branch(prime)?)?;
        let first = above.iter().min_by_key(|branch| branch.degree());
        Ok(first.expect("a place has a place above it").clone())
    }

    /// The place that a prime is, where this curve is K(x).
    fn branch_of_line(&self, prime: &Prime) -> Result<Arc<Branch>> {
        let only = self
            .0
            .memory
            .branches
            .get(&BranchKey::of_prime(prime), || {
                let branch = Branch::of_prime(self.field(), prime, self.budget());
                Ok([Arc::new(branch)].into())
            })?;
        Ok(only[0].clone())
    }
}
