//! What the diagrams show: the inclusions between curves, and the places over a prime.

use super::label::Label;
use super::{Diagram, Link};
use fftower_checker::latex::Notation;
use fftower_towers::{Curve, Edge, ExtensionGraph, Place, Prime, Result};
use itertools::Itertools;
use std::collections::VecDeque;

/// A polynomial with more terms is shown by its first terms and its last.
const MOST_TERMS: usize = 6;

impl Diagram {
    /// Every curve with its genus, and every inclusion with its degree and its group.
    ///
    /// `name_of` gives the name of a curve that has one.
    pub fn of_extensions(
        graph: &ExtensionGraph,
        name_of: &dyn Fn(&Curve) -> Option<String>,
    ) -> Result<Self> {
        let curves = graph.curves().collect_vec();
        let names = Names::new(&curves, name_of);
        let index = |curve: &Curve| {
            let index = curves.iter().position(|other| *other == curve);
            index.expect("an edge joins two curves of its graph")
        };

        let mut diagram = Self::default();
        for curve in &curves {
            let genus = format!("genus {}", curve.genus()?);
            diagram
                .nodes
                .push(names.label(vec![names.title(curve), genus]));
        }
        for edge in graph.edges() {
            diagram.links.push(Link {
                lower: index(&edge.lower),
                upper: index(&edge.upper),
                label: names.label(describe_extension(edge)?),
            });
        }
        Ok(diagram)
    }

    /// The places over a prime of K(x), at each level of the tower up to `curve`.
    ///
    /// Places that split alike all the way up share a box, which gives their ramification index e,
    /// their residue degree f and their different exponent d over K(x).
    pub fn of_splitting(
        curve: &Curve,
        prime: &Prime,
        name_of: &dyn Fn(&Curve) -> Option<String>,
    ) -> Result<Self> {
        let levels = curve.levels();
        let names = Names::new(&levels, name_of);
        let tree = Tree::over(prime, &levels)?;

        let mut diagram = Self::default();
        let zero = format!("zero of {}", shortened(&prime.format(&curve.names()[0])));
        diagram
            .nodes
            .push(names.label(vec![names.title(levels[0]), zero]));

        let mut pending = VecDeque::from([Group {
            tree: &tree,
            level: 0,
            places: 1,
            node: 0,
        }]);
        while let Some(lower) = pending.pop_front() {
            for (count, tree) in &lower.tree.above {
                let upper = Group {
                    tree,
                    level: lower.level + 1,
                    places: lower.places * count,
                    node: diagram.nodes.len(),
                };
                let name = name_of(levels[upper.level]);
                diagram.nodes.push(names.label(upper.describe(name)));
                diagram.links.push(Link {
                    lower: lower.node,
                    upper: upper.node,
                    label: names.label(describe_step(lower.tree, tree, *count)),
                });
                pending.push_back(upper);
            }
        }
        Ok(diagram)
    }
}

/// The names in one picture, chosen so that each means one thing.
struct Names<'a> {
    name_of: &'a dyn Fn(&Curve) -> Option<String>,
    notation: Notation,
    /// Whether K can stand for the constant field: there is only one, and nothing else is called K.
    is_k_free: bool,
}

impl<'a> Names<'a> {
    fn new(curves: &[&Curve], name_of: &'a dyn Fn(&Curve) -> Option<String>) -> Self {
        let mut names = Vec::new();
        for curve in curves {
            names.extend(name_of(curve));
            names.extend_from_slice(curve.names());
            names.push(curve.field().name().to_owned());
        }

        let has_one_field = curves.iter().map(|curve| curve.field()).all_equal();
        Self {
            name_of,
            notation: Notation::new(&names),
            is_k_free: has_one_field && !names.iter().any(|name| name == "K"),
        }
    }

    fn label(&self, lines: Vec<String>) -> Label {
        let notation = self.notation;
        Label { lines, notation }
    }

    /// `F = K(x, y)`.
    fn title(&self, curve: &Curve) -> String {
        let constants = if self.is_k_free {
            "K".to_owned()
        } else {
            format!("GF({})", curve.field().order())
        };
        let variables = match curve.names() {
            [first, _, _, .., last] => format!("{first}`, …, `{last}"),
            names => names.join(", "),
        };

        match (self.name_of)(curve) {
            Some(name) if !curve.names().contains(&name) => {
                format!("`{name} = {constants}({variables})`")
            }
            _ => format!("`{constants}({variables})`"),
        }
    }
}

/// The degree of an extension. For a Galois one also its group, and for such a step its kind.
fn describe_extension(edge: &Edge) -> Result<Vec<String>> {
    let with_group = |group: &str| format!("{}, {}", edge.degree, group_as_label(group));
    let is_step = edge.images.is_none();

    if is_step
        && let Some(galois) = edge.upper.galois()?
        && let Some(group) = galois.group()
    {
        return Ok(vec![with_group(&group), galois.kind().to_string()]);
    }
    Ok(vec![match &edge.group {
        Some(group) => with_group(group),
        None => edge.degree.to_string(),
    }])
}

