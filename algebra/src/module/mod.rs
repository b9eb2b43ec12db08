//! Matrices over `F[x]`, and the modules that their rows span.
//!
//! The decoders and some encoders look for a vector of polynomials of least degree in a module.
//! This layer finds it, by bringing a basis into weak Popov form. The definitions follow section
//! III of Nielsen and Beelen, *Sub-quadratic decoding of one-point Hermitian codes*.
//!
//! # Definitions
//!
//! **Weights.** [`Weights`] (ν, w) give the term x^d in column j the weight ν·d + w_j. The
//! *weighted degree* of a row is the greatest weight of its terms. With ν = 1, w is called a
//! *shift*, and the weighted degree is the *shifted degree*.
//!
//! **Pivots.** The *pivot* of a row is the last column that holds a term of its greatest weight.
//! That term is its *leading term*, and its degree in x is the *pivot degree*.
//!
//! **Weak Popov form.** A matrix is in weak Popov form if it has no zero row and its pivots are
//! distinct. Its rows are then a Gröbner basis of their module, and each has the least weighted
//! degree among the vectors of the module with its pivot (their Proposition 9). Finding such a
//! basis is called *reduction*, or module minimisation.
//!
//! **Popov form.** A matrix is in Popov form if also its pivots rise from row to row, and each
//! pivot entry is monic and of higher degree than the rest of its column. A module has exactly one
//! such basis for given weights.
//!
//! **Hermite form.** The same, with the first nonzero entry of each row in the place of its pivot.
//!
//! **Order bases.** A row p is an *approximant* of order σ of a matrix A if p·A ≡ 0 mod x^σ. An
//! *order basis* is a basis in weak Popov form of the module of all approximants. An
//! [`Interpolation`] module is given by such conditions at several points.
//!
//! For example, with the shift (0, 0) and the leading terms in brackets:
//!
//! ```text
//! ( [x²]   x  )   Both pivots are in column 0. Subtracting     (  0    [x] )
//! ( [x]    0  )   x times row 1 from row 0 separates them.     ( [x]    0  )
//! ```
//!
//! # Conventions
//!
//! - Vectors are rows. Row operations multiply from the left, and a kernel is a left kernel.
//! - Rows and columns count from 0, and there is one weight for each column.
//! - Of two terms of equal weight, the one in the later column is the greater.
//! - The generators of a module may be dependent. A computed basis has no zero rows, and is sorted
//!   by pivot.
//! - Costs are for m × m matrices of degree d, and ω is the exponent of the matrix product.
//!
//! # Forms, and the predicates that check them
//!
//! | Computed by | Checked by | File |
//! | --- | --- | --- |
//! | [`PolyMatrix::weak_popov`] | [`PolyMatrix::is_weak_popov`] | `popov` |
//! | [`PolyMatrix::popov`] | [`PolyMatrix::is_popov`] | `popov` |
//! | [`PolyMatrix::hermite`] | [`PolyMatrix::is_hermite`] | `hermite` |
//! | [`PolyMatrix::order_basis`] | [`PolyMatrix::is_order_basis_of`] | `order_basis` |
//! | [`PolyMatrix::kernel_basis`] | [`PolyMatrix::is_kernel_basis_of`] | `kernel_basis` |
//! | [`Interpolation::basis`] | [`Interpolation::is_basis`] | `interpolation` |
//! | [`ModuleReducer::normal_form`] | [`ModuleReducer::is_normal_form`] | `reducer` |
//!
//! Each [`Solver`] has a file of its own: `mulders_storjohann`, `alekhnovich`, `demand_driven` and
//! `reduction_by_kernel`. Start with `naive`, which has the textbook versions that they are tested
//! against, and then read `layout`, which shows how the fast ones store a row.

mod alekhnovich;
mod demand_driven;
mod hermite;
mod interpolation;
mod kernel_basis;
mod layout;
mod matrix;
mod mulders_storjohann;
#[cfg(test)]
mod naive;
mod order_basis;
mod popov;
mod product;
mod reducer;
mod reduction_by_kernel;
mod weights;

pub use interpolation::Interpolation;
pub use matrix::PolyMatrix;
pub use popov::Solver;
pub use reducer::ModuleReducer;
pub use weights::{Pivot, Weights};
