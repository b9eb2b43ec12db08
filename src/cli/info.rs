//! The command `info`.

use super::arguments::{File, Global};
use super::failure::{Failure, Result};
use super::output;
use fftower::algebra::FiniteField;
use fftower::codes::{Code, DecoderKind, DecoderOptions, MessageBasis};
use fftower::towers::Curve;
use itertools::Itertools;
use serde_json::{Map, Value, json};

/// The most lines that a list may take on the screen.
const LINES: usize = 4;

/// The report in both forms, built side by side.
#[derive(Default)]
struct Report {
    lines: Vec<String>,
    json: Map<String, Value>,
    is_incomplete: bool,
}

impl Report {
    /// Adds a part. One that is past a limit says so, and the rest is still reported.
    fn add(&mut self, label: &str, part: impl FnOnce() -> Result<(Vec<String>, Value)>) {
        let (lines, json) = part().unwrap_or_else(|failure| {
            let reason = if let Failure::Bad(reason) = failure { reason } else { String::new() };
            self.is_incomplete = true;
            (vec![format!("not computed: {reason}")], json!({"not_computed": reason}))
        });
        self.lines.extend(
            lines.iter().enumerate().map(|(i, line)| format!("{:<13} {line}", if i == 0 { label } else { "" })),
        );
        self.json.insert(label.to_owned(), json);
    }
}

pub(super) fn run(file: &File, global: &Global) -> Result<()> {
    let (curve, code) = file.options.subject(&file.load(global)?)?;
    let mut report = Report::default();
    describe_curve(&curve, &mut report);
    code.iter().for_each(|code| describe_code(code, &curve, &mut report));
    output::write(global, |out| {
        Ok(if global.json {
            writeln!(out, "{}", Value::Object(report.json))
        } else {
            writeln!(out, "{}", report.lines.join("\n"))
        }?)
    })?;
    if report.is_incomplete { super::failure::bad("a part of the report could not be computed") } else { Ok(()) }
}

fn shortened(mut lines: Vec<String>) -> Vec<String> {
    if lines.len() > LINES {
        let more = lines.split_off(LINES - 1).len();
        lines.push(format!("and {more} more lines; --json lists them all"));
    }
    lines
}

