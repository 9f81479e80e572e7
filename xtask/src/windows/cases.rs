//! Running the C tests of WGL under wine. Each case is a process of its own, with the DLL beside it.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Duration;

use anyhow::{Context, Result, ensure};

use super::{LIBRARY, architecture, folder, imports};
use crate::cross::Target;
use crate::wine::{Backend, Wine};
use crate::{setup, shell, workspace};

const PROGRAMS: [&str; 5] = ["formats", "drawing", "gdi", "robustness", "loading"];
/// Only a hang takes this long.
const TIME_LIMIT: Duration = Duration::from_secs(120);

pub fn run(targets: &[Target], backend: Backend, filter: &str) -> Result<()> {
    let wine = Wine::start(backend, &[])?;
    let (mut passed, mut failed) = (0, 0);
    for &target in targets {
        for program in compile(target)? {
            for case in shell::read(&mut wine.command(&program))?.split_whitespace() {
                let stem = program.file_stem().unwrap_or_default().display();
                let name = format!("{}::{stem}::{case}", architecture(target));
                if !name.contains(filter) {
                    continue;
                }
                let mut command = wine.command(&program);
                command.arg(case);
                let outcome = shell::run_within(TIME_LIMIT, command)?.success().and_then(check_output);
                *(if outcome.is_ok() { &mut passed } else { &mut failed }) += 1;
                println!(
                    "{name}: {}",
                    outcome.map_or_else(|error| format!("FAILED: {error}"), |()| "ok".into())
                );
            }
        }
    }
    println!("{passed} passed, {failed} failed");
    ensure!(failed == 0 && passed > 0, "the tests of WGL did not pass");
    Ok(())
}

/// The driver catches its panics and carries on when wgpu refuses work, so those are looked for.
fn check_output(output: String) -> Result<()> {
    ensure!(!output.contains("panicked") && !output.contains("relicgl: error: wgpu"), "\n{output}");
    Ok(())
}

/// Links the programs with the import library that users get.
fn compile(target: Target) -> Result<Vec<PathBuf>> {
    setup::install(&[target.packages()])?;
    let (shipped, place) = (folder(target), workspace::target("windows/tests").join(architecture(target)));
    fs::create_dir_all(&place)?;
    fs::copy(shipped.join(LIBRARY), place.join(LIBRARY)).context("the library has not been built")?;
    let compiler = target.c_compiler().context("the target has no C compiler")?;
    list_microsofts_exports(compiler, &shipped, &place)?;
    let link = |name: &str, output: PathBuf, flags: &[&str]| {
        let mut command = Command::new(compiler);
        command.args(["-O1", "-Wall", "-Wextra", "-Werror", "-I"]).arg(&place).arg("-I").arg(&shipped);
        command.arg(workspace::root().join(format!("driver/tests/windows/{name}.c"))).args(flags);
        command.arg("-o").arg(&output).arg("-L").arg(&shipped).args(["-lopengl32", "-lgdi32"]);
        shell::run(&mut command).map(|()| output)
    };
    link("renderer", place.join("renderer.dll"), &["-shared"])?;
    PROGRAMS.iter().map(|name| link(name, place.join(format!("{name}.exe")), &[])).collect()
}

/// Writes `exports.h` from MinGW's import library. On 32 bits that also tells how many bytes each function
/// takes off the stack, which ours must agree with.
fn list_microsofts_exports(compiler: &str, shipped: &Path, place: &Path) -> Result<()> {
    let path = shell::read(Command::new(compiler).arg("-print-file-name=libopengl32.a"))?;
    let (theirs, ours) = (fs::read(path.trim())?, fs::read(shipped.join(super::IMPORT_LIBRARY))?);
    let (theirs, ours) = (imports::symbols(&theirs)?, imports::symbols(&ours)?);
    ensure!(theirs.is_subset(&ours), "the library lacks {:?}", theirs.difference(&ours));
    let lines = theirs.iter().map(|symbol| format!("\"{}\",\n", imports::undecorated(symbol)));
    Ok(fs::write(place.join("exports.h"), String::from_iter(lines))?)
}
