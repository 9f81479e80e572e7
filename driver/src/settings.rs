//! The `RELICGL_*` environment variables, which `relicgl run` sets and the driver reads.

use std::{
    env,
    io::Write,
    num::NonZeroU64,
    path::{self, PathBuf},
    sync::LazyLock,
};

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

const DEFAULT_LOG: &str = "error,relicgl=warn";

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
    #[cfg(x11)]
    crate::libwayland::silence_if_unusable();
    // wgpu reads this one, and passes over a bad value in silence.
    read("WGPU_POWER_PREF", "low, high or none", |text| {
        matches!(text.to_lowercase().as_str(), "low" | "high" | "none").then_some(())
    });
    let output = env::var_os(OUTPUT).filter(|file| !file.is_empty()).unwrap_or(DEFAULT_OUTPUT.into());
    Settings {
        static_cache: switch(STATIC_CACHE).unwrap_or(true),
        merging: switch(MERGING).unwrap_or(true),
        statistics: switch(STATISTICS).unwrap_or(false),
        save_frame: read(SAVE_FRAME, "a frame number from 1", |text| text.parse().ok()),
        // The program may change its directory.
        output: path::absolute(&output).unwrap_or(output.into()),
    }
});

/// Reads the variables if that is not done yet, and warns of bad values.
pub fn load() {
    LazyLock::force(&SETTINGS);
}

/// Sends the log to standard error: relicgl's warnings and everyone's errors, unless `RELICGL_LOG` differs.
fn start_logging() {
    let filter = env::var(LOG).ok().filter(|filter| is_filter(filter));
    // This fails only if a logger is there already, and that one serves as well.
    let _ = env_logger::Builder::new()
        .parse_filters(filter.as_deref().unwrap_or(DEFAULT_LOG))
        .format(|out, record| {
            writeln!(out, "relicgl: {}: {}", record.level().as_str().to_lowercase(), record.args())
        })
        .try_init();
    let expected =
        "LEVEL or MODULE=LEVEL, with commas between; the levels are off, error, warn, info, debug and trace";
    read(LOG, expected, |_| filter);
}

/// env_logger would take any other word for a module, and silence all the rest.
fn is_filter(text: &str) -> bool {
    let level =
        |part: &str| part.split_once('=').map_or(part, |(_, level)| level).parse::<log::LevelFilter>();
    text.split(',').all(|part| level(part.trim()).is_ok())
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
