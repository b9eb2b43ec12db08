//! Exact minimum distances and weight distributions.
//!
//! Both take exponential time, and both come down to one kernel: the Hamming distances from a word
//! to a table of words. A *comparison* is one step of that kernel, on 64 bits, and all costs here
//! are counted in them. They depend on the code alone, so every machine takes the same path.
//!
//! | File | Holds |
//! | --- | --- |
//! | [`search`] | the two bounds on the distance, and the choice of the work that narrows them |
//! | [`schedule`] | the steps of Brouwer and Zimmermann's algorithm, with the bound after each |
//! | [`level`] | one step: the codewords whose messages have one weight |
//! | [`plan`] | some steps, cut into units for threads and machines |
//! | [`fibres`] | information sets that lead to functions with many zeros |
//! | [`enumeration`] | all codewords, in a Gray code |
//! | [`distribution`] | MacWilliams's identities, and the weights of MDS codes |
//! | [`quantum`] | the parameters of stabiliser codes |

mod distribution;
mod enumeration;
mod fibres;
mod level;
mod plan;
mod quantum;
mod schedule;
mod search;

pub(crate) use distribution::Distribution;
pub(crate) use enumeration::Enumeration;
pub(crate) use level::Found;
pub(crate) use plan::Plan;
pub use quantum::QuantumParameters;
pub(crate) use search::Search;

use super::code::Code;
use super::definition::Construction;
use super::error::Result;
use super::symbols::Symbols;
use fftower_algebra::Natural;
use fftower_towers::{Budget, Limit};

/// What is proved about a minimum distance d: `lower` ≤ d ≤ `upper`. [`Code::distance_bounds`] has
/// an example.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct DistanceBounds {
    /// No word other than 0 is lighter.
    pub lower: usize,
    /// Some word other than 0 is at most this heavy.
    pub upper: usize,
}

impl DistanceBounds {
    /// An effort of a fraction of a second.
    pub const DEFAULT_EFFORT: u64 = 1_000_000_000;
}

/// Its weights. The work runs on all threads, and [`Limit::Comparisons`] bounds it.
impl Code {
    /// The least weight of a codeword other than 0.
    ///
    /// ```
    /// use fftower::codes::DistanceBounds;
    /// use fftower::lang::Interpreter;
    ///
    /// let tower = Interpreter::from_text(
    ///     "field K = GF(4)
    ///      curve F = K(x, y) where y^2 + y = x^3
    ///      code C = evaluation(3*infinity(F))",
    /// )?;
    /// let code = tower.code(None)?;
    ///
    /// assert_eq!(code.minimum_distance()?, 5);
    /// assert_eq!(code.minimum_word()?.iter().filter(|&symbol| symbol != 0).count(), 5);
    /// assert_eq!(code.weight_distribution()?[5], 24u32);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn minimum_distance(&self) -> Result<usize> {
        if self.is_designed_mds() {
            return Ok(self.singleton_bound());
        }
        Search::new(self, None)?.distance()
    }

    /// A codeword of that weight. It is the same one on every machine.
    pub fn minimum_word(&self) -> Result<Symbols> {
        Ok(Search::new(self, None)?.lightest()?.word)
    }

    /// What about `effort` comparisons of 64 bits prove about the minimum distance. The bounds are
    /// the same on every machine.
    ///
    /// ```
    /// use fftower::codes::{Code, DistanceBounds, Symbols};
    ///
    /// let k = fftower::algebra::Gf::new(2)?;
    /// let repetition = Code::from_rows(&k, &[Symbols::new(&k, [1, 1, 1])?])?;
    /// let bounds = repetition.distance_bounds(DistanceBounds::DEFAULT_EFFORT)?;
    /// assert_eq!(bounds, DistanceBounds { lower: 3, upper: 3 });
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn distance_bounds(&self, effort: u64) -> Result<DistanceBounds> {
        // Where even one elimination is too much, theory alone must do.
        let elimination = schedule::elimination_cost(self.dimension(), self.length());
        if elimination > effort.max(DistanceBounds::DEFAULT_EFFORT) as f64 {
            return Ok(DistanceBounds {
                lower: self.proved_distance()?,
                upper: self.singleton_bound(),
            });
        }
        Search::new(self, None)?.bounds_within(effort as f64)
    }

    /// The numbers A_0, …, A_n of the codewords of each weight.
    pub fn weight_distribution(&self) -> Result<Vec<Natural>> {
        let enumeration = Enumeration::new(self, 1)?;
        enumeration
            .distribution()
            .weights(&enumeration.count_all()?)
    }

    fn singleton_bound(&self) -> usize {
        self.length() - self.dimension() + 1
    }

    fn is_designed_mds(&self) -> bool {
        self.dimension() > 0 && self.designed_distance() == self.singleton_bound() as i64
    }

    /// The best lower bound that takes no search.
    fn proved_distance(&self) -> Result<usize> {
        // The order bound of a shifted code needs the module of a tower that may be very high.
        let parent = self.origin().map(|origin| origin.parent.construction());
        let bound = if parent == Some(Construction::Shifted) || self.is_designed_mds() {
            self.designed_distance()
        } else {
            self.order_bound()?
        };
        Ok(bound.max(1) as usize)
    }
}

/// Fails unless each of so many machines can take its share of a cost.
fn check_cost(budget: &Budget, cost: f64, machines: u64) -> Result<()> {
    budget.check(Limit::Comparisons, (cost / machines as f64) as u128)?;
    if cost >= schedule::MOST_COST {
        let message = "the work would take 2^62 comparisons or more, which no limit allows";
        return Err(fftower_towers::Error::Unsupported(message.to_owned()).into());
    }
    Ok(())
}
