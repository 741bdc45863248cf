//! Typed access to one table of a model file. Every fault names the key and carries its path.

use crate::diagnostic::{Fault, error};
use crate::message::{Message, excerpt, list, message};
use crate::numeric::typed;
use serde_json::Value;

#[derive(Clone)]
pub struct Table<'a> {
    entries: Vec<(&'a str, &'a Value)>,
    pub path: Vec<String>,
}

/// A number, or text that can only be one number.
fn number_of(value: &Value) -> Option<f64> {
    match value.as_str().map(str::trim) {
        Some(text) if ["inf", "+inf", "∞", "infinity"].contains(&text.to_lowercase().as_str()) => Some(f64::INFINITY),
        Some("-inf" | "-∞") => Some(f64::NEG_INFINITY),
        Some(text) => match typed::alone(text)? {
            (own, None) => own.plain(),
            _ => None,
        },
        None => value.as_f64(),
    }
}

pub fn quoted(value: &Value) -> String {
    excerpt(&value.as_str().map_or_else(|| value.to_string(), str::to_owned))
}

impl<'a> Table<'a> {
    /// A key whose value is null counts as absent.
    pub fn new(value: &'a Value, path: Vec<String>) -> Result<Self, Fault> {
        let Some(map) = value.as_object() else {
            return Err(error!("not_a_table", key = path.join("."), found = quoted(value)).at_key(&path));
        };
        Ok(Self {
            entries: map
                .iter()
                .filter(|(_, value)| !value.is_null())
                .map(|(key, value)| (key.as_str(), value))
                .collect(),
            path,
        })
    }

    /// Refuses any key but the `known` ones. Letter case is ignored, except that U is u only among other capitals.
    pub fn only(mut self, known: &[&'static str]) -> Result<Self, Fault> {
        let is_all_capitals = self.entries.iter().any(|(key, _)| key.len() > 1)
            && self.entries.iter().all(|(key, _)| !key.contains(char::is_lowercase));
        for index in 0..self.entries.len() {
            let typed = self.entries[index].0;
            match known.iter().find(|key| key.eq_ignore_ascii_case(typed)) {
                Some(&"u") if typed == "U" && !is_all_capitals => {
                    return Err(self.at(typed, error!("unknown_key.capital_u", place = self.place())));
                }
                Some(key) if self.entries[..index].iter().all(|(earlier, _)| earlier != key) => {
                    self.entries[index].0 = key
                }
                Some(key) => return Err(self.at(typed, error!("unknown_key.twice", key = *key, place = self.place()))),
                None => {
                    let fault =
                        error!("unknown_key", key = excerpt(typed), place = self.place(), known = known.join(", "));
                    return Err(self.at(typed, fault.suggest(typed, known.iter().copied())));
                }
            }
        }
        Ok(self)
    }

    /// The name that a message calls this table by: `x` for an input, `settings`, `x.components.2`.
    pub fn place(&self) -> Message {
        let named = self.path.len() > 1 && matches!(self.path[0].as_str(), "inputs" | "outputs");
        let counted = |(i, part): (usize, &String)| match part.parse::<usize>() {
            Ok(index) if i > 0 && matches!(self.path[i - 1].as_str(), "components" | "correlations") => {
                (index + 1).to_string()
            }
            _ => excerpt(part),
        };
        match self.path.iter().enumerate().skip(usize::from(named)).map(counted).collect::<Vec<_>>().join(".") {
            name if name.is_empty() => message!("place.file"),
            name => message!("place.named", name = name),
        }
    }

    fn path_to(&self, key: &str) -> Vec<String> {
        self.path.iter().cloned().chain([key.to_owned()]).collect()
    }

    pub fn at(&self, key: &str, fault: Fault) -> Fault {
        fault.at_key(&self.path_to(key))
    }

    pub fn get(&self, key: &str) -> Option<&'a Value> {
        self.entries.iter().find(|(known, _)| *known == key).map(|(_, value)| *value)
    }

    pub fn has(&self, key: &str) -> bool {
        self.get(key).is_some()
    }

    /// The value of `key` is not what is `wanted`.
    pub fn bad(&self, key: &str, wanted: Message) -> Fault {
        if self.get(key).is_some_and(|value| value == "") {
            return self.at(key, error!("missing_key", key = key, place = self.place()));
        }
        let found = self.get(key).map(quoted).unwrap_or_default();
        self.at(key, error!("bad_value", key = key, place = self.place(), wanted = wanted, found = found))
    }

