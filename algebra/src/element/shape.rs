//! How matrices lie in slices.
//!
//! A matrix is stored by rows. Its *stride* is the distance from the start of one row to the start
//! of the next. A stride above the number of columns picks a block out of a wider matrix, and one
//! below it makes the rows overlap.

/// The sizes in a product of a `rows` × `inner` and an `inner` × `columns` matrix, for
/// [`Field::add_product`](crate::Field::add_product).
///
/// ```
/// use fftower_algebra::{Field, Gf, Shape};
///
/// let k = Gf::new(101)?;
/// let row = [1, 10].map(|n| k.integer(n));
/// let matrix = [1, 2, 3, 4, 5, 6].map(|n| k.integer(n));
///
/// // The row times the first two columns of the 2 × 3 matrix.
/// let mut product = [k.zero(); 2];
/// let shape = Shape::new(1, 2, 2).with_strides([2, 2, 3]);
/// k.add_product(&mut product, &row, &matrix, shape);
/// assert_eq!(product, [41, 52].map(|n| k.integer(n)));
/// # Ok::<(), fftower_algebra::Error>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Shape {
    pub(crate) rows: usize,
    pub(crate) inner: usize,
    pub(crate) columns: usize,
    pub(crate) dst_stride: usize,
    pub(crate) left_stride: usize,
    pub(crate) right_stride: usize,
}

impl Shape {
    /// Three matrices with no gaps between their rows.
    pub fn new(rows: usize, inner: usize, columns: usize) -> Self {
        Self {
            rows,
            inner,
            columns,
            dst_stride: columns,
            left_stride: inner,
            right_stride: columns,
        }
    }

    /// Sets the distance between rows in the result, the left factor and the right factor.
    #[must_use]
    pub fn with_strides(self, strides: [usize; 3]) -> Self {
        let [dst_stride, left_stride, right_stride] = strides;
        Self {
            dst_stride,
            left_stride,
            right_stride,
            ..self
        }
    }

    /// Whether the product has no term at all.
    #[inline]
    pub(crate) fn is_empty(&self) -> bool {
        self.rows == 0 || self.inner == 0 || self.columns == 0
    }

    /// Panics unless the shape is not empty and the slices hold the three matrices.
    #[inline]
    pub(crate) fn assert_fits<E>(&self, dst: &[E], left: &[E], right: &[E]) {
        let fits = !self.is_empty()
            && holds(dst, self.rows, self.columns, Strided(self.dst_stride))
            && holds(left, self.rows, self.inner, Strided(self.left_stride))
            && holds(right, self.inner, self.columns, Strided(self.right_stride));
        assert!(fits, "a matrix is smaller than its shape");
    }
}

/// Where the rows of a matrix start in its slice.
pub(crate) trait RowStarts: Copy {
    /// Whether the rows lie so irregularly that the processor cannot guess the next one.
    const IS_SCATTERED: bool;

    /// The start of a row, which has passed [`Self::are_within`].
    fn start(self, row: usize) -> usize;
    /// The starts of `count` rows, counted from `first`. They are checked once for all.
    fn starts(self, first: usize, count: usize) -> impl Fn(usize) -> usize + Copy;
    /// Whether the first rows, of which there is at least one, all start at or before `limit`.
    fn are_within(self, rows: usize, limit: usize) -> bool;
}

/// Rows at equal distances.
#[derive(Clone, Copy)]
pub(crate) struct Strided(pub(crate) usize);

/// Row i starts at `numbers[i]` · `stride`.
#[derive(Clone, Copy)]
pub(crate) struct Listed<'a> {
    pub(crate) numbers: &'a [usize],
    pub(crate) stride: usize,
}

impl RowStarts for Strided {
    const IS_SCATTERED: bool = false;

    #[inline(always)]
    fn start(self, row: usize) -> usize {
        row * self.0
    }

    #[inline(always)]
    fn starts(self, first: usize, _: usize) -> impl Fn(usize) -> usize + Copy {
        move |row| self.start(first) + self.start(row)
    }

    #[inline]
    fn are_within(self, rows: usize, limit: usize) -> bool {
        (rows - 1)
            .checked_mul(self.0)
            .is_some_and(|start| start <= limit)
    }
}

impl RowStarts for Listed<'_> {
    const IS_SCATTERED: bool = true;

    #[inline(always)]
    fn start(self, row: usize) -> usize {
        self.numbers[row] * self.stride
    }

    #[inline(always)]
    fn starts(self, first: usize, count: usize) -> impl Fn(usize) -> usize + Copy {
        let numbers = &self.numbers[first..][..count];
        move |row| numbers[row] * self.stride
    }

    #[inline]
    fn are_within(self, rows: usize, limit: usize) -> bool {
        let Some(greatest) = limit.checked_div(self.stride) else {
            return true;
        };

        // A greater number sets the top bit of itself or of the difference. This needs no branch.
        let mut bits = 0;
        for &number in &self.numbers[..rows] {
            bits |= number | greatest.wrapping_sub(number);
        }
        bits.leading_zeros() > 0
    }
}

/// The sizes in the transposition of a `rows` × `columns` matrix.
#[derive(Clone, Copy)]
pub(crate) struct Transposition<D = Strided, S = Strided> {
    pub(crate) rows: usize,
    pub(crate) columns: usize,
    pub(crate) dst: D,
    pub(crate) src: S,
}

impl Transposition {
    /// Names the arguments of [`Field::transpose`](crate::Field::transpose).
    #[inline]
    pub(crate) fn new(size: (usize, usize), strides: [usize; 2]) -> Self {
        Self {
            rows: size.0,
            columns: size.1,
            dst: Strided(strides[0]),
            src: Strided(strides[1]),
        }
    }
}

impl<D: RowStarts, S: RowStarts> Transposition<D, S> {
    /// Whether the matrix has no entry.
    #[inline]
    pub(crate) fn is_empty(&self) -> bool {
        self.rows == 0 || self.columns == 0
    }

    /// Panics unless the matrix is not empty, `src` holds it, and `dst` holds its transpose.
    #[inline]
    pub(crate) fn assert_fits<E>(&self, dst: &[E], src: &[E]) {
        let fits = !self.is_empty()
            && holds(dst, self.columns, self.rows, self.dst)
            && holds(src, self.rows, self.columns, self.src);
        assert!(fits, "a matrix is smaller than its shape");
    }
}

/// Whether each row of a matrix with at least one row ends within `slice`.
#[inline]
fn holds<E>(slice: &[E], rows: usize, columns: usize, starts: impl RowStarts) -> bool {
    columns <= slice.len() && starts.are_within(rows, slice.len() - columns)
}
