//! Expressions and plain text as LaTeX. Nothing in the input can become a command.
//!
//! ```
//! use fftower_checker::latex;
//!
//! assert_eq!(latex::formula("x[1]^12 + 3*α"), "x_{1}^{12} + 3\\,{\\alpha}");
//! assert_eq!(latex::prose("`y` has 50% more"), "$y$ has 50\\% more");
//! ```

use std::collections::BTreeMap;

/// The lower-case Greek letters from α on, as LaTeX names them. It has no command for omicron.
const GREEK: [&str; 25] = [
    "alpha", "beta", "gamma", "delta", "epsilon", "zeta", "eta", "theta", "iota", "kappa",
    "lambda", "mu", "nu", "xi", "", "pi", "rho", "varsigma", "sigma", "tau", "upsilon", "phi",
    "chi", "psi", "omega",
];

/// A line of source is folded near this length, since TeX cannot read a very long one.
const SOURCE_WIDTH: usize = 200;

/// A product may break after this many factors. TeX by itself breaks only at `+`, `-` and `=`.
const FACTORS_ON_A_LINE: usize = 4;

/// A display with more lines, or with a longer source line, might not fit the page unbroken.
const SHORT_DISPLAY_LINES: usize = 8;
const SHORT_DISPLAY_WIDTH: usize = 72;

/// The LaTeX name of a lower-case Greek letter, without its backslash.
pub fn greek_name(letter: char) -> Option<&'static str> {
    let index = (letter as usize).checked_sub('α' as usize)?;
    GREEK.get(index).copied().filter(|name| !name.is_empty())
}

/// Text for outside a formula.
pub fn text(plain: &str) -> String {
    let mut latex = String::new();
    for c in plain.chars() {
        match (c, greek_name(c)) {
            ('#' | '$' | '%' | '&' | '_' | '{' | '}', _) => latex += &format!("\\{c}"),
            _ if c.is_ascii_alphanumeric() || " .,:;-()[]=+/*".contains(c) => latex.push(c),
            (_, Some(name)) => latex += &format!("\\ensuremath{{\\{name}}}"),
            (_, None) => latex += &format!("U+{:04X}", c as u32),
        }
    }
    latex
}

/// An expression, for inside a formula. A long one can break across lines.
///
/// Different names look different: `x[1]` gets a subscript, and `x1` does not.
/// [`Notation`] gives `x1` one too, where that is safe.
pub fn formula(expression: &str) -> String {
    Notation::default().formula(expression)
}

/// Text in which formulas stand between backticks.
pub fn prose(marked: &str) -> String {
    Notation::default().prose(marked)
}

/// Formulas that are already LaTeX, on centred lines, with commas between them and a full stop at
/// the end. One that is too long for its line breaks. It needs `amsmath`.
pub fn displayed(formulas: &[String]) -> String {
    let is_short = formulas.len() <= SHORT_DISPLAY_LINES
        && formulas.iter().all(|f| f.len() <= SHORT_DISPLAY_WIDTH);

    if is_short {
        let lines = formulas.join(", \\\\\n  ");
        format!("\\begin{{gather*}}\n  {lines}.\n\\end{{gather*}}")
    } else {
        // Only a formula in running text breaks by itself.
        let lines = formulas.join("$, \\par\\smallskip\n  $");
        format!("\\begin{{center}}\n  ${lines}$.\n\\end{{center}}")
    }
}

/// How the names of one document are set.
///
/// The digits that end a name become a subscript, unless two names would then look the same.
///
/// ```
/// use fftower_checker::latex::Notation;
///
/// assert_eq!(Notation::new(["x1", "x2"]).formula("x1*x2"), "x_{1}\\,x_{2}");
/// assert_eq!(Notation::new(["x1", "x[1]"]).formula("x1*x[1]"), "\\textup{x1}\\,x_{1}");
/// ```
#[derive(Clone, Copy, Debug, Default)]
pub struct Notation {
    lowers_digits: bool,
}

impl Notation {
    /// The notation for a document that uses these names.
    pub fn new(names: impl IntoIterator<Item = impl AsRef<str>>) -> Self {
        let lowering = Self {
            lowers_digits: true,
        };

        let mut names_by_look = BTreeMap::new();
        for name in names {
            let name = name.as_ref();
            let earlier = names_by_look.insert(lowering.formula(name), name.to_owned());
            if earlier.is_some_and(|earlier| earlier != name) {
                return Self::default();
            }
        }
        lowering
    }

    /// Whether the digits that end a name become a subscript.
    pub fn lowers_digits(self) -> bool {
        self.lowers_digits
    }

    /// As [`prose`], in this notation.
    pub fn prose(self, marked: &str) -> String {
        let mut latex = String::new();
        for (index, part) in marked.split('`').enumerate() {
            let is_formula = index % 2 == 1;
            if is_formula {
                latex += &format!("${}$", self.formula(part));
            } else {
                latex += &text(part);
            }
        }
        fold_lines(&latex)
    }

