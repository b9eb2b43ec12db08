//! Expressions and plain text as LaTeX. Nothing in the input can become a command.

use fftower::algebra::{Field, FiniteField, Gf};
use fftower::lang::greek_name;
use itertools::Itertools;

/// Text for outside a formula.
pub(super) fn text(plain: &str) -> String {
    let escape = |c: char| match c {
        '#' | '$' | '%' | '&' | '_' | '{' | '}' => format!("\\{c}"),
        ' ' | '.' | ',' | ':' | ';' | '-' | '(' | ')' | '[' | ']' | '=' | '+' | '/' | '*' => {
            c.to_string()
        }
        _ if c.is_ascii_alphanumeric() => c.to_string(),
        _ => greek_name(c).map_or_else(
            || format!("U+{:04X}", c as u32),
            |name| format!("\\ensuremath{{\\{name}}}"),
        ),
    };
    plain.chars().map(escape).collect()
}

/// An expression, for inside a formula. It may break after a comma.
pub(super) fn formula(mut expression: &str) -> String {
    let mut out = String::new();
    while let Some(c) = expression.chars().next() {
        let run = |from: usize, accept: fn(char) -> bool| {
            from + expression[from..]
                .find(|c| !accept(c))
                .unwrap_or(expression.len() - from)
        };
        let mut end = c.len_utf8();
        match c {
            '^' => {
                end = run(1 + usize::from(expression[1..].starts_with('-')), |c| {
                    c.is_ascii_digit()
                });
                out += &format!("^{{{}}}", &expression[1..end]);
            }
            '*' => out += "\\,",
            ',' => out += ",\\allowbreak ",
            _ if c.is_alphabetic() => {
                end = run(0, |c| c.is_alphanumeric() || c == '_');
                let stem = expression[..end].trim_end_matches(|c: char| c.is_ascii_digit());
                let mut subscripts = Vec::from_iter(
                    Some(&expression[stem.len()..end]).filter(|digits| !digits.is_empty()),
                );
                while let Some((index, _)) = expression[end..]
                    .strip_prefix('[')
                    .and_then(|rest| rest.split_once(']'))
                    .filter(|(index, _)| index.bytes().all(|b| b.is_ascii_digit()))
                {
                    subscripts.push(index);
                    end += index.len() + 2;
                }
                out += &match stem
                    .chars()
                    .exactly_one()
                    .ok()
                    .map(|letter| (letter, greek_name(letter)))
                {
                    Some((_, Some(name))) => format!("{{\\{name}}}"),
                    Some((letter, _)) if letter.is_ascii() => letter.to_string(),
                    _ => format!("\\textup{{{}}}", text(stem)),
                };
                out.extend(
                    (!subscripts.is_empty()).then(|| format!("_{{{}}}", subscripts.join(","))),
                );
            }
            _ => out += &text(&c.to_string()),
        }
        expression = &expression[end..];
    }
    out
}

/// The sentences that introduce a field and a curve over it.
pub(super) fn curve(field: &Gf, name: &str, variables: &[String], equations: &[String]) -> String {
    let modulus = format!(
        " = \\mathbb{{F}}_{{{}}}({})$ with ${} = 0",
        field.characteristic(),
        formula(field.name()),
        formula(&field.format_modulus())
    );
    let head = format!(
        "Let $K = \\mathbb{{F}}_{{{}}}{}$, and let ${} = K({})$",
        field.order(),
        if field.absolute_degree() > 1 {
            &modulus
        } else {
            ""
        },
        formula(name),
        formula(&variables.join(", "))
    );
    match equations {
        [] => head + ".",
        _ => format!(
            "{head}, where\n\\begin{{gather*}}\n{}.\n\\end{{gather*}}",
            equations
                .iter()
                .map(|equation| format!("  {} = 0", formula(equation)))
                .join(", \\\\\n")
        ),
    }
}
