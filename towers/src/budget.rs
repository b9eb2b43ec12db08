//! Limits on the work, a way to stop it, and reports of its progress.

use crate::{Error, Result};
use malachite::Natural;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

macro_rules! limits {
    ($($variant:ident $name:literal $default:expr, $description:literal;)*) => {
        /// A size past which work is refused rather than started.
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
    Steps "steps" 1 << 18, "the number of loop steps and list entries";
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
    Group "group" 1 << 10, "the order of a group of automorphisms";
    Choices "choices" 1 << 32, "the number of choices in a search";
}

type Progress = dyn Fn(&str, u64, u64) + Send + Sync;

/// What the computations on a curve, and on the curves above it, may spend. Clones share the
/// interrupt flag.
#[derive(Clone, Default)]
pub struct Budget {
    raised: Vec<(Limit, u64)>,
    interrupted: Arc<AtomicBool>,
    progress: Option<Arc<Progress>>,
}

impl Budget {
    /// This budget with one limit changed.
    #[must_use]
    pub fn with_limit(mut self, limit: Limit, value: u64) -> Self {
        self.raised.insert(0, (limit, value));
        self
    }

    /// This budget with a listener, which long work calls with its name, the part done and the whole.
    #[must_use]
    pub fn with_progress(self, listener: impl Fn(&str, u64, u64) + Send + Sync + 'static) -> Self {
        Self {
            progress: Some(Arc::new(listener)),
            ..self
        }
    }

    /// Makes running computations end with [`Error::Interrupted`], or lets new ones run again.
    pub fn interrupt(&self, stop: bool) {
        self.interrupted.store(stop, Ordering::Relaxed);
    }

    /// The value of a limit.
    pub fn limit(&self, limit: Limit) -> u64 {
        self.raised
            .iter()
            .find(|(other, _)| *other == limit)
            .map_or(limit.default_value(), |&(_, value)| value)
    }

    /// Fails if `needed` is past the limit, or the work has been interrupted.
    pub fn check(&self, limit: Limit, needed: impl Into<Natural>) -> Result<()> {
        self.proceed()?;
        let (needed, allowed) = (needed.into(), self.limit(limit));
        if needed <= allowed {
            return Ok(());
        }
        let digits = malachite::base::num::arithmetic::traits::FloorLogBase::floor_log_base(
            &needed,
            &Natural::from(10u32),
        );
        Err(Error::Limit {
            limit,
            needed: if digits < 15 {
                needed.to_string()
            } else {
                format!("about 10^{digits}")
            },
            allowed,
        })
    }

    /// [`Self::check`] for a matrix with these sides.
    pub fn check_matrix(&self, rows: usize, columns: usize) -> Result<()> {
        self.check(Limit::Matrix, rows as u128 * columns as u128)
    }

    /// Fails if the work has been interrupted.
    pub fn proceed(&self) -> Result<()> {
        if self.interrupted.load(Ordering::Relaxed) {
            Err(Error::Interrupted)
        } else {
            Ok(())
        }
    }

    /// Tells the listener how far some work has come, and then does [`Self::proceed`].
    pub fn report(&self, work: &str, done: u64, whole: u64) -> Result<()> {
        if let Some(listener) = &self.progress {
            listener(work, done, whole);
        }
        self.proceed()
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

impl std::fmt::Debug for Budget {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Budget")
            .field("raised", &self.raised)
            .finish_non_exhaustive()
    }
}
