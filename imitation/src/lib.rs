//! Runs a test's process on imitated hardware. `layer.c` is a Vulkan layer that gives a software driver
//! the habits of real GPUs, and lists them. It needs Linux, a C compiler and Vulkan's headers.
//!
//! ```text
//! command.envs(imitation::variables("float-depth,small-limits")?);
//! ```

use std::ffi::OsString;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::{Path, PathBuf};
use std::process::{self, Command};
use std::sync::Mutex;
use std::{env, fs, io};

const SOURCE: &str = include_str!("layer.c");
const MANIFEST: &str = include_str!("layer.json");
const NAME: &str = "VK_LAYER_RELICGL_imitation";
/// Setting a search path would hide the validation layer, which lies here.
const SYSTEM_LAYERS: &str = "/usr/share/vulkan/explicit_layer.d";
const HABITS: &str = "IMITATE";

/// The environment of a process with these habits, which have commas between them. Habits and layers that
/// this process was given stay on. The layer ends a process that names an unknown habit.
pub fn variables(habits: &str) -> io::Result<[(&'static str, OsString); 3]> {
    let joined = |variable: &str, separator: &str, new: &str| {
        let inherited = env::var(variable).unwrap_or_default();
        let others = inherited.split(separator).filter(|&old| !old.is_empty() && old != new);
        OsString::from(Vec::from_iter(others.chain([new])).join(separator))
    };
    let folders = env::join_paths([&built()?, Path::new(SYSTEM_LAYERS)]).map_err(io::Error::other)?;
    Ok([
        ("VK_LAYER_PATH", folders),
        ("VK_INSTANCE_LAYERS", joined("VK_INSTANCE_LAYERS", ":", NAME)),
        (HABITS, joined(HABITS, ",", habits)),
    ])
}

/// The layer's folder, which is made beside this program at first use, and named for its sources.
fn built() -> io::Result<PathBuf> {
    static BUILDING: Mutex<()> = Mutex::new(());
    let _alone = BUILDING.lock();
    let mut hasher = DefaultHasher::new();
    (SOURCE, MANIFEST).hash(&mut hasher);
    let folder = env::current_exe()?.with_file_name(format!("imitation-{:016x}", hasher.finish()));
    if !folder.exists() {
        // Other processes may do the same, so the folder appears whole or not at all.
        let draft = folder.with_extension(process::id().to_string());
        let outcome = compile(&draft).and_then(|()| fs::rename(&draft, &folder));
        fs::remove_dir_all(&draft).ok();
        if !folder.exists() {
            outcome?;
        }
    }
    Ok(folder)
}

fn compile(folder: &Path) -> io::Result<()> {
    fs::create_dir_all(folder)?;
    fs::write(folder.join("layer.c"), SOURCE)?;
    fs::write(folder.join("layer.json"), MANIFEST)?;
    let flags = "-O2 -Wall -Wextra -Werror -shared -fPIC -pthread layer.c -o layer.so -lm";
    let output = Command::new("cc").current_dir(folder).args(flags.split(' ')).output()?;
    if output.status.success() {
        return Ok(());
    }
    let complaint = String::from_utf8_lossy(&output.stderr);
    Err(io::Error::other(format!("cannot compile the Vulkan layer, which needs libvulkan-dev:\n{complaint}")))
}
