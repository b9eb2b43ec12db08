//! What the names in a word stand for, and whether the word keeps to one notation.
//!
//! | Name | Printed by | Stands for |
//! | --- | --- | --- |
//! | `a`, the field's own name | all | the generator |
//! | `a7` | Singular | a^7 |
//! | `K.1`, `$.1` | Magma | the root of the Conway polynomial |
//! | `z4`, in a field of degree 4 | SageMath | the root of the Conway polynomial |
//! | `z`, `z7` | GAP, in a large field or under a heading | that root, and its 7th power |
//! | `.` | GAP | 0 |

use super::error::{self, ErrorKind, Warning};
use super::vector::Expected;
use fftower_algebra::{Elem, Field, FiniteField, Gf};

type Result<T> = std::result::Result<T, ErrorKind>;

/// GAP prints the elements of larger fields as polynomials in `z`.
const GAP_SMALL_FIELD: u64 = 1 << 16;

pub(super) enum Meaning {
    /// An element that may take an exponent.
    Base(Elem),
    /// An element that takes none, as its name holds one already.
    Value(Elem),
}

/// A number in a word, and the position of its symbol.
#[derive(Clone, Copy)]
struct Sighting {
    number: u64,
    position: usize,
}

/// The root of the Conway polynomial of a subfield.
struct ConwayRoot {
    order: u64,
    root: Elem,
}

pub(super) struct Names<'a> {
    expected: &'a Expected,
    field: &'a Gf,
    /// The position of the symbol that is being read.
    pub(super) position: usize,
    /// The roots that the word has used, since each costs a power.
    roots: Vec<ConwayRoot>,

    /// Whether some symbol is written as a field element.
    has_elements: bool,
    /// The first bare integer that is not below p.
    large_symbol: Option<Sighting>,
    /// The first `z4` that was taken for SageMath's generator.
    sage_generator: Option<Sighting>,
    /// Whether some `z7` was taken for a power.
    has_power_of_z: bool,
    /// The first power `z2` that is also SageMath's name for the generator of a subfield.
    subfield_name: Option<Sighting>,
    /// Whether the word has something that only GAP prints.
    is_from_gap: bool,
}

impl<'a> Names<'a> {
    pub(super) fn new(expected: &'a Expected) -> Self {
        Self {
            expected,
            field: &expected.field,
            position: 0,
            roots: Vec::new(),
            has_elements: false,
            large_symbol: None,
            sage_generator: None,
            has_power_of_z: false,
            subfield_name: None,
            is_from_gap: false,
        }
    }

    /// What a name stands for, if anything.
    pub(super) fn meaning(&mut self, name: &str) -> Result<Option<Meaning>> {
        let field = self.field;
        let exponent_of_z = short_exponent(name, "z");

        let meaning = if name == "." {
            Meaning::Value(field.zero())
        } else if let (Some(order), Some(exponent)) = (self.expected.order_of_z, exponent_of_z) {
            short_power(field, name, self.conway_root(order)?, exponent)
        } else if name == field.name() {
            Meaning::Base(field.generator())
        } else if name.ends_with(".1") && self.degree() > 1 {
            Meaning::Base(self.conway_root(field.order())?)
        } else if name != "z" && exponent_of_z == Some(self.degree()) {
            self.sage_generator = self.sage_generator.or(self.sighting(self.degree()));
            Meaning::Base(self.conway_root(field.order())?)
        } else if self.degree() == 1 {
            return Ok(None);
        } else if let Some(exponent) = short_exponent(name, field.name()) {
            self.singular_power(name, exponent)?
        } else if let Some(exponent) = exponent_of_z
            && exponent < self.degree()
            && field.order() > GAP_SMALL_FIELD
        {
            self.gap_power(name, exponent)?
        } else {
            return Ok(None);
        };
        Ok(Some(meaning))
    }

    /// Singular's `a7`.
    fn singular_power(&mut self, name: &str, exponent: u64) -> Result<Meaning> {
        // A ring with a `minpoly` reduces its powers. A high one comes from Singular's own tables.
        let generator = if exponent >= self.degree() {
            self.conway_root(self.field.order())?
        } else {
            self.field.generator()
        };
        self.has_power_of_z |= self.field.name() == "z";
        Ok(short_power(self.field, name, generator, exponent))
    }

