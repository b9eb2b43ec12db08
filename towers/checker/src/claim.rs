//! The check of the claim itself, and the statement that it proves.

use crate::curve::Curve;
use crate::error::malformed;
use crate::expression::{Expression, parse};
use crate::tower::{Fraction, Tower};
use crate::{Certificate, Error, Result, Step, fibre};
use fftower_algebra::{Gf, MPoly, MonomialOrder};
use serde_json::{Value, json};

/// What an accepted certificate proves. Everything here has been derived by the checker.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Theorem {
    /// The constant field.
    pub field: Gf,
    /// The name of the curve.
    pub curve: String,
    /// The names of the variables.
    pub variables: Vec<String>,
    /// The polynomials that are 0 on the curve.
    pub equations: Vec<String>,
    /// The claim in words. Formulas stand between backticks.
    pub statement: String,
    /// The places of the witness; the i-th is `P[i]`.
    pub places: Vec<PlaceRow>,
}

/// One place of the witness.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct PlaceRow {
    /// The prime below.
    pub prime: String,
    /// The ramification index.
    pub e: usize,
    /// The relative degree.
    pub f: usize,
    /// The different exponent.
    pub d: i64,
    /// The first terms of each variable.
    pub series: Vec<String>,
}

impl Certificate {
    /// Checks the certificate.
    pub fn verify(&self) -> Result<Theorem> {
        if self.format != Self::FORMAT {
            return Err(Error::Version(self.format));
        }
        let (tower, Expression::Call(name, arguments)) =
            (Tower::read(&self.tower)?, parse(&self.claim.query)?)
        else {
            return malformed("the query is no call");
        };
        let curve = Curve::check(tower, &self.witness)?;
        let (value, statement) = curve.answer(&name, &arguments, &self.claim)?;
        Step::Value.require(value == self.claim.value, || {
            format!("the witness gives {value}")
        })?;
        let row = |fibre: &fibre::Fibre, place: &crate::place::Place| PlaceRow {
            prime: curve.tower.name_of(&fibre.prime),
            e: place.e,
            f: place.degree() / fibre.degree(),
            d: place.d,
            series: place
                .variables
                .iter()
                .map(|series| series.clone().limited(3).format("t"))
                .collect(),
        };
        Ok(Theorem {
            field: curve.tower.field,
            curve: self.tower.curve.clone(),
            variables: self.tower.variables.clone(),
            equations: curve
                .tower
                .equations
                .iter()
                .map(|equation| {
                    equation.format(&self.tower.variables, &MonomialOrder::Lexicographic)
                })
                .collect(),
            statement,
            places: curve
                .fibres
                .iter()
                .flat_map(|fibre| fibre.places.iter().map(|place| row(fibre, place)))
                .collect(),
        })
    }

    /// Checks one fibre of the witness by itself. A prover uses it to find how long its series must be.
    pub fn verify_fibre(&self, fibre: &crate::Fibre) -> Result<()> {
        fibre::Fibre::check(&Tower::read(&self.tower)?, fibre, 0).map(drop)
    }

    /// The numerators and denominators of the functions that the query names. The witness must
    /// list the primes under their zeros.
    pub fn named_polynomials(&self) -> Result<Vec<MPoly<Gf>>> {
        let functions = Tower::read(&self.tower)?.functions_in(&parse(&self.claim.query)?)?;
        Ok(functions
            .into_iter()
            .flat_map(|Fraction(top, bottom)| [top, bottom])
            .collect())
    }
}

