//! The public face of a code: its constructors, and the questions that it answers.

use super::decode::{self, Parameters};
use super::definition::basis::{self, MessageBasis};
use super::definition::order::Order;
use super::definition::{Construction, Definition, information};
use super::encode::planner::{EncoderOptions, EncoderReport};
use super::encode::{self, EncoderKind};
use super::encoder::Encoder;
use super::error::{Error, Result};
use super::linear::{Linear, Origin};
use super::options::CodeOptions;
use super::rows::Rows;
use super::symbols::Symbols;
use super::width::with_field;
use fftower_algebra::{Gf, Matrix};
use fftower_towers::{Budget, Coordinate, Curve, Divisor, Place, Points};
use itertools::Either;
use std::fmt;
use std::sync::Arc;

/// A linear code, most often one on a curve. Clones are cheap, and share what has been computed.
///
/// ```
/// use fftower::algebra::Gf;
/// use fftower::codes::{Code, CodeOptions};
/// use fftower::towers::{Curve, Divisor};
///
/// let line = Curve::rational(Gf::new(16)?, "x");
/// let hermitian = line.extend("y", |y| y.pow(4)?.add(y)?.sub(&line.x().pow(5)?))?;
/// let divisor = Divisor::from(hermitian.infinity()?).times(15)?;
///
/// let code = Code::evaluation(&divisor, CodeOptions::default())?;
/// assert_eq!(code.to_string(), "[64, 10, >= 49] evaluation code over GF(16)");
///
/// let products = &code.generator()? * &code.parity_check()?.transposed();
/// assert_eq!(products.rank(), 0);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone)]
pub struct Code(Kind);

/// What a code is known by.
#[derive(Clone)]
pub(super) enum Kind {
    /// Its functions and its places. No matrix is needed.
    Geometric(Arc<Definition>),
    /// Its generator matrix.
    Linear(Arc<Linear>),
}

#[doc(hidden)]
impl From<Definition> for Code {
    fn from(code: Definition) -> Self {
        Self(Kind::Geometric(Arc::new(code)))
    }
}

#[doc(hidden)]
impl From<Linear> for Code {
    fn from(code: Linear) -> Self {
        Self(Kind::Linear(Arc::new(code)))
    }
}

/// The constructions.
impl Code {
    /// The code of the values of the functions in L(G).
    pub fn evaluation(divisor: &Divisor, options: CodeOptions) -> Result<Self> {
        Definition::evaluation(divisor, options.selection(), options.basis).map(Self::from)
    }

    /// The code of the residues of the differentials in Ω(G - D): the dual of the evaluation code.
    pub fn differential(divisor: &Divisor, options: CodeOptions) -> Result<Self> {
        Definition::differential(divisor, options.selection(), options.basis).map(Self::from)
    }

    /// Narayanan and Weidner's code on a recursive tower, from products of `factors` shifted
    /// functions of a lower level. Its places are those that split completely however high the
    /// tower goes.
    pub fn shifted(
        curve: &Curve,
        factors: usize,
        dimension: usize,
        options: CodeOptions,
    ) -> Result<Self> {
        Definition::shifted(
            curve,
            factors,
            dimension,
            options.selection(),
            options.basis,
        )
        .map(Self::from)
    }

    /// The subcode of a shifted code that is systematic and still has the fast encoder.
    pub fn systematic_subcode(&self) -> Result<Self> {
        let code = self.definition("systematic_subcode")?;
        code.systematic_subcode().map(Self::from)
    }
}

/// What the code is made of.
impl Code {
    /// The curve. Unless the code [lies on one](Self::lies_on_curve), it is the rational line over
    /// the alphabet.
    pub fn curve(&self) -> &Curve {
        match &self.0 {
            Kind::Geometric(code) => code.curve(),
            Kind::Linear(code) => code.curve().unwrap_or(code.line()),
        }
    }

    /// Whether the positions are places of a curve over the alphabet. That is not so for a code
    /// from rows, or over a subfield.
    pub fn lies_on_curve(&self) -> bool {
        match &self.0 {
            Kind::Geometric(_) => true,
            Kind::Linear(code) => code.curve().is_some(),
        }
    }

    /// The alphabet.
    pub fn field(&self) -> &Gf {
        self.curve().field()
    }

