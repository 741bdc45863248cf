//! Rewrites an expression of R or Python as one of ours. Nothing is run: what has no counterpart is refused by name.

use crate::diagnostic::{Fault, error};
use crate::limits;
use crate::message::excerpt;
use crate::tape::Operator;

pub fn without_entities(text: &str) -> String {
    let named = [("&lt;", "<"), ("&gt;", ">"), ("&quot;", "\""), ("&apos;", "'"), ("&#039;", "'"), ("&amp;", "&")];
    named.iter().fold(text.to_owned(), |text, (entity, sign)| text.replace(entity, sign))
}

pub fn unsupported(what: &str, within: &str) -> Fault {
    error!("unsupported", what = excerpt(what), text = excerpt(within.trim()))
}

/// An argument, with its name if it is given one.
type Argument<'a> = (&'a str, String);

/// R's `complex`, whose arguments go by any start of their names.
fn complex(arguments: &[Argument]) -> Option<String> {
    let mut parts = [None; 4];
    for (name, value) in arguments {
        let is_meant = |full: &&str| !name.is_empty() && full.starts_with(name);
        parts[["real", "imaginary", "modulus", "argument"].iter().position(is_meant)?] = Some(value.as_str());
    }
    match parts {
        [re, im, None, None] => Some(format!("complex({}, {})", re.unwrap_or("0"), im.unwrap_or("0"))),
        [None, None, size, angle] => Some(format!("polar({}, {})", size.unwrap_or("1"), angle.unwrap_or("0"))),
        _ => None,
    }
}

fn call(function: &str, arguments: &[Argument]) -> Option<String> {
    let values: Vec<&str> = arguments.iter().map(|(_, value)| value.as_str()).collect();
    let is_in_order = arguments.iter().zip(["x", "base"]).all(|((name, _), usual)| name.is_empty() || *name == usual);
    Some(match (function, &values[..]) {
        ("complex", _) => return complex(arguments),
        _ if !is_in_order => return None,
        ("log", [x]) => format!("ln({x})"),
        ("log", [x, base]) => format!("(ln({x}) / ln({base}))"),
        ("log1p", [x]) => format!("ln(1 + ({x}))"),
        ("expm1", [x]) => format!("(exp({x}) - 1)"),
        ("root", [x, n]) => format!("(({x})^(1 / ({n})))"),
        ("coth", [x]) => format!("(1 / tanh({x}))"),
        ("acoth", [x]) => format!("atanh(1 / ({x}))"),
        ("rad" | "radian", [x]) => format!("(({x}) * π / 180)"),
        ("deg" | "degree", [x]) => format!("(({x}) * 180 / π)"),
        ("cospi" | "sinpi" | "tanpi", [x]) => format!("{}(π * ({x}))", &function[..3]),
        ("mod", [x]) => format!("abs({x})"),
        ("re" | "im" | "arg" | "conj", [x]) => format!("{function}({x})"),
        ("pmin" | "pmax", [first, rest @ ..]) => {
            rest.iter().fold((*first).to_owned(), |a, b| format!("{}({a}, {b})", &function[1..]))
        }
        _ => format!("{}({})", Operator::named(&function.replace("arc", "a"))?.name(), values.join(", ")),
    })
}

struct Rewriter<'a> {
    whole: &'a str,
    rest: &'a str,
    /// Our name, or expression, for one of the file's names.
    rename: &'a mut dyn FnMut(&str) -> String,
}

impl<'a> Rewriter<'a> {
    fn take(&mut self, belongs: impl Fn(char) -> bool) -> &'a str {
        let taken;
        (taken, self.rest) = self.rest.split_at(self.rest.find(|c| !belongs(c)).unwrap_or(self.rest.len()));
        taken
    }

    fn skip(&mut self, sign: &str) -> bool {
        self.rest.trim_start().strip_prefix(sign).map(|rest| self.rest = rest).is_some()
    }

    fn word(&mut self) -> &'a str {
        self.rest = self.rest.trim_start();
        self.take(|c| c.is_alphanumeric() || c == '_' || c == '.')
    }

    fn number(&mut self) -> String {
        let mut text = self.word().to_owned();
        if text.ends_with(['e', 'E']) && self.rest.starts_with(['+', '-']) {
            text += &self.rest[..1];
            self.rest = &self.rest[1..];
            text += self.word();
        }
        match text.strip_suffix('i') {
            Some(size) => format!("complex(0, {size})"),
            None => text.trim_end_matches('L').to_owned(),
        }
    }

    fn named(&mut self, depth: usize) -> Result<String, Fault> {
        let name = self.word();
        if !self.skip("(") {
            return Ok((self.rename)(name));
        } else if name == "function" {
            return Err(unsupported(name, self.whole));
        }
        let mut arguments = Vec::new();
        while arguments.is_empty() || self.skip(",") {
            let (before, label) = (self.rest, self.word());
            let is_labelled = self.skip("=");
            self.rest = if is_labelled { self.rest } else { before };
            arguments.push((if is_labelled { label } else { "" }, self.expression(depth + 1)?));
            limits::INPUTS.check(arguments.len())?;
        }
        let is_closed = self.skip(")");
        call(&name.to_lowercase(), &arguments).filter(|_| is_closed).ok_or_else(|| unsupported(name, self.whole))
    }

    /// Up to a comma or a closing bracket.
    fn expression(&mut self, depth: usize) -> Result<String, Fault> {
        limits::NESTING.check(depth)?;
        let mut text = String::new();
        while let Some(next) = self.rest.chars().next().filter(|next| !",)".contains(*next)) {
            text += &match next {
                '0'..='9' | '.' => self.number(),
                _ if next.is_alphabetic() || next == '_' => self.named(depth)?,
                _ if next.is_whitespace() => {
                    self.take(char::is_whitespace);
                    " ".to_owned()
                }
                '+' | '-' | '−' | '*' | '/' | '^' => self.take(|c| "+-−*/^".contains(c)).replace("**", "^"),
                '(' if self.skip("(") => {
                    let inner = self.expression(depth + 1)?;
                    self.skip(")").then(|| format!("({inner})")).ok_or_else(|| unsupported("(", self.whole))?
                }
                // Suncal's constant with a unit: [360 deg]
                '[' if !text.trim_end().ends_with(|c: char| c.is_alphanumeric() || c == ')') && self.skip("[") => {
                    let inner = self.take(|c| !"[]#\n".contains(c)).trim();
                    let own = crate::numeric::typed::alone(inner).filter(|_| self.skip("]"));
                    let (own, _) = own.ok_or_else(|| unsupported("[", self.whole))?;
                    format!("({:?}[{}])", own.value, own.rest.trim_start_matches('*'))
                }
                _ => return Err(unsupported(&next.to_string(), self.whole)),
            };
        }
        Ok(text.trim().to_owned())
    }
}

pub fn rewrite(text: &str, rename: &mut dyn FnMut(&str) -> String) -> Result<String, Fault> {
    limits::EQUATION_BYTES.check(text.len())?;
    let mut rewriter = Rewriter { whole: text, rest: text, rename };
    let rewritten = rewriter.expression(0)?;
    if rewriter.rest.is_empty() { Ok(rewritten) } else { Err(unsupported(&rewriter.rest[..1], text)) }
}
