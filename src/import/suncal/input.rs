//! One of Suncal's inputs, with its readings and its Type B components.

use crate::diagnostic::{Fault, error, note, warning};
use crate::import::draft::tidy;
use crate::import::formula::{rewrite, unsupported};
use crate::limits;
use crate::message::excerpt;
use crate::numeric::special::t_factor;
use crate::numeric::{mean, square, standard_deviation, typed};
use crate::syntax;
use crate::units::Unit;
use serde_json::{Value, json};

pub fn text<'a>(table: &'a Value, key: &str) -> &'a str {
    table[key].as_str().unwrap_or_default().trim()
}

pub fn word(table: &Value, key: &str) -> String {
    text(table, key).to_lowercase()
}

pub fn items<'a>(table: &'a Value, key: &str) -> &'a [Value] {
    table[key].as_array().map_or(&[], Vec::as_slice)
}

/// In symbols where they are known: Pint's `gram / centimeter ** 3` is g/cm³.
pub fn unit(table: &Value) -> String {
    match text(table, "units") {
        "" | "None" | "dimensionless" => String::new(),
        typed if typed.contains("deg") || typed.contains("elsius") => {
            typed.replace("delta_degC", "Δ°C").replace("degC", "°C")
        }
        typed => Unit::parse(typed).map_or(typed.to_owned(), |unit| unit.to_string()),
    }
}

/// Suncal's arithmetic, such as `1% + 5%range(100)`, where x is the estimate.
fn arithmetic(text: &str, x: f64) -> Option<f64> {
    let mut text = text.to_lowercase();
    for (word, part) in [("%", 1e-2), ("ppm", 1e-6), ("ppb", 1e-9)] {
        text = text
            .replace(&format!("{word}range"), &format!("*{part:e}*"))
            .replace(word, &format!("*{:e}", part * x.abs()));
    }
    let line = format!("y = {}", rewrite(&text, &mut str::to_owned).ok()?);
    syntax::parse(&line).pop()?.ok()?.right.value(&|_| None).filter(|value| value.is_finite())
}

fn scalar(value: &Value, key: &str, x: f64) -> Result<f64, Fault> {
    let typed = value.as_str().unwrap_or_default().trim();
    let plain = typed::alone(typed).and_then(|(own, _)| own.plain());
    let infinite = [".inf", "inf"].iter().any(|word| word.eq_ignore_ascii_case(typed)).then_some(f64::INFINITY);
    plain
        .or(infinite)
        .or_else(|| arithmetic(typed, x))
        .ok_or_else(|| error!("bad_line.key", key = key, text = excerpt(&value.to_string())))
}

pub fn number(table: &Value, key: &str, x: f64) -> Result<Option<f64>, Fault> {
    Some(&table[key]).filter(|value| !value.is_null()).map(|value| scalar(value, key, x)).transpose()
}

fn numbers(values: &[Value], key: &str) -> Result<Vec<f64>, Fault> {
    limits::READINGS.check(values.len())?;
    values.iter().map(|value| scalar(value, key, 0.0)).collect()
}

/// The standard deviation of a density that is given at some points, or over the bins between them.
fn tabulated_u(points: &[f64], weights: &[f64]) -> f64 {
    let weight = |i: usize, width: f64| match weights.get(i..) {
        Some([own, ..]) if weights.len() < points.len() => *own,
        Some([own, next, ..]) => width * (own + next) / 2.0,
        _ => 0.0,
    };
    let bins: Vec<[f64; 3]> = points
        .windows(2)
        .enumerate()
        .map(|(i, ends)| [(ends[0] + ends[1]) / 2.0, ends[1] - ends[0], weight(i, ends[1] - ends[0])])
        .collect();
    let average = |of: &dyn Fn(f64, f64) -> f64| {
        bins.iter().map(|&[x, width, weight]| weight * of(x, width)).sum::<f64>()
            / bins.iter().map(|bin| bin[2]).sum::<f64>()
    };
    let centre = average(&|x, _| x);
    average(&|x, width| square(x - centre) + square(width) / 12.0).sqrt()
}

