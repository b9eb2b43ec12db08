//! From an expression to the claim that a certificate proves.

use super::builtins::{Builtin, Call};
use super::error::{At, Error, Result, invalid};
use super::syntax::{Expression, Node};
use super::{Interpreter, Value, interpreter::Role};
use fftower_checker::Certificate;
use fftower_towers::{Claim, Wording};

const PROVABLE: [&str; 9] = [
    "splitting",
    "genus",
    "count_places",
    "integral_basis",
    "basis",
    "dim",
    "gaps",
    "dimension",
    "designed_distance",
];

impl Interpreter {
    /// A certificate for the value of an expression such as `genus(F)`.
    pub fn prove(&mut self, expression: &Expression) -> std::result::Result<Certificate, Error> {
        self.certificate(expression)
            .at(expression.expr.span)
            .map_err(|fault| fault.locate(Some(&expression.source)))
    }

    fn certificate(&mut self, expression: &Expression) -> Result<Certificate> {
        let call = match &expression.expr.node {
            Node::Call(name, arguments) if PROVABLE.contains(&name.as_str()) => {
                Builtin::find(name).map(|builtin| (builtin, arguments))
            }
            _ => None,
        };
        let Some((builtin, arguments)) = call else {
            return invalid(format!(
                "a certificate can prove one call of: {}",
                PROVABLE.join(", ")
            ));
        };
        let mut call = Call::new(self, builtin, arguments, expression.expr.span)?;
        let (curve, claim) = match builtin.name() {
            "splitting" => (call.curve(0)?, Claim::Splitting(call.prime(1)?)),
            "genus" => (call.curve(0)?, Claim::Genus),
            "count_places" => (call.curve(0)?, Claim::CountPlaces(call.degree(1)?)),
            "integral_basis" => (call.curve(0)?, Claim::IntegralBasis),
            "basis" => call
                .divisor(0)
                .map(|divisor| (divisor.curve().clone(), Claim::Basis(divisor)))?,
            "dim" => call
                .divisor(0)
                .map(|divisor| (divisor.curve().clone(), Claim::Dimension(divisor)))?,
            "gaps" => call
                .place(0)
                .map(|place| (place.curve().clone(), Claim::Gaps(place)))?,
            name => {
                let code = call.code(0)?;
                if code.construction() == "shifted" {
                    return invalid(
                        "certificates cover evaluation and differential codes, not shifted ones",
                    );
                }
                let (divisor, places, is_differential) = (
                    code.declared_divisor()?.clone(),
                    code.points().clone(),
                    code.construction() == "differential",
                );
                (
                    code.curve().clone(),
                    Claim::Code {
                        divisor,
                        places,
                        is_differential,
                        is_dimension: name == "dimension",
                    },
                )
            }
        };
        let first = if let Node::Name(name) = &arguments[0].value.node {
            Some(self.spell(name)?)
        } else {
            None
        };
        let is_on_curve = matches!(
            claim,
            Claim::Splitting(_) | Claim::Genus | Claim::CountPlaces(_) | Claim::IntegralBasis
        );
        let mut wording = Wording::default();
        wording.curve = first
            .clone()
            .filter(|_| is_on_curve)
            .or_else(|| self.name_of(&curve).map(str::to_owned));
        wording.subject = first.filter(|_| !is_on_curve);
        // The checker would read a name of the field or of a variable as that, whatever it is here.
        let mut names = std::collections::BTreeSet::new();
        expression.expr.collect_names(&mut names);
        let is_shadowed = |name: &String| match self.bindings.get(name) {
            Some((Value::Element(k, x), _)) => k != curve.field() || *x != k.generator(),
            Some((value, role)) => {
                (curve.names().contains(name) && *role != Role::Variable)
                    || (name == curve.field().name() && !matches!(value, Value::Function(_)))
            }
            None => false,
        };
        wording.query = Some(expression.source.text.trim().to_owned())
            .filter(|query| !names.iter().any(is_shadowed) && !query.contains("P["));
        Ok(curve.prove(&claim, &wording)?)
    }
}
