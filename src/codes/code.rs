//! The public face of a code: its constructors, and the questions that it answers.

use super::decode::planner::{DecoderOptions, DecoderPlan};
use super::decode::{self, Parameters};
use super::definition::basis::{self, MessageBasis};
use super::definition::order::Order;
use super::definition::places::Selection;
use super::definition::{Construction, Definition, information};
use super::encode::planner::{EncoderOptions, EncoderReport};
use super::encode::{self, EncoderKind};
use super::encoder::Encoder;
use super::error::{Error, Result};
use super::symbols::Symbols;
use super::width::{cast_matrix, with_field};
use fftower_algebra::{Gf, Matrix, Word};
use fftower_towers::{Coordinate, Curve, Divisor, Place, Points};
use itertools::Either;
use std::fmt;
use std::sync::Arc;

/// The choices in a code's declaration.
///
/// ```
/// use fftower::codes::{Code, CodeOptions, EncoderKind, Symbols};
/// # use fftower::algebra::Gf;
/// # use fftower::towers::{Curve, Divisor};
/// # let line = Curve::rational(Gf::new(11)?, "x");
/// # let divisor = Divisor::from(line.infinity()?).times(2)?;
/// // A Reed–Solomon code of length 11 and dimension 3.
/// let code = Code::evaluation(&divisor, CodeOptions::default())?;
///
/// // The same functions at five of its places, in this order.
/// let places = [2, 8, 5, 10, 7].map(|x| code.place(x).unwrap());
/// let options = CodeOptions::default().with_ordered_places(&line, places.to_vec())?;
/// let short = Code::evaluation(&divisor, options)?;
///
/// let message = Symbols::new(short.field(), [2, 1, 3])?;
/// let word = short.encoder(EncoderKind::Auto)?.encode(&message)?;
/// assert_eq!(word.to_string(), "5 4 5 4 2");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct CodeOptions {
    /// The places; by default every rational place outside the support of the divisor.
    pub places: Option<Points>,
    /// The basis for messages.
    pub basis: MessageBasis,
    /// The places as they were listed, if their order is to be kept.
    listed: Vec<Place>,
}

impl CodeOptions {
    /// These options with the given places, in their sorted order.
    #[must_use]
    pub fn with_places(self, places: Points) -> Self {
        Self {
            places: Some(places),
            listed: Vec::new(),
            ..self
        }
    }

    /// These options with the given places, in the given order: position i of the code is
    /// `places[i]`. They must be distinct rational places of the curve.
    pub fn with_ordered_places(self, curve: &Curve, places: Vec<Place>) -> Result<Self> {
        Ok(Self {
            places: Some(Points::new(curve, places.clone())?),
            listed: places,
            ..self
        })
    }

    /// These options with the given basis.
    #[must_use]
    pub fn with_basis(self, basis: MessageBasis) -> Self {
        Self { basis, ..self }
    }

    fn selection(&self) -> Selection {
        Selection {
            points: self.places.clone(),
            listed: self.listed.clone(),
        }
    }
}

/// An algebraic geometry code. Clones are cheap, and share what has been computed.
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
pub struct Code(Arc<Definition>);

/// The constructions.
impl Code {
    /// The code of the values of the functions in L(G).
    pub fn evaluation(divisor: &Divisor, options: CodeOptions) -> Result<Self> {
        Definition::evaluation(divisor, options.selection(), options.basis).map(Self::new)
    }

    /// The code of the residues of the differentials in Ω(G - D): the dual of the evaluation code.
    pub fn differential(divisor: &Divisor, options: CodeOptions) -> Result<Self> {
        Definition::differential(divisor, options.selection(), options.basis).map(Self::new)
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
        .map(Self::new)
    }

    /// The subcode of a shifted code that is systematic and still has the fast encoder.
    pub fn systematic_subcode(&self) -> Result<Self> {
        self.0.systematic_subcode().map(Self::new)
    }

    fn new(definition: Definition) -> Self {
        Self(Arc::new(definition))
    }

    pub(super) fn definition(&self) -> &Arc<Definition> {
        &self.0
    }
}

/// What the code is made of.
impl Code {
    /// The curve.
    pub fn curve(&self) -> &Curve {
        self.0.curve()
    }

    /// The alphabet.
    pub fn field(&self) -> &Gf {
        self.0.field()
    }

    /// The set of the places, which is sorted. [`Self::coordinates`] and [`Self::place`] follow the
    /// positions, which differ from it after [`CodeOptions::with_ordered_places`].
    pub fn points(&self) -> &Points {
        self.0.points()
    }

    /// The coordinates of the place at each position.
    pub fn coordinates(&self) -> impl Iterator<Item = Vec<Coordinate>> {
        let sorted = self.points().iter();
        match self.0.order() {
            Order::Sorted => Either::Left(sorted),
            given @ Order::Given { .. } => {
                Either::Right(given.arrange(sorted.collect()).into_iter())
            }
        }
    }

    /// The place at a position.
    pub fn place(&self, position: usize) -> Result<Place> {
        let last = self.length() - 1;
        if position > last {
            let message = format!("the code has no position {position}; the last one is {last}");
            return Err(Error::Parameter(message));
        }
        Ok(self.points().place(self.0.order().index(position).0)?)
    }

