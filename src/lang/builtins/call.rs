//! The arguments of one call: matching them to the parameters, and reading their values.

use super::{Builtin, Parameter};
use crate::codes::Code;
use crate::lang::error::{At, Result, invalid};
use crate::lang::source::Span;
use crate::lang::syntax::{Argument, Expr, Node};
use crate::lang::{Interpreter, Value, suggest};
use fftower_towers::{Curve, Divisor, Function, Place, Prime};
use itertools::Itertools;

/// A call whose arguments fit the parameters.
///
/// An argument is evaluated when it is read. Once a curve, a place or a divisor has been read, the
/// names in the other arguments mean the variables of its curve.
pub(in crate::lang) struct Call<'a> {
    pub(super) interpreter: &'a mut Interpreter,
    pub(super) positional: Vec<&'a Expr>,
    pub(super) named: Vec<(String, &'a Expr)>,
    pub(super) span: Span,
    scope: Option<Curve>,
}

impl Builtin {
    /// The names of the parameters that go by position.
    fn positional_names(&self) -> impl Iterator<Item = &'static str> {
        self.parameters
            .iter()
            .filter_map(|parameter| match parameter {
                Parameter::Required(name) | Parameter::Optional(name) => Some(*name),
                Parameter::Named(_) | Parameter::More | Parameter::Conditions => None,
            })
    }

    fn option_names(&self) -> impl Iterator<Item = &'static str> {
        self.parameters
            .iter()
            .filter_map(|parameter| match parameter {
                Parameter::Named(name) => Some(*name),
                Parameter::Required(_)
                | Parameter::Optional(_)
                | Parameter::More
                | Parameter::Conditions => None,
            })
    }

    fn takes_any_number(&self) -> bool {
        matches!(
            self.parameters,
            [.., Parameter::More | Parameter::Conditions]
        )
    }

    fn takes_positional(&self, count: usize) -> bool {
        let is_required = |parameter: &&Parameter| matches!(parameter, Parameter::Required(_));
        let least = self.parameters.iter().filter(is_required).count();
        let most = self.positional_names().count();
        least <= count && (count <= most || self.takes_any_number())
    }

    fn takes_option(&self, name: &str) -> bool {
        self.parameters.contains(&Parameter::Conditions)
            || self.option_names().any(|option| option == name)
    }

    /// Whether `name` is that of a positional parameter which can come after `count` others.
    fn is_next_positional(&self, name: &str, count: usize) -> bool {
        // The second argument comes first where the first is left out.
        let skipped = usize::from(matches!(self.parameters, [Parameter::Optional(_), ..]));
        let mut candidates = self.positional_names().skip(count).take(1 + skipped);
        !self.takes_any_number() && candidates.any(|candidate| candidate == name)
    }

    fn no_such_option(&self, name: &str) -> String {
        let hint = match suggest::nearest(name, self.option_names()) {
            Some(other) => format!("did you mean `{other}`?"),
            None => format!("write {}", self.signature()),
        };
        format!("`{}` has no option `{name}`; {hint}", self.name)
    }
}

impl<'a> Call<'a> {
    pub(in crate::lang) fn new(
        interpreter: &'a mut Interpreter,
        builtin: &Builtin,
        arguments: &'a [Argument],
        span: Span,
    ) -> Result<Self> {
        let mut call = Self {
            interpreter,
            positional: Vec::new(),
            named: Vec::new(),
            span,
            scope: None,
        };
        for argument in arguments {
            call.accept(builtin, argument)?;
        }

        if !builtin.takes_positional(call.positional.len()) {
            let message = format!("wrong number of arguments; write {}", builtin.signature());
            return invalid(message).at(span);
        }
        Ok(call)
    }

    fn accept(&mut self, builtin: &Builtin, argument: &'a Argument) -> Result<()> {
        let Some(written) = &argument.name else {
            self.positional.push(&argument.value);
            return Ok(());
        };

        let name = self.interpreter.spell(written)?;
        if self.named(&name).is_some() {
            return invalid(format!("`{name}` is given twice")).at(written.span);
        }

        if builtin.is_next_positional(&name, self.positional.len()) {
            self.positional.push(&argument.value);
        } else if builtin.takes_option(&name) {
            self.named.push((name, &argument.value));
        } else {
            return invalid(builtin.no_such_option(&name)).at(written.span);
        }
        Ok(())
    }

