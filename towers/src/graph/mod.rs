//! The graph of extensions, and moving functions and divisors along it.

mod fixed;

use crate::{Curve, Divisor, Error, Function, Place, Prime, Result};
use fftower_algebra::{Field, Gf, MPoly, Matrix, Monomial, Poly};
use itertools::Itertools;
use petgraph::algo::{astar, has_path_connecting};
use petgraph::graph::{DiGraph, NodeIndex};

/// One curve inside another.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Edge {
    /// The subfield.
    pub lower: Curve,
    /// The field that holds it.
    pub upper: Curve,
    /// The degree of the extension.
    pub degree: usize,
    /// The images of the subfield's variables, unless `upper` is just one step above `lower`.
    pub images: Option<Vec<Function>>,
}

/// Curves, and the inclusions between them: steps, composita and fixed fields.
///
/// ```
/// use fftower_algebra::Gf;
/// use fftower_towers::{Curve, ExtensionGraph};
///
/// let line = Curve::rational(Gf::new(5)?, "x");
/// let left = line.extend("y", |y| y.pow(2)?.sub(&line.x()))?;
/// let right = line.extend("z", |z| z.pow(3)?.sub(&line.x().pow(2)?.add(&line.x())?))?;
/// let mut graph = ExtensionGraph::default();
/// let top = graph.compositum(&left, &right)?;
/// assert_eq!(graph.conorm(&right.infinity()?.into(), &top)?.degree(), 2);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct ExtensionGraph {
    graph: DiGraph<Curve, Edge>,
}

impl ExtensionGraph {
    /// Adds a curve and the steps below it.
    pub fn insert(&mut self, curve: &Curve) {
        self.node_for(curve);
    }

    /// The curves, in the order in which they were added.
    pub fn curves(&self) -> impl Iterator<Item = &Curve> {
        self.graph.node_weights()
    }

    /// The inclusions, in the order in which they were added.
    pub fn edges(&self) -> impl Iterator<Item = &Edge> {
        self.graph.edge_weights()
    }

    /// The field that two branches of one tower generate: the steps of `right` above their common
    /// part, put on top of `left`. They must stay irreducible there.
    pub fn compositum(&mut self, left: &Curve, right: &Curve) -> Result<Curve> {
        let shared = left
            .levels()
            .iter()
            .zip(right.levels())
            .take_while(|(a, b)| **a == *b)
            .count();
        if shared == 0 {
            return Err(Error::DifferentCurves(
                "the two branches start from different rational fields, so they",
            ));
        }
        if shared > left.height() || shared > right.height() {
            let upper = if shared > left.height() { right } else { left };
            self.insert(upper);
            return Ok(upper.clone());
        }
        let moved = |i: usize| {
            if i < shared {
                i
            } else {
                i + left.height() + 1 - shared
            }
        };
        let rename = |m: &Monomial| {
            m.exponents()
                .iter()
                .enumerate()
                .fold(Monomial::default(), |m, (i, &n)| {
                    m.with_exponent(moved(i), n)
                })
        };
        let mut top = left.clone();
        for (equation, name) in right.equations()[shared - 1..]
            .iter()
            .zip(&right.names()[shared..])
        {
            let equation: MPoly<Gf> = equation.map_terms(|m, c| (rename(m), *c));
            top = top.extend_polynomial(name, &equation).map_err(|error| match error {
                Error::Reducible => Error::Unsupported(format!(
                    "the equation of `{name}` is reducible over the other branch: the two are not linearly disjoint"
                )),
                other => other,
            })?;
        }
        let variables = top.variables();
        self.embed(
            right,
            &top,
            (0..=right.height())
                .map(|i| variables[moved(i)].clone())
                .collect(),
            top.degree() / right.degree(),
        );
        Ok(top)
    }

    /// The field of the functions that the automorphisms fix. Each lists the images of all the
    /// variables of `curve`. A variable that they fix keeps its name, and the others get new ones.
    pub fn fixed_field(&mut self, curve: &Curve, automorphisms: &[Vec<Function>]) -> Result<Curve> {
        self.fixed_field_avoiding(curve, automorphisms, &[])
    }

    /// [`Self::fixed_field`], where no new variable gets a name in `taken`. The new names are the
    /// first free ones of u, v, w, u1, u2, …
    pub fn fixed_field_avoiding(
        &mut self,
        curve: &Curve,
        automorphisms: &[Vec<Function>],
        taken: &[String],
    ) -> Result<Curve> {
        let quotient = fixed::quotient(curve, automorphisms, taken)?;
        self.embed(&quotient.curve, curve, quotient.images, quotient.order);
        Ok(quotient.curve)
    }

    /// The first curve that holds both.
    pub fn join(&self, a: &Curve, b: &Curve) -> Option<Curve> {
        let reaches = |from: &Curve, to| {
            self.node(from)
                .is_some_and(|from| has_path_connecting(&self.graph, from, to, None))
        };
        let above = self
            .graph
            .node_indices()
            .filter(|&node| reaches(a, node) && reaches(b, node))
            .collect_vec();
        let is_minimal = |&&node: &&NodeIndex| {
            above
                .iter()
                .all(|&other| other == node || !reaches(&self.graph[other], node))
        };
        above
            .iter()
            .find(is_minimal)
            .map(|&node| self.graph[node].clone())
    }

