//! The choice of a method for a product of polynomial matrices.
//!
//! It depends on the sizes, and on the points that the field has. Every method gives the same
//! result. No benchmark times these thresholds alone; `solvers` times the algorithms that rest on
//! them.

use super::evaluation::Points;
use crate::field::Field;
use crate::module::PolyMatrix;
use std::ops::Range;

/// A factor with at most this many terms goes to the schoolbook product.
const SCHOOLBOOK_TERMS: usize = 2;

/// The same where the product has [`WIDE_COLUMNS`], so that the kernels work on long rows.
const WIDE_SCHOOLBOOK_TERMS: usize = 6;
const WIDE_COLUMNS: usize = 8;

/// With too few rows for evaluation, a wide product stays with the schoolbook up to this many
/// terms.
const FEW_ROWS_SCHOOLBOOK_TERMS: usize = 192;

/// Below this side, too few products share each transform for evaluation to pay.
const EVALUATION_FROM_SIDE: usize = 4;

/// With no FFT, the products of the entries win from this many terms for each entry of the matrix.
const ENTRYWISE_TERMS_PER_ENTRY: usize = 8;

/// A Vandermonde matrix evaluates at up to this many points.
const MOST_ARBITRARY_POINTS: usize = 128;

/// A product with more terms than this takes the roots of unity, where the field has them.
const ROOTS_OF_UNITY_ABOVE: usize = 64;

/// A middle product takes them as soon as its left factor has more terms than this.
const MIDDLE_ROOTS_OF_UNITY_ABOVE: usize = 12;

/// To stay within a shorter FFT, a factor is cut only if both have more terms than this.
const CUT_ABOVE_TERMS: usize = 16;

/// It is cut if the terms that do not fit are less than one in this many of the shorter FFT.
const CUT_BELOW_ONE_IN: usize = 8;

pub(super) enum Method<F: Field> {
    /// One product of constant matrices for each pair of terms.
    Schoolbook,
    /// One product of polynomials for each pair of entries.
    Entrywise,
    /// Two products, with the terms of the longer factor below x^at and with the others.
    CutLongerFactor { at: usize },
    /// Three products, with both factors cut at x^half.
    Karatsuba { half: usize },
    /// One product of constant matrices at each point.
    Evaluation(Points<F>),
}

impl<F: Field> Method<F> {
    pub(super) fn for_product(field: &F, sizes: Sizes) -> Self {
        if sizes.has_a_very_short_factor() {
            return Self::Schoolbook;
        }
        if sizes.least_side < EVALUATION_FROM_SIDE {
            return Self::Entrywise;
        }

        let fft_points = Self::fft_points(field, sizes.product_terms());
        if fft_points.is_none() && sizes.has_long_entries() {
            return Self::Entrywise;
        }

        // In characteristic 2 the lengths are powers of 2, even where Karatsuba must come first.
        let is_binary = field.characteristic() == 2;
        if (is_binary || fft_points.is_some())
            && let Some(at) = sizes.cut_to_a_power_of_2()
        {
            return Self::CutLongerFactor { at };
        }

        if let Some(points) = fft_points {
            Self::Evaluation(points)
        } else if !is_binary
            && sizes.product_terms() <= MOST_ARBITRARY_POINTS
            && let Some(points) = field.sample_points(sizes.product_terms())
        {
            Self::Evaluation(Points::Arbitrary(points))
        } else {
            Self::halving(sizes)
        }
    }

    /// A method whose result is right at these powers. On N roots of unity the product is taken
    /// modulo x^N - 1, and N can be shorter than the product if only unwanted terms wrap around.
    pub(super) fn for_middle_product(field: &F, sizes: Sizes, powers: &Range<usize>) -> Self {
        let terms_from_the_first_wanted = sizes.product_terms().saturating_sub(powers.start);
        let period = terms_from_the_first_wanted
            .max(powers.end)
            .max(sizes.left_terms);

        if sizes.left_terms > MIDDLE_ROOTS_OF_UNITY_ABOVE
            && sizes.least_side >= EVALUATION_FROM_SIDE
            && let Some(points) = Points::roots_of_unity(field, period)
        {
            Self::Evaluation(points)
        } else {
            Self::for_product(field, sizes)
        }
    }

