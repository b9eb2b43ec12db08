//! Things written side by side with no sign between them.
//!
//! | Written | Means |
//! | --- | --- |
//! | `x(x + 1)`, `n(P)` | a product |
//! | `f(P)`, for a function and a place | the value of f at P |
//! | `square(3)`, for a user's function | a call |
//! | `g(P)`, `g(f)`, for an automorphism g | the image of a place, a divisor or a function |
//! | `count_points(F)` | a call, unless the user has a value of that name |
//!
//! The values decide. That way a function which is added to the language takes no name away from
//! a stored file.

use super::environment::Role;
use super::error::{At, Result, invalid};
use super::look_up::Meaning;
use super::source::Span;
use super::syntax::{AMBIGUOUS_QUOTIENT, Application, Argument, Context, Expr, Node, Operator};
use super::{Builtin, Interpreter, Value, WarningKind};
use fftower_towers::Automorphism;

/// The value of an operand, which may have fallen into two factors. A sign or a power before it
/// takes only the first: `2^n(3)` is (2^n)·3.
pub(super) struct Factors {
    first: Value,
    second: Option<Value>,
}

impl From<Value> for Factors {
    fn from(first: Value) -> Self {
        let second = None;
        Self { first, second }
    }
}

impl Factors {
    /// The value after a division, where a second factor is ambiguous.
    pub(super) fn single(self) -> Result<Value> {
        match self.second {
            Some(_) => invalid(AMBIGUOUS_QUOTIENT),
            None => Ok(self.first),
        }
    }
}

impl Interpreter {
    pub(super) fn factors_of(&mut self, expr: &Expr) -> Result<Factors> {
        self.depth += 1;
        let factors = self.compute_factors(expr);
        self.depth -= 1;
        factors.at(expr.span)
    }

    pub(super) fn multiply_out(&mut self, factors: Factors) -> Result<Value> {
        match &factors.second {
            Some(second) => self.operate(Operator::Multiply, &factors.first, second),
            None => Ok(factors.first),
        }
    }

    /// Multiplies from left to right, which matters where a fraction meets a field or a divisor.
    pub(super) fn multiply_by(&mut self, left: &Value, factors: Factors) -> Result<Value> {
        let first = self.operate(Operator::Multiply, left, &factors.first)?;
        self.multiply_out(Factors { first, ..factors })
    }

    fn compute_factors(&mut self, expr: &Expr) -> Result<Factors> {
        match &expr.node {
            Node::Negation(operand) => {
                let factors = self.factors_of(operand)?;
                let first = self.negate(&factors.first)?;
                Ok(Factors { first, ..factors })
            }
            Node::Power(base, exponent) => {
                let base = self.value_of(base)?;
                self.raised(base, Some(exponent))
            }
            Node::AfterExponent(factor) => self.factor_after_exponent(factor),
            Node::Application(application) => self.application(application, expr.span),
            _ => Ok(self.value_of(expr)?.into()),
        }
    }

    fn raised(&mut self, base: Value, exponent: Option<&Expr>) -> Result<Factors> {
        let Some(exponent) = exponent else {
            return Ok(base.into());
        };

        let factors = self.factors_of(exponent)?;
        let first = self.power(&base, &factors.first.integer()?)?;
        Ok(Factors { first, ..factors })
    }

    /// `x^2y` is an ordinary monomial. But where the factor is a number, as in `x^2q`, it may
    /// have been meant for the exponent.
    fn factor_after_exponent(&mut self, factor: &Expr) -> Result<Factors> {
        let factors = self.factors_of(factor)?;
        self.warn_if_exponent(&factors, factor.span);
        Ok(factors)
    }

    fn warn_if_exponent(&mut self, factors: &Factors, span: Span) {
        if matches!(factors.first, Value::Number(_)) {
            let quoted = self.quote(span);
            let message = format!(
                "`{quoted}` is read as a factor after the power; write `*{quoted}` for that, \
                 or put the whole exponent in brackets, as in `x^(2*{quoted})`"
            );
            self.warn(WarningKind::FactorOrExponent, message, span);
        }
    }

    fn application(&mut self, application: &Application, span: Span) -> Result<Factors> {
        if let Some(builtin) = self.function_called(&application.head)? {
            let value = builtin.call(self, &as_arguments(application), span)?;
            return self.with_suffixes(value, application);
        }

        let head = self.head_of(application)?;
        if let Value::UserFunction(function) = &head.value {
            let values = self.values_of(application.arguments())?;
            let value = self.call_user_function(function, values)?;
            return self.with_suffixes(value, application);
        }
        self.value_or_product(head, application, span)
    }

