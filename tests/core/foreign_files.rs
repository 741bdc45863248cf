//! Files of the NIST Uncertainty Machine and of Suncal.

use crate::{assert_close, fixture, opened, refusal};
use proptest::prelude::*;
use std::f64::consts::{E, LN_2, PI};

fn machine(variable: &str, expression: &str) -> Vec<u8> {
    format!("nbVar=1\nnbReal=10000\nvariable0=x;{variable}\nexpression={expression}\ncorrelation=false").into_bytes()
}

fn suncal(function: &str, input: &str) -> Vec<u8> {
    format!("functions: [{{name: f, expr: '{function}'}}]\ninputs: [{{name: x, mean: 10, {input}}}]").into_bytes()
}

#[test]
fn a_machine_file_keeps_its_statements_and_correlations() {
    let (result, _) = opened(&fixture("machine.um"));
    assert_close(result.outputs[0].guf.value, 14.0, 1e-12);
    assert_close(result.outputs[0].guf.u, 2.0 * (0.09 + 1.0 / 3.0 + 0.3 / 3f64.sqrt()).sqrt(), 1e-12);
}

#[test]
fn each_machine_code_has_its_moments() {
    for (variable, mean, variance) in [
        ("0;0.2", 0.2, 0.16),
        ("1;0.3;0.1", 0.3, 0.01),
        ("2;2;2", 0.5, 0.05),
        ("3;4", 4.0, 8.0),
        ("4;3", 3.0, 9.0),
        ("5;3;2", 3.0, 4.0),
        ("6;4;3", 12.0, 36.0),
        ("8;0;1;0;Inf", (2.0 / PI).sqrt(), 1.0 - 2.0 / PI),
        ("16;1;2", 1.0, 4.0),
        ("17;0;6", 3.0, 3.0),
        ("11;1;2;5", 1.0, 4.0),
        ("12;1;2;4", 1.0, 8.0),
        ("12;1;2;2", 1.0, 4.0),
        ("13;1;2", 1.0, 4.0),
        ("14;0;12", 6.0, 6.0),
        ("15;0;0;6", 2.0, 2.0),
        ("18;3;1", 3.0, 1.0),
        ("19;2;2", PI.sqrt(), 4.0 - PI),
        ("21;3;1;0;10", 3.0, 1.0),
        ("22;2;2;0;10", 5.0, 5.0),
        ("23;3;1", 3.0, 1.0),
        ("24;1;2;3", 2.0, 1.0),
        ("27;10;0.5", 5.0, 2.5),
        ("28;4;2", 4.0, 12.0),
        ("29;9", 9.0, 9.0),
    ] {
        let guf = opened(&machine(variable, "x")).0.outputs.remove(0).guf;
        assert!((guf.value - mean).abs() < 1e-9 && (guf.u * guf.u - variance).abs() < 1e-9, "{variable}: {guf:?}");
    }
}

#[test]
fn foreign_functions_are_rewritten_or_named() {
    for (expression, value) in
        [("log(x, base = 2)", 3.0), ("Mod(6 + x * 1i)", 10.0), ("pmin(x, 9, 5L)", 5.0), ("log1p(x - 7)", LN_2)]
    {
        assert_close(opened(&machine("7;8;0.1", expression)).0.outputs[0].guf.value, value, 1e-12);
    }
    for (function, value) in
        [("e*x", 10.0 * E), ("root(x - 2, 3)", 2.0), ("deg(arctan(x/10))", 45.0), ("f**2 - x + 1 = 0; f~2", 3.0)]
    {
        assert_close(opened(&suncal(function, "uncerts: [{std: 1}]")).0.outputs[0].guf.value, value, 1e-12);
    }
    for (bytes, named) in [
        (machine("7;8;1", "f = function(a) {;a};f(x)"), "“function”"),
        (machine("7;8;1", "x * (x &gt; 2)"), "“>”"),
        (machine("7;8;1", "system(x)"), "“system”"),
        (machine("25;8;1", "x"), "Line 3"),
        (suncal("x", "uncerts: [{dist: cauchy}]"), "“cauchy”"),
        (suncal("x", "desc: !!python/object/apply:os.getcwd []"), "python/object"),
        (b"- mode: risk\n  name: a".to_vec(), "no measurement model"),
    ] {
        assert!(refusal(&bytes).contains(named), "{}", refusal(&bytes));
    }
}

