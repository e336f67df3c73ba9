//! How long the GPU has taken over each compute pipeline's dispatches, so that only short work is merged.
//!
//! A script cuts long work into several submits to stay under a driver's watchdog, or to hear of its progress.

use std::collections::VecDeque;
use std::sync::Arc;
use std::time::Instant;

use parking_lot::Mutex;

use super::Submission;

/// A measurement is too low if the end of the submission before was noticed late. So a pace falls by at most this
/// factor at a time.
const STEEPEST_FALL: f64 = 4.0;

/// The seconds that a workgroup of a pipeline takes, once that is known.
#[derive(Default)]
pub struct Pace(Mutex<Option<f64>>);

struct Share {
    pace: Arc<Pace>,
    /// What the pace was when this was counted.
    expected: Option<f64>,
    workgroups: f64,
}

/// The dispatches of some commands.
#[derive(Default)]
pub struct Load {
    shares: Vec<Share>,
}

impl Load {
    pub fn add(&mut self, pace: &Arc<Pace>, counts: [u32; 3]) {
        let workgroups = workgroups(counts);
        match self.shares.last_mut() {
            Some(last) if Arc::ptr_eq(&last.pace, pace) => last.workgroups += workgroups,
            _ => self.shares.push(Share { pace: pace.clone(), expected: *pace.0.lock(), workgroups }),
        }
    }
}

impl Pace {
    /// The seconds that a dispatch should take. A pipeline that has never run could take any time.
    pub fn estimate(&self, counts: [u32; 3]) -> f64 {
        self.0.lock().map_or(f64::INFINITY, |each| each * workgroups(counts))
    }

    fn learn(&self, measured: f64) {
        // From 0 no factor could raise it.
        *self.0.lock() = Some(measured.max(1e-15));
    }
}

fn workgroups(counts: [u32; 3]) -> f64 {
    counts.into_iter().map(f64::from).product::<f64>().max(1.0)
}

/// The loads that are with the GPU.
#[derive(Default)]
pub struct Stopwatch {
    running: VecDeque<(Submission, Instant, Load)>,
    last_stop: Option<Instant>,
}

impl Stopwatch {
    /// `started` is from before the call that made the submission, in which a driver may do the work.
    pub fn start(&mut self, submission: Submission, started: Instant, load: Load) {
        if !load.shares.is_empty() {
            self.running.push_back((submission, started, load));
        }
    }

    /// Shares out the time that the submissions up to `completed` took.
    pub fn stop(&mut self, completed: Submission) {
        let count = self.running.partition_point(|(submission, ..)| *submission <= completed);
        let Some(&(_, started, _)) = self.running.front().filter(|_| count > 0) else { return };
        let now = Instant::now();
        let since = self.last_stop.replace(now).map_or(started, |last| last.max(started));
        let seconds = (now - since).as_secs_f64();
        let shares: Vec<_> = self.running.drain(..count).flat_map(|(.., load)| load.shares).collect();
        let expected: Option<f64> = shares.iter().map(|it| Some(it.expected? * it.workgroups)).sum();
        match expected {
            Some(expected) => {
                let factor = (seconds / expected).max(1.0 / STEEPEST_FALL);
                shares.iter().for_each(|it| it.pace.learn(it.expected.unwrap_or_default() * factor));
            }
            None => learn_new(shares, seconds),
        }
    }
}

/// Any of the pipelines that are new may have taken all the time.
fn learn_new(mut shares: Vec<Share>, seconds: f64) {
    shares.retain(|share| share.expected.is_none());
    shares.sort_by_key(|share| Arc::as_ptr(&share.pace));
    for same in shares.chunk_by(|a, b| Arc::ptr_eq(&a.pace, &b.pace)) {
        same[0].pace.learn(seconds / same.iter().map(|share| share.workgroups).sum::<f64>());
    }
}
