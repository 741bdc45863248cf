//! The pipeline: a model's text, to its GUF and coverage methods, to Monte Carlo, to the result document.

use crate::coverage::{self, Methods};
use crate::diagnostic::{Error, Fault, Severity, error, note, warning};
use crate::document::{self, FORMAT};
use crate::guf::{self, Propagation};
use crate::limits;
use crate::message::{Language, excerpt, message};
use crate::model::{Model, Settings, Trials};
use crate::monte_carlo::{Coordinator, Outcome, Spread};
use crate::result::{Evaluation, Joint, Method, OutputResult, Recommendation, Run};
use crate::statement::{self, Basis};
use crate::verdict;
use std::sync::{Arc, OnceLock};

/// Choices that are not part of the model, or that override its settings.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    pub language: Language,
    pub seed: Option<u64>,
    pub trials: Option<Trials>,
    /// By default, one a core. The result does not depend on it.
    pub threads: Option<usize>,
    /// Two outputs to plot together, in place of the setting `pair`.
    pub(crate) pair: Option<[String; 2]>,
}

/// A result, with the model that a report describes.
#[cfg_attr(not(feature = "files"), expect(dead_code, reason = "only reports read all of it"))]
pub struct Analysis {
    pub source: Arc<str>,
    pub model: Arc<Model>,
    pub result: Evaluation,
    pub language: Language,
}

/// A model that has passed every check.
pub struct Prepared {
    source: Arc<str>,
    pub model: Arc<Model>,
    language: Language,
    propagation: Propagation,
    pair: Option<[usize; 2]>,
    remarks: Vec<Fault>,
    /// Computed when first needed, so that trials can start before.
    methods: OnceLock<(Vec<Methods>, Vec<Fault>)>,
}

fn refuse(source: &str, mut faults: Vec<Fault>, language: Language) -> Error {
    faults.truncate(50);
    document::locate(source, &mut faults);
    Error::new(faults, language)
}

/// The model, with the options' overrides.
pub fn read_model(source: &str, options: &Options) -> Result<Model, Error> {
    let mut model = Model::read(source).map_err(|faults| refuse(source, faults, options.language))?;
    let settings = &mut model.settings;
    settings.seed = options.seed.or(settings.seed);
    settings.trials = options.trials.unwrap_or(settings.trials);
    let fault = match (settings.trials, settings.seed) {
        (_, Some(seed)) if seed > Settings::LARGEST_SEED => Some(error!(
            "bad_value",
            key = "seed",
            place = message!("place.named", name = "settings"),
            wanted = message!("wanted.seed"),
            found = seed.to_string()
        )),
        (Trials::Count(count), _) => limits::VALUES
            .check(count.saturating_mul(model.outputs.len()))
            .err()
            .map(|fault| fault.at_key(&["settings", "trials"])),
        _ => None,
    };
    fault.map_or(Ok(model), |fault| Err(refuse(source, vec![fault], options.language)))
}

fn pair_of(model: &Model, wish: Option<&[String; 2]>) -> Result<Option<[usize; 2]>, Fault> {
    let names = || model.outputs.iter().map(|output| output.name.as_str());
    let find = |[a, b]: &[String; 2]| {
        let index = |name: &String| {
            let fault = || {
                error!("unknown_name.output", name = excerpt(name)).suggest(name, names()).at_key(&["settings", "pair"])
            };
            names().position(|known| known == name).ok_or_else(fault)
        };
        Ok::<_, Fault>([index(a)?, index(b)?])
    };
    let set = model.settings.pair.as_ref().map(find).transpose()?;
    // A wish for a plot may be left over from an earlier model.
    let wished = wish.and_then(|pair| find(pair).ok()).filter(|[a, b]| a != b);
    Ok(wished.or(set).or((model.outputs.len() > 1).then_some([0, 1])))
}

impl Prepared {
    pub fn new(source: &str, options: &Options) -> Result<Self, Error> {
        let model = read_model(source, options)?;
        let mut remarks = model.remarks.clone();
        let checked =
            pair_of(&model, options.pair.as_ref()).and_then(|pair| Ok((pair, guf::propagate(&model, &mut remarks)?)));
        let (pair, propagation) = checked.map_err(|fault| refuse(source, vec![fault], options.language))?;
        Ok(Self {
            source: source.into(),
            model: Arc::new(model),
            language: options.language,
            propagation,
            pair,
            remarks,
            methods: OnceLock::new(),
        })
    }

