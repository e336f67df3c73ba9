//! `NAVIGATOR_GPU_SAVE_SHADERS=FOLDER` keeps each stage of a valid pipeline, for a bug report or for
//! translation to the languages of other platforms (`crates/wgsl/examples/translate/`).

use std::fs;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::PathBuf;
use std::sync::LazyLock;
use std::sync::atomic::{AtomicU64, Ordering};

use wgpu::naga::ShaderStage;

static FOLDER: LazyLock<Option<PathBuf>> = LazyLock::new(|| {
    std::env::var_os("NAVIGATOR_GPU_SAVE_SHADERS").filter(|folder| !folder.is_empty()).map(PathBuf::from)
});

pub fn is_on() -> bool {
    FOLDER.is_some()
}

/// Writes `code` and a last line such as `// Compute main size=64`, in a file that is named after its content.
pub fn save(code: &str, stage: ShaderStage, entry_point: &str, constants: &[(String, f64)]) {
    let Some(folder) = &*FOLDER else { return };
    let constants: String = constants.iter().map(|(key, value)| format!(" {key}={value}")).collect();
    let text = format!("{code}\n// {stage:?} {entry_point}{constants}\n");
    let mut hasher = DefaultHasher::new();
    text.hash(&mut hasher);
    let file = folder.join(format!("{:016x}.wgsl", hasher.finish()));
    // The process may end during the write, so the file gets its name afterwards.
    static WRITES: AtomicU64 = AtomicU64::new(0);
    let part =
        file.with_extension(format!("{}-{}", std::process::id(), WRITES.fetch_add(1, Ordering::Relaxed)));
    // A folder that cannot be written is no fault of the pipeline.
    _ = fs::create_dir_all(folder)
        .and_then(|()| fs::write(&part, text))
        .and_then(|()| fs::rename(part, file));
}
