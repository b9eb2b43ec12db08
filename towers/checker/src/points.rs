//! The points over the primes that are not listed, which the checker counts itself.
//!
//! Take a value of x in GF(q^r), and solve the equations one after another. Suppose that no leading
//! coefficient is 0 on the way, and that every root in GF(q^r) is simple. Then no variable has a
//! pole at a rational place over that value, so each such place gives a solution. And by Hensel's
//! lemma each solution comes from exactly one. Where either condition fails, the prime must be
//! listed.
//!
//! An equation costs one search for roots at each point below it. One of the form
//! c·g(y) + h = 0, where g has constant coefficients, costs one table of the values of g instead.

use crate::budget::Amount;
use crate::curve::Curve;
use crate::error::{Result, Step, malformed};
use crate::polynomial::Polynomial;
use crate::prices::{ALLOCATION, Prices};
use crate::tower::{Equation, Prime, Tower};
use fftower_algebra::{Elem, Field, FiniteField, Gf, MPoly, Monomial, Poly};
use std::collections::BTreeSet;

/// The work for one entry of a table, apart from its value: sorting it, and looking it up.
const ENTRY_WORK: Amount = 200;

/// What lies over the values of x that belong to no listed prime.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Census {
    pub(crate) points: i64,
    /// The number of values that have n points, which is as many as they can.
    pub(crate) whole_fibres: i64,
}

impl Curve<'_> {
    /// The number of rational places over GF(q^degree).
    pub(crate) fn count_points(&self, degree: usize) -> Result<i64> {
        self.tower.budget.spend(self.place_count as Amount)?;
        let degrees = self.places().map(|place| place.degree());
        let listed: usize = degrees.filter(|&own| degree.is_multiple_of(own)).sum();
        Ok(listed as i64 + self.census(degree)?.points)
    }

    /// The points over GF(q^degree) that lie over no listed prime.
    pub(crate) fn census(&self, degree: usize) -> Result<Census> {
        if let Some(census) = self.censuses.borrow().get(&degree) {
            return Ok(*census);
        }
        let census = self.tower.budget.scope(|| self.take_census(degree))?;
        self.censuses.borrow_mut().insert(degree, census);
        Ok(census)
    }

    fn take_census(&self, degree: usize) -> Result<Census> {
        self.fibre(&Prime::Infinity)?;
        let counter = Counter::new(&self.tower, degree)?;

        let mut listed = BTreeSet::new();
        for fibre in &self.fibres {
            if let Prime::Finite(prime) = &fibre.prime
                && degree.is_multiple_of(fibre.prime.degree())
            {
                listed.extend(counter.roots_of(prime)?);
            }
        }

        let mut census = Census::default();
        for x in counter.field().elements().filter(|x| !listed.contains(x)) {
            let points = counter.count_above(&mut vec![x])?;
            census.points += points as i64;
            census.whole_fibres += i64::from(points == self.tower.degree);
        }
        Ok(census)
    }
}

/// The equations over an extension of K.
pub(crate) struct Counter<'t, 'a> {
    tower: &'t Tower<'a>,
    embedding: Embedding,
    solvers: Vec<Solver>,
}

impl<'t, 'a> Counter<'t, 'a> {
    pub(crate) fn new(tower: &'t Tower<'a>, degree: usize) -> Result<Self> {
        Self::check_reach(tower, degree)?;
        let embedding = Embedding::new(tower, degree)?;

        let mut solvers = Vec::new();
        for equation in &tower.equations {
            solvers.push(Solver::new(tower, equation, &embedding)?);
        }
        Ok(Self {
            tower,
            embedding,
            solvers,
        })
    }

    /// Fails at once where the count would not end in time. A value of x has one point on average.
    pub(crate) fn check_reach(tower: &Tower, degree: usize) -> Result<()> {
        let order = extension_order(tower, degree)?;
        tower.budget.expect(Amount::from(order) * ENTRY_WORK)?;

        let field = Embedding::new(tower, degree)?.field;
        let mut each = 2 * ENTRY_WORK;
        for equation in &tower.equations {
            each += match constant_part(equation) {
                Some(g) => price_of_entry(&field, &g) + price_of_look_up(&field, equation),
                None => price_of_search(&field, equation),
            };
        }
        tower.budget.expect(Amount::from(order) * each)
    }