    /// None where the model asks for no trials.
    pub fn start(&mut self, plots: bool) -> Result<Option<Coordinator>, Error> {
        if self.model.settings.trials == Trials::Count(0) {
            return Ok(None);
        }
        let fresh =
            || getrandom::u32().map(u64::from).map_err(|_| Error::new([error!("no_randomness")], self.language));
        let seed = self.model.settings.seed.map_or_else(fresh, Ok)?;
        Ok(Some(Coordinator::new(&self.model, &self.propagation, seed, self.pair, plots, &mut self.remarks)))
    }

    fn methods(&self) -> &(Vec<Methods>, Vec<Fault>) {
        self.methods.get_or_init(|| {
            let (settings, mut remarks) = (&self.model.settings, Vec::new());
            let outputs = self.model.outputs.iter().zip(&self.propagation.outputs);
            let methods = outputs.map(|(output, own)| {
                coverage::methods(&output.name, own, settings.p, settings.rounded_dof(own.guf.dof), &mut remarks)
            });
            (methods.collect(), remarks)
        })
    }

    /// What the setting `coverage` states; Student's factor where that method has no result.
    fn basis(&self, index: usize, spread: Option<&Spread>, remarks: &mut Vec<Fault>) -> Basis {
        let (settings, guf, methods) =
            (&self.model.settings, &self.propagation.outputs[index].guf, &self.methods().0[index]);
        let (method, dof, probability) = (settings.coverage, settings.rounded_dof(guf.dof), settings.p);
        let student = Basis {
            method: Method::Student,
            value: guf.value,
            u: Some(guf.u),
            k: Some(guf.k),
            expanded: guf.expanded,
            offset: 0.0,
            probability,
            dof,
        };
        if let Some(k) = settings.fixed_k.filter(|k| (k * guf.u).is_finite()) {
            let probability = coverage::probability(methods.convolution.as_ref(), k, guf.u, dof);
            Basis { method, k: Some(k), expanded: k * guf.u, probability, ..student }
        } else if let Some(own) = methods.coverage.get(&method) {
            let exact = methods.convolution.as_ref().filter(|_| method == Method::Convolution);
            Basis {
                method,
                k: Some(own.k),
                expanded: own.expanded,
                offset: exact.map_or(0.0, |sum| (sum.interval[0] + sum.interval[1]) / 2.0),
                ..student
            }
        } else if let (Method::Mcm, Some(&Spread { centre, interval: [low, high], ref mcm, .. })) = (method, spread) {
            let expanded = high / 2.0 - low / 2.0;
            let k = mcm.u.map(|u| expanded / u).filter(|k| k.is_finite());
            Basis { method, value: centre, u: mcm.u, k, expanded, offset: low + expanded - centre, ..student }
        } else {
            let (name, words) = (&self.model.outputs[index].name, message!(&format!("term.method.{}", method.key())));
            let is_pending = method == Method::Mcm && settings.trials != Trials::Count(0);
            let remark = if is_pending {
                note!("coverage_absent.pending", name = name)
            } else {
                warning!("coverage_absent", name = name, method = words)
            };
            remarks.push(remark.at_key(&["settings", "coverage"]));
            student
        }
    }

    fn output(&self, index: usize, spread: Option<&Spread>, remarks: &mut Vec<Fault>) -> OutputResult {
        let (model, language) = (&*self.model, self.language);
        let (output, own, methods) =
            (&model.outputs[index], &self.propagation.outputs[index], &self.methods().0[index]);
        let validation = spread.map(|spread| verdict::validate(own, spread));
        if validation.as_ref().is_some_and(|validation| !validation.conclusive) {
            remarks.push(match model.settings.trials {
                Trials::Adaptive => note!("validation_noise.adaptive", name = &output.name),
                _ => note!("validation_noise", name = &output.name).at_key(&["settings", "trials"]),
            });
        }
        let recommended = spread.zip(validation.as_ref()).map(|(spread, validation)| {
            let (method, reason) =
                verdict::recommend(model, own, methods.coverage.get(&Method::Convolution), spread, validation);
            Recommendation { method, reason: reason.render(language) }
        });
        OutputResult {
            name: output.name.clone(),
            unit: output.unit.clone(),
            guf: own.guf.clone(),
            r_u: methods.r_u,
            coverage: methods.coverage.clone(),
            mcm: spread.map(|spread| spread.mcm.clone()),
            validation,
            recommended,
            statement: statement::state(
                output,
                &self.basis(index, spread, remarks),
                own.guf.u,
                &model.settings,
                language,
            ),
        }
    }

