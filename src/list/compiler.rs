//! Takes a display list's instructions, and bakes its geometry.

use super::{Instruction, LIST, List, ListMesh};
use crate::draw::MESH_VERTICES;
use crate::memory::reserve;
use crate::state::attribute::{Attribute, AttributeSet, Current};
use crate::{ListMode, Mode, Result};

pub(crate) struct Compiler {
    pub name: u32,
    pub executes: bool,
    instructions: Vec<Instruction>,
    /// A Begin that has had no End yet, and what has followed it.
    open: Vec<Instruction>,
    /// Takes more pairs for as long as nothing but current values comes between them.
    mesh: Option<ListMesh>,
    /// Values that the list has set since its last other command, and so is sure of.
    known: AttributeSet,
    values: Current,
    /// Once memory has run out, the rest of the list is dropped.
    outcome: Result<()>,
}

impl Compiler {
    pub fn new(name: u32, executes: bool) -> Self {
        let (known, values) = (AttributeSet::EMPTY, Current::default());
        Self {
            name,
            executes,
            instructions: Vec::new(),
            open: Vec::new(),
            mesh: None,
            known,
            values,
            outcome: Ok(()),
        }
    }

    pub fn mode(&self) -> ListMode {
        if self.executes { ListMode::CompileAndExecute } else { ListMode::Compile }
    }

    pub fn is_inside_begin(&self) -> bool {
        !self.open.is_empty()
    }

    pub fn push(&mut self, instruction: Instruction) {
        if self.outcome.is_ok() {
            self.outcome = self.take(instruction);
        }
    }

    pub fn finish(mut self) -> Result<List> {
        self.outcome.clone()?;
        self.keep_open()?;
        self.instructions.shrink_to_fit();
        Ok(List { instructions: self.instructions })
    }

    fn take(&mut self, instruction: Instruction) -> Result<()> {
        match (instruction, self.is_inside_begin()) {
            (Instruction::Attribute(attribute, value), false) if attribute != Attribute::Position => {
                self.known.set(attribute, true);
                self.values[attribute] = value.into();
                Ok(())
            }
            (Instruction::End, true) => self.close_pair(),
            (instruction @ Instruction::Begin(_), false) | (instruction, true) => {
                append(&mut self.open, instruction)
            }
            (instruction, false) => {
                self.settle()?;
                append(&mut self.instructions, instruction)
            }
        }
    }

    fn close_pair(&mut self) -> Result<()> {
        if let (&Instruction::Begin(mode), Some(layout)) = (&self.open[0], self.layout_of(&self.open[1..])) {
            return self.bake(mode, layout);
        }
        self.keep_open()?;
        append(&mut self.instructions, Instruction::End)
    }

    /// Puts the open instructions in the list as they are.
    fn keep_open(&mut self) -> Result<()> {
        self.settle()?;
        reserve(&mut self.instructions, self.open.len(), LIST)?;
        self.instructions.append(&mut self.open);
        Ok(())
    }

    /// The attributes that the list gives to every vertex of a pair. `None` if the pair has no
    /// vertex, holds another command, or gives an attribute to only its later vertices.
    fn layout_of(&self, body: &[Instruction]) -> Option<AttributeSet> {
        let (mut known, mut layout) = (self.known, None);
        for instruction in body {
            let Instruction::Attribute(attribute, _) = *instruction else { return None };
            known.set(attribute, true);
            if attribute == Attribute::Position && *layout.get_or_insert(known) != known {
                return None;
            }
        }
        layout
    }

    /// Moves the open pair's vertices into the mesh.
    fn bake(&mut self, mode: Mode, layout: AttributeSet) -> Result<()> {
        let suits = |mesh: &ListMesh| {
            mesh.layout == layout && mesh.runs[0].0.class() == mode.class() && mesh.count() < MESH_VERTICES
        };
        if !self.mesh.as_ref().is_some_and(suits) {
            self.close_mesh()?;
        }
        let mesh = self.mesh.get_or_insert_with(|| ListMesh::new(layout));
        for instruction in self.open.drain(..) {
            let Instruction::Attribute(attribute, value) = instruction else { continue };
            self.values[attribute] = value.into();
            if attribute == Attribute::Position {
                reserve(&mut mesh.vertices, layout.len(), LIST)?;
                mesh.vertices.extend(layout.into_iter().map(|attribute| self.values[attribute]));
            } else {
                self.known.set(attribute, true);
            }
        }
        let run = mesh.count()..mesh.vertices.len() / layout.len();
        match mesh.runs.last_mut() {
            Some((last, before))
                if *last == mode && mode.independent_size().is_some_and(|size| before.len() % size == 0) =>
            {
                before.end = run.end;
            }
            _ => mesh.runs.push((mode, run)),
        }
        Ok(())
    }

    fn close_mesh(&mut self) -> Result<()> {
        let Some(mut mesh) = self.mesh.take() else { return Ok(()) };
        mesh.vertices.shrink_to_fit();
        append(&mut self.instructions, Instruction::Mesh(Box::new(mesh)))
    }

    /// Puts the mesh and the known values in the list, ahead of a command that may use or change them.
    fn settle(&mut self) -> Result<()> {
        self.close_mesh()?;
        std::mem::take(&mut self.known).into_iter().try_for_each(|attribute| {
            append(&mut self.instructions, Instruction::Attribute(attribute, self.values[attribute].into()))
        })
    }
}

fn append(list: &mut Vec<Instruction>, instruction: Instruction) -> Result<()> {
    reserve(list, 1, LIST).map(|()| list.push(instruction))
}
