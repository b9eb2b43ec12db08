//! Finding a few places without listing them all: some of low degree, or a random one.

use super::Place;
use crate::local::Prime;
use crate::{Curve, Error, Result};
use fftower_algebra::{Extension, Field, FiniteField, Gf, Poly, Rng};
use itertools::Either;
use malachite::Natural;

/// A search takes this many rational primes in their order, and then spreads over the field.
const PRIMES_IN_ORDER: u64 = 16;

/// How many primes are searched for a place of small degree.
const CANDIDATE_PRIMES: usize = 8;

/// Among at most this many values of x, it is quicker to list all places than to draw them.
const LISTED_VALUES: u32 = 16;

/// A draw succeeds about once in n times on a curve of degree n. After this many times n failures
/// there are hardly any places, and they are listed.
const PATIENCE: usize = 64;

impl Curve {
    /// A place of this degree. Each is equally likely, and the state of `rng` fixes the choice.
    ///
    /// ```
    /// use fftower_algebra::{Gf, Rng};
    /// use fftower_towers::Curve;
    ///
    /// let line = Curve::rational(Gf::new(101)?, "x");
    /// let curve = line.adjoin("y", |y| y.power(2) - line.x().power(5) - 1)?;
    /// assert_eq!(curve.random_place(12, &mut Rng::new(1))?.degree(), 12);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn random_place(&self, degree: usize, rng: &mut Rng) -> Result<Place> {
        self.budget().check_matrix(degree, degree)?;
        let values = self.extension_order(degree)?;
        if values > LISTED_VALUES
            && let Some(place) = self.draw_place(degree, &values, rng)?
        {
            return Ok(place);
        }

        let mut places = self.places(degree)?;
        if places.is_empty() {
            return Err(Error::NoPlaceOfDegree(degree));
        }
        Ok(places.swap_remove(rng.below(places.len() as u64) as usize))
    }

    /// Draws a value of x in GF(q^d) or ∞, and one of the n points that can lie over it, until that
    /// point exists and has the degree d. Every place of that degree has d such points.
    fn draw_place(&self, degree: usize, values: &Natural, rng: &mut Rng) -> Result<Option<Place>> {
        let constants = Extension::trivial(self.field());
        let field = match degree {
            1 => constants,
            _ => {
                let modulus = self.random_irreducible(degree, rng)?;
                constants.adjoin_irreducible(&modulus.map(&constants, |&c| c.into()))
            }
        };

        for _ in 0..PATIENCE * self.degree() {
            self.budget().proceed()?;
            let is_infinite = u64::try_from(values).is_ok_and(|count| rng.below(count + 1) == 0);
            let prime = match is_infinite {
                true => Prime::INFINITY,
                false => Prime::with_root(&field, &field.random(rng)),
            };

            let points_of_each = degree / prime.degree();
            let chosen = rng.below(self.degree() as u64) as usize / points_of_each;
            if let Some(place) = self.fibre_of_degree(&prime, degree)?.get(chosen) {
                return Ok(Some(place.clone()));
            }
        }
        Ok(None)
    }

    /// A uniform monic irreducible polynomial in x.
    pub(crate) fn random_irreducible(&self, degree: usize, rng: &mut Rng) -> Result<Poly<Gf>> {
        let k = self.field();
        loop {
            self.budget().proceed()?;
            let mut coefficients = k.random_vector(degree, rng);
            coefficients.push(k.one());

            let polynomial = Poly::new(k, coefficients);
            if polynomial.is_irreducible() {
                return Ok(polynomial);
            }
        }
    }

    /// Some finite place of small degree, for work whose result does not depend on the place.
    pub(crate) fn small_place(&self) -> Result<Place> {
        let mut candidates = Vec::new();
        for prime in Prime::all(self.field()).take(CANDIDATE_PRIMES) {
            let place = self.first_place(&prime)?;
            if place.is_rational() {
                return Ok(place);
            }
            candidates.push(place);
        }
        candidates
            .into_iter()
            .min_by_key(Place::degree)
            .ok_or(Error::NoPlace)
    }

    /// Every place once, by rising degree. The list is endless, and is computed as it is read.
    pub(crate) fn places_by_degree(&self) -> impl Iterator<Item = Result<Place>> {
        let searches = (1..).flat_map(|degree| {
            primes_under_degree(*self.field(), degree).map(move |prime| (prime, degree))
        });

        searches.flat_map(|(prime, degree)| {
            let in_time = self.budget().proceed();
            match in_time.and_then(|()| self.fibre_of_degree(&prime, degree)) {
                Ok(places) => places.into_iter().map(Ok).collect(),
                Err(error) => vec![Err(error)],
            }
        })
    }
}

