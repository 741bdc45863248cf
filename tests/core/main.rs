//! The core, through its public interface.

mod cases;
mod diagnostics;
mod models;
mod properties;
mod tables;

use measurand::{Evaluation, Options, result::OutputResult};

fn evaluate(source: &str) -> Evaluation {
    let mut options = Options::default();
    options.seed = Some(1);
    measurand::evaluate(source, &options).unwrap_or_else(|error| panic!("{source}\n{error}"))
}

fn guf(source: &str) -> OutputResult {
    measurand::guf(source, &Options::default()).unwrap_or_else(|error| panic!("{source}\n{error}")).outputs.remove(0)
}

/// A model file from its equations and the lines of its `[inputs]` table.
fn model(equations: &str, inputs: &str) -> String {
    format!("model = '''\n{equations}'''\n[inputs]\n{inputs}\n")
}

#[track_caller]
fn assert_close(found: f64, expected: f64, relative: f64) {
    assert!((found - expected).abs() <= relative * expected.abs(), "{found} is not {expected}");
}
