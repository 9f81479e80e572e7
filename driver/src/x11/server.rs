//! The driver's own connection to an X server.

use std::{
    cmp::Reverse,
    collections::HashMap,
    env,
    ffi::{CStr, CString},
    process,
    sync::{Arc, Mutex, Weak},
};

use anyhow::{Context, Result};
use relicgl::present::x11::{Layout, Link, ignore_grabs};
use x11rb::{
    connection::Connection,
    protocol::{
        Event,
        xproto::{
            ChangeWindowAttributesAux, ConnectionExt, EventMask, GetGeometryReply, Screen, VisualClass,
        },
    },
    xcb_ffi::{XCBConnection, load_libxcb},
};

use crate::process::lock;

/// A visual that can show pictures.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Visual {
    pub id: u32,
    pub depth: u8,
    pub class: VisualClass,
}

pub struct Server {
    pub connection: XCBConnection,
    /// For pictures that are put in windows. It has events of its own, and can be slow.
    pub(super) link: Arc<Link<XCBConnection>>,
    pub default_screen: usize,
    name: CString,
    /// The process that connected. A forked child must not talk over its parent.
    process: u32,
    /// The last known size of each watched window that still exists.
    sizes: Mutex<HashMap<u32, (u32, u32)>>,
}

impl Server {
    /// The connection to the named display, or to that of `DISPLAY`. All its users share one.
    pub fn connect(name: Option<&CStr>) -> Result<Arc<Self>> {
        static CONNECTED: Mutex<Vec<Weak<Server>>> = Mutex::new(Vec::new());
        let name = match name {
            Some(name) => name.to_owned(),
            None => CString::new(env::var("DISPLAY").context("DISPLAY is not set")?)?,
        };
        let process = process::id();
        let mut connected = lock(&CONNECTED);
        connected.retain(|server| server.strong_count() > 0);
        let is_usable = |server: &Arc<Self>| {
            server.name == name && server.process == process && server.connection.has_error().is_none()
        };
        if let Some(server) = connected.iter().filter_map(Weak::upgrade).find(is_usable) {
            return Ok(server);
        }
        load_libxcb().context("cannot load libxcb")?;
        let connect = || {
            XCBConnection::connect(Some(&name))
                .with_context(|| format!("cannot connect to the X display {name:?}"))
        };
        let ((connection, default_screen), link) = (connect()?, Link::own(connect()?.0));
        ignore_grabs(&connection);
        let sizes = Mutex::default();
        let server = Arc::new(Self { connection, link, default_screen, name, process, sizes });
        connected.push(Arc::downgrade(&server));
        Ok(server)
    }

    pub fn screens(&self) -> &[Screen] {
        &self.connection.setup().roots
    }

    /// The usable visuals of a screen: the default one first, then those of depth 24, which need no
    /// conversion, and last those that a compositor blends.
    pub fn visuals(&self, screen: usize) -> Vec<Visual> {
        let Some(screen) = self.screens().get(screen) else { return Vec::new() };
        let mut visuals: Vec<_> = (screen.allowed_depths.iter())
            .filter(|depth| {
                depth.depth >= 15 && Layout::of_depth(self.connection.setup(), depth.depth).is_some()
            })
            .flat_map(|depth| depth.visuals.iter().map(|visual| (depth.depth, visual)))
            .filter(|(_, visual)| matches!(visual.class, VisualClass::TRUE_COLOR | VisualClass::DIRECT_COLOR))
            .map(|(depth, visual)| Visual { id: visual.visual_id, depth, class: visual.class })
            .collect();
        visuals.sort_by_key(|visual| {
            (visual.id != screen.root_visual, visual.depth != 24, visual.depth == 32, Reverse(visual.depth))
        });
        visuals
    }

    /// The geometry of a window or pixmap, if it exists.
    pub fn geometry(&self, drawable: u32) -> Option<GetGeometryReply> {
        self.connection.get_geometry(drawable).ok()?.reply().ok()
    }

    /// Follows a window's size and life from now on. Event masks are per connection, so the program's
    /// events do not change.
    pub(super) fn watch(&self, window: u32) -> Option<(u32, u32)> {
        let events = ChangeWindowAttributesAux::new().event_mask(EventMask::STRUCTURE_NOTIFY);
        self.connection.change_window_attributes(window, &events).ok()?.check().ok()?;
        // An earlier window with the same id may have left news of its end.
        self.read_events();
        // Held across the question, so that no other thread reads and drops news that is newer than the answer.
        let mut sizes = lock(&self.sizes);
        let geometry = self.geometry(window)?;
        let size = (geometry.width.into(), geometry.height.into());
        sizes.insert(window, size);
        Some(size)
    }

    /// Waits for every event and error that the server has generated so far.
    pub fn sync(&self) {
        if let Ok(request) = self.connection.get_input_focus() {
            // The reply itself is of no interest, and a broken connection shows in the next request.
            let _ = request.reply();
        }
    }

    /// The size of a watched window by the events that have arrived, or `None` once it is destroyed.
    pub(super) fn watched_size(&self, window: u32) -> Option<(u32, u32)> {
        self.read_events();
        lock(&self.sizes).get(&window).copied()
    }

    fn read_events(&self) {
        let mut sizes = lock(&self.sizes);
        while let Ok(Some(event)) = self.connection.poll_for_event() {
            match event {
                Event::ConfigureNotify(event) => {
                    sizes
                        .entry(event.window)
                        .and_modify(|size| *size = (event.width.into(), event.height.into()));
                }
                Event::DestroyNotify(event) => drop(sizes.remove(&event.window)),
                _ => {}
            }
        }
    }
}
