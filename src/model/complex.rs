//! Complex arithmetic, lowered to real operations (JCGM 102 6.4). Every function takes its principal value.

use crate::tape::{Algebra, Id, Operator, Tape};
use std::f64::consts::{FRAC_PI_2, LN_2, LN_10};

/// [re, im]
pub type Complex = [Id; 2];

impl Tape {
    pub fn real(&mut self, re: Id) -> Complex {
        [re, self.constant(0.0)]
    }

    fn each(&mut self, operator: Operator, [a, b]: Complex, [c, d]: Complex) -> Complex {
        [self.apply(operator, a, c), self.apply(operator, b, d)]
    }

    fn scaled(&mut self, factor: f64, z: Complex) -> Complex {
        z.map(|part| self.with(factor, Operator::Mul, part))
    }

    /// `constant` ± z
    fn offset(&mut self, constant: f64, operator: Operator, z: Complex) -> Complex {
        let constant = self.constant(constant);
        let constant = self.real(constant);
        self.each(operator, constant, z)
    }

    pub fn conjugate(&mut self, [re, im]: Complex) -> Complex {
        [re, self.with(0.0, Operator::Sub, im)]
    }

    fn times_i(&mut self, [re, im]: Complex) -> Complex {
        [self.with(0.0, Operator::Sub, im), re]
    }

    fn over_i(&mut self, [re, im]: Complex) -> Complex {
        self.conjugate([im, re])
    }

    pub fn polar(&mut self, modulus: Id, phase: Id) -> Complex {
        [Operator::Cos, Operator::Sin].map(|part| {
            let part = self.unary(part, phase);
            self.mul(modulus, part)
        })
    }

    pub fn modulus(&mut self, [re, im]: Complex) -> Id {
        self.apply(Operator::Hypot, re, im)
    }

    pub fn phase(&mut self, [re, im]: Complex) -> Id {
        self.apply(Operator::Atan2, im, re)
    }

    pub fn complex_binary(&mut self, operator: Operator, z: Complex, w: Complex) -> Complex {
        match operator {
            Operator::Mul | Operator::Div if self.is_zero(w[1]) => self.each(operator, z, [w[0]; 2]),
            Operator::Mul if self.is_zero(z[1]) => self.each(operator, [z[0]; 2], w),
            Operator::Mul => {
                let ([ac, bd], [ad, bc]) = (self.each(operator, z, w), self.each(operator, z, [w[1], w[0]]));
                [self.sub(ac, bd), self.add(ad, bc)]
            }
            Operator::Div => {
                // Through the modulus, since its square could overflow.
                let (size, conjugate) = (self.modulus(w), self.conjugate(w));
                let direction = self.each(operator, conjugate, [size; 2]);
                let turned = self.complex_binary(Operator::Mul, z, direction);
                self.each(operator, turned, [size; 2])
            }
            Operator::Pow => self.complex_power(z, w),
            _ => self.each(operator, z, w),
        }
    }

    fn complex_power(&mut self, z: Complex, w: Complex) -> Complex {
        let whole = |n: &f64| self.exact[w[0]] && self.is_zero(w[1]) && n.fract() == 0.0 && n.abs() <= 64.0;
        let Some(n) = Some(self.values[w[0]]).filter(whole) else {
            let ln = self.complex_ln(z);
            let [re, im] = self.complex_binary(Operator::Mul, w, ln);
            let size = self.unary(Operator::Exp, re);
            return self.polar(size, im);
        };
        let one = self.constant(1.0);
        let one = self.real(one);
        let power = (0..n.abs() as usize).fold(one, |power, _| self.complex_binary(Operator::Mul, power, z));
        if n < 0.0 { self.complex_binary(Operator::Div, one, power) } else { power }
    }

    fn complex_ln(&mut self, z: Complex) -> Complex {
        let size = self.modulus(z);
        [self.unary(Operator::Ln, size), self.phase(z)]
    }

    /// None for a function that has no complex form here.
    pub fn complex_function(&mut self, operator: Operator, z: Complex) -> Option<Complex> {
        use Operator::*;
        let [x, y] = z;
        Some(match operator {
            Neg => self.scaled(-1.0, z),
            Sqrt | Cbrt => {
                let (size, phase) = (self.modulus(z), self.phase(z));
                let (size, phase) =
                    (self.unary(operator, size), self.with(if operator == Sqrt { 0.5 } else { 1.0 / 3.0 }, Mul, phase));
                self.polar(size, phase)
            }
            Exp => {
                let size = self.unary(Exp, x);
                self.polar(size, y)
            }
            Ln | Log10 | Log2 => {
                let ln = self.complex_ln(z);
                self.scaled(
                    1.0 / if operator == Log10 {
                        LN_10
                    } else if operator == Log2 {
                        LN_2
                    } else {
                        1.0
                    },
                    ln,
                )
            }
            Sinh | Cosh => {
                let [first, second] = if operator == Sinh { [Sinh, Cosh] } else { [Cosh, Sinh] };
                let (sizes, turn) =
                    ([self.unary(first, x), self.unary(second, x)], [self.unary(Cos, y), self.unary(Sin, y)]);
                self.each(Mul, sizes, turn)
            }
            Tanh => {
                let (sinh, cosh) = (self.complex_function(Sinh, z)?, self.complex_function(Cosh, z)?);
                self.complex_binary(Div, sinh, cosh)
            }
            Cos => {
                let turned = self.times_i(z);
                self.complex_function(Cosh, turned)?
            }
            Sin | Tan | Asin | Atan => {
                let hyperbolic =
                    [(Sin, Sinh), (Tan, Tanh), (Asin, Asinh), (Atan, Atanh)].iter().find(|pair| pair.0 == operator)?.1;
                let turned = self.times_i(z);
                let value = self.complex_function(hyperbolic, turned)?;
                self.over_i(value)
            }
            Acos => {
                let asin = self.complex_function(Asin, z)?;
                self.offset(FRAC_PI_2, Sub, asin)
            }
            Asinh | Acosh => {
                let root = if operator == Asinh {
                    let square = self.complex_binary(Mul, z, z);
                    let inner = self.offset(1.0, Add, square);
                    self.complex_function(Sqrt, inner)?
                } else {
                    let (above, below) = (self.offset(1.0, Add, z), self.offset(-1.0, Add, z));
                    let (above, below) = (self.complex_function(Sqrt, above)?, self.complex_function(Sqrt, below)?);
                    self.complex_binary(Mul, above, below)
                };
                let sum = self.each(Add, z, root);
                self.complex_ln(sum)
            }
            Atanh => {
                let (above, below) = (self.offset(1.0, Add, z), self.offset(1.0, Sub, z));
                let (above, below) = (self.complex_ln(above), self.complex_ln(below));
                let difference = self.each(Sub, above, below);
                self.scaled(0.5, difference)
            }
            _ => return None,
        })
    }
}