    pub(crate) fn field(&self) -> &Gf {
        &self.embedding.field
    }

    fn roots_of(&self, prime: &Poly<Gf>) -> Result<Vec<Elem>> {
        let price = Prices::of(self.field()).roots(self.field(), prime.len() - 1);
        self.tower.budget.spend(price)?;
        Ok(prime.map(self.field(), |&c| self.embedding.of(c)).roots())
    }

    /// The roots of the next equation at a point. `None` if its leading coefficient is 0 there, or
    /// one of them is multiple.
    pub(crate) fn simple_roots(&self, point: &[Elem]) -> Result<Option<Vec<Elem>>> {
        let solver = &self.solvers[point.len() - 1];
        self.tower.budget.spend(solver.price)?;

        let roots = solver.simple_roots(self.field(), point);
        let count = roots.as_ref().map_or(0, Vec::len);
        self.tower.budget.spend(4 * count as Amount)?;
        Ok(roots)
    }

    /// The number of solutions that start with these coordinates.
    fn count_above(&self, point: &mut Vec<Elem>) -> Result<usize> {
        if point.len() > self.solvers.len() {
            return Ok(1);
        }
        let Some(roots) = self.simple_roots(point)? else {
            return Step::Completeness.fails(format!(
                "equation {} has a multiple root or a pole over a prime that is not listed",
                point.len()
            ));
        };

        let mut count = 0;
        for root in roots {
            point.push(root);
            count += self.count_above(point)?;
            point.pop();
        }
        Ok(count)
    }
}

fn extension_order(tower: &Tower, degree: usize) -> Result<u64> {
    let exponent = u32::try_from(degree).unwrap_or(u32::MAX);
    match tower.field.order().checked_pow(exponent) {
        Some(order) if order < 1 << 40 => Ok(order),
        _ => malformed("points are counted over fields of fewer than 2^40 elements"),
    }
}

/// K inside a larger field. Any embedding will do, since conjugate curves have as many points.
struct Embedding {
    base: Gf,
    field: Gf,
    /// Where the generator of K goes.
    generator: Elem,
}

impl Embedding {
    fn new(tower: &Tower, degree: usize) -> Result<Self> {
        let base = tower.field;
        let order = extension_order(tower, degree)?;
        tower.budget.spend(Amount::from(order) * ENTRY_WORK / 2)?;
        if degree == 1 {
            return Ok(Self {
                base,
                field: base,
                generator: base.generator(),
            });
        }

        let field = Gf::new(order).map_err(|error| Step::Fields.fault(error.to_string()))?;
        let modulus = base.modulus().iter().map(|&c| field.integer(c as i64));
        let generator = Poly::new(&field, modulus.collect()).roots()[0];
        Ok(Self {
            base,
            field,
            generator,
        })
    }

    fn of(&self, element: Elem) -> Elem {
        let digits = self.base.digits(element).into_iter();
        let digits = digits.map(|digit| self.field.integer(digit as i64));
        Poly::new(&self.field, digits.collect()).evaluate(&self.generator)
    }

    fn polynomial(&self, polynomial: &Polynomial) -> Polynomial {
        let terms = polynomial.terms().iter();
        MPoly::new(&self.field, terms.map(|(m, c)| (m.clone(), self.of(*c))))
    }
}

/// One equation over the larger field.
struct Solver {
    coefficients: Vec<Polynomial>,
    table: Option<Table>,
    /// The work at one point.
    price: Amount,
}

/// The values of g, for an equation c·g(y) + h = 0.
struct Table {
    /// Each g(y) with its y, sorted.
    entries: Vec<(Elem, Elem)>,
    /// The g(y) with g'(y) = 0.
    critical: BTreeSet<Elem>,
}

