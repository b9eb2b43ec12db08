//! The names in a statement: one for each thing, and no two that look alike.
//!
//! A certificate chooses names for its curve, its variables and so on. The statement keeps such a
//! name where it can, and gives the thing another where the name could mislead. That is harmless,
//! since the statement introduces everything that it speaks of. The letters that the statement
//! needs for itself, such as K and t, give way to those of the certificate.

use crate::latex::{Notation, greek_name};
use std::collections::{BTreeMap, BTreeSet};

/// The words that have a fixed meaning inside a formula.
const RESERVED: [&str; 11] = [
    "GF",
    "infinity",
    "place",
    "places",
    "split",
    "zeros",
    "poles",
    "divisor",
    "evaluation",
    "differential",
    "shifted",
];

/// A longer name is cut, since the statement may repeat it in every term.
const LONGEST_NAME: usize = 48;

/// After this many marks a name gets a number too, so that a crowd of twins takes little time.
const MOST_MARKS: usize = 80;

/// Unicode counts these fillers as letters, but they print as nothing.
const INVISIBLE_LETTERS: [char; 4] = ['\u{115f}', '\u{1160}', '\u{3164}', '\u{ffa0}'];

/// Letters that many fonts draw like the Latin letter beside them.
const TWINS: [(char, char); 7] = [
    ('I', 'l'),
    ('ι', 'i'),
    ('κ', 'k'),
    ('ν', 'v'),
    ('ρ', 'p'),
    ('υ', 'u'),
    ('χ', 'x'),
];

pub(crate) fn has_invisible_letter(name: &str) -> bool {
    name.contains(INVISIBLE_LETTERS)
}

#[derive(Clone, Debug)]
pub(crate) struct Names {
    pub(crate) variables: Vec<String>,
    pub(crate) curve: String,
    pub(crate) generator: String,
    /// For each defined name that a claim is about, the name that is printed.
    pub(crate) subjects: BTreeMap<String, String>,
    /// The K of the constant field.
    pub(crate) field: String,
    /// The t of a uniformiser.
    pub(crate) uniformiser: String,
    /// The O of O(t^3).
    pub(crate) remainder: String,
    /// The e, f and d of a place.
    pub(crate) splitting: [String; 3],
    /// The P of the listed places `P[0]`, `P[1]`, ….
    place_stem: String,
    /// The z of the generators z1, z2, … of a residue field.
    root_stem: String,
}

impl Names {
    pub(crate) fn new(tower: &crate::Tower, defined: Vec<&str>) -> Self {
        let mut taken = Taken(RESERVED.map(look).into());

        let variables = tower
            .variables
            .iter()
            .map(|name| taken.keep(name))
            .collect();
        let curve = taken.keep(&tower.curve);
        let generator = taken.keep(&tower.generator);

        let mut subjects = BTreeMap::new();
        for name in defined {
            let entry = subjects.entry(name.to_owned());
            entry.or_insert_with(|| taken.keep(name));
        }

        Self {
            variables,
            curve,
            generator,
            subjects,
            field: taken.first_free(&["K", "k", "L"]),
            uniformiser: taken.first_free(&["t", "s", "τ"]),
            remainder: taken.first_free(&["O", "BigO"]),
            splitting: ["e", "f", "d"].map(|letter| taken.first_free(&[letter])),
            place_stem: taken.free_stem("P", "Q"),
            root_stem: taken.free_stem("z", "r"),
        }
    }

    /// The base variable.
    pub(crate) fn x(&self) -> &str {
        &self.variables[0]
    }

    /// The place with this index in the witness.
    pub(crate) fn place(&self, index: usize) -> String {
        format!("{}[{index}]", self.place_stem)
    }

    /// The first `count` generators of a residue field.
    pub(crate) fn roots(&self, count: usize) -> Vec<String> {
        (1..=count)
            .map(|i| format!("{}{i}", self.root_stem))
            .collect()
    }

