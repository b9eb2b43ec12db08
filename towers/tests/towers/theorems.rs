//! Theorems that every tower obeys. A failure prints the smallest tower that it shrinks to.

use crate::random::{config, divisor, function, tower};
use fftower_algebra::{Elem, Field, Gf, GroebnerBasis, SeriesPoint};
use fftower_towers::{
    Curve, Divisor, ExtensionGraph, Formula, Function, Place, Prime, Residue, Result,
};
use malachite::{Integer, Natural};
use proptest::prelude::*;
use proptest::test_runner::TestCaseResult;

proptest! {
    #![proptest_config(config())]

    #[test]
    fn the_different_obeys_dedekind_and_gives_the_genus_of_the_reduced_basis(curve in tower()) {
        for prime in curve.ramified_primes()? {
            check_splitting(&curve, &prime)?;
        }

        let genus = curve.genus()?;
        prop_assert_eq!(curve.genus_from_integral_basis()?, genus);
        prop_assert_eq!(curve.canonical_divisor()?.degree(), 2 * genus as i64 - 2);
    }

    #[test]
    fn principal_divisors_have_degree_zero_and_residues_sum_to_zero(
        curve in tower(),
        plan in function(),
    ) {
        let f = plan.on(&curve);
        let divisor = f.divisor()?;
        prop_assert_eq!(divisor.degree(), 0, "{}", f);
        prop_assert!(divisor.is_principal()?, "{}", f);
        prop_assert_eq!(sum_of_residues(&f)?, curve.field().zero(), "{}", f);
    }

    #[test]
    fn riemann_roch_holds_for_bases_that_lie_in_their_spaces(
        curve in tower(),
        plan in divisor(),
    ) {
        check_riemann_roch_space(&plan.on(&curve))?;
    }

    #[test]
    fn counts_agree_with_lists_and_with_the_functional_equation(curve in tower()) {
        if curve.field().order() <= 4 {
            check_counts_against_lists(&curve)?;
            check_functional_equation(&curve)?;
        }
    }

    #[test]
    fn a_uniformiser_starts_with_t(curve in tower()) {
        let mut places = curve.different()?.support()?;
        places.extend(curve.places_over(&Prime::INFINITY)?);
        for place in places.iter().filter(|place| place.degree() <= 4) {
            let series = place.expand(&place.uniformiser()?, 1)?;
            prop_assert_eq!(series.format("t"), "t + O(t^2)", "at {}", place);
        }
    }

    #[test]
    fn conorms_to_more_constants_keep_principal_divisors(curve in tower(), plan in function()) {
        if curve.degree() <= 4 {
            let mut graph = ExtensionGraph::default();
            let larger = graph.extend_constants(&curve, Gf::new(curve.field().order().pow(2))?)?;

            let f = plan.on(&curve);
            let conorm = graph.conorm(&f.divisor()?, &larger)?;
            prop_assert_eq!(conorm, graph.lift(&f, &larger)?.divisor()?, "{}", f);
        }
    }

    #[test]
    fn gaps_are_where_the_dimension_stays(curve in tower()) {
        if curve.genus()? <= 8 {
            for place in curve.places(1)?.iter().rev().take(2) {
                check_gaps(place)?;
                check_presentation(place)?;
            }
        }
    }

    #[test]
    fn norms_traces_and_derivatives_obey_their_rules(curve in tower(), plan in function()) {
        if curve.degree() <= 4 {
            let f = plan.on(&curve);
            check_minimal_polynomial(&f)?;
            check_divisor_of_norm(&f)?;
            check_chain_rule(&f)?;
        }
    }
}

/// Σ e·f is the degree, and d ≥ e - 1 with equality exactly at the tame places.
fn check_splitting(curve: &Curve, prime: &Prime) -> TestCaseResult {
    let splitting = curve.splitting(prime)?;
    let total: usize = splitting.iter().map(|place| place.e * place.f).sum();
    prop_assert_eq!(total, curve.degree());

    for place in splitting {
        let is_tame = !(place.e as u64).is_multiple_of(curve.field().characteristic());
        let least = place.e as i64 - 1;
        prop_assert!(place.d >= least);
        prop_assert_eq!(place.d == least, is_tame);
    }
    Ok(())
}

/// The sum of the traces of the residues of f dx.
fn sum_of_residues(f: &Function) -> Result<Elem> {
    let k = f.curve().field();
    let poles = (&f.poles()? + f.curve().x().poles()?).result()?;

    let mut sum = k.zero();
    for place in poles.support()? {
        sum = k.add(&sum, &trace(&place, place.residue(f)?));
    }
    Ok(sum)
}

/// The trace from a residue field to K.
fn trace(place: &Place, mut conjugate: Residue) -> Elem {
    let residues = place.residue_field();
    let mut sum = residues.zero();
    for _ in 0..place.degree() {
        sum = residues.add(&sum, &conjugate);
        conjugate = residues.pow(&conjugate, residues.base().order());
    }
    *sum.in_base().expect("a trace lies in K")
}

