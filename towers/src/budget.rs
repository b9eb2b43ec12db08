//! Limits on the work, a way to stop it, and reports of its progress.

use crate::{Error, Result};
use fftower_checker::Limits;
use malachite::Natural;
use malachite::base::num::arithmetic::traits::FloorLogBase;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

macro_rules! limits {
    ($($variant:ident $name:literal $default:expr, $description:literal;)*) => {
        /// A size past which work is refused rather than started.
        ///
        /// ```
        /// use fftower_towers::Limit;
        ///
        /// assert_eq!(Limit::Points.name(), "points");
        /// assert_eq!(Limit::Points.default_value(), 1 << 26);
        /// ```
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        #[non_exhaustive]
        pub enum Limit {
            $(#[doc = concat!("Bounds ", $description, ".")] $variant,)*
        }

        impl Limit {
            /// Every limit.
            pub const ALL: &[Self] = &[$(Self::$variant),*];

            /// The name on the command line.
            pub fn name(self) -> &'static str {
                [$($name),*][self as usize]
            }

            /// What it counts.
            pub fn description(self) -> &'static str {
                [$($description),*][self as usize]
            }

            /// Its value unless it is raised.
            pub fn default_value(self) -> u64 {
                [$($default),*][self as usize]
            }
        }
    };
}

limits! {
    FileSize "file" 1 << 22, "the size of the tower file in bytes";
    IntegerBits "bits" 1 << 22, "the size of an integer in bits";
    Steps "steps" 1 << 22, "the number of loop steps, calls and list entries";
    Exponent "exponent" 1 << 20, "the exponent of a variable";
    Products "products" 1 << 21, "the number of products of terms in one product of functions";
    StepDegree "step" 1 << 11, "the degree of one step";
    Degree "degree" 1 << 20, "the degree of the tower";
    Height "height" 64, "the number of steps in the tower";
    Discriminant "discriminant" 1 << 15, "the degree of a norm to be factored";
    Terms "terms" 1 << 20, "the number of terms of a series";
    Points "points" 1 << 26, "the number of points to visit";
    Places "places" 1 << 18, "the number of places to hold as series";
    Length "length" 1 << 26, "the length of a code";
    Matrix "matrix" 1 << 27, "the number of entries of a matrix";
    Group "group" 1 << 17, "the order of a group of automorphisms whose elements are listed";
    Choices "choices" 1 << 32, "the number of choices in a search";
    Work "work" Limits::WORK, "the operations in checking a certificate, for each 16 KiB of it";
    Memory "memory" Limits::MEMORY, "the bytes in checking a certificate, for each 4 MiB of it";
    Seconds "seconds" 1 << 32, "the time in seconds";
    Operations "operations" 1 << 36, "the estimated number of operations for an L-polynomial";
    Recursion "recursion" 1 << 12, "the depth of the calls of a user's functions";
    GroebnerTerms "groebner" 1 << 20, "the number of terms in a Groebner basis of a curve's equations";
    GroebnerDegree "elimination" 1 << 12, "the degree of a polynomial in a Groebner basis of a curve's equations";
    Comparisons "comparisons" 1 << 42, "the number of 64-bit comparisons for a distance or for weights";
}

/// A message gives a longer number only roughly.
const MOST_DIGITS_SHOWN: u64 = 15;

type Progress = dyn Fn(&str, u64, u64) + Send + Sync;

/// Takes the decisions of a [`Budget`] while the work runs. A curve keeps its budget for life, so
/// this is how a program changes a limit later, or stops only one of several computations.
///
/// ```
/// use fftower_towers::{Budget, Limit, Supervisor};
///
/// struct FewPoints;
///
/// impl Supervisor for FewPoints {
///     fn must_stop(&self) -> bool {
///         false
///     }
///
///     fn limit(&self, limit: Limit) -> Option<u64> {
///         (limit == Limit::Points).then_some(10)
///     }
/// }
///
/// assert!(Budget::default().with_supervisor(FewPoints).check(Limit::Points, 11u32).is_err());
/// ```
pub trait Supervisor: Send + Sync {
    /// Whether the work on the present thread must end with [`Error::Interrupted`].
    fn must_stop(&self) -> bool;

    /// The value that a limit has now, if it is not that of the budget. It cannot set a deadline.
    fn limit(&self, limit: Limit) -> Option<u64>;
}

/// What the computations on a curve, and on the curves above it, may spend. Clones share the
/// interrupt flag.
///
/// ```
/// use fftower_algebra::Gf;
/// use fftower_towers::{Budget, Curve, Error, Limit};
///
/// let budget = Budget::default().with_limit(Limit::Exponent, 100);
/// let line = Curve::rational_within(Gf::new(5)?, "x", budget);
/// assert!(matches!(line.x().pow(101), Err(Error::Limit { .. })));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Default)]
pub struct Budget {
    /// The limits that have been changed, the latest first.
    raised: Vec<(Limit, u64)>,
    /// When the limit on the time runs out, if one has been set.
    deadline: Option<Instant>,
    interrupted: Arc<AtomicBool>,
    progress: Option<Arc<Progress>>,
    supervisor: Option<Arc<dyn Supervisor>>,
}

