//! Writes the window systems' token values from Khronos's registry. On systems with X11 and GLVND it also
//! sets `cfg(x11)`, and the linker flags that a vendor library needs.

use std::{env, fs, path::PathBuf};

use gl_generator::{Api, Fallbacks, Profile, Registry};

const GLX_EXTENSIONS: &[&str] = &[
    "GLX_ARB_create_context",
    "GLX_ARB_create_context_profile",
    "GLX_ARB_framebuffer_sRGB",
    "GLX_EXT_swap_control",
];
const EGL_EXTENSIONS: &[&str] = &[
    "EGL_KHR_create_context",
    "EGL_KHR_platform_wayland",
    "EGL_KHR_platform_x11",
    "EGL_MESA_platform_surfaceless",
];
const WGL_EXTENSIONS: &[&str] = &[
    "WGL_ARB_create_context",
    "WGL_ARB_create_context_profile",
    "WGL_ARB_framebuffer_sRGB",
    "WGL_ARB_multisample",
    "WGL_ARB_pixel_format",
];

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    println!("cargo::rustc-check-cfg=cfg(x11)");
    let target = |key: &str| env::var(format!("CARGO_CFG_{key}"));
    if target("WINDOWS").is_ok() {
        write_tokens("wgl_tokens.rs", Api::Wgl, (1, 0), WGL_EXTENSIONS);
    }
    let is_apple = target("TARGET_VENDOR").is_ok_and(|vendor| vendor == "apple");
    if is_apple {
        // Programs look for the name that is written inside the library; this is its installed one.
        println!("cargo::rustc-cdylib-link-arg=-Wl,-install_name,@rpath/librelicgl.dylib");
    }
    if is_apple || target("UNIX").is_err() || target("TARGET_OS").is_ok_and(|os| os == "android") {
        return;
    }
    println!("cargo::rustc-cfg=x11");
    // The address of our own glBegin must not resolve to libGL's, which would call itself for ever.
    println!("cargo::rustc-cdylib-link-arg=-Wl,-Bsymbolic");
    // The render thread and the exit handlers outlive a dlclose.
    println!("cargo::rustc-cdylib-link-arg=-Wl,-z,nodelete");

    write_tokens("glx_tokens.rs", Api::Glx, (1, 4), GLX_EXTENSIONS);
    write_tokens("egl_tokens.rs", Api::Egl, (1, 5), EGL_EXTENSIONS);
}

/// Every numeric token becomes an `i32`, the type of attribute lists.
fn write_tokens(file: &str, api: Api, version: (u8, u8), extensions: &[&str]) {
    let registry = Registry::new(api, version, Profile::Core, Fallbacks::None, extensions);
    let number = |text: &str| match text.strip_prefix("0x") {
        Some(digits) => i64::from_str_radix(digits, 16).ok(),
        None => text.parse().ok(),
    };
    let line = |name: &str, value: i64| format!("pub const {name}: i32 = {};\n", value as i32);
    let lines: String = registry
        .enums
        .iter()
        .filter_map(|token| Some(line(&token.ident.to_uppercase(), number(&token.value)?)))
        .collect();
    let folder = PathBuf::from(env::var_os("OUT_DIR").expect("cargo sets OUT_DIR"));
    fs::write(folder.join(file), lines).expect("OUT_DIR is writable");
}
