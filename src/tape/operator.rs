//! The one table of operators: name, value, value over a block, and partial derivatives.

use crate::numeric::kernels::{self, Kernel};
use std::f64::consts::{FRAC_2_SQRT_PI, LN_2, LN_10};

/// Anything that the operators work on: numbers, numbers with derivatives, places on a tape, formulas.
pub trait Algebra {
    type Number: Copy;

    fn constant(&mut self, value: f64) -> Self::Number;
    fn apply(&mut self, operator: Operator, a: Self::Number, b: Self::Number) -> Self::Number;
    fn is_zero(&self, x: Self::Number) -> bool;

    fn unary(&mut self, operator: Operator, a: Self::Number) -> Self::Number {
        self.apply(operator, a, a)
    }
    fn add(&mut self, a: Self::Number, b: Self::Number) -> Self::Number {
        self.apply(Operator::Add, a, b)
    }
    fn sub(&mut self, a: Self::Number, b: Self::Number) -> Self::Number {
        self.apply(Operator::Sub, a, b)
    }
    fn mul(&mut self, a: Self::Number, b: Self::Number) -> Self::Number {
        self.apply(Operator::Mul, a, b)
    }
    fn div(&mut self, a: Self::Number, b: Self::Number) -> Self::Number {
        self.apply(Operator::Div, a, b)
    }
    fn neg(&mut self, a: Self::Number) -> Self::Number {
        self.unary(Operator::Neg, a)
    }
    /// `constant` ∘ `a`
    fn with(&mut self, constant: f64, operator: Operator, a: Self::Number) -> Self::Number {
        let constant = self.constant(constant);
        self.apply(operator, constant, a)
    }
    fn reciprocal(&mut self, a: Self::Number) -> Self::Number {
        self.with(1.0, Operator::Div, a)
    }

    /// `seed` times the partial derivative of `value` = `operator`(a, b) by a, or by b if `second`.
    /// A zero seed gives zero, even where the partial derivative does not exist.
    fn chain(
        &mut self,
        operator: Operator,
        second: bool,
        [a, b, value]: [Self::Number; 3],
        seed: Self::Number,
    ) -> Self::Number {
        use Operator::*;
        if self.is_zero(seed) {
            return seed;
        }
        let (own, other) = if second { (b, a) } else { (a, b) };
        let (divides, factor) = match (operator, second) {
            (Add, _) | (Sub, false) => return seed,
            (Sub | Neg, _) => return self.neg(seed),
            (Sign, _) => return self.constant(0.0),
            (Mul, _) => (false, other),
            (Div, false) => (true, b),
            (Div, true) => {
                let ratio = self.div(value, b);
                (false, self.neg(ratio))
            }
            (Pow, false) if self.is_zero(b) => return b,
            (Pow, false) => {
                let one = self.constant(1.0);
                let less_one = self.sub(b, one);
                let power = self.apply(Pow, a, less_one);
                (false, self.mul(b, power))
            }
            (Pow | Hypot, _) if self.is_zero(value) => return value,
            (Pow, true) => {
                let ln = self.unary(Ln, a);
                (false, self.mul(value, ln))
            }
            (Hypot, _) => (false, self.div(own, value)),
            (Atan2, _) => {
                let radius = self.apply(Hypot, a, b);
                let across = if second { self.neg(a) } else { b };
                let cosine = self.div(across, radius);
                (false, self.div(cosine, radius))
            }
            (Min | Max, _) => {
                let lead = if operator == Max { self.sub(own, other) } else { self.sub(other, own) };
                let sign = self.unary(Sign, lead);
                let twice = self.with(1.0, Add, sign);
                (false, self.with(0.5, Mul, twice))
            }
            (Abs, _) => (false, self.unary(Sign, a)),
            (Sqrt, _) => (true, self.with(2.0, Mul, value)),
            (Cbrt, _) => {
                let square = self.mul(value, value);
                (true, self.with(3.0, Mul, square))
            }
            (Exp, _) => (false, value),
            (Ln, _) => (true, a),
            (Log10, _) => (true, self.with(LN_10, Mul, a)),
            (Log2, _) => (true, self.with(LN_2, Mul, a)),
            (Sin, _) => (false, self.unary(Cos, a)),
            (Cos, _) => {
                let sine = self.unary(Sin, a);
                (false, self.neg(sine))
            }
            (Sinh, _) => (false, self.unary(Cosh, a)),
            (Cosh, _) => (false, self.unary(Sinh, a)),
            (Tan | Tanh, _) => {
                let cosine = self.unary(if operator == Tan { Cos } else { Cosh }, a);
                (true, self.mul(cosine, cosine))
            }
            (Asin | Acos | Atan | Asinh | Acosh | Atanh, _) => {
                let square = self.mul(a, a);
                let inner = match operator {
                    Atan | Asinh => self.with(1.0, Add, square),
                    Acosh => self.with(-1.0, Add, square),
                    _ => self.with(1.0, Sub, square),
                };
                let divisor = if matches!(operator, Atan | Atanh) { inner } else { self.unary(Sqrt, inner) };
                (true, if operator == Acos { self.neg(divisor) } else { divisor })
            }
            (Erf, _) => {
                let square = self.mul(a, a);
                let exponent = self.neg(square);
                let bell = self.unary(Exp, exponent);
                (false, self.with(FRAC_2_SQRT_PI, Mul, bell))
            }
        };
        if divides { self.div(seed, factor) } else { self.mul(seed, factor) }
    }
}

