//! The finite fields whose order fits a word.

use super::arithmetic::Arithmetic;
use super::direct::Direct;
use super::integer::{inv_mod, mul_mod, prime_factors};
use super::{Elem, Field, FiniteField, RowOp, Shape, Width, Word, convolution, conway, slices};
use crate::element::Transposition;
use crate::kernel::{self, Kernel};
use crate::{Error, Isa, Poly, Rng, format};
use std::sync::{Mutex, OnceLock, PoisonError};
use std::{collections::BTreeMap, fmt, marker::PhantomData};

/// GF(q) for a prime power q < 2^63, with elements stored in the word `W`.
///
/// A handle is `Copy`. The tables behind it are built once per modulus and kept for the life of
/// the process.
///
/// ```
/// use fftower_algebra::{Field, Gf};
///
/// let k = Gf::new(4)?;
/// let a = k.generator();
/// assert_eq!(k.symbol(k.mul(&a, &a)), 3);
/// assert_eq!(k.format(&k.mul(&a, &a)), "a + 1");
/// # Ok::<(), fftower_algebra::Error>(())
/// ```
#[derive(Clone, Copy)]
pub struct Gf<W = u64> {
    arithmetic: &'static Arithmetic,
    name: &'static str,
    isa: Isa,
    word: PhantomData<W>,
}

/// Builds each value once, and keeps it.
struct Registry<K, V: ?Sized + 'static>(Mutex<BTreeMap<K, &'static OnceLock<Box<V>>>>);

impl<K: Ord, V: ?Sized> Registry<K, V> {
    const fn new() -> Self {
        Self(Mutex::new(BTreeMap::new()))
    }

    fn get(&self, key: K, build: impl FnOnce() -> Box<V>) -> &'static V {
        let slot = *self
            .0
            .lock()
            .unwrap_or_else(PoisonError::into_inner)
            .entry(key)
            .or_insert_with(|| Box::leak(Box::default()));
        slot.get_or_init(build)
    }
}

fn default_modulus(p: u64, m: usize) -> &'static [u64] {
    static MODULI: Registry<(u64, usize), [u64]> = Registry::new();
    MODULI.get((p, m), || conway::default_modulus(p, m).into())
}

impl Gf {
    /// The field of this order, with the default modulus: the Conway polynomial for every order
    /// up to 2^20 and for many beyond. [`Self::is_conway`] tells.
    pub fn new(order: u64) -> Result<Self, Error> {
        let (p, m) = Self::prime_power(order)?;
        Self::register(p, default_modulus(p, m).to_vec())
    }

    /// The field of this order with the given modulus, listed from the constant term up.
    pub fn with_modulus(order: u64, modulus: &[u64]) -> Result<Self, Error> {
        let (p, m) = Self::prime_power(order)?;
        let prime_field = Self::new(p)?;
        let poly = Poly::new(
            &prime_field,
            modulus.iter().map(|&c| Elem::new(c % p)).collect(),
        );
        if poly.degree() != Some(m) {
            return Err(Error::ModulusDegree { expected: m });
        }
        if !poly.is_irreducible() {
            return Err(Error::ReducibleModulus);
        }
        let scale = inv_mod(modulus[m], p);
        Self::register(
            p,
            modulus[..=m]
                .iter()
                .map(|&c| mul_mod(c, scale, p))
                .collect(),
        )
    }

    /// The p and m with `order` = p^m.
    pub fn prime_power(order: u64) -> Result<(u64, usize), Error> {
        if order >= 1 << 63 {
            return Err(Error::OrderTooLarge);
        }
        let factors = prime_factors(order);
        match factors[..] {
            [p, ..] if factors.last() == Some(&p) => Ok((p, factors.len())),
            _ => Err(Error::NotPrimePower(order)),
        }
    }

