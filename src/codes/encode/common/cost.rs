//! What every estimate of a cost starts from.
//!
//! Costs are nanoseconds for one word on a processor with vector kernels. They only have to rank
//! the methods. The benchmark group `encoders` times the methods themselves.

use crate::codes::definition::Definition;
use crate::codes::error::Applicable;
use fftower_algebra::{Field, FiniteField, Gf, Width};
use fftower_towers::Limit;

// The time of one product inside a long slice operation, for each kind of field.
const BYTE_PRODUCT: f64 = 0.012;
const SHORT_PRODUCT: f64 = 0.03;
const ODD_EXTENSION_PRODUCT: f64 = 0.3;
const PRIME_PRODUCT: f64 = 0.12;
const PRODUCT_WITHOUT_KERNEL: f64 = 3.0;

/// Prime fields below this order have a vector kernel.
const PRIME_KERNEL_BOUND: u64 = 1 << 31;

/// The time of one product inside a long slice operation.
pub(crate) fn product_time(k: &Gf) -> f64 {
    let degree = k.absolute_degree();
    match k.width() {
        Width::Byte => BYTE_PRODUCT,
        Width::Short if k.characteristic() != 2 && degree >= 3 => ODD_EXTENSION_PRODUCT,
        Width::Short => SHORT_PRODUCT,
        Width::Long if degree == 1 && k.order() < PRIME_KERNEL_BOUND => PRIME_PRODUCT,
        Width::Long => PRODUCT_WITHOUT_KERNEL,
    }
}

/// Refuses a method whose matrices have more entries than the budget allows.
pub(crate) fn check_matrix_size(code: &Definition, entries: f64) -> Applicable<()> {
    if entries > code.budget().limit(Limit::Matrix) as f64 {
        return Err(format!(
            "its {entries} matrix entries are past the limit; `--limit matrix=N` raises it"
        ));
    }
    Ok(())
}
