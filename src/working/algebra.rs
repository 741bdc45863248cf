//! Partial derivatives as formulas, tidied as a person would: the tape's own rules, run on sums of products of powers.

use crate::syntax::{Expression, Form};
use crate::tape::{Algebra, Dual, Operator};

/// ±(top / bottom) · Π baseᵉ
#[derive(Clone, PartialEq)]
struct Term {
    top: f64,
    bottom: f64,
    powers: Vec<(Expression, f64)>,
}

/// Formulas by number, each a sum of terms.
#[derive(Default)]
struct Formulas(Vec<Vec<Term>>);

fn number(value: f64) -> Expression {
    Form::Number { value, unit: None }.into()
}

fn product(mut factors: Vec<Expression>) -> Expression {
    if factors.len() == 1 {
        factors.remove(0)
    } else {
        Form::Product(factors.into_iter().map(|own| (false, own)).collect()).into()
    }
}

impl Term {
    fn new(top: f64, bottom: f64, mut powers: Vec<(Expression, f64)>) -> Self {
        let (mut a, mut b) =
            if top.fract() == 0.0 && bottom.fract() == 0.0 { (top.abs(), bottom.abs()) } else { (1.0, 0.0) };
        while b > 0.0 {
            (a, b) = (b, a % b);
        }
        powers.retain(|(_, power)| *power != 0.0);
        let common = a.copysign(bottom);
        Self { top: top / common, bottom: bottom / common, powers }
    }

    fn times(&self, other: &Self) -> Self {
        let mut powers = self.powers.clone();
        for (base, power) in &other.powers {
            match powers.iter_mut().find(|(own, _)| own == base) {
                Some((_, own)) => *own += power,
                None => powers.push((base.clone(), *power)),
            }
        }
        Self::new(self.top * other.top, self.bottom * other.bottom, powers)
    }

    /// Without its sign.
    fn expression(&self) -> Expression {
        let side = |coefficient: f64, sign: f64| {
            let powers =
                self.powers.iter().filter(|(_, power)| power * sign > 0.0).map(|(base, power)| match power.abs() {
                    1.0 => base.clone(),
                    0.5 => Form::Call("sqrt".into(), vec![base.clone()]).into(),
                    power => Form::Power(base.clone().into(), number(power).into()).into(),
                });
            (coefficient != 1.0).then(|| number(coefficient)).into_iter().chain(powers).collect::<Vec<Expression>>()
        };
        let (top, bottom) = (side(self.top.abs(), 1.0), side(self.bottom, -1.0));
        let top = if top.is_empty() { number(1.0) } else { product(top) };
        if bottom.is_empty() { top } else { Form::Product(vec![(false, top), (true, product(bottom))]).into() }
    }
}

impl Formulas {
    fn push(&mut self, mut terms: Vec<Term>) -> usize {
        terms.retain(|term| term.top != 0.0);
        self.0.push(terms);
        self.0.len() - 1
    }

    fn atom(&mut self, form: Form) -> usize {
        self.push(vec![Term::new(1.0, 1.0, vec![(form.into(), 1.0)])])
    }

    fn expression(&self, id: usize) -> Expression {
        let mut terms: Vec<(bool, Expression)> =
            self.0[id].iter().map(|term| (term.top < 0.0, term.expression())).collect();
        match terms[..] {
            [] => number(0.0),
            [(false, _)] => terms.remove(0).1,
            _ => Form::Sum(terms).into(),
        }
    }

    /// A sum stays in its brackets.
    fn term(&self, id: usize) -> Term {
        match &self.0[id][..] {
            [] => Term::new(0.0, 1.0, Vec::new()),
            [only] => only.clone(),
            _ => Term::new(1.0, 1.0, vec![(self.expression(id), 1.0)]),
        }
    }

    fn power(&self, id: usize, power: f64) -> Term {
        let Term { top, bottom, powers } = self.term(id);
        // (x²)^½ is not x.
        if power.fract() != 0.0 || power.abs() > 12.0 || top == 0.0 {
            return Term::new(1.0, 1.0, vec![(self.expression(id), power)]);
        }
        let [top, bottom] = if power < 0.0 { [bottom, top] } else { [top, bottom] }.map(|x| libm::pow(x, power.abs()));
        Term::new(top, bottom, powers.into_iter().map(|(base, own)| (base, own * power)).collect())
    }
}

