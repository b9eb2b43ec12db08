//! Long vectors are worked on in the narrowest word that holds an element of K.
//!
//! The kernels are up to eight times as fast on bytes as on the 64-bit elements that the rest of
//! the crate uses. So each large computation casts its input, and is compiled for the three words.

/// Evaluates an expression in `$k`, the field in its narrowest word. The type of the result must
/// not depend on the word.
macro_rules! in_narrowest_word {
    ($field:expr, |$k:ident| $body:expr) => {{
        let field: &fftower_algebra::Gf = $field;
        if let Some($k) = &field.cast::<u8>() {
            $body
        } else if let Some($k) = &field.cast::<u16>() {
            $body
        } else {
            let $k = field;
            $body
        }
    }};
}

pub(crate) use in_narrowest_word;
