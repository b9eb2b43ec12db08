//! The script for SageMath. It defines `K`, `R`, `equations`, `points`, `generator_matrix` and `F`.
//!
//! Small objects are written as a person would write them. Large ones are written as data, since
//! Python's compiler recurses on each `+` of a sum, and needs much memory for each expression.

use super::names::Taken;
use super::script::{Generator, SMALL_DEGREE, Script, total_degree, write_comment};
use super::{Export, Result};
use crate::codes::Code;
use crate::words::{self, Style};
use fftower_algebra::{Field, Gf, MPoly};
use itertools::Itertools;
use std::io::{self, Write};

/// The system's names are Python's keywords, and the words that SageMath's preparser uses.
const TAKEN: Taken = Taken {
    by_system: "False None True and as assert async await break class continue def del elif else \
        except finally for from global if import in is lambda nonlocal not or pass raise return \
        try while with yield Integer attach load time",
    by_script: "F FunctionField FunctionField_global GF K PolynomialRing R equations \
        generator_matrix in_tower int matrix points read_rows tuple zip",
};

/// An equation with more terms is written as a dictionary.
const MOST_TERMS: usize = 100;

/// A code with more entries in its matrix is written in symbols.
const MOST_ENTRIES: usize = 4096;

const IMPORTS: &str = "\
try:
    from sage.all import GF, FunctionField, PolynomialRing, matrix
except ImportError:
    from passagemath_singular import GF, FunctionField, PolynomialRing, matrix
";

const READ_ROWS: &str = "\
def read_rows(text):
    # The base-p digits of a symbol are the coefficients of its element.
    return [tuple(None if s == 'inf' else K.from_integer(int(s)) for s in line.split())
            for line in text.strip().splitlines()]
";

/// Substituting into the polynomial would reduce a fraction for each term, which takes minutes.
const IN_TOWER: &str = "\
def in_tower(f, x, *others):
    # f(x, y, ...), with the terms gathered into polynomials in x first.
    gathered = {}
    for (i, *exponents), c in f.dict().items():
        gathered.setdefault(tuple(exponents), {})[i] = c
    value = 0
    for exponents, coefficients in gathered.items():
        term = x.parent()(x.numerator().parent()(coefficients))
        for y, n in zip(others, exponents):
            term = term * y**n
        value = value + term
    return value
";

pub(super) fn write(out: &mut dyn Write, export: &Export<'_>) -> Result<()> {
    let script = Script::new(export, &TAKEN)?;

    script.write_heading(out, "#")?;
    writeln!(out, "{IMPORTS}")?;
    write_field(out, &script)?;
    if export.has_curve() {
        write_equations(out, &script)?;
    }
    if let Some(generator) = &script.generator {
        writeln!(out)?;
        write_code(out, &script, generator)?;
    }
    if export.has_curve() {
        writeln!(out)?;
        write_tower(out, &script)?;
    }
    Ok(())
}

fn write_field(out: &mut dyn Write, script: &Script<'_>) -> io::Result<()> {
    let q = script.field.order();
    if script.has_prime_field() {
        return writeln!(out, "K = GF({q})");
    }

    let a = script.field.name();
    writeln!(
        out,
        "K = GF({q}, '{a}', modulus={:?})",
        script.field.modulus()
    )?;
    writeln!(out, "{a} = K.gen()")
}

fn write_equations(out: &mut dyn Write, script: &Script<'_>) -> io::Result<()> {
    let variables = &script.variables;
    let count = variables.len();
    let has_large_exponents = total_degree(&script.equations) > SMALL_DEGREE;
    let option = if has_large_exponents && count > 1 {
        ", implementation='generic'"
    } else {
        ""
    };
    writeln!(out, "R = PolynomialRing(K, {count}, {variables:?}{option})")?;
    writeln!(out, "{}, = R.gens()", variables.join(", "))?;

    let equations = script.equations.iter().map(|equation| {
        if is_long(equation) {
            dictionary(script, equation)
        } else {
            python(&script.expression(equation))
        }
    });
    writeln!(out, "equations = [{}]", equations.format(",\n  "))
}

fn is_long(equation: &MPoly<Gf>) -> bool {
    equation.terms().len() > MOST_TERMS
}

/// A polynomial of `R`, as the map from exponents to coefficients.
fn dictionary(script: &Script<'_>, polynomial: &MPoly<Gf>) -> String {
    let mut text = "R({\n".to_owned();
    for (monomial, coefficient) in polynomial.terms() {
        let exponents = (0..script.variables.len()).map(|i| monomial.exponent(i));
        let coefficient = python(&script.field.format(coefficient));
        text += &format!("  ({}): K({coefficient}),\n", exponents.format(", "));
    }
    text + "})"
}

