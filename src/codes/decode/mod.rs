//! Decoders. All but `wiedemann` see a code through its weighted modules alone, so they work on
//! every curve.
//!
//! Each method has one file, which says whether it applies to a code, which parameters it takes
//! and how many errors they reach, and builds it. To add one, implement [`method::Method`] in a new
//! file here, and give it a line in the table below. It can then be asked for by its name, and
//! `info` lists it. `power.rs` is the shortest model. What several methods share lies in
//! [`common`]. The decoder `osd` needs no curve, and lies in [`super::soft`].

mod common;
mod method;
mod parameters;
pub(crate) mod planner;

pub(crate) use guruswami_sudan::exact_radius as guruswami_sudan_radius;
pub(crate) use method::distance;
pub(crate) use parameters::Parameters;
pub(crate) use power::expected_radius as power_radius;

use planner::Entry;

super::table::method_table! {
    /// A method of decoding.
    ///
    /// ```
    /// use fftower::codes::DecoderKind;
    ///
    /// assert_eq!("gs".parse(), Ok(DecoderKind::GuruswamiSudan));
    /// assert_eq!(DecoderKind::Power.name(), "power");
    /// ```
    pub enum DecoderKind as "decoder" {
        Auto: "`Unique`, unless a larger radius or list parameters are asked for.";
        Unique = unique::Unique: "Up to half the order bound, by key equations and voting.";
        GuruswamiSudan = guruswami_sudan::GuruswamiSudan: "List decoding with multiplicities.";
        Power = power::Power: "Powered key equations: one message, and a small chance of failure.";
        Wiedemann = wiedemann::Wiedemann: "Black-box interpolation, for shifted codes.";
        [OrderedStatistics = "osd": "Re-encoding on the most reliable positions, for any code."]
    }
}
