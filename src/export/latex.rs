//! A curve and its code as paragraphs of LaTeX that fit the page of a plain `article`.

use super::script::format_symbol;
use super::{Export, Result};
use crate::codes::{Code, Symbols};
use fftower_algebra::{Field, FiniteField, Gf, MPoly, MonomialOrder};
use fftower_checker::latex::{self, Notation};
use itertools::Itertools;
use std::io::{self, Write};
use std::ops::Range;

/// A matrix with more entries is left out, as it would fill many pages.
const MOST_ENTRIES: usize = 4096;

/// The most rows of a matrix that are set in one piece. A page has 46 lines.
const MOST_ROWS: usize = 36;

// Widths in points, for type of 10 points on a line of 345.
/// The line, without the parentheses of a matrix and a full stop.
const MATRIX_WIDTH: f64 = 320.0;
const COLUMN_GAP: f64 = 10.0;
const DIGIT_WIDTH: f64 = 5.0;
const LETTER_WIDTH: f64 = 9.0;
const PLUS_WIDTH: f64 = 12.5;

pub(super) fn write(out: &mut dyn Write, export: &Export<'_>) -> Result<()> {
    let mut rows = Vec::new();
    if let Some(code) = export.code
        && code.length() * code.dimension() <= MOST_ENTRIES
    {
        rows = code.generator_matrix()?;
    }

    let document = Document::new(export);
    writeln!(out, "% Written by fftower. Needs amsmath and amssymb.")?;
    // Loose spaces are better than a formula in the margin.
    writeln!(out, "\\begin{{sloppypar}}")?;
    if export.has_curve() {
        document.write_curve(out)?;
    } else if let Some(definition) = document.field_definition() {
        writeln!(out, "Let {definition}.")?;
    }
    if let Some(code) = export.code {
        document.write_code(out, code, &rows)?;
    }
    Ok(writeln!(out, "\\end{{sloppypar}}")?)
}

/// The names of one export, chosen so that each means one thing.
struct Document<'a> {
    export: &'a Export<'a>,
    /// The field, with a generator that is called like no variable.
    field: Gf,
    notation: Notation,
    /// The curve's name, unless it is that of a variable.
    curve_name: Option<&'a str>,
    is_k_free: bool,
}

impl<'a> Document<'a> {
    fn new(export: &'a Export<'a>) -> Self {
        let mut names: Vec<&str> = export.curve.names().iter().map(String::as_str).collect();

        let is_curve_name_free = !names.contains(&export.curve_name);
        let curve_name = is_curve_name_free.then_some(export.curve_name);
        names.extend(curve_name);

        let mut field = *export.curve.field();
        if field.absolute_degree() > 1 {
            field = field.named(&free_generator_name(field.name(), &names));
            names.push(field.name());
        }

        Self {
            export,
            field,
            notation: Notation::new(&names),
            curve_name,
            is_k_free: !names.contains(&"K"),
        }
    }

    fn formula(&self, expression: &str) -> String {
        self.notation.formula(expression)
    }

    fn write_curve(&self, out: &mut dyn Write) -> io::Result<()> {
        let curve = self.export.curve;
        let constants = if self.is_k_free {
            "K".to_owned()
        } else {
            finite_field(self.field.order())
        };
        let function_field = format!("{constants}({})", self.formula(&curve.names().join(", ")));

        match self.field_definition() {
            Some(definition) => write!(out, "Let {definition}, and let ")?,
            None => write!(out, "Let ")?,
        }
        match self.curve_name {
            Some(name) => write!(out, "${} = {function_field}$", self.formula(name))?,
            None => write!(out, "the function field be ${function_field}$")?,
        }

        if curve.height() == 0 {
            return writeln!(out, ".");
        }
        let equations = curve.equations().into_iter().map(|f| self.equation(f));
        writeln!(
            out,
            ", where\n{}",
            latex::displayed(&equations.collect_vec())
        )
    }

    /// What there is to say of the constant field: its name, and its generator.
    fn field_definition(&self) -> Option<String> {
        let name = if self.is_k_free { "K = " } else { "" };
        let field = finite_field(self.field.order());
        if self.field.absolute_degree() == 1 {
            return self.is_k_free.then(|| format!("${name}{field}$"));
        }

        let prime_field = finite_field(self.field.characteristic());
        let generator = self.formula(self.field.name());
        let modulus = self.formula(&self.field.format_modulus());
        Some(format!(
            "${name}{field} = {prime_field}({generator})$ with ${modulus} = 0$"
        ))
    }

    fn equation(&self, polynomial: &MPoly<Gf>) -> String {
        let renamed = MPoly::new(&self.field, polynomial.terms().to_vec());
        let expression = renamed.format(self.export.curve.names(), &MonomialOrder::Lexicographic);
        format!("{} = 0", self.formula(&expression))
    }

    fn write_code(&self, out: &mut dyn Write, code: &Code, rows: &[Symbols]) -> io::Result<()> {
        let construction = code.construction();
        let n = code.length();
        let k = code.dimension();
        let d = code.designed_distance().max(1);
        writeln!(
            out,
            "The {construction} code has the parameters $[{n}, {k}, \\geq {d}]$."
        )?;

        if k * n > MOST_ENTRIES {
            return writeln!(
                out,
                "% The generator matrix is left out: it has over {MOST_ENTRIES} entries."
            );
        }
        if k == 0 {
            return Ok(());
        }

        let elements = Table::new(rows, |symbol| format_symbol(&self.field, symbol));
        if elements.fits_one_display() {
            writeln!(out, "Its generator matrix is")?;
            return self.write_block(out, &elements, &elements.blocks()[0], ".");
        }
        self.write_in_symbols(out, &Table::new(rows, |symbol| symbol.to_string()))
    }

