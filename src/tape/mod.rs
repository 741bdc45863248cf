//! The model as a list of real operations. Values, derivatives and blocks of trials all run from it.

mod derivative;
mod operator;

use crate::diagnostic::Span;
#[cfg(any(target_arch = "wasm32", test))]
pub use derivative::Dual;
pub use operator::{Algebra, Operator};
use std::collections::HashMap;

/// A place on the tape. An operation comes after its operands.
pub type Id = usize;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Node {
    /// The bits of a number.
    Constant(u64),
    Input(usize),
    /// An unknown of the implicit equations.
    Unknown(usize),
    /// An operator of one argument has it twice.
    Apply(Operator, Id, Id),
}

/// Equal subexpressions are stored once, and operations on constants are folded.
#[derive(Clone, Default)]
pub struct Tape {
    pub nodes: Vec<Node>,
    /// The value of each node at the estimates.
    pub values: Vec<f64>,
    /// Whether a node depends on nothing that is uncertain.
    pub exact: Vec<bool>,
    /// Where in the equations each node first arose.
    pub spans: Vec<Span>,
    /// The span that new nodes get.
    pub span: Span,
    known: HashMap<Node, Id>,
}

impl Tape {
    pub fn push(&mut self, node: Node, value: f64, exact: bool) -> Id {
        *self.known.entry(node).or_insert_with(|| {
            self.nodes.push(node);
            self.values.push(value);
            self.exact.push(exact);
            self.spans.push(self.span);
            self.nodes.len() - 1
        })
    }

    pub fn constant_at(&self, id: Id) -> Option<f64> {
        matches!(self.nodes[id], Node::Constant(_)).then(|| self.values[id])
    }

    /// The nodes that `roots` need, themselves included, in order.
    pub fn ancestors(&self, roots: &[Id]) -> Vec<Id> {
        let mut needed = vec![false; roots.iter().max().map_or(0, |last| last + 1)];
        roots.iter().for_each(|&root| needed[root] = true);
        for id in (0..needed.len()).rev() {
            if let (true, Node::Apply(_, a, b)) = (needed[id], self.nodes[id]) {
                (needed[a], needed[b]) = (true, true);
            }
        }
        (0..needed.len()).filter(|&id| needed[id]).collect()
    }

    /// The inputs that `roots` depend on.
    pub fn inputs_of(&self, roots: &[Id]) -> Vec<usize> {
        let input = |id: Id| if let Node::Input(index) = self.nodes[id] { Some(index) } else { None };
        self.ancestors(roots).into_iter().filter_map(input).collect()
    }

    /// Computes the operations among `order` afresh, from the inputs and unknowns in `values`.
    pub fn evaluate(&self, order: &[Id], values: &mut [f64]) {
        for &id in order {
            if let Node::Apply(operator, a, b) = self.nodes[id] {
                values[id] = operator.value(values[a], values[b]);
            }
        }
    }

    /// `roots` again, with some nodes replaced by others.
    pub fn rewrite(&mut self, roots: &[Id], replacements: &HashMap<Id, Id>) -> Vec<Id> {
        let mut new = vec![0; self.nodes.len()];
        for id in self.ancestors(roots) {
            self.span = self.spans[id];
            new[id] = match (replacements.get(&id), self.nodes[id]) {
                (Some(&other), _) => other,
                (None, Node::Apply(operator, a, b)) if (new[a], new[b]) != (a, b) => {
                    self.apply(operator, new[a], new[b])
                }
                _ => id,
            };
        }
        roots.iter().map(|&root| new[root]).collect()
    }

    fn simplified(&mut self, operator: Operator, a: Id, b: Id) -> Option<Id> {
        use Operator::{Add, Div, Mul, Pow, Sqrt, Sub};
        let is_input = |id: Id| matches!(self.nodes[id], Node::Input(_));
        Some(match (operator, self.constant_at(a), self.constant_at(b)) {
            (Add, Some(0.0), _) | (Mul, Some(1.0), _) => b,
            (Add | Sub, _, Some(0.0)) | (Mul | Div | Pow, _, Some(1.0)) => a,
            // Only an input is sure to be finite: 0·√x must still fail where x is negative.
            (Mul, Some(0.0), _) if is_input(b) => a,
            (Mul, _, Some(0.0)) if is_input(a) => b,
            (Pow, _, Some(0.5)) => self.unary(Sqrt, a),
            (Pow, _, Some(2.0)) => self.mul(a, a),
            (Pow, _, Some(3.0)) => {
                let square = self.mul(a, a);
                self.mul(square, a)
            }
            (Pow, _, Some(-1.0)) => self.reciprocal(a),
            _ => return None,
        })
    }
}

impl Algebra for Tape {
    type Number = Id;

    fn constant(&mut self, value: f64) -> Id {
        self.push(Node::Constant(value.to_bits()), value, true)
    }

    fn apply(&mut self, operator: Operator, a: Id, b: Id) -> Id {
        let value = operator.value(self.values[a], self.values[b]);
        // A constant that is not finite stays an operation, so that an error can point at it.
        if self.constant_at(a).and(self.constant_at(b)).is_some() && value.is_finite() {
            return self.constant(value);
        }
        self.simplified(operator, a, b).unwrap_or_else(|| {
            let (a, b) = if matches!(operator, Operator::Add | Operator::Mul) { (a.min(b), a.max(b)) } else { (a, b) };
            self.push(Node::Apply(operator, a, b), value, self.exact[a] && self.exact[b])
        })
    }

    fn is_zero(&self, x: Id) -> bool {
        self.constant_at(x) == Some(0.0)
    }
}
