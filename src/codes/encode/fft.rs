//! The encoder `fft`: the fast Fourier transform down a chain of Galois subfields.
//!
//! This is Algorithm 1 of Li, Liu, Ma, Wan and Xing, "Encoding of Algebraic Geometry Codes with
//! Quasi-linear Complexity O(N log N)". By their Theorem 3.3 a word costs O(B·n·log n) operations,
//! where B is the largest prime that divides the degree of a step.
//!
//! # The idea
//!
//! Let the step F(y)/F be Galois, with conjugates of y that are affine maps of y: y + w in an
//! Artin–Schreier step, and ζ·y in a Kummer step. Take subgroups 1 = G_0 < G_1 < … < G_r of the
//! Galois group, where G_(i-1) has the prime index p_i in G_i. The field that G_i fixes is F(y_i),
//! for a polynomial y_i in y of degree |G_i|. The list y = y_0, y_1, …, y_r is the *chain* of the
//! step, and y_r lies in F.
//!
//! Let p = p_1, so that y_1 is for example y^p - y or y^p. Write a function as
//!
//! ```text
//! f = f_0 + f_1·y + … + f_(p-1)·y^(p-1),    each f_j in F(y_1).
//! ```
//!
//! The p places over one place of F(y_1) give each f_j the same value. So evaluate the f_j on the
//! n/p places of F(y_1), by the same method. Then each place of F(y) needs only the p products of
//! the line above: one p × p Vandermonde matrix, a *butterfly*, for each group of p conjugates.
//! That is n·p_i products at level i of the chain, and n·(p_1 + … + p_r) in all, where a
//! Vandermonde matrix for the whole fibre would take n·p_1·…·p_r.
//!
//! The recursion goes on through each step of the tower, and ends at polynomials in the base
//! variable x. Those are evaluated in the same way, with a subgroup of K acting by translations or
//! one of K* by multiplications. That is the classical additive or multiplicative FFT. Where
//! x takes few values, or no subgroup with small primes fits, multipoint evaluation is used.
//!
//! # What happens to a message
//!
//! 1. Splitting f into the f_j is free if f is written in the products of powers of the y_i. That
//!    is [`basis = fft`](crate::codes::definition::chains). Any other message is first rewritten
//!    into that basis, by dividing by the y_i (`common/grid/change.rs`). The bound above leaves
//!    that out. For translations it costs O(n log² n) in a fixed characteristic.
//! 2. The coefficients make an array with a row for each polynomial of the basis in x. An FFT on
//!    its columns turns that into a row for each value of x (`common/grid/base.rs`).
//! 3. Each row is then a polynomial in y, and an FFT along the step's chain turns it into the
//!    values on that fibre (`common/grid/steps.rs`). Higher steps follow in the same way.
//!
//! So the recursion is run from the bottom up, with all the functions of one depth side by side.
//! Within a chain, the butterflies of y_(r-1) come first and those of y_0 last, which is the order
//! in which `matrix/fft/` of `fftower-algebra` explains them. [`Chain::fft`] makes the butterflies
//! for one fibre, and [`Grid`] runs the three stages.
//!
//! A fibre is *whole* if it has as many places of the code as the degree allows. Its butterflies
//! are then invertible, so unencoding runs them backwards. Where too few fibres are whole, it
//! interpolates and divides by a Gröbner basis instead (`common/grid/inverse.rs`).
//!
//! It applies where [monomials](crate::codes::definition::monomials) span L(G) and every step has
//! a chain. The paper asks for places that split completely. Here any set will do: a fibre that is
//! not whole is completed, and the values that are not wanted are dropped. One with only a few
//! places gets a plain matrix.

use super::common::cost::Cost;
use super::common::grid::cost::{Estimate, cheapest};
use super::common::grid::{Chains, Grid};
use super::method::{Engine, Method, Offer, Output};
use crate::codes::definition::Definition;
use crate::codes::definition::chains::{BaseGroup, useful_base_chain};
use crate::codes::definition::monomials::Monomials;
use crate::codes::definition::tower::Orientation;
use crate::codes::error::{Applicable, Result};
use fftower_algebra::{Chain, Gf, Word};
use std::sync::Arc;

