//! Fixed fields and composita.

use crate::{element, line};
use fftower_towers::{Curve, Error, ExtensionGraph, Formula, Function, Result};

/// The images of x and y.
type Automorphism = Vec<Function>;

/// The Hermitian curve over GF(16), and some of its automorphisms.
struct Hermitian {
    curve: Curve,
    translation: Automorphism,
    homology: Automorphism,
    diagonal: Automorphism,
    inversion: Automorphism,
}

impl Hermitian {
    fn new() -> Result<Self> {
        let line = line(16);
        let curve = line.adjoin("y", |y| y.power(4) + y + line.x().power(5))?;
        let x = &curve.x();
        let y = &curve.variables()[1];

        // The symbol 8 is a³, of order 5. The symbols 6 and 7 are a⁵ and a¹⁰, of order 3.
        let c = |symbol| element(&curve, symbol);
        Ok(Self {
            translation: map(x.power(1), y + 1)?,
            homology: map(c(8) * x, y.power(1))?,
            diagonal: map(c(6) * x, c(7) * y)?,
            inversion: map(x / y, 1 / y)?,
            curve,
        })
    }
}

fn map(x: Formula<Function>, y: Formula<Function>) -> Result<Automorphism> {
    Ok(vec![x.result()?, y.result()?])
}

#[test]
fn quotients_of_the_hermitian_curve_are_maximal_with_the_known_genus() -> Result<()> {
    let h = Hermitian::new()?;
    check_quotient(&h.curve, &[&h.translation], 2, 2)?;
    check_quotient(&h.curve, &[&h.homology], 5, 0)?;
    check_quotient(&h.curve, &[&h.diagonal], 3, 2)?;
    check_quotient(&h.curve, &[&h.inversion], 2, 2)?;
    check_quotient(&h.curve, &[&h.translation, &h.homology], 10, 0)
}

fn check_quotient(curve: &Curve, maps: &[&Automorphism], order: i64, genus: u64) -> Result<()> {
    let generators: Vec<Automorphism> = maps.iter().map(|map| map.to_vec()).collect();
    let mut graph = ExtensionGraph::default();
    let quotient = graph.fixed_field(curve, &generators)?;
    assert_eq!(quotient.genus()?, genus, "{quotient:?}");
    assert_eq!(quotient.count_places(1)?, 17 + 8 * genus);

    // The norm of a conorm multiplies by the degree of the extension.
    for place in quotient.places(1)?.iter().rev().take(3) {
        let above = graph.conorm(&place.clone().into(), curve)?;
        assert_eq!(graph.norm(&above, &quotient)?, (order * place).result()?);
    }

    let invariant = graph.lift(&quotient.variables()[quotient.height()], curve)?;
    for generator in &generators {
        assert!(
            invariant
                .substitute(generator)?
                .sub(&invariant)?
                .is_zero()?
        );
    }
    Ok(())
}

#[test]
fn a_map_that_leaves_the_curve_is_no_automorphism() -> Result<()> {
    let curve = Hermitian::new()?.curve;
    let shift = map(&curve.x() + 1, curve.variables()[1].power(1))?;

    let refusal = ExtensionGraph::default().fixed_field(&curve, &[shift]);
    assert!(matches!(refusal, Err(Error::NotAutomorphism(_))));
    Ok(())
}

#[test]
fn a_fixed_field_avoids_the_names_that_are_taken() -> Result<()> {
    let h = Hermitian::new()?;
    let names = |automorphism: &Automorphism, taken: &[&str]| {
        let taken: Vec<String> = taken.iter().map(|name| name.to_string()).collect();
        let group = std::slice::from_ref(automorphism);
        let quotient = ExtensionGraph::default().fixed_field_avoiding(&h.curve, group, &taken);
        quotient.unwrap().names().to_vec()
    };

    assert_eq!(names(&h.translation, &[]), ["x", "u"]);
    assert_eq!(names(&h.translation, &["x", "u", "v", "w"]), ["x", "u1"]);
    assert_eq!(names(&h.inversion, &[])[..2], ["u", "v"]);
    assert_eq!(names(&h.inversion, &["u", "w"])[..2], ["v", "u1"]);
    Ok(())
}

#[test]
fn a_compositum_carries_both_branches() -> Result<()> {
    let base = line(4);
    let x = &base.x();
    let a = element(&base, 2);
    let left = base.adjoin("y", |y| y.power(2) + y + x.power(3))?;
    let right = base.adjoin("z", |z| z.power(3) + x.power(2) + x + a)?;

    let mut graph = ExtensionGraph::default();
    let top = graph.compositum(&left, &right)?;
    assert_eq!(top.genus(), Ok(6));
    assert_eq!(graph.join(&left, &right), Some(top.clone()));

    let z = &right.variables()[1];
    assert_eq!(
        graph.conorm(&z.divisor()?, &top)?,
        graph.lift(z, &top)?.divisor()?
    );

    let twin = base.adjoin("w", |w| w.power(2) + w + x.power(3))?;
    let refusal = graph.compositum(&left, &twin).unwrap_err();
    assert!(refusal.to_string().contains("not linearly disjoint"));
    Ok(())
}
