//! Ramification, the different, and the genus by Hurwitz's formula.
//!
//! The genus is computed one step at a time. A step costs its discriminant, and the places over its
//! irregular primes, which [`crate::curve`] defines.

use crate::{Curve, Divisor, Place, Prime, Result};

/// The genus, as a curve remembers it.
struct Genus(u64);

impl Curve {
    /// The genus, by Hurwitz's formula for the last step F'/F:
    ///
    /// 2g' - 2 = \[F' : F\] · (2g - 2) + deg Diff(F'/F).
    pub fn genus(&self) -> Result<u64> {
        let genus = self.remember(|| self.genus_by_hurwitz().map(Genus))?;
        Ok(genus.0)
    }

    fn genus_by_hurwitz(&self) -> Result<u64> {
        let Some((parent, step)) = self.step() else {
            return Ok(0); // K(x)
        };

        let canonical_degree_below = 2 * parent.genus()? as i64 - 2;
        let canonical_degree =
            step.degree() as i64 * canonical_degree_below + self.degree_of_relative_different()?;

        let is_possible = canonical_degree >= -2 && canonical_degree % 2 == 0;
        assert!(is_possible, "2g - 2 is even, and g >= 0");
        Ok((canonical_degree / 2 + 1) as u64)
    }

    /// deg Diff(F'/F) = Σ d(P'|P) · deg P'.
    fn degree_of_relative_different(&self) -> Result<i64> {
        // A simple zero of the discriminant adds exactly its degree, so its places are not needed.
        let simple_zeros = &self.discriminant()?.simple;
        let mut degree = simple_zeros.degree().expect("the discriminant is not 0") as i64;

        // At multiple zeros and at poles, read d(P'|P) from the series of each place.
        let primes = self.irregular_primes()?;
        let work = self.budget().start("finding the different", primes.len());
        for (done, prime) in primes.iter().enumerate() {
            work.reach(done)?;
            for place in self.branches(prime)? {
                degree += place.relative_different()? * place.degree() as i64;
            }
        }
        Ok(degree)
    }

    /// The primes of K(x) that ramify in this curve.
    pub fn ramified_primes(&self) -> Result<Vec<Prime>> {
        let mut ramified = Vec::new();
        for prime in self.critical_primes()? {
            if self.is_ramified(&prime)? {
                ramified.push(prime);
            }
        }
        Ok(ramified)
    }

    /// The different over K(x).
    pub fn different(&self) -> Result<Divisor> {
        Divisor::over(self, &self.critical_primes()?, Place::different_exponent)
    }

    /// The divisor of dx: the different, less twice the poles of x.
    pub fn canonical_divisor(&self) -> Result<Divisor> {
        (&self.different()? - 2 * self.x().poles()?).result()
    }
}

#[cfg(test)]
mod tests {
    use crate::examples::{elliptic, nodal_cubic};

    #[test]
    fn a_node_adds_nothing_to_the_different() {
        // Both cubics ramify at infinity and at the simple roots of the right side: three, or one.
        assert_eq!(elliptic().degree_of_relative_different(), Ok(4));
        assert_eq!(nodal_cubic().degree_of_relative_different(), Ok(2));
        assert_eq!(elliptic().genus(), Ok(1));
        assert_eq!(nodal_cubic().genus(), Ok(0));
    }
}
