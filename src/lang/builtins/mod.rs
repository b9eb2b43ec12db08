//! The functions of the language.
//!
//! Each topic has a file with a table. An entry gives a function's name, its parameters, one line
//! of help and the Rust function that runs it, and also its claim if `prove` can certify it.

mod call;
mod code_claims;
mod codes;
mod curves;
mod derived;
mod divisors;
mod factors;
mod functions;
mod jacobians;
mod lists;
mod numbers;
mod place;
mod places;
mod symmetries;
mod weights;
mod words;

pub(super) use call::Call;

use super::error::Result;
use super::source::Span;
use super::syntax::Argument;
use super::{Interpreter, Value};
use fftower_towers::{Claim, Curve};
use itertools::Itertools;
use std::collections::BTreeMap;
use std::fmt;
use std::sync::LazyLock;

const TOPICS: &[&[Builtin]] = &[
    curves::ALL,
    places::ALL,
    divisors::ALL,
    jacobians::ALL,
    symmetries::ALL,
    functions::ALL,
    codes::ALL,
    derived::ALL,
    weights::ALL,
    words::ALL,
    numbers::ALL,
    factors::ALL,
    lists::ALL,
];

/// A function of the language.
///
/// ```
/// use fftower::lang::Builtin;
///
/// let places = Builtin::find("places").unwrap();
/// assert_eq!(places.signature(), "places(F, d?)");
/// assert!(Builtin::all().any(|builtin| builtin.name() == "genus"));
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Builtin {
    name: &'static str,
    parameters: &'static [Parameter],
    help: &'static str,
    run: Run,
    claim: Option<ReadClaim>,
    /// Whether the name before a bracket always means this function. That holds for the functions
    /// of the language's first version. Any other gives way to a user's value of the same name.
    is_reserved: bool,
}

type Run = fn(&mut Call) -> Result<Value>;

/// Reads the arguments of a call as the claim that a certificate is to prove.
pub(super) type ReadClaim = fn(&mut Call) -> Result<CurveClaim>;

/// A claim, and the curve that it is about.
pub(super) struct CurveClaim {
    pub(super) curve: Curve,
    pub(super) claim: Claim,
}

/// What a function takes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Parameter {
    /// An argument, which goes by its position or by this name.
    Required(&'static str),
    /// One that may be left out.
    Optional(&'static str),
    /// `name = value`, which may be left out.
    Named(&'static str),
    /// Any number of further arguments.
    More,
    /// Any number of `variable = value`, and of further arguments.
    Conditions,
}

impl fmt::Display for Parameter {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Required(name) => write!(f, "{name}"),
            Self::Optional(name) => write!(f, "{name}?"),
            Self::Named(name) => write!(f, "{name} = …"),
            Self::More => write!(f, "…"),
            Self::Conditions => write!(f, "x = …, …"),
        }
    }
}

impl Builtin {
    /// A function that takes no name away from a stored file: after `let dual = 2`,
    /// `dual(x + 1)` stays a product.
    const fn new(
        name: &'static str,
        parameters: &'static [Parameter],
        help: &'static str,
        run: Run,
    ) -> Self {
        Self {
            name,
            parameters,
            help,
            run,
            claim: None,
            is_reserved: false,
        }
    }

    /// A function of the language's first version, whose name no stored file can have taken.
    const fn reserved(
        name: &'static str,
        parameters: &'static [Parameter],
        help: &'static str,
        run: Run,
    ) -> Self {
        Self {
            is_reserved: true,
            ..Self::new(name, parameters, help, run)
        }
    }

    const fn proved_by(self, claim: ReadClaim) -> Self {
        Self {
            claim: Some(claim),
            ..self
        }
    }

    /// Every function, by topic.
    pub fn all() -> impl Iterator<Item = &'static Self> {
        TOPICS.iter().copied().flatten()
    }

    /// The function of this name.
    pub fn find(name: &str) -> Option<&'static Self> {
        static BY_NAME: LazyLock<BTreeMap<&str, &Builtin>> = LazyLock::new(|| {
            let entries = Builtin::all().map(|builtin| (builtin.name, builtin));
            entries.collect()
        });
        BY_NAME.get(name).copied()
    }

    /// The name.
    pub fn name(&self) -> &'static str {
        self.name
    }

    /// How it is called. An argument with `?` may be left out, and so may an option.
    pub fn signature(&self) -> &'static str {
        static SIGNATURES: LazyLock<BTreeMap<&str, String>> = LazyLock::new(|| {
            let entries = Builtin::all().map(|builtin| (builtin.name, builtin.spell_signature()));
            entries.collect()
        });
        &SIGNATURES[self.name]
    }

    fn spell_signature(&self) -> String {
        format!("{}({})", self.name, self.parameters.iter().format(", "))
    }

    /// What it gives.
    pub fn help(&self) -> &'static str {
        self.help
    }

    pub(super) fn is_reserved(&self) -> bool {
        self.is_reserved
    }

    pub(super) fn claim(&self) -> Option<ReadClaim> {
        self.claim
    }

    pub(super) fn call(
        &self,
        interpreter: &mut Interpreter,
        arguments: &[Argument],
        span: Span,
    ) -> Result<Value> {
        let mut call = Call::new(interpreter, self, arguments, span)?;
        (self.run)(&mut call)
    }
}
