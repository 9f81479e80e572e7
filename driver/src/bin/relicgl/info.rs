//! `relicgl info`: the adapters, and a line for each thing that a working set-up needs.

use std::process::ExitCode;

use anyhow::{Context as _, Result};
use relicgl::{AdapterInfo, Config, Context, Device, Framebuffer};
use relicgl_driver::settings;

pub fn info() -> ExitCode {
    #[cfg(x11)]
    glvnd::enter_environment();
    settings::load();
    println!("relicgl {}", env!("CARGO_PKG_VERSION"));
    if let Some(file) = settings::file() {
        println!("Settings: {}", file.display());
    }
    println!("\nAdapters:");
    let adapters = Device::adapters();
    for adapter in &adapters {
        println!("  {}", describe(adapter));
    }
    if adapters.is_empty() {
        println!("  none");
    }
    println!("\nChecks:");
    let is_sound = show("FAILED", "device", device());
    #[cfg(x11)]
    let is_sound = is_sound & glvnd::show_all();
    if is_sound { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}

fn describe(adapter: &AdapterInfo) -> String {
    format!("{} ({}, {}, {})", adapter.name(), adapter.backend(), adapter.kind(), adapter.driver())
}

/// Prints the outcome of a check, under the word `failure` if it is bad, and says whether it is good.
fn show(failure: &str, subject: &str, outcome: Result<String>) -> bool {
    match &outcome {
        Ok(detail) => println!("  {:8}{subject}: {detail}", "ok"),
        Err(error) => println!("  {failure:8}{subject}: {error:#}"),
    }
    outcome.is_ok()
}

/// Opens the adapter that a program would get, and reads a picture back from it.
fn device() -> Result<String> {
    let device = Device::new()?;
    Context::new(&Framebuffer::new(&device, Config::new(), 1, 1)?)
        .image()
        .context("cannot read a picture back")?;
    device.wait_idle()?;
    Ok(describe(device.adapter()))
}

#[cfg(x11)]
mod glvnd {
    use std::{env, os::unix::process::CommandExt, process::Command};

    use anyhow::{Context, Result, ensure};
    use libloading::Library;
    use x11rb::{
        connection::{Connection, RequestConnection},
        protocol::glx,
        xcb_ffi::{XCBConnection, load_libxcb},
    };

    use super::show;
    use crate::{environment, vendor::Vendor};

    /// Starts this command afresh with the variables of `relicgl run`, which a Vulkan driver may read. It
    /// returns if they are set already. It also does if they cannot be, and the checks then say why.
    pub fn enter_environment() {
        let Ok(variables) = Vendor::find().and_then(|vendor| environment::variables(&vendor)) else { return };
        let is_set = variables.iter().all(|(name, value)| env::var_os(name).as_ref() == Some(value));
        if let (false, Ok(command)) = (is_set, env::current_exe()) {
            let error = Command::new(command).arg("info").envs(variables).exec();
            eprintln!("relicgl: cannot check in the environment of `relicgl run`: {error}");
        }
    }

    /// Programs use either GLX or EGL, and EGL needs no X server, so those only warn.
    pub fn show_all() -> bool {
        let has_driver = show("FAILED", "driver", driver());
        if let Some(library) = Vendor::find().ok().and_then(|vendor| vendor.i386_library()) {
            show("FAILED", "32-bit driver", Ok(library.display().to_string()));
        }
        let has_glvnd = show("FAILED", "GLVND", library("libGLdispatch.so.0", "libglvnd0"));
        let has_glx = show("warning", "GLX", library("libGLX.so.0", "libgl1"));
        show("warning", "EGL", library("libEGL.so.1", "libegl1"));
        let has_x = show("warning", "X server", display().context("programs can open no X11 window"));
        has_driver && has_glvnd && (!(has_glx && has_x) || show("FAILED", "presenting", presenting()))
    }

    fn presenting() -> Result<String> {
        let probe = Command::new(env::current_exe()?).arg("probe").output()?;
        let [result, log] = [&probe.stdout, &probe.stderr].map(|text| String::from_utf8_lossy(text));
        let cause = if result.is_empty() {
            format!("the trial ended with {}", probe.status)
        } else {
            result.trim().into()
        };
        let log: String = log.lines().map(|line| format!("\n{:10}{line}", "")).collect();
        ensure!(probe.status.success(), "{cause}{log}");
        Ok(cause)
    }

    fn driver() -> Result<String> {
        let vendor = Vendor::find()?;
        vendor.check()?;
        Ok(vendor.library().display().to_string())
    }

    fn library(name: &str, package: &str) -> Result<String> {
        // SAFETY: these are system libraries that any GL program loads. They stay loaded.
        let library =
            unsafe { Library::new(name) }.with_context(|| format!("install it (Debian: {package})"))?;
        std::mem::forget(library);
        Ok(name.into())
    }

    fn display() -> Result<String> {
        let name = env::var("DISPLAY").ok().context("DISPLAY is not set")?;
        load_libxcb().context("cannot load libxcb")?;
        let (connection, screen) =
            XCBConnection::connect(None).with_context(|| format!("cannot connect to {name}"))?;
        let depth = connection.setup().roots[screen].root_depth;
        ensure!(depth >= 15, "{name} has depth {depth}, and windows need 15 or more");
        let has_glx = connection.extension_information(glx::X11_EXTENSION_NAME)?.is_some();
        Ok(format!(
            "{name}, depth {depth}{}",
            if has_glx { "" } else { "; without GLX, so for EGL programs only" }
        ))
    }
}
