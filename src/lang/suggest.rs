//! What to say of a name that is not known.

/// A longer name is no slip of the hand, and comparing it would take long.
const LONGEST_TYPO: usize = 64;

/// A name is taken for a product of at most this many others.
const MOST_FACTORS: usize = 8;

/// The candidate nearest in spelling, if at most a third of the letters differ.
pub(super) fn nearest<'a>(
    name: &str,
    candidates: impl IntoIterator<Item = &'a str>,
) -> Option<&'a str> {
    if name.len() >= LONGEST_TYPO {
        return None;
    }

    let lower = name.to_lowercase();
    let (distance, best) = candidates
        .into_iter()
        .filter(|other| other.len() < 2 * LONGEST_TYPO)
        .map(|other| {
            let distance = strsim::damerau_levenshtein(&lower, &other.to_lowercase());
            (distance, other)
        })
        .min()?;

    let is_near = distance <= (name.chars().count() + 1) / 3;
    is_near.then_some(best)
}

/// The message for a name that is none of the `known` values or `functions`.
pub(super) fn unknown(name: &str, known: &[&str], functions: &[&str]) -> String {
    // xy
    if let Some(factors) = as_product(name, known) {
        return format!(
            "unknown name `{name}`; for a product write `{}`",
            factors.join("*")
        );
    }

    // x3
    let stem = name.trim_end_matches(|c: char| c.is_ascii_digit());
    if stem != name && known.contains(&stem) {
        let exponent = &name[stem.len()..];
        return format!("unknown name `{name}`; for a power write `{stem}^{exponent}`");
    }

    let all = known.iter().chain(functions).copied();
    match with_other_subscripts(name, known).or_else(|| nearest(name, all)) {
        Some(other) => format!("unknown name `{name}`; did you mean `{other}`?"),
        None => format!("unknown name `{name}`"),
    }
}

/// A name without its subscripts: the `x` of `x[2]`.
pub(super) fn base_of(name: &str) -> &str {
    name.split('[').next().unwrap_or(name)
}

/// The nearest known name that has the same base and some subscripts.
fn with_other_subscripts<'a>(name: &str, known: &[&'a str]) -> Option<&'a str> {
    known
        .iter()
        .copied()
        .filter(|other| other.contains('[') && base_of(other) == base_of(name))
        .min_by_key(|other| strsim::levenshtein(name, other))
}

/// Two or more known names that spell `name` one after another, the longest first.
fn as_product<'a>(name: &str, known: &[&'a str]) -> Option<Vec<&'a str>> {
    let mut factors = Vec::new();
    let mut rest = name;

    while !rest.is_empty() && factors.len() < MOST_FACTORS {
        let fitting = known.iter().filter(|factor| rest.starts_with(**factor));
        let factor = fitting.max_by_key(|factor| factor.len())?;
        factors.push(*factor);
        rest = &rest[factor.len()..];
    }

    (rest.is_empty() && factors.len() > 1).then_some(factors)
}
