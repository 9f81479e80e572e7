//! Running the C tests of WGL under wine. Each case is a process of its own, with the DLL beside it.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};

use super::stage::{self, Stage, Tally};
use super::{IMPORT_LIBRARY, LIBRARY, architecture, folder, imports};
use crate::cross::Target;
use crate::wine::Wine;
use crate::{shell, workspace};

const PROGRAMS: [&str; 5] = ["formats", "drawing", "gdi", "robustness", "loading"];

pub fn run(wine: &Wine, target: Target, filter: &str, tally: &mut Tally) -> Result<()> {
    for (stem, program) in PROGRAMS.into_iter().zip(compile(target)?) {
        for case in shell::read(&mut wine.command(&program))?.split_whitespace() {
            let name = format!("{}::{stem}::{case}", architecture(target));
            if name.contains(filter) {
                let mut command = wine.command(&program);
                command.arg(case);
                tally.add(&name, stage::output_of(command).map(|_| "ok".into()));
            }
        }
    }
    Ok(())
}

/// Links the programs with the import library that users get.
fn compile(target: Target) -> Result<Vec<PathBuf>> {
    let (shipped, place) = (folder(target), workspace::target("windows/tests").join(architecture(target)));
    let stage = Stage::new(target, place, &shipped.join(LIBRARY))?;
    list_microsofts_exports(&stage, &shipped)?;
    let link = |name: &str, ending: &str, flags: &[&str]| {
        let (mut command, output) = (stage.compiler(), stage.folder.join(name).with_extension(ending));
        command.args(["-O1", "-Wall", "-Wextra", "-Werror", "-I"]).arg(&stage.folder).arg("-I").arg(&shipped);
        command.arg(stage::source(name)).args(flags).arg("-o").arg(&output);
        shell::run(command.arg(shipped.join(IMPORT_LIBRARY)).arg("-lgdi32")).map(|()| output)
    };
    link("renderer", "dll", &["-shared"])?;
    PROGRAMS.iter().map(|name| link(name, "exe", &[])).collect()
}

/// Writes `exports.h` from MinGW's import library. On 32 bits that also tells how many bytes each function
/// takes off the stack, which ours must agree with.
fn list_microsofts_exports(stage: &Stage, shipped: &Path) -> Result<()> {
    let path = shell::read(stage.compiler().arg("-print-file-name=libopengl32.a"))?;
    let (theirs, ours) = (fs::read(path.trim())?, fs::read(shipped.join(IMPORT_LIBRARY))?);
    let (theirs, ours) = (imports::symbols(&theirs)?, imports::symbols(&ours)?);
    ensure!(theirs.is_subset(&ours), "the library lacks {:?}", theirs.difference(&ours));
    let lines = theirs.iter().map(|symbol| format!("\"{}\",\n", imports::undecorated(symbol)));
    Ok(fs::write(stage.folder.join("exports.h"), String::from_iter(lines))?)
}