/// `C3^2 : C4` as the formula `C[3]^2 : C[4]`, so that the orders become subscripts. A group that
/// goes by its order gets a word.
fn group_as_label(group: &str) -> String {
    if !group.starts_with(char::is_uppercase) {
        let kind = group
            .split_once(" of order")
            .map_or("Galois", |(kind, _)| kind);
        return kind.to_owned();
    }

    let mut parts = Vec::new();
    for part in group.split(' ') {
        let (name, power) = part.split_at(part.find('^').unwrap_or(part.len()));
        parts.push(match name.split_at(1) {
            ("x", "") => "` × `".to_owned(),
            (sign, "") => format!(" {sign} "),
            (letter, order) => format!("{letter}[{order}]{power}"),
        });
    }
    format!("`{}`", parts.concat())
}

/// A polynomial as a formula that fits a box.
fn shortened(polynomial: &str) -> String {
    // A coefficient in brackets belongs to its term.
    let mut terms: Vec<String> = Vec::new();
    for part in polynomial.split(" + ") {
        match terms.last_mut() {
            Some(term) if term.contains('(') && !term.contains(')') => {
                *term += &format!(" + {part}")
            }
            _ => terms.push(part.to_owned()),
        }
    }

    match &terms[..] {
        [first, second, .., last] if terms.len() > MOST_TERMS => {
            format!("`{first} + {second}` + … + `{last}`")
        }
        _ => format!("`{polynomial}`"),
    }
}

/// A place, by its e, f and d over K(x), with all that lies above it.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
struct Tree {
    e: usize,
    f: usize,
    d: i64,
    /// Each kind of place on the next level, after the number of them.
    above: Vec<(usize, Tree)>,
}

impl Tree {
    /// The tree of a prime, built from the top level down.
    fn over(prime: &Prime, levels: &[&Curve]) -> Result<Self> {
        let mut upper_level: Vec<(Place, Self)> = Vec::new();
        for curve in levels.iter().rev() {
            let mut level = Vec::new();
            for place in curve.places_over(prime)? {
                let tree = Self::of_place(&place, &upper_level)?;
                level.push((place, tree));
            }
            upper_level = level;
        }

        let (_, tree) = upper_level.pop().expect("a prime is a place of K(x)");
        Ok(tree)
    }

    fn of_place(place: &Place, upper_level: &[(Place, Self)]) -> Result<Self> {
        let mut above = Vec::new();
        for (upper, tree) in upper_level {
            if upper.below().as_ref() == Some(place) {
                above.push(tree.clone());
            }
        }
        above.sort();

        let splitting = place.splitting()?;
        Ok(Self {
            e: splitting.e,
            f: splitting.f,
            d: splitting.d,
            above: above.into_iter().dedup_with_count().collect(),
        })
    }
}

/// The places that share a box.
struct Group<'a> {
    tree: &'a Tree,
    level: usize,
    places: usize,
    node: usize,
}

impl Group<'_> {
    fn describe(&self, curve_name: Option<String>) -> Vec<String> {
        let curve = match curve_name {
            Some(name) => format!("`{name}`"),
            None => format!("level {}", self.level),
        };
        let noun = if self.places == 1 { "place" } else { "places" };
        let Tree { e, f, d, .. } = self.tree;

        vec![
            format!("{curve}: {} {noun}", self.places),
            format!("`e = {e}`, `f = {f}`, `d = {d}`"),
        ]
    }
}

/// What one step does to a place: into how many it splits, and their relative e and f.
fn describe_step(lower: &Tree, upper: &Tree, count: usize) -> Vec<String> {
    let mut parts = Vec::new();
    if count > 1 {
        parts.push(format!("{count} each"));
    }
    if upper.e > lower.e {
        parts.push(format!("`e = {}`", upper.e / lower.e));
    }
    if upper.f > lower.f {
        parts.push(format!("`f = {}`", upper.f / lower.f));
    }

    if parts.is_empty() {
        Vec::new()
    } else {
        vec![parts.join(", ")]
    }
}

#[cfg(test)]
mod tests {
    use super::{group_as_label, shortened};

    #[test]
    fn groups_and_long_polynomials_become_formulas() {
        assert_eq!(group_as_label("C3^2 : C4"), "`C[3]^2 : C[4]`");
        assert_eq!(group_as_label("non-abelian of order 20"), "non-abelian");
        assert_eq!(group_as_label("of order 6048"), "Galois");
        assert_eq!(group_as_label("C2 x C4"), "`C[2]` × `C[4]`");

        let long = "x^7 + (a + 1)*x^6 + x^4 + x^3 + x^2 + x + 1";
        assert_eq!(shortened(long), "`x^7 + (a + 1)*x^6` + … + `1`");
    }
}