    /// A way to set these names in which they stay different. Only the certificate's can merge.
    pub(crate) fn notation(&self) -> Notation {
        let others = [&self.curve, &self.generator]
            .into_iter()
            .chain(self.subjects.values());
        Notation::new(self.variables.iter().chain(others))
    }
}

/// The looks of the names that have been given out.
struct Taken(BTreeSet<String>);

impl Taken {
    /// A name of the certificate, or the nearest thing to it that is safe.
    fn keep(&mut self, name: &str) -> String {
        self.first_free(&[&in_plain_letters(name)])
    }

    /// Gives out the first candidate that is free. If none is, the first gets a mark: `x_b`.
    fn first_free(&mut self, candidates: &[&str]) -> String {
        for candidate in candidates {
            if self.0.insert(look(candidate)) {
                return (*candidate).to_owned();
            }
        }

        let first = candidates[0];
        let (word, subscripts) = first.split_at(first.find('[').unwrap_or(first.len()));
        let mut marked = format!("{word}_");
        loop {
            marked.push('b');
            if marked.len() > word.len() + MOST_MARKS {
                marked = format!("{marked}{}", self.0.len());
            }
            let name = format!("{marked}{subscripts}");
            if self.0.insert(look(&name)) {
                return name;
            }
        }
    }

    /// A stem that no name consists of, together with a number or a subscript.
    fn free_stem(&self, first: &str, second: &str) -> String {
        let mut stem = first.to_owned();
        while self.0.iter().any(|name| is_numbered(name, &stem)) {
            stem = if stem == first {
                second.to_owned()
            } else {
                stem + second
            };
        }
        stem
    }
}

fn is_numbered(name: &str, stem: &str) -> bool {
    name.strip_prefix(stem)
        .is_some_and(|rest| rest.starts_with(|c: char| c == '[' || c.is_ascii_digit()))
}

/// Names with the same look could be taken for each other.
fn look(name: &str) -> String {
    name.chars().map(latin_twin).collect()
}

fn latin_twin(letter: char) -> char {
    match TWINS.iter().find(|(other, _)| *other == letter) {
        Some((_, twin)) => *twin,
        None => letter,
    }
}

/// The name in ASCII and lower-case Greek. Any other letter could imitate one of those or turn the
/// line around, and LaTeX cannot set it, so it is spelled by its number: Cyrillic х is `u0445`.
fn in_plain_letters(name: &str) -> String {
    let mut plain = String::new();
    for letter in name.chars().take(LONGEST_NAME + 1) {
        if letter.is_ascii() || greek_name(letter).is_some() {
            plain.push(letter);
        } else {
            plain += &format!("u{:04x}", letter as u32);
        }
    }

    if plain.chars().count() > LONGEST_NAME {
        let word = plain.chars().take_while(|&c| c != '[');
        return word.take(LONGEST_NAME).collect();
    }
    plain
}

#[cfg(test)]
mod tests {
    use super::*;

    fn names(curve: &str, variables: &[&str], subject: Option<&str>) -> Names {
        let tower = crate::Tower {
            order: 2,
            generator: "a".into(),
            modulus: vec![1, 1],
            curve: curve.into(),
            variables: variables.iter().map(|&name| name.into()).collect(),
            equations: Vec::new(),
            definitions: Default::default(),
        };
        Names::new(&tower, subject.into_iter().collect())
    }

    #[test]
    fn the_statement_gives_way_to_the_certificate() {
        let names = names("K", &["t", "z1", "e"], Some("P[0]"));

        assert_eq!([&names.field, &names.uniformiser], ["k", "s"]);
        assert_eq!(names.place(0), "Q[0]");
        assert_eq!(names.roots(2), ["r1", "r2"]);
        assert_eq!(names.splitting, ["e_b", "f", "d"]);
    }

    #[test]
    fn a_name_that_could_mislead_is_changed() {
        let names = names("poles", &["x", "\u{445}", "v[1]", "ν[1]", "α"], None);

        assert_eq!(names.variables, ["x", "u0445", "v[1]", "ν_b[1]", "α"]);
        assert_eq!(names.curve, "poles_b");
    }
}
