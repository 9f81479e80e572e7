//! Arrays of names: of display lists, and of objects of each kind.

use relicgl::{Error, ListNameType, Result};

use super::{Compiled, In, Out};
use crate::current::GlContext;

impl GlContext {
    pub fn call_lists(&mut self, count: usize, kind: ListNameType, names: In<u8>) -> Compiled {
        // SAFETY: the command reads `count` names of that type.
        let bytes = unsafe { names.bytes(count.saturating_mul(kind.size())) }?;
        Ok(self.gl.call_lists(kind.decode(bytes)))
    }

    pub fn gen_textures(&mut self, count: usize, names: Out<u32>) -> Result<()> {
        self.generate(|cx, names| cx.gl.gen_textures(names), count, names)
    }

    pub fn gen_buffers(&mut self, count: usize, names: Out<u32>) -> Result<()> {
        self.generate(|cx, names| cx.gl.gen_buffers(names), count, names)
    }

    pub fn gen_queries(&mut self, count: usize, names: Out<u32>) -> Result<()> {
        self.generate(|cx, names| cx.gl.gen_queries(names), count, names)
    }

    pub fn gen_vertex_arrays(&mut self, count: usize, names: Out<u32>) -> Result<()> {
        self.generate(|cx, names| cx.gl.gen_vertex_arrays(&mut cx.arrays, names), count, names)
    }

    pub fn gen_framebuffers(&mut self, count: usize, names: Out<u32>) -> Result<()> {
        self.generate(|cx, names| cx.gl.gen_framebuffers(names), count, names)
    }

    pub fn gen_renderbuffers(&mut self, count: usize, names: Out<u32>) -> Result<()> {
        self.generate(|cx, names| cx.gl.gen_renderbuffers(names), count, names)
    }

    pub fn gen_programs(&mut self, count: usize, names: Out<u32>) -> Result<()> {
        self.generate(|cx, names| cx.gl.gen_assembly_programs(names), count, names)
    }

    pub fn delete_programs(&mut self, count: usize, names: In<u32>) -> Result<()> {
        // SAFETY: the command reads `count` names.
        self.gl.delete_assembly_programs(&unsafe { names.slice(count) }?)
    }

    fn generate(
        &mut self,
        command: fn(&mut Self, &mut [u32]) -> Result<()>,
        count: usize,
        result: Out<u32>,
    ) -> Result<()> {
        result.check_room(count)?;
        let mut names = bytemuck::try_zeroed_vec(count).map_err(|()| Error::OutOfMemory("the names"))?;
        command(self, &mut names)?;
        // SAFETY: the command writes `count` names.
        unsafe { result.write_all(names.into_iter()) }
    }

    pub fn delete_textures(&mut self, count: usize, names: In<u32>) -> Result<()> {
        // SAFETY: the command reads `count` names.
        self.gl.delete_textures(&unsafe { names.slice(count) }?)
    }

    pub fn delete_buffers(&mut self, count: usize, names: In<u32>) -> Result<()> {
        // SAFETY: the command reads `count` names.
        self.gl.delete_buffers(&mut self.arrays, &unsafe { names.slice(count) }?)
    }

    pub fn delete_queries(&mut self, count: usize, names: In<u32>) -> Result<()> {
        // SAFETY: the command reads `count` names.
        self.gl.delete_queries(&unsafe { names.slice(count) }?)
    }

    pub fn delete_vertex_arrays(&mut self, count: usize, names: In<u32>) -> Result<()> {
        // SAFETY: the command reads `count` names.
        self.gl.delete_vertex_arrays(&mut self.arrays, &unsafe { names.slice(count) }?)
    }

    pub fn delete_framebuffers(&mut self, count: usize, names: In<u32>) -> Result<()> {
        // SAFETY: the command reads `count` names.
        self.gl.delete_framebuffers(&unsafe { names.slice(count) }?)
    }

    pub fn delete_renderbuffers(&mut self, count: usize, names: In<u32>) -> Result<()> {
        // SAFETY: the command reads `count` names.
        self.gl.delete_renderbuffers(&unsafe { names.slice(count) }?)
    }

    pub fn prioritize_textures(&mut self, count: usize, names: In<u32>, priorities: In<f32>) -> Compiled {
        // SAFETY: the command reads `count` of each.
        let (names, priorities) = unsafe { (names.slice(count)?, priorities.slice(count)?) };
        let pairs: Vec<_> = names.iter().copied().zip(priorities.iter().copied()).collect();
        Ok(self.gl.prioritize_textures(&pairs))
    }

    /// GL writes the residences only if a texture is not resident, and all of them are.
    pub fn are_textures_resident(&self, count: usize, names: In<u32>, _residences: Out<u8>) -> Result<bool> {
        // SAFETY: the command reads `count` names.
        self.gl.are_textures_resident(&unsafe { names.slice(count) }?)
    }
}
