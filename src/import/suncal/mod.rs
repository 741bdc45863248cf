//! Suncal's YAML projects: the first calculation that holds a model.

mod input;

use super::draft::{Draft, tidy};
use super::formula::{rewrite, unsupported};
use super::yaml;
use crate::diagnostic::{Fault, error, note, warning};
use crate::limits;
use crate::message::{excerpt, list};
use crate::numeric::{dot, mean, norm};
use input::{items, number, text, unit, word};
use serde_json::{Value, json};
use std::collections::HashMap;

const MODELS: [&str; 7] = ["", "uncertainty", "wizard", "sweep", "reverse", "reversesweep", "system"];

/// Whether a text names a kind of calculation that holds no model, so that it can be told so.
pub fn has_mode(text: &str) -> bool {
    let mut modes = text.lines().filter_map(|line| line.trim_start_matches([' ', '-']).strip_prefix("mode: "));
    modes.any(|mode| {
        ["risk", "curvefit", "data", "distributions", "mqa", "interval"].iter().any(|own| mode.starts_with(own))
    })
}

type Names = HashMap<String, String>;

fn rewritten(
    expression: &str,
    names: &mut Names,
    draft: &mut Draft,
    remarks: &mut Vec<Fault>,
) -> Result<String, Fault> {
    rewrite(expression, &mut |name| match (names.get(name), name) {
        (Some(known), _) => known.clone(),
        (_, "e" | "E") => "exp(1)".into(),
        (_, "pi" | "inf") => name.into(),
        _ => {
            let own = draft.name(name, "x");
            remarks.push(warning!("changed.unlisted", name = &own));
            draft.inputs.insert(own.clone(), json!({ "value": 0 }));
            names.entry(name.to_owned()).or_insert(own).clone()
        }
    })
}

/// Each function is (its name, its expression, its table).
fn equations(
    functions: &[(&str, &str, &Value)],
    names: &mut Names,
    draft: &mut Draft,
    remarks: &mut Vec<Fault>,
) -> Result<(), Fault> {
    limits::OUTPUTS.check(functions.len())?;
    let mut outputs = Vec::new();
    for (index, &(label, expression, table)) in functions.iter().enumerate() {
        // An implicit function is `<expression> = 0; <unknown>~<guess>`.
        let (equation, unknown) = expression.split_once(';').unwrap_or((expression, ""));
        let (unknown, guess) = unknown.split_once('~').unwrap_or((unknown, "1"));
        let guess = match (equation.contains('='), unknown.trim()) {
            (false, "") => None,
            (true, unknown) if !unknown.is_empty() => {
                Some(guess.trim().parse::<f64>().map_err(|_| unsupported(guess, expression))?)
            }
            _ => return Err(unsupported("=", expression)),
        };
        let name = draft.name(if guess.is_some() { unknown.trim() } else { label }, &format!("f_{index}"));
        names.extend(
            [label, unknown.trim()].into_iter().filter(|own| !own.is_empty()).map(|own| (own.to_owned(), name.clone())),
        );
        let output = json!({ "description": text(table, "desc"), "unit": unit(table), "guess": guess });
        draft.outputs.insert(name.clone(), tidy(output));
        outputs.push((name, equation));
    }
    for (name, equation) in outputs {
        let line = match equation.split_once('=') {
            Some((left, right)) => {
                format!("{} = {}", rewritten(left, names, draft, remarks)?, rewritten(right, names, draft, remarks)?)
            }
            None => format!("{name} = {}", rewritten(equation, names, draft, remarks)?),
        };
        draft.equations.push(line);
    }
    Ok(())
}

