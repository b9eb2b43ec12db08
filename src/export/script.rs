//! What the scripts for all systems share: safe names, and expressions in them.

use super::names::{self, Taken};
use super::{Export, Result};
use crate::codes::{Code, Symbols};
use fftower_algebra::{Field, FiniteField, Gf, MPoly, MonomialOrder};
use itertools::Itertools;
use std::io::{self, Write};

/// A long expression is broken into lines of about this length.
const LINE_WIDTH: usize = 100;

/// The exponents up to this fit every ring of Singular, and so those of SageMath, which uses it.
pub(super) const SMALL_DEGREE: u64 = (1 << 15) - 1;

/// A code with the rows of its generator matrix.
pub(super) struct Generator<'a> {
    pub(super) code: &'a Code,
    pub(super) rows: Vec<Symbols>,
}

/// The objects of an export, under names that one system accepts.
pub(super) struct Script<'a> {
    pub(super) field: Gf,
    pub(super) variables: Vec<String>,
    pub(super) equations: Vec<MPoly<Gf>>,
    pub(super) generator: Option<Generator<'a>>,
    /// A sentence on each name that has changed.
    notes: Vec<String>,
}

impl<'a> Script<'a> {
    pub(super) fn new(export: &Export<'a>, taken: &Taken) -> Result<Self> {
        let curve = export.curve;
        let mut field = *curve.field();

        // A script for a prime field never mentions its generator.
        let mut originals: Vec<&str> = curve.names().iter().map(String::as_str).collect();
        if field.absolute_degree() > 1 {
            originals.push(field.name());
        }
        let renaming = names::rename(&originals, taken);
        let (variables, generator_name) = renaming.names.split_at(curve.names().len());
        if let [name] = generator_name {
            field = field.named(name);
        }

        let mut equations = Vec::new();
        for equation in curve.equations() {
            equations.push(MPoly::new(&field, equation.terms().to_vec()));
        }

        let mut generator = None;
        if let Some(code) = export.code {
            let rows = code.generator_matrix()?;
            generator = Some(Generator { code, rows });
        }

        Ok(Self {
            field,
            variables: variables.to_vec(),
            equations,
            generator,
            notes: renaming.notes,
        })
    }

    pub(super) fn has_prime_field(&self) -> bool {
        self.field.absolute_degree() == 1
    }

    /// The opening comments, each after the system's `mark`.
    pub(super) fn write_heading(&self, out: &mut dyn Write, mark: &str) -> io::Result<()> {
        write_comment(out, mark, "Written by fftower.")?;
        for note in &self.notes {
            write_comment(out, mark, note)?;
        }
        Ok(())
    }

    pub(super) fn expression(&self, polynomial: &MPoly<Gf>) -> String {
        wrapped(&polynomial.format(&self.variables, &MonomialOrder::Lexicographic))
    }

    /// The entries of a row as elements, with commas between them.
    pub(super) fn entries(&self, row: impl Iterator<Item = u64>) -> String {
        let mut entries = row.map(|symbol| format_symbol(&self.field, symbol));
        wrapped(&entries.join(", "))
    }

    /// The entries of all rows as one list, with each row on a new line. No line end follows.
    pub(super) fn write_entries(&self, out: &mut dyn Write, rows: &[Symbols]) -> io::Result<()> {
        for (index, row) in rows.iter().enumerate() {
            let separator = if index > 0 { ",\n" } else { "" };
            write!(out, "{separator}  {}", self.entries(row.iter()))?;
        }
        Ok(())
    }
}

/// The element with this symbol, as a polynomial in the generator.
pub(super) fn format_symbol(field: &Gf, symbol: u64) -> String {
    field.format(
        &field
            .element(symbol)
            .expect("a word holds symbols of its field"),
    )
}

/// The greatest total degree of a term in any of the polynomials.
pub(super) fn total_degree<'a>(polynomials: impl IntoIterator<Item = &'a MPoly<Gf>>) -> u64 {
    let mut degree = 0;
    for polynomial in polynomials {
        for (monomial, _) in polynomial.terms() {
            let exponents = monomial.exponents().iter();
            degree = degree.max(exponents.map(|&n| u64::from(n)).sum());
        }
    }
    degree
}

/// A comment of one line. A name in it cannot start another.
pub(super) fn write_comment(out: &mut dyn Write, mark: &str, text: &str) -> io::Result<()> {
    writeln!(out, "{mark} {}", text.replace(char::is_control, " "))
}

/// Breaks a long expression after a `+` or a comma.
fn wrapped(expression: &str) -> String {
    let mut text = String::with_capacity(expression.len());
    let mut line_start = 0;
    for part in expression.split_inclusive(['+', ',']) {
        if !text.is_empty() && text.len() - line_start + part.len() > LINE_WIDTH {
            line_start = text.len() + 1;
            text += "\n   ";
        }
        text += part;
    }
    text
}
