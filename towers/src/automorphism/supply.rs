//! Finite sets of places that every isomorphism respects, and the choice of the marks among them.
//!
//! Over a small field these are all the places of one degree. Over a large one they are the
//! Weierstrass places of one degree, of which there are at most about g³.

use super::marking::{Anchor, Point};
use crate::cache::Lazy;
use crate::weierstrass::{Differentials, Ramification};
use crate::{Place, Result};
use itertools::{Itertools, iproduct};

/// Up to this order of the field, the places of a degree are always listed.
const SMALL_FIELD: u64 = 32;

/// The Wronskian of up to this many differentials is cheap. For d more of them, it pays from a
/// field of order d³ on.
const FEW_DIFFERENTIALS: u64 = 10;

/// The differentials of up to this weight supply places.
const HIGHEST_WEIGHT: usize = 3;

/// This many places of each set are tried as marks.
const SAMPLES: usize = 6;

/// A set of places, by a description that is the same on isomorphic curves.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Class {
    /// The places at which the differentials of a weight have special orders.
    Weierstrass {
        weight: usize,
        degree: usize,
    },
    All {
        degree: usize,
    },
}

/// The sets of places of one curve.
pub(super) struct Supply<'a> {
    differentials: &'a Differentials,
    /// For each weight from 1 on.
    ramifications: [Lazy<Ramification>; HIGHEST_WEIGHT],
}

/// Marks whose germ is rigid, with the sets that they come from.
pub(super) struct Marks {
    pub(super) anchor: Option<(Class, Anchor)>,
    pub(super) class: Class,
    pub(super) point: Point,
}

impl<'a> Supply<'a> {
    pub(super) fn new(differentials: &'a Differentials) -> Self {
        Self {
            differentials,
            ramifications: Default::default(),
        }
    }

    fn ramification(&self, weight: usize) -> Result<&Ramification> {
        let curve = self.differentials.curve();
        self.ramifications[weight - 1].get(|| Ramification::of(&Differentials::new(curve, weight)?))
    }

    pub(super) fn places(&self, class: Class) -> Result<Vec<Place>> {
        match class {
            Class::All { degree } => self.differentials.curve().places(degree),
            Class::Weierstrass { weight, degree } => {
                self.ramification(weight)?.places(|own| own == degree)
            }
        }
    }

    /// The sets, from the cheapest on. The list is endless. In a small characteristic the
    /// Weierstrass places may all be wild, and then a higher weight has others.
    fn classes(&self) -> Result<impl Iterator<Item = Result<Class>>> {
        let curve = self.differentials.curve();
        let q = curve.field().order();
        let genus = curve.genus()?;

        let pays = move |&weight: &usize| {
            let count = (2 * weight as u64 - 1) * (genus - 1) + u64::from(weight == 1);
            let is_cheap = count <= FEW_DIFFERENTIALS || (weight == 1 && curve.degree() == 2);
            q > SMALL_FIELD && (is_cheap || q > count.saturating_pow(3))
        };
        let of_weight = |weight| -> Result<_> {
            let degrees = 1..=self.ramification(weight)?.degree();
            Ok(degrees.map(move |degree| Class::Weierstrass { weight, degree }))
        };
        let special = (1..=HIGHEST_WEIGHT)
            .filter(pays)
            .map(of_weight)
            .flatten_ok();
        Ok(special.chain((1..).map(|degree| Ok(Class::All { degree }))))
    }

    /// A single place if one of the cheapest will do, and else a pair.
    pub(super) fn choose_marks(&self) -> Result<Marks> {
        let mut anchors: Vec<(Class, Anchor)> = Vec::new();
        let mut points: Vec<(Class, Point)> = Vec::new();

        for class in self.classes()? {
            let class = class?;
            let places = self.places(class)?;
            let stride = places.len().div_ceil(SAMPLES).max(1);
            let samples = places.iter().rev().step_by(stride).collect_vec();

            for &place in &samples {
                let point = Point::new(self.differentials, place)?;
                if point.germ(None)?.is_rigid() {
                    let anchor = None;
                    return Ok(Marks {
                        anchor,
                        class,
                        point,
                    });
                }
                points.push((class, point));
            }

            let tried = anchors.len();
            for &place in &samples {
                anchors.push((class, Anchor::new(self.differentials, place)?));
            }

            for (i, j) in iproduct!(0..anchors.len(), 0..points.len()) {
                let (_, anchor) = &anchors[i];
                let (_, point) = &points[j];
                let is_new = i != j && i.max(j) >= tried;
                if is_new && point.germ(Some(anchor))?.is_rigid() {
                    let (class, point) = points.swap_remove(j);
                    let anchor = Some(anchors.swap_remove(i));
                    return Ok(Marks {
                        anchor,
                        class,
                        point,
                    });
                }
            }
        }
        unreachable!("the classes never end")
    }
}
