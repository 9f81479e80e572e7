//! A file that gives back what was saved in it, or nothing.

use std::fs::{self, File};
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicU32, Ordering};

const MAGIC: &[u8; 8] = b"relicgl1";
const EXTENSION: &str = "relicgl-pipelines";
/// A cache only grows, so one that passes this starts afresh.
const FILE_BYTES: usize = 32 << 20;
/// Past either of these, the files that were written longest ago go.
const FOLDER_BYTES: u64 = 256 << 20;
const FOLDER_FILES: usize = 128;

/// The magic, the length and the checksum.
type Header = [u8; 16];

fn header_of(data: &[u8]) -> Header {
    let mut header = [0; 16];
    header[..8].copy_from_slice(MAGIC);
    header[8..12].copy_from_slice(&(data.len() as u32).to_le_bytes());
    header[12..].copy_from_slice(&crc32fast::hash(data).to_le_bytes());
    header
}

pub struct Store {
    folder: PathBuf,
    path: PathBuf,
    /// That of the data last loaded or saved.
    header: Option<Header>,
}

impl Store {
    pub fn new(folder: &Path, name: &str) -> Self {
        Self { folder: folder.into(), path: folder.join(format!("{name}.{EXTENSION}")), header: None }
    }

    pub fn load(&mut self) -> Option<Vec<u8>> {
        // Opening a pipe would wait for ever.
        fs::metadata(&self.path).ok().filter(fs::Metadata::is_file)?;
        let (mut file, mut header, mut data) = (File::open(&self.path).ok()?, Header::default(), Vec::new());
        file.read_exact(&mut header).ok()?;
        file.take(FILE_BYTES as u64 + 1).read_to_end(&mut data).ok()?;
        self.header = (header == header_of(&data)).then_some(header);
        self.header.map(|_| data)
    }

    /// A reader sees the old file or the new one, whole.
    pub fn save(&mut self, data: &[u8]) -> io::Result<()> {
        static DRAFTS: AtomicU32 = AtomicU32::new(0);
        if data.len() > FILE_BYTES {
            return fs::remove_file(&self.path);
        }
        let header = header_of(data);
        if self.header == Some(header) {
            return Ok(());
        }
        fs::create_dir_all(&self.folder)?;
        let draft = format!("{}-{}.{EXTENSION}", std::process::id(), DRAFTS.fetch_add(1, Ordering::Relaxed));
        let draft = self.path.with_extension(draft);
        fs::write(&draft, [&header, data].concat())
            .and_then(|()| fs::rename(&draft, &self.path))
            .inspect_err(|_| drop(fs::remove_file(&draft)))?;
        self.header = Some(header);
        self.trim_folder()
    }

    fn trim_folder(&self) -> io::Result<()> {
        let describe = |entry: io::Result<fs::DirEntry>| {
            let path = entry.ok()?.path();
            let is_another = path.extension()? == EXTENSION && path != self.path;
            let metadata = fs::metadata(&path).ok().filter(|_| is_another)?;
            Some((std::cmp::Reverse(metadata.modified().ok()?), metadata.len(), path))
        };
        let mut others: Vec<_> = fs::read_dir(&self.folder)?.filter_map(describe).collect();
        others.sort();
        let mut bytes = FILE_BYTES as u64;
        for (newer, (_, length, path)) in (1..).zip(others) {
            bytes += length;
            if newer >= FOLDER_FILES || bytes > FOLDER_BYTES {
                fs::remove_file(path).ok();
            }
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    struct Folder(PathBuf);

    impl Folder {
        fn new(name: &str) -> Self {
            Self(std::env::temp_dir().join(format!("relicgl-store-{}-{name}", std::process::id())))
        }
    }

    impl Drop for Folder {
        fn drop(&mut self) {
            fs::remove_dir_all(&self.0).ok();
        }
    }

    #[test]
    fn a_file_with_any_bit_changed_or_of_another_length_gives_nothing() -> io::Result<()> {
        let folder = Folder::new("damage");
        let mut store = Store::new(&folder.0, "a");
        store.save(b"some pipelines")?;
        assert_eq!(store.load().as_deref(), Some(&b"some pipelines"[..]));
        let sound = fs::read(&store.path)?;
        let flipped = (0..sound.len() * 8).map(|bit| {
            let mut bytes = sound.clone();
            bytes[bit / 8] ^= 1 << (bit % 8);
            bytes
        });
        let cut = (0..sound.len()).map(|length| sound[..length].to_vec());
        for damaged in flipped.chain(cut).chain([[&sound[..], &[0]].concat()]) {
            fs::write(&store.path, &damaged)?;
            assert_eq!(store.load(), None, "{damaged:?}");
        }
        store.save(b"some pipelines")?;
        assert_eq!(fs::read(&store.path)?, sound);
        Ok(())
    }

    #[test]
    fn a_file_and_its_folder_stay_within_their_bounds() -> io::Result<()> {
        let folder = Folder::new("bounds");
        fs::create_dir_all(&folder.0)?;
        fs::write(folder.0.join("another program's"), b"kept")?;
        for program in 0..FOLDER_FILES + 5 {
            Store::new(&folder.0, &program.to_string()).save(b"pipelines")?;
        }
        assert_eq!(fs::read_dir(&folder.0)?.count(), FOLDER_FILES + 1);
        assert!(folder.0.join("another program's").exists());
        let mut last = Store::new(&folder.0, &(FOLDER_FILES + 4).to_string());
        assert!(last.load().is_some());
        last.save(&vec![0; FILE_BYTES + 1])?;
        assert!(!last.path.exists());
        Ok(())
    }
}