impl Solver {
    fn new(tower: &Tower, equation: &Equation, embedding: &Embedding) -> Result<Self> {
        let field = &embedding.field;
        for _ in 0..field.absolute_degree() {
            tower.polynomials.pay_for(&equation.polynomial)?;
        }
        tower.polynomials.keep(&equation.polynomial)?;

        let coefficients = equation.coefficients.iter();
        let mut solver = Self {
            coefficients: coefficients.map(|c| embedding.polynomial(c)).collect(),
            table: None,
            price: price_of_search(field, equation),
        };

        if let Some(g) = constant_part(equation) {
            let order = Amount::from(field.order());
            tower.budget.spend(order * price_of_entry(field, &g))?;
            tower.budget.keep(order * 16)?;
            solver.table = Some(Table::new(field, &embedding.polynomial(&g)));
            solver.price = price_of_look_up(field, equation);
        }
        Ok(solver)
    }

    fn simple_roots(&self, field: &Gf, point: &[Elem]) -> Option<Vec<Elem>> {
        let lead = self.coefficients.last()?.evaluate(point);
        let inverse = field.inv(&lead)?;

        if let Some(table) = &self.table {
            let h = self.coefficients[0].evaluate(point);
            return table.simple_preimages(field.neg(&field.mul(&h, &inverse)));
        }

        let values = self.coefficients.iter().map(|c| c.evaluate(point));
        let f = Poly::new(field, values.collect());
        let derivative = f.derivative();
        let roots = f.roots();

        let is_simple = |root| !field.is_zero(&derivative.evaluate(root));
        roots.iter().all(is_simple).then_some(roots)
    }
}

impl Table {
    fn new(field: &Gf, g: &Polynomial) -> Self {
        let derivative = g.derivative(0);

        let mut entries = Vec::with_capacity(field.order() as usize);
        let mut critical = BTreeSet::new();
        for y in field.elements() {
            let value = g.evaluate(&[y]);
            entries.push((value, y));

            if field.is_zero(&derivative.evaluate(&[y])) {
                critical.insert(value);
            }
        }

        entries.sort_unstable();
        Self { entries, critical }
    }

    fn simple_preimages(&self, value: Elem) -> Option<Vec<Elem>> {
        if self.critical.contains(&value) {
            return None;
        }
        let first = self.entries.partition_point(|entry| entry.0 < value);
        let entries = self.entries[first..].iter();
        let preimages = entries.take_while(|entry| entry.0 == value);
        Some(preimages.map(|entry| entry.1).collect())
    }
}

/// The monic g with g(0) = 0, in variable 0, if the equation has the form c·g(y) + h.
fn constant_part(equation: &Equation) -> Option<Polynomial> {
    let c = equation.leading_coefficient();
    let k = c.field();
    let (_, lead_of_c) = c.terms().last()?;

    let mut terms = Vec::new();
    for (coefficient, exponent) in equation.coefficients[1..].iter().zip(1..) {
        let Some((_, lead)) = coefficient.terms().last() else {
            continue;
        };
        let factor = k.div(lead, lead_of_c);
        if *coefficient != c.scaled(&factor) {
            return None;
        }
        terms.push((Monomial::power(0, exponent), factor));
    }
    Some(MPoly::new(k, terms))
}

fn price_of_entry(field: &Gf, g: &Polynomial) -> Amount {
    ENTRY_WORK + 2 * Prices::of(field).value(g)
}

fn price_of_look_up(field: &Gf, equation: &Equation) -> Amount {
    let prices = Prices::of(field);
    let values =
        prices.value(&equation.coefficients[0]) + prices.value(equation.leading_coefficient());
    ENTRY_WORK + 2 * ALLOCATION + values + prices.inverse() / 4
}

fn price_of_search(field: &Gf, equation: &Equation) -> Amount {
    let prices = Prices::of(field);
    prices.value(&equation.polynomial) + prices.roots(field, equation.degree())
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Over GF(7), y³ takes the value 1 three times, 2 never, and 0 at a triple root.
    #[test]
    fn a_table_refuses_a_multiple_root() {
        let k = Gf::new(7).unwrap();
        let table = Table::new(&k, &MPoly::variable(&k, 0).pow(3));

        let roots = [1, 2, 4].map(|y| k.integer(y));
        assert_eq!(table.simple_preimages(k.integer(1)), Some(roots.into()));
        assert_eq!(table.simple_preimages(k.integer(2)), Some(Vec::new()));
        assert_eq!(table.simple_preimages(k.zero()), None);
    }
}
