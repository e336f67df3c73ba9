//! The words of `DISGUISE`, such as `discrete,vram=512`.

use std::path::PathBuf;
use std::str::FromStr;
use std::sync::LazyLock;

/// The call that first tells of a lost device.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum Teller {
    Submission,
    #[default]
    Wait,
    /// Until then waits succeed and the counter reads `u64::MAX`, as the fence of a removed D3D12 device does.
    NextSubmission,
    /// As `Wait`, but the fence is signalled as usual.
    WaitAfterSignal,
}

#[derive(Default)]
pub struct Words {
    pub discrete: bool,
    pub dirty: bool,
    pub zeroed: bool,
    pub vram_mib: Option<u64>,
    pub budget_mib: Option<u64>,
    pub system_mib: Option<u64>,
    pub bar_mib: Option<u64>,
    pub timestamp_period: Option<f32>,
    pub vendor: Option<u32>,
    pub tiers: bool,
    pub no_timeline: bool,
    pub no_robustness2: bool,
    pub no_zero_init: bool,
    pub no_io16: bool,
    pub no_depth24: bool,
    pub nonconformant: bool,
    pub losing_submission: Option<u64>,
    pub teller: Teller,
    pub refused_pipeline: Option<u64>,
    pub refused_render_pipeline: Option<u64>,
    pub refused_module: Option<u64>,
    pub refusal: Option<i32>,
    pub max_command_buffers: Option<usize>,
    pub log: bool,
    pub message_log: Option<PathBuf>,
    pub label_log: Option<PathBuf>,
    pub module_folder: Option<PathBuf>,
    pub pipeline_log: Option<PathBuf>,
}

/// The words, or the first that is not understood.
pub static PARSED: LazyLock<Result<Words, String>> = LazyLock::new(|| {
    let mut words = Words::default();
    for word in std::env::var("DISGUISE").unwrap_or_default().split(',').filter(|word| !word.is_empty()) {
        words.add(word).ok_or(word)?;
    }
    Ok(words)
});

pub fn words() -> &'static Words {
    PARSED.as_ref().expect("no instance is made with a wrong word")
}

impl Words {
    fn add(&mut self, word: &str) -> Option<()> {
        match word.split_once('=').map_or((word, None), |(name, value)| (name, Some(value))) {
            ("discrete", None) => self.discrete = true,
            ("dirty", None) => self.dirty = true,
            ("zeroed", None) => self.zeroed = true,
            ("vram", Some(mib)) => self.vram_mib = Some(number(mib)?),
            ("budget", Some(mib)) => self.budget_mib = Some(number(mib)?),
            ("sys", Some(mib)) => self.system_mib = Some(number(mib)?),
            ("bar", Some(mib)) => self.bar_mib = Some(number(mib)?),
            ("period", Some(nanoseconds)) => self.timestamp_period = Some(number(nanoseconds)?),
            ("vendor", Some(id)) => self.vendor = Some(number(id)?),
            ("tiers", None) => self.tiers = true,
            ("notimeline", None) => self.no_timeline = true,
            ("norobust2", None) => self.no_robustness2 = true,
            ("nozeroinit", None) => self.no_zero_init = true,
            ("noio16", None) => self.no_io16 = true,
            ("nod24", None) => self.no_depth24 = true,
            ("nonconformant", None) => self.nonconformant = true,
            ("lose", Some(nth)) => self.losing_submission = Some(number(nth)?),
            ("how", Some("submit")) => self.teller = Teller::Submission,
            ("how", Some("wait")) => self.teller = Teller::Wait,
            ("how", Some("quiet")) => self.teller = Teller::NextSubmission,
            ("how", Some("signalled")) => self.teller = Teller::WaitAfterSignal,
            ("refuse", Some(nth)) => self.refused_pipeline = Some(number(nth)?),
            ("refuserender", Some(nth)) => self.refused_render_pipeline = Some(number(nth)?),
            ("refusemodule", Some(nth)) => self.refused_module = Some(number(nth)?),
            ("code", Some(result)) => self.refusal = Some(number(result)?),
            ("commandbuffers", Some(count)) => self.max_command_buffers = Some(number(count)?),
            ("log", None) => self.log = true,
            ("messages", Some(file)) => self.message_log = Some(file.into()),
            ("labels", Some(file)) => self.label_log = Some(file.into()),
            ("modules", Some(folder)) => self.module_folder = Some(folder.into()),
            ("pipelines", Some(file)) => self.pipeline_log = Some(file.into()),
            _ => return None,
        }
        Some(())
    }
}

fn number<T: FromStr>(text: &str) -> Option<T> {
    match text.strip_prefix("0x") {
        Some(digits) => u64::from_str_radix(digits, 16).ok()?.to_string().parse().ok(),
        None => text.parse().ok(),
    }
}
