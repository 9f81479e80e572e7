//! Names for a framebuffer's colour buffers.

use crate::limits::DRAW_BUFFERS;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Side {
    Front,
    Back,
    Color0,
    Color1,
    Color2,
    Color3,
}

impl Side {
    /// Those of a framebuffer object.
    pub const ATTACHMENTS: &[Self] = &[Self::Color0, Self::Color1, Self::Color2, Self::Color3];
    pub const COUNT: usize = 2 + Self::ATTACHMENTS.len();
}

/// The colour buffer that each output of a shader goes to.
#[derive(Clone, Copy, Default, PartialEq)]
pub(crate) struct Sides(pub [Option<Side>; DRAW_BUFFERS]);

impl Sides {
    pub fn of(sides: &[Side]) -> Self {
        Self(std::array::from_fn(|output| sides.get(output).copied()))
    }

    pub fn iter(self) -> impl Iterator<Item = Side> + Clone {
        self.0.into_iter().flatten()
    }

    pub fn contains(self, side: Side) -> bool {
        self.0.contains(&Some(side))
    }

    pub fn is_empty(self) -> bool {
        self == Self::default()
    }
}