fn check_riemann_roch_space(divisor: &Divisor) -> TestCaseResult {
    let curve = divisor.curve();
    let basis = divisor.basis()?;
    let dual = (&curve.canonical_divisor()? - divisor).result()?.basis()?;

    let difference = basis.len() as i64 - dual.len() as i64;
    prop_assert_eq!(
        difference,
        divisor.degree() + 1 - curve.genus()? as i64,
        "{}",
        divisor
    );
    prop_assert_eq!(basis.len() as u64, divisor.dimension()?, "{}", divisor);

    let functions = basis.functions()?;
    for f in functions.iter().rev().take(2) {
        // v_P(f) ≥ -G_P can fail only at a pole of f, or at a place of G.
        for (place, _) in f.poles()?.terms().into_iter().chain(divisor.terms()) {
            let least = -divisor.multiplicity(&place);
            prop_assert!(place.valuation(f)? >= least, "{} in L({})", f, divisor);
        }
    }

    let points = curve.rational_places()?;
    let values = basis.values(&points)?;
    for (j, place) in points.places()?.iter().enumerate() {
        if divisor.multiplicity(place) == 0 {
            for (i, f) in functions.iter().enumerate() {
                prop_assert_eq!(place.value(f)?, values[(i, j)].into(), "{} at {}", f, place);
            }
        }
    }
    Ok(())
}

fn check_counts_against_lists(curve: &Curve) -> TestCaseResult {
    for degree in 1..=3 {
        prop_assert_eq!(curve.count_places(degree)?, curve.places(degree)?.len());
    }
    prop_assert_eq!(curve.rational_places()?.places()?, curve.places(1)?);
    Ok(())
}

/// The count just beyond the genus is not used to build L, so Newton's identity for it tests the
/// functional equation.
fn check_functional_equation(curve: &Curve) -> TestCaseResult {
    let g = curve.genus()? as usize;
    let q = curve.field().order();
    if g == 0 || q.saturating_pow(g as u32 + 1) > 4096 {
        return Ok(());
    }

    let l = curve.l_polynomial()?;
    let mut identity = &l[g + 1] * Integer::from(g + 1);
    for r in 1..=g + 1 {
        let power_sum = Integer::from(q.pow(r as u32) + 1) - Integer::from(points(curve, r)?);
        identity += power_sum * &l[g + 1 - r];
    }
    prop_assert_eq!(identity, 0);
    Ok(())
}

/// The number of points over the extension of degree r.
fn points(curve: &Curve, r: usize) -> Result<Natural> {
    let mut count = Natural::from(0u32);
    for d in (1..=r).filter(|&d| r.is_multiple_of(d)) {
        count += curve.count_places(d)? * Natural::from(d);
    }
    Ok(count)
}

fn check_gaps(place: &Place) -> TestCaseResult {
    let dimension = |n: u64| (n as i64 * place).result()?.dimension();

    let mut gaps = Vec::new();
    for n in 1..2 * place.curve().genus()? {
        if dimension(n)? == dimension(n - 1)? {
            gaps.push(n);
        }
    }
    prop_assert_eq!(place.semigroup()?.gaps(), gaps, "at {}", place);
    Ok(())
}

/// The relations are a reduced Gröbner basis, and the first one holds between the generators.
fn check_presentation(place: &Place) -> TestCaseResult {
    const TERMS: usize = 90;
    let presentation = place.presentation()?;
    let relations = presentation.relations.polynomials();

    let buchberger = GroebnerBasis::new(relations, presentation.relations.order().clone());
    prop_assert_eq!(buchberger.polynomials(), relations);

    let Some(relation) = relations.first() else {
        prop_assert_eq!(place.curve().genus()?, 0);
        return Ok(());
    };
    let mut series = Vec::new();
    for (i, f) in presentation.generators.iter().enumerate() {
        series.push((i, place.expand(f, TERMS)?));
    }
    let value = SeriesPoint::new(place.residue_field(), TERMS, series).evaluate(relation);
    prop_assert!(value.valuation_bound() > 0, "at {}", place);
    Ok(())
}

/// f is a root of its minimal polynomial over K(x), whose second coefficient gives the trace.
fn check_minimal_polynomial(f: &Function) -> TestCaseResult {
    let curve = f.curve();
    let line = curve.levels()[0];
    let polynomial = f.minimal_polynomial(line)?;

    let mut value: Formula<Function> = 0 * f;
    for coefficient in polynomial.iter().rev() {
        value = (value * f + coefficient).result()?.normal_form().into();
    }
    prop_assert!(value.result()?.is_zero()?, "{}", f);

    if polynomial.len() == curve.degree() + 1 {
        let sum = (&f.trace(line)? + &polynomial[curve.degree() - 1]).result()?;
        prop_assert!(sum.is_zero()?, "{}", f);
    }
    Ok(())
}

/// The divisor of the norm is the norm of the divisor.
fn check_divisor_of_norm(f: &Function) -> TestCaseResult {
    let line = f.curve().levels()[0];
    let mut graph = ExtensionGraph::default();
    graph.insert(f.curve());

    let norm_of_divisor = graph.norm(&f.divisor()?, line)?;
    prop_assert_eq!(norm_of_divisor, f.norm(line)?.divisor()?, "{}", f);
    Ok(())
}

/// df/dt = df/dx · dx/dt at a place.
fn check_chain_rule(f: &Function) -> TestCaseResult {
    const TERMS: usize = 60;
    let curve = f.curve();
    let place = &curve.places_over(&Prime::INFINITY)?[0];

    let df_dt = place.expand(f, TERMS)?.derivative();
    let df_dx = place.expand(&f.derivative()?, TERMS)?;
    let dx_dt = place.expand(&curve.x(), TERMS)?.derivative();
    prop_assert_eq!((&df_dt - &(&df_dx * &dx_dt)).valuation(), None, "{}", f);
    Ok(())
}
