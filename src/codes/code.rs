//! What a code is: its places, its functions, and which function a message stands for.

use super::module::Geometry;
use super::order::Order;
use super::shifted::Shifted;
use super::symbols::{for_width, in_width};
use super::{Error, Result, Symbols, cached, differential, encode};
use fftower_algebra::{Elem, Gf, Matrix, Word};
use fftower_towers::{Basis, Coordinate, Curve, Divisor, Limit, Place, Points};
use std::sync::{Arc, OnceLock};

/// Which function a message stands for.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum MessageBasis {
    /// The coefficients in [`Divisor::basis`], without the functions whose values depend on earlier ones.
    #[default]
    Standard,
    /// The coefficients in the basis that the Galois FFT works in.
    Fft,
    /// The symbols at these positions; by default at the first independent ones.
    Systematic(Option<Vec<usize>>),
}

/// The choices in a code's declaration.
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
}

/// An algebraic geometry code. Clones are cheap, and share what has been computed.
#[derive(Clone)]
pub struct Code(Arc<Data>);

struct Data {
    points: Points,
    order: Order,
    basis: MessageBasis,
    family: Family,
    dimension: usize,
    geometry: OnceLock<Geometry>,
    standard: OnceLock<Basis>,
}

/// Every code consists of values of functions in L(G), perhaps scaled position by position.
pub(super) enum Family {
    Evaluation(Divisor),
    Differential {
        declared: Divisor,
        divisor: Divisor,
        multipliers: Vec<Elem>,
    },
    Shifted(Box<Shifted>),
}

impl Code {
    /// The code of the values of the functions in L(G).
    pub fn evaluation(divisor: &Divisor, options: CodeOptions) -> Result<Self> {
        let points = places_for(divisor, options.places)?;
        let order = Order::of_list(&points, &options.listed)?;
        Self::new(
            points,
            order,
            Family::Evaluation(divisor.clone()),
            options.basis,
        )
    }

    /// The code of the residues of the differentials in Ω(G - D): the dual of the evaluation code.
    pub fn differential(divisor: &Divisor, options: CodeOptions) -> Result<Self> {
        let points = places_for(divisor, options.places)?;
        let (equivalent, multipliers) = differential::as_evaluation(divisor, &points)?;
        let order = Order::of_list(&points, &options.listed)?;
        Self::new(
            points,
            order,
            Family::Differential {
                declared: divisor.clone(),
                divisor: equivalent,
                multipliers,
            },
            options.basis,
        )
    }

    /// Narayanan and Weidner's code on a recursive tower, from products of `factors` shifted
    /// functions of a lower level. Its places are those that split completely however high the tower goes.
    pub fn shifted(
        curve: &Curve,
        factors: usize,
        dimension: usize,
        options: CodeOptions,
    ) -> Result<Self> {
        let (shifted, points) = Shifted::new(curve, factors, dimension)?;
        if options
            .places
            .is_some_and(|places| places.curve() != curve || places.fibres() != points.fibres())
        {
            return Err(Error::inapplicable(
                "places",
                "a shifted code is on all the places that split at every level",
            ));
        }
        let order = Order::of_list(&points, &options.listed)?;
        Self::new(
            points,
            order,
            Family::Shifted(Box::new(shifted)),
            options.basis,
        )
    }

    /// The subcode of a shifted code that is systematic and still has the fast encoder.
    pub fn systematic_subcode(&self) -> Result<Self> {
        let Family::Shifted(shifted) = self.family() else {
            return Err(Error::inapplicable(
                "systematic_subcode",
                "the code is not a shifted code",
            ));
        };
        Self::new(
            self.points().clone(),
            self.order().clone(),
            Family::Shifted(Box::new(shifted.systematic_subcode(self.points())?)),
            MessageBasis::Standard,
        )
    }

