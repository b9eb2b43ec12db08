//! A place in words.

use super::{Coordinate, Place};
use crate::Result;
use fftower_algebra::Field;
use itertools::Itertools;
use std::fmt;

impl Place {
    /// The place in words: its coordinates if it is rational, else its degree and its prime. A
    /// number follows where that fits several places.
    pub fn describe(&self) -> Result<String> {
        if self.is_rational() {
            let coordinates = self.coordinates()?;
            let namesakes = self.curve.places_at(&coordinates)?;
            Ok(self.numbered(&self.format_coordinates(&coordinates), &namesakes))
        } else {
            let namesakes = self.curve.fibre_of_degree(self.prime(), self.degree())?;
            Ok(self.numbered(&self.format_degree_and_prime(), &namesakes))
        }
    }

    /// `place(text)`, with this place's number among all that the text fits.
    fn numbered(&self, text: &str, namesakes: &[Self]) -> String {
        let count = namesakes.len();
        match namesakes.iter().position(|other| other == self) {
            Some(index) if count > 1 => format!("place({text}; {} of {count})", index + 1),
            _ => format!("place({text})"),
        }
    }

    /// A name that takes no computation, and so cannot fail.
    fn describe_by_path(&self) -> String {
        let text = self.format_degree_and_prime();
        let path = &self.branch.key.path;
        if path.is_empty() {
            return format!("place({text})");
        }
        let numbers = path.iter().map(|position| position + 1).join(".");
        format!("place({text}; branch {numbers})")
    }

    fn format_coordinates(&self, coordinates: &[Coordinate]) -> String {
        let mut equations = Vec::new();
        for (name, coordinate) in self.curve.names().iter().zip(coordinates) {
            let value = match coordinate {
                Coordinate::Value(value) => self.curve.field().format(value),
                Coordinate::Pole => "infinity".to_owned(),
            };
            equations.push(format!("{name} = {value}"));
        }
        equations.join(", ")
    }

    fn format_degree_and_prime(&self) -> String {
        format!("degree {} over {}", self.degree(), self.format_prime())
    }

    fn format_prime(&self) -> String {
        self.prime().format(&self.curve.names()[0])
    }
}

/// As [`Place::describe`]. Where that meets a limit or an interrupt, the place is written as
/// `place(degree 1 over x; branch 2.1)`: over the zero of x, the second place that the first step
/// gave, and the first above that. No two places of a curve have the same such name.
impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.describe().unwrap_or_else(|_| self.describe_by_path()))
    }
}

impl fmt::Debug for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let path = &self.branch.key.path;
        write!(f, "place {path:?} over {}", self.format_prime())
    }
}
