//! A diagram of boxes in layers, with larger fields above smaller ones, in three formats.

use super::svg::{self, Anchor, CHARACTER};
use crate::cli::latex;
use itertools::Itertools;
use std::io::{Result, Write};

const LAYER: f64 = 92.0;
const BOX_HEIGHT: f64 = 40.0;
const MARGIN: f64 = 14.0;

pub(super) struct Node {
    pub(super) lines: Vec<String>,
}

pub(super) struct Link {
    pub(super) lower: usize,
    pub(super) upper: usize,
    pub(super) label: String,
}

pub(super) struct Diagram {
    pub(super) nodes: Vec<Node>,
    pub(super) links: Vec<Link>,
}

struct Layout {
    size: [f64; 2],
    centres: Vec<[f64; 2]>,
    /// The points of each link, from the lower end up.
    paths: Vec<Vec<[f64; 2]>>,
}

fn width(text: &str) -> f64 {
    text.chars().count() as f64 * CHARACTER + 12.0
}

impl Node {
    fn width(&self) -> f64 {
        self.lines
            .iter()
            .map(|line| width(line))
            .fold(0.0, f64::max)
    }
}

/// Where the label of a link stands: halfway along its first piece.
fn label_point(path: &[[f64; 2]]) -> [f64; 2] {
    [0, 1].map(|axis| path[0][axis].midpoint(path[1][axis]))
}

impl Diagram {
    /// A node's layer is its longest way down. A link that skips layers gets a slot in each of them.
    /// In a layer, each slot stands as nearly above its lower neighbours as there is room for.
    fn layout(&self) -> Layout {
        let mut layers = vec![0; self.nodes.len()];
        for _ in 0..self.nodes.len() {
            self.links.iter().for_each(|link| {
                layers[link.upper] = layers[link.upper].max(layers[link.lower] + 1)
            });
        }
        let route = |link: &Link| {
            let between = (layers[link.lower] + 1..layers[link.upper]).collect_vec();
            let slots = layers.len()..layers.len() + between.len();
            layers.extend(between);
            [link.lower]
                .into_iter()
                .chain(slots)
                .chain([link.upper])
                .collect_vec()
        };
        let routes = self.links.iter().map(route).collect_vec();
        // Two labels that fan out from one node are half a pitch apart.
        let fan = |link: &Link| {
            if self
                .links
                .iter()
                .filter(|other| other.lower == link.lower || other.upper == link.upper)
                .count()
                > 1
            {
                2.0
            } else {
                1.0
            }
        };
        let pitch = self
            .nodes
            .iter()
            .map(Node::width)
            .chain(self.links.iter().map(|link| fan(link) * width(&link.label)))
            .fold(0.0, f64::max)
            + MARGIN;
        let (top, mut xs) = (
            layers.iter().copied().max().unwrap_or(0),
            vec![0.0; layers.len()],
        );
        for layer in 0..=top {
            let wish = |slot: usize| {
                let below = routes
                    .iter()
                    .flat_map(|route| route.windows(2))
                    .filter(|pair| pair[1] == slot)
                    .map(|pair| xs[pair[0]])
                    .collect_vec();
                below.iter().sum::<f64>() / below.len().max(1) as f64
            };
            let wishes = layers
                .iter()
                .positions(|&own| own == layer)
                .map(|slot| (wish(slot), slot))
                .sorted_by(|a, b| a.0.total_cmp(&b.0))
                .collect_vec();
            let placed = wishes.iter().scan(f64::NEG_INFINITY, |last, (wish, _)| {
                *last = wish.max(*last + pitch);
                Some(*last)
            });
            let placed = placed.collect_vec();
            let drift = placed
                .iter()
                .zip(&wishes)
                .map(|(x, (wish, _))| x - wish)
                .sum::<f64>()
                / placed.len().max(1) as f64;
            placed
                .iter()
                .zip(&wishes)
                .for_each(|(x, &(_, slot))| xs[slot] = x - drift);
        }
        let (left, right) = xs
            .iter()
            .copied()
            .minmax()
            .into_option()
            .unwrap_or_default();
        let centre = |slot: usize| {
            [
                xs[slot] - left + pitch / 2.0,
                (top - layers[slot]) as f64 * LAYER + BOX_HEIGHT / 2.0 + MARGIN,
            ]
        };
        Layout {
            size: [
                right - left + pitch,
                top as f64 * LAYER + BOX_HEIGHT + 2.0 * MARGIN,
            ],
            centres: (0..self.nodes.len()).map(centre).collect(),
            paths: routes
                .iter()
                .map(|route| route.iter().copied().map(centre).collect())
                .collect(),
        }
    }

