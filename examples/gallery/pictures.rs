//! The scenes as PNG files.

use std::error::Error;
use std::fs::{self, File};
use std::path::Path;

use glam::Vec2;
use relicgl::{Context, Device, Framebuffer, Image};

use crate::show::{SCENES, SIZE};
use crate::stage::{Scene, View};

/// The moment that pictures show.
const SECONDS: f32 = 2.0;
const TILE: (u32, u32) = (336, 224);
const COLUMNS: usize = 3;

fn context(device: &Device, scene: &Scene, (width, height): (u32, u32)) -> relicgl::Result<Context> {
    Ok(Context::new(&Framebuffer::new(device, scene.config, width, height)?))
}

fn picture(device: &Device, scene: &Scene, size: (u32, u32)) -> relicgl::Result<Image> {
    let mut gl = context(device, scene, size)?;
    let mut draw = (scene.start)(&mut gl)?;
    draw(&mut gl, View { seconds: SECONDS, size, turn: Vec2::ZERO, has_moved: true })?;
    gl.finish()?;
    gl.image()
}

pub fn write_each(folder: &Path) -> Result<(), Box<dyn Error>> {
    let device = Device::new()?;
    fs::create_dir_all(folder).map_err(|error| format!("cannot make {}: {error}", folder.display()))?;
    for scene in &SCENES {
        let path = folder.join(scene.name).with_extension("png");
        picture(&device, scene, SIZE)?.save_png(&path)?;
        println!("Wrote {}", path.display());
    }
    Ok(())
}

/// Scenes are drawn at twice the size and averaged down, since colour indices are not multisampled.
pub fn write_montage(path: &Path) -> Result<(), Box<dyn Error>> {
    let device = Device::new()?;
    let tiles = SCENES.iter().map(|scene| picture(&device, scene, (2 * TILE.0, 2 * TILE.1)));
    let tiles = tiles.collect::<Result<Vec<_>, _>>()?;
    let mut bytes = Vec::new();
    for row in tiles.chunks(COLUMNS) {
        for y in (0..TILE.1).rev() {
            bytes.extend(row.iter().flat_map(|tile| (0..TILE.0).flat_map(move |x| averaged(tile, x, y))));
        }
    }
    let file = File::create(path).map_err(|error| format!("cannot write {}: {error}", path.display()))?;
    let mut png = png::Encoder::new(file, TILE.0 * COLUMNS as u32, TILE.1 * (tiles.len() / COLUMNS) as u32);
    png.set_color(png::ColorType::Rgb);
    png.set_compression(png::Compression::High);
    png.write_header()?.write_image_data(&bytes)?;
    println!("Wrote {}", path.display());
    Ok(())
}

/// The mean of a block of 2 by 2, to six bits, which makes a much smaller file.
fn averaged(image: &Image, x: u32, y: u32) -> [u8; 3] {
    let block = [(0, 0), (1, 0), (0, 1), (1, 1)].map(|(right, up)| image.pixel(2 * x + right, 2 * y + up));
    [0, 1, 2].map(|channel| (block.iter().map(|pixel| u32::from(pixel[channel])).sum::<u32>() / 4) as u8 & !3)
}

#[cfg(test)]
mod tests {
    use std::collections::HashSet;

    use relicgl::Statistics;

    use super::*;

    #[test]
    fn the_headless_run_writes_a_picture_of_each_scene() -> Result<(), Box<dyn Error>> {
        let folder = std::env::temp_dir().join(format!("relicgl-gallery-{}", std::process::id()));
        write_each(&folder)?;
        for scene in &SCENES {
            let image = Image::from_png(&fs::read(folder.join(scene.name).with_extension("png"))?)?;
            assert_eq!((image.width(), image.height()), SIZE);
            assert!(HashSet::<_>::from_iter(image.pixels()).len() > 100, "{} has few colours", scene.name);
            // A backdrop alone is smooth.
            let edges = image.pixels().windows(2).filter(|pair| pair[0][1].abs_diff(pair[1][1]) > 16).count();
            assert!(edges > 2000, "{} has only {edges} pixels on edges", scene.name);
        }
        Ok(fs::remove_dir_all(folder)?)
    }

    /// What a frame costs once two have gone before it. It must differ from the last of them.
    fn settled_frame(scene: &Scene) -> relicgl::Result<Statistics> {
        let mut gl = context(&Device::new()?, scene, TILE)?;
        let mut draw = (scene.start)(&mut gl)?;
        let mut frame = |seconds, has_moved| -> relicgl::Result<_> {
            draw(&mut gl, View { seconds, size: TILE, turn: Vec2::ZERO, has_moved })?;
            gl.swap_buffers()?;
            Ok((gl.image()?, gl.statistics()))
        };
        frame(0.0, true)?;
        let (before, after) = (frame(1.0, false)?, frame(2.0, false)?);
        assert_ne!(before.0, after.0, "{} stands still", scene.name);
        Ok(after.1 - before.1)
    }

    #[test]
    fn the_palette_cycles_with_nothing_drawn() -> relicgl::Result<()> {
        assert_eq!(settled_frame(&crate::palette::SCENE)?.draws_asked, 0);
        Ok(())
    }

    #[test]
    fn the_terrain_stays_on_the_gpu() -> relicgl::Result<()> {
        // The sky and the water are sent each frame. The terrain would be megabytes.
        let cost = settled_frame(&crate::terrain::SCENE)?;
        assert!(cost.vertex_bytes < 200_000, "{cost}");
        Ok(())
    }
}