impl Curve<'_> {
    /// The value that the witness gives, and the claim in words.
    fn answer(
        &self,
        name: &str,
        arguments: &[Expression],
        claim: &crate::Claim,
    ) -> Result<(Value, String)> {
        let (tower, curve) = (&self.tower, &self.tower.text.curve);
        let functions = || match claim
            .value
            .as_array()
            .and_then(|items| items.iter().map(Value::as_str).collect::<Option<Vec<_>>>())
        {
            Some(texts) => Ok((
                texts
                    .iter()
                    .map(|text| tower.function(text))
                    .collect::<Result<Vec<_>>>()?,
                tidy(&texts.join(", ")),
            )),
            None => Err(Step::Value.fails("a basis is a list of functions")),
        };
        let subject = || match arguments {
            [argument] => {
                let text = tidy(
                    claim
                        .query
                        .trim()
                        .strip_suffix(')')
                        .and_then(|text| text.split_once('('))
                        .map_or("", |(_, text)| text),
                );
                let definition = tower
                    .text
                    .definitions
                    .get(&text)
                    .map_or_else(String::new, |definition| format!(" = {}", tidy(definition)));
                Ok((tower.resolve(argument)?, format!("`{text}{definition}`")))
            }
            _ => malformed(format!("`{name}` takes one argument")),
        };
        Ok(match name {
            "genus" if tower.on_curve(arguments)?.is_empty() => {
                let genus = 1 - self.euler_characteristic()?;
                (json!(genus), format!("`{curve}` has genus {genus}."))
            }
            "splitting" => {
                let [argument] = tower.on_curve(arguments)? else {
                    return malformed("`splitting` takes a curve and a prime");
                };
                let fibre = self.fibre(&tower.prime(&tower.fraction(argument)?)?)?;
                let mut triples: Vec<_> = fibre
                    .places
                    .iter()
                    .map(|place| (place.e, place.degree() / fibre.degree(), place.d))
                    .collect();
                triples.sort_unstable();
                let runs: Vec<_> = triples
                    .chunk_by(|a, b| a == b)
                    .map(|run| format!("{} with `(e, f, d) = {:?}`", run.len(), run[0]))
                    .collect();
                let statement = format!(
                    "The places of `{curve}` over the zero of `{}` are: {}.",
                    tower.name_of(&fibre.prime),
                    runs.join(", ")
                );
                (
                    triples
                        .iter()
                        .map(|(e, f, d)| json!({"e": e, "f": f, "d": d}))
                        .collect(),
                    statement,
                )
            }
            "count_places" => {
                let &[Expression::Integer(degree @ 1..64)] = tower.on_curve(arguments)? else {
                    return malformed("`count_places` takes a curve and a degree");
                };
                self.check_primes(degree as usize)?;
                let count = self
                    .places()
                    .filter(|(_, place)| place.degree() == degree as usize)
                    .count();
                (
                    json!(count),
                    format!("`{curve}` has exactly {count} places of degree {degree}."),
                )
            }
            "integral_basis" if tower.on_curve(arguments)?.is_empty() => {
                let ((functions, list), x) = (functions()?, &tower.text.variables[0]);
                self.check_integral_basis(&functions)?;
                (
                    claim.value.clone(),
                    format!(
                        "The integral closure of the polynomials in `{x}` has the basis `{list}`."
                    ),
                )
            }
            "dim" => {
                let (divisor, text) = subject()?;
                let dimension = self.dimension("G", &self.divisor(&divisor)?)?;
                (
                    json!(dimension),
                    format!("The Riemann-Roch space of {text} has dimension {dimension}."),
                )
            }
            "basis" => {
                let ((divisor, text), (functions, list)) = (subject()?, functions()?);
                self.check_basis(&functions, &self.divisor(&divisor)?)?;
                (
                    claim.value.clone(),
                    format!("The Riemann-Roch space of {text} has the basis `[{list}]`."),
                )
            }
            "gaps" => {
                let (place, text) = subject()?;
                let gaps = self.gaps(self.place(&place)?)?;
                (
                    json!(gaps),
                    format!("The Weierstrass gaps at {text} are {gaps:?}."),
                )
            }
            "dimension" | "designed_distance" => {
                let (code, text) = subject()?;
                let value = self.parameter(&self.code(&code)?, name == "dimension")?;
                (
                    json!(value),
                    format!("The code {text} has {} {value}.", name.replace('_', " ")),
                )
            }
            _ => return malformed(format!("the checker knows no such claim as {name:?}")),
        })
    }

    /// The dimension or the designed distance.
    fn parameter(&self, code: &crate::query::Code, is_dimension: bool) -> Result<i64> {
        let (length, degree) = (self.degree_of(&code.places), self.degree_of(&code.divisor));
        if !is_dimension {
            return Ok(if code.is_differential {
                degree + 2 * self.euler_characteristic()?
            } else {
                length - degree
            });
        }
        let kernel: Vec<_> = code
            .divisor
            .iter()
            .zip(&code.places)
            .map(|(g, d)| g - d)
            .collect();
        let rank = self.dimension("G", &code.divisor)? - self.dimension("G - D", &kernel)?;
        Ok(if code.is_differential {
            length - rank
        } else {
            rank
        })
    }
}

/// Text that has been parsed, with its white space made plain.
fn tidy(text: &str) -> String {
    text.split_whitespace().collect::<Vec<_>>().join(" ")
}
