//! Step 5: the global facts. The tower is a field, the listed primes are enough, and its genus.

use crate::branch_points;
use crate::budget::Amount;
use crate::divisor::Divisor;
use crate::dossier::{Evidence, Format, ZERO};
use crate::error::{Lack, Result, Step};
use crate::fibre::Fibre;
use crate::format;
use crate::place::{Place, Position};
use crate::points::Census;
use crate::polynomial::Polynomial;
use crate::tower::{Prime, Tower};
use fftower_algebra::integer::gcd;
use fftower_algebra::{Gf, Poly};
use std::cell::{Cell, RefCell};
use std::collections::BTreeMap;

/// A tower with all its places over some primes.
pub(crate) struct Curve<'a> {
    pub(crate) tower: Tower<'a>,
    pub(crate) format: Format,
    witness: &'a Evidence,
    pub(crate) fibres: Vec<Fibre<'a>>,
    /// The index of each prime's fibre.
    fibre_indices: BTreeMap<Prime, usize>,
    pub(crate) place_count: usize,
    /// [`Self::different_elsewhere`], once it has passed.
    different_elsewhere: Cell<Option<i64>>,
    /// The points that have been counted, by the degree of their field over K.
    pub(crate) censuses: RefCell<BTreeMap<usize, Census>>,
}

/// Over which constants the factors of the tower are sought.
#[derive(Clone, Copy)]
enum Constants {
    /// K. There a place has the local degree e·f.
    Given,
    /// Its algebraic closure. There a place falls into f places of local degree e.
    Closure,
}

impl<'a> Curve<'a> {
    /// The tower with no fibre yet. Nothing may be concluded before [`Self::check_is_field`].
    pub(crate) fn new(tower: Tower<'a>, format: Format, witness: &'a Evidence) -> Self {
        Self {
            tower,
            format,
            witness,
            fibres: Vec::new(),
            fibre_indices: BTreeMap::new(),
            place_count: 0,
            different_elsewhere: Cell::new(None),
            censuses: RefCell::default(),
        }
    }

    pub(crate) fn add_fibre(&mut self, text: &format::Fibre) -> Result<()> {
        let first = Position {
            fibre: self.fibres.len(),
            index: self.place_count,
        };
        let fibre = Fibre::check(&self.tower, text, first)?;

        if self
            .fibre_indices
            .insert(fibre.prime.clone(), first.fibre)
            .is_some()
        {
            let prime = self.tower.name_of(&fibre.prime);
            return Step::Fields.fails(format!("the prime {prime} is listed twice"));
        }
        self.place_count += fibre.places.len();
        self.fibres.push(fibre);
        Ok(())
    }

