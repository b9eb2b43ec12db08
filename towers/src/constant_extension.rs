//! A curve over a larger field of constants.
//!
//! K is the full constant field of every curve, so its equations stay irreducible over any finite
//! extension of K, and the genus stays the same. A place of degree d falls into gcd(d, r) places
//! over the extension of degree r.

use crate::{Curve, Error, Result};
use fftower_algebra::{Elem, Field, FiniteField, Gf, MPoly, Poly};
use malachite::Natural;

impl Curve {
    /// The curve with the same variables and equations over a field that holds K.
    ///
    /// The generator of K goes to the norm of the larger field's generator, where that is a root
    /// of K's modulus, as it is for Conway polynomials. Otherwise it goes to the least root.
    ///
    /// ```
    /// use fftower_algebra::Gf;
    /// use fftower_towers::Curve;
    ///
    /// let line = Curve::rational(Gf::new(2)?, "x");
    /// let curve = line.extend("y", |y| y.pow(2)?.add(y)?.sub(&line.x().pow(3)?))?;
    /// assert_eq!(curve.extend_constants(Gf::new(4)?)?.count_places(1)?, 9u32);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn extend_constants(&self, larger: Gf) -> Result<Self> {
        let k = self.field();
        let generator = image_of_generator(k, &larger)?;
        let names = self.names();

        let mut curve = Self::rational_within(larger, &names[0], self.budget().clone());
        for (equation, name) in self.equations().into_iter().zip(&names[1..]) {
            let terms = equation.terms().iter().map(|(monomial, coefficient)| {
                let image = over(&larger, &k.digits(*coefficient)).evaluate(&generator);
                (monomial.clone(), image)
            });
            curve = curve.extend_polynomial(name, &MPoly::new(&larger, terms))?;
        }
        Ok(curve)
    }

    /// The number N_r of rational places over GF(q^r), for r = `degree`.
    ///
    /// It is Σ d·B_d over the divisors d of r, where B_d counts the places of degree d.
    ///
    /// ```
    /// use fftower_algebra::Gf;
    /// use fftower_towers::Curve;
    ///
    /// let line = Curve::rational(Gf::new(3)?, "x");
    /// assert_eq!(line.count_points_over(2)?, 10u32);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn count_points_over(&self, degree: usize) -> Result<Natural> {
        let mut count = Natural::from(0u32);

        // The highest degree comes first, so that work past a limit is refused at once.
        for d in (1..=degree).rev().filter(|&d| degree.is_multiple_of(d)) {
            count += Natural::from(d) * self.count_places(d)?;
        }
        Ok(count)
    }
}

fn image_of_generator(k: &Gf, larger: &Gf) -> Result<Elem> {
    let is_extension = larger.characteristic() == k.characteristic()
        && larger.absolute_degree().is_multiple_of(k.absolute_degree());
    if !is_extension {
        return Err(Error::Unsupported(format!(
            "{larger} is no extension of {k}"
        )));
    }

    let roots = over(larger, k.modulus()).roots();
    let norm = larger.pow(&larger.generator(), (larger.order() - 1) / (k.order() - 1));
    if roots.contains(&norm) {
        return Ok(norm);
    }
    Ok(roots
        .into_iter()
        .min()
        .expect("a modulus splits in every extension"))
}

/// A polynomial over the prime field, as one over `field`.
fn over(field: &Gf, coefficients: &[u64]) -> Poly<Gf> {
    let elements = coefficients.iter().map(|&c| field.integer(c as i64));
    Poly::new(field, elements.collect())
}
