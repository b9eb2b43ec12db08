//! The script for Singular. It defines the ring `R`, `equations` and `generator_matrix`.

use super::names::Taken;
use super::script::{Generator, SMALL_DEGREE, Script, total_degree, write_comment};
use super::{Error, Export, Result};
use fftower_algebra::{Field, FiniteField};
use fftower_towers::Curve;
use itertools::Itertools;
use std::io::{self, Write};

/// The system's names are `reservedNameList()` and `names(Top)` in a new session of Singular 4.3,
/// with `basering` and `Current`.
const TAKEN: Taken = Taken {
    by_system: "alias align and apply ASSUME attrib bareiss basering betti bigint bigintmat bracket \
        branchTo break breakpoint char char_series charstr chinrem cleardenom close coef \
        coeffs continue contract convhull create_ring cring crossprod Current datetime dbprint \
        def defined deg degBound degree delete denominator det diff dim div division dump echo \
        eliminate else envelope ERROR eval example execute exit export exportto extgcd facstd \
        factmodd factorize farey fetch fglm fglmquot find finduni Float for forif fprintf \
        freemodule fres frwalk gcd GCD gen getdump groebner help highcorner hilb hilbRing \
        homog hres ideal if imap impart importfrom IN indepSet insert int interpolation \
        interred intersect intmat intvec jacob janet jet kbase keepring kernel kill killattrib \
        koszul kres laguerre lead leadcoef leadexp leadmonom LIB lift liftstd link list \
        listvar load lres ludecomp luinverse lusolve map matrix max maxideal memory min \
        minbase minor minpoly minres mod module modulo monitor monomial mpresmat mres mstd \
        mult multBound multiplicity nameof names nc_algebra ncalgebra ncols newline newstruct \
        NF noether not npars nres nrows number numerator nvars open oppose opposite option or \
        ord ordstr package pagewidth par par2varRing parameter pardeg parstr pause poly \
        polyBucket preimage prime primefactors print printf printlevel proc prune pyobject \
        qhweight QQ qrds qring qslimgb quit quot quote quotient quotient1 quotient2 quotient3 \
        quotient4 quotient5 quotientList random rank read reduce regularity repart res \
        reservedName reservedNameList resolution restart resultant return RETURN rightstd ring \
        ring_list ringlist rtimer rvar sba setring short simplex simplify size slimgb smatrix \
        sortvec sprintf sqrfree sres Standard status std stdfglm stdhilb string subst system \
        syz tensor test timer Top TRACE trace transpose twostd type typeof univariate \
        uressolve vandermonde var variables varstr vdim vector verbose voice waitall waitfirst \
        wedge weight weightKB while whileif write ZZ",
    by_script: "R equations generator_matrix",
};

/// Singular reads a list in time quadratic in its length, so a large matrix is filled in parts.
const LONGEST_LIST: usize = 1024;

pub(super) fn write(out: &mut dyn Write, export: &Export<'_>) -> Result<()> {
    check_sizes(export.curve)?;
    let script = Script::new(export, &TAKEN)?;

    script.write_heading(out, "//")?;
    write_ring(out, &script)?;
    if export.has_curve() {
        write_equations(out, &script)?;
    }
    if let Some(generator) = &script.generator {
        write_matrix(out, &script, generator)?;
    }
    Ok(())
}

fn check_sizes(curve: &Curve) -> Result<()> {
    let p = curve.field().characteristic();
    if p >= 1 << 31 {
        return Err(Error::SingularCharacteristic);
    }
    if p > 1 << 29 && curve.field().absolute_degree() > 1 {
        return Err(Error::SingularExtension);
    }

    let degree = total_degree(curve.equations());
    if degree >= 1 << 30 {
        return Err(Error::SingularDegree(degree));
    }
    Ok(())
}

fn write_ring(out: &mut dyn Write, script: &Script<'_>) -> io::Result<()> {
    let p = script.field.characteristic();
    let variables = script.variables.join(", ");

    // `L` sets the largest exponent. Singular uses only half of that range in a power.
    let ordering = match total_degree(&script.equations) {
        0..=SMALL_DEGREE => "dp".to_owned(),
        degree => format!("(dp, L({}))", 2 * degree + 1),
    };

    if script.has_prime_field() {
        writeln!(out, "ring R = {p}, ({variables}), {ordering};")?;
    } else {
        let a = script.field.name();
        writeln!(out, "ring R = ({p}, {a}), ({variables}), {ordering};")?;
        writeln!(out, "minpoly = {};", script.field.format_modulus())?;
    }
    writeln!(out, "short = 0;")
}

fn write_equations(out: &mut dyn Write, script: &Script<'_>) -> io::Result<()> {
    if script.equations.is_empty() {
        return writeln!(out, "ideal equations = 0;");
    }
    let equations = script.equations.iter().map(|f| script.expression(f));
    writeln!(out, "ideal equations = {};", equations.format(",\n  "))
}

fn write_matrix(
    out: &mut dyn Write,
    script: &Script<'_>,
    generator: &Generator<'_>,
) -> io::Result<()> {
    let k = generator.rows.len();
    let n = generator.code.length();

    write_comment(out, "//", &format!("The {}.", generator.code))?;
    if k == 0 {
        return writeln!(out, "matrix generator_matrix[0][{n}];");
    }
    if k * n <= LONGEST_LIST {
        writeln!(out, "matrix generator_matrix[{k}][{n}] =")?;
        script.write_entries(out, &generator.rows)?;
        return writeln!(out, ";");
    }

    writeln!(out, "matrix generator_matrix[{k}][{n}];")?;
    for (i, row) in (1..).zip(&generator.rows) {
        let symbols = row.iter().collect_vec();
        for (first, part) in (1..)
            .step_by(LONGEST_LIST)
            .zip(symbols.chunks(LONGEST_LIST))
        {
            let last = first + part.len() - 1;
            let entries = script.entries(part.iter().copied());
            writeln!(
                out,
                "generator_matrix[{i}, {first}..{last}] =\n  {entries};"
            )?;
        }
    }
    Ok(())
}
