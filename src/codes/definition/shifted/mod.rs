//! The shifted codes of Narayanan and Weidner, "Subquadratic Time Encodable Codes Beating the
//! Gilbert-Varshamov Bound", section III.
//!
//! In a recursive tower K(x_0, …, x_n), renaming each x_i to x_(i+s) maps a lower level into the
//! top one. That is a *shift* by s. The steps are cut into *blocks*. For a block of m steps of
//! degree q, let g_r be the function of the standard basis of level m with the pole order
//! q^(m+1) + r, for r < q^m.
//!
//! The function f_r of the code is a power of x times one shifted g for each block. The digits of r
//! choose them, the power of x being the most significant and the top block the least. So f_r has
//! the pole order w + r at infinity, for one constant w, and its other poles are bounded by a
//! divisor that does not depend on r (their Proposition III.2). No basis of the top level is
//! needed.

mod recursive;
pub(crate) mod regular;
pub(crate) mod subcode;

use super::places::finite_coordinates;
use crate::codes::cache::cached;
use crate::codes::error::Result;
use crate::codes::width::cast_matrix;
use fftower_algebra::{Elem, Field, Gf, Matrix, Word};
use fftower_towers::{Curve, Divisor, Function, Points};
use recursive::refuse;
use regular::RegularFunctions;
use std::sync::{Arc, OnceLock};
use subcode::Subcode;

/// Why a method for shifted codes does not apply to another code.
pub(crate) const NOT_SHIFTED: &str = "the code is not a shifted code";

/// Consecutive steps of the tower.
#[derive(Clone)]
pub(crate) struct Block {
    /// The level on which the block stands.
    shift: usize,
    /// Its functions g_r before the shift. Blocks of one height share them.
    pub(crate) functions: Arc<RegularFunctions>,
}

impl Block {
    /// The degree of the block, which is the number of its functions.
    pub(crate) fn size(&self) -> usize {
        self.functions.count()
    }

    /// What the block's functions add to the degree of the poles of f_0.
    fn degree_of_poles(&self, curve: &Curve) -> Result<i64> {
        let level = curve.levels()[self.shift];
        let x = &level.variables()[self.shift];
        if level.infinity()?.valuation(x)? != -1 {
            return refuse(format!(
                "`{x}` must have a simple pole at infinity on its own level"
            ));
        }

        // A shifted g has its poles where x_shift has, as g has its pole where x has. At infinity
        // g_0 counts, and elsewhere the heaviest g.
        let at_infinity = self.functions.least_order();
        let elsewhere = (x.poles()?.degree() - 1) * self.functions.highest_order();
        let degree_above = (curve.degree() / level.degree()) as i64;
        Ok((at_infinity + elsewhere) * degree_above / self.size() as i64)
    }
}

/// The factors of one function f_r.
pub(crate) struct Digits {
    pub(crate) power_of_x: usize,
    /// For each block, the number of its function.
    pub(crate) of_blocks: Vec<usize>,
}

impl Digits {
    pub(crate) fn of(r: usize, blocks: &[Block]) -> Self {
        let mut of_blocks = vec![0; blocks.len()];
        let mut rest = r;
        for (digit, block) in of_blocks.iter_mut().zip(blocks).rev() {
            *digit = rest % block.size();
            rest /= block.size();
        }
        Self {
            power_of_x: rest,
            of_blocks,
        }
    }
}

/// A shifted code, or its systematic subcode.
#[derive(Clone)]
pub(crate) struct Shifted {
    /// The places that split completely however high the tower goes.
    pub(crate) points: Points,
    pub(crate) blocks: Vec<Block>,
    /// The k of the declaration. There may be fewer blocks.
    pub(super) factor_count: usize,
    /// The number of functions f_r.
    pub(crate) function_count: usize,
    /// The degree of a divisor G_0 such that each f_r lies in L(G_0 + r·∞).
    pub(crate) base_degree: i64,
    pub(crate) subcode: Option<Subcode>,
    divisor: OnceLock<Divisor>,
}

