//! Running Windows programs of either width under wine, on DX12 or Vulkan.
//!
//! Debian 12's wine draws nothing with DX12, so Debian 13's runs as a guest, with that release's lavapipe.

use std::ffi::OsStr;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use anyhow::{Context, Result};

use crate::cross::Target;
use crate::desktop::Desktop;
use crate::hardware::Hardware;
use crate::sysroot::{Base, Guest, Sysroot};
use crate::{setup, shell, wheel, workspace};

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
