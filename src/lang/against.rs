//! Whether a certificate speaks of the tower and the objects of a file.

use super::error::{Error, Result};
use super::syntax::{Expression, Node};
use super::{Interpreter, Value};
use fftower_checker::{Dossier, Object, Theorem};
use fftower_towers::{Curve, Subject};

type Outcome<T> = std::result::Result<T, Error>;

impl Interpreter {
    /// The first way in which a verified certificate does not fit the declarations, in words.
    ///
    /// Its tower must be that of the curve called `curve`, which by default is the name in the
    /// certificate. If the file has no such name, any of its curves will do. Each name that a claim
    /// is about must stand for the same thing in both.
    ///
    /// ```
    /// use fftower::lang::{Expression, Interpreter};
    ///
    /// let file = |m| format!("field K = GF(5)\ncurve L = K(x)\nlet G = {m}*infinity(L)");
    /// let claim = Expression::parse("claim", "dim(G)")?;
    /// let dossier = Interpreter::from_text(&file(2))?.certify(&[claim])?;
    /// let theorem = dossier.verify()?;
    ///
    /// let misfit = |m| Interpreter::from_text(&file(m))?.misfit(&dossier, &theorem, None);
    /// assert_eq!(misfit(2)?, None);
    /// assert_eq!(misfit(3)?.unwrap(), "its `G` is not that of the file");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn misfit(
        &mut self,
        dossier: &Dossier,
        theorem: &Theorem,
        curve: Option<&str>,
    ) -> Outcome<Option<String>> {
        let candidates = match curve {
            Some(name) => vec![self.find_curve(Some(name))?],
            None => self.curves_called(&dossier.tower.curve)?,
        };

        // The reason that is given is that of the likeliest curve.
        let mut first_reason = None;
        for curve in &candidates {
            let reason = match curve.difference_from(dossier, theorem) {
                None => self.misfit_of_objects(curve, dossier, theorem)?,
                difference => difference,
            };
            if reason.is_none() {
                return Ok(None);
            }
            first_reason = first_reason.or(reason);
        }
        Ok(first_reason.or_else(|| Some("the file declares no curve".to_owned())))
    }

    /// A warning for each claim that spells out what it is about. [`Self::misfit`] has no name to
    /// look up for it, and so compares only its curve.
    pub fn uncompared_claims(dossier: &Dossier) -> Vec<String> {
        let is_named = |query: &str| {
            let expression = Expression::parse("certificate", query).ok()?;
            let subject = match &expression.expr.node {
                Node::Call(_, arguments) => &arguments.first()?.value,
                Node::Application(application) => application.arguments().first()?,
                _ => return None,
            };

            // The curve alone fixes its place at infinity, and `P[i]` is a place of the witness.
            Some(match &subject.node {
                Node::Name(name) => name.base != "P" || name.subscripts.is_empty(),
                node => matches!(node, Node::Call(name, _) if name == "infinity"),
            })
        };

        let queries = dossier.claims.iter().map(|claim| claim.query.as_str());
        let warning = |query: &str| {
            let shown = query.escape_default();
            format!("`{shown}` is about no name of the file, so only its curve was compared")
        };
        queries
            .filter(|query| is_named(query) != Some(true))
            .map(warning)
            .collect()
    }

    /// The curve that has this name. If no curve has it, all of them, the last first.
    fn curves_called(&mut self, name: &str) -> Outcome<Vec<Curve>> {
        if let Some(Value::Curve(curve)) = self.value_called(name, None)? {
            return Ok(vec![curve]);
        }
        Ok(self.named_curves()?.into_iter().rev().collect())
    }

    /// The value of a name from a certificate, if the file has that name.
    fn value_called(&mut self, name: &str, scope: Option<&Curve>) -> Outcome<Option<Value>> {
        let Ok(name) = Expression::parse("certificate", name) else {
            return Ok(None);
        };
        let Node::Name(word) = &name.expr.node else {
            return Ok(None);
        };

        let outer = std::mem::replace(&mut self.frame.scope, scope.cloned());
        let meaning = self.reading(&name.source, |this| this.try_look_up(word));
        self.frame.scope = outer;
        Ok(meaning?.map(|meaning| meaning.value))
    }

    fn misfit_of_objects(
        &mut self,
        curve: &Curve,
        dossier: &Dossier,
        theorem: &Theorem,
    ) -> Outcome<Option<String>> {
        for (name, object) in &theorem.objects {
            let shown = name.escape_default();
            let Some(value) = self.value_called(name, Some(curve))? else {
                return Ok(Some(format!(
                    "it speaks of `{shown}`, which the file lacks"
                )));
            };

            if !self.is_object(&value, object, curve, dossier, theorem)? {
                return Ok(Some(format!("its `{shown}` is not that of the file")));
            }
        }
        Ok(None)
    }

    fn is_object(
        &self,
        value: &Value,
        object: &Object,
        curve: &Curve,
        dossier: &Dossier,
        theorem: &Theorem,
    ) -> Result<bool> {
        let subject = match (object, value) {
            (_, Value::Code(code)) => code.description().ok().map(Subject::Code),
            (Object::Function(..), _) => self.function_on(curve, value).ok().map(Subject::Function),
            _ => value.as_divisor().map(Subject::Divisor),
        };

        match subject {
            Some(subject) => Ok(curve.is_same_object(dossier, theorem, object, &subject)?),
            None => Ok(false),
        }
    }
}