    pub(super) fn svg(&self, out: &mut dyn Write) -> Result<()> {
        let Layout {
            size,
            centres,
            paths,
        } = self.layout();
        svg::open(out, size)?;
        paths
            .iter()
            .try_for_each(|path| svg::line(out, path, "#555555", ""))?;
        for (link, path) in self
            .links
            .iter()
            .zip(&paths)
            .filter(|(link, _)| !link.label.is_empty())
        {
            let [x, y] = label_point(path);
            svg::rectangle(
                out,
                [x, y],
                [width(&link.label) - 6.0, 16.0],
                "white",
                "none",
            )?;
            svg::text(out, [x, y + 4.0], Anchor::Middle, &link.label)?;
        }
        for (node, [x, y]) in self.nodes.iter().zip(centres) {
            svg::rectangle(
                out,
                [x, y],
                [node.width(), BOX_HEIGHT],
                "#eaf1fa",
                "#1f5fa8",
            )?;
            node.lines
                .iter()
                .zip([-4.0, 12.0])
                .try_for_each(|(line, offset)| {
                    svg::text(out, [x, y + offset], Anchor::Middle, line)
                })?;
        }
        svg::close(out)
    }

    pub(super) fn dot(&self, out: &mut dyn Write) -> Result<()> {
        let escape = |text: &String| text.replace('\\', "\\\\").replace('"', "\\\"");
        writeln!(
            out,
            "digraph tower {{\n  rankdir = BT;\n  node [shape = box, style = rounded];\n  edge [dir = none];"
        )?;
        self.nodes.iter().enumerate().try_for_each(|(i, node)| {
            writeln!(
                out,
                "  n{i} [label = \"{}\"];",
                node.lines.iter().map(escape).join("\\n")
            )
        })?;
        self.links.iter().try_for_each(|link| {
            writeln!(
                out,
                "  n{} -> n{} [label = \" {}\"];",
                link.lower,
                link.upper,
                escape(&link.label)
            )
        })?;
        writeln!(out, "}}")
    }

    pub(super) fn tikz(&self, out: &mut dyn Write) -> Result<()> {
        let Layout { centres, paths, .. } = self.layout();
        let point = |[x, y]: [f64; 2]| format!("({x:.1}, {:.1})", -y);
        // A word with a sign or a subscript in it is a formula.
        let label = |text: &String| {
            text.split(' ')
                .map(|word| {
                    if word.contains(['^', '[', '*']) {
                        format!("${}$", latex::formula(word))
                    } else {
                        latex::text(word)
                    }
                })
                .join(" ")
        };
        writeln!(
            out,
            "\\begin{{tikzpicture}}[x = 0.7pt, y = 0.7pt, font = \\small]"
        )?;
        for (link, path) in self.links.iter().zip(&paths) {
            writeln!(
                out,
                "  \\draw {};",
                path.iter().copied().map(point).join(" -- ")
            )?;
            if !link.label.is_empty() {
                writeln!(
                    out,
                    "  \\node[fill = white, inner sep = 1pt] at {} {{{}}};",
                    point(label_point(path)),
                    label(&link.label)
                )?;
            }
        }
        for (node, centre) in self.nodes.iter().zip(centres) {
            writeln!(
                out,
                "  \\node[draw, rounded corners, fill = white, align = center] at {} {{{}}};",
                point(centre),
                node.lines.iter().map(label).join(" \\\\ ")
            )?;
        }
        writeln!(out, "\\end{{tikzpicture}}")
    }
}
