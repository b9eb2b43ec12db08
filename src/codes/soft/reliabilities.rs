//! The price of changing each symbol of a word, or each of its bits.

use crate::codes::code::Code;
use crate::codes::error::{Error, Result};
use fftower_algebra::{Field, FiniteField};

/// How sure the receiver is of each symbol of a word, or of each of its bits.
///
/// ```
/// use fftower::codes::{Code, DecoderKind, DecoderOptions, Reliabilities, Symbols};
///
/// let k = fftower::algebra::Gf::new(2)?;
/// let repetition = Code::from_rows(&k, &[Symbols::new(&k, [1, 1, 1])?])?;
/// let decoder = repetition.decoder(&DecoderOptions::new(DecoderKind::OrderedStatistics))?;
///
/// // One sure symbol outweighs two doubtful ones.
/// let word = Symbols::new(&k, [0, 1, 0])?;
/// let reliabilities = Reliabilities::new(&repetition, vec![0.2, 1.5, 0.4])?;
/// assert_eq!(decoder.decode_soft(&word, &reliabilities)?.message.to_string(), "1");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Reliabilities {
    values: Vec<f64>,
    /// The number of values for each position.
    per_symbol: usize,
}

impl Reliabilities {
    /// One finite number of at least 0 for each position of the code. In characteristic 2 there may
    /// instead be one for each bit of each symbol, the lowest bit first. A 0 is an erasure.
    pub fn new(code: &Code, values: Vec<f64>) -> Result<Self> {
        let length = code.length();
        let field = code.field();
        let bits = if field.characteristic() == 2 {
            field.absolute_degree()
        } else {
            1
        };

        let found = values.len();
        if found != length && found != length * bits {
            let or_bits = match bits {
                1 => String::new(),
                _ => format!(", or {} for the bits", length * bits),
            };
            let message = format!("expected {length} reliabilities{or_bits}, found {found}");
            return Err(Error::Parameter(message));
        }
        if let Some(value) = values
            .iter()
            .find(|value| !value.is_finite() || **value < 0.0)
        {
            let message = format!("a reliability is a finite number of at least 0, not {value}");
            return Err(Error::Parameter(message));
        }

        Ok(Self {
            // Adding 0 takes the sign from -0, which would sort below it.
            values: values.into_iter().map(|value| value + 0.0).collect(),
            per_symbol: found / length,
        })
    }

    /// The same for every symbol of a word, but 0 where it is erased.
    pub(in crate::codes) fn of_hard_decisions(erased: &[bool]) -> Self {
        Self {
            values: erased.iter().map(|&erased| f64::from(!erased)).collect(),
            per_symbol: 1,
        }
    }

    /// The numbers, position after position.
    pub fn values(&self) -> &[f64] {
        &self.values
    }

    /// Sets those of a position to 0. A position beyond the word is refused.
    pub fn erase(&mut self, position: usize) -> Result<()> {
        let length = self.positions();
        let own = self.values.chunks_mut(self.per_symbol).nth(position);
        own.ok_or(Error::no_position(position, length))?.fill(0.0);
        Ok(())
    }

    /// Whether they can belong to a word of this code.
    pub(in crate::codes) fn fit(&self, code: &Code) -> bool {
        let has_its_bits = code.field().order() == 1 << self.per_symbol;
        self.positions() == code.length() && (self.per_symbol == 1 || has_its_bits)
    }

    /// For each position, whether all its numbers are 0.
    pub(in crate::codes) fn erased(&self) -> Vec<bool> {
        let symbols = self.values.chunks(self.per_symbol);
        symbols
            .map(|own| own.iter().all(|&value| value == 0.0))
            .collect()
    }

    fn positions(&self) -> usize {
        self.values.len() / self.per_symbol
    }

    /// Those of one position.
    pub(super) fn at(&self, position: usize) -> &[f64] {
        &self.values[position * self.per_symbol..][..self.per_symbol]
    }

    /// The price of the cheapest change at a position.
    pub(super) fn least_price(&self, position: usize) -> f64 {
        self.at(position)
            .iter()
            .copied()
            .fold(f64::INFINITY, f64::min)
    }

    /// The price of adding the element with the symbol `change` at a position.
    pub(super) fn price(&self, position: usize, mut change: u64) -> f64 {
        let own = self.at(position);
        if let [whole] = own {
            return if change == 0 { 0.0 } else { *whole };
        }

        let mut price = 0.0;
        while change != 0 {
            price += own[change.trailing_zeros() as usize];
            change &= change - 1;
        }
        price
    }
}
