//! Telling 32-bit x86 programs from the rest, as they need a driver of their own.

use std::{
    env,
    ffi::OsStr,
    fs::File,
    io::Read,
    path::{Path, PathBuf},
};

const LOADER: &str = "/lib/ld-linux.so.2";

/// Whether a command of this name is a program for i386 on a system that is not.
pub fn is_foreign_i386(program: &OsStr) -> bool {
    let mut header = [0; 20];
    let is_read =
        locate(program).and_then(|path| File::open(path).ok()?.read_exact(&mut header).ok()).is_some();
    // ELF's magic number and class, and the machine.
    cfg!(target_arch = "x86_64") && is_read && matches!(header, [0x7F, b'E', b'L', b'F', 1, .., 3, 0])
}

fn locate(program: &OsStr) -> Option<PathBuf> {
    if program.as_encoded_bytes().contains(&b'/') {
        return Some(program.into());
    }
    env::split_paths(&env::var_os("PATH")?).map(|folder| folder.join(program)).find(|path| path.is_file())
}

/// Without its loader, a program that is there is "not found".
pub fn explain_absence(program: &OsStr) -> &'static str {
    match is_foreign_i386(program) && !Path::new(LOADER).exists() {
        true => "; it is a 32-bit program, and there is no 32-bit C library (Debian: libc6:i386)",
        false => "",
    }
}
