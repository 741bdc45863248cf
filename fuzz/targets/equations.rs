//! The lexer and the parser.
#![no_main]

libfuzzer_sys::fuzz_target!(|text: &str| {
    let inputs = serde_json::json!({ "a": { "value": 2, "u": 0.1 }, "t": { "value": 20, "unit": "°C", "u": 1 } });
    measurand_fuzz::evaluate(&serde_json::json!({ "model": text, "inputs": inputs }).to_string());
});