    /// The set of the places, which is sorted. [`Self::coordinates`] and [`Self::place`] follow the
    /// positions, which differ from it after [`CodeOptions::with_ordered_places`].
    ///
    /// A code over a subfield keeps the places of its parent, and a code from rows has none.
    pub fn points(&self) -> &Points {
        match &self.0 {
            Kind::Geometric(code) => code.points(),
            Kind::Linear(code) => code.points(),
        }
    }

    /// The coordinates of the place at each position.
    pub fn coordinates(&self) -> impl Iterator<Item = Vec<Coordinate>> {
        let sorted = self.points().iter();
        if let Kind::Linear(code) = &self.0
            && let Some(Origin {
                parent, positions, ..
            }) = &code.origin
        {
            let all = parent.order().arrange(parent.points().iter().collect());
            let own: Vec<_> = positions.iter().map(|&at| all[at].clone()).collect();
            return Either::Right(own.into_iter());
        }

        match self.order() {
            Order::Sorted => Either::Left(sorted),
            given @ Order::Given { .. } => {
                Either::Right(given.arrange(sorted.collect()).into_iter())
            }
        }
    }

    /// The place at a position.
    pub fn place(&self, position: usize) -> Result<Place> {
        if position >= self.length() {
            return Err(Error::no_position(position, self.length()));
        }

        let (code, position) = match &self.0 {
            Kind::Geometric(code) => (code, position),
            Kind::Linear(code) => {
                let origin = code.origin.as_ref().ok_or(Error::NoPlaces)?;
                (&origin.parent, origin.positions[position])
            }
        };
        Ok(code.points().place(code.order().index(position).0)?)
    }

    /// The divisor G of the declaration. For a shifted code, one whose space holds its functions.
    pub fn declared_divisor(&self) -> Result<&Divisor> {
        self.definition("declared_divisor")?.declared_divisor()
    }

    /// How the code was made.
    pub fn construction_kind(&self) -> Construction {
        match &self.0 {
            Kind::Geometric(code) => code.construction(),
            Kind::Linear(_) => Construction::Linear,
        }
    }

    /// The name of [`Self::construction_kind`]: `evaluation`, `differential`, `shifted` or
    /// `linear`.
    pub fn construction(&self) -> &'static str {
        self.construction_kind().name()
    }

    /// Which function a message stands for.
    pub fn message_basis(&self) -> &MessageBasis {
        match &self.0 {
            Kind::Geometric(code) => code.message_basis(),
            Kind::Linear(code) => &code.message_basis,
        }
    }

    /// The positions at which a codeword holds its message, if the code is systematic.
    pub fn information_set(&self) -> Result<Option<Vec<usize>>> {
        match &self.0 {
            Kind::Geometric(code) => information::positions(code),
            Kind::Linear(code) => Ok(code.information_set().map(Vec::from)),
        }
    }

    pub(super) fn kind(&self) -> &Kind {
        &self.0
    }

    /// The definition on a curve, which `purpose` needs.
    pub(super) fn definition(&self, purpose: &str) -> Result<&Arc<Definition>> {
        match &self.0 {
            Kind::Geometric(code) => Ok(code),
            Kind::Linear(_) => Err(Error::inapplicable(purpose, "the code has no divisor")),
        }
    }

    /// The code on a curve that this one is, or comes from.
    pub(super) fn origin(&self) -> Option<Origin> {
        match &self.0 {
            Kind::Geometric(code) => Some(Origin::new(code)),
            Kind::Linear(code) => code.origin.clone(),
        }
    }

    /// The order of the positions, against that in which the engines take the symbols.
    pub(super) fn order(&self) -> &Order {
        match &self.0 {
            Kind::Geometric(code) => code.order(),
            Kind::Linear(_) => &Order::Sorted,
        }
    }

    pub(super) fn budget(&self) -> &Budget {
        self.curve().budget()
    }
}

/// Its parameters.
impl Code {
    /// The length n.
    pub fn length(&self) -> usize {
        match &self.0 {
            Kind::Geometric(code) => code.length(),
            Kind::Linear(code) => code.generator.length(),
        }
    }

    /// The dimension k.
    pub fn dimension(&self) -> usize {
        match &self.0 {
            Kind::Geometric(code) => code.dimension(),
            Kind::Linear(code) => code.generator.count(),
        }
    }

