//! The variables by which GLVND gives a program relicgl.

use std::{
    env,
    ffi::OsString,
    fs,
    path::{Path, PathBuf},
};

use anyhow::{Context, Result};

use crate::vendor::{self, Vendor};

const EGL_VENDORS: &str = "__EGL_VENDOR_LIBRARY_FILENAMES";
const EGL_VENDOR_FOLDERS: &str = "__EGL_VENDOR_LIBRARY_DIRS";
/// Where GLVND looks if it is not told.
const SYSTEM_FOLDERS: &str = if cfg!(target_os = "linux") {
    "/etc/glvnd/egl_vendor.d:/usr/share/glvnd/egl_vendor.d"
} else {
    "/usr/local/etc/glvnd/egl_vendor.d:/usr/local/share/glvnd/egl_vendor.d"
};
const LIBRARY_PATH: &str = "LD_LIBRARY_PATH";

/// In a process that has them already, they come out as they are.
pub fn variables(vendor: &Vendor) -> Result<[(&'static str, OsString); 3]> {
    // An empty entry would mean the current folder.
    let libraries = env::var_os(LIBRARY_PATH).filter(|folders| !folders.is_empty());
    Ok([
        ("__GLX_VENDOR_LIBRARY_NAME", vendor::NAME.into()),
        // The others stay, as a Vulkan driver may load its maker's EGL: NVIDIA's is reported to.
        (EGL_VENDORS, led_by(&[&vendor.egl_manifest()], system_egl_vendors())?),
        // The loader passes over a library of the other width.
        (LIBRARY_PATH, led_by(&vendor.folders(), libraries.iter().flat_map(env::split_paths))?),
    ])
}

fn led_by(first: &[&Path], others: impl IntoIterator<Item = PathBuf>) -> Result<OsString> {
    let others = others.into_iter().filter(|other| !first.contains(&other.as_path()));
    env::join_paths(first.iter().map(PathBuf::from).chain(others))
        .with_context(|| format!("{} cannot be on a search path", first[0].display()))
}

/// The manifests that GLVND would load if left alone, in its order.
fn system_egl_vendors() -> Vec<PathBuf> {
    if let Some(files) = env::var_os(EGL_VENDORS) {
        return env::split_paths(&files).filter(|file| !file.as_os_str().is_empty()).collect();
    }
    let folders = env::var_os(EGL_VENDOR_FOLDERS).unwrap_or(SYSTEM_FOLDERS.into());
    let manifests = |folder| {
        let files = fs::read_dir(folder).into_iter().flatten().flatten().map(|entry| entry.path());
        let mut manifests: Vec<_> =
            files.filter(|file| file.extension().is_some_and(|it| it == "json")).collect();
        manifests.sort();
        manifests
    };
    env::split_paths(&folders).flat_map(manifests).collect()
}
