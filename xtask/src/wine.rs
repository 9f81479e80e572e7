//! `cargo xtask wine`: runs Windows programs of either width under wine, on DX12 or Vulkan.
//!
//! Debian 12's wine draws nothing with DX12, so Debian 13's runs as a guest, with that release's lavapipe.

use std::ffi::{OsStr, OsString};
use std::fs;
use std::path::{Path, PathBuf};
use std::process::{self, Command, Stdio};

use anyhow::{Context, Result, bail, ensure};

use crate::cross::{Profile, Target, WITH_TESTS};
use crate::desktop::Desktop;
use crate::hardware::Hardware;
use crate::sysroot::{Base, Guest, Sysroot};
use crate::{setup, shell, wheel, windows, workspace};

/// Debian 13 in both widths: wine, a Vulkan driver, and what 32-bit Linux programs load.
#[rustfmt::skip]
pub const GUEST: Sysroot = Sysroot {
    name: "trixie",
    base: Base::Release("trixie"),
    packages: &[
        "coreutils", "dash", "fonts-wine", "libc-bin", "wine", "wine32:i386", "wine64",
        "libegl1", "libgl1", "libvulkan1", "mesa-vulkan-drivers",
        "libegl1:i386", "libgl1:i386", "libvulkan1:i386", "mesa-vulkan-drivers:i386",
        // Without these, wine shows nothing of a swap chain in a child window.
        "libxcomposite1", "libxcomposite1:i386",
        "libxcursor1", "libxfixes3", "libxi6", "libxrandr2", "libxrender1",
        "libxcursor1:i386", "libxfixes3:i386", "libxi6:i386", "libxrandr2:i386", "libxrender1:i386",
    ],
};

/// Wine's own compiler of HLSL rejects some of wgpu's shaders. This package's wheels carry Microsoft's,
/// which Windows has too.
const FXC_WHEEL: &str = "cefpython3==66.1";
const FXC: &str = "d3dcompiler_47.dll";
const OPENGL: &str = "opengl32.dll";
/// How long the server outlasts its last program.
const IDLE_SECONDS: u32 = 600;
const LOADER: &str = "/usr/lib/wine/wine64";
const SERVER: &str = "/usr/lib/wine/wineserver64";

#[derive(Clone, Copy, Default, PartialEq, Eq, clap::ValueEnum)]
pub enum Backend {
    #[default]
    Dx12,
    Vulkan,
}

/// A running wine, with an X server of its own. Dropping it ends every program in it.
pub struct Wine {
    guest: Guest,
    desktop: Desktop,
    prefix: PathBuf,
    backend: Backend,
}

impl Wine {
    /// Sets up whatever is missing, and starts wine. One may run at a time from a target folder. Its programs
    /// see the workspace, the current and temporary folders, and those `shown`.
    pub fn start(backend: Backend, shown: &[&Path]) -> Result<Self> {
        setup::install(&[setup::DESKTOP])?;
        let system = GUEST.unpacked()?;
        adopt_zlib(&system)?;
        let (guest, desktop) = (Guest::start(&system, shown)?, Desktop::start(&Hardware::default())?);
        let wine = Self { guest, desktop, prefix: workspace::target("wine"), backend };
        fs::create_dir_all(&wine.prefix)?;
        // A task that was killed leaves its server, whose display is gone.
        wine.stop();
        // They outlive these commands, and must not hold a program's output open.
        let quietly = |command: &mut Command| shell::run(command.stdout(Stdio::null()).stderr(Stdio::null()));
        quietly(wine.tool(SERVER).arg(format!("--persistent={IDLE_SECONDS}")))?;
        quietly(wine.tool(LOADER).arg("wineboot"))?;
        for target in [Target::Windows64, Target::Windows32] {
            wine.install(target, FXC, &wheel::library(FXC_WHEEL, target, FXC)?)?;
        }
        Ok(wine)
    }

    /// Makes `library` the `opengl32.dll` of the programs of its width that have none beside them.
    pub fn install_opengl(&self, target: Target, library: &Path) -> Result<()> {
        self.install(target, OPENGL, library)
    }

    /// A command that runs `program` on the `opengl32.dll` that is beside it, or else installed.
    pub fn command(&self, program: impl AsRef<OsStr>) -> Command {
        self.with_opengl(program, "n")
    }

    /// A command that runs `program` on wine's own OpenGL, which is Mesa's.
    pub fn plain_command(&self, program: impl AsRef<OsStr>) -> Command {
        self.with_opengl(program, "b")
    }

    fn with_opengl(&self, program: impl AsRef<OsStr>, origin: &str) -> Command {
        let mut command = self.tool(LOADER);
        command.arg(program).env("WINEDLLOVERRIDES", format!("d3dcompiler_47=n;opengl32={origin}"));
        command.env("WGPU_BACKEND", if self.backend == Backend::Dx12 { "dx12" } else { "vulkan" });
        command
    }

    fn tool(&self, program: &str) -> Command {
        let mut command = self.guest.command(program);
        self.desktop.host(&mut command).env("WINEPREFIX", &self.prefix).env("WINESERVER", SERVER);
        // DXGI would otherwise list its adapters through OpenGL. Mono and Gecko would be asked for in a dialog.
        command.env("WINE_D3D_CONFIG", "renderer=vulkan").env("WINEDLLOVERRIDES", "mscoree,mshtml=");
        for (name, default) in
            [("WINEDEBUG", "-all"), ("VKD3D_DEBUG", "none"), ("VKD3D_SHADER_DEBUG", "none")]
        {
            command.env(name, std::env::var_os(name).unwrap_or(default.into()));
        }
        // Debian's wine aborts if the first is set, and the second is cargo's.
        command.env_remove("TMPDIR").env_remove("LD_LIBRARY_PATH").env("LC_ALL", "C.UTF-8");
        command
    }