    /// Goppa's bound on the minimum distance: n - deg G, or deg G - (2g - 2) for a differential
    /// code. A derived code has what follows from that of its parent. It says nothing where it is
    /// below 2.
    pub fn designed_distance(&self) -> i64 {
        match &self.0 {
            Kind::Geometric(code) => code.designed_distance(),
            Kind::Linear(code) => code.designed_distance,
        }
    }

    /// The order bound on the minimum distance, which is at least the designed distance.
    pub fn order_bound(&self) -> Result<i64> {
        match &self.0 {
            Kind::Geometric(code) => code.module()?.order_bound(),
            Kind::Linear(code) => {
                let inherited = code.origin.as_ref().map_or(Ok(1), Origin::order_bound)?;
                Ok(inherited.max(code.designed_distance))
            }
        }
    }

    /// The greatest number of errors for which Guruswami–Sudan with multiplicity s and list size ℓ
    /// is sure to find the message, from an exact count of the unknowns; -1 if there is none.
    pub fn guruswami_sudan_radius(&self, multiplicity: usize, list_size: usize) -> Result<i64> {
        let parameters = Parameters::new(multiplicity, list_size)?;
        let route = self.route_to_decoders()?;
        let radius = decode::guruswami_sudan_radius(route.code, parameters)?;
        Ok((radius - route.erasures as i64).max(-1))
    }

    /// The number of errors up to which Power decoding with multiplicity s and powers up to ℓ
    /// almost always succeeds; -1 if there is none. More powers never do harm.
    pub fn power_radius(&self, multiplicity: usize, powers: usize) -> Result<i64> {
        let parameters = Parameters::new(multiplicity, powers)?;
        let route = self.route_to_decoders()?;
        Ok((decode::power_radius(route.code, parameters) - route.erasures as i64).max(-1))
    }
}

/// Its matrices. They have one column for each position.
impl Code {
    /// The generator matrix. Its rows are the codewords of the unit messages.
    pub fn generator(&self) -> Result<Matrix<Gf>> {
        Ok(self.rows()?.matrix(self.field()))
    }

    /// A generator matrix of the dual code. It has one row for each position outside the first
    /// information set, with a 1 there and 0 at the other such positions.
    pub fn parity_check(&self) -> Result<Matrix<Gf>> {
        Ok(self.parity_check_rows()?.matrix(self.field()))
    }

    /// The rows of [`Self::generator`], as words. They take less memory over a small field.
    pub fn generator_matrix(&self) -> Result<Vec<Symbols>> {
        Ok(self.rows()?.words())
    }

    /// The rows of [`Self::parity_check`], as words.
    pub fn parity_check_matrix(&self) -> Result<Vec<Symbols>> {
        Ok(self.parity_check_rows()?.words())
    }

    pub(super) fn rows(&self) -> Result<Rows> {
        match &self.0 {
            Kind::Geometric(code) => with_field!(self.field(), |k| {
                let sorted = basis::generator_matrix(code, &k)?;
                Ok(Rows::of(&code.order().arrange_columns(sorted)))
            }),
            Kind::Linear(code) => Ok(code.generator.clone()),
        }
    }

    fn parity_check_rows(&self) -> Result<Rows> {
        let redundancy = self.length() - self.dimension();
        self.budget().check_matrix(redundancy, self.length())?;
        Ok(self.rows()?.parity_checks())
    }
}

/// Its encoders. [`Code::decoder`] prepares a decoder.
impl Code {
    /// Prepares an encoder, if the method applies.
    pub fn encoder(&self, kind: EncoderKind) -> Result<Encoder> {
        self.encoder_with(&EncoderOptions::new(kind))
    }

    /// The same, for a known use.
    pub fn encoder_with(&self, options: &EncoderOptions) -> Result<Encoder> {
        Encoder::new(self, options)
    }

    /// What the planner finds for each method of encoding.
    pub fn encoders(&self) -> Result<Vec<EncoderReport>> {
        match &self.0 {
            Kind::Geometric(code) => encode::planner::reports(code, &EncoderOptions::default()),
            Kind::Linear(code) => Ok(encode::planner::reports_for_rows(&code.generator)),
        }
    }
}

/// As `[64, 10, >= 49] evaluation code over GF(16)`.
impl fmt::Display for Code {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let n = self.length();
        let k = self.dimension();
        let d = self.designed_distance().max(1);
        write!(
            f,
            "[{n}, {k}, >= {d}] {} code over {}",
            self.construction(),
            self.field()
        )
    }
}

impl fmt::Debug for Code {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
