//! Tower texts and expressions.
//!
//! An interpreter never changes. Work is done on a copy, which comes back with the result. So work
//! that fails or is stopped leaves no trace.

use crate::documents::{self, Drawing, Wordings};
use crate::failure::{Failure, Remark, Result};
use crate::value::{Handle, curve_under, from_python, to_python};
use crate::{budget, crew};
use fftower::draw::Diagram;
use fftower::lang::{self, Builtin, Expression, LazyInterpreter, Program, Value};
use fftower::towers::{Curve, ExtensionGraph, Limit};
use pyo3::prelude::*;
use pyo3::types::PyDict;

crate::exports!(builtins, declared_names, decode_text, scalar_operation; Interpreter);

type Values = Vec<(String, Value)>;

/// The names that some texts have declared, and a graph of curves.
#[pyclass(frozen, module = "fftower._native")]
pub(crate) struct Interpreter(LazyInterpreter);

/// Who has written the text that an error points at.
#[derive(Clone, Copy)]
enum Author {
    User,
    Package,
}

#[pymethods]
impl Interpreter {
    /// One with no names, in which each setting overrides a `param`. A text is an expression.
    #[new]
    fn new(settings: &Bound<'_, PyDict>) -> Result<Self> {
        let mut interpreter = lang::Interpreter::new(budget::budget());
        for (name, value) in read_values(settings)? {
            match value {
                Value::Text(expression) => interpreter.set(&name, &expression)?,
                _ => interpreter.set_value(&name, value)?,
            }
        }
        Ok(Self(interpreter.into()))
    }

    /// The names of this one, with the graph of the other.
    fn with_graph_of(&self, other: &Self) -> Self {
        let mut copy = self.0.clone();
        *copy.graph_mut() = other.0.graph().clone();
        Self(copy)
    }

    /// This one with the curves and the inclusions of the other too.
    fn with_graph_and_that_of(&self, other: &Self) -> Self {
        let mut copy = self.0.clone();
        copy.graph_mut().absorb(other.0.graph());
        Self(copy)
    }

    /// Reads the declarations of a text, and builds none.
    fn load(&self, py: Python<'_>, name: String, text: String) -> Result<((), Self)> {
        self.work(py, Author::User, move |copy| {
            Ok(copy.load(&parse(&name, &text)?)?)
        })
    }

    fn build_curves(&self, py: Python<'_>) -> Result<((), Self)> {
        self.work(py, Author::User, |copy| {
            Ok(copy.build_curves().map(drop)?)
        })
    }

    /// Runs a whole text, and gives the lines that it prints.
    fn run(&self, py: Python<'_>, name: String, text: String) -> Result<(Vec<String>, Self)> {
        self.work(py, Author::User, move |copy| {
            let mut lines = Vec::new();
            copy.run(&parse(&name, &text)?, |values| {
                let texts: std::result::Result<Vec<_>, _> =
                    values.iter().map(Value::to_text).collect();
                lines.push(texts?.join(" "));
                Ok(())
            })?;
            Ok(lines)
        })
    }

    /// The value of an expression that the user has written.
    fn evaluate(&self, text: String, values: &Bound<'_, PyDict>) -> Result<(Py<PyAny>, Self)> {
        self.value_of(Author::User, text, values)
    }

    /// The value of an expression that the package has written.
    fn call(&self, text: String, values: &Bound<'_, PyDict>) -> Result<(Py<PyAny>, Self)> {
        self.value_of(Author::Package, text, values)
    }

    /// The certificate for some claims, as JSON.
    fn certify(&self, claims: Vec<String>, values: &Bound<'_, PyDict>) -> Result<(String, Self)> {
        let named = read_values(values)?;
        self.work(values.py(), Author::User, move |copy| {
            let mut expressions = Vec::new();
            for claim in &claims {
                expressions.push(Expression::parse("claim", claim)?);
            }

            insert_curves(copy.graph_mut(), &named);
            Ok(copy.certify_with(&expressions, &named)?.to_json())
        })
    }

    /// The certificate for the assertions of a text, if any has one. The others get a warning.
    fn certify_assertions(
        &self,
        py: Python<'_>,
        name: String,
        text: String,
    ) -> Result<Option<String>> {
        let (outcome, _) = self.work(py, Author::User, move |copy| {
            Ok(copy.certify_assertions(&parse(&name, &text)?, None)?)
        })?;

        for reason in &outcome.left_out {
            Remark::of_error(reason).after("not certified: ").warn(py)?;
        }
        Ok(outcome.dossier.map(|dossier| dossier.to_json()))
    }

    /// The theorem that a certificate proves, and why it does not speak of these declarations, if it
    /// does not.
    fn verify_against(
        &self,
        py: Python<'_>,
        certificate: String,
    ) -> Result<((Wordings, Option<String>), Self)> {
        let ((dossier, wordings, reason), copy) = self.work(py, Author::User, move |copy| {
            let (dossier, theorem) = documents::check(&certificate)?;
            let reason = copy.misfit(&dossier, &theorem, None)?;
            Ok((dossier, documents::wordings(&theorem), reason))
        })?;

        if reason.is_none() {
            for warning in lang::Interpreter::uncompared_claims(&dossier) {
                Remark::plain(&warning).warn(py)?;
            }
        }
        Ok(((wordings, reason), copy))
    }

    /// The last curve that is declared.
    fn last_curve(&self, py: Python<'_>) -> Result<(Handle, Self)> {
        self.work(py, Author::User, |copy| Ok(Handle::of(copy.curve(None)?)))
    }

