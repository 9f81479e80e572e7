//! `cargo xtask web --test`: the scripts of `web/test/`, which drive headless Chromium.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs, thread};

use anyhow::{Context, Result, ensure};

use super::module;
use super::server::Server;
use crate::cross::{Profile, Target};
use crate::hardware::Hardware;
use crate::picture::Picture;
use crate::workspace::{root, target};
use crate::{setup, shell};

const MOST_DOWNLOAD: usize = 1_000_000;
/// The most pixels of a scene that may be unlike the native picture's.
const ALLOWED_SHARE: f64 = 0.001;

pub fn all(site: &Path, download: usize) -> Result<()> {
    ensure!(
        download < MOST_DOWNLOAD,
        "the download is {download} bytes; expected fewer than {MOST_DOWNLOAD}"
    );
    install_scripts()?;
    shell::run(npm().args(["run", "check"]))?;
    let targets = ["--lib", "--test", "gl", "--example", "gallery", "--example", "triangle"];
    shell::run(Target::Web.cargo("clippy", Profile::Quick)?.args(targets).args(["--", "-D", "warnings"]))?;
    gallery(site).and_then(|()| library(""))
}

fn gallery(site: &Path) -> Result<()> {
    let (native, screenshots) = (target("web-test/native"), target("web-test/screenshots"));
    // Chromium draws with it too. Another rasteriser covers other samples along edges.
    let hardware = Hardware::swiftshader();
    setup::install(&[setup::VULKAN]).and(setup::install(&hardware.packages()))?;
    let mut build =
        shell::cargo(&["build", "--release", "--workspace", "--all-features", "--example", "gallery"]);
    shell::run(&mut build)?;
    let mut pictures = Command::new(target("release/examples/gallery"));
    pictures.envs(hardware.variables()?);
    shell::run(pictures.args(["--headless", "--out"]).arg(&native).env("XDG_RUNTIME_DIR", target("")))?;
    fs::remove_dir_all(&screenshots).ok();
    shell::run(script("gallery.js", site)?.env("SCREENSHOTS", &screenshots))?;

    let mut pairs = vec![(native.join("palette.png"), screenshots.join("palette-scaled.png"))];
    for entry in fs::read_dir(&native)? {
        pairs.push(entry.map(|entry| (entry.path(), screenshots.join(entry.file_name())))?);
    }
    for (expected, shown) in pairs {
        let share =
            Picture::read_png(&shown)?.share_unlike(&Picture::read_png(&expected)?, Picture::TOLERANCE)?;
        println!("{}: {:.3}% is unlike the native picture", shown.display(), 100.0 * share);
        ensure!(share <= ALLOWED_SHARE, "expected at most {}%", 100.0 * ALLOWED_SHARE);
    }
    Ok(())
}

/// Runs those of the library's tests whose name contains `only`.
pub fn library(only: &str) -> Result<()> {
    install_scripts()?;
    let site = target("web-test/library");
    module::build(Profile::Quick, &["--test", "gl"], &site, "gl")?;
    fs::copy(root().join("web/test/suspension.js"), site.join("suspension.js"))?;
    fs::write(site.join("index.html"), "<!DOCTYPE html><link rel=icon href=data:,>")?;
    shell::run(script("library.js", &site)?.env("ONLY", only))
}

fn npm() -> Command {
    let mut command = Command::new("npm");
    command.current_dir(root().join("web"));
    command
}

fn install_scripts() -> Result<()> {
    let lacking = |command, packages| if find(command).is_some() { &[][..] } else { packages };
    setup::install(&[lacking("chromium", &["chromium"]), lacking("npm", &["nodejs", "npm"])])?;
    let changed = |name| fs::metadata(root().join("web").join(name)).and_then(|it| it.modified()).ok();
    if changed("node_modules/.package-lock.json") < changed("package-lock.json") {
        shell::run(npm().args(["ci", "--no-audit", "--no-fund"]))?;
    }
    Ok(())
}

/// A script of `web/test/`, with `site` served for it until this process ends.
fn script(name: &str, site: &Path) -> Result<Command> {
    let (server, mut node) = (Server::new(0, site.into())?, Command::new("node"));
    node.arg("--test-reporter=spec").arg(root().join("web/test").join(name)).env("SITE", server.address());
    node.env("CHROMIUM", find("chromium").context("there is no `chromium` on the PATH")?);
    thread::spawn(|| server.serve());
    Ok(node)
}

fn find(command: &str) -> Option<PathBuf> {
    env::split_paths(&env::var_os("PATH")?).map(|folder| folder.join(command)).find(|path| path.is_file())
}
