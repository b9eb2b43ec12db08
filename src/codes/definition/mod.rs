//! What a code is: its places, its functions, and which function a message stands for.
//!
//! Every code here consists of the values of some functions of a space L(G) at rational places
//! P_1, …, P_n, perhaps scaled place by place. This folder knows no encoder and no decoder. They
//! read a [`Definition`], and the views of it that are computed here when first asked for:
//!
//! - [`module`] sees L(G) inside a free module over a polynomial ring. Every code has this view.
//! - [`lattice`] sees it inside one over `K[x]`, which is cheaper to find and will do for encoding.
//! - [`monomials`] sees it as a span of monomials in the curve's variables, where it is one.

pub(crate) mod basis;
pub(crate) mod chains;
pub(crate) mod columns;
mod description;
mod differential;
pub(crate) mod fibres;
pub(crate) mod information;
pub(crate) mod lagrange;
pub(crate) mod lattice;
pub(crate) mod module;
pub(crate) mod monomials;
pub(crate) mod multipliers;
pub(crate) mod order;
pub(crate) mod places;
mod related;
mod shear;
pub(crate) mod shifted;
pub(crate) mod staircase;
pub(crate) mod tower;
pub(crate) mod vanishing;

use super::cache::cached;
use super::error::{Applicable, Error, Result};
use basis::MessageBasis;
use differential::Differential;
use fftower_algebra::{Elem, Field, Gf};
use fftower_towers::{Basis, Budget, Curve, Divisor, Limit, Points};
use module::CodeModule;
use monomials::Monomials;
use order::Order;
use places::{Places, Selection};
use shifted::Shifted;
use std::fmt;
use std::sync::{Arc, OnceLock};

/// How a code was made from its curve.
///
/// ```
/// use fftower::codes::{Code, CodeOptions, Construction};
/// # use fftower::algebra::Gf;
/// # use fftower::towers::{Curve, Divisor};
/// # let line = Curve::rational(Gf::new(11)?, "x");
/// # let divisor = Divisor::from(line.infinity()?).times(2)?;
/// // A Reed–Solomon code of length 11 and dimension 3.
/// let code = Code::evaluation(&divisor, CodeOptions::default())?;
/// assert_eq!(code.construction_kind(), Construction::Evaluation);
///
/// let dual = Code::differential(&divisor, CodeOptions::default())?;
/// assert_eq!(dual.construction_kind().to_string(), "differential");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Construction {
    /// The values of the functions in L(G).
    Evaluation,
    /// The residues of the differentials in Ω(G - D).
    Differential,
    /// The values of products of shifted functions, on a recursive tower.
    Shifted,
    /// The span of some rows or functions, or a derived code that is none of the above.
    Linear,
}

impl Construction {
    /// The word for such a code, as in "evaluation code".
    pub fn name(self) -> &'static str {
        match self {
            Self::Evaluation => "evaluation",
            Self::Differential => "differential",
            Self::Shifted => "shifted",
            Self::Linear => "linear",
        }
    }
}

impl fmt::Display for Construction {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}

/// A construction with its data.
enum Family {
    Evaluation(Divisor),
    Differential(Differential),
    Shifted(Box<Shifted>),
}

/// A code, and what has been computed about it so far.
pub(crate) struct Definition {
    places: Places,
    family: Family,
    message_basis: MessageBasis,
    dimension: usize,
    /// The products of the declared multipliers and those of the family.
    multipliers: Vec<Elem>,
    standard_basis: OnceLock<Basis>,
    /// The first independent positions.
    first_information_set: OnceLock<Vec<usize>>,
    module: OnceLock<CodeModule>,
    monomials: OnceLock<Applicable<Arc<Monomials>>>,
}

impl Definition {
    pub(crate) fn evaluation(
        divisor: &Divisor,
        places: Selection,
        basis: MessageBasis,
    ) -> Result<Self> {
        let places = places.outside(divisor)?;
        Self::new(places, Family::Evaluation(divisor.clone()), basis)
    }

    pub(crate) fn differential(
        divisor: &Divisor,
        places: Selection,
        basis: MessageBasis,
    ) -> Result<Self> {
        let places = places.outside(divisor)?;
        let differential = Differential::new(divisor, &places.points)?;
        Self::new(places, Family::Differential(differential), basis)
    }

    pub(crate) fn shifted(
        curve: &Curve,
        factors: usize,
        dimension: usize,
        places: Selection,
        basis: MessageBasis,
    ) -> Result<Self> {
        let shifted = Shifted::new(curve, factors, dimension)?;
        let places = places.of_shifted_code(&shifted.points)?;
        Self::new(places, Family::Shifted(Box::new(shifted)), basis)
    }

    pub(crate) fn systematic_subcode(&self) -> Result<Self> {
        let Some(shifted) = self.as_shifted() else {
            return Err(Error::inapplicable(
                "systematic_subcode",
                shifted::NOT_SHIFTED,
            ));
        };

        let family = Family::Shifted(Box::new(shifted.systematic_subcode()?));
        Self::new(self.places.clone(), family, MessageBasis::Standard)
    }

    fn new(places: Places, family: Family, message_basis: MessageBasis) -> Result<Self> {
        let mut multipliers = places.factors.clone();
        if let Family::Differential(differential) = &family {
            multipliers.clone_from(&differential.multipliers);
            let field = places.points.curve().field();
            field.mul_slice(&mut multipliers, &places.factors);
        }

        let mut code = Self {
            multipliers,
            places,
            family,
            message_basis,
            dimension: 0,
            standard_basis: OnceLock::new(),
            first_information_set: OnceLock::new(),
            module: OnceLock::new(),
            monomials: OnceLock::new(),
        };
        code.budget().check(Limit::Length, code.length())?;

        code.dimension = code.find_dimension()?;
        basis::check(&code)?;
        Ok(code)
    }

