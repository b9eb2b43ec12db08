//! Plane models with a singular point.

use crate::{element, line};
use fftower_towers::Result;

#[test]
fn the_integral_basis_of_a_cusp_has_a_denominator() -> Result<()> {
    let line = line(5);
    let cusp = line.adjoin("y", |y| y.power(2) - line.x().power(5))?;
    assert_eq!(format!("{:?}", cusp.integral_basis()?), "[1, y/x^2]");
    Ok(())
}

#[test]
fn the_places_at_a_node_order_by_their_slopes() -> Result<()> {
    let line = line(5);
    let x = &line.x();
    let node = line.adjoin("y", |y| y.power(2) - x.power(2) * (x + 1))?;
    let slope = node.variables()[1].div(x)?;

    let places = node.rational_places()?;
    assert_eq!(places.place(0)?.value(&slope)?, element(&node, 1).into());
    assert_eq!(places.place(1)?.value(&slope)?, element(&node, 4).into());
    assert_eq!(places.place(1)?.describe()?, "place(x = 0, y = 0; 2 of 2)");
    Ok(())
}