    fn register(p: u64, modulus: Vec<u64>) -> Result<Self, Error> {
        static FIELDS: Registry<(u64, Vec<u64>), Arithmetic> = Registry::new();
        let arithmetic = FIELDS.get((p, modulus.clone()), || {
            Box::new(Arithmetic::new(Direct::new(p, modulus)))
        });
        Ok(Self {
            arithmetic,
            name: "a",
            isa: Isa::selected()?,
            word: PhantomData,
        })
    }
}

impl<W: Word> Gf<W> {
    /// The same field, whose generator prints as `name` instead of `a`.
    #[must_use]
    pub fn named(self, name: &str) -> Self {
        static NAMES: Registry<String, str> = Registry::new();
        Self {
            name: NAMES.get(name.to_owned(), || name.into()),
            ..self
        }
    }

    /// The same field on another instruction set, if the machine has it.
    pub fn with_isa(self, isa: Isa) -> Result<Self, Error> {
        if isa.is_detected() {
            Ok(Self { isa, ..self })
        } else {
            Err(Isa::unavailable(&isa.to_string()))
        }
    }

    /// The same field in the word `V`, if that is at least as wide as [`Self::width`].
    pub fn cast<V: Word>(self) -> Option<Gf<V>> {
        let Self {
            arithmetic,
            name,
            isa,
            ..
        } = self;
        (size_of::<V>() >= self.width().bytes()).then_some(Gf {
            arithmetic,
            name,
            isa,
            word: PhantomData,
        })
    }

    /// The same field in the word that suits every field.
    pub fn widened(self) -> Gf {
        Gf {
            arithmetic: self.arithmetic,
            name: self.name,
            isa: self.isa,
            word: PhantomData,
        }
    }

    /// The narrowest word for this field.
    pub fn width(&self) -> Width {
        match self.lane_bytes() {
            1 => Width::Byte,
            2 => Width::Short,
            _ => Width::Long,
        }
    }

    /// The instruction set that the slice operations of this field run on.
    pub fn isa(&self) -> Isa {
        if self.arithmetic.kernel.is_some() {
            self.isa
        } else {
            Isa::Portable
        }
    }

    /// The number of elements.
    #[inline]
    pub fn order(&self) -> u64 {
        self.arithmetic.direct.order
    }

