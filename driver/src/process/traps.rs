//! Floating-point traps and modes that the program set are put aside while the driver runs.
//!
//! Free Pascal, Delphi, SBCL and `gfortran -ffpe-trap` leave traps on, while Rust and GPU drivers assume the
//! default environment. A thread inherits its creator's, so those started below here have the default too.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

static IS_ROUNDING_TRAPPED: AtomicBool = AtomicBool::new(false);

/// Whether a call has found the trap on for inexact results, which even converting a colour can fire.
#[inline(always)]
pub fn is_rounding_trapped() -> bool {
    IS_ROUNDING_TRAPPED.load(Relaxed)
}

/// Runs `body` in the default environment, and leaves the program's as it was.
#[inline(always)]
pub fn without_traps<R>(body: impl FnOnce() -> R) -> R {
    // The compiler takes arithmetic to be pure, and could move it out from between the two switches.
    #[inline(never)]
    fn apart<R>(body: impl FnOnce() -> R) -> R {
        body()
    }

    let found = Environment::read();
    let _restored = (!found.is_harmless()).then(|| Aside::new(found));
    apart(body)
}

/// The program's environment, which comes back when this is dropped.
struct Aside(Environment);

impl Aside {
    #[cold]
    fn new(found: Environment) -> Self {
        if found.traps_rounding() {
            IS_ROUNDING_TRAPPED.store(true, Relaxed);
        }
        found.put_aside();
        Self(found)
    }
}

impl Drop for Aside {
    #[cold]
    fn drop(&mut self) {
        self.0.restore();
    }
}

use unit::Environment;

#[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
mod unit {
    use std::{arch::asm, mem::MaybeUninit};

    /// MXCSR's masks and rounding mode. Flushing denormals, as `-ffast-math` sets it, does no harm.
    const SSE_CONTROL: u32 = 0x7F80;
    const SSE_DEFAULT: u32 = 0x1F80;
    const SSE_INEXACT: u32 = 0x1000;
    /// The x87's masks, rounding mode, and the bit of its precision that is set for doubles and better.
    const X87_CONTROL: u16 = 0x0E3F;
    const X87_DEFAULT: u16 = if cfg!(windows) { 0x027F } else { 0x037F };
    const X87_EXCEPTIONS: u16 = 0x3F;

    #[derive(Clone, Copy)]
    pub struct Environment {
        sse: u32,
        x87: u16,
    }

    impl Environment {
        #[inline(always)]
        pub fn read() -> Self {
            let (mut sse, mut x87) = (MaybeUninit::uninit(), MaybeUninit::uninit());
            // SAFETY: each instruction fills its variable, and changes nothing else.
            unsafe {
                asm!("stmxcsr [{}]", "fnstcw [{}]", in(reg) sse.as_mut_ptr(), in(reg) x87.as_mut_ptr(), options(nostack));
                Self { sse: sse.assume_init(), x87: x87.assume_init() }
            }
        }

        #[inline(always)]
        pub fn is_harmless(self) -> bool {
            self.sse & SSE_CONTROL == SSE_DEFAULT && self.x87 & X87_CONTROL == X87_DEFAULT & X87_CONTROL
        }

        pub fn traps_rounding(self) -> bool {
            self.sse & SSE_INEXACT == 0
        }

        pub fn put_aside(self) {
            self.clear_pending();
            Self { sse: self.sse & !SSE_CONTROL | SSE_DEFAULT, x87: X87_DEFAULT }.write();
        }

        pub fn restore(self) {
            self.clear_pending();
            self.write();
        }

        /// Unlike SSE, the x87 traps at its next instruction if an unmasked exception's flag is merely set.
        fn clear_pending(self) {
            let status: u16;
            // SAFETY: both touch only the status word, and neither waits for a pending exception.
            unsafe {
                asm!("fnstsw ax", out("ax") status, options(nomem, nostack));
                if status & !self.x87 & X87_EXCEPTIONS != 0 {
                    asm!("fnclex", options(nomem, nostack));
                }
            }
        }

        fn write(self) {
            // SAFETY: the values are the default, which Rust assumes, or those that the caller came with.
            unsafe {
                asm!("ldmxcsr [{}]", "fldcw [{}]", in(reg) &self.sse, in(reg) &self.x87, options(nostack))
            };
        }
    }
}

#[cfg(target_arch = "aarch64")]
mod unit {
    use std::arch::asm;

    /// FPCR's trap enables and rounding mode, which are all zero by default.
    const CONTROL: u64 = 0x00C0_9F00;
    const INEXACT: u64 = 0x1000;

    #[derive(Clone, Copy)]
    pub struct Environment(u64);

    impl Environment {
        #[inline(always)]
        pub fn read() -> Self {
            let control;
            // SAFETY: it only reads the register.
            unsafe { asm!("mrs {}, fpcr", out(reg) control, options(nomem, nostack)) };
            Self(control)
        }

        #[inline(always)]
        pub fn is_harmless(self) -> bool {
            self.0 & CONTROL == 0
        }

        pub fn traps_rounding(self) -> bool {
            self.0 & INEXACT != 0
        }

        pub fn put_aside(self) {
            Self(self.0 & !CONTROL).restore();
        }

        pub fn restore(self) {
            // SAFETY: the value is the default, which Rust assumes, or the one that the caller came with.
            unsafe { asm!("msr fpcr, {}", in(reg) self.0, options(nostack)) };
        }
    }
}

/// Other processors' environments are left as they are.
#[cfg(not(any(target_arch = "x86", target_arch = "x86_64", target_arch = "aarch64")))]
mod unit {
    #[derive(Clone, Copy)]
    pub struct Environment;

    impl Environment {
        pub fn read() -> Self {
            Self
        }

        pub fn is_harmless(self) -> bool {
            true
        }

        pub fn traps_rounding(self) -> bool {
            false
        }

        pub fn put_aside(self) {}

        pub fn restore(self) {}
    }
}
