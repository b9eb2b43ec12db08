//! One word, as people paste it: symbols, or elements as SageMath, Magma and GAP print them.

use fftower::algebra::{Elem, Field, FiniteField, Gf};
use fftower::codes::Symbols;

pub(crate) struct Word {
    pub(crate) symbols: Symbols,
    /// The positions of the `?`, which hold 0.
    pub(crate) erasures: Vec<usize>,
}

type Result<T> = std::result::Result<T, String>;

struct Scanner<'a> {
    field: &'a Gf,
    rest: &'a str,
    /// Whether an element has been written with the generator, and the first symbol of p or more.
    has_generator: bool,
    large: Option<(usize, u64)>,
}

fn is_blank(c: char) -> bool {
    c.is_whitespace() || "\"'\u{feff}\u{200b}\u{1a}".contains(c)
}

/// Reads a word of `length` symbols from text that has no comment. An error names the position.
pub(crate) fn parse(text: &[u8], field: &Gf, length: usize) -> Result<Word> {
    let word = match plain(text, field, length) {
        Some(symbols) => Word {
            symbols,
            erasures: Vec::new(),
        },
        None => Scanner {
            field,
            rest: &String::from_utf8_lossy(text),
            has_generator: false,
            large: None,
        }
        .word()?,
    };
    match word.symbols.len() {
        found if found == length => Ok(word),
        found => Err(format!(
            "position {}: expected {length} symbols, found {found}",
            found.min(length)
        )),
    }
}

/// The common case, quickly: nothing but symbols of the field and spaces.
fn plain(text: &[u8], field: &Gf, length: usize) -> Option<Symbols> {
    let mut symbols = Symbols::with_capacity(field, length.min(text.len()));
    for digits in text
        .split(|&byte| byte == b' ')
        .filter(|digits| !digits.is_empty())
    {
        let symbol = digits.iter().try_fold(0u64, |value, byte| {
            value
                .checked_mul(10)?
                .checked_add(char::from(*byte).to_digit(10)?.into())
        })?;
        symbols.push(symbol).ok()?;
    }
    Some(symbols)
}

impl<'a> Scanner<'a> {
    fn word(&mut self) -> Result<Word> {
        let (mut word, mut brackets) = (
            Word {
                symbols: Symbols::zero(self.field, 0),
                erasures: Vec::new(),
            },
            Vec::new(),
        );
        let mut may_separate = false;
        loop {
            self.rest = self.rest.trim_start_matches(is_blank);
            let position = word.symbols.len();
            let located = |message: String| format!("position {position}: {message}");
            let Some(c) = self.rest.chars().next() else {
                break;
            };
            if let Some(close) = "([{<".find(c).and_then(|i| ")]}>".chars().nth(i)) {
                brackets.push(close);
            } else if ")]}>".contains(c) {
                brackets
                    .pop()
                    .filter(|&close| close == c)
                    .ok_or_else(|| located(format!("`{c}` closes no bracket")))?;
            } else if c == ',' || c == ';' {
                // GAP ends a line with two semicolons.
                if !std::mem::take(&mut may_separate)
                    && !self.rest.chars().all(|c| c == ';' || is_blank(c))
                {
                    return Err(located(
                        "a symbol is missing here; write ? for an erasure".to_owned(),
                    ));
                }
            } else {
                let symbol = if self.eat("?") {
                    None
                } else {
                    Some(self.symbol(position).map_err(located)?)
                };
                if !self
                    .rest
                    .starts_with(|c: char| is_blank(c) || ",;)]}>".contains(c))
                    && !self.rest.is_empty()
                {
                    return Err(located(self.unreadable()));
                }
                word.erasures.extend(symbol.is_none().then_some(position));
                word.symbols.push(symbol.unwrap_or(0)).map_err(|_| {
                    located(format!(
                        "{} is no symbol of {}",
                        symbol.unwrap_or(0),
                        self.field
                    ))
                })?;
                may_separate = true;
                continue;
            }
            self.rest = &self.rest[c.len_utf8()..];
        }
        match (brackets.last(), self.large.filter(|_| self.has_generator)) {
            (Some(close), _) => Err(format!(
                "position {}: a `{close}` is missing",
                word.symbols.len()
            )),
            (_, Some((position, symbol))) => Err(format!(
                "position {position}: among field elements, {symbol} could be a symbol or a multiple of 1; use one notation"
            )),
            _ => Ok(word),
        }
    }

