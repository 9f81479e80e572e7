//! Vertex array objects. They live in the `ClientArrays`, since they borrow too.

use super::Context;
use crate::error::check_operation;
use crate::{BufferTarget, ClientArrays, Result};

impl Context {
    /// `glGenVertexArrays`: fills `names` with names that `arrays` does not use.
    pub fn gen_vertex_arrays(&self, arrays: &mut ClientArrays, names: &mut [u32]) -> Result<()> {
        self.check_outside_begin()?;
        arrays.objects.generate_into(names)
    }

    /// `glBindVertexArray`: `arrays` takes the pointers and enables of a generated name, or of 0, and the
    /// context its buffer of indices. Those that they had are kept for the object that was bound.
    /// An object can hold slices, though in C it holds only arrays in buffer objects.
    pub fn bind_vertex_array(&mut self, arrays: &mut ClientArrays, name: u32) -> Result<()> {
        check_operation(
            name == 0 || arrays.objects.is_reserved(name),
            "no vertex array object has that name",
        )?;
        let is_new = name != 0 && arrays.objects.get(name).is_none();
        self.bind_any_vertex_array(arrays, name).map(|()| arrays.state.refuses_addresses |= is_new)
    }

    /// `glBindVertexArrayAPPLE`, which also takes a name that was not generated, and arrays by their addresses.
    #[doc(hidden)]
    pub fn bind_any_vertex_array(&mut self, arrays: &mut ClientArrays, name: u32) -> Result<()> {
        self.check_outside_begin()?;
        let active_unit = arrays.state.active_unit;
        for name in [std::mem::replace(&mut arrays.bound, name), name] {
            arrays.objects.get_or_insert(name, Box::default);
            if let Some(object) = arrays.objects.get_mut(name) {
                std::mem::swap(&mut object.state, &mut arrays.state);
                std::mem::swap(&mut object.indices, &mut self.buffers[BufferTarget::ElementArray as usize]);
            }
        }
        arrays.state.active_unit = active_unit;
        Ok(())
    }

    /// `glDeleteVertexArrays`
    pub fn delete_vertex_arrays(&mut self, arrays: &mut ClientArrays, names: &[u32]) -> Result<()> {
        self.check_outside_begin()?;
        if names.contains(&arrays.bound) {
            self.bind_vertex_array(arrays, 0)?;
        }
        names.iter().filter(|&&name| name != 0).for_each(|&name| drop(arrays.objects.remove(name)));
        Ok(())
    }

    /// `glIsVertexArray`: whether the name has been bound, and not deleted.
    pub fn is_vertex_array(&self, arrays: &ClientArrays, name: u32) -> Result<bool> {
        self.check_outside_begin()?;
        Ok(name != 0 && arrays.objects.get(name).is_some())
    }
}
