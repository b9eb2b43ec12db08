//! `decode --reliabilities`: each word goes with one line of another file.

use super::stream::{Answer, Stream};
use crate::cli::failure::{Failure, Result, bad};
use crate::cli::load;
use crate::codes::{Code, Decoder, Reliabilities};
use std::path::Path;
use std::sync::atomic::{AtomicUsize, Ordering};

/// The file is read whole, up to this size.
const MOST_BYTES: u64 = 1 << 30;

pub(super) fn decode(stream: Stream, decoder: &Decoder, path: &Path) -> Result<()> {
    let name = path.display();
    let all = read(path, decoder.code())?;

    let used = AtomicUsize::new(0);
    stream.run_numbered("not decoded", &|first, words| {
        let mut answers = Vec::new();
        for (number, word) in (first..).zip(words) {
            let Some(mut reliabilities) = all.get(number).cloned() else {
                return bad(format!(
                    "{name} has reliabilities for only {} words",
                    all.len()
                ));
            };
            for &position in &word.erasures {
                reliabilities.erase(position)?;
            }

            let found = decoder.decode_soft(&word.symbols, &reliabilities)?;
            answers.push(Answer::Candidates(vec![found]));
        }
        used.fetch_add(words.len(), Ordering::Relaxed);
        Ok(answers)
    })?;

    let used = used.into_inner();
    if used < all.len() {
        return bad(format!(
            "{name} has reliabilities for {} words, not {used}",
            all.len()
        ));
    }
    Ok(())
}

/// The reliabilities on each line that has any. Commas and square brackets count as spaces.
fn read(path: &Path, code: &Code) -> Result<Vec<Reliabilities>> {
    let content = load::read(path, MOST_BYTES)?;
    if content.len() as u64 > MOST_BYTES {
        return bad(format!("{} is larger than 1 GiB", path.display()));
    }

    let mut all = Vec::new();
    for (number, line) in (1..).zip(String::from_utf8_lossy(&content).lines()) {
        let fault = |message| Failure::Bad(format!("{}, line {number}: {message}", path.display()));
        let is_separator = |c: char| c.is_whitespace() || ",[]".contains(c);

        let mut values = Vec::new();
        for text in line.split(is_separator).filter(|text| !text.is_empty()) {
            let start: String = text.chars().take(20).collect();
            values.push(
                text.parse()
                    .map_err(|_| fault(format!("{start:?} is no number")))?,
            );
        }
        if !values.is_empty() {
            all.push(Reliabilities::new(code, values).map_err(|error| fault(error.to_string()))?);
        }
    }
    Ok(all)
}
