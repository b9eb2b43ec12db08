//! The functions of the language, and the reading of their arguments.

mod codes;
mod curves;
mod general;

use super::arithmetic;
use super::error::{At, Result, invalid};
use super::source::Span;
use super::syntax::{Argument, Expr, Node};
use super::{Interpreter, Value, names};
use crate::codes::Code;
use fftower_towers::{Curve, Divisor, Function, Place, Prime};

/// A function of the language.
#[derive(Clone, Copy, Debug)]
pub struct Builtin {
    /// It is also the rule for the arguments: a `?` marks one that may be left out, `name = …` an
    /// option, and a closing `…` allows any more.
    signature: &'static str,
    help: &'static str,
    run: fn(&mut Call) -> Result<Value>,
}

impl Builtin {
    const fn new(
        signature: &'static str,
        help: &'static str,
        run: fn(&mut Call) -> Result<Value>,
    ) -> Self {
        Self {
            signature,
            help,
            run,
        }
    }

    /// Every function, by topic.
    pub fn all() -> impl Iterator<Item = &'static Self> {
        [curves::ALL, codes::ALL, general::ALL]
            .into_iter()
            .flatten()
    }

    /// The function of this name.
    pub fn find(name: &str) -> Option<&'static Self> {
        Self::all().find(|builtin| {
            builtin
                .signature
                .strip_prefix(name)
                .is_some_and(|rest| rest.starts_with('('))
        })
    }

    /// The name.
    pub fn name(&self) -> &'static str {
        self.signature.split('(').next().unwrap_or_default()
    }

    /// How it is called. An argument with `?` may be left out, and so may an option.
    pub fn signature(&self) -> &'static str {
        self.signature
    }

    /// What it gives.
    pub fn help(&self) -> &'static str {
        self.help
    }
}

/// The arguments of one call. Once a curve, a place or a divisor has been read, names in the
/// other arguments mean the variables of its curve.
pub(super) struct Call<'a> {
    interpreter: &'a mut Interpreter,
    positional: Vec<&'a Expr>,
    named: Vec<(String, &'a Expr)>,
    scope: Option<Curve>,
}

pub(super) fn call(
    interpreter: &mut Interpreter,
    builtin: &Builtin,
    arguments: &[Argument],
    span: Span,
) -> Result<Value> {
    (builtin.run)(&mut Call::new(interpreter, builtin, arguments, span)?)
}

impl<'a> Call<'a> {
    pub(super) fn new(
        interpreter: &'a mut Interpreter,
        builtin: &Builtin,
        arguments: &'a [Argument],
        span: Span,
    ) -> Result<Self> {
        let slots: Vec<_> = builtin.signature[builtin.name().len()..]
            .trim_matches(['(', ')'])
            .split(", ")
            .collect();
        let (options, is_open) = (
            slots.iter().filter_map(|slot| slot.strip_suffix(" = …")),
            slots.last() == Some(&"…"),
        );
        let plain: Vec<_> = slots.iter().filter(|slot| !slot.ends_with('…')).collect();
        let mut call = Self {
            interpreter,
            positional: Vec::new(),
            named: Vec::new(),
            scope: None,
        };
        for Argument { name, value } in arguments {
            let Some(name) = name else {
                call.positional.push(value);
                continue;
            };
            let spelled = call.interpreter.spell(name)?;
            if call.named.iter().any(|(other, _)| *other == spelled) {
                return invalid(format!("`{spelled}` is given twice")).at(name.span);
            }
            // An argument may also be given by the name that the signature shows.
            if plain
                .get(call.positional.len())
                .is_some_and(|slot| slot.trim_end_matches('?') == spelled)
                && !is_open
            {
                call.positional.push(value);
            } else if options.clone().any(|option| option == spelled)
                || (is_open && options.clone().next().is_some())
            {
                call.named.push((spelled, value));
            } else {
                let hint = names::nearest(&spelled, options.clone()).map_or_else(
                    || format!("write {}", builtin.signature),
                    |other| format!("did you mean `{other}`?"),
                );
                return invalid(format!(
                    "`{}` has no option `{spelled}`; {hint}",
                    builtin.name()
                ))
                .at(name.span);
            }
        }
        if call.positional.len() < plain.iter().filter(|slot| !slot.ends_with('?')).count()
            || (call.positional.len() > plain.len() && !is_open)
        {
            return invalid(format!(
                "wrong number of arguments; write {}",
                builtin.signature
            ))
            .at(span);
        }
        Ok(call)
    }