fn describe_curve(curve: &Curve, report: &mut Report) {
    let (k, x) = (curve.field(), &curve.names()[0]);
    report.add("field", || {
        let modulus = format!(
            " with {} = 0, {}the Conway polynomial",
            k.format_modulus(),
            if k.is_conway() { "" } else { "not known to be " }
        );
        let line = format!("GF({}){}", k.order(), if k.absolute_degree() > 1 { &modulus } else { "" });
        Ok((vec![line], json!({"order": k.order(), "modulus": k.format_modulus(), "conway": k.is_conway()})))
    });
    report.add("curve", || {
        let (mut lines, mut steps) = (Vec::new(), Vec::new());
        for (level, equation) in curve.levels()[1..].iter().zip(curve.equations()) {
            let (equation, galois) =
                (curve.format(equation), level.galois()?.map(|galois| galois.to_string()).unwrap_or_default());
            lines.push(format!("{equation} = 0 ({galois})"));
            steps.push(json!({"equation": equation, "galois": galois}));
        }
        let head = format!("K({}), of degree {} over K({x})", curve.names().join(", "), curve.degree());
        Ok((
            [vec![head], shortened(lines)].concat(),
            json!({"variables": curve.names(), "degree": curve.degree(), "steps": steps}),
        ))
    });
    report.add("genus", || Ok(curve.genus().map(|genus| (vec![genus.to_string()], json!(genus)))?));
    report.add("ramification", || {
        let fibres: Vec<_> = curve.ramified_primes()?.iter().map(|prime| Ok((prime.format(x), curve.splitting(prime)?))).collect::<Result<_>>()?;
        let pattern = |splitting: &[fftower::towers::Splitting]| {
            splitting.iter().dedup_with_count().map(|(count, s)| format!("{count} x (e = {}, f = {}, d = {})", s.e, s.f, s.d)).join(", ")
        };
        let line = |splitting: &[_]| {
            let primes = fibres.iter().filter(|(_, other)| other == splitting).map(|(prime, _)| prime.as_str()).collect_vec();
            let names = primes.join(", ");
            format!("over {}: {}", if names.len() <= 40 { names } else { format!("{} of the primes", primes.len()) }, pattern(splitting))
        };
        let lines = fibres.iter().unique_by(|(_, splitting)| pattern(splitting)).map(|(_, splitting)| line(splitting)).collect_vec();
        let json = fibres.iter().map(|(prime, places)| json!({"prime": prime, "places": places.iter().map(|s| json!({"e": s.e, "f": s.f, "d": s.d})).collect_vec()}));
        Ok((if lines.is_empty() { vec!["none".to_owned()] } else { shortened(lines) }, json.collect()))
    });
    report.add("places", || {
        let (count, bound) = (curve.count_places(1)?, curve.serre_bound()?);
        let line = format!("{count} rational; the Hasse-Weil-Serre bound is {bound}");
        Ok((vec![line], serde_json::from_str(&format!(r#"{{"rational": {count}, "serre_bound": {bound}}}"#))?))
    });
}

fn describe_code(code: &Code, curve: &Curve, report: &mut Report) {
    report.add("code", || {
        let basis = match code.message_basis() {
            MessageBasis::Fft => "fft",
            MessageBasis::Systematic(_) => "systematic",
            _ => "standard",
        };
        let elsewhere = if code.curve() == curve { String::new() } else { format!(", on K({})", code.curve().names().join(", ")) };
        let json = json!({"construction": code.construction(), "length": code.length(), "dimension": code.dimension(), "designed_distance": code.designed_distance(), "basis": basis});
        Ok((vec![format!("{code}, {basis} basis{elsewhere}")], json))
    });
    report.add("bounds", || {
        let (bounds, beats) = (code.asymptotic_bounds(), code.beats_gilbert_varshamov().ok());
        let tvz = bounds.tsfasman_vladut_zink.map_or_else(String::new, |rate| format!(", Tsfasman-Vladut-Zink {rate:.4}"));
        let verdict = beats.map_or("too long to decide exactly here whether it beats", |beats| if beats { "it beats" } else { "it does not beat" });
        let lines = vec![
            format!("rate {:.4} at relative distance {:.4}; {verdict} the Gilbert-Varshamov bound", bounds.rate, bounds.relative_distance),
            format!("asymptotic rates there: Singleton {:.4}, Gilbert-Varshamov {:.4}{tvz}", bounds.singleton, bounds.gilbert_varshamov),
        ];
        let round = |rate: f64| (rate * 1e6).round() / 1e6;
        let json = json!({
            "rate": round(bounds.rate), "relative_distance": round(bounds.relative_distance), "singleton": round(bounds.singleton),
            "gilbert_varshamov": round(bounds.gilbert_varshamov), "tsfasman_vladut_zink": bounds.tsfasman_vladut_zink.map(round), "beats_gv": beats,
        });
        Ok((lines, json))
    });
    if code.dimension() == 0 {
        return;
    }
    report.add("encoder", || {
        let methods = code.encoders()?.into_iter().sorted_by_key(|method| (!method.chosen, !method.applies)).collect_vec();
        let status = |method: &fftower::codes::EncoderReport| if method.chosen { "the fastest here" } else if method.applies { "also applies" } else { "does not apply" };
        let lines = methods.iter().map(|method| format!("{} ({}): {}", method.kind, status(method), method.reason)).collect();
        let all = methods.iter().map(|method| json!({"name": method.kind.to_string(), "applies": method.applies, "reason": method.reason})).collect_vec();
        Ok((lines, json!({"chosen": methods.iter().find(|method| method.chosen).map(|method| method.kind.to_string()), "methods": all})))
    });
    report.add("decoders", || {
        let default = code.decoder_plan(&DecoderOptions::default())?;
        let others = [DecoderKind::GuruswamiSudan, DecoderKind::Power, DecoderKind::Wiedemann].into_iter().filter(|_| default.kind == DecoderKind::Unique);
        let plans = [default].into_iter().chain(others.filter_map(|kind| code.decoder_plan(&DecoderOptions::new(kind)).ok())).collect_vec();
        let line = |plan: &fftower::codes::DecoderPlan| {
            let (flags, reach) = (format!("-s {} -l {}", plan.multiplicity, plan.list_size), match plan.radius { radius if radius < 0 => "nothing".to_owned(), 1 => "1 error".to_owned(), radius => format!("{radius} errors") });
            match plan.kind {
                DecoderKind::Unique => format!("unique (the default): {reach}, below half the order bound"),
                DecoderKind::Power => format!("power {flags}: {reach} expected, from the powered key equations"),
                DecoderKind::Wiedemann => format!("wiedemann -l {}: {reach} guaranteed, with no module of the top level", plan.list_size),
                _ => format!("gs {flags}: {reach} guaranteed, as a list; --radius reaches further"),
            }
        };
        let json = plans.iter().map(|plan| json!({"name": plan.kind.to_string(), "s": plan.multiplicity, "l": plan.list_size, "radius": plan.radius}));
        Ok((plans.iter().map(line).collect(), json.collect()))
    });
}
