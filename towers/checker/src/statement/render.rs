//! One theorem as text, as JSON and as LaTeX.

use super::{PlaceRow, Theorem};
use crate::claims::{Answer, Conclusion};
use crate::dossier::Format;
use crate::json::compact;
use crate::latex::{self, Notation};
use fftower_algebra::{Field, FiniteField};
use serde::Serialize;
use std::fmt;

/// A cell of the table is cut after about this many characters, so that its row fits on a page.
const LONGEST_CELL: usize = 400;

/// The keys of [`Theorem::to_json`], in their order.
#[derive(Serialize)]
struct Report<'a> {
    verified: bool,
    field: String,
    equations: &'a [String],
    #[serde(flatten)]
    claims: Claims<'a>,
    statement: String,
    curve: &'a str,
    variables: &'a [String],
    generator: Option<&'a str>,
    definitions: Vec<String>,
    text: String,
}

#[derive(Serialize)]
#[serde(untagged)]
enum Claims<'a> {
    One { query: &'a str, value: &'a Answer },
    Several { claims: Vec<Conclusion> },
}

fn plain(marked: &str) -> String {
    marked.replace('`', "")
}

impl Theorem {
    /// `F = K(x, y)`.
    fn curve_formula(&self) -> String {
        let variables = self.variables.join(", ");
        format!("{} = {}({variables})", self.curve, self.names.field)
    }

    /// The sentences that follow the equations.
    fn sentences(&self) -> Vec<String> {
        let mut sentences = vec![format!(
            "Then `{}` is a function field with the full constant field `{}`.",
            self.curve, self.names.field
        )];
        sentences.extend_from_slice(&self.definitions);
        sentences.extend(self.statement.lines().map(str::to_owned));
        sentences
    }

    fn claims(&self) -> Claims<'_> {
        if let [Conclusion { query, value, .. }] = &self.conclusions[..] {
            return Claims::One { query, value };
        }

        let mut claims = self.conclusions.clone();
        for claim in &mut claims {
            claim.statement = plain(&claim.statement);
        }
        Claims::Several { claims }
    }

    /// One line of JSON. Its key `text` holds the whole theorem, and the others hold its parts.
    pub fn to_json(&self) -> String {
        compact(&Report {
            verified: true,
            field: self.field.to_string(),
            equations: &self.equations,
            claims: self.claims(),
            statement: plain(&self.statement),
            curve: &self.curve,
            variables: &self.variables,
            generator: self.generator.as_deref(),
            definitions: self
                .definitions
                .iter()
                .map(|marked| plain(marked))
                .collect(),
            text: self.to_string(),
        })
    }

    /// A proposition, with a table of the witness's places as its proof.
    pub fn to_latex(&self) -> String {
        let notation = self.names.notation();

        let mut lines = vec![
            "% Needs amsmath, amssymb, amsthm and longtable, and \\newtheorem{proposition}{Proposition}."
                .to_owned(),
            "\\begin{proposition}\\raggedright".to_owned(),
            self.latex_setting(notation),
        ];
        lines.extend(
            self.sentences()
                .iter()
                .map(|sentence| notation.prose(sentence)),
        );
        lines.push("\\end{proposition}".to_owned());

        lines.push(self.latex_proof(notation));
        lines.push(self.latex_table(notation));
        lines.join("\n") + "\n"
    }

    fn latex_setting(&self, notation: Notation) -> String {
        let k = &self.field;
        let mut field = format!(
            "{} = \\mathbb{{F}}_{{{}}}",
            notation.formula(&self.names.field),
            k.order()
        );
        if k.absolute_degree() > 1 {
            let generator = notation.formula(k.name());
            field += &format!(" = \\mathbb{{F}}_{{{}}}({generator})", k.characteristic());
        }
        if let Some(equation) = &self.generator {
            field += &format!("$ with ${}", notation.formula(equation));
        }

        let curve = notation.formula(&self.curve_formula());
        if self.equations.is_empty() {
            return format!("Let ${field}$, and let ${curve}$.");
        }

        let equations = self.equations.iter();
        let equations: Vec<String> = equations.map(|f| notation.formula(f) + " = 0").collect();
        format!(
            "Let ${field}$, and let ${curve}$, where\n{}",
            latex::displayed(&equations)
        )
    }

    fn latex_proof(&self, notation: Notation) -> String {
        let [e, f, d] = &self.names.splitting;
        let t = &self.names.uniformiser;
        let elsewhere = match self.format {
            Format::One => "",
            Format::Two => " Over the other primes, the checker works from the equations.",
        };
        let proof = notation.prose(&format!(
            "By computation, with a certificate that the fftower checker accepts. The table lists \
             every place over each prime that the proof uses, with its ramification index `{e}`, \
             its relative degree `{f}`, its different exponent `{d}`, the equations of its residue \
             field, and the first terms in a uniformiser `{t}`. The certificate has them in full.{elsewhere}"
        ));
        format!("\\begin{{proof}}\n{proof}\n\\end{{proof}}")
    }

    fn latex_table(&self, notation: Notation) -> String {
        let [e, f, d] = self
            .names
            .splitting
            .each_ref()
            .map(|letter| notation.formula(letter));

        let mut lines = vec![
            "\\begin{longtable}{l p{0.18\\linewidth} r r r p{0.42\\linewidth}}".to_owned(),
            format!(" & prime & ${e}$ & ${f}$ & ${d}$ & series \\\\ \\hline \\endhead"),
        ];
        for place in &self.places {
            lines.extend(self.latex_rows(place, notation));
        }
        lines.push("\\end{longtable}".to_owned());
        lines.join("\n")
    }

    /// A row for each formula of a place, so that the table can break between any two.
    fn latex_rows(&self, place: &PlaceRow, notation: Notation) -> Vec<String> {
        let mut formulas = Vec::new();
        for modulus in &place.moduli {
            formulas.push(format!("0 = {modulus}"));
        }
        for (variable, series) in self.variables.iter().zip(&place.series) {
            formulas.push(format!("{variable} = {series}"));
        }

        let mut head = format!(
            "${}$ & {} & {} & {} & {}",
            notation.formula(&place.name),
            cell(&place.prime, notation),
            place.e,
            place.f,
            place.d
        );
        let mut rows = Vec::new();
        for formula in formulas {
            rows.push(format!(
                "{head} & {} \\tabularnewline",
                cell(&formula, notation)
            ));
            head = " & & & &".to_owned();
        }
        rows
    }
}

/// A formula in a narrow column. A very long one ends in dots after a whole term.
fn cell(formula: &str, notation: Notation) -> String {
    let mut signs = formula.match_indices(" + ").map(|(position, _)| position);
    match signs.find(|&position| position > LONGEST_CELL) {
        Some(end) => format!(
            "\\raggedright ${} + \\cdots$",
            notation.formula(&formula[..end])
        ),
        None => format!("\\raggedright ${}$", notation.formula(formula)),
    }
}

/// The whole theorem as plain text, a sentence or an equation to a line.
impl fmt::Display for Theorem {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Let {} = GF({})", self.names.field, self.field.order())?;
        if let Some(equation) = &self.generator {
            write!(f, " with {equation}")?;
        }

        let end = if self.equations.is_empty() {
            "."
        } else {
            ", where"
        };
        writeln!(f, ", and let {}{end}", self.curve_formula())?;
        for equation in &self.equations {
            writeln!(f, "  {equation} = 0")?;
        }

        for sentence in self.sentences() {
            writeln!(f, "{}", plain(&sentence))?;
        }
        Ok(())
    }
}
