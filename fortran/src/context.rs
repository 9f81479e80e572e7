//! The calls of `relicgl.h`, under the same names. A context is an `INTEGER*8`, and a status a
//! `LOGICAL`.

use crate::forward::{Address, routines};

routines! {
    relicgl_create_context_ => relicgl_create_context(width: &i32, height: &i32, flags: &u32, share: &usize) -> usize;
    relicgl_destroy_context_ => relicgl_destroy_context(context: &usize);
    relicgl_make_current_ => relicgl_make_current(context: &usize) -> i32;
    relicgl_attach_xlib_ => relicgl_attach_xlib(context: &usize, display: &usize, window: &usize) -> i32;
    relicgl_attach_xcb_ => relicgl_attach_xcb(context: &usize, connection: &usize, screen: &i32, window: &u32) -> i32;
    relicgl_attach_wayland_ => relicgl_attach_wayland(context: &usize, display: &usize, surface: &usize) -> i32;
    relicgl_attach_appkit_ => relicgl_attach_appkit(context: &usize, view: &usize) -> i32;
    relicgl_resize_ => relicgl_resize(width: &i32, height: &i32) -> i32;
    relicgl_set_palette_ => relicgl_set_palette(first: &i32, count: &i32, rgb: Address) -> i32;
    relicgl_set_swap_interval_ => relicgl_set_swap_interval(interval: &i32) -> i32;
    relicgl_present_ => relicgl_present() -> i32;
}
