//! What a declaration may say about a code, beside its functions.

use super::definition::basis::MessageBasis;
use super::definition::places::Selection;
use super::error::Result;
use super::symbols::Symbols;
use fftower_towers::{Curve, Place, Points};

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
    /// A factor for each position, none of them 0.
    pub multipliers: Option<Symbols>,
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

    /// These options with a factor for each position.
    #[must_use]
    pub fn with_multipliers(self, multipliers: Symbols) -> Self {
        Self {
            multipliers: Some(multipliers),
            ..self
        }
    }

    pub(super) fn selection(&self) -> Selection {
        Selection {
            points: self.places.clone(),
            listed: self.listed.clone(),
            multipliers: self.multipliers.clone(),
        }
    }
}
