//! The kind and the group of a step.
//!
//! A step is *separated* if its equation is A(y) = u with A over K. Its conjugates are affine in y
//! exactly if A is (ℓ(y) - c)^e plus a constant, with ℓ additive and p ∤ e, and the roots of ℓ - c
//! and the e-th roots of unity lie in K and fit together. The group is then W ⋊ C_e, W = ker ℓ.

use super::Curve;
use crate::{Function, Prime, Result};
use fftower_algebra::{Chain, Elem, Field, Gf, MPoly, Matrix, Monomial, Poly, Word, integer};
use itertools::Itertools;
use std::fmt;

/// The shape of a step's equation.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum StepKind {
    /// y^e = u, perhaps after a shift of y.
    Kummer,
    /// ℓ(y) = u for an additive polynomial ℓ, perhaps after scaling y.
    ArtinSchreier,
    /// ℓ(y)^e = u.
    MixedAffine,
    /// None of those.
    General,
}

impl fmt::Display for StepKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Kummer => "Kummer",
            Self::ArtinSchreier => "Artin-Schreier",
            Self::MixedAffine => "mixed affine",
            Self::General => "general",
        })
    }
}

/// What is known of the symmetry of one step.
#[derive(Clone, Debug)]
pub struct Galois {
    kind: StepKind,
    verdict: Verdict,
}

#[derive(Clone, Debug)]
enum Verdict {
    /// The group C_p^rank ⋊ C_order, with its action if that is by affine maps over K.
    Galois {
        p: u64,
        rank: usize,
        order: usize,
        action: Option<Action>,
    },
    NotGalois(String),
    Unknown,
}

#[derive(Clone, Debug)]
struct Action {
    /// The basis of W in reduced echelon form, by rising symbol.
    translations: Vec<Elem>,
    /// A point that the cyclic part fixes.
    centre: Elem,
}

impl Galois {
    /// The shape of the equation, if the step is Galois by virtue of it; else [`StepKind::General`].
    pub fn kind(&self) -> StepKind {
        self.kind
    }

    /// Whether the step is Galois, if that has been decided.
    pub fn is_galois(&self) -> Option<bool> {
        match self.verdict {
            Verdict::Galois { .. } => Some(true),
            Verdict::NotGalois(_) => Some(false),
            Verdict::Unknown => None,
        }
    }

    /// The group, as `C2^3`, `C5` or `C3^2 : C4`.
    pub fn group(&self) -> Option<String> {
        let Verdict::Galois { p, rank, order, .. } = self.verdict else {
            return None;
        };
        let parts = [
            fftower_algebra::format::power(&format!("C{p}"), rank as i64),
            format!("C{order}"),
        ];
        Some(
            parts
                .iter()
                .filter(|part| !part.is_empty() && (rank == 0 || *part != "C1"))
                .join(" : "),
        )
    }

    /// The prime degrees of the steps into which a Galois step refines, from the top down.
    pub fn prime_degrees(&self) -> Vec<u64> {
        let Verdict::Galois { p, rank, order, .. } = self.verdict else {
            return Vec::new();
        };
        std::iter::repeat_n(p, rank)
            .chain(integer::prime_factors(order as u64).into_iter().rev())
            .collect()
    }

    /// The generators y_0, y_1, … of the fields in that refinement, as polynomials in y, if the
    /// conjugates of y are affine in y over K.
    pub fn chain<W: Word>(&self, field: &Gf<W>) -> Option<Chain<Gf<W>>> {
        let Verdict::Galois {
            order,
            action: Some(action),
            ..
        } = &self.verdict
        else {
            return None;
        };
        let additive = Chain::additive(field, &Elem::cast_all(&action.translations));
        if *order == 1 {
            return Some(additive);
        }
        Some(additive.with_rotations(
            action.centre.cast(),
            field.root_of_unity(*order as u64)?,
            *order,
        ))
    }

