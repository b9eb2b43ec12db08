//! Pictures: their mathematics, their size, and that no two labels meet.

use crate::{Scratch, fftower, read};
use fftower::codes::Tally;
use fftower::draw::FailurePlot;
use itertools::Itertools;

const TOWER: &str = "examples/garcia-stichtenoth.tower";

fn draw(text: &str, options: &[&str]) -> String {
    fftower(&[&["draw", "-"], options].concat(), text).ok()
}

/// The value of the first attribute of this name.
fn attribute<'a>(element: &'a str, name: &str) -> &'a str {
    let (_, rest) = element.split_once(&format!(" {name}=\"")).unwrap();
    rest.split_once('"').unwrap().0
}

fn number(element: &str, name: &str) -> f64 {
    attribute(element, name).parse().unwrap()
}

/// The room that a horizontal text takes in an SVG image, at half an em for each character.
#[derive(Debug)]
struct Extent {
    left: f64,
    right: f64,
    baseline: f64,
}

impl Extent {
    const EM: f64 = 13.0;

    fn of(element: &str) -> Self {
        let unescaped = element
            .replace("&amp;", "&")
            .replace("&lt;", "(")
            .replace("&gt;", ")");
        let between_tags = unescaped.split('<').filter_map(|part| part.split_once('>'));
        let characters: usize = between_tags.map(|(_, text)| text.chars().count()).sum();
        let width = characters as f64 * Self::EM / 2.0;

        let left = match attribute(element, "text-anchor") {
            "start" => number(element, "x"),
            "middle" => number(element, "x") - width / 2.0,
            _ => number(element, "x") - width,
        };
        Self {
            left,
            right: left + width,
            baseline: number(element, "y"),
        }
    }

    fn meets(&self, other: &Self) -> bool {
        let share_a_line = (self.baseline - other.baseline).abs() < Self::EM;
        share_a_line && self.left < other.right && other.left < self.right
    }
}

#[track_caller]
fn assert_labels_are_apart_and_inside(svg: &str) {
    assert!(!svg.contains("NaN") && !svg.contains("inf"), "{svg}");

    let is_horizontal_text = |line: &&str| line.starts_with("<text") && !line.contains("rotate");
    let extents = svg
        .lines()
        .filter(is_horizontal_text)
        .map(Extent::of)
        .collect_vec();
    assert!(extents.len() > 2);

    for (index, extent) in extents.iter().enumerate() {
        assert!(
            extent.left >= 0.0 && extent.right <= number(svg, "width"),
            "{extent:?}"
        );
        assert!((Extent::EM..number(svg, "height")).contains(&extent.baseline));
        for other in &extents[..index] {
            assert!(!extent.meets(other), "{extent:?} meets {other:?}");
        }
    }
}

#[test]
fn variables_and_groups_are_set_as_mathematics() {
    let text = "field K = GF(16)
        curve F[0] = K(x[0])
        curve F[1] = F[0](x[1]) where x[1]^4 + x[1] = x[0]^5";

    let tikz = draw(text, &["--format", "tikz"]);
    assert!(
        tikz.contains("$F_{0} = K(x_{0})$") && tikz.contains("$C_{2}^{2}$"),
        "{tikz}"
    );

    let dot = draw(text, &["--format", "dot"]);
    assert!(
        dot.contains("<i>F</i><sub>0</sub> = <i>K</i>(<i>x</i><sub>0</sub>)"),
        "{dot}"
    );
    assert!(dot.contains("<i>C</i><sub>2</sub><sup>2</sup>"), "{dot}");

    let svg = draw(text, &[]);
    let lowered =
        r#"<tspan font-style="italic">x</tspan><tspan font-size="9.4" dy="3.0">1</tspan>"#;
    assert!(svg.contains(lowered) && !svg.contains(['^', '[']), "{svg}");
}

