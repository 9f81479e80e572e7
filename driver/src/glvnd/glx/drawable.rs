//! GLX drawables: windows, pixmaps and pbuffers, and the X windows that GLX 1.2 draws on directly.

use std::{
    ffi::{c_int, c_uint, c_ulong},
    sync::{Arc, Mutex},
};

use x11_dl::xlib::XVisualInfo;
use x11rb::{connection::Connection, protocol::glx as request};

use super::{
    Display, END, Xid,
    config::{self, Config, ConfigHandle},
    error::Error,
    token::*,
};
use crate::{
    drawable::{Drawable, MAX_SWAP_INTERVAL, clamp_size, max_side},
    glvnd::Out,
    native::{Look, Native},
    process::lock,
    wsi::attributes::Words,
    x11::{Client, XPixmap, XWindow, xid},
};

#[derive(Clone)]
enum Kind {
    Window(Arc<XWindow>),
    Pixmap,
    Pbuffer { largest: bool, size: (u32, u32) },
}

#[derive(Clone)]
struct Entry {
    /// The X window's own id, if the program never called `glXCreateWindow` on it.
    id: u32,
    kind: Kind,
    drawable: Arc<Drawable>,
    config: &'static Config,
    creator: Arc<Client>,
    event_mask: u32,
}

impl Entry {
    fn window(&self) -> Option<&Arc<XWindow>> {
        if let Kind::Window(window) = &self.kind { Some(window) } else { None }
    }

    fn is_bare_window(&self) -> bool {
        self.window().is_some_and(|window| window.id() == self.id)
    }

    /// Ids hold across all connections to a server. A window has one framebuffer under both its names.
    fn answers_to(&self, client: &Client, id: u32) -> bool {
        Arc::ptr_eq(self.creator.server(), client.server())
            && (self.id == id || self.window().is_some_and(|window| window.id() == id))
    }
}

static DRAWABLES: Mutex<Vec<Entry>> = Mutex::new(Vec::new());

pub fn forget(client: &Arc<Client>) {
    lock(&DRAWABLES).retain(|entry| !Arc::ptr_eq(&entry.creator, client));
}

fn known(client: &Client, id: u32) -> Option<Entry> {
    lock(&DRAWABLES).iter().rfind(|entry| entry.answers_to(client, id)).cloned()
}

/// The drawable with this id, or `None` for an X window that nothing has been drawn on.
pub fn to_swap(client: &Client, id: u32) -> Result<Option<Arc<Drawable>>, Error> {
    if let Some(entry) = known(client, id) {
        return Ok(Some(entry.drawable));
    }
    client.sync();
    client.server().geometry(id).map(|_| None).ok_or(Error::GlxDrawable(id))
}

fn add(client: &Arc<Client>, id: u32, kind: Kind, drawable: Arc<Drawable>, config: &'static Config) -> Entry {
    let entry = Entry { id, kind, drawable, config, creator: client.clone(), event_mask: 0 };
    let mut drawables = lock(&DRAWABLES);
    // Nothing tells GLX to free these but the end of their windows.
    drawables.retain(|old| {
        !old.is_bare_window()
            || old.drawable.is_in_use()
            || old.window().is_some_and(|window| window.exists())
    });
    drawables.push(entry.clone());
    entry
}

fn new_id(client: &Client) -> Result<u32, Error> {
    client.server().connection.generate_id().map_err(|_| Error::Alloc)
}

/// Finds a drawable. An X window that is new to GLX gets the buffers of `config`, or else of its visual.
fn find(client: &Arc<Client>, id: u32, config: Option<&'static Config>) -> Result<Entry, Error> {
    // The id of an X window that has gone may be that of a new one now.
    let is_stale = |entry: &Entry| entry.window().is_some_and(|window| window.id() == id && !window.exists());
    if let Some(entry) = known(client, id).filter(|entry| !is_stale(entry)) {
        return Ok(entry);
    }
    client.sync();
    let window = XWindow::find(client.server(), Some(client), id).ok_or(Error::GlxDrawable(id))?;
    let own = config::of_visual(client, window.screen as c_int, window.visual).ok_or(Error::Match)?;
    let config = config.filter(|config| config.screen == own.screen).unwrap_or(own);
    let drawable = window.drawable(config.buffers)?;
    Ok(add(client, id, Kind::Window(window), drawable, config))
}

