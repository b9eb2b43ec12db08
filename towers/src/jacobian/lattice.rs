//! Modules over `K[z]` whose elements are [`Row`]s, so that z raises each position by n.
//!
//! A basis is *reduced* if its leads are distinct modulo n. That is the weak Popov form: the leads
//! of the module are those of the basis, plus multiples of n. Rows here are short, and at most a
//! few hundred operations are made on them, so they are kept as they are and never packed in a
//! matrix.
//!
//! - [`Lattice::insert`] adds a generator, by the algorithm of Mulders and Storjohann.
//! - [`Lattice::kernel`] finds the elements that a map sends into another module, by trying the
//!   multiples of the basis in rising order, as Faugère, Gianni, Lazard and Mora do.

use super::ring::Row;
use fftower_algebra::{Elem, Field, Gf};

/// A row that is used to cancel the terms at its lead.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct Pivot {
    row: Row,
    lead: usize,
    /// -1 over the leading coefficient.
    scale: Elem,
}

impl Pivot {
    /// `None` for the zero row.
    fn new(k: &Gf, row: Row) -> Option<Self> {
        let lead = row.lead()?;

        // Most rows are monic, and in a large field an inverse costs as much as a whole row.
        let leading = row.coefficients()[lead];
        let inverse = if leading == k.one() {
            leading
        } else {
            k.inv(&leading)?
        };
        let scale = k.neg(&inverse);
        Some(Self { row, lead, scale })
    }

    /// Cancels one term of `row` by a shifted multiple of the pivot, and returns the factor.
    fn cancel(&self, k: &Gf, row: &mut Row, position: usize) -> Elem {
        let factor = k.mul(&row.coefficients()[position], &self.scale);
        row.add_multiple(k, factor, &self.row, position - self.lead);
        factor
    }
}

/// A reduced basis, with at most one row for each lead modulo n.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Lattice(Vec<Option<Pivot>>);

/// A linear map over `K[z]` from a lattice to a quotient of two modules.
pub(super) struct Map<'a> {
    /// The images of [`Lattice::rows`].
    pub(super) images: Vec<Row>,
    /// How z acts on the images.
    pub(super) times_z: &'a dyn Fn(&Row) -> Row,
    /// The images are taken modulo this.
    pub(super) modulus: &'a Lattice,
}

/// An element of the domain of a [`Map`], with its image.
struct Mapped<T> {
    element: Row,
    image: T,
}

impl Lattice {
    /// The span of some rows, where z raises a position by `rank`.
    pub(super) fn new(k: &Gf, rank: usize, rows: impl IntoIterator<Item = Row>) -> Self {
        let mut lattice = Self(vec![None; rank]);
        for row in rows {
            lattice.insert(k, row);
        }
        lattice
    }

    /// The basis, by lead modulo n.
    pub(super) fn rows(&self) -> impl Iterator<Item = &Row> {
        self.0.iter().flatten().map(|pivot| &pivot.row)
    }

    /// The basis, by rising lead.
    pub(super) fn rising(&self) -> Vec<&Row> {
        let mut rows: Vec<_> = self.rows().collect();
        rows.sort_unstable_by_key(|row| row.lead());
        rows
    }

    /// The leads of the basis.
    pub(super) fn leads(&self) -> impl Iterator<Item = usize> {
        self.0.iter().flatten().map(|pivot| pivot.lead)
    }

    /// Adds a generator. Of two rows whose leads agree modulo n, the lower reduces the higher.
    pub(super) fn insert(&mut self, k: &Gf, mut row: Row) {
        while let Some(lead) = row.lead() {
            if let Some(pivot) = self.pivot_for(lead) {
                pivot.cancel(k, &mut row, lead);
                continue;
            }

            let class = lead % self.0.len();
            match std::mem::replace(&mut self.0[class], Pivot::new(k, row)) {
                Some(higher) => row = higher.row,
                None => return,
            }
        }
    }

