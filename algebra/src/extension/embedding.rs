//! A finite field as a subfield of a larger one.

use crate::element::{Elem, Word};
use crate::field::{Field, Gf};
use crate::poly::Poly;

impl<W: Word> Gf<W> {
    /// A copy of this field inside `larger`, if there is one. It sends the generator to the least
    /// root of the modulus there.
    ///
    /// ```
    /// use fftower_algebra::{Field, Gf};
    ///
    /// let gf4 = Gf::new(4)?;
    /// let gf16 = Gf::new(16)?;
    /// let embed = gf4.embedding(&gf16).unwrap();
    /// assert_eq!(gf16.format(&embed(gf4.generator())), "a^2 + a");
    /// assert!(gf4.embedding(&Gf::new(8)?).is_none());
    /// # Ok::<(), fftower_algebra::Error>(())
    /// ```
    pub fn embedding(
        &self,
        larger: &Gf,
    ) -> Option<impl Fn(Elem<W>) -> Elem + Send + Sync + use<W>> {
        if self.characteristic() != larger.characteristic() {
            return None;
        }
        let field = *self;
        let larger = *larger;

        let root = *with_digits(&larger, field.modulus()).roots().first()?;
        Some(move |element| with_digits(&larger, &field.digits(element)).evaluate(&root))
    }
}

/// The polynomial over `field` with these coefficients from its prime field.
#[inline]
fn with_digits(field: &Gf, digits: &[u64]) -> Poly<Gf> {
    let coefficients = digits.iter().map(|&digit| field.integer(digit as i64));
    Poly::new(field, coefficients.collect())
}
