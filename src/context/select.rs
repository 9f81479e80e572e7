//! Selection and feedback.

use super::Context;
use crate::cpu::{Feedback, Observer, Selection};
use crate::draw::Stale;
use crate::error::check_operation;
use crate::limits::NAME_STACK_DEPTH;
use crate::{Error, FeedbackType, RenderMode, Result, token};

/// What selection or feedback gathered, from [`Context::render_mode`].
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Rendered {
    count: i32,
    selection: Vec<u32>,
    feedback: Vec<f32>,
}

impl Rendered {
    /// What `glRenderMode` returns: the hit records or feedback values, or -1 if they overflowed.
    pub fn count(&self) -> i32 {
        self.count
    }

    /// The hit records, as far as they fit. Each is a count of names, the least and the greatest
    /// depth, and the names.
    pub fn selection(&self) -> &[u32] {
        &self.selection
    }

    /// The feedback values, as far as they fit.
    pub fn feedback(&self) -> &[f32] {
        &self.feedback
    }
}

impl Context {
    /// `glRenderMode`: returns what the mode that ends has gathered.
    pub fn render_mode(&mut self, mode: RenderMode) -> Result<Rendered> {
        self.check_outside_begin()?;
        let Observer { selection, feedback, .. } = self.engine.observer_mut();
        let has_buffer = match mode {
            RenderMode::Render => true,
            RenderMode::Select => selection.records.capacity.is_some(),
            RenderMode::Feedback => feedback.values.capacity.is_some(),
        };
        check_operation(has_buffer, "no buffer has been given for that mode")?;
        self.stale |= Stale::SHADER;
        let count = |number: usize, overflowed: bool| if overflowed { -1 } else { number as i32 };
        Ok(match std::mem::replace(&mut self.render_mode, mode) {
            RenderMode::Render => Rendered::default(),
            RenderMode::Select => {
                selection.write_hit();
                selection.names.clear();
                let (hits, (selection, overflowed)) =
                    (std::mem::take(&mut selection.hits), selection.records.take());
                Rendered { count: count(hits, overflowed), selection, ..Default::default() }
            }
            RenderMode::Feedback => {
                let (feedback, overflowed) = feedback.values.take();
                Rendered { count: count(feedback.len(), overflowed), feedback, ..Default::default() }
            }
        })
    }

    /// `glSelectBuffer`: how many words selection may gather.
    pub fn select_buffer(&mut self, capacity: usize) -> Result<()> {
        self.check_outside_begin()?;
        check_operation(self.render_mode != RenderMode::Select, "selection is under way")?;
        self.engine.observer_mut().selection = Selection::new(capacity);
        Ok(())
    }

    /// `glFeedbackBuffer`: how many values feedback may gather, and which for each vertex.
    pub fn feedback_buffer(&mut self, capacity: usize, kind: FeedbackType) -> Result<()> {
        self.check_outside_begin()?;
        check_operation(self.render_mode != RenderMode::Feedback, "feedback is under way")?;
        self.engine.observer_mut().feedback = Feedback::new(capacity, kind);
        Ok(())
    }

    /// `glPassThrough`
    pub fn pass_through(&mut self, marker: f32) -> Result<()> {
        self.command(Stale::empty(), move |gl| {
            if gl.render_mode == RenderMode::Feedback {
                gl.engine.observer_mut().feedback.values.extend([token::PASS_THROUGH_TOKEN as f32, marker]);
            }
            Ok(())
        })
    }

    /// A command on the name stack, which does nothing outside selection.
    fn on_names(
        &mut self,
        change: impl Fn(&mut Vec<u32>) -> Result<()> + Send + Sync + 'static,
    ) -> Result<()> {
        self.command(Stale::empty(), move |gl| {
            if gl.render_mode == RenderMode::Select {
                let mut names = gl.engine.observer_mut().selection.names.clone();
                change(&mut names)?;
                gl.engine.observer_mut().selection.write_hit();
                gl.engine.observer_mut().selection.names = names;
            }
            Ok(())
        })
    }

    /// `glInitNames`
    pub fn init_names(&mut self) -> Result<()> {
        self.on_names(|names| {
            names.clear();
            Ok(())
        })
    }

    /// `glPushName`
    pub fn push_name(&mut self, name: u32) -> Result<()> {
        self.on_names(move |names| {
            names.push(name);
            if names.len() > NAME_STACK_DEPTH { Err(Error::StackOverflow("name")) } else { Ok(()) }
        })
    }

    /// `glPopName`
    pub fn pop_name(&mut self) -> Result<()> {
        self.on_names(|names| names.pop().map(drop).ok_or(Error::StackUnderflow("name")))
    }

    /// `glLoadName`
    pub fn load_name(&mut self, name: u32) -> Result<()> {
        self.on_names(move |names| {
            *names.last_mut().ok_or(Error::InvalidOperation("the name stack is empty"))? = name;
            Ok(())
        })
    }
}
