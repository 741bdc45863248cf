//! The library and the command, through their public interfaces. One crate, so that there is one link step.

mod cases;
mod command_line;
mod diagnostics;
mod examples;
mod foreign_files;
mod languages;
mod manual;
mod models;
mod properties;
mod reports;
mod table_files;
mod tables;

use measurand::{Evaluation, Language, Options, result::OutputResult};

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

fn fixture(name: &str) -> Vec<u8> {
    std::fs::read(format!("{}/tests/files/{name}", env!("CARGO_MANIFEST_DIR"))).unwrap()
}

/// A file's result, and the codes of what its reader said.
#[track_caller]
fn opened(bytes: &[u8]) -> (Evaluation, Vec<String>) {
    let opened = measurand::open(bytes, Language::default());
    let opened = opened.unwrap_or_else(|error| panic!("{}\n{error}", String::from_utf8_lossy(bytes)));
    let result = measurand::guf(&opened.source, &Options::default()).unwrap();
    (result, opened.diagnostics.into_iter().map(|remark| remark.code).collect())
}

fn refusal(bytes: &[u8]) -> String {
    measurand::open(bytes, Language::default()).map_or_else(|error| error.to_string(), |own| panic!("{}", own.source))
}