/// A row is: variant, the function's name in equations, number of arguments, and a kernel or an expression.
macro_rules! operators {
    (@one $a:ident $b:ident [$kernel:ident]) => { kernels::$kernel::one($a, $b) };
    (@one $a:ident $b:ident ($value:expr)) => { $value };
    (@many $out:ident $a:ident $b:ident [$kernel:ident]) => { kernels::$kernel::many($out, $a, $b) };
    (@many $out:ident $a:ident $b:ident ($value:expr)) => {
        for ((out, &$a), &$b) in $out.iter_mut().zip($a).zip($b) {
            let _ = $b;
            *out = $value;
        }
    };
    (|$a:ident, $b:ident| $($variant:ident $name:literal $arity:literal $rule:tt,)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum Operator { $($variant,)* }

        impl Operator {
            pub const ALL: &[Self] = &[$(Self::$variant,)*];

            pub fn name(self) -> &'static str {
                match self { $(Self::$variant => $name,)* }
            }

            pub fn arity(self) -> usize {
                match self { $(Self::$variant => $arity,)* }
            }

            pub fn value(self, $a: f64, $b: f64) -> f64 {
                match self { $(Self::$variant => operators!(@one $a $b $rule),)* }
            }

            /// One dispatch, then a loop that the compiler can vectorise.
            pub fn values(self, out: &mut [f64], $a: &[f64], $b: &[f64]) {
                match self { $(Self::$variant => operators!(@many out $a $b $rule),)* }
            }
        }
    };
}

operators! { |a, b|
    Add "+" 2 (a + b),
    Sub "-" 2 (a - b),
    Mul "*" 2 (a * b),
    Div "/" 2 (a / b),
    Pow "^" 2 (libm::pow(a, b)),
    Neg "-" 1 (-a),
    Sign "sgn" 1 (if a == 0.0 { 0.0 } else { a.signum() }),
    Abs "abs" 1 (a.abs()),
    // Unlike f64::min and max, these keep a NaN, so that an invalid trial stays invalid.
    Min "min" 2 (if a < b || a.is_nan() { a } else { b }),
    Max "max" 2 (if a > b || a.is_nan() { a } else { b }),
    Sqrt "sqrt" 1 (a.sqrt()),
    Cbrt "cbrt" 1 (libm::cbrt(a)),
    Hypot "hypot" 2 [Hypot],
    Exp "exp" 1 [Exp],
    Ln "ln" 1 [Ln],
    Log10 "log10" 1 (libm::log10(a)),
    Log2 "log2" 1 (libm::log2(a)),
    Sin "sin" 1 [Sin],
    Cos "cos" 1 [Cos],
    Tan "tan" 1 (libm::tan(a)),
    Asin "asin" 1 (libm::asin(a)),
    Acos "acos" 1 (libm::acos(a)),
    Atan "atan" 1 (libm::atan(a)),
    Atan2 "atan2" 2 [Atan2],
    Sinh "sinh" 1 (libm::sinh(a)),
    Cosh "cosh" 1 (libm::cosh(a)),
    Tanh "tanh" 1 (libm::tanh(a)),
    Asinh "asinh" 1 (libm::asinh(a)),
    Acosh "acosh" 1 (libm::acosh(a)),
    Atanh "atanh" 1 (libm::atanh(a)),
    Erf "erf" 1 (libm::erf(a)),
}

impl Operator {
    /// The operators that an equation can call by name.
    pub fn functions() -> impl Iterator<Item = Self> {
        Self::ALL.iter().copied().filter(|operator| operator.name().len() > 1 && *operator != Self::Sign)
    }

    /// `log` is the natural logarithm.
    pub fn named(name: &str) -> Option<Self> {
        Self::functions().find(|operator| operator.name() == if name == "log" { "ln" } else { name })
    }
}