impl Shifted {
    /// The code of the first `function_count` products, with the steps cut into `factors` blocks.
    pub(super) fn new(curve: &Curve, factors: usize, function_count: usize) -> Result<Self> {
        let height = curve.height();
        if factors < 2 || height == 0 {
            return refuse("it needs k of at least 2, and a tower with at least one step");
        }
        recursive::check_tower(curve)?;

        let levels = curve.levels();
        let step_degree = levels[1].degree();
        let split_values = recursive::values_that_always_split(levels[1])?;

        let block_height = height.div_ceil(factors);
        let mut blocks: Vec<Block> = Vec::new();
        let mut base_degree = 0;
        for shift in (0..height).step_by(block_height) {
            let level = levels[block_height.min(height - shift)];
            let functions = match blocks.last() {
                Some(last) if last.size() == level.degree() => last.functions.clone(),
                Some(_) | None => {
                    Arc::new(RegularFunctions::new(level, step_degree, &split_values)?)
                }
            };

            let block = Block { shift, functions };
            base_degree += block.degree_of_poles(curve)?;
            blocks.push(block);
        }

        let points = recursive::places_over(curve, &split_values)?;
        let length = points.len();
        if !(1..=length).contains(&function_count) {
            return refuse(format!(
                "the dimension must be between 1 and the length {length}"
            ));
        }
        Ok(Self {
            points,
            blocks,
            factor_count: factors,
            function_count,
            base_degree,
            subcode: None,
            divisor: OnceLock::new(),
        })
    }

    pub(super) fn systematic_subcode(&self) -> Result<Self> {
        Ok(Self {
            subcode: Some(Subcode::largest(self)?),
            ..self.clone()
        })
    }

    pub(crate) fn curve(&self) -> &Curve {
        self.points.curve()
    }

    pub(super) fn dimension(&self) -> usize {
        match &self.subcode {
            Some(subcode) => subcode.information.len(),
            None => self.function_count,
        }
    }

    /// The degree of [`Self::divisor`].
    pub(crate) fn divisor_degree(&self) -> i64 {
        self.base_degree + self.function_count as i64 - 1
    }

    /// A divisor whose space holds all the functions. Only the general decoders need it.
    pub(super) fn divisor(&self) -> Result<&Divisor> {
        cached(&self.divisor, || self.find_divisor())
    }

    fn find_divisor(&self) -> Result<Divisor> {
        let infinity = self.curve().infinity()?;
        let variables = self.curve().variables();

        let mut terms = Vec::new();
        for block in &self.blocks {
            for (place, order) in variables[block.shift].poles()?.terms() {
                if place != infinity {
                    let ramification = order / block.size() as i64;
                    terms.push((place, ramification * block.functions.highest_order()));
                }
            }
        }

        let finite_part = Divisor::new(self.curve(), terms)?;
        Ok(finite_part.plus(&infinity, self.divisor_degree() - finite_part.degree())?)
    }

    /// The shifted g of each block, as functions on the top level.
    pub(crate) fn factors(&self) -> Result<Vec<Vec<Function>>> {
        let variables = self.curve().variables();
        let shifted = |block: &Block| block.functions.substituted(&variables[block.shift..]);
        self.blocks.iter().map(shifted).collect()
    }

    /// The codewords of the unit messages.
    pub(super) fn generator_matrix<W: Word>(&self, k: &Gf<W>) -> Result<Matrix<Gf<W>>> {
        let values = cast_matrix(k, &self.values_of_functions()?).transposed();
        let Some(subcode) = &self.subcode else {
            return Ok(values);
        };

        let mut generator = Matrix::zero(k, 0, values.columns());
        for unit in Matrix::identity(k, self.dimension()).iter_rows() {
            generator.push_row(&values.combine(&subcode.coefficients(k, unit)));
        }
        Ok(generator)
    }

    /// The values of the f_r, one row for each place.
    fn values_of_functions(&self) -> Result<Matrix<Gf>> {
        let curve = self.curve();
        curve
            .budget()
            .check_matrix(self.function_count, self.points.len())?;

        let points: Vec<_> = self
            .points
            .iter()
            .map(|point| finite_coordinates(&point))
            .collect();
        Ok(values_of_products(
            curve.field(),
            &self.blocks,
            self.function_count,
            &points,
        ))
    }
}

/// The values of the first `count` products over these blocks, one row for each point.
fn values_of_products(k: &Gf, blocks: &[Block], count: usize, points: &[Vec<Elem>]) -> Matrix<Gf> {
    let products: Vec<Digits> = (0..count).map(|r| Digits::of(r, blocks)).collect();

    let mut values = Matrix::zero(k, points.len(), count);
    for (i, point) in points.iter().enumerate() {
        let of_block = |block: &Block| block.functions.values_at(&point[block.shift..]).to_vec();
        let factors: Vec<Vec<Elem>> = blocks.iter().map(of_block).collect();

        for (value, digits) in values.row_mut(i).iter_mut().zip(&products) {
            *value = k.pow(&point[0], digits.power_of_x as u64);
            for (factor, &digit) in factors.iter().zip(&digits.of_blocks) {
                *value = k.mul(value, &factor[digit]);
            }
        }
    }
    values
}
