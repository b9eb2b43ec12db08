//! A field GF(r) inside a field K, and the coordinates of K over it.
//!
//! If a generates K, then 1, a, …, a^(m-1) is a basis of K over any subfield of index m. The digits
//! of an element and those of its coordinates differ by one matrix over the prime field.

use super::error::{Error, Result};
use super::rows::Rows;
use super::symbols::Symbols;
use fftower_algebra::{Elem, Field, FiniteField, Gf, Matrix, Poly};
use itertools::iproduct;

/// An embedding of one field into another, which may be the same field.
#[derive(Clone)]
pub(crate) struct Subfield {
    small: Gf,
    large: Gf,
    /// The image of the generator of the small field.
    root: Elem,
    /// From the digits of an element to those of its coordinates, unless they are the same.
    change: Option<Matrix<Gf>>,
}

impl Subfield {
    /// A field in itself.
    pub(crate) fn whole(field: &Gf) -> Self {
        Self::with_root(*field, *field, field.generator())
    }

    /// The subfield with `order` elements. Its generator goes to the norm of that of `large` where
    /// the moduli agree in that way, as Conway polynomials do, and otherwise to the least root.
    pub(crate) fn new(large: &Gf, order: u64) -> Result<Self> {
        if order == large.order() {
            return Ok(Self::whole(large));
        }
        let is_subfield = Gf::<u64>::prime_power(order).is_ok_and(|(p, degree)| {
            p == large.characteristic() && large.absolute_degree().is_multiple_of(degree)
        });
        if !is_subfield {
            let message = format!("{large} has no subfield with {order} elements");
            return Err(Error::Parameter(message));
        }

        let small = Gf::new(order).and_then(|small| small.with_isa(large.isa()));
        let small = small.map_err(fftower_towers::Error::from)?;

        let norm = large.pow(&large.generator(), (large.order() - 1) / (order - 1));
        let root = if large.is_zero(&with_digits(large, small.modulus()).evaluate(&norm)) {
            norm
        } else {
            let embedding = small.embedding(large).expect("the degree divides");
            embedding(small.generator())
        };
        Ok(Self::with_root(small, *large, root))
    }

    fn with_root(small: Gf, large: Gf, root: Elem) -> Self {
        let prime_field = Gf::new(large.characteristic()).expect("the characteristic is a prime");
        let degree = large.absolute_degree();
        let small_degree = small.absolute_degree();

        let mut basis = Matrix::zero(&prime_field, 0, degree);
        for (j, i) in iproduct!(0..degree / small_degree, 0..small_degree) {
            let of_a = large.pow(&large.generator(), j as u64);
            let element = large.mul(&of_a, &large.pow(&root, i as u64));
            basis.push_row(&as_elements(&prime_field, &large.digits(element)));
        }

        let is_plain = basis == Matrix::identity(&prime_field, degree);
        let change = (!is_plain).then(|| basis.inverse().expect("the products are a basis"));
        Self {
            small,
            large,
            root,
            change,
        }
    }

    /// The map x ↦ x^power of a field, for a power of the characteristic.
    pub(crate) fn frobenius(field: &Gf, power: u64) -> Self {
        Self::with_root(*field, *field, field.pow(&field.generator(), power))
    }

    /// The embedding `inner`, and then this one.
    pub(crate) fn after(&self, inner: &Self) -> Self {
        Self::with_root(inner.small, self.large, self.image(inner.root))
    }

    pub(crate) fn small(&self) -> &Gf {
        &self.small
    }

    /// The dimension m of the large field over the small one.
    pub(crate) fn index(&self) -> usize {
        self.large.absolute_degree() / self.small.absolute_degree()
    }

    /// Whether every element is its own image.
    pub(crate) fn is_identity(&self) -> bool {
        self.small == self.large && self.change.is_none()
    }

    pub(crate) fn image(&self, element: Elem) -> Elem {
        if self.is_identity() {
            return element;
        }
        if self.small.absolute_degree() == 1 {
            return self.large.integer(self.small.symbol(element) as i64);
        }
        with_digits(&self.large, &self.small.digits(element)).evaluate(&self.root)
    }

    /// The symbol of the element with this image, if there is one.
    pub(crate) fn preimage(&self, image: Elem) -> Option<u64> {
        let symbol = self.coordinates(image);
        (symbol < self.small.order()).then_some(symbol)
    }

    /// The integer whose digits in base r are the symbols of the coordinates.
    fn coordinates(&self, element: Elem) -> u64 {
        let Some(change) = &self.change else {
            return self.large.symbol(element);
        };

        let prime_field = change.field();
        let digits = change.combine(&as_elements(prime_field, &self.large.digits(element)));
        let from_the_top = digits.iter().rev();
        from_the_top.fold(0, |sum, &digit| {
            sum * prime_field.order() + prime_field.symbol(digit)
        })
    }

    /// The m words over the small field that hold the coordinates of a word. The word lies over
    /// the small field exactly if all but the first are 0.
    pub(crate) fn split(&self, word: &[Elem]) -> Vec<Symbols> {
        let order = self.small.order();
        let mut rests: Vec<u64> = word.iter().map(|&x| self.coordinates(x)).collect();

        let mut words = Vec::new();
        for _ in 0..self.index() {
            let symbols = rests.iter().map(|rest| rest % order);
            words.push(Symbols::new(&self.small, symbols).expect("a remainder is a symbol"));
            rests.iter_mut().for_each(|rest| *rest /= order);
        }
        words
    }

    /// [`Self::split`] for each row.
    pub(crate) fn split_rows(&self, rows: &Rows) -> Result<Rows> {
        let words = (0..rows.count()).flat_map(|i| self.split(&rows.row(i)));
        Rows::of_words(&self.small, rows.length(), &words.collect::<Vec<_>>())
    }
}

fn as_elements(field: &Gf, digits: &[u64]) -> Vec<Elem> {
    let element = |&digit: &u64| field.integer(digit as i64);
    digits.iter().map(element).collect()
}

fn with_digits(field: &Gf, digits: &[u64]) -> Poly<Gf> {
    Poly::new(field, as_elements(field, digits))
}

#[cfg(test)]
mod tests {
    use super::{Field, Gf, Subfield};

    #[test]
    fn an_element_is_the_sum_of_its_coordinates() {
        for (order, suborder) in [(64, 4), (64, 8), (81, 9), (25, 5), (7, 7)] {
            let k = Gf::new(order).unwrap();
            let subfield = Subfield::new(&k, suborder).unwrap();

            for x in k.elements() {
                let mut sum = k.zero();
                for word in subfield.split(&[x]).iter().rev() {
                    let coordinate = subfield.small().element(word.get(0).unwrap()).unwrap();
                    sum = k.add(&k.mul(&sum, &k.generator()), &subfield.image(coordinate));
                }
                assert_eq!(sum, x);
                assert_eq!(subfield.preimage(x).is_some(), k.pow(&x, suborder) == x);
            }
        }
    }
}