#[test]
fn a_suncal_project_gives_its_model_and_names_the_rest() {
    let (result, codes) = opened(&fixture("suncal.yaml"));
    // u(V) = 50 mV, from 30 and 40.
    assert_close(result.outputs[0].guf.value, 1000.0, 1e-12);
    assert_close(result.outputs[0].guf.u, 10.0, 1e-12);
    assert_eq!((result.outputs[0].unit.as_str(), &codes[..]), ("mW", &["left_out".to_owned()][..]));
}

#[test]
fn each_suncal_component_has_its_variance() {
    for (component, variance) in [
        ("unc: 1.959963984540054, conf: 0.95, degf: 5", 1.0),
        ("dist: t, unc: 2.570581835636314, conf: 0.95, degf: 5", 1.0),
        ("dist: t, scale: 1, degf: 4", 2.0),
        ("dist: uniform, a: 1% + 5%range(100), k: 2, unc: 1", 5.1 * 5.1 / 3.0),
        ("dist: resolution, a: 6", 3.0),
        ("dist: curvtrap, a: 3, d: 1.5", 3.25),
        ("dist: poisson, v: 7", 7.0),
        ("dist: gamma, alpha: 8, beta: 2", 2.0),
        ("dist: expon, lambda: 2", 0.25),
        ("dist: lognorm, mu: 0, std: 1", E * (E - 1.0)),
        ("dist: beta, a: 2, b: 2, scale: 10", 5.0),
        ("dist: binom, n: 10, p: 0.5", 2.5),
        ("dist: histogram, hist: [1, 1], edges: [0, 3, 6]", 3.0),
    ] {
        let guf = opened(&suncal("x", &format!("uncerts: [{{{component}}}]"))).0.outputs.remove(0).guf;
        assert!(guf.value == 10.0 && (guf.u * guf.u - variance).abs() < 1e-9, "{component}: {guf:?}");
    }
    let guf = opened(&suncal("sin(x)", "units: degree, uncerts: [{std: 0.1}]")).0.outputs.remove(0).guf;
    assert_close(guf.u, (1.0 - guf.value * guf.value).sqrt() * PI / 1800.0, 1e-12);
    let guf = opened(&suncal("x", "typea: [1, 2, 3], numnewmeas: 4")).0.outputs.remove(0).guf;
    assert_eq!((guf.value, guf.u, guf.dof), (2.0, 0.5, 2.0));
}

#[test]
fn aliases_count_expanded() {
    let levels: String = (1..12).map(|n| format!("a{n}: &a{n} [{}]\n", format!("*a{}, ", n - 1).repeat(9))).collect();
    assert!(refusal(format!("functions: []\na0: &a0 [x]\n{levels}").as_bytes()).contains("20 MB"));
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 1500, rng_seed: proptest::test_runner::RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    /// Whatever is done to a file, it is refused in words, or opens as a model that evaluates.
    #[test]
    fn a_damaged_file_opens_or_is_refused(
        name in prop::sample::select(&["readings.csv", "meter.log", "budget-ea.csv", "budget-ukas.csv", "machine.um", "suncal.yaml", "budget.xlsx", "readings.ods"][..]),
        edits in prop::collection::vec((any::<prop::sample::Index>(), 0..6usize, "[-0-9,.;:\n\t \"(\\[e√µ%]{0,3}"), 1..5),
    ) {
        let mut bytes = fixture(name);
        for (place, length, text) in edits {
            let start = place.index(bytes.len());
            bytes.splice(start..(start + length).min(bytes.len()), text.bytes());
        }
        match measurand::open(&bytes, measurand::Language::default()) {
            Ok(own) => prop_assert!(!own.source.contains("format = 1") || measurand::guf(&own.source, &measurand::Options::default()).is_ok()),
            Err(error) => prop_assert!(!error.to_string().is_empty()),
        }
    }
}
