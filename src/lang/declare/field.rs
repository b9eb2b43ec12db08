//! `field K = GF(order, generator, polynomial)`.

use crate::lang::environment::{Binding, Role};
use crate::lang::error::{At, Result, invalid};
use crate::lang::syntax::{Argument, Expr, Name, Node};
use crate::lang::{Interpreter, Value};
use fftower_algebra::Gf;
use fftower_towers::Curve;

/// The generator takes the first of these names that the user has not taken.
const GENERATOR_NAMES: [&str; 3] = ["a", "w", "alpha"];

impl Interpreter {
    pub(in crate::lang) fn declare_field(
        &mut self,
        name: &Name,
        arguments: &[Argument],
    ) -> Result<()> {
        if !(1..=3).contains(&arguments.len()) {
            return invalid(
                "write GF(order), GF(order, generator) or GF(order, generator, polynomial)",
            );
        }

        let order = self.field_order(&arguments[0].value)?;
        let generator = match arguments.get(1) {
            Some(argument) => self.given_generator_name(&argument.value)?,
            None => self.default_generator_name()?,
        };
        let field = match arguments.get(2) {
            Some(modulus) => self.field_with_modulus(order, &generator, &modulus.value)?,
            None => Gf::new(order)?,
        };
        let field = field.named(&generator);

        let name = self.spell(name)?;
        let element = Value::Element(field, field.generator());
        self.bind(generator, Binding::ready(Role::Declared, element));
        self.bind(name, Binding::ready(Role::Declared, Value::Field(field)));
        self.fields.push((self.now(), field));
        Ok(())
    }

    /// The fields that were declared before the text that is being evaluated, in order.
    pub(in crate::lang) fn fields_so_far(&self) -> impl DoubleEndedIterator<Item = &Gf> {
        let moment = self.moment();
        let earlier = self
            .fields
            .iter()
            .filter(move |(since, _)| *since <= moment);
        earlier.map(|(_, field)| field)
    }

    fn field_order(&mut self, expr: &Expr) -> Result<u64> {
        let order = self.value_of(expr)?.integer().at(expr.span)?;
        if order < 0 {
            let message = format!("{order} is not a prime power, so no field has that order");
            return invalid(message).at(expr.span);
        }

        // An order that does not fit is too large, as the largest one that fits is.
        let order = u64::try_from(&order).unwrap_or(u64::MAX);
        Gf::prime_power(order).at(expr.span)?;
        Ok(order)
    }

    fn given_generator_name(&mut self, expr: &Expr) -> Result<String> {
        match &expr.node {
            Node::Name(name) => self.spell(name),
            Node::Text(text) if is_plain_name(text) => Ok(text.clone()),
            _ => invalid("expected a name for the generator; a field of order p^m is GF(p^m)")
                .at(expr.span),
        }
    }

    /// A parameter that is already called `a` keeps its name. The generator of another field does
    /// not.
    fn default_generator_name(&mut self) -> Result<String> {
        for name in GENERATOR_NAMES {
            let is_free = match self.meaning(name)?.map(|meaning| meaning.value) {
                None => true,
                Some(Value::Element(k, element)) => k.name() == name && k.generator() == element,
                Some(_) => false,
            };
            if is_free {
                return Ok(name.to_owned());
            }
        }
        Ok("generator".to_owned())
    }

    /// The modulus is read as a function on the line over the prime field.
    fn field_with_modulus(&mut self, order: u64, generator: &str, modulus: &Expr) -> Result<Gf> {
        let (characteristic, _) = Gf::prime_power(order)?;
        let prime_field = Gf::new(characteristic)?;
        let line = Curve::rational_within(prime_field, generator, self.budget.clone());

        let function = self.in_terms_of(&line, generator, &line.x(), modulus)?;
        let is_polynomial = function.denominator().to_constant().is_some();
        let Some(polynomial) = function.numerator().to_poly(0).filter(|_| is_polynomial) else {
            return invalid(format!("expected a polynomial in {generator}")).at(modulus.span);
        };

        let coefficients = polynomial.coefficients().iter();
        let symbols: Vec<u64> = coefficients.map(|&c| prime_field.symbol(c)).collect();
        Gf::with_modulus(order, &symbols).at(modulus.span)
    }
}

fn is_plain_name(text: &str) -> bool {
    text.starts_with(char::is_alphabetic) && text.chars().all(|c| c.is_ascii_alphanumeric())
}
