//! Running a call, and its code for `GetLastError`.

use windows_sys::Win32::Foundation::SetLastError;
pub use windows_sys::Win32::Foundation::{
    ERROR_BUSY, ERROR_DC_NOT_FOUND, ERROR_INVALID_HANDLE, ERROR_INVALID_OPERATION, ERROR_INVALID_PARAMETER,
    ERROR_INVALID_PIXEL_FORMAT, ERROR_NO_SYSTEM_RESOURCES, ERROR_NOT_SUPPORTED,
};

use crate::{process, wsi::explain};

/// `BOOL`
pub type Boolean = i32;
pub type Result<T> = std::result::Result<T, u32>;

pub fn call<T>(failure: T, body: impl FnOnce() -> Result<T>) -> T {
    process::enter(Err(ERROR_INVALID_OPERATION), body).unwrap_or_else(|code| {
        // SAFETY: it has no preconditions.
        unsafe { SetLastError(code) };
        failure
    })
}

pub fn boolean(body: impl FnOnce() -> Result<()>) -> Boolean {
    call(0, || body().map(|()| 1))
}

pub fn require(condition: bool, code: u32) -> Result<()> {
    condition.then_some(()).ok_or(code)
}

pub fn out_of_resources(error: relicgl::Error) -> u32 {
    explain(&error);
    ERROR_NO_SYSTEM_RESOURCES
}
