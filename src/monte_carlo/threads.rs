//! Runs the shards on this machine's threads; where there are none, as in wasm, on the calling one.

use super::{Coordinator, Reply, Request, Shard, Step, UNIT};
use crate::model::Model;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::thread;

pub fn run_on_threads(
    model: &Model,
    coordinator: &mut Coordinator,
    threads: Option<usize>,
    progress: &(dyn Fn(usize, usize) + Sync),
) {
    let cores = || thread::available_parallelism().map_or(1, usize::from);
    let count = if cfg!(target_arch = "wasm32") {
        1
    } else {
        threads.unwrap_or_else(cores).clamp(1, 256).min(coordinator.trials().div_ceil(UNIT))
    };
    let mut shards: Vec<Shard> = (0..count).map(|index| Shard::new(model, index, count)).collect();
    let (mut step, done) = (Step::Ask(coordinator.first_request()), AtomicUsize::new(0));
    while let Step::Ask(request) = step {
        let (total, request) = (coordinator.trials(), &request);
        let answer = &|shard: &mut Shard, request: &Request| -> Reply {
            shard.accept(request.clone());
            let mut told = shard.made;
            loop {
                let reply = shard.advance();
                if shard.made >= told + UNIT || (reply.is_some() && shard.made > told) {
                    let fresh = shard.made - std::mem::replace(&mut told, shard.made);
                    progress(done.fetch_add(fresh, Relaxed) + fresh, total);
                }
                if let Some(reply) = reply {
                    return reply;
                }
            }
        };
        let replies = match &mut shards[..] {
            [first, others @ ..] if count > 1 => thread::scope(|scope| {
                let others: Vec<_> =
                    others.iter_mut().map(|shard| scope.spawn(move || answer(shard, request))).collect();
                let own = answer(first, request);
                others
                    .into_iter()
                    .map(|other| other.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)))
                    .chain([own])
                    .collect()
            }),
            all => all.iter_mut().map(|shard| answer(shard, request)).collect(),
        };
        step = coordinator.step(replies);
    }
}
