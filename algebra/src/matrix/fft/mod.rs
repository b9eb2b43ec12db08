//! The fast Fourier transform, additive and multiplicative, as one algorithm.
//!
//! It evaluates a polynomial f of degree below n at the n points of an orbit of a group. The
//! multiplicative FFT of Cooley and Tukey is the case of the rotations y → ζ^i·y. The additive FFT
//! of Lin, Chung and Han is the case of the translations y → y + w by a subspace. We follow Li,
//! Liu, Ma, Wan and Xing, *Encoding of algebraic geometry codes with quasi-linear complexity O(N
//! log N)*, where both are one descent along a chain of subfields.
//!
//! # The chain
//!
//! Take subgroups 1 = G_0 < G_1 < … < G_r of prime indices p_1, …, p_r, the *radices*. Each G_i has
//! an *invariant*: a polynomial y_i of degree |G_i| that is constant on its orbits. Each invariant
//! is a polynomial of degree p_i in the one before, y_i = φ_i(y_(i-1)):
//!
//! | Step from G_(i-1) to G_i | φ_i(v), up to an affine map | Its fibres |
//! | --- | --- | --- |
//! | a translation that adds 1 to y_(i-1) | v^p - v, with p the characteristic | v, v + 1, …, v + p - 1 |
//! | a rotation that multiplies y_(i-1) by ζ, of order ℓ | v^ℓ | v, ζ·v, …, ζ^(ℓ-1)·v |
//!
//! A *fibre* of a polynomial is the set where it takes one value. A fibre of y_i is an orbit of
//! G_i, and falls into p_i fibres of y_(i-1). So the fibres form a tree whose leaves are the
//! points.
//!
//! # The basis
//!
//! The products y_0^(d_0) ⋯ y_(r-1)^(d_(r-1)) with d_i < p_(i+1) have the degrees 0, 1, …, n - 1,
//! each once: the d_i are the digits of the degree in the mixed radix. They are the *basis of the
//! chain*, and are indexed by their degree. For rotations about 0 they are just the powers of y.
//!
//! # One step of the transform
//!
//! Cut the n coefficients of f in that basis into p = p_r blocks of equal length. That writes
//!
//! ```text
//! f = f_0 + f_1·y_(r-1) + … + f_(p-1)·y_(r-1)^(p-1),    deg f_d < n/p.
//! ```
//!
//! On each of the p smaller fibres, y_(r-1) is a constant v, so there f agrees with the short
//! polynomial Σ v^d·f_d. One p × p Vandermonde matrix, applied to the blocks, gives all p short
//! polynomials in place. Then we do the same to each on its own fibre, until the polynomials are
//! constants: the values. In all that takes n·(p_1 + … + p_r) products, which is O(n log n) where
//! the radices are small. Inverting each matrix, in reverse order, gives interpolation.
//!
//! # An example
//!
//! Over GF(4) = {0, 1, a, a + 1}, translate first by 1 and then by a. The invariants are y_0 = y,
//! y_1 = y² + y and y_2 = y⁴ + y. The basis is 1, y, y_1, y·y_1, so
//!
//! ```text
//! f = (c_0 + c_1·y) + (c_2 + c_3·y)·y_1
//!
//! on {0, 1},     y_1 = 0 and f = c_0 + c_1·y                   then put y = 0 and y = 1
//! on {a, a + 1}, y_1 = 1 and f = (c_0 + c_2) + (c_1 + c_3)·y   then put y = a and y = a + 1
//! ```
//!
//! # The files
//!
//! | File | Holds |
//! | --- | --- |
//! | `chain` | the maps φ_i of a group, its orbits, and the values of the basis |
//! | `evaluation` | the transform on a fibre |
//! | `basis` | the change from powers of y to the basis of the chain |
//! | `transform` | the list of row operations that both of those produce, and its inverse |

mod basis;
mod chain;
mod evaluation;
mod transform;

pub use chain::Chain;
pub use transform::Transform;

/// Both recursions go depth first on larger pieces, so that a piece is finished while it is in the
/// cache. Up to this many rows go level by level, so that no operation waits for the one before.
const BREADTH_FIRST_ROWS: usize = 64;
