//! Makes a TOML source say a given document while changing as little as it can, so that comments and layout survive.

use super::{from_item, from_table, from_value, parse_toml, without_mark};
use serde_json::{Map, Value};
use toml_edit::{Array, ArrayOfTables, DocumentMut, InlineTable, Item, Key, RawString, Table, TableLike};

/// A source that is not TOML is replaced by a fresh file.
pub fn write(source: &str, document: &Value) -> String {
    let Some(wanted) = document.as_object() else { return source.to_owned() };
    let mut file = parse_toml(without_mark(source)).map_or_else(|_| DocumentMut::new(), toml_edit::Document::into_mut);
    update(file.as_table_mut(), wanted, Some(0));
    let order = |document: &Value| {
        ["inputs", "outputs"].map(|key| document[key].as_object().map(|map| map.keys().cloned().collect::<Vec<_>>()))
    };
    let text = file.to_string();
    // Tables print in the order of their positions, and the order of the quantities has a meaning.
    if super::parse(&text).is_ok_and(|written| order(&written) == order(document)) {
        return text.trim_start_matches('\n').to_owned();
    }
    renumber(file.as_table_mut(), &mut 0);
    file.to_string().trim_start_matches('\n').to_owned()
}

fn renumber(table: &mut Table, next: &mut isize) {
    table.set_position(Some(*next));
    *next += 1;
    for (_, item) in table.iter_mut() {
        match item {
            Item::Table(inner) => renumber(inner, next),
            Item::ArrayOfTables(tables) => tables.iter_mut().for_each(|inner| renumber(inner, next)),
            _ => {}
        }
    }
}

/// Equal, with 1 and 1.0 the same number.
fn same(a: &Value, b: &Value) -> bool {
    match (a, b) {
        (Value::Number(a), Value::Number(b)) => a.as_f64() == b.as_f64(),
        (Value::Array(a), Value::Array(b)) => a.len() == b.len() && a.iter().zip(b).all(|(a, b)| same(a, b)),
        (Value::Object(a), Value::Object(b)) => {
            a.len() == b.len() && a.iter().all(|(key, a)| b.get(key).is_some_and(|b| same(a, b)))
        }
        _ => a == b,
    }
}

/// `depth` is None within an inline table, which can hold only values.
fn update(table: &mut dyn TableLike, wanted: &Map<String, Value>, depth: Option<usize>) {
    let is_wanted = |key: &str| wanted.get(key).is_some_and(|value| !value.is_null());
    let keys: Vec<Key> = table.iter().filter_map(|(key, _)| table.key(key).cloned()).collect();
    let (mut kept, mut gone): (Vec<_>, Vec<_>) =
        keys.into_iter().filter_map(|key| Some((table.remove(&key)?, key))).partition(|(_, key)| is_wanted(key));
    for (name, value) in wanted.iter().filter(|(_, value)| !value.is_null()) {
        // A table that goes as an equal one comes has been renamed, and keeps its comments; so does a key in lower case.
        let renamed = |(item, key): &(Item, Key)| {
            (value.is_object() && same(&from_item(item), value)) || (key.get().to_lowercase() == *name)
        };
        let (item, key) = if let Some(index) = kept.iter().position(|(_, key)| key.get() == name) {
            let (mut item, key) = kept.swap_remove(index);
            update_item(&mut item, value, depth);
            (item, key)
        } else if let Some(index) = gone.iter().position(renamed) {
            let (mut item, key) = gone.swap_remove(index);
            update_item(&mut item, value, depth);
            (item, Key::new(name).with_leaf_decor(key.leaf_decor().clone()))
        } else {
            (fresh(value, depth), Key::new(name))
        };
        table.entry_format(&key).or_insert(item);
    }
    if depth.is_some() {
        keep_comments(table, &gone);
    }
}

