//! The fixed field of a finite group of automorphisms, as a tower of its own.
//!
//! The levels of the curve that the group fixes are kept. Invariants are then adjoined, the
//! simplest first, until the degree is right. The equation of each is found as a linear relation
//! between series, taken to more terms than a function with such poles can vanish to.

use crate::{Curve, Error, Function, Limit, Place, Prime, Result};
use fftower_algebra::{Field, Gf, MPoly, Matrix, Monomial, SeriesPoint};
use itertools::Itertools;

/// The images of the variables.
type Automorphism = Vec<Function>;

pub(super) struct Quotient {
    pub(super) curve: Curve,
    pub(super) images: Vec<Function>,
    pub(super) order: usize,
}

pub(super) fn quotient(
    curve: &Curve,
    generators: &[Automorphism],
    taken: &[String],
) -> Result<Quotient> {
    let group = closure(curve, generators)?;
    let (variables, order) = (curve.variables(), group.len());
    let orbits = (0..variables.len())
        .map(|i| {
            group
                .iter()
                .map(|g| g[i].clone())
                .unique_by(Function::to_string)
                .collect_vec()
        })
        .collect_vec();
    let kept = orbits.iter().take_while(|orbit| orbit.len() == 1).count();
    let mut quotient = match kept {
        0 => {
            let base = base_invariant(&variables, &orbits)?;
            let line = Curve::rational_within(
                *curve.field(),
                &name_for(&base, curve, taken),
                curve.budget().clone(),
            );
            Quotient {
                curve: line,
                images: vec![base],
                order,
            }
        }
        _ => Quotient {
            curve: curve.levels()[kept - 1].clone(),
            images: variables[..kept].to_vec(),
            order,
        },
    };
    let degree = quotient.images[0].poles()?.degree() as usize / order;
    // The traces of a basis over the new base span the fixed field, so the search ends.
    let norms = orbits
        .iter()
        .skip(kept)
        .map(|orbit| symmetric_functions(orbit))
        .flatten_ok();
    let products = (0..(degree * order) as u32).flat_map(|n| {
        curve
            .monomials()
            .into_iter()
            .map(move |m| m.with_exponent(0, n))
    });
    let traces = products.map(|monomial| {
        let f = Function::from_polynomial(curve, MPoly::monomial(curve.field(), monomial));
        group.iter().try_fold(f.sub(&f)?, |sum, g| {
            sum.add(&f.substitute(g)?.normal_form()?)
        })
    });
    let mut invariants = norms.chain(traces);
    while quotient.curve.degree() < degree {
        let invariant = invariants
            .next()
            .expect("the traces span the fixed field")?;
        if invariant.to_constant()?.is_none() {
            quotient.adjoin(curve, invariant, degree, taken)?;
        }
    }
    Ok(quotient)
}

/// Every element of the group.
fn closure(curve: &Curve, generators: &[Automorphism]) -> Result<Vec<Automorphism>> {
    let normalise = |map: &Automorphism| {
        map.iter()
            .map(|f| f.on(curve)?.normal_form())
            .collect::<Result<Vec<_>>>()
    };
    let generators: Vec<_> = generators.iter().map(normalise).collect::<Result<_>>()?;
    for map in &generators {
        if map.len() != curve.names().len() {
            return Err(Error::NotAutomorphism(
                "it must give an image for each variable".to_owned(),
            ));
        }
        for (equation, name) in curve.equations().into_iter().zip(&curve.names()[1..]) {
            if !Function::from_polynomial(curve, equation.clone())
                .substitute(map)?
                .is_zero()?
            {
                return Err(Error::NotAutomorphism(format!(
                    "the images do not satisfy the equation of `{name}`"
                )));
            }
        }
        if map[0].poles()?.degree() != curve.degree() as i64 {
            return Err(Error::NotAutomorphism("it is not invertible".to_owned()));
        }
    }
    let mut group = vec![normalise(&curve.variables())?];
    let mut seen = std::collections::BTreeSet::from([format!("{:?}", group[0])]);
    let mut next = 0;
    while let Some(element) = group.get(next).cloned() {
        for generator in &generators {
            let product = normalise(
                &element
                    .iter()
                    .map(|f| f.substitute(generator))
                    .collect::<Result<_>>()?,
            )?;
            if seen.insert(format!("{product:?}")) {
                group.push(product);
            }
        }
        curve.budget().check(Limit::Group, group.len())?;
        next += 1;
    }
    Ok(group)
}

/// The elementary symmetric functions of an orbit, the product first.
fn symmetric_functions(orbit: &[Function]) -> Result<Vec<Function>> {
    let mut functions = vec![orbit[0].pow(0)?];
    for f in orbit {
        functions.insert(0, functions[0].mul(f)?.normal_form()?);
        for i in 1..functions.len() - 1 {
            functions[i] = functions[i].add(&functions[i + 1].mul(f)?)?.normal_form()?;
        }
    }
    functions.pop();
    Ok(functions)
}