    /// Enough points with an FFT, if the field has them and they are worth their tables.
    fn fft_points(field: &F, terms: usize) -> Option<Points<F>> {
        if field.characteristic() == 2 {
            Points::subspace(field, terms)
        } else if terms > ROOTS_OF_UNITY_ABOVE {
            Points::roots_of_unity(field, terms)
        } else {
            None
        }
    }

    /// For a product with more terms than we have points.
    fn halving(sizes: Sizes) -> Self {
        let half = sizes.longer_terms().div_ceil(2);
        if sizes.shorter_terms() <= half {
            Self::CutLongerFactor { at: half }
        } else {
            Self::Karatsuba { half }
        }
    }
}

/// What the choice needs to know about the two factors.
#[derive(Clone, Copy)]
pub(super) struct Sizes {
    left_terms: usize,
    right_terms: usize,
    /// The least number of rows or columns of a factor.
    least_side: usize,
    product_columns: usize,
}

impl Sizes {
    pub(super) fn of<F: Field>(a: &PolyMatrix<F>, b: &PolyMatrix<F>) -> Self {
        Self {
            left_terms: a.terms(),
            right_terms: b.terms(),
            least_side: a.rows().min(a.columns()).min(b.columns()),
            product_columns: b.columns(),
        }
    }

    fn shorter_terms(self) -> usize {
        self.left_terms.min(self.right_terms)
    }

    fn longer_terms(self) -> usize {
        self.left_terms.max(self.right_terms)
    }

    fn product_terms(self) -> usize {
        (self.left_terms + self.right_terms).saturating_sub(1)
    }

    fn has_a_very_short_factor(self) -> bool {
        let most_terms = if self.product_columns < WIDE_COLUMNS {
            SCHOOLBOOK_TERMS
        } else if self.least_side < EVALUATION_FROM_SIDE {
            FEW_ROWS_SCHOOLBOOK_TERMS
        } else {
            WIDE_SCHOOLBOOK_TERMS
        };
        self.shorter_terms() <= most_terms
    }

    fn has_long_entries(self) -> bool {
        self.shorter_terms() >= ENTRYWISE_TERMS_PER_ENTRY * self.least_side.pow(2)
    }

    /// A product just past a power of 2 would double the FFT. The few terms over it are cheaper by
    /// themselves, and this is where to cut the longer factor for that.
    fn cut_to_a_power_of_2(self) -> Option<usize> {
        let shorter_fft = self.product_terms().next_power_of_two() / 2;
        let excess = self.product_terms() - shorter_fft;

        let pays =
            self.shorter_terms() > CUT_ABOVE_TERMS && excess < shorter_fft / CUT_BELOW_ONE_IN;
        pays.then(|| self.longer_terms() - excess)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Gf;
    use crate::testing::gf;

    fn choice(order: u64, side: usize, terms: usize) -> Method<Gf> {
        let sizes = Sizes {
            left_terms: terms,
            right_terms: terms,
            least_side: side,
            product_columns: side,
        };
        Method::for_product(&gf(order), sizes)
    }

    #[test]
    fn the_choice_follows_the_sizes_and_the_field() {
        use Method::*;

        assert!(matches!(choice(257, 8, 6), Schoolbook));
        assert!(matches!(choice(257, 2, 50), Entrywise));
        assert!(matches!(
            choice(257, 8, 20),
            Evaluation(Points::Arbitrary(_))
        ));
        assert!(matches!(
            choice(257, 8, 50),
            Evaluation(Points::RootsOfUnity { .. })
        ));
        assert!(matches!(
            choice(256, 8, 50),
            Evaluation(Points::Subspace(_))
        ));
        assert!(matches!(choice(256, 8, 33), CutLongerFactor { at: 32 }));
        assert!(matches!(choice(7, 8, 50), Karatsuba { half: 25 }));
    }
}
