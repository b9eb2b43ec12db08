//! Functions of a bounded degree as quotients, and how to read one back from its series.
//!
//! Let H be a multiple of the pole divisor of x, of degree at least m + g. A function f with at
//! most m poles is u/v with u and v in L(H), since some v there vanishes at those poles. And
//! u - f·v has at most deg H + m poles, so it is 0 if more terms than that vanish. So u and v solve
//! a linear system over K. This is Padé approximation on a curve.
//!
//! The solution with the least v is unique, and does not depend on the place of the series.

use crate::local::Expansion;
use crate::riemann_roch::{Member, Span, in_narrowest_word};
use crate::{Basis, Curve, Function, Numerators, Place, Residue, ResidueField, Result};
use fftower_algebra::{Elem, Field, Gf, Matrix, Poly, Series};
use std::sync::OnceLock;

/// With this many equations to spare, a series that belongs to no such function seldom passes.
const SPARE_EQUATIONS: usize = 16;

/// The quotients of functions of L(H).
pub(crate) struct Fractions {
    place: Place,
    /// The degree of H.
    height: usize,
    basis: Basis,
    /// The members of the basis by rising degree, with their positions in it. The first is 1.
    members: Vec<(Member, usize)>,
    numerators: OnceLock<Numerators>,

    /// The terms that fix a function, and that many of each member at the place.
    terms: usize,
    series: Table,
}

/// The coordinates of u and v.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Fraction {
    numerator: Vec<Elem>,
    denominator: Vec<Elem>,
}

/// The series of the members, or of their images under a map, up to one common factor.
pub(crate) struct Table {
    field: ResidueField,
    /// A row for each member, with the coordinates over K of each term.
    rows: Matrix<Gf>,
}

impl Fractions {
    /// For functions with at most `degree` poles, whose series are taken at this place.
    pub(crate) fn new(place: &Place, degree: usize) -> Result<Self> {
        let curve = place.curve();
        let multiple = (degree + curve.genus()? as usize).div_ceil(curve.degree());
        let height = multiple * curve.degree();
        curve.budget().check_matrix(2 * height, 2 * height)?;

        let basis = curve.x().poles()?.times(multiple as i64)?.reduced_basis()?;
        let span = Span::from(basis.clone());
        let mut members: Vec<_> = span.members.into_iter().zip(0..).collect();
        members.sort_by_key(|(m, _)| m.power as i64 - span.counts[m.generator] as i64);

        let equations = (height + degree + 1).max(2 * members.len()) + SPARE_EQUATIONS;
        let mut fractions = Self {
            place: place.clone(),
            height,
            basis,
            members,
            numerators: OnceLock::new(),
            terms: equations.div_ceil(place.degree()),
            series: Table::new(place.residue_field(), &[]),
        };
        fractions.series = fractions.table_with(place, fractions.terms)?;
        Ok(fractions)
    }

    pub(crate) fn curve(&self) -> &Curve {
        self.place.curve()
    }

    /// How many terms [`Self::find`] reads, from the leading one or from t^0 if that comes first.
    pub(crate) fn terms(&self) -> usize {
        self.terms
    }

    /// The most poles that one of the quotients has.
    pub(crate) fn height(&self) -> usize {
        self.height
    }

    /// The terms of a series that [`Self::find`] reads, after the order of its pole.
    pub(crate) fn key(&self, series: &Expansion) -> (i64, Vec<Residue>) {
        let start = series.valuation_bound().min(0);
        let terms = series.coefficients_from(start, self.terms);
        (-start, terms.expect("the series is long enough"))
    }

    /// The function with this series, if it has at most the degree that was given. For any other
    /// series the answer is almost always `None`.
    pub(crate) fn find(&self, series: &Expansion) -> Result<Option<Fraction>> {
        self.curve().budget().proceed()?;
        let field = self.place.residue_field();
        let (pole, terms) = self.key(series);
        let minus_f = -&Poly::new(field, terms);

        // One column for each coordinate of u and then of v, in t^pole·(u - f·v).
        let members: Vec<_> = self
            .series
            .rows
            .iter_rows()
            .map(|row| self.series.read(row))
            .collect();
        let mut columns = Vec::new();
        for u in &members {
            columns.push(first_terms(&u.shifted(pole as usize), self.terms));
        }
        for v in &members {
            columns.push(first_terms(&(v * &minus_f), self.terms));
        }

        let system = Table::new(field, &columns).rows;
        let solution: Option<Vec<Elem>> = in_narrowest_word!(self.curve().field(), |k| {
            let kernel = system.map(k, |c| c.cast()).transposed().kernel();
            kernel.iter_rows().next().map(Elem::cast_all)
        });

        let fraction = solution.map(|mut numerator| Fraction {
            denominator: numerator.split_off(members.len()),
            numerator,
        });
        let is_zero = |c: &Elem| *c == Elem::default();
        Ok(fraction.filter(|fraction| !fraction.denominator.iter().all(is_zero)))
    }

    /// The table from which quotients get this many terms at a place.
    pub(crate) fn table_at(&self, place: &Place, terms: usize) -> Result<Table> {
        self.table_with(place, terms + self.height / place.degree())
    }

    fn table_with(&self, place: &Place, terms: usize) -> Result<Table> {
        let multiple = (self.height / self.curve().degree()) as i64;
        let highest_pole = multiple * place.branch().pole_of_x();

        let mut rows = self
            .basis
            .series_coefficients(place, -highest_pole, terms)?;
        let sorted = self
            .members
            .iter()
            .map(|&(_, i)| std::mem::take(&mut rows[i]));
        Ok(Table::new(
            place.residue_field(),
            &sorted.collect::<Vec<_>>(),
        ))
    }

