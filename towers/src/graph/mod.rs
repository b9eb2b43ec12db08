//! The graph of extensions, and moving functions and divisors along it.
//!
//! A curve knows only the steps below it. The graph also records the other inclusions that
//! [`compositum`] and [`fixed`] build, each as the images of the subfield's variables. [`edge`]
//! moves things along one inclusion, and the graph chains the edges of a path. [`constants`] adds
//! the extensions of the constant field.

mod compositum;
mod constants;
mod edge;
mod fixed;
mod invariants;
mod relation;

pub use edge::Edge;

use crate::{Curve, Divisor, Error, Function, Result};
use itertools::Itertools;
use petgraph::algo::{astar, has_path_connecting};
use petgraph::graph::{DiGraph, EdgeReference, NodeIndex};

/// Curves, and the inclusions between them: steps, composita and fixed fields.
///
/// ```
/// use fftower_algebra::Gf;
/// use fftower_towers::{Curve, ExtensionGraph};
///
/// let line = Curve::rational(Gf::new(5)?, "x");
/// let x = &line.x();
/// let left = line.adjoin("y", |y| y.power(2) - x)?;
/// let right = line.adjoin("z", |z| z.power(3) - x.power(2) - x)?;
///
/// let mut graph = ExtensionGraph::default();
/// let top = graph.compositum(&left, &right)?;
/// assert_eq!(graph.conorm(&right.infinity()?.into(), &top)?.degree(), 2);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct ExtensionGraph {
    /// An edge points from the subfield up.
    graph: DiGraph<Curve, Edge>,
    constant_extensions: Vec<Edge>,
}

impl ExtensionGraph {
    /// Adds a curve and the steps below it.
    pub fn insert(&mut self, curve: &Curve) {
        self.find_or_insert(curve);
    }

    /// Adds the curves and the inclusions of another graph that this one lacks.
    pub fn absorb(&mut self, other: &Self) {
        for curve in other.curves() {
            self.insert(curve);
        }

        for edge in other.edges() {
            if !self.edges().any(|own| own.has_ends_of(edge)) {
                self.embed(edge.clone());
            }
        }
        for edge in &other.constant_extensions {
            if !self
                .constant_extensions
                .iter()
                .any(|own| own.has_ends_of(edge))
            {
                self.constant_extensions.push(edge.clone());
            }
        }
    }

    /// The curves, in the order in which they were added.
    pub fn curves(&self) -> impl Iterator<Item = &Curve> {
        self.graph.node_weights()
    }

    /// The inclusions, in the order in which they were added.
    pub fn edges(&self) -> impl Iterator<Item = &Edge> {
        self.graph.edge_weights()
    }

    /// The first curve that holds both, and has no other such curve below it.
    pub fn join(&self, a: &Curve, b: &Curve) -> Option<Curve> {
        let a = self.find(a)?;
        let b = self.find(b)?;
        let is_above_both = |&node: &NodeIndex| self.reaches(a, node) && self.reaches(b, node);
        let above = self
            .graph
            .node_indices()
            .filter(is_above_both)
            .collect_vec();

        for &node in &above {
            let is_lower = |&other: &NodeIndex| other != node && self.reaches(other, node);
            if !above.iter().any(is_lower) {
                return Some(self.graph[node].clone());
            }
        }
        None
    }

    /// The same function on a curve that holds its own.
    pub fn lift(&self, function: &Function, to: &Curve) -> Result<Function> {
        // Within one tower, no path is needed.
        let refusal = match function.on(to) {
            Ok(lifted) => return Ok(lifted),
            Err(refusal) => refusal,
        };

        let mut lifted = function.clone();
        for edge in self.way_up(function.curve(), to).ok_or(refusal)? {
            lifted = edge.lift(&lifted)?;
        }
        Ok(lifted)
    }

    /// The conorm: each place becomes the sum of e times each place above it.
    pub fn conorm(&self, divisor: &Divisor, to: &Curve) -> Result<Divisor> {
        let no_path = Error::DifferentCurves("the divisor and the object it is used with");
        let path = self.way_up(divisor.curve(), to).ok_or(no_path)?;

        let mut conorm = divisor.clone();
        for edge in path {
            conorm = edge.conorm(&conorm)?;
        }
        Ok(conorm)
    }

    /// The norm: each place becomes f times the place below it.
    pub fn norm(&self, divisor: &Divisor, to: &Curve) -> Result<Divisor> {
        let no_path = Error::DifferentCurves("the divisor and the subfield");
        let path = self.path(to, divisor.curve()).ok_or(no_path)?;

        let mut norm = divisor.clone();
        for edge in path.into_iter().rev() {
            norm = edge.norm(&norm)?;
        }
        Ok(norm)
    }

    /// The node of a curve. The search starts with the newest, which are asked for most.
    fn find(&self, curve: &Curve) -> Option<NodeIndex> {
        let mut nodes = self.graph.node_indices();
        nodes.rfind(|&node| self.graph[node] == *curve)
    }

    fn find_or_insert(&mut self, curve: &Curve) -> NodeIndex {
        if let Some(node) = self.find(curve) {
            return node;
        }
        let Some(parent) = curve.parent() else {
            return self.graph.add_node(curve.clone());
        };

        let below = self.find_or_insert(parent);
        let node = self.graph.add_node(curve.clone());
        self.graph.add_edge(below, node, Edge::step(parent, curve));
        node
    }

    /// Adds both curves, and the inclusion unless the steps give it already.
    fn embed(&mut self, edge: Edge) {
        let from = self.find_or_insert(&edge.lower);
        let to = self.find_or_insert(&edge.upper);
        if !edge.upper.extends(&edge.lower) {
            self.graph.add_edge(from, to, edge);
        }
    }

    fn reaches(&self, from: NodeIndex, to: NodeIndex) -> bool {
        has_path_connecting(&self.graph, from, to, None)
    }

    /// The way up that uses the fewest maps, which cost more than steps.
    fn path(&self, from: &Curve, to: &Curve) -> Option<Vec<&Edge>> {
        if from == to {
            return Some(Vec::new());
        }
        let start = self.find(from)?;
        let goal = self.find(to)?;

        let cost = |edge: EdgeReference<Edge>| usize::from(edge.weight().images.is_some());
        let (_, nodes) = astar(&self.graph, start, |node| node == goal, cost, |_| 0)?;

        let mut edges = Vec::new();
        for (lower, upper) in nodes.into_iter().tuple_windows() {
            edges.push(&self.graph[self.graph.find_edge(lower, upper)?]);
        }
        Some(edges)
    }
}
