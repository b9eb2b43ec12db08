//! Searches for curves, simulations of decoders and minimum distances, on one machine or on many.
//!
//! A [`Search`], a [`Simulation`] or a [`DistanceSearch`] is cut into numbered *units*, and the
//! result of a unit depends on its number alone. So results never depend on the threads, and the
//! units can be shared out: a [`Task`] runs those of one [`Part`] and gives a [`Shard`], which is
//! text that can be stored or sent. [`merge`] joins the shards into the report that a single run
//! gives. A *checkpoint* is an unfinished shard, from which a task can resume.
//!
//! ```
//! use fftower::batch::{self, Input, Part, Ranking, Report, Search, SearchOptions, Shard};
//!
//! let input = Input::from_text(
//!     "field K = GF(5)
//!      param b = 1
//!      curve F = K(x, y) where y^2 = x^3 + b*x",
//! )?;
//! let options = SearchOptions::default()
//!     .varying("b", "1..4")
//!     .with_ranking(Ranking::Maximize("count_places(F)".into()));
//! let search = Search::new(&input, &options)?;
//!
//! // Each part could run on a machine of its own, and send its shard as text.
//! let mut shards = Vec::new();
//! for index in 1..=2 {
//!     let text = search.task(Part::new(index, 2)?).run(|_, _| {})?.to_string();
//!     shards.push(Shard::parse("received", text)?);
//! }
//!
//! let whole = search.run(|_, _| {})?;
//! assert_eq!(whole.hits[0].to_string(), "10: b = 3");
//! assert_eq!(batch::merge(shards)?, Report::Search(whole));
//! # Ok::<(), batch::Error>(())
//! ```

// Each of these imports only those before it: error, job, journal, input, shard, task, then search,
// simulation, gaussian and distance, then merge.
mod distance;
mod error;
mod gaussian;
mod input;
mod job;
mod journal;
mod merge;
mod search;
mod shard;
mod simulation;
mod task;

pub use distance::{DistanceReport, DistanceSearch};
pub use error::{Error, Result};
pub use gaussian::{GaussianCurve, GaussianOptions, GaussianReport, GaussianSimulation};
pub use input::Input;
pub use job::Question;
pub use journal::Part;
pub use merge::{Report, merge};
pub use search::{
    Hit, Parameter, Ranking, Search, SearchOptions, SearchReport, SkipReason, Skipped,
};
pub use shard::Shard;
pub use simulation::{Radius, Simulation, SimulationOptions, SimulationReport, Trials};
pub use task::Task;
