//! Programs that turn floating-point traps on.
#![cfg(target_arch = "x86_64")]

use crate::{
    support::{Desk, cases},
    valgrind,
};

cases! {
    // Valgrind's processor has no traps, and forgets that they were set.
    |case| (!valgrind::is_on()).then(|| Desk::with_x().case("tests/c/traps.c", case));
    traps_from_the_start_spare_glx_and_its_threads,
    every_trap_at_once_spares_glx,
    traps_from_the_start_spare_egl,
    traps_of_sse_alone_may_come_on_between_two_vertices,
    an_exception_pending_on_the_x87_does_not_fire_in_a_command,
    another_rounding_mode_is_kept_and_changes_no_result,
}
