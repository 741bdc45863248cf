//! Configuration files of the NIST Uncertainty Machine.

use super::draft::{Draft, tidy};
use super::formula::{rewrite, unsupported, without_entities};
use crate::diagnostic::{Fault, error, note, warning};
use crate::limits;
use crate::message::excerpt;
use crate::numeric::{special::normal_factor, square, typed};
use serde_json::{Value, json};
use std::collections::HashMap;

fn number(text: &str) -> Option<f64> {
    typed::alone(text)?.0.plain()
}

fn beta(mean: f64, sd: f64, lower: f64, upper: f64) -> Value {
    let (mean, sd) = ((mean - lower) / (upper - lower), sd / (upper - lower));
    let size = mean * (1.0 - mean) / square(sd) - 1.0;
    json!({ "distribution": "beta", "a": mean * size, "b": (1.0 - mean) * size, "lower": lower, "upper": upper })
}

/// None where the code is unknown, or has other parameters.
fn input(name: &str, code: u8, parameters: &[f64], remarks: &mut Vec<Fault>) -> Option<Value> {
    let by_moments = |shape: &str, mean: f64, sd: f64| json!({ "value": mean, "distribution": shape, "u": sd });
    let between =
        |shape: &str, lower: f64, upper: f64| json!({ "distribution": shape, "lower": lower, "upper": upper });
    let student = |mean: f64, sd: f64, nu: f64| json!({ "value": mean, "distribution": "t", "sd": sd, "nu": nu });
    Some(match (code, parameters) {
        (0, &[p]) => json!({ "distribution": "binomial", "n": 1, "probability": p }),
        (1, &[mean, sd]) => beta(mean, sd, 0.0, 1.0),
        (2, &[a, b]) => json!({ "distribution": "beta", "a": a, "b": b }),
        (3, &[dof]) => by_moments("gamma", dof, (2.0 * dof).sqrt()),
        (4, &[mean]) => json!({ "value": mean, "distribution": "exponential" }),
        (5, &[mean, sd]) => by_moments("gamma", mean, sd),
        (6, &[shape, scale]) => by_moments("gamma", shape * scale, shape.sqrt() * scale),
        (7, &[mean, sd]) => json!({ "value": mean, "u": sd }),
        (8, &[mode, sigma, lower, upper]) => tidy(
            json!({ "distribution": "truncated_normal", "mode": mode, "sigma": sigma, "lower": lower, "upper": upper }),
        ),
        (9 | 16, &[mean, sd]) => by_moments("rectangular", mean, sd),
        (10 | 17, &[lower, upper]) => between("rectangular", lower, upper),
        (11, &[mean, sd, nu]) => student(mean, sd, nu),
        (12, &[centre, scale, nu]) if nu > 2.0 => student(centre, scale * (nu / (nu - 2.0)).sqrt(), nu),
        (12, &[centre, scale, dof]) => {
            remarks.push(note!("changed.dof", name = name));
            json!({ "value": centre, "u": scale, "dof": dof })
        }
        (13, &[mean, sd]) => by_moments("triangular", mean, sd),
        (14, &[lower, upper]) => between("triangular", lower, upper),
        (15, &[lower, mode, upper]) => {
            json!({ "distribution": "asymmetric_triangle", "lower": lower, "mode": mode, "upper": upper })
        }
        (18, &[mean, sd]) => by_moments("weibull", mean, sd),
        (19, &[shape, scale]) => {
            let [first, second] = [1.0, 2.0].map(|order| libm::tgamma(1.0 + order / shape));
            by_moments("weibull", scale * first, scale * (second - square(first)).sqrt())
        }
        (20, &[value]) => json!({ "value": value }),
        (21, &[mean, sd, lower, upper]) => {
            remarks.extend((upper - lower != 1.0).then(|| warning!("changed.beta", name = name)));
            beta(mean, sd, lower, upper)
        }
        (22, &[a, b, lower, upper]) => {
            json!({ "distribution": "beta", "a": a, "b": b, "lower": lower, "upper": upper })
        }
        (23, &[mean, sd]) => by_moments("lognormal", mean, sd),
        (24, [_, _, ..]) => json!({ "distribution": "sample", "sample": parameters }),
        (26, &[median, lower, upper, p]) if p > 0.0 && p < 1.0 => {
            remarks.push(warning!("taken_as_normal.asymmetric", name = name));
            json!({ "value": median, "u": (upper - lower) / 2.0 / normal_factor(p) })
        }
        (27, &[n, p]) => json!({ "distribution": "binomial", "n": n, "probability": p }),
        (28, &[mean, dispersion]) => {
            remarks.push(warning!("changed.negative_binomial", name = name));
            by_moments("gamma", mean, (mean * (1.0 + mean / dispersion)).sqrt())
        }
        (29, &[rate]) => json!({ "value": rate, "distribution": "poisson" }),
        _ => return None,
    })
}

/// A semicolon stands for a line break, and R reads on where a line is not complete.
fn statements(code: &str) -> Vec<String> {
    let (mut all, mut open, mut goes_on) = (Vec::<String>::new(), 0isize, false);
    for piece in without_entities(code).split(';').map(|piece| piece.split('#').next().unwrap_or_default().trim()) {
        match all.last_mut() {
            _ if piece.is_empty() => continue,
            Some(last) if goes_on => *last += &format!(" {piece}"),
            _ => all.push(piece.to_owned()),
        }
        open += piece.matches(['(', '{']).count() as isize - piece.matches([')', '}']).count() as isize;
        goes_on = open > 0 || piece.ends_with(['+', '-', '*', '/', '^', '=', ',']);
    }
    all
}

