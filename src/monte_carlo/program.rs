//! The tape, compiled to run a block of trials at a time: exact inputs are folded away, inputs are drawn just
//! before they are needed, and registers are reused so that they stay in cache.

use super::BLOCK;
use super::source::Source;
use crate::diagnostic::Fault;
use crate::model::{Block, Model};
use crate::numeric::matrix::{self, Matrix};
use crate::numeric::norm;
use crate::tape::{Algebra, Id, Node, Operator, Tape};
use std::collections::HashMap;

/// Places are tape nodes at first, and registers once those are allocated.
#[derive(Clone, Copy)]
struct Operation {
    operator: Operator,
    out: usize,
    a: usize,
    b: usize,
}

/// Newton's method on one block of implicit equations, in every trial at once.
struct Solve {
    unknowns: Vec<usize>,
    /// For each unknown: its estimate, its spread, and the step below which it has converged.
    starts: Vec<[f64; 3]>,
    body: Vec<Operation>,
    residuals: Vec<usize>,
    jacobian: Vec<usize>,
}

enum Instruction {
    Draw(Source, Vec<usize>),
    Apply(Operation),
    Solve(Solve),
}

impl Instruction {
    fn places(&mut self, visit: &mut dyn FnMut(&mut usize)) {
        let operation = |own: &mut Operation, visit: &mut dyn FnMut(&mut usize)| {
            visit(&mut own.a);
            visit(&mut own.b);
            visit(&mut own.out);
        };
        match self {
            Self::Draw(_, outs) => outs.iter_mut().for_each(visit),
            Self::Apply(own) => operation(own, visit),
            Self::Solve(solve) => {
                solve.unknowns.iter_mut().for_each(&mut *visit);
                solve.body.iter_mut().for_each(|own| operation(own, visit));
                solve.residuals.iter_mut().chain(&mut solve.jacobian).for_each(visit);
            }
        }
    }
}

pub struct Program {
    instructions: Vec<Instruction>,
    registers: Matrix,
    outputs: Vec<usize>,
    scratch: Matrix,
    /// For each phase in the model, whether it has come near −π and near π.
    pub phases: Vec<[bool; 2]>,
    /// The inputs that each output depends on.
    pub inputs_of: Vec<Vec<usize>>,
    /// For each phase, the outputs that depend on it.
    pub outputs_of_phase: Vec<Vec<usize>>,
}

struct Compiler<'a> {
    model: &'a Model,
    tape: Tape,
    ready: Vec<bool>,
    instructions: Vec<Instruction>,
    remarks: &'a mut Vec<Fault>,
}

impl Compiler<'_> {
    fn need(&mut self, id: Id) {
        match self.tape.nodes[id] {
            _ if self.ready[id] => {}
            Node::Input(input) => {
                let source = Source::new(self.model, input, self.remarks);
                let outs: Vec<Id> = source.inputs.iter().map(|&input| self.model.input_nodes[input]).collect();
                outs.iter().for_each(|&out| self.ready[out] = true);
                self.instructions.push(Instruction::Draw(source, outs));
            }
            Node::Apply(operator, a, b) => {
                [a, b].into_iter().for_each(|operand| self.need(operand));
                self.ready[id] = true;
                self.instructions.push(Instruction::Apply(Operation { operator, out: id, a, b }));
            }
            _ => {}
        }
    }

    /// Operations come in the order of the tape, so `need` never goes deeper than one input.
    fn compute(&mut self, order: impl Iterator<Item = Id> + Clone) {
        let is_operation: Vec<bool> = self.tape.nodes.iter().map(|node| matches!(node, Node::Apply(..))).collect();
        order.clone().filter(|&id| is_operation[id]).chain(order).for_each(|id| self.need(id));
    }

    fn solve(&mut self, block: &Block, equations: &[Id]) {
        let order = self.tape.ancestors(equations);
        let (mut moves, mut body) = (vec![false; self.tape.nodes.len()], Vec::new());
        block.unknowns.iter().for_each(|&unknown| moves[unknown] = true);
        for &id in &order {
            if let Node::Apply(operator, a, b) = self.tape.nodes[id]
                && (moves[a] || moves[b])
            {
                moves[id] = true;
                body.push(Operation { operator, out: id, a, b });
            }
        }
        self.compute(order.iter().copied().filter(|&id| !moves[id]));
        let tape = &self.model.tape;
        let start = |(&unknown, &explicit): (&Id, &Id)| {
            let gradient = tape.gradient(explicit, &tape.values);
            let inputs = self.model.inputs.iter().zip(&self.model.input_nodes).filter(|(input, _)| input.u > 0.0);
            let spread = norm(inputs.map(|(input, &node)| input.u * gradient.by[node]));
            // Convergence is quadratic, so the step that passes leaves an error far below this.
            let tolerance = (1e-6 * spread).max(16.0 * gradient.noise);
            [
                tape.values[unknown],
                [spread, tape.values[unknown].abs(), 1.0].into_iter().find(|size| *size > 0.0).unwrap_or(1.0),
                tolerance,
            ]
        };
        let starts = block.unknowns.iter().zip(&block.explicit).map(start).collect();
        let (residuals, jacobian) = equations.split_at(block.residuals.len());
        let (residuals, jacobian) = (residuals.to_vec(), jacobian.to_vec());
        self.instructions.push(Instruction::Solve(Solve {
            unknowns: block.unknowns.clone(),
            starts,
            body,
            residuals,
            jacobian,
        }));
    }
}

