//! Every figure in `docs/performance.md`: `cargo bench --bench speed -- [GROUP …]`.
//!
//! A group prints one line for each workload, with its cells separated by `|`.

mod algebra;
mod call;
mod certificates;
mod curves;
mod decoders;
mod encoders;
mod jacobians;
mod limits;
mod measure;
mod peers;
mod python;
mod spaces;
mod streams;
mod symmetries;
mod weights;
mod workloads;
mod zeta;

use std::process::ExitCode;

struct Group {
    name: &'static str,
    run: fn(),
}

#[rustfmt::skip]
const GROUPS: &[Group] = &[
    Group { name: "peers", run: peers::all },
    Group { name: "limits", run: limits::all },
    Group { name: "curves", run: curves::invariants },
    Group { name: "spaces", run: spaces::all },
    Group { name: "jacobians", run: jacobians::all },
    Group { name: "zeta", run: zeta::all },
    Group { name: "symmetries", run: symmetries::all },
    Group { name: "certificates", run: certificates::all },
    Group { name: "encoders", run: encoders::against_baselines },
    Group { name: "encoder-growth", run: encoders::growth },
    Group { name: "decoders", run: decoders::kernels },
    Group { name: "decoder-growth", run: decoders::growth },
    Group { name: "weights", run: weights::against_guava },
    Group { name: "goppa", run: weights::goppa },
    Group { name: "soft", run: weights::soft_decoding },
    Group { name: "streams", run: streams::all },
    Group { name: "python", run: python::batches },
    Group { name: "workloads", run: workloads::all },
    Group { name: "planner", run: workloads::planner },
    Group { name: "syndromes", run: workloads::syndromes },
    Group { name: "fields", run: algebra::fields },
    Group { name: "products", run: algebra::products },
    Group { name: "matrices", run: algebra::matrices },
    Group { name: "solvers", run: algebra::solvers },
    Group { name: "kronecker", run: algebra::kronecker },
];

fn main() -> ExitCode {
    // Cargo adds flags of its own, such as `--bench`.
    let arguments = std::env::args().skip(1);
    let wanted: Vec<String> = arguments.filter(|word| !word.starts_with('-')).collect();

    let names: Vec<&str> = GROUPS.iter().map(|group| group.name).collect();
    for name in &wanted {
        if !names.contains(&name.as_str()) {
            eprintln!("no group `{name}`; the groups are {}", names.join(", "));
            return ExitCode::from(2);
        }
    }

    let one_thread = rayon::ThreadPoolBuilder::new().num_threads(1);
    one_thread.build_global().unwrap();

    for group in GROUPS {
        if wanted.is_empty() || wanted.iter().any(|name| name == group.name) {
            println!("\n## {}", group.name);
            (group.run)();
        }
    }
    ExitCode::SUCCESS
}