/// Keys that its distribution does not use are stale, and are ignored as Suncal ignores them.
fn component(
    name: &str,
    table: &Value,
    (value, input_unit): (f64, &str),
    remarks: &mut Vec<Fault>,
) -> Result<Value, Fault> {
    let own_unit = unit(table);
    let conversion = Unit::parse(&own_unit)?.conversion(&Unit::parse(input_unit)?);
    let mismatch =
        || error!("dimension.amount", key = text(table, "name"), place = name, unit = &own_unit, own = input_unit);
    let scale = if own_unit.is_empty() { 1.0 } else { conversion.ok_or_else(mismatch)? };
    let given = |key: &str| match typed::alone(text(table, key)) {
        // A !quantity carries its own unit.
        Some((own, _)) if own.rest.starts_with(char::is_alphabetic) && !own.rest.starts_with("pp") => {
            let factor = Unit::parse(own.rest)?.conversion(&Unit::parse(input_unit)?).ok_or_else(mismatch)?;
            Ok(Some(own.value * factor / scale))
        }
        _ => number(table, key, value / scale),
    };
    let dof = given("degf")?.or(given("df")?).unwrap_or(f64::INFINITY);
    let (shape, label) = (word(table, "dist"), excerpt(&format!("{name} ({})", text(table, "name"))));
    let mut defaults = Vec::new();
    let mut need = |key: &'static str| -> Result<f64, Fault> {
        Ok(given(key)?.unwrap_or_else(|| {
            defaults.push(key);
            if key == "p" || key == "d" { 0.5 } else { 1.0 }
        }))
    };
    let by_moments =
        |shape: &str, mean: f64, sd: f64| json!({ "distribution": shape, "value": mean * scale, "u": sd * scale });
    let limits = |shape: &str, a: f64| json!({ "distribution": shape, "half_width": a * scale });
    let mut row = match shape.as_str() {
        "" | "normal" | "norm" | "gaussian" | "t" => {
            let nu = if shape == "t" { dof.max(2.00001) } else { f64::INFINITY };
            let by_confidence = given("conf")?.filter(|p| *p > 0.0 && *p < 1.0).map(|p| t_factor(p, nu));
            let (amount, k) = match (given("unc")?, given("std")?, given("scale")?) {
                (Some(_), ..) if by_confidence.is_none() && !table["conf"].is_null() => {
                    return Err(unsupported("conf", text(table, "conf")));
                }
                (Some(expanded), ..) => (expanded, by_confidence.or(given("k")?).unwrap_or(1.0)),
                (_, None, Some(size)) => (size / (1.0 - 2.0 / nu).sqrt(), 1.0),
                _ => (need("std")?, 1.0),
            };
            match k {
                _ if nu.is_finite() && nu > 2.001 => json!({ "distribution": "t", "sd": amount / k * scale, "nu": nu }),
                1.0 => json!({ "u": amount * scale }),
                _ => json!({ "expanded": amount * scale, "k": k }),
            }
        }
        "uniform" => limits("rectangular", need("a")?),
        "triangular" | "arcsine" => limits(&shape, need("a")?),
        "resolution" => json!({ "resolution": need("a")? * scale }),
        "curvtrap" | "ctrap" => {
            json!({ "distribution": "curvilinear_trapezoid", "half_width": need("a")? * scale, "d": need("d")? * scale })
        }
        "poisson" if scale == 1.0 => json!({ "distribution": "poisson", "value": need("v")? }),
        "poisson" => json!({ "u": need("v")?.sqrt() * scale }),
        "gamma" if table["alpha"].is_null() && !table["a"].is_null() => {
            remarks.push(warning!("changed.old_gamma", name = &label));
            let (shape, size) = (need("a")?, need("scale")?);
            by_moments("gamma", shape * size, shape.sqrt() * size)
        }
        "gamma" => need("alpha")
            .and_then(|shape| need("beta").map(|rate| by_moments("gamma", shape / rate, shape.sqrt() / rate)))?,
        "expon" => json!({ "distribution": "exponential", "value": scale / need("lambda")? }),
        "lognorm" => {
            let (mu, variance) = (need("mu")?, square(need("std")?));
            let mean = libm::exp(mu + variance / 2.0);
            by_moments("lognormal", mean, mean * libm::expm1(variance).sqrt())
        }
        "beta" => {
            json!({ "distribution": "beta", "a": need("a")?, "b": need("b")?, "lower": 0, "upper": given("scale")?.unwrap_or(1.0) * scale })
        }
        "binom" if scale == 1.0 => json!({ "distribution": "binomial", "n": need("n")?, "probability": need("p")? }),
        "histogram" | "hist" if table["data"].is_array() => {
            json!({ "distribution": "sample", "sample": numbers(items(table, "data"), "data")?.iter().map(|x| x * scale).collect::<Vec<_>>() })
        }
        "histogram" | "hist" | "piecewise" => {
            let [points, weights] = if shape == "piecewise" { ["x", "pdf"] } else { ["edges", "hist"] }
                .map(|key| numbers(items(table, key), key));
            remarks.push(warning!("taken_as_normal", name = &label, text = &shape));
            json!({ "u": tabulated_u(&points?, &weights?) * scale })
        }
        _ => return Err(unsupported(&shape, &label)),
    };
    if row.as_object().is_some_and(|keys| keys.values().any(Value::is_null)) {
        return Err(error!("overflow", name = label));
    }
    remarks.extend(defaults.into_iter().map(|key| warning!("changed.default", name = &label, key = key)));
    let is_shifted = ["median", "loc", "shift"]
        .iter()
        .any(|key| given(key).is_ok_and(|shift| shift.is_some_and(|shift| shift != 0.0)));
    if is_shifted
        || ["gamma", "expon", "lognorm", "beta", "binom", "histogram", "hist", "piecewise"].contains(&shape.as_str())
    {
        remarks.push(warning!("changed.centred", name = &label));
    }
    if dof.is_finite() && row.get("distribution").or(row.get("resolution")).is_none() {
        remarks.push(note!("changed.drawn_as_t", name = &label));
    }
    (row["dof"], row["name"]) = (json!(dof), json!(text(table, "name")));
    row["description"] = json!(text(table, "desc"));
    Ok(tidy(row))
}

