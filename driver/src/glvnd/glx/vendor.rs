//! The handshake of `glvnd/libglxabi.h`, the table of functions, and the strings.

use std::{
    ffi::{CStr, c_char, c_int, c_uint, c_void},
    mem::transmute,
    ptr,
    sync::{
        OnceLock,
        atomic::{AtomicI32, Ordering::Relaxed},
    },
};

use super::{Bool, Display, Xid, choose, config, context, drawable, font, sgix, swap, token};
use crate::{
    glvnd::{Name, proc_address},
    wsi::{Address, address_of},
};

const ABI_MAJOR: u32 = 1;

const EXTENSIONS: &CStr = c"GLX_ARB_create_context GLX_ARB_create_context_profile GLX_ARB_framebuffer_sRGB \
    GLX_ARB_get_proc_address GLX_ARB_multisample GLX_EXT_framebuffer_sRGB GLX_EXT_swap_control GLX_EXT_visual_info \
    GLX_EXT_visual_rating GLX_MESA_swap_control GLX_SGI_swap_control GLX_SGIX_fbconfig ";

type Vendor = *mut c_void;

/// `__GLXapiExports`.
#[repr(C)]
#[derive(Clone, Copy)]
struct Exports {
    _vendor_of_screen: usize,
    current_vendor: extern "C" fn() -> Vendor,
    fetch_dispatch_entry: extern "C" fn(Vendor, c_int) -> Address,
    _contexts_configs_and_mappings: [usize; 9],
    vendor_of_drawable: extern "C" fn(Display, Xid) -> Vendor,
}

/// The start of `__GLXapiImports`. The rest is optional, and libGLX zeroes it.
#[repr(C)]
struct Imports {
    is_screen_supported: extern "C" fn(Display, c_int) -> Bool,
    get_proc_address: extern "C" fn(Name) -> Address,
    get_dispatch_address: extern "C" fn(Name) -> Address,
    set_dispatch_index: extern "C" fn(Name, c_int),
}

static EXPORTS: OnceLock<Exports> = OnceLock::new();

#[unsafe(no_mangle)]
unsafe extern "C" fn __glx_Main(
    version: u32,
    exports: *const Exports,
    _: Vendor,
    imports: *mut Imports,
) -> Bool {
    if version >> 16 != ABI_MAJOR {
        return 0;
    }
    // SAFETY: in this version of the ABI both tables are at least as long as ours.
    unsafe {
        EXPORTS.get_or_init(|| exports.read());
        imports.write(Imports {
            is_screen_supported,
            get_proc_address,
            get_dispatch_address,
            set_dispatch_index,
        });
    }
    1
}

extern "C" fn is_screen_supported(display: Display, screen: c_int) -> Bool {
    display.ask(0, |client| (!config::of_screen(client, screen).is_empty()).into())
}

extern "C" fn get_proc_address(name: Name) -> Address {
    proc_address(&name, |name| {
        address_of! { name;
            "glXChooseFBConfig" => choose::choose_fb_config,
            "glXChooseVisual" => choose::choose_visual,
            "glXCopyContext" => context::copy_context,
            "glXCreateContext" => context::create_context,
            "glXCreateContextAttribsARB" => context::create_context_attribs,
            "glXCreateGLXPixmap" => drawable::create_glx_pixmap,
            "glXCreateNewContext" => context::create_new_context,
            "glXCreatePbuffer" => drawable::create_pbuffer,
            "glXCreatePixmap" => drawable::create_pixmap,
            "glXCreateWindow" => drawable::create_window,
            "glXDestroyContext" => context::destroy_context,
            "glXDestroyGLXPixmap" => drawable::destroy_pixmap,
            "glXDestroyPbuffer" => drawable::destroy_pbuffer,
            "glXDestroyPixmap" => drawable::destroy_pixmap,
            "glXDestroyWindow" => drawable::destroy_window,
            "glXGetClientString" => get_client_string,
            "glXGetConfig" => config::get_config,
            "glXGetFBConfigAttrib" => config::get_fb_config_attrib,
            "glXGetFBConfigs" => config::get_fb_configs,
            "glXGetSelectedEvent" => drawable::get_selected_event,
            "glXGetSwapIntervalMESA" => swap::get_swap_interval_mesa,
            "glXGetVisualFromFBConfig" => config::get_visual_from_fb_config,
            "glXIsDirect" => context::is_direct,
            "glXMakeContextCurrent" => context::make_context_current,
            "glXMakeCurrent" => context::make_current,
            "glXQueryContext" => context::query_context,
            "glXQueryDrawable" => drawable::query_drawable,
            "glXQueryExtensionsString" => query_extensions_string,
            "glXQueryServerString" => query_server_string,
            "glXSelectEvent" => drawable::select_event,
            "glXSwapBuffers" => swap::swap_buffers,
            "glXSwapIntervalEXT" => swap::swap_interval_ext,
            "glXSwapIntervalMESA" => swap::swap_interval_mesa,
            "glXSwapIntervalSGI" => swap::swap_interval_sgi,
            "glXUseXFont" => font::use_x_font,
            "glXWaitGL" => swap::wait_gl,
            "glXWaitX" => swap::wait_x,
        }
        .or_else(|| sgix::address(name))
    })
}

