use super::{algebra::derivative, propagation::function, steps};
use crate::analysis::{Options, Prepared};
use crate::tape::Operator;

/// The working without its markup.
fn text(source: &str) -> String {
    let analysis = Prepared::new(source, &Options::default()).unwrap().analysis(None);
    let all = analysis.result.outputs.iter().flat_map(|output| steps(&analysis.model, output, analysis.language));
    let lines = all.flat_map(|step| step.lines).collect::<Vec<_>>().join("\n");
    lines.split('<').map(|part| part.split_once('>').map_or(part, |(_, text)| text)).collect()
}

#[test]
fn each_formula_has_the_slope_of_its_function() {
    let calls =
        Operator::functions().filter(|own| !matches!(own, Operator::Min | Operator::Max | Operator::Abs)).map(|own| {
            let inner = if own == Operator::Acosh { "1 + x*z" } else { "x*z/3" };
            format!("{}({inner}{})", own.name(), if own.arity() == 2 { ", x^2" } else { "" })
        });
    let others = [
        "x^z",
        "z^x",
        "(x + z)/(x - z)^2",
        "w*w/x - 2.5*w",
        "-(x^2)^0.5 * (2*x)^-3",
        "x^(1/3) / (z*x + x*z)",
        "(-x)^2",
    ];
    for right in calls.chain(others.map(String::from)) {
        let source = format!(
            "model = \"y = {right}\\nw = 1 - x*z\"\ninputs.x = {{ value = 0.7, u = 0.01 }}\ninputs.z.value = 1.3"
        );
        let whole = function(&Prepared::new(&source, &Options::default()).unwrap().model, "y").unwrap();
        let at = |own: &crate::syntax::Expression, x: f64| {
            own.value(&|name| Some(if name == "x" { x } else { 1.3 })).unwrap()
        };
        let slope = (at(&whole, 0.7 + 1e-6) - at(&whole, 0.7 - 1e-6)) / 2e-6;
        assert!((at(&derivative(&whole, "x").unwrap(), 0.7) / slope - 1.0).abs() < 1e-7, "{right}");
    }
}

#[test]
fn the_pendulum_is_written_as_by_hand() {
    // Fractions and powers run together without their markup: −8·π²·L / T³.
    let working = text(include_str!("../../examples/pendulum.toml"));
    for line in ["∂g∂T=−8·π2·LT3", "∂g∂L=4·π2T2", "u(L)=a3=0.2cm3=0.1155cm", "=2.0013s"] {
        assert!(working.contains(line), "{line} in\n{working}");
    }
}

#[test]
fn every_example_has_a_working_and_text_stays_text() {
    for entry in std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/examples")).unwrap() {
        let working = text(&std::fs::read_to_string(entry.unwrap().path()).unwrap());
        assert!(working.contains("\nU=k·uc("), "{working}");
    }
    assert!(text("inputs.x = { value = 1, u = 1, unit = '<img>' }\nsettings.units = 'labels'").contains("&lt;img&gt;"));
}
