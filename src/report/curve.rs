//! The parts of the report that speak of the curve.

use super::section::{Section, shortened};
use fftower_algebra::{FiniteField, Gf};
use fftower_towers::{Curve, Galois, Limit, Model, Prime, Result, Splitting, ZetaPlan};
use itertools::Itertools;
use malachite::Natural;
use serde::Serialize;
use serde_json::value::RawValue;

/// A longer list of primes is replaced by their number.
const MOST_BYTES_OF_PRIMES: usize = 40;

/// Where the field is too large to count in, the report waits this long for the L-polynomial.
const MOST_SECONDS_FOR_PLACES: f64 = 1.0;

/// One step of a tower.
///
/// ```
/// # use fftower::{lang::Interpreter, report::Report};
/// let tower = Interpreter::from_text("field K = GF(4)\ncurve F = K(x, y) where y^2 + y = x^3")?;
/// let steps = Report::new(&tower.curve(None)?, None).steps?;
/// assert_eq!(steps[0].equation, "y^2 + y + x^3");
/// assert!(steps[0].galois.is_some());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Step {
    /// The polynomial that the step sets to 0.
    pub equation: String,
    /// Its kind and its group.
    pub galois: Option<Galois>,
}

impl Step {
    pub(super) fn all_of(curve: &Curve) -> Result<Vec<Self>> {
        let mut steps = Vec::new();
        for (level, equation) in curve.levels()[1..].iter().zip(curve.equations()) {
            steps.push(Self {
                equation: curve.format(equation),
                galois: level.galois()?,
            });
        }
        Ok(steps)
    }
}

/// The places over one prime of K(x).
///
/// ```
/// # use fftower::{lang::Interpreter, report::Report};
/// let tower = Interpreter::from_text("field K = GF(4)\ncurve F = K(x, y) where y^2 + y = x^3")?;
/// let fibres = Report::new(&tower.curve(None)?, None).ramification?;
/// assert_eq!(fibres[0].prime.format("x"), "1/x");
/// assert_eq!(fibres[0].places[0].d, 4);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Fibre {
    /// The prime.
    pub prime: Prime,
    /// The e, f and d of each place, sorted.
    pub places: Vec<Splitting>,
}

impl Fibre {
    pub(super) fn ramified_on(curve: &Curve) -> Result<Vec<Self>> {
        let mut fibres = Vec::new();
        for prime in curve.ramified_primes()? {
            let places = curve.splitting(&prime)?;
            fibres.push(Self { prime, places });
        }
        Ok(fibres)
    }

    /// As `2 x (e = 1, f = 1, d = 0), 1 x (e = 2, f = 1, d = 1)`.
    fn pattern(&self) -> String {
        let mut runs = Vec::new();
        for (count, Splitting { e, f, d }) in self.places.iter().dedup_with_count() {
            runs.push(format!("{count} x (e = {e}, f = {f}, d = {d})"));
        }
        runs.join(", ")
    }
}

/// The number of rational places, beside the most that the genus allows.
///
/// ```
/// # use fftower::{lang::Interpreter, report::Report};
/// let tower = Interpreter::from_text("field K = GF(4)\ncurve F = K(x, y) where y^2 + y = x^3")?;
/// let places = Report::new(&tower.curve(None)?, None).places?;
/// assert_eq!(places.count, 9u32);
/// assert_eq!(places.count, places.serre_bound);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct RationalPlaces {
    /// Their number.
    pub count: Natural,
    /// The Hasse–Weil–Serre bound, q + 1 + g·⌊2√q⌋.
    pub serre_bound: Natural,
}

impl RationalPlaces {
    pub(super) fn of(curve: &Curve) -> Result<Self> {
        let may_count = curve.budget().check(Limit::Points, curve.field().order());
        if may_count.is_err() && curve.zeta_plan()?.seconds > MOST_SECONDS_FOR_PLACES {
            may_count?;
        }

        Ok(Self {
            count: curve.count_places(1)?,
            serre_bound: curve.serre_bound()?,
        })
    }
}

pub(super) fn field(field: &Gf) -> Section {
    #[derive(Serialize)]
    struct Json {
        order: u64,
        modulus: String,
        conway: bool,
    }

    let json = Json {
        order: field.order(),
        modulus: field.format_modulus(),
        conway: field.is_conway(),
    };

    let mut line = format!("GF({})", json.order);
    if field.absolute_degree() > 1 {
        let doubt = if json.conway { "" } else { "not known to be " };
        line += &format!(" with {} = 0, {doubt}the Conway polynomial", json.modulus);
    }
    Section::line(line, &json)
}

