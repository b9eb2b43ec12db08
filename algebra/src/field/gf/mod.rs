//! The finite fields whose order fits a word.
//!
//! GF(p^m) is GF(p)\[a\] / (modulus). An element has three descriptions.
//!
//! - Its *digits* are its coefficients of 1, a, …, a^(m-1).
//! - Its *symbol* is the integer with those digits in base p. Users and files see this one.
//! - Its *stored form* is what an [`Elem`] holds. That is the symbol, except in the fields of
//!   [`PackedTables`](crate::kernel::PackedTables) and
//!   [`TernaryTables`](crate::kernel::TernaryTables), where each digit has bits of its own.
//!
//! | Modules | Hold |
//! | --- | --- |
//! | [`construct`], [`conway`] | making a field, and its default modulus |
//! | [`ring`], [`reciprocal`] | arithmetic on symbols, from the definition |
//! | [`arithmetic`], [`logarithms`] | arithmetic on stored forms, by the quickest method for each field |
//! | [`operations`] | the [`Field`] trait, and the choice between kernels and plain loops |
//! | [`lazy`], [`restriction`] | products of matrices in large characteristic |
//! | [`product`], [`additive`], [`planes`], [`multimodular`], `kronecker` | products of polynomials |
//! | [`sparse`] | products of matrices that are mostly 0 |
//! | [`word_table`], [`distance_table`] | Hamming distances |

mod additive;
mod arithmetic;
mod construct;
mod conway;
mod distance_table;
#[cfg(feature = "gmp")]
mod kronecker;
mod lazy;
mod logarithms;
mod multimodular;
mod operations;
mod planes;
mod product;
mod reciprocal;
mod restriction;
mod ring;
mod sparse;
mod word_table;

pub use distance_table::{DistanceTable, Histogram};
pub use word_table::{Probe, WordTable};

use super::{Field, FiniteField};
use crate::element::{Elem, Width, Word, table_entry};
use crate::kernel::{Isa, Machine};
use crate::{Error, format};
use arithmetic::Arithmetic;
use std::borrow::Cow;
use std::fmt;
use std::marker::PhantomData;

/// The name of a generator that has been given none.
const DEFAULT_NAME: &str = "a";

/// GF(q) for a prime power q < 2^63, with elements stored in the word `W`.
///
/// A handle is `Copy`. The tables behind it are built once per modulus and kept for the life of
/// the process.
///
/// ```
/// use fftower_algebra::{Field, Gf};
///
/// let k = Gf::new(4)?;
/// let a = k.generator();
/// assert_eq!(k.symbol(k.mul(&a, &a)), 3);
/// assert_eq!(k.format(&k.mul(&a, &a)), "a + 1");
/// # Ok::<(), fftower_algebra::Error>(())
/// ```
#[derive(Clone, Copy)]
pub struct Gf<W = u64> {
    arithmetic: &'static Arithmetic,
    name: &'static str,
    machine: Machine,
    word: PhantomData<W>,
}

/// Other handles of the same field.
impl<W: Word> Gf<W> {
    /// The same field, whose generator prints as `name` instead of `a`.
    #[must_use]
    pub fn named(self, name: &str) -> Self {
        Self {
            name: construct::keep_name(name),
            ..self
        }
    }

    /// The same field on another instruction set, if the machine has it.
    pub fn with_isa(self, isa: Isa) -> Result<Self, Error> {
        let machine = isa.machine()?;
        Ok(Self { machine, ..self })
    }

    /// The same field in the word `V`, if that is at least as wide as [`Self::width`].
    pub fn cast<V: Word>(self) -> Option<Gf<V>> {
        let fits = size_of::<V>() >= self.width().bytes();
        fits.then(|| self.in_word())
    }

    /// The same field in the word that suits every field.
    pub fn widened(self) -> Gf {
        self.in_word()
    }

    fn in_word<V>(self) -> Gf<V> {
        Gf {
            arithmetic: self.arithmetic,
            name: self.name,
            machine: self.machine,
            word: PhantomData,
        }
    }
}

