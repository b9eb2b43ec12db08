//! Sums of products as text that the tower language, SageMath and Magma all read.

use crate::Field;

/// `name^exponent`; empty for exponent 0.
pub fn power(name: &str, exponent: i64) -> String {
    match exponent {
        0 => String::new(),
        1 => name.to_owned(),
        _ => format!("{name}^{exponent}"),
    }
}

/// `text`, in brackets if it is a sum.
pub fn factor(text: &str) -> String {
    let mut depth = 0;
    let is_sum = text.chars().any(|c| {
        depth += i32::from(c == '(') - i32::from(c == ')');
        depth == 0 && c == ' '
    });
    if is_sum {
        format!("({text})")
    } else {
        text.to_owned()
    }
}

/// A coefficient times a monomial, which is empty for 1.
pub fn term(coefficient: &str, monomial: &str) -> String {
    match (coefficient, monomial) {
        (_, "") => coefficient.to_owned(),
        ("1", _) => monomial.to_owned(),
        ("-1", _) => format!("-{monomial}"),
        _ => format!("{}*{monomial}", factor(coefficient)),
    }
}

/// The sum of the terms, or `0`.
pub fn sum(terms: impl IntoIterator<Item = String>) -> String {
    let add = |sum: String, term: String| match term.strip_prefix('-') {
        Some(rest) => sum + " - " + rest,
        None => sum + " + " + &term,
    };
    terms
        .into_iter()
        .reduce(add)
        .unwrap_or_else(|| "0".to_owned())
}

/// A quotient, with the brackets that it needs.
pub fn quotient(numerator: &str, denominator: &str) -> String {
    match denominator {
        "1" => numerator.to_owned(),
        _ if denominator.contains([' ', '*', '/']) => {
            format!("{}/({denominator})", factor(numerator))
        }
        _ => format!("{}/{denominator}", factor(numerator)),
    }
}

pub(crate) fn polynomial<F: Field>(field: &F, coefficients: &[F::Elem], name: &str) -> String {
    let terms = coefficients
        .iter()
        .enumerate()
        .rev()
        .filter(|(_, c)| !field.is_zero(c));
    sum(terms.map(|(i, c)| term(&field.format(c), &power(name, i as i64))))
}
