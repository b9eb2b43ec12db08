//! The command `draw`: what the pictures show.

mod diagram;
pub(super) mod svg;

use super::arguments::{File, Global, Picture};
use super::failure::{Result, bad};
use super::output;
use diagram::{Diagram, Link, Node};
use fftower::lang::{Interpreter, Value};
use fftower::towers::{Curve, Place, Prime};
use itertools::Itertools;

pub(super) fn run(
    file: &File,
    splitting: Option<&str>,
    format: Option<Picture>,
    global: &Global,
) -> Result<()> {
    let format = format.map_or_else(
        || match global
            .output
            .as_ref()
            .and_then(|path| path.extension()?.to_str())
            .map(str::to_lowercase)
            .as_deref()
        {
            None | Some("svg") => Ok(Picture::Svg),
            Some("dot" | "gv") => Ok(Picture::Dot),
            Some("tex" | "tikz") => Ok(Picture::Tikz),
            Some(other) => bad(format!(
                "cannot draw a .{other} file; use .svg, .dot or .tex, or name the --format"
            )),
        },
        Ok,
    )?;
    let mut interpreter = file.load(global)?;
    let curve = interpreter.curve(file.options.curve.as_deref())?;
    let diagram = match splitting {
        Some(text) => {
            interpreter.focus(&curve);
            let Value::Function(u) = interpreter.eval(text)? else {
                return bad("--splitting needs 1/x or an irreducible polynomial in x");
            };
            places(
                &interpreter,
                &curve,
                &Prime::zero_of(&u.on(curve.levels()[0]).unwrap_or(u))?,
            )?
        }
        None => extensions(&interpreter)?,
    };
    let mut picture = Vec::new();
    match format {
        Picture::Svg => diagram.svg(&mut picture),
        Picture::Dot => diagram.dot(&mut picture),
        Picture::Tikz => diagram.tikz(&mut picture),
    }?;
    let is_quoted = global.json && global.output.is_none();
    output::write(global, |out| {
        Ok(if is_quoted {
            writeln!(
                out,
                "{}",
                serde_json::json!(String::from_utf8_lossy(&picture))
            )
        } else {
            out.write_all(&picture)
        }?)
    })
}

fn title(interpreter: &Interpreter, curve: &Curve) -> String {
    let variables = match curve.names() {
        [first, _, _, .., last] => format!("K({first}, ..., {last})"),
        names => format!("K({})", names.join(", ")),
    };
    interpreter
        .name_of(curve)
        .map_or_else(|| variables.clone(), |name| format!("{name} = {variables}"))
}

/// Every curve with its genus, and every inclusion with its degree and group.
fn extensions(interpreter: &Interpreter) -> Result<Diagram> {
    let curves = interpreter.graph().curves().collect_vec();
    let index = |curve: &Curve| curves.iter().position(|other| *other == curve).unwrap_or(0);
    let node = |curve: &&Curve| {
        Ok(Node {
            lines: vec![
                title(interpreter, curve),
                format!("genus {}", curve.genus()?),
            ],
        })
    };
    let link = |edge: &fftower::towers::Edge| {
        let group = if edge.images.is_none() {
            edge.upper
                .galois()?
                .and_then(|galois| Some(format!(", {} ({})", galois.group()?, galois.kind())))
        } else {
            None
        };
        Ok(Link {
            lower: index(&edge.lower),
            upper: index(&edge.upper),
            label: format!("{}{}", edge.degree, group.unwrap_or_default()),
        })
    };
    Ok(Diagram {
        nodes: curves.iter().map(node).collect::<Result<_>>()?,
        links: interpreter
            .graph()
            .edges()
            .map(link)
            .collect::<Result<_>>()?,
    })
}

/// The places over one place, with those that behave alike drawn once.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
struct Tree {
    e: usize,
    f: usize,
    d: i64,
    above: Vec<(usize, Tree)>,
}

/// The splitting of a prime up the tower.
fn places(interpreter: &Interpreter, curve: &Curve, prime: &Prime) -> Result<Diagram> {
    let mut trees: Vec<(Place, Tree)> = Vec::new();
    for level in curve.levels().into_iter().rev() {
        let tree = |place: Place| {
            let own = trees
                .iter()
                .filter(|(upper, _)| upper.below().as_ref() == Some(&place))
                .map(|(_, tree)| tree.clone());
            let (above, splitting) = (
                own.sorted().dedup_with_count().collect(),
                place.splitting()?,
            );
            Ok((
                place,
                Tree {
                    e: splitting.e,
                    f: splitting.f,
                    d: splitting.d,
                    above,
                },
            ))
        };
        trees = level
            .places_over(prime)?
            .into_iter()
            .map(tree)
            .collect::<Result<_>>()?;
    }
    let root = Node {
        lines: vec![
            title(interpreter, curve.levels()[0]),
            format!("zero of {}", prime.format(&curve.names()[0])),
        ],
    };
    let mut diagram = Diagram {
        nodes: vec![root],
        links: Vec::new(),
    };
    let mut pending = std::collections::VecDeque::from([(0, 1, 1, &trees[0].1)]);
    while let Some((lower, level, total, tree)) = pending.pop_front() {
        for (count, upper) in &tree.above {
            let name = interpreter
                .name_of(curve.levels()[level])
                .map_or_else(|| format!("level {level}"), str::to_owned);
            let lines = vec![
                format!(
                    "{name}: {} place{}",
                    total * count,
                    if total * count == 1 { "" } else { "s" }
                ),
                format!("e = {}, f = {}, d = {}", upper.e, upper.f, upper.d),
            ];
            let parts = [("e", upper.e / tree.e), ("f", upper.f / tree.f)]
                .into_iter()
                .filter(|&(_, n)| n > 1)
                .map(|(name, n)| format!("{name} = {n}"));
            diagram.links.push(Link {
                lower,
                upper: diagram.nodes.len(),
                label: (*count > 1)
                    .then(|| format!("{count} each"))
                    .into_iter()
                    .chain(parts)
                    .join(", "),
            });
            pending.push_back((diagram.nodes.len(), level + 1, total * count, upper));
            diagram.nodes.push(Node { lines });
        }
    }
    Ok(diagram)
}
