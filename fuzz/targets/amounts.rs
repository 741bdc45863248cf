//! Units, and numbers as people type them: a unit, a line break, and an amount.
#![no_main]

libfuzzer_sys::fuzz_target!(|text: &str| {
    let (unit, amount) = text.split_once('\n').unwrap_or((text, "1"));
    measurand_fuzz::evaluate(
        &serde_json::json!({ "inputs": { "a": { "value": 2, "unit": unit, "u": amount } } }).to_string(),
    );
});
