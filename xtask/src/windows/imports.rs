//! The import library. Cargo's own names the DLL as cargo does, so another is written for `opengl32.dll`.

use std::collections::BTreeSet;
use std::io::Cursor;

use anyhow::{Context, Result};
use ar_archive_writer::{COFFShortExport, MachineTypes, write_import_library};
use object::read::archive::ArchiveFile;

use super::LIBRARY;
use crate::cross::Target;

/// The functions of OpenGL, WGL and `relicgl.h` that an archive defines, as the linker knows them. On 32 bits
/// that is with an underscore before, and for `stdcall` with the bytes of the arguments after.
pub fn symbols(archive: &[u8]) -> Result<BTreeSet<&str>> {
    let mut symbols = BTreeSet::new();
    for symbol in ArchiveFile::parse(archive)?.symbols()?.context("the archive has no index")? {
        let symbol = str::from_utf8(symbol?.name())?;
        if ["gl", "wgl", "Glmf", "relicgl_"].iter().any(|start| undecorated(symbol).starts_with(start)) {
            symbols.insert(symbol);
        }
    }
    Ok(symbols)
}

/// The name by which the DLL exports a symbol.
pub fn undecorated(symbol: &str) -> &str {
    let name = symbol.strip_prefix('_').unwrap_or(symbol);
    name.split_once('@').map_or(name, |(name, _)| name)
}

/// One that Microsoft's linker and MinGW's both take, for the functions of the driver's `rlib`.
pub fn library(rlib: &[u8], target: Target) -> Result<Vec<u8>> {
    let export = |symbol: &str| COFFShortExport {
        name: symbol.split_once('@').map_or(symbol, |(name, _)| name).into(),
        symbol_name: Some(symbol.into()),
        ext_name: None,
        import_name: None,
        export_as: None,
        ordinal: 0,
        noname: false,
        data: false,
        private: false,
        constant: false,
    };
    let exports = Vec::from_iter(symbols(rlib)?.into_iter().map(export));
    let machine = if target == Target::Windows32 { MachineTypes::I386 } else { MachineTypes::AMD64 };
    let mut library = Cursor::new(Vec::new());
    write_import_library(&mut library, LIBRARY, &exports, machine, false, true, &[])?;
    Ok(library.into_inner())
}
