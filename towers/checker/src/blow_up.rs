//! Step 3: each solution is a place with the stated e and f, and no two are the same place.
//!
//! A solution could hide a place of smaller e, by being a series in t² say, or of smaller f, by
//! not needing all of its coefficient field. And two solutions that look different could be one
//! place, in two uniformisers. To rule that out, the checker follows each solution through its
//! infinitely near points:
//!
//! 1. Subtract its value from each variable, or invert it at a pole.
//! 2. Take the first of these functions that has the least valuation, and divide the others by it.
//! 3. Subtract their values from the quotients, and go back to 2.
//!
//! Every series on the way is that of a function on the curve, so the values that turn up do not
//! depend on t. Therefore:
//!
//! - If some function has valuation 1, then t is a uniformiser.
//! - If the values generate the coefficient field, then that is the residue field.
//! - If the values of two solutions are not conjugate over K, then their places differ.

use crate::error::{Error, Result, Step};
use crate::place::Place;
use crate::series::{Expansion, SeriesRing};
use crate::subfield::Subfield;
use fftower_algebra::{Elem, Series};

/// The most blow-ups of one solution. Exact series never run out, so there has to be a bound.
const MAX_BLOW_UPS: i64 = 1 << 16;

/// The terms of the first attempt, and the factor from each attempt to the next.
const FIRST_TERMS: usize = 16;
const GROWTH: usize = 4;

/// Checks that the solutions are places, and pairwise different.
pub(crate) fn check_places(places: &[&Place]) -> Result<()> {
    let Some(longest) = places.iter().max_by_key(|place| place.ring.terms) else {
        return Ok(());
    };

    // Fewer terms prove the same where they are enough, and they mostly are.
    let mut terms = FIRST_TERMS;
    loop {
        match longest.ring.budget.scope(|| separate(places, terms)) {
            Err(fault)
                if matches!(fault.error, Error::Rejected { .. }) && terms < longest.ring.terms =>
            {
                terms *= GROWTH;
            }
            verdict => return verdict,
        }
    }
}

/// Blows up each solution until it has shown itself a place, and has parted from all the others.
fn separate(places: &[&Place], terms: usize) -> Result<()> {
    let trails = places.iter().map(|place| Trail::start(place, terms));
    let mut groups = group_by_marks(trails.collect::<Result<_>>()?);

    while let Some(mut group) = groups.pop() {
        let is_alone = group.len() == 1;
        if is_alone && group[0].is_primitive() {
            continue;
        }

        for trail in &mut group {
            let was_primitive = trail.is_primitive();
            if !trail.blow_up()? {
                return stuck(trail.place, was_primitive);
            }
        }
        groups.extend(group_by_marks(group));
    }
    Ok(())
}

/// Splits trails that have agreed so far into those that still do.
fn group_by_marks<'p, 'a>(mut trails: Vec<Trail<'p, 'a>>) -> Vec<Vec<Trail<'p, 'a>>> {
    trails.sort_by(|a, b| a.marks.cmp(&b.marks));

    let mut groups: Vec<Vec<Trail>> = Vec::new();
    for trail in trails {
        match groups.last_mut() {
            Some(group) if group[0].marks == trail.marks => group.push(trail),
            _ => groups.push(vec![trail]),
        }
    }
    groups
}

fn stuck(place: &Place, is_primitive: bool) -> Result<()> {
    let name = &place.name;
    if is_primitive {
        Step::Distinctness.fails(format!("the series do not tell {name} from another place"))
    } else {
        Step::Primitivity.fails(format!(
            "the series at {name} do not show that t is a uniformiser and that they generate \
             the residue field"
        ))
    }
}

/// A value, as far as it can be told from its conjugates.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Mark {
    source: Source,
    /// Its minimal polynomial over the field that the earlier values generate.
    relation: Vec<Elem>,
}

