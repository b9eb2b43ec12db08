//! Ratios to other systems. The programs in `benches/peers` time them, and print JSON.

use crate::algebra::{key_equation, no_shift, product_seconds, random_matrix};
use crate::call::{Call, TOWER};
use crate::measure::{Comparison, seconds};
use fftower::algebra::{Gf, Isa, Solver};
use serde_json::Value;
use std::process::Command;

const PEERS: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/benches/peers");

/// Where the NTL peer is compiled to.
const NTL: &str = concat!(env!("CARGO_TARGET_TMPDIR"), "/ntl_peer");

pub(crate) fn all() {
    genus();
    generator_matrix();
    unique_decoding();
    weak_popov_form();
    order_basis();
    polynomial_products();
}

/// What a program prints, or `null` where it is not installed.
pub(crate) fn run(program: &str, arguments: &str) -> Value {
    let mut command = Command::new(program);
    command.current_dir(PEERS).args(arguments.split(' '));

    match command.output() {
        Ok(output) => serde_json::from_slice(&output.stdout).unwrap_or(Value::Null),
        Err(_) => Value::Null,
    }
}

pub(crate) fn python(arguments: &str) -> Value {
    let interpreter = std::env::var("FFTOWER_PEER_PYTHON");
    run(interpreter.as_deref().unwrap_or("python3"), arguments)
}

pub(crate) fn field_on(isa: Isa, order: u64) -> Gf {
    Gf::new(order).unwrap().with_isa(isa).unwrap()
}

fn genus() {
    let singular = python("singular_peer.py tower 2 4");

    for (level, target) in [(4, 30.0), (8, 0.1)] {
        let call = Call::new(&format!("eval {TOWER} genus(F[n]) --set n={level}"));
        let comparison = Comparison {
            work: &format!("genus at level {level}, Singular at level 4"),
            peer_seconds: singular["seconds"].as_f64(),
            target,
        };
        comparison.print(|isa| call.on(isa).seconds());
    }
}

fn generator_matrix() {
    let singular = python("singular_peer.py hermitian 7 1 55");
    let call = Call::new("matrix hermitian.tower --set q=7 --set m=55");

    let comparison = Comparison {
        work: "the [343, 35] generator matrix, Singular",
        peer_seconds: singular["seconds"].as_f64(),
        target: 500.0,
    };
    comparison.print(|isa| call.on(isa).seconds());
}

fn unique_decoding() {
    let sage = python("sage_peer.py hermitian 4 15");
    let call = Call::new("bench hermitian.tower --op decode --errors 24");

    let one_word = Comparison {
        work: "decoding [64, 10], SageMath",
        peer_seconds: sage["decode_s"].as_f64(),
        target: 200.0,
    };
    one_word.print(|isa| call.on(isa).bench().seconds);

    let setup = Comparison {
        work: "its set-up, SageMath",
        peer_seconds: sage["decoder_setup_s"].as_f64(),
        target: 1000.0,
    };
    setup.print(|isa| call.on(isa).bench().setup_seconds);
}

fn weak_popov_form() {
    let sage = python("sage_peer.py popov 49 14 49");

    let comparison = Comparison {
        work: "weak Popov form, SageMath",
        peer_seconds: sage["weak_popov_s"].as_f64(),
        target: 1000.0,
    };
    comparison.print(|isa| {
        let k = field_on(isa, 49).cast::<u16>().unwrap();
        let basis = key_equation(&k, 14, 49);
        seconds(|| basis.weak_popov(&no_shift(14), Solver::Auto))
    });
}

fn order_basis() {
    let sage = python("sage_peer.py orderbasis 65537 16 8 256");

    let comparison = Comparison {
        work: "order basis, SageMath",
        peer_seconds: sage["order_basis_s"].as_f64(),
        target: 100.0,
    };
    comparison.print(|isa| {
        let series = random_matrix(&field_on(isa, 65537), 16, 8, 256);
        seconds(|| series.order_basis(256, &no_shift(16)))
    });
}

/// Against the faster of NTL and FLINT, so both must be installed.
fn polynomial_products() {
    const LENGTH: usize = 4096;
    const FIELDS: [(u64, u32); 6] = [
        (2, 8),
        (2, 16),
        (7, 2),
        (19, 2),
        (65537, 1),
        (2_147_483_647, 1),
    ];

    let flags = format!("-O2 -march=native ntl_peer.cpp -o {NTL} -lntl -lgmp");
    run("g++", &flags);

    for (p, m) in FIELDS {
        let ntl = run(NTL, &format!("{p} {m} {LENGTH}")).as_f64();
        let flint = python(&format!("flint_peer.py {p} {m} {LENGTH}")).as_f64();

        let comparison = Comparison {
            work: &format!("product over GF({p}^{m}), NTL or FLINT"),
            peer_seconds: ntl.zip(flint).map(|(ntl, flint)| ntl.min(flint)),
            target: if m > 1 { 5.0 } else { 2.0 },
        };
        comparison.print(|isa| product_seconds(&field_on(isa, p.pow(m)), LENGTH));
    }
}