/// Turns tape nodes into registers. The register of a constant holds one number.
fn allocate(tape: &Tape, instructions: &mut [Instruction], outputs: &mut [usize]) -> Matrix {
    let mut last_use = vec![0; tape.nodes.len()];
    for (index, instruction) in instructions.iter_mut().enumerate() {
        instruction.places(&mut |place| last_use[*place] = index);
    }
    outputs.iter().for_each(|&output| last_use[output] = usize::MAX);
    let (mut registers, mut free, mut assigned) = (Matrix::new(), Vec::new(), HashMap::new());
    let mut assign = |place: &mut usize, free: &mut Vec<usize>| {
        *place = *assigned.entry(*place).or_insert_with(|| {
            let constant = tape.constant_at(*place);
            free.pop_if(|_| constant.is_none()).unwrap_or_else(|| {
                registers.push(constant.map_or_else(|| vec![0.0; BLOCK], |value| vec![value]));
                registers.len() - 1
            })
        });
    };
    for (index, instruction) in instructions.iter_mut().enumerate() {
        // Freed only afterwards: an operation never writes where it reads, and a loop keeps what it needs.
        let mut done = Vec::new();
        instruction.places(&mut |place| {
            let ends = last_use[*place] == index && tape.constant_at(*place).is_none();
            assign(place, &mut free);
            done.extend((ends && !done.contains(place)).then_some(*place));
        });
        free.extend(done);
    }
    outputs.iter_mut().for_each(|output| assign(output, &mut free));
    registers
}

impl Program {
    pub fn new(model: &Model, remarks: &mut Vec<Fault>) -> Self {
        let mut tape = model.tape.clone();
        let exact = model.inputs.iter().zip(&model.input_nodes).filter(|(input, _)| input.u == 0.0);
        let constants: HashMap<Id, Id> = exact.map(|(input, &node)| (node, tape.constant(input.value))).collect();
        let mut outputs =
            tape.rewrite(&model.outputs.iter().map(|output| output.node).collect::<Vec<Id>>(), &constants);
        let equations: Vec<Vec<Id>> = model
            .blocks
            .iter()
            .map(|block| tape.rewrite(&[block.residuals.as_slice(), &block.jacobian].concat(), &constants))
            .collect();

        let reach = |output: &Id| {
            let mut order = tape.ancestors(&[*output]);
            for (block, equations) in model.blocks.iter().zip(&equations).rev() {
                if block.unknowns.iter().any(|unknown| order.binary_search(unknown).is_ok()) {
                    order = tape.ancestors(&[order.as_slice(), equations].concat());
                }
            }
            order
        };
        let reaches: Vec<Vec<Id>> = outputs.iter().map(reach).collect();
        let inputs_of = reaches.iter().map(|order| tape.inputs_of(order)).collect();

        let mut compiler =
            Compiler { model, ready: vec![false; tape.nodes.len()], tape, instructions: Vec::new(), remarks };
        model.blocks.iter().zip(&equations).for_each(|(block, equations)| compiler.solve(block, equations));
        compiler.compute(compiler.tape.ancestors(&outputs).into_iter());
        let Compiler { tape, mut instructions, .. } = compiler;
        let outputs_of_phase: Vec<Vec<usize>> = instructions
            .iter()
            .filter_map(|instruction| match instruction {
                Instruction::Apply(Operation { operator: Operator::Atan2, out, .. }) => Some(out),
                _ => None,
            })
            .map(|phase| (0..outputs.len()).filter(|&output| reaches[output].binary_search(phase).is_ok()).collect())
            .collect();
        let registers = allocate(&tape, &mut instructions, &mut outputs);
        let (phases, scratch) = (vec![[false; 2]; outputs_of_phase.len()], vec![vec![0.0; BLOCK]; 2]);
        Self { instructions, registers, outputs, scratch, phases, inputs_of, outputs_of_phase }
    }

    /// Runs the first `count` trials of a block, and appends each output's values. An invalid trial is included.
    pub fn run(&mut self, seed: u64, block: usize, count: usize, columns: &mut [Vec<f64>]) {
        let (registers, mut phases) = (&mut self.registers, self.phases.iter_mut());
        for instruction in &self.instructions {
            match instruction {
                Instruction::Draw(source, outs) => {
                    let mut taken: Matrix = outs.iter().map(|&out| std::mem::take(&mut registers[out])).collect();
                    source.fill(seed, block, &mut taken, &mut self.scratch);
                    outs.iter().zip(taken).for_each(|(&out, values)| registers[out] = values);
                }
                Instruction::Apply(operation) => {
                    operation.run(registers, &mut self.scratch);
                    if let Some(near) = (operation.operator == Operator::Atan2).then(|| phases.next()).flatten() {
                        let beyond = |sign: f64| {
                            registers[operation.out][..count]
                                .iter()
                                .fold(0, |found, x| found | u64::from(sign * x > 3.0))
                                != 0
                        };
                        *near = [near[0] || beyond(-1.0), near[1] || beyond(1.0)];
                    }
                }
                Instruction::Solve(solve) => solve.run(registers, &mut self.scratch),
            }
        }
        for (column, &output) in columns.iter_mut().zip(&self.outputs) {
            match &registers[output][..] {
                [constant] => column.resize(column.len() + count, *constant),
                values => column.extend_from_slice(&values[..count]),
            }
        }
    }
}

