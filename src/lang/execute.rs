//! What each statement does.

use super::defer::Timing;
use super::environment::{Binding, Role};
use super::error::{At, Error, ErrorKind, Fault, Result, invalid};
use super::syntax::{Expr, Keyword, LAST_VALUE, Name, Node, Program, Relation, Statement};
use super::{Interpreter, Value, WarningKind, suggest};
use fftower_towers::Limit;
use std::collections::BTreeSet;
use std::sync::Arc;

/// A failed assertion shows this many characters of each side.
const SHOWN_CHARACTERS: usize = 200;

type Outcome = std::result::Result<(), Error>;

/// Where `print` goes. Without one, `print` and `assert` are skipped.
type Printer<'a, 'b> = Option<&'a mut (dyn FnMut(&[Value]) -> Outcome + 'b)>;

impl Interpreter {
    pub(super) fn execute_program(
        &mut self,
        program: &Program,
        mut printer: Printer,
        timing: Timing,
    ) -> Outcome {
        self.frame.source = program.source.clone();
        self.frame.steps = 0;

        // A misspelt setting is reported before the work, if the text alone shows it.
        let mut in_text = BTreeSet::new();
        collect_parameters(&program.statements, &mut in_text);
        for name in self.settings.keys() {
            if !self.parameters.contains(name) && !in_text.contains(suggest::base_of(name)) {
                return no_such_parameter(name, &in_text);
            }
        }

        self.execute_all(&program.statements, &mut printer, timing)?;

        for name in self.settings.keys() {
            if !self.parameters.contains(name) {
                return no_such_parameter(name, &self.parameters);
            }
        }
        Ok(())
    }

    fn execute_all(
        &mut self,
        statements: &[Statement],
        printer: &mut Printer,
        timing: Timing,
    ) -> Outcome {
        for statement in statements {
            self.execute(statement, printer, timing)?;
        }
        Ok(())
    }

    pub(super) fn execute(
        &mut self,
        statement: &Statement,
        printer: &mut Printer,
        timing: Timing,
    ) -> Outcome {
        let result = match statement {
            Statement::Bind {
                keyword,
                name,
                value,
            } => self.declare(*keyword, name, value, timing),
            Statement::Function { name, formula } => self.declare_function(name, formula),
            Statement::Field {
                name,
                arguments,
                span,
            } => self.declare_field(name, arguments).at(*span),
            Statement::Curve { name, step } => self.declare_step(name, step, timing),
            Statement::Assert(claim) if printer.is_some() => self.assert(claim).at(claim.span),
            Statement::Assert(claim) if self.assertions.is_some() => self.note_assertion(claim),
            Statement::Assert(_) => Ok(()),
            Statement::Assign { name, value } => return self.assign(name, value, printer),
            Statement::Show(expr) => return self.show(expr, printer),
            Statement::Print(values) => return self.print(values, printer),
            Statement::For {
                variable,
                domain,
                body,
            } => return self.for_loop(variable, domain, body, printer, timing),
            Statement::If {
                condition,
                then,
                otherwise,
            } => {
                let holds = self.truth_of(condition).within(&self.frame.source)?;
                let branch = if holds { then } else { otherwise };
                return self.execute_all(branch, printer, timing);
            }
        };
        Ok(result.within(&self.frame.source)?)
    }

    fn print(&mut self, expressions: &[Expr], printer: &mut Printer) -> Outcome {
        let Some(print) = printer else {
            return Ok(());
        };

        let values = self.values_of(expressions).within(&self.frame.source)?;
        let values: Vec<Value> = values.into_iter().map(Value::simplified).collect();
        print(&values)
    }

    /// An expression by itself at the prompt is printed, and becomes `_`.
    fn show(&mut self, expr: &Expr, printer: &mut Printer) -> Outcome {
        let Some(print) = printer else {
            return Ok(());
        };

        let value = self.value_of(expr).within(&self.frame.source)?;
        print(&[value.clone().simplified()])?;
        self.bind(LAST_VALUE.to_owned(), Binding::ready(Role::Declared, value));
        Ok(())
    }

