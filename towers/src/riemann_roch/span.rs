//! A basis over K in the form x^n·f_j, for those who work with that structure.

use super::basis::Member;
use super::bounds::Bounds;
use super::{Basis, Frame};
use crate::{Curve, Divisor, Result};

/// The functions x^n·f_j with n below `counts[j]`.
pub(crate) struct Span {
    /// The f_j.
    pub(crate) generators: Frame,
    pub(crate) counts: Vec<usize>,
    /// The order of the basis.
    pub(crate) members: Vec<Member>,
}

impl Span {
    /// Some basis of the functions f for which f·dx is holomorphic. It needs no different.
    pub(crate) fn of_differentials(curve: &Curve) -> Result<Self> {
        let holomorphic = Bounds::functions(Divisor::zero(curve)).serre_dual()?;
        let basis = Basis::from_lattice(&holomorphic.divisor, holomorphic.lattice()?);
        Ok(basis.into())
    }

    /// For each generator, the positions in the basis of its members, by rising power of x.
    pub(crate) fn positions(&self) -> Vec<Vec<usize>> {
        let mut positions = vec![Vec::new(); self.counts.len()];
        for (position, member) in self.members.iter().enumerate() {
            positions[member.generator].push(position);
        }
        positions
    }
}

impl From<Basis> for Span {
    fn from(basis: Basis) -> Self {
        Self {
            members: basis.members(),
            generators: basis.generators,
            counts: basis.counts,
        }
    }
}
