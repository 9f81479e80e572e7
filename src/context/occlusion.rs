//! Occlusion queries.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use super::Context;
use crate::draw::Stale;
use crate::error::check_operation;
use crate::names::Names;
use crate::record::Command;
use crate::wait::wait;
use crate::{Error, QueryObjectParam, QueryParam, QueryTarget, Result};

#[derive(Default)]
pub(super) struct Queries {
    counts: Names<Arc<Count>>,
    /// 0 for none.
    active: u32,
}

/// Futures share this, and recordings what is in it.
struct Count(Arc<AtomicU64>);

impl Count {
    fn is_final(&self) -> bool {
        Arc::strong_count(&self.0) == 1
    }
}

impl Context {
    /// `glGenQueries`: fills `names` with unused names.
    pub fn gen_queries(&mut self, names: &mut [u32]) -> Result<()> {
        self.check_outside_begin()?;
        self.queries.counts.generate_into(names)
    }

    /// `glDeleteQueries`. A query that is active ends.
    pub fn delete_queries(&mut self, names: &[u32]) -> Result<()> {
        self.check_outside_begin()?;
        for &name in names {
            if self.queries.counts.remove(name).is_some() && name == self.queries.active {
                self.stop_counting();
            }
        }
        Ok(())
    }

    /// `glIsQuery`
    pub fn is_query(&self, name: u32) -> Result<bool> {
        self.check_outside_begin()?;
        Ok(self.queries.counts.get(name).is_some())
    }

    /// `glBeginQuery`
    pub fn begin_query(&mut self, target: QueryTarget, name: u32) -> Result<()> {
        let QueryTarget::SamplesPassed = target;
        self.command(Stale::empty(), move |gl| {
            check_operation(name != 0, "no query is named 0")?;
            check_operation(gl.queries.active == 0, "a query is active already")?;
            let count = Arc::new(AtomicU64::new(0));
            gl.queries.counts.insert(name, Arc::new(Count(count.clone())));
            gl.queries.active = name;
            gl.engine.submit_if_due();
            gl.engine.recorder().count_with(Some(count));
            Ok(())
        })
    }

    /// `glEndQuery`
    pub fn end_query(&mut self, target: QueryTarget) -> Result<()> {
        let QueryTarget::SamplesPassed = target;
        self.command(Stale::empty(), |gl| {
            check_operation(gl.queries.active != 0, "no query is active")?;
            gl.stop_counting();
            Ok(())
        })
    }

    fn stop_counting(&mut self) {
        self.queries.active = 0;
        self.engine.recorder().count_with(None);
    }

    /// `glGetQuery`
    pub fn get_query(&self, target: QueryTarget, parameter: QueryParam) -> Result<u32> {
        let QueryTarget::SamplesPassed = target;
        self.check_outside_begin()?;
        Ok(match parameter {
            QueryParam::CurrentQuery => self.queries.active,
            QueryParam::CounterBits => u32::BITS,
        })
    }

    /// `glGetQueryObject`. Asking for the result waits for it.
    pub fn get_query_object(&mut self, name: u32, parameter: QueryObjectParam) -> Result<u32> {
        wait("get_query_object_async", self.get_query_object_async(name, parameter))
    }

    /// [`get_query_object`](Self::get_query_object), without blocking. The future does not borrow the context.
    pub fn get_query_object_async(
        &mut self,
        name: u32,
        parameter: QueryObjectParam,
    ) -> impl Future<Output = Result<u32>> + Send + use<> {
        let asked = self.submitted_count(name).map(|count| {
            let is_final = count.is_final();
            let waits = !is_final && parameter != QueryObjectParam::ResultAvailable;
            self.engine.recorder().recording.statistics.readbacks += u64::from(waits);
            (count, is_final, waits.then(|| self.device.idle()))
        });
        async move {
            let (count, was_final, idle) = asked?;
            if parameter == QueryObjectParam::ResultAvailable {
                return Ok(was_final.into());
            }
            if let Some(idle) = idle {
                idle.await;
            }
            Ok(count.0.load(Ordering::Acquire).try_into().unwrap_or(u32::MAX))
        }
    }

    /// The count of a query that has ended, once its draws are on their way.
    fn submitted_count(&mut self, name: u32) -> Result<Arc<Count>> {
        self.check_outside_begin()?;
        let count = self.queries.counts.get(name).filter(|_| name != self.queries.active);
        let count = count.ok_or(Error::InvalidOperation("no query of that name has ended"))?.clone();
        // Work that came after the query is left to grow.
        let holds =
            |command: &Command| matches!(command, Command::Count(Some(it)) if Arc::ptr_eq(it, &count.0));
        if !count.is_final() && self.engine.recorder().recording.commands.iter().any(holds) {
            self.submit();
        }
        Ok(count)
    }
}
