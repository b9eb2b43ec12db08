//! The choices of parameters that a search runs through, numbered so that any one can be had at once.
//!
//! A range may depend on a parameter that is varied before it, as `b in K` does on the order of the
//! field. Such parameters are listed out; over each choice of them lies a plain product of ranges.

use crate::cli::failure::{Result, bad};
use fftower::algebra::Rng;
use fftower::lang::{Expression, Interpreter, Program, Value};
use fftower::towers::Limit;
use itertools::Itertools;
use malachite::Natural;

/// A product of ranges.
struct Block {
    axes: Vec<(Value, u64)>,
    size: Natural,
}

pub(super) struct Space {
    blocks: Vec<Block>,
    /// The number of choices before each block, and in all.
    starts: Vec<Natural>,
}

impl Space {
    pub(super) fn new(
        program: &Program,
        base: &Interpreter,
        axes: &[(String, String)],
    ) -> Result<Self> {
        if let Some((name, _)) = axes.iter().duplicates_by(|(name, _)| name).next() {
            return bad(format!("`{name}` is varied twice"));
        }
        let ranges: Vec<_> = axes
            .iter()
            .map(|(name, range)| Expression::parse(&format!("--vary {name}"), range))
            .try_collect()?;
        let inputs = ranges
            .iter()
            .map(|range| program.inputs_of(range))
            .collect_vec();
        let is_input = |i: usize, of: usize| {
            inputs[of].contains(axes[i].0.split(['[', '_']).next().unwrap_or_default())
                || inputs[of].contains(&axes[i].0)
        };
        if let Some([i, j]) = (0..axes.len())
            .array_combinations()
            .find(|&[i, j]| is_input(j, i))
        {
            return bad(format!(
                "the range of `{}` may depend on `{}`, so vary that one first",
                axes[i].0, axes[j].0
            ));
        }
        let mut prefixes: Vec<Vec<(Value, u64)>> = vec![Vec::new()];
        for (i, range) in ranges.iter().enumerate() {
            let mut longer = Vec::new();
            for prefix in prefixes {
                let mut interpreter = base.clone();
                for ((name, _), (values, _)) in axes
                    .iter()
                    .zip(&prefix)
                    .filter(|(_, (_, count))| *count == 1)
                {
                    interpreter.set_value(name, values.member(0)?)?;
                }
                interpreter.load_constants(program);
                let values = interpreter.evaluate(range)?;
                let Some(count) = values.count().and_then(|count| u64::try_from(&count).ok())
                else {
                    return bad(format!(
                        "the values of `{}` must be a list, a field or a range of fewer than 2^64 integers",
                        axes[i].0
                    ));
                };
                if !(i + 1..axes.len()).any(|later| is_input(i, later)) {
                    longer.push([prefix, vec![(values, count)]].concat());
                    continue;
                }
                base.budget()
                    .check(Limit::Steps, u128::from(count) + longer.len() as u128)?;
                for index in 0..count {
                    longer.push(
                        [
                            prefix.clone(),
                            vec![([values.member(index)?].into_iter().collect(), 1)],
                        ]
                        .concat(),
                    );
                }
            }
            prefixes = longer;
        }
        let blocks = prefixes
            .into_iter()
            .map(|axes| Block {
                size: axes
                    .iter()
                    .map(|&(_, count)| Natural::from(count))
                    .product(),
                axes,
            })
            .collect_vec();
        let starts = blocks.iter().scan(Natural::default(), |start, block| {
            Some(std::mem::replace(start, &*start + &block.size))
        });
        Ok(Self {
            starts: starts
                .chain([blocks.iter().map(|block| &block.size).sum()])
                .collect(),
            blocks,
        })
    }

    pub(super) fn size(&self) -> &Natural {
        &self.starts[self.blocks.len()]
    }

    /// The choice with this number. The last parameter changes fastest.
    pub(super) fn choice(&self, number: &Natural) -> Result<Vec<Value>> {
        let block = self.starts.partition_point(|start| start <= number) - 1;
        let (mut rest, mut values) = (number - &self.starts[block], Vec::new());
        for (range, count) in self.blocks[block].axes.iter().rev() {
            values
                .push(range.member(u64::try_from(&(&rest % Natural::from(*count))).unwrap_or(0))?);
            rest /= Natural::from(*count);
        }
        values.reverse();
        Ok(values)
    }

    /// The number of the choice for sample `index` of `count`, which is below the size. The space is
    /// cut into `count` equal parts and one choice is drawn from each, so none is drawn twice.
    pub(super) fn sample(&self, index: u64, count: u64, seed: u64) -> Natural {
        let [from, to] =
            [index, index + 1].map(|i| self.size() * Natural::from(i) / Natural::from(count));
        let (mut rng, width) = (Rng::new(seed).fork(index), to - &from);
        let random = (0..width.limb_count() + 2).fold(Natural::default(), |bits, _| {
            (bits << 64u32) + Natural::from(rng.next_u64())
        });
        from + random % width
    }
}
