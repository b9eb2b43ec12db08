//! What is written for a reader: theorems, reports, pictures, exports and formulas.

use crate::failure::{Failure, Result};
use crate::jobs::written;
use crate::value::Handle;
use crate::{budget, crew};
use fftower::checker::latex::Notation;
use fftower::checker::{Dossier, Theorem};
use fftower::codes::Code;
use fftower::draw::{Diagram, Format};
use fftower::export::{Export, System};
use fftower::lang::Value;
use fftower::report::Report;
use fftower::towers::{Curve, ExtensionGraph, Prime};
use pyo3::prelude::*;

crate::exports!(read_certificate, verify, info, draw, export, formula; Drawing);

/// Fails unless the text is a certificate, true or not.
#[pyfunction]
fn read_certificate(py: Python<'_>, text: String) -> Result<()> {
    crew::run(py, move || Ok(Dossier::from_json(&text).map(drop)?))
}

/// A theorem as JSON, as LaTeX, and as sentences with their formulas between backticks.
pub(crate) type Wordings = (String, String, Vec<String>);

/// The theorem that a certificate proves.
#[pyfunction]
fn verify(py: Python<'_>, text: String) -> Result<Wordings> {
    crew::run(py, move || {
        let (_, theorem) = check(&text)?;
        Ok(wordings(&theorem))
    })
}

pub(crate) fn wordings(theorem: &Theorem) -> Wordings {
    let mut sentences = theorem.definitions.clone();
    sentences.extend(theorem.statement.lines().map(str::to_owned));
    (theorem.to_json(), theorem.to_latex(), sentences)
}

pub(crate) fn check(certificate: &str) -> Result<(Dossier, Theorem)> {
    let dossier = Dossier::from_json(certificate)?;
    let theorem = dossier.verify_within(budget::quiet_budget().checker_limits())?;
    Ok((dossier, theorem))
}

/// The report on a curve or a code, as text and as JSON.
#[pyfunction]
fn info(py: Python<'_>, subject: &Handle) -> Result<(String, String)> {
    let (curve, code) = curve_and_code(subject)?;
    crew::run(py, move || {
        let report = Report::new(&curve, code.as_ref());
        Ok((
            written(|out| report.write_text(out))?,
            written(|out| report.write_json(out))?,
        ))
    })
}

/// A diagram in each format.
#[pyclass(frozen, get_all, module = "fftower._native")]
pub(crate) struct Drawing {
    svg: String,
    dot: String,
    tikz: String,
}

impl From<Diagram> for Drawing {
    fn from(diagram: Diagram) -> Self {
        Self {
            svg: diagram.to_text(Format::Svg),
            dot: diagram.to_text(Format::Dot),
            tikz: diagram.to_text(Format::Tikz),
        }
    }
}

/// The tower of a curve, or the places over the zero of a function. `names` are those of its
/// levels, from K(x) up.
#[pyfunction]
fn draw(
    py: Python<'_>,
    curve: &Handle,
    names: Vec<Option<String>>,
    splitting: Option<&Handle>,
) -> Result<Drawing> {
    let curve = curve.to_curve()?;
    let splitting = splitting.map(Handle::to_function).transpose()?;

    crew::run(py, move || {
        let name_of = |level: &Curve| names.get(level.height()).cloned().flatten();
        let Some(function) = splitting else {
            let mut graph = ExtensionGraph::default();
            graph.insert(&curve);
            return Ok(Diagram::of_extensions(&graph, &name_of)?.into());
        };

        let prime = Prime::zero_of(&function.on(curve.levels()[0]).unwrap_or(function))?;
        Ok(Diagram::of_splitting(&curve, &prime, &name_of)?.into())
    })
}

/// A curve or a code as a script for another system, or as LaTeX.
#[pyfunction]
fn export(py: Python<'_>, subject: &Handle, system: &str, curve_name: String) -> Result<String> {
    let system = match system {
        "sage" => System::Sage,
        "magma" => System::Magma,
        "singular" => System::Singular,
        "latex" => System::Latex,
        _ => {
            return Err(Failure::argument(
                "the system is one of: sage, magma, singular, latex",
            ));
        }
    };

    let (curve, code) = curve_and_code(subject)?;
    crew::run(py, move || {
        let export = code
            .as_ref()
            .map_or(Export::of_curve(&curve), Export::of_code);
        Ok(export.with_curve_name(&curve_name).to_text(system)?)
    })
}

/// An expression as LaTeX, in a document that has these names.
#[pyfunction]
fn formula(expression: &str, names: Vec<String>) -> String {
    Notation::new(names).formula(expression)
}

fn curve_and_code(subject: &Handle) -> Result<(Curve, Option<Code>)> {
    let curve = subject.curve_under()?;
    let code = match &subject.0 {
        Value::Code(code) => Some(code.clone()),
        _ => None,
    };
    Ok((curve.clone(), code))
}
