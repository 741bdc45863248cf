//! Holds schemas/model.schema.json to the keys that are read, and the examples to it.

use super::{MODEL_KEYS, OUTPUT_KEYS, component::ROW_KEYS, correlation::CORRELATION_KEYS, settings::SETTINGS_KEYS};
use serde_json::Value;
use std::sync::LazyLock;

static SCHEMA: LazyLock<Value> =
    LazyLock::new(|| serde_json::from_str(include_str!("../../schemas/model.schema.json")).unwrap());

fn target(schema: &Value) -> Option<&'static Value> {
    schema["$ref"].as_str().map(|path| SCHEMA.pointer(&path[1..]).unwrap())
}

/// The schema's types, choices and keys; not its ranges.
fn allows(schema: &Value, value: &Value) -> bool {
    let is = |kind: &Value| match value {
        Value::Object(_) => kind == "object",
        Value::Array(_) => kind == "array",
        Value::String(_) => kind == "string",
        Value::Bool(_) => kind == "boolean",
        _ => kind == "number" || (kind == "integer" && value.is_u64()),
    };
    let any = |key: &str, holds: &dyn Fn(&Value) -> bool| {
        schema.get(key).is_none_or(|own| own.as_array().map_or_else(|| holds(own), |all| all.iter().any(holds)))
    };
    let allows_member = |(key, member): (&String, &Value)| match schema["properties"].get(key) {
        Some(own) => allows(own, member),
        None if target(schema).is_some_and(|base| base["properties"].get(key).is_some()) => true,
        None => ["additionalProperties", "unevaluatedProperties"].iter().all(|rest| allows(&schema[rest], member)),
    };
    schema.is_null()
        || (*schema != false
            && any("type", &is)
            && ["enum", "const"].iter().all(|key| any(key, &|choice| choice == value))
            && any("anyOf", &|choice| allows(choice, value))
            && target(schema).is_none_or(|base| allows(base, value))
            && value.as_array().is_none_or(|items| items.iter().all(|item| allows(&schema["items"], item)))
            && value.as_object().is_none_or(|members| members.iter().all(allows_member)))
}

#[test]
fn its_keys_are_those_that_are_read() {
    for (path, keys) in [
        ("", MODEL_KEYS),
        ("/$defs/row", ROW_KEYS),
        ("/$defs/output", OUTPUT_KEYS),
        ("/$defs/correlation", CORRELATION_KEYS),
        ("/$defs/settings", SETTINGS_KEYS),
    ] {
        let listed: Vec<&String> = SCHEMA.pointer(path).unwrap()["properties"].as_object().unwrap().keys().collect();
        assert_eq!(listed, keys);
    }
}

#[test]
fn it_allows_every_example_and_no_slip() {
    let is_valid = |source: &str| allows(&SCHEMA, &crate::document::parse(source).unwrap());
    for entry in std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/examples")).unwrap() {
        let path = entry.unwrap().path();
        assert!(is_valid(&std::fs::read_to_string(&path).unwrap()), "{}", path.display());
    }
    for slip in ["titel = 'a'", "inputs.a.halfwidth = 1", "inputs.a.value = true", "settings.rounding = 'down'"] {
        assert!(!is_valid(slip), "{slip}");
    }
}
