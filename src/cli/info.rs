//! The command `info`.

use super::arguments::{File, Global};
use super::failure::{Failure, Result};
use super::output;
use fftower::algebra::{FiniteField, Gf};
use fftower::codes::{Code, DecoderKind, DecoderOptions, DecoderPlan, EncoderReport, MessageBasis};
use fftower::towers::{Curve, Splitting};
use itertools::Itertools;
use serde_json::{Map, Value, json};

/// The most lines that a list may take on the screen.
const LINES: usize = 4;

/// Lines for the screen, and the same as JSON.
type Part = (Vec<String>, Value);

/// The report in both forms, built side by side.
#[derive(Default)]
struct Report {
    lines: Vec<String>,
    json: Map<String, Value>,
    is_incomplete: bool,
}

impl Report {
    /// Adds a part. One that is past a limit says so, and the rest is still reported.
    fn add(&mut self, label: &str, part: Result<Part>) {
        let (lines, json) = part.unwrap_or_else(|failure| {
            let reason = if let Failure::Bad(reason) = failure {
                reason
            } else {
                String::new()
            };
            self.is_incomplete = true;
            (
                vec![format!("not computed: {reason}")],
                json!({"not_computed": reason}),
            )
        });
        self.lines.extend(
            lines
                .iter()
                .enumerate()
                .map(|(i, line)| format!("{:<13} {line}", if i == 0 { label } else { "" })),
        );
        self.json.insert(label.to_owned(), json);
    }
}

pub(super) fn run(file: &File, global: &Global) -> Result<()> {
    let (curve, code) = file.options.subject(&file.load(global)?)?;
    let mut report = Report::default();
    report.add("field", Ok(field(curve.field())));
    report.add("curve", steps(&curve));
    report.add(
        "genus",
        curve
            .genus()
            .map(|genus| (vec![genus.to_string()], json!(genus)))
            .map_err(Failure::from),
    );
    report.add("ramification", ramification(&curve));
    report.add("places", places(&curve));
    if let Some(code) = &code {
        report.add("code", Ok(parameters(code, &curve)));
        report.add("bounds", Ok(bounds(code)));
        if code.dimension() > 0 {
            report.add("encoder", encoders(code));
            report.add("decoders", decoders(code));
        }
    }
    output::write(global, |out| {
        Ok(if global.json {
            writeln!(out, "{}", Value::Object(report.json))
        } else {
            writeln!(out, "{}", report.lines.join("\n"))
        }?)
    })?;
    if report.is_incomplete {
        super::failure::bad("a part of the report could not be computed")
    } else {
        Ok(())
    }
}

fn shortened(mut lines: Vec<String>) -> Vec<String> {
    if lines.len() > LINES {
        let more = lines.split_off(LINES - 1).len();
        lines.push(format!("and {more} more lines; --json lists them all"));
    }
    lines
}

fn field(k: &Gf) -> Part {
    let (modulus, doubt) = (
        k.format_modulus(),
        if k.is_conway() {
            ""
        } else {
            "not known to be "
        },
    );
    let detail = format!(" with {modulus} = 0, {doubt}the Conway polynomial");
    let line = format!(
        "GF({}){}",
        k.order(),
        if k.absolute_degree() > 1 { &detail } else { "" }
    );
    (
        vec![line],
        json!({"order": k.order(), "modulus": modulus, "conway": k.is_conway()}),
    )
}

fn steps(curve: &Curve) -> Result<Part> {
    let (mut lines, mut steps) = (Vec::new(), Vec::new());
    for (level, equation) in curve.levels()[1..].iter().zip(curve.equations()) {
        let equation = curve.format(equation);
        let galois = level
            .galois()?
            .map(|galois| galois.to_string())
            .unwrap_or_default();
        lines.push(format!("{equation} = 0 ({galois})"));
        steps.push(json!({"equation": equation, "galois": galois}));
    }
    let head = format!(
        "K({}), of degree {} over K({})",
        curve.names().join(", "),
        curve.degree(),
        curve.names()[0]
    );
    let json = json!({"variables": curve.names(), "degree": curve.degree(), "steps": steps});
    Ok(([vec![head], shortened(lines)].concat(), json))
}

fn ramification(curve: &Curve) -> Result<Part> {
    let mut fibres = Vec::new();
    for prime in curve.ramified_primes()?.iter() {
        fibres.push((prime.format(&curve.names()[0]), curve.splitting(prime)?));
    }
    let pattern = |splitting: &[Splitting]| {
        let runs = splitting.iter().dedup_with_count();
        runs.map(|(count, s)| format!("{count} x (e = {}, f = {}, d = {})", s.e, s.f, s.d))
            .join(", ")
    };
    let line = |splitting: &[_]| {
        let primes = fibres
            .iter()
            .filter(|(_, other)| other == splitting)
            .map(|(prime, _)| prime)
            .collect_vec();
        let names = Some(primes.iter().join(", ")).filter(|names| names.len() <= 40);
        format!(
            "over {}: {}",
            names.unwrap_or_else(|| format!("{} of the primes", primes.len())),
            pattern(splitting)
        )
    };
    let lines = fibres
        .iter()
        .map(|(_, splitting)| splitting)
        .unique_by(|s| pattern(s))
        .map(|s| line(s))
        .collect_vec();
    let place = |s: &Splitting| json!({"e": s.e, "f": s.f, "d": s.d});
    let fibre = |(prime, all): &(_, Vec<_>)| json!({"prime": prime, "places": all.iter().map(place).collect_vec()});
    Ok((
        if lines.is_empty() {
            vec!["none".to_owned()]
        } else {
            shortened(lines)
        },
        fibres.iter().map(fibre).collect(),
    ))
}