    fn read<T>(
        &mut self,
        expr: &Expr,
        convert: impl FnOnce(&Self, Value) -> Result<T>,
    ) -> Result<T> {
        let value = self.interpreter.value_within(self.scope.as_ref(), expr)?;
        let curve = match &value {
            Value::Curve(curve) => Some(curve),
            Value::Place(place) => Some(place.curve()),
            Value::Divisor(divisor) => Some(divisor.curve()),
            _ => None,
        };
        self.scope = self.scope.take().or_else(|| curve.cloned());
        convert(self, value).at(expr.span)
    }

    fn argument<T>(
        &mut self,
        index: usize,
        convert: impl FnOnce(&Self, Value) -> Result<T>,
    ) -> Result<T> {
        self.read(self.positional[index], convert)
    }

    fn optional<T>(
        &mut self,
        index: usize,
        convert: impl FnOnce(&Self, Value) -> Result<T>,
    ) -> Result<Option<T>> {
        (index < self.positional.len())
            .then(|| self.argument(index, convert))
            .transpose()
    }

    fn named(&self, name: &str) -> Option<&'a Expr> {
        self.named
            .iter()
            .find(|(other, _)| other == name)
            .map(|&(_, expr)| expr)
    }

    fn option<T>(
        &mut self,
        name: &str,
        convert: impl FnOnce(&Self, Value) -> Result<T>,
    ) -> Result<Option<T>> {
        self.named(name)
            .map(|expr| self.read(expr, convert))
            .transpose()
    }

    /// An option that is one of a few words.
    fn choice<T: Clone>(&self, name: &str, choices: &[(&str, T)]) -> Result<Option<T>> {
        let Some(expr) = self.named(name) else {
            return Ok(None);
        };
        let word = match &expr.node {
            Node::Name(name) if name.subscripts.is_empty() => &name.base,
            Node::Text(text) => text,
            _ => "",
        };
        // A parameter may hold the word as a text.
        let held = self.interpreter.bindings.get(word).and_then(|(value, _)| {
            if let Value::Text(text) = value {
                Some(&**text)
            } else {
                None
            }
        });
        let found = choices
            .iter()
            .find(|(choice, _)| *choice == held.unwrap_or(word))
            .map(|(_, value)| Some(value.clone()));
        found.map_or_else(
            || {
                invalid(format!(
                    "`{name}` is one of: {}",
                    itertools::join(choices.iter().map(|(choice, _)| choice), ", ")
                ))
                .at(expr.span)
            },
            Ok,
        )
    }

    fn value(&mut self, index: usize) -> Result<Value> {
        self.argument(index, |_, value| Ok(value))
    }

    fn members(&mut self, index: usize) -> Result<Vec<Value>> {
        self.argument(index, |call, value| value.members(&call.interpreter.budget))
    }

    fn count(&mut self, index: usize) -> Result<usize> {
        self.argument(index, |_, value| value.small())
    }

    /// The degree of places, which is 1 if it is left out.
    pub(super) fn degree(&mut self, index: usize) -> Result<usize> {
        let positive = |_: &Self, value: Value| {
            value.small().and_then(|degree| {
                if degree > 0 {
                    Ok(degree)
                } else {
                    invalid("a degree is at least 1")
                }
            })
        };
        Ok(self.optional(index, positive)?.unwrap_or(1))
    }

    pub(super) fn curve(&mut self, index: usize) -> Result<Curve> {
        self.argument(index, |_, value| {
            if let Value::Curve(curve) = value {
                Ok(curve)
            } else {
                value.mismatch("a curve")
            }
        })
    }

    pub(super) fn code(&mut self, index: usize) -> Result<Code> {
        self.argument(index, |_, value| {
            if let Value::Code(code) = value {
                Ok(code)
            } else {
                value.mismatch("a code")
            }
        })
    }

    pub(super) fn divisor(&mut self, index: usize) -> Result<Divisor> {
        self.argument(index, |_, value| arithmetic::divisor(&value))
    }

    pub(super) fn place(&mut self, index: usize) -> Result<Place> {
        self.argument(index, |_, value| as_place(&value))
    }

    /// A function on the curve that has been read before it, or on its own if none has.
    fn function(&mut self, index: usize) -> Result<Function> {
        self.argument(index, |call, value| match (&call.scope, value) {
            (Some(curve), value) => call.interpreter.function_on(curve, &value),
            (None, Value::Function(f)) => Ok(f),
            (None, value) => value.mismatch("a function"),
        })
    }

    pub(super) fn prime(&mut self, index: usize) -> Result<Prime> {
        Prime::zero_of(&self.function(index)?).at(self.positional[index].span)
    }
}

/// A place, or a divisor that is one.
fn as_place(value: &Value) -> Result<Place> {
    match arithmetic::divisor(value)
        .map(|divisor| divisor.terms())
        .as_deref()
    {
        Ok([(place, 1)]) => Ok(place.clone()),
        _ => value.mismatch("a place"),
    }
}
