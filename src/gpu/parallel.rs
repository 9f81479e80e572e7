//! Slow jobs on several threads.

use std::sync::Mutex;
use std::thread::{Builder, available_parallelism, scope};

use crate::sync::lock;

const MAX_THREADS: usize = 8;
/// Shader compilers recurse deeply.
pub(super) const STACK_BYTES: usize = 8 << 20;

/// What `work` makes of each item, in order. The calling thread takes part, so all is done even where
/// no other can be had.
pub(super) fn side_by_side<T: Sync, R: Send>(items: &[T], work: impl Fn(&T) -> R + Sync) -> Vec<R> {
    let threads = if items.len() > 1 { available_parallelism().map_or(1, usize::from) } else { 1 };
    on_threads(threads.min(MAX_THREADS), items, work)
}

fn on_threads<T: Sync, R: Send>(threads: usize, items: &[T], work: impl Fn(&T) -> R + Sync) -> Vec<R> {
    let mut results: Vec<_> = items.iter().map(|_| None).collect();
    let queue = Mutex::new(items.iter().zip(&mut results));
    let next = || lock(&queue).next();
    let serve = || std::iter::from_fn(next).for_each(|(item, result)| *result = Some(work(item)));
    scope(|scope| {
        for _ in 1..threads.min(items.len()) {
            Builder::new()
                .name("relicgl build".into())
                .stack_size(STACK_BYTES)
                .spawn_scoped(scope, serve)
                .ok();
        }
        serve();
    });
    results.into_iter().flatten().collect()
}

#[cfg(test)]
mod tests {
    use std::sync::Barrier;

    #[test]
    fn jobs_run_at_the_same_time_and_results_keep_their_order() {
        let all_started = Barrier::new(3);
        let doubled = super::on_threads(3, &[1, 2, 3, 4, 5, 6], |item| {
            all_started.wait();
            item * 2
        });
        assert_eq!(doubled, [2, 4, 6, 8, 10, 12]);
    }
}
