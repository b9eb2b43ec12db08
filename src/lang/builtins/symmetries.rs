//! The functions on automorphisms, isomorphisms and Weierstrass places.

use super::Parameter::{More, Required};
use super::curves::images_under;
use super::{Builtin, Call};
use crate::lang::Value;
use crate::lang::error::{At, Result, invalid};
use crate::lang::syntax::{Expr, Node};
use fftower_towers::{Automorphism, AutomorphismGroup, Curve};

pub(super) const ALL: &[Builtin] = &[
    Builtin::new(
        "automorphisms",
        &[Required("F")],
        "the group of all the automorphisms over K",
        |call| Ok(call.curve(0)?.automorphisms()?.into()),
    ),
    Builtin::new(
        "automorphism",
        &[Required("F"), Required("map")],
        "a map such as (x, y) -> (x, -y), as a value",
        automorphism,
    ),
    Builtin::new(
        "subgroup",
        &[Required("F"), Required("map"), More],
        "the group that some maps generate",
        |call| Ok(generated_group(call)?.into()),
    ),
    Builtin::new(
        "generators",
        &[Required("A")],
        "some automorphisms that generate a group",
        |call| {
            Ok(call
                .read(0, Value::group)?
                .generators()
                .iter()
                .cloned()
                .collect())
        },
    ),
    Builtin::new(
        "group_elements",
        &[Required("A")],
        "all the automorphisms of a group, the identity first",
        |call| {
            Ok(call
                .read(0, Value::group)?
                .elements()?
                .into_iter()
                .collect())
        },
    ),
    Builtin::new(
        "group_name",
        &[Required("A")],
        "the name of a group, such as \"C2 x C4\" or \"S3\"",
        |call| Ok(call.read(0, Value::group)?.name()?.into()),
    ),
    Builtin::new(
        "orbits",
        &[Required("A"), Required("places")],
        "the orbits of a group that meet a list of places",
        orbits,
    ),
    Builtin::new(
        "is_isomorphic",
        &[Required("F"), Required("E")],
        "whether two curves are isomorphic over K",
        |call| Ok(call.curve(0)?.is_isomorphic(&call.curve(1)?)?.into()),
    ),
    Builtin::new(
        "isomorphism",
        &[Required("F"), Required("E")],
        "functions on F that satisfy the equations of E, and generate F",
        isomorphism,
    ),
    Builtin::new(
        "weierstrass_places",
        &[Required("F")],
        "the places of any degree whose gaps are not the generic ones",
        |call| Ok(call.curve(0)?.weierstrass_places()?.into_iter().collect()),
    ),
    Builtin::new(
        "pure_gaps",
        &[Required("P"), Required("Q")],
        "the pure gaps of two rational places, as sorted pairs",
        pure_gaps,
    ),
];

fn automorphism(call: &mut Call) -> Result<Value> {
    let curve = call.curve(0)?;
    Ok(written_map(call, &curve, call.positional[1])?.into())
}

fn written_map(call: &mut Call, curve: &Curve, map: &Expr) -> Result<Automorphism> {
    let images = images_under(call, curve, map)?;
    Automorphism::new(curve, &images).at(map.span)
}

/// The group that the arguments after the curve generate. Each is a written map, an automorphism, a
/// list of those, or a group.
pub(super) fn generated_group(call: &mut Call) -> Result<AutomorphismGroup> {
    let curve = call.curve(0)?;

    let mut generators = Vec::new();
    for index in 1..call.positional.len() {
        let argument = call.positional[index];
        if matches!(argument.node, Node::Map(..)) {
            generators.push(written_map(call, &curve, argument)?);
            continue;
        }

        match call.value(index)? {
            // Its order is known, so it need not be listed.
            Value::Group(group) if call.positional.len() == 2 && *group.curve() == curve => {
                return Ok(group);
            }
            Value::Group(group) => generators.extend_from_slice(group.generators()),
            Value::List(list) => {
                for member in list.iter() {
                    generators.push(member.automorphism().at(argument.span)?);
                }
            }
            other => generators.push(other.automorphism().at(argument.span)?),
        }
    }
    Ok(AutomorphismGroup::generated_by(&curve, &generators)?)
}

fn orbits(call: &mut Call) -> Result<Value> {
    let group = call.read(0, Value::group)?;

    let mut places = Vec::new();
    for member in call.members(1)? {
        places.push(member.place().at(call.span_of(1))?);
    }

    let orbits = group.orbits(&places)?.into_iter();
    Ok(orbits.map(Value::from_iter).collect())
}

fn isomorphism(call: &mut Call) -> Result<Value> {
    match call.curve(0)?.isomorphism(&call.curve(1)?)? {
        Some(images) => Ok(images.into_iter().collect()),
        None => invalid("the curves are not isomorphic"),
    }
}

fn pure_gaps(call: &mut Call) -> Result<Value> {
    let pairs = call.place(0)?.pure_gaps(&call.place(1)?)?;
    Ok(pairs.into_iter().map(Value::from_iter).collect())
}
