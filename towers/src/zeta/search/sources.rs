//! What to learn before the search, and how long the search then takes.
//!
//! Each further count, and each further digit of the sums, costs more and leaves fewer candidates.
//! Every combination is estimated, and the cheapest is taken.

use crate::Result;
use crate::zeta::candidates::{Congruence, Evidence, choices, digits_to_decide};
use crate::zeta::method::{Nanoseconds, Problem};
use crate::zeta::polynomial::power_sums;
use crate::zeta::trace_formula::{TraceFormula, digits_of_sum};
use itertools::Itertools;
use malachite::Integer;

// The times are from the benchmark group `zeta`.

/// Listing one family of candidates, which is done twice.
const TIME_FOR_FAMILY: Nanoseconds = 1000.0;
/// The Cartier operator, for each of its p·g·n² terms on a curve of degree n.
const TIME_FOR_CARTIER_TERM: Nanoseconds = 300.0;
/// Setting up a Jacobian takes as long as this many sums in it.
const SUMS_TO_PREPARE: f64 = 300.0;
/// How many times as long a sum takes over GF(q²).
const EXTENSION_FACTOR: f64 = 3.0;

/// The series of the Cartier operator are too long from this characteristic on.
const CARTIER_LIMIT: u64 = 1 << 17;

/// With this many digits, the matrices of the trace formula are too large for any genus.
const MOST_DIGITS: usize = 64;

/// Where congruences for the sums come from.
enum Digits {
    None,
    /// The Cartier operator gives L modulo p.
    Cartier,
    Formula(TraceFormula),
}

impl Digits {
    fn time(&self, problem: &Problem) -> Nanoseconds {
        match self {
            Self::None => 0.0,
            Self::Cartier => {
                let terms = problem.genus * problem.curve.degree().pow(2);
                problem.p() as f64 * terms as f64 * TIME_FOR_CARTIER_TERM
            }
            Self::Formula(formula) => formula.time(problem),
        }
    }
}

/// The evidence that a search starts from.
pub(super) struct Sources {
    digits: Digits,
    /// The sums up to this one are counted.
    counted: usize,
    /// For the evidence and the search together.
    pub(super) time: Nanoseconds,
}

impl Sources {
    /// The cheapest that the limits allow. A plane model is sought only if it can beat the time.
    pub(super) fn cheapest(problem: &Problem, time_to_beat: Nanoseconds) -> Result<Self> {
        let curve = &problem.curve;
        let may_count = |&r: &usize| r == 0 || curve.check_count(r).is_ok();
        let counts = (0..problem.genus).take_while(may_count);
        let times_to_count: Vec<_> = counts.map(|r| curve.time_to_count_up_to(r)).try_collect()?;

        // The best number of counts, given the digits of each sum.
        let with_counts = |digits_of_sum: &dyn Fn(usize) -> usize| {
            let options = times_to_count
                .iter()
                .enumerate()
                .map(|(counted, time)| Self {
                    digits: Digits::None,
                    counted,
                    time: time + time_to_search(problem, digits_of_sum, counted),
                });
            options
                .reduce(Self::cheaper)
                .expect("it can start from no count")
        };

        let mut best = with_counts(&|_| 0);
        if problem.p() < CARTIER_LIMIT {
            best = best.cheaper(with_counts(&|_| 1).fed_by(Digits::Cartier, problem));
        }

        for digits in 1..digits_to_decide(problem).min(MOST_DIGITS) {
            let rest = with_counts(&|r| digits_of_sum(problem, digits, r));
            let time_left = best.time.min(time_to_beat) - rest.time;
            if time_left > 0.0
                && problem.check_time(rest.time).is_ok()
                && let Some(formula) = TraceFormula::new(problem, digits, time_left)?
                && formula.permission(problem).is_ok()
            {
                best = best.cheaper(rest.fed_by(Digits::Formula(formula), problem));
            }
        }
        Ok(best)
    }

    fn cheaper(self, other: Self) -> Self {
        if other.time < self.time { other } else { self }
    }

    fn fed_by(self, digits: Digits, problem: &Problem) -> Self {
        Self {
            time: self.time + digits.time(problem),
            digits,
            ..self
        }
    }

    pub(super) fn evidence(&self, problem: &Problem) -> Result<Evidence> {
        let sums = match &self.digits {
            Digits::None => Vec::new(),
            Digits::Cartier => sums_modulo_p(problem)?,
            Digits::Formula(formula) => formula.power_sums(problem)?,
        };
        Evidence::new(problem, sums, self.counted)
    }

    /// The sources as a phrase.
    pub(super) fn description(&self, problem: &Problem) -> String {
        let counts = format!("counting points up to {}", problem.field_name(self.counted));
        let counts = (self.counted > 0).then_some(counts);
        let digits = match &self.digits {
            Digits::None => counts.is_none().then(|| "the Weil bounds".to_owned()),
            Digits::Cartier => Some("the Cartier operator".to_owned()),
            Digits::Formula(formula) => Some(formula.description(problem)),
        };
        counts.into_iter().chain(digits).join(" and ")
    }
}

/// Newton's identities give the sums with no division, so they hold modulo p.
fn sums_modulo_p(problem: &Problem) -> Result<Vec<Congruence>> {
    let residues = problem.curve.l_polynomial_modulo_p()?;
    let coefficients = residues.into_iter().map(Integer::from).collect_vec();

    let sums = power_sums(&coefficients, problem.genus).into_iter();
    let modulus = problem.p();
    Ok(sums
        .map(|residue| Congruence {
            residue,
            modulus: modulus.into(),
        })
        .collect())
}

fn time_to_search(
    problem: &Problem,
    digits_of_sum: &dyn Fn(usize) -> usize,
    counted: usize,
) -> Nanoseconds {
    let g = problem.genus;
    let q = problem.q() as f64;

    // One step of a_r moves the class number by about q^(g-r) steps.
    let mut candidates = 1.0;
    let mut families = 1.0;
    let mut class_numbers = 1.0;
    for r in counted + 1..=g {
        let values = choices(problem, r, digits_of_sum(r));
        families = candidates;
        candidates *= values;
        class_numbers += (values - 1.0) * q.powi((g - r) as i32);
    }

    // Each candidate with the right class number is tested over GF(q²).
    let sums_for_multiple = 1.5 * g as f64 * q.log2();
    let mut sums = SUMS_TO_PREPARE + 3.0 * sums_for_multiple + 2.0 * class_numbers.sqrt();
    let rivals = candidates / class_numbers - 1.0;
    if rivals > 0.0 {
        sums += EXTENSION_FACTOR * (SUMS_TO_PREPARE + (rivals + 2.0) * sums_for_multiple);
    }

    let time = families * TIME_FOR_FAMILY + sums * time_for_sum(problem);
    if time.is_nan() { f64::INFINITY } else { time }
}

/// One sum in the Jacobian.
fn time_for_sum(problem: &Problem) -> Nanoseconds {
    let g = problem.genus as f64;
    3000.0 + 600.0 * g * g
}