    /// The divisor G of the declaration. For a shifted code, one whose space holds its functions.
    pub fn declared_divisor(&self) -> Result<&Divisor> {
        self.0.declared_divisor()
    }

    /// How the code was made.
    pub fn construction_kind(&self) -> Construction {
        self.0.construction()
    }

    /// The name of [`Self::construction_kind`]: `evaluation`, `differential` or `shifted`.
    pub fn construction(&self) -> &'static str {
        self.construction_kind().name()
    }

    /// Which function a message stands for.
    pub fn message_basis(&self) -> &MessageBasis {
        self.0.message_basis()
    }

    /// The positions at which a codeword holds its message, if the code is systematic.
    pub fn information_set(&self) -> Result<Option<Vec<usize>>> {
        information::positions(&self.0)
    }
}

/// Its parameters.
impl Code {
    /// The length n.
    pub fn length(&self) -> usize {
        self.0.length()
    }

    /// The dimension k.
    pub fn dimension(&self) -> usize {
        self.0.dimension()
    }

    /// Goppa's bound on the minimum distance: n - deg G, or deg G - (2g - 2) for a differential
    /// code. It says nothing where it is below 1.
    pub fn designed_distance(&self) -> i64 {
        self.0.designed_distance()
    }

    /// The order bound on the minimum distance, which is at least the designed distance.
    pub fn order_bound(&self) -> Result<i64> {
        self.0.module()?.order_bound()
    }

    /// The greatest number of errors for which Guruswami–Sudan with multiplicity s and list size ℓ
    /// is sure to find the message, from an exact count of the unknowns; -1 if there is none.
    pub fn guruswami_sudan_radius(&self, multiplicity: usize, list_size: usize) -> Result<i64> {
        decode::guruswami_sudan_radius(&self.0, Parameters::new(multiplicity, list_size)?)
    }

    /// The number of errors up to which Power decoding with multiplicity s and powers up to ℓ
    /// almost always succeeds; -1 if there is none. More powers never do harm.
    pub fn power_radius(&self, multiplicity: usize, powers: usize) -> Result<i64> {
        Ok(decode::power_radius(
            &self.0,
            Parameters::new(multiplicity, powers)?,
        ))
    }
}

/// Its matrices. They have one column for each position.
impl Code {
    /// The generator matrix. Its rows are the codewords of the unit messages.
    pub fn generator(&self) -> Result<Matrix<Gf>> {
        with_field!(self.field(), |k| Ok(cast_matrix(
            self.field(),
            &self.generator_over(&k)?
        )))
    }

    /// A generator matrix of the dual code. It has one row for each position outside the first
    /// information set, with a 1 there and 0 at the other such positions.
    pub fn parity_check(&self) -> Result<Matrix<Gf>> {
        with_field!(self.field(), |k| Ok(cast_matrix(
            self.field(),
            &self.parity_check_over(&k)?
        )))
    }

    /// The rows of [`Self::generator`], as words. They take less memory over a small field.
    pub fn generator_matrix(&self) -> Result<Vec<Symbols>> {
        with_field!(self.field(), |k| Ok(Symbols::rows_of(
            &self.generator_over(&k)?
        )))
    }

    /// The rows of [`Self::parity_check`], as words.
    pub fn parity_check_matrix(&self) -> Result<Vec<Symbols>> {
        with_field!(self.field(), |k| Ok(Symbols::rows_of(
            &self.parity_check_over(&k)?
        )))
    }

    fn generator_over<W: Word>(&self, k: &Gf<W>) -> Result<Matrix<Gf<W>>> {
        Ok(self
            .0
            .order()
            .arrange_columns(basis::generator_matrix(&self.0, k)?))
    }

    fn parity_check_over<W: Word>(&self, k: &Gf<W>) -> Result<Matrix<Gf<W>>> {
        let redundancy = self.length() - self.dimension();
        self.0.budget().check_matrix(redundancy, self.length())?;
        Ok(self.generator_over(k)?.kernel())
    }
}

/// Its encoders and decoders. [`Code::decoder`] prepares a decoder.
impl Code {
    /// Prepares an encoder, if the method applies.
    pub fn encoder(&self, kind: EncoderKind) -> Result<Encoder> {
        self.encoder_with(&EncoderOptions::new(kind))
    }

    /// The same, for a known use.
    pub fn encoder_with(&self, options: &EncoderOptions) -> Result<Encoder> {
        Encoder::new(&self.0, options)
    }

    /// What the planner finds for each method of encoding.
    pub fn encoders(&self) -> Result<Vec<EncoderReport>> {
        encode::planner::reports(&self.0, &EncoderOptions::default())
    }

    /// The decoder that the options lead to, without its tables.
    pub fn decoder_plan(&self, options: &DecoderOptions) -> Result<DecoderPlan> {
        decode::planner::plan(&self.0, options)
    }

    /// The default decoder, and then each other one that applies, with its own default parameters.
    /// A shifted code on a large tower lists only the default, since planning the others takes
    /// long.
    pub fn decoders(&self) -> Result<Vec<DecoderPlan>> {
        decode::planner::default_plans(&self.0)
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
