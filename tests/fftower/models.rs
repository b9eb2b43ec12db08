//! Curves as papers write them: homogeneous, or cut out by several equations.

use crate::certificates::prove;
use crate::fftower;
use crate::programming::check;
use fftower::lang;

fn file(order: u64, variables: &str, equations: &str) -> String {
    format!("field K = GF({order})\ncurve F = K({variables}) where {equations}\n")
}

const KLEIN: &str = "X^3*Y + Y^3*Z + Z^3*X = 0";

#[test]
fn known_curves_have_their_genus_and_their_points() {
    let three_quadrics = "v + w*z = 0, v*z + w^2 + z^2 + 1 = 0,
                          2*u^2 + u*(w + z + 1) + 2*v^2 + v*(w + z) + w^2 = 0";
    let giulietti_korchmaros = "X^2*T + X*T^2 = Y^3, Z^3 = Y*(X^2 + X*T + T^2)";
    let rational_quartic = "[x[i]*x[j + 1] - x[i + 1]*x[j] for j in 1..3 for i in 0..j - 1]";

    for (order, variables, equations, answers) in [
        (13, "X, Y, Z", "Y^2*Z = X^3 + X*Z^2", "[1, 20]"),
        (16, "X, Y, Z", "X^5 + Y^5 + Z^5", "[6, 65]"),
        (8, "X, Y, Z", KLEIN, "[3, 24]"),
        (64, "X, Y, Z, T", giulietti_korchmaros, "[10, 225]"),
        (729, "z, y, x", "x^3 + x = y^4, z^7 = y^9 - y", "[99, 6076]"),
        (3, "u, v, w, z", three_quadrics, "[5, 0]"),
        (2, "x_0, x_1, x_2, x_3, x_4", rational_quartic, "[0, 3]"),
        (2, "y, z", "(y + 1)*z^2 + y^2 = 0", "[0, 3]"),
        (2, "x, y, z", "x - z^2 = y - z^4 - z^2 = 0", "[0, 3]"),
        (5, "x, y, z", "x = 1, z^2 = y^3 + 1", "[1, 6]"),
        (5, "X, Y, Z", "X = 0", "[0, 6]"),
        // A denominator, and then a later equation, removes a component.
        (5, "x, y, z", "y = x^2, z = y/x", "[0, 6]"),
        (5, "x, y, z", "y*(y - x) = 0, y*z = 1", "[0, 6]"),
    ] {
        let file = file(order, variables, equations);
        check(&file, &[("[genus(F), count_places(F)]", answers)]);
    }
}

#[test]
fn the_ree_curve_needs_no_elimination_even_with_a_relation_to_spare() {
    let equations = "y^27 - y = x^3*(x^27 - x), z^27 - z = x^6*(x^27 - x),
                     z^27 - z = x^3*(y^27 - y)";
    check(&file(27, "x, y, z", equations), &[("degree(F)", "729")]);
}

#[test]
fn what_is_not_one_curve_is_refused_with_the_reason() {
    for (variables, equations, reason) in [
        ("x, y, z", "x^2 + y^2 + z^2 = 1", "a surface"),
        ("X, Y, Z, W", "X*Y = Z*W", "a surface"),
        ("x, y, z", "x = 1, y = 2, z^2 = 3", "finitely many points"),
        ("X, Y, Z", "X = Y, Y = Z", "projective points"),
        ("x, y", "y = x^2, y = x^3", "finitely many points"),
        ("x, y, z", "x*y = 1, x = 0", "no solution"),
        ("X, Y, Z", "X, Y, Z", "no solution"),
        ("X, Y, Z", "X*(X*Y - Z^2) = 0", "several components"),
        ("X, Y, Z, W", "X*Z = Y^2, Y*W = Z^2", "several components"),
        ("x, y, z", "y = x^2, x*z = y", "several components"),
        ("x, y", "x*(y^5 - x) = 0", "several components"),
        ("x, y, z", "(y - x)^2 = 0, z = 1", "not reduced"),
        ("x, y", "y^5 = x^5", "not reduced"),
        ("X, Y, Z", "X^2 = 2*Y^2", "splits into 2"),
        ("x, y", "x*(y - 1) = y*(y - 1) = 0", "extra components"),
        ("X, Y, Z", "Z*(X*Y - Z^2) = 0", "extra component in"),
        ("X, Y, Z, W", "W = 0, X*Y = Z^2", "lies in the hyperplane"),
        ("x, x, z", "x = 1, z = 2", "already has a variable `x`"),
        ("x, y, z", "x = 1, K", "expected an equation"),
    ] {
        let error = lang::run(&file(5, variables, equations)).unwrap_err();
        assert!(error.message().contains(reason), "{error}");
        assert_eq!(error.position().unwrap().0, 2);
    }
}