/// Makes a model's draws and nothing else: the floor that the benchmark prints.
#[cfg(target_arch = "wasm32")]
pub fn draw_only(model: &Model, trials: usize) {
    let mut program = Program::new(model, &mut Vec::new());
    program.instructions.retain(|instruction| matches!(instruction, Instruction::Draw(..)));
    (0..trials / BLOCK).for_each(|block| program.run(0, block, BLOCK, &mut []));
}

impl Operation {
    fn run(&self, registers: &mut Matrix, scratch: &mut Matrix) {
        #[inline(always)]
        fn each(out: &mut [f64], values: &[f64], f: impl Fn(f64) -> f64) {
            out.iter_mut().zip(values).for_each(|(out, x)| *out = f(*x));
        }
        let mut out = std::mem::take(&mut registers[self.out]);
        match (self.operator, &registers[self.a][..], &registers[self.b][..]) {
            (operator, &[a], &[b]) => out.fill(operator.value(a, b)),
            (Operator::Add, &[c], values) | (Operator::Add, values, &[c]) => each(&mut out, values, |x| x + c),
            (Operator::Mul, &[c], values) | (Operator::Mul, values, &[c]) => each(&mut out, values, |x| x * c),
            (Operator::Sub, &[c], values) => each(&mut out, values, |x| c - x),
            (Operator::Sub, values, &[c]) => each(&mut out, values, |x| x - c),
            (Operator::Div, &[c], values) => each(&mut out, values, |x| c / x),
            (operator, &[c], values) => {
                scratch[0].fill(c);
                operator.values(&mut out, &scratch[0], values);
            }
            (operator, values, &[c]) => {
                scratch[0].fill(c);
                operator.values(&mut out, values, &scratch[0]);
            }
            (operator, a, b) => operator.values(&mut out, a, b),
        }
        registers[self.out] = out;
    }
}

impl Solve {
    /// Each trial starts from the estimate. One whose Newton correction grows goes back half-way; one that has
    /// not converged in the end has no root, and is left as NaN.
    fn run(&self, registers: &mut Matrix, scratch: &mut Matrix) {
        let n = self.unknowns.len();
        self.unknowns.iter().zip(&self.starts).for_each(|(&unknown, [start, ..])| registers[unknown].fill(*start));
        let (mut active, mut sizes, mut steps): (Vec<usize>, _, _) =
            ((0..BLOCK).collect(), vec![f64::INFINITY; BLOCK], vec![0.0; n * BLOCK]);
        let (mut a, mut b) = (vec![0.0; n * n], vec![0.0; n]);
        for _ in 0..100 {
            self.body.iter().for_each(|operation| operation.run(registers, scratch));
            active.retain(|&trial| {
                let at = |register: usize| registers[register].get(trial).copied().unwrap_or(registers[register][0]);
                let slope = if n == 1 {
                    let (h, slope) = (at(self.residuals[0]), at(self.jacobian[0]));
                    b[0] = if h == 0.0 { 0.0 } else { h / slope };
                    slope
                } else {
                    a.iter_mut()
                        .zip(&self.jacobian)
                        .chain(b.iter_mut().zip(&self.residuals))
                        .for_each(|(x, &register)| *x = at(register));
                    if matrix::solve(&mut a, &mut b) { 1.0 } else { f64::NAN }
                };
                // One equation is judged by its residual; a system by its correction, which needs no scale for each.
                let size = if n == 1 {
                    (b[0] * slope).abs()
                } else {
                    slope * b.iter().zip(&self.starts).map(|(b, start)| (b / start[1]).abs()).sum::<f64>()
                };
                let (is_better, mut has_converged) = (size < sizes[trial], size.is_finite());
                for (j, (&unknown, [.., tolerance])) in self.unknowns.iter().zip(&self.starts).enumerate() {
                    let (y, step) = (&mut registers[unknown][trial], &mut steps[trial * n + j]);
                    has_converged &= b[j].abs() <= tolerance + 1e-14 * y.abs();
                    *step = if is_better { b[j] } else { *step / 2.0 };
                    *y += if is_better { -*step } else { *step };
                }
                sizes[trial] = if is_better { size } else { sizes[trial] };
                !has_converged
            });
            if active.is_empty() {
                return;
            }
        }
        self.unknowns.iter().for_each(|&unknown| active.iter().for_each(|&trial| registers[unknown][trial] = f64::NAN));
    }
}
