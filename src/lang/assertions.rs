//! From the `assert` lines of a file to one certificate.
//!
//! An assertion is split at each `and`. A part can be certified if it is made of calls that have
//! claims, and of arithmetic on their values and on numbers. The certificate then states the value
//! of each of those calls.

use super::claim::Request;
use super::defer::Timing;
use super::environment::Role;
use super::error::{At, Error, Result, invalid};
use super::source::Source;
use super::syntax::{Connective, Expr, Expression, Node, Program};
use super::{Builtin, ErrorKind, Interpreter, Value};
use fftower_checker::Dossier;
use fftower_towers::Curve;
use std::collections::BTreeSet;

/// What could be certified of the `assert` lines of a file.
///
/// ```
/// use fftower::lang::{Interpreter, Program};
///
/// let program = Program::parse(
///     "text",
///     "field K = GF(5)
///      curve E = K(x, y) where y^2 = x^3 + 1
///      assert genus(E) == 1 and class_number(E) == 6",
/// )?;
/// let outcome = Interpreter::default().certify_assertions(&program, None)?;
///
/// assert_eq!(outcome.dossier.unwrap().claims[0].query, "genus(E)");
/// assert_eq!(outcome.left_out[0].position(), Some((3, 31)));
/// # Ok::<(), fftower::lang::Error>(())
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct CertifiedAssertions {
    /// The certificate, unless nothing could be certified.
    pub dossier: Option<Dossier>,
    /// For each part of an assertion that it does not cover, the reason, which points at that part.
    pub left_out: Vec<Error>,
}

/// A part of an `assert` line that has been reached.
#[derive(Clone, Debug)]
pub(super) struct Assertion {
    source: Source,
    expr: Expr,
    /// Its claims, or why it has none.
    requests: Result<Vec<Request>>,
}

impl Assertion {
    fn requests(&self) -> &[Request] {
        self.requests.as_deref().unwrap_or_default()
    }
}

impl Interpreter {
    /// Loads a program, and certifies those of its assertions that are about one curve: the named
    /// one, or else the one that most claims are about. It fails if one of them is false.
    ///
    /// A declaration that no assertion uses is not built.
    pub fn certify_assertions(
        &mut self,
        program: &Program,
        curve: Option<&str>,
    ) -> std::result::Result<CertifiedAssertions, Error> {
        self.assertions = Some(Vec::new());
        let outcome = self.execute_program(program, None, Timing::WhenUsed);
        let mut assertions = self.assertions.take().unwrap_or_default();
        outcome?;

        let curve = match curve {
            Some(name) => Some(self.find_curve(Some(name))?),
            None => commonest_curve(&assertions),
        };
        for assertion in &mut assertions {
            self.settle(assertion, curve.as_ref());
        }

        let dossier = certify_what_can_be(&mut assertions)?;
        let mut left_out: Vec<Error> = Vec::new();
        for assertion in assertions {
            let located = assertion.requests.at(assertion.expr.span);
            if let Err(fault) = located.within(&assertion.source) {
                left_out.push(fault.into());
            }
        }

        // A line in a loop is named once for all its rounds.
        left_out.sort_by_key(Error::position);
        left_out.dedup_by(|a, b| a.position() == b.position() && a.message() == b.message());
        Ok(CertifiedAssertions { dossier, left_out })
    }

    /// Takes note of an `assert` line, with the values that its names have now.
    pub(super) fn note_assertion(&mut self, expr: &Expr) -> Result<()> {
        if let Node::Logic(Connective::And, parts) = &expr.node {
            return parts.iter().try_for_each(|part| self.note_assertion(part));
        }

        let requests = self.requests_of_assertion(expr);
        if let Err(fault) = &requests
            && (fault.is_interrupt() || *fault.kind() == ErrorKind::Assertion)
        {
            return Err(fault.clone());
        }

        let assertion = Assertion {
            source: self.frame.source.clone(),
            expr: expr.clone(),
            requests,
        };
        self.assertions.get_or_insert_default().push(assertion);
        Ok(())
    }

    fn requests_of_assertion(&mut self, expr: &Expr) -> Result<Vec<Request>> {
        let requests = self.requests_in(expr)?;
        self.assert(expr).at(expr.span)?;

        if requests.is_empty() {
            return invalid("this has no call that a certificate can prove");
        }
        Ok(requests)
    }

    /// The claims that decide the value of an expression.
    fn requests_in(&mut self, expr: &Expr) -> Result<Vec<Request>> {
        if let Node::Application(application) = &expr.node
            && let Some(call) = self.call_in(application)?
        {
            let mut requests = self.requests_in(&call)?;
            for suffix in application.indices.iter().chain(&application.exponent) {
                requests.extend(self.requests_in(suffix)?);
            }
            return Ok(requests);
        }

        let Node::Call(name, arguments) = &expr.node else {
            return self.requests_in_parts(expr);
        };
        if name == "serre_bound" {
            // The bound is arithmetic on the genus.
            let node = Node::Call("genus".to_owned(), arguments.clone());
            let mut request = self.request(&Expr { node, ..*expr })?;
            request.wording.query = None;
            return Ok(vec![request]);
        }

        let refusal = match self.request(expr) {
            Ok(request) => return Ok(vec![request]),
            Err(refusal) => refusal,
        };

        // A builtin may be arithmetic, as in `length(gaps(P))`. A user's function may be anything.
        if refusal.is_interrupt() || self.is_user_function(name) {
            return Err(refusal);
        }
        self.requests_in_parts(expr).map_err(|_| {
            // The call may be right in the language, as `gaps(F)` is, and still be no claim.
            let has_claim = Builtin::find(name).and_then(Builtin::claim).is_some();
            if has_claim && *refusal.kind() == ErrorKind::Invalid {
                refusal.after(&format!("`{name}` is no claim with these arguments: "))
            } else {
                refusal
            }
        })
    }

