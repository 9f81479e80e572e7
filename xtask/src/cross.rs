//! Building for other platforms.
//!
//! A target that rustup has installed is used as it is. For any other, Debian's Rust compiler builds the
//! standard library from its source.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result};

use crate::setup::{self, Packages};
use crate::sysroot::{Base, Sysroot};
use crate::{mend, shell, workspace};

const TOOLCHAIN: Sysroot =
    Sysroot { name: "rust", base: Base::System, packages: &["rustc-web", "rust-web-src", "rust-web-clippy"] };

/// A platform to build for.
#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub enum Target {
    Windows64,
    Windows32,
    Linux32,
    Macos,
    /// `cargo xtask web` builds for it.
    #[value(skip)]
    Web,
}

/// How well the code is to run.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Profile {
    /// Unoptimised, for tests. It builds in a fraction of the time.
    Quick,
    Release,
    /// Optimised for size.
    Small,
}

impl Profile {
    pub fn of(is_quick: bool) -> Self {
        if is_quick { Self::Quick } else { Self::Release }
    }

    fn name(self) -> &'static str {
        match self {
            Self::Quick => "quick",
            Self::Release => "release",
            Self::Small => "small",
        }
    }
}

impl Target {
    pub fn triple(self) -> &'static str {
        match self {
            Self::Windows64 => "x86_64-pc-windows-gnu",
            Self::Windows32 => "i686-pc-windows-gnu",
            Self::Linux32 => "i686-unknown-linux-gnu",
            Self::Macos => "aarch64-apple-darwin",
            Self::Web => "wasm32-unknown-unknown",
        }
    }

    /// The C compiler, which also links. There is none for macOS, so code for it can only be checked.
    pub fn c_compiler(self) -> Option<&'static str> {
        match self {
            Self::Windows64 => Some("x86_64-w64-mingw32-gcc"),
            Self::Windows32 => Some("i686-w64-mingw32-gcc"),
            Self::Linux32 => Some("i686-linux-gnu-gcc"),
            Self::Macos | Self::Web => None,
        }
    }

    pub fn packages(self) -> Packages {
        match self {
            Self::Windows64 => &["gcc-mingw-w64-x86-64-win32"],
            Self::Windows32 => &["gcc-mingw-w64-i686-win32"],
            // gcc-multilib would upgrade the system's C library.
            Self::Linux32 => &["gcc-i686-linux-gnu", "libc6-dev-i386-cross"],
            Self::Macos | Self::Web => &[],
        }
    }

    /// The folder that holds what [`cargo`](Self::cargo) builds.
    pub fn built(self, profile: Profile) -> PathBuf {
        workspace::target("cross").join(self.triple()).join(profile.name())
    }

    /// `cargo SUBCOMMAND` for this target, with all that it needs installed.
    pub fn cargo(self, subcommand: &str, profile: Profile) -> Result<Command> {
        setup::install(&[self.packages()])?;
        let mut cargo =
            if self.is_installed()? { shell::cargo(&[subcommand]) } else { self.debian_cargo(subcommand)? };
        cargo.args(["--target", self.triple(), "--profile", profile.name(), "--target-dir"]);
        cargo.arg(workspace::target("cross"));
        cargo.args(self.mending()?);
        let variable = format!("CARGO_TARGET_{}_LINKER", self.triple().replace('-', "_").to_uppercase());
        cargo.envs(self.c_compiler().map(|linker| (variable, linker)));
        Ok(cargo)
    }

    /// Cargo's arguments for the dependencies that do not work on this target as they are.
    pub fn mending(self) -> Result<Vec<String>> {
        Ok(if self == Self::Windows32 { mend::arguments()?.into() } else { Vec::new() })
    }

    /// Builds the driver and the `relicgl` command, and gives their folder.
    pub fn build_driver(self, profile: Profile) -> Result<PathBuf> {
        let mut cargo = self.cargo("build", profile)?;
        match profile {
            Profile::Quick => cargo.args(WITH_TESTS).args(["--lib", "--bins", "--example", "triangle"]),
            Profile::Release | Profile::Small => cargo.args(["--package", "relicgl-driver"]),
        };
        shell::run(&mut cargo)?;
        Ok(self.built(profile))
    }

    fn is_installed(self) -> Result<bool> {
        let query = ["--print", "target-libdir", "--target", self.triple()];
        Ok(Path::new(shell::read(Command::new("rustc").args(query))?.trim()).exists())
    }

    fn debian_cargo(self, subcommand: &str) -> Result<Command> {
        let usr = TOOLCHAIN.unpacked()?.join("usr");
        let libraries = usr.join(format!("lib/{}-linux-gnu", std::env::consts::ARCH));
        let rustc = usr.join("wrapped/rustc");
        if !rustc.exists() {
            write_script(&rustc, "here=${0%/*/*}\nexec \"$here/bin/rustc\" --sysroot \"$here\" \"$@\"")?;
        }
        let mut cargo = shell::cargo(&[]);
        if subcommand == "clippy" {
            // The lints must be those of the compiler that built the dependencies.
            cargo = Command::new(usr.join("bin/cargo-clippy"));
            cargo.current_dir(workspace::root()).env("SYSROOT", &usr);
        }
        let variables = [("RUSTC", rustc.as_os_str()), ("LD_LIBRARY_PATH", libraries.as_os_str())];
        // If only builds of tests had the crate `test`, they would build every dependency anew.
        let crates =
            if self == Self::Web { "-Zbuild-std=std,test,panic_abort" } else { "-Zbuild-std=std,test" };
        cargo.args([subcommand, crates]).envs(variables).env("RUSTC_BOOTSTRAP", "1");
        if self == Self::Web {
            // Debian's compiler comes without the linker that rustup's has.
            let libraries = shell::read(Command::new("rustc").args(["--print", "target-libdir"]))?;
            let linker = Path::new(libraries.trim()).with_file_name("bin/rust-lld");
            cargo.env("CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_LINKER", linker);
        }
        if matches!(self, Self::Windows64 | Self::Windows32) {
            self.build_startup_objects(&usr, || {
                let mut compiler = Command::new(&rustc);
                compiler.envs(variables).env("RUSTC_BOOTSTRAP", "1");
                compiler
            })?;
        }
        Ok(cargo)
    }

    /// Every program for MinGW is linked with two objects that `-Zbuild-std` does not make.
    fn build_startup_objects(self, usr: &Path, rustc: impl Fn() -> Command) -> Result<()> {
        let folder = usr.join("lib/rustlib").join(self.triple()).join("lib");
        fs::create_dir_all(&folder)?;
        for name in ["rsbegin", "rsend"] {
            let source = usr.join(format!("lib/rustlib/src/rust/library/rtstartup/{name}.rs"));
            let object = folder.join(format!("{name}.o"));
            if !object.exists() {
                let flags = ["--target", self.triple(), "--emit=obj", "-O", "-o"];
                shell::run(rustc().arg(source).args(flags).arg(object))?;
            }
        }
        Ok(())
    }
}

/// Every quick build selects these and a test or an example, so that wgpu is built once, with the same features.
pub const WITH_TESTS: [&str; 5] = ["--package", "relicgl", "--package", "relicgl-driver", "--all-features"];

fn write_script(path: &Path, body: &str) -> Result<()> {
    fs::create_dir_all(path.parent().context("a script needs a folder")?)?;
    fs::write(path, format!("#!/bin/sh\n{body}\n"))?;
    shell::run(Command::new("chmod").arg("+x").arg(path))
}

#[derive(clap::Args)]
pub struct Options {
    target: Target,
    /// Check every target of the library and the driver with clippy, and build nothing
    #[arg(long)]
    clippy: bool,
    /// Optimise
    #[arg(long)]
    release: bool,
}

/// `cargo xtask cross`
pub fn run(options: &Options) -> Result<()> {
    let profile = Profile::of(!options.release);
    if options.clippy || options.target.c_compiler().is_none() {
        let mut clippy = options.target.cargo("clippy", profile)?;
        return shell::run(clippy.args(WITH_TESTS).args(["--all-targets", "--", "-D", "warnings"]));
    }
    println!("Built in {}", options.target.build_driver(profile)?.display());
    Ok(())
}
