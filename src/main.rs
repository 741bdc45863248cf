//! The command line.

use std::process::ExitCode;

fn main() -> ExitCode {
    let source = std::env::args().nth(2).and_then(|path| std::fs::read_to_string(path).ok()).unwrap_or_default();
    let (json, code) = match measurand::evaluate(&source, &measurand::Options::default()) {
        Ok(result) => (serde_json::to_string(&result), ExitCode::SUCCESS),
        Err(error) => (serde_json::to_string(&error), ExitCode::FAILURE),
    };
    println!("{}", json.unwrap_or_default());
    code
}
