//! The engine against theorems and naive methods, on random towers and on known ones.

mod galois;
mod garcia_stichtenoth;
mod graph;
mod jacobians;
mod models;
mod operators;
mod oracle;
mod random;
mod refusals;
mod singular;
mod spaces;
mod symmetries;
mod theorems;
mod zeta;

use fftower_algebra::{Elem, Gf};
use fftower_towers::Curve;

/// K(x), for the field K of this order.
fn line(order: u64) -> Curve {
    Curve::rational(Gf::new(order).unwrap(), "x")
}

/// The constant of a curve that has this symbol.
fn element(curve: &Curve, symbol: u64) -> Elem {
    curve.field().element(symbol).unwrap()
}
