//! The window system behind a display.

use std::sync::Arc;

use crate::x11::{Client, Server};

#[derive(Clone)]
pub enum Platform {
    Surfaceless,
    X11(Screen),
    /// The address of the program's `wl_display`, or 0 for the default display.
    Wayland(usize),
}

impl Platform {
    pub fn screen(&self) -> Option<&Screen> {
        if let Self::X11(screen) = self { Some(screen) } else { None }
    }
}

/// An X screen, and the program's connection to it unless the display is the default one.
#[derive(Clone)]
pub struct Screen {
    pub server: Arc<Server>,
    pub number: usize,
    pub client: Option<Arc<Client>>,
}

impl Screen {
    /// Waits for the program's X requests. No lock may be held, as its error handler may run.
    pub fn sync(&self) {
        self.client.iter().for_each(|client| client.sync());
    }
}
