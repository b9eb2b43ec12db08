//! Sums of products as text that the tower language, SageMath and Magma all read.
//!
//! The functions take and return text, so they serve every kind of coefficient. They rely on one
//! convention: the signs of a sum have spaces around them, and no other operator does.
//!
//! ```
//! use fftower_algebra::format::{power, sum, term};
//!
//! let terms = [term("a + 1", &power("x", 2)), term("-1", &power("x", 1))];
//! assert_eq!(sum(terms), "(a + 1)*x^2 - x");
//! ```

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
    if is_sum(text) {
        format!("({text})")
    } else {
        text.to_owned()
    }
}

/// Whether `text` has a space outside all brackets.
fn is_sum(text: &str) -> bool {
    let mut depth = 0;
    for character in text.chars() {
        match character {
            '(' => depth += 1,
            ')' => depth -= 1,
            ' ' if depth == 0 => return true,
            _ => {}
        }
    }
    false
}

/// A coefficient times a monomial, which is empty for 1.
pub fn term(coefficient: &str, monomial: &str) -> String {
    if monomial.is_empty() {
        return coefficient.to_owned();
    }

    match coefficient {
        "1" => monomial.to_owned(),
        "-1" => format!("-{monomial}"),
        _ => format!("{}*{monomial}", factor(coefficient)),
    }
}

/// The sum of the terms, or `0`.
pub fn sum(terms: impl IntoIterator<Item = String>) -> String {
    let mut terms = terms.into_iter();
    let Some(mut text) = terms.next() else {
        return "0".to_owned();
    };

    for term in terms {
        append_term(&mut text, &term);
    }
    text
}

/// A term with a minus sign is subtracted, so that `+ -` never appears.
fn append_term(sum: &mut String, term: &str) {
    if let Some(negated) = term.strip_prefix('-') {
        sum.push_str(" - ");
        sum.push_str(negated);
    } else {
        sum.push_str(" + ");
        sum.push_str(term);
    }
}

/// A quotient, with the brackets that it needs.
pub fn quotient(numerator: &str, denominator: &str) -> String {
    if denominator == "1" {
        return numerator.to_owned();
    }

    let numerator = factor(numerator);
    if denominator.contains([' ', '*', '/']) {
        format!("{numerator}/({denominator})")
    } else {
        format!("{numerator}/{denominator}")
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn brackets_stand_only_where_they_are_needed() {
        assert_eq!(factor("x + 1"), "(x + 1)");
        assert_eq!(factor("(x + 1)*y"), "(x + 1)*y");
        assert_eq!(quotient("x + 1", "2*y"), "(x + 1)/(2*y)");
        assert_eq!(quotient("2*x", "y^2"), "2*x/y^2");
        assert_eq!(quotient("x + 1", "1"), "x + 1");
    }
}
