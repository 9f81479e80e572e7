//! Every setting: its key in the file, its variable, and the values that it takes.

use std::num::NonZeroU64;

pub const LOG: &str = "RELICGL_LOG";
/// A file that gets the log too.
pub const LOG_FILE: &str = "RELICGL_LOG_FILE";
/// 0 reads static array elements at every draw.
pub const STATIC_CACHE: &str = "RELICGL_STATIC_CACHE";
/// 0 sends each draw to the GPU by itself.
pub const MERGING: &str = "RELICGL_MERGING";
/// The version of OpenGL to present, with only the extensions of its time.
pub const GL_VERSION: &str = "RELICGL_GL_VERSION";
/// 1 prints statistics at exit.
pub const STATISTICS: &str = "RELICGL_STATISTICS";
/// The number of a frame to save, which ends the program.
pub const SAVE_FRAME: &str = "RELICGL_SAVE_FRAME";
/// The file for that frame.
pub const OUTPUT: &str = "RELICGL_OUTPUT";

pub struct Setting {
    pub key: &'static str,
    pub variable: &'static str,
    pub kind: Kind,
}

pub const SETTINGS: [Setting; 12] = [
    Setting { key: "adapter", variable: "WGPU_ADAPTER_NAME", kind: Kind::Text },
    Setting { key: "backend", variable: "WGPU_BACKEND", kind: Kind::Backend },
    Setting { key: "gl_version", variable: GL_VERSION, kind: Kind::Version },
    Setting { key: "log", variable: LOG, kind: Kind::Filter },
    Setting { key: "log_file", variable: LOG_FILE, kind: Kind::Path },
    Setting { key: "merging", variable: MERGING, kind: Kind::Switch },
    Setting { key: "output", variable: OUTPUT, kind: Kind::Path },
    Setting { key: "pipeline_cache", variable: "RELICGL_PIPELINE_CACHE", kind: Kind::Folder },
    Setting { key: "power", variable: "WGPU_POWER_PREF", kind: Kind::Power },
    Setting { key: "save_frame", variable: SAVE_FRAME, kind: Kind::Frame },
    Setting { key: "static_cache", variable: STATIC_CACHE, kind: Kind::Switch },
    Setting { key: "statistics", variable: STATISTICS, kind: Kind::Switch },
];

#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    Switch,
    Frame,
    Text,
    Path,
    /// A path, or 0 for none.
    Folder,
    Backend,
    Power,
    Filter,
    Version,
}

impl Kind {
    /// Whether a variable may have this value.
    pub fn allows(self, text: &str) -> bool {
        let is_one_of = |words: [&str; 3]| words.iter().any(|word| word.eq_ignore_ascii_case(text));
        match self {
            Self::Switch => matches!(text, "0" | "1"),
            Self::Frame => text.parse::<NonZeroU64>().is_ok(),
            Self::Text | Self::Path | Self::Folder => true,
            Self::Backend => is_one_of(["vulkan", "dx12", "metal"]),
            Self::Power => is_one_of(["low", "high", "none"]),
            Self::Filter => is_filter(text),
            Self::Version => text.parse::<relicgl::Version>().is_ok(),
        }
    }

    pub fn expected(self) -> &'static str {
        match self {
            Self::Switch => "0 or 1",
            Self::Frame => "a frame number from 1",
            Self::Text => "text",
            Self::Path => "a path",
            Self::Folder => "a path, or 0 for none",
            Self::Backend => "vulkan, dx12 or metal",
            Self::Power => "low, high or none",
            Self::Version => "a version from 1.0 to 2.1",
            Self::Filter => {
                "LEVEL or MODULE=LEVEL, with commas between; the levels are off, error, warn, info, debug and trace"
            }
        }
    }
}

/// env_logger would take any other word for a module, and silence all the rest.
fn is_filter(text: &str) -> bool {
    let level =
        |part: &str| part.split_once('=').map_or(part, |(_, level)| level).parse::<log::LevelFilter>();
    text.split(',').all(|part| level(part.trim()).is_ok())
}