impl Algebra for Formulas {
    type Number = usize;

    fn constant(&mut self, value: f64) -> usize {
        match value {
            std::f64::consts::LN_10 => self.atom(Form::Call("ln".into(), vec![number(10.0)])),
            std::f64::consts::LN_2 => self.atom(Form::Call("ln".into(), vec![number(2.0)])),
            _ => self.push(vec![Term::new(value, 1.0, Vec::new())]),
        }
    }

    fn apply(&mut self, operator: Operator, a: usize, b: usize) -> usize {
        let exponent = self.term(b);
        let terms = match operator {
            Operator::Add => {
                let mut terms = self.0[a].clone();
                for term in &self.0[b] {
                    let is_like = |own: &&mut Term| {
                        own.powers.len() == term.powers.len()
                            && own.powers.iter().all(|power| term.powers.contains(power))
                    };
                    match terms.iter_mut().find(is_like) {
                        Some(own) => {
                            *own = Term::new(
                                own.top * term.bottom + term.top * own.bottom,
                                own.bottom * term.bottom,
                                own.powers.clone(),
                            )
                        }
                        None => terms.push(term.clone()),
                    }
                }
                terms
            }
            Operator::Neg => self.0[a].iter().map(|term| Term { top: -term.top, ..term.clone() }).collect(),
            Operator::Sub => {
                let negative = self.neg(b);
                return self.add(a, negative);
            }
            Operator::Mul if self.term(a) == Term::new(1.0, 1.0, Vec::new()) => return b,
            Operator::Mul => vec![self.term(a).times(&self.term(b))],
            Operator::Div => vec![self.term(a).times(&self.power(b, -1.0))],
            Operator::Sqrt => vec![self.power(a, 0.5)],
            Operator::Pow if exponent.powers.is_empty() && exponent.bottom <= 2.0 => {
                vec![self.power(a, exponent.top / exponent.bottom)]
            }
            Operator::Pow => return self.atom(Form::Power(self.expression(a).into(), self.expression(b).into())),
            _ => {
                let arguments = [a, b].into_iter().take(operator.arity()).map(|id| self.expression(id)).collect();
                return self.atom(Form::Call(operator.name().into(), arguments));
            }
        };
        self.push(terms)
    }

    fn is_zero(&self, x: usize) -> bool {
        self.0[x].is_empty()
    }
}

fn lower(expression: &Expression, by: &str, algebra: &mut Dual<Formulas>) -> Option<[usize; 2]> {
    let mut fold = |parts: &[(bool, Expression)], start: f64, ways: [Operator; 2]| {
        parts.iter().try_fold(algebra.constant(start), |all, (inverse, part)| {
            lower(part, by, algebra).map(|own| algebra.apply(ways[usize::from(*inverse)], all, own))
        })
    };
    match &expression.form {
        Form::Sum(terms) => fold(terms, 0.0, [Operator::Add, Operator::Sub]),
        Form::Product(factors) => fold(factors, 1.0, [Operator::Mul, Operator::Div]),
        Form::Number { value, unit: None } => Some(algebra.constant(*value)),
        Form::Number { .. } | Form::Name(_) => Some([
            algebra.0.atom(expression.form.clone()),
            algebra.0.constant(f64::from(expression.name() == Some(by))),
        ]),
        Form::Negative(inner) => lower(inner, by, algebra).map(|own| algebra.neg(own)),
        Form::Power(base, exponent) => {
            lower(base, by, algebra).zip(lower(exponent, by, algebra)).map(|(a, b)| algebra.apply(Operator::Pow, a, b))
        }
        Form::Call(function, arguments) => {
            let (a, b) = (lower(arguments.first()?, by, algebra)?, lower(arguments.last()?, by, algebra)?);
            match function.as_str() {
                "kelvin" => {
                    Some([algebra.0.atom(Form::Call(function.clone(), vec![algebra.0.expression(a[0])])), a[1]])
                }
                _ => Some(algebra.apply(Operator::named(function).filter(|own| own.arity() == arguments.len())?, a, b)),
            }
        }
    }
}

/// None for complex arithmetic.
pub fn derivative(expression: &Expression, by: &str) -> Option<Expression> {
    let mut algebra = Dual(Formulas::default());
    lower(expression, by, &mut algebra).map(|[_, derivative]| algebra.0.expression(derivative))
}
