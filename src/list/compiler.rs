//! Takes a display list's instructions, and bakes its geometry.

use glam::Vec4;

use super::shapes::{LIST, Shapes};
use super::{Instruction, List, Step};
use crate::arrays::Source;
use crate::memory::reserve;
use crate::state::attribute::{Attribute, AttributeSet, Current};
use crate::{ListMode, Mode, Result};

/// How far back shapes are looked for that can take a mesh.
const RECENT_SHAPES: usize = 16;

pub(crate) struct Compiler<C> {
    pub name: u32,
    pub executes: bool,
    baker: Baker<C>,
    /// A Begin that has had no End yet, and what has followed it.
    open: Vec<Instruction<C>>,
    /// The vertices among those, unless another command has come that may give some.
    open_vertices: Option<usize>,
    /// Values that the list has set since its last other command, and so is sure of.
    known: AttributeSet,
    values: Current,
    /// Once memory has run out, the rest of the list is dropped.
    outcome: Result<()>,
}

/// The list so far.
struct Baker<C> {
    list: List<C>,
    /// The shapes whose last mesh the last step draws. It can take more vertices.
    growing: Option<usize>,
}

impl<C> Compiler<C> {
    pub fn new(name: u32, executes: bool) -> Self {
        Self {
            name,
            executes,
            baker: Baker { list: List { steps: Vec::new(), shapes: Vec::new() }, growing: None },
            open: Vec::new(),
            open_vertices: None,
            known: AttributeSet::EMPTY,
            values: Current::default(),
            outcome: Ok(()),
        }
    }

    pub fn mode(&self) -> ListMode {
        if self.executes { ListMode::CompileAndExecute } else { ListMode::Compile }
    }

    pub fn is_inside_begin(&self) -> bool {
        !self.open.is_empty()
    }

    pub fn push(&mut self, instruction: Instruction<C>) {
        if self.outcome.is_ok() {
            self.outcome = self.take(instruction);
        }
    }

    /// Adds a draw of the elements of `sources` with these `numbers`. It leaves the current values alone.
    pub fn push_elements(
        &mut self,
        mode: Mode,
        sources: &[Source],
        numbers: impl ExactSizeIterator<Item = usize>,
    ) {
        let given: AttributeSet = sources.iter().map(|source| source.attribute).collect();
        let (layout, values) = (given | self.known, &self.values);
        let count = numbers.len();
        let fill = |vertices: &mut Vec<Vec4>| {
            for number in numbers {
                vertices.extend(layout.into_iter().map(|attribute| match given.slot(attribute) {
                    Some(slot) => sources[slot].element(number),
                    None => values[attribute],
                }));
            }
        };
        if self.outcome.is_ok() {
            self.outcome = self.baker.bake(mode, layout, count, fill);
        }
    }

    pub fn finish(mut self) -> Result<List<C>> {
        self.outcome.clone()?;
        self.keep_open()?;
        let mut list = self.baker.list;
        list.steps.shrink_to_fit();
        list.shapes.iter_mut().for_each(Shapes::shrink);
        Ok(list)
    }

    fn take(&mut self, instruction: Instruction<C>) -> Result<()> {
        match (instruction, self.open.first()) {
            (Instruction::Attribute(attribute, value), None) if attribute != Attribute::Position => {
                self.known.set(attribute, true);
                self.values[attribute] = value.into();
                Ok(())
            }
            (Instruction::End, Some(&Instruction::Begin(mode))) => self.close_pair(mode),
            // Between primitives, a material can as well stand between two pairs, which can be baked.
            (material @ Instruction::Material(_), Some(&Instruction::Begin(mode)))
                if self.open_vertices.is_some_and(|count| count == 0 || mode.is_complete(count)) =>
            {
                self.close_pair(mode)?;
                self.take(material)?;
                self.take(Instruction::Begin(mode))
            }
            (instruction @ Instruction::Begin(_), None) | (instruction, Some(_)) => {
                self.open_vertices = match instruction {
                    Instruction::Begin(_) if self.open.is_empty() => Some(0),
                    Instruction::Attribute(attribute, _) => {
                        self.open_vertices.map(|count| count + usize::from(attribute == Attribute::Position))
                    }
                    _ => None,
                };
                reserve(&mut self.open, 1, LIST).map(|()| self.open.push(instruction))
            }
            (instruction, None) => {
                self.settle()?;
                self.baker.push(instruction)
            }
        }
    }