    /// The symmetry of A(y) = u, for any u that makes it absolutely irreducible.
    pub fn of_polynomial(a: &Poly<Gf>) -> Self {
        let (k, p) = (a.field(), a.field().characteristic());
        let general = |verdict| Self {
            kind: StepKind::General,
            verdict,
        };
        let Some(degree @ 1..) = a.degree() else {
            return general(Verdict::Unknown);
        };
        let rank = integer::prime_factors(degree as u64)
            .iter()
            .filter(|&&prime| prime == p)
            .count();
        let (size, a) = (p.pow(rank as u32) as usize, a.monic());
        let order = degree / size;
        let root = approximate_root(&a, order);
        let exponents = root
            .coefficients()
            .iter()
            .positions(|c| !k.is_zero(c))
            .filter(|&n| n > 0)
            .collect_vec();
        if (&a - &root.pow(order as u64)).len() > 1
            || exponents
                .iter()
                .any(|&n| size % n != 0 || (n - 1) % order != 0)
        {
            return general(Verdict::Unknown);
        }
        let fibre = if order == 1 {
            &root - &root.truncated(1)
        } else {
            root
        }
        .roots();
        if !(k.order() - 1).is_multiple_of(order as u64) {
            return general(Verdict::NotGalois(format!(
                "{k} lacks the roots of unity of order {order}"
            )));
        }
        if fibre.len() < size {
            return general(Verdict::NotGalois(format!(
                "the maps that permute the roots are not all defined over {k}"
            )));
        }
        let translations = echelon_basis(k, fibre.iter().map(|point| k.sub(point, &fibre[0])));
        let kind = match (rank, order) {
            (0, _) => StepKind::Kummer,
            (_, 1) => StepKind::ArtinSchreier,
            _ => StepKind::MixedAffine,
        };
        Self {
            kind,
            verdict: Verdict::Galois {
                p,
                rank,
                order,
                action: Some(Action {
                    translations,
                    centre: fibre[0],
                }),
            },
        }
    }

    fn without_action(mut self) -> Self {
        if let Verdict::Galois { action, .. } = &mut self.verdict {
            *action = None;
        }
        self
    }
}

impl fmt::Display for Galois {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.verdict {
            Verdict::Galois { .. } => write!(
                f,
                "{}, group {}",
                self.kind,
                self.group().unwrap_or_default()
            ),
            Verdict::NotGalois(reason) => write!(f, "{}, not Galois: {reason}", self.kind),
            Verdict::Unknown => write!(f, "{}, not recognised as Galois", self.kind),
        }
    }
}

/// The monic B whose e-th power agrees with the monic A in the most leading terms, for p ∤ e.
fn approximate_root(a: &Poly<Gf>, e: usize) -> Poly<Gf> {
    let (k, terms) = (a.field(), (a.len() - 1) / e + 1);
    let (target, mut root) = (a.reversed(a.len()).truncated(terms), Poly::one(k));
    for _ in 0..=terms.ilog2() {
        let power = (1..e).fold(Poly::one(k), |power, _| (&power * &root).truncated(terms));
        let slope = power
            .scaled(&k.integer(e as i64))
            .inverse_series(terms)
            .expect("a unit");
        root = &root - &(&(&(&power * &root) - &target) * &slope).truncated(terms);
    }
    root.reversed(terms)
}

fn echelon_basis(k: &Gf, elements: impl Iterator<Item = Elem>) -> Vec<Elem> {
    let (p, prime_field) = (
        k.characteristic(),
        Gf::new(k.characteristic()).expect("the field exists"),
    );
    let digits = |x| {
        k.digits(x)
            .iter()
            .rev()
            .map(|&digit| prime_field.integer(digit as i64))
            .collect_vec()
    };
    let reduced = Matrix::from_rows(&prime_field, k.modulus().len() - 1, elements.map(digits))
        .echelon()
        .matrix();
    reduced
        .iter_rows()
        .rev()
        .filter_map(|row| {
            k.element(
                row.iter()
                    .fold(0, |symbol, &digit| symbol * p + prime_field.symbol(digit)),
            )
        })
        .collect()
}

