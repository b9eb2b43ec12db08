//! A curve with one or two marked places, and the isomorphisms that keep the marks.
//!
//! The *point* is the place whose series are compared, in its [normal
//! uniformiser](super::parameter). If that needs more than the differentials of the whole curve, a
//! second place is the *anchor*. An isomorphism that keeps the marks is then known from an
//! isomorphism of the residue fields and one factor λ. Each such *candidate* gives the series of
//! the variables' images, which are read back as functions and checked.

use super::embedding::Embedding;
use super::map::{Automorphism, Shapes};
use super::parameter::{Depth, Germ, NormalForm, Space};
use crate::weierstrass::Differentials;
use crate::{Expansion, Limit, Place, Residue, ResidueField, Result};
use fftower_algebra::{Field, Gf, Matrix, Poly, Series};
use itertools::Itertools;
use std::sync::Arc;

/// This much of a normal form tells nearly all places apart that no isomorphism relates.
const GLANCE: Depth = Depth {
    rows: 4,
    weights: 12,
};

/// An anchor gives this many spaces.
const SPACES_OF_AN_ANCHOR: usize = 3;

/// The differentials that vanish most at a place.
#[derive(Clone)]
pub(super) struct Anchor {
    pub(super) place: Place,
    /// The orders of their zeros there, from the highest down.
    orders: Vec<usize>,
    /// For each of those orders, the combinations of the basis that reach it.
    spaces: Vec<Matrix<Gf>>,
}

impl Anchor {
    pub(super) fn new(differentials: &Differentials, place: &Place) -> Result<Self> {
        let k = place.curve().field();
        let degree = place.degree();
        let terms = differentials.degree() / degree + 1;
        let series = differentials.coefficients(place, terms)?;

        // Over K, with the identity on the right to record the row operations.
        let coordinate = |i: usize, j: usize| {
            let coordinates = series[(i, j / degree)].coordinates();
            coordinates.get(j % degree).copied().unwrap_or_default()
        };
        let width = terms * degree;
        let size = series.rows();
        let tracked =
            Matrix::from_fn(k, size, width, coordinate).augmented(&Matrix::identity(k, size));
        let echelon = tracked.echelon();
        let combinations = echelon.matrix().select_columns(width..width + size);

        let row_orders = echelon
            .pivots()
            .iter()
            .map(|pivot| pivot / degree)
            .sorted()
            .collect_vec();
        let highest = row_orders
            .iter()
            .copied()
            .rev()
            .dedup()
            .take(SPACES_OF_AN_ANCHOR);
        let orders = highest.collect_vec();
        let reaching = |&order: &usize| {
            combinations.select_rows(row_orders.partition_point(|&own| own < order)..size)
        };
        Ok(Self {
            place: place.clone(),
            spaces: orders.iter().map(reaching).collect(),
            orders,
        })
    }

    /// Whether an isomorphism could take one to the other.
    pub(super) fn resembles(&self, other: &Self) -> bool {
        let dimensions = |anchor: &Self| anchor.spaces.iter().map(Matrix::rows).collect_vec();
        self.orders == other.orders && dimensions(self) == dimensions(other)
    }
}

/// The series of the differentials at a place, to some depth.
pub(super) struct Point {
    pub(super) place: Place,
    depth: Depth,
    coefficients: Matrix<ResidueField>,
    unit: Expansion,
    whole_space: Space,
    n: usize,
}

impl Point {
    /// With enough terms for a first comparison.
    pub(super) fn new(differentials: &Differentials, place: &Place) -> Result<Self> {
        Self::with_depth(differentials, place, GLANCE)
    }

    fn with_depth(differentials: &Differentials, place: &Place, depth: Depth) -> Result<Self> {
        let terms = differentials.degree() + depth.weights + 1;
        let coefficients = differentials.coefficients(place, terms)?;
        let unit = differentials.unit(place, depth.weights + 1)?;
        Ok(Self {
            place: place.clone(),
            depth,
            whole_space: Space::new(place.curve(), &coefficients, &unit, depth)?,
            coefficients,
            unit,
            n: differentials.weight,
        })
    }

    pub(super) fn germ(&self, anchor: Option<&Anchor>) -> Result<Germ> {
        let field = self.place.residue_field();

        let mut spaces = vec![self.whole_space.clone()];
        for combinations in anchor.iter().flat_map(|anchor| &anchor.spaces) {
            let rows = &combinations.map(field, |&c| c.into()) * &self.coefficients;
            spaces.push(Space::new(
                self.place.curve(),
                &rows,
                &self.unit,
                self.depth,
            )?);
        }
        Ok(Germ {
            field: field.clone(),
            n: self.n,
            spaces,
        })
    }

    fn normal_form(&self, anchor: Option<&Anchor>) -> Result<NormalForm> {
        self.germ(anchor)?.normal_form(self.place.curve())
    }
}

/// The marked curve that isomorphisms start from.
pub(super) struct Source {
    pub(super) anchor: Option<Anchor>,
    pub(super) point: Place,
    pub(super) shapes: Arc<Shapes>,

