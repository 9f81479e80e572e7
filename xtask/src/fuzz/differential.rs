//! `cargo xtask differential`: the same programs on relicgl, on relicgl with merging and the static
//! cache off, and on Mesa's llvmpipe.

use std::path::Path;

use anyhow::Result;

use super::grammar::Grammar;
use super::player::{self, Player};
use super::program::Program;
use super::{Fault, Finder, compare};
use crate::cross::{Profile, Target};
use crate::desktop::Desktop;
use crate::driver::Driver;
use crate::generate::registry::Surface;
use crate::windows;
use crate::wine::{Backend, Wine};

const UNMERGED: &[(&str, &str)] = &[("RELICGL_MERGING", "0"), ("RELICGL_STATIC_CACHE", "0")];

#[derive(clap::Args)]
#[group(id = "differential")]
pub struct Options {
    /// Examine the 64-bit opengl32.dll under wine, on this backend
    #[arg(long, value_enum, value_name = "BACKEND", conflicts_with_all = ["driver", "imitate", "swiftshader"])]
    wine: Option<Backend>,
    #[command(flatten)]
    search: super::Options,
}

struct Differential<'a> {
    grammar: Grammar,
    subject: Player<'a>,
    peers: Vec<(Player<'a>, compare::Tolerance)>,
}

pub fn run(Options { wine, search: options }: &Options) -> Result<()> {
    options.subject.prepare(&[])?;
    let desktop = Desktop::start(&options.subject.hardware)?;
    let executable = player::build(&desktop, &Surface::read()?)?;
    let player = |driver| Player::new(&desktop, &executable, driver);
    let driver = options.subject.driver;
    let mut peers = vec![(player(Driver::Llvmpipe), compare::MESA)];
    let grammar = Grammar::read()?;
    if let Some(backend) = *wine {
        let library =
            windows::opengl32(Target::Windows64, (!options.subject.no_build).then_some(Profile::Release))?;
        let (wine, executable) = (Wine::start(backend, &[])?, player::build_for_windows(&desktop)?);
        wine.install_opengl(Target::Windows64, &library)?;
        let subject = player(driver).under(&wine, &executable);
        return super::search(&mut Differential { grammar, subject, peers }, options);
    }
    if driver == Driver::Relicgl {
        peers.push((player(driver).with("unmerged", UNMERGED), compare::UNMERGED));
    }
    super::search(&mut Differential { grammar, subject: player(driver), peers }, options)
}

impl Finder for Differential<'_> {
    const NAME: &'static str = "differential";

    fn program(&self, seed: u64) -> Result<Program> {
        self.grammar.program("program", seed)
    }

    fn examine(&mut self, program: &Program, evidence: Option<&Path>) -> Result<Option<Fault>> {
        let ours = match self.subject.play(program)? {
            Ok(playback) => playback,
            Err(fault) => return Ok(Some(fault)),
        };
        for (peer, tolerance) in &mut self.peers {
            let theirs = match peer.play(program)? {
                Ok(playback) => playback,
                Err(fault) => return Ok(Some(fault)),
            };
            if let Some(path) = evidence {
                compare::side_by_side(&ours.picture, &theirs.picture).save(&path.with_extension("png"))?;
            }
            let fault = compare::answers(program, &ours, &theirs)
                .or_else(|| compare::pictures(&ours.picture, &theirs.picture, tolerance));
            if let Some(Fault { kind, detail }) = fault {
                return Ok(Some(Fault { kind, detail: format!("against {}, {detail}", peer.name) }));
            }
        }
        Ok(None)
    }
}
