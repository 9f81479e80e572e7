//! Programs on other people's toolkits, judged by what the screen shows.
//!
//! freeglut's and GLFW's own demos, on those libraries' Windows builds, must draw as they do on wine's own
//! OpenGL. The gallery must show in winit's window what it draws without one.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Result, ensure};

use super::stage::{self, Stage, Tally};
use super::{LIBRARY, architecture, folder};
use crate::cross::{Profile, Target, WITH_TESTS};
use crate::driver::Driver;
use crate::picture::Picture;
use crate::sysroot::{Base, Sysroot};
use crate::wine::Wine;
use crate::{shell, wheel, workspace};

const SOURCES: Sysroot =
    Sysroot { name: "toolkits", base: Base::Sources("trixie"), packages: &["freeglut", "glfw3"] };

struct Toolkit {
    /// That of its source package, and of its DLL.
    name: &'static str,
    wheel: &'static str,
    /// The DLL's names in that wheel, for 64 and 32 bits.
    builds: [&'static str; 2],
    /// They send the calls that swap and tell the time to `freeze.c`.
    flags: &'static [&'static str],
    /// The source of each, in whose folder it runs, and by how much of 255 a pixel may be off.
    demos: &'static [(&'static str, u8)],
}

const USUAL: u8 = Picture::TOLERANCE;
/// For multisampled lines. GL leaves open where the four samples lie, and relicgl's are not Mesa's.
const ONE_SAMPLE: u8 = 72;

const TOOLKITS: [Toolkit; 2] = [
    Toolkit {
        name: "freeglut",
        wheel: "PyOpenGL==3.1.10",
        builds: ["freeglut64.vc14.dll", "freeglut32.vc14.dll"],
        // The first keeps the calls `stdcall`, and lets the program define some of them.
        flags: &["-DFREEGLUT_EXPORTS", "-DglutSwapBuffers=frozen_swap", "-DglutGet=frozen_get", "-lglu32"],
        demos: &[
            ("progs/demos/3dview/3dview.c", USUAL),
            ("progs/demos/Fractals/fractals.c", USUAL),
            ("progs/demos/subwin/subwin.c", USUAL),
        ],
    },
    Toolkit {
        name: "glfw3",
        wheel: "glfw==2.11.1",
        builds: ["glfw3.dll"; 2],
        flags: &["-Ideps", "-DglfwSwapBuffers=frozen_swap", "-DglfwGetTime=frozen_time"],
        demos: &[
            ("examples/boing.c", USUAL),
            ("examples/gears.c", USUAL),
            ("examples/splitview.c", ONE_SAMPLE),
            ("examples/wave.c", USUAL),
        ],
    },
];

pub fn run(wine: &Wine, target: Target, filter: &str, tally: &mut Tally) -> Result<()> {
    let place = workspace::target("windows/toolkits").join(architecture(target));
    let stage = Stage::new(target, place, &folder(target).join(LIBRARY))?;
    for toolkit in &TOOLKITS {
        for &(file, tolerance) in toolkit.demos {
            let (file, width) = (Path::new(file), architecture(target));
            let name =
                format!("{width}::{}::{}", toolkit.name, file.file_stem().unwrap_or_default().display());
            if name.contains(filter) {
                let sources = SOURCES.unpacked()?.join(toolkit.name);
                let program = toolkit.compile(&stage, target, &sources, file)?;
                let home = sources.join(file.with_file_name(""));
                tally.add(&name, compare_with_wine(wine, &program, &home, tolerance));
            }
        }
    }
    let name = format!("{}::winit::gallery", architecture(target));
    if name.contains(filter) {
        tally.add(&name, show_gallery(wine, &stage, target));
    }
    Ok(())
}

impl Toolkit {
    fn compile(&self, stage: &Stage, target: Target, sources: &Path, file: &Path) -> Result<PathBuf> {
        let build = self.builds[usize::from(target == Target::Windows32)];
        let library = stage.folder.join(self.name).with_extension("dll");
        fs::copy(wheel::library(self.wheel, target, build)?, &library)?;
        let program = stage.folder.join(file.with_extension("exe").file_name().unwrap_or_default());
        let mut compiler = stage.compiler();
        compiler.current_dir(sources).args(["-O1", "-Iinclude"]).arg(file).arg(stage::source("freeze"));
        compiler.arg(library).args(self.flags).args(["-Wl,--enable-stdcall-fixup", "-lopengl32", "-lgdi32"]);
        shell::run(compiler.arg("-o").arg(&program)).map(|()| program)
    }
}

fn compare_with_wine(wine: &Wine, program: &Path, home: &Path, tolerance: u8) -> Result<String> {
    let take = |mut command: Command, driver: Driver| {
        let file = program.with_extension(format!("{}.ppm", driver.name()));
        command.current_dir(home).env("FREEZE_PPM", &file);
        driver.confirm(&stage::output_of(command)?, "renderer: ")?;
        keep_as_png(&file)
    };
    let expected = take(wine.plain_command(program), Driver::Llvmpipe)?;
    let share = take(wine.command(program), Driver::Relicgl)?.share_unlike(&expected, tolerance)?;
    let remark = format!("{:.2}% of {} drawn pixels differ", share * 100.0, expected.drawn());
    ensure!(share <= Picture::ALLOWED_SHARE, "{remark}");
    Ok(remark)
}

fn show_gallery(wine: &Wine, stage: &Stage, target: Target) -> Result<String> {
    shell::run(target.cargo("build", Profile::Quick)?.args(WITH_TESTS).args(["--example", "gallery"]))?;
    let gallery = target.built(Profile::Quick).join("examples/gallery.exe");
    let (viewer, shown) = (stage.folder.join("viewer.exe"), stage.folder.join("gallery.ppm"));
    let mut compiler = stage.compiler();
    compiler.args(["-O1", "-Wall", "-Wextra", "-Werror"]).arg(stage::source("viewer"));
    shell::run(compiler.args(["-lgdi32", "-o"]).arg(&viewer))?;

    let (mut windowed, mut headless) = (wine.plain_command(viewer), wine.plain_command(&gallery));
    windowed.arg(gallery).arg(&shown);
    headless.args(["--headless", "--out", "gallery"]).current_dir(&stage.folder);
    stage::output_of(windowed).and_then(|_| stage::output_of(headless))?;
    // The scene's figures turn, so only the amount of each colour can be compared.
    let expected = Picture::read_png(&stage.folder.join("gallery/modes.png"))?;
    let [actual, wanted] = [&keep_as_png(&shown)?, &expected].map(count_colors);
    let moved: usize = actual.into_iter().zip(wanted).map(|(a, b)| a.abs_diff(b)).sum();
    let share = moved as f64 / (2 * expected.pixels.len()) as f64;
    let remark = format!("{:.2}% of the pixels have other colours", share * 100.0);
    ensure!(share <= 0.01, "{remark}");
    Ok(remark)
}

/// By the top two bits of each channel.
fn count_colors(picture: &Picture) -> [usize; 64] {
    let mut counts = [0; 64];
    for pixel in &picture.pixels {
        counts[pixel.iter().fold(0, |bin, channel| bin << 2 | usize::from(channel >> 6))] += 1;
    }
    counts
}

fn keep_as_png(file: &Path) -> Result<Picture> {
    let picture = Picture::read(file)?;
    fs::remove_file(file)?;
    picture.save(&file.with_extension("png")).map(|()| picture)
}