#[test]
fn a_curve_called_k_is_not_over_k() {
    let text = "field k = GF(5)\ncurve K = k(t, y) where y^2 = t^3 + t";
    let dot = draw(text, &["--format", "dot"]);
    assert!(
        dot.contains("<i>K</i> = GF(5)(<i>t</i>, <i>y</i>)"),
        "{dot}"
    );
}

#[test]
fn the_labels_of_a_diagram_never_meet() {
    for example in ["quotient", "fibre-product"] {
        let text = read(&format!("examples/{example}.tower"));
        assert_labels_are_apart_and_inside(&draw(&text, &[]));
    }
    assert_labels_are_apart_and_inside(&draw(&read(TOWER), &["--splitting", "x[0]"]));
}

#[test]
fn tikz_fits_the_page_of_an_article() {
    let wide = "field K = GF(5)
        curve L = K(x)
        for i in 1..12 { curve B[i] = L(y[i]) where y[i]^2 = x^(2*i + 1) + x }";
    let tall = "field K = GF(5)
        curve F[0] = K(x[0])
        for i in 1..9 { curve F[i] = F[i-1](x[i]) where x[i]^2 = x[i-1] }";

    for text in [wide, tall] {
        let tikz = draw(text, &["--format", "tikz"]);
        assert!(tikz.is_ascii() && tikz.contains("scale = 0."), "{tikz}");

        for line in tikz.lines().filter(|line| line.starts_with("    at (")) {
            let (x, y) = line.split(['(', ',', ')']).skip(1).next_tuple().unwrap();
            assert!((0.0..325.0).contains(&x.parse::<f64>().unwrap()), "{line}");
            assert!(
                (-500.0..0.0).contains(&y.trim().parse::<f64>().unwrap()),
                "{line}"
            );
        }
    }
}

fn svg_of(plot: &FailurePlot) -> String {
    let mut svg = Vec::new();
    plot.write_svg(&mut svg).unwrap();
    String::from_utf8(svg).unwrap()
}

#[test]
fn the_failure_plot_has_named_axes_and_raised_exponents() {
    let scratch = Scratch::new();
    let path = scratch.path("plot.svg");
    let simulate = ["simulate", "examples/elliptic.tower", "--trials", "200"];
    fftower(&[&simulate[..], &["--plot", &path]].concat(), "").ok();

    let svg = std::fs::read_to_string(path).unwrap();
    assert!(svg.contains(">failure rate<") && svg.contains(">number of errors<"));
    assert!(
        svg.contains(r#">10<tspan font-size="9.4" dy="-5.0">−2</tspan>"#),
        "{svg}"
    );
    assert!(
        svg.contains("guaranteed radius: 1") && !svg.contains("1e-"),
        "{svg}"
    );
    assert_labels_are_apart_and_inside(&svg);
}

#[test]
fn the_labels_of_a_plot_never_meet_whatever_its_data() {
    let tally = |trials, successes| Tally { trials, successes };
    let long_name = "a name that goes on & on <without> an end ".repeat(6);

    let mut crowded = FailurePlot::new(&long_name);
    for index in 0..8 {
        let tallies = (0..500).map(|errors| (errors, tally(500, 500 - errors as u64)));
        crowded = crowded.with_decoder(&long_name, tallies);
        crowded = crowded.with_radius("nearly the same", 250 + index / 2);
    }

    let extremes = [
        (0, tally(0, 0)),
        (1, tally(1, 2)),
        (60_000_000, tally(u64::MAX, u64::MAX - 1)),
        (usize::MAX, tally(1, 0)),
    ];
    let plots = [
        FailurePlot::new("empty").with_radius("negative", -1),
        FailurePlot::new(&"w".repeat(300)).with_decoder("one point", [(7, tally(1, 1))]),
        FailurePlot::new("extremes").with_decoder("any", extremes),
        crowded,
    ];
    for plot in &plots {
        assert_labels_are_apart_and_inside(&svg_of(plot));
    }
}