    fn unreadable(&self) -> String {
        let text: String = self
            .rest
            .trim_start()
            .chars()
            .take_while(|c| !c.is_whitespace())
            .take(20)
            .filter(|c| !c.is_control())
            .collect();
        format!(
            "cannot read `{text}`; a symbol is an integer from 0 to {}, or an element such as {name}^2 + 1",
            self.field.order() - 1,
            name = self.field.name()
        )
    }

    /// Reads `token`, with any white space before it, if it is there.
    fn eat(&mut self, token: &str) -> bool {
        self.rest
            .trim_start()
            .strip_prefix(token)
            .map(|rest| self.rest = rest)
            .is_some()
    }

    fn take(&mut self, accept: impl Fn(char) -> bool) -> &'a str {
        let text = self.rest.trim_start();
        let taken;
        (taken, self.rest) = text.split_at(text.find(|c| !accept(c)).unwrap_or(text.len()));
        taken
    }

    fn integer(&mut self) -> Result<u64> {
        match self.take(|c| c.is_ascii_digit()) {
            "" => Err(self.unreadable()),
            digits => digits.parse().map_err(|_| {
                format!(
                    "an integer of {} digits is no symbol of {}",
                    digits.len(),
                    self.field
                )
            }),
        }
    }

    fn exponent(&mut self) -> Result<u64> {
        if self.eat("^") || self.eat("**") {
            self.integer()
        } else {
            Ok(1)
        }
    }

    fn symbol(&mut self, position: usize) -> Result<u64> {
        let (k, start) = (self.field, self.rest);
        if start.starts_with(|c: char| c.is_ascii_digit()) {
            let symbol = self.integer()?;
            if !self.rest.trim_start().starts_with(['*', '+']) {
                self.large = self
                    .large
                    .or((symbol >= k.characteristic()).then_some((position, symbol)));
                return Ok(symbol);
            }
            self.rest = start;
        }
        let mut sum = k.zero();
        loop {
            let mut term = self.factor()?;
            while self.eat("*") {
                term = k.mul(&term, &self.factor()?);
            }
            sum = k.add(&sum, &term);
            if !self.eat("+") {
                return Ok(k.symbol(sum));
            }
        }
    }

    fn factor(&mut self) -> Result<Elem> {
        let (k, start) = (self.field, self.rest);
        if start.trim_start().starts_with(|c: char| c.is_ascii_digit()) {
            let n = self.integer()?;
            return k
                .element(n)
                .filter(|_| n < k.characteristic())
                .ok_or_else(|| {
                    format!(
                        "a coefficient must be below {}, and {n} is not",
                        k.characteristic()
                    )
                });
        }
        let name = self.take(|c| c.is_alphanumeric() || "_.$".contains(c));
        self.has_generator = true;
        let base = if name == "Z" && self.eat("(") {
            let order = self
                .integer()?
                .checked_pow(self.exponent()?.try_into().unwrap_or(u32::MAX));
            if !self.eat(")") {
                return Err(self.unreadable());
            }
            self.conway_root(order.unwrap_or(0))?
        } else if name == k.name() {
            k.generator()
        } else if name.ends_with(".1") && k.absolute_degree() > 1
            || name == format!("z{}", k.absolute_degree())
        {
            // Magma's K.1 and SageMath's z2 are roots of the Conway polynomial.
            self.conway_root(k.order())?
        } else {
            self.rest = start;
            return Err(self.unreadable());
        };
        Ok(k.pow(&base, self.exponent()?))
    }

    /// GAP's Z(order).
    fn conway_root(&self, order: u64) -> Result<Elem> {
        let k = self.field;
        let is_subfield = Gf::prime_power(order)
            .is_ok_and(|(p, m)| p == k.characteristic() && k.absolute_degree().is_multiple_of(m));
        if !is_subfield {
            return Err(format!("Z({order}) does not lie in {k}"));
        }
        if k.is_conway() {
            return Ok(k.pow(&k.generator(), (k.order() - 1) / (order - 1)));
        }
        let prime_field = Gf::new(order).ok().filter(|_| order == k.characteristic());
        prime_field
            .and_then(|prime| k.element(prime.symbol(prime.generator())))
            .ok_or_else(|| {
                format!("this notation assumes the Conway polynomial, and the field is {k}")
            })
    }
}
