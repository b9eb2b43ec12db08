//! A code as seen in a weighted module. The general decoders and Kötter's encoder see nothing else.
//!
//! Fix a rational place P, and a function z whose only pole is P, of order a. If P is the only pole
//! of x, then z is x. Otherwise z has the least positive pole order at P. The space L(G + ∞P) of
//! the functions that obey G everywhere except at P is a free module of rank a over `K[z]`. It has
//! generators y_0, …, y_(a-1) whose pole orders at P differ modulo a, so the *monomials* z^n·y_j
//! have distinct pole orders. That gives these terms:
//!
//! - The *bound* is the multiplicity of P in G. The monomials up to that pole order span L(G).
//! - A *fibre* is the set of the code's places at which z takes one value. It has at most a
//!   places, and is *whole* if it has a.
//! - The *footprint* is the set of the monomials that lead no function vanishing at all the code's
//!   places. Their values are a basis of K^n.

use super::order::Index;
use super::vanishing;
use crate::codes::cache::cached;
use crate::codes::error::{Error, Result};
use fftower_algebra::{Elem, Field, Gf, Poly};
use fftower_towers::{Divisor, Place, Points, WeightedModule};
use std::ops::Range;
use std::sync::{Mutex, MutexGuard, OnceLock, PoisonError};

/// How many places are compared for the least rank, where none suggests itself as P.
const CANDIDATES_FOR_P: usize = 4;

/// A function of a module: for each generator, its coefficient in `K[z]`.
pub(crate) type Coordinates<W> = Vec<Poly<Gf<W>>>;

/// The points at which z takes one value.
pub(crate) struct Fibre {
    pub(crate) z: Elem,
    /// Their numbers in the set of points, as runs of consecutive ones.
    runs: Vec<Range<usize>>,
}

impl Fibre {
    /// The fibres of the module's z on a set of points, by rising value.
    pub(crate) fn all(module: &WeightedModule, points: &Points) -> Result<Vec<Self>> {
        let fibres = module.fibres(points)?;
        Ok(fibres
            .into_iter()
            .map(|(z, runs)| Self { z, runs })
            .collect())
    }

    pub(crate) fn size(&self) -> usize {
        self.runs.iter().map(Range::len).sum()
    }

    pub(crate) fn points(&self) -> impl Iterator<Item = usize> {
        self.runs.iter().cloned().flatten()
    }
}

/// The monomial z^power·y_generator whose pole order is the bound. No other function of a basis of
/// L(G) has a symbol at P.
pub(crate) struct HighestMonomial {
    pub(crate) generator: usize,
    pub(crate) power: usize,
    /// Its symbol at P: the leading coefficient of its series.
    pub(crate) symbol: Elem,
}

/// The module of a code, with the code's places.
pub(crate) struct CodeModule {
    /// L(G + ∞P).
    pub(crate) functions: WeightedModule,
    /// The places of the code, without P.
    pub(crate) points: Points,
    pub(crate) fibres: Vec<Fibre>,
    /// The index of P, if [`choose_place`] has taken one of the code's own places.
    pub(crate) index_of_p: Option<Index>,
    /// G without P.
    away_from_p: Divisor,
    designed_distance: i64,
    /// The modules L(t·G + ∞P) that have been asked for, each with its t.
    multiples: Mutex<Vec<(i64, WeightedModule)>>,
    footprint: OnceLock<Vec<usize>>,
}

impl CodeModule {
    pub(super) fn new(divisor: &Divisor, p: &Place, places: &Points) -> Result<Self> {
        let index_of_p = places.position(p)?;
        let functions = WeightedModule::new(divisor, p)?;
        let points = places.filter(|index| Some(index) != index_of_p);

        Ok(Self {
            fibres: Fibre::all(&functions, &points)?,
            away_from_p: divisor.plus(p, -functions.bound())?,
            functions,
            points,
            index_of_p: index_of_p.map(Index),
            designed_distance: places.len() as i64 - divisor.degree(),
            multiples: Mutex::default(),
            footprint: OnceLock::new(),
        })
    }

    /// The rank a of the module, which is also the pole order of z.
    pub(crate) fn rank(&self) -> usize {
        self.pole_orders().len()
    }

    /// The pole order of each generator.
    pub(crate) fn pole_orders(&self) -> &[i64] {
        self.functions.orders()
    }

    /// The multiplicity of P in G.
    pub(crate) fn bound(&self) -> i64 {
        self.functions.bound()
    }

