//! What the methods for the L-polynomial share: the question, and the form of an offer to answer
//! it.

use super::polynomial::LPolynomial;
use crate::{Curve, Error, Limit, Result};
use fftower_algebra::{Field, FiniteField};
use malachite::Natural;
use malachite::base::num::conversion::traits::RoundingFrom;
use malachite::base::rounding_modes::RoundingMode;

/// An estimate of time on one thread. It depends on the curve alone, and decides no result.
pub(super) type Nanoseconds = f64;

/// A count that checks a result may always take this long.
const TIME_FOR_CHECK: Nanoseconds = 100_000.0;

/// Beyond that, it may take this share of the time of the result.
const SHARE_FOR_CHECK: f64 = 0.25;

/// A way to the L-polynomial.
///
/// ```
/// use fftower_algebra::Gf;
/// use fftower_towers::{Curve, ZetaMethod};
///
/// let line = Curve::rational(Gf::new(11)?, "x");
/// let curve = line.adjoin("y", |y| y.power(2) - line.x().power(5) - line.x() - 1)?;
/// let counted = curve.l_polynomial_by(ZetaMethod::Counting)?;
/// assert_eq!(curve.l_polynomial_by(ZetaMethod::Kedlaya)?, counted);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ZetaMethod {
    /// Counting points until a count meets the Hasse–Weil bound.
    WeilBound,
    /// Counting points up to GF(q^g).
    Counting,
    /// Baby steps and giant steps on an elliptic curve and its twist.
    Elliptic,
    /// Kedlaya's p-adic method, for y^m = f(x).
    Kedlaya,
    /// Harvey's p-adic trace formula, on a plane model.
    TraceFormula,
    /// Baby steps and giant steps in the Jacobian, among the candidates that are left by some
    /// counts, and by the Cartier operator or a few digits from the trace formula.
    Search,
}

impl ZetaMethod {
    /// Every method.
    pub const ALL: &[Self] = &[
        Self::WeilBound,
        Self::Counting,
        Self::Elliptic,
        Self::Kedlaya,
        Self::TraceFormula,
        Self::Search,
    ];

    /// Its name in a report.
    pub fn name(self) -> &'static str {
        match self {
            Self::WeilBound => "weil-bound",
            Self::Counting => "counting",
            Self::Elliptic => "elliptic",
            Self::Kedlaya => "kedlaya",
            Self::TraceFormula => "trace-formula",
            Self::Search => "search",
        }
    }
}

/// The question for the L-polynomial of a curve over K.
pub(super) struct Problem {
    /// The curve over GF(q), the least subfield of K that holds its equations.
    pub(super) curve: Curve,
    pub(super) genus: usize,
    /// The degree of K over GF(q).
    pub(super) extension: usize,
}

impl Problem {
    pub(super) fn new(curve: &Curve) -> Result<Self> {
        let model = curve.over_least_field()?;
        Ok(Self {
            genus: curve.genus()? as usize,
            extension: curve.field().absolute_degree() / model.field().absolute_degree(),
            curve: model,
        })
    }

    pub(super) fn p(&self) -> u64 {
        self.curve.field().characteristic()
    }

    pub(super) fn q(&self) -> u64 {
        self.curve.field().order()
    }

    /// The a with q = p^a.
    pub(super) fn absolute_degree(&self) -> usize {
        self.curve.field().absolute_degree()
    }

    /// GF(q^r), as text.
    pub(super) fn field_name(&self, r: usize) -> String {
        match r {
            1 => format!("GF({})", self.q()),
            _ => format!("GF({}^{r})", self.q()),
        }
    }

    /// Fails if the estimated time is past the limit.
    pub(super) fn check_time(&self, time: Nanoseconds) -> Result<()> {
        let (needed, _) = Natural::rounding_from(time.min(f64::MAX), RoundingMode::Floor);
        self.curve.budget().check(Limit::Operations, needed)
    }

    /// The answer, from the polynomial over GF(q).
    pub(super) fn over_constant_field(&self, l: LPolynomial) -> LPolynomial {
        l.over_extension(self.extension)
    }

    /// The answer, from a polynomial over GF(q) that did not come from counts alone. It is checked
    /// against the Weil bounds, and against N_1 if that is cheap beside the time already spent.
    pub(super) fn checked(&self, l: LPolynomial, spent: Nanoseconds) -> Result<Outcome> {
        if !l.meets_weil_bounds() {
            return Err(failed_check("the Weil bounds"));
        }

        let curve = &self.curve;
        let is_cheap = curve.time_to_count(1)? <= TIME_FOR_CHECK.max(spent * SHARE_FOR_CHECK);
        if is_cheap && curve.check_count(1).is_ok() && curve.counted_sums(1)? != l.power_sums(1) {
            return Err(failed_check("a count of points"));
        }
        Ok(Outcome::Found(self.over_constant_field(l)))
    }
}

/// The error for a result that contradicts a theorem. Only a fault in the program can cause it.
pub(super) fn failed_check(check: &str) -> Error {
    Error::Unsupported(format!(
        "the L-polynomial is withheld, since it contradicts {check}; this is a fault in fftower"
    ))
}

/// How a method ends.
pub(super) enum Outcome {
    /// The polynomial over K.
    Found(LPolynomial),
    /// The method has not decided, for this reason.
    Open(Error),
    /// The method has not decided yet, and offers to go on.
    Continues(Box<Offer>),
}

/// Whether a method can be expected to decide.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Prospect {
    Decides,
    /// It decides only for special curves.
    Tentative,
}

type Run = dyn FnOnce(&Problem) -> Result<Outcome>;

/// A method that applies to a problem, with its parameters chosen.
pub(super) struct Offer {
    pub(super) method: ZetaMethod,
    /// What it would do, as a phrase.
    pub(super) description: String,
    pub(super) time: Nanoseconds,
    pub(super) prospect: Prospect,
    /// The limit that forbids it, if there is one.
    pub(super) permission: Result<()>,
    pub(super) run: Box<Run>,
}

impl Offer {
    pub(super) fn new(
        method: ZetaMethod,
        description: String,
        time: Nanoseconds,
        run: impl FnOnce(&Problem) -> Result<Outcome> + 'static,
    ) -> Self {
        Self {
            method,
            description,
            time,
            prospect: Prospect::Decides,
            permission: Ok(()),
            run: Box::new(run),
        }
    }

    /// The same offer, if this check of a limit has passed too.
    pub(super) fn needing(mut self, check: Result<()>) -> Self {
        self.permission = self.permission.and(check);
        self
    }
}