    /// `name = value` at the prompt declares a new name, and compares an old one.
    fn assign(&mut self, name: &Name, value: &Arc<Expr>, printer: &mut Printer) -> Outcome {
        let source = self.frame.source.clone();
        if self.try_look_up(name).within(&source)?.is_none() {
            let declared = self.declare(Keyword::Let, name, value, Timing::AtOnce);
            return Ok(declared.within(&source)?);
        }

        let spelled = source.quote(name.span);
        let message = format!(
            "`{spelled}` has a value, so this compares; write `{spelled} == …` for that, \
             or `let {spelled} = …` to give it a new value"
        );
        self.warn(WarningKind::ComparisonOrDeclaration, message, name.span);

        let left = Expr {
            node: Node::Name(name.clone()),
            span: name.span,
        };
        let comparison = Expr {
            node: Node::Comparison(Box::new(left), vec![(Relation::Equal, Expr::clone(value))]),
            span: name.span.to(value.span),
        };
        self.show(&comparison, printer)
    }

    fn for_loop(
        &mut self,
        variable: &Name,
        domain: &Expr,
        body: &[Statement],
        printer: &mut Printer,
        timing: Timing,
    ) -> Outcome {
        let name = self.spell(variable).within(&self.frame.source)?;
        let members = self.iterate(domain).within(&self.frame.source)?;
        let outer = self.environment.get(&name, self.now()).cloned();

        for member in members {
            self.bind(name.clone(), Binding::ready(Role::Counter, member));
            self.execute_all(body, printer, timing)?;
        }

        self.environment.set(name, outer, self.now());
        Ok(())
    }

    /// The members of a domain. They count towards the limit on steps, which nested loops share.
    pub(super) fn iterate(&mut self, domain: &Expr) -> Result<Vec<Value>> {
        let members = self
            .value_of(domain)?
            .members(&self.budget)
            .at(domain.span)?;

        self.take_steps(members.len()).at(domain.span)?;
        Ok(members)
    }

    /// Counts work towards the limit on steps.
    pub(super) fn take_steps(&mut self, count: usize) -> Result<()> {
        self.frame.steps += count as u64;
        Ok(self.budget.check(Limit::Steps, self.frame.steps)?)
    }

    pub(super) fn assert(&mut self, claim: &Expr) -> Result<()> {
        // A failed comparison shows its two sides.
        if let Node::Comparison(left, rest) = &claim.node
            && let [(relation, right)] = &rest[..]
            && !matches!(relation, Relation::In | Relation::NotIn)
        {
            let left = self.value_of(left)?;
            let right = self.value_of(right)?;
            if self.compare(*relation, &left, &right, claim.span)? {
                return Ok(());
            }

            let message = format!(
                "assertion failed: the left side is {}, and the right side is {}",
                abridged(&left)?,
                abridged(&right)?
            );
            return Err(Fault::new(ErrorKind::Assertion, message));
        }

        if self.truth_of(claim)? {
            Ok(())
        } else {
            Err(Fault::new(ErrorKind::Assertion, "assertion failed"))
        }
    }
}

fn abridged(value: &Value) -> Result<String> {
    Ok(value.text()?.chars().take(SHOWN_CHARACTERS).collect())
}

/// Adds the base of each name that a `param` line declares, also inside blocks.
fn collect_parameters(statements: &[Statement], names: &mut BTreeSet<String>) {
    for statement in statements {
        match statement {
            Statement::Bind { keyword, name, .. } => {
                if *keyword == Keyword::Param {
                    names.insert(name.base.clone());
                }
            }
            Statement::For { body, .. } => collect_parameters(body, names),
            Statement::If {
                then, otherwise, ..
            } => {
                collect_parameters(then, names);
                collect_parameters(otherwise, names);
            }
            Statement::Field { .. }
            | Statement::Function { .. }
            | Statement::Show(_)
            | Statement::Curve { .. }
            | Statement::Assign { .. }
            | Statement::Print(_)
            | Statement::Assert(_) => {}
        }
    }
}

fn no_such_parameter(name: &str, known: &BTreeSet<String>) -> Outcome {
    let hint = match suggest::nearest(name, known.iter().map(String::as_str)) {
        Some(other) => format!("; did you mean `{other}`?"),
        None => String::new(),
    };
    Ok(invalid(format!("the file has no `param {name}`{hint}"))?)
}
