//! The pipelines that a device keeps, and their file.

use relicgl::*;

use crate::support::*;

/// Draws with the pipeline numbered `n`, which is under 2,048.
fn draw_with(gl: &mut Context, n: u32) -> Result<()> {
    gl.enable(Capability::StencilTest)?;
    gl.stencil_func(CompareFunc::Equal, 0, 1 + n % 128)?;
    gl.color_mask([0, 1, 2, 3].map(|bit| n >> (7 + bit) & 1 == 0))?;
    gl.rect([0, 0], [1, 1])
}

#[test]
fn a_full_cache_keeps_the_pipelines_that_are_in_use() -> Result<()> {
    let mut gl = context_on(&Device::baseline()?, Config::new());
    // They are built, though no fragment has to be shaded.
    gl.translate([-9, 0, 0])?;
    let mut built = |numbers: Vec<u32>| {
        cost(&mut gl, |gl| numbers.into_iter().try_for_each(|n| draw_with(gl, n)))
            .map(|it| it.pipelines_built)
    };
    assert_eq!(built(vec![0, 1, 0, 1]), Ok(2));
    for round in 1..=11 {
        assert_eq!(built((100 * round..100 * round + 100).chain([0]).collect()), Ok(100), "round {round}");
    }
    assert_eq!([built(vec![0, 1000, 1199]), built(vec![1])], [Ok(0), Ok(1)]);
    Ok(())
}

/// Only Vulkan has such a file.
#[cfg(target_os = "linux")]
mod file {
    use std::fs;
    use std::path::PathBuf;

    use super::*;
    use crate::child::in_child;

    const VARIABLE: &str = "RELICGL_PIPELINE_CACHE";

    struct Folder(PathBuf);

    impl Drop for Folder {
        fn drop(&mut self) {
            fs::remove_dir_all(&self.0).ok();
        }
    }

    #[test]
    fn a_file_that_is_damaged_or_cannot_be_written_changes_no_picture() {
        let prepare = |command: &mut std::process::Command| {
            let folder =
                Folder(std::env::temp_dir().join(format!("relicgl-pipelines-{}", std::process::id())));
            command.env(VARIABLE, &folder.0);
            folder
        };
        in_child(prepare, || {
            let folder = PathBuf::from(std::env::var_os(VARIABLE).unwrap());
            let run = || {
                let mut gl = context_on(&Device::new().unwrap(), Config::new());
                cover(&mut gl).unwrap();
                assert_eq!(pixel(&mut gl, 1, 1), WHITE);
            };
            run();
            let files: Vec<_> = fs::read_dir(&folder).unwrap().map(|entry| entry.unwrap().path()).collect();
            let [file] = &files[..] else { panic!("the folder holds {files:?}") };
            let sound = fs::read(file).unwrap();
            for damaged in [&[][..], &sound[..sound.len() - 1], &[0xff; 300]] {
                fs::write(file, damaged).unwrap();
                run();
                assert_ne!(fs::read(file).unwrap(), damaged, "it is written again");
            }
            fs::remove_file(file).and_then(|()| fs::create_dir(file)).unwrap();
            run();
            assert_eq!(fs::read_dir(&folder).unwrap().count(), 1, "no draft is left behind");
            fs::remove_dir_all(&folder).and_then(|()| fs::write(&folder, "in the way")).unwrap();
            run();
            fs::remove_file(&folder).unwrap();
        });
    }
}