    /// Every listed place, in order.
    pub(crate) fn places(&self) -> impl Iterator<Item = &Place<'a>> {
        self.fibres.iter().flat_map(|fibre| &fibre.places)
    }

    /// The listed place with an index below [`Self::place_count`].
    pub(crate) fn place(&self, index: usize) -> &Place<'a> {
        let first_index = |fibre: &Fibre| fibre.places[0].position.index;
        let later = self
            .fibres
            .partition_point(|fibre| first_index(fibre) <= index);

        let fibre = &self.fibres[later - 1];
        &fibre.places[index - first_index(fibre)]
    }

    pub(crate) fn prime_under(&self, place: &Place) -> &Prime {
        &self.fibres[place.position.fibre].prime
    }

    pub(crate) fn fibre(&self, prime: &Prime) -> Result<&Fibre<'a>> {
        match self.fibre_indices.get(prime) {
            Some(&index) => Ok(&self.fibres[index]),
            None => Step::Completeness.fails(format!(
                "the witness lacks the places over {}",
                self.tower.name_of(prime)
            )),
        }
    }

    /// The pole of x, if it is the only one and rational.
    pub(crate) fn total_pole(&self) -> Result<Option<&Place<'a>>> {
        let first = &self.fibre(&Prime::Infinity)?.places[0];
        Ok((first.e == self.tower.degree).then_some(first))
    }

    /// The degree of a polynomial's zeros over the other primes, given that it has no pole there.
    /// A principal divisor has degree 0, so this is what the listed places lack.
    fn zeros_elsewhere(&self, polynomial: &Polynomial) -> Result<i128> {
        let mut degree = 0;
        for place in self.places() {
            degree -= i128::from(place.order(polynomial)?) * place.degree() as i128;
        }
        Ok(degree)
    }

    pub(crate) fn is_unit_elsewhere(&self, polynomial: &Polynomial) -> Result<bool> {
        Ok(self.zeros_elsewhere(polynomial)? == 0)
    }

    /// Checks that over the other primes every variable is integral.
    pub(crate) fn check_integral_elsewhere(&self) -> Result<()> {
        self.different_elsewhere().map(drop)
    }

    /// The degree of the different over the other primes.
    ///
    /// x is integral there, since infinity is listed. If the earlier variables are, then the next
    /// equation has integral coefficients. A unit as its leading coefficient makes its root
    /// integral. If its derivative has no zero but the branch points, it is the step's different.
    pub(crate) fn different_elsewhere(&self) -> Result<i64> {
        if let Some(degree) = self.different_elsewhere.get() {
            return Ok(degree);
        }
        if !self.fibre_indices.contains_key(&Prime::Infinity) {
            return Step::Ramification.fails("the witness lacks the places at infinity");
        }
        let branch_loci = branch_points::check(&self.tower, &self.witness.branch_points)?;

        let mut different = 0;
        let mut degree_above = self.tower.degree;
        for (index, equation) in self.tower.equations.iter().enumerate() {
            degree_above /= equation.degree();
            let zeros = self.degree_of_unlisted(&branch_loci[index])? * degree_above as i64;
            different += zeros;

            let expected = [
                (equation.leading_coefficient(), 0, "leading coefficient"),
                (&equation.derivative, zeros, "derivative"),
            ];
            for (polynomial, zeros, what) in expected {
                if self.zeros_elsewhere(polynomial)? != i128::from(zeros) {
                    return Step::Ramification.fails(format!(
                        "the {what} of equation {} vanishes over a prime that is not listed",
                        index + 1
                    ));
                }
            }
        }

        self.different_elsewhere.set(Some(different));
        Ok(different)
    }

    /// The degree of a polynomial in x, which no listed prime may divide.
    fn degree_of_unlisted(&self, polynomial: &Poly<Gf>) -> Result<i64> {
        let Some(degree @ 1..) = polynomial.degree() else {
            return Ok(0);
        };
        for fibre in &self.fibres {
            if let Prime::Finite(prime) = &fibre.prime {
                self.tower.pay_for_euclid(polynomial, prime)?;
                if (polynomial % prime).is_zero() {
                    return Step::Ramification.fails("a branch point lies over a listed prime");
                }
            }
        }
        Ok(degree as i64)
    }

    /// 1 - g, by Hurwitz's formula 2g - 2 = -2n + deg Diff. For a product of fields it is the sum
    /// over the factors.
    pub(crate) fn euler_characteristic(&self) -> Result<i64> {
        let elsewhere = self.different_elsewhere()?;

        let listed: i64 = self
            .places()
            .map(|place| place.d * place.degree() as i64)
            .sum();
        Ok(self.tower.degree as i64 - (listed + elsewhere) / 2)
    }

    pub(crate) fn genus(&self) -> Result<i64> {
        Ok(1 - self.euler_characteristic()?)
    }

    /// Checks that every prime whose degree divides `degree` is listed.
    ///
    /// The product of the finite ones is x^(q^degree) - x, so their degrees add up to q^degree.
    pub(crate) fn check_all_primes_listed(&self, degree: u32) -> Result<()> {
        let mut total = 0;
        for prime in self.fibre_indices.keys() {
            if prime.is_finite() && (degree as usize).is_multiple_of(prime.degree()) {
                total += prime.degree() as u64;
            }
        }

        if self.tower.field.order().checked_pow(degree) != Some(total) {
            let reason = format!("the witness lacks a prime whose degree divides {degree}");
            return Step::Completeness.fails(reason);
        }
        self.fibre(&Prime::Infinity)?;
        Ok(())
    }

    /// So far the tower is only known to be a product of fields. Any one of three things shows
    /// that it is one field, with no new constants.
    pub(crate) fn check_is_field(&self) -> Result<()> {
        if self.fibres.is_empty() {
            return Step::Completeness.fails("the witness lists no prime");
        }
        if !self.leaves_room_for_a_factor(Constants::Closure)? {
            return Ok(());
        }

        // The degree of the full constant field divides that of every place.
        let degrees = self.places().map(|place| place.degree() as u64);
        if degrees.fold(0, gcd) == 1 && !self.leaves_room_for_a_factor(Constants::Given)? {
            return Ok(());
        }

        // L(0) is the product of the constant fields of the factors.
        let fault = Step::Irreducibility.fault(
            "neither the splitting of the primes nor a basis shows that the tower is a field with \
             these constants",
        );
        let basis = &self.witness.constants;
        if basis.is_empty() {
            return Err(fault.for_lack_of(Lack::ProofOfIrreducibility));
        }
        if self.dimension_from_basis(basis, ZERO, &Divisor::zero(self)?)? != 1 {
            return Err(fault);
        }
        Ok(())
    }

    /// A factor is made of whole places over every prime. So its degree is a sum of local degrees
    /// in every fibre. This tells whether some number between 0 and n is.
    fn leaves_room_for_a_factor(&self, constants: Constants) -> Result<bool> {
        let mut candidates: Vec<usize> = (1..self.tower.degree).collect();

        for fibre in &self.fibres {
            if candidates.is_empty() {
                break;
            }
            let is_sum = self.sums_of_local_degrees(fibre, constants)?;
            candidates.retain(|&degree| is_sum[degree]);
        }
        Ok(!candidates.is_empty())
    }

    /// For each number up to n, whether some of the fibre's local degrees add up to it.
    fn sums_of_local_degrees(&self, fibre: &Fibre, constants: Constants) -> Result<Vec<bool>> {
        let n = self.tower.degree;
        let mut is_sum = vec![false; n + 1];
        is_sum[0] = true;

        for place in &fibre.places {
            let (local_degree, copies) = match constants {
                Constants::Given => (place.e * place.f, 1),
                Constants::Closure => (place.e, place.f),
            };
            self.tower.budget.spend((n * copies) as Amount)?;

            for _ in 0..copies {
                for total in (local_degree..=n).rev() {
                    is_sum[total] |= is_sum[total - local_degree];
                }
            }
        }
        Ok(is_sum)
    }
}
