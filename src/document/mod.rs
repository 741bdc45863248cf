//! The model file as a tree of plain values: read from TOML or JSON, and written back with its comments.

mod locate;
mod table;
#[cfg(any(feature = "files", target_arch = "wasm32", test))]
mod write;

#[cfg(test)]
mod tests;

use crate::diagnostic::{Fault, error};
use crate::limits;
use crate::message::excerpt;
pub use locate::locate;
use serde_json::Value;
pub use table::Table;
use toml_edit::{Item, TableLike};
#[cfg(any(feature = "files", target_arch = "wasm32", test))]
pub use write::write;

/// The newest version of the model file that this program reads.
pub const FORMAT: u32 = 1;

fn without_mark(source: &str) -> &str {
    source.strip_prefix('\u{feff}').unwrap_or(source)
}

/// Reads TOML or JSON. Keys keep their order; numbers that JSON cannot hold become the texts `inf` and `nan`.
pub fn parse(source: &str) -> Result<Value, Fault> {
    limits::FILE_BYTES.check(source.len())?;
    let source = without_mark(source);
    check_size(source)?;
    if source.trim_start().starts_with('{') {
        return serde_json::from_str(source).map_err(|fault| {
            let cause = fault.to_string();
            error!("file_syntax.json", cause = cause.split(" at line").next().unwrap_or_default())
                .at_line(fault.line(), fault.column().max(1))
        });
    }
    let document = parse_toml(source)?;
    check_lists(document.as_table(), document.raw())?;
    Ok(from_table(document.as_table()))
}

/// A parser takes a hundred times the memory of a short number, so items and keys are roughly counted first.
fn check_size(source: &str) -> Result<(), Fault> {
    let (mut commas, mut keys, mut closing) = (0usize, 0usize, None);
    for byte in source.bytes() {
        match (closing, byte) {
            (Some(end), _) => closing = Some(end).filter(|end| *end != byte && byte != b'\n'),
            (None, b'"' | b'\'') => closing = Some(byte),
            (None, b'#') => closing = Some(b'\n'),
            (None, b',') => commas += 1,
            (None, b'=' | b':' | b'[' | b'{') => keys += 1,
            _ => {}
        }
    }
    limits::READINGS.check(commas.saturating_sub(keys + 200_000)).and(limits::INPUTS.check(keys / 2000))
}

fn parse_toml(source: &str) -> Result<toml_edit::Document<String>, Fault> {
    // Word processors put these where TOML wants their plain forms; they are replaced only if the file needs it.
    let plain = || {
        source.replace("\r\n", "\n").replace('\r', "\n").replace(['−', '–'], "-").replace(['\u{a0}', '\u{202f}'], " ")
    };
    toml_edit::Document::parse(source.to_owned()).or_else(|_| toml_edit::Document::parse(plain())).map_err(|fault| {
        let text = plain();
        let (line, column) = locate::position(&text, fault.span().map_or(0, |span| span.start));
        let typed = text.lines().nth(line - 1).unwrap_or_default().trim();
        let fault = if has_decimal_comma(typed.split('#').next().unwrap_or_default()) && !typed.contains('"') {
            error!("file_syntax.decimal_comma", text = excerpt(typed))
        } else {
            error!("file_syntax.toml", text = excerpt(typed), cause = excerpt(fault.message().trim()))
        };
        fault.at_line(line, column)
    })
}

fn has_decimal_comma(text: &str) -> bool {
    text.as_bytes().windows(3).any(|three| matches!(three, [b'0'..=b'9', b',', b'0'..=b'9']))
}

/// `[1,5, 2,5]` is valid TOML, and four readings: refuse it, since two were meant.
fn check_lists(table: &dyn TableLike, source: &str) -> Result<(), Fault> {
    for (_, item) in table.iter() {
        if let Some(inner) = item.as_table_like() {
            check_lists(inner, source)?;
        } else if let (Some(list), Some(span)) = (item.as_array(), item.span()) {
            let text = &source[span.clone()];
            let spaced = text
                .trim_end_matches([']', ' ', '\n', '\r', ','])
                .split(',')
                .skip(1)
                .any(|part| part.starts_with(char::is_whitespace));
            let paired =
                text.split_whitespace().all(|word| word.trim_end_matches([',', ']']).matches(',').count() <= 1);
            if list.iter().all(toml_edit::Value::is_integer) && has_decimal_comma(text) && spaced && paired {
                let (line, column) = locate::position(source, span.start);
                return Err(error!("file_syntax.decimal_comma", text = excerpt(text)).at_line(line, column));
            }
        }
    }
    Ok(())
}

fn from_table(table: &dyn TableLike) -> Value {
    Value::Object(table.iter().map(|(key, item)| (key.to_owned(), from_item(item))).collect())
}

fn from_item(item: &Item) -> Value {
    match item {
        Item::None => Value::Null,
        Item::Value(value) => from_value(value),
        Item::Table(table) => from_table(table),
        Item::ArrayOfTables(tables) => tables.iter().map(|table| from_table(table)).collect(),
    }
}

fn from_value(value: &toml_edit::Value) -> Value {
    use toml_edit::Value as Toml;
    match value {
        Toml::String(text) => text.value().replace("\r\n", "\n").into(),
        Toml::Integer(number) => (*number.value()).into(),
        Toml::Float(number) if number.value().is_finite() => (*number.value()).into(),
        Toml::Float(number) => number.value().to_string().to_lowercase().into(),
        Toml::Boolean(flag) => (*flag.value()).into(),
        Toml::Datetime(date) => date.value().to_string().into(),
        Toml::Array(list) => list.iter().map(from_value).collect(),
        Toml::InlineTable(table) => from_table(table),
    }
}
