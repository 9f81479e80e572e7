//! Finding the file of settings.

use std::{
    env,
    path::{self, PathBuf},
};

const VARIABLE: &str = "RELICGL_SETTINGS";
/// Notepad adds the second's ending, and Explorer hides it.
const NAMES: [&str; 2] = ["relicgl.toml", "relicgl.toml.txt"];

/// The file that the variable names, or else the one beside this library.
pub fn find() -> Option<PathBuf> {
    if let Some(named) = env::var_os(VARIABLE).filter(|path| !path.is_empty()) {
        return path::absolute(named).ok();
    }
    let library = own_path()?;
    NAMES.into_iter().map(|name| library.with_file_name(name)).find(|file| file.exists())
}

/// The DLL or the program that holds this code.
#[cfg(windows)]
fn own_path() -> Option<PathBuf> {
    use std::{ffi::OsString, os::windows::ffi::OsStringExt};

    #[link(name = "kernel32")]
    unsafe extern "system" {
        fn GetModuleHandleExW(flags: u32, address: *const u8, module: &mut isize) -> i32;
        fn GetModuleFileNameW(module: isize, name: *mut u16, room: u32) -> u32;
    }
    const FROM_ADDRESS_WITH_NO_REFERENCE: u32 = 0x4 | 0x2;
    const LONGEST_PATH: u32 = 1 << 15;

    let (mut module, mut name) = (0, vec![0; LONGEST_PATH as usize]);
    // SAFETY: the address lies in this module, and the name has the room that is stated.
    let length = unsafe {
        let is_found =
            GetModuleHandleExW(FROM_ADDRESS_WITH_NO_REFERENCE, VARIABLE.as_ptr(), &mut module) != 0;
        is_found.then(|| GetModuleFileNameW(module, name.as_mut_ptr(), LONGEST_PATH))?
    };
    (length > 0).then(|| OsString::from_wide(&name[..length as usize]).into())
}

/// Elsewhere one copy of the library serves every program, so no file beside it is read.
#[cfg(not(windows))]
fn own_path() -> Option<PathBuf> {
    None
}