fn assignment(statement: &str) -> Option<(&str, &str)> {
    let is_name = |text: &str| !text.is_empty() && text.chars().all(|c| c.is_alphanumeric() || "._".contains(c));
    let mut ways = ["<-", "="].into_iter().filter_map(|sign| statement.split_once(sign));
    ways.find(|(left, right)| is_name(left.trim()) && !right.starts_with('=')).map(|(left, right)| (left.trim(), right))
}

/// Each expression repeats its preamble, and may assign to a name again.
fn equations(expressions: &[&str], inputs: &HashMap<&str, String>, draft: &mut Draft) -> Result<(), Fault> {
    limits::OUTPUTS.check(expressions.len())?;
    limits::EQUATION_BYTES.check(expressions.iter().map(|code| code.len()).sum::<usize>() / 10)?;
    let mut defined: HashMap<(String, String), String> = HashMap::new();
    for (index, code) in expressions.iter().enumerate() {
        let (statements, mut names) = (statements(code), inputs.clone());
        let output = if expressions.len() == 1 { "y".to_owned() } else { format!("y{}", index + 1) };
        for (line, statement) in statements.iter().enumerate() {
            let is_last = line + 1 == statements.len();
            let (label, right) = assignment(statement)
                .or(is_last.then_some((&output, statement)))
                .ok_or_else(|| unsupported(statement, statement))?;
            let right = rewrite(right, &mut |name| names.get(name).map_or(name, String::as_str).to_owned())?;
            let name = defined.entry((label.to_owned(), right.clone())).or_insert_with(|| {
                let name = draft.name(label, "z");
                draft.equations.push(format!("{name} = {right}"));
                name
            });
            if is_last {
                draft.outputs.insert(name.clone(), json!({}));
            }
            names.insert(label, name.clone());
        }
    }
    Ok(())
}

pub fn read(text: &str, remarks: &mut Vec<Fault>) -> Result<Draft, Fault> {
    let (mut draft, mut names, mut order) = (Draft::default(), HashMap::new(), Vec::new());
    let (mut expressions, mut correlations, mut is_correlated, mut count) = (Vec::new(), None, false, None);
    for (row, line) in (1usize..).zip(text.lines().map(str::trim)).filter(|(_, line)| !line.is_empty()) {
        let bad = || error!("bad_line", line = row, text = excerpt(line)).at_line(row, 1);
        let (key, value) = line.split_once(['=', ';']).unwrap_or((line, ""));
        let (key, value) = (key.trim().to_ascii_lowercase(), value.trim());
        let numbers = |fields: &str| -> Result<Vec<f64>, Fault> {
            let open = |field: &str| field.parse().ok().filter(|x: &f64| x.is_infinite());
            let read = |field: &str| {
                number(field)
                    .or(open(field.trim()))
                    .ok_or_else(|| error!("bad_line", line = row, text = excerpt(field)).at_line(row, 1))
            };
            fields.trim_end_matches(';').split(';').map(read).collect()
        };
        let is_true = value.eq_ignore_ascii_case("true");
        match key.as_str() {
            "version" | "outputfile" | "copulavalue" => {}
            "seed" => drop(draft.settings.insert("seed".into(), json!(number(value).ok_or_else(bad)? as u64))),
            "nbreal" => drop(draft.settings.insert("trials".into(), json!(number(value).ok_or_else(bad)? as u64))),
            "nbvar" => count = Some(number(value).ok_or_else(bad)?),
            "expression" => expressions.push(value),
            "symmetrical" => remarks.extend(is_true.then(|| note!("changed.interval"))),
            "correlation" => is_correlated = is_true,
            "copula" => remarks.extend((value == "1" && is_correlated).then(|| warning!("changed.copula"))),
            "correlationvalue" if is_correlated => {
                correlations = Some(if value.is_empty() { Vec::new() } else { numbers(value)? })
            }
            "correlationvalue" => {}
            _ if key.starts_with("variable") => {
                let (label, fields) = value.split_once(';').ok_or_else(bad)?;
                let (fields, name) = (numbers(fields)?, draft.name(label.trim(), "x"));
                let code = Some(fields[0]).filter(|code| code.fract() == 0.0 && *code >= 0.0).ok_or_else(bad)?;
                draft.inputs.insert(name.clone(), input(&name, code as u8, &fields[1..], remarks).ok_or_else(bad)?);
                order.push(name.clone());
                names.insert(label.trim(), name).map_or(Ok(()), |_| Err(bad()))?;
                limits::INPUTS.check(order.len())?;
            }
            _ if remarks.len() < 100 => remarks.push(warning!("left_out.line", line = row, text = excerpt(line))),
            _ => return Err(bad()),
        }
    }
    let (n, given) = (order.len(), correlations.as_ref().map_or(0, Vec::len));
    if count != Some(n as f64) || expressions.is_empty() || (is_correlated && 2 * given + n != n * n) {
        return Err(error!("bad_line.incomplete"));
    }
    equations(&expressions, &names, &mut draft)?;
    let pairs = (0..n).flat_map(|i| (i + 1..n).map(move |j| (i, j))).zip(correlations.unwrap_or_default());
    draft.correlations = pairs
        .filter(|(_, r)| *r != 0.0)
        .map(|((i, j), r)| json!({ "between": [order[i], order[j]], "r": r }))
        .collect();
    Ok(draft)
}
