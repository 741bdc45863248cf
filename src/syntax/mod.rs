//! The language of the equations.
//!
//! ```text
//! line    = (sum "=" sum)? ("#" comment)?
//! sum     = product (("+" | "-") product)*
//! product = signed (("*" | "/") signed)*
//! signed  = ("-" | "+") signed | power
//! power   = atom superscript? ("^" signed)?        binds right, and above a sign: -x^2 is -(x^2)
//! atom    = number ("[" unit "]")? | name | name "(" sum ("," sum)* ")" | "(" sum ")"
//! ```

mod lexer;
mod parser;

use crate::diagnostic::Span;
pub use lexer::is_name;
#[cfg(target_arch = "wasm32")]
pub use lexer::names_in;
pub use parser::parse;

#[derive(Clone, Debug, PartialEq)]
pub struct Equation {
    pub left: Expression,
    pub right: Expression,
}

#[derive(Clone, Debug)]
pub struct Expression {
    pub form: Form,
    pub span: Span,
}

/// Where it was written does not matter.
impl PartialEq for Expression {
    fn eq(&self, other: &Self) -> bool {
        self.form == other.form
    }
}

impl From<Form> for Expression {
    fn from(form: Form) -> Self {
        Self { form, span: Span::default() }
    }
}

/// Sums and products are flat, so that the depth of a tree is bounded by the nesting limit.
#[derive(Clone, Debug, PartialEq)]
pub enum Form {
    Number {
        value: f64,
        unit: Option<String>,
    },
    Name(String),
    Negative(Box<Expression>),
    /// Terms, each with whether it is subtracted.
    Sum(Vec<(bool, Expression)>),
    /// Factors, each with whether it divides.
    Product(Vec<(bool, Expression)>),
    Power(Box<Expression>, Box<Expression>),
    Call(String, Vec<Expression>),
}

impl Expression {
    /// Calls `visit` on this expression and on every one within it, from left to right.
    pub fn walk<'a>(&'a self, visit: &mut dyn FnMut(&'a Self)) {
        visit(self);
        match &self.form {
            Form::Number { .. } | Form::Name(_) => {}
            Form::Negative(inner) => inner.walk(visit),
            Form::Sum(parts) | Form::Product(parts) => parts.iter().for_each(|(_, part)| part.walk(visit)),
            Form::Power(base, exponent) => [base, exponent].iter().for_each(|part| part.walk(visit)),
            Form::Call(_, arguments) => arguments.iter().for_each(|argument| argument.walk(visit)),
        }
    }

    /// Its plain real value, given those of its names.
    #[cfg(feature = "files")]
    pub fn value(&self, of: &dyn Fn(&str) -> Option<f64>) -> Option<f64> {
        use crate::tape::Operator::{self, Add, Div, Mul, Pow, Sub};
        let fold = |parts: &[(bool, Self)], start: f64, ways: [Operator; 2]| {
            parts
                .iter()
                .try_fold(start, |all, (inverse, part)| Some(ways[usize::from(*inverse)].value(all, part.value(of)?)))
        };
        match &self.form {
            Form::Number { value, unit } => unit.is_none().then_some(*value),
            Form::Name(name) => of(name),
            Form::Negative(inner) => Some(-inner.value(of)?),
            Form::Sum(terms) => fold(terms, 0.0, [Add, Sub]),
            Form::Product(factors) => fold(factors, 1.0, [Mul, Div]),
            Form::Power(base, exponent) => Some(Pow.value(base.value(of)?, exponent.value(of)?)),
            Form::Call(function, arguments) => {
                let operator = Operator::named(function).filter(|own| own.arity() == arguments.len())?;
                let first = arguments[0].value(of)?;
                Some(operator.value(first, arguments.get(1).map_or(Some(first), |second| second.value(of))?))
            }
        }
    }

    /// With some of its names replaced.
    #[cfg(any(target_arch = "wasm32", test))]
    pub fn replaced(&self, by: &dyn Fn(&str) -> Option<Self>) -> Self {
        let each = |parts: &[(bool, Self)]| parts.iter().map(|(inverse, part)| (*inverse, part.replaced(by))).collect();
        Self::from(match &self.form {
            Form::Number { .. } | Form::Name(_) => return self.name().and_then(by).unwrap_or_else(|| self.clone()),
            Form::Negative(inner) => Form::Negative(inner.replaced(by).into()),
            Form::Sum(terms) => Form::Sum(each(terms)),
            Form::Product(factors) => Form::Product(each(factors)),
            Form::Power(base, exponent) => Form::Power(base.replaced(by).into(), exponent.replaced(by).into()),
            Form::Call(name, arguments) => {
                Form::Call(name.clone(), arguments.iter().map(|own| own.replaced(by)).collect())
            }
        })
    }

    pub fn name(&self) -> Option<&str> {
        if let Form::Name(name) = &self.form { Some(name) } else { None }
    }

    /// Every use of a name.
    pub fn names(&self) -> Vec<(&str, Span)> {
        let mut names = Vec::new();
        self.walk(&mut |part| names.extend(part.name().map(|name| (name, part.span))));
        names
    }
}

impl Equation {
    pub fn span(&self) -> Span {
        self.left.span.to(self.right.span)
    }
}

/// `Z.re` is (`Z`, false) and `Z.im` is (`Z`, true).
pub fn complex_part(name: &str) -> Option<(&str, bool)> {
    name.strip_suffix(".re").map(|whole| (whole, false)).or_else(|| Some((name.strip_suffix(".im")?, true)))
}