    fn new(points: Points, order: Order, family: Family, basis: MessageBasis) -> Result<Self> {
        points.curve().budget().check(Limit::Length, points.len())?;
        let data = Data {
            points,
            order,
            basis,
            family,
            dimension: 0,
            geometry: OnceLock::new(),
            standard: OnceLock::new(),
        };
        let mut code = Self(Arc::new(data));
        let dimension = match code.family() {
            Family::Shifted(shifted) => shifted.dimension(),
            _ if code.degree() < code.length() as i64 => code.divisor()?.dimension()? as usize,
            _ => code.geometry()?.rank(&code)?,
        };
        Arc::get_mut(&mut code.0)
            .expect("no clone exists yet")
            .dimension = dimension;
        match code.message_basis() {
            MessageBasis::Systematic(Some(information)) => {
                encode::check_information(&code, information)?
            }
            MessageBasis::Fft => encode::check_fft_basis(&code)?,
            _ => {}
        }
        Ok(code)
    }

    /// The curve.
    pub fn curve(&self) -> &Curve {
        self.0.points.curve()
    }

    /// The alphabet.
    pub fn field(&self) -> &Gf {
        self.curve().field()
    }

    /// The set of the places, which is sorted. [`Self::coordinates`] and [`Self::place`] follow the
    /// positions, which differ from it after [`CodeOptions::with_ordered_places`].
    pub fn points(&self) -> &Points {
        &self.0.points
    }

    /// The coordinates of the place at each position.
    pub fn coordinates(&self) -> impl Iterator<Item = Vec<Coordinate>> {
        let sorted = self.points().iter();
        match self.order() {
            Order::Sorted => itertools::Either::Left(sorted),
            given @ Order::Given { .. } => {
                itertools::Either::Right(given.arrange(sorted.collect()).into_iter())
            }
        }
    }

    /// The place at a position.
    pub fn place(&self, position: usize) -> Result<Place> {
        if position >= self.length() {
            return Err(Error::Parameter(format!(
                "the code has no position {position}; the last one is {}",
                self.length() - 1
            )));
        }
        Ok(self.points().place(self.order().index(position))?)
    }

    /// The length n.
    pub fn length(&self) -> usize {
        self.0.points.len()
    }

    /// The dimension k.
    pub fn dimension(&self) -> usize {
        self.0.dimension
    }

    /// Goppa's bound on the minimum distance: n - deg G, or deg G - (2g - 2) for a differential
    /// code. It says nothing where it is below 1.
    pub fn designed_distance(&self) -> i64 {
        self.length() as i64 - self.degree()
    }

    /// The order bound on the minimum distance, which is at least the designed distance.
    pub fn order_bound(&self) -> Result<i64> {
        self.geometry()?.order_bound(self)
    }

    /// The divisor G of the declaration. For a shifted code, one whose space holds its functions.
    pub fn declared_divisor(&self) -> Result<&Divisor> {
        match self.family() {
            Family::Differential { declared, .. } => Ok(declared),
            _ => self.divisor(),
        }
    }

