//! Orders of the positions that lead to functions with many zeros.
//!
//! A word meets Goppa's bound if its function has as many zeros among the places as it has poles.
//! That holds for a product of factors u - α and v - β, in two variables of the curve, if their
//! *fibres* are whole and do not meet. So these orders list some fibres of v that meet few fibres
//! of u, and then the fibres of u, fullest first. The last row of the echelon form in such an order
//! starts with as many zeros as any codeword does, so the elimination finds the product without
//! knowing any pole order. The orders are only guesses: no bound rests on them.

use crate::codes::code::Code;
use itertools::Itertools;
use std::cmp::Reverse;

/// So many orders are kept.
const MOST_ORDERS: usize = 48;

/// A pair of variables is left out if the length times the number of fibres exceeds this.
const MOST_WORK: usize = 1 << 24;

/// The positions at which one variable takes each of its values.
struct Fibres {
    positions: Vec<Vec<usize>>,
    /// The number of the fibre of each position.
    number_at: Vec<usize>,
}

impl Fibres {
    fn new(values: &[Option<u64>]) -> Self {
        let by_value = (0..values.len())
            .sorted_by_key(|&at| values[at])
            .collect_vec();
        let positions = by_value.chunk_by(|&a, &b| values[a] == values[b]);
        let positions = positions.map(Vec::from).collect_vec();

        let mut number_at = vec![0; values.len()];
        for (number, fibre) in positions.iter().enumerate() {
            fibre.iter().for_each(|&at| number_at[at] = number);
        }
        Self {
            positions,
            number_at,
        }
    }
}

/// Orders in which a codeword of about this weight may end, the likeliest first.
pub(super) fn promising_orders(code: &Code, weight: usize) -> Vec<Vec<usize>> {
    let curve = code.points().curve();
    let points = code.coordinates().collect_vec();
    let variables = (0..=curve.height()).map(|variable| {
        let values = points.iter().map(|point| point[variable].value());
        Fibres::new(&values.map(|x| Some(curve.field().symbol(x?))).collect_vec())
    });
    let variables = variables.collect_vec();

    let zeros = code.length().saturating_sub(weight);
    let mut exact = Vec::new();
    let mut others = Vec::new();
    let x = &variables[0];
    for [u, v] in variables[1..].iter().flat_map(|y| [[x, y], [y, x]]) {
        if v.positions.len() * points.len() > MOST_WORK {
            continue;
        }

        let mut start = Vec::new();
        for fibre in meeting_few(v, u) {
            if start.len() > zeros || exact.len() == MOST_ORDERS {
                break;
            }

            let mut order = start.clone();
            let mut ends_at_zeros = order.len() == zeros;
            for rest in remainders(u, &start) {
                order.extend(rest);
                ends_at_zeros |= order.len() == zeros;
            }

            if ends_at_zeros {
                exact.push(order);
            } else if others.len() < MOST_ORDERS {
                others.push(order);
            }
            start.extend(fibre);
        }
    }

    exact.append(&mut others);
    exact.truncate(MOST_ORDERS);
    exact
}

/// The fibres of `v`: the largest first, and among those one that meets the fewest further fibres
/// of `u`.
fn meeting_few<'a>(v: &'a Fibres, u: &'a Fibres) -> impl Iterator<Item = &'a Vec<usize>> {
    let mut left = v.positions.iter().collect_vec();
    let mut is_met = vec![false; u.positions.len()];

    std::iter::from_fn(move || {
        let best = left.iter().position_min_by_key(|fibre| {
            let newly_met = fibre.iter().filter(|&&at| !is_met[u.number_at[at]]);
            (Reverse(fibre.len()), newly_met.count())
        })?;

        let fibre = left.remove(best);
        fibre.iter().for_each(|&at| is_met[u.number_at[at]] = true);
        Some(fibre)
    })
}

/// The fibres without some positions, the largest first.
fn remainders(fibres: &Fibres, taken: &[usize]) -> Vec<Vec<usize>> {
    let mut is_taken = vec![false; fibres.number_at.len()];
    taken.iter().for_each(|&at| is_taken[at] = true);

    let mut remainders = fibres.positions.clone();
    for fibre in &mut remainders {
        fibre.retain(|&at| !is_taken[at]);
    }
    remainders.sort_by_key(|fibre| Reverse(fibre.len()));
    remainders
}

#[cfg(test)]
mod tests {
    use super::promising_orders;
    use crate::lang::Interpreter;

    #[test]
    fn the_first_order_gives_a_hermitian_word_of_the_designed_weight() {
        // 31 = 4·4 + 3·5 is the pole order of a product of four factors in x and three in y.
        let text = "field K = GF(16)\ncurve F = K(x, y) where y^4 + y = x^5
                    code C = evaluation(31*infinity(F))";
        let code = Interpreter::from_text(text).unwrap().code(None).unwrap();

        let order = &promising_orders(&code, 33)[0];
        let rows = code.rows().unwrap().systematic_in_order(order).rows;
        let last = rows.words().pop().unwrap();
        assert_eq!(last.iter().filter(|&symbol| symbol != 0).count(), 33);
    }
}
