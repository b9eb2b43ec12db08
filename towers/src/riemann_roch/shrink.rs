//! Narrowing a lattice to lower bounds.
//!
//! The functions Σ p_j(x)·f_j that vanish further at some places are those whose rows p meet
//! linear [`conditions`](super::conditions). Give p_j the weight of f_j at infinity. Then a reduced
//! basis of these rows gives a reduced basis of the functions, and its weights tell the new slack.
//!
//! Infinity is treated in the same way, with s = 1/x in place of x. The functions x^slack·f just
//! meet the bounds at infinity, and they are a basis over `K[s]` away from x = 0. So a pole that
//! cancels at infinity is a zero at s = 0.

use super::bounds::{Bounds, ceiling, terms_by_prime};
use super::conditions::{
    Conditions, PoleOrders, Solution, is_long, is_nearly_rectangular, solve, solve_at_total_pole,
};
use super::frame::{Request, times_powers_of_x};
use super::lattice::Lattice;
use super::word::in_narrowest_word;
use crate::local::Expansion;
use crate::{Curve, Divisor, Place, Result};
use fftower_algebra::{Field, Gf, PolyMatrix, Word};

/// What is asked at one place: that every function is 0 modulo t^`precision`.
pub(super) struct Demand {
    pub(super) place: Place,
    pub(super) precision: i64,
    /// It takes at most this many windows of e terms.
    pub(super) windows: usize,
}

impl Demand {
    pub(super) fn new(bounds: &Bounds, place: Place, excess: i64) -> Result<Self> {
        Ok(Self {
            precision: -bounds.at(&place)?,
            windows: ceiling(excess, place.ramification_index()).max(0) as usize,
            place,
        })
    }

    /// The number of linear equations over K, at most.
    pub(super) fn equations(&self) -> usize {
        let width = self.place.ramification_index() * self.place.degree();
        self.windows.saturating_mul(width)
    }
}

impl Lattice {
    /// The lattice for `bounds`, from one whose poles exceed them by at most `excess`.
    pub(super) fn shrink(mut self, bounds: &Bounds, excess: &Divisor) -> Result<Self> {
        let curve = bounds.curve();

        let mut infinite = Vec::new();
        let mut finite = Vec::new();
        for terms in terms_by_prime(&excess.positive_part()) {
            let mut demands = Vec::new();
            for (place, excess) in terms {
                demands.push(Demand::new(bounds, place, excess)?);
            }

            if demands[0].place.prime().is_infinite() {
                infinite = demands;
            } else {
                finite.push(demands);
            }
        }
        check_size(curve, finite.iter().flatten())?;

        // Distinct pole orders stay distinct under the finite conditions, so infinity goes first.
        match curve.total_pole()? {
            Some(_) if self.orders.is_some() => {}
            Some(pole) => {
                let demand = Demand::new(bounds, pole.clone(), excess.multiplicity(&pole))?;
                self = self.separate_pole_orders(demand)?;
            }
            None if infinite.is_empty() => {}
            None => self = self.shrink_at_infinity(curve, &infinite)?,
        }

        // The two groups are solved by different methods.
        let (even, uneven): (Vec<_>, Vec<_>) = finite.into_iter().partition(|d| is_even(d));
        let equations: usize = even.iter().flatten().map(Demand::equations).sum();
        let groups = if is_long(equations, curve.degree()) {
            vec![even, uneven]
        } else {
            vec![even.into_iter().chain(uneven).collect()]
        };

        for group in groups.iter().filter(|group| !group.is_empty()) {
            self = self.combined(bounds, self.solve_at_finite_primes(group)?)?;
        }
        Ok(self)
    }

    /// The combinations of the functions that meet the demands, which have one list for each prime.
    pub(super) fn solve_at_finite_primes(&self, primes: &[Vec<Demand>]) -> Result<Solution> {
        let curve = primes[0][0].place.curve();
        let (weights, weight_of_x) = match &self.orders {
            Some(orders) => (orders.clone(), curve.degree()),
            None => (negated(&self.slack), 1),
        };

        in_narrowest_word!(curve.field(), |k| {
            let mut conditions = Vec::new();
            for demands in primes {
                conditions.push(self.conditions(k, demands)?);
            }
            solve(k, conditions, weights, weight_of_x, curve.budget())
        })
    }

    /// The lattice that a solution at finite primes gives.
    pub(super) fn combined(&self, bounds: &Bounds, solution: Solution) -> Result<Self> {
        let frame = self.frame.combined(solution.basis);

        Ok(match bounds.curve().total_pole()? {
            Some(pole) => Self::with_orders(frame, solution.weights, bounds.at(&pole)?),
            None => Self {
                frame,
                slack: negated(&solution.weights),
                orders: None,
            },
        })
    }

