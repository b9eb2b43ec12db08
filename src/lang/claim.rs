//! From an expression to a certificate for its value.

use super::builtins::{Builtin, Call, CurveClaim};
use super::environment::Role;
use super::error::{At, Error, Result, invalid};
use super::syntax::{Expr, Expression, Node};
use super::{Interpreter, Value};
use fftower_checker::Certificate;
use fftower_towers::{Curve, Wording};
use itertools::Itertools;
use std::collections::BTreeSet;

impl Interpreter {
    /// A certificate for the value of an expression such as `genus(F)`.
    ///
    /// ```
    /// use fftower::lang::{Expression, Interpreter};
    ///
    /// let mut tower = Interpreter::from_text("field K = GF(5)\ncurve E = K(x, y) where y^2 = x^3 + 1")?;
    /// let certificate = tower.prove(&Expression::parse("claim", "genus(E)")?)?;
    /// assert_eq!(certificate.verify()?.statement, "`E` has genus 1.");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn prove(&mut self, expression: &Expression) -> std::result::Result<Certificate, Error> {
        let span = expression.expr.span;
        Ok(self.reading(&expression.source, |this| {
            this.certificate(expression).at(span)
        })?)
    }

    fn certificate(&mut self, expression: &Expression) -> Result<Certificate> {
        let Node::Call(name, arguments) = &expression.expr.node else {
            return unprovable();
        };
        let Some(builtin) = Builtin::find(name) else {
            return unprovable();
        };
        let Some(read_claim) = builtin.claim() else {
            return unprovable();
        };
        if !builtin.is_reserved() && matches!(self.plain_value(name)?, Some(Value::UserFunction(_)))
        {
            return unprovable();
        }

        let mut call = Call::new(self, builtin, arguments, expression.expr.span)?;
        let CurveClaim { curve, claim } = read_claim(&mut call)?;

        let mut wording = self.names_for(&curve, &arguments[0].value)?;
        if self.means_the_same_to_the_checker(expression, &curve)? {
            wording.query = Some(expression.source.text.trim().to_owned());
        }
        Ok(curve.prove(&claim, &wording)?)
    }

    /// The certificate takes over the user's names for the curve and for the first argument.
    fn names_for(&mut self, curve: &Curve, argument: &Expr) -> Result<Wording> {
        let mut wording = Wording::default();
        wording.curve = self.name_of(curve).map(str::to_owned);

        if let Node::Name(name) = &argument.node {
            let spelled = Some(self.spell(name)?);
            if matches!(self.look_up(name)?.value, Value::Curve(_)) {
                wording.curve = spelled;
            } else {
                wording.subject = spelled;
            }
        }
        Ok(wording)
    }

    /// To the checker, `P[i]` is a place of the witness, and the names of the generator, of the
    /// variables and of the builtins mean just those. The file may have given any of them another value.
    fn means_the_same_to_the_checker(&mut self, query: &Expression, curve: &Curve) -> Result<bool> {
        let is_listed_place = |node: &Node| match node {
            Node::Name(name) => name.base == "P" && !name.subscripts.is_empty(),
            _ => false,
        };
        // The checker knows only the tower, and not the variables as the equations gave them.
        if query.expr.contains(&is_listed_place) || curve.model().is_some() {
            return Ok(false);
        }

        let mut names = BTreeSet::new();
        query.expr.collect_names(&mut names);
        for name in &names {
            if self.is_redefined(name, curve)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn is_redefined(&mut self, name: &str, curve: &Curve) -> Result<bool> {
        let k = curve.field();
        let Some(role) = self.binding(name).map(|binding| binding.role) else {
            return Ok(false);
        };

        if self.is_user_function(name) {
            return Ok(true);
        }
        if curve.names().iter().any(|variable| variable == name) {
            return Ok(role != Role::Variable);
        }
        if name == k.name() {
            let constant = self.plain_value(name)?.and_then(|value| value.constant());
            return Ok(constant != Some((*k, k.generator())));
        }
        Ok(false)
    }
}

fn unprovable<T>() -> Result<T> {
    let provable = Builtin::all().filter(|builtin| builtin.claim().is_some());
    let names = provable.map(Builtin::name).join(", ");
    invalid(format!("a certificate can prove one call of: {names}"))
}