/// The drawable for a context of `config` to be made current on.
pub fn for_context(client: &Arc<Client>, id: u32, config: &'static Config) -> Result<Arc<Drawable>, Error> {
    let entry = find(client, id, Some(config))?;
    if entry.config.screen == config.screen { Ok(entry.drawable) } else { Err(Error::Match) }
}

/// The error for a drawable whose X window has gone. A GLXWindow's own id is still a good one.
pub fn destroyed(client: &Client, id: u32) -> Error {
    let is_wrapper = known(client, id).is_some_and(|entry| entry.id == id && !entry.is_bare_window());
    if is_wrapper { Error::GlxWindow(id) } else { Error::GlxDrawable(id) }
}

pub fn window(client: &Arc<Client>, id: u32) -> Result<Arc<Drawable>, Error> {
    let entry = find(client, id, None).ok().filter(|entry| entry.window().is_some());
    entry.map(|entry| entry.drawable).ok_or(Error::Window(id))
}

pub extern "C" fn create_window(display: Display, config: ConfigHandle, window: Xid, _: Words<c_int>) -> Xid {
    display.call(request::CREATE_WINDOW_REQUEST, 0, |client| {
        let (config, window) = (config::find(config)?, xid(window));
        client.sync();
        let old = known(client, window).filter(|old| old.window().is_some_and(|window| window.exists()));
        let window = XWindow::find(client.server(), Some(client), window).ok_or(Error::Window(window))?;
        if config.drawable_types() & WINDOW_BIT == 0 || window.screen != config.screen || !window.is_usable()
        {
            return Err(Error::Match);
        }
        if let Some(old) = old {
            if !old.is_bare_window() {
                return Err(Error::Alloc);
            }
            // A window can have only one swap chain.
            old.drawable.framebuffer().detach_window();
            lock(&DRAWABLES).retain(|entry| !Arc::ptr_eq(&entry.drawable, &old.drawable));
        }
        let drawable = window.drawable(config.buffers)?;
        Ok(add(client, new_id(client)?, Kind::Window(window), drawable, config).id.into())
    })
}

fn add_pixmap(client: &Arc<Client>, config: &'static Config, pixmap: u32) -> Result<Xid, Error> {
    client.sync();
    let pixmap = XPixmap::find(client.server(), pixmap).ok_or(Error::Pixmap(pixmap))?;
    if config.visual.is_none() || !pixmap.is_usable() {
        return Err(Error::Match);
    }
    Ok(add(client, new_id(client)?, Kind::Pixmap, pixmap.drawable(config.buffers)?, config).id.into())
}

pub extern "C" fn create_pixmap(display: Display, config: ConfigHandle, pixmap: Xid, _: Words<c_int>) -> Xid {
    display.call(request::CREATE_PIXMAP_REQUEST, 0, |client| {
        let config = config::find(config)?;
        if config.drawable_types() & PIXMAP_BIT == 0 {
            return Err(Error::Match);
        }
        add_pixmap(client, config, xid(pixmap))
    })
}

pub extern "C" fn create_glx_pixmap(display: Display, visual: Option<&XVisualInfo>, pixmap: Xid) -> Xid {
    display.call(request::CREATE_GLX_PIXMAP_REQUEST, 0, |client| {
        add_pixmap(client, config::of_visual_info(client, visual)?, xid(pixmap))
    })
}

pub extern "C" fn create_pbuffer(display: Display, config: ConfigHandle, list: Words<c_int>) -> Xid {
    display.call(request::CREATE_PBUFFER_REQUEST, 0, |client| {
        let config = config::find(config)?;
        let (mut size, mut largest) = ((0, 0), false);
        for (attribute, value) in list.pairs(END) {
            let side = || u32::try_from(value).map_err(|_| Error::Value(value));
            match attribute {
                PBUFFER_WIDTH => size.0 = side()?,
                PBUFFER_HEIGHT => size.1 = side()?,
                LARGEST_PBUFFER => largest = value != 0,
                // Contents are always preserved, and GLX has no error for other attributes.
                _ => {}
            }
        }
        let fitted = (size.0.min(max_side()), size.1.min(max_side()));
        if fitted != size && !largest {
            return Err(Error::Alloc);
        }
        let drawable = Drawable::new(config.buffers, clamp_size(size), None)?;
        Ok(add(client, new_id(client)?, Kind::Pbuffer { largest, size: fitted }, drawable, config).id.into())
    })
}

