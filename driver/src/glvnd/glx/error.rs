//! The X errors of GLX calls.

use x11rb::{
    connection::RequestConnection,
    protocol::{glx, xproto},
};

use crate::{context::BindError, wsi::explain, x11::Client};

/// The numbers are resource ids, or the value at fault.
#[derive(Clone, Copy, Debug)]
pub enum Error {
    Access,
    Alloc,
    Font(u32),
    Match,
    Pixmap(u32),
    Value(i32),
    Window(u32),
    GlxContext,
    GlxContextState,
    GlxDrawable(u32),
    GlxFbConfig,
    GlxPbuffer(u32),
    GlxPixmap(u32),
    GlxProfile,
    GlxWindow(u32),
}

impl Error {
    pub fn raise(self, client: &Client, request: u8) {
        log::debug!("GLX request {request}: {self:?}");
        let extension =
            client.server().connection.extension_information(glx::X11_EXTENSION_NAME).ok().flatten();
        // A server without GLX has no codes for its errors.
        let own = |code: u8| extension.map_or(xproto::MATCH_ERROR, |extension| extension.first_error + code);
        let (code, resource) = match self {
            Self::Access => (xproto::ACCESS_ERROR, 0),
            Self::Alloc => (xproto::ALLOC_ERROR, 0),
            Self::Font(id) => (xproto::FONT_ERROR, id),
            Self::Match => (xproto::MATCH_ERROR, 0),
            Self::Pixmap(id) => (xproto::PIXMAP_ERROR, id),
            Self::Value(value) => (xproto::VALUE_ERROR, value.cast_unsigned()),
            Self::Window(id) => (xproto::WINDOW_ERROR, id),
            Self::GlxContext => (own(glx::BAD_CONTEXT_ERROR), 0),
            Self::GlxContextState => (own(glx::BAD_CONTEXT_STATE_ERROR), 0),
            Self::GlxDrawable(id) => (own(glx::BAD_DRAWABLE_ERROR), id),
            Self::GlxFbConfig => (own(glx::BAD_FB_CONFIG_ERROR), 0),
            Self::GlxPbuffer(id) => (own(glx::BAD_PBUFFER_ERROR), id),
            Self::GlxPixmap(id) => (own(glx::BAD_PIXMAP_ERROR), id),
            Self::GlxProfile => (own(glx::GLX_BAD_PROFILE_ARB_ERROR), 0),
            Self::GlxWindow(id) => (own(glx::BAD_WINDOW_ERROR), id),
        };
        client.raise(code, (extension.map_or(0, |extension| extension.major_opcode), request), resource);
    }
}

/// The library fails to make something only for want of resources.
impl From<relicgl::Error> for Error {
    fn from(error: relicgl::Error) -> Self {
        explain(&error);
        Self::Alloc
    }
}

impl From<BindError> for Error {
    fn from(error: BindError) -> Self {
        match error {
            BindError::Busy => Self::Access,
            BindError::Refused(error) => {
                explain(&error);
                Self::GlxContextState
            }
        }
    }
}
