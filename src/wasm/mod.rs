//! The only module that knows JavaScript. Documents cross as JSON text, so that they are the command line's own.

mod editor;
mod engine;
#[cfg(feature = "files")]
mod files;

use crate::{Error, Language};
use serde::Serialize;
use wasm_bindgen::prelude::*;

#[wasm_bindgen(start)]
fn start() {
    console_error_panic_hook::set_once();
}

fn json(value: &impl Serialize) -> String {
    serde_json::to_string(value).unwrap_or_default()
}

fn language(tag: &str) -> Language {
    Language::from_tag(tag).unwrap_or_default()
}

/// What is thrown: `{ diagnostics: […] }`.
impl From<Error> for JsValue {
    fn from(error: Error) -> Self {
        js_sys::JSON::parse(&json(&error)).unwrap_or_else(|fault| fault)
    }
}
