//! Values of the language, to and from Python.
//!
//! Numbers, truth values, texts, ranges, lists and records become Python's own. Any other value
//! crosses as a [`Handle`], which the package wraps in an object of the right class.

use crate::crew;
use crate::failure::{Failure, Result};
use fftower::algebra::Gf;
use fftower::codes::Code;
use fftower::lang::Value;
use fftower::towers::{Curve, Function, Place};
use malachite::base::num::conversion::traits::{FromStringBase, ToStringBase};
use malachite::{Integer, Rational};
use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;
use pyo3::types::{PyBool, PyDict, PyInt, PyList, PyString, PyTuple};
use std::hash::{DefaultHasher, Hash, Hasher};

/// A value that Python has no type for.
#[pyclass(frozen, module = "fftower._native")]
pub(crate) struct Handle(pub(crate) Value);

#[pymethods]
impl Handle {
    /// The name of the class that wraps it.
    #[getter]
    fn kind(&self) -> &'static str {
        match &self.0 {
            Value::Field(_) => "Field",
            Value::Element(..) | Value::Residue(..) => "Element",
            Value::Curve(_) => "Curve",
            Value::Function(_) => "Function",
            Value::Place(_) => "Place",
            Value::Points(_) => "Places",
            Value::Divisor(_) => "Divisor",
            Value::Series(_) => "Series",
            Value::Galois(_) => "Galois",
            Value::Automorphism(_) => "Automorphism",
            Value::Group(_) => "Group",
            Value::Code(_) => "Code",
            Value::Word(_) => "WordValue",
            Value::List(_) => "SemigroupValue",
            Value::UserFunction(_) => "UserFunction",
            _ => "Object",
        }
    }

    /// As `print` shows it.
    fn text(&self, py: Python<'_>) -> Result<String> {
        let value = self.0.clone();
        crew::run(py, move || Ok(value.to_text()?))
    }

    /// As `--json` shows it.
    fn json(&self, py: Python<'_>) -> Result<String> {
        let value = self.0.clone();
        crew::run(py, move || Ok(value.to_json_text()?))
    }

    /// The curve that it is, or lies on.
    fn curve(&self) -> Result<Self> {
        Ok(Self::of(self.curve_under()?.clone()))
    }

    /// A number that tells that curve from every other that exists.
    fn curve_identity(&self) -> Result<u64> {
        self.curve_under().map(hash_of)
    }

    /// The field that it is, or is defined over.
    fn field(&self) -> Result<Self> {
        let field = match &self.0 {
            Value::Field(field) | Value::Element(field, _) => field,
            Value::Residue(field, _) => field.base(),
            Value::Series(series) => series.field().base(),
            Value::Word(word) => word.field(),
            _ => self.curve_under()?.field(),
        };
        Ok(Self(Value::Field(*field)))
    }
}

/// Defines the methods that take out of a handle what a function needs.
macro_rules! contents {
    ($($method:ident: $variant:ident($type:ty), $noun:literal;)*) => {
        impl Handle {$(
            pub(crate) fn $method(&self) -> Result<$type> {
                match &self.0 {
                    Value::$variant(content) => Ok(content.to_owned()),
                    _ => Err(expected($noun)),
                }
            }
        )*}
    };
}

contents! {
    to_field: Field(Gf), "a field";
    to_curve: Curve(Curve), "a curve";
    to_function: Function(Function), "a function";
    to_place: Place(Place), "a place";
    to_code: Code(Code), "a code";
}

impl Handle {
    pub(crate) fn of(value: impl Into<Value>) -> Self {
        Self(value.into())
    }

    pub(crate) fn curve_under(&self) -> Result<&Curve> {
        curve_under(&self.0).ok_or_else(|| expected("something on a curve"))
    }
}

pub(crate) fn expected(noun: &str) -> Failure {
    Failure::argument(format!("expected {noun}"))
}

pub(crate) fn hash_of(value: &impl Hash) -> u64 {
    let mut hasher = DefaultHasher::new();
    value.hash(&mut hasher);
    hasher.finish()
}

