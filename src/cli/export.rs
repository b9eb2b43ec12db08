//! The command `export`: the field, the tower and the code, as a script for another system.
//!
//! A script names its objects K, F, equations, generator_matrix and so on. A variable keeps its name
//! if that is a plain letter with digits, and gets a new one otherwise, so no name can be a command.

use super::arguments::{File, Global, System};
use super::failure::{Result, bad};
use super::{latex, output};
use fftower::algebra::{Field, FiniteField, Gf, MPoly, MonomialOrder};
use fftower::codes::{Code, Symbols};
use fftower::lang::greek_name;
use fftower::towers::Curve;
use itertools::Itertools;
use std::io::{self, Write};

/// A matrix with more entries is left out of LaTeX, where it would not fit a page.
const LATEX_ENTRIES: usize = 4096;

struct Export<'a> {
    curve: &'a Curve,
    code: Option<(&'a Code, Vec<Symbols>)>,
    /// The field, with a safe name for its generator.
    field: Gf,
    variables: Vec<String>,
}

pub(super) fn run(file: &File, system: System, global: &Global) -> Result<()> {
    let mut interpreter = file.load(global)?;
    let super::load::Subject { curve, code } = file.options.subject(&mut interpreter)?;
    if system == System::Singular && curve.field().characteristic() >= 1 << 31 {
        return bad("Singular has no fields of characteristic 2^31 or more");
    }
    let is_shown =
        |code: &Code| system != System::Latex || code.length() * code.dimension() <= LATEX_ENTRIES;
    let rows = code
        .as_ref()
        .map(|code| {
            if is_shown(code) {
                code.generator_matrix()
            } else {
                Ok(Vec::new())
            }
        })
        .transpose()?;
    let mut names = safe_names(
        curve
            .names()
            .iter()
            .map(String::as_str)
            .chain([curve.field().name()]),
    );
    let field = curve.field().named(&names.pop().unwrap_or_default());
    let export = Export {
        curve: &curve,
        code: code.as_ref().zip(rows),
        field,
        variables: names,
    };
    let write = |out: &mut dyn Write| match system {
        System::Sage => export.sage(out),
        System::Magma => export.magma(out),
        System::Singular => export.singular(out),
        System::Latex => export.latex(out, interpreter.name_of(&curve).unwrap_or("F")),
    };
    output::write(global, |out| {
        if !global.json {
            return Ok(write(out)?);
        }
        let mut script = Vec::new();
        write(&mut script)?;
        Ok(writeln!(
            out,
            "{}",
            serde_json::json!(String::from_utf8_lossy(&script))
        )?)
    })
}

fn safe_names<'a>(names: impl Iterator<Item = &'a str>) -> Vec<String> {
    let mut safe: Vec<String> = Vec::new();
    for (index, name) in names.enumerate() {
        let plain = name.replace(['[', ']'], "");
        let stem = plain.trim_end_matches(|c: char| c.is_ascii_digit());
        let kept = match stem.chars().exactly_one() {
            Ok(letter) if letter.is_ascii() && !"KFR".contains(letter) => Some(plain.clone()),
            Ok(letter) => greek_name(letter).map(|name| format!("{name}_{}", &plain[stem.len()..])),
            Err(_) => None,
        };
        safe.push(
            kept.filter(|name| !safe.contains(name))
                .unwrap_or_else(|| format!("v_{index}")),
        );
    }
    safe
}

