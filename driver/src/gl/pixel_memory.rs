//! What the pointer of an image stands for: the program's memory, or an offset into a pixel buffer object.

use std::borrow::Cow;
use std::ops::Deref;

use bytemuck::Pod;
use relicgl::{BufferBytes, BufferTarget, Context, Error, PixelFormat, PixelType, Pixels, PixelsMut, Result};

use super::{In, Out, arg};
use crate::current::GlContext;

/// The last three arguments of an image command: format, type and pointer.
pub type Image<Pointer> = (u32, u32, Pointer);

const PAST_THE_END: Error = Error::InvalidOperation("the image reaches past the end of the buffer object");

/// The bytes that a command reads.
pub enum Unpacked<'a> {
    Program(&'a [u8]),
    Buffer(BufferBytes, usize),
}

impl Deref for Unpacked<'_> {
    type Target = [u8];

    fn deref(&self) -> &[u8] {
        match self {
            Self::Program(bytes) => bytes,
            Self::Buffer(bytes, length) => &bytes[..*length],
        }
    }
}

/// An image that a command reads.
pub struct UnpackedImage<'a>(PixelFormat, PixelType, Option<Unpacked<'a>>);

impl UnpackedImage<'_> {
    pub fn pixels(&self) -> Pixels<'_> {
        match self {
            Self(format, kind, Some(bytes)) => Pixels::new(*format, *kind, bytes),
            Self(format, kind, None) => Pixels::none(*format, *kind),
        }
    }
}

fn check_alignment(offset: usize, size: usize) -> Result<()> {
    const MISALIGNED: Error =
        Error::InvalidOperation("the offset is no multiple of the size of the image's type");
    offset.is_multiple_of(size).then_some(()).ok_or(MISALIGNED)
}

impl GlContext {
    /// `None` is a null pointer. An offset must be a multiple of `unit`.
    ///
    /// # Safety
    /// The command reads `length` bytes. The result ends with the call.
    pub(super) unsafe fn unpacked<'a>(
        &self,
        pointer: In<u8>,
        length: usize,
        unit: usize,
    ) -> Result<Option<Unpacked<'a>>> {
        match self.gl.unpack_buffer_bytes(pointer.address())? {
            Some(bytes) if bytes.len() < length => Err(PAST_THE_END),
            Some(bytes) => {
                check_alignment(pointer.address(), unit).map(|()| Some(Unpacked::Buffer(bytes, length)))
            }
            // SAFETY: the caller's promise is the same.
            None => Ok(unsafe { pointer.optional_bytes(length) }?.map(Unpacked::Program)),
        }
    }

    /// # Safety
    /// The command reads an image of `size`. The result ends with the call.
    pub(super) unsafe fn unpacked_image<'a, const N: usize>(
        &self,
        size: [u32; N],
        image: Image<In<u8>>,
    ) -> Result<UnpackedImage<'a>> {
        let (format, kind): (_, PixelType) = (arg(image.0)?, arg(image.1)?);
        let length = self.gl.unpacked_len(format, kind, size)?;
        // SAFETY: that is the length of such an image under the store modes.
        Ok(UnpackedImage(format, kind, unsafe { self.unpacked(image.2, length, kind.unit()) }?))
    }

    /// # Safety
    /// The command reads `count` values. The result ends with the call.
    pub(super) unsafe fn unpacked_values<'a, T: Pod>(
        &self,
        pointer: In<T>,
        count: usize,
    ) -> Result<Cow<'a, [T]>> {
        let Some(bytes) = self.gl.unpack_buffer_bytes(pointer.address())? else {
            // SAFETY: the caller's promise is the same.
            return unsafe { pointer.slice(count) };
        };
        check_alignment(pointer.address(), size_of::<T>())?;
        Ok(bytemuck::pod_collect_to_vec(
            bytes.get(..count.saturating_mul(size_of::<T>())).ok_or(PAST_THE_END)?,
        )
        .into())
    }

    /// The pointer as an offset, which must be a multiple of `unit`, if a buffer is bound for packing.
    pub(super) fn pack_offset(&self, pointer: Out<u8>, unit: usize) -> Result<Option<usize>> {
        let offset = self.gl.bound_data(BufferTarget::PixelPack, 0).map(|_| pointer.address());
        offset.map(|offset| check_alignment(offset, unit).map(|()| offset)).transpose()
    }

    /// Gives `write` the room for a command's result.
    ///
    /// # Safety
    /// The command writes within `length` bytes.
    pub(super) unsafe fn pack(
        &mut self,
        pointer: Out<u8>,
        [length, unit]: [usize; 2],
        write: impl FnOnce(&mut Context, &mut [u8]) -> Result<()>,
    ) -> Result<()> {
        match self.pack_offset(pointer, unit)? {
            Some(offset) => self.gl.with_pack_buffer(offset, |gl, bytes| {
                write(gl, bytes.get_mut(..length).ok_or(PAST_THE_END)?)
            }),
            // SAFETY: the caller's promise is the same.
            None => write(&mut self.gl, unsafe { pointer.bytes(length) }?),
        }
    }

    /// # Safety
    /// The command writes an image of `size`.
    pub(super) unsafe fn pack_image<const N: usize>(
        &mut self,
        size: [u32; N],
        image: Image<Out<u8>>,
        write: impl FnOnce(&mut Context, PixelsMut) -> Result<()>,
    ) -> Result<()> {
        let (format, kind): (_, PixelType) = (arg(image.0)?, arg(image.1)?);
        let room = [self.gl.packed_len(format, kind, size)?, kind.unit()];
        // SAFETY: that is the length of such an image under the store modes.
        unsafe { self.pack(image.2, room, |gl, bytes| write(gl, PixelsMut::new(format, kind, bytes))) }
    }
}
