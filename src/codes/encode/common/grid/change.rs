//! Changes of basis on an array of coefficients.
//!
//! There are two kinds: between the powers of a variable and the basis of its chain, and between
//! the two orientations of a plane curve. The second needs both variables in powers.

use crate::codes::definition::chains::{BaseGroup, base_chain};
use crate::codes::definition::monomials::{Monomials, PolynomialBasis};
use crate::codes::definition::tower::Orientation;
use crate::codes::encode::common::block_map::BlockMap;
use crate::codes::encode::common::pass::{Assignment, Blocks, Pass};
use fftower_algebra::{Chain, Elem, Field, Gf, Transform, Word};

/// An operation on a few rows of at most this size spends its time outside the kernel.
const SHORT_ROW_BYTES: usize = 32;

/// With fewer rows, there are too few blocks to lay side by side.
const MANY_ROWS: usize = 64;

/// What the entries of an array are coefficients of.
#[derive(Clone, Copy)]
pub(super) struct Form {
    pub(super) orientation: Orientation,
    pub(super) base: PolynomialBasis,
    pub(super) steps: PolynomialBasis,
}

impl Form {
    fn of_message(monomials: &Monomials) -> Self {
        Self {
            orientation: monomials.message_orientation,
            base: monomials.message_basis,
            steps: monomials.message_basis,
        }
    }

    /// This form with only the chains that `other` does not have too. A shared one need not be
    /// left and entered again.
    fn without_chains_of(self, other: Self) -> Self {
        if self.orientation != other.orientation {
            return self;
        }

        let unshared = |own, others| {
            if own == others {
                PolynomialBasis::Powers
            } else {
                own
            }
        };
        Self {
            base: unshared(self.base, other.base),
            steps: unshared(self.steps, other.steps),
            ..self
        }
    }
}

/// A change from one form to another.
pub(super) struct Change<W: Word>(Vec<Operation<W>>);

enum Operation<W: Word> {
    /// A change of basis in one variable.
    Convert(Pass<W>),
    /// The same on blocks that may reach past the array. It is filled up to this size meanwhile.
    ConvertPadded(Pass<W>, usize),
    /// The change of orientation, with the one that undoes it.
    Exchange {
        there: Exchange<W>,
        back: Exchange<W>,
    },
}

impl<W: Word> Change<W> {
    /// From the form of the messages to the target.
    pub(super) fn from_message(k: &Gf<W>, monomials: &Monomials, target: Form) -> Self {
        let source = Form::of_message(monomials);
        let leave = Self::from_powers(k, monomials, source.without_chains_of(target)).inverse();
        let enter = Self::from_powers(k, monomials, target.without_chains_of(source));

        let mut operations = leave.0;
        if source.orientation != target.orientation {
            operations.push(Operation::Exchange {
                there: Exchange::new(k, monomials, source.orientation, target.orientation),
                back: Exchange::new(k, monomials, target.orientation, source.orientation),
            });
        }
        operations.extend(enter.0);
        Self(operations)
    }

    /// From the powers of every variable to the target, in its orientation.
    fn from_powers(k: &Gf<W>, monomials: &Monomials, target: Form) -> Self {
        let tower = monomials.tower(target.orientation);
        let rows = monomials.rows(target.orientation);

        let base_chain = base_chain(k, rows).filter(|_| target.base == PolynomialBasis::Chain);
        let mut change = Self::in_base(k, base_chain.as_ref(), rows, tower.degree());

        if target.steps == PolynomialBasis::Chain {
            let chains = tower.chains(k).expect("a form in chains has them");
            change.0.extend(Self::in_steps(k, &chains, rows).0);
        }
        change
    }

