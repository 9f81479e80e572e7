//! Takes a display list's instructions, and bakes its geometry.

use super::{Instruction, List, ListMesh};
use crate::draw::MESH_VERTICES;
use crate::state::attribute::{Attribute, AttributeSet, Current};
use crate::{Error, ListMode, Mode, Result};

pub(crate) struct Compiler {
    pub name: u32,
    pub executes: bool,
    instructions: Vec<Instruction>,
    /// Where the Begin that is still open lies in `instructions`.
    open: Option<usize>,
    /// Takes more pairs for as long as nothing but current values comes between them.
    mesh: Option<ListMesh>,
    /// Values that the list has set since its last other command, and so is sure of.
    known: AttributeSet,
    values: Current,
    exhausted: bool,
}

impl Compiler {
    pub fn new(name: u32, executes: bool) -> Self {
        let (known, values) = (AttributeSet::EMPTY, Current::default());
        Self {
            name,
            executes,
            instructions: Vec::new(),
            open: None,
            mesh: None,
            known,
            values,
            exhausted: false,
        }
    }

    pub fn mode(&self) -> ListMode {
        if self.executes { ListMode::CompileAndExecute } else { ListMode::Compile }
    }

    pub fn is_inside_begin(&self) -> bool {
        self.open.is_some()
    }

    pub fn push(&mut self, instruction: Instruction) {
        self.exhausted |= self.instructions.try_reserve(Attribute::COUNT + 2).is_err();
        if self.exhausted {
            return;
        }
        match (instruction, self.open) {
            (Instruction::Attribute(attribute, value), None) if attribute != Attribute::Position => {
                self.known.set(attribute, true);
                self.values[attribute] = value.into();
            }
            (instruction @ Instruction::Begin(_), None) => {
                self.open = Some(self.instructions.len());
                self.instructions.push(instruction);
            }
            (Instruction::End, Some(begin)) => self.close_pair(begin),
            (instruction, Some(_)) => self.instructions.push(instruction),
            (instruction, None) => {
                self.settle();
                self.instructions.push(instruction);
            }
        }
    }

    pub fn finish(mut self) -> Result<List> {
        let unclosed = self.instructions.split_off(self.open.unwrap_or(self.instructions.len()));
        self.settle();
        self.instructions.extend(unclosed);
        self.instructions.shrink_to_fit();
        if self.exhausted {
            Err(Error::OutOfMemory("the display list"))
        } else {
            Ok(List { instructions: self.instructions })
        }
    }

    fn close_pair(&mut self, begin: usize) {
        self.open = None;
        let pair = self.instructions.split_off(begin);
        match (&pair[0], self.layout_of(&pair[1..])) {
            (Instruction::Begin(mode), Some(layout)) => self.bake(*mode, layout, &pair[1..]),
            _ => {
                self.settle();
                self.instructions.extend(pair);
                self.instructions.push(Instruction::End);
            }
        }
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

    fn bake(&mut self, mode: Mode, layout: AttributeSet, body: &[Instruction]) {
        let suits = |mesh: &ListMesh| {
            mesh.layout == layout && mesh.runs[0].0.class() == mode.class() && mesh.count() < MESH_VERTICES
        };
        if !self.mesh.as_ref().is_some_and(suits) {
            self.close_mesh();
        }
        let mesh = self.mesh.get_or_insert_with(|| ListMesh { layout, ..ListMesh::default() });
        self.exhausted |= mesh.vertices.try_reserve(body.len()).is_err();
        for instruction in body {
            let Instruction::Attribute(attribute, value) = *instruction else { continue };
            self.values[attribute] = value.into();
            if attribute == Attribute::Position {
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
    }

    fn close_mesh(&mut self) {
        if let Some(mut mesh) = self.mesh.take() {
            mesh.vertices.shrink_to_fit();
            self.instructions.push(Instruction::Mesh(Box::new(mesh)));
        }
    }

    /// Puts the mesh and the known values in the list, ahead of a command that may use or change them.
    fn settle(&mut self) {
        self.close_mesh();
        for attribute in std::mem::take(&mut self.known) {
            self.instructions.push(Instruction::Attribute(attribute, self.values[attribute].into()));
        }
    }
}
