//! From the inputs to the expanded uncertainty (JCGM 100 5, 6 and G.4).

use super::algebra::derivative;
use super::{LONGEST, Writer, estimate, figure, formula, of, sum, symbol};
use crate::guf::dof_terms;
use crate::model::{Input, Model};
use crate::result::{BudgetRow, Method};
use crate::syntax::Expression;
use crate::typeset::{MathMl, Notation, bracketed};

/// An output as one formula of the inputs, where it is explicit, real and short enough to read.
pub fn function(model: &Model, output: &str) -> Option<Expression> {
    let is_input = |name: &str| model.inputs.iter().any(|input| input.name == name);
    let definition = |name: &str| {
        model.equations.iter().find(|own| own.left.name() == Some(name) && !is_input(name)).map(|own| own.right.clone())
    };
    let mut function = symbol(output);
    for _ in 0..LONGEST * usize::from(model.blocks.is_empty()) {
        let mut size = 0;
        function.walk(&mut |_| size += 1);
        if size > 4 * LONGEST {
            return None;
        } else if function
            .names()
            .iter()
            .all(|(name, _)| is_input(name) || (["pi", "π"].contains(name) && definition(name).is_none()))
        {
            return Some(function);
        }
        function = function.replaced(&definition);
    }
    None
}

/// The unit of a sensitivity coefficient.
fn per(top: &str, bottom: &str) -> String {
    match (top, bottom) {
        _ if top == bottom => String::new(),
        (_, "" | "1") => top.to_owned(),
        ("" | "1", _) => format!("/{}", bracketed(bottom)),
        _ => format!("{}/{}", bracketed(top), bracketed(bottom)),
    }
}

impl<'a> Writer<'a> {
    /// The uncertain inputs that the output depends on.
    pub(super) fn uncertain(&self) -> Vec<(&'a Input, &'a BudgetRow)> {
        let roots: Vec<_> =
            self.model.outputs.iter().filter(|own| own.name == self.output.name).map(|own| own.explicit).collect();
        let used = self.model.tape.inputs_of(&roots);
        let all = self.model.inputs.iter().zip(&self.output.guf.budget).enumerate();
        all.filter(|(index, (input, _))| input.u > 0.0 && used.contains(index)).map(|(_, own)| own).collect()
    }

    fn with_numbers(&self, expression: &Expression) -> Expression {
        let input = |name: &str| self.model.inputs.iter().find(|input| input.name == name);
        expression.replaced(&|name| input(name).map(|input| estimate(input.value, input.u, &input.unit)))
    }

    fn amount(&self, x: f64) -> Expression {
        figure(x, 4, &self.output.unit)
    }

    pub(super) fn estimate(&mut self, function: Option<&Expression>) {
        let output = self.output;
        self.step("estimate", if self.model.blocks.is_empty() { "text" } else { "implicit" });
        let written = function.filter(|own| own.name() != Some(&output.name));
        let mut sides: Vec<Expression> =
            written.into_iter().flat_map(|own| [own.clone(), self.with_numbers(own)]).collect();
        sides.push(estimate(output.guf.value, output.guf.u, &output.unit));
        self.chain(&symbol(&output.name), &sides);
    }

    pub(super) fn sensitivities(&mut self, function: Option<&Expression>) {
        let all = self.uncertain();
        let formulas: Option<Vec<Expression>> =
            all.iter().take(LONGEST).map(|(input, _)| derivative(function?, &input.name)).collect();
        self.step("sensitivities", if formulas.is_some() { "text" } else { "automatic" });
        for (index, (input, row)) in all.iter().take(LONGEST).enumerate() {
            let partial = |name: &str| MathMl.row(vec![MathMl.upright("∂"), MathMl.name(name)]);
            let start = MathMl.name(&format!("c_{}", index + 1))
                + &MathMl.sign('=')
                + &MathMl.fraction(&partial(&self.output.name), &partial(&input.name));
            let mut sides: Vec<Expression> =
                formulas.iter().flat_map(|all| [all[index].clone(), self.with_numbers(&all[index])]).collect();
            sides.push(figure(row.sensitivity.unwrap_or(0.0), 5, &per(&self.output.unit, &input.unit)));
            self.chain_from(vec![start], &sides);
        }
        self.step("contributions", "text");
        for (number, (input, row)) in (1..).zip(all).take(LONGEST) {
            let c = figure(row.sensitivity.unwrap_or(0.0), 5, &per(&self.output.unit, &input.unit));
            let general = formula("c * u", &[("c", &symbol(&format!("c_{number}"))), ("u", &of("u", &input.name))]);
            let numbers = formula("c * u", &[("c", &c), ("u", &figure(input.u, 4, &input.unit))]);
            self.chain(
                &of(&format!("u_{number}"), &self.output.name),
                &[general, numbers, self.amount(row.contribution)],
            );
        }
    }