    /// From the powers of the base variable to its chain, if it has one.
    pub(super) fn in_base(
        k: &Gf<W>,
        chain: Option<&Chain<Gf<W>>>,
        rows: usize,
        row_length: usize,
    ) -> Self {
        let mut change = Self(Vec::new());

        // The chain of a multiplicative subgroup has the powers as its basis.
        if let Some(chain) = chain
            && BaseGroup::of(&k.widened()) == BaseGroup::Additive
        {
            change.push_base_conversion(k, chain, rows, row_length);
        }
        change
    }

    /// From the powers of the steps' variables to their chains, in each of some rows.
    pub(super) fn in_steps(k: &Gf<W>, chains: &[Chain<Gf<W>>], rows: usize) -> Self {
        let mut change = Self(Vec::new());

        let mut blocks = rows;
        let mut row_length: usize = chains.iter().map(Chain::degree).product();
        for chain in chains {
            let powers = chain.degree();
            row_length /= powers;
            change.push_conversion(
                k,
                chain,
                Axis {
                    blocks,
                    powers,
                    row_length,
                },
            );
            blocks *= powers;
        }
        change
    }

    fn push_conversion(&mut self, k: &Gf<W>, chain: &Chain<Gf<W>>, axis: Axis) {
        let pass = axis.pass(k, chain.change_of_basis(axis.powers));
        self.0.extend(pass.map(Operation::Convert));
    }

    /// The last divisions are many operations on a few rows each. They are the same in each block
    /// of rows, so if the rows are short, a pass of their own lays those blocks side by side.
    fn push_base_conversion(
        &mut self,
        k: &Gf<W>,
        chain: &Chain<Gf<W>>,
        rows: usize,
        row_length: usize,
    ) {
        let whole = Axis {
            blocks: 1,
            powers: rows,
            row_length,
        };
        if row_length * size_of::<W>() > SHORT_ROW_BYTES || rows < MANY_ROWS {
            return self.push_conversion(k, chain, whole);
        }

        // About as many blocks as rows in each make the fewest operations in all.
        let mut block_rows = 1;
        for radix in chain.radices() {
            if block_rows * block_rows < rows {
                block_rows *= radix;
            }
        }
        let across = whole.pass(k, chain.change_of_basis_above(rows, block_rows));
        self.0.extend(across.map(Operation::Convert));

        let blocks = Axis {
            blocks: rows.div_ceil(block_rows),
            powers: block_rows,
            row_length,
        };
        let size = blocks.blocks * block_rows * row_length;
        let within = blocks.pass(k, chain.change_of_basis(block_rows));
        self.0
            .extend(within.map(|pass| Operation::ConvertPadded(pass, size)));
    }

    pub(super) fn inverse(self) -> Self {
        let mut operations = Vec::new();
        for operation in self.0.into_iter().rev() {
            operations.push(match operation {
                Operation::Convert(pass) => Operation::Convert(pass.inverse()),
                Operation::ConvertPadded(pass, size) => {
                    Operation::ConvertPadded(pass.inverse(), size)
                }
                Operation::Exchange { there, back } => Operation::Exchange {
                    there: back,
                    back: there,
                },
            });
        }
        Self(operations)
    }

    pub(super) fn apply(&self, mut array: Vec<Elem<W>>) -> Vec<Elem<W>> {
        for operation in &self.0 {
            match operation {
                Operation::Convert(pass) => pass.forward(&mut array),
                Operation::ConvertPadded(pass, size) => {
                    // A change of basis keeps the degree, so the zeros stay zeros.
                    let length = array.len();
                    array.resize(*size, Elem::default());
                    pass.forward(&mut array);
                    array.truncate(length);
                }
                Operation::Exchange { there, .. } => array = there.apply(&array),
            }
        }
        array
    }
}

/// How the powers of one variable lie in the array.
struct Axis {
    /// The number of monomials in the variables before it.
    blocks: usize,
    powers: usize,
    /// The number of monomials in the variables after it.
    row_length: usize,
}

