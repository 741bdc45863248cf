//! The examples' metadata, and those examples that no source prints. The self-check holds the rest.

use measurand::{Evaluation, Options};
use std::f64::consts::PI;

/// (name, text)
pub fn all() -> Vec<(String, String)> {
    let folder = std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/examples")).unwrap();
    let read = |path: std::path::PathBuf| {
        (path.file_stem().unwrap().display().to_string(), std::fs::read_to_string(path).unwrap())
    };
    folder.map(|entry| read(entry.unwrap().path())).collect()
}

pub fn text(name: &str) -> String {
    all().into_iter().find(|(own, _)| own == name).unwrap().1
}

fn guf(name: &str) -> Evaluation {
    measurand::guf(&text(name), &Options::default()).unwrap()
}

fn assert_close(found: f64, expected: f64) {
    assert!((found / expected - 1.0).abs() < 1e-9, "{found} is not {expected}");
}

#[test]
fn each_has_its_metadata_and_a_seed() {
    let fields = ["length", "mass", "temperature", "electrical", "flow", "chemistry", "physics", "statistics"];
    for (name, text) in all() {
        let get = |key: &str| text.lines().find_map(|line| line.strip_prefix(&format!("#: {key} = ")));
        assert!(fields.contains(&get("field").unwrap()), "{name}");
        assert!(["beginner", "intermediate", "advanced"].contains(&get("level").unwrap()), "{name}");
        assert!(get("teaches").is_some() && text.contains("\nseed = "), "{name}");
        assert_eq!(get("source").is_some(), text.contains("\n#= "), "{name}");
    }
}

#[test]
fn the_pendulum_follows_from_relative_uncertainties() {
    // The periods' deviations from their mean have a sum of squares of 152.1 ms².
    let (length, period, u_period) = (0.995, 2.0013, (152.1e-6_f64 / 90.0).sqrt());
    let g = 4.0 * PI * PI * length / (period * period);
    let result = guf("pendulum");
    assert_close(result.outputs[0].guf.value, g);
    assert_close(result.outputs[0].guf.u, g * libm::hypot(0.002 / 3f64.sqrt() / length, 2.0 * u_period / period));
}

#[test]
fn the_impedance_follows_from_its_complex_derivative() {
    // Z = 50(1.2 − 0.1i)/(0.8 + 0.1i), and dZ/dG = 100/(0.8 + 0.1i)² = a + bi.
    let (a, b) = (63.0 / 0.4225, -16.0 / 0.4225);
    let u = |x: f64, y: f64| (x * x + y * y + 2.0 * 0.3 * x * y).sqrt();
    let expected = [(47.5 / 0.65, u(0.01 * a, -0.02 * b)), (-10.0 / 0.65, u(0.01 * b, 0.02 * a))];
    let result = guf("reflection-coefficient");
    for (index, (value, u)) in expected.into_iter().enumerate() {
        assert_close(result.outputs[index].guf.value, value);
        assert_close(result.outputs[index].guf.u, u);
    }
}

#[test]
fn the_friction_factor_is_the_fixed_point_of_colebrooks_equation() {
    let x = (0..100).fold(7.0, |x, _| -2.0 * libm::log10(45e-6 / 0.37 + 2.51e-5 * x));
    assert_close(guf("pipe-friction").outputs[0].guf.value, 1.0 / (x * x));
}
