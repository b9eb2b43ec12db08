//! The point over each simple zero of a discriminant at which the step has its double root.
//!
//! That point is rational over the prime's residue field. So it is among the solutions of the
//! earlier equations in that field, and its last coordinate is the root of gcd(f, f').

use super::prover::Prover;
use super::series::symbols;
use crate::local::{Branch, Step};
use crate::{Curve, Prime, Residue, ResidueField, Result};
use fftower_algebra::{Field, MPoly, Poly};
use fftower_checker::BranchPoints;

impl Prover<'_> {
    /// Writes the branch points over the primes that are not listed, and returns those primes.
    pub(super) fn add_branch_points(&mut self) -> Result<Vec<Prime>> {
        self.dossier.witness.branch_points.clear();
        if !self.needs_branch_points {
            return Ok(Vec::new());
        }
        let listed = Prime::sorted_set(self.fibres.iter().map(|f| f.prime.clone()).collect());

        let mut primes = Vec::new();
        for level in self.curve.levels() {
            for prime in level.discriminant()?.simple_primes() {
                if listed.binary_search(prime).is_err() {
                    self.curve.budget().proceed()?;
                    let points = branch_points(level, prime)?;
                    self.dossier.witness.branch_points.push(points);
                    primes.push(prime.clone());
                }
            }
        }
        Ok(primes)
    }
}

/// For a simple zero of the discriminant of the curve's last step.
fn branch_points(curve: &Curve, prime: &Prime) -> Result<BranchPoints> {
    let k = curve.field();
    let below = Branch::of_prime(k, prime, curve.budget());
    let x = below.variable(0, 1)?.coefficient(0).expect("x has a value");

    let point = double_root(below.residue_field(), &curve.steps(), vec![x])
        .expect("a simple zero has a branch point of its own degree");

    let modulus = prime.polynomial().expect("a zero is finite").coefficients();
    let coordinates = point[1..].chunks(1).map(|y| symbols(k, y, prime.degree()));
    Ok(BranchPoints {
        modulus: modulus.iter().map(|&c| k.symbol(c)).collect(),
        coordinates: coordinates.collect(),
    })
}

/// A solution of these steps that starts with `point`, and ends in a double root of the last.
fn double_root(field: &ResidueField, steps: &[&Step], point: Vec<Residue>) -> Option<Vec<Residue>> {
    let Some((step, later)) = steps.split_first() else {
        return Some(point);
    };

    let mut coefficients = Vec::new();
    for coefficient in &step.coefficients {
        let terms = coefficient.terms().iter();
        let lifted = MPoly::new(field, terms.map(|(m, c)| (m.clone(), Residue::from(*c))));
        coefficients.push(lifted.evaluate(&point));
    }

    let mut f = Poly::new(field, coefficients);
    if later.is_empty() {
        f = f.gcd(&f.derivative());
    }

    let factors = field.factor(&f).into_iter();
    let mut linear = factors.filter(|(factor, _)| factor.degree() == Some(1));
    linear.find_map(|(factor, _)| {
        let root = field.neg(&factor.coefficient(0));
        double_root(field, later, [&point[..], &[root]].concat())
    })
}
