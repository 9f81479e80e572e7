//! Display lists.

use std::sync::Arc;

use super::{Context, Instruction};
use crate::draw::Stale;
use crate::error::{check_operation, check_value, first_error};
use crate::limits::LIST_NESTING;
use crate::list::{Compiler, LIST, List, Step};
use crate::memory::reserve;
use crate::{Error, ListMode, Result};

impl Context {
    /// `glGenLists`: the first of `count` new names in a row, or 0 if `count` is.
    pub fn gen_lists(&mut self, count: usize) -> Result<u32> {
        self.check_outside_begin()?;
        if count == 0 { Ok(0) } else { self.objects.lock().lists.generate(count) }
    }

    /// `glDeleteLists`
    pub fn delete_lists(&mut self, first: u32, count: usize) -> Result<()> {
        self.check_outside_begin()?;
        self.objects.lock().lists.remove_run(first, count);
        Ok(())
    }

    /// `glIsList`
    pub fn is_list(&self, name: u32) -> Result<bool> {
        self.check_outside_begin()?;
        Ok(self.objects.lock().lists.is_reserved(name))
    }

    /// `glNewList`. Draws from arrays are compiled with the elements that they use.
    ///
    /// ```
    /// # use relicgl::*;
    /// # let mut gl = Context::headless(4, 4)?;
    /// let square = gl.gen_lists(1)?;
    /// gl.new_list(square, ListMode::Compile)?;
    /// gl.rect([-1.0, -1.0], [1.0, 1.0])?;
    /// gl.end_list()?;
    /// gl.color([0.0, 1.0, 0.0]);
    /// gl.call_list(square)?;
    /// assert_eq!(gl.image()?.pixel(0, 0), [0, 255, 0, 255]);
    /// # Ok::<(), Error>(())
    /// ```
    pub fn new_list(&mut self, name: u32, mode: ListMode) -> Result<()> {
        self.check_outside_begin()?;
        check_value(name != 0, "list name", name, "1 or more")?;
        check_operation(self.compiler.is_none(), "a display list is being compiled already")?;
        self.compiler = Some(Box::new(Compiler::new(name, mode == ListMode::CompileAndExecute)));
        Ok(())
    }

    /// `glEndList`
    pub fn end_list(&mut self) -> Result<()> {
        self.check_outside_begin()?;
        let compiler =
            self.compiler.take().ok_or(Error::InvalidOperation("no display list is being compiled"))?;
        let (name, list) = (compiler.name, Arc::new(compiler.finish()?));
        self.objects.lock().lists.insert(name, list);
        Ok(())
    }

    /// `glCallList`. The whole list runs, and the first error in it is returned.
    pub fn call_list(&mut self, name: u32) -> Result<()> {
        self.compiled(move |gl| gl.run_list(name))
    }

    /// `glCallLists`: calls the list base plus each offset, with wrapping.
    pub fn call_lists(&mut self, offsets: impl IntoIterator<Item = u32>) -> Result<()> {
        if self.compiler.is_none() {
            return self.run_lists(offsets);
        }
        let mut kept = Vec::new();
        for offset in offsets {
            reserve(&mut kept, 1, LIST)?;
            kept.push(offset);
        }
        self.compiled(move |gl| gl.run_lists(kept.iter().copied()))
    }

    /// `glListBase`
    pub fn list_base(&mut self, base: u32) -> Result<()> {
        self.set(Stale::empty(), move |state| state.list_base = base)
    }

    fn run_lists(&mut self, offsets: impl IntoIterator<Item = u32>) -> Result<()> {
        let base = self.state.list_base;
        first_error(offsets.into_iter().map(|offset| self.run_list(base.wrapping_add(offset))))
    }

    fn run_list(&mut self, name: u32) -> Result<()> {
        let list = self.objects.lock().lists.get(name).cloned();
        let Some(list) = list.filter(|_| self.list_depth < LIST_NESTING) else { return Ok(()) };
        self.list_depth += 1;
        let result = first_error(list.steps.iter().map(|step| self.take_step(&list, step)));
        self.list_depth -= 1;
        result
    }

    #[inline]
    fn take_step(&mut self, list: &List<Self>, step: &Step<Self>) -> Result<()> {
        match *step {
            Step::Run(ref instruction) => self.execute(instruction),
            Step::Draw { shapes, mesh } => {
                self.check_outside_begin()?;
                self.check_renderable()?;
                let (engine, view) = self.parts();
                engine.draw_shapes(&view, &list.shapes[shapes as usize], mesh)
            }
        }
    }

    #[inline]
    pub(super) fn execute(&mut self, instruction: &Instruction) -> Result<()> {
        match instruction {
            Instruction::Attribute(attribute, value) => {
                self.attribute(*attribute, (*value).into());
                Ok(())
            }
            Instruction::Begin(mode) => self.begin(*mode),
            Instruction::End => self.end(),
            Instruction::Material(change) => {
                self.change_material(change);
                Ok(())
            }
            Instruction::Call(run) => run(self),
        }
    }
}