    orders: Vec<Vec<usize>>,
    glance: NormalForm,
    depth: Depth,
    form: NormalForm,
    /// The normal uniformiser as a series in the point's own.
    normal_uniformiser: Expansion,
}

/// A place that the point may go to, with the ways in which it can.
pub(super) struct Match {
    place: Place,
    uniformiser: Expansion,
    pub(super) candidates: Vec<Candidate>,
}

/// An isomorphism of the two completions.
#[derive(Clone, PartialEq)]
pub(super) struct Candidate {
    embedding: Embedding,
    scale: Residue,
}

impl Candidate {
    /// The group that some automorphisms of one completion generate.
    pub(super) fn generated_by(generators: &[&Self], field: &ResidueField) -> Vec<Self> {
        let mut group = vec![Self {
            embedding: Embedding::identity(field),
            scale: field.one(),
        }];

        let mut next = 0;
        while next < group.len() {
            for generator in generators {
                let moved = generator.embedding.apply(&group[next].scale, field);
                let product = Self {
                    embedding: generator.embedding.after(&group[next].embedding),
                    scale: field.mul(&moved, &generator.scale),
                };
                if !group.contains(&product) {
                    group.push(product);
                }
            }
            next += 1;
        }
        group
    }
}

impl Source {
    /// For maps to the curve of `target`. The germ of the marks must be rigid.
    pub(super) fn new(
        differentials: &Differentials,
        anchor: Option<Anchor>,
        point: &Point,
        target: &Differentials,
    ) -> Result<Self> {
        let shapes = Shapes::new(&point.place, target.curve())?;

        // The differentials embed the curve, so they are not all powers of one uniformiser.
        let mut depth = Depth {
            weights: shapes.terms().max(GLANCE.weights),
            ..GLANCE
        };
        let form = loop {
            let deeper = Point::with_depth(differentials, &point.place, depth)?;
            let form = deeper.normal_form(anchor.as_ref())?;
            if form.fixes_the_scale() {
                break form;
            }
            depth.rows *= 2;
            depth.weights *= 2;
            target.curve().budget().check(Limit::Terms, depth.weights)?;
        };

        let normal_uniformiser = form.uniformiser.reversion(depth.weights + 1);
        Ok(Self {
            orders: point.germ(anchor.as_ref())?.orders(),
            glance: point.normal_form(anchor.as_ref())?,
            anchor,
            point: point.place.clone(),
            shapes,
            depth,
            form,
            normal_uniformiser: normal_uniformiser.expect("it is a uniformiser"),
        })
    }

    /// How the marks can go to these, as far as the normal forms tell.
    pub(super) fn matching(
        &self,
        target: &Differentials,
        anchor: Option<&Anchor>,
        point: &Point,
    ) -> Result<Option<Match>> {
        let field = self.point.residue_field();
        let germ = point.germ(anchor)?;
        if germ.orders() != self.orders {
            return Ok(None);
        }

        let glance = germ.normal_form(target.curve())?;
        let mut embeddings = Embedding::all(point.place.residue_field(), field);
        embeddings.retain(|map| {
            self.glance
                .scaling_from(&glance, |c| map.apply(c, field))
                .is_some()
        });
        if embeddings.is_empty() {
            return Ok(None);
        }

        // More rows may show other orders, and then no normal form need exist.
        let germ = Point::with_depth(target, &point.place, self.depth)?.germ(anchor)?;
        if !germ.is_rigid() {
            return Ok(None);
        }
        let form = germ.normal_form(target.curve())?;

        let mut candidates = Vec::new();
        for embedding in embeddings {
            let Some(scaling) = self.form.scaling_from(&form, |c| embedding.apply(c, field)) else {
                continue;
            };
            let power = Poly::monomial(field, field.one(), scaling.exponent);
            for scale in (&power - &Poly::constant(field, scaling.value)).roots() {
                let embedding = embedding.clone();
                candidates.push(Candidate { embedding, scale });
            }
        }

        Ok(Some(Match {
            place: point.place.clone(),
            uniformiser: form.uniformiser,
            candidates,
        }))
    }

    /// The isomorphism that a candidate stands for, if there is one.
    pub(super) fn realise(
        &self,
        found: &Match,
        candidate: &Candidate,
    ) -> Result<Option<Automorphism>> {
        let field = self.point.residue_field();
        let terms = self.shapes.terms();
        let substitute = |series: &Expansion, inner: &Expansion| -> Expansion {
            let ours = candidate.embedding.apply_to_series(series, field);
            Series::compose(&ours, inner, terms).expect("a uniformiser vanishes")
        };

        let normal = self.normal_uniformiser.scaled(&candidate.scale);
        let uniformiser = substitute(&found.uniformiser, &normal);

        let mut images = Vec::new();
        for variable in found.place.curve().variables() {
            images.push(substitute(
                &found.place.expand(&variable, terms)?,
                &uniformiser,
            ));
        }
        self.shapes.map_with(&images)
    }
}
