//! The syntax tree.

use crate::lang::source::Span;
use malachite::Natural;
use std::collections::BTreeSet;
use std::sync::Arc;

/// Why `1/2x` is refused.
pub(crate) const AMBIGUOUS_QUOTIENT: &str =
    "a product with no sign after a division is ambiguous, as in 1/2x; write 1/(2*x) or (1/2)*x";

/// The name of the last value that the prompt has shown.
pub(crate) const LAST_VALUE: &str = "_";

/// A name with its subscripts, as `x[i - 1]`.
#[derive(Clone, Debug)]
pub(crate) struct Name {
    pub(crate) base: String,
    pub(crate) subscripts: Vec<Expr>,
    pub(crate) span: Span,
}

/// An expression, and where it stands.
#[derive(Clone, Debug)]
pub(crate) struct Expr {
    pub(crate) node: Node,
    pub(crate) span: Span,
}

/// Operators of one precedence form one flat node, so that a long sum is no deep tree.
#[derive(Clone, Debug)]
pub(crate) enum Node {
    Integer(Natural),
    Text(String),
    Boolean(bool),
    Name(Name),
    Negation(Box<Expr>),
    Not(Box<Expr>),
    Logic(Connective, Vec<Expr>),
    Conditional(Box<Conditional>),
    /// `a < b <= c`.
    Comparison(Box<Expr>, Vec<(Relation, Expr)>),
    /// `a + b - c`, from left to right.
    Arithmetic(Box<Expr>, Vec<(Operator, Expr)>),
    Power(Box<Expr>, Box<Expr>),
    /// A factor with no sign straight after an exponent with no brackets: the q of `x^2q`.
    AfterExponent(Box<Expr>),
    Application(Box<Application>),
    Call(String, Vec<Argument>),
    Index(Box<Expr>, Box<Expr>),
    List(Vec<Expr>),
    Tuple(Vec<Expr>),
    Comprehension(Box<Comprehension>),
    /// `y -> y + 1`.
    Map(Box<Expr>, Box<Expr>),
}

/// `then if condition else otherwise`.
#[derive(Clone, Debug)]
pub(crate) struct Conditional {
    pub(crate) then: Expr,
    pub(crate) condition: Expr,
    pub(crate) otherwise: Expr,
}

/// `head(argument)[index]^exponent`, whose meaning the values decide: `x(x + 1)` is a product,
/// `f(P)` is the value of a function at a place, and `square(3)` is a call.
#[derive(Clone, Debug)]
pub(crate) struct Application {
    pub(crate) head: Expr,
    pub(crate) argument: Expr,
    /// How many expressions the bracket lists: one in `f((1, 2))`, and two in `f(1, 2)`.
    pub(crate) argument_count: usize,
    pub(crate) indices: Vec<Expr>,
    pub(crate) exponent: Option<Expr>,
    pub(crate) context: Context,
}

impl Application {
    /// What stands in the bracket, as the arguments of a call.
    pub(crate) fn arguments(&self) -> &[Expr] {
        match &self.argument.node {
            Node::Tuple(items) if self.argument_count != 1 => items,
            _ => std::slice::from_ref(&self.argument),
        }
    }
}

/// What stands before a factor.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Context {
    Plain,
    /// `/`, `//` or `mod`, after which a product with no sign is ambiguous.
    Divisor,
    /// `^`, which takes only the first factor of a product with no sign.
    Exponent,
}

/// `[item for i in A if condition for j in B]`. There is at least one loop, the outermost first.
#[derive(Clone, Debug)]
pub(crate) struct Comprehension {
    pub(crate) item: Expr,
    pub(crate) loops: Vec<Loop>,
}

/// `for variable in domain`, with each `if condition` that follows it.
#[derive(Clone, Debug)]
pub(crate) struct Loop {
    pub(crate) variable: Name,
    pub(crate) domain: Expr,
    pub(crate) conditions: Vec<Expr>,
}

