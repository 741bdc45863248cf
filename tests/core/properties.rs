use super::{assert_close, evaluate, guf, model};
use measurand::result::Method;
use proptest::{prelude::*, sample::select, test_runner::RngSeed};

const FUNCTIONS: &[&str] = &[
    "sqrt(@)",
    "cbrt(@)",
    "exp(@)",
    "ln(@)",
    "log10(@)",
    "log2(@)",
    "sin(@)",
    "cos(@)",
    "tan(@)",
    "asin(@)",
    "acos(@)",
    "atan(@)",
    "sinh(@)",
    "cosh(@)",
    "tanh(@)",
    "asinh(@)",
    "acosh(1 + @)",
    "atanh(@)",
    "erf(@)",
    "abs(-@)",
    "min(@, 2)",
    "max(@, 0)",
    "hypot(@, x)",
    "atan2(@, 1 - x)",
    "x^@",
    "@^2.5",
    "1/@",
];
const SHAPES: &[&str] = &["normal", "rectangular", "triangular", "arcsine", "gamma", "lognormal", "weibull"];

fn budget(rows: &[(&str, f64)]) -> (String, Vec<String>) {
    let names: Vec<String> = (0..rows.len()).map(|i| format!("x{i}")).collect();
    let row = |(name, (shape, u)): (&String, &(&str, f64))| {
        format!("{name} = {{ value = 4, distribution = '{shape}', u = {u} }}")
    };
    (format!("y = -{}", names.join(" + ")), names.iter().zip(rows).map(row).collect())
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 24, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn derivatives_equal_differences(x in 0.2..0.8f64) {
        for function in FUNCTIONS {
            let at = |x: f64| guf(&model(&format!("y = {}", function.replace('@', "(x*x)")), &format!("x = {{ value = {x}, u = 0.01 }}"))).guf;
            let (h, own) = (1e-5, at(x));
            let [below, above] = [at(x - h), at(x + h)];
            let [c, c_below, c_above] = [&own, &below, &above].map(|guf| guf.budget[0].sensitivity.unwrap());
            assert_close(c, (above.value - below.value) / (2.0 * h), 1e-6);
            let (second, third) = ((c_above - c_below) / (2.0 * h), (c_above - 2.0 * c + c_below) / (h * h));
            assert_close(own.u_second_order.unwrap(), (c * c * 1e-4 + (second * second / 2.0 + c * third) * 1e-8).sqrt(), 1e-7);
        }
    }

    #[test]
    fn the_order_of_inputs_changes_nothing(rows in prop::collection::vec((select(SHAPES), 0.1..1.0f64), 2..5)) {
        let (equation, mut inputs) = budget(&rows);
        let run = |inputs: &[String]| evaluate(&model(&equation, &(inputs.join("\n") + "\n[settings]\ntrials = 5000"))).outputs.remove(0);
        let first = run(&inputs);
        inputs.reverse();
        let second = run(&inputs);
        assert_close(second.guf.u, first.guf.u, 1e-14);
        prop_assert_eq!((second.mcm.as_ref().unwrap().symmetric, second.statement.text), (first.mcm.unwrap().symmetric, first.statement.text));
    }

    #[test]
    fn a_change_of_unit_changes_nothing(metres in 0.1..9.0f64, (unit, size) in select(&[("mm", 1e-3), ("in", 0.0254), ("km", 1e3)][..])) {
        let inputs = format!("l = {{ value = {}, unit = '{unit}', u = '2 cm' }}\nt = {{ value = 2, unit = 'min' }}\n[outputs.v]\nunit = 'm/s'", metres / size);
        let speed = guf(&model("v = (l + 1[m])/t", &inputs)).guf;
        assert_close(speed.value, (metres + 1.0) / 120.0, 1e-13);
        assert_close(speed.u, 0.02 / 120.0, 1e-13);
    }

    #[test]
    fn convolution_agrees_with_monte_carlo(rows in prop::collection::vec((select(SHAPES), 0.1..1.0f64), 1..5)) {
        let (equation, inputs) = budget(&rows);
        let output = evaluate(&model(&equation, &(inputs.join("\n") + "\n[settings]\ntrials = 100000"))).outputs.remove(0);
        let (exact, [low, high]) = (&output.coverage[&Method::Convolution], output.mcm.unwrap().symmetric);
        // An end of a normal interval has a standard deviation of 0.0085·u at this many trials.
        prop_assert!((exact.low - low).abs().max((exact.high - high).abs()) < 0.05 * output.guf.u);
    }

    #[test]
    fn what_is_printed_parses_back(value in -9.0..9.0f64, u in 1e-6..2.0f64, power in -60..60i32) {
        let at = |value: &str, u: &str| guf(&model("y = x", &format!("x = {{ value = '{value}', u = '{u}' }}\n[settings]\ncoverage = 1")));
        let first = at(&format!("{value}e{power}"), &format!("{u}e{power}"));
        let again = at(&first.statement.value, &first.statement.expanded);
        assert_close(again.guf.u, first.guf.u, 0.05);
        prop_assert!((again.guf.value - first.guf.value).abs() <= 0.051 * again.guf.u);
        prop_assert_eq!(again.statement.result, first.statement.result);
    }

    #[test]
    fn no_equation_panics(words in prop::collection::vec(select(&["x", "t", "2", "0", "+", "-", "*", "/", "^", "(", ")", "sqrt(", "kelvin(", "complex(x,", "[K]", "²"][..]), 400)) {
        for words in words.chunks(4) {
            let source = model(&format!("y = {}", words.join(" ")), "x = { value = 0, u = 1 }\nt = { value = 5, u = 1, unit = '°C' }\n[settings]\ntrials = 50");
            match measurand::evaluate(&source, &Default::default()) {
                Ok(result) => prop_assert!(result.outputs[0].guf.expanded.is_finite()),
                Err(error) => prop_assert!(error.diagnostics[0].line.is_some(), "{}", source),
            }
        }
    }
}