    /// The table from which a quotient gets the series of its image under an automorphism, with
    /// the terms that [`Self::find`] reads.
    pub(crate) fn table_of_images(&self, images: &[Function]) -> Result<Table> {
        let curve = self.curve();
        let needed = self.terms + self.height / self.place.degree();
        let numerators = self.numerators()?;

        curve
            .budget()
            .with_terms(needed + SPARE_EQUATIONS, |terms| {
                let mut point = self.place.expand_all(images, terms)?;
                let mut generators = Vec::new();
                for row in &numerators.rows {
                    generators.push(point.evaluate(polynomial(curve, row).numerator()));
                }

                let mut series = Vec::new();
                for (member, _) in &self.members {
                    let generator = &generators[member.generator];
                    series.push(match member.power {
                        0 => generator.clone(),
                        power => generator.product(point.power(0, power as u32), terms),
                    });
                }

                let start = series.iter().map(Series::valuation_bound).min();
                let rows = series.iter().map(|s| s.coefficients_from(start?, needed));
                let rows: Option<Vec<_>> = rows.collect();
                Ok(rows.map(|rows| Table::new(self.place.residue_field(), &rows)))
            })
    }

    fn numerators(&self) -> Result<&Numerators> {
        if let Some(numerators) = self.numerators.get() {
            return Ok(numerators);
        }
        let numerators = self.basis.numerators()?;
        Ok(self.numerators.get_or_init(|| numerators))
    }

    /// The quotient, written out in the variables.
    pub(crate) fn function(&self, fraction: &Fraction) -> Result<Function> {
        let mut u = self.in_monomials(&fraction.numerator)?;
        let mut v = self.in_monomials(&fraction.denominator)?;

        let zero = Poly::zero(self.curve().field());
        let common = u.iter().chain(&v).fold(zero, |common, p| common.gcd(p));
        for p in u.iter_mut().chain(&mut v) {
            *p = &*p / &common;
        }
        polynomial(self.curve(), &u).div(&polynomial(self.curve(), &v))
    }

    /// The polynomial in x that each monomial gets, over the denominator of the basis.
    fn in_monomials(&self, coordinates: &[Elem]) -> Result<Vec<Poly<Gf>>> {
        let k = self.curve().field();
        let rows = &self.numerators()?.rows;

        // The members of one generator come by rising power.
        let mut by_generator = vec![Vec::new(); rows.len()];
        for ((member, _), &c) in self.members.iter().zip(coordinates) {
            by_generator[member.generator].push(c);
        }

        let mut sum = vec![Poly::zero(k); self.curve().degree()];
        for (coefficients, row) in by_generator.into_iter().zip(rows) {
            let factor = Poly::new(k, coefficients);
            for (total, entry) in sum.iter_mut().zip(row) {
                *total = &*total + &(&factor * entry);
            }
        }
        Ok(sum)
    }
}

impl Table {
    fn new(field: &ResidueField, series: &[Vec<Residue>]) -> Self {
        let degree = field.degree();
        let terms = series.first().map_or(0, Vec::len);

        let mut rows = Matrix::zero(field.base(), series.len(), terms * degree);
        for (i, row) in series.iter().enumerate() {
            for (slot, term) in rows.row_mut(i).chunks_mut(degree).zip(row) {
                slot[..term.coordinates().len()].copy_from_slice(term.coordinates());
            }
        }
        Self {
            field: field.clone(),
            rows,
        }
    }

    fn read(&self, row: &[Elem]) -> Poly<ResidueField> {
        let terms = row.chunks(self.field.degree());
        Poly::new(
            &self.field,
            terms.map(|term| self.field.element(term)).collect(),
        )
    }

    /// The series of u/v.
    pub(crate) fn quotient(&self, fraction: &Fraction) -> Expansion {
        let terms = self.rows.columns() / self.field.degree();
        let [u, v] = [&fraction.numerator, &fraction.denominator].map(|coordinates| {
            let known = self.read(&self.rows.combine(coordinates));
            Series::new(&self.field, 0, known.into_coefficients(), terms as i64)
        });
        u.quotient(&v, terms).expect("v has at most deg H zeros")
    }
}

fn first_terms(series: &Poly<ResidueField>, terms: usize) -> Vec<Residue> {
    let mut coefficients = series.truncated(terms).into_coefficients();
    coefficients.resize(terms, series.field().zero());
    coefficients
}

/// The combination of the curve's monomials with these polynomials in x.
fn polynomial(curve: &Curve, coefficients: &[Poly<Gf>]) -> Function {
    curve.combine(coefficients, &Poly::one(curve.field()))
}

#[cfg(test)]
mod tests {
    use super::{Fractions, Result};
    use crate::examples::elliptic;

    #[test]
    fn a_function_is_read_back_at_places_of_any_degree_unless_it_has_too_many_poles() -> Result<()>
    {
        let curve = elliptic();
        let x = &curve.x();
        let y = &curve.variables()[1];
        let f = ((y + 1) / (x + 3)).result()?;

        for place in [&curve.infinity()?, &curve.places(2)?[0]] {
            let fractions = Fractions::new(place, 3)?;
            let found = fractions.find(&place.expand(&f, fractions.terms())?)?;
            assert_eq!(
                fractions.function(&found.unwrap())?.to_string(),
                "(y + 1)/(x + 3)"
            );

            let cube = place.expand(&f.pow(3)?, fractions.terms())?;
            assert_eq!(fractions.find(&cube)?, None);
        }
        Ok(())
    }
}
