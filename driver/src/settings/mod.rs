//! The user's settings: environment variables, which `relicgl run` sets, and behind them `relicgl.toml`.
//!
//! | file | job |
//! |---|---|
//! | `table` | each setting's key, variable and values |
//! | `file`, `location` | reading the file; finding it |
//! | `logging` | where the log goes |

mod file;
mod location;
mod logging;
mod table;

use std::{
    env,
    ffi::OsString,
    fs,
    num::NonZeroU64,
    path::{self, Path, PathBuf},
    sync::LazyLock,
};

pub(crate) use logging::print;
pub use table::{GL_VERSION, MERGING, OUTPUT, SAVE_FRAME, STATIC_CACHE, STATISTICS};
use table::{Kind, LOG, LOG_FILE, Setting};

pub const DEFAULT_OUTPUT: &str = "frame.png";
/// Beside the file of settings, on Windows, if that has a fault and names no log.
const FALLBACK_LOG: &str = "relicgl.log";

pub(crate) struct Settings {
    pub static_cache: bool,
    pub merging: bool,
    pub gl_version: Option<relicgl::Version>,
    pub statistics: bool,
    pub save_frame: Option<NonZeroU64>,
    pub output: PathBuf,
    file: Option<PathBuf>,
}

/// Read once, when the program first calls the driver.
pub(crate) static SETTINGS: LazyLock<Settings> = LazyLock::new(|| {
    let (file, mut complaints) = (location::find(), Vec::new());
    let from_file = file.as_deref().map(|path| read_file(path, &mut complaints)).unwrap_or_default();
    let fallback_log = file.as_ref().filter(|_| cfg!(windows) && !complaints.is_empty());
    let from_variables = table::SETTINGS.iter().filter_map(|setting| read_variable(setting, &mut complaints));
    let values = Vec::from_iter(from_variables.chain(from_file.iter().cloned()));
    let value = |name| values.iter().find(|(known, _)| *known == name).map(|(_, value)| value);
    let text = |name| value(name).and_then(|value| value.to_str());
    let path = |name| value(name).filter(|path| !path.is_empty()).map(|path| absolute(path.as_ref()));

    logging::start(text(LOG), path(LOG_FILE).or(fallback_log.map(|file| file.with_file_name(FALLBACK_LOG))));
    complaints.iter().for_each(|complaint| log::warn!("{complaint}"));
    relicgl::set_fallback_variables(from_file);
    #[cfg(x11)]
    crate::libwayland::silence_if_unusable();
    Settings {
        static_cache: text(STATIC_CACHE) != Some("0"),
        merging: text(MERGING) != Some("0"),
        gl_version: text(GL_VERSION).and_then(|version| version.parse().ok()),
        statistics: text(STATISTICS) == Some("1"),
        save_frame: text(SAVE_FRAME).and_then(|frame| frame.parse().ok()),
        output: path(OUTPUT).unwrap_or_else(|| absolute(DEFAULT_OUTPUT.as_ref())),
        file,
    }
});

/// Reads the settings if that is not done yet, and warns of bad values.
pub fn load() {
    LazyLock::force(&SETTINGS);
}

/// The file of settings, if there is one.
pub fn file() -> Option<&'static Path> {
    SETTINGS.file.as_deref()
}

/// The program may change its directory.
fn absolute(path: &Path) -> PathBuf {
    path::absolute(path).unwrap_or(path.into())
}

fn read_file(path: &Path, complaints: &mut Vec<String>) -> Vec<(&'static str, OsString)> {
    let bytes = fs::read(path).unwrap_or_else(|error| {
        complaints.push(format!("cannot read {}: {error}", path.display()));
        Vec::new()
    });
    let parsed = file::parse(&bytes, path.parent().unwrap_or(path));
    let located = |(line, complaint)| format!("{}, line {line}: {complaint}", path.display());
    complaints.extend(parsed.complaints.into_iter().map(located));
    parsed.values
}

fn read_variable(setting: &Setting, complaints: &mut Vec<String>) -> Option<(&'static str, OsString)> {
    let &Setting { variable, kind, .. } = setting;
    let value = env::var_os(variable).filter(|value| !value.is_empty())?;
    // wgpu takes more spellings of that one, and lists. If it matches nothing, no context is made.
    if kind == Kind::Backend || kind.allows(&value.to_string_lossy()) {
        return Some((variable, value));
    }
    complaints.push(format!("ignoring {variable}={}; expected {}", value.display(), kind.expected()));
    None
}
