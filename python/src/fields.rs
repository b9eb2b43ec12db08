//! What fields, their elements and series are made of. An element of K crosses as its symbol.

use crate::crew;
use crate::failure::{Failure, Result};
use crate::value::{Handle, expected};
use fftower::algebra::{Elem, Field, Gf, Poly};
use fftower::lang::Value;
use fftower::towers::{Residue, ResidueField};
use pyo3::prelude::*;

crate::exports!(
    field,
    field_parts,
    symbol,
    residue,
    residue_parts,
    series_parts
);

/// An element of a residue field, by its coordinates over K.
type Coordinates = Vec<u64>;

/// For each root of a residue field, the coefficients of its polynomial.
type Moduli = Vec<Vec<Coordinates>>;

/// The field of an order, with the default modulus unless one is given.
#[pyfunction]
fn field(py: Python<'_>, order: u64, name: String, modulus: Option<Vec<u64>>) -> Result<Handle> {
    crew::run(py, move || {
        let field = match modulus {
            Some(modulus) => Gf::with_modulus(order, &modulus)?,
            None => Gf::new(order)?,
        };
        Ok(Handle(Value::Field(field.named(&name))))
    })
}

/// The characteristic, the modulus, and the name and the symbol of the generator.
#[pyfunction]
fn field_parts(field: &Handle) -> Result<(u64, Vec<u64>, &'static str, u64)> {
    let k = field.to_field()?;
    let generator = k.symbol(k.generator());
    Ok((
        k.characteristic(),
        k.modulus().to_vec(),
        k.name(),
        generator,
    ))
}

/// The symbol of an element, if it lies in K.
#[pyfunction]
fn symbol(element: &Handle) -> Option<u64> {
    match &element.0 {
        Value::Element(k, element) => Some(k.symbol(*element)),
        Value::Residue(field, residue) => Some(field.base().symbol(*residue.in_base()?)),
        _ => None,
    }
}

/// The inverse of [`residue_parts`].
#[pyfunction]
fn residue(
    py: Python<'_>,
    field: &Handle,
    moduli: Moduli,
    coordinates: Coordinates,
) -> Result<Handle> {
    let k = field.to_field()?;
    crew::run(py, move || {
        let mut residues = ResidueField::trivial(&k);
        for modulus in &moduli {
            let coefficients = modulus.iter().map(|own| read_residue(&residues, own));
            let polynomial = Poly::new(&residues, coefficients.collect::<Result<_>>()?);
            residues = residues.adjoin(&polynomial)?;
        }

        let residue = read_residue(&residues, &coordinates)?;
        Ok(Handle(Value::Residue(residues, residue)))
    })
}

/// The residue field and the coordinates of an element, if it has come from a place.
#[pyfunction]
fn residue_parts(element: &Handle) -> Option<(Moduli, Coordinates)> {
    let Value::Residue(field, residue) = &element.0 else {
        return None;
    };
    let k = field.base();
    let write = |residue: &Residue| residue.coordinates().iter().map(|&c| k.symbol(c)).collect();

    let moduli = field.moduli().into_iter();
    let moduli = moduli.map(|modulus| modulus.coefficients().iter().map(write).collect());
    Some((moduli.collect(), write(residue)))
}

/// The first exponent, the coefficients from there on, and the precision unless it is exact.
#[pyfunction]
fn series_parts(series: &Handle) -> Result<(i64, Vec<Handle>, Option<i64>)> {
    let Value::Series(series) = &series.0 else {
        return Err(expected("a series"));
    };

    let handle = |c: &Residue| Handle(Value::Residue(series.field().clone(), c.clone()));
    let coefficients = series.coefficients().iter().map(handle).collect();
    let precision = (!series.is_exact()).then(|| series.precision());
    Ok((
        series.valuation().or(precision).unwrap_or(0),
        coefficients,
        precision,
    ))
}

fn read_residue(field: &ResidueField, coordinates: &[u64]) -> Result<Residue> {
    if coordinates.len() > field.degree() {
        return Err(expected("no more coordinates than the degree of the field"));
    }
    let elements = coordinates
        .iter()
        .map(|&symbol| read_symbol(field.base(), symbol));
    Ok(field.element(&elements.collect::<Result<Vec<_>>>()?))
}

pub(crate) fn read_symbol(k: &Gf, symbol: u64) -> Result<Elem> {
    let refusal = || Failure::argument(format!("{symbol} is no symbol of {k}"));
    k.element(symbol).ok_or_else(refusal)
}
