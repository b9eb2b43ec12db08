//! The decoder `power`: solve the [key equations](super::common::key_equations) for the powers
//! f, f², …, f^ℓ of the message at once.
//!
//! This follows Nielsen and Beelen, "Sub-quadratic Decoding of One-point Hermitian Codes", on any
//! curve and with a multiplicity s. Each power adds more equations than unknowns, as long as
//! t·deg G is small against n. So the error locator stays the lightest solution beyond half the
//! minimum distance, but for a small chance. The decoder returns at most one message.
//!
//! A word costs Õ(ℓ³·s·a²·n) operations, where a is the rank of the code's module.

use super::common::key_equations::KeyEquations;
use super::method::{Engine, Method, closest};
use super::parameters::{Choice, Parameters, Request};
use crate::codes::definition::Definition;
use crate::codes::error::{Error, Result};
use fftower_algebra::{Elem, Gf, Solver, Word};
use std::sync::Arc;

pub(super) struct Power;

impl Method for Power {
    const NAME: &'static str = "power";

    fn choose(code: &Definition, request: &Request) -> Result<Choice> {
        if let (Some(s), Some(l)) = (request.multiplicity, request.list_size)
            && s > l
        {
            return Err(Error::Parameter("Power decoding needs s <= l".to_owned()));
        }

        request.search(&request.open_parameters(), &|parameters| {
            Ok(expected_radius(code, parameters))
        })
    }

    fn describe(parameters: Parameters, errors: &str) -> String {
        let Parameters {
            multiplicity: s,
            list_size: l,
        } = parameters;
        format!("power -s {s} -l {l}: {errors} expected, from the powered key equations")
    }

    fn build<W: Word>(
        code: &Arc<Definition>,
        k: &Gf<W>,
        parameters: Parameters,
        solver: Solver,
    ) -> Result<Box<dyn Engine<W>>> {
        Ok(Box::new(PowerDecoder(KeyEquations::new(
            code, k, parameters, solver,
        )?)))
    }
}

/// The number of errors up to which a second solution is unlikely; -1 if there is none.
pub(crate) fn expected_radius(code: &Definition, parameters: Parameters) -> i64 {
    let n = code.length() as i64;
    let m = code.divisor_degree();
    let s = parameters.multiplicity as i64;

    // Up to here, the equations for the powers up to l are at least as many as the free unknowns.
    let radius_with = |l: i64| {
        let surplus = n * s * (2 * l - s + 1) - l * (l + 1) * m - 2 * l;
        surplus.div_euclid(2 * s * (l + 1))
    };

    // The equations of a higher power may be of no use, but they do no harm.
    let best = (s..=parameters.list_size as i64).map(radius_with).max();
    best.unwrap_or(-1).clamp(-1, n)
}

struct PowerDecoder<W: Word>(KeyEquations<W>);

impl<W: Word> Engine<W> for PowerDecoder<W> {
    fn candidates(&self, word: &[Elem<W>], erased: &[bool]) -> Result<Vec<Vec<Elem<W>>>> {
        let equations = &self.0;
        let codewords = equations.modules.decode(word, erased, &|received| {
            let found = equations.message(received, &equations.solve(received))?;
            Ok(Vec::from_iter(found))
        })?;

        Ok(Vec::from_iter(closest(codewords, word, erased)))
    }
}

#[cfg(test)]
mod tests {
    use super::{Parameters, expected_radius};
    use crate::codes::definition::examples::reed_solomon;

    #[test]
    fn a_second_power_reaches_beyond_half_the_distance() {
        // The Reed–Solomon code [31, 4, 28].
        let code = reed_solomon(31, 3);
        let radius = |powers| expected_radius(&code, Parameters::new(1, powers).unwrap());

        assert_eq!(radius(1), 13);
        assert_eq!(radius(2), 17);
    }
}