/// What describes the field.
impl<W: Word> Gf<W> {
    /// The number of elements.
    #[inline]
    pub fn order(&self) -> u64 {
        self.arithmetic.ring().order()
    }

    /// The monic minimal polynomial of the generator over GF(p), from the constant term up.
    pub fn modulus(&self) -> &'static [u64] {
        self.arithmetic.ring().modulus()
    }

    /// The modulus as an expression in the generator.
    pub fn format_modulus(&self) -> String {
        format_digits(self.modulus(), self.name)
    }

    /// Whether the modulus is known to be the Conway polynomial.
    pub fn is_conway(&self) -> bool {
        let p = self.characteristic();
        let degree = self.absolute_degree();
        conway::is_within_reach(p, degree)
            && self.modulus() == construct::default_modulus(p, degree)
    }

    /// The name of the generator.
    pub fn name(&self) -> &'static str {
        self.name
    }

    /// The narrowest word for this field.
    pub fn width(&self) -> Width {
        match (self.arithmetic.family(), self.arithmetic.digit_tables()) {
            (Some(family), _) => family.width(),
            (None, Some(tables)) => tables.width(),
            (None, None) => Width::Long,
        }
    }

    /// The instruction set that the slice operations of this field run on.
    pub fn isa(&self) -> Isa {
        let is_large_prime = self.arithmetic.family().is_none() && self.absolute_degree() == 1;
        if is_large_prime {
            Isa::Portable
        } else {
            self.machine.isa()
        }
    }
}

/// Elements.
impl<W: Word> Gf<W> {
    /// The root of the modulus. In a prime field it is the least primitive root by default.
    pub fn generator(&self) -> Elem<W> {
        self.with_symbol(self.arithmetic.ring().generator())
    }

    /// The generator of the group of units that has the least symbol.
    pub fn primitive_element(&self) -> Elem<W> {
        self.with_symbol(self.arithmetic.primitive_symbol())
    }

    /// The element with this symbol, if the symbol is below the order.
    #[inline]
    pub fn element(&self, symbol: u64) -> Option<Elem<W>> {
        (symbol < self.order()).then(|| self.with_symbol(symbol))
    }

    /// Every element, in the order of the symbols.
    pub fn elements(&self) -> impl Iterator<Item = Elem<W>> + use<W> {
        let field = *self;
        (0..self.order()).map(move |symbol| field.with_symbol(symbol))
    }

    /// The integer whose base-p digits are the coefficients of 1, a, a², ….
    #[inline]
    pub fn symbol(&self, element: Elem<W>) -> u64 {
        self.arithmetic.symbol(element.bits())
    }

    /// Appends the elements with these symbols, unless one of them is not below the order. It is
    /// quicker than [`Self::element`] on each.
    pub fn append_elements<V: Word>(
        &self,
        elements: &mut Vec<Elem<W>>,
        symbols: &[V],
    ) -> Option<()> {
        if !self.are_symbols(symbols) {
            return None;
        }

        let symbols = symbols.iter().map(|symbol| symbol.to_bits());
        if self.arithmetic.stores_symbols() {
            elements.extend(symbols.map(Elem::new));
        } else if self.is_worth_a_table(symbols.len()) {
            let table: Vec<_> = self.elements().collect();
            elements.extend(symbols.map(|symbol| table[symbol as usize]));
        } else {
            elements.extend(symbols.map(|symbol| self.with_symbol(symbol)));
        }
        Some(())
    }

