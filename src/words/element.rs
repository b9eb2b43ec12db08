//! One symbol: an integer, or an expression for a field element.
//!
//! ```text
//! symbol = integer | sum
//! sum    = ["-"] term {("+" | "-") term}
//! term   = factor {"*" factor}
//! factor = integer | [integer] power
//! power  = name ["^" integer] | "Z(" order ")" ["^" integer] | "ZmodpZObj(" integer "," p ")"
//! ```
//!
//! An integer that stands alone is a symbol. In a sum it is a multiple of 1, below p.

use super::cursor::{Cursor, excerpt};
use super::error::ErrorKind;
use super::names::{Meaning, Names, subfield_orders};
use super::vector::Expected;
use fftower_algebra::{Elem, Field, Gf};

type Result<T> = std::result::Result<T, ErrorKind>;

/// One term of a vector in Singular: `coefficient*gen(index)`.
pub(super) struct UnitMultiple {
    pub(super) coefficient: Elem,
    pub(super) index: u64,
}

/// Reads the symbols of one word.
pub(super) struct Elements<'a> {
    field: &'a Gf,
    pub(super) cursor: Cursor<'a>,
    pub(super) names: Names<'a>,
}

impl<'a> Elements<'a> {
    pub(super) fn new(text: &'a str, expected: &'a Expected) -> Self {
        Self {
            field: &expected.field,
            cursor: Cursor::new(text),
            names: Names::new(expected),
        }
    }

    /// Reads the symbol at this position of the word. It may be too large for the field.
    pub(super) fn symbol(&mut self, position: usize) -> Result<u64> {
        self.names.position = position;

        let start = self.cursor;
        if self.is_at_digit() {
            let symbol = self.integer()?;
            if !self.continues_as_expression() {
                self.names.note_symbol(symbol);
                return Ok(symbol);
            }
            self.cursor = start;
        }

        let element = self.sum()?;
        Ok(self.field.symbol(element))
    }

    /// Reads one term of a sum such as `(a-1)*gen(3)-gen(1)`, with its sign.
    pub(super) fn multiple_of_unit_vector(&mut self, is_first: bool) -> Result<UnitMultiple> {
        let is_negative = self.eat_minus();
        if !(is_negative || is_first || self.cursor.eat("+")) {
            return Err(self.unreadable());
        }

        let mut coefficient = self.field.one();
        if !self.cursor.ahead().starts_with("gen(") {
            coefficient = self.coefficient_of_unit_vector()?;
            self.expect("*")?;
        }
        if is_negative {
            coefficient = self.field.neg(&coefficient);
        }

        self.expect("gen(")?;
        let index = self.integer()?;
        self.expect(")")?;
        Ok(UnitMultiple { coefficient, index })
    }

    fn coefficient_of_unit_vector(&mut self) -> Result<Elem> {
        if !self.cursor.eat("(") {
            return self.factor();
        }
        let sum = self.sum()?;
        self.expect(")")?;
        Ok(sum)
    }

    /// Whether the integer that has just been read is the start of a sum.
    fn continues_as_expression(&self) -> bool {
        self.cursor.ahead().starts_with(['*', '+']) || self.is_at_name() || self.is_at_subtraction()
    }

    fn sum(&mut self) -> Result<Elem> {
        let field = self.field;
        let start = self.cursor;

        let is_negative = self.eat_minus();
        let mut sum = self.term()?;
        if is_negative {
            sum = field.neg(&sum);
        }

        loop {
            if self.cursor.eat("+") {
                sum = field.add(&sum, &self.term()?);
            } else if self.is_at_subtraction() && self.eat_minus() {
                sum = field.sub(&sum, &self.term()?);

                // No system prints `1 - 1`, so it may well be meant as 1 and -1.
                let is_named = |c: char| c.is_alphabetic() || c == '$';
                if !self.cursor.since(start).contains(is_named) {
                    return Err(ErrorKind::SignOrSubtraction);
                }
            } else {
                return Ok(sum);
            }
        }
    }

    /// `a-1` and `a - 1` subtract. In `a -1`, the minus is the sign of the next symbol.
    fn is_at_subtraction(&self) -> bool {
        let Some(after) = self.cursor.ahead().strip_prefix('-') else {
            return false;
        };
        let is_sign = self.cursor.peek() != Some('-') && !after.starts_with(char::is_whitespace);
        !is_sign && self.field.characteristic() != 2
    }

    /// No system prints a minus in characteristic 2. There, `-1` is more likely a mark for an
    /// erasure or a signal's level than the element 1.
    fn eat_minus(&mut self) -> bool {
        let is_minus = self.field.characteristic() != 2 && self.cursor.eat("-");
        if is_minus {
            self.names.note_element();
        }
        is_minus
    }

    fn term(&mut self) -> Result<Elem> {
        let mut product = self.factor()?;
        while self.cursor.eat("*") {
            product = self.field.mul(&product, &self.factor()?);
        }
        Ok(product)
    }