pub(super) fn tower(curve: &Curve, steps: &[Step]) -> Section {
    #[derive(Serialize)]
    struct Json<'a> {
        variables: &'a [String],
        degree: usize,
        steps: Vec<JsonStep<'a>>,
        #[serde(skip_serializing_if = "Option::is_none")]
        given_variables: Option<&'a [String]>,
        #[serde(skip_serializing_if = "Option::is_none")]
        chart: Option<&'a str>,
    }
    #[derive(Serialize)]
    struct JsonStep<'a> {
        equation: &'a str,
        galois: String,
    }

    let mut step_lines = Vec::new();
    let mut json_steps = Vec::new();
    for Step { equation, galois } in steps {
        let galois = galois.as_ref().map(Galois::to_string).unwrap_or_default();
        step_lines.push(format!("{equation} = 0 ({galois})"));
        json_steps.push(JsonStep { equation, galois });
    }

    let variables = curve.names();
    let degree = curve.degree();
    let mut lines = vec![format!(
        "K({}), of degree {degree} over K({})",
        variables.join(", "),
        variables[0]
    )];
    lines.extend(curve.model().map(origin));
    lines.extend(shortened(step_lines));

    let json = Json {
        variables,
        degree,
        steps: json_steps,
        given_variables: curve.model().map(Model::names),
        chart: curve.model().and_then(Model::chart),
    };
    Section::new(lines, &json)
}

/// What a tower was made from.
fn origin(model: &Model) -> String {
    let names = model.names().join(", ");
    match model.chart() {
        Some(chart) => {
            format!("made from homogeneous equations in {names}, on the chart {chart} = 1")
        }
        None => format!("made from equations in {names}"),
    }
}

pub(super) fn ramification(curve: &Curve, fibres: &[Fibre]) -> Section {
    #[derive(Serialize)]
    struct JsonFibre {
        prime: String,
        places: Vec<JsonPlace>,
    }
    #[derive(Serialize)]
    struct JsonPlace {
        e: usize,
        f: usize,
        d: i64,
    }

    let base_variable = &curve.names()[0];
    let mut json = Vec::new();
    for fibre in fibres {
        let places = fibre.places.iter();
        json.push(JsonFibre {
            prime: fibre.prime.format(base_variable),
            places: places
                .map(|&Splitting { e, f, d }| JsonPlace { e, f, d })
                .collect(),
        });
    }
    Section::new(ramification_lines(fibres, base_variable), &json)
}

/// A line for each pattern of splitting, with all the primes that have it.
fn ramification_lines(fibres: &[Fibre], base_variable: &str) -> Vec<String> {
    if fibres.is_empty() {
        return vec!["none".to_owned()];
    }

    let mut lines = Vec::new();
    for first in fibres.iter().unique_by(|fibre| fibre.pattern()) {
        let alike = fibres.iter().filter(|fibre| fibre.places == first.places);
        let names = alike
            .map(|fibre| fibre.prime.format(base_variable))
            .collect_vec();

        let mut primes = names.join(", ");
        if primes.len() > MOST_BYTES_OF_PRIMES {
            primes = format!("{} of the primes", names.len());
        }
        lines.push(format!("over {primes}: {}", first.pattern()));
    }
    shortened(lines)
}

pub(super) fn places(places: &RationalPlaces) -> Section {
    #[derive(Serialize)]
    struct Json {
        rational: Box<RawValue>,
        serre_bound: Box<RawValue>,
    }

    let RationalPlaces { count, serre_bound } = places;
    let line = format!("{count} rational; the Hasse-Weil-Serre bound is {serre_bound}");
    let json = Json {
        rational: exact_json(count),
        serre_bound: exact_json(serre_bound),
    };
    Section::line(line, &json)
}

pub(super) fn zeta(plan: &ZetaPlan) -> Section {
    #[derive(Serialize)]
    struct Json {
        /// `null` if the limits allow none.
        method: Option<&'static str>,
        field: u64,
        plan: String,
    }

    let json = Json {
        method: plan.method.as_ref().ok().map(|method| method.name()),
        field: plan.field_order,
        plan: plan.to_string(),
    };
    Section::line(json.plan.clone(), &json)
}

/// A number that may not fit a machine word.
fn exact_json(number: &Natural) -> Box<RawValue> {
    RawValue::from_string(number.to_string()).expect("digits are JSON")
}