    /// The monic minimal polynomial of the generator over GF(p), from the constant term up.
    pub fn modulus(&self) -> &'static [u64] {
        &self.arithmetic.direct.modulus
    }

    /// The modulus as an expression in the generator.
    pub fn format_modulus(&self) -> String {
        self.format_digits(self.modulus())
    }

    /// Whether the modulus is known to be the Conway polynomial.
    pub fn is_conway(&self) -> bool {
        let (p, m) = (self.characteristic(), self.absolute_degree());
        conway::is_within_reach(p, m) && self.modulus() == default_modulus(p, m)
    }

    /// The name of the generator.
    pub fn name(&self) -> &'static str {
        self.name
    }

    /// The root of the modulus. In a prime field it is the least primitive root by default.
    pub fn generator(&self) -> Elem<W> {
        Elem::new(self.arithmetic.word(self.arithmetic.direct.generator()))
    }

    /// The generator of the group of units that has the least symbol.
    pub fn primitive_element(&self) -> Elem<W> {
        Elem::new(self.arithmetic.word(self.arithmetic.primitive_symbol()))
    }

    /// The element with this symbol, if the symbol is below the order.
    #[inline]
    pub fn element(&self, symbol: u64) -> Option<Elem<W>> {
        (symbol < self.order()).then(|| Elem::new(self.arithmetic.word(symbol)))
    }

    /// The integer whose base-p digits are the coefficients of 1, a, a², ….
    #[inline]
    pub fn symbol(&self, element: Elem<W>) -> u64 {
        self.arithmetic.symbol(element.bits())
    }

    /// The coefficients of 1, a, a², ….
    pub fn digits(&self, element: Elem<W>) -> Vec<u64> {
        self.arithmetic
            .direct
            .digits(self.symbol(element))
            .collect()
    }

    /// Every element, in the order of the symbols.
    pub fn elements(&self) -> impl Iterator<Item = Elem<W>> + use<W> {
        let arithmetic = self.arithmetic;
        (0..self.order()).map(|symbol| Elem::new(arithmetic.word(symbol)))
    }

    fn format_digits(&self, digits: &[u64]) -> String {
        let terms = digits
            .iter()
            .enumerate()
            .rev()
            .filter(|&(_, &digit)| digit != 0);
        format::sum(terms.map(|(i, digit)| {
            format::term(&digit.to_string(), &format::power(self.name, i as i64))
        }))
    }

    fn lane_bytes(&self) -> usize {
        self.arithmetic
            .kernel
            .as_ref()
            .map_or(8, Kernel::lane_bytes)
    }

    /// The kernel, where it runs and `len` elements pay for the call.
    #[inline]
    pub(super) fn kernel(&self, len: usize) -> Option<&'static Kernel> {
        // Only AVX-512 reads a part of a vector quickly.
        let least = if self.isa == Isa::Avx512Gfni { 4 } else { 12 };
        self.arithmetic
            .kernel
            .as_ref()
            .filter(|_| self.isa != Isa::Portable && len >= least)
    }

    /// The instruction set for integer loops, which every field can use.
    pub(super) fn machine(&self) -> Isa {
        self.isa
    }

    /// The i-th digit of each element.
    #[inline(always)]
    pub(super) fn digit_plane<T>(
        &self,
        elements: &[Elem<W>],
        i: usize,
        plane: &mut [T],
        reduce: impl Fn(u64) -> T,
    ) {
        let (p, slots) = (self.characteristic(), plane.iter_mut().zip(elements));
        match self.arithmetic.digit_bits {
            Some(bits) => slots
                .for_each(|(slot, x)| *slot = reduce(x.bits() >> (bits * i) & ((1 << bits) - 1))),
            None if self.absolute_degree() == 1 => {
                slots.for_each(|(slot, x)| *slot = reduce(x.bits()))
            }
            None => slots.for_each(|(slot, x)| *slot = reduce(x.bits() / p.pow(i as u32) % p)),
        }
    }
}

impl<W: Word> Field for Gf<W> {
    type Elem = Elem<W>;

    #[inline]
    fn characteristic(&self) -> u64 {
        self.arithmetic.direct.p
    }

    #[inline]
    fn zero(&self) -> Elem<W> {
        Elem::new(0)
    }

    #[inline]
    fn one(&self) -> Elem<W> {
        Elem::new(1)
    }

    #[inline]
    fn integer(&self, n: i64) -> Elem<W> {
        Elem::new(n.rem_euclid(self.characteristic() as i64) as u64)
    }

    #[inline]
    fn add(&self, a: &Elem<W>, b: &Elem<W>) -> Elem<W> {
        Elem::new(self.arithmetic.add(a.bits(), b.bits()))
    }

    #[inline]
    fn neg(&self, a: &Elem<W>) -> Elem<W> {
        Elem::new(self.arithmetic.neg(a.bits()))
    }

    #[inline]
    fn mul(&self, a: &Elem<W>, b: &Elem<W>) -> Elem<W> {
        Elem::new(self.arithmetic.mul(a.bits(), b.bits()))
    }

    #[inline]
    fn inv(&self, a: &Elem<W>) -> Option<Elem<W>> {
        (a.bits() != 0).then(|| Elem::new(self.arithmetic.inv(a.bits())))
    }

    #[inline]
    fn pow(&self, a: &Elem<W>, n: u64) -> Elem<W> {
        Elem::new(self.arithmetic.pow(a.bits(), n))
    }

    fn format(&self, a: &Elem<W>) -> String {
        self.format_digits(&self.digits(*a))
    }

    #[inline]
    fn add_multiple(&self, dst: &mut [Elem<W>], factor: &Elem<W>, src: &[Elem<W>]) {
        match self.kernel(src.len()) {
            Some(kernel) if factor.bits() != 0 => kernel.add_multiple(self.isa, dst, *factor, src),
            _ => slices::add_multiple(self, dst, factor, src),
        }
    }

