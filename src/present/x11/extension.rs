//! Requests of X extensions. They are written out, as x11rb's modules for them bring many others.

use std::io::IoSlice;

use x11rb::connection::RequestConnection;
use x11rb::cookie::VoidCookie;
use x11rb::protocol::xproto::GetInputFocusReply;

/// A request whose fields fill whole words, if the server has the extension.
fn encode(
    connection: &impl RequestConnection,
    extension: &'static str,
    minor: u8,
    words: &[u32],
) -> Option<Vec<u8>> {
    let major = connection.extension_information(extension).ok()??.major_opcode;
    let length = (1 + words.len() as u16).to_ne_bytes();
    Some([&[major, minor], &length[..], bytemuck::cast_slice(words)].concat())
}

fn send<'a, C: RequestConnection>(
    connection: &'a C,
    extension: &'static str,
    minor: u8,
    words: &[u32],
) -> Option<VoidCookie<'a, C>> {
    let request = encode(connection, extension, minor, words)?;
    connection.send_request_without_reply(&[IoSlice::new(&request)], Vec::new()).ok()
}

/// The words of the reply.
fn ask(
    connection: &impl RequestConnection,
    name: &'static str,
    minor: u8,
    words: &[u32],
) -> Option<Vec<u32>> {
    let request = encode(connection, name, minor, words)?;
    // The reply is taken raw, so any type serves.
    let cookie = connection.send_request_with_reply::<GetInputFocusReply>(&[IoSlice::new(&request)], vec![]);
    let reply = cookie.ok()?.raw_reply().ok()?;
    Some(reply.as_ref().as_chunks().0.iter().copied().map(u32::from_ne_bytes).collect())
}

/// A word that is one byte and padding.
const fn byte(value: u8) -> u32 {
    u32::from_ne_bytes([value, 0, 0, 0])
}

/// A program that draws during its own `XGrabServer` would wait for ever for another connection. XTEST's
/// GrabControl request exempts that one, where the server has it.
pub fn ignore_grabs(connection: &impl RequestConnection) {
    const GRAB_CONTROL: u8 = 3;
    if send(connection, "XTEST", GRAB_CONTROL, &[byte(1)]).is_none_or(|request| request.check().is_err()) {
        log::debug!("the X server will not exempt relicgl's connection from grabs");
    }
}

/// The process behind the connection that made a resource, as far as the server can tell.
pub(super) fn process_of(connection: &impl RequestConnection, resource: u32) -> Option<u32> {
    const QUERY_CLIENT_IDS: u8 = 4;
    const PROCESS_ID: u32 = 2;
    // After the header come the client, the kind of id and its length.
    ask(connection, "X-Resource", QUERY_CLIENT_IDS, &[1, resource, PROCESS_ID])?.get(8 + 3).copied()
}

/// DAMAGE, which reports each change to a window's pixels, whoever makes it and by whatever means.
pub(super) mod damage {
    use super::{RequestConnection, ask, byte, send};

    const NAME: &str = "DAMAGE";

    /// Readies the connection for it, and gives the code of its event.
    pub fn start(connection: &impl RequestConnection) -> Option<u8> {
        const QUERY_VERSION: u8 = 0;
        ask(connection, NAME, QUERY_VERSION, &[1, 1])?;
        Some(connection.extension_information(NAME).ok()??.first_event)
    }

    pub fn create(connection: &impl RequestConnection, damage: u32, window: u32) -> Option<()> {
        const CREATE: u8 = 1;
        const RAW_RECTANGLES: u8 = 0;
        send(connection, NAME, CREATE, &[damage, window, byte(RAW_RECTANGLES)])?.check().ok()
    }

    pub fn destroy(connection: &impl RequestConnection, damage: u32) {
        const DESTROY: u8 = 2;
        // It fails if the window has gone, and taken this with it.
        send(connection, NAME, DESTROY, &[damage]).map(|request| request.check());
    }

    /// The damage object of an event with this `code`, if it reports the last rectangle of a change.
    pub fn ended_by(event: &[u8], code: u8) -> Option<u32> {
        const MORE_FOLLOW: u8 = 0x80;
        let &[[kind, level, ..], _, damage, ..] = event.as_chunks::<4>().0 else { return None };
        (kind == code && level & MORE_FOLLOW == 0).then_some(u32::from_ne_bytes(damage))
    }
}
