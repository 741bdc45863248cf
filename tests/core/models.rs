//! Models whose answers have a closed form.

use super::{assert_close, evaluate, guf, model};
use measurand::result::Method;
use std::f64::consts::PI;

fn convolution(inputs: &str, p: f64) -> [f64; 2] {
    let exact = guf(&model("y = a + b", &format!("{inputs}\n[settings]\np = {p}")))
        .coverage
        .remove(&Method::Convolution)
        .expect(inputs);
    [exact.low, exact.high]
}

#[test]
fn convolution_of_cauchy_terms() {
    for p in [0.5, 0.95, 0.9999] {
        let [_, high] = convolution("a = { value = 0, u = 1, dof = 1 }\nb = { value = 0, u = 0.01, dof = 1 }", p);
        assert_close(high, 1.01 * libm::tan(PI * p / 2.0), 1e-5);
    }
}

/// Counts add to a count; the ends are SciPy's `poisson.ppf`.
#[test]
fn convolution_of_counts() {
    for (a, expected) in [(3, [3.0, 14.0]), (9695, [9507.0, 9894.0])] {
        let found = convolution(
            &format!("a = {{ value = {a}, distribution = 'poisson' }}\nb = {{ value = 5, distribution = 'poisson' }}"),
            0.95,
        );
        found.into_iter().zip(expected).for_each(|(found, expected)| assert_close(found, expected, 1e-10));
    }
}

/// The references are SciPy's quadrature of one term's distribution function over the other's quantiles.
#[test]
fn convolution_of_hard_shapes() {
    for (a, half_width, p, expected) in [
        ("value = 0, distribution = 'arcsine', half_width = 1", 0.002, 0.99, [-1.000356334, 1.000356334]),
        ("value = 1, distribution = 'lognormal', u = 1", 0.05, 0.95, [0.134089128, 3.615790013]),
        ("value = 1, distribution = 'weibull', u = 0.5", 0.3, 0.99, [-0.058809092, 2.554183405]),
        ("value = 1, distribution = 'gamma', u = 2", 0.1, 0.95, [-0.078953695, 6.867069287]),
        ("distribution = 'beta', a = 0.5, b = 3", 0.02, 0.95, [-0.011362391, 0.595338283]),
        ("distribution = 'truncated_normal', mode = 0, sigma = 1, lower = 0", 0.1, 0.95, [0.012010010, 2.245132775]),
        ("distribution = 'asymmetric_triangle', lower = 0, mode = 1, upper = 5", 0.5, 0.95, [0.221124785, 4.354502776]),
        (
            "value = 0, distribution = 'curvilinear_trapezoid', half_width = 1, d = 0.5",
            0.1,
            0.95,
            [-1.134981196, 1.134981196],
        ),
        ("value = 3, distribution = 'poisson'", 0.25, 0.95, [0.001069212, 6.946920082]),
        ("value = 0, u = 0.001, dof = 1", 1.0, 0.95, [-0.951173879, 0.951173879]),
        ("value = 0, u = 1, dof = 0.5", 1.0, 0.95, [-164.559192677, 164.559192677]),
    ] {
        let found = convolution(
            &format!("a = {{ {a} }}\nb = {{ value = 0, distribution = 'rectangular', half_width = {half_width} }}"),
            p,
        );
        let [low, high]: [f64; 2] = expected;
        assert!((found[0] - low).abs().max((found[1] - high).abs()) <= 1e-5 * (high - low) / 2.0, "{a}: {found:?}");
    }
}

