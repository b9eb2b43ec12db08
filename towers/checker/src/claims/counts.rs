//! `count_places(F, d)`, `count_points(F, r)`, `is_maximal(F)` and `lpolynomial(F)`.
//!
//! In format 1, every prime that a place of degree d can lie over is listed. In format 2, all four
//! follow from the numbers N_r of the rational places over GF(q^r): see `points.rs`.

use super::{Answer, Finding, Question};
use crate::curve::Curve;
use crate::dossier::Format;
use crate::error::{Result, malformed};
use crate::expression::Expression;
use crate::statement::Wording;
use malachite::Integer;

pub(super) fn places(curve: &Curve, question: &Question, _: &mut Wording) -> Result<Finding> {
    let degree = read_degree(curve, question)?;
    let count = match curve.format {
        Format::One => {
            curve.check_all_primes_listed(degree as u32)?;
            let places = curve.places().filter(|place| place.degree() == degree);
            places.count() as i64
        }
        Format::Two => count_places(curve, degree)?,
    };

    let name = &curve.tower.names.curve;
    Ok(Finding {
        arguments: format!("{name}, {degree}"),
        value: Answer::Integer(count),
        statement: format!("`{name}` has exactly {count} places of degree {degree}."),
    })
}

/// N_r is the sum of the degrees of the places whose degree divides r.
fn count_places(curve: &Curve, degree: usize) -> Result<i64> {
    let mut points = curve.count_points(degree)?;
    for lower in (1..degree).filter(|&lower| degree.is_multiple_of(lower)) {
        points -= lower as i64 * count_places(curve, lower)?;
    }
    Ok(points / degree as i64)
}

pub(super) fn points(curve: &Curve, question: &Question, _: &mut Wording) -> Result<Finding> {
    let degree = read_degree(curve, question)?;
    let count = curve.count_points(degree)?;

    let name = &curve.tower.names.curve;
    let order = curve.tower.field.order().pow(degree as u32);
    Ok(Finding {
        arguments: format!("{name}, {degree}"),
        value: Answer::Integer(count),
        statement: format!("Over `GF({order})`, `{name}` has exactly {count} rational places."),
    })
}

fn read_degree(curve: &Curve, question: &Question) -> Result<usize> {
    match curve.tower.after_curve(question.arguments())? {
        &[Expression::Integer(degree @ 1..64)] => Ok(degree as usize),
        [] if curve.format == Format::Two => Ok(1),
        _ => malformed("a count takes a curve and a degree"),
    }
}

/// Whether N_1 = q + 1 + 2g√q.
pub(super) fn is_maximal(curve: &Curve, question: &Question, _: &mut Wording) -> Result<Finding> {
    curve.tower.only_curve(question.arguments())?;
    let genus = curve.genus()?;
    let count = curve.count_points(1)?;

    let q = curve.tower.field.order() as i64;
    let excess = count - q - 1;
    let square = |n: i64| Integer::from(n) * Integer::from(n);
    let holds = excess >= 0 && square(excess) == square(2 * genus) * Integer::from(q);

    let name = &curve.tower.names.curve;
    let verb = if holds { "meets" } else { "does not meet" };
    Ok(Finding {
        arguments: name.clone(),
        value: Answer::Truth(holds),
        statement: format!(
            "`{name}`, of genus {genus} and with {count} rational places, {verb} the Hasse-Weil \
             upper bound."
        ),
    })
}

/// With S_r = N_r - q^r - 1, Newton's identities say i·a_i = Σ S_r·a_(i-r), over 1 ≤ r ≤ i. That
/// gives a_1, …, a_g, and the functional equation a_(2g-i) = q^(g-i)·a_i gives the rest.
pub(super) fn l_polynomial(curve: &Curve, question: &Question, _: &mut Wording) -> Result<Finding> {
    curve.tower.only_curve(question.arguments())?;
    let genus = curve.genus()? as usize;
    let q = curve.tower.field.order();

    // The largest field comes first, so that one out of reach is refused at once.
    let mut sums = Vec::new();
    for r in (1..=genus).rev() {
        sums.push(Integer::from(
            curve.count_points(r)? - q.pow(r as u32) as i64 - 1,
        ));
    }
    sums.reverse();

    let mut coefficients = vec![Integer::from(1)];
    for i in 1..=genus {
        let pairs = sums.iter().zip(coefficients.iter().rev());
        let total: Integer = pairs.map(|(sum, a)| sum * a).sum();
        coefficients.push(total / Integer::from(i));
    }
    for i in (0..genus).rev() {
        coefficients.push(&coefficients[i] * Integer::from(q.pow((genus - i) as u32)));
    }

    let small = coefficients.iter().map(|a| i64::try_from(a).ok());
    let Some(coefficients) = small.collect::<Option<Vec<i64>>>() else {
        return malformed("a coefficient of the L-polynomial has more than 63 bits");
    };

    let name = &curve.tower.names.curve;
    Ok(Finding {
        arguments: name.clone(),
        statement: format!(
            "The L-polynomial of `{name}` has the coefficients {coefficients:?}, from the constant \
             term up."
        ),
        value: Answer::Coefficients(coefficients),
    })
}
