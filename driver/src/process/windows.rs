//! The library's life on Windows. It has no `DllMain`, as nothing can be opened or waited for there.

use std::{
    ffi::c_void,
    ptr,
    sync::{Once, OnceLock},
    thread,
};

use windows_sys::Win32::System::{
    LibraryLoader::{
        GET_MODULE_HANDLE_EX_FLAG_FROM_ADDRESS, GET_MODULE_HANDLE_EX_FLAG_PIN, GetModuleHandleExW,
    },
    Threading::{FlsAlloc, FlsSetValue, IsThreadAFiber},
};

#[link(name = "ntdll")]
unsafe extern "system" {
    safe fn RtlDllShutdownInProgress() -> u8;
    safe fn RtlGetCurrentPeb() -> *const u8;
    fn RtlIsCriticalSectionLockedByThread(section: *const c_void) -> i32;
}

/// Keeps `FreeLibrary` from unloading the code of the driver's threads and hooks.
pub(super) fn pin() {
    static PINNING: Once = Once::new();
    PINNING.call_once(|| {
        let flags = GET_MODULE_HANDLE_EX_FLAG_FROM_ADDRESS | GET_MODULE_HANDLE_EX_FLAG_PIN;
        // SAFETY: with these flags the name is any address in the module, and is not read.
        unsafe { GetModuleHandleExW(flags, (&raw const PINNING).cast(), &mut ptr::null_mut()) };
    });
}

/// Whether `ExitProcess` has ended the other threads, wherever they were. Libraries' destructors run
/// after that, and a call of theirs could wait for ever.
pub fn is_exiting() -> bool {
    RtlDllShutdownInProgress() != 0
}

/// Drops what may wait for a thread to start or end, as a swap chain does. No thread can while this one is in
/// the `DllMain` of a library that is being freed, so there a new thread drops it afterwards.
pub fn drop_safely(value: impl Send + 'static) {
    /// The place of `LoaderLock` in the process's environment block, which is the same in every Windows NT.
    const LOADER_LOCK: usize = if cfg!(target_pointer_width = "64") { 0x110 } else { 0xA0 };
    // SAFETY: the block lasts as long as the process, and that field points to a critical section.
    let is_in_dll_main = unsafe {
        RtlIsCriticalSectionLockedByThread(RtlGetCurrentPeb().add(LOADER_LOCK).cast::<*const c_void>().read())
            != 0
    };
    if is_in_dll_main {
        thread::Builder::new().spawn(move || drop(value)).ok();
    }
}

/// Has this thread run `handler`, which is the same at every call, when it ends or ends the process. That
/// comes before any library's `DllMain`, and a thread that ends does not hold the loader's lock yet.
pub fn when_thread_ends(handler: extern "system" fn(*const c_void)) {
    static SLOT: OnceLock<u32> = OnceLock::new();
    // SAFETY: the library is pinned. The value is never read, and a slot that could not be had is refused.
    unsafe {
        // The handler would run when the fibre is deleted.
        if IsThreadAFiber() == 0 {
            FlsSetValue(*SLOT.get_or_init(|| FlsAlloc(Some(handler))), ptr::dangling());
        }
    }
}