impl Budget {
    /// This budget with one limit changed. [`Limit::Seconds`] counts from this call.
    #[must_use]
    pub fn with_limit(mut self, limit: Limit, value: u64) -> Self {
        if limit == Limit::Seconds {
            self.deadline = Instant::now().checked_add(Duration::from_secs(value));
        }
        self.raised.insert(0, (limit, value));
        self
    }

    /// This budget with a listener, which long work calls with its name, the part done and the
    /// whole.
    #[must_use]
    pub fn with_progress(self, listener: impl Fn(&str, u64, u64) + Send + Sync + 'static) -> Self {
        Self {
            progress: Some(Arc::new(listener)),
            ..self
        }
    }

    /// This budget under a supervisor.
    #[must_use]
    pub fn with_supervisor(self, supervisor: impl Supervisor + 'static) -> Self {
        Self {
            supervisor: Some(Arc::new(supervisor)),
            ..self
        }
    }

    /// Makes running computations end with [`Error::Interrupted`], or lets new ones run again.
    pub fn interrupt(&self, stop: bool) {
        self.interrupted.store(stop, Ordering::Relaxed);
    }

    /// The value of a limit.
    pub fn limit(&self, limit: Limit) -> u64 {
        if let Some(supervisor) = &self.supervisor
            && let Some(value) = supervisor.limit(limit)
        {
            return value;
        }

        match self.raised.iter().find(|(other, _)| *other == limit) {
            Some(&(_, value)) => value,
            None => limit.default_value(),
        }
    }

    /// The limits that apply to checking a certificate.
    pub fn checker_limits(&self) -> Limits {
        Limits::default()
            .with_work(self.limit(Limit::Work))
            .with_memory(self.limit(Limit::Memory))
    }

    /// Fails if `needed` is past the limit, or the work has been interrupted.
    pub fn check(&self, limit: Limit, needed: impl Into<Natural>) -> Result<()> {
        self.proceed()?;

        let needed = needed.into();
        let allowed = self.limit(limit);
        if needed <= allowed {
            return Ok(());
        }
        Err(Error::Limit {
            limit,
            needed: for_a_message(&needed),
            allowed,
        })
    }

    /// [`Self::check`] for a matrix with these sides.
    pub fn check_matrix(&self, rows: usize, columns: usize) -> Result<()> {
        self.check(Limit::Matrix, rows as u128 * columns as u128)
    }

    /// Fails if the work has been interrupted, or its time has run out.
    pub fn proceed(&self) -> Result<()> {
        let is_stopped = self
            .supervisor
            .as_deref()
            .is_some_and(Supervisor::must_stop);
        if is_stopped || self.interrupted.load(Ordering::Relaxed) {
            return Err(Error::Interrupted);
        }

        if self
            .deadline
            .is_some_and(|deadline| Instant::now() >= deadline)
        {
            let allowed = self.limit(Limit::Seconds);
            return Err(Error::Limit {
                limit: Limit::Seconds,
                needed: format!("more than {allowed}"),
                allowed,
            });
        }
        Ok(())
    }

    /// Tells the listener how far some work has come, and then does [`Self::proceed`].
    pub fn report(&self, work: &str, done: u64, whole: u64) -> Result<()> {
        if let Some(listener) = &self.progress {
            listener(work, done, whole);
        }
        self.proceed()
    }

    /// Starts a piece of work of so many steps. Work inside it must have another name.
    pub(crate) fn start(&self, name: &'static str, steps: usize) -> Work<'_> {
        Work {
            budget: self,
            name,
            steps: steps as u64,
        }
    }

    /// A budget that refuses nothing, and that nobody can interrupt.
    pub(crate) fn unlimited() -> Self {
        Self {
            raised: Limit::ALL.iter().map(|&limit| (limit, u64::MAX)).collect(),
            ..Self::default()
        }
    }

    /// Repeats `attempt` with twice as many terms until they are enough for it.
    pub(crate) fn with_terms<T>(
        &self,
        first: usize,
        mut attempt: impl FnMut(usize) -> Result<Option<T>>,
    ) -> Result<T> {
        let mut terms = first.max(1);
        loop {
            self.check(Limit::Terms, terms)?;
            if let Some(result) = attempt(terms)? {
                return Ok(result);
            }
            terms *= 2;
        }
    }
}

/// Work whose progress is reported. However it ends, the listener hears that it is over.
pub(crate) struct Work<'a> {
    budget: &'a Budget,
    name: &'static str,
    steps: u64,
}

impl Work<'_> {
    /// Reports that so many steps are done, and fails if the work must stop.
    pub(crate) fn reach(&self, step: usize) -> Result<()> {
        self.budget.report(self.name, step as u64, self.steps)
    }
}

impl Drop for Work<'_> {
    fn drop(&mut self) {
        if let Some(listener) = &self.budget.progress {
            listener(self.name, self.steps, self.steps);
        }
    }
}

impl std::fmt::Debug for Budget {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Budget")
            .field("raised", &self.raised)
            .finish_non_exhaustive()
    }
}

fn for_a_message(number: &Natural) -> String {
    let magnitude = number.floor_log_base(&Natural::from(10u32));
    if magnitude < MOST_DIGITS_SHOWN {
        number.to_string()
    } else {
        format!("about 10^{magnitude}")
    }
}