impl Axis {
    /// The pass that applies a transform to each block, unless that does nothing.
    fn pass<W: Word>(&self, k: &Gf<W>, transform: Transform<Gf<W>>) -> Option<Pass<W>> {
        if transform.is_identity() {
            return None;
        }

        let assignment = Assignment {
            map: 0,
            results: self.powers,
        };
        let assignments = vec![assignment; self.blocks];
        let blocks = Blocks::new(self.powers, self.row_length, 1, &assignments);
        Some(Pass::new(k, vec![BlockMap::transform(transform)], blocks))
    }
}

/// From rows u^i and columns v^j to rows v^j and columns u^i, by division by the curve's equation
/// as a polynomial in u.
struct Exchange<W: Word> {
    field: Gf<W>,
    /// The degrees of the equation.
    degree_in_u: usize,
    degree_in_v: usize,
    /// What the highest power of u equals on the curve.
    replacement: Vec<Term<W>>,
    target_rows: usize,
}

/// c·u^i·v^j.
struct Term<W> {
    c: Elem<W>,
    i: usize,
    j: usize,
}

impl<W: Word> Exchange<W> {
    fn new(k: &Gf<W>, monomials: &Monomials, source: Orientation, target: Orientation) -> Self {
        let equation = monomials.tower(source).plane_equation.as_ref();
        let equation = equation.expect("only a plane curve is swapped");
        let degree_in_u = equation.degree_in(0) as usize;

        let mut lead = k.one();
        let mut replacement = Vec::new();
        for (monomial, c) in equation.terms() {
            let i = monomial.exponent(0) as usize;
            let j = monomial.exponent(1) as usize;
            if i == degree_in_u {
                lead = c.cast();
            } else {
                replacement.push(Term { c: c.cast(), i, j });
            }
        }
        for term in &mut replacement {
            term.c = k.neg(&k.div(&term.c, &lead));
        }

        Self {
            field: *k,
            degree_in_u,
            degree_in_v: equation.degree_in(1) as usize,
            replacement,
            target_rows: monomials.rows(target),
        }
    }

    fn apply(&self, array: &[Elem<W>]) -> Vec<Elem<W>> {
        let k = &self.field;

        // The coefficient of each power of u is a polynomial in v. Replace the highest power.
        let mut coefficients: Vec<_> = array.chunks(self.degree_in_v).map(<[_]>::to_vec).collect();
        while coefficients.len() > self.degree_in_u {
            let highest = coefficients.pop().unwrap_or_default();
            let quotient_degree = coefficients.len() - self.degree_in_u;

            for term in &self.replacement {
                let sum = &mut coefficients[quotient_degree + term.i];
                sum.resize(sum.len().max(term.j + highest.len()), k.zero());
                k.add_multiple(&mut sum[term.j..], &term.c, &highest);
            }
        }

        // Those polynomials are the new columns.
        let mut result = vec![k.zero(); self.target_rows * self.degree_in_u];
        for (i, polynomial) in coefficients.iter().enumerate() {
            let column = result[i..].iter_mut().step_by(self.degree_in_u);
            for (cell, &c) in column.zip(polynomial) {
                *cell = c;
            }
        }
        result
    }
}

#[cfg(test)]
mod tests {
    use super::{Exchange, Orientation};
    use crate::codes::definition::basis::MessageBasis;
    use crate::codes::definition::examples::{elements, hermitian};

    #[test]
    fn exchanging_the_variables_turns_x_cubed_into_y_squared_plus_y() {
        let code = hermitian(2, 6, MessageBasis::Standard);
        let k = code.field();
        let monomials = code.monomials().unwrap().unwrap();
        let exchange = Exchange::new(k, &monomials, Orientation::Declared, Orientation::Swapped);

        // Rows 1, x, x², x³ with columns 1, y become rows 1, y, y² with columns 1, x, x².
        let x_cubed = elements(k, &[0, 0, 0, 0, 0, 0, 1, 0]);
        assert_eq!(
            exchange.apply(&x_cubed),
            elements(k, &[0, 0, 0, 1, 0, 0, 1, 0, 0])
        );
    }
}