pub fn read(name: &str, table: &Value, remarks: &mut Vec<Fault>) -> Result<Value, Fault> {
    let (unit, mut components) = (unit(table), Vec::new());
    remarks.extend(unit.contains("rpm").then(|| warning!("changed.rpm", name = name)));
    let readings = match items(table, "typea") {
        groups @ [Value::Array(_), _, ..] => {
            remarks.push(warning!("changed.grouped", name = name));
            let group_mean =
                |group: &Value| numbers(group.as_array().map_or(&[], Vec::as_slice), "typea").map(|own| mean(&own));
            groups.iter().map(group_mean).collect::<Result<_, _>>()?
        }
        [Value::Array(only)] => numbers(only, "typea")?,
        all => numbers(all, "typea")?,
    };
    let stated = || Ok::<_, Fault>(number(table, "mean", 0.0)?.or(number(table, "testpoint", 0.0)?).unwrap_or(0.0));
    let value = if readings.is_empty() { stated()? } else { mean(&readings) };
    let mut input = json!({ "description": text(table, "desc"), "value": value, "unit": unit });
    match (readings.len(), number(table, "numnewmeas", 0.0)?.filter(|count| *count > 0.0)) {
        (0 | 1, _) => components.extend(number(table, "typea_uncert", value)?.map(|u| json!({ "name": "A", "u": u }))),
        (n, Some(count)) => {
            components.push(json!({ "name": "A", "u": standard_deviation(&readings) / count.sqrt(), "dof": n - 1 }))
        }
        _ => (input["value"], input["readings"]) = (Value::Null, json!(readings)),
    }
    if readings.len() > 50 && word(table, "autocorrelate") != "false" {
        remarks.push(note!("changed.autocorrelation", name = name));
    }
    for own in items(table, "uncerts").iter().chain(items(table, "typeb")) {
        components.push(component(name, own, (value, &unit), remarks)?);
        limits::COMPONENTS.check(components.len())?;
    }
    if !components.is_empty() {
        input["components"] = json!(components);
    }
    Ok(tidy(input))
}