    /// GAP's `z7`, with no heading to say which field `z` generates.
    fn gap_power(&mut self, name: &str, exponent: u64) -> Result<Meaning> {
        let field = *self.field;
        let is_large = |order: u64| order > GAP_SMALL_FIELD.max(field.characteristic());
        if let Some(subfield) = subfield_orders(&field).find(|&order| is_large(order))
            && subfield < field.order()
        {
            return Err(ErrorKind::FieldOrSubfield { field, subfield });
        }

        // A word of SageMath over a subfield has only that subfield's name in it.
        let names_subfield = exponent > 1 && self.degree().is_multiple_of(exponent);
        if names_subfield && self.subfield_name.is_none_or(|z| z.number == exponent) {
            self.subfield_name = self.subfield_name.or(self.sighting(exponent));
        } else {
            self.is_from_gap = true;
        }

        self.has_power_of_z = true;
        let root = self.conway_root(field.order())?;
        Ok(short_power(&field, name, root, exponent))
    }

    /// GAP's `Z(order)`, for the order of a subfield.
    pub(super) fn gap_generator(&mut self, order: u64) -> Result<Elem> {
        self.is_from_gap = true;
        self.conway_root(order)
    }

    fn conway_root(&mut self, order: u64) -> Result<Elem> {
        if let Some(known) = self.roots.iter().find(|known| known.order == order) {
            return Ok(known.root);
        }
        let field = *self.field;
        let root = conway_root(&field, order).ok_or(ErrorKind::NotConway { field })?;
        self.roots.push(ConwayRoot { order, root });
        Ok(root)
    }

    pub(super) fn note_element(&mut self) {
        self.has_elements = true;
    }

    pub(super) fn note_symbol(&mut self, symbol: u64) {
        if symbol >= self.field.characteristic() {
            self.large_symbol = self.large_symbol.or(self.sighting(symbol));
        }
    }

    /// Refuses a word in which something has two readings.
    pub(super) fn check_notation(&self) -> error::Result<Option<Warning>> {
        if let Some(symbol) = self.large_symbol
            && self.has_elements
        {
            return Err(ErrorKind::SymbolOrMultiple(symbol.number).at(symbol.position));
        }

        let maybe_power = self.sage_generator.filter(|_| self.has_power_of_z);
        let maybe_generator = self.subfield_name.filter(|_| !self.is_from_gap);
        if let Some(name) = maybe_power.or(maybe_generator) {
            return Err(ErrorKind::PowerOrGenerator(name.number).at(name.position));
        }

        let degree = self.degree();
        let is_doubtful = self.sage_generator.is_some() && self.field.name() == "z" && degree > 1;
        Ok(is_doubtful.then_some(Warning::GeneratorNotPower { degree }))
    }

    fn sighting(&self, number: u64) -> Option<Sighting> {
        let position = self.position;
        Some(Sighting { number, position })
    }

    fn degree(&self) -> u64 {
        self.field.absolute_degree() as u64
    }
}

/// The exponent of `letter` in `z` or `z12`. A longer name has no such short form.
fn short_exponent(name: &str, letter: &str) -> Option<u64> {
    if letter.chars().count() != 1 {
        return None;
    }
    match name.strip_prefix(letter)? {
        "" => Some(1),
        digits => digits.parse().ok(),
    }
}

/// The meaning of `z`, which may still take an exponent, or of `z12`.
fn short_power(field: &Gf, name: &str, base: Elem, exponent: u64) -> Meaning {
    if name.ends_with(|c: char| c.is_ascii_digit()) {
        Meaning::Value(field.pow(&base, exponent))
    } else {
        Meaning::Base(base)
    }
}

/// The orders of the subfields, from p up to that of the field itself.
pub(super) fn subfield_orders(field: &Gf) -> impl Iterator<Item = u64> + use<> {
    let p = field.characteristic();
    let degree = field.absolute_degree() as u32;
    let divisors = (1..=degree).filter(move |&d| degree.is_multiple_of(d));
    divisors.map(move |d| p.pow(d))
}

/// The root of a subfield's Conway polynomial, where the field's modulus determines it.
fn conway_root(field: &Gf, order: u64) -> Option<Elem> {
    // Conway polynomials are chosen so that the norm of a root is the root of the subfield.
    if field.is_conway() {
        return Some(field.pow(&field.generator(), (field.order() - 1) / (order - 1)));
    }

    // That of GF(p) is the least primitive root, whatever the modulus.
    if order == field.characteristic() {
        let prime_field = Gf::new(order).ok()?;
        return field.element(prime_field.symbol(prime_field.generator()));
    }
    None
}
