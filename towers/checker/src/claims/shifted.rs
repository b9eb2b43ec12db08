//! The shifted codes of Narayanan and Weidner, on a recursive tower with steps of degree q.
//!
//! The steps are cut into blocks. Take one of height m and degree d = q^m that stands on level s,
//! and a function g of level m whose only pole is infinity, of order w. Renaming each x_i to
//! x_(i+s) embeds level m in the tower. The image of g has w/d times the poles of x_s, since g has
//! w/d times those of x_0.
//!
//! The code's functions are products of a power of x_0 and one such image for each block, with
//! q·d ≤ w < q·d + d. If x_s has the pole order n/q^s at infinity, then these choices are the
//! digits of the product's pole order there. So the first k products have k consecutive pole
//! orders, which makes them independent, and they lie in the space of one divisor G of known
//! degree.
//!
//! The code's places lie over the largest set of values of x_0 that the first equation splits into
//! q values of the same set. By recursion each has n points, and no variable has a pole at those.
//!
//! None of this depends on which functions g are taken, so the witness only shows that they exist.

use crate::budget::Amount;
use crate::curve::Curve;
use crate::divisor::Divisor;
use crate::dossier::Part;
use crate::error::{Result, Step, malformed};
use crate::place::Place;
use crate::points::Counter;
use crate::polynomial::Polynomial;
use crate::query::ShiftedQuery;
use crate::tower::Tower;
use fftower_algebra::{Elem, Field, MPoly, Monomial};
use std::collections::{BTreeMap, BTreeSet};

/// Below this degree for the poles of a variable, the degree of G does not overflow.
const MAX_POLES: i64 = 1 << 32;

pub(crate) struct Shifted {
    pub(crate) query: ShiftedQuery,
    /// The number of steps in each block. The top one may have fewer.
    pub(crate) block_height: usize,
    pub(super) length: i64,
    /// deg G.
    degree: i64,
}

impl Shifted {
    pub(super) fn check(curve: &Curve, query: ShiftedQuery, part: &Part) -> Result<Self> {
        let tower = &curve.tower;
        check_recursive(tower)?;
        curve.check_integral_elsewhere()?;
        let Some(infinity) = curve.total_pole()? else {
            return Step::Value.fails("a shifted code needs one rational pole of x");
        };

        let height = tower.equations.len();
        let block_height = height.div_ceil(query.factors);
        let mut degree = query.dimension as i64 - 1;

        let mut heights = BTreeSet::new();
        for shift in (0..height).step_by(block_height) {
            let block = Block {
                curve,
                infinity,
                shift,
                height: block_height.min(height - shift),
            };
            if heights.insert(block.height) {
                block.check_functions_exist(part)?;
            }
            degree += block.degree_of_poles()?;
        }

        let values = tower.budget.scope(|| values_that_always_split(tower))?;
        Ok(Self {
            query,
            block_height,
            length: (values * tower.degree) as i64,
            degree,
        })
    }

    /// A function of L(G) has at most deg G zeros.
    pub(super) fn designed_distance(&self) -> i64 {
        self.length - self.degree
    }

    pub(super) fn dimension(&self) -> Result<i64> {
        if self.designed_distance() < 1 {
            return Step::Spanning.fails(
                "only a positive designed distance shows that the words of a shifted code are \
                 independent",
            );
        }
        Ok(self.query.dimension as i64)
    }
}

/// Each equation must be a multiple of the first, with its variables renamed.
fn check_recursive(tower: &Tower) -> Result<()> {
    let Some(first) = tower.equations.first() else {
        return Step::Value.fails("a shifted code needs a step");
    };
    let lead = |f: &Polynomial| f.terms().last().expect("an equation is not 0").1;

    for (shift, equation) in tower.equations.iter().enumerate() {
        tower.polynomials.pay_for(&first.polynomial)?;
        let k = &tower.field;
        let factor = k.div(&lead(&equation.polynomial), &lead(&first.polynomial));

        let renamed = first.polynomial.map_terms(|monomial, c| {
            let exponents = [&vec![0; shift], monomial.exponents()].concat();
            (Monomial::new(exponents), k.mul(c, &factor))
        });
        if renamed != equation.polynomial {
            return Step::Value.fails("a shifted code needs a recursive tower");
        }
    }
    Ok(())
}

