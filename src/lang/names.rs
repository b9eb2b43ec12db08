//! What to say of a name that is not known.

/// The candidate nearest in spelling, if one is near.
pub(super) fn nearest<'a>(
    name: &str,
    candidates: impl Iterator<Item = &'a str>,
) -> Option<&'a str> {
    let lower = name.to_lowercase();
    let distances =
        candidates.filter(|other| other.len().abs_diff(name.len()) < 16 && name.len() < 64);
    let (distance, best) = distances
        .map(|other| {
            (
                strsim::damerau_levenshtein(&lower, &other.to_lowercase()),
                other,
            )
        })
        .min()?;
    (distance <= (name.chars().count() + 1) / 3).then_some(best)
}

/// The message for a name that is none of the `known` values or `functions`.
pub(super) fn unknown<'a>(
    name: &str,
    known: &[&'a str],
    functions: impl Iterator<Item = &'a str>,
) -> String {
    if let Some(factors) = factors(name, known).filter(|factors| factors.len() > 1) {
        return format!(
            "unknown name `{name}`; for a product write `{}`",
            factors.join("*")
        );
    }
    let stem = name.trim_end_matches(|c: char| c.is_ascii_digit());
    let subscripted = known.iter().filter(|other| {
        other
            .strip_prefix(name.split('[').next().unwrap_or(name))
            .is_some_and(|rest| rest.starts_with('['))
    });
    match (
        subscripted
            .min_by_key(|other| strsim::levenshtein(name, other))
            .copied(),
        nearest(name, known.iter().copied().chain(functions)),
    ) {
        _ if stem != name && known.contains(&stem) => {
            format!(
                "unknown name `{name}`; for a power write `{stem}^{}`",
                &name[stem.len()..]
            )
        }
        (Some(other), _) | (_, Some(other)) => {
            format!("unknown name `{name}`; did you mean `{other}`?")
        }
        _ => format!("unknown name `{name}`"),
    }
}

/// The known names that spell `name` one after another, the longest first.
fn factors<'a>(mut name: &str, known: &[&'a str]) -> Option<Vec<&'a str>> {
    let mut factors = Vec::new();
    while !name.is_empty() && factors.len() < 8 {
        let factor = known
            .iter()
            .filter(|factor| name.starts_with(**factor))
            .max_by_key(|factor| factor.len())?;
        factors.push(*factor);
        name = &name[factor.len()..];
    }
    name.is_empty().then_some(factors)
}
