//! Why a question about a curve has no answer.

use crate::Limit;

/// The result of a computation on a curve.
///
/// ```
/// use fftower_algebra::Gf;
/// use fftower_towers::{Curve, Result};
///
/// fn line(order: u64) -> Result<Curve> {
///     Ok(Curve::rational(Gf::new(order)?, "x"))
/// }
/// assert!(line(4).is_ok() && line(6).is_err());
/// ```
pub type Result<T> = std::result::Result<T, Error>;

/// Why a computation on a curve was refused.
///
/// ```
/// use fftower_algebra::Gf;
/// use fftower_towers::{Curve, Error};
///
/// let line = Curve::rational(Gf::new(5)?, "x");
/// let two_lines = line.adjoin("y", |y| y.power(2) - line.x().power(2));
/// assert_eq!(two_lines, Err(Error::Reducible));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The equation does not hold the new variable.
    #[error("the equation does not involve `{0}`, so it defines no extension")]
    NoVariable(String),
    /// The equation has a factor over the curve below.
    #[error("the equation is reducible over the curve below, so it defines no field")]
    Reducible,
    /// The equation is a polynomial in the p-th power of the new variable.
    #[error("the equation is inseparable: its derivative by `{0}` is 0")]
    Inseparable(String),
    /// The equation is irreducible, but not absolutely so.
    #[error(
        "the equation extends the constant field, by degree {0}; declare the larger field instead"
    )]
    ConstantExtension(usize),
    /// Some equations do not cut out one absolutely irreducible curve.
    #[error(transparent)]
    NoCurve(#[from] NoCurve),
    /// The curve already has a variable of this name.
    #[error("the curve already has a variable `{0}`")]
    NameTaken(String),
    /// Division by the zero function.
    #[error("division by zero")]
    DivisionByZero,
    /// The zero function has no divisor and no valuation.
    #[error("the zero function has no {0}")]
    ZeroFunction(&'static str),
    /// A value was asked for at a pole.
    #[error("the function has a pole at this place")]
    Pole,
    /// Two objects lie on curves that cannot be compared.
    #[error("{0} lie on different curves")]
    DifferentCurves(&'static str),
    /// One place was expected, and none fits.
    #[error("no place has these values")]
    NoPlace,
    /// The curve has no place of this degree.
    #[error("the curve has no place of degree {0}")]
    NoPlaceOfDegree(usize),
    /// One place was expected, and these all fit.
    #[error("{} places fit, not one: {}", .0.len(), .0.join(", "))]
    SeveralPlaces(Vec<String>),
    /// A place of degree 1 was expected.
    #[error("this needs a rational place, and the place has degree {0}")]
    NotRational(usize),
    /// A divisor of degree 0 was expected.
    #[error("this needs a divisor of degree 0, and the divisor has degree {0}")]
    NotOfDegreeZero(i64),
    /// A list of places holds one twice.
    #[error("{0} is listed twice")]
    RepeatedPlace(String),
    /// The function names no place of K(x).
    #[error("expected 1/{0} or an irreducible polynomial in {0}")]
    NotPrime(String),
    /// The images of the variables define no automorphism.
    #[error("the map is no automorphism: {0}")]
    NotAutomorphism(String),
    /// A multiplicity does not fit.
    #[error(
        "a divisor's degree and multiplicities must stay below 2^62, and below 2^40 where its functions are needed"
    )]
    DivisorTooLarge,
    /// Several polynomials agree with all that could be computed of the L-polynomial.
    #[error(
        "{0} candidates remain for the L-polynomial, and no method within the limits tells them apart"
    )]
    Undecided(u64),
    /// The work would pass a [`Limit`].
    #[error("{} would reach {needed}, past the limit of {allowed}; `--limit {}=N` raises it", limit.description(), limit.name())]
    Limit {
        /// Which one.
        limit: Limit,
        /// The amount asked for.
        needed: String,
        /// Its current value.
        allowed: u64,
    },
    /// [`Budget::interrupt`](crate::Budget::interrupt) was called.
    #[error("interrupted")]
    Interrupted,
    /// The engine has no method for this.
    #[error("{0}")]
    Unsupported(String),
    /// A field could not be had.
    #[error(transparent)]
    Algebra(#[from] fftower_algebra::Error),
}

/// Why some equations do not cut out one absolutely irreducible curve.
///
/// ```
/// use fftower_algebra::Gf;
/// use fftower_towers::{Curve, NoCurve};
///
/// let sphere = Curve::from_equations(Gf::new(5)?, ["x", "y", "z"], |[x, y, z]| {
///     vec![x * x + y * y + z * z - 1]
/// });
/// assert_eq!(sphere, Err(NoCurve::Surface.into()));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum NoCurve {
    /// There is no solution over any field.
    #[error(
        "the equations have no solution over any extension of the field, so they define no curve"
    )]
    Empty,
    /// The solutions have dimension 0.
    #[error("the equations define finitely many points, not a curve")]
    Points,
    /// The solutions of homogeneous equations have dimension 0.
    #[error(
        "the equations are homogeneous, and define finitely many projective points, not a curve"
    )]
    ProjectivePoints,
    /// The solutions have dimension 2 or more.
    #[error(
        "the equations define a surface or something larger, not a curve; \
         one is missing, or they were meant to be homogeneous"
    )]
    Surface,
    /// There is more than one component of dimension 1.
    #[error("the equations define a reducible curve: it has several components")]
    Reducible,
    /// The solutions are multiple over every variable that was tried.
    #[error(
        "the equations have repeated solutions: they define a curve that is not reduced, \
         or a reducible one that is inseparable over its variables"
    )]
    NotReduced,
    /// The curve is irreducible, but falls apart over the extension of this degree.
    #[error(
        "the curve is not absolutely irreducible: it splits into {0} components over the extension \
         of degree {0}, so it extends the constant field"
    )]
    SplitsOverExtension(usize),
    /// There are isolated or embedded points.
    #[error(
        "the equations define a curve with extra components: isolated points, or embedded ones at \
         which it is not reduced; add equations that exclude them"
    )]
    ExtraPoints,
    /// The last variable of homogeneous equations, which is named, is 0 on all the solutions.
    #[error(
        "the curve lies in the hyperplane at infinity {0} = 0, so it misses the chart {0} = 1; \
         list another variable last"
    )]
    AtInfinity(String),
    /// That variable is 0 on a component, which may be an isolated or an embedded point.
    #[error(
        "the equations are reducible or not reduced: they have an extra component in the hyperplane \
         at infinity {0} = 0; for the rest alone, put 1 for {0} and leave it out of the variables"
    )]
    ComponentAtInfinity(String),
}