fn places(curve: &Curve) -> Result<Part> {
    let (count, bound) = (curve.count_places(1)?, curve.serre_bound()?);
    let line = format!("{count} rational; the Hasse-Weil-Serre bound is {bound}");
    Ok((
        vec![line],
        serde_json::from_str(&format!(
            r#"{{"rational": {count}, "serre_bound": {bound}}}"#
        ))?,
    ))
}

fn parameters(code: &Code, curve: &Curve) -> Part {
    let basis = match code.message_basis() {
        MessageBasis::Fft => "fft",
        MessageBasis::Systematic(_) => "systematic",
        _ => "standard",
    };
    let own = code.curve();
    let elsewhere = if own == curve {
        String::new()
    } else {
        format!(", on K({})", own.names().join(", "))
    };
    let json = json!({
        "construction": code.construction(), "length": code.length(), "dimension": code.dimension(),
        "designed_distance": code.designed_distance(), "basis": basis,
    });
    (vec![format!("{code}, {basis} basis{elsewhere}")], json)
}

fn bounds(code: &Code) -> Part {
    let (bounds, beats) = (
        code.asymptotic_bounds(),
        code.beats_gilbert_varshamov().ok(),
    );
    let (rate, delta) = (bounds.rate, bounds.relative_distance);
    let (singleton, gv, tvz) = (
        bounds.singleton,
        bounds.gilbert_varshamov,
        bounds.tsfasman_vladut_zink,
    );
    let verdict = match beats {
        Some(true) => "it beats",
        Some(false) => "it does not beat",
        None => "too long to decide exactly here whether it beats",
    };
    let third = tvz.map_or_else(String::new, |rate| {
        format!(", Tsfasman-Vladut-Zink {rate:.4}")
    });
    let lines = vec![
        format!(
            "rate {rate:.4} at relative distance {delta:.4}; {verdict} the Gilbert-Varshamov bound"
        ),
        format!(
            "asymptotic rates there: Singleton {singleton:.4}, Gilbert-Varshamov {gv:.4}{third}"
        ),
    ];
    let round = |rate: f64| (rate * 1e6).round() / 1e6;
    let json = json!({
        "rate": round(rate), "relative_distance": round(delta), "singleton": round(singleton),
        "gilbert_varshamov": round(gv), "tsfasman_vladut_zink": tvz.map(round), "beats_gv": beats,
    });
    (lines, json)
}

fn encoders(code: &Code) -> Result<Part> {
    let methods = code
        .encoders()?
        .into_iter()
        .sorted_by_key(|method| (!method.chosen, !method.applies))
        .collect_vec();
    let line = |method: &EncoderReport| {
        let status = match (method.chosen, method.applies) {
            (true, _) => "the fastest here",
            (_, true) => "also applies",
            _ => "does not apply",
        };
        format!("{} ({status}): {}", method.kind, method.reason)
    };
    let entry = |m: &EncoderReport| json!({"name": m.kind.to_string(), "applies": m.applies, "reason": m.reason});
    let chosen = methods
        .iter()
        .find(|method| method.chosen)
        .map(|method| method.kind.to_string());
    let json = json!({"chosen": chosen, "methods": methods.iter().map(entry).collect_vec()});
    Ok((methods.iter().map(line).collect(), json))
}

fn decoders(code: &Code) -> Result<Part> {
    let mut plans = vec![code.decoder_plan(&DecoderOptions::default())?];
    if plans[0].kind == DecoderKind::Unique {
        let others = [
            DecoderKind::GuruswamiSudan,
            DecoderKind::Power,
            DecoderKind::Wiedemann,
        ];
        plans.extend(
            others
                .into_iter()
                .filter_map(|kind| code.decoder_plan(&DecoderOptions::new(kind)).ok()),
        );
    }
    let line = |&DecoderPlan {
                    kind,
                    multiplicity: s,
                    list_size: l,
                    radius,
                    ..
                }: &DecoderPlan| {
        let reach = match radius {
            1 => "1 error".to_owned(),
            0.. => format!("{radius} errors"),
            _ => "nothing".to_owned(),
        };
        match kind {
            DecoderKind::Unique => {
                format!("unique (the default): {reach}, below half the order bound")
            }
            DecoderKind::Power => {
                format!("power -s {s} -l {l}: {reach} expected, from the powered key equations")
            }
            DecoderKind::Wiedemann => {
                format!("wiedemann -l {l}: {reach} guaranteed, with no module of the top level")
            }
            _ => {
                format!("gs -s {s} -l {l}: {reach} guaranteed, as a list; --radius reaches further")
            }
        }
    };
    let entry = |plan: &DecoderPlan| json!({"name": plan.kind.to_string(), "s": plan.multiplicity, "l": plan.list_size, "radius": plan.radius});
    Ok((
        plans.iter().map(line).collect(),
        plans.iter().map(entry).collect(),
    ))
}