    /// A matrix that is too large for one display: in symbols, which are short, and in blocks.
    fn write_in_symbols(&self, out: &mut dyn Write, table: &Table) -> io::Result<()> {
        if self.field.absolute_degree() > 1 {
            let p = self.field.characteristic();
            let a = self.formula(self.field.name());
            writeln!(
                out,
                "An element is written as the integer whose digits in base ${p}$ are its"
            )?;
            writeln!(out, "coefficients, so that ${p}$ stands for ${a}$.")?;
        }

        let blocks = table.blocks();
        if let [whole] = &blocks[..] {
            writeln!(out, "The generator matrix is")?;
            return self.write_block(out, table, whole, ".");
        }

        writeln!(
            out,
            "The generator matrix has these blocks, with rows and columns counted from $0$."
        )?;
        for block in &blocks {
            let rows = range_in_words("Row", &block.rows);
            let columns = range_in_words("column", &block.columns);
            writeln!(out, "\n\\noindent {rows}, {columns}:")?;
            self.write_block(out, table, block, "")?;
        }
        Ok(())
    }

    fn write_block(
        &self,
        out: &mut dyn Write,
        table: &Table,
        block: &Block,
        stop: &str,
    ) -> io::Result<()> {
        let mut lines = Vec::new();
        for row in &table.entries[block.rows.clone()] {
            let mut entries = row[block.columns.clone()].iter().map(|e| self.formula(e));
            lines.push(entries.join(" & "));
        }

        writeln!(out, "\\[")?;
        writeln!(
            out,
            "\\left(\\begin{{array}}{{*{{{}}}{{c}}}}",
            block.columns.len()
        )?;
        writeln!(out, "  {}", lines.join(" \\\\\n  "))?;
        writeln!(out, "\\end{{array}}\\right){stop}")?;
        writeln!(out, "\\]")
    }
}

fn finite_field(order: u64) -> String {
    format!("\\mathbb{{F}}_{{{order}}}")
}

fn range_in_words(noun: &str, range: &Range<usize>) -> String {
    match range.len() {
        1 => format!("{noun} {}", range.start),
        _ => format!("{noun}s {} to {}", range.start, range.end - 1),
    }
}

/// The generator's own name, or the first of α, α[1], α[2], … that is not taken.
fn free_generator_name(own: &str, taken: &[&str]) -> String {
    let mut name = own.to_owned();
    let mut attempt = 0;
    while taken.contains(&name.as_str()) {
        name = match attempt {
            0 => "α".to_owned(),
            _ => format!("α[{attempt}]"),
        };
        attempt += 1;
    }
    name
}

/// A matrix of expressions, with at least one row.
struct Table {
    entries: Vec<Vec<String>>,
}

/// A part of a matrix that fits a page.
struct Block {
    rows: Range<usize>,
    columns: Range<usize>,
}

impl Table {
    fn new(rows: &[Symbols], format: impl Fn(u64) -> String) -> Self {
        let entries = rows.iter().map(|row| row.iter().map(&format).collect());
        Self {
            entries: entries.collect(),
        }
    }

    fn blocks(&self) -> Vec<Block> {
        let columns = even_parts(self.entries[0].len(), self.columns_on_a_line());

        let mut blocks = Vec::new();
        for rows in even_parts(self.entries.len(), MOST_ROWS) {
            for columns in columns.iter().cloned() {
                let rows = rows.clone();
                blocks.push(Block { rows, columns });
            }
        }
        blocks
    }

    /// How many columns that follow each other are sure to fit a line.
    fn columns_on_a_line(&self) -> usize {
        let mut widths = vec![0.0; self.entries[0].len()];
        for row in &self.entries {
            for (widest, entry) in widths.iter_mut().zip(row) {
                *widest = f64::max(*widest, width(entry) + COLUMN_GAP);
            }
        }

        if widths.iter().sum::<f64>() <= MATRIX_WIDTH {
            return widths.len();
        }
        let widest = widths.into_iter().fold(0.0, f64::max);
        (MATRIX_WIDTH / widest) as usize
    }

    fn fits_one_display(&self) -> bool {
        self.entries.len() <= MOST_ROWS && self.columns_on_a_line() == self.entries[0].len()
    }
}

/// Cuts `0..length` into as few parts of at most `longest` as it can, and of about equal size.
fn even_parts(length: usize, longest: usize) -> Vec<Range<usize>> {
    let count = length.div_ceil(longest);
    let start = |part: usize| (part * length).div_ceil(count);
    (0..count)
        .map(|part| start(part)..start(part + 1))
        .collect()
}

/// An estimate from above of the width of an expression, in points.
fn width(expression: &str) -> f64 {
    let character_width = |c: char| match c {
        '0'..='9' => DIGIT_WIDTH,
        '+' => PLUS_WIDTH,
        '*' => DIGIT_WIDTH / 2.0,
        ' ' | '^' | '[' | ']' => 0.0,
        _ if c.is_ascii() || latex::greek_name(c).is_some() => LETTER_WIDTH,
        _ => 7.0 * LETTER_WIDTH, // It is set as its code point, such as U+00E9.
    };
    expression.chars().map(character_width).sum()
}
