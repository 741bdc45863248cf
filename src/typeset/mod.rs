//! Equations and names, set once for every notation.

pub mod mathml;

use crate::message::Language;
use crate::numeric::decimal::{Decimal, Rounding};
use crate::syntax::{Equation, Expression, Form};
pub use mathml::MathMl;

/// The Greek letters that have a command of their name in TeX.
#[rustfmt::skip]
pub const GREEK: &[(&str, char)] = &[
    ("alpha", 'α'), ("beta", 'β'), ("gamma", 'γ'), ("delta", 'δ'), ("epsilon", 'ε'), ("zeta", 'ζ'), ("eta", 'η'),
    ("theta", 'θ'), ("iota", 'ι'), ("kappa", 'κ'), ("lambda", 'λ'), ("mu", 'μ'), ("nu", 'ν'), ("xi", 'ξ'), ("pi", 'π'),
    ("rho", 'ρ'), ("sigma", 'σ'), ("tau", 'τ'), ("upsilon", 'υ'), ("phi", 'φ'), ("chi", 'χ'), ("psi", 'ψ'),
    ("omega", 'ω'), ("Gamma", 'Γ'), ("Delta", 'Δ'), ("Theta", 'Θ'), ("Lambda", 'Λ'), ("Xi", 'Ξ'), ("Pi", 'Π'),
    ("Sigma", 'Σ'), ("Upsilon", 'Υ'), ("Phi", 'Φ'), ("Psi", 'Ψ'), ("Omega", 'Ω'), ("varsigma", 'ς'), ("vartheta", 'ϑ'),
];

/// A name as (its italic part, its upright subscript); a Greek letter that is spelled out becomes the letter.
pub fn name_parts(name: &str) -> (String, Option<String>) {
    let letter =
        |part: &str| GREEK.iter().find(|(word, _)| *word == part).map_or(part.to_owned(), |(_, c)| c.to_string());
    match name.split_once('_') {
        Some((base, index)) if !base.is_empty() && !index.is_empty() => (letter(base), Some(letter(index))),
        _ => (letter(name), None),
    }
}

/// `name`, `upright` and `number` take raw text; the rest take parts that are already set.
pub trait Notation {
    fn name(&self, name: &str) -> String;
    fn upright(&self, text: &str) -> String;
    fn number(&self, number: Decimal, language: Language) -> String;
    /// One of `+ − · = ,`, or a space.
    fn sign(&self, sign: char) -> String;
    fn row(&self, parts: Vec<String>) -> String;
    fn brackets(&self, inner: &str) -> String;
    fn fraction(&self, top: &str, bottom: &str) -> String;
    fn power(&self, base: &str, exponent: &str) -> String;
    fn root(&self, inner: &str) -> String;

    fn negative(&self, inner: String) -> String {
        self.row(vec![self.sign('−'), inner])
    }

    fn function(&self, name: &str, arguments: &str) -> String {
        self.row(vec![self.upright(name), self.brackets(arguments)])
    }
}

struct Setter<'a>(&'a dyn Notation, Language);

impl Setter<'_> {
    /// A term or a factor, in brackets where its own signs could mislead.
    fn operand(&self, part: &Expression) -> String {
        let set = self.set(part);
        if matches!(part.form, Form::Sum(_) | Form::Negative(_)) { self.0.brackets(&set) } else { set }
    }

    fn joined(&self, parts: impl Iterator<Item = String>, sign: char) -> String {
        self.0.row(parts.flat_map(|part| [self.0.sign(sign), part]).skip(1).collect())
    }

    /// The terms of a sum, each after its sign; anything else is one term.
    fn terms(&self, sum: &Expression) -> Vec<String> {
        let Form::Sum(terms) = &sum.form else { return vec![self.set(sum)] };
        let signed = terms.iter().enumerate().map(|(index, (subtracts, term))| match (index, subtracts) {
            (0, false) => self.set(term),
            (0, true) => self.0.negative(self.operand(term)),
            _ => self.0.sign(if *subtracts { '−' } else { '+' }) + &self.operand(term),
        });
        signed.collect()
    }

    fn product(&self, factors: &[(bool, Expression)]) -> String {
        let side = |below| {
            factors.iter().filter(|(divides, _)| *divides == below).map(|(_, factor)| factor).collect::<Vec<_>>()
        };
        let set = |side: &[&Expression]| match side {
            [only] => self.set(only),
            _ => self.joined(side.iter().map(|factor| self.operand(factor)), '·'),
        };
        let (top, bottom) = (side(false), side(true));
        if bottom.is_empty() { set(&top) } else { self.0.fraction(&set(&top), &set(&bottom)) }
    }

    fn set(&self, expression: &Expression) -> String {
        let notation = self.0;
        match &expression.form {
            Form::Number { value, unit } => {
                let number = notation.number(Decimal::significant(*value, 15, Rounding::Nearest).trimmed(), self.1);
                let unit = unit.iter().flat_map(|unit| [notation.sign(' '), notation.upright(unit)]);
                notation.row([number].into_iter().chain(unit).collect())
            }
            Form::Name(name) => notation.name(name),
            Form::Negative(inner) => notation.negative(self.operand(inner)),
            Form::Sum(_) => notation.row(self.terms(expression)),
            Form::Product(factors) => self.product(factors),
            Form::Power(base, exponent) => {
                let is_simple = match base.form {
                    Form::Name(_) => true,
                    Form::Call(ref function, _) => function.starts_with('u'),
                    Form::Number { value, unit: None } => (1e-4..1e5).contains(&value),
                    _ => false,
                };
                let base = if is_simple { self.set(base) } else { notation.brackets(&self.set(base)) };
                notation.power(&base, &self.set(exponent))
            }
            Form::Call(function, arguments) => {
                let inner = self.joined(arguments.iter().map(|argument| self.set(argument)), ',');
                match function.as_str() {
                    "sqrt" => notation.root(&inner),
                    _ => notation.function(function, &inner),
                }
            }
        }
    }
}

/// Whether an expression would fit across a page unbroken, and within TeX's limit on nesting.
fn fits(expression: &Expression) -> bool {
    match &expression.form {
        Form::Sum(terms) => terms.iter().all(|(_, term)| term.span.length <= 110),
        _ => expression.span.length <= 110,
    }
}

/// An equation in parts, between which a line may break; None where it is too long to set.
pub fn equation(equation: &Equation, notation: &dyn Notation, language: Language) -> Option<Vec<String>> {
    let setter = Setter(notation, language);
    let Equation { left, right } = equation;
    (fits(left) && fits(right)).then(|| [setter.terms(left), vec![notation.sign('=')], setter.terms(right)].concat())
}

/// An expression in parts, between which a line may break.
#[cfg(any(target_arch = "wasm32", test))]
pub fn terms(expression: &Expression, notation: &dyn Notation, language: Language) -> Vec<String> {
    Setter(notation, language).terms(expression)
}

/// A unit as it stands beside a solidus: in brackets where it is itself a product or a quotient.
pub fn bracketed(unit: &str) -> String {
    if unit.contains([' ', '/', '·', '*']) { format!("({unit})") } else { unit.to_owned() }
}
