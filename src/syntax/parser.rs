//! Tokens into a tree, by recursive descent.

use super::lexer::{Token, tokens};
use super::{Equation, Expression, Form};
use crate::diagnostic::{Fault, Span, error};
use crate::limits;
use crate::message::excerpt;

/// Every line that is not blank: its equation, or what is wrong with it.
pub fn parse(text: &str) -> Vec<Result<Equation, Fault>> {
    if let Err(fault) = limits::EQUATION_BYTES.check(text.len()) {
        return vec![Err(fault.at_key(&["model"]))];
    }
    let line = |(index, text)| match tokens(text, index + 1) {
        Ok(tokens) if tokens.len() == 1 => None,
        Ok(tokens) => Some(Parser { text, tokens, next: 0, depth: 0 }.equation()),
        Err(fault) => Some(Err(fault)),
    };
    text.lines().enumerate().filter_map(line).collect()
}

struct Parser<'a> {
    text: &'a str,
    tokens: Vec<(Token, Span)>,
    next: usize,
    depth: usize,
}

type Parsed = Result<Expression, Fault>;

impl Parser<'_> {
    fn peek(&self) -> &(Token, Span) {
        &self.tokens[self.next]
    }

    fn eat(&mut self, sign: char) -> bool {
        let found = self.peek().0 == Token::Sign(sign);
        self.next += usize::from(found);
        found
    }

    fn quote(&self, span: Span) -> String {
        excerpt(&self.text.chars().skip(span.column - 1).take(span.length).collect::<String>())
    }

    /// From `start` to the last token taken.
    fn since(&self, start: Span, form: Form) -> Expression {
        Expression { form, span: start.to(self.tokens[self.next - 1].1) }
    }

    fn equation(&mut self) -> Result<Equation, Fault> {
        let left = self.sum()?;
        if self.peek().0 == Token::End {
            return Err(error!("syntax.no_equals", text = self.quote(left.span)).at(left.span));
        }
        if !self.eat('=') {
            return Err(self.unexpected());
        }
        let right = self.sum()?;
        if self.peek().0 == Token::End { Ok(Equation { left, right }) } else { Err(self.unexpected()) }
    }

    /// The next token cannot follow a finished expression.
    fn unexpected(&self) -> Fault {
        let ((token, span), (before, before_span)) = (self.peek(), &self.tokens[self.next - 1]);
        let fault = match token {
            Token::Sign(',') if matches!(before, Token::Number(_)) => error!("syntax.decimal_comma"),
            Token::Sign(')') => error!("syntax.unopened"),
            Token::Sign('=') => error!("syntax.second_equals"),
            Token::Unit(_) => error!("syntax.unit_place"),
            Token::Number(_) | Token::Name(_) | Token::Sign('(') => {
                error!("syntax.no_operator", before = self.quote(*before_span), text = self.quote(*span))
            }
            _ => error!("syntax.character", text = self.quote(*span)),
        };
        fault.at(*span)
    }

    fn chain(
        &mut self,
        signs: [char; 2],
        part: fn(&mut Self) -> Parsed,
        form: fn(Vec<(bool, Expression)>) -> Form,
    ) -> Parsed {
        let start = self.peek().1;
        let mut parts = vec![(false, part(self)?)];
        while let Some(sign) = signs.into_iter().find(|sign| self.eat(*sign)) {
            parts.push((sign == signs[1], part(self)?));
        }
        Ok(if parts.len() == 1 { parts.swap_remove(0).1 } else { self.since(start, form(parts)) })
    }

    fn sum(&mut self) -> Parsed {
        self.chain(['+', '-'], |parser| parser.chain(['*', '/'], Self::signed, Form::Product), Form::Sum)
    }

    fn signed(&mut self) -> Parsed {
        let start = self.peek().1;
        limits::NESTING.check(self.depth).map_err(|fault| fault.at(start))?;
        self.depth += 1;
        let expression = if self.eat('-') {
            let inner = self.signed()?;
            self.since(start, Form::Negative(Box::new(inner)))
        } else if self.eat('+') {
            self.signed()?
        } else {
            self.power()?
        };
        self.depth -= 1;
        Ok(expression)
    }

    fn power(&mut self) -> Parsed {
        let start = self.peek().1;
        let mut base = self.atom()?;
        if let (Token::Superscript(value), span) = self.peek().clone() {
            self.next += 1;
            let exponent = Expression { form: Form::Number { value, unit: None }, span };
            base = self.since(start, Form::Power(Box::new(base), Box::new(exponent)));
        }
        if self.eat('^') {
            let exponent = self.signed()?;
            base = self.since(start, Form::Power(Box::new(base), Box::new(exponent)));
        }
        Ok(base)
    }

    fn close(&mut self, opening: Span) -> Result<(), Fault> {
        if self.eat(')') {
            return Ok(());
        }
        match self.peek().0 {
            Token::End | Token::Sign('=') => Err(error!("syntax.unclosed", bracket = "(", closing = ")").at(opening)),
            _ => Err(self.unexpected()),
        }
    }

    fn atom(&mut self) -> Parsed {
        let (token, start) = self.peek().clone();
        if token == Token::End {
            let last = self.tokens[self.next - 1].1;
            return Err(error!("syntax.ends_early", text = self.quote(last)).at(last));
        }
        self.next += 1;
        let (following, opening) = self.peek().clone();
        let form = match (token, following) {
            (Token::Number(value), Token::Unit(unit)) => {
                self.next += 1;
                Form::Number { value, unit: Some(unit) }
            }
            (Token::Number(value), _) => Form::Number { value, unit: None },
            (Token::Name(name), Token::Sign('(')) => {
                self.next += 1;
                let mut arguments = vec![self.sum()?];
                while self.eat(',') {
                    arguments.push(self.sum()?);
                }
                self.close(opening)?;
                Form::Call(name, arguments)
            }
            (Token::Name(name), _) => Form::Name(name),
            (Token::Sign('('), _) => {
                let inner = self.sum()?;
                self.close(start)?;
                return Ok(inner);
            }
            _ => return Err(error!("syntax.no_operand", text = self.quote(start)).at(start)),
        };
        Ok(self.since(start, form))
    }
}
