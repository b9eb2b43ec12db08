//! Constant field extensions, and the ways up through them.
//!
//! They are no edges of the graph. A curve over a larger field has variables of the same names, so
//! nothing moves to it unless that is asked for.

use super::{Edge, ExtensionGraph};
use crate::constant_extension::Embedding;
use crate::{Curve, Result};
use fftower_algebra::Gf;

impl ExtensionGraph {
    /// [`Curve::extend_constants`], after which [`Self::lift`] and [`Self::conorm`] lead from each
    /// level of the curve to the result. The same question gets the same curve again.
    ///
    /// ```
    /// use fftower_algebra::Gf;
    /// use fftower_towers::{Curve, ExtensionGraph};
    ///
    /// let line = Curve::rational(Gf::new(3)?, "x");
    /// let place = line.places(2)?.swap_remove(0);
    ///
    /// let mut graph = ExtensionGraph::default();
    /// let larger = graph.extend_constants(&line, Gf::new(9)?)?;
    /// assert_eq!(graph.conorm(&place.into(), &larger)?.terms().len(), 2);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn extend_constants(&mut self, curve: &Curve, larger: Gf) -> Result<Curve> {
        let is_the_same = |edge: &&Edge| {
            let field = edge.upper.field();
            edge.lower == *curve && *field == larger && field.name() == larger.name()
        };
        if let Some(known) = self.constant_extensions.iter().find(is_the_same) {
            return Ok(known.upper.clone());
        }

        let embedding = Embedding::new(curve.field(), larger)?;
        let below = match curve.parent() {
            Some(parent) => Some(self.extend_constants(parent, larger)?),
            None => None,
        };
        let upper = embedding.extend_level(curve, below.as_ref())?;

        let edge = Edge::of_constants(curve, &upper, embedding);
        self.constant_extensions.push(edge);
        Ok(upper)
    }

    /// The curve whose constants [`Self::extend_constants`] has extended to give this one.
    pub fn before_extending_constants(&self, curve: &Curve) -> Option<&Curve> {
        let mut edges = self.constant_extensions.iter();
        Some(&edges.find(|edge| edge.upper == *curve)?.lower)
    }

    /// A way up, which may pass through constant extensions.
    pub(super) fn way_up(&self, from: &Curve, to: &Curve) -> Option<Vec<Edge>> {
        if from.field() == to.field() {
            if let Some(path) = self.path(from, to) {
                return Some(path.into_iter().cloned().collect());
            }

            // The graph may not hold the steps of a tower yet.
            let levels = to.levels();
            let steps = levels.get(from.height()..)?.windows(2);
            let steps = steps.map(|pair| Edge::step(pair[0], pair[1]));
            return to.extends(from).then(|| steps.collect());
        }

        self.constant_extensions.iter().find_map(|edge| {
            let is_last = edge.upper.field() == to.field() && edge.degree > 1;
            let after = is_last.then(|| self.way_up(&edge.upper, to))??;
            let before = self.way_up(from, &edge.lower)?;
            Some([before, vec![edge.clone()], after].concat())
        })
    }
}