fn correlations(calculation: &Value, names: &Names, draft: &mut Draft, remarks: &mut Vec<Fault>) -> Result<(), Fault> {
    let mut stated: HashMap<[&str; 2], f64> = HashMap::new();
    let is_paired = word(calculation, "mode") == "system" && word(calculation, "correlate") != "false";
    for link in items(calculation, "correlations") {
        let between = ["var1", "var2"].map(|key| names.get(text(link, key)).map_or(text(link, key), String::as_str));
        let r = number(link, "cor", 0.0)?.unwrap_or(0.0);
        if stated.insert([between[0].min(between[1]), between[0].max(between[1])], r).is_none() && r != 0.0 {
            draft.correlations.push(json!({ "between": between, "r": r }));
        }
    }
    let mut sets: Vec<Vec<(&str, Vec<f64>)>> = Vec::new();
    for (name, table) in draft.inputs.iter().filter(|(_, table)| is_paired && table["readings"].is_array()) {
        let own: Vec<f64> = items(table, "readings").iter().filter_map(Value::as_f64).collect();
        match sets.iter_mut().find(|set| set[0].1.len() == own.len()) {
            Some(set) => set.push((name, own)),
            None => sets.push(vec![(name, own)]),
        }
    }
    for set in sets.iter().filter(|set| set.len() > 1) {
        let between: Vec<&str> = set.iter().map(|(name, _)| *name).collect();
        remarks.push(note!("changed.paired", names = list(&between)));
        if !stated.keys().flatten().any(|name| between.contains(name)) {
            draft.correlations.push(json!({ "between": between, "from_readings": true }));
            continue;
        }
        // A stated r overrides the readings', so all are stated.
        let centred = |own: &Vec<f64>| Some(mean(own)).map(|mean| own.iter().map(|x| x - mean).collect::<Vec<f64>>());
        let scores: Vec<Vec<f64>> = set.iter().filter_map(|(_, own)| centred(own)).collect();
        for (i, j) in (0..set.len()).flat_map(|i| (0..i).map(move |j| (j, i))) {
            let (a, b) = (between[i], between[j]);
            let r = dot(&scores[i], &scores[j]) / norm(scores[i].iter().copied()) / norm(scores[j].iter().copied());
            if r.is_finite() && !stated.contains_key(&[a.min(b), a.max(b)]) {
                draft.correlations.push(json!({ "between": [a, b], "r": r.clamp(-1.0, 1.0) }));
            }
        }
    }
    Ok(())
}

pub fn read(source: &str, remarks: &mut Vec<Fault>) -> Result<Draft, Fault> {
    let file = yaml::parse(&source.replace('\u{a0}', " "))?;
    let all = file.as_array().map_or(std::slice::from_ref(&file), Vec::as_slice);
    let has_model = |own: &Value| {
        MODELS.contains(&&*word(own, "mode"))
            && ["functions", "quantities"].iter().any(|key| !items(own, key).is_empty())
    };
    let called =
        |own: &Value| excerpt(format!("{} ({})", text(own, "name"), text(own, "mode")).trim_end_matches(" ()").trim());
    let chosen = all.iter().position(has_model);
    let chosen = chosen.ok_or_else(|| match list(all.iter().map(called)) {
        modes if modes.is_empty() => error!("no_readings"),
        modes => error!("unsupported.mode", modes = modes),
    })?;
    let calculation = &all[chosen];
    let mut left_out: Vec<String> =
        all.iter().enumerate().filter(|(index, _)| *index != chosen).map(|(_, own)| called(own)).collect();
    let is_given = |value: &Value| !value.is_null() && *value != "" && *value != json!([]);
    left_out.extend(
        ["reverse", "sweeps", "unitdefs"].iter().filter(|key| is_given(&calculation[key])).map(|key| (*key).to_owned()),
    );

    let (mut draft, mut names) = (Draft::default(), Names::new());
    draft.title = Some(text(calculation, "name")).filter(|name| !MODELS.contains(name)).unwrap_or_default().to_owned();
    draft.description = [text(calculation, "description"), text(calculation, "desc")].concat();
    let mut inputs: Vec<(&str, &Value)> =
        items(calculation, "inputs").iter().map(|own| (text(own, "name"), own)).collect();
    let mut functions: Vec<_> =
        items(calculation, "functions").iter().map(|own| (text(own, "name"), text(own, "expr"), own)).collect();
    for quantity in items(calculation, "quantities") {
        match (&*word(quantity, "type"), text(quantity, "symbol")) {
            ("direct", symbol) => inputs.push((symbol, quantity)),
            ("indirect", symbol) => functions.push((symbol, text(quantity, "equation"), quantity)),
            (kind, symbol) => return Err(unsupported(kind, symbol)),
        }
    }
    limits::INPUTS.check(inputs.len())?;
    for &(label, table) in &inputs {
        let name = draft.name(label, "x");
        draft.inputs.insert(name.clone(), input::read(&name, table, remarks).map_err(|fault| fault.of_input(&name))?);
        names.insert(label.to_owned(), name);
    }
    let tables = inputs.iter().copied().chain(functions.iter().map(|&(label, _, table)| (label, table)));
    left_out.extend(
        tables
            .filter(|(_, table)| is_given(&table["tolerance"]))
            .map(|(label, _)| format!("tolerance ({})", excerpt(label))),
    );
    equations(&functions, &mut names, &mut draft, remarks)?;
    correlations(calculation, &names, &mut draft, remarks)?;
    for (theirs, ours) in [("samples", "trials"), ("seed", "seed"), ("confidence", "p")] {
        if let Some(value) = number(calculation, theirs, 0.0)?.filter(|value| *value != 0.0) {
            draft.settings.insert(ours.into(), if value.fract() == 0.0 { json!(value as i64) } else { json!(value) });
        }
    }
    if !left_out.is_empty() {
        remarks.push(warning!("left_out", what = list(left_out)));
    }
    Ok(draft)
}