pub(crate) fn curve_under(value: &Value) -> Option<&Curve> {
    match value {
        Value::Curve(curve) => Some(curve),
        Value::Function(function) => Some(function.curve()),
        Value::Place(place) => Some(place.curve()),
        Value::Points(points) => Some(points.curve()),
        Value::Divisor(divisor) => Some(divisor.curve()),
        Value::Automorphism(map) => Some(map.curve()),
        Value::Group(group) => Some(group.curve()),
        Value::Code(code) => Some(code.curve()),
        _ => None,
    }
}

pub(crate) fn to_python(py: Python<'_>, value: &Value) -> PyResult<Py<PyAny>> {
    match value {
        Value::Number(number) => number_to_python(py, number),
        Value::Boolean(truth) => truth.into_py_any(py),
        Value::Text(text) => text.into_py_any(py),
        Value::Range(first, last) => {
            let start = integer_to_python(py, first)?;
            let stop = integer_to_python(py, &(last + Integer::from(1)))?;
            let range = py
                .import("builtins")?
                .call_method1("range", (start, stop))?;
            Ok(range.unbind())
        }
        Value::List(list) if list.semigroup().is_none() => {
            let members = PyList::empty(py);
            for member in list.iter() {
                members.append(to_python(py, member)?)?;
            }
            members.into_py_any(py)
        }
        Value::Record(fields) => {
            let record = PyDict::new(py);
            for (name, field) in fields {
                record.set_item(name, to_python(py, field)?)?;
            }
            record.into_py_any(py)
        }
        other => Handle(other.clone()).into_py_any(py),
    }
}

fn number_to_python(py: Python<'_>, number: &Rational) -> PyResult<Py<PyAny>> {
    let numerator = Integer::from_sign_and_abs(*number >= 0u32, number.to_numerator());
    let numerator = integer_to_python(py, &numerator)?;
    if *number.denominator_ref() == 1u32 {
        return Ok(numerator);
    }

    let denominator = integer_to_python(py, &number.to_denominator().into())?;
    let fractions = py.import("fractions")?;
    Ok(fractions
        .call_method1("Fraction", (numerator, denominator))?
        .unbind())
}

/// A large integer crosses in base 16, since Python limits the length of decimal ones.
fn integer_to_python(py: Python<'_>, integer: &Integer) -> PyResult<Py<PyAny>> {
    if let Ok(small) = i64::try_from(integer) {
        return small.into_py_any(py);
    }
    let digits = integer.to_string_base(16);
    Ok(py.get_type::<PyInt>().call1((digits, 16))?.unbind())
}

/// A handle, a truth value, a text, a tuple of values, a range of step 1, an integer or a fraction.
/// The package turns all else into one of those.
pub(crate) fn from_python(object: &Bound<'_, PyAny>) -> PyResult<Value> {
    if let Ok(handle) = object.cast::<Handle>() {
        return Ok(handle.get().0.clone());
    }
    if object.is_instance_of::<PyBool>() {
        return Ok(object.extract::<bool>()?.into());
    }
    if object.is_instance_of::<PyInt>() {
        return Ok(integer_from_python(object)?.into());
    }
    if object.is_instance_of::<PyString>() {
        return Ok(object.extract::<String>()?.into());
    }
    if let Ok(tuple) = object.cast::<PyTuple>() {
        return tuple.iter().map(|member| from_python(&member)).collect();
    }

    let part = |name| integer_from_python(&object.getattr(name)?);
    if object.hasattr("stop")? {
        return Ok(Value::Range(
            part("start")?,
            part("stop")? - Integer::from(1),
        ));
    }
    Ok(Rational::from_integers(part("numerator")?, part("denominator")?).into())
}

fn integer_from_python(object: &Bound<'_, PyAny>) -> PyResult<Integer> {
    if let Ok(small) = object.extract::<i64>() {
        return Ok(small.into());
    }
    let digits: String = object.call_method1("__format__", ("x",))?.extract()?;
    Ok(Integer::from_string_base(16, &digits).ok_or(expected("an integer"))?)
}