extern "C" fn get_client_string(_: Display, name: c_int) -> *const c_char {
    match name {
        token::VENDOR => c"relicgl".as_ptr(),
        token::VERSION => c"1.4".as_ptr(),
        token::EXTENSIONS => EXTENSIONS.as_ptr(),
        _ => ptr::null(),
    }
}

/// The driver stands in for the server's GLX.
extern "C" fn query_server_string(display: Display, _screen: c_int, name: c_int) -> *const c_char {
    get_client_string(display, name)
}

extern "C" fn query_extensions_string(_: Display, _screen: c_int) -> *const c_char {
    EXTENSIONS.as_ptr()
}

/// libGLX knows no extension functions, so a vendor supplies stubs that pass each call to whichever
/// vendor owns the drawable or the current context. `$otherwise` is the result if none does.
macro_rules! dispatch_stubs {
    ($($name:literal => fn $stub:ident($($argument:ident: $type:ty),*) -> $result:ty,
        $vendor:ident($($key:ident),*), $otherwise:expr;)*) => {
        const STUB_NAMES: &[&str] = &[$($name),*];

        $(extern "C" fn $stub($($argument: $type),*) -> $result {
            match entry($name, |exports| (exports.$vendor)($($key),*)) {
                // SAFETY: every vendor's function of this name has this signature.
                Some(address) => unsafe { transmute::<Address, extern "C" fn($($type),*) -> $result>(address)($($argument),*) },
                None => $otherwise,
            }
        })*

        extern "C" fn get_dispatch_address(name: Name) -> Address {
            address_of! { name.as_str(); $($name => $stub,)* }.or_else(|| sgix::address(name.as_str())).unwrap_or_default()
        }
    };
}

dispatch_stubs! {
    "glXGetSwapIntervalMESA" => fn get_mesa() -> c_int, current_vendor(), 0;
    "glXSwapIntervalMESA" => fn set_mesa(interval: c_uint) -> c_int, current_vendor(), token::BAD_CONTEXT;
    "glXSwapIntervalSGI" => fn set_sgi(interval: c_int) -> c_int, current_vendor(), token::BAD_CONTEXT;
    // Our own function raises the error for a drawable that is nobody's.
    "glXSwapIntervalEXT" => fn set_ext(display: Display, drawable: Xid, interval: c_int) -> (),
        vendor_of_drawable(display, drawable), swap::swap_interval_ext(display, drawable, interval);
}

/// libGLX's index for each of `STUB_NAMES`, once it has given one.
static STUB_INDICES: [AtomicI32; STUB_NAMES.len()] = [const { AtomicI32::new(-1) }; STUB_NAMES.len()];

fn stub_index(name: &str) -> Option<&'static AtomicI32> {
    STUB_NAMES.iter().position(|&stub| stub == name).map(|position| &STUB_INDICES[position])
}

extern "C" fn set_dispatch_index(name: Name, index: c_int) {
    if let Some(slot) = stub_index(name.as_str()) {
        slot.store(index, Relaxed);
    }
}

fn entry(name: &str, vendor: impl FnOnce(&Exports) -> Vendor) -> Option<Address> {
    let (exports, index) = (EXPORTS.get()?, stub_index(name)?.load(Relaxed));
    let vendor = vendor(exports);
    (!vendor.is_null() && index >= 0)
        .then(|| (exports.fetch_dispatch_entry)(vendor, index))
        .filter(|address| !address.is_null())
}