#[derive(Clone, Debug)]
pub(crate) struct Argument {
    pub(crate) name: Option<Name>,
    pub(crate) value: Expr,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Connective {
    And,
    Or,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Relation {
    Equal,
    Unequal,
    Less,
    AtMost,
    Greater,
    AtLeast,
    In,
    NotIn,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Operator {
    Range,
    Add,
    Subtract,
    Multiply,
    Divide,
    FloorDivide,
    Modulo,
}

impl Operator {
    pub(crate) fn symbol(self) -> &'static str {
        match self {
            Self::Range => "..",
            Self::Add => "+",
            Self::Subtract => "-",
            Self::Multiply => "*",
            Self::Divide => "/",
            Self::FloorDivide => "//",
            Self::Modulo => "mod",
        }
    }
}

#[derive(Clone, Debug)]
pub(crate) enum Statement {
    /// `param`, `let`, `code`, or `curve` with an expression.
    Bind {
        keyword: Keyword,
        name: Name,
        value: Arc<Expr>,
    },
    /// `let name(parameters) = body`.
    Function {
        name: Name,
        formula: Arc<Formula>,
    },
    Field {
        name: Name,
        arguments: Vec<Argument>,
        span: Span,
    },
    Curve {
        name: Name,
        step: Arc<Step>,
    },
    /// `name = value` at the prompt.
    Assign {
        name: Name,
        value: Arc<Expr>,
    },
    /// An expression by itself at the prompt.
    Show(Expr),
    Print(Vec<Expr>),
    Assert(Expr),
    For {
        variable: Name,
        domain: Expr,
        body: Vec<Statement>,
    },
    If {
        condition: Expr,
        then: Vec<Statement>,
        otherwise: Vec<Statement>,
    },
}

/// The parameters and the body of a user's function.
#[derive(Clone, Debug)]
pub(crate) struct Formula {
    pub(crate) parameters: Vec<Name>,
    pub(crate) body: Expr,
}

/// The word that starts a declaration.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Keyword {
    Param,
    Let,
    Curve,
    Code,
}

/// `base(variables) where equations`. There is at least one variable.
#[derive(Clone, Debug)]
pub(crate) struct Step {
    pub(crate) base: Name,
    pub(crate) variables: Vec<Name>,
    pub(crate) equations: Vec<Expr>,
}

impl Expr {
    /// The two sides, if this is `left == right`.
    pub(crate) fn sides(&self) -> Option<(&Self, &Self)> {
        let Node::Comparison(left, rest) = &self.node else {
            return None;
        };
        match &rest[..] {
            [(Relation::Equal, right)] => Some((left, right)),
            _ => None,
        }
    }

    /// The word, if this is a name with no subscripts.
    pub(crate) fn word(&self) -> Option<&str> {
        match &self.node {
            Node::Name(name) if name.subscripts.is_empty() => Some(&name.base),
            _ => None,
        }
    }

    /// Adds the base of every name in the expression, with those of the functions that it calls.
    pub(crate) fn collect_names(&self, names: &mut BTreeSet<String>) {
        if let Node::Name(Name { base, .. }) | Node::Call(base, _) = &self.node {
            names.insert(base.clone());
        }
        for part in self.parts() {
            part.collect_names(names);
        }
    }

    /// Whether the test holds for this expression or for one inside it.
    pub(crate) fn contains(&self, test: &impl Fn(&Node) -> bool) -> bool {
        test(&self.node) || self.parts().iter().any(|part| part.contains(test))
    }

    /// The expressions that this one is made of.
    pub(crate) fn parts(&self) -> Vec<&Self> {
        match &self.node {
            Node::Integer(_) | Node::Text(_) | Node::Boolean(_) => Vec::new(),
            Node::Name(name) => name.subscripts.iter().collect(),
            Node::Negation(inner) | Node::Not(inner) | Node::AfterExponent(inner) => vec![inner],
            Node::Power(a, b) | Node::Index(a, b) | Node::Map(a, b) => vec![a, b],
            Node::Logic(_, items) | Node::List(items) | Node::Tuple(items) => {
                items.iter().collect()
            }
            Node::Conditional(choice) => vec![&choice.then, &choice.condition, &choice.otherwise],
            Node::Comparison(first, rest) => operands(first, rest),
            Node::Arithmetic(first, rest) => operands(first, rest),
            Node::Call(_, arguments) => arguments.iter().map(|argument| &argument.value).collect(),
            Node::Application(application) => {
                let mut parts = vec![&application.head, &application.argument];
                parts.extend(&application.indices);
                parts.extend(&application.exponent);
                parts
            }
            Node::Comprehension(comprehension) => {
                let mut parts = vec![&comprehension.item];
                for clause in &comprehension.loops {
                    parts.push(&clause.domain);
                    parts.extend(&clause.conditions);
                }
                parts
            }
        }
    }
}

fn operands<'a, T>(first: &'a Expr, rest: &'a [(T, Expr)]) -> Vec<&'a Expr> {
    let mut operands = vec![first];
    operands.extend(rest.iter().map(|(_, operand)| operand));
    operands
}
