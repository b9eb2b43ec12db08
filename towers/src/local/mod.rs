//! Lifting a place through one step of a tower, by Newton polygons and Hensel's lemma.
//!
//! # The problem
//!
//! A place P of a function field F has a residue field k and a uniformiser u, and the completion
//! of F at P is the field k((u)) of Laurent series. A [`Branch`] stores P as that embedding: a
//! series for each variable of F. On K(x) it is x = α + u, or x = 1/u at infinity.
//!
//! Let F' = F(y), where f(y) = 0 is a [`Step`]. With series in place of the variables of F, f is a
//! polynomial over k((u)), and the places of F' above P correspond to its irreducible factors. For
//! each of them we want a residue field k', a uniformiser t, and u and y as series in k'((t)). The
//! other variables follow by substituting u(t) into their series at P.
//!
//! # The method
//!
//! The files call the unknown v in every system of coordinates, so at first v is y. A root is
//! *small*, or v ≈ 0, if its valuation is positive, and *smaller* means of higher valuation.
//!
//! 1. [`polygon`]: the Newton polygon of f sorts the roots by their valuation m/q, one edge for
//!    each. The edge's *residual polynomial* sorts them further, by the value ξ of y^q/u^m.
//! 2. [`chart`]: a change of coordinates (u, y) → (u₁, v₁), a *chart*, moves the roots that belong
//!    to one ξ to v₁ ≈ 0. It multiplies the ramification index by q, and ξ joins the residue field.
//!    The edge is *wild* if the characteristic divides q. Its chart makes u depend on v₁ too.
//! 3. [`isolate`]: if ξ is a multiple root of the residual polynomial, steps 1 and 2 are repeated
//!    in the new chart. If it is simple, the chart holds a single root, and so a single place. The
//!    last u₁ is its uniformiser t.
//! 4. [`hensel`]: in the last chart, v₁ is a power series in t, and Newton's iteration finds as
//!    many terms as are wanted. Going back through the charts gives u(t) and y(t).
//!
//! [`lift`] holds the result and the series found so far, and [`branch`] chains the steps.
//!
//! # A worked example
//!
//! Take y² + y = x³ over GF(2) at the pole of x. There u = 1/x, and f = u⁻³ + y + y².
//!
//! 1. The points (j, valuation of the coefficient of y^j) are (0, -3), (1, 0) and (2, 0). Their
//!    lower hull is one edge, from (0, -3) to (2, 0), so both roots have the valuation m/q = -3/2.
//!    The terms on the edge are u⁻³·(1 + z) with z = y²u³, so the residual polynomial is 1 + z.
//! 2. The edge is wild. Its chart for ξ = 1 is u = t²·w and y = t⁻³/w, with w = 1 + v₁.
//! 3. ξ is simple, so there is one place, with e = 2. Its uniformiser is t = x/y.
//! 4. In the chart, t⁶w³·f = v₁ + t³·(1 + v₁²), whose small root is v₁ = t³ + t⁹ + …. Hence
//!    u = t² + t⁵ + t¹¹ + … and y = t⁻³ + 1 + t³ + ….
//!
//! The different exponent is the valuation of du/dt = t⁴ + …, which is 4. The tests at the end of
//! this file run this example, a tame one, and one that needs two charts.
//!
//! # Precision
//!
//! No precision is estimated in advance. A series carries its own error term O(t^n), and a count
//! of `terms` starts at the leading term. Where the known terms do not decide a question, the
//! answer is `None`, and `Budget::with_terms` asks again with twice as many. A request for n terms
//! in t becomes one for about n/e terms in u at the place below, and so on down to K(x), where the
//! series of x is exact. A series is *zero so far* if all its known terms are 0.
//!
//! # Cost
//!
//! Steps 1 to 3 run once for each place below, on short series. n terms of y cost a few
//! evaluations of f on series of about n terms, since Newton's iteration doubles the precision.
//!
//! The order in which the places are found and the choice of each chart fix the uniformisers and
//! the moduli of the residue fields. Stored codewords and certificates depend on them.

mod branch;
mod chart;
mod hensel;
mod isolate;
mod lift;
mod polygon;
mod prime;
mod step;

pub(crate) use branch::{Branch, BranchKey};
pub(crate) use chart::Blowup;
pub use prime::Prime;
pub(crate) use step::Step;

use fftower_algebra::{Elem, Extension, ExtensionElem, Gf, Series};

/// The residue field of a place, as an extension of K.
///
/// ```
/// use fftower_algebra::Gf;
/// use fftower_towers::Curve;
///
/// let line = Curve::rational(Gf::new(3)?, "x");
/// assert_eq!(line.places(2)?[0].residue_field().degree(), 2);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub type ResidueField = Extension<Gf>;

/// An element of a residue field.
///
/// ```
/// use fftower_algebra::{Field, Gf};
/// use fftower_towers::Curve;
///
/// // At the zero of x² + 1, the value of x lies outside K, and that of x² is -1.
/// let line = Curve::rational(Gf::new(3)?, "x");
/// let place = &line.places(2)?[0];
/// assert_eq!(place.value(&line.x())?.in_base(), None);
/// assert_eq!(place.value(&line.x().pow(2)?)?, line.field().integer(-1).into());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub type Residue = ExtensionElem<Elem>;