    /// The last code that is declared.
    fn last_code(&self, py: Python<'_>) -> Result<(Handle, Self)> {
        self.work(py, Author::User, |copy| Ok(Handle::of(copy.code(None)?)))
    }

    /// The picture of all the curves.
    fn draw(&self, py: Python<'_>) -> Result<(Drawing, Self)> {
        self.work(py, Author::User, |copy| {
            let built = copy.build_curves()?;
            // A text with no curve is an error, not an empty picture.
            built.curve(None)?;

            let name_of = |curve: &Curve| built.name_of(curve).map(str::to_owned);
            Ok(Diagram::of_extensions(built.graph(), &name_of)?.into())
        })
    }

    fn names(&self) -> Vec<&str> {
        self.0.names().collect()
    }

    fn parameters(&self) -> Vec<&str> {
        self.0.parameters().collect()
    }

    /// The name under which a curve was first declared.
    fn name_of(&self, curve: &Handle) -> Result<Option<&str>> {
        Ok(self.0.name_of(&curve.to_curve()?))
    }

    /// For each `curve` line that has been built: its number among them, its name and its curve.
    fn built_curves(&self) -> Vec<(usize, &str, Handle)> {
        let lines = self.0.curve_lines().enumerate();
        let built = lines
            .filter_map(|(line, (name, curve))| Some((line, name, Handle::of(curve?.clone()))));
        built.collect()
    }

    /// The curve of the line with that number.
    fn declared_curve(&self, py: Python<'_>, line: usize) -> Result<(Handle, Self)> {
        self.work(py, Author::User, move |copy| {
            Ok(Handle::of(copy.curve_of_line(line)?))
        })
    }
}

impl Interpreter {
    /// Does some work on a copy, and passes its warnings on, also if it fails.
    fn work<T: Send + 'static>(
        &self,
        py: Python<'_>,
        author: Author,
        job: impl FnOnce(&mut LazyInterpreter) -> Result<T> + Send + 'static,
    ) -> Result<(T, Self)> {
        let mut copy = self.0.clone();
        let (outcome, mut copy) = crew::run(py, move || Ok((job(&mut copy), copy)))?;
        Ok((author.conclude(py, &mut copy, outcome)?, Self(copy)))
    }

    fn value_of(
        &self,
        author: Author,
        text: String,
        values: &Bound<'_, PyDict>,
    ) -> Result<(Py<PyAny>, Self)> {
        let named = read_values(values)?;
        let (value, copy) = self.work(values.py(), author, move |copy| {
            evaluate(copy, &text, &named)
        })?;
        Ok((to_python(values.py(), &value)?, copy))
    }
}

impl Author {
    fn conclude<T>(
        self,
        py: Python<'_>,
        copy: &mut LazyInterpreter,
        outcome: Result<T>,
    ) -> Result<T> {
        for warning in copy.take_warnings() {
            let remark = Remark::of_warning(&warning);
            match self {
                Self::User => remark.warn(py)?,
                Self::Package => remark.unplaced().warn(py)?,
            }
        }

        match self {
            Self::User => outcome,
            Self::Package => outcome.map_err(Failure::unplaced),
        }
    }
}

/// [`Interpreter::call`] for arithmetic on field elements, which is too quick for another thread.
#[pyfunction]
fn scalar_operation(text: &str, values: &Bound<'_, PyDict>) -> Result<Py<PyAny>> {
    let py = values.py();
    let named = read_values(values)?;

    let mut interpreter = lang::Interpreter::new(budget::quiet_budget()).into();
    let outcome = crew::without_panics(|| evaluate(&mut interpreter, text, &named));
    Ok(to_python(
        py,
        &Author::Package.conclude(py, &mut interpreter, outcome)?,
    )?)
}

/// The name and the signature of each function of the language.
#[pyfunction]
fn builtins() -> Vec<(&'static str, &'static str)> {
    let entry = |builtin: &Builtin| (builtin.name(), builtin.signature());
    Builtin::all().map(entry).collect()
}

#[pyfunction]
fn declared_names(text: &str) -> Result<Vec<String>> {
    Ok(parse("text", text)?.declared_names().into_iter().collect())
}

/// The text of a file in any encoding that the command reads.
#[pyfunction]
fn decode_text(content: &[u8]) -> String {
    lang::decode_text(content)
}

pub(crate) fn parse(name: &str, text: &str) -> Result<Program> {
    budget::quiet_budget().check(Limit::FileSize, text.len())?;
    Ok(Program::parse(name, text)?)
}

fn evaluate(interpreter: &mut LazyInterpreter, text: &str, values: &Values) -> Result<Value> {
    let expression = Expression::parse("expression", text)?;
    insert_curves(interpreter.graph_mut(), values);
    Ok(interpreter.evaluate_with(&expression, values)?)
}

/// A curve that Python has made enters the graph only when it is used.
fn insert_curves(graph: &mut ExtensionGraph, values: &Values) {
    for (_, value) in values {
        let members = match value {
            Value::List(list) => list,
            single => std::slice::from_ref(single),
        };
        for curve in members.iter().filter_map(curve_under) {
            graph.insert(curve);
        }
    }
}

fn read_values(values: &Bound<'_, PyDict>) -> PyResult<Values> {
    let mut named = Vec::new();
    for (name, value) in values {
        named.push((name.extract()?, from_python(&value)?));
    }
    Ok(named)
}