struct Block<'c, 'a> {
    curve: &'c Curve<'a>,
    infinity: &'c Place<'a>,
    /// s.
    shift: usize,
    /// m.
    height: usize,
}

impl Block<'_, '_> {
    /// The degree of a level.
    fn degree_of(&self, level: usize) -> usize {
        self.curve.tower.equations[0].degree().pow(level as u32)
    }

    /// The pole orders w of the block's functions on level m.
    fn orders(&self) -> std::ops::Range<usize> {
        let least = self.degree_of(1) * self.degree_of(self.height);
        least..least + self.degree_of(self.height)
    }

    /// Products of the witness's functions of level m must reach each of those orders.
    fn check_functions_exist(&self, part: &Part) -> Result<()> {
        let curve = self.curve;
        let zero = Divisor::zero(curve)?;
        let index = curve.tower.degree / self.degree_of(self.height);

        let mut is_order = curve.sieve(self.orders().end)?;
        is_order[0] = true;

        let key = format!("level {}", self.height);
        for text in part.generators.get(&key).into_iter().flatten() {
            let g = curve.tower.function(text)?;
            if g.numerator
                .variable_count()
                .max(g.denominator.variable_count())
                > self.height + 1
            {
                return Step::Membership.fails(format!("a function lies above {key}"));
            }
            curve.check_member_away_from(self.infinity, &zero, &g)?;
            let order = -self.infinity.valuation(&g)?;
            curve.add_multiples(&mut is_order, order as usize / index)?;
        }

        if is_order[self.orders()].contains(&false) {
            return Step::Spanning.fails(format!("the functions of {key} leave out a pole order"));
        }
        Ok(())
    }

    /// What the block adds to deg G: the pole of its lightest function at infinity, and those of
    /// its heaviest elsewhere.
    fn degree_of_poles(&self) -> Result<i64> {
        let tower = &self.curve.tower;
        let variable = MPoly::variable(&tower.field, self.shift);

        let at_infinity = -self.infinity.order(&variable)?;
        if at_infinity != (tower.degree / self.degree_of(self.shift)) as i64 {
            return Step::Value.fails("a block must start with a simple pole on its own level");
        }

        // A variable has no pole over the other primes.
        let mut elsewhere = -at_infinity;
        for place in self.curve.places() {
            elsewhere += (-place.order(&variable)?).max(0) * place.degree() as i64;
        }

        if elsewhere >= MAX_POLES {
            return malformed("a variable of a shifted code has too many poles");
        }

        let lightest = self.orders().start as i64;
        let heaviest = self.orders().end as i64 - 1;
        Ok((lightest * at_infinity + heaviest * elsewhere) / self.degree_of(self.height) as i64)
    }
}

/// The size of the largest set of values that the first equation splits into values of that set.
fn values_that_always_split(tower: &Tower) -> Result<usize> {
    let counter = Counter::new(tower, 1)?;
    let q = tower.equations[0].degree();

    let mut successors: BTreeMap<Elem, Vec<Elem>> = BTreeMap::new();
    for x in tower.field.elements() {
        if let Some(roots) = counter.simple_roots(&[x])?.filter(|roots| roots.len() == q) {
            tower.budget.keep(96 + 8 * q as Amount)?;
            successors.insert(x, roots);
        }
    }

    loop {
        tower.budget.spend(64 * (q * successors.len()) as Amount)?;
        let values: BTreeSet<Elem> = successors.keys().copied().collect();
        successors.retain(|_, roots| roots.iter().all(|root| values.contains(root)));
        if successors.len() == values.len() {
            return Ok(values.len());
        }
    }
}
