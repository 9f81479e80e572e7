//! Debian's packages of another release or architecture, unpacked in a private folder so that the system's
//! Mesa and C library stay as they are.

use std::ffi::OsStr;
use std::io::{BufRead, BufReader};
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};
use std::{env, fs};

use anyhow::{Context, Result, ensure};

use crate::setup::{self, Packages};
use crate::{shell, workspace};

const KEYRING: &str = "/usr/share/keyrings/debian-archive-keyring.gpg";

/// A folder of packages.
pub struct Sysroot {
    pub name: &'static str,
    pub base: Base,
    pub packages: Packages,
}

/// Where the packages come from.
pub enum Base {
    /// The system's sources. What the system has installed is left out.
    System,
    /// This release on the system's mirror, for amd64 and i386, with all that the packages depend on.
    Release(&'static str),
    /// The upstream sources that this release was built from, each in a folder of its package's name.
    Sources(&'static str),
}

impl Sysroot {
    /// The folder, which is filled at first use and when the list of packages changes.
    pub fn unpacked(&self) -> Result<PathBuf> {
        let folder = workspace::target("sysroots").join(self.name);
        let (stamp, wanted) = (folder.join("packages.txt"), self.packages.join("\n"));
        if fs::read_to_string(&stamp).ok().as_ref() != Some(&wanted) {
            ensure!(setup::is_debian(), "this task unpacks Debian's {}", self.packages.join(", "));
            eprintln!("Unpacking {} in {}", self.packages.join(", "), folder.display());
            self.unpack(&folder)?;
            fs::write(stamp, wanted)?;
        }
        Ok(folder.canonicalize()?)
    }

    fn unpack(&self, folder: &Path) -> Result<()> {
        let state = folder.with_extension("apt");
        for empty in [folder, &state] {
            fs::remove_dir_all(empty).ok();
            fs::create_dir_all(empty)?;
        }
        for package in self.download(&state)? {
            if let Base::Sources(_) = self.base {
                extract_source(&package, folder)?;
            } else {
                shell::run(Command::new("dpkg-deb").arg("--extract").arg(package).arg(folder))?;
            }
        }
        Ok(fs::remove_dir_all(state)?)
    }

    /// Keeps all of apt's state in `state`, and gives the packages' files.
    fn download(&self, state: &Path) -> Result<Vec<PathBuf>> {
        let path = |option: &str, name: &str| format!("-o{option}={}", state.join(name).display());
        let mut options = vec![path("Dir::State::lists", "lists"), path("Dir::Cache", "")];
        options.extend(["-qq", "-oDebug::NoLocking=true", "-oAPT::Sandbox::User=root"].map(String::from));
        let (kind, request, mark): (_, &[_], _) = match self.base {
            Base::Sources(_) => ("deb-src", &["source", "--tar-only"], ".orig.tar."),
            _ => ("deb", &["install", "--reinstall", "--no-install-recommends"], ".deb"),
        };
        if let Base::Release(release) | Base::Sources(release) = self.base {
            let source = format!("{kind} [signed-by={KEYRING}] {} {release} main\n", mirror()?);
            fs::write(state.join("sources.list"), source)?;
            fs::write(state.join("status"), "")?;
            options.extend([
                path("Dir::Etc::sourcelist", "sources.list"),
                path("Dir::Etc::sourceparts", "none"),
                path("Dir::State::status", "status"),
                "-oAPT::Architectures=amd64,i386".into(),
            ]);
        }
        for partial in ["lists/partial", "archives/partial"] {
            fs::create_dir_all(state.join(partial))?;
        }
        // A source that cannot be reached fails the update, though the others may have what we need.
        shell::run(Command::new("apt-get").args(&options).arg("update")).ok();
        let (mut apt, archives) = (Command::new("apt-get"), state.join("archives"));
        shell::run(
            apt.args(&options)
                .args(request)
                .arg("--download-only")
                .args(self.packages)
                .current_dir(&archives),
        )?;
        let files = fs::read_dir(archives)?.flatten();
        Ok(files
            .filter(|file| file.file_name().to_string_lossy().contains(mark))
            .map(|file| file.path())
            .collect())
    }
}

fn extract_source(archive: &Path, folder: &Path) -> Result<()> {
    let name = archive.file_name().and_then(OsStr::to_str).and_then(|name| name.split('_').next());
    let folder = folder.join(name.context("an archive is named after its package")?);
    fs::create_dir_all(&folder)?;
    shell::run(Command::new("tar").arg("-xf").arg(archive).arg("--strip-components=1").current_dir(folder))
}

/// The address from which the system gets Debian's main archive.
fn mirror() -> Result<String> {
    let query = ["indextargets", "--format", "$(REPO_URI)", "Origin: Debian", "Label: Debian"];
    let listing = shell::read(Command::new("apt-get").args(query))?;
    Ok(listing.lines().next().context("apt knows no mirror of Debian; run `apt-get update`")?.into())
}

/// Makes the folder `$0` a system, in which the host's folders `$@` keep their paths. It lasts until standard
/// input ends.
const ENTER: &str = r#"set -e
for folder; do
    mkdir -p "$0$folder"
    mount --rbind "$folder" "$0$folder"
done
for folder in bin lib lib64 sbin; do [ -e "$0/$folder" ] || ln -s "usr/$folder" "$0/$folder"; done
exec chroot "$0" /bin/sh -c 'echo ready; read -r _'"#;

/// A whole release, running beside the host with no network.
pub struct Guest {
    keeper: Child,
    is_root: bool,
}

impl Guest {
    /// `folder` must hold a shell. Of the host, the guest sees the devices, the workspace, the current and
    /// temporary folders, and those `shown`.
    pub fn start(folder: &Path, shown: &[&Path]) -> Result<Self> {
        let mut folders = Vec::from(["/dev", "/proc", "/sys", "/tmp"].map(PathBuf::from));
        folders.extend([
            workspace::root().into(),
            workspace::target(""),
            env::current_dir()?,
            env::temp_dir(),
        ]);
        folders.extend(shown.iter().flat_map(|folder| folder.canonicalize()));
        folders.retain(|folder| folder.parent().is_some());
        folders.sort();
        folders.dedup_by(|inner, outer| inner.starts_with(outer));
        let is_root = setup::is_root()?;
        let mut unshare = Command::new("unshare");
        unshare.args((!is_root).then_some("--map-root-user")).args(["--mount", "--net", "sh", "-c", ENTER]);
        unshare.arg(folder).args(folders).stdin(Stdio::piped()).stdout(Stdio::piped());
        let mut guest = Self { keeper: unshare.spawn().context("cannot start unshare")?, is_root };
        let mut line = String::new();
        BufReader::new(guest.keeper.stdout.as_mut().expect("it is piped")).read_line(&mut line)?;
        ensure!(line == "ready\n", "cannot enter {}; that needs root or user namespaces", folder.display());
        Ok(guest)
    }

    /// A command that runs `program` in the guest, in the folder that the command is given.
    pub fn command(&self, program: impl AsRef<OsStr>) -> Command {
        let user = if self.is_root { "" } else { "--user --preserve-credentials" };
        let script = format!(r#"exec nsenter --target "$0" {user} --mount --net --root --wdns="$PWD" "$@""#);
        let mut command = Command::new("sh");
        command.args(["-c", &script, &self.keeper.id().to_string()]).arg(program);
        command
    }
}

impl Drop for Guest {
    fn drop(&mut self) {
        // Waiting closes its input first.
        self.keeper.wait().ok();
    }
}
