//! Small curves for the worked tests beside the algorithms.

use crate::Curve;
use fftower_algebra::Gf;

/// K(x), for the field K of this order.
pub(crate) fn line(order: u64) -> Curve {
    Curve::rational(Gf::new(order).unwrap(), "x")
}

/// y² = x³ + 2 over GF(5), which has 6 rational places. The two over x = 0 form one of degree 2.
pub(crate) fn elliptic() -> Curve {
    let line = line(5);
    let x = &line.x();
    line.adjoin("y", |y| y.power(2) - x.power(3) - 2).unwrap()
}

/// y² = x²(x + 1) over GF(5), which has two places at the origin, where y/x is 1 and -1.
pub(crate) fn nodal_cubic() -> Curve {
    let line = line(5);
    let x = &line.x();
    let curve = line.adjoin("y", |y| y.power(2) - x.power(2) * (x + 1));
    curve.unwrap()
}

/// y² = 2·(x⁶ - x² + 1) over GF(3), which has genus 2 and no rational place.
pub(crate) fn pointless() -> Curve {
    let line = line(3);
    let x = &line.x();
    let curve = line.adjoin("y", |y| y.power(2) - 2 * (x.power(6) - x.power(2) + 1));
    curve.unwrap()
}
