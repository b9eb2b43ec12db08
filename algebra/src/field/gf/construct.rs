//! Making a field: checking the order and the modulus, and finding or building the tables.

use super::arithmetic::Arithmetic;
use super::ring::QuotientRing;
use super::{DEFAULT_NAME, Gf, conway};
use crate::Error;
use crate::integer::{inv_mod, mul_mod, prime_factors};
use crate::kernel::Isa;
use std::marker::PhantomData;
use std::sync::{Mutex, OnceLock, PoisonError};

/// Below this order, the sum of two elements fits a word.
const ORDER_LIMIT: u64 = 1 << 63;

impl Gf {
    /// The field of this order, with the default modulus: the Conway polynomial for every order
    /// up to 2^20 and for many beyond. [`Self::is_conway`] tells.
    pub fn new(order: u64) -> Result<Self, Error> {
        let (p, degree) = Self::prime_power(order)?;
        let modulus = default_modulus(p, degree).to_vec();
        Self::from_ring(QuotientRing::new(p, modulus))
    }

    /// The field of this order with the given modulus, listed from the constant term up.
    ///
    /// ```
    /// use fftower_algebra::{Field, Gf};
    ///
    /// let k = Gf::with_modulus(9, &[1, 0, 1])?.named("i");
    /// assert_eq!(k.to_string(), "GF(9, i, i^2 + 1)");
    /// assert_eq!(k.pow(&k.generator(), 2), k.integer(-1));
    /// # Ok::<(), fftower_algebra::Error>(())
    /// ```
    pub fn with_modulus(order: u64, modulus: &[u64]) -> Result<Self, Error> {
        let (p, degree) = Self::prime_power(order)?;
        if modulus.iter().rposition(|c| !c.is_multiple_of(p)) != Some(degree) {
            return Err(Error::ModulusDegree { expected: degree });
        }

        let scale = inv_mod(modulus[degree], p);
        let monic = modulus[..=degree].iter().map(|&c| mul_mod(c, scale, p));
        let ring = QuotientRing::new(p, monic.collect());
        if !ring.is_field() {
            return Err(Error::ReducibleModulus);
        }
        Self::from_ring(ring)
    }

    /// The p and m with `order` = p^m.
    pub fn prime_power(order: u64) -> Result<(u64, usize), Error> {
        if order >= ORDER_LIMIT {
            return Err(Error::OrderTooLarge);
        }
        let factors = prime_factors(order);
        match factors.first() {
            Some(&p) if factors.last() == Some(&p) => Ok((p, factors.len())),
            _ => Err(Error::NotPrimePower(order)),
        }
    }

    /// `ring` must be a field.
    fn from_ring(ring: QuotientRing) -> Result<Self, Error> {
        static FIELDS: Registry<(u64, Vec<u64>), Arithmetic> = Registry::new();

        let machine = Isa::selected()?.machine()?;
        let key = (ring.characteristic(), ring.modulus().to_vec());
        Ok(Self {
            arithmetic: FIELDS.get_or_build(key, || Arithmetic::new(ring)),
            name: DEFAULT_NAME,
            machine,
            word: PhantomData,
        })
    }
}

/// The default modulus of GF(p^degree), which is searched for only once.
pub(super) fn default_modulus(p: u64, degree: usize) -> &'static [u64] {
    static MODULI: Registry<(u64, usize), Vec<u64>> = Registry::new();
    MODULI.get_or_build((p, degree), || conway::default_modulus(p, degree))
}

/// A lasting copy of a generator's name, so that a handle can stay `Copy`.
pub(super) fn keep_name(name: &str) -> &'static str {
    static NAMES: Registry<String, String> = Registry::new();
    NAMES.get_or_build(name.to_owned(), || name.to_owned())
}

/// Builds each value once, and keeps it for the life of the process.
struct Registry<K, V: 'static> {
    /// Sorted by key. Insertions are rare, and a map takes much longer to compile.
    slots: Mutex<Vec<(K, &'static OnceLock<V>)>>,
}

impl<K: Ord, V> Registry<K, V> {
    const fn new() -> Self {
        let slots = Mutex::new(Vec::new());
        Self { slots }
    }

    /// The build runs outside the lock, so it holds up only the threads that want the same value.
    fn get_or_build(&self, key: K, build: impl FnOnce() -> V) -> &'static V {
        self.slot(key).get_or_init(build)
    }

    fn slot(&self, key: K) -> &'static OnceLock<V> {
        let mut slots = self.slots.lock().unwrap_or_else(PoisonError::into_inner);
        match slots.binary_search_by(|(known, _)| known.cmp(&key)) {
            Ok(index) => slots[index].1,
            Err(index) => {
                let slot = Box::leak(Box::default());
                slots.insert(index, (key, slot));
                slot
            }
        }
    }
}
