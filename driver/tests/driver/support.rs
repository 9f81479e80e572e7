//! Compiling C, a private X server, and running programs with a time limit.

use std::{
    collections::HashMap,
    ffi::OsString,
    fs::{self, File},
    io::{BufRead, BufReader},
    path::{Path, PathBuf},
    process::{self, Child, Command, ExitStatus, Stdio},
    sync::{
        LazyLock, Mutex, PoisonError,
        atomic::{AtomicU32, Ordering::Relaxed},
    },
    thread,
    time::{Duration, Instant},
};

use crate::valgrind;

pub const RELICGL: &str = env!("CARGO_BIN_EXE_relicgl");
/// Only a hang takes this long.
const TIME_LIMIT: Duration = Duration::from_secs(120);
const SOFTWARE_NOTICE: &str = "relicgl: warn: no GPU is available, so drawing is done in software";

/// The link flags of a program that knows nothing of relicgl.
pub const SYSTEM_GL: &[&str] = &["-lGL", "-lEGL", "-lX11"];

/// The driver's library, as this run of cargo built it.
pub fn library() -> PathBuf {
    Path::new(RELICGL).with_file_name("deps").join("librelicgl_driver.so")
}

/// Compiles a C file of this package, once for each set of libraries.
pub fn compile(source: &str, libraries: &[&str]) -> PathBuf {
    static BUILT: LazyLock<Mutex<HashMap<String, PathBuf>>> = LazyLock::new(Mutex::default);
    let key = [&[source], libraries].concat().join(" ");
    let mut built = BUILT.lock().unwrap_or_else(PoisonError::into_inner);
    let number = built.len();
    let build = || {
        let name = Path::new(source).file_stem().unwrap().display();
        let program = Path::new(env!("CARGO_TARGET_TMPDIR")).join(format!("{name}-{number}"));
        let mut compiler = Command::new("cc");
        compiler.current_dir(env!("CARGO_MANIFEST_DIR"));
        compiler.args(["-g", "-O1", "-Wall", "-Wextra", "-Werror", "-pthread", "-Iinclude", source, "-o"]);
        let output = compiler.arg(&program).args(libraries).arg("-lm").output().expect("cc is installed");
        assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
        program
    };
    built.entry(key).or_insert_with(build).clone()
}

/// A scratch folder, and perhaps a display server, for one test.
pub struct Desk {
    pub folder: PathBuf,
    server: Option<Child>,
    variables: Vec<(&'static str, OsString)>,
}

impl Desk {
    pub fn headless() -> Self {
        static COUNT: AtomicU32 = AtomicU32::new(0);
        let name = format!("desk-{}-{}", process::id(), COUNT.fetch_add(1, Relaxed));
        let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join(name);
        fs::create_dir_all(&folder).unwrap();
        Self { folder, server: None, variables: Vec::new() }
    }

    pub fn with_x() -> Self {
        Self::with_x_options(&[])
    }

    pub fn with_x_options(options: &[&str]) -> Self {
        let mut server = Command::new("Xvfb")
            .args(["-displayfd", "1", "-screen", "0", "640x480x24", "-noreset", "-nolisten", "tcp"])
            .args(options)
            .stdout(Stdio::piped())
            .stderr(Stdio::null())
            .spawn()
            .expect("Xvfb is installed");
        let mut number = String::new();
        BufReader::new(server.stdout.as_mut().unwrap()).read_line(&mut number).unwrap();
        let mut desk = Self::headless();
        desk.server = Some(server);
        desk.variables.push(("DISPLAY", format!(":{}", number.trim()).into()));
        assert!(!number.is_empty(), "Xvfb ended before it opened a display");
        desk
    }

    /// Weston, with no screen, and allowing screenshots.
    pub fn with_weston() -> Self {
        let mut desk = Self::headless();
        // A socket's path must be short.
        let socket = std::env::temp_dir().join(desk.folder.file_name().unwrap());
        let mut server = Command::new("weston");
        server.args(["--backend=headless-backend.so", "--use-pixman", "--debug", "--no-config"]);
        server.arg(format!("--modules={}", compile("tests/c/seat.c", &["-shared", "-fPIC"]).display()));
        server.arg(format!("--socket={}", socket.display())).env("XDG_RUNTIME_DIR", &desk.folder);
        let server = desk.server.insert(server.stderr(Stdio::null()).spawn().expect("Weston is installed"));
        while !socket.exists() {
            assert!(server.try_wait().unwrap().is_none(), "Weston ended before it opened a display");
            thread::sleep(Duration::from_millis(10));
        }
        desk.variables.push(("WAYLAND_DISPLAY", socket.into()));
        desk
    }

