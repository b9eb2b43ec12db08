//! The functions that rearrange lists, or ask about all their members.

use super::Parameter::{Named, Required};
use super::{Builtin, Call};
use crate::lang::error::{At, Result, invalid};
use crate::lang::{Interpreter, Value};
use fftower_algebra::Gf;
use fftower_towers::{Budget, Error, Place};
use itertools::Itertools;
use malachite::Rational;
use std::sync::Arc;

pub(super) const ALL: &[Builtin] = &[
    Builtin::new(
        "sort",
        &[Required("list"), Named("key")],
        "the members in rising order, or in that of a user's function of them; ties keep theirs",
        sort,
    ),
    Builtin::new(
        "unique",
        &[Required("list")],
        "the members without repetitions, each where it first stands",
        unique,
    ),
    Builtin::new(
        "reverse",
        &[Required("list")],
        "the members from the last to the first",
        |call| Ok(call.members(0)?.into_iter().rev().collect()),
    ),
    Builtin::new(
        "zip",
        &[Required("A"), Required("B")],
        "the pairs of the members of two lists of one length",
        zip,
    ),
    Builtin::new(
        "any",
        &[Required("list")],
        "whether some member is true",
        |call| Ok(truths(call)?.contains(&true).into()),
    ),
    Builtin::new(
        "all",
        &[Required("list")],
        "whether every member is true",
        |call| Ok((!truths(call)?.contains(&false)).into()),
    ),
];

fn truths(call: &mut Call) -> Result<Vec<bool>> {
    let truths: Result<_> = call.members(0)?.iter().map(Value::boolean).collect();
    truths.at(call.span_of(0))
}

fn zip(call: &mut Call) -> Result<Value> {
    let left = call.members(0)?;
    let right = call.members(1)?;
    if left.len() != right.len() {
        return invalid(format!(
            "the lists have {} and {} members",
            left.len(),
            right.len()
        ));
    }

    let pairs = left.into_iter().zip(right);
    let lists = pairs.map(|(a, b)| [a, b].into_iter().collect());
    Value::checked_list(lists.collect(), &call.interpreter.budget)
}

fn sort(call: &mut Call) -> Result<Value> {
    let members = call.members(0)?;

    let mut keys = members.clone();
    let key_function = call.option("key", |value| match value {
        Value::UserFunction(function) => Ok(function.clone()),
        _ => value.mismatch("the name of a function that `let` has defined"),
    })?;
    if let Some(function) = key_function {
        for key in &mut keys {
            let argument = vec![key.clone()];
            *key = call.interpreter.call_user_function(&function, argument)?;
        }
    }

    let ranks = ranks(&keys, &call.interpreter.budget)?;
    let order = (0..members.len()).sorted_by_key(|&i| &ranks[i]);
    Ok(order.map(|i| members[i].clone()).collect())
}

fn unique(call: &mut Call) -> Result<Value> {
    let members = call.members(0)?;

    // Values that have an order need not be compared in pairs.
    let Ok(ranks) = ranks(&members, &call.interpreter.budget) else {
        return unique_by_comparing(call.interpreter, members);
    };
    let firsts = (0..members.len()).unique_by(|&i| &ranks[i]);
    Ok(firsts.map(|i| members[i].clone()).collect())
}

fn unique_by_comparing(interpreter: &mut Interpreter, members: Vec<Value>) -> Result<Value> {
    let mut kept: Vec<Value> = Vec::new();
    'members: for member in members {
        interpreter.take_steps(kept.len())?;
        for earlier in &kept {
            if interpreter.equal(earlier, &member)? {
                continue 'members;
            }
        }
        kept.push(member);
    }
    Ok(kept.into_iter().collect())
}

/// What a value is sorted by. Only ranks of one kind are ever compared.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Rank {
    Number(Rational),
    Text(Arc<str>),
    /// A truth value, the symbol of an element, or the position of a place among the others.
    Position(u64),
    /// By the first entry that differs.
    List(Vec<Rank>),
}

/// The ranks of some values, which must all be of the first one's kind.
fn ranks(values: &[Value], budget: &Budget) -> Result<Vec<Rank>> {
    let Some(first) = values.first() else {
        return Ok(Vec::new());
    };
    if let Some((k, _)) = first.constant() {
        return values.iter().map(|value| symbol_in(&k, value)).collect();
    }
    if first.count().is_some() {
        return ranks_of_lists(values, budget);
    }
    if let Value::Place(_) = first {
        return ranks_of_places(values);
    }

    let rank = |value: &Value| match (first, value) {
        (Value::Number(_), Value::Number(n)) => Ok(Rank::Number(n.clone())),
        (Value::Text(_), Value::Text(text)) => Ok(Rank::Text(text.clone())),
        (Value::Boolean(_), Value::Boolean(truth)) => Ok(Rank::Position((*truth).into())),
        _ => invalid(format!(
            "{} and {} have no order; sort them with `key = …`",
            first.kind(),
            value.kind()
        )),
    };
    values.iter().map(rank).collect()
}

fn symbol_in(k: &Gf, value: &Value) -> Result<Rank> {
    if value.constant().is_none() {
        return value.mismatch("a field element");
    }
    Ok(Rank::Position(k.symbol(value.element(k)?)))
}

/// The entries at each position are ranked among themselves.
fn ranks_of_lists(lists: &[Value], budget: &Budget) -> Result<Vec<Rank>> {
    let mut columns: Vec<Vec<Value>> = Vec::new();
    let mut lengths = Vec::new();
    for list in lists {
        let entries = list.members(budget)?;
        lengths.push(entries.len());
        columns.resize(columns.len().max(entries.len()), Vec::new());
        for (column, entry) in columns.iter_mut().zip(entries) {
            column.push(entry);
        }
    }

    let mut ranked_columns = Vec::new();
    for column in &columns {
        ranked_columns.push(ranks(column, budget)?.into_iter());
    }

    let mut rows = Vec::new();
    for length in lengths {
        let row = ranked_columns[..length].iter_mut().flat_map(Iterator::next);
        rows.push(Rank::List(row.collect()));
    }
    Ok(rows)
}

fn ranks_of_places(values: &[Value]) -> Result<Vec<Rank>> {
    let places: Vec<Place> = values.iter().map(Value::place).collect::<Result<_>>()?;
    if !places.iter().map(Place::curve).all_equal() {
        return Err(Error::DifferentCurves("the places").into());
    }

    let positions = Place::standard_ranks(&places)?.into_iter();
    Ok(positions.map(|n| Rank::Position(n as u64)).collect())
}