/// A drawable that is current lives on in its thread's binding.
fn destroy(display: Display, request: u8, id: Xid, is_kind: fn(&Kind) -> bool, error: fn(u32) -> Error) {
    display.call(request, (), |client| {
        let id = xid(id);
        let is_it =
            |entry: &mut Entry| entry.id == id && entry.answers_to(client, id) && is_kind(&entry.kind);
        let removed = lock(&DRAWABLES).extract_if(.., is_it).next().ok_or(error(id))?;
        // A GLX window ends with its X window.
        let is_alive = removed.window().is_none_or(|window| {
            client.sync();
            client.server().sync();
            window.exists()
        });
        is_alive.then_some(()).ok_or(error(id))
    });
}

pub extern "C" fn destroy_window(display: Display, id: Xid) {
    destroy(
        display,
        request::DELETE_WINDOW_REQUEST,
        id,
        |kind| matches!(kind, Kind::Window(_)),
        Error::GlxWindow,
    );
}

pub extern "C" fn destroy_pixmap(display: Display, id: Xid) {
    destroy(
        display,
        request::DESTROY_PIXMAP_REQUEST,
        id,
        |kind| matches!(kind, Kind::Pixmap),
        Error::GlxPixmap,
    );
}

pub extern "C" fn destroy_pbuffer(display: Display, id: Xid) {
    let is_pbuffer = |kind: &Kind| matches!(kind, Kind::Pbuffer { .. });
    destroy(display, request::DESTROY_PBUFFER_REQUEST, id, is_pbuffer, Error::GlxPbuffer);
}

pub extern "C" fn query_drawable(display: Display, id: Xid, attribute: c_int, value: Out<c_uint>) {
    display.call(request::GET_DRAWABLE_ATTRIBUTES_REQUEST, (), |client| {
        let entry = find(client, xid(id), None)?;
        let size = || match entry.kind {
            Kind::Pbuffer { size, .. } => size,
            _ => {
                client.sync();
                entry.drawable.follow_window(Look::Surely);
                entry.drawable.framebuffer().size()
            }
        };
        value.set(match attribute {
            WIDTH => size().0,
            HEIGHT => size().1,
            FBCONFIG_ID => entry.config.id.cast_unsigned(),
            SCREEN => entry.config.screen as u32,
            PRESERVED_CONTENTS => 1,
            LARGEST_PBUFFER => matches!(entry.kind, Kind::Pbuffer { largest: true, .. }).into(),
            EVENT_MASK => entry.event_mask,
            SWAP_INTERVAL_EXT => entry.drawable.swap_interval(),
            MAX_SWAP_INTERVAL_EXT => MAX_SWAP_INTERVAL,
            _ => return Ok(()),
        });
        Ok(())
    });
}

/// The one event reports lost contents, so it is never sent.
pub extern "C" fn select_event(display: Display, id: Xid, mask: c_ulong) {
    display.call(request::CHANGE_DRAWABLE_ATTRIBUTES_REQUEST, (), |client| {
        let found = find(client, xid(id), None)?;
        let mut drawables = lock(&DRAWABLES);
        for entry in drawables.iter_mut().filter(|entry| Arc::ptr_eq(&entry.drawable, &found.drawable)) {
            entry.event_mask = mask as u32 & PBUFFER_CLOBBER_MASK.cast_unsigned();
        }
        Ok(())
    });
}

pub extern "C" fn get_selected_event(display: Display, id: Xid, mask: Out<c_ulong>) {
    display.call(request::GET_DRAWABLE_ATTRIBUTES_REQUEST, (), |client| {
        mask.set(find(client, xid(id), None)?.event_mask.into());
        Ok(())
    });
}
