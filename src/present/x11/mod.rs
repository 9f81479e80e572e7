//! X11 as a host. The driver brings its connections; a Rust program's window is looked for on `DISPLAY`.
//!
//! - `window`: a window's extent, and its pictures
//! - `layout`: pixels as a server takes them
//! - `link`: a connection, and how many frames have yet to arrive in its windows
//! - `extension`: the few requests of extensions that these need

mod extension;
mod layout;
mod link;
mod window;

use std::sync::Arc;

pub use extension::ignore_grabs;
pub use layout::Layout;
pub use link::Link;
pub use window::host;
use x11rb::connection::Connection;
use x11rb::rust_connection::RustConnection;

use super::host::Host;

/// The host of a window of this process on the server that `DISPLAY` names. The program's own connection
/// is a raw pointer, which safe code cannot use, and on another server the same id can be anyone's.
pub fn own_window(id: u32) -> Option<Arc<dyn Host>> {
    let (connection, _) = RustConnection::connect(None).ok()?;
    let owner = |id| extension::process_of(&connection, id);
    if owner(id) != owner(connection.setup().resource_id_base) {
        return None;
    }
    host(&Link::own(connection), id)
}
