//! Names that another system accepts, so that no name from a tower file can become a command.

use fftower_checker::latex::greek_name;

/// Each of these stops a session or loads code in one of the systems, so no script uses them.
const COMMANDS: &str = "exit import quit";

/// The names that are not free in the scripts for one system, with spaces between them.
pub(super) struct Taken {
    pub(super) by_system: &'static str,
    pub(super) by_script: &'static str,
}

impl Taken {
    /// Why a name cannot stay as it is, if it cannot.
    fn objection(&self, name: &str) -> Option<&'static str> {
        let is_in = |list: &str| list.split_whitespace().any(|word| word == name);

        if !is_identifier(name) {
            Some("is no plain name")
        } else if is_in(self.by_system) || is_in(COMMANDS) {
            Some("is reserved")
        } else if is_in(self.by_script) {
            Some("names something else in this script")
        } else {
            None
        }
    }
}

/// The names in a script, and a sentence on each that differs from the original.
pub(super) struct Renaming {
    pub(super) names: Vec<String>,
    pub(super) notes: Vec<String>,
}

/// Gives each original a name of its own that is free, and keeps every name that it can.
pub(super) fn rename(originals: &[&str], taken: &Taken) -> Renaming {
    let objection = |index: usize| {
        let is_repeated = originals[..index].contains(&originals[index]);
        let repetition = is_repeated.then_some("has a second meaning");
        taken.objection(originals[index]).or(repetition)
    };

    let mut names: Vec<String> = Vec::new();
    let mut notes = Vec::new();
    for (index, &original) in originals.iter().enumerate() {
        let Some(objection) = objection(index) else {
            names.push(original.to_owned());
            continue;
        };

        let is_free = |name: &str| {
            taken.objection(name).is_none()
                && !originals.contains(&name)
                && !names.iter().any(|earlier| earlier == name)
        };
        let mut name = respelled(original);
        if !is_free(&name) {
            name = format!("v_{index}");
        }
        while !is_free(&name) {
            name.push('_');
        }

        notes.push(format!(
            "`{original}` {objection}, and is called {name} here."
        ));
        names.push(name);
    }
    Renaming { names, notes }
}

/// Whether all three systems read this as one name.
fn is_identifier(name: &str) -> bool {
    name.starts_with(|c: char| c.is_ascii_alphabetic())
        && name.chars().all(|c| c.is_ascii_alphanumeric() || c == '_')
}

/// `x[1]` as `x1`, and `α[1]` as `alpha_1`.
fn respelled(name: &str) -> String {
    let mut plain = String::new();
    for c in name.chars() {
        match greek_name(c) {
            Some(greek) => plain += &format!("{greek}_"),
            None if c == '[' || c == ']' => {}
            None => plain.push(c),
        }
    }
    plain
}

#[cfg(test)]
mod tests {
    use super::{Taken, rename};

    #[test]
    fn a_new_name_never_takes_one_that_stays() {
        let taken = Taken {
            by_system: "ring",
            by_script: "R",
        };
        let originals = ["x[1]", "x1", "wz", "ring", "v_3", "α[2]", "R", "wz"];
        let expected = ["v_0", "x1", "wz", "v_3_", "v_3", "alpha_2", "v_6", "v_7"];

        let renaming = rename(&originals, &taken);
        assert_eq!(renaming.names, expected);
        assert_eq!(
            renaming.notes[1],
            "`ring` is reserved, and is called v_3_ here."
        );
    }
}