    /// Runs programs on imitated hardware. `imitation/src/layer.c` lists the habits.
    pub fn imitating(mut self, habits: &str) -> Self {
        self.variables.extend(imitation::variables(habits).unwrap());
        self
    }

    /// A command that runs here, and sees no other display.
    pub fn command(&self, program: impl AsRef<Path>) -> Command {
        let words = valgrind::launcher(program.as_ref());
        let mut command = Command::new(&words[0]);
        command.env_remove("DISPLAY").env_remove("WAYLAND_DISPLAY");
        command.args(&words[1..]).envs(valgrind::FIND_LEAKS).envs(self.variables.clone());
        command.current_dir(&self.folder).env("XDG_RUNTIME_DIR", &self.folder);
        command
    }

    /// `relicgl run FLAGS -- PROGRAM`.
    pub fn relicgl_run(&self, flags: &[&str], program: impl AsRef<Path>) -> Command {
        let mut command = self.command(RELICGL);
        command.arg("run").args(flags).arg("--").args(valgrind::launcher(program.as_ref()));
        command
    }

    pub fn run(&self, command: &mut Command) -> Outcome {
        let path = self.folder.join("output.txt");
        let output = File::create(&path).unwrap();
        command.stdin(Stdio::null()).stdout(output.try_clone().unwrap()).stderr(output);
        let (mut child, start) = (command.spawn().unwrap(), Instant::now());
        let limit = if valgrind::is_on() { 10 * TIME_LIMIT } else { TIME_LIMIT };
        while child.try_wait().unwrap().is_none() && start.elapsed() < limit {
            thread::sleep(Duration::from_millis(10));
        }
        child.kill().unwrap();
        valgrind::assert_no_reports(&self.folder);
        let printed = String::from_utf8_lossy(&fs::read(path).unwrap()).into_owned();
        let (notices, output): (Vec<_>, _) =
            printed.split_inclusive('\n').partition(|line| line.starts_with(SOFTWARE_NOTICE));
        Outcome { status: child.wait().unwrap(), output: output.concat(), software_notices: notices.len() }
    }

    /// Runs one case of a program that is linked with the system's GL.
    pub fn case(&self, source: &str, case: &str) -> String {
        self.run(self.relicgl_run(&[], compile(source, SYSTEM_GL)).arg(case)).success()
    }

    /// Reads a PNG file of the scratch folder.
    pub fn picture(&self, name: &str) -> Picture {
        let file = BufReader::new(File::open(self.folder.join(name)).unwrap());
        let mut reader = png::Decoder::new(file).read_info().unwrap();
        let mut bytes = vec![0; reader.output_buffer_size().unwrap()];
        let frame = reader.next_frame(&mut bytes).unwrap();
        let pixels =
            bytes.chunks(frame.color_type.samples()).map(|pixel| [pixel[0], pixel[1], pixel[2]]).collect();
        Picture { size: (frame.width, frame.height), pixels }
    }
}

impl Drop for Desk {
    fn drop(&mut self) {
        if let Some(server) = &mut self.server {
            // Asked to end, the server removes its socket; killed, it would leave it behind.
            // SAFETY: the process is our child and has not been waited for, so the id is still its own.
            unsafe { libc::kill(server.id().cast_signed(), libc::SIGTERM) };
            server.wait().ok();
        }
        fs::remove_dir_all(&self.folder).ok();
    }
}

/// How a program ended, and all that it printed.
pub struct Outcome {
    pub status: ExitStatus,
    /// Without the notice that drawing is in software, which depends on the machine.
    pub output: String,
    pub software_notices: usize,
}

impl Outcome {
    /// The output of a program that succeeded. The driver catches its panics, so those are looked for too.
    #[track_caller]
    pub fn success(self) -> String {
        assert!(
            self.status.success() && !self.output.contains("panicked"),
            "{}\n{}",
            self.status,
            self.output
        );
        self.output
    }

    #[track_caller]
    pub fn assert_failure(&self, status: i32, message: &str) {
        assert_eq!(self.status.code(), Some(status), "{}", self.output);
        assert_has(&self.output, message);
    }
}

#[track_caller]
pub fn assert_has(output: &str, text: &str) {
    assert!(output.contains(text), "no {text:?} in:\n{output}");
}

pub struct Picture {
    pub size: (u32, u32),
    /// Top row first.
    pub pixels: Vec<[u8; 3]>,
}

impl Picture {
    pub fn at(&self, x: u32, y: u32) -> [u8; 3] {
        self.pixels[(y * self.size.0 + x) as usize]
    }
}

/// A test for each named case of a C program. `$run` is given the name.
macro_rules! cases {
    ($run:expr; $($case:ident),* $(,)?) => {
        $(#[test]
        fn $case() {
            $run(stringify!($case));
        })*
    };
}
pub(crate) use cases;
