//! The variables of a curve as its equations gave them, which the tower may have rearranged.

use super::Curve;
use crate::Function;

/// How a curve was given to [`Variables::curve`](crate::Variables::curve).
///
/// ```
/// use fftower_algebra::Gf;
/// use fftower_towers::Curve;
///
/// // In characteristic 2, x is not separating.
/// let parabola = Curve::from_equations(Gf::new(2)?, ["x", "y"], |[x, y]| vec![y * y - x])?;
/// assert_eq!(parabola.names(), ["y", "x"]);
/// assert_eq!(parabola.model().unwrap().names(), ["x", "y"]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Model {
    names: Vec<String>,
    is_projective: bool,
}

impl Model {
    pub(crate) fn new(names: Vec<String>, is_projective: bool) -> Self {
        Self {
            names,
            is_projective,
        }
    }

    /// The names of the variables, in the order in which they were given.
    pub fn names(&self) -> &[String] {
        &self.names
    }

    /// The variable that was set to 1, if the equations were homogeneous. It is the last.
    pub fn chart(&self) -> Option<&str> {
        let last = self.names.last()?;
        self.is_projective.then_some(last)
    }
}

impl Curve {
    /// How this curve, or the one below it that was made from equations, was given.
    pub fn model(&self) -> Option<&Model> {
        let mut levels = self.levels().into_iter();
        levels.find_map(|level| level.0.memory.model.get())
    }

    /// The variable of this name. That of a projective curve's chart is the constant 1.
    pub fn variable_called(&self, name: &str) -> Option<Function> {
        match self.names().iter().position(|other| other == name) {
            Some(index) => Some(self.variable(index)),
            None => (self.model()?.chart()? == name).then(|| Function::one(self)),
        }
    }

    /// Records how a curve that has just been built was given.
    pub(crate) fn set_model(&self, model: Model) {
        self.0.memory.model.get_or_init(|| model);
    }

    /// Takes over the model of the same level of a tower with the same variables.
    pub(crate) fn copy_model_of(&self, level: &Self) {
        if let Some(model) = level.0.memory.model.get() {
            self.set_model(model.clone());
        }
    }
}