    /// The Popov form, which is the same for all bases of the module: every row is monic, and its
    /// other terms are at no lead of the module.
    pub(super) fn normal_form(&self, k: &Gf) -> Self {
        let normal = |pivot: &Pivot| {
            let mut row = pivot.row.clone();
            if pivot.scale != k.integer(-1) {
                row = Row::new(k.scaled(&k.neg(&pivot.scale), row.coefficients()));
            }

            for position in (0..pivot.lead).rev() {
                if !k.is_zero(&row.coefficients()[position])
                    && let Some(other) = self.pivot_for(position)
                {
                    other.cancel(k, &mut row, position);
                }
            }
            Pivot::new(k, row)
        };
        Self(self.0.iter().map(|pivot| normal(pivot.as_ref()?)).collect())
    }

    /// The kernel of a map from this lattice to a module of finite dimension over K.
    ///
    /// The elements z^j·(a row) are tried by rising lead. If the image of one is a combination of
    /// the earlier images, the difference is the least element of the kernel with that lead modulo
    /// n. If not, z times the difference is tried later, because its image is almost reduced.
    pub(super) fn kernel(&self, k: &Gf, map: Map) -> Self {
        let n = self.0.len();
        let mut kernel = Self::new(k, n, []);
        let mut independent = Images::default();

        let mut waiting = Vec::with_capacity(n);
        for (row, image) in self.rows().zip(map.images) {
            let element = row.clone();
            waiting.push(Mapped { element, image });
        }

        while let Some(least) = (0..waiting.len()).min_by_key(|&i| waiting[i].element.lead()) {
            let mut mapped = waiting.swap_remove(least);
            independent.reduce(k, &mut mapped, map.modulus);

            let Mapped { element, image } = mapped;
            let Some(image) = Pivot::new(k, image) else {
                kernel.insert(k, element);
                continue;
            };
            waiting.push(Mapped {
                element: element.shifted(n),
                image: (map.times_z)(&image.row),
            });
            independent.store(Mapped { element, image });
        }
        kernel
    }

    /// The row of which a multiple has this lead, if there is one.
    fn pivot_for(&self, lead: usize) -> Option<&Pivot> {
        let pivot = self.0[lead % self.0.len()].as_ref()?;
        (pivot.lead <= lead).then_some(pivot)
    }
}

/// Independent images, each stored at its lead.
#[derive(Default)]
struct Images(Vec<Option<Mapped<Pivot>>>);

impl Images {
    /// Subtracts stored elements until the image is 0 modulo `modulus`, or has a new lead.
    fn reduce(&self, k: &Gf, mapped: &mut Mapped<Row>, modulus: &Lattice) {
        while let Some(lead) = mapped.image.lead() {
            if let Some(Some(earlier)) = self.0.get(lead) {
                let factor = earlier.image.cancel(k, &mut mapped.image, lead);
                mapped.element.add_multiple(k, factor, &earlier.element, 0);
            } else if let Some(pivot) = modulus.pivot_for(lead) {
                pivot.cancel(k, &mut mapped.image, lead);
            } else {
                return;
            }
        }
    }

    fn store(&mut self, mapped: Mapped<Pivot>) {
        let lead = mapped.image.lead;
        if self.0.len() <= lead {
            self.0.resize_with(lead + 1, || None);
        }
        self.0[lead] = Some(mapped);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// A polynomial over GF(7). With n = 1, a lattice is an ideal of `K[z]`.
    fn row(coefficients: &[i64]) -> Row {
        let k = Gf::new(7).unwrap();
        Row::new(coefficients.iter().map(|&c| k.integer(c)).collect())
    }

    #[test]
    fn inserting_is_euclids_algorithm_in_rank_one() {
        // 2z² - 2 and z² + 2z + 1 have the common factor z + 1.
        let k = &Gf::new(7).unwrap();
        let lattice = Lattice::new(k, 1, [row(&[-2, 0, 2]), row(&[1, 2, 1])]);
        assert_eq!(lattice.normal_form(k).rising(), [&row(&[1, 1])]);
    }

    #[test]
    fn a_kernel_divides_in_rank_one() {
        // h·(z + 1) is a multiple of z³ + 1 if h is one of z² - z + 1.
        let k = &Gf::new(7).unwrap();
        let map = Map {
            images: vec![row(&[1, 1])],
            times_z: &|image| image.shifted(1),
            modulus: &Lattice::new(k, 1, [row(&[1, 0, 0, 1])]),
        };
        let kernel = Lattice::new(k, 1, [row(&[1])]).kernel(k, map);
        assert_eq!(kernel.rising(), [&row(&[1, -1, 1])]);
    }
}
