//! Quick calls that the editor makes as the user types. Each gives JSON text.

use super::{json, language};
use crate::diagnostic::{Error, Fault};
use crate::document::{self, Table};
use crate::model::{Input, Model};
use crate::numeric::typed;
use crate::syntax;
use crate::typeset::{self, MathMl};
use crate::units::Unit;
use serde_json::json;
use wasm_bindgen::prelude::*;

fn refused(fault: Fault, lang: &str) -> String {
    json(&Error::new([fault], language(lang)))
}

#[wasm_bindgen(js_name = parseDocument)]
pub fn parse_document(source: &str, lang: &str) -> String {
    // A newer file is refused, so that the form never rewrites it.
    let is_readable = |document: &serde_json::Value| Model::check_format(&Table::new(document, Vec::new())?);
    document::parse(source)
        .and_then(|document| is_readable(&document).map(|()| document))
        .map_or_else(|fault| refused(fault, lang), |document| format!(r#"{{"document":{document}}}"#))
}

#[wasm_bindgen(js_name = writeDocument)]
pub fn write_document(source: &str, document: &str) -> Result<String, JsValue> {
    let document = document::parse(document).map_err(|fault| Error::new([fault], language("")))?;
    Ok(document::write(source, &document))
}

/// Some equations typeset, and their names, even in lines that do not parse yet.
#[wasm_bindgen]
pub fn outline(equations: &str, lang: &str) -> String {
    let (mut uses, mut defined) = (Vec::new(), Vec::new());
    for (line, text) in (1..).zip(equations.lines()).filter(|_| equations.len() <= crate::limits::EQUATION_BYTES.most) {
        let left = text.split('#').next().unwrap_or_default().split_once('=').map(|(left, _)| left.trim());
        let name = left.filter(|left| syntax::is_name(left));
        defined.extend(name);
        uses.extend(
            syntax::names_in(text, line)
                .into_iter()
                .skip(usize::from(name.is_some()))
                .map(|(name, span)| json!({ "name": name, "span": span })),
        );
    }
    let lines = syntax::parse(equations);
    let set = lines.iter().flatten().take(60).filter_map(|own| typeset::equation(own, &MathMl, language(lang)));
    let math: Vec<String> = set.map(|parts| MathMl::line(&parts)).collect();
    json(&json!({ "uses": uses, "defined": defined, "math": math, "parses": lines.iter().all(Result::is_ok) }))
}

#[wasm_bindgen(js_name = readNumber)]
pub fn read_number(text: &str) -> Option<String> {
    typed::alone(text).map(|(typed, otherwise)| {
        let is_unit = !typed.rest.is_empty() && !typed.rest.starts_with(['/', '*', '^']) && Unit::is_known(typed.rest);
        json(&json!({ "value": typed.value, "u": typed.u, "rest": typed.rest, "isUnit": is_unit, "otherwise": otherwise }))
    })
}

/// Some readings, by the decimal sign that they settle together: each word's value, and its other meaning.
#[wasm_bindgen(js_name = readNumbers)]
pub fn read_numbers(words: Vec<String>) -> String {
    let (sign, is_settled) = typed::settle(words.iter().map(String::as_str));
    let read = |word: &String| {
        let (own, otherwise) = typed::within(word, is_settled.then_some(sign))?;
        Some(json!({ "value": own.plain()?, "otherwise": otherwise }))
    };
    json(&words.iter().map(read).collect::<serde_json::Value>())
}

/// One input by itself, from its table as JSON; with its warnings and notes.
pub fn read_input(name: &str, table: &str) -> Result<(Input, Vec<Fault>), Fault> {
    let (table, mut remarks) = (document::parse(table)?, Vec::new());
    let input = Input::read(name, Table::new(&table, vec!["inputs".into(), name.into()])?, false, &mut remarks)?;
    Ok((input, remarks))
}

#[wasm_bindgen(js_name = describeInput)]
pub fn describe_input(name: &str, table: &str, lang: &str) -> String {
    let describe = |(input, remarks): (Input, Vec<Fault>)| {
        let components = input.components.iter().take(50).map(|own| {
            let [low, high] = [-2.6, 2.6].map(|z| own.distribution.at_score(z));
            let shape = crate::plots::density(&|x| own.distribution.cdf(x), 1.15 * low - 0.15 * high, 1.15 * high - 0.15 * low, 39);
            let shape: Vec<f64> = shape.iter().map(|point| point[1]).collect();
            json!({ "distribution": own.distribution.family.name(), "u": own.u, "divisor": own.divisor, "shape": shape })
        });
        let diagnostics = Error::new(remarks, language(lang)).diagnostics;
        json(&json!({
            "value": input.value, "u": input.u, "dof": input.dof, "components": components.collect::<Vec<_>>(),
            "readings": input.result().readings, "diagnostics": diagnostics,
        }))
    };
    read_input(name, table).map_or_else(|fault| refused(fault, lang), describe)
}

#[wasm_bindgen(js_name = isName)]
pub fn is_name(text: &str) -> bool {
    syntax::is_name(text)
}
