//! Which encoders apply to a code, and which is fastest.
//!
//! Costs are estimates in nanoseconds a word on a vector path. They depend on the code alone, so
//! the choice is the same on every machine.

use super::grid::{Grid, Method};
use super::orientation::Layout;
use super::{Blocks, EncoderKind, Engine, Scaled, SystematicEncoder, kotter, matrix};
use crate::codes::code::Family;
use crate::codes::symbols::{Stored, for_width, in_width};
use crate::codes::{Code, Error, MessageBasis, Result};
use fftower_algebra::{Gf, Width};
use fftower_towers::Limit;
use itertools::Itertools;
use std::sync::Arc;

/// Whether one method applies to a code.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct EncoderReport {
    /// The method.
    pub kind: EncoderKind,
    /// Whether it applies.
    pub applies: bool,
    /// Whether [`EncoderKind::Auto`] takes it.
    pub chosen: bool,
    /// How it works on this code, or why it does not apply.
    pub reason: String,
}

#[derive(Clone)]
pub(super) enum Plan {
    Matrix,
    Grid {
        layout: Arc<Layout>,
        method: Method,
        swapped: bool,
    },
    Kotter,
    Blocks,
}

/// A plan with its cost and its description, or the reason why there is none.
type Offer = std::result::Result<(Plan, f64, String), String>;

impl Plan {
    pub(super) fn kind(&self) -> EncoderKind {
        match self {
            Self::Matrix => EncoderKind::Matrix,
            Self::Grid {
                method: Method::Fft,
                ..
            } => EncoderKind::Fft,
            Self::Grid { .. } => EncoderKind::Bivariate,
            Self::Kotter => EncoderKind::Kotter,
            Self::Blocks => EncoderKind::Blocks,
        }
    }

    pub(super) fn build<W: Stored>(&self, code: &Code, k: &Gf<W>) -> Result<Box<dyn Engine<W>>> {
        let fast: Box<dyn Engine<W>> = match (self, code.family()) {
            (
                Self::Grid {
                    layout,
                    method,
                    swapped,
                },
                _,
            ) => Scaled::around(Box::new(Grid::new(k, layout, *method, *swapped)?), code, k),
            (Self::Blocks, Family::Shifted(shifted)) => {
                Box::new(Blocks::new(k, shifted, code.points()))
            }
            (Self::Kotter, _) => return kotter::engine(code, k),
            _ => return matrix::engine(code, k),
        };
        matrix::systematic_around(fast, code, k)
    }
}

fn offers(code: &Code) -> Result<[(EncoderKind, Offer); 5]> {
    let (n, k) = (code.length() as f64, code.dimension() as f64);
    // The time of one product inside a long slice operation.
    let product = match (code.field().width(), code.field().modulus().len()) {
        (Width::Byte, _) => 0.012,
        (Width::Short, 4..) if code.field().order() % 2 == 1 => 0.3,
        (Width::Short, _) => 0.03,
        (Width::Long, 2) if code.field().order() < 1 << 31 => 0.12,
        (Width::Long, _) => 3.0,
    };
    let is_systematic = matches!(code.message_basis(), MessageBasis::Systematic(_));
    let fits = |entries: f64| entries <= code.curve().budget().limit(Limit::Matrix) as f64;
    let sized = |entries: f64, offer: Offer| {
        if fits(entries) {
            offer
        } else {
            Err(format!(
                "its {entries} matrix entries are past the limit; `--limit matrix=N` raises it"
            ))
        }
    };
    // A systematic basis on top of a fast encoder costs a square matrix, and set-up that is cubic.
    let fast = |offer: Offer| match offer {
        Ok((plan, cost, text)) if is_systematic => {
            sized(2.0 * k * k, Ok((plan, cost + (k + n) * k * product, text)))
        }
        other => other,
    };
    let layout = Layout::of(code)?.map(Arc::new);
    let grid = |method: Method| {
        let layout = layout.clone()?;
        let (swapped, cost, text) = layout.best_orientation(method, product)?;
        Ok((
            Plan::Grid {
                layout,
                method,
                swapped,
            },
            cost,
            text,
        ))
    };
    let kotter = match if is_systematic {
        kotter::obstacle(code)?
    } else {
        Some("the basis is not systematic")
    } {
        Some(obstacle) => Err(obstacle.to_owned()),
        None => sized(
            k * n,
            Ok((
                Plan::Kotter,
                0.99 * k * n * product,
                "the systematic matrix by interpolation, with no elimination".to_owned(),
            )),
        ),
    };
    let blocks = match code.family() {
        Family::Shifted(shifted) => {
            let sizes = shifted
                .blocks
                .iter()
                .map(|(_, regular)| regular.size())
                .collect_vec();
            let cost = n
                * (sizes.iter().sum::<usize>() as f64 + k / code.curve().degree() as f64)
                * product
                + n;
            Ok((
                Plan::Blocks,
                cost,
                format!(
                    "products of square matrices of sizes {}",
                    sizes.iter().join(", ")
                ),
            ))
        }
        _ => Err("the code is not a shifted code".to_owned()),
    };
    Ok([
        (EncoderKind::Fft, fast(grid(Method::Fft))),
        (EncoderKind::Bivariate, fast(grid(Method::Multipoint))),
        (EncoderKind::Kotter, kotter),
        (EncoderKind::Blocks, fast(blocks)),
        (
            EncoderKind::Matrix,
            sized(
                k * n,
                Ok((
                    Plan::Matrix,
                    k * n * product,
                    format!("a {k} x {n} generator matrix"),
                )),
            ),
        ),
    ])
}

