//! The command `search`.

use super::MOST_UNITS;
use super::journal::{Job, Records, fingerprint};
use super::space::Space;
use crate::cli::arguments::{Global, Search};
use crate::cli::failure::{Failure, Result, bad};
use crate::cli::{load, output};
use fftower::lang::{self, ErrorKind, Expression, Value};
use fftower::towers::{Error, Limit};
use itertools::Itertools;
use malachite::{Natural, Rational};
use serde::{Deserialize, Serialize};
use serde_json::json;
use std::collections::BTreeMap;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(super) struct SearchJob {
    input: String,
    vary: Vec<(String, String)>,
    conditions: Vec<String>,
    maximize: Option<String>,
    minimize: Option<String>,
    top: Option<usize>,
    /// The number of choices tried, and the seed if they are a sample.
    tried: u64,
    seed: Option<u64>,
}

/// What some of the choices gave.
#[derive(Default, Serialize, Deserialize)]
struct Findings {
    /// In the order of the choices.
    hits: Vec<Hit>,
    matches: u64,
    skipped: BTreeMap<String, u64>,
}

#[derive(Serialize, Deserialize)]
struct Hit {
    params: Vec<serde_json::Value>,
    /// A number, a fraction as text, or `true` if nothing is ranked.
    value: serde_json::Value,
}

fn plain(value: &serde_json::Value) -> String {
    value
        .as_str()
        .map_or_else(|| value.to_string(), str::to_owned)
}

/// Why a choice is skipped, unless the fault is in the file or the options.
fn reason(error: &lang::Error) -> Option<String> {
    Some(match error.kind() {
        ErrorKind::Curve(Error::Reducible) => "reducible".to_owned(),
        ErrorKind::Curve(Error::Inseparable(_)) => "inseparable".to_owned(),
        ErrorKind::Curve(Error::ConstantExtension(_)) => "extends the constant field".to_owned(),
        ErrorKind::Curve(Error::NoVariable(_)) => "no equation".to_owned(),
        ErrorKind::Curve(Error::DivisionByZero) => "division by zero".to_owned(),
        ErrorKind::Curve(Error::Algebra(_)) => "no such field".to_owned(),
        ErrorKind::Curve(Error::NoPlace | Error::SeveralPlaces(_) | Error::NotRational(_)) => {
            "no single rational place as asked".to_owned()
        }
        ErrorKind::Curve(
            Error::ZeroFunction(_)
            | Error::Pole
            | Error::NotPrime(_)
            | Error::NotAutomorphism(_)
            | Error::Unsupported(_),
        ) => "undefined value".to_owned(),
        ErrorKind::Curve(Error::Limit { limit, .. }) => {
            format!("past the limit `{}`", limit.name())
        }
        ErrorKind::Code(_) => "no such code".to_owned(),
        _ => return None,
    })
}