#[test]
fn homogeneous_variables_name_functions_points_and_maps() {
    check(
        &format!(
            "{}curve E = extend_constants(F, 2)",
            file(8, "X, Y, Z", KLEIN)
        ),
        &[
            (
                "[Z, Y/Z, degree(X/Z), X^3*Y + Y^3*Z + Z^3*X]",
                "[1, Y, 3, 0]",
            ),
            ("valuation(Y/X, place(F, 1, 0, 0))", "3"),
            ("place(F, X = 0, Y = 0, Z = a) == place(F, 0, 0)", "true"),
            ("place(F, 0, 0, 1) == place(F, X = 0, Y = 0)", "true"),
            ("genus(fixed(F, (X, Y, Z) -> (Y, Z, X)))", "1"),
            ("genus(fixed(F, (X, Y, Z) -> (a*X, a^4*Y, a^2*Z)))", "0"),
            ("conorm(E, place(F, 0, 1, 0)) == place(E, 0, 1, 0)", "true"),
            ("degree(lift(E, a*X/Z + Y))", "4"),
        ],
    );
}

#[test]
fn values_go_by_the_order_of_the_declaration_and_not_of_the_tower() {
    check(
        &format!(
            "{}curve G = F(t) where t^2 = y + 2",
            file(3, "x, y", "y^3 + y^6 = x")
        ),
        &[
            ("place(F, 2, 1)", "place(y = 1, x = 2)"),
            ("place(G, 2, 1, 0) == place(G, y = 1)", "true"),
            ("[degree(x), degree(y)]", "[6, 1]"),
            ("genus(fixed(F, y -> -1 - y))", "0"),
        ],
    );
}

#[test]
fn every_command_speaks_of_the_tower_that_was_made() {
    let file = file(8, "X, Y, Z", KLEIN);
    let info = fftower(&["info", "-"], &file).ok();
    assert!(info.contains("in X, Y, Z, on the chart Z = 1"), "{info}");

    let json = fftower(&["info", "-", "--json"], &file).ok();
    assert!(json.contains(r#""given_variables":["X","Y","Z"],"chart":"Z""#));

    let certificate = prove(&file, "gaps(place(F, 0, 0, a))");
    assert_eq!(certificate.claim.query, "gaps(place(F, X = 0, Y = 0))");
    assert!(certificate.verify().is_ok());

    let script = fftower(&["export", "-", "--to", "singular"], &file).ok();
    assert!(script.contains("Y^3 + X^3*Y + X"), "{script}");
    assert!(
        fftower(&["draw", "-", "--format", "dot"], &file)
            .ok()
            .contains("genus 3")
    );
}

#[test]
fn a_search_counts_the_equations_that_define_no_curve() {
    let file = "param c = 1
                field K = GF(3)
                curve F = K(x, y, z) where y = x^2, c*z^3 = (c - 1)*x + 1";
    assert_eq!(
        fftower(&["search", "-", "--vary", "c=0..2"], file).err,
        "tried 3, matched 2; skipped 1: inseparable\n"
    );

    let file = file.replace("c*z^3 = (c - 1)*x + 1", "c*z = 1");
    assert_eq!(
        fftower(&["search", "-", "--vary", "c=0..2"], file).err,
        "tried 3, matched 2; skipped 1: not one curve\n"
    );
}
