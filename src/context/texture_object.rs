//! Texture objects and their parameters.

use super::Context;
use crate::draw::Stale;
use crate::error::{check_operation, check_value};
use crate::texture::{Parameters, Texture};
use crate::value::saturate;
use crate::{Result, TexParam, TextureTarget, Value};

impl Context {
    /// `glGenTextures`: fills `names` with unused names.
    pub fn gen_textures(&mut self, names: &mut [u32]) -> Result<()> {
        self.check_outside_begin()?;
        self.objects.lock().textures.generate_into(names)
    }

    /// `glDeleteTextures`
    pub fn delete_textures(&mut self, names: &[u32]) -> Result<()> {
        self.check_outside_begin()?;
        for &name in names {
            let Some(texture) = self.objects.lock().textures.remove(name) else { continue };
            texture.lock().deleted = true;
            self.detach_from_bound(|it| it.is_of(&texture));
        }
        self.state.texturing.unbind_deleted();
        self.stale |= Stale::TEXTURES;
        Ok(())
    }

    /// `glIsTexture`
    pub fn is_texture(&self, name: u32) -> Result<bool> {
        self.check_outside_begin()?;
        Ok(self.objects.lock().textures.get(name).is_some())
    }

    /// `glBindTexture`, on the active unit.
    pub fn bind_texture(&mut self, target: TextureTarget, name: u32) -> Result<()> {
        self.command(Stale::TEXTURES, move |gl| {
            let texture = match name {
                0 => gl.state.texturing.defaults[target as usize].clone(),
                _ => gl.objects.lock().textures.get_or_insert(name, || Texture::new(name, target)).clone(),
            };
            check_operation(texture.target() == target, "the texture was first bound to another target")?;
            gl.state.texturing.unit_mut().bound[target as usize] = texture;
            Ok(())
        })
    }

    /// `glTexParameter`, of the texture that is bound on the active unit.
    pub fn tex_parameter(
        &mut self,
        target: TextureTarget,
        parameter: TexParam,
        value: impl Into<Value>,
    ) -> Result<()> {
        let value = value.into();
        self.command(Stale::TEXTURES, move |gl| {
            let mut texture = gl.state.texturing.bound(target).lock();
            let mut parameters = texture.parameters();
            parameter.set(&mut parameters, &value)?;
            parameters.check_for(target)?;
            texture.set_parameters(parameters);
            Ok(())
        })
    }

    /// `glGetTexParameter`
    pub fn get_tex_parameter(&self, target: TextureTarget, parameter: TexParam) -> Result<Value> {
        self.check_outside_begin()?;
        Ok(parameter.get(&self.state.texturing.bound(target).lock().parameters()))
    }

    /// `glPrioritizeTextures`, with a priority for each name. Priorities are kept for queries only.
    pub fn prioritize_textures(&mut self, priorities: &[(u32, f32)]) -> Result<()> {
        let priorities = priorities.to_vec();
        self.command(Stale::empty(), move |gl| {
            for &(name, priority) in &priorities {
                let Some(texture) = gl.objects.lock().textures.get(name).cloned() else { continue };
                let mut texture = texture.lock();
                let parameters = Parameters { priority: saturate(priority), ..texture.parameters() };
                texture.set_parameters(parameters);
            }
            Ok(())
        })
    }

    /// `glAreTexturesResident`. Every texture is.
    pub fn are_textures_resident(&self, names: &[u32]) -> Result<bool> {
        self.check_outside_begin()?;
        let objects = self.objects.lock();
        for &name in names {
            check_value(objects.textures.is_reserved(name), "texture name", name, "the name of a texture")?;
        }
        Ok(true)
    }
}