    /// An application that is no call.
    fn value_or_product(
        &mut self,
        head: Meaning,
        application: &Application,
        span: Span,
    ) -> Result<Factors> {
        if matches!(head.value, Value::Field(_) | Value::Curve(_)) {
            return invalid(format!(
                "this is read as a product; to declare a curve, write `curve F = {}`",
                self.quote(span)
            ));
        }
        let argument = self.value_of(&application.argument)?;

        if let (Value::Function(_), Value::Place(place)) = (&head.value, &argument) {
            // As in `value(f, P)`, the names of variables are those of the place's curve.
            let function = self.value_within(Some(place.curve()), &application.head)?;
            let value = place.value(&self.function_on(place.curve(), &function)?)?;
            return self.with_suffixes(Value::residue(place.residue_field(), value), application);
        }

        if let Value::Automorphism(map) = &head.value {
            let image = self.image_under(map, &argument, &application.argument)?;
            return self.with_suffixes(image, application);
        }

        if application.context == Context::Divisor {
            return invalid(AMBIGUOUS_QUOTIENT);
        }
        if looks_like_a_call(&head, &application.argument) {
            self.warn_of_product(application);
        }

        let factors = self.with_suffixes(argument, application)?;
        let bracket = application.argument.span;
        if application.context == Context::Exponent && application.head.span.end == bracket.start {
            self.warn_if_exponent(&factors, bracket.to(span));
        }
        Ok(Factors {
            first: head.value,
            second: Some(self.multiply_out(factors)?),
        })
    }

    /// Places and divisors are moved, and a function gets the images in the place of its variables.
    fn image_under(&mut self, map: &Automorphism, value: &Value, written: &Expr) -> Result<Value> {
        Ok(match value {
            Value::Place(place) => map.apply(place)?.into(),
            Value::Divisor(divisor) => map.apply_to_divisor(divisor)?.into(),
            _ => {
                let function = self.value_within(Some(map.curve()), written)?;
                map.pull_back(&self.function_on(map.curve(), &function)?)?
                    .into()
            }
        })
    }

    /// If an application starts with a call of a builtin, that call without its indices and its
    /// exponent.
    pub(super) fn call_in(&mut self, application: &Application) -> Result<Option<Expr>> {
        let builtin = self.function_called(&application.head)?;
        Ok(builtin.map(|builtin| Expr {
            node: Node::Call(builtin.name().to_owned(), as_arguments(application)),
            span: application.head.span.to(application.argument.span),
        }))
    }

    /// The function that a head names, unless the user has taken the name.
    fn function_called(&mut self, head: &Expr) -> Result<Option<&'static Builtin>> {
        let Some(builtin) = head.word().and_then(Builtin::find) else {
            return Ok(None);
        };
        let is_taken = self.meaning(builtin.name())?.is_some();
        Ok((!is_taken).then_some(builtin))
    }

    fn head_of(&mut self, application: &Application) -> Result<Meaning> {
        let head = &application.head;
        if let Node::Name(name) = &head.node {
            return self.look_up(name).at(head.span);
        }

        Ok(Meaning {
            value: self.value_of(head)?,
            role: Role::Declared,
        })
    }

    /// Applies the indices and the exponent that follow the bracket.
    fn with_suffixes(&mut self, value: Value, application: &Application) -> Result<Factors> {
        let member = self.indexed(value, &application.indices)?;
        self.raised(member, application.exponent.as_ref())
    }

    fn warn_of_product(&mut self, application: &Application) {
        let head = self.quote(application.head.span);
        let bracket = self.quote(application.argument.span);
        let message = format!(
            "this is read as a product; write `{head}*{bracket}` for that, or `{head}(P)` for the \
             value at a place P, such as `{head}(place(F, x = …))`, which is `value({head}, P)`"
        );

        let span = application.head.span.to(application.argument.span);
        self.warn(WarningKind::ProductOrValue, message, span);
    }
}

/// `x(x + 1)` is how papers write a product. `f(x + 1)` and `x(2)` are not.
fn looks_like_a_call(head: &Meaning, argument: &Expr) -> bool {
    let is_function = matches!(head.value, Value::Function(_));
    match head.role {
        Role::Declared | Role::Counter => is_function,
        Role::Variable | Role::Unknown => matches!(argument.node, Node::Integer(_)),
    }
}

fn as_arguments(application: &Application) -> Vec<Argument> {
    let values = application.arguments().iter().cloned();
    values.map(|value| Argument { name: None, value }).collect()
}