/// A Laurent series in the uniformiser t of a place.
///
/// ```
/// use fftower_algebra::Gf;
/// use fftower_towers::Curve;
///
/// let line = Curve::rational(Gf::new(5)?, "x");
/// let f = (1 / (1 - line.x())).result()?;
/// let series = line.places(1)?[0].expand(&f, 3)?;
/// assert_eq!(series.format("t"), "1 + t + t^2 + O(t^3)");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub type Expansion = Series<ResidueField>;

/// A series in u as a series in t, where `u` is the uniformiser below as a series in t.
pub(crate) fn in_new_uniformiser(series: &Expansion, u: &Expansion, terms: usize) -> Expansion {
    let field = u.field();
    if field.degree() > 1 || u.is_exact() || series.coefficients().is_empty() {
        return series.compose(u, terms).expect("a uniformiser vanishes");
    }

    // A wild substitution takes many short products, which are much quicker on plain elements of K.
    let composition = over_constants(series).compose(&over_constants(u), terms);
    let composition = composition.expect("a uniformiser vanishes");
    let coefficients = composition.coefficients().iter().map(|&c| c.into());
    Series::new(
        field,
        composition.valuation_bound(),
        coefficients.collect(),
        composition.precision(),
    )
}

/// A series at a rational place, as a series over K.
pub(crate) fn over_constants(series: &Expansion) -> Series<Gf> {
    let coefficients = series.coefficients().iter().map(|c| c.coordinates()[0]);
    let k = series.field().base();
    Series::new(
        k,
        series.valuation_bound(),
        coefficients.collect(),
        series.precision(),
    )
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Budget;
    use fftower_algebra::{Field, MPoly, Monomial};
    use std::sync::Arc;

    const X: usize = 0;
    const Y: usize = 1;

    /// The places over a prime for the equation Σ c·x^i·y^j = 0, whose terms are (c, [i, j]).
    fn lift(k: &Gf, prime: &Prime, terms: &[(i64, [u32; 2])]) -> Arc<[Arc<Branch>]> {
        let terms = terms
            .iter()
            .map(|(c, exponents)| (Monomial::new(exponents.to_vec()), k.integer(*c)));
        let step = Arc::new(Step::new(MPoly::new(k, terms), Y));
        let below = Arc::new(Branch::of_prime(k, prime, &Budget::default()));
        below.lift(&step).unwrap()
    }

    /// The first terms of a variable's series, without the error term.
    fn leading_terms(branch: &Branch, variable: usize, terms: usize) -> String {
        let series = branch.variable(variable, terms).unwrap();
        series.known_part().format("t")
    }

    #[test]
    fn a_wild_edge_changes_the_uniformiser() {
        // y² + y = x³ at infinity, as at the top of this file.
        let k = Gf::new(2).unwrap();
        let equation = [(1, [0, 2]), (1, [0, 1]), (-1, [3, 0])];
        let [place] = &lift(&k, &Prime::INFINITY, &equation)[..] else {
            panic!("there is one place");
        };

        let u = place.variable(X, 10).unwrap().inverse(10).unwrap();
        assert_eq!(u.format("t"), "t^2 + t^5 + t^11 + O(t^12)");
        assert_eq!(leading_terms(place, Y, 7), "t^-3 + 1 + t^3");
        assert_eq!(place.ramification_index(), 2);
        assert_eq!(place.relative_different(), Ok(4));
    }

    #[test]
    fn simple_residual_roots_give_one_place_each() {
        // y² = x² + x³ has the residual polynomial z² - 1 at x = 0, and y = ±x·√(1 + x).
        let k = Gf::new(5).unwrap();
        let equation = [(1, [0, 2]), (-1, [2, 0]), (-1, [3, 0])];
        let places = lift(&k, &Prime::rational(&k, k.zero()), &equation);

        let mut roots: Vec<_> = places.iter().map(|p| leading_terms(p, Y, 3)).collect();
        roots.sort();
        assert_eq!(roots, ["4*t + 2*t^2 + 2*t^3", "t + 3*t^2 + 3*t^3"]);
    }

    #[test]
    fn a_multiple_residual_root_needs_a_second_chart() {
        // (y - x)² = x³ has the residual polynomial (z - 1)². With y = x·(1 + v₁), v₁² = x.
        let k = Gf::new(5).unwrap();
        let equation = [(1, [0, 2]), (-2, [1, 1]), (1, [2, 0]), (-1, [3, 0])];
        let [place] = &lift(&k, &Prime::rational(&k, k.zero()), &equation)[..] else {
            panic!("there is one place");
        };

        assert_eq!(leading_terms(place, X, 6), "t^2");
        assert_eq!(leading_terms(place, Y, 6), "t^2 + t^3");
        assert_eq!(place.relative_different(), Ok(1));
    }

    #[test]
    fn an_irreducible_residual_polynomial_extends_the_residue_field() {
        // y² = 2 + x at x = 0, where 2 is no square in GF(5).
        let k = Gf::new(5).unwrap();
        let equation = [(1, [0, 2]), (-2, [0, 0]), (-1, [1, 0])];
        let places = lift(&k, &Prime::rational(&k, k.zero()), &equation);

        assert_eq!(places.len(), 1);
        assert_eq!(places[0].relative_degree(), 2);
    }
}