    fn requests_in_parts(&mut self, expr: &Expr) -> Result<Vec<Request>> {
        let is_arithmetic = match &expr.node {
            Node::Name(_) => is_data(&self.value_of(expr)?),
            node => !matches!(node, Node::Comprehension(_) | Node::Map(..)),
        };
        if !is_arithmetic {
            let message = "a certificate covers only its claims, and arithmetic on their values";
            return invalid(message).at(expr.span);
        }

        let mut requests = Vec::new();
        for part in expr.parts() {
            requests.extend(self.requests_in(part)?);
        }
        Ok(requests)
    }

    /// Leaves out an assertion about another curve. Takes from the others each name that no longer
    /// stands for the same thing, since the certificate should fit the file as it ends.
    fn settle(&mut self, assertion: &mut Assertion, curve: Option<&Curve>) {
        if assertion.requests().iter().any(|r| Some(&r.curve) != curve) {
            assertion.requests = invalid(
                "a certificate is about one curve, and this is about another; see `--curve`",
            );
        }

        for request in assertion.requests.iter_mut().flatten() {
            let wording = &mut request.wording;
            let names = [&mut wording.subject, &mut wording.place];
            for (name, value) in names.into_iter().zip(&request.named_values) {
                if let (Some(word), Some(value)) = (&*name, value)
                    && !self.still_means(word, value)
                {
                    *name = None;
                    wording.query = None;
                }
            }
        }
    }

    fn still_means(&mut self, name: &str, value: &Value) -> bool {
        if self
            .binding(name)
            .is_some_and(|own| own.role == Role::Counter)
        {
            return false;
        }
        let Ok(now) = Expression::parse("name", name).and_then(|name| self.evaluate(&name)) else {
            return false;
        };

        match (&now, value) {
            (Value::Code(now), Value::Code(then)) => now.is(then),
            _ => matches!((now.text(), value.text()), (Ok(now), Ok(then)) if now == then),
        }
    }
}

/// Whether a value is made of numbers and truth values.
fn is_data(value: &Value) -> bool {
    match value {
        Value::List(items) => items.iter().all(is_data),
        _ => matches!(
            value,
            Value::Number(_) | Value::Boolean(_) | Value::Range(..)
        ),
    }
}

/// The curve that most claims are about, and of several such the last.
fn commonest_curve(assertions: &[Assertion]) -> Option<Curve> {
    let mut counts: Vec<(&Curve, usize)> = Vec::new();
    for request in assertions.iter().flat_map(Assertion::requests) {
        match counts
            .iter_mut()
            .find(|(curve, _)| **curve == request.curve)
        {
            Some((_, count)) => *count += 1,
            None => counts.push((&request.curve, 1)),
        }
    }

    let (curve, _) = counts.into_iter().max_by_key(|&(_, count)| count)?;
    Some(curve.clone())
}

/// If the assertions cannot be certified together, each is tried alone, to find those at fault.
fn certify_what_can_be(assertions: &mut [Assertion]) -> Result<Option<Dossier>> {
    match certify(assertions) {
        Err(fault) if !fault.is_interrupt() => {}
        outcome => return outcome,
    }

    for assertion in assertions.iter_mut() {
        match certify(std::slice::from_ref(assertion)) {
            Err(fault) if fault.is_interrupt() => return Err(fault),
            Err(fault) => assertion.requests = Err(fault),
            Ok(_) => {}
        }
    }
    certify(assertions)
}

fn certify(assertions: &[Assertion]) -> Result<Option<Dossier>> {
    let requests: Vec<&Request> = assertions.iter().flat_map(Assertion::requests).collect();
    let Some(first) = requests.first() else {
        return Ok(None);
    };

    let claims = requests
        .iter()
        .map(|r| (r.claim.clone(), r.wording.clone()));
    let dossier = first.curve.certify(&claims.collect::<Vec<_>>())?;
    Ok(Some(without_repeats(dossier)))
}

/// Several assertions may use the same value.
fn without_repeats(mut dossier: Dossier) -> Dossier {
    let mut seen = BTreeSet::new();
    let claims = dossier.claims.iter();
    let is_new: Vec<bool> = claims
        .map(|claim| seen.insert(claim.query.clone()))
        .collect();

    let mut flags = is_new.iter();
    dossier.claims.retain(|_| flags.next() == Some(&true));
    let mut flags = is_new.iter();
    dossier
        .witness
        .parts
        .retain(|_| flags.next() == Some(&true));
    dossier
}
