//! `cargo xtask hostile`: damaged programs must cause no crash, panic or hang, and no message from
//! the validation of wgpu or Vulkan.

use std::path::Path;

use anyhow::Result;

use super::damage::Damage;
use super::grammar::Grammar;
use super::player::{self, Player};
use super::program::Program;
use super::{Fault, Finder, Options};
use crate::desktop::Desktop;
use crate::generate::registry::Surface;
use crate::setup;

struct Hostile<'a> {
    grammar: Grammar,
    surface: Surface,
    players: [Player<'a>; 2],
}

pub fn run(options: &Options) -> Result<()> {
    options.subject.prepare(&[setup::VALIDATION])?;
    let desktop = Desktop::start(&options.subject.hardware)?.validating();
    let surface = Surface::read()?;
    let executable = player::build(&desktop, &surface)?;
    let player = |name| Player::new(&desktop, &executable, options.subject.driver).with(name, &[]);
    let players = [player("one sample"), player("four samples").multisampled()];
    super::search(&mut Hostile { grammar: Grammar::read()?, surface, players }, options)
}

impl Finder for Hostile<'_> {
    const NAME: &'static str = "hostile";

    fn program(&self, seed: u64) -> Result<Program> {
        Ok(Damage::new(&self.surface, seed).spoil(self.grammar.program("hostile_program", seed)?))
    }

    fn examine(&mut self, program: &Program, _evidence: Option<&Path>) -> Result<Option<Fault>> {
        for player in &mut self.players {
            if let Err(fault) = player.play(program)? {
                return Ok(Some(fault));
            }
        }
        Ok(None)
    }
}