    fn close_pair(&mut self, mode: Mode) -> Result<()> {
        let (Some(count), Some(layout)) = (self.open_vertices, self.open_layout()) else {
            self.keep_open()?;
            return self.baker.push(Instruction::End);
        };
        let Self { open, known, values, baker, .. } = self;
        let mut fill = |vertices: &mut Vec<Vec4>| {
            for instruction in open.drain(..) {
                let Instruction::Attribute(attribute, value) = instruction else { continue };
                values[attribute] = value.into();
                if attribute == Attribute::Position {
                    vertices.extend(layout.into_iter().map(|attribute| values[attribute]));
                } else {
                    known.set(attribute, true);
                }
            }
        };
        if count > 0 {
            return baker.bake(mode, layout, count, fill);
        }
        fill(&mut Vec::new());
        // An empty pair is still an error within another.
        self.baker.push(Instruction::Begin(mode)).and_then(|()| self.baker.push(Instruction::End))
    }

    /// Puts the open instructions in the list as they are.
    fn keep_open(&mut self) -> Result<()> {
        self.settle()?;
        self.open.drain(..).try_for_each(|instruction| self.baker.push(instruction))
    }

    /// The attributes that the list gives to every vertex of the open pair, unless it gives one to
    /// only its later vertices.
    fn open_layout(&self) -> Option<AttributeSet> {
        let (mut known, mut layout) = (self.known, None);
        for instruction in &self.open {
            let Instruction::Attribute(attribute, _) = *instruction else { continue };
            known.set(attribute, true);
            if attribute == Attribute::Position && *layout.get_or_insert(known) != known {
                return None;
            }
        }
        Some(layout.unwrap_or(AttributeSet::POSITION))
    }

    /// Puts the known values in the list, ahead of a command that may use or change them.
    fn settle(&mut self) -> Result<()> {
        std::mem::take(&mut self.known).into_iter().try_for_each(|attribute| {
            self.baker.push(Instruction::Attribute(attribute, self.values[attribute].into()))
        })
    }
}

impl<C> Baker<C> {
    fn push(&mut self, instruction: Instruction<C>) -> Result<()> {
        self.growing = None;
        self.step(Step::Run(instruction))
    }

    fn step(&mut self, step: Step<C>) -> Result<()> {
        reserve(&mut self.list.steps, 1, LIST).map(|()| self.list.steps.push(step))
    }

    /// Adds `count` vertices, which `fill` appends.
    fn bake(
        &mut self,
        mode: Mode,
        layout: AttributeSet,
        count: usize,
        fill: impl FnOnce(&mut Vec<Vec4>),
    ) -> Result<()> {
        let (all, class) = (&mut self.list.shapes, mode.class());
        let growing = self.growing.filter(|&it| all[it].suit(layout, class) && !all[it].is_last_mesh_full());
        if let Some(shapes) = growing {
            return all[shapes].add(mode, count, fill);
        }
        let mut recent = (0..all.len()).rev().take(RECENT_SHAPES);
        let shapes =
            recent.find(|&it| all[it].suit(layout, class) && !all[it].are_full()).unwrap_or(all.len());
        if shapes == all.len() {
            reserve(all, 1, LIST)?;
            all.push(Shapes::new(layout, class));
        }
        let mesh = all[shapes].begin_mesh()?;
        all[shapes].add(mode, count, fill)?;
        self.growing = Some(shapes);
        self.step(Step::Draw { shapes: shapes as u32, mesh })
    }
}