    /// The elements with these symbols, or `None` if one is too large. They are not copied if the
    /// field stores them just so.
    pub fn elements_of<'a, V: Word>(&self, symbols: &'a [V]) -> Option<Cow<'a, [Elem<W>]>> {
        if self.arithmetic.stores_symbols()
            && let Some(elements) = crate::kernel::as_elements(symbols)
        {
            return self.are_symbols(symbols).then_some(elements.into());
        }

        let mut elements = Vec::new();
        self.append_elements(&mut elements, symbols)?;
        Some(elements.into())
    }

    /// Appends the symbols of these elements. It is quicker than [`Self::symbol`] on each.
    pub fn append_symbols(&self, symbols: &mut Vec<u64>, elements: &[Elem<W>]) {
        if self.arithmetic.stores_symbols() {
            symbols.extend(elements.iter().map(|element| element.bits()));
        } else {
            symbols.extend(elements.iter().map(|&element| self.symbol(element)));
        }
    }

    /// The symbols of these elements, in their own memory if the words are the same. It is `None`
    /// if the word `V` cannot hold every symbol of the field.
    pub fn symbols_of<V: Word>(&self, elements: Vec<Elem<W>>) -> Option<Vec<V>> {
        let greatest = self.order() - 1;
        if V::from_bits(greatest).to_bits() != greatest {
            return None;
        }

        let elements = elements.into_iter();
        Some(if self.arithmetic.stores_symbols() {
            elements
                .map(|element| V::from_bits(element.bits()))
                .collect()
        } else if self.is_worth_a_table(elements.len()) {
            let mut table = vec![V::default(); self.with_symbol(greatest).bits() as usize + 1];
            for (symbol, element) in (0..).zip(self.elements()) {
                table[element.bits() as usize] = V::from_bits(symbol);
            }
            elements
                .map(|element| *table_entry(&table, element.bits()))
                .collect()
        } else {
            elements
                .map(|element| V::from_bits(self.symbol(element)))
                .collect()
        })
    }

    /// Whether so many conversions of packed digits pay for converting each element once.
    fn is_worth_a_table(&self, conversions: usize) -> bool {
        self.width() != Width::Long && conversions as u64 > 2 * self.order()
    }

    /// Whether all are below the order. Neither loop stops early, so both use vectors.
    fn are_symbols<V: Word>(&self, symbols: &[V]) -> bool {
        let greatest = self.order() - 1;
        if greatest >= V::from_bits(u64::MAX).to_bits() {
            return true;
        }
        if size_of::<V>() < size_of::<u64>() {
            return symbols.iter().copied().fold(V::default(), V::max).to_bits() <= greatest;
        }

        // The order is below 2^63, so the top bit shows every symbol that is not below it.
        let excess = |symbol: &V| symbol.to_bits() | greatest.wrapping_sub(symbol.to_bits());
        symbols.iter().map(excess).fold(0, |all, bits| all | bits) >> 63 == 0
    }

    /// The coefficients of 1, a, a², ….
    pub fn digits(&self, element: Elem<W>) -> Vec<u64> {
        let symbol = self.symbol(element);
        self.arithmetic.ring().digits(symbol).collect()
    }

    #[inline]
    fn with_symbol(&self, symbol: u64) -> Elem<W> {
        Elem::new(self.arithmetic.stored_form(symbol))
    }
}

/// The polynomial in `name` with these coefficients, from the constant term up.
fn format_digits(digits: &[u64], name: &str) -> String {
    let mut terms = Vec::new();
    for (exponent, &digit) in digits.iter().enumerate().rev() {
        if digit != 0 {
            let monomial = format::power(name, exponent as i64);
            terms.push(format::term(&digit.to_string(), &monomial));
        }
    }
    format::sum(terms)
}

/// Fields are equal when their moduli are.
impl<W> PartialEq for Gf<W> {
    fn eq(&self, other: &Self) -> bool {
        // Each modulus has its tables built once.
        std::ptr::eq(self.arithmetic, other.arithmetic)
    }
}

impl<W> Eq for Gf<W> {}

/// `GF(q)`, with the generator and the modulus where they are not the usual ones.
impl<W: Word> fmt::Display for Gf<W> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let order = self.order();
        let name = self.name;
        if !self.is_conway() {
            write!(f, "GF({order}, {name}, {})", self.format_modulus())
        } else if name != DEFAULT_NAME {
            write!(f, "GF({order}, {name})")
        } else {
            write!(f, "GF({order})")
        }
    }
}

impl<W: Word> fmt::Debug for Gf<W> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
