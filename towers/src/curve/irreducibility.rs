//! The proof that a step defines a field with the same constants.
//!
//! Once the equation has no repeated factor, it defines a product of fields, and places and
//! Riemann–Roch spaces make sense there. The splitting of a few places usually shows that there is
//! one factor; otherwise L(0), the product of the constant fields, decides.

use super::{Curve, Step};
use crate::place::Branch;
use crate::{Divisor, Error, Limit, Prime, Result};
use fftower_algebra::{Field, Matrix, Poly, integer::gcd};
use std::sync::Arc;

/// How many primes are tried before something dearer.
const CHEAP_PRIMES: usize = 10;
/// The greatest degree of a place that is tried there. Inert steps can double it at every level.
const CHEAP_DEGREE: usize = 16;

/// The degrees that a factor of the equation can still have.
struct Factors {
    /// Over the curve below.
    rational: Vec<bool>,
    /// After extending the constants.
    geometric: Vec<bool>,
    /// The gcd of the degrees of the places seen, which the degree of the constant field divides.
    index: u64,
}

impl Factors {
    /// A factor is made of whole places, over every place below.
    fn restrict(&mut self, above: &[Arc<Branch>]) {
        let keep = |possible: &mut Vec<bool>, parts: Vec<usize>| {
            let mut sums = vec![false; possible.len()];
            sums[0] = true;
            for part in parts {
                (part..sums.len())
                    .rev()
                    .for_each(|i| sums[i] |= sums[i - part]);
            }
            possible
                .iter_mut()
                .zip(sums)
                .for_each(|(possible, sum)| *possible &= sum);
        };
        let local = || above.iter().map(|branch| branch.relative());
        keep(&mut self.rational, local().map(|(e, f)| e * f).collect());
        keep(
            &mut self.geometric,
            local().flat_map(|(e, f)| vec![e; f]).collect(),
        );
        self.index = above.iter().fold(self.index, |index, branch| {
            gcd(index, branch.degree() as u64)
        });
    }

    fn are_trivial(&self) -> bool {
        let is_whole = |possible: &[bool]| !possible[1..possible.len() - 1].contains(&true);
        is_whole(&self.geometric) || (is_whole(&self.rational) && self.index == 1)
    }
}

impl Curve {
    pub(super) fn check_last_step(&self) -> Result<()> {
        let Some((parent, step)) = self.step().filter(|(_, step)| step.degree() > 1) else {
            return Ok(());
        };
        if step.equation.derivative(self.height()).is_zero() {
            return Err(Error::Inseparable(self.names()[self.height()].clone()));
        }
        if step.coefficients[0].is_zero() || !parent.is_squarefree(step)? {
            return Err(Error::Reducible);
        }
        let all = vec![true; step.degree() + 1];
        let mut factors = Factors {
            rational: all.clone(),
            geometric: all,
            index: 0,
        };
        for below in parent.cheap_branches() {
            factors.restrict(&self.above(&below?)?);
            if factors.are_trivial() {
                return Ok(());
            }
        }
        for prime in self.delicate_primes()? {
            for below in parent.branches(&prime)? {
                factors.restrict(&self.above(&below)?);
                if factors.are_trivial() {
                    return Ok(());
                }
            }
        }
        self.check_constants()
    }

    /// L(0) is K exactly for a field with constants K, and embeds in a residue field exactly if it is a field.
    fn check_constants(&self) -> Result<()> {
        let constants = Divisor::zero(self).any_basis()?;
        if constants.len() == 1 {
            return Ok(());
        }
        let place = &self.places_over(&Prime::INFINITY)?[0];
        let values = constants.windows(place, 0, 1)?;
        let rank = Matrix::from_rows(
            self.field(),
            place.degree(),
            values.iter().map(|value| value[0].coordinates()),
        )
        .rank();
        Err(if rank == constants.len() {
            Error::ConstantExtension(rank)
        } else {
            Error::Reducible
        })
    }

    /// One place of small degree over each of the first few primes that have one at hand.
    fn cheap_branches(&self) -> impl Iterator<Item = Result<Arc<Branch>>> {
        let primes = [Prime::INFINITY]
            .into_iter()
            .chain(Prime::all(self.field()).take(CHEAP_PRIMES));
        primes.filter_map(|prime| {
            let mut branches = self
                .levels()
                .into_iter()
                .map(|level| level.first_branch(&prime));
            match branches.find(|branch| {
                !branch
                    .as_ref()
                    .is_ok_and(|branch| branch.degree() <= CHEAP_DEGREE)
            }) {
                Some(stop) => stop.err().map(Err),
                None => Some(self.first_branch(&prime)),
            }
        })
    }

    /// Looks for a place of this curve at which the equation keeps its degree and has distinct
    /// roots. Each other place is a zero of the discriminant or of the leading coefficient, and
    /// unless the discriminant is 0 those are bounded by the height of the equation.
    fn is_squarefree(&self, step: &Step) -> Result<bool> {
        // A derivative with one term has no root but 0, which the caller has ruled out.
        let p = self.field().characteristic();
        if step
            .coefficients
            .iter()
            .zip(0..)
            .filter(|(c, n)| n % p != 0 && !c.is_zero())
            .count()
            == 1
        {
            return Ok(true);
        }
        let is_smooth = |branch: &Branch| {
            let reduction = self.budget().with_terms(2, |terms| {
                let f = branch.specialise(step, terms)?;
                let least = f
                    .coefficients()
                    .iter()
                    .map(|c| c.valuation_bound())
                    .min()
                    .unwrap_or(0);
                Ok(f.coefficients()
                    .iter()
                    .map(|c| c.coefficient(least))
                    .collect::<Option<Vec<_>>>())
            })?;
            let k = branch.residue_field();
            Ok::<_, Error>(
                !k.is_zero(&reduction[step.degree()]) && Poly::new(k, reduction).is_separable(),
            )
        };
        for branch in self.cheap_branches() {
            if is_smooth(&*branch?)? {
                return Ok(true);
            }
        }
        let (mut tried, bound) = (
            0,
            (2 * step.degree() as u64 - 1).saturating_mul(self.pole_degree_bound(&step.equation)),
        );
        for prime in Prime::all(self.field()) {
            let branch = self.first_branch(&prime)?;
            if is_smooth(&branch)? {
                return Ok(true);
            }
            tried += branch.degree() as u64;
            self.budget().check(Limit::Places, tried)?;
            if tried > bound {
                break;
            }
        }
        Ok(false)
    }
}
