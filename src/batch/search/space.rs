//! The choices of parameters that a search runs through, numbered so that any one can be had at
//! once.
//!
//! If no range depends on another parameter, the choices are a product of ranges, and the digits of
//! a choice's number in the mixed radix of their sizes pick its values. But a range may depend on a
//! parameter before it, as `b in K` does on the order of the field. Then each value of that
//! parameter gets a product of its own, and the products are numbered one after another.

use super::options::{Sample, Varied};
use crate::batch::input::Input;
use crate::batch::{Error, Result};
use crate::lang::{Expression, Interpreter, Value};
use fftower_algebra::Rng;
use fftower_towers::Limit;
use itertools::Itertools;
use malachite::Natural;
use std::collections::BTreeSet;

/// A varied parameter, with its range still to be evaluated.
struct Axis<'a> {
    name: &'a str,
    range: Expression,
    /// The names, without subscripts, on which the range may depend.
    inputs: BTreeSet<String>,
}

impl<'a> Axis<'a> {
    fn parse(varied: &'a Varied, input: &Input) -> Result<Self> {
        let range = Expression::parse(&format!("--vary {}", varied.name), &varied.values)?;
        Ok(Self {
            name: &varied.name,
            inputs: input.program().inputs_of(&range),
            range,
        })
    }

    fn may_depend_on(&self, other: &Self) -> bool {
        let without_subscript = other.name.split(['[', '_']).next().unwrap_or_default();
        self.inputs.contains(without_subscript) || self.inputs.contains(other.name)
    }
}

/// The values of one parameter: a list, a range or a field.
#[derive(Clone, Debug)]
struct Factor {
    values: Value,
    count: u64,
}

impl Factor {
    fn single(value: Value) -> Self {
        Self {
            values: Value::from_iter([value]),
            count: 1,
        }
    }
}

/// All combinations of the values of some factors, one for each parameter.
#[derive(Clone, Debug, Default)]
struct Product(Vec<Factor>);

impl Product {
    fn times(&self, factor: Factor) -> Self {
        let mut product = self.clone();
        product.0.push(factor);
        product
    }

    fn size(&self) -> Natural {
        let counts = self.0.iter().map(|factor| Natural::from(factor.count));
        counts.product()
    }

    /// The combination with this number. The last factor changes fastest.
    fn member(&self, mut number: Natural) -> Result<Vec<Value>> {
        let mut values = Vec::new();
        for factor in self.0.iter().rev() {
            let radix = Natural::from(factor.count);
            let digit = u64::try_from(&(&number % &radix)).expect("it is below a u64");
            values.push(factor.values.member(digit)?);
            number /= radix;
        }

        values.reverse();
        Ok(values)
    }
}

/// All the choices of a search.
#[derive(Debug)]
pub(super) struct Space {
    products: Vec<Product>,
    /// The number of choices before each product.
    starts: Vec<Natural>,
    size: Natural,
}

impl Space {
    /// `base` has the settings of the input, and has run nothing yet.
    pub(super) fn new(input: &Input, base: &Interpreter, varied: &[Varied]) -> Result<Self> {
        let axes = parse_axes(input, varied)?;

        let mut products = vec![Product::default()];
        for (index, axis) in axes.iter().enumerate() {
            let later_axes = &axes[index + 1..];
            let is_needed_later = later_axes.iter().any(|later| later.may_depend_on(axis));

            let mut longer = Vec::new();
            for product in &products {
                let factor = next_factor(input, base, &axes, product)?;
                if !is_needed_later {
                    longer.push(product.times(factor));
                    continue;
                }

                let listed = longer.len() as u128 + u128::from(factor.count);
                input.budget().check(Limit::Steps, listed)?;
                for member in 0..factor.count {
                    longer.push(product.times(Factor::single(factor.values.member(member)?)));
                }
            }
            products = longer;
        }
        Ok(Self::one_after_another(products))
    }

    fn one_after_another(products: Vec<Product>) -> Self {
        let mut starts = Vec::new();
        let mut size = Natural::default();
        for product in &products {
            starts.push(size.clone());
            size += product.size();
        }

        Self {
            products,
            starts,
            size,
        }
    }

