//! The model files of tests/cases/, each against the `#=` lines in it.

use serde_json::Value;
use std::fs;

/// Follows a dotted path. An array is indexed by position or by name, and a name may hold dots.
fn look_up<'a>(node: &'a Value, path: &str) -> Option<&'a Value> {
    if path.is_empty() {
        return Some(node);
    }
    let entries: Vec<(String, &Value)> = match node {
        Value::Object(map) => map.iter().map(|(key, value)| (key.clone(), value)).collect(),
        Value::Array(list) => {
            let named = list.iter().filter_map(|item| Some((item["name"].as_str()?.to_owned(), item)));
            named.chain(list.iter().enumerate().map(|(index, item)| (index.to_string(), item))).collect()
        }
        _ => return None,
    };
    entries.into_iter().find_map(|(key, value)| {
        let rest = path.strip_prefix(&key)?;
        look_up(value, if rest.is_empty() { rest } else { rest.strip_prefix('.')? })
    })
}

fn holds(line: &str, outcome: &Result<Value, measurand::Error>) -> bool {
    let words: Vec<&str> = line.split_whitespace().collect();
    let result = match outcome {
        Ok(result) => result,
        Err(error) => return words[0] == "error" && words[1..].iter().all(|word| error.to_string().contains(word)),
    };
    let mut warnings = result["diagnostics"].as_array().unwrap().iter().filter(|d| d["severity"] == "warning");
    match words[..] {
        ["error", ..] => false,
        ["no", "warning"] => warnings.next().is_none(),
        ["warning", code] => warnings.any(|warning| warning["code"] == code),
        [path, "absent"] => look_up(result, path).is_none(),
        [path, "=", value, "±", tolerance] => look_up(result, path)
            .and_then(Value::as_f64)
            .is_some_and(|found| (found - value.parse::<f64>().unwrap()).abs() <= tolerance.parse().unwrap()),
        _ => look_up(result, words[0]) == Some(&serde_json::from_str(line.split_once('=').unwrap().1).unwrap()),
    }
}

#[test]
fn every_expectation_holds() {
    let mut checked = 0;
    for folder in fs::read_dir("tests/cases").unwrap() {
        for path in fs::read_dir(folder.unwrap().path()).unwrap().map(|entry| entry.unwrap().path()) {
            let source = fs::read_to_string(&path).unwrap();
            let outcome =
                measurand::evaluate(&source, &Default::default()).map(|result| serde_json::to_value(result).unwrap());
            for line in source.lines().filter_map(|line| line.strip_prefix("#=")?.split(" | ").next()) {
                assert!(holds(line, &outcome), "{}: {line}", path.display());
                checked += 1;
            }
        }
    }
    assert!(checked > 500);
}

#[test]
fn a_stored_model_of_format_1_opens() {
    super::assert_close(super::guf(include_str!("../formats/model-1.toml")).guf.u, 0.1642914078, 1e-9);
}
