//! A curve over a larger field of constants.
//!
//! K is the full constant field of every curve, so its equations stay irreducible over any finite
//! extension of K, and the genus stays the same. A place of degree d falls into gcd(d, r) places
//! over the extension of degree r.

use crate::{Curve, Error, Function, Prime, Result};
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
        let embedding = Embedding::new(self.field(), larger)?;

        let mut curve = None;
        for level in self.levels() {
            curve = Some(embedding.extend_level(level, curve.as_ref())?);
        }
        Ok(curve.expect("a tower has a level"))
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

/// A field of constants inside a larger one.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Embedding {
    smaller: Gf,
    larger: Gf,
    /// The image of the generator.
    generator: Elem,
}

impl Embedding {
    pub(crate) fn new(smaller: &Gf, larger: Gf) -> Result<Self> {
        Ok(Self {
            smaller: *smaller,
            larger,
            generator: image_of_generator(smaller, &larger)?,
        })
    }

    /// One level of a tower over the larger field, where `below` is the level before it.
    pub(crate) fn extend_level(&self, level: &Curve, below: Option<&Curve>) -> Result<Curve> {
        let name = &level.names()[level.height()];
        let extended = match below.zip(level.step()) {
            Some((below, (_, step))) => {
                below.extend_polynomial(name, &self.polynomial(&step.equation))?
            }
            None => Curve::rational_within(self.larger, name, level.budget().clone()),
        };

        extended.copy_model_of(level);
        Ok(extended)
    }

    /// The same formula on a curve over the larger field.
    pub(crate) fn function(&self, f: &Function, upper: &Curve) -> Result<Function> {
        let image = |polynomial| Function::from_polynomial(upper, self.polynomial(polynomial));
        image(f.numerator()).div(&image(f.denominator()))
    }

    /// The factors of a prime over the larger field.
    pub(crate) fn primes_above(&self, prime: &Prime) -> Vec<Prime> {
        match prime.polynomial() {
            Some(polynomial) => Prime::factors(&polynomial.map(&self.larger, |&c| self.element(c))),
            None => vec![Prime::INFINITY],
        }
    }

    fn polynomial(&self, polynomial: &MPoly<Gf>) -> MPoly<Gf> {
        let terms = polynomial.terms().iter();
        MPoly::new(
            &self.larger,
            terms.map(|(monomial, c)| (monomial.clone(), self.element(*c))),
        )
    }

    fn element(&self, c: Elem) -> Elem {
        over(&self.larger, &self.smaller.digits(c)).evaluate(&self.generator)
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
