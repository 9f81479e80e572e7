//! Keeps texture updates from splitting render passes.
//!
//! A copy cannot happen inside a pass, and a new pass costs time on both processors. Programs often
//! update each of many textures just before they draw with it, and those updates can all come first.

use rustc_hash::FxHashSet;

use super::pixels::{Region, Source};
use super::{Command, Recording, TextureEdit};

/// Memory that is reused from one recording to the next.
#[derive(Default)]
pub(crate) struct Hoister {
    /// The commands of the pass in hand, and the textures that they sample.
    pass: Vec<Command>,
    sampled: FxHashSet<u64>,
    placed: Vec<Command>,
}

impl Hoister {
    /// Moves each update ahead of the draws before it, unless one of them samples its texture.
    pub fn hoist(&mut self, Recording { commands, texture_sets, .. }: &mut Recording) {
        if !commands.iter().any(|command| matches!(command, Command::Texture(_))) {
            return;
        }
        for command in commands.drain(..) {
            match &command {
                Command::Draw(draw) => {
                    let set = texture_sets.get(draw.state.textures as usize);
                    self.sampled.extend(set.into_iter().flatten().flatten().map(|it| it.texture.id));
                    self.pass.push(command);
                }
                Command::Count(_) | Command::Clear(_) | Command::Attach(_) => self.pass.push(command),
                Command::Texture(edit) if self.may_precede_pass(edit) => self.placed.push(command),
                _ => {
                    self.end_pass();
                    self.placed.push(command);
                }
            }
        }
        self.end_pass();
        std::mem::swap(commands, &mut self.placed);
    }

    fn may_precede_pass(&self, edit: &TextureEdit) -> bool {
        match edit {
            TextureEdit::Update(texture, _)
            | TextureEdit::Copy(Source::Staged(_), Region { texture, .. }) => {
                !self.sampled.contains(&texture.id)
            }
            _ => false,
        }
    }

    fn end_pass(&mut self) {
        self.placed.append(&mut self.pass);
        self.sampled.clear();
    }
}