    fn factor(&mut self) -> Result<Elem> {
        if !self.is_at_digit() {
            return self.power();
        }

        // GAP and Singular write 2*a as `2a`.
        let n = self.integer()?;
        let power = if self.is_at_name() {
            self.power()?
        } else {
            self.field.one()
        };
        Ok(self.field.mul(&self.multiple_of_one(n)?, &power))
    }

    fn multiple_of_one(&self, coefficient: u64) -> Result<Elem> {
        let field = *self.field;
        match field.element(coefficient) {
            Some(element) if coefficient < field.characteristic() => Ok(element),
            _ => Err(ErrorKind::Coefficient { coefficient, field }),
        }
    }

    fn power(&mut self) -> Result<Elem> {
        let start = self.cursor;
        let name = self.cursor.name();
        self.names.note_element();

        let meaning = if name == "Z" && self.cursor.eat("(") {
            let order = self.order_of_subfield(start)?;
            Meaning::Base(self.names.gap_generator(order)?)
        } else if name == "ZmodpZObj" && self.cursor.eat("(") {
            Meaning::Base(self.residue(start)?)
        } else if let Some(meaning) = self.names.meaning(name)? {
            meaning
        } else {
            return Err(self.unknown_name(name, start));
        };

        match meaning {
            Meaning::Base(base) => Ok(self.field.pow(&base, self.exponent()?)),
            Meaning::Value(value) => Ok(value),
        }
    }

    fn unknown_name(&mut self, name: &str, start: Cursor<'a>) -> ErrorKind {
        // Where an entry is wider than its column, Singular prints `M[1,3]` for it.
        if !name.is_empty() && self.cursor.peek() == Some('[') {
            return ErrorKind::Abbreviated {
                system: "Singular",
                command: "the matrix's name alone, as in `M;`",
            };
        }
        self.cursor = start;
        self.unreadable()
    }

    /// Reads the rest of GAP's `Z(9)`, `Z(3^2)` or `Z(3,2)`, which began at `start`.
    fn order_of_subfield(&mut self, start: Cursor<'a>) -> Result<u64> {
        let base = self.integer()?;
        let exponent = if self.cursor.eat(",") {
            self.integer()?
        } else {
            self.exponent()?
        };
        self.expect(")")?;

        let order = base.checked_pow(exponent.try_into().unwrap_or(u32::MAX));
        match subfield_orders(self.field).find(|&subfield| Some(subfield) == order) {
            Some(order) => Ok(order),
            None => Err(other_field(self.cursor.since(start), self.field)),
        }
    }

    /// Reads the rest of GAP's `ZmodpZObj( 5, 65537 )`, which began at `start`.
    fn residue(&mut self, start: Cursor<'a>) -> Result<Elem> {
        let residue = self.integer()?;
        self.expect(",")?;
        let prime = self.integer()?;
        self.expect(")")?;

        if prime != self.field.characteristic() {
            return Err(other_field(self.cursor.since(start), self.field));
        }
        self.multiple_of_one(residue)
    }

    fn exponent(&mut self) -> Result<u64> {
        if self.cursor.eat("^") || self.cursor.eat("**") {
            self.integer()
        } else {
            Ok(1)
        }
    }

    fn integer(&mut self) -> Result<u64> {
        let digits = self.cursor.digits();
        if digits.is_empty() {
            return Err(self.unreadable());
        }
        digits.parse().map_err(|_| ErrorKind::HugeInteger {
            digits: digits.len(),
            field: *self.field,
        })
    }

    fn expect(&mut self, token: &str) -> Result<()> {
        if self.cursor.eat(token) {
            Ok(())
        } else {
            Err(self.unreadable())
        }
    }

    fn is_at_digit(&self) -> bool {
        self.cursor
            .ahead()
            .starts_with(|c: char| c.is_ascii_digit())
    }

    /// Whether a name follows with no space before it.
    fn is_at_name(&self) -> bool {
        self.cursor.peek().is_some_and(char::is_alphabetic)
    }

    pub(super) fn unreadable(&self) -> ErrorKind {
        ErrorKind::Unreadable {
            text: excerpt(self.cursor.rest),
            field: *self.field,
        }
    }
}

/// The order in the rest of GAP's heading `z = Z(9)` or `z = Z( 2, 18); z2 = z^2, etc.`
pub(super) fn order_in_heading(start: Cursor<'_>, field: &Gf) -> Result<u64> {
    let expected = Expected {
        field: *field,
        length: 0,
        order_of_z: None,
    };
    let mut elements = Elements::new(start.rest, &expected);

    elements.expect("Z(")?;
    let order = elements.order_of_subfield(start)?;
    match elements.cursor.ahead() {
        "" | "; z2 = z^2, etc." => Ok(order),
        _ => Err(elements.unreadable()),
    }
}

pub(super) fn other_field(text: &str, field: &Gf) -> ErrorKind {
    let printable = text.chars().filter(|c| !c.is_control());
    ErrorKind::OtherField {
        text: printable.take(60).collect(),
        field: *field,
    }
}