    fn read<T>(&self, key: &str, wanted: &str, read: impl Fn(&'a Value) -> Option<T>) -> Result<Option<T>, Fault> {
        self.get(key).map(|value| read(value).ok_or_else(|| self.bad(key, message!(wanted)))).transpose()
    }

    pub fn text(&self, key: &str) -> Result<Option<&'a str>, Fault> {
        self.read(key, "wanted.text", Value::as_str)
    }

    pub fn flag(&self, key: &str) -> Result<Option<bool>, Fault> {
        self.read(key, "wanted.flag", Value::as_bool)
    }

    /// A number that passes `test`, which the message `wanted` puts into words.
    pub fn number_that(&self, key: &str, wanted: &str, test: fn(f64) -> bool) -> Result<Option<f64>, Fault> {
        self.read(key, wanted, |value| number_of(value).filter(|x| test(*x)))
    }

    pub fn number(&self, key: &str) -> Result<Option<f64>, Fault> {
        self.number_that(key, "wanted.number", f64::is_finite)
    }

    pub fn positive(&self, key: &str) -> Result<Option<f64>, Fault> {
        self.number_that(key, "wanted.positive", |x| x > 0.0 && x.is_finite())
    }

    pub fn probability(&self, key: &str) -> Result<Option<f64>, Fault> {
        self.number_that(key, "wanted.probability", |p| p > 0.0 && p < 1.0)
    }

    pub fn numbers(&self, key: &str) -> Result<Option<Vec<f64>>, Fault> {
        let number = |(index, value)| {
            let fault = || {
                error!("bad_value.entry", key = key, place = self.place(), number = index + 1, found = quoted(value))
            };
            number_of(value).filter(|x| x.is_finite()).ok_or_else(|| self.at(key, fault()))
        };
        self.read(key, "wanted.numbers", Value::as_array)?
            .map(|values| values.iter().enumerate().map(number).collect())
            .transpose()
    }

    pub fn names(&self, key: &str) -> Result<Option<Vec<&'a str>>, Fault> {
        self.read(key, "wanted.names", |value| value.as_array()?.iter().map(Value::as_str).collect())
    }

    /// One of some words, in any letter case.
    pub fn choice<T: Copy>(&self, key: &str, choices: &[(&str, T)]) -> Result<Option<T>, Fault> {
        let Some(value) = self.get(key) else { return Ok(None) };
        let typed = value.as_str().unwrap_or_default().trim().to_lowercase().replace([' ', '-'], "_");
        let words = || choices.iter().map(|(word, _)| *word);
        let chosen = choices.iter().find(|(word, _)| *word == typed).map(|(_, choice)| Some(*choice));
        chosen.ok_or_else(|| self.bad(key, message!("wanted.choice", choices = list(words()))).suggest(&typed, words()))
    }

    /// A table within this one; empty if it is absent.
    pub fn table(&self, key: &str) -> Result<Self, Fault> {
        let path = self.path_to(key);
        self.get(key).map_or(Ok(Self { entries: Vec::new(), path: path.clone() }), |value| Self::new(value, path))
    }

    pub fn tables(&self, key: &str) -> Result<Vec<Self>, Fault> {
        let values = self.read(key, "wanted.tables", Value::as_array)?.map_or(&[][..], Vec::as_slice);
        let table = |(index, value): (usize, &'a Value)| {
            Self::new(value, [self.path_to(key), vec![index.to_string()]].concat())
        };
        values.iter().enumerate().map(table).collect()
    }

    /// The quantities of `[inputs]` or `[outputs]`. Nested tables give dotted names, as in `[inputs.G.re]`.
    pub fn quantities(&self) -> Result<Vec<(String, Self)>, Fault> {
        let mut quantities = Vec::new();
        for (name, value) in &self.entries {
            let table = Self::new(value, self.path_to(name))?;
            if !table.entries.is_empty() && table.entries.iter().all(|(_, value)| value.is_object()) {
                quantities
                    .extend(table.quantities()?.into_iter().map(|(part, table)| (format!("{name}.{part}"), table)));
            } else {
                quantities.push(((*name).to_owned(), table));
            }
        }
        Ok(quantities)
    }
}
