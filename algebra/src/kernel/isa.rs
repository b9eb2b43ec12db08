//! The names of the instruction sets, and the user's choice among them.

use super::Machine;
use crate::Error;
use std::fmt;
use std::sync::OnceLock;

/// An instruction set for the slice kernels. Results never depend on it.
///
/// ```
/// use fftower_algebra::{Field, Gf, Isa};
///
/// let k = Gf::new(256)?;
/// let all: Vec<_> = k.elements().collect();
/// let expected = k.with_isa(Isa::Portable)?.scaled(&k.generator(), &all);
/// for &isa in Isa::available() {
///     assert_eq!(k.with_isa(isa)?.scaled(&k.generator(), &all), expected);
/// }
/// # Ok::<(), fftower_algebra::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Isa {
    /// Element-by-element arithmetic, with tables where the field is small.
    Portable,
    /// 128-bit NEON.
    Neon,
    /// 256-bit AVX2, with byte shuffles in characteristic 2.
    Avx2,
    /// 256-bit AVX2 with GFNI.
    Avx2Gfni,
    /// 512-bit AVX-512 (F, BW, VL, VBMI) with GFNI and VPCLMULQDQ.
    Avx512Gfni,
}

impl Isa {
    /// The environment variable that forces an instruction set.
    pub const VARIABLE: &str = "FFTOWER_KERNEL";

    /// Slowest first.
    const ALL: [Self; 5] = [
        Self::Portable,
        Self::Neon,
        Self::Avx2,
        Self::Avx2Gfni,
        Self::Avx512Gfni,
    ];

    /// The instruction sets of this machine, slowest first.
    pub fn available() -> &'static [Isa] {
        static AVAILABLE: OnceLock<Vec<Isa>> = OnceLock::new();
        AVAILABLE.get_or_init(|| {
            let mut available = Self::ALL.to_vec();
            available.retain(|&isa| Machine::detect(isa).is_some());
            available
        })
    }

    /// The one that [`Self::VARIABLE`] names, or else the fastest.
    pub fn selected() -> Result<Isa, Error> {
        static SELECTED: OnceLock<Result<Isa, Error>> = OnceLock::new();
        let selected = SELECTED.get_or_init(|| {
            let wanted = std::env::var_os(Self::VARIABLE).unwrap_or_default();
            Self::find(&wanted.to_string_lossy())
        });
        selected.clone()
    }

    /// Runs plain loops that the compiler may vectorise with these instructions, if the machine has
    /// them. That takes effect only where `work`, and all that it calls, is inlined.
    #[inline(always)]
    pub fn vectorised<T>(self, work: impl FnOnce() -> T) -> T {
        match Machine::detect(self) {
            Some(machine) => machine.vectorised(work),
            None => work(),
        }
    }

    /// The right to use this instruction set, if the machine has it.
    pub(crate) fn machine(self) -> Result<Machine, Error> {
        Machine::detect(self).ok_or_else(|| Self::unavailable(self.name()))
    }

    /// The available instruction set of this name. `auto`, or no name, stands for the fastest.
    fn find(name: &str) -> Result<Isa, Error> {
        let available = Self::available();
        let found = match name {
            "" | "auto" => available.last(),
            _ => available.iter().find(|isa| isa.name() == name),
        };
        found.copied().ok_or_else(|| Self::unavailable(name))
    }

    fn unavailable(name: &str) -> Error {
        Error::Kernel {
            name: name.to_owned(),
            available: itertools::join(Self::available(), ", "),
        }
    }

    fn name(self) -> &'static str {
        match self {
            Self::Portable => "portable",
            Self::Neon => "neon",
            Self::Avx2 => "avx2",
            Self::Avx2Gfni => "avx2-gfni",
            Self::Avx512Gfni => "avx512-gfni",
        }
    }
}

impl fmt::Display for Isa {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_instruction_set_is_found_by_its_name() {
        for &isa in Isa::available() {
            assert_eq!(Isa::find(&isa.to_string()), Ok(isa));
            assert_eq!(isa.machine().unwrap().isa(), isa);
        }
        assert_eq!(Isa::find("auto").ok().as_ref(), Isa::available().last());
    }

    #[test]
    fn what_the_machine_lacks_is_refused() {
        assert!(matches!(Isa::find("mmx"), Err(Error::Kernel { .. })));
        assert!(Isa::Neon.machine().is_err() || Isa::Avx2.machine().is_err());
    }
}