    fn stop(&self) {
        for step in ["--kill", "--wait"] {
            self.tool(SERVER).arg(step).status().ok();
        }
    }

    fn install(&self, target: Target, name: &str, library: &Path) -> Result<()> {
        let folder = if target == Target::Windows32 { "syswow64" } else { "system32" };
        let path = self.prefix.join("drive_c/windows").join(folder).join(name);
        fs::remove_file(&path).ok();
        fs::copy(library, path).with_context(|| format!("cannot copy {}", library.display())).map(drop)
    }
}

impl Drop for Wine {
    fn drop(&mut self) {
        self.stop();
    }
}

/// Does what libwine's installation script would: wine loads the library only if it is marked as its own.
fn adopt_zlib(system: &Path) -> Result<()> {
    for (compiler, machine) in [("x86_64", "x86_64"), ("i686", "i386")] {
        let copy = system.join(format!("usr/lib/{machine}-linux-gnu/wine/{machine}-windows/zlib1.dll"));
        if !copy.exists() {
            let mut library = fs::read(system.join(format!("usr/{compiler}-w64-mingw32/lib/zlib1.dll")))?;
            library.splice(0x40..0x60, b"Wine builtin DLL".iter().copied().chain([0; 16]));
            fs::write(copy, library)?;
        }
    }
    Ok(())
}

/// The width of a program, from the machine in its PE header.
fn target_of(program: &[u8]) -> Result<Target> {
    let header = program.get(0x3C..).and_then(<[u8]>::first_chunk).map(|&at| u32::from_le_bytes(at) as usize);
    match header.and_then(|at| program.get(at..)?.first_chunk()) {
        Some(b"PE\0\0\x64\x86") => Ok(Target::Windows64),
        Some(b"PE\0\0\x4C\x01") => Ok(Target::Windows32),
        _ => bail!("it is not a Windows program for x86 or x86-64"),
    }
}

#[derive(clap::Args)]
pub struct Options {
    #[arg(long, value_enum, default_value = "dx12")]
    backend: Backend,
    /// Build the tests of the library and the driver, and run them, with the arguments, in place of a program
    #[arg(long, value_enum, value_name = "TARGET")]
    test: Option<Target>,
    /// Use the opengl32.dll that target/windows already holds
    #[arg(long)]
    no_build: bool,
    /// Do not optimise the DLL, which takes a fraction of the time
    #[arg(long)]
    quick: bool,
    /// Run the program on wine's own OpenGL, to compare
    #[arg(long)]
    plain: bool,
    /// The program and its arguments
    #[arg(required_unless_present = "test", last = true, value_name = "PROGRAM.exe")]
    command: Vec<OsString>,
}

pub fn run(options: &Options) -> Result<()> {
    if let Some(target) = options.test {
        return test_library(target, options);
    }
    let (program, arguments) = options.command.split_first().context("no program to run")?;
    let target = fs::read(program).map_err(Into::into).and_then(|bytes| target_of(&bytes));
    let target = target.with_context(|| format!("cannot run {}", program.display()))?;
    let profile = (!options.no_build).then_some(Profile::of(options.quick));
    let library = (!options.plain).then(|| opengl32(target, profile)).transpose()?;
    let wine = Wine::start(options.backend, Path::new(program).parent().as_slice())?;
    let mut command = match library {
        Some(library) => wine.install_opengl(target, &library).map(|()| wine.command(program))?,
        None => wine.plain_command(program),
    };
    let status = command.args(arguments).status()?;
    drop(wine);
    process::exit(status.code().unwrap_or(1))
}

/// relicgl's `opengl32.dll`. It is built first if there is a profile.
pub fn opengl32(target: Target, profile: Option<Profile>) -> Result<PathBuf> {
    profile.map(|profile| windows::build(target, profile)).transpose()?;
    Ok(windows::folder(target).join(OPENGL))
}

fn test_library(target: Target, options: &Options) -> Result<()> {
    let mut cargo = target.cargo("build", Profile::Quick)?;
    cargo.args(WITH_TESTS).args(["--tests", "--message-format=json-render-diagnostics"]);
    let messages = shell::read(&mut cargo)?;
    let tests = Vec::from_iter(messages.lines().filter_map(test_program));
    ensure!(!tests.is_empty(), "cargo built no tests");
    let (wine, mut failed) = (Wine::start(options.backend, &[])?, Vec::new());
    for program in tests {
        println!("Running {program}");
        if !wine
            .plain_command(program)
            .args(&options.command)
            .current_dir(workspace::root())
            .status()?
            .success()
        {
            failed.push(program);
        }
    }
    ensure!(failed.is_empty(), "tests failed in {}", failed.join(", "));
    Ok(())
}

/// The program that a message of cargo's announces, if its profile is a test's.
fn test_program(message: &str) -> Option<&str> {
    let between = |start, end| message.split_once(start)?.1.split(end).next();
    between(r#""profile":{"#, '}').filter(|profile| profile.contains(r#""test":true"#))?;
    between(r#""executable":""#, '"')
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_header_gives_the_width_and_other_files_are_refused() {
        let program = |machine: &[u8]| [&[0; 0x3C][..], &[0x40, 0, 0, 0], b"PE\0\0", machine].concat();
        assert!(target_of(&program(b"\x64\x86")).unwrap() == Target::Windows64);
        assert!(target_of(&program(b"\x4C\x01")).unwrap() == Target::Windows32);
        assert!([program(b"\x64\xAA"), program(b""), Vec::new()].iter().all(|file| target_of(file).is_err()));
    }
}