/// Which function a value is that of.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Source {
    Variable,
    InverseOfVariable,
    /// A quotient by the local function with this index.
    QuotientBy(usize),
}

/// One solution on its way through its infinitely near points.
struct Trail<'p, 'a> {
    place: &'p Place<'a>,
    ring: SeriesRing<'a>,
    /// Functions that vanish at the place.
    local: Vec<Expansion>,
    /// The last function that was divided by, and its inverse. It is often the next one too.
    last_divisor: Option<(usize, Expansion)>,
    /// The field that the values so far generate.
    subfield: Subfield,
    /// The values of the last round.
    marks: Vec<Mark>,
    blow_ups_left: i64,
}

impl<'p, 'a> Trail<'p, 'a> {
    fn start(place: &'p Place<'a>, terms: usize) -> Result<Self> {
        let ring = place.ring.with_at_most(terms);
        ring.keep_room_for(2 * place.variables.len() + 2)?;

        // Each blow-up uses up a unit of valuation or of precision.
        let valuations = place.variables.iter().filter_map(Series::valuation);
        let reach = place.ring.terms as i64 + valuations.map(i64::abs).sum::<i64>();

        let mut trail = Self {
            place,
            subfield: Subfield::of_constants(&ring)?,
            ring,
            local: Vec::new(),
            last_divisor: None,
            marks: Vec::new(),
            blow_ups_left: reach.min(MAX_BLOW_UPS) + 1,
        };
        for variable in &place.variables {
            let centred = trail.centre_variable(variable)?;
            trail.local.push(centred.ok_or_else(|| place.too_short())?);
        }
        Ok(trail)
    }

    fn centre_variable(&mut self, variable: &Expansion) -> Result<Option<Expansion>> {
        let series = self.ring.copy(variable)?;
        if series.valuation().is_none_or(|v| v >= 0) {
            return self.centre(series, Source::Variable);
        }
        match self.ring.inverse(&series)? {
            Some(inverse) => self.centre(inverse, Source::InverseOfVariable),
            None => Ok(None),
        }
    }

    /// Records the value of a function, and subtracts it. `None` if the value is not known.
    fn centre(&mut self, series: Expansion, source: Source) -> Result<Option<Expansion>> {
        let Some(value) = series.coefficient(0) else {
            return Ok(None);
        };

        let relation = self.subfield.adjoin(&value, &self.ring)?;
        self.marks.push(Mark { source, relation });
        self.ring.minus_constant(series, value).map(Some)
    }

    /// Moves to the next infinitely near point. `false` if the series do not reach that far.
    fn blow_up(&mut self) -> Result<bool> {
        if self.blow_ups_left == 0 {
            return Ok(false);
        }
        self.blow_ups_left -= 1;
        self.marks.clear();

        let indices = 0..self.local.len();
        let lowest = indices
            .clone()
            .min_by_key(|&i| self.local[i].valuation_bound());
        let divisor = lowest.expect("there is a variable");
        let Some(inverse) = self.inverse_of(divisor)? else {
            return Ok(false);
        };

        for i in indices.filter(|&i| i != divisor) {
            let quotient = self.ring.product(&self.local[i], &inverse)?;
            let Some(centred) = self.centre(quotient, Source::QuotientBy(divisor))? else {
                return Ok(false);
            };
            self.local[i] = centred;
        }

        self.last_divisor = Some((divisor, inverse));
        Ok(true)
    }

    fn inverse_of(&mut self, index: usize) -> Result<Option<Expansion>> {
        match self.last_divisor.take() {
            Some((last, inverse)) if last == index => Ok(Some(inverse)),
            _ => self.ring.inverse(&self.local[index]),
        }
    }

    /// Whether t has shown itself a uniformiser, and the coefficient field the residue field.
    fn is_primitive(&self) -> bool {
        let has_uniformiser = self.local.iter().any(|f| f.valuation() == Some(1));
        has_uniformiser && self.subfield.degree() == self.place.degree()
    }
}
