//! An evaluation across Web Workers: one leads, and each has a share of the trials.

use super::{json, language};
use crate::analysis::{Options, Prepared, read_model};
use crate::monte_carlo::{Coordinator, Reply, Shard, Step};
use js_sys::Uint8Array;
use serde::Deserialize;
use wasm_bindgen::prelude::*;

#[derive(Deserialize)]
struct Choices {
    lang: Option<String>,
    seed: Option<f64>,
    pair: Option<[String; 2]>,
}

/// `{ lang?, seed?, pair? }`
pub fn options(choices: JsValue) -> Result<Options, JsValue> {
    let Choices { lang, seed, pair } = serde_wasm_bindgen::from_value(choices)?;
    // A seed that is no whole number is made one that the model refuses.
    let seed = seed.map(|seed| if seed >= 0.0 && seed.fract() == 0.0 { seed as u64 } else { u64::MAX });
    Ok(Options { language: language(&lang.unwrap_or_default()), seed, pair, ..Options::default() })
}

fn encode(message: &impl serde::Serialize) -> Vec<u8> {
    postcard::to_allocvec(message).unwrap_or_default()
}

fn decode<T: serde::de::DeserializeOwned>(bytes: &[u8]) -> Result<T, JsValue> {
    postcard::from_bytes(bytes).map_err(|_| JsError::new("a worker's message is damaged").into())
}

#[wasm_bindgen]
pub struct Leader {
    prepared: Prepared,
    coordinator: Option<Coordinator>,
}

#[wasm_bindgen]
impl Leader {
    #[wasm_bindgen(constructor)]
    pub fn new(source: &str, choices: JsValue) -> Result<Leader, JsValue> {
        Ok(Self { prepared: Prepared::new(source, &options(choices)?)?, coordinator: None })
    }

    /// The first request for every share; none where the model asks for no trials.
    pub fn start(&mut self, plots: bool) -> Result<Option<Vec<u8>>, JsValue> {
        self.coordinator = self.prepared.start(plots)?;
        Ok(self.coordinator.as_ref().map(|coordinator| encode(&coordinator.first_request())))
    }

    /// The trials asked for so far.
    pub fn trials(&self) -> usize {
        self.coordinator.as_ref().map_or(0, Coordinator::trials)
    }

    /// Takes every share's reply, and gives the next request, if there is one.
    pub fn step(&mut self, replies: Vec<Uint8Array>) -> Result<Option<Vec<u8>>, JsValue> {
        let replies: Vec<Reply> = replies.iter().map(|reply| decode(&reply.to_vec())).collect::<Result<_, _>>()?;
        Ok(match self.coordinator.as_mut().map(|coordinator| coordinator.step(replies)) {
            Some(Step::Ask(request)) => Some(encode(&request)),
            _ => None,
        })
    }

    /// Before `start`, the result without Monte Carlo; after the last `step`, the whole one.
    /// Plots come second, where they are asked for.
    pub fn result(&self, plots: bool) -> Vec<String> {
        let (run, mut texts) = (self.coordinator.as_ref(), Vec::new());
        let result = self.prepared.analysis(run).result;
        texts.push(json(&result));
        texts.extend(plots.then(|| json(&self.prepared.plots(&result, run))));
        texts
    }
}

#[wasm_bindgen]
pub struct Share {
    shard: Shard,
    clock: web_sys::Performance,
}

#[wasm_bindgen]
impl Share {
    #[wasm_bindgen(constructor)]
    pub fn new(source: &str, index: usize, shares: usize) -> Result<Share, JsValue> {
        let clock = js_sys::Reflect::get(&js_sys::global(), &"performance".into())?.unchecked_into();
        Ok(Self { shard: Shard::new(&read_model(source, &Options::default())?, index, shares), clock })
    }

    pub fn accept(&mut self, request: &[u8]) -> Result<(), JsValue> {
        decode(request).map(|request| self.shard.accept(request))
    }

    /// Works for about so long; gives the reply once the request is done.
    pub fn work(&mut self, milliseconds: f64) -> Option<Vec<u8>> {
        let start = self.clock.now();
        let mut pieces = 1;
        // Reading the clock costs as much as a small piece, so it is read less often while pieces are quick.
        loop {
            if let Some(reply) = (0..pieces).find_map(|_| self.shard.advance()) {
                return Some(encode(&reply));
            }
            match self.clock.now() - start {
                spent if spent >= milliseconds => return None,
                spent if spent < milliseconds / 16.0 => pieces *= 2,
                _ => {}
            }
        }
    }

    /// The trials that it has made.
    pub fn made(&self) -> usize {
        self.shard.made
    }
}

/// For the benchmark; measurand.js does not export it.
#[wasm_bindgen(js_name = drawOnly)]
pub fn draw_only(source: &str, trials: usize) -> Result<(), JsValue> {
    Ok(read_model(source, &Options::default()).map(|model| crate::monte_carlo::draw_only(&model, trials))?)
}

#[wasm_bindgen(js_name = pnFactor)]
pub fn pn_factor(r: f64, p: f64) -> Result<f64, JsValue> {
    Ok(crate::pn_factor(r, p)?)
}

#[wasm_bindgen(js_name = pnTable)]
pub fn pn_table(p: f64) -> Result<String, JsValue> {
    Ok(json(&crate::pn_table(p)?))
}

#[wasm_bindgen(js_name = pnShape)]
pub fn pn_shape(r: f64, p: f64) -> String {
    json(&crate::pn_explorer::shape(r, p))
}

#[wasm_bindgen(js_name = pnSweep)]
pub fn pn_sweep(p: f64) -> String {
    json(&crate::pn_explorer::sweep(p))
}

#[wasm_bindgen]
pub fn working(source: &str, output: usize, lang: &str) -> Result<String, JsValue> {
    let analysis = Prepared::new(source, &Options { language: language(lang), ..Options::default() })?.analysis(None);
    let steps =
        analysis.result.outputs.get(output).map(|own| crate::working::steps(&analysis.model, own, analysis.language));
    Ok(json(&steps.unwrap_or_default()))
}
