//! From expressions to a certificate for their values.

use super::builtins::{Builtin, Call, CurveClaim};
use super::environment::Role;
use super::error::{At, Error, Fault, Result, invalid};
use super::syntax::{Argument, Expr, Expression, Node};
use super::{Interpreter, Value};
use fftower_checker::{Certificate, Dossier};
use fftower_towers::{Claim, Curve, Wording};
use itertools::Itertools;
use std::collections::BTreeSet;

/// A call that has been read as a claim.
#[derive(Clone, Debug)]
pub(super) struct Request {
    pub(super) curve: Curve,
    pub(super) claim: Claim,
    pub(super) wording: Wording,
    /// What the two names of the wording stood for.
    pub(super) named_values: [Option<Value>; 2],
}

impl Interpreter {
    /// A certificate of format 1 for the value of an expression such as `genus(F)`.
    /// [`Self::certify`] takes more claims, and writes smaller witnesses.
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
        Ok(self.reading(&expression.source, |this| {
            let request = this.request(&expression.expr)?;
            let certificate = request.curve.prove(&request.claim, &request.wording);
            certificate.at(expression.expr.span)
        })?)
    }

    /// One certificate for the values of some expressions about one curve. It has format 1 if that
    /// will do.
    ///
    /// ```
    /// use fftower::lang::{Expression, Interpreter};
    ///
    /// let mut tower = Interpreter::from_text("field K = GF(4)\ncurve E = K(x, y) where y^2 + y = x^3")?;
    /// let claims = ["is_maximal(E)", "lpolynomial(E)"].map(|text| Expression::parse("claim", text).unwrap());
    ///
    /// let dossier = tower.certify(&claims)?;
    /// assert_eq!(dossier.claims[1].value.to_string(), "[1,4,4]");
    /// assert!(dossier.verify().is_ok());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn certify(&mut self, expressions: &[Expression]) -> std::result::Result<Dossier, Error> {
        let mut curve: Option<Curve> = None;
        let mut claims = Vec::new();

        for Expression { source, expr } in expressions {
            let request = self.reading(source, |this| this.request(expr))?;
            if *curve.get_or_insert_with(|| request.curve.clone()) != request.curve {
                let reason = "a certificate is about one curve, and this is about another than the \
                              first claim";
                return Ok(invalid(reason).at(expr.span).within(source)?);
            }
            claims.push((request.claim, request.wording));
        }

        let Some(curve) = curve else {
            return Ok(invalid("a certificate needs a claim")?);
        };
        let dossier = curve.certify(&claims).map_err(Box::<Fault>::from);
        Ok(match expressions {
            [only] => dossier.at(only.expr.span).within(&only.source)?,
            _ => dossier?,
        })
    }

    /// Reads a call as a claim.
    pub(super) fn request(&mut self, expr: &Expr) -> Result<Request> {
        if let Node::Application(application) = &expr.node
            && application.indices.is_empty()
            && application.exponent.is_none()
            && let Some(call) = self.call_in(application)?
        {
            return self.request(&call);
        }

        let Node::Call(name, arguments) = &expr.node else {
            return unprovable().at(expr.span);
        };
        let builtin = Builtin::find(name);
        let Some((builtin, read_claim)) = builtin.zip(builtin.and_then(Builtin::claim)) else {
            return unprovable().at(expr.span);
        };
        if !builtin.is_reserved() && matches!(self.plain_value(name)?, Some(Value::UserFunction(_)))
        {
            return unprovable().at(expr.span);
        }

        let mut call = Call::new(self, builtin, arguments, expr.span)?;
        let CurveClaim { curve, claim } = read_claim(&mut call).at(expr.span)?;

        let mut request = Request {
            wording: Wording::default(),
            named_values: [None, None],
            curve,
            claim,
        };
        self.take_names(&mut request, arguments)?;

        if self.means_the_same_to_the_checker(expr, &request.curve)? {
            let typed = &self.frame.source.text[expr.span.start..expr.span.end];
            request.wording.query = Some(typed.to_owned());
        }
        Ok(request)
    }

    /// The certificate takes over the user's names for the curve and for what the claim is about.
    fn take_names(&mut self, request: &mut Request, arguments: &[Argument]) -> Result<()> {
        let wording = &mut request.wording;
        wording.curve = self.name_of(&request.curve).map(str::to_owned);

        for (index, argument) in arguments.iter().enumerate() {
            let Node::Name(name) = &argument.value.node else {
                continue;
            };
            let spelled = Some(self.spell(name)?);
            let value = self.value_within(Some(&request.curve), &argument.value)?;

            match (index, &value) {
                (0, Value::Curve(_)) => wording.curve = spelled,
                (0, _) => wording.subject = spelled,
                (1, Value::Place(_)) => wording.place = spelled,
                _ => continue,
            }
            request.named_values[index] = Some(value);
        }
        Ok(())
    }

    /// To the checker, `P[i]` is a place of the witness, and the names of the generator, of the
    /// variables and of the builtins mean just those. The file may have given any of them another
    /// value.
    fn means_the_same_to_the_checker(&mut self, query: &Expr, curve: &Curve) -> Result<bool> {
        let is_listed_place = |node: &Node| match node {
            Node::Name(name) => name.base == "P" && !name.subscripts.is_empty(),
            _ => false,
        };
        // The checker knows only the tower, and not the variables as the equations gave them.
        if query.contains(&is_listed_place) || curve.model().is_some() {
            return Ok(false);
        }

        let mut names = BTreeSet::new();
        query.collect_names(&mut names);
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