pub(in crate::cli) fn search(options: &Search, global: &Global) -> Result<()> {
    let (file, program) = (
        &options.file.options,
        load::parse(&options.file.path, global)?,
    );
    let base = file.interpreter(global.quiet_budget())?;
    if let Some((name, _)) = options
        .vary
        .iter()
        .find(|(name, _)| file.settings.iter().any(|(other, _)| other == name))
    {
        return bad(format!("`{name}` is both set and varied"));
    }
    let conditions: Vec<_> = options
        .conditions
        .iter()
        .map(|text| Expression::parse("--where", text))
        .try_collect()?;
    let objective = options
        .maximize
        .as_ref()
        .or(options.minimize.as_ref())
        .map(|text| Expression::parse("the ranking", text))
        .transpose()?;
    let space = Space::new(&program, &base, &options.vary)?;
    let sample = options.sample.filter(|count| space.size() > count);
    let tried = sample.map_or_else(|| space.size().clone(), Natural::from);
    base.budget()
        .check(Limit::Choices, tried.clone())
        .or_else(|error| bad(format!("{error}, and --sample N tries N of them")))?;
    let job = SearchJob {
        input: fingerprint(&program, file),
        vary: options.vary.clone(),
        conditions: options.conditions.clone(),
        maximize: options.maximize.clone(),
        minimize: options.minimize.clone(),
        top: options.top.or(objective.as_ref().map(|_| 10)),
        tried: u64::try_from(&tried).unwrap_or(u64::MAX),
        seed: sample.map(|_| options.seed),
    };
    let judge = |values: &[Value]| -> std::result::Result<Result<Option<Value>>, lang::Error> {
        let mut interpreter = base.clone();
        options
            .vary
            .iter()
            .zip(values)
            .try_for_each(|((name, _), value)| interpreter.set_value(name, value.clone()))?;
        interpreter.load(&program)?;
        if let Err(failure) = file.select(&mut interpreter) {
            return Ok(Err(failure));
        }
        for condition in &conditions {
            match interpreter.evaluate(condition)? {
                Value::Boolean(true) => {}
                Value::Boolean(false) => return Ok(Ok(None)),
                _ => return Ok(bad("--where must be true or false")),
            }
        }
        Ok(
            match objective
                .as_ref()
                .map(|objective| interpreter.evaluate(objective))
                .transpose()?
            {
                None => Ok(Some(true.into())),
                Some(number @ Value::Number(_)) => Ok(Some(number)),
                Some(_) => bad("the ranking must be by a number"),
            },
        )
    };
    let units = job.tried.min(MOST_UNITS).min(job.tried.isqrt() * 8);
    let work = |unit: u64| {
        let [from, to] = [unit, unit + 1]
            .map(|unit| (u128::from(job.tried) * u128::from(unit) / u128::from(units)) as u64);
        let mut findings = Findings::default();
        for index in from..to {
            let values = space.choice(
                &job.seed
                    .map_or_else(|| index.into(), |seed| space.sample(index, job.tried, seed)),
            )?;
            match judge(&values) {
                Ok(verdict) => {
                    let Some(value) = verdict? else { continue };
                    findings.matches += 1;
                    findings.hits.push(Hit {
                        params: values.iter().map(Value::to_json).try_collect()?,
                        value: value.to_json()?,
                    });
                }
                Err(error) => {
                    *findings
                        .skipped
                        .entry(reason(&error).ok_or_else(|| Failure::from(error))?)
                        .or_default() += 1
                }
            }
        }
        job.rank(&mut findings.hits);
        Ok(serde_json::to_value(findings)?)
    };
    super::run(
        Job::Search(job.clone()),
        units,
        &options.sharing,
        None,
        global,
        work,
    )
}

impl SearchJob {
    /// Best first. The sort is stable, so ties stay in the order of the choices.
    fn rank(&self, hits: &mut Vec<Hit>) {
        let sign = Rational::from(if self.maximize.is_some() { -1 } else { 1 });
        hits.sort_by_cached_key(|hit| {
            plain(&hit.value).parse::<Rational>().unwrap_or_default() * &sign
        });
        hits.truncate(self.top.unwrap_or(usize::MAX));
    }

    pub(super) fn report(&self, records: &Records, json: bool, global: &Global) -> Result<()> {
        let mut all = Findings::default();
        for record in records.values() {
            let findings: Findings = serde_json::from_value(record.clone())?;
            all.hits.extend(findings.hits);
            all.matches = all.matches.saturating_add(findings.matches);
            findings.skipped.into_iter().for_each(|(reason, count)| {
                *all.skipped.entry(reason).or_default() += count.min(self.tried)
            });
        }
        self.rank(&mut all.hits);
        output::write(global, |out| {
            for Hit { params, value } in &all.hits {
                let named = self
                    .vary
                    .iter()
                    .map(|(name, _)| name.clone())
                    .zip(params.iter().cloned());
                match (json, value.is_boolean()) {
                    (true, _) => writeln!(
                        out,
                        "{}",
                        json!({"params": named.collect::<serde_json::Map<_, _>>(), "value": value})
                    )?,
                    (false, is_unranked) => {
                        let params = named
                            .map(|(name, value)| format!("{name} = {}", plain(&value)))
                            .join(", ");
                        writeln!(
                            out,
                            "{}{params}",
                            if is_unranked {
                                String::new()
                            } else {
                                format!("{}: ", plain(value))
                            }
                        )?;
                    }
                }
            }
            Ok(())
        })?;
        let skipped = all
            .skipped
            .iter()
            .map(|(reason, count)| format!("; skipped {count}: {reason}"))
            .join("");
        output::note(&format!(
            "tried {}, matched {}{skipped}",
            self.tried, all.matches
        ));
        // A curve that could not be judged might have been the best.
        match all
            .skipped
            .keys()
            .any(|reason| reason.starts_with("past the limit"))
        {
            true => {
                bad("some curves were past a limit, so the list may lack them; --limit raises it")
            }
            false => Ok(()),
        }
    }
}