    /// Whether G is a multiple of P. Then every L(t·G + ∞P) is the ring L(∞P).
    pub(crate) fn is_one_point(&self) -> bool {
        self.away_from_p.terms().is_empty()
    }

    /// The degree of G without P.
    pub(crate) fn degree_away_from_p(&self) -> i64 {
        self.away_from_p.degree()
    }

    /// The index in the code of one of [`Self::points`].
    pub(super) fn index_of_point(&self, point: usize) -> Index {
        match self.index_of_p {
            Some(Index(p)) if p <= point => Index(point + 1),
            Some(_) | None => Index(point),
        }
    }

    /// The monomial that reaches the bound, if there is one and P is a place of the code.
    pub(crate) fn highest_monomial(&self) -> Result<Option<HighestMonomial>> {
        let rank = self.rank() as i64;
        let reaches_bound =
            |&order: &i64| order <= self.bound() && (self.bound() - order) % rank == 0;
        let generator = self.pole_orders().iter().position(reaches_bound);
        let Some(generator) = generator.filter(|_| self.index_of_p.is_some()) else {
            return Ok(None);
        };

        let k = self.points.curve().field();
        let power = (self.bound() - self.pole_orders()[generator]) / rank;
        let (z, generators) = self.functions.series(1)?;
        let lead_of_power = k.pow(&z.coefficients()[0], power as u64);

        Ok(Some(HighestMonomial {
            generator,
            power: power as usize,
            symbol: k.mul(&lead_of_power, &generators[generator].coefficients()[0]),
        }))
    }

    /// L(t·G + ∞P).
    pub(crate) fn multiple(&self, t: i64) -> Result<WeightedModule> {
        if t == 1 || self.is_one_point() {
            return Ok(self.functions.clone());
        }
        if let Some((_, module)) = self.known_multiples().iter().find(|(known, _)| *known == t) {
            return Ok(module.clone());
        }

        // The lock is not held here, since the work may use threads.
        let module = WeightedModule::new(&self.away_from_p.times(t)?, self.functions.place())?;
        self.known_multiples().push((t, module.clone()));
        Ok(module)
    }

    fn known_multiples(&self) -> MutexGuard<'_, Vec<(i64, WeightedModule)>> {
        self.multiples
            .lock()
            .unwrap_or_else(PoisonError::into_inner)
    }

    /// For each generator y, how many of y, z·y, … lie in the footprint.
    fn footprint(&self) -> Result<&Vec<usize>> {
        cached(&self.footprint, || {
            let vanishing = vanishing::at_points(&self.functions, &self.points, &self.fibres)?;
            Ok(vanishing.footprint())
        })
    }

    /// For each generator y, how many of y, z·y, … stand for a symbol of the message: those that
    /// lie both in L(G) and in the footprint.
    pub(crate) fn message_counts(&self) -> Result<Vec<usize>> {
        let mut counts = monomial_counts(self.pole_orders(), self.bound());

        // Below degree n, all of L(G) lies in the footprint.
        if self.designed_distance <= 0 {
            for (count, &most) in counts.iter_mut().zip(self.footprint()?) {
                *count = most.min(*count);
            }
        }
        Ok(counts)
    }

    /// The dimension of the code, whatever the degree of G.
    pub(super) fn code_dimension(&self) -> Result<usize> {
        let in_space = monomial_counts(self.pole_orders(), self.bound());
        let in_messages = self.message_counts()?;
        let dimension_without_p: usize = in_messages.iter().sum();

        // The symbol at P is the coefficient of the highest pole that G allows. It is free exactly
        // if a function with that pole vanishes at all the other places.
        let reaches_bound =
            |j: usize| (self.bound() - self.pole_orders()[j]) % self.rank() as i64 == 0;
        let is_free = (0..self.rank()).any(|j| reaches_bound(j) && in_space[j] > in_messages[j]);
        Ok(dimension_without_p + usize::from(self.index_of_p.is_some() && is_free))
    }

    /// The order bound on the minimum distance.
    ///
    /// Let f lead with the pole order s. The multiples of f that lead in the footprint have
    /// independent values, and vanish wherever f does. So the weight of f is at least the number of
    /// r in the Weierstrass semigroup of P for which r + s is in the footprint.
    pub(crate) fn order_bound(&self) -> Result<i64> {
        if self.index_of_p.is_some() {
            return Ok(self.designed_distance.max(1));
        }

        let rank = self.rank() as i64;
        let ring = self.multiple(0)?;
        let footprint = PoleOrders::new(self.pole_orders(), self.footprint()?);

        // The count falls as s rises, so only the heaviest message of each generator matters.
        let mut weights = Vec::new();
        for (order, count) in self.pole_orders().iter().zip(self.message_counts()?) {
            if count > 0 {
                let s = order + rank * (count as i64 - 1);
                weights.push(
                    ring.orders()
                        .iter()
                        .map(|r| footprint.count_from(r + s))
                        .sum(),
                );
            }
        }

        let least_weight: i64 = weights.into_iter().min().unwrap_or(1);
        Ok(least_weight.max(self.designed_distance))
    }
}