    /// The value of an expression among the arguments.
    pub(super) fn evaluate(&mut self, expr: &Expr) -> Result<Value> {
        let value = self.interpreter.value_within(self.scope.as_ref(), expr)?;

        if self.scope.is_none() {
            self.scope = match &value {
                Value::Curve(curve) => Some(curve.clone()),
                Value::Place(place) => Some(place.curve().clone()),
                Value::Divisor(divisor) => Some(divisor.curve().clone()),
                _ => None,
            };
        }
        Ok(value)
    }

    pub(super) fn has(&self, index: usize) -> bool {
        index < self.positional.len()
    }

    pub(super) fn span_of(&self, index: usize) -> Span {
        self.positional[index].span
    }

    pub(super) fn value(&mut self, index: usize) -> Result<Value> {
        self.evaluate(self.positional[index])
    }

    /// An argument, converted. An error of the conversion points at the argument.
    pub(super) fn read<T>(&mut self, index: usize, convert: fn(&Value) -> Result<T>) -> Result<T> {
        convert(&self.value(index)?).at(self.span_of(index))
    }

    pub(super) fn curve(&mut self, index: usize) -> Result<Curve> {
        self.read(index, Value::curve)
    }

    pub(super) fn code(&mut self, index: usize) -> Result<Code> {
        self.read(index, Value::code)
    }

    pub(super) fn divisor(&mut self, index: usize) -> Result<Divisor> {
        self.read(index, Value::divisor)
    }

    pub(super) fn place(&mut self, index: usize) -> Result<Place> {
        self.read(index, Value::place)
    }

    pub(super) fn count(&mut self, index: usize) -> Result<usize> {
        self.read(index, Value::small)
    }

    pub(super) fn members(&mut self, index: usize) -> Result<Vec<Value>> {
        let value = self.value(index)?;
        value
            .members(&self.interpreter.budget)
            .at(self.span_of(index))
    }

    /// A degree, which is 1 if it is left out.
    pub(super) fn degree(&mut self, index: usize) -> Result<usize> {
        if !self.has(index) {
            return Ok(1);
        }
        match self.count(index)? {
            0 => invalid("a degree is at least 1").at(self.span_of(index)),
            degree => Ok(degree),
        }
    }

    /// A function on the curve that has been read before it, or on its own if none has.
    pub(super) fn function(&mut self, index: usize) -> Result<Function> {
        let value = self.value(index)?;
        self.as_function(value).at(self.span_of(index))
    }

    pub(super) fn as_function(&self, value: Value) -> Result<Function> {
        match (&self.scope, value) {
            (Some(curve), value) => self.interpreter.function_on(curve, &value),
            (None, Value::Function(f)) => Ok(f),
            (None, value) => value.mismatch("a function"),
        }
    }

    pub(super) fn prime(&mut self, index: usize) -> Result<Prime> {
        Prime::zero_of(&self.function(index)?).at(self.span_of(index))
    }

    /// The expression of an option, if it is given.
    pub(super) fn named(&self, name: &str) -> Option<&'a Expr> {
        let (_, expr) = self.named.iter().find(|(other, _)| other == name)?;
        Some(expr)
    }

    /// An option, converted, if it is given.
    pub(super) fn option<T>(
        &mut self,
        name: &str,
        convert: fn(&Value) -> Result<T>,
    ) -> Result<Option<T>> {
        let Some(expr) = self.named(name) else {
            return Ok(None);
        };
        convert(&self.evaluate(expr)?).at(expr.span).map(Some)
    }

    /// An option that is one of a few words, with or without quotation marks.
    pub(super) fn choice<T: Clone>(
        &mut self,
        name: &str,
        choices: &[(&str, T)],
    ) -> Result<Option<T>> {
        let Some(expr) = self.named(name) else {
            return Ok(None);
        };
        let written = match &expr.node {
            Node::Text(text) => text,
            _ => expr.word().unwrap_or_default(),
        };

        // A parameter may hold the word as a text.
        let word = match self.interpreter.plain_value(written)? {
            Some(Value::Text(held)) => held,
            _ => written.into(),
        };

        match choices.iter().find(|(choice, _)| *choice == &*word) {
            Some((_, meaning)) => Ok(Some(meaning.clone())),
            None => {
                let words = choices.iter().map(|(choice, _)| choice).join(", ");
                invalid(format!("`{name}` is one of: {words}")).at(expr.span)
            }
        }
    }
}