    pub(super) fn combination(&mut self) {
        let (model, guf) = (self.model, &self.output.guf);
        let squared = |x: f64| formula("u^2", &[("u", &self.amount(x))]);
        let mut terms: Vec<Expression> = self.uncertain().iter().map(|(_, row)| squared(row.contribution)).collect();
        let independent = terms.len();
        for group in model.groups.iter() {
            let part = |member: usize| group.correlated_u(&model.inputs[member]) / model.inputs[member].u;
            for (i, j) in (0..group.members.len().min(LONGEST)).flat_map(|j| (0..j).map(move |i| (i, j))) {
                let (a, b) = (group.members[i], group.members[j]);
                let (r, first, second) = (
                    group.correlation[i][j] * part(a) * part(b),
                    guf.budget[a].contribution,
                    guf.budget[b].contribution,
                );
                if r * first * second != 0.0 && r.is_finite() {
                    terms.push(formula(
                        "2 * r * a * b",
                        &[("r", &figure(r, 4, "")), ("a", &self.amount(first)), ("b", &self.amount(second))],
                    ));
                }
            }
        }
        let is_correlated = terms.len() > independent;
        let mut general =
            if is_correlated { "Σ(u_i(y)^2) + 2 * Σ(r_ij * u_i(y) * u_j(y))" } else { "Σ(u_i(y)^2)" }.to_owned();
        if let Some(row) = guf.budget.get(model.inputs.len()) {
            general += " + Δ";
            terms.push(formula(
                if row.contribution < 0.0 { "-a" } else { "a" },
                &[("a", &squared(row.contribution.abs()))],
            ));
        }
        let mut sides = vec![formula(&format!("sqrt({general})"), &[("y", &symbol(&self.output.name))])];
        sides.extend(
            (1..=LONGEST).contains(&terms.len()).then(|| formula("sqrt(a)", &[("a", &sum(terms.into_iter()))])),
        );
        sides.push(self.amount(guf.u));
        self.step(
            "combination",
            if model.settings.second_order {
                "second_order"
            } else if is_correlated {
                "correlated"
            } else {
                "text"
            },
        );
        self.chain(&of("u_c", &self.output.name), &sides);
    }

    pub(super) fn expansion(&mut self) {
        let (model, output) = (self.model, self.output);
        let (guf, statement, u_c) = (&output.guf, &output.statement, of("u_c", &output.name));
        let finite: Vec<(f64, f64)> =
            dof_terms(model, guf).into_iter().filter(|(u, dof)| *u > 0.0 && dof.is_finite()).collect();
        self.step("dof", if finite.is_empty() { "infinite" } else { "text" });
        let mut sides = Vec::new();
        if (1..=LONGEST).contains(&finite.len()) {
            let terms = sum(finite
                .iter()
                .map(|&(u, dof)| formula("u^4 / v", &[("u", &self.amount(u)), ("v", &figure(dof, 4, ""))])));
            sides.push(formula("u^4 / Σ(u_i(y)^4 / ν_i)", &[("u", &u_c), ("y", &symbol(&output.name))]));
            sides.push(formula("u^4 / a", &[("u", &self.amount(guf.u)), ("a", &terms)]));
        }
        sides.push(figure(guf.dof, 4, ""));
        self.chain(&symbol("ν_eff"), &sides);

        let is_student = statement.method == Method::Student;
        let k = statement.k.unwrap_or(guf.k);
        self.step(
            "expanded",
            if model.settings.coverage == Method::Mcm {
                "mcm"
            } else if is_student {
                "text"
            } else {
                "other"
            },
        );
        let quantile = formula("t_p(v)", &[("v", &figure(model.settings.rounded_dof(guf.dof), 6, ""))]);
        self.chain(
            &symbol("k"),
            &is_student.then_some(quantile).into_iter().chain([figure(k, 4, "")]).collect::<Vec<_>>(),
        );
        let numbers = formula("k * u", &[("k", &figure(k, 4, "")), ("u", &self.amount(guf.u))]);
        self.chain(&symbol("U"), &[formula("k * u", &[("u", &u_c)]), numbers, self.amount(k * guf.u)]);

        self.step("rounding", if model.settings.coverage == Method::Mcm { "mcm" } else { "text" });
        let unit = crate::statement::unit_suffix(&output.unit);
        for (name, exact, rounded) in [
            ("U", self.amount(k * guf.u), &statement.expanded),
            (&output.name, estimate(guf.value, guf.u, &output.unit), &statement.value),
        ] {
            let rounded = MathMl.sign('≈') + &MathMl.upright(&(self.language.digits(rounded) + &unit));
            let exact = crate::typeset::terms(&exact, &MathMl, self.language).concat();
            if model.settings.coverage != Method::Mcm {
                self.write(&[MathMl.name(name), MathMl.sign('=') + &exact, rounded]);
            }
        }
    }
}
