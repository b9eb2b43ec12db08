//! Composition of series.

use super::Series;
use crate::{Field, Poly};

impl<F: Field> Series<F> {
    /// f(inner), to at most `terms` terms, if `inner` has a positive valuation.
    pub fn compose(&self, inner: &Self, terms: usize) -> Option<Self> {
        let (k, step) = (&inner.field, inner.valuation().filter(|&v| v > 0)?);
        if self.coefficients.is_empty() || (inner.is_exact() && inner.coefficients.len() == 1) {
            let (c, inverse) = (&inner.coefficients[0], k.inv(&inner.coefficients[0])?);
            let image = |n: i64, a: &F::Elem| {
                k.mul(
                    a,
                    &k.pow(if n < 0 { &inverse } else { c }, n.unsigned_abs()),
                )
            };
            return Some(self.spread(step as usize, terms, image).over(k));
        }
        let terms = (terms as i64)
            .min((self.precision - self.start).saturating_mul(step))
            .min(inner.precision) as usize;
        let mut inners = vec![
            Poly::new(k, inner.coefficients.clone())
                .shifted(step as usize)
                .truncated(terms),
        ];
        let unit = bernstein(&self.coefficients, &mut inners, 0, terms, step as usize);
        let base = if self.start < 0 {
            inner.inverse(terms)?
        } else {
            inner.clone()
        };
        Some(
            Self::new(k, 0, unit.into_coefficients(), terms as i64)
                .product(&base.pow(self.start.unsigned_abs(), terms), terms),
        )
    }
}

/// outer(inner) mod t^n. In characteristic p, outer = Σ t^r · A_r(t^p), and A_r(inner^p) is a
/// composition of length n / p with the Frobenius twist of `inner`, kept in `inners[depth + 1]`.
fn bernstein<F: Field>(
    outer: &[F::Elem],
    inners: &mut Vec<Poly<F>>,
    depth: usize,
    n: usize,
    step: usize,
) -> Poly<F> {
    let (k, outer) = (
        &inners[0].field().clone(),
        &outer[..outer.len().min(n.div_ceil(step))],
    );
    let p = usize::try_from(k.characteristic())
        .ok()
        .filter(|&p| p > 0 && outer.len() > p)
        .unwrap_or(outer.len());
    if p < outer.len() && inners.len() == depth + 1 {
        inners.push(
            inners[depth]
                .truncated(n.div_ceil(p))
                .map(k, |c| k.pow(c, p as u64)),
        );
    }
    let mut sum = Poly::zero(k);
    for r in (0..p).rev() {
        let part = Poly::new(k, outer[r..].iter().step_by(p).cloned().collect());
        let value = if part.len() <= 1 {
            part
        } else {
            let short = bernstein(part.coefficients(), inners, depth + 1, n.div_ceil(p), step);
            let mut long = vec![k.zero(); n];
            long.iter_mut()
                .step_by(p)
                .zip(short.into_coefficients())
                .for_each(|(slot, c)| *slot = c);
            Poly::new(k, long)
        };
        sum = &(&sum * &inners[depth]).truncated(n) + &value;
    }
    sum
}
