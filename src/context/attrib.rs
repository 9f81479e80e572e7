//! The attribute stack and the client attribute stack.

use super::Context;
use crate::arrays::{SavedClient, VertexArray};
use crate::draw::Stale;
use crate::error::check_operation;
use crate::limits::ATTRIB_STACK_DEPTH;
use crate::state::State;
use crate::texture::{Parameters, Texture};
use crate::{Attribs, BufferTarget, ClientArrays, ClientAttribs, Error, Result};

/// An entry of the attribute stack.
pub(super) struct Saved {
    groups: Attribs,
    state: State,
    /// The parameters of bound textures, which `Attribs::TEXTURE` takes in.
    textures: Vec<(Texture, Parameters)>,
}

impl Context {
    /// `glPushAttrib`. Array state is the client's, and is never saved by this.
    pub fn push_attrib(&mut self, groups: Attribs) -> Result<()> {
        self.command(Stale::empty(), move |gl| {
            if gl.attrib_stack.len() == ATTRIB_STACK_DEPTH {
                return Err(Error::StackOverflow("attribute"));
            }
            gl.attrib_stack.push(gl.save(groups));
            Ok(())
        })
    }

    /// `glPopAttrib`
    pub fn pop_attrib(&mut self) -> Result<()> {
        self.command(Stale::empty(), |gl| {
            let saved = gl.attrib_stack.pop().ok_or(Error::StackUnderflow("attribute"))?;
            gl.restore(&saved);
            Ok(())
        })
    }

    /// `glXCopyContext`: takes `groups` of state from another context on the same device.
    pub fn copy_state_from(&mut self, other: &Context, groups: Attribs) -> Result<()> {
        check_operation(self.device == other.device, "the contexts are on different devices")?;
        let mut saved = other.save(groups);
        // Each context keeps the textures named 0 that it has.
        let defaults = self.state.texturing.defaults.clone();
        let own = |texture: &mut Texture| {
            if texture.name() == 0 {
                *texture = defaults[texture.target() as usize].clone();
            }
        };
        saved.textures.iter_mut().for_each(|(texture, _)| own(texture));
        saved.state.texturing.units.iter_mut().flat_map(|unit| &mut unit.bound).for_each(own);
        saved.state.texturing.defaults = defaults.clone();
        self.restore(&saved);
        Ok(())
    }

    fn save(&self, groups: Attribs) -> Saved {
        let mut state = self.state.clone();
        state.settle_materials();
        let units = state.texturing.units.iter().filter(|_| groups.contains(Attribs::TEXTURE));
        let textures =
            units.flat_map(|unit| &unit.bound).map(|it| (it.clone(), it.lock().parameters())).collect();
        Saved { groups, state, textures }
    }

    fn restore(&mut self, saved: &Saved) {
        self.state.settle_materials();
        let before = (self.state.color.draw_buffers, self.state.pixel_mode.read_buffer);
        self.state.restore(&saved.state, saved.groups);
        // These belong to whichever framebuffers are bound now.
        let drawn = std::mem::replace(&mut self.state.color.draw_buffers, before.0);
        let read = std::mem::replace(&mut self.state.pixel_mode.read_buffer, before.1);
        self.choose_buffers(drawn, read);
        saved.textures.iter().for_each(|(texture, parameters)| texture.lock().set_parameters(*parameters));
        if saved.groups.contains(Attribs::TEXTURE) {
            self.state.texturing.unbind_deleted();
        }
        self.stale = Stale::all();
    }

    /// `glPushClientAttrib`. The stack lives in `arrays`, since its entries borrow too.
    pub fn push_client_attrib(&self, arrays: &mut ClientArrays, groups: ClientAttribs) -> Result<()> {
        self.check_outside_begin()?;
        if arrays.saved.len() == ATTRIB_STACK_DEPTH {
            return Err(Error::StackOverflow("client attribute"));
        }
        let [vertices, indices, pixels @ ..] = self.buffers.clone();
        let contents = || (arrays.bound, VertexArray { state: arrays.state.clone(), indices }, vertices);
        let saved = SavedClient {
            arrays: groups.contains(ClientAttribs::VERTEX_ARRAY).then(contents),
            stores: groups.contains(ClientAttribs::PIXEL_STORE).then_some((self.stores, pixels)),
        };
        arrays.saved.push(saved);
        Ok(())
    }

    /// `glPopClientAttrib`
    pub fn pop_client_attrib(&mut self, arrays: &mut ClientArrays) -> Result<()> {
        self.check_outside_begin()?;
        let saved = arrays.saved.pop().ok_or(Error::StackUnderflow("client attribute"))?;
        let mut rebind = Vec::new();
        if let Some((stores, [pack, unpack])) = saved.stores {
            self.stores = stores;
            rebind.extend([(BufferTarget::PixelPack, pack), (BufferTarget::PixelUnpack, unpack)]);
        }
        // An object that has been deleted since stays so.
        if let Some((name, VertexArray { state, indices }, vertices)) = saved.arrays
            && self.bind_vertex_array(arrays, name).is_ok()
        {
            arrays.state = state;
            rebind.extend([(BufferTarget::Array, vertices), (BufferTarget::ElementArray, indices)]);
        }
        for (target, buffer) in rebind {
            self.buffers[target as usize] = buffer.filter(|buffer| self.is_buffer_alive(buffer));
        }
        Ok(())
    }
}
