//! The Newton polygon Δ of a polynomial in x and y, and the lattice points of its multiples.

use fftower_algebra::integer::gcd;
use itertools::Itertools;

/// The exponents of x and y in a monomial.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Point {
    pub(super) x: i64,
    pub(super) y: i64,
}

/// The convex hull of points that have no negative coordinate, and do not lie on one line.
pub(super) struct Polygon {
    /// Anticlockwise.
    vertices: Vec<Point>,
}

/// Twice the area of a triangle, which is positive if its corners run anticlockwise.
fn turn(a: Point, b: Point, c: Point) -> i64 {
    (b.x - a.x) * (c.y - a.y) - (b.y - a.y) * (c.x - a.x)
}

impl Polygon {
    /// By Andrew's monotone chains: the lower one from left to right, and the upper one back.
    pub(super) fn hull_of(mut points: Vec<Point>) -> Self {
        points.sort();
        let mut vertices = Vec::new();
        for _ in 0..2 {
            let mut chain = Vec::new();
            for &point in &points {
                while matches!(chain[..], [.., a, b] if turn(a, b, point) <= 0) {
                    chain.pop();
                }
                chain.push(point);
            }
            chain.pop();
            vertices.extend(chain);
            points.reverse();
        }
        Self { vertices }
    }

    /// The greatest coordinates.
    pub(super) fn corner(&self) -> Point {
        let origin = Point { x: 0, y: 0 };
        self.vertices.iter().fold(origin, |corner, vertex| Point {
            x: corner.x.max(vertex.x),
            y: corner.y.max(vertex.y),
        })
    }

    /// The edges of s·Δ.
    fn edges(&self, s: i64) -> impl Iterator<Item = [Point; 2]> {
        let scaled = self.vertices.iter().map(move |v| Point {
            x: s * v.x,
            y: s * v.y,
        });
        scaled.circular_tuple_windows().map(|(a, b)| [a, b])
    }

    /// The number of lattice points inside s·Δ, by Pick's theorem.
    pub(super) fn interior_points(&self, s: usize) -> f64 {
        let origin = Point { x: 0, y: 0 };
        let twice_area: i64 = self.edges(1).map(|[a, b]| turn(origin, a, b)).sum();
        let lengths = self
            .edges(1)
            .map(|[a, b]| gcd(a.x.abs_diff(b.x), a.y.abs_diff(b.y)));

        let s = s as f64;
        (twice_area as f64 * s * s - lengths.sum::<u64>() as f64 * s) / 2.0 + 1.0
    }

    /// The lattice points of s·Δ for s ≥ 1, in one list for each vertex, each open edge and the
    /// interior that has any.
    pub(super) fn faces(&self, s: usize) -> Vec<Vec<Point>> {
        let s = s as i64;
        let corner = self.corner();
        let edges = self.edges(s).collect_vec();

        let mut points = Vec::new();
        for (y, x) in (0..=s * corner.y).cartesian_product(0..=s * corner.x) {
            let point = Point { x, y };
            let sides = edges.iter().map(|&[a, b]| turn(a, b, point));
            if sides.clone().all(|side| side >= 0) {
                points.push((sides.positions(|side| side == 0).collect_vec(), point));
            }
        }

        points.sort();
        let faces = points.chunk_by(|(edges, _), (others, _)| edges == others);
        faces
            .map(|face| face.iter().map(|&(_, point)| point).collect())
            .collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_triangle_of_an_elliptic_curve() {
        let exponents = [(0, 2), (1, 1), (3, 0), (1, 0), (0, 0)];
        let polygon = Polygon::hull_of(exponents.map(|(x, y)| Point { x, y }).to_vec());
        assert_eq!(polygon.vertices.len(), 3);
        assert_eq!(polygon.interior_points(1), 1.0);
        assert_eq!(polygon.interior_points(2), 7.0);

        // The doubled edges have the lengths 6, 2 and 4.
        let sizes = polygon.faces(2).iter().map(Vec::len).sorted().collect_vec();
        assert_eq!(sizes, [1, 1, 1, 1, 3, 5, 7]);
    }
}
