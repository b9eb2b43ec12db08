//! The choice of a machine word for the elements of a field.
//!
//! The kernels are fastest on the narrowest word that holds an element: `u8`, `u16` or `u64`. So
//! whatever touches long vectors is generic over a [`Word`], and is compiled three times. Planning
//! and index arithmetic are not generic. The public types hide the choice behind [`ByWidth`].

use fftower_algebra::{Gf, Matrix, Word};

/// One value of a generic type, for whichever word the field uses.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum ByWidth<B, S, L> {
    Byte(B),
    Short(S),
    Long(L),
}

/// The field in its narrowest word.
pub(crate) fn narrowest(field: &Gf) -> ByWidth<Gf<u8>, Gf<u16>, Gf> {
    if let Some(k) = field.cast() {
        ByWidth::Byte(k)
    } else if let Some(k) = field.cast() {
        ByWidth::Short(k)
    } else {
        ByWidth::Long(*field)
    }
}

/// The same matrix in the word of `k`.
pub(crate) fn cast_matrix<V: Word, W: Word>(k: &Gf<W>, matrix: &Matrix<Gf<V>>) -> Matrix<Gf<W>> {
    matrix.map(k, |entry| entry.cast())
}

/// Evaluates an expression in the content of a [`ByWidth`].
macro_rules! in_width {
    ($value:expr, |$content:pat_param| $body:expr) => {
        match $value {
            $crate::codes::width::ByWidth::Byte($content) => $body,
            $crate::codes::width::ByWidth::Short($content) => $body,
            $crate::codes::width::ByWidth::Long($content) => $body,
        }
    };
}

/// Evaluates an expression in `$k`, the field in its narrowest word. The type of the result must
/// not depend on the word.
macro_rules! with_field {
    ($field:expr, |$k:ident| $body:expr) => {
        $crate::codes::width::in_width!($crate::codes::width::narrowest($field), |$k| $body)
    };
}

/// Builds a [`ByWidth`] from an expression in `$k`, the field in its narrowest word.
macro_rules! for_width {
    ($field:expr, |$k:ident| $body:expr) => {{
        use $crate::codes::width::ByWidth;
        match $crate::codes::width::narrowest($field) {
            ByWidth::Byte($k) => ByWidth::Byte($body),
            ByWidth::Short($k) => ByWidth::Short($body),
            ByWidth::Long($k) => ByWidth::Long($body),
        }
    }};
}

pub(crate) use {for_width, in_width, with_field};