/// A separating invariant: a generator of the fixed field of K(x) if the group keeps K(x), and
/// else one of least degree that the orbits of the variables give.
fn base_invariant(variables: &[Function], orbits: &[Vec<Function>]) -> Result<Function> {
    let keeps_line = orbits[0]
        .iter()
        .all(|f| f.numerator().variable_count() <= 1);
    let mut best: Option<(i64, Function)> = None;
    for orbit in &orbits[..if keeps_line { 1 } else { variables.len() }] {
        for f in symmetric_functions(orbit)? {
            if !f.derivative()?.is_zero()? {
                let degree = f.poles()?.degree();
                best = best
                    .filter(|(least, _)| *least <= degree)
                    .or(Some((degree, f)));
            }
        }
    }
    Ok(best
        .expect("x is separating, so some coefficient of its equation is")
        .1)
}

/// The name of the variable that an invariant is, or else an unused one.
fn name_for(invariant: &Function, curve: &Curve, taken: &[String]) -> String {
    let is_free = |name: &String| {
        !curve.names().contains(name) && !taken.contains(name) && name != curve.field().name()
    };
    let fresh = ["u", "v", "w"]
        .map(String::from)
        .into_iter()
        .chain((1..).map(|i| format!("u{i}")))
        .filter(is_free);
    Some(invariant.to_string())
        .filter(|name| curve.names().contains(name))
        .into_iter()
        .chain(fresh)
        .next()
        .unwrap_or_default()
}

impl Quotient {
    /// Extends the tower by an invariant, unless it is there already.
    fn adjoin(
        &mut self,
        curve: &Curve,
        invariant: Function,
        degree: usize,
        taken: &[String],
    ) -> Result<()> {
        let (k, name) = (
            curve.field(),
            name_for(&invariant, curve, &[taken, self.curve.names()].concat()),
        );
        let images = [&self.images[..], std::slice::from_ref(&invariant)].concat();
        let poles: Vec<u64> = images
            .iter()
            .map(|f| Ok(f.poles()?.degree() as u64))
            .collect::<Result<_>>()?;
        let places: Vec<_> = Prime::all(k)
            .take(8)
            .map(|prime| curve.first_place(&prime))
            .collect::<Result<_>>()?;
        let place = places
            .iter()
            .min_by_key(|place| place.degree())
            .ok_or(Error::NoPlace)?;
        let (lower, top) = (
            self.curve.monomials(),
            (degree / self.curve.degree()) as u32,
        );
        let extension = curve.budget().with_terms(1, |height| {
            let monomials = itertools::iproduct!(0..=top, 0..=height as u32, &lower)
                .map(|(n, i, m)| m.with_exponent(0, i).with_exponent(images.len() - 1, n));
            let Some(equation) = first_relation(place, &images, &poles, &monomials.collect_vec())?
            else {
                return Ok(None);
            };
            if equation.degree_in(images.len() - 1) == 1 {
                return Ok(Some(None));
            }
            // A multiple of the minimal polynomial can have smaller coefficients than it has.
            match self.curve.extend_polynomial(&name, &equation) {
                Err(Error::Reducible) => Ok(None),
                other => Ok(Some(Some(other?))),
            }
        })?;
        if let Some(extension) = extension {
            (self.curve, self.images) = (extension, images);
        }
        Ok(())
    }
}

/// The relation between the values of the monomials that ends with the earliest one.
fn first_relation(
    place: &Place,
    images: &[Function],
    poles: &[u64],
    monomials: &[Monomial],
) -> Result<Option<MPoly<Gf>>> {
    let (k, budget) = (place.curve().field(), place.curve().budget());
    let most_zeros = monomials
        .iter()
        .fold(Monomial::default(), |lcm, m| lcm.lcm(m))
        .weight(poles) as usize
        / place.degree();
    budget.check_matrix(monomials.len(), 2 * most_zeros * place.degree())?;
    let rows = budget.with_terms(most_zeros + 1, |terms| {
        let series: Vec<_> = images
            .iter()
            .enumerate()
            .map(|(i, f)| Ok((i, place.expand(f, terms)?)))
            .collect::<Result<_>>()?;
        let mut point = SeriesPoint::new(place.residue_field(), terms, series);
        let values = monomials
            .iter()
            .map(|m| point.evaluate(&MPoly::monomial(k, m.clone())))
            .collect_vec();
        let from = values
            .iter()
            .map(|value| value.valuation_bound())
            .fold(0, i64::min);
        Ok(values
            .iter()
            .map(|value| value.window(from, most_zeros + 1 + from.unsigned_abs() as usize))
            .collect::<Option<Vec<_>>>())
    })?;
    let entry = |i: usize, j: usize| {
        rows[j][i / place.degree()]
            .coordinates()
            .get(i % place.degree())
            .copied()
            .unwrap_or_else(|| k.zero())
    };
    let relations = Matrix::from_fn(k, rows[0].len() * place.degree(), rows.len(), entry).kernel();
    Ok(relations
        .iter_rows()
        .next()
        .map(|relation| MPoly::new(k, monomials.iter().cloned().zip(relation.iter().copied()))))
}
