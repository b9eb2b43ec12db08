//! The parts that several encoders share.

pub(super) mod adapters;
pub(super) mod block_map;
pub(super) mod cost;
pub(super) mod dense;
pub(super) mod grid;
pub(super) mod lattice;
pub(super) mod pass;
mod tile;
