//! Every figure in `docs/performance.md`: `cargo bench --bench speed -- [GROUP …]`.

mod algebra;
mod curves;
mod decoders;
mod encoders;
mod measure;
mod peers;

const GROUPS: [(&str, fn()); 12] = [
    ("peers", peers::all),
    ("limits", peers::limits),
    ("curves", curves::invariants),
    ("certificates", curves::certificates),
    ("encoders", encoders::against_baselines),
    ("encoder-growth", encoders::growth),
    ("decoders", decoders::kernels),
    ("decoder-growth", decoders::growth),
    ("products", algebra::products),
    ("matrices", algebra::matrices),
    ("solvers", algebra::solvers),
    ("kronecker", algebra::kronecker),
];

fn main() {
    let wanted: Vec<_> = std::env::args()
        .skip(1)
        .filter(|argument| !argument.starts_with('-'))
        .collect();
    if let Some(name) = wanted
        .iter()
        .find(|name| GROUPS.iter().all(|group| group.0 != *name))
    {
        eprintln!(
            "no group `{name}`; the groups are {}",
            GROUPS.map(|group| group.0).join(", ")
        );
        std::process::exit(2);
    }
    // As in the command: glibc then keeps large blocks for reuse, whichever group runs first.
    drop(std::hint::black_box(Vec::<u8>::with_capacity(30 << 20)));
    rayon::ThreadPoolBuilder::new()
        .num_threads(1)
        .build_global()
        .unwrap();
    for (name, run) in GROUPS
        .iter()
        .filter(|(name, _)| wanted.is_empty() || wanted.iter().any(|w| w == name))
    {
        println!("\n## {name}");
        run();
    }
}
