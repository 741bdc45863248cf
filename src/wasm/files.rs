//! Readers, reports and the self-check: the module that the page loads only when it needs one of them.

use super::{engine::options, json, language};
use crate::report::{self, Format, Level};
use crate::{import, selfcheck};
use wasm_bindgen::prelude::*;

#[wasm_bindgen(js_name = readFile)]
pub fn read_file(bytes: &[u8], choices: &str, lang: &str) -> String {
    json(&import::read(bytes, &serde_json::from_str(choices).unwrap_or_default(), language(lang)))
}

/// Evaluates again, on one thread; the seed makes that the result which the page shows.
#[wasm_bindgen]
pub fn report(source: &str, choices: JsValue, format: &str, level: &str) -> Result<Vec<u8>, JsValue> {
    let format = match format {
        "markdown" => Format::Markdown,
        "latex" => Format::Latex,
        "html" => Format::Html,
        "csv" => Format::Csv,
        "xlsx" => Format::Xlsx,
        _ => Format::Text,
    };
    let level = match level {
        "brief" => Level::Brief,
        "full" => Level::Full,
        _ => Level::Standard,
    };
    Ok(report::report(source, &options(choices)?, format, level)?)
}

#[wasm_bindgen(js_name = publishedExamples)]
pub fn published_examples() -> Vec<String> {
    selfcheck::published().into_iter().map(|(_, text)| text.to_owned()).collect()
}

/// The record of results that the page's own engine gave: for each example, JSON or the words of its failure.
#[wasm_bindgen(js_name = selfcheckRecord)]
pub fn selfcheck_record(results: Vec<String>, date: &str, platform: &str, lang: &str) -> String {
    let result = |index: usize| {
        let text = results.get(index).map_or("", String::as_str);
        serde_json::from_str(text).map_err(|_| text.to_owned())
    };
    let record = selfcheck::run(&selfcheck::published(), language(lang), [date, platform], &result);
    json(
        &serde_json::json!({ "html": report::html(&record.document), "passed": record.passed, "summary": record.summary }),
    )
}