impl Curve {
    /// The kind and the group of the last step; `None` for K(x).
    pub fn galois(&self) -> Result<Option<Galois>> {
        let Some((parent, step)) = self.step() else {
            return Ok(None);
        };
        let k = self.field();
        let mut galois = Galois {
            kind: StepKind::General,
            verdict: Verdict::Unknown,
        };
        if let Some(a) = self.separated(&Function::constant(parent, k.one()))? {
            galois = Galois::of_polynomial(&a);
        } else if step.degree() == 2 {
            // Completing the square, or scaling y, gives the standard form.
            let linear = if k.characteristic() == 2 {
                k.one()
            } else {
                k.zero()
            };
            galois = Galois::of_polynomial(&Poly::new(k, vec![k.zero(), linear, k.one()]))
                .without_action();
        } else if let Some(scale) = self.natural_scale()?
            && let Some(a) = self.separated(&scale)?
        {
            galois = Galois::of_polynomial(&a).without_action();
        }
        for prime in [Prime::INFINITY]
            .into_iter()
            .chain(Prime::all(k).take(40))
            .take_while(|_| galois.is_galois().is_none())
            .collect_vec()
        {
            if !self
                .above(&parent.first_branch(&prime)?)?
                .iter()
                .map(|branch| branch.relative())
                .all_equal()
            {
                let name = prime.format(&self.names()[0]);
                galois.verdict = Verdict::NotGalois(format!(
                    "the places above one zero of {name} differ in e or f"
                ));
                break;
            }
        }
        Ok(Some(galois))
    }

    /// The monic A with A(0) = 0 for which the last step is A(y / scale) = u, if there is one.
    pub(crate) fn separated(&self, scale: &Function) -> Result<Option<Poly<Gf>>> {
        let Some((parent, step)) = self.step() else {
            return Ok(None);
        };
        let (k, lead) = (
            self.field(),
            Function::from_polynomial(parent, step.lead().clone()),
        );
        let mut a = vec![k.zero(); step.degree() + 1];
        for (j, coefficient) in step
            .coefficients
            .iter()
            .enumerate()
            .skip(1)
            .filter(|(_, c)| !c.is_zero())
        {
            let ratio = Function::from_polynomial(parent, coefficient.clone())
                .div(&lead.mul(&scale.pow((step.degree() - j) as i64)?)?)?;
            let Some(constant) = ratio.to_constant()? else {
                return Ok(None);
            };
            a[j] = constant;
        }
        Ok(Some(Poly::new(k, a)))
    }

    /// If the roots are constants times h plus one root, then a_1 / a_n is a constant times
    /// h^(n-1). Such an h is found where each of the two is a monomial times a polynomial in x.
    fn natural_scale(&self) -> Result<Option<Function>> {
        let Some((parent, step)) = self.step() else {
            return Ok(None);
        };
        let (k, n) = (self.field(), step.degree() - 1);
        let part = |c: &MPoly<Gf>| Function::from_polynomial(parent, c.clone());
        let ratio = part(&step.coefficients[1]).div(&part(step.lead()))?;
        let root = |c: &MPoly<Gf>| {
            let content = c.monomial_content();
            let rest = c
                .map_terms(|m, c| (m.over(&content).unwrap_or_default(), *c))
                .to_poly(0)?;
            let powers = rest
                .squarefree_decomposition()
                .into_iter()
                .map(|(f, multiplicity)| f.pow((multiplicity / n) as u64));
            let monomial = MPoly::monomial(
                k,
                Monomial::new(content.exponents().iter().map(|e| e / n as u32).collect()),
            );
            Some(part(
                &(&monomial * &MPoly::from_poly(&powers.fold(Poly::one(k), |f, g| &f * &g), 0)),
            ))
        };
        root(ratio.numerator())
            .zip(root(ratio.denominator()))
            .map(|(top, bottom)| top.div(&bottom))
            .transpose()
    }
}