    /// The same function on a curve that holds its own.
    pub fn lift(&self, function: &Function, to: &Curve) -> Result<Function> {
        function.on(to).or_else(|error| {
            let path = self.path(function.curve(), to).ok_or(error)?;
            path.into_iter().try_fold(function.clone(), |f, edge| {
                edge.images
                    .as_ref()
                    .map_or(Ok(f.clone()), |images| f.substitute(images))?
                    .on(&edge.upper)
            })
        })
    }

    /// The conorm: each place becomes the sum of e times each place above it.
    pub fn conorm(&self, divisor: &Divisor, to: &Curve) -> Result<Divisor> {
        let path = self
            .path(divisor.curve(), to)
            .ok_or(Error::DifferentCurves(
                "the divisor and the object it is used with",
            ))?;
        path.into_iter().try_fold(divisor.clone(), |divisor, edge| {
            divisor
                .terms()
                .iter()
                .try_fold(Divisor::zero(&edge.upper), |sum, (place, n)| {
                    sum.add(&edge.conorm(place)?.times(*n)?)
                })
        })
    }

    /// The norm: each place becomes f times the place below it.
    pub fn norm(&self, divisor: &Divisor, to: &Curve) -> Result<Divisor> {
        let path = self
            .path(to, divisor.curve())
            .ok_or(Error::DifferentCurves("the divisor and the subfield"))?;
        path.into_iter()
            .rev()
            .try_fold(divisor.clone(), |divisor, edge| {
                let push = |(place, n): (Place, i64)| {
                    edge.below(&place)
                        .map(|below| (below.clone(), n * (place.degree() / below.degree()) as i64))
                };
                Divisor::new(
                    &edge.lower,
                    divisor
                        .terms()
                        .into_iter()
                        .map(push)
                        .collect::<Result<Vec<_>>>()?,
                )
            })
    }

    fn node(&self, curve: &Curve) -> Option<NodeIndex> {
        self.graph
            .node_indices()
            .rev()
            .find(|&node| self.graph[node] == *curve)
    }

    fn node_for(&mut self, curve: &Curve) -> NodeIndex {
        self.node(curve).unwrap_or_else(|| {
            let below = curve.parent().map(|parent| (self.node_for(parent), parent));
            let node = self.graph.add_node(curve.clone());
            if let Some((below, parent)) = below {
                self.graph.add_edge(
                    below,
                    node,
                    Edge {
                        lower: parent.clone(),
                        upper: curve.clone(),
                        degree: curve.degree() / parent.degree(),
                        images: None,
                    },
                );
            }
            node
        })
    }

    fn embed(&mut self, lower: &Curve, upper: &Curve, images: Vec<Function>, degree: usize) {
        let (from, to) = (self.node_for(lower), self.node_for(upper));
        if !upper.extends(lower) {
            self.graph.add_edge(
                from,
                to,
                Edge {
                    lower: lower.clone(),
                    upper: upper.clone(),
                    degree,
                    images: Some(images),
                },
            );
        }
    }

    /// The way up that uses the fewest maps, which cost more than steps.
    fn path(&self, from: &Curve, to: &Curve) -> Option<Vec<&Edge>> {
        if from == to {
            return Some(Vec::new());
        }
        let goal = self.node(to)?;
        let (_, nodes) = astar(
            &self.graph,
            self.node(from)?,
            |node| node == goal,
            |edge| usize::from(edge.weight().images.is_some()),
            |_| 0,
        )?;
        nodes
            .into_iter()
            .tuple_windows()
            .map(|(a, b)| Some(&self.graph[self.graph.find_edge(a, b)?]))
            .collect()
    }
}

impl Edge {
    fn conorm(&self, place: &Place) -> Result<Divisor> {
        let Some(images) = &self.images else {
            let above = self.upper.above(place.branch())?;
            return Divisor::new(
                &self.upper,
                above.iter().map(|branch| {
                    (
                        Place::new(&self.upper, branch.clone()),
                        branch.relative_ramification() as i64,
                    )
                }),
            );
        };
        // A function whose only pole is the place shows the places above it as its poles.
        let space = Divisor::from(place.clone())
            .times((self.lower.genus()? as usize / place.degree() + 1) as i64)?;
        for f in space.any_basis()?.functions()? {
            if let order @ 1.. = -place.order_of(&f)? {
                let poles = f.substitute(images)?.on(&self.upper)?.poles()?;
                return Divisor::new(
                    &self.upper,
                    poles
                        .terms()
                        .into_iter()
                        .map(|(above, n)| (above, n / order)),
                );
            }
        }
        unreachable!("a divisor of degree above the genus has a function that is not constant")
    }

    fn below(&self, place: &Place) -> Result<Place> {
        let Some(images) = &self.images else {
            return place.below().ok_or(Error::NoPlace);
        };
        let (k, residues) = (self.lower.field(), place.residue_field());
        let prime = match place.value_or_pole(&images[0])? {
            None => Prime::INFINITY,
            Some(value) => {
                let powers = (0..=place.degree() as u64)
                    .map(|n| residues.pow(&value, n).coordinates().to_vec());
                let relations = Matrix::from_rows(k, place.degree(), powers)
                    .transposed()
                    .kernel();
                Prime::factors(&Poly::new(k, relations.row(0).to_vec())).swap_remove(0)
            }
        };
        for candidate in self.lower.fibre(&prime)? {
            if self.conorm(&candidate)?.multiplicity(place) > 0 {
                return Ok(candidate);
            }
        }
        Err(Error::NoPlace)
    }
}
