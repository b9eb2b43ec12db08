//! Puncturing and shortening.
//!
//! Let S be the sum of the places that go, and D that of the others. The codes of a divisor G
//! become codes on D:
//!
//! | | punctured | shortened |
//! | --- | --- | --- |
//! | evaluation code | of G | of G - S |
//! | differential code | of G - S | of G |

use crate::codes::code::{Code, Kind};
use crate::codes::definition::basis::MessageBasis;
use crate::codes::definition::{Construction, Definition, information};
use crate::codes::error::{Error, Result};
use crate::codes::linear::Linear;
use fftower_towers::Divisor;
use itertools::Itertools;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Removal {
    Puncture,
    Shorten,
}

/// The positions that go and those that stay, each in rising order.
struct Cut {
    removed: Vec<usize>,
    kept: Vec<usize>,
}

impl Cut {
    fn new(positions: &[usize], length: usize) -> Result<Self> {
        let removed = positions.iter().copied().sorted().dedup().collect_vec();
        if let Some(&position) = removed.last().filter(|&&position| position >= length) {
            return Err(Error::no_position(position, length));
        }
        if removed.len() == length {
            return Err(Error::Parameter("no position would be left".to_owned()));
        }

        let kept = information::with_others_behind(&removed, length).split_off(removed.len());
        Ok(Self { removed, kept })
    }
}

/// Codes on fewer positions, which are counted from 0.
impl Code {
    /// The codewords without these positions.
    ///
    /// ```
    /// use fftower::codes::{Code, CodeOptions};
    /// # use fftower::algebra::Gf;
    /// # use fftower::towers::{Curve, Divisor};
    /// # let line = Curve::rational(Gf::new(11)?, "x");
    /// # let divisor = Divisor::from(line.infinity()?).times(2)?;
    /// // A Reed–Solomon code of length 11 and dimension 3.
    /// let code = Code::evaluation(&divisor, CodeOptions::default())?;
    /// assert!(code.puncture(&[0])?.to_string().starts_with("[10, 3, >= 8]"));
    /// assert!(code.shorten(&[0])?.to_string().starts_with("[10, 2, >= 9]"));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn puncture(&self, positions: &[usize]) -> Result<Self> {
        let cut = Cut::new(positions, self.length())?;
        if let Some(code) = self.on_fewer_places(&cut, Removal::Puncture)? {
            return Ok(code);
        }

        // The messages stay what they were, as far as they still have different codewords.
        let rows = self.rows()?.select_columns(&cut.kept).independent();
        let origin = self.origin();
        let origin = origin.map(|origin| origin.punctured(&cut.kept, &cut.removed));
        let distance = (self.designed_distance() - cut.removed.len() as i64).max(1);

        let code = Linear::new(rows, self.budget());
        Ok(code.with_origin(origin, distance).into())
    }

    /// The codewords that are 0 at these positions, without them.
    pub fn shorten(&self, positions: &[usize]) -> Result<Self> {
        let cut = Cut::new(positions, self.length())?;
        if let Some(code) = self.on_fewer_places(&cut, Removal::Shorten)? {
            return Ok(code);
        }

        let removed_first = [&cut.removed[..], &cut.kept[..]].concat();
        let rows = self.rows()?.select_columns(&removed_first);
        let origin = self.origin().map(|origin| origin.shortened(&cut.kept));
        let rows = rows.after_zeros(cut.removed.len());
        Ok(self.derive(rows, origin, self.designed_distance()))
    }

    /// The result as the code of a divisor, if this code is one.
    fn on_fewer_places(&self, cut: &Cut, removal: Removal) -> Result<Option<Self>> {
        if cut.removed.is_empty() {
            return Ok(Some(self.clone()));
        }
        let Kind::Geometric(code) = self.kind() else {
            return Ok(None);
        };
        let keeps_divisor = match code.construction() {
            Construction::Evaluation => removal == Removal::Puncture,
            Construction::Differential => removal == Removal::Shorten,
            Construction::Shifted | Construction::Linear => return Ok(None),
        };

        let mut divisor = code.declared_divisor()?.clone();
        if !keeps_divisor {
            let places = cut.removed.iter().map(|&at| Ok((self.place(at)?, -1)));
            let places = places.collect::<Result<Vec<_>>>()?;
            divisor = divisor.add(&Divisor::new(self.curve(), places)?)?;
        }

        let basis = match code.message_basis() {
            MessageBasis::Systematic(_) => MessageBasis::Systematic(None),
            MessageBasis::Fft if keeps_divisor => MessageBasis::Fft,
            MessageBasis::Fft | MessageBasis::Standard => MessageBasis::Standard,
        };
        let construct = |basis| {
            let selection = code.selection(&cut.kept)?;
            if code.construction() == Construction::Evaluation {
                Definition::evaluation(&divisor, selection, basis)
            } else {
                Definition::differential(&divisor, selection, basis)
            }
        };

        // The basis of the FFT may need the places that have gone.
        Ok(Some(match construct(basis) {
            Err(Error::NotApplicable { .. }) => construct(MessageBasis::Standard)?.into(),
            outcome => outcome?.into(),
        }))
    }
}
