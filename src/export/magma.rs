//! The script for Magma. It defines `K`, `F` and `generator_matrix`.

use super::names::Taken;
use super::script::{Generator, Script, write_comment};
use super::{Export, Result};
use fftower_algebra::Field;
use std::io::{self, Write};

/// The reserved words are those in the handbook of Magma 2.29.
const TAKEN: Taken = Taken {
    by_system: "adj and assert assert2 assert3 assigned break by case cat catch clear cmpeq cmpne \
        continue declare default delete diff div do elif else end eq error eval exists exit false \
        for forall forward fprintf freeze function ge gt if iload import in intrinsic is join le \
        load local lt mark_sweep meet mod ne not notadj notin notsubset or print printf procedure \
        quit random read readi repeat require requirege requirerange restore return save sdiff \
        select subset then time to true try until vprint vprintf vtime when where while xor",
    by_script: "F FunctionField GF K Matrix PolynomialRing R RationalFunctionField ext \
        generator_matrix",
};

pub(super) fn write(out: &mut dyn Write, export: &Export<'_>) -> Result<()> {
    let script = Script::new(export, &TAKEN)?;

    script.write_heading(out, "//")?;
    write_field(out, &script)?;
    if export.has_curve() {
        write_tower(out, &script)?;
    }
    if let Some(generator) = &script.generator {
        write_matrix(out, &script, generator)?;
    }
    Ok(())
}

fn write_field(out: &mut dyn Write, script: &Script<'_>) -> io::Result<()> {
    let p = script.field.characteristic();
    if script.has_prime_field() {
        return writeln!(out, "K := GF({p});");
    }

    let a = script.field.name();
    let modulus = script.field.modulus();
    writeln!(
        out,
        "K<{a}> := ext<GF({p}) | PolynomialRing(GF({p})) ! {modulus:?}>;"
    )
}

fn write_tower(out: &mut dyn Write, script: &Script<'_>) -> io::Result<()> {
    writeln!(
        out,
        "F<{}> := RationalFunctionField(K);",
        script.variables[0]
    )?;
    for (y, equation) in script.variables[1..].iter().zip(&script.equations) {
        writeln!(out, "R<{y}> := PolynomialRing(F);")?;
        writeln!(
            out,
            "F<{y}> := FunctionField({});",
            script.expression(equation)
        )?;
    }
    Ok(())
}

fn write_matrix(
    out: &mut dyn Write,
    script: &Script<'_>,
    generator: &Generator<'_>,
) -> io::Result<()> {
    let k = generator.rows.len();
    let n = generator.code.length();

    write_comment(out, "//", &format!("The {}.", generator.code))?;
    writeln!(out, "generator_matrix := Matrix(K, {k}, {n}, [K |")?;
    script.write_entries(out, &generator.rows)?;
    writeln!(out, "\n]);")
}
