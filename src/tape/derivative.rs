//! Exact derivatives: a reverse sweep for the gradient, and the same sweep on dual numbers for higher orders.

use super::{Algebra, Id, Node, Operator, Tape};

struct Reals;

impl Algebra for Reals {
    type Number = f64;

    fn constant(&mut self, value: f64) -> f64 {
        value
    }

    #[inline]
    fn apply(&mut self, operator: Operator, a: f64, b: f64) -> f64 {
        match operator {
            Operator::Add => a + b,
            Operator::Mul => a * b,
            _ => operator.value(a, b),
        }
    }

    fn is_zero(&self, x: f64) -> bool {
        x == 0.0
    }
}

/// A number and its derivative along one direction.
pub struct Dual<A>(pub A);

impl<A: Algebra> Algebra for Dual<A> {
    type Number = [A::Number; 2];

    fn constant(&mut self, value: f64) -> Self::Number {
        [self.0.constant(value), self.0.constant(0.0)]
    }

    fn apply(&mut self, operator: Operator, [a, da]: Self::Number, [b, db]: Self::Number) -> Self::Number {
        if operator == Operator::Add {
            return [self.0.add(a, b), self.0.add(da, db)];
        }
        let value = self.0.apply(operator, a, b);
        let by_a = self.0.chain(operator, false, [a, b, value], da);
        if operator.arity() == 1 {
            return [value, by_a];
        }
        let by_b = self.0.chain(operator, true, [a, b, value], db);
        [value, self.0.add(by_a, by_b)]
    }

    fn is_zero(&self, [x, dx]: Self::Number) -> bool {
        self.0.is_zero(x) && self.0.is_zero(dx)
    }
}

/// The operands of an operation: (whether it is the second, its place).
fn operands(operator: Operator, a: Id, b: Id) -> impl Iterator<Item = (bool, Id)> {
    [(false, a), (true, b)].into_iter().take(operator.arity())
}

/// The derivative of the last node of `order` by every node that is `wanted`.
fn adjoints<A: Algebra>(
    algebra: &mut A,
    nodes: &[Node],
    order: &[Id],
    values: &[A::Number],
    wanted: &[bool],
) -> Vec<A::Number> {
    let mut adjoints = vec![algebra.constant(0.0); nodes.len()];
    if let Some(&root) = order.last() {
        adjoints[root] = algebra.constant(1.0);
    }
    for &id in order.iter().rev() {
        let Node::Apply(operator, a, b) = nodes[id] else { continue };
        for (second, operand) in operands(operator, a, b).filter(|&(_, operand)| wanted[operand]) {
            let part = algebra.chain(operator, second, [values[a], values[b], values[id]], adjoints[id]);
            adjoints[operand] = algebra.add(adjoints[operand], part);
        }
    }
    adjoints
}

/// The first derivatives of one node.
pub struct Gradient {
    /// By each node of the tape.
    pub by: Vec<f64>,
    /// A bound on the rounding error of the node's value.
    pub noise: f64,
}

type Jet = [[f64; 2]; 2];

/// How a gradient g changes along a direction l.
pub struct Curvature {
    /// H·l, by each input.
    pub second: Vec<f64>,
    /// ∇(lᵀ·H·l), by each input.
    pub third: Vec<f64>,
}

impl Tape {
    pub fn gradient(&self, root: Id, values: &[f64]) -> Gradient {
        let order = self.ancestors(&[root]);
        let mut by = adjoints(&mut Reals, &self.nodes, &order, values, &vec![true; self.nodes.len()]);
        // The same sweep without signs: what is left where large parts cancel is rounding, not sensitivity.
        let mut size = vec![0.0; self.nodes.len()];
        size[root] = 1.0;
        let mut noise = 0.0;
        for &id in order.iter().rev() {
            let error = (by[id] * values[id]).abs();
            noise += if self.exact[id] || !error.is_finite() { 0.0 } else { f64::EPSILON / 2.0 * error };
            if by[id].abs() < 4.0 * f64::EPSILON * size[id] && size[id].is_finite() {
                (by[id], size[id]) = (0.0, 0.0);
            }
            let Node::Apply(operator, a, b) = self.nodes[id] else { continue };
            for (second, operand) in operands(operator, a, b) {
                size[operand] += Reals.chain(operator, second, [values[a], values[b], values[id]], size[id]).abs();
            }
        }
        Gradient { by, noise }
    }

    /// Puts the derivatives of `root` by each of `leaves` on the tape.
    pub fn differentiate(&mut self, root: Id, leaves: &[Id]) -> Vec<Id> {
        let (nodes, order) = (self.nodes.clone(), self.ancestors(&[root]));
        let mut wanted = vec![false; nodes.len()];
        for &id in &order {
            wanted[id] = leaves.contains(&id) || matches!(nodes[id], Node::Apply(_, a, b) if wanted[a] || wanted[b]);
        }
        let adjoints = adjoints(self, &nodes, &order, &(0..nodes.len()).collect::<Vec<Id>>(), &wanted);
        leaves.iter().map(|&leaf| adjoints[leaf]).collect()
    }

    /// Whether `root` is, by its form, a linear function of what is uncertain.
    pub fn is_linear(&self, root: Id) -> bool {
        self.ancestors(&[root]).into_iter().all(|id| match self.nodes[id] {
            Node::Apply(Operator::Add | Operator::Sub | Operator::Neg, ..) => true,
            Node::Apply(Operator::Mul, a, b) => self.exact[a] || self.exact[b],
            Node::Apply(Operator::Div, _, b) => self.exact[b],
            Node::Apply(..) => self.exact[id],
            _ => true,
        })
    }

    /// The curvature, along `direction`, of the last node of `order`. `inputs` are the places of the inputs.
    pub fn curvature(&self, order: &[Id], inputs: &[Id], direction: &[(usize, f64)]) -> Curvature {
        let mut algebra = Dual(Dual(Reals));
        let mut jets: Vec<Jet> = self.values.iter().map(|&value| [[value, 0.0], [0.0, 0.0]]).collect();
        let mut moved = vec![false; self.nodes.len()];
        for &(input, step) in direction {
            let id = inputs[input];
            (jets[id], moved[id]) = ([[self.values[id], step], [step, 0.0]], true);
        }
        for &id in order {
            if let Node::Apply(operator, a, b) = self.nodes[id]
                && (moved[a] || moved[b])
            {
                (jets[id], moved[id]) = (algebra.apply(operator, jets[a], jets[b]), true);
            }
        }
        let uncertain: Vec<bool> = self.exact.iter().map(|exact| !exact).collect();
        let adjoints = adjoints(&mut algebra, &self.nodes, order, &jets, &uncertain);
        let (second, third) = inputs.iter().map(|&id| adjoints[id][1]).map(|[second, third]| (second, third)).unzip();
        Curvature { second, third }
    }
}