/// The primes over which a place of this degree can lie, infinity first.
fn primes_under_degree(k: Gf, degree: usize) -> impl Iterator<Item = Prime> {
    let divisors = (1..=degree).filter(move |&d| degree.is_multiple_of(d));
    let finite = divisors.flat_map(move |d| match d {
        1 => Either::Left(scattered_primes(k)),
        _ => Either::Right(Prime::of_degree(&k, d)),
    });
    std::iter::once(Prime::INFINITY).chain(finite)
}

/// Every finite rational prime once. The least symbols are those of the prime field, over all of
/// which a curve may lack rational places, so the list soon leaves their order.
fn scattered_primes(k: Gf) -> impl Iterator<Item = Prime> {
    let q = k.order();
    let p = k.characteristic();

    // A stride that p does not divide visits every symbol.
    let stride = q / 8 * 5 / p * p + 1;
    let multiples =
        (0..q).map(move |i| (u128::from(i) * u128::from(stride) % u128::from(q)) as u64);
    let later = multiples.filter(|&symbol| symbol >= PRIMES_IN_ORDER);

    let symbols = (0..PRIMES_IN_ORDER).chain(later);
    let roots = symbols.filter_map(move |symbol| k.element(symbol));
    roots.map(move |root| Prime::rational(&k, root))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::examples::{elliptic, line};
    use itertools::Itertools;

    #[test]
    fn the_scattered_primes_are_all_the_rational_ones() -> Result<()> {
        for order in [2, 17, 64, 125] {
            let k = Gf::new(order)?;
            let scattered = scattered_primes(k).sorted().collect_vec();
            assert_eq!(scattered, Prime::of_degree(&k, 1).collect_vec());
        }
        Ok(())
    }

    #[test]
    fn places_come_by_rising_degree() -> Result<()> {
        // There are 6 places of degree 1, and 15 of degree 2.
        let places: Vec<_> = elliptic().places_by_degree().take(22).try_collect()?;
        let runs = places.iter().map(Place::degree).dedup_with_count();
        assert_eq!(runs.collect_vec(), [(6, 1), (15, 2), (1, 3)]);
        Ok(())
    }

    #[test]
    fn places_over_primes_of_either_degree_are_equally_likely() -> Result<()> {
        let curve = elliptic();
        let places = curve.places(2)?;
        let mut rng = Rng::new(1);

        let mut counts = vec![0; places.len()];
        for _ in 0..100 * places.len() {
            let drawn = curve.random_place(2, &mut rng)?;
            counts[places.iter().position(|p| *p == drawn).unwrap()] += 1;
        }
        assert!(counts.iter().all(|n| (70..130).contains(n)), "{counts:?}");
        Ok(())
    }

    #[test]
    fn a_degree_with_no_place_is_refused() -> Result<()> {
        // This curve has 5 points over GF(2), and no more over GF(4) or GF(8).
        let line = line(2);
        let x = &line.x();
        let curve = line.adjoin("y", |y| y.power(2) + y + x.power(3) + x)?;

        let refusal = curve.random_place(3, &mut Rng::new(0));
        assert_eq!(refusal.unwrap_err(), Error::NoPlaceOfDegree(3));
        Ok(())
    }
}
