//! Quick calls that the editor makes as the user types. Each gives JSON text.

use super::{json, language};
use crate::diagnostic::{Error, Fault};
use crate::document::{self, Table};
use crate::model::Input;
use crate::numeric::typed;
use crate::syntax;
use serde_json::json;
use wasm_bindgen::prelude::*;

fn refused(fault: Fault, lang: &str) -> String {
    json(&Error::new([fault], language(lang)))
}

#[wasm_bindgen(js_name = parseDocument)]
pub fn parse_document(source: &str, lang: &str) -> String {
    document::parse(source)
        .map_or_else(|fault| refused(fault, lang), |document| format!(r#"{{"document":{document}}}"#))
}

#[wasm_bindgen(js_name = writeDocument)]
pub fn write_document(source: &str, document: &str) -> Result<String, JsValue> {
    let document = document::parse(document).map_err(|fault| Error::new([fault], language("")))?;
    Ok(document::write(source, &document))
}

/// The names in some equations, even in lines that do not parse yet.
#[wasm_bindgen]
pub fn outline(equations: &str, lang: &str) -> String {
    let (mut uses, mut defined, mut implicit) = (Vec::new(), Vec::new(), false);
    for (line, text) in (1..).zip(equations.lines()).filter(|_| equations.len() <= crate::limits::EQUATION_BYTES.most) {
        let left = text.split('#').next().unwrap_or_default().split_once('=').map(|(left, _)| left.trim());
        let name = left.filter(|left| syntax::is_name(left));
        implicit |= left.is_some_and(|left| !left.is_empty()) && name.is_none();
        defined.extend(name);
        uses.extend(
            syntax::names_in(text, line)
                .into_iter()
                .skip(usize::from(name.is_some()))
                .map(|(name, span)| json!({ "name": name, "span": span })),
        );
    }
    let faults = Error::new(syntax::parse(equations).into_iter().filter_map(Result::err), language(lang));
    json(&json!({ "uses": uses, "defined": defined, "implicit": implicit, "diagnostics": faults.diagnostics }))
}

#[wasm_bindgen(js_name = readNumber)]
pub fn read_number(text: &str) -> Option<String> {
    typed::alone(text).map(|(typed, otherwise)| {
        json(&json!({ "value": typed.value, "u": typed.u, "rest": typed.rest, "otherwise": otherwise }))
    })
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
        let components = input.components.iter().map(|own| {
            json!({ "basis": own.basis.key(), "distribution": own.distribution.family.name(), "u": own.u, "divisor": own.divisor })
        });
        let diagnostics = Error::new(remarks, language(lang)).diagnostics;
        json(&json!({
            "value": input.value, "u": input.u, "dof": input.dof, "components": components.collect::<Vec<_>>(),
            "readings": input.result().readings, "diagnostics": diagnostics,
        }))
    };
    read_input(name, table).map_or_else(|fault| refused(fault, lang), describe)
}

#[wasm_bindgen(js_name = formatNumber)]
pub fn format_number(x: f64, digits: usize, lang: &str) -> String {
    language(lang).number(x, digits.clamp(1, 17))
}

#[wasm_bindgen(js_name = isName)]
pub fn is_name(text: &str) -> bool {
    syntax::is_name(text)
}