pub(super) struct GaloisFft;

impl Method for GaloisFft {
    const NAME: &'static str = "fft";
    const OUTPUT: Output = Output::Values;
    const PRECEDENCE: u8 = 10;

    fn offer(code: &Definition) -> Result<Applicable<Offer>> {
        Ok(code.monomials()?.and_then(|monomials| {
            let orientation = best_orientation(code, &monomials)?;
            Ok(Offer {
                cost: cost(&Estimate::new(code, &monomials, orientation)),
                description: describe(&monomials, orientation),
            })
        }))
    }

    fn build<W: Word>(code: &Arc<Definition>, k: &Gf<W>) -> Result<Box<dyn Engine<W>>> {
        let monomials = code.monomials()?.expect("the method applies");
        let orientation = best_orientation(code, &monomials).expect("the method applies");

        let chains = Chains {
            base: chain_of_base(k, &monomials, orientation),
            steps: monomials.tower(orientation).chains(k),
        };
        Ok(Box::new(Grid::new(
            k,
            code.budget(),
            monomials,
            orientation,
            chains,
        )?))
    }
}

fn best_orientation(code: &Definition, monomials: &Monomials) -> Applicable<Orientation> {
    Ok(cheapest(
        code,
        monomials,
        &monomials.galois_orientations()?,
        cost,
    ))
}

/// The chain for the base variable, unless multipoint evaluation serves it better.
fn chain_of_base<W: Word>(
    k: &Gf<W>,
    monomials: &Monomials,
    orientation: Orientation,
) -> Option<Chain<Gf<W>>> {
    let values = monomials.tower(orientation).base_values;
    useful_base_chain(k, values, monomials.rows(orientation))
}

fn cost(estimate: &Estimate) -> Cost {
    let k = &estimate.monomials.field;
    let q = estimate.field_size;
    let n = estimate.length;

    let base = match chain_of_base(k, estimate.monomials, estimate.orientation) {
        Some(chain) => estimate.times.fft_on_the_field(&chain, estimate.columns),
        None => estimate.multipoint_base(),
    };

    let mut steps = Vec::new();
    for chain in estimate.tower.chains(k).expect("the orientation is Galois") {
        steps.push(estimate.times.fft(&chain, n, q.min(n)));
    }
    estimate.total(base, &steps)
}

fn describe(monomials: &Monomials, orientation: Orientation) -> String {
    let k = &monomials.field;
    let tower = monomials.tower(orientation);

    let base = match (chain_of_base(k, monomials, orientation), BaseGroup::of(k)) {
        (Some(_), BaseGroup::Additive) => "an additive FFT",
        (Some(_), BaseGroup::Multiplicative) => "a multiplicative FFT",
        (None, _) => "multipoint evaluation",
    };

    let mut text = format!("{base} in {}", tower.base_variable);
    for step in &tower.steps {
        let group = step.galois.group().unwrap_or_default();
        text += &format!(", then {group} in {}", step.variable);
    }
    text
}

#[cfg(test)]
mod tests {
    use super::{GaloisFft, Method};
    use crate::codes::definition::basis::MessageBasis;
    use crate::codes::definition::examples::{elements, hermitian};

    #[test]
    fn the_transform_evaluates_x_plus_y_and_finds_it_again() {
        // On y² + y = x³ over GF(4), the points are (0, 0), (0, 1), and (x, 2), (x, 3) for x ≠ 0.
        let code = hermitian(2, 3, MessageBasis::Standard);
        let k = code.field();
        let engine = GaloisFft::build(&code, k).unwrap();

        let x_plus_y = elements(k, &[0, 1, 1]);
        let values = elements(k, &[0, 1, 3, 2, 0, 1, 1, 0]);
        assert_eq!(engine.codeword(&x_plus_y), values);
        assert_eq!(engine.unencode(&values), Ok(x_plus_y));
    }
}
