//! Shader objects.

use relicgl_compiler::{StageKind, compile};

use super::Context;
use crate::memory::copy;
use crate::program::objects::ShaderObjects;
use crate::{Result, ShaderParam, ShaderType, Value};

/// The room that a text takes in C, or 0 if there is none.
pub(super) fn length_in_c(text: &[u8]) -> u32 {
    if text.is_empty() { 0 } else { text.len() as u32 + 1 }
}

impl Context {
    /// Works on the shaders and programs, outside `begin` and `end`.
    pub(super) fn with_shaders<T>(&self, work: impl FnOnce(&mut ShaderObjects) -> Result<T>) -> Result<T> {
        self.check_outside_begin()?;
        work(&mut self.objects.lock().shaders)
    }

    /// `glCreateShader`
    pub fn create_shader(&mut self, kind: ShaderType) -> Result<u32> {
        self.with_shaders(|all| all.create_shader(kind))
    }

    /// `glDeleteShader`. It lasts for as long as it is attached.
    pub fn delete_shader(&mut self, shader: u32) -> Result<()> {
        self.with_shaders(|all| if shader == 0 { Ok(()) } else { all.delete_shader(shader) })
    }

    /// `glIsShader`
    pub fn is_shader(&self, name: u32) -> Result<bool> {
        self.with_shaders(|all| Ok(all.shader(name).is_ok()))
    }

    /// `glShaderSource`, with its strings joined. The text need not be UTF-8.
    pub fn shader_source(&mut self, shader: u32, source: impl AsRef<[u8]>) -> Result<()> {
        self.with_shaders(|all| {
            all.shader(shader)?.source = Some(copy(source.as_ref(), "a shader's source")?.into());
            Ok(())
        })
    }

    /// `glCompileShader`. A fault in the text is no error: see [`ShaderParam::CompileStatus`] and
    /// [`get_shader_info_log`](Self::get_shader_info_log).
    pub fn compile_shader(&mut self, shader: u32) -> Result<()> {
        let (kind, source) =
            self.with_shaders(|all| all.shader(shader).map(|it| (it.kind, it.source.clone())))?;
        let stage = if kind == ShaderType::Vertex { StageKind::Vertex } else { StageKind::Fragment };
        let (compiled, log) =
            match source.map(|source| compile(stage, &source, &self.device.abilities().programs)) {
                Some(outcome) => (outcome.result, outcome.log),
                None => (None, "error: the shader has no source\n".into()),
            };
        if compiled.is_none() {
            log::info!("shader {shader} does not compile: {}", log.trim_end());
        }
        self.with_shaders(|all| all.shader(shader).map(|it| (it.compiled, it.log) = (compiled, log)))
    }

    /// `glGetShaderiv`. A length counts C's NUL.
    pub fn get_shader(&self, shader: u32, parameter: ShaderParam) -> Result<Value> {
        self.with_shaders(|all| {
            let shader = all.shader(shader)?;
            Ok(match parameter {
                ShaderParam::Type => shader.kind.into(),
                ShaderParam::DeleteStatus => shader.is_deleted.into(),
                ShaderParam::CompileStatus => shader.compiled.is_some().into(),
                ShaderParam::InfoLogLength => length_in_c(shader.log.as_bytes()).into(),
                ShaderParam::SourceLength => {
                    shader.source.as_ref().map_or(0, |source| source.len() as u32 + 1).into()
                }
            })
        })
    }

    /// `glGetShaderInfoLog`: the warnings and then the first error, a line to each.
    pub fn get_shader_info_log(&self, shader: u32) -> Result<String> {
        self.with_shaders(|all| Ok(all.shader(shader)?.log.clone()))
    }

    /// `glGetShaderSource`
    pub fn get_shader_source(&self, shader: u32) -> Result<Vec<u8>> {
        self.with_shaders(|all| Ok(all.shader(shader)?.source.as_deref().unwrap_or_default().to_vec()))
    }
}
