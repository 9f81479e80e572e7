//! `glGet` and its kin.

use std::collections::BTreeSet;
use std::sync::Mutex;

use relicgl::{
    ArrayParam, Capability, ClientArray, Error, Face, LightParam, MaterialParam, QueryObjectParam,
    QueryParam, QueryTarget, Result, StateParam, StringName, VertexAttribParam,
};

use super::Out;
use super::arguments::{Light, Numbered, Plane};
use super::parameters::Answer;
use crate::current::GlContext;
use crate::generated::token;
use crate::process::lock;

impl GlContext {
    pub fn get(&self, name: u32, result: Out<impl Answer>) -> Result<()> {
        self.gl.check_outside_begin()?;
        match (StateParam::from_gl(name), ArrayParam::from_gl(name)) {
            (Ok(query), _) => result.answer(self.gl.get(query)?),
            (_, Ok(parameter)) => result.answer(self.arrays.get(parameter)),
            (Err(unknown), _) => result.answer(self.is_enabled(name).or(Err(unknown))?),
        }
    }

    pub fn is_enabled(&self, name: u32) -> Result<bool> {
        match ClientArray::from_gl(name) {
            Ok(array) => self.gl.check_outside_begin().map(|()| self.arrays.is_enabled(array)),
            Err(_) => self.gl.is_enabled(Capability::from_gl(name)?),
        }
    }

    pub fn get_pointer(&self, name: u32, result: Out<usize>) -> Result<()> {
        self.gl.check_outside_begin()?;
        result.write(match self.results.address(name) {
            Some(address) => address,
            None => self.arrays.get_pointer(ClientArray::from_pointer_token(name)?),
        })
    }

    pub fn get_vertex_attrib(
        &self,
        index: u32,
        name: VertexAttribParam,
        result: Out<impl Answer>,
    ) -> Result<()> {
        result.answer(self.gl.get_vertex_attrib(&self.arrays, index, name)?)
    }

    pub fn get_vertex_attrib_pointer(&self, index: u32, name: u32, result: Out<usize>) -> Result<()> {
        self.gl.check_outside_begin()?;
        if name != token::VERTEX_ATTRIB_ARRAY_POINTER {
            return Err(Error::InvalidEnum { what: "pointer of a generic attribute", token: name });
        }
        result.write(self.arrays.get_vertex_attrib_pointer(index)?)
    }

    /// Programs keep the pointer after the context is gone, so each different string stays for good.
    pub fn get_string(&self, name: StringName) -> Result<*const u8> {
        static STRINGS: Mutex<BTreeSet<&str>> = Mutex::new(BTreeSet::new());
        // Programs that are older than WGL's own string of extensions look for this one here.
        let is_extended = cfg!(windows) && name == StringName::Extensions;
        let text = self.gl.get_string(name)? + if is_extended { " WGL_EXT_swap_control\0" } else { "\0" };
        let mut strings = lock(&STRINGS);
        let kept = strings.get(text.as_str()).copied().unwrap_or_else(|| text.leak());
        strings.insert(kept);
        Ok(kept.as_ptr())
    }

    pub fn get_clip_plane(&self, Numbered(plane): Plane, result: Out<[f64; 4]>) -> Result<()> {
        result.write(self.gl.get_clip_plane(plane)?)
    }

    pub fn get_light(
        &self,
        Numbered(light): Light,
        name: LightParam,
        result: Out<impl Answer>,
    ) -> Result<()> {
        result.answer(self.gl.get_light(light, name)?)
    }

    pub fn get_material(&self, face: Face, name: MaterialParam, result: Out<impl Answer>) -> Result<()> {
        result.answer(self.gl.get_material(face, name)?)
    }

    pub fn get_query(&self, target: QueryTarget, name: QueryParam, result: Out<i32>) -> Result<()> {
        result.answer(self.gl.get_query(target, name)?)
    }

    pub fn get_query_object(
        &mut self,
        query: u32,
        name: QueryObjectParam,
        result: Out<impl Answer>,
    ) -> Result<()> {
        result.answer(self.gl.get_query_object(query, name)?)
    }
}