    /// `evaluation`, `differential` or `shifted`.
    pub fn construction(&self) -> &'static str {
        match self.family() {
            Family::Evaluation(_) => "evaluation",
            Family::Differential { .. } => "differential",
            Family::Shifted(_) => "shifted",
        }
    }

    /// Which function a message stands for.
    pub fn message_basis(&self) -> &MessageBasis {
        &self.0.basis
    }

    /// The positions at which a codeword holds its message, if the code is systematic.
    pub fn information_set(&self) -> Result<Option<Vec<usize>>> {
        match (self.message_basis(), self.family()) {
            (MessageBasis::Systematic(Some(information)), _) => Ok(Some(information.clone())),
            (MessageBasis::Systematic(None), _) => encode::first_information(self).map(Some),
            (_, Family::Shifted(shifted)) => Ok(shifted
                .subcode
                .as_ref()
                .map(|subcode| self.order().positions(&subcode.information))),
            _ => Ok(None),
        }
    }

    /// The codewords of the unit messages.
    pub fn generator_matrix(&self) -> Result<Vec<Symbols>> {
        let matrix = for_width!(self.field(), |k| self.generator(&k)?);
        Ok(in_width!(&matrix, |m| m
            .iter_rows()
            .map(|row| Symbols::from_elements(m.field(), row.to_vec()))
            .collect()))
    }

    /// A basis of the dual code: one row for each position outside the first information set,
    /// with a 1 there and 0 at the other such positions.
    pub fn parity_check_matrix(&self) -> Result<Vec<Symbols>> {
        self.curve()
            .budget()
            .check_matrix(self.length() - self.dimension(), self.length())?;
        let matrix = for_width!(self.field(), |k| self.generator(&k)?.kernel());
        Ok(in_width!(&matrix, |m| m
            .iter_rows()
            .map(|row| Symbols::from_elements(m.field(), row.to_vec()))
            .collect()))
    }

    /// The generator matrix, with one column for each position.
    fn generator<W: Word>(&self, k: &Gf<W>) -> Result<Matrix<Gf<W>>> {
        let sorted = encode::generator_matrix(self, k)?;
        Ok(match self.order() {
            Order::Sorted => sorted,
            Order::Given { index_at, .. } => sorted.select_columns(index_at.iter().copied()),
        })
    }

    pub(super) fn order(&self) -> &Order {
        &self.0.order
    }

    /// The indices of the places of the information set; none unless the code is systematic.
    pub(super) fn information_indices(&self) -> Result<Vec<usize>> {
        let positions = self.information_set()?.unwrap_or_default();
        Ok(self.order().indices(&positions))
    }

    pub(super) fn family(&self) -> &Family {
        &self.0.family
    }

    /// The divisor whose functions are evaluated.
    pub(super) fn divisor(&self) -> Result<&Divisor> {
        match self.family() {
            Family::Evaluation(divisor) | Family::Differential { divisor, .. } => Ok(divisor),
            Family::Shifted(shifted) => shifted.divisor(),
        }
    }

    /// The degree of [`Self::divisor`].
    pub(super) fn degree(&self) -> i64 {
        match self.family() {
            Family::Evaluation(divisor) | Family::Differential { divisor, .. } => divisor.degree(),
            Family::Shifted(shifted) => shifted.degree(),
        }
    }

    /// What each value is multiplied by; empty for 1.
    pub(super) fn multipliers(&self) -> &[Elem] {
        match self.family() {
            Family::Differential { multipliers, .. } => multipliers,
            _ => &[],
        }
    }

    pub(super) fn standard_basis(&self) -> Result<&Basis> {
        cached(&self.0.standard, || {
            self.curve()
                .budget()
                .check(Limit::Length, self.divisor()?.dimension()?)?;
            Ok(self.divisor()?.basis()?)
        })
    }

    pub(super) fn geometry(&self) -> Result<&Geometry> {
        cached(&self.0.geometry, || Geometry::new(self))
    }
}

fn places_for(divisor: &Divisor, places: Option<Points>) -> Result<Points> {
    let support = || divisor.terms().into_iter().map(|(place, _)| place);
    let points = match places {
        Some(points) if points.curve() != divisor.curve() => {
            return Err(
                fftower_towers::Error::DifferentCurves("the places and the divisor").into(),
            );
        }
        Some(points) => points,
        None => {
            let all = divisor.curve().rational_places()?;
            let excluded = all.positions(support())?;
            all.filter(|position| excluded.binary_search(&position).is_err())
        }
    };
    let shared: Option<Place> = points
        .positions(support())?
        .first()
        .map(|&position| points.place(position))
        .transpose()?;
    match shared {
        Some(place) => Err(Error::PlaceInSupport(place.describe()?)),
        None if points.is_empty() => Err(Error::NoPlaces),
        None => Ok(points),
    }
}

/// As `[64, 10, >= 49] evaluation code over GF(16)`.
impl std::fmt::Display for Code {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let (n, k, d) = (
            self.length(),
            self.dimension(),
            self.designed_distance().max(1),
        );
        write!(
            f,
            "[{n}, {k}, >= {d}] {} code over {}",
            self.construction(),
            self.field()
        )
    }
}

impl std::fmt::Debug for Code {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        std::fmt::Display::fmt(self, f)
    }
}
