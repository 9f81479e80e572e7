//! Tokens for framebuffer objects and renderbuffers.

use super::token_enums;
use crate::{Error, InternalFormat, Result, token};

token_enums! {
    /// Where a framebuffer object is bound.
    pub enum FramebufferTarget("framebuffer target") {
        DrawAndRead = FRAMEBUFFER, Draw = DRAW_FRAMEBUFFER, Read = READ_FRAMEBUFFER,
    }

    /// A place for an image in a framebuffer object. The last four name buffers of a context's own
    /// framebuffer, and can only be asked about.
    pub enum AttachmentPoint("attachment point") {
        Color0 = COLOR_ATTACHMENT0, Color1 = COLOR_ATTACHMENT1, Color2 = COLOR_ATTACHMENT2,
        Color3 = COLOR_ATTACHMENT3, Depth = DEPTH_ATTACHMENT, Stencil = STENCIL_ATTACHMENT,
        DepthStencil = DEPTH_STENCIL_ATTACHMENT, FrontLeft = FRONT_LEFT, BackLeft = BACK_LEFT,
        FrontRight = FRONT_RIGHT, BackRight = BACK_RIGHT, OwnDepth = DEPTH, OwnStencil = STENCIL,
    }

    /// What to read of an attachment point.
    pub enum AttachmentParam("attachment parameter") {
        ObjectType = FRAMEBUFFER_ATTACHMENT_OBJECT_TYPE, ObjectName = FRAMEBUFFER_ATTACHMENT_OBJECT_NAME,
        TextureLevel = FRAMEBUFFER_ATTACHMENT_TEXTURE_LEVEL,
        TextureCubeMapFace = FRAMEBUFFER_ATTACHMENT_TEXTURE_CUBE_MAP_FACE,
        TextureLayer = FRAMEBUFFER_ATTACHMENT_TEXTURE_LAYER, RedSize = FRAMEBUFFER_ATTACHMENT_RED_SIZE,
        GreenSize = FRAMEBUFFER_ATTACHMENT_GREEN_SIZE, BlueSize = FRAMEBUFFER_ATTACHMENT_BLUE_SIZE,
        AlphaSize = FRAMEBUFFER_ATTACHMENT_ALPHA_SIZE, DepthSize = FRAMEBUFFER_ATTACHMENT_DEPTH_SIZE,
        StencilSize = FRAMEBUFFER_ATTACHMENT_STENCIL_SIZE, ComponentType = FRAMEBUFFER_ATTACHMENT_COMPONENT_TYPE,
        ColorEncoding = FRAMEBUFFER_ATTACHMENT_COLOR_ENCODING,
    }

    /// What to read of a renderbuffer.
    pub enum RenderbufferParam("renderbuffer parameter") {
        Width = RENDERBUFFER_WIDTH, Height = RENDERBUFFER_HEIGHT, InternalFormat = RENDERBUFFER_INTERNAL_FORMAT,
        Samples = RENDERBUFFER_SAMPLES, RedSize = RENDERBUFFER_RED_SIZE, GreenSize = RENDERBUFFER_GREEN_SIZE,
        BlueSize = RENDERBUFFER_BLUE_SIZE, AlphaSize = RENDERBUFFER_ALPHA_SIZE,
        DepthSize = RENDERBUFFER_DEPTH_SIZE, StencilSize = RENDERBUFFER_STENCIL_SIZE,
    }

    /// Whether a framebuffer can be used, or why not.
    pub enum FramebufferStatus("framebuffer status") {
        Complete = FRAMEBUFFER_COMPLETE, Undefined = FRAMEBUFFER_UNDEFINED,
        IncompleteAttachment = FRAMEBUFFER_INCOMPLETE_ATTACHMENT,
        MissingAttachment = FRAMEBUFFER_INCOMPLETE_MISSING_ATTACHMENT,
        IncompleteDrawBuffer = FRAMEBUFFER_INCOMPLETE_DRAW_BUFFER,
        IncompleteReadBuffer = FRAMEBUFFER_INCOMPLETE_READ_BUFFER,
        IncompleteMultisample = FRAMEBUFFER_INCOMPLETE_MULTISAMPLE, Unsupported = FRAMEBUFFER_UNSUPPORTED,
    }
}

/// What a renderbuffer holds: an [`InternalFormat`] that is not compressed, or stencil alone.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct RenderbufferFormat(u32);

impl RenderbufferFormat {
    /// `GL_STENCIL_INDEX8`. Stencil has 8 bits, whatever size is asked for.
    pub const STENCIL_INDEX8: Self = Self(token::STENCIL_INDEX8);

    /// The format that a GL token names, or [`InvalidEnum`](Error::InvalidEnum).
    pub fn from_gl(token: u32) -> Result<Self> {
        use token::{STENCIL_INDEX, STENCIL_INDEX1, STENCIL_INDEX4, STENCIL_INDEX8, STENCIL_INDEX16};
        let is_stencil = matches!(
            token,
            STENCIL_INDEX | STENCIL_INDEX1 | STENCIL_INDEX4 | STENCIL_INDEX8 | STENCIL_INDEX16
        );
        let is_plain = InternalFormat::from_gl(token).is_ok_and(|format| format.plain() == format);
        if is_stencil || is_plain {
            Ok(Self(token))
        } else {
            Err(Error::InvalidEnum { what: "renderbuffer format", token })
        }
    }

    /// The GL token's value.
    pub const fn to_gl(self) -> u32 {
        self.0
    }
}

/// A compressed or paletted format gives its base format.
impl From<InternalFormat> for RenderbufferFormat {
    fn from(format: InternalFormat) -> Self {
        Self(format.plain().to_gl())
    }
}
