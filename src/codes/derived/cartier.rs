//! Cartier codes, after Couvreur's "Codes and the Cartier operator".
//!
//! Let C be the power of the Cartier operator that is linear over GF(r):
//!
//! > C(Σ a_i·t^i·dt) = Σ a_(r·i + r - 1)^(1/r)·t^i·dt.
//!
//! The Cartier code holds the residues of the ω in Ω(G - D) with C(ω) = ω. These lie in GF(r), so
//! it is a subcode of the subfield subcode.
//!
//! If the residues of ω lie in GF(r), then C(ω) - ω has no pole on D, and lies in Ω(H) for
//! H = min(G, ⌊G/r⌋). Where that space is 0, the two codes are the same. Otherwise C(ω) - ω is 0 as
//! soon as its first 2g - 1 - deg H terms at one place are. That is a linear system over GF(r).

use crate::codes::code::Code;
use crate::codes::definition::Definition;
use crate::codes::definition::basis::MessageBasis;
use crate::codes::error::{Error, Result};
use crate::codes::options::CodeOptions;
use crate::codes::rows::Rows;
use crate::codes::subfield::Subfield;
use crate::codes::symbols::Symbols;
use fftower_algebra::{Elem, Field, Poly};
use fftower_towers::{Divisor, Expansion, Function, Limit, Place};

impl Code {
    /// The Cartier code over the subfield with `order` elements: the residues of the differentials
    /// in Ω(G - D) that the Cartier operator of that field fixes. The options give the places.
    pub fn cartier(divisor: &Divisor, order: u64, options: CodeOptions) -> Result<Self> {
        if options.multipliers.is_some() || options.basis != MessageBasis::Standard {
            let message = "a Cartier code takes neither multipliers nor a basis";
            return Err(Error::Parameter(message.to_owned()));
        }
        let curve = divisor.curve();
        let subfield = Subfield::new(curve.field(), order)?;
        let differential = Self::differential(divisor, options)?;

        let lowered = divisor.terms().into_iter();
        let lowered = lowered.map(|(place, n)| (place, n.min(n.div_euclid(order as i64))));
        let rest = curve
            .canonical_divisor()?
            .sub(&Divisor::new(curve, lowered)?)?;
        if rest.dimension()? == 0 {
            return differential.subfield_subcode(order);
        }

        let terms = rest.degree() as usize + 1;
        let rows = fixed_words(differential.definition("a divisor")?, &subfield, terms)?;
        differential.subcode_over(&subfield, rows)
    }
}

/// The echelon basis of the Cartier code, where `terms` terms tell whether C(ω) - ω is 0.
fn fixed_words(code: &Definition, subfield: &Subfield, terms: usize) -> Result<Rows> {
    let k = code.field();
    let r = subfield.small().order();
    let index = subfield.index();
    let length = code.length();
    let conditions = (index - 1) * length + index * terms;

    let budget = code.budget();
    let basis = code.standard_basis()?;
    budget.check(Limit::Terms, u128::from(r) * terms as u128)?;
    budget.check_matrix(index * basis.len(), conditions + length)?;

    let precision = r as usize * terms + 1;
    let place = code.points().place(0)?;
    let omega = series_of_omega(code, &place, precision)?;
    let values = basis.values(code.points())?;

    // One row for each member of a basis of Ω(G - D) over GF(r): its conditions, then its word.
    let mut rows = Vec::new();
    for (f, values) in basis.functions()?.iter().zip(values.iter_rows()) {
        let series = place.expand(f, precision)?.product(&omega, precision);
        let mut coefficients = regular_part(&series, precision - 1);
        let mut residues = values.to_vec();
        k.mul_slice(&mut residues, code.multipliers());
        residues = code.order().arrange(residues);

        for _ in 0..index {
            let mut defects = Vec::new();
            for (i, run) in coefficients.chunks(r as usize).enumerate() {
                defects.push(k.sub(&run[run.len() - 1], &k.pow(&coefficients[i], r)));
            }

            let mut parts = subfield.split(&defects);
            parts.extend(subfield.split(&residues).into_iter().rev());
            let row = parts.iter().flat_map(Symbols::iter);
            rows.push(Symbols::new(subfield.small(), row)?);

            coefficients = k.scaled(&k.generator(), &coefficients);
            residues = k.scaled(&k.generator(), &residues);
        }
    }

    let system = Rows::of_words(subfield.small(), conditions + length, &rows)?;
    Ok(system.after_zeros(conditions))
}

/// The first terms of ω = dx / ∏(x - α), whose multiples by the code's functions are Ω(G - D).
fn series_of_omega(code: &Definition, place: &Place, terms: usize) -> Result<Expansion> {
    let k = code.field();
    let mut h = Poly::one(k);
    for alpha in code.points().fibres().iter().filter_map(|(x, _)| x.value()) {
        h = &h * &Poly::linear(k, &alpha);
    }
    let h = place.expand(&Function::polynomial_in_x(code.curve(), &h), terms)?;

    // The different exponent says how many terms the derivative loses.
    let lost = place.different_exponent()? as usize + 2;
    let dx = place.expand(&code.curve().x(), terms + lost)?.derivative();
    Ok(dx.quotient(&h, terms).expect("h is not 0"))
}

/// The coefficients of t^0, t^1, … in a series at a rational place.
fn regular_part(series: &Expansion, terms: usize) -> Vec<Elem> {
    let coefficient = |exponent| {
        let known = series.coefficient(exponent);
        known.expect("the pole is at most simple").coordinates()[0]
    };
    (0..terms as i64).map(coefficient).collect()
}