#[test]
fn correlated_draws_of_any_shape_have_the_stated_r() {
    let b = "b = { value = 5, components = [{ u = 0.6 }, { distribution = 'arcsine', u = 0.8 }] }";
    for a in ["distribution = 'lognormal', u = 1", "distribution = 'poisson'", "distribution = 'triangular', u = 1"] {
        let inputs = format!(
            "a = {{ value = 3, {a} }}\n{b}\n[[correlations]]\nbetween = ['a', 'b']\nr = -0.7\n[settings]\ntrials = 200000"
        );
        let result = evaluate(&model("p = a\nq = b", &inputs));
        // The standard deviation of r is about (1 − r²)/√M = 0.0011.
        assert!((result.joint.unwrap().mcm.unwrap().correlation.unwrap()[0][1] + 0.7).abs() < 0.006, "{a}");
        assert_close(result.outputs[1].mcm.as_ref().unwrap().u.unwrap(), 1.0, 0.007);
    }
}

#[test]
fn smallest_regions_are_within_three_per_cent() {
    let normal = "a = { value = 0, u = 1 }\nb = { value = 0, u = 1 }\nc = { value = 0, u = 1 }";
    let ring =
        "a = { value = 1, u = 0.03 }\nb = { distribution = 'rectangular', lower = 0, upper = 6.283185307179586 }";
    for (equations, inputs, volume) in [
        ("p = a\nq = a + 0.01*b", normal, PI * 5.991465 * 0.01),
        ("p = a\nq = a + b\ns = 2*c", normal, 8.0 / 3.0 * PI * libm::pow(7.814728, 1.5)),
        ("p = a*cos(b)\nq = a*sin(b)", ring, 4.0 * PI * 1.959964 * 0.03),
    ] {
        assert_close(
            evaluate(&model(equations, inputs)).joint.unwrap().mcm.unwrap().smallest_region.volume,
            volume,
            0.03,
        );
    }
}

#[test]
fn outputs_on_a_curved_surface_have_no_volume() {
    let result = evaluate(&model(
        "p = a*cos(b)\nq = a*sin(b)\ns = a",
        "a = { value = 9, u = 0.1 }\nb = { value = 1, u = 0.01 }",
    ));
    assert_eq!(result.joint.unwrap().mcm.unwrap().smallest_region.volume, 0.0);
}

#[test]
fn an_implicit_model_equals_its_explicit_form() {
    let inputs = "x = { value = 2, u = 0.7 }\n[settings]\ntrials = 50000";
    let explicit = evaluate(&model("y = sqrt(x)", inputs));
    let implicit = evaluate(&model("s = y^2\ns = x", &format!("{inputs}\n[outputs.y]\nguess = 9")));
    assert!(explicit.run.invalid_trials > 50);
    assert_eq!(implicit.run.invalid_trials, explicit.run.invalid_trials);
    let [a, b] = [&implicit, &explicit].map(|result| &result.outputs[0]);
    assert_close(a.guf.u_second_order.unwrap(), b.guf.u_second_order.unwrap(), 1e-12);
    assert_close(a.mcm.as_ref().unwrap().u.unwrap(), b.mcm.as_ref().unwrap().u.unwrap(), 1e-9);
}

#[test]
fn complex_functions_undo_each_other() {
    for text in [
        "exp(ln(z))",
        "sqrt(z)^2",
        "sin(asin(z))",
        "cos(acos(z))",
        "tan(atan(z))",
        "sinh(asinh(z))",
        "cosh(acosh(z))",
        "tanh(atanh(z))",
        "polar(abs(z), arg(z))",
        "abs(z)^2/conj(z)",
        "(z^0.3)^(1/0.3)",
    ] {
        let im = guf(&model(
            &format!("y = im({text})"),
            "z.re = { value = 0.3, u = 0.01 }\nz.im = { value = -0.4, u = 0.02 }",
        ))
        .guf;
        assert_close(im.value, -0.4, 1e-12);
        assert_close(im.u, 0.02, 1e-12);
    }
}

