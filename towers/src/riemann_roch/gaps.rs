//! The gaps at a rational place, from the holomorphic differentials.
//!
//! By Riemann–Roch, n is a gap at P exactly if some holomorphic differential vanishes there to the
//! order n - 1. So we take the lattice of those differentials, which serves every place of the
//! curve, and let it vanish further and further at P. No function with a pole at P is needed.

use super::bounds::{Bounds, ceiling};
use super::conditions::Tableau;
use super::lattice::Lattice;
use super::shrink::{Demand, check_size, negated};
use super::word::in_narrowest_word;
use crate::{Divisor, Place, Result};
use fftower_algebra::{Gf, Word};
use itertools::Itertools;

/// The gaps at a rational place, in rising order.
pub(super) fn gaps(place: &Place) -> Result<Vec<u64>> {
    let curve = place.curve();
    let genus = curve.genus()? as i64;
    if genus == 0 {
        return Ok(Vec::new());
    }
    let holomorphic = Bounds::functions(Divisor::zero(curve)).serre_dual()?;

    // A differential has 2g - 2 zeros.
    let e = place.ramification_index();
    let windows = ceiling(2 * genus - 1, e);
    let demand = Demand {
        place: place.clone(),
        precision: windows * e as i64 - holomorphic.at(place)?,
        windows: windows as usize,
    };
    check_size(curve, [&demand])?;

    let lattice = holomorphic.lattice()?;
    let gaps = in_narrowest_word!(curve.field(), |k| orders_of_zeros(k, &lattice, demand))?;
    assert_eq!(gaps.len() as i64, genus, "there are g gaps");
    Ok(gaps.into_iter().map(|order| order as u64 + 1).collect())
}

/// The orders beyond the bounds to which the functions of the lattice's space vanish at the place.
fn orders_of_zeros<W: Word>(k: &Gf<W>, lattice: &Lattice, demand: Demand) -> Result<Vec<usize>> {
    let budget = demand.place.curve().budget().clone();
    let e = demand.place.ramification_index();
    let windows = demand.windows;

    let conditions = lattice.conditions(k, &[demand])?;
    let mut tableau = Tableau::without_basis(k, vec![conditions], negated(&lattice.slack), 1);

    let mut orders = Vec::new();
    let work = budget.start("finding the gaps", windows);
    for window in 0..windows {
        work.reach(window)?;

        // The rows with no negative slack span the space over K[x], and so they span its windows.
        let in_space = tableau
            .weights()
            .iter()
            .positions(|&weight| weight <= 0)
            .collect_vec();
        if in_space.is_empty() {
            break;
        }
        let echelon = tableau.window().select_rows(in_space).echelon();
        orders.extend(
            echelon
                .pivots()
                .iter()
                .sorted()
                .map(|slot| window * e + slot),
        );

        tableau.impose_window();
    }
    Ok(orders)
}