fn fastest(offers: &[(EncoderKind, Offer)]) -> EncoderKind {
    let costs = offers
        .iter()
        .filter_map(|(kind, offer)| Some((*kind, offer.as_ref().ok()?.1)));
    costs
        .min_by(|a, b| a.1.total_cmp(&b.1))
        .map_or(EncoderKind::Matrix, |(kind, _)| kind)
}

pub(super) fn choose(code: &Code, wanted: EncoderKind) -> Result<Plan> {
    let offers = offers(code)?;
    let kind = if wanted == EncoderKind::Auto {
        fastest(&offers)
    } else {
        wanted
    };
    let offer = offers
        .into_iter()
        .find(|(other, _)| *other == kind)
        .map_or_else(|| Err(String::new()), |(_, offer)| offer);
    offer
        .map(|(plan, ..)| plan)
        .map_err(|reason| Error::inapplicable(kind, reason))
}

impl Code {
    /// What the planner finds for each method.
    pub fn encoders(&self) -> Result<Vec<EncoderReport>> {
        let offers = offers(self)?;
        let best = fastest(&offers);
        let report = |(kind, offer): (EncoderKind, Offer)| EncoderReport {
            kind,
            applies: offer.is_ok(),
            chosen: offer.is_ok() && kind == best,
            reason: offer.map_or_else(|reason| reason, |(.., text)| text),
        };
        Ok(offers.into_iter().map(report).collect())
    }
}

pub(in crate::codes) fn check_fft_basis(code: &Code) -> Result<()> {
    let found = Layout::of(code)?.and_then(|layout| layout.best_orientation(Method::Fft, 1.0));
    found
        .map(drop)
        .map_err(|reason| Error::inapplicable("basis = fft", reason))
}

/// Fails unless the positions are an information set.
pub(in crate::codes) fn check_information(code: &Code, information: &[usize]) -> Result<()> {
    check_positions(code, information)?;
    let others = (0..code.length()).filter({
        let listed: std::collections::BTreeSet<_> = information.iter().collect();
        move |position| !listed.contains(position)
    });
    let chosen = independent(
        code,
        &information.iter().copied().chain(others).collect_vec(),
    )?;
    match information
        .iter()
        .zip(&chosen)
        .find(|(listed, chosen)| listed != chosen)
    {
        Some((&redundant, _)) => {
            let replacement = chosen
                .iter()
                .copied()
                .find(|position| !information.contains(position))
                .unwrap_or(redundant);
            Err(Error::Dependent {
                redundant,
                replacement,
            })
        }
        None => Ok(()),
    }
}

/// Fails unless there are as many distinct positions as the dimension.
pub(super) fn check_positions(code: &Code, information: &[usize]) -> Result<()> {
    let fault = if information.len() != code.dimension() {
        format!(
            "has {} positions, and the dimension is {}",
            information.len(),
            code.dimension()
        )
    } else if let Some(position) = information
        .iter()
        .find(|&&position| position >= code.length())
    {
        format!(
            "has position {position}, and the last one is {}",
            code.length() - 1
        )
    } else if let Some(position) = information.iter().duplicates().next() {
        format!("has position {position} twice")
    } else {
        return Ok(());
    };
    Err(Error::Information(fault))
}

pub(in crate::codes) fn first_information(code: &Code) -> Result<Vec<usize>> {
    independent(code, &(0..code.length()).collect_vec())
}

/// The positions that are independent of those before them in `order`.
fn independent(code: &Code, order: &[usize]) -> Result<Vec<usize>> {
    let indices = code.order().indices(order);
    if kotter::obstacle(code)?.is_none() {
        let chosen = SystematicEncoder::new(code)?.independent(&indices);
        return Ok(code.order().positions(&chosen));
    }
    let columns = for_width!(code.field(), |k| matrix::values(code, &k)?
        .select_columns(indices.iter().copied()));
    Ok(in_width!(columns, |matrix| matrix
        .echelon()
        .pivots()
        .iter()
        .sorted()
        .map(|&i| order[i])
        .collect()))
}
