//! The declarations of fields and curves.

use super::error::{At, Result, invalid};
use super::interpreter::Role;
use super::syntax::{Argument, Expr, Name, Node};
use super::{Interpreter, Value};
use fftower_algebra::{FiniteField, Gf};
use fftower_towers::{Curve, Function};

impl Interpreter {
    /// Gives a name its value, which for `curve` and `code` must be one.
    pub(super) fn bind(&mut self, keyword: &str, name: String, value: Value) -> Result<()> {
        match (keyword, &value) {
            ("curve", Value::Curve(curve)) => {
                self.graph.insert(curve);
                // A quotient brings variables of its own; they take no name that is in use.
                for (name, variable) in curve.names().iter().zip(curve.variables()) {
                    self.bindings
                        .entry(name.clone())
                        .or_insert((variable.into(), Role::Variable));
                }
            }
            ("code", Value::Code(_)) => {}
            ("curve" | "code", _) => return value.mismatch(&format!("a {keyword}")),
            _ => {}
        }
        self.declared.extend(
            ["curve", "code"]
                .contains(&keyword)
                .then(|| (name.clone(), value.clone())),
        );
        self.bindings.insert(name, (value, Role::Plain));
        Ok(())
    }

    pub(super) fn declare_field(&mut self, name: &Name, arguments: &[Argument]) -> Result<()> {
        let (order, generator, modulus) = match arguments {
            [order, rest @ ..] if rest.len() <= 2 => (
                &order.value,
                rest.first().map(|argument| &argument.value),
                rest.get(1).map(|argument| &argument.value),
            ),
            _ => {
                return invalid(
                    "write GF(order), GF(order, generator) or GF(order, generator, polynomial)",
                );
            }
        };
        let size = self.value_of(order)?.integer().at(order.span)?;
        if size < 0 {
            return invalid(format!(
                "{size} is not a prime power, so no field has that order"
            ))
            .at(order.span);
        }
        let size = u64::try_from(&size).unwrap_or(u64::MAX);
        let (p, _) = Gf::prime_power(size).at(order.span)?;
        let given = match generator.map(|generator| (&generator.node, generator.span)) {
            Some((Node::Name(name), _)) => Some(self.spell(name)?),
            Some((Node::Text(text), _))
                if text.starts_with(char::is_alphabetic)
                    && text.chars().all(|c| c.is_ascii_alphanumeric()) =>
            {
                Some(text.clone())
            }
            Some((_, span)) => {
                return invalid(
                    "expected a name for the generator; a field of order p^m is GF(p^m)",
                )
                .at(span);
            }
            None => None,
        };
        // A parameter that is already called `a` keeps its name.
        let is_free = |name: &&str| {
            self.bindings.get(*name).is_none_or(
                |(value, _)| matches!(value, Value::Element(k, x) if k.name() == *name && k.generator() == *x),
            )
        };
        let generator = given.unwrap_or_else(|| {
            ["a", "w", "alpha"]
                .into_iter()
                .find(is_free)
                .unwrap_or("generator")
                .to_owned()
        });
        let field = match modulus {
            Some(modulus) => {
                let line = Curve::rational_within(Gf::new(p)?, &generator, self.budget.clone());
                let f = self.in_terms_of(&line, &generator, line.x(), modulus)?;
                let polynomial = f
                    .numerator()
                    .to_poly(0)
                    .filter(|_| f.denominator().to_constant().is_some());
                let Some(polynomial) = polynomial else {
                    return invalid(format!("expected a polynomial in {generator}"))
                        .at(modulus.span);
                };
                Gf::with_modulus(
                    size,
                    &polynomial
                        .coefficients()
                        .iter()
                        .map(|&c| line.field().symbol(c))
                        .collect::<Vec<_>>(),
                )
                .at(modulus.span)?
            }
            None => Gf::new(size)?,
        };
        let (field, name) = (field.named(&generator), self.spell(name)?);
        self.bind("field", generator, Value::Element(field, field.generator()))?;
        self.bind("field", name, Value::Field(field))
    }

    pub(super) fn declare_curve(
        &mut self,
        name: &Name,
        base: &Name,
        variables: &[Name],
        equation: Option<&Expr>,
    ) -> Result<()> {
        let (below, span) = (
            self.look_up(base)?,
            base.span.to(variables[variables.len() - 1].span),
        );
        let (curve, new) = match (&below, variables) {
            (Value::Field(k), [x, rest @ ..]) if rest.len() <= 1 => {
                let line =
                    Curve::rational_within(*k, &self.variable_name(k, x)?, self.budget.clone());
                self.introduce(&line);
                (line, rest.first())
            }
            (Value::Curve(curve), [y]) => (curve.clone(), Some(y)),
            (Value::Field(_) | Value::Curve(_), _) => {
                return invalid("a step adds one variable; declare one curve for each").at(span);
            }
            _ => return below.mismatch("a field or a curve").at(base.span),
        };
        let curve = match (new, equation) {
            (None, None) => curve,
            (None, Some(equation)) => {
                return invalid("K(x) takes no equation; for a plane curve write K(x, y) where …")
                    .at(equation.span);
            }
            (Some(_), None) => {
                return invalid("the new variable needs an equation: add `where …`").at(span);
            }
            (Some(y), Some(equation)) => {
                let variable = self.variable_name(curve.field(), y)?;
                let unknown = curve.indeterminate(&variable).at(y.span)?;
                let difference = match &equation.node {
                    Node::Chain(left, rest) if rest.len() == 1 && rest[0].0 == "==" => Expr {
                        node: Node::Chain(left.clone(), vec![("-", rest[0].1.clone())]),
                        span: equation.span,
                    },
                    _ => equation.clone(),
                };
                let f = self.in_terms_of(&curve, &variable, unknown, &difference)?;
                let extension = curve.extend_by(&f).at(equation.span)?;
                self.introduce(&extension);
                extension
            }
        };
        let name = self.spell(name)?;
        self.bind("curve", name, curve.into())
    }

    fn variable_name(&mut self, k: &Gf, variable: &Name) -> Result<String> {
        let name = self.spell(variable)?;
        if name == k.name() && k.absolute_degree() > 1 {
            return invalid(format!(
                "`{name}` is the generator of the field; rename one, for instance with GF({}, w)",
                k.order()
            ))
            .at(variable.span);
        }
        Ok(name)
    }

    /// Gives the last variable of a curve its name.
    fn introduce(&mut self, curve: &Curve) {
        self.bindings.insert(
            curve.names()[curve.height()].clone(),
            (
                curve.variables().swap_remove(curve.height()).into(),
                Role::Variable,
            ),
        );
    }

    /// An expression in the variables of a curve and in `name`, as a function of the latter.
    fn in_terms_of(
        &mut self,
        curve: &Curve,
        name: &str,
        variable: Function,
        expr: &Expr,
    ) -> Result<Function> {
        let outer = self
            .bindings
            .insert(name.to_owned(), (variable.clone().into(), Role::Plain));
        let value = self.value_within(Some(curve), expr);
        self.restore(name.to_owned(), outer);
        // Adding 0 times the variable makes even a constant a function of it.
        match self
            .apply("+", &variable.sub(&variable)?.into(), &value?)
            .at(expr.span)?
        {
            Value::Function(f) => Ok(f),
            other => other.mismatch("an equation").at(expr.span),
        }
    }
}