/// For each generator y, how many of y, z·y, … have a pole order of at most `bound`.
pub(crate) fn monomial_counts(pole_orders: &[i64], bound: i64) -> Vec<usize> {
    let rank = pole_orders.len() as i64;
    let count = |order: &i64| ((bound - order).div_euclid(rank) + 1).max(0) as usize;
    pole_orders.iter().map(count).collect()
}

/// The pole orders of the first few of y, z·y, … for each generator y.
pub(super) struct PoleOrders {
    /// For each class modulo the rank, the least pole order beyond the set.
    ends: Vec<i64>,
}

impl PoleOrders {
    pub(super) fn new(of_generators: &[i64], counts: &[usize]) -> Self {
        let rank = of_generators.len() as i64;
        let mut ends = vec![0; of_generators.len()];
        for (order, &count) in of_generators.iter().zip(counts) {
            ends[order.rem_euclid(rank) as usize] = order + rank * count as i64;
        }
        Self { ends }
    }

    /// Whether the pole order of some monomial is in the set.
    pub(super) fn contains(&self, order: i64) -> bool {
        self.count_from(order) > 0
    }

    /// How many of f, z·f, … lead in the set, for a monomial f with this pole order.
    fn count_from(&self, order: i64) -> i64 {
        let rank = self.ends.len() as i64;
        let end = self.ends[order.rem_euclid(rank) as usize];
        ((end - order) / rank).max(0)
    }
}

/// The place P: that of a one-point divisor; else the pole of x if it is the only one; else a place
/// of small rank, outside the code if there is one.
pub(super) fn choose_place(divisor: &Divisor, points: &Points) -> Result<Place> {
    if let Some(place) = divisor.single_place() {
        return Ok(place);
    }
    if let Some(pole) = divisor.curve().total_pole()? {
        return Ok(pole);
    }

    let mut candidates = divisor.support()?;
    candidates.retain(|place| place.degree() == 1);
    candidates.truncate(CANDIDATES_FOR_P);
    if candidates.is_empty() {
        candidates = last_rational_places(points)?;
    }

    let mut ranks = Vec::new();
    for place in &candidates {
        ranks.push(place.semigroup()?.generators()[0]);
    }
    let best = (0..ranks.len())
        .min_by_key(|&i| ranks[i])
        .ok_or(Error::NoPlaces)?;
    Ok(candidates.swap_remove(best))
}

/// A few rational places outside the code; or of the code, if it has them all.
fn last_rational_places(points: &Points) -> Result<Vec<Place>> {
    // Where the curve has too many places to list, those of the code must do.
    let all = points
        .curve()
        .rational_places()
        .unwrap_or_else(|_| points.clone());
    let has_them_all = all.len() == points.len();

    let mut found = Vec::new();
    for index in (0..all.len()).rev() {
        let place = all.place(index)?;
        if has_them_all || points.position(&place)?.is_none() {
            found.push(place);
        }
        if found.len() == CANDIDATES_FOR_P {
            break;
        }
    }
    Ok(found)
}

#[cfg(test)]
mod tests {
    use crate::codes::definition::basis::MessageBasis;
    use crate::codes::definition::examples::hermitian;

    #[test]
    fn the_footprint_of_a_hermitian_curve_ends_at_the_field_equation() {
        // On y² + y = x³ over GF(4), x⁴ - x vanishes at all 8 points, and lies in L(8·∞).
        let code = hermitian(2, 8, MessageBasis::Standard);
        let module = code.module().unwrap();

        assert_eq!(module.pole_orders(), [0, 3]);
        assert_eq!(*module.footprint().unwrap(), [4, 4]);
        assert_eq!(module.message_counts().unwrap(), [4, 3]);

        // The heaviest message has s = 7, and 7 + 0 and 7 + 2 are in the footprint.
        assert_eq!(module.order_bound(), Ok(2));
    }
}