    #[cfg(target_arch = "wasm32")]
    pub fn plots(&self, result: &Evaluation, run: Option<&Coordinator>) -> crate::plots::Plots {
        let curves = result.outputs.iter().zip(&self.methods().0).filter_map(|(output, methods)| {
            let (dof, mcm) = (self.model.settings.rounded_dof(output.guf.dof), output.mcm.as_ref()?);
            Some(crate::plots::Curves::new(&output.guf, dof, methods.convolution.as_ref(), &mcm.histogram))
        });
        let convergence = run.map(Coordinator::convergence).unwrap_or_default();
        crate::plots::Plots { curves: curves.collect(), convergence, pair: run.and_then(Coordinator::pair_plot) }
    }

    /// The result, with a finished run's or without Monte Carlo.
    pub fn analysis(&self, run: Option<&Coordinator>) -> Analysis {
        let (model, (_, method_remarks)) = (&*self.model, self.methods());
        let mut remarks = [self.remarks.as_slice(), method_remarks].concat();
        let none = || Outcome {
            run: Run { trials: 0, seed: None, invalid_trials: 0, stabilised: None },
            outputs: Vec::new(),
            joint: None,
        };
        let mut outcome = run.map_or_else(none, |run| run.outcome(model, &mut remarks));
        let outputs: Vec<OutputResult> = (0..model.outputs.len())
            .map(|index| self.output(index, outcome.outputs.get(index), &mut remarks))
            .collect();
        let joint = (outputs.len() > 1).then(|| {
            let guf = guf::joint(model, &self.propagation);
            // Outputs that lie on a surface fill no volume, though cells that follow its curve do.
            if guf.rank < outputs.len() && self.propagation.outputs.iter().all(|output| !output.nonlinear) {
                let regions = outcome.joint.iter_mut().map(|mcm| &mut mcm.smallest_region);
                regions.filter(|region| region.outputs.len() == outputs.len()).for_each(|region| region.volume = 0.0);
            }
            let validate = |mcm| {
                verdict::validate_joint(&self.propagation.outputs, &outcome.outputs, &guf, mcm, model.settings.digits)
            };
            Joint { validation: outcome.joint.as_ref().and_then(validate), mcm: outcome.joint, guf }
        });
        let (mut remarks, notes): (Vec<Fault>, Vec<Fault>) =
            remarks.into_iter().partition(|remark| remark.severity == Severity::Warning);
        remarks.extend(notes);
        document::locate(&self.source, &mut remarks);
        let result = Evaluation {
            format: FORMAT,
            version: env!("CARGO_PKG_VERSION").to_owned(),
            p: model.settings.p,
            inputs: model.inputs.iter().map(crate::model::Input::result).collect(),
            outputs,
            joint,
            run: outcome.run,
            diagnostics: remarks.into_iter().map(|remark| remark.worded(self.language)).collect(),
        };
        Analysis { source: self.source.clone(), model: self.model.clone(), result, language: self.language }
    }
}

/// Evaluates on this machine's threads. `progress` hears (trials done, trials planned so far), from any of them.
pub fn run(source: &str, options: &Options, progress: &(dyn Fn(usize, usize) + Sync)) -> Result<Analysis, Error> {
    let mut prepared = Prepared::new(source, options)?;
    let mut coordinator = prepared.start(false)?;
    if let Some(coordinator) = &mut coordinator {
        crate::monte_carlo::run_on_threads(&prepared.model, coordinator, options.threads, progress);
    }
    Ok(prepared.analysis(coordinator.as_ref()))
}
