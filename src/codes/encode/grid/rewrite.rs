//! Changes of basis on an array of coefficients: between powers of a variable and the basis of its
//! chain, and between the two orientations of a plane curve.

use crate::codes::encode::orientation::{Layout, base_chain, is_base_additive};
use crate::codes::encode::stage::{Map, Stage};
use fftower_algebra::{Chain, Elem, Field, Gf, MPoly, Word};

enum Step<W: Word> {
    Convert(Stage<W>),
    /// The change of orientation, and the one that undoes it.
    Swap([Swap<W>; 2]),
}

pub(super) struct Rewrite<W: Word>(Vec<Step<W>>);

impl<W: Word> Rewrite<W> {
    /// From the basis of the messages to an orientation, with the base and the steps each in the
    /// basis of the chains or in powers.
    pub(super) fn new(
        k: &Gf<W>,
        layout: &Layout,
        swapped: bool,
        base_in_chain: bool,
        steps_in_chain: bool,
    ) -> Self {
        let (native, from) = (layout.is_basis_swapped, layout.is_fft_basis);
        let is_kept = native == swapped;
        let convert = |swapped: bool, base: bool, steps: bool| {
            Self::into_chains(k, layout, swapped, base, steps)
        };
        let leave = convert(
            native,
            from && !(is_kept && base_in_chain),
            from && !(is_kept && steps_in_chain),
        )
        .inverse();
        let enter = convert(
            swapped,
            base_in_chain && !(is_kept && from),
            steps_in_chain && !(is_kept && from),
        );
        let swap = |from: bool| Some(Swap::new(k, layout.equation(from)?, layout.rows(!from)));
        let turn = swap(native)
            .zip(swap(swapped))
            .filter(|_| !is_kept)
            .map(|(there, back)| Step::Swap([there, back]));
        Self(leave.0.into_iter().chain(turn).chain(enter.0).collect())
    }

    fn into_chains(k: &Gf<W>, layout: &Layout, swapped: bool, base: bool, steps: bool) -> Self {
        let (orientation, rows) = (layout.orientation(swapped), layout.rows(swapped));
        // The chain of a multiplicative subgroup has the powers as its basis.
        let first = (base && is_base_additive(&layout.field))
            .then(|| base_chain(k, rows))
            .flatten();
        let others = orientation.chains(k).filter(|_| steps).unwrap_or_default();
        let (mut blocks, mut rest, mut list) = (1, rows * orientation.orders.len(), Vec::new());
        let chains = [first.as_ref()]
            .into_iter()
            .chain((0..orientation.degrees.len()).map(|i| others.get(i)));
        for (chain, &size) in chains.zip([rows].iter().chain(&orientation.degrees)) {
            rest /= size;
            if let Some(transform) = chain
                .map(|chain: &Chain<_>| chain.change_of_basis(size))
                .filter(|transform| !transform.is_identity())
            {
                let map = Map::Transform {
                    transform,
                    before: Vec::new(),
                    after: Vec::new(),
                };
                list.push(Step::Convert(Stage::new(
                    k,
                    size,
                    rest,
                    vec![map],
                    &vec![(0, size); blocks],
                )));
            }
            blocks *= size;
        }
        Self(list)
    }

    pub(super) fn inverse(self) -> Self {
        let invert = |step| match step {
            Step::Convert(stage) => Step::Convert(stage.inverse().expect("a change of basis")),
            Step::Swap([there, back]) => Step::Swap([back, there]),
        };
        Self(self.0.into_iter().rev().map(invert).collect())
    }

    pub(super) fn apply(&self, array: Vec<Elem<W>>) -> Vec<Elem<W>> {
        self.0.iter().fold(array, |mut array, step| {
            match step {
                Step::Convert(stage) => stage.forward(&mut array),
                Step::Swap([swap, _]) => array = swap.apply(&array),
            }
            array
        })
    }
}

/// From rows u^i and columns v^j to rows v^j and columns u^i, by division by the equation as a
/// polynomial in u.
struct Swap<W: Word> {
    field: Gf<W>,
    /// The degrees of the equation in u and in v.
    degrees: [usize; 2],
    /// u^degree, as terms c·u^i·v^j.
    terms: Vec<(usize, usize, Elem<W>)>,
    rows: usize,
}

impl<W: Word> Swap<W> {
    fn new(k: &Gf<W>, equation: &MPoly<Gf>, rows: usize) -> Self {
        let degrees = [0, 1].map(|variable| equation.degree_in(variable) as usize);
        let terms = equation
            .terms()
            .iter()
            .map(|(m, c)| (m.exponent(0) as usize, m.exponent(1) as usize, c.cast()));
        let (lead, others): (Vec<_>, Vec<_>) = terms.partition(|&(i, ..)| i == degrees[0]);
        Self {
            field: *k,
            degrees,
            terms: others
                .into_iter()
                .map(|(i, j, c)| (i, j, k.neg(&k.div(&c, &lead[0].2))))
                .collect(),
            rows,
        }
    }

    fn apply(&self, array: &[Elem<W>]) -> Vec<Elem<W>> {
        let (k, [degree, width]) = (&self.field, self.degrees);
        let mut polynomials: Vec<_> = array.chunks(width).map(<[_]>::to_vec).collect();
        while polynomials.len() > degree {
            let top = polynomials.pop().unwrap_or_default();
            let start = polynomials.len() - degree;
            for &(i, j, c) in &self.terms {
                let sum = &mut polynomials[start + i];
                sum.resize(sum.len().max(j + top.len()), k.zero());
                k.add_multiple(&mut sum[j..], &c, &top);
            }
        }
        let mut result = vec![k.zero(); self.rows * degree];
        for (i, polynomial) in polynomials.iter().enumerate() {
            result[i..]
                .iter_mut()
                .step_by(degree)
                .zip(polynomial)
                .for_each(|(slot, c)| *slot = *c);
        }
        result
    }
}