/// The comments of values that have gone move to the first that stays. A field is often emptied only to be filled again.
fn keep_comments(table: &mut dyn TableLike, gone: &[(Item, Key)]) {
    let text = |raw: Option<&RawString>| raw.and_then(RawString::as_str).unwrap_or_default().to_owned();
    let around = gone
        .iter()
        .filter_map(|(item, key)| Some([text(key.leaf_decor().prefix()), text(item.as_value()?.decor().suffix())]));
    let comments: String =
        around.flatten().filter(|own| own.contains('#')).map(|own| format!("{}\n", own.trim())).collect();
    if let Some((mut key, _)) = table.iter_mut().find(|(_, item)| item.is_value() && !comments.is_empty()) {
        let own = text(key.leaf_decor().prefix());
        key.leaf_decor_mut().set_prefix(comments + &own);
    }
}

fn update_item(item: &mut Item, wanted: &Value, depth: Option<usize>) {
    let deeper = depth.map(|depth| depth + 1);
    match (&mut *item, wanted) {
        (Item::Table(table), Value::Object(map)) => {
            let deeper = deeper.filter(|_| !table.is_dotted());
            update(table, map, deeper);
            if table.is_empty() {
                table.set_implicit(false);
                table.set_dotted(false);
            }
        }
        (Item::Value(toml_edit::Value::InlineTable(table)), Value::Object(map)) => {
            if !same(&from_table(table), wanted) {
                update(table, map, None);
                table.set_dotted(table.is_dotted() && !table.is_empty());
                table.fmt();
            }
        }
        (Item::ArrayOfTables(tables), Value::Array(list)) if !list.is_empty() && list.iter().all(Value::is_object) => {
            let mut old: Vec<Table> = std::mem::take(tables).into_iter().collect();
            let removed = old.len() > list.len();
            for (value, map) in list.iter().filter_map(|value| Some((value, value.as_object()?))) {
                let unchanged = old.iter().position(|table| removed && same(&from_table(table), value));
                let mut table = if old.is_empty() { Table::new() } else { old.remove(unchanged.unwrap_or(0)) };
                update(&mut table, map, None);
                tables.push(table);
            }
        }
        (Item::Value(old), _) if same(&from_value(old), wanted) => {}
        (Item::Value(old), _) => {
            let decor = old.decor().clone();
            *old = inline(wanted);
            *old.decor_mut() = decor;
        }
        _ => *item = fresh(wanted, depth),
    }
}

fn fresh(value: &Value, depth: Option<usize>) -> Item {
    let table = |map, depth| {
        let mut table = Table::new();
        update(&mut table, map, depth);
        table
    };
    match (value, depth) {
        (Value::Object(map), Some(depth)) => {
            let mut table = table(map, Some(depth + 1));
            table.set_implicit(!map.is_empty());
            Item::Table(table)
        }
        (Value::Array(list), Some(0)) if !list.is_empty() && list.iter().all(Value::is_object) => Item::ArrayOfTables(
            list.iter().filter_map(Value::as_object).map(|map| table(map, None)).collect::<ArrayOfTables>(),
        ),
        _ => Item::Value(inline(value)),
    }
}

fn inline(value: &Value) -> toml_edit::Value {
    match value {
        Value::Null => "".into(),
        Value::Bool(flag) => (*flag).into(),
        Value::String(text) => text.as_str().into(),
        // Through its shortest text: toml_edit would write 1e-34 with all its zeros.
        Value::Number(number) => {
            number.to_string().parse().unwrap_or_else(|_| number.as_f64().unwrap_or(f64::NAN).into())
        }
        Value::Array(list) => {
            let mut array: Array = list.iter().map(inline).collect();
            let each_line = if list.iter().any(Value::is_object) { 1 } else { 10 };
            if list.len() > each_line {
                array.iter_mut().step_by(each_line).for_each(|value| value.decor_mut().set_prefix("\n  "));
                array.set_trailing_comma(true);
                array.set_trailing("\n");
            }
            array.into()
        }
        Value::Object(map) => {
            let entries = map.iter().filter(|(_, value)| !value.is_null());
            entries.map(|(key, value)| (key, inline(value))).collect::<InlineTable>().into()
        }
    }
}