impl Export<'_> {
    fn polynomial(&self, polynomial: &MPoly<Gf>) -> String {
        MPoly::new(&self.field, polynomial.terms().to_vec())
            .format(&self.variables, &MonomialOrder::Lexicographic)
    }

    fn equations(&self) -> Vec<String> {
        self.curve
            .equations()
            .iter()
            .map(|equation| self.polynomial(equation))
            .collect()
    }

    fn is_prime(&self) -> bool {
        self.field.absolute_degree() == 1
    }

    fn entries(&self, row: &Symbols) -> impl Iterator<Item = String> {
        row.iter().map(|symbol| {
            self.field
                .format(&self.field.element(symbol).unwrap_or_default())
        })
    }

    /// The rows of the generator matrix, each between `open` and `close`.
    fn rows(&self, rows: &[Symbols], open: &str, close: &str) -> String {
        rows.iter()
            .map(|row| format!("  {open}{}{close}", self.entries(row).join(", ")))
            .join(",\n")
    }

    /// Plain Python, so that it runs with or without the preparser.
    fn sage(&self, out: &mut dyn Write) -> io::Result<()> {
        let (k, a, x) = (&self.field, self.field.name(), &self.variables[0]);
        let python = |text: String| text.replace('^', "**");
        writeln!(
            out,
            "# Written by fftower.\ntry:\n    from sage.all import GF, FunctionField, PolynomialRing, matrix"
        )?;
        writeln!(
            out,
            "except ImportError:\n    from passagemath_singular import GF, FunctionField, PolynomialRing, matrix\n"
        )?;
        match self.is_prime() {
            true => writeln!(out, "K = GF({})", k.order())?,
            false => writeln!(
                out,
                "K = GF({}, '{a}', modulus={:?})\n{a} = K.gen()",
                k.order(),
                k.modulus()
            )?,
        }
        writeln!(
            out,
            "R = PolynomialRing(K, {}, {:?})\n{}, = R.gens()",
            self.variables.len(),
            self.variables,
            self.variables.join(", ")
        )?;
        writeln!(out, "equations = [{}]", python(self.equations().join(", ")))?;
        if let Some((code, rows)) = &self.code {
            let coordinate = |c: &fftower::towers::Coordinate| {
                c.value().map_or_else(
                    || "None".to_owned(),
                    |value| format!("K({})", k.format(&value)),
                )
            };
            let points = code
                .points()
                .iter()
                .map(|point| format!("  ({},)", point.iter().map(coordinate).join(", ")))
                .join(",\n");
            writeln!(
                out,
                "\n# The {code}. None stands for a pole.\npoints = [\n{}\n]",
                python(points)
            )?;
            writeln!(
                out,
                "generator_matrix = matrix(K, {}, {}, [\n{}\n])",
                rows.len(),
                code.length(),
                python(self.rows(rows, "[", "]"))
            )?;
        }
        writeln!(out, "\nF = FunctionField(K, '{x}')\n{x} = F.gen()")?;
        for (y, equation) in self.variables[1..].iter().zip(self.equations()) {
            writeln!(
                out,
                "{y} = PolynomialRing(F, '{y}').gen()\nF = F.extension(({}).monic(), '{y}')\n{y} = F.gen()",
                python(equation)
            )?;
        }
        Ok(())
    }

    fn magma(&self, out: &mut dyn Write) -> io::Result<()> {
        let (k, p) = (&self.field, self.field.characteristic());
        writeln!(out, "// Written by fftower.")?;
        match self.is_prime() {
            true => writeln!(out, "K := GF({p});")?,
            false => writeln!(
                out,
                "K<{}> := ext<GF({p}) | PolynomialRing(GF({p})) ! {:?}>;",
                k.name(),
                k.modulus()
            )?,
        }
        writeln!(out, "F<{}> := RationalFunctionField(K);", self.variables[0])?;
        for (y, equation) in self.variables[1..].iter().zip(self.equations()) {
            writeln!(
                out,
                "R<{y}> := PolynomialRing(F);\nF<{y}> := FunctionField({equation});"
            )?;
        }
        self.code.iter().try_for_each(|(code, rows)| {
            writeln!(
                out,
                "// The {code}.\ngenerator_matrix := Matrix(K, {}, {}, [K |\n{}\n]);",
                rows.len(),
                code.length(),
                self.rows(rows, "", "")
            )
        })
    }

    fn singular(&self, out: &mut dyn Write) -> io::Result<()> {
        let (k, variables) = (&self.field, self.variables.join(", "));
        writeln!(out, "// Written by fftower.")?;
        match self.is_prime() {
            true => writeln!(out, "ring R = {}, ({variables}), dp;", k.order())?,
            false => writeln!(
                out,
                "ring R = ({}, {}), ({variables}), dp;\nminpoly = {};",
                k.characteristic(),
                k.name(),
                k.format_modulus()
            )?,
        }
        writeln!(
            out,
            "short = 0;\nideal equations = {};",
            if self.curve.height() == 0 {
                "0".to_owned()
            } else {
                self.equations().join(", ")
            }
        )?;
        self.code
            .iter()
            .filter(|(_, rows)| !rows.is_empty())
            .try_for_each(|(code, rows)| {
                writeln!(
                    out,
                    "// The {code}.\nmatrix generator_matrix[{}][{}] =\n{};",
                    rows.len(),
                    code.length(),
                    self.rows(rows, "", "")
                )
            })
    }

    fn latex(&self, out: &mut dyn Write, name: &str) -> io::Result<()> {
        let (curve, k) = (self.curve, self.curve.field());
        let equations = curve
            .equations()
            .iter()
            .map(|equation| curve.format(equation))
            .collect_vec();
        writeln!(
            out,
            "% Written by fftower. Needs amsmath and amssymb.\n{}",
            latex::curve(k, name, curve.names(), &equations)
        )?;
        let Some((code, rows)) = &self.code else {
            return Ok(());
        };
        writeln!(
            out,
            "The {} code has the parameters $[{}, {}, \\geq {}]$.",
            code.construction(),
            code.length(),
            code.dimension(),
            code.designed_distance().max(1)
        )?;
        if rows.is_empty() {
            return Ok(());
        }
        let entry = |symbol| latex::formula(&k.format(&k.element(symbol).unwrap_or_default()));
        let body = rows
            .iter()
            .map(|row| format!("  {}", row.iter().map(entry).join(" & ")))
            .join(" \\\\\n");
        writeln!(
            out,
            "Its generator matrix is\n\\[\n\\left(\\begin{{array}}{{*{{{}}}{{c}}}}\n{body}\n\\end{{array}}\\right).\n\\]",
            code.length()
        )
    }
}