    fn find_dimension(&self) -> Result<usize> {
        if let Some(shifted) = self.as_shifted() {
            return Ok(shifted.dimension());
        }

        // Below degree n, no function of L(G) but 0 vanishes at all the places.
        if self.designed_distance() > 0 {
            return Ok(self.divisor()?.dimension()? as usize);
        }
        self.module()?.code_dimension()
    }

    pub(crate) fn curve(&self) -> &Curve {
        self.points().curve()
    }

    pub(crate) fn field(&self) -> &Gf {
        self.curve().field()
    }

    pub(crate) fn budget(&self) -> &Budget {
        self.curve().budget()
    }

    /// The places, sorted.
    pub(crate) fn points(&self) -> &Points {
        &self.places.points
    }

    /// Which of them stands at which position.
    pub(crate) fn order(&self) -> &Order {
        &self.places.order
    }

    pub(crate) fn length(&self) -> usize {
        self.points().len()
    }

    pub(crate) fn dimension(&self) -> usize {
        self.dimension
    }

    /// Goppa's bound n - deg G.
    pub(crate) fn designed_distance(&self) -> i64 {
        self.length() as i64 - self.divisor_degree()
    }

    pub(crate) fn message_basis(&self) -> &MessageBasis {
        &self.message_basis
    }

    pub(crate) fn construction(&self) -> Construction {
        match self.family {
            Family::Evaluation(_) => Construction::Evaluation,
            Family::Differential(_) => Construction::Differential,
            Family::Shifted(_) => Construction::Shifted,
        }
    }

    pub(crate) fn as_shifted(&self) -> Option<&Shifted> {
        match &self.family {
            Family::Shifted(shifted) => Some(shifted),
            Family::Evaluation(_) | Family::Differential(_) => None,
        }
    }

    /// The divisor whose functions are evaluated. Encoders and decoders call it G.
    pub(crate) fn divisor(&self) -> Result<&Divisor> {
        match &self.family {
            Family::Evaluation(divisor) => Ok(divisor),
            Family::Differential(differential) => Ok(&differential.evaluated),
            Family::Shifted(shifted) => shifted.divisor(),
        }
    }

    /// The degree of [`Self::divisor`], which a shifted code knows without finding its places.
    pub(crate) fn divisor_degree(&self) -> i64 {
        match &self.family {
            Family::Evaluation(divisor) => divisor.degree(),
            Family::Differential(differential) => differential.evaluated.degree(),
            Family::Shifted(shifted) => shifted.divisor_degree(),
        }
    }

    /// The divisor that the user gave.
    pub(crate) fn declared_divisor(&self) -> Result<&Divisor> {
        match &self.family {
            Family::Differential(differential) => Ok(&differential.declared),
            Family::Evaluation(_) | Family::Shifted(_) => self.divisor(),
        }
    }

    /// What the value at each sorted place is multiplied by. An empty list means 1 everywhere.
    pub(crate) fn multipliers(&self) -> &[Elem] {
        &self.multipliers
    }

    /// The basis of L(G) that `basis = standard` refers to.
    pub(crate) fn standard_basis(&self) -> Result<&Basis> {
        cached(&self.standard_basis, || {
            let divisor = self.divisor()?;
            self.budget().check(Limit::Length, divisor.dimension()?)?;
            Ok(divisor.basis()?)
        })
    }

    /// The code as seen in a weighted module.
    pub(crate) fn module(&self) -> Result<&CodeModule> {
        cached(&self.module, || {
            let divisor = self.divisor()?;
            let place = module::choose_place(self.declared_divisor()?, self.points())?;
            CodeModule::new(divisor, &place, self.points())
        })
    }

    /// The monomials that span L(G), or the reason why there are none.
    pub(crate) fn monomials(&self) -> Result<Applicable<Arc<Monomials>>> {
        let monomials = cached(&self.monomials, || Ok(Monomials::of(self)?.map(Arc::new)))?;
        Ok(monomials.clone())
    }
}

/// Small codes for the worked tests beside the algorithms.
#[cfg(test)]
pub(crate) mod examples {
    use super::{Arc, Curve, Definition, Divisor, Elem, Gf, MessageBasis, Selection};

    /// The code of L(m·∞) on the line over GF(q).
    pub(crate) fn reed_solomon(q: u64, m: i64) -> Arc<Definition> {
        let line = Curve::rational(Gf::new(q).unwrap(), "x");
        one_point(&line, m, MessageBasis::Standard)
    }

    /// The code of L(m·∞) on y^q + y = x^(q+1) over GF(q²).
    pub(crate) fn hermitian(q: i64, m: i64, basis: MessageBasis) -> Arc<Definition> {
        let line = Curve::rational(Gf::new((q * q) as u64).unwrap(), "x");
        let curve = line.extend("y", |y| y.pow(q)?.add(y)?.sub(&line.x().pow(q + 1)?));
        one_point(&curve.unwrap(), m, basis)
    }

    fn one_point(curve: &Curve, m: i64, basis: MessageBasis) -> Arc<Definition> {
        let divisor = Divisor::from(curve.infinity().unwrap()).times(m).unwrap();
        Arc::new(Definition::evaluation(&divisor, Selection::default(), basis).unwrap())
    }

    /// The elements with these symbols.
    pub(crate) fn elements(k: &Gf, symbols: &[u64]) -> Vec<Elem> {
        symbols
            .iter()
            .map(|&symbol| k.element(symbol).unwrap())
            .collect()
    }
}