    pub(super) fn size(&self) -> &Natural {
        &self.size
    }

    /// The values of the choice with this number, which is below the size.
    pub(super) fn choice(&self, number: &Natural) -> Result<Vec<Value>> {
        let index = self.starts.partition_point(|start| start <= number) - 1;
        self.products[index].member(number - &self.starts[index])
    }

    /// The number of choice `index` of a sample that is smaller than the space. The space is cut
    /// into as many equal ranges, and one choice is drawn from each, so none is drawn twice.
    pub(super) fn draw(&self, sample: Sample, index: u64) -> Natural {
        let start_of = |index: u64| &self.size * Natural::from(index) / Natural::from(sample.size);
        let start = start_of(index);
        let width = start_of(index + 1) - &start;

        // With 128 bits to spare, the remainder has no bias to speak of.
        let mut rng = Rng::new(sample.seed).fork(index);
        let mut random = Natural::default();
        for _ in 0..width.limb_count() + 2 {
            random = (random << 64u32) + Natural::from(rng.next_u64());
        }
        start + random % width
    }
}

/// Parses the ranges, and checks that each uses only the parameters before it.
fn parse_axes<'a>(input: &Input, varied: &'a [Varied]) -> Result<Vec<Axis<'a>>> {
    if let Some(twice) = varied.iter().duplicates_by(|varied| &varied.name).next() {
        return Err(Error::VariedTwice(twice.name.clone()));
    }

    let mut axes = Vec::new();
    for varied in varied {
        axes.push(Axis::parse(varied, input)?);
    }

    for [earlier, later] in axes.iter().array_combinations() {
        if earlier.may_depend_on(later) {
            return Err(Error::VariedTooLate {
                name: earlier.name.to_owned(),
                later: later.name.to_owned(),
            });
        }
    }
    Ok(axes)
}

/// The values of the first axis that `product` lacks. Those that it may depend on have one value
/// there.
fn next_factor(
    input: &Input,
    base: &Interpreter,
    axes: &[Axis],
    product: &Product,
) -> Result<Factor> {
    let mut interpreter = base.clone();
    for (axis, factor) in axes.iter().zip(&product.0) {
        if factor.count == 1 {
            interpreter.set_value(axis.name, factor.values.member(0)?)?;
        }
    }
    interpreter.load_constants_when_used(input.program());

    let axis = &axes[product.0.len()];
    let values = interpreter.evaluate(&axis.range);
    input.warnings().add(interpreter.take_warnings());

    let values = values?;
    match values.count().and_then(|count| u64::try_from(&count).ok()) {
        Some(count) => Ok(Factor { values, count }),
        None => Err(Error::NotARange(axis.name.to_owned())),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::batch::SearchOptions;

    fn space(m: &str, n: &str) -> Space {
        let input = Input::from_text("param m = 0\nparam n = 0").unwrap();
        let options = SearchOptions::default().varying("m", m).varying("n", n);
        Space::new(&input, &Interpreter::default(), &options.varied).unwrap()
    }

    fn choices(space: &Space) -> String {
        let size = u64::try_from(space.size()).unwrap();
        let digits = |number: u64| {
            let values = space.choice(&number.into()).unwrap();
            values.iter().map(|value| value.to_text().unwrap()).join("")
        };
        (0..size).map(digits).join(" ")
    }

    #[test]
    fn the_last_parameter_changes_fastest() {
        assert_eq!(choices(&space("1..2", "[7, 8, 9]")), "17 18 19 27 28 29");
    }

    #[test]
    fn a_range_may_depend_on_an_earlier_parameter_and_be_empty() {
        assert_eq!(choices(&space("[2, 0, 3]", "1..m")), "21 22 31 32 33");
    }

    #[test]
    fn a_sample_takes_one_choice_from_each_range() {
        let space = space("1..10", "1..10");
        for index in 0..20 {
            let number = space.draw(Sample { size: 20, seed: 1 }, index);
            assert_eq!(number / Natural::from(5u32), index);
        }
    }
}