    /// As [`formula`], in this notation.
    pub fn formula(self, expression: &str) -> String {
        let mut latex = String::new();
        let mut rest = expression;
        let mut product = Product::default();
        let mut outer_products = Vec::new();

        while let Some(c) = rest.chars().next() {
            if c.is_alphabetic() {
                latex += &self.name(&mut rest);
                continue;
            }
            rest = &rest[c.len_utf8()..];

            match c {
                '^' => latex += &exponent(&mut rest),
                '*' => latex += &product.sign_before(rest),
                ',' => latex += ",\\allowbreak ",
                _ => latex += &text(&c.to_string()),
            }

            match c {
                '/' => product.has_division = true,
                '+' | '-' | ',' | '=' => product = Product::default(),
                '(' => outer_products.push(std::mem::take(&mut product)),
                ')' => product = outer_products.pop().unwrap_or_default(),
                _ => {}
            }
        }
        fold_lines(&latex)
    }

    /// Sets the name that `rest` starts with, and moves past it.
    fn name(self, rest: &mut &str) -> String {
        let word = take_while(rest, |c| c.is_alphanumeric() || c == '_');
        let mut stem = word;
        let mut subscripts = Vec::new();

        let without_digits = word.trim_end_matches(|c: char| c.is_ascii_digit());
        if self.lowers_digits && without_digits != word {
            stem = without_digits;
            subscripts.push(&word[stem.len()..]);
        }
        while let Some(index) = take_index(rest) {
            subscripts.push(index);
        }

        if subscripts.is_empty() {
            letters(stem)
        } else {
            format!("{}_{{{}}}", letters(stem), subscripts.join(","))
        }
    }
}

/// What has been seen of the product that is being set.
#[derive(Default)]
struct Product {
    signs: usize,
    has_division: bool,
}

impl Product {
    /// The sign between two factors, where `rest` starts with the second.
    fn sign_before(&mut self, rest: &str) -> String {
        self.signs += 1;

        // With a mere space, 2*3 would read as 23, and 1/2*x as 1/(2*x).
        let starts_with_digit = rest.trim_start().starts_with(|c: char| c.is_ascii_digit());
        if self.has_division || starts_with_digit {
            " \\cdot ".to_owned()
        } else if self.signs.is_multiple_of(FACTORS_ON_A_LINE) {
            "\\,\\allowbreak ".to_owned()
        } else {
            "\\,".to_owned()
        }
    }
}

/// One letter is italic. A longer name is upright, so that it cannot be read as a product.
fn letters(stem: &str) -> String {
    let mut characters = stem.chars();
    if let (Some(letter), None) = (characters.next(), characters.next()) {
        if letter.is_ascii() {
            return letter.to_string();
        }
        if let Some(name) = greek_name(letter) {
            return format!("{{\\{name}}}");
        }
    }
    format!("\\textup{{{}}}", text(stem))
}

/// Sets the integer that follows a `^`, and moves past it.
fn exponent(rest: &mut &str) -> String {
    *rest = rest.trim_start();
    let sign = take_while(rest, |c| c == '-');
    let digits = take_while(rest, |c| c.is_ascii_digit());

    if digits.is_empty() {
        // What follows is no integer, so it stays on the line behind a visible sign.
        format!("\\mathbin{{\\uparrow}}{sign}")
    } else {
        format!("^{{{sign}{digits}}}")
    }
}

fn take_while<'a>(rest: &mut &'a str, accept: impl Fn(char) -> bool) -> &'a str {
    let end = rest.find(|c| !accept(c)).unwrap_or(rest.len());
    let (taken, after) = rest.split_at(end);
    *rest = after;
    taken
}

/// The digits of a leading `[12]`.
fn take_index<'a>(rest: &mut &'a str) -> Option<&'a str> {
    let mut inside = rest.strip_prefix('[')?;
    let digits = take_while(&mut inside, |c| c.is_ascii_digit());
    if digits.is_empty() {
        return None;
    }
    *rest = inside.strip_prefix(']')?;
    Some(digits)
}

/// Turns some spaces into line ends, which mean the same to TeX.
fn fold_lines(latex: &str) -> String {
    let mut folded = String::with_capacity(latex.len());
    let mut width = 0;
    for c in latex.chars() {
        if c == '\n' || (c == ' ' && width >= SOURCE_WIDTH) {
            folded.push('\n');
            width = 0;
        } else {
            folded.push(c);
            width += 1;
        }
    }
    folded
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_formula_reads_as_its_expression() {
        assert_eq!(formula("x ^ 3"), "x ^{3}");
        assert_eq!(formula("t^-2"), "t^{-2}");
        assert_eq!(formula("2*3*x"), "2 \\cdot 3\\,x");
        assert_eq!(formula("1/2*x + 2*x"), "1/2 \\cdot x + 2\\,x");
        assert_eq!(formula("1/(x + 1)*y"), "1/(x + 1) \\cdot y");
        assert_eq!(formula("xy*x[1][2]"), "\\textup{xy}\\,x_{1,2}");
    }

    #[test]
    fn no_input_becomes_a_command() {
        assert_eq!(formula("\\input{x}"), "U+005C\\textup{input}\\{x\\}");
    }

    #[test]
    fn a_long_formula_is_folded_and_can_break() {
        let long = formula(&vec!["x^2*y"; 1000].join(" + "));
        assert!(long.lines().all(|line| line.len() < 2 * SOURCE_WIDTH));
        assert!(displayed(&[long]).starts_with("\\begin{center}"));
    }
}