fn write_code(
    out: &mut dyn Write,
    script: &Script<'_>,
    generator: &Generator<'_>,
) -> io::Result<()> {
    let code = generator.code;
    let has_points = code.lies_on_curve();
    let on_poles = if has_points {
        " None stands for a pole."
    } else {
        ""
    };
    write_comment(out, "#", &format!("The {code}.{on_poles}"))?;

    if code.length() * code.dimension().max(1) <= MOST_ENTRIES {
        if has_points {
            write_points(out, &script.field, code)?;
        }
        write_matrix(out, script, generator)
    } else {
        writeln!(out, "{READ_ROWS}")?;
        if has_points {
            write_points_as_symbols(out, code)?;
        }
        write_matrix_as_symbols(out, generator)
    }
}

fn write_points(out: &mut dyn Write, field: &Gf, code: &Code) -> io::Result<()> {
    write!(out, "points = [")?;
    for (position, point) in code.coordinates().enumerate() {
        let coordinates = point.iter().map(|coordinate| match coordinate.value() {
            Some(value) => format!("K({})", python(&field.format(&value))),
            None => "None".to_owned(),
        });
        let separator = if position > 0 { "," } else { "" };
        write!(out, "{separator}\n  ({},)", coordinates.format(", "))?;
    }
    writeln!(out, "\n]")
}

fn write_matrix(
    out: &mut dyn Write,
    script: &Script<'_>,
    generator: &Generator<'_>,
) -> io::Result<()> {
    let k = generator.rows.len();
    let n = generator.code.length();

    write!(out, "generator_matrix = matrix(K, {k}, {n}, [")?;
    for (index, row) in generator.rows.iter().enumerate() {
        let separator = if index > 0 { "," } else { "" };
        write!(
            out,
            "{separator}\n  [{}]",
            python(&script.entries(row.iter()))
        )?;
    }
    writeln!(out, "\n])")
}

fn write_points_as_symbols(out: &mut dyn Write, code: &Code) -> io::Result<()> {
    writeln!(out, "points = read_rows('''")?;
    for point in code.coordinates() {
        let coordinates = point.iter().map(|coordinate| match coordinate.value() {
            Some(value) => code.field().symbol(value).to_string(),
            None => "inf".to_owned(),
        });
        writeln!(out, "{}", coordinates.format(" "))?;
    }
    writeln!(out, "''')")
}

fn write_matrix_as_symbols(out: &mut dyn Write, generator: &Generator<'_>) -> io::Result<()> {
    let k = generator.rows.len();
    let n = generator.code.length();

    writeln!(out, "generator_matrix = matrix(K, {k}, {n}, read_rows('''")?;
    for row in &generator.rows {
        words::write(out, row, Style::Plain)?;
        writeln!(out)?;
    }
    writeln!(out, "'''))")
}

/// Builds `F` step by step. After each, the variable's name stands for its element of `F`.
fn write_tower(out: &mut dyn Write, script: &Script<'_>) -> io::Result<()> {
    if script.equations.iter().any(is_long) {
        writeln!(out, "{IN_TOWER}")?;
    }

    let x = &script.variables[0];
    writeln!(out, "F = FunctionField(K, '{x}')")?;
    writeln!(out, "{x} = F.gen()")?;

    for (step, equation) in script.equations.iter().enumerate() {
        let y = &script.variables[step + 1];
        let polynomial = step_polynomial(script, step);
        writeln!(out, "{y} = PolynomialRing(F, '{y}').gen()")?;

        if step == 0 && is_hard_to_factor(equation) {
            writeln!(
                out,
                "# The equation is irreducible. F.extension would try to factor it."
            )?;
            writeln!(
                out,
                "from sage.rings.function_field.function_field_polymod import FunctionField_global"
            )?;
            writeln!(
                out,
                "F = FunctionField_global({polynomial}.monic(), ('{y}',))"
            )?;
        } else {
            writeln!(out, "F = F.extension({polynomial}.monic(), '{y}')")?;
        }
        writeln!(out, "{y} = F.gen()")?;
    }
    Ok(())
}

/// The equation of a step, as a polynomial in its new variable over the field below.
fn step_polynomial(script: &Script<'_>, step: usize) -> String {
    let equation = &script.equations[step];
    if !is_long(equation) {
        return format!("({})", python(&script.expression(equation)));
    }

    let variables = script.variables[..step + 2].join(", ");
    format!("in_tower(equations[{step}], {variables})")
}

/// SageMath factors the first step's equation with Singular, which has limits of its own.
fn is_hard_to_factor(equation: &MPoly<Gf>) -> bool {
    equation.field().characteristic() > 1 << 29
        || total_degree([equation]) > SMALL_DEGREE
        || is_long(equation)
}

fn python(expression: &str) -> String {
    expression.replace('^', "**")
}