    fn mul_slice(&self, dst: &mut [Elem<W>], src: &[Elem<W>]) {
        self.arithmetic.mul_slice(&mut dst[..src.len()], src);
    }

    fn invert_slice(&self, elements: &mut [Elem<W>]) {
        if !self.arithmetic.has_tables() {
            return slices::invert_together(self, elements);
        }
        elements
            .iter_mut()
            .for_each(|x| *x = self.inv(x).unwrap_or_default());
    }

    fn add_slice(&self, dst: &mut [Elem<W>], src: &[Elem<W>]) {
        match self.kernel(src.len()) {
            Some(kernel) => kernel.add_multiple(self.isa, dst, self.one(), src),
            None => dst[..src.len()]
                .iter_mut()
                .zip(src)
                .for_each(|(d, s)| *d = self.add(d, s)),
        }
    }

    fn sub_slice(&self, dst: &mut [Elem<W>], src: &[Elem<W>]) {
        match self.kernel(src.len()) {
            Some(kernel) => {
                kernel.add_multiple(self.isa, dst, Elem::new(self.characteristic() - 1), src)
            }
            None => dst[..src.len()]
                .iter_mut()
                .zip(src)
                .for_each(|(d, s)| *d = self.sub(d, s)),
        }
    }

    #[inline]
    fn add_product(&self, dst: &mut [Elem<W>], left: &[Elem<W>], right: &[Elem<W>], shape: Shape) {
        match self.kernel(shape.columns.saturating_mul(shape.rows.min(4))) {
            Some(kernel) if !shape.is_empty() => {
                kernel.add_product(self.isa, dst, left, right, shape)
            }
            _ => slices::add_product(self, dst, left, right, shape),
        }
    }

    fn apply_row_ops(&self, data: &mut [Elem<W>], width: usize, ops: &[RowOp<Elem<W>>]) {
        match self.kernel(data.len()) {
            Some(kernel @ Kernel::Binary(_)) => kernel.run(self.isa, data, width, ops),
            _ => slices::apply_row_ops(self, data, width, ops),
        }
    }

    fn transpose(
        &self,
        dst: &mut [Elem<W>],
        src: &[Elem<W>],
        size: (usize, usize),
        strides: [usize; 2],
    ) {
        kernel::transpose(self.isa, dst, src, Transposition::new(size, strides));
    }

    fn convolve(&self, a: &[Elem<W>], b: &[Elem<W>]) -> Vec<Elem<W>> {
        convolution::finite(self, a, b)
    }

    fn root_of_unity(&self, order: u64) -> Option<Elem<W>> {
        let units = self.order() - 1;
        units
            .is_multiple_of(order)
            .then(|| self.pow(&self.primitive_element(), units / order))
    }

    fn sample_points(&self, count: usize) -> Option<Vec<Elem<W>>> {
        (count as u64 <= self.order()).then(|| self.elements().take(count).collect())
    }
}

impl<W: Word> FiniteField for Gf<W> {
    #[inline]
    fn absolute_degree(&self) -> usize {
        self.arithmetic.direct.degree()
    }

    fn random(&self, rng: &mut Rng) -> Elem<W> {
        Elem::new(self.arithmetic.word(rng.below(self.order())))
    }
}

/// Fields are equal when their moduli are.
impl<W> PartialEq for Gf<W> {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self.arithmetic, other.arithmetic)
    }
}

impl<W> Eq for Gf<W> {}

/// `GF(q)`, with the generator and the modulus where they are not the usual ones.
impl<W: Word> fmt::Display for Gf<W> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (self.is_conway(), self.name) {
            (true, "a") => write!(f, "GF({})", self.order()),
            (true, name) => write!(f, "GF({}, {name})", self.order()),
            (false, name) => write!(f, "GF({}, {name}, {})", self.order(), self.format_modulus()),
        }
    }
}

impl<W: Word> fmt::Debug for Gf<W> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
