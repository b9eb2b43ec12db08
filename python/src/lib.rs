//! `fftower._native`: the library, as the Python package needs it. Nothing here is public to users,
//! and `_native.pyi` lists all of it.
//!
//! | File | Holds |
//! | --- | --- |
//! | `crew.rs`, `budget.rs` | running work without Python's lock, within limits, until Ctrl-C |
//! | `failure.rs` | errors and warnings as Python's |
//! | `value.rs` | values of the language, to and from Python |
//! | `interpreter.rs` | tower texts and expressions, which is how every function is called |
//! | `fields.rs`, `curves.rs` | what objects are made of, for attributes, hashes and pickles |
//! | `words.rs`, `encoder.rs`, `decoder.rs`, `findings.rs` | batches of words as NumPy arrays |
//! | `jobs.rs` | searches and simulations, in shards |
//! | `documents.rs` | certificates, reports, pictures and exports |

mod budget;
mod crew;
mod curves;
mod decoder;
mod documents;
mod encoder;
mod failure;
mod fields;
mod findings;
mod interpreter;
mod jobs;
mod value;
mod words;

use pyo3::prelude::*;
use std::ffi::OsString;

/// Runs the command `fftower`, and ends the process.
#[pyfunction]
fn command(arguments: Vec<OsString>) {
    std::process::exit(fftower::cli::run(arguments).into())
}

#[pymodule]
fn _native(module: &Bound<'_, PyModule>) -> PyResult<()> {
    crew::note_first_process();

    module.add("VERSION", env!("CARGO_PKG_VERSION"))?;
    module.add(
        "LONGEST_CERTIFICATE",
        fftower::checker::Certificate::MAX_BYTES,
    )?;
    module.add_function(wrap_pyfunction!(command, module)?)?;
    module.add_class::<value::Handle>()?;
    module.add_class::<encoder::Encoder>()?;
    module.add_class::<decoder::Decoder>()?;

    budget::register(module)?;
    curves::register(module)?;
    documents::register(module)?;
    fields::register(module)?;
    interpreter::register(module)?;
    jobs::register(module)?;
    words::register(module)?;

    // The stub would have to repeat this list, and nothing imports by it.
    module.delattr("__all__")
}

/// Defines `register`, which adds some functions and classes to the module.
macro_rules! exports {
    ($($function:ident),* $(; $($class:ident),*)?) => {
        pub(crate) fn register(module: &Bound<'_, PyModule>) -> PyResult<()> {
            $(module.add_function(wrap_pyfunction!($function, module)?)?;)*
            $($(module.add_class::<$class>()?;)*)?
            Ok(())
        }
    };
}

pub(crate) use exports;
