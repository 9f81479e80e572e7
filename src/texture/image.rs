//! One level of a texture.

use std::sync::Arc;

use crate::error::check_value;
use crate::limits::{CUBE_MAP_SIZE, TEXTURE_3D_SIZE, TEXTURE_SIZE};
use crate::memory::{collect, copy};
use crate::pixel::IMAGE;
use crate::record::resource::{ResidentTexture, Upload};
use crate::{InternalFormat, Result, TextureTarget};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Shape {
    pub format: InternalFormat,
    /// Without the border.
    pub inner: [u32; 3],
    /// 0 along an axis that the texture lacks.
    pub border: [u32; 3],
}

impl TextureTarget {
    pub(crate) fn largest_side(self) -> u32 {
        match self {
            Self::Texture3D => TEXTURE_3D_SIZE,
            Self::CubeMap => CUBE_MAP_SIZE,
            _ => TEXTURE_SIZE,
        }
    }

    pub(crate) fn check_level(self, level: usize) -> Result<()> {
        check_value(self != Self::Rectangle || level == 0, "rectangle level", level as isize as f64, "0")?;
        let valid = level <= self.largest_side().ilog2() as usize;
        check_value(valid, "texture level", level as isize as f64, "0 to log2 of the largest size")
    }
}

impl Shape {
    /// The shape of an image with these `sides`, which include the border.
    pub fn new(target: TextureTarget, format: InternalFormat, sides: &[u32], border: u32) -> Result<Self> {
        let widest = u32::from(target != TextureTarget::Rectangle);
        check_value(border <= widest, "border", border as i32, "0 or 1, and 0 for a rectangle")?;
        let mut shape = Self { format: format.granted(), inner: [1; 3], border: [0; 3] };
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

    pub fn check_fits(&self, target: TextureTarget, level: usize) -> Result<()> {
        let side = self.inner.into_iter().max().unwrap_or(0);
        check_value(
            side <= target.largest_side() >> level,
            "texture size",
            side,
            "at most the limit, halved for each level",
        )
    }

    pub fn size(&self) -> [u32; 3] {
        [0, 1, 2].map(|axis| self.inner[axis] + 2 * self.border[axis])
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
        Ok(origin.map(|start| start as u32))
    }
}

/// Where the GPU holds an image.
#[derive(Clone)]
pub(crate) struct Link {
    pub texture: Arc<ResidentTexture>,
    pub level: u32,
    pub face: u32,
}

pub(crate) struct TextureImage {
    pub shape: Shape,
    pub texels: Arc<Vec<[u8; 4]>>,
    pub link: Option<Link>,
    /// A copy from the framebuffer has changed the GPU's texels and not these.
    pub gpu_is_newer: bool,
}

impl TextureImage {
    pub fn new(shape: Shape, texels: Vec<[u8; 4]>) -> Self {
        Self { shape, texels: Arc::new(texels), link: None, gpu_is_newer: false }
    }

    /// The link, if the GPU's texels lie as these do and so can be changed in place.
    pub fn direct_link(&self) -> Option<&Link> {
        self.link.as_ref().filter(|_| self.shape.border == [0; 3])
    }

    fn position(&self, [x, y, z]: [u32; 3]) -> usize {
        let [width, height, _] = self.shape.size();
        ((z * height + y) * width + x) as usize
    }

    /// Replaces a region that is not empty. Returns the upload that keeps the GPU in step.
    pub fn update(
        &mut self,
        origin: [u32; 3],
        size: [u32; 3],
        texels: Vec<[u8; 4]>,
    ) -> Result<Option<(Link, Upload)>> {
        let texels = Arc::new(texels);
        if size == self.shape.size() {
            (self.texels, self.gpu_is_newer) = (texels.clone(), false);
        } else {
            // An upload that is still to run keeps the texels that it was given.
            if Arc::get_mut(&mut self.texels).is_none() {
                self.texels = Arc::new(copy(&self.texels, IMAGE)?);
            }
            for (n, row) in (0..).zip(texels.chunks_exact(size[0] as usize)) {
                let start = self.position([origin[0], origin[1] + n % size[1], origin[2] + n / size[1]]);
                Arc::make_mut(&mut self.texels)[start..][..row.len()].copy_from_slice(row);
            }
        }
        self.link = self.direct_link().cloned();
        Ok(self.link.clone().map(|link| {
            let origin = [origin[0], origin[1], origin[2] + link.face];
            let upload = Upload { level: link.level, origin, size, margin: [0; 3], texels };
            (link, upload)
        }))
    }

    /// The next level, by a box filter, unless this is the last.
    pub fn halved(&self) -> Option<Result<Self>> {
        let shape = self.shape.halved()?;
        let Shape { inner, border, .. } = self.shape;
        // The two texels that each new one takes along an axis. A border takes the border.
        let sources = |axis: usize, at: u32| match at.checked_sub(border[axis]) {
            None => [0; 2],
            Some(at) if at == shape.inner[axis] => [inner[axis] + border[axis]; 2],
            Some(at) => [2 * at, 2 * at + 1].map(|source| source.min(inner[axis] - 1) + border[axis]),
        };
        let average = |at: [u32; 3]| {
            let [xs, ys, zs] = [0, 1, 2].map(|axis| sources(axis, at[axis]));
            let mut sums = [4_u32; 4];
            for corner in 0..8 {
                let texel =
                    self.texels[self.position([xs[corner & 1], ys[corner >> 1 & 1], zs[corner >> 2]])];
                sums = [0, 1, 2, 3].map(|channel| sums[channel] + u32::from(texel[channel]));
            }
            sums.map(|sum| (sum / 8) as u8)
        };
        let [width, height, depth] = shape.size();
        let positions =
            (0..width * height * depth).map(|n| [n % width, n / width % height, n / width / height]);
        Some(collect(positions.map(average), IMAGE).map(|texels| Self::new(shape, texels)))
    }
}
