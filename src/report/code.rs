//! The parts of the report that speak of the code.

use super::section::Section;
use crate::codes::{
    AsymptoticBounds, Code, DecoderPlan, EncoderReport, Error, MessageBasis, Result,
};
use fftower_towers::Curve;
use itertools::Itertools;
use serde::Serialize;

/// How good a code is, and which encoders and decoders apply to it.
///
/// ```
/// use fftower::lang::Interpreter;
/// use fftower::report::CodeReport;
///
/// let tower = Interpreter::from_text(
///     "field K = GF(7)
///      curve F = K(x)
///      code C = evaluation(2*infinity(F))",
/// )?;
/// let report = CodeReport::new(&tower.code(None)?);
/// assert!(report.encoders?[0].chosen);
/// assert_eq!(report.decoders?[0].radius, 2);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct CodeReport {
    /// The code.
    pub code: Code,
    /// Its rate, beside those that the asymptotic bounds give at its relative distance.
    pub bounds: AsymptoticBounds,
    /// Whether it beats the Gilbert–Varshamov bound, unless it is too long to decide that exactly.
    pub beats_gilbert_varshamov: Option<bool>,
    /// Every encoder: first the chosen one, then the others that apply. A code of dimension 0 has
    /// none.
    pub encoders: Result<Vec<EncoderReport>>,
    /// The decoders that apply, with the default first. A code of dimension 0 has none.
    pub decoders: Result<Vec<DecoderPlan>>,
}

impl CodeReport {
    /// Computes the report on a code, without that on its curve.
    pub fn new(code: &Code) -> Self {
        let mut report = Self {
            code: code.clone(),
            bounds: code.asymptotic_bounds(),
            beats_gilbert_varshamov: code.beats_gilbert_varshamov().ok(),
            encoders: Ok(Vec::new()),
            decoders: Ok(Vec::new()),
        };
        if code.dimension() > 0 {
            report.encoders = best_encoder_first(code);
            report.decoders = code.decoders();
        }
        report
    }

    /// Whether every part could be computed.
    pub fn is_complete(&self) -> bool {
        self.encoders.is_ok() && self.decoders.is_ok()
    }

    /// The labelled sections, to follow those on `curve`.
    pub(super) fn sections(&self, curve: &Curve) -> Vec<(&'static str, Section)> {
        let mut sections = vec![
            ("code", parameters(&self.code, curve)),
            ("bounds", bounds(&self.bounds, self.beats_gilbert_varshamov)),
        ];
        if self.code.dimension() > 0 {
            sections.push(("encoder", Section::of(&self.encoders, |all| encoders(all))));
            sections.push(("decoders", Section::of(&self.decoders, |all| decoders(all))));
        }
        sections
    }
}

fn best_encoder_first(code: &Code) -> Result<Vec<EncoderReport>> {
    let mut methods = code.encoders()?;
    methods.sort_by_key(|method| (!method.chosen, !method.applies));
    Ok(methods)
}

fn parameters(code: &Code, reported: &Curve) -> Section {
    #[derive(Serialize)]
    struct Json {
        construction: &'static str,
        length: usize,
        dimension: usize,
        designed_distance: i64,
        basis: &'static str,
        #[serde(skip_serializing_if = "Option::is_none")]
        other_curve: Option<String>,
    }

    let basis = match code.message_basis() {
        MessageBasis::Standard => "standard",
        MessageBasis::Fft => "fft",
        MessageBasis::Systematic(_) => "systematic",
    };
    let is_elsewhere = code.lies_on_curve() && code.curve() != reported;
    let other_curve = is_elsewhere.then(|| told_apart(code.curve(), reported));

    let mut line = format!("{code}, {basis} basis");
    if let Some(curve) = &other_curve {
        line += &format!(", on {curve}");
    }

    let json = Json {
        construction: code.construction(),
        length: code.length(),
        dimension: code.dimension(),
        designed_distance: code.designed_distance(),
        basis,
        other_curve,
    };
    Section::line(line, &json)
}

/// A curve by its variables, and by its equations too if the other curve has the same variables.
fn told_apart(curve: &Curve, other: &Curve) -> String {
    let field = format!("K({})", curve.names().join(", "));
    if curve.names() != other.names() {
        return field;
    }

    let equations = curve.equations();
    if equations.is_empty() {
        return format!("another {field}");
    }
    let mut equations = equations
        .iter()
        .map(|equation| curve.format(equation) + " = 0");
    format!("{field} where {}", equations.join(", "))
}

fn bounds(bounds: &AsymptoticBounds, beats_gv: Option<bool>) -> Section {
    #[derive(Serialize)]
    struct Json {
        rate: f64,
        relative_distance: f64,
        singleton: f64,
        gilbert_varshamov: f64,
        tsfasman_vladut_zink: Option<f64>,
        beats_gv: Option<bool>,
    }

    let verdict = match beats_gv {
        Some(true) => "it beats",
        Some(false) => "it does not beat",
        None => "too long to decide exactly here whether it beats",
    };
    let own_rate = format!(
        "rate {:.4} at relative distance {:.4}; {verdict} the Gilbert-Varshamov bound",
        bounds.rate, bounds.relative_distance
    );

    let mut other_rates = format!(
        "asymptotic rates there: Singleton {:.4}, Gilbert-Varshamov {:.4}",
        bounds.singleton, bounds.gilbert_varshamov
    );
    if let Some(rate) = bounds.tsfasman_vladut_zink {
        other_rates += &format!(", Tsfasman-Vladut-Zink {rate:.4}");
    }

    let json = Json {
        rate: to_six_places(bounds.rate),
        relative_distance: to_six_places(bounds.relative_distance),
        singleton: to_six_places(bounds.singleton),
        gilbert_varshamov: to_six_places(bounds.gilbert_varshamov),
        tsfasman_vladut_zink: bounds.tsfasman_vladut_zink.map(to_six_places),
        beats_gv,
    };
    Section::new(vec![own_rate, other_rates], &json)
}

/// The last digits of a logarithm differ between machines, and a report should not.
fn to_six_places(rate: f64) -> f64 {
    (rate * 1e6).round() / 1e6
}

fn encoders(methods: &[EncoderReport]) -> Section {
    #[derive(Default, Serialize)]
    struct Json<'a> {
        chosen: Option<&'static str>,
        methods: Vec<JsonMethod<'a>>,
    }
    #[derive(Serialize)]
    struct JsonMethod<'a> {
        name: &'static str,
        applies: bool,
        reason: &'a str,
    }

    let mut lines = Vec::new();
    let mut json = Json::default();
    for method in methods {
        let name = method.kind.name();
        let status = if method.chosen {
            json.chosen = Some(name);
            "the fastest here"
        } else if method.applies {
            "also applies"
        } else {
            "does not apply"
        };

        lines.push(format!("{name} ({status}): {}", method.reason));
        json.methods.push(JsonMethod {
            name,
            applies: method.applies,
            reason: &method.reason,
        });
    }
    Section::new(lines, &json)
}

fn decoders(plans: &[DecoderPlan]) -> Section {
    #[derive(Serialize)]
    struct JsonPlan {
        name: &'static str,
        s: usize,
        l: usize,
        radius: i64,
    }

    let mut lines = Vec::new();
    let mut json = Vec::new();
    for plan in plans {
        lines.push(plan.description());
        json.push(JsonPlan {
            name: plan.kind.name(),
            s: plan.multiplicity,
            l: plan.list_size,
            radius: plan.radius,
        });
    }
    if plans.is_empty() {
        lines.push(Error::NoDecoder.to_string());
    }
    Section::new(lines, &json)
}
