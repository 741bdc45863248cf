//! The wording of errors, warnings and notes.

use super::model;
use measurand::{Diagnostic, Options};

fn diagnostics(source: &str) -> Vec<Diagnostic> {
    let mut options = Options::default();
    options.seed = Some(1);
    measurand::evaluate(source, &options).map_or_else(|error| error.diagnostics, |result| result.diagnostics)
}

#[test]
fn wording() {
    let x = "x = { value = 1, u = 0.1 }";
    let zero = "x = { value = 0, u = 1 }";
    let unknown = "x = { value = 0, u = 1 }\n[outputs.y]\nguess = 2";
    let pair = "[[correlations]]\nbetween = ['a', 'b']";
    let cases: &[(&str, &str, &str)] = &[
        ("syntax", "y = (x + 1", x),
        ("syntax", "y = 2x", x),
        ("syntax", "y = 1,5*x", x),
        ("unknown_name", "y = 2*lenght", "length = { value = 1 }"),
        ("unknown_function", "y = sqr(x)", x),
        ("cycle", "p = q + x\nq = 2*p", x),
        ("unknown_key", "y = x", "x = { value = 1, halfwidth = 1 }"),
        ("unknown_key", "y = x", "x = { value = 1, U = 1 }"),
        ("unused_key", "y = x", "x = { value = 1, u = 1, resolution = 0.1 }"),
        ("bad_value", "y = x", "x = { value = 1, u = -1 }"),
        ("bad_value", "y = x", "x = { value = nan, u = 1 }"),
        ("no_coverage_factor", "y = x", "x = { value = 1, expanded = 1 }"),
        ("too_few_readings", "y = x", "x = { readings = [1] }"),
        ("file_syntax", "y = x", "x = { readings = [1,5, 2,5] }"),
        ("no_estimate", "y = 1/(x - 1)", x),
        ("no_derivative", "y = sqrt(x)", zero),
        ("no_root", "y^2 + 1 = x", unknown),
        ("singular_jacobian", "(y - 1)^2 = x", unknown),
        ("equation_count", "y^2 = x + 1\ny^3 = x + 1", unknown),
        ("dimension", "y = t - 20", "t = { value = 21, unit = '°C' }"),
        ("celsius_product", "y = 2*t", "t = { value = 21, unit = '°C' }"),
        (
            "temperature_reading",
            "y = t + c",
            "t = { value = 21, unit = '°C' }\nc = { value = 0, unit = '°C' }\n[outputs.y]\nunit = 'K'",
        ),
        ("nonlinear", "y = x^2", zero),
        ("nonlinear", "y = x^3", zero),
        ("nonlinear", "y = abs(x)", zero),
        ("moments_undefined", "y = x", "x = { readings = [1, 2] }"),
        ("moments_undefined", "y = x", "x = { readings = [1, 2, 4] }"),
        ("invalid_trials", "y = ln(x + 2)", zero),
        ("heavy_tails", "y = 1/(x + 2)", zero),
        ("unused_input", "y = 1", x),
        ("phase_wraps", "y = atan2(x, -9)", zero),
        ("precision", "y = x", "x = { value = 4e14, u = 0.01 }"),
        ("equal_readings", "y = x", "x = { readings = [1, 1, 1] }"),
        ("outlier", "y = x", "x = { readings = [1.1, 1.2, 1.0, 9.1, 1.1, 1.2] }"),
        ("trend", "y = x", "x = { readings = [1, 2, 3, 5, 6, 7] }"),
        ("not_stabilised", "y = x", "x = { value = 0, u = 1 }\n[settings]\ntrials = 'adaptive'\ndigits = 6"),
        (
            "dof_with_correlation",
            "y = a + b",
            &format!("a = {{ value = 1, u = 1, dof = 5 }}\nb = {{ value = 1, u = 1 }}\n{pair}\nr = 0.5"),
        ),
        (
            "correlation_not_reached",
            "y = a + b",
            &format!("a = {{ value = 1, distribution = 'exponential' }}\nb = {{ value = 1, u = 1 }}\n{pair}\nr = 1"),
        ),
        (
            "few_simultaneous_readings",
            "y = a + b",
            &format!("a = {{ readings = [1, 2] }}\nb = {{ readings = [1, 3] }}\n{pair}\nfrom_readings = true"),
        ),
    ];
    let word = |(code, equations, inputs): &(&str, &str, &str)| {
        let all = diagnostics(&model(equations, inputs));
        let own = all
            .iter()
            .find(|diagnostic| diagnostic.code == *code)
            .unwrap_or_else(|| panic!("no {code} for {equations}: {all:?}"));
        format!("{:?} {code}\n  {own}\n", own.severity)
    };
    insta::assert_snapshot!(cases.iter().map(word).collect::<String>());
}

#[test]
fn every_limit_is_named() {
    let lines = |count: usize, line: &dyn Fn(usize) -> String| (0..count).map(line).collect::<String>();
    for (source, words) in [
        (" ".repeat(20_000_001), "20 MB"),
        (model(&format!("y = 1{}", " + 1".repeat(30_000)), ""), "100 kB"),
        (model(&format!("y = {}1{}", "(".repeat(201), ")".repeat(201)), ""), "200 deep"),
        (model("y = x0", &lines(1001, &|i| format!("x{i} = {{ value = 1 }}\n"))), "1000 inputs"),
        (model(&lines(51, &|i| format!("y{i} = 1\n")), ""), "50 outputs"),
        (format!(r#"{{"inputs": {{"x": {{"readings": [{}1]}}}}}}"#, "1,".repeat(1_000_000)), "1 000 000 readings"),
        (model("p = 1\nq = 2", "[settings]\ntrials = 50000001"), "trials × outputs"),
        ("format = 2\nnew_key = 1".to_owned(), "format 2"),
    ] {
        assert!(diagnostics(&source)[0].message.contains(words), "{words}");
    }
}