    fn shrink_at_infinity(self, curve: &Curve, demands: &[Demand]) -> Result<Self> {
        check_size(curve, demands)?;
        let solution = in_narrowest_word!(curve.field(), |k| {
            let conditions = vec![self.conditions(k, demands)?];
            solve(k, conditions, negated(&self.slack), 1, curve.budget())?
        });
        self.combined_at_infinity(curve, &solution)
    }

    /// [`Self::shrink_at_infinity`] where x has one rational pole. One more window of terms shows
    /// the leading term of each function, and those are made distinct.
    fn separate_pole_orders(self, mut demand: Demand) -> Result<Self> {
        let curve = demand.place.curve().clone();
        let order_of_x = curve.degree() as i64;
        let bound = -demand.precision;

        demand.precision += order_of_x;
        demand.windows += 1;
        let demands = [demand];
        check_size(&curve, &demands)?;

        let PoleOrders { solution, slots } = in_narrowest_word!(curve.field(), |k| {
            let conditions = self.conditions(k, &demands)?;
            solve_at_total_pole(k, conditions, negated(&self.slack), curve.budget())?
        });

        let mut lattice = self.combined_at_infinity(&curve, &solution)?;
        let order = |(slack, slot): (&i64, usize)| bound - slot as i64 - slack * order_of_x;
        lattice.orders = Some(lattice.slack.iter().zip(slots).map(order).collect());
        Ok(lattice)
    }

    /// A row q of polynomials in s stands for Σ q_j(1/x)·x^slack_j·f_j. Divided by x to its own
    /// slack, that has polynomials in x as coefficients.
    fn combined_at_infinity(self, curve: &Curve, solution: &Solution) -> Result<Self> {
        let k = curve.field();
        let n = curve.degree();
        let slack = negated(&solution.weights);

        let mut data = Vec::new();
        for power_of_s in 0..solution.basis.terms() {
            for (i, new_slack) in slack.iter().enumerate() {
                let row = solution.basis.row_coefficients(i, power_of_s);
                for (j, c) in row.iter().enumerate().filter(|(_, c)| !k.is_zero(c)) {
                    let power_of_x = (self.slack[j] - new_slack) as usize - power_of_s;
                    if data.len() <= power_of_x * n * n {
                        curve.budget().check_matrix(n, n * (power_of_x + 1))?;
                        data.resize((power_of_x + 1) * n * n, k.zero());
                    }
                    data[(power_of_x * n + i) * n + j] = *c;
                }
            }
        }

        Ok(Self {
            frame: self.frame.combined(PolyMatrix::new(k, n, n, data)),
            slack,
            orders: None,
        })
    }

    /// The conditions at some places over one prime.
    pub(super) fn conditions<W: Word>(
        &self,
        k: &Gf<W>,
        demands: &[Demand],
    ) -> Result<Conditions<W>> {
        let mut conditions = Conditions::new(k, demands[0].place.prime());
        for (demand, list) in demands.iter().zip(self.local_series(demands)?) {
            conditions.require_zero(&demand.place, &list, demand.precision)?;
        }
        Ok(conditions)
    }

    /// At each place, the series of the functions f, or at infinity those of x^slack·f.
    fn local_series(&self, demands: &[Demand]) -> Result<Vec<Vec<Expansion>>> {
        let is_infinite = demands[0].place.prime().is_infinite();

        let mut requests = Vec::new();
        for demand in demands {
            let pole_of_x = demand.place.branch().pole_of_x();
            let precision = |slack: &i64| demand.precision + slack * pole_of_x;
            requests.push(Request {
                branch: demand.place.branch().clone(),
                precisions: self.slack.iter().map(precision).collect(),
            });
        }

        let mut lists = self.frame.expand_all(&requests)?;
        if is_infinite {
            for (demand, list) in demands.iter().zip(&mut lists) {
                times_powers_of_x(demand.place.branch(), list, &self.slack)?;
            }
        }
        Ok(lists)
    }
}

/// Whether the prime is rational, and its places ask for orders that are not too far apart.
fn is_even(demands: &[Demand]) -> bool {
    let sizes = demands.iter().map(|demand| {
        let width = demand.place.ramification_index() * demand.place.degree();
        (demand.windows, width)
    });
    demands[0].place.prime().degree() == 1 && is_nearly_rectangular(sizes)
}

/// Refuses conditions that are too many, before any series is computed.
pub(super) fn check_size<'a>(
    curve: &Curve,
    demands: impl IntoIterator<Item = &'a Demand>,
) -> Result<()> {
    let equations = demands.into_iter().map(Demand::equations);
    let total = equations.fold(0, usize::saturating_add);
    curve.budget().check_matrix(curve.degree(), total)
}

/// A function with more slack is lighter.
pub(super) fn negated(numbers: &[i64]) -> Vec<i64> {
    numbers.iter().map(|n| -n).collect()
}
