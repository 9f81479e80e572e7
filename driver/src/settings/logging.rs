//! The log. It goes to standard error, and to a file if one is named, as a windowed program has no console.

use std::{
    env,
    fs::{self, File},
    io::{self, Write},
    panic,
    path::{Path, PathBuf},
    process,
    sync::{LazyLock, OnceLock},
};

const DEFAULT_FILTER: &str = "error,relicgl=warn";
/// A file that has grown past this is begun afresh by the next run.
const KEPT_BYTES: u64 = 1 << 20;
const LINE_END: &str = if cfg!(windows) { "\r\n" } else { "\n" };

static PATH: OnceLock<PathBuf> = OnceLock::new();

/// Opened by the first message, so that a run with nothing to say leaves no file.
static FILE: LazyLock<Option<File>> = LazyLock::new(|| {
    let path = PATH.get()?;
    let complain = |error: &io::Error| {
        // There is nowhere to say that standard error is broken.
        let _ = writeln!(io::stderr(), "relicgl: warn: cannot write the log to {}: {error}", path.display());
    };
    open(path).inspect_err(complain).ok()
});

/// Shows relicgl's warnings and everyone's errors, unless `filter` differs.
pub fn start(filter: Option<&str>, file: Option<PathBuf>) {
    if file.is_some_and(|path| PATH.set(path).is_ok()) {
        let print = panic::take_hook();
        panic::set_hook(Box::new(move |panic| {
            print(panic);
            append(&format!("relicgl: {panic}"));
        }));
    }
    // This fails only if a logger is there already, and that one serves as well.
    let _ = env_logger::Builder::new()
        .parse_filters(filter.unwrap_or(DEFAULT_FILTER))
        .format(|out, record| {
            let line = format!("relicgl: {}: {}", record.level().as_str().to_lowercase(), record.args());
            if is_harmless(record.target(), &line) && log::max_level() < log::Level::Info {
                return Ok(());
            }
            append(&line);
            writeln!(out, "{line}")
        })
        .try_init();
}

/// wgpu logs as an error each interface of DXGI that it finds missing, though it can do without these.
fn is_harmless(module: &str, line: &str) -> bool {
    let probes = ["create_factory_media failed", "debug_interface1 failed", "GetDebugInterface failed"];
    module.starts_with("wgpu_hal") && probes.iter().any(|probe| line.contains(probe))
}

/// Writes `text` where the log goes, whatever the filter is.
pub fn print(text: &str) {
    let _ = writeln!(io::stderr(), "{text}");
    append(text);
}

/// In one write, which another process's cannot split. A full disk loses the text and nothing else.
fn append(text: &str) {
    if let Some(mut file) = FILE.as_ref() {
        let _ = file.write_all(format!("{text}\n").replace('\n', LINE_END).as_bytes());
    }
}

fn open(path: &Path) -> io::Result<File> {
    path.parent().map(fs::create_dir_all).transpose()?;
    if fs::metadata(path).is_ok_and(|file| file.len() > KEPT_BYTES) && starts_with_heading(path) {
        File::create(path)?;
    }
    let mut file = File::options().create(true).append(true).open(path)?;
    let program = env::current_exe().unwrap_or_default();
    let version = env!("CARGO_PKG_VERSION");
    let heading = format!("{HEADING}{version} in {}, process {}{LINE_END}", program.display(), process::id());
    file.write_all(heading.as_bytes())?;
    Ok(file)
}

const HEADING: &str = "--- relicgl ";

/// Any other file was named by mistake, and must lose nothing.
fn starts_with_heading(path: &Path) -> bool {
    let mut start = [0; HEADING.len()];
    File::open(path).and_then(|mut file| io::Read::read_exact(&mut file, &mut start)).is_ok()
        && start == HEADING.as_bytes()
}
