//! The group of points of y² + a1·xy + a3·y = x³ + a2·x² + a4·x + a6.
//!
//! Points are affine, since baby steps and giant steps have to compare them. Many sums share one
//! inversion (Montgomery's trick), so that each takes about six products. The x of P + Q and of
//! P - Q have the same denominator, and take seven together.

use fftower_algebra::Field;
use std::hash::Hash;

/// A field whose elements are words.
pub(super) trait Coordinates: Field<Elem: Copy + Hash> + Copy {}

impl<F: Field<Elem: Copy + Hash> + Copy> Coordinates for F {}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Point<E> {
    Infinity,
    Affine { x: E, y: E },
}

impl<E> Point<E> {
    fn x(self) -> Option<E> {
        match self {
            Self::Infinity => None,
            Self::Affine { x, .. } => Some(x),
        }
    }

    pub(super) fn map<G>(self, image: impl Fn(E) -> G) -> Point<G> {
        match self {
            Self::Infinity => Point::Infinity,
            Self::Affine { x, y } => Point::Affine {
                x: image(x),
                y: image(y),
            },
        }
    }
}

/// In odd characteristic, a1 and a3 are 0.
#[derive(Clone, Copy)]
pub(super) struct Weierstrass<F: Coordinates> {
    pub(super) k: F,
    pub(super) a1: F::Elem,
    pub(super) a2: F::Elem,
    pub(super) a3: F::Elem,
    pub(super) a4: F::Elem,
    pub(super) a6: F::Elem,
}

impl<F: Coordinates> Weierstrass<F> {
    /// The same curve over another representation of its field.
    pub(super) fn map<G: Coordinates>(
        &self,
        k: G,
        image: impl Fn(F::Elem) -> G::Elem,
    ) -> Weierstrass<G> {
        let [a1, a2, a3, a4, a6] = [self.a1, self.a2, self.a3, self.a4, self.a6].map(image);
        Weierstrass {
            k,
            a1,
            a2,
            a3,
            a4,
            a6,
        }
    }

    /// a1·x + a3.
    pub(super) fn linear_part(&self, x: F::Elem) -> F::Elem {
        self.k.add(&self.k.mul(&self.a1, &x), &self.a3)
    }

    /// The y of the negative of (x, y).
    #[inline]
    fn opposite(&self, x: F::Elem, y: F::Elem) -> F::Elem {
        match self.k.characteristic() {
            2 => self.k.add(&y, &self.linear_part(x)),
            _ => self.k.neg(&y),
        }
    }

    pub(super) fn neg(&self, point: Point<F::Elem>) -> Point<F::Elem> {
        match point {
            Point::Infinity => Point::Infinity,
            Point::Affine { x, y } => Point::Affine {
                x,
                y: self.opposite(x, y),
            },
        }
    }

    pub(super) fn add(&self, p: Point<F::Elem>, q: Point<F::Elem>) -> Point<F::Elem> {
        let k = &self.k;
        let (Point::Affine { x, y }, Point::Affine { x: x2, y: y2 }) = (p, q) else {
            return if p == Point::Infinity { q } else { p };
        };
        if p == self.neg(q) {
            return Point::Infinity;
        }

        let slope = if x == x2 {
            // The tangent has the slope (3x² + 2·a2·x + a4 - a1·y) / (2y + a1·x + a3).
            let factor = k.add(&k.mul(&k.integer(3), &x), &k.add(&self.a2, &self.a2));
            let rise = k.sub(&k.add(&k.mul(&factor, &x), &self.a4), &k.mul(&self.a1, &y));
            k.div(&rise, &k.sub(&y, &self.opposite(x, y)))
        } else {
            k.div(&k.sub(&y2, &y), &k.sub(&x2, &x))
        };
        self.sum_along(slope, x, y, x2)
    }

    /// The x of the third point on a line with this slope, through points over x and `other_x`.
    #[inline]
    fn third_x(&self, slope: F::Elem, x: F::Elem, other_x: F::Elem) -> F::Elem {
        let k = &self.k;
        let all_three = k.sub(&k.mul(&slope, &k.add(&slope, &self.a1)), &self.a2);
        k.sub(&all_three, &k.add(&x, &other_x))
    }

    /// The sum of (x, y) and the point over `other_x` on the line with this slope.
    #[inline]
    fn sum_along(
        &self,
        slope: F::Elem,
        x: F::Elem,
        y: F::Elem,
        other_x: F::Elem,
    ) -> Point<F::Elem> {
        let k = &self.k;
        let third_x = self.third_x(slope, x, other_x);
        let third_y = k.add(&y, &k.mul(&slope, &k.sub(&third_x, &x)));
        Point::Affine {
            x: third_x,
            y: self.opposite(third_x, third_y),
        }
    }

    /// For each point, the inverse of its x less that of `from`, or 0 if there is none.
    fn inverse_runs(&self, from: Point<F::Elem>, points: &[Point<F::Elem>]) -> Vec<F::Elem> {
        let k = &self.k;
        let pairs = points.iter().map(|point| point.x().zip(from.x()));
        let runs = pairs.map(|pair| pair.map_or(k.zero(), |(x2, x)| k.sub(&x2, &x)));

        let mut inverses: Vec<_> = runs.collect();
        k.invert_slice(&mut inverses);
        inverses
    }

    /// Adds `step` to each point.
    pub(super) fn add_to_each(&self, points: &mut [Point<F::Elem>], step: Point<F::Elem>) {
        let k = &self.k;
        let inverses = self.inverse_runs(step, points);

        for (point, inverse) in points.iter_mut().zip(&inverses) {
            *point = match (step, *point) {
                (Point::Affine { x, y }, Point::Affine { x: x2, y: y2 }) if !k.is_zero(inverse) => {
                    self.sum_along(k.mul(&k.sub(&y2, &y), inverse), x, y, x2)
                }
                _ => self.add(*point, step),
            };
        }
    }

    /// For the offsets Q_1, …, Q_n, the x of P - Q_n, …, P - Q_1, P, P + Q_1, …, P + Q_n.
    pub(super) fn x_of_neighbours(
        &self,
        middle: Point<F::Elem>,
        offsets: &[Point<F::Elem>],
    ) -> Vec<Option<F::Elem>> {
        let k = &self.k;
        let n = offsets.len();
        let inverses = self.inverse_runs(middle, offsets);

        let mut xs = vec![middle.x(); 2 * n + 1];
        for (i, (&offset, inverse)) in offsets.iter().zip(&inverses).enumerate() {
            [xs[n - 1 - i], xs[n + 1 + i]] = match (middle, offset) {
                (Point::Affine { x, y }, Point::Affine { x: x2, y: y2 }) if !k.is_zero(inverse) => {
                    let falling = k.mul(&k.sub(&self.opposite(x2, y2), &y), inverse);
                    let rising = k.mul(&k.sub(&y2, &y), inverse);
                    [
                        Some(self.third_x(falling, x, x2)),
                        Some(self.third_x(rising, x, x2)),
                    ]
                }
                _ => [self.neg(offset), offset].map(|q| self.add(middle, q).x()),
            };
        }
        xs
    }

    pub(super) fn multiple(&self, point: Point<F::Elem>, factor: i128) -> Point<F::Elem> {
        let size = factor.unsigned_abs();
        let mut multiple = Point::Infinity;
        for bit in (0..u128::BITS - size.leading_zeros()).rev() {
            multiple = self.add(multiple, multiple);
            if size >> bit & 1 == 1 {
                multiple = self.add(multiple, point);
            }
        }
        if factor < 0 {
            self.neg(multiple)
        } else {
            multiple
        }
    }
}
