//! How each input's standard uncertainty is found (JCGM 100 4.2 and 4.3).

use super::{LONGEST, Writer, estimate, figure, formula, of, sum, symbol};
use crate::model::{Basis, Component, Input};
use crate::numeric::square;
use crate::syntax::Expression;

/// √3 rather than 1.732.
fn divisor(component: &Component) -> Expression {
    let root = [2, 3, 6, 12].into_iter().find(|n| (square(component.divisor) - f64::from(*n)).abs() < 1e-12);
    root.map_or_else(|| figure(component.divisor, 4, ""), |n| formula(&format!("sqrt({n})"), &[]))
}

impl Writer<'_> {
    fn mean_and_scatter(&mut self, input: &Input, component: &Component) {
        let (readings, n) = (&input.readings, figure(input.readings.len() as f64, 15, ""));
        let mean = estimate(input.value, component.u, &input.unit);
        // The first two and the last stand for the rest.
        let some = |each: &dyn Fn(Expression) -> Expression| {
            let shown = (0..readings.len()).filter(|index| *index < 3 || *index + 1 == readings.len());
            sum(shown.map(|index| {
                if index == 2 && readings.len() > 4 {
                    symbol("…")
                } else {
                    each(figure(readings[index], 15, &input.unit))
                }
            }))
        };
        let own = symbol(&format!("{}{}i", input.name, if input.name.contains('_') { "," } else { "_" }));
        let (name, all) = (symbol(&input.name), some(&|reading| reading));
        self.chain(
            &name,
            &[formula("Σ(x) / n", &[("x", &own)]), formula("a / n", &[("a", &all), ("n", &n)]), mean.clone()],
        );
        if component.basis == Basis::Readings {
            let squares = some(&|reading| formula("(x - m)^2", &[("x", &reading), ("m", &mean)]));
            let general = formula("sqrt(Σ((x - m)^2) / (n - 1))", &[("x", &own), ("m", &name)]);
            let s = figure(component.u * component.divisor, 4, &input.unit);
            self.chain(&symbol("s"), &[general, formula("sqrt(a / (n - 1))", &[("a", &squares), ("n", &n)]), s]);
        }
    }

    fn component(&mut self, left: &Expression, input: &Input, component: &Component) {
        let (amount, by) = (figure(component.u * component.divisor, 4, &input.unit), divisor(component));
        let (general, by) = match component.basis {
            Basis::Readings | Basis::KnownSigma => {
                let general = if component.basis == Basis::Readings { "s / sqrt(n)" } else { "σ / sqrt(n)" };
                (general, formula("sqrt(n)", &[("n", &figure(square(component.divisor), 9, ""))]))
            }
            Basis::Certificate => ("U / k", by),
            Basis::Resolution => ("δ / d", by),
            Basis::Limits | Basis::AnalogMeter | Basis::DigitalMeter => ("a / d", by),
            Basis::Standard | Basis::Distribution => return self.chain(left, &[amount]),
        };
        let numbers = formula("a / d", &[("a", &amount), ("d", &by)]);
        self.chain(left, &[formula(general, &[("d", &by)]), numbers, figure(component.u, 4, &input.unit)]);
    }

    pub(super) fn inputs(&mut self) {
        let all = self.uncertain();
        self.step("inputs", if all.len() > LONGEST { "many" } else { "text" });
        for (input, _) in all.into_iter().take(LONGEST) {
            if !input.readings.is_empty() {
                self.mean_and_scatter(input, &input.components[0]);
            }
            let whole = of("u", &input.name);
            if let [only] = &input.components[..] {
                self.component(&whole, input, only);
                continue;
            }
            for (number, component) in (1..).zip(&input.components).take(LONGEST) {
                self.component(&of(&format!("u_{number}"), &input.name), input, component);
            }
            let squares =
                sum(input.components.iter().map(|own| formula("u^2", &[("u", &figure(own.u, 4, &input.unit))])));
            let written = (input.components.len() <= LONGEST).then(|| formula("sqrt(a)", &[("a", &squares)]));
            self.chain(&whole, &written.into_iter().chain([figure(input.u, 4, &input.unit)]).collect::<Vec<_>>());
        }
    }
}
