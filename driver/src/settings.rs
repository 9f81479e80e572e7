//! The `RELICGL_*` environment variables, which `relicgl run` sets and the driver reads.

use std::{env, io::Write, num::NonZeroU64, path::PathBuf, sync::LazyLock};

const LOG: &str = "RELICGL_LOG";
/// 0 reads static array elements at every draw.
pub const STATIC_CACHE: &str = "RELICGL_STATIC_CACHE";
/// 0 sends each draw to the GPU by itself.
pub const MERGING: &str = "RELICGL_MERGING";
/// 1 prints statistics at exit.
pub const STATISTICS: &str = "RELICGL_STATISTICS";
/// The number of a frame to save, which ends the program.
pub const SAVE_FRAME: &str = "RELICGL_SAVE_FRAME";
/// The file for that frame.
pub const OUTPUT: &str = "RELICGL_OUTPUT";

pub const DEFAULT_OUTPUT: &str = "frame.png";

pub(crate) struct Settings {
    pub static_cache: bool,
    pub merging: bool,
    pub statistics: bool,
    pub save_frame: Option<NonZeroU64>,
    pub output: PathBuf,
}

/// Read once, when the program first calls the driver.
pub(crate) static SETTINGS: LazyLock<Settings> = LazyLock::new(|| {
    start_logging();
    Settings {
        static_cache: switch(STATIC_CACHE).unwrap_or(true),
        merging: switch(MERGING).unwrap_or(true),
        statistics: switch(STATISTICS).unwrap_or(false),
        save_frame: read(SAVE_FRAME, "a frame number from 1", |text| text.parse().ok()),
        output: env::var_os(OUTPUT).unwrap_or(DEFAULT_OUTPUT.into()).into(),
    }
});

/// Sends the log to standard error: relicgl's warnings and everyone's errors, unless `RELICGL_LOG` differs.
pub fn start_logging() {
    let filter = env_logger::Env::new().filter_or(LOG, "error,relicgl=warn");
    // This fails only if a logger is there already, and that one serves as well.
    let _ = env_logger::Builder::from_env(filter)
        .format(|out, record| {
            writeln!(out, "relicgl: {}: {}", record.level().as_str().to_lowercase(), record.args())
        })
        .try_init();
}

fn switch(name: &str) -> Option<bool> {
    read(name, "0 or 1", |text| matches!(text, "0" | "1").then(|| text == "1"))
}

fn read<T>(name: &str, expected: &str, parse: impl FnOnce(&str) -> Option<T>) -> Option<T> {
    let text = env::var_os(name).filter(|text| !text.is_empty())?;
    let value = text.to_str().and_then(parse);
    if value.is_none() {
        log::warn!("ignoring {name}={}; expected {expected}", text.display());
    }
    value
}