#[test]
fn offsets_apply_to_points_only() {
    let inputs = "t = { value = 20, unit = '°C' }\ns = { value = 30, unit = '°C' }\nc = { value = 0.1, unit = '°C' }\n\
        f = { value = 50, unit = '°F' }\nT = { value = 300, unit = 'K' }\nd = { value = 2, unit = 'Δ°C' }";
    for (text, unit, expected) in [
        ("(t + s)/2", "K", 298.15),
        ("t + c", "K", 293.25),
        ("t + c - s", "K", -9.9),
        ("t - d", "°F", 64.4),
        ("t - f", "K", 10.0),
        ("(t + f)/2", "°C", 15.0),
        ("T - t", "°C", 6.85),
        ("T", "°C", 26.85),
        ("T - 290[K]", "°C", 10.0),
        ("d", "°F", 3.6),
        ("max(t, f)", "K", 293.15),
        ("t - -5[°C]", "K", 25.0),
        ("kelvin(f)", "K", 283.15),
        ("2[1/°C^2]*t*t", "1", 800.0),
    ] {
        assert_close(
            guf(&model(&format!("y = {text}"), &format!("{inputs}\n[outputs.y]\nunit = '{unit}'"))).guf.value,
            expected,
            1e-12,
        );
    }
}

/// NIST SP 811, appendix B.
#[test]
fn laboratory_units_convert() {
    for (from, to, factor) in [
        ("psi", "kPa", 6.894757),
        ("inch", "um", 25400.0),
        ("mbar", "Pa", 100.0),
        ("L/min", "m3/h", 0.06),
        ("′", "µrad", 290.8882),
        ("ppm", "%", 1e-4),
        ("J/kg·K", "m² s⁻² K-1", 1.0),
    ] {
        assert_close(
            guf(&model("y = x", &format!("x = {{ value = 1, unit = '{from}' }}\n[outputs.y]\nunit = '{to}'")))
                .guf
                .value,
            factor,
            1e-6,
        );
    }
}

#[test]
fn statements() {
    let stated = |input: &str, settings: &str| {
        evaluate(&model("y = x", &format!("x = {{ {input} }}\n[settings]\ntrials = 0\n{settings}")))
            .outputs
            .remove(0)
            .statement
    };
    let current = stated("value = 4.9992, u = 0.009556, dof = 24, unit = 'mA'", "p = 0.99");
    assert_eq!(current.text, "y = (4.999 ± 0.027) mA; k = 2.80, p = 99 %, t distribution with 24 degrees of freedom");
    assert_eq!(current.concise, "4.9992(96) mA");
    assert_close(
        stated("value = 0, u = 1, distribution = 'rectangular'", "coverage = 1").probability,
        1.0 / 3f64.sqrt(),
        1e-12,
    );
    // The ends are −ln 0.975 and −ln 0.025.
    assert_eq!(
        stated("value = 1, distribution = 'exponential'", "coverage = 'convolution'").result,
        "y = 1.0, coverage interval [0.0, 3.7]"
    );
    assert_eq!(stated("value = 5.67e-8, u = 2e-13", "coverage = 2").result, "y = (5.670000 ± 0.000040) × 10⁻⁸");
}

/// JCGM 100 table E.1.
#[test]
fn the_uncertainty_of_u() {
    for (n, percent) in [(2, 76.0), (5, 36.0), (10, 24.0), (50, 10.0)] {
        let source = model(
            "",
            &format!("x = {{ readings = {:?} }}\n[settings]\ntrials = 0", (0..n).map(f64::from).collect::<Vec<_>>()),
        );
        assert_eq!((100.0 * evaluate(&source).inputs[0].readings.as_ref().unwrap().relative_u_of_u).round(), percent);
    }
}

#[test]
fn threads_change_no_bit() {
    for trials in ["123457", "'adaptive'"] {
        let inputs = format!(
            "a = {{ value = 3, u = 1 }}\nb = {{ value = 1, u = 0.1, dof = 7 }}\n[settings]\nseed = 5\ndigits = 1\ntrials = {trials}"
        );
        let [one, two, three] = [1, 2, 3].map(|threads| {
            let mut options = measurand::Options::default();
            options.threads = Some(threads);
            measurand::evaluate(&model("p = sqrt(a)\nq = a*b", &inputs), &options).unwrap()
        });
        assert!(one == two && one == three);
    }
}
