//! The format and size of a texture image.

use super::ColorFormat;
use super::coding::Coding;
use crate::abilities::Abilities;
use crate::error::{check_operation, check_value};
use crate::pixel::Storage;
use crate::record::resource::BlockFormat;
use crate::{InternalFormat, LevelParam, Result, TextureTarget};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Shape {
    pub format: InternalFormat,
    pub storage: Storage,
    /// Without the border.
    pub inner: [u32; 3],
    /// 0 along an axis that the texture lacks.
    pub border: [u32; 3],
}

impl TextureTarget {
    pub(crate) fn check_level(self, level: usize, device: &Abilities) -> Result<()> {
        check_value(self != Self::Rectangle || level == 0, "rectangle level", level as isize as f64, "0")?;
        let valid = level <= device.side_of(self).ilog2() as usize;
        check_value(valid, "texture level", level as isize as f64, "0 to log2 of the largest size")
    }
}

impl Shape {
    /// The shape of an image with these `sides`, which include the border.
    pub fn new(
        target: TextureTarget,
        format: InternalFormat,
        sides: &[u32],
        border: u32,
        device: &Abilities,
    ) -> Result<Self> {
        let widest = u32::from(target != TextureTarget::Rectangle);
        check_value(border <= widest, "border", border as i32, "0 or 1, and 0 for a rectangle")?;
        let mut shape = Self {
            format: format.granted(),
            storage: device.storage_of(format),
            inner: [1; 3],
            border: [0; 3],
        };
        for (axis, &side) in sides.iter().enumerate() {
            check_value(
                side as i32 >= 2 * border as i32,
                "texture size",
                side as i32,
                "twice the border or more",
            )?;
            (shape.inner[axis], shape.border[axis]) = (side - 2 * border, border);
        }
        let square = target != TextureTarget::CubeMap || sides[0] == sides[1];
        check_value(square, "cube map height", shape.size()[1], "the same as the width")?;
        Ok(shape)
    }

    pub fn check_fits(&self, target: TextureTarget, level: usize, device: &Abilities) -> Result<()> {
        let side = self.inner.into_iter().max().unwrap_or(0);
        check_value(
            side <= device.side_of(target) >> level,
            "texture size",
            side,
            "at most the limit, halved for each level",
        )?;
        device.check_image(self.inner, self.storage.words())
    }

    /// The bits of the component that `size` asks about. Blocks have those of their end points.
    pub fn bits(&self, size: LevelParam) -> u32 {
        let held = self.color_format().bits(size);
        let Some(Coding::Blocks(blocks)) = self.format.coding() else { return held };
        held.min(match (size, blocks) {
            (LevelParam::AlphaSize, BlockFormat::Dxt1) => 1,
            (LevelParam::AlphaSize, BlockFormat::Dxt3) => 4,
            (LevelParam::AlphaSize, BlockFormat::Dxt5) => 8,
            (LevelParam::GreenSize, _) => 6,
            _ => 5,
        })
    }

    pub fn color_format(&self) -> ColorFormat {
        self.format.held_in(self.storage)
    }

    pub fn size(&self) -> [u32; 3] {
        [0, 1, 2].map(|axis| self.inner[axis] + 2 * self.border[axis])
    }

    /// The words of so many texels.
    pub fn words(&self, texels: u32) -> usize {
        texels as usize * self.storage.words() as usize
    }

    pub fn word_count(&self) -> usize {
        self.words(self.size().into_iter().product())
    }

    /// Where a texel starts among the words of all.
    pub fn position(&self, [x, y, z]: [u32; 3]) -> usize {
        let [width, height, _] = self.size();
        self.words((z * height + y) * width + x)
    }

    /// The shape of the next level, unless this is the last.
    pub fn halved(&self) -> Option<Self> {
        let has_next = self.inner != [1; 3] && !self.inner.contains(&0);
        has_next.then(|| Self { inner: self.inner.map(|side| (side / 2).max(1)), ..*self })
    }

    /// Where a region starts among the texels, if it lies within the image. `offset` is GL's, for
    /// which the border is at -1.
    pub fn locate(&self, offset: [i32; 3], size: [u32; 3]) -> Result<[u32; 3]> {
        let origin = [0, 1, 2].map(|axis| i64::from(offset[axis]) + i64::from(self.border[axis]));
        for axis in 0..3 {
            let inside =
                origin[axis] >= 0 && origin[axis] + i64::from(size[axis]) <= self.size()[axis].into();
            check_value(inside, "region at offset", offset[axis], "a region within the image")?;
        }
        let (origin, side) = (origin.map(|start| start as u32), self.format.coding().map_or(1, Coding::side));
        let is_whole = |axis: usize| {
            let end = origin[axis] + size[axis];
            origin[axis].is_multiple_of(side) && (end.is_multiple_of(side) || end == self.inner[axis])
        };
        check_operation(is_whole(0) && is_whole(1), "a region of a compressed image must be whole blocks")
            .map(|()| origin)
    }
}
