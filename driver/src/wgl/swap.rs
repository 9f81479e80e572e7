//! Swapping, and the swap interval.

use windows_sys::Win32::Graphics::Gdi::WGL_SWAP_MAIN_PLANE;

use super::{absent::no_layers, context::wglGetCurrentDC, drawable, error::*};
use crate::{context, frame::end_frame, pointer::In, win32::Dc};

fn swap(dc: Dc) -> Result<()> {
    // Programs go on using the DC of their context after they have released it.
    let current = || context::targets().filter(|_| dc == wglGetCurrentDC()).map(|targets| Some(targets.draw));
    let Some(drawable) = drawable::find(dc).or_else(|code| current().ok_or(code))? else { return Ok(()) };
    dc.lend_palette(drawable.framebuffer());
    let swapped = if context::draws_on(&drawable) {
        end_frame(drawable.frame_ending())
    } else {
        drawable.framebuffer().swap_buffers()
    };
    swapped.map_err(out_of_resources)
}

#[unsafe(no_mangle)]
extern "system" fn wglSwapBuffers(dc: Dc) -> Boolean {
    boolean(|| swap(dc))
}

#[unsafe(no_mangle)]
extern "system" fn wglSwapLayerBuffers(dc: Dc, planes: u32) -> Boolean {
    boolean(|| if planes & WGL_SWAP_MAIN_PLANE == 0 { Err(no_layers()) } else { swap(dc) })
}

/// Each `WGLSWAP` is a DC and its planes. The result has a bit for each that was swapped.
#[unsafe(no_mangle)]
extern "system" fn wglSwapMultipleBuffers(count: u32, swaps: In<[usize; 2]>) -> u32 {
    const MOST: u32 = 16;
    call(0, || {
        require(count <= MOST, ERROR_INVALID_PARAMETER)?;
        // SAFETY: the caller passes `count` of them.
        let swaps = unsafe { swaps.slice(count as usize) }.or(Err(ERROR_INVALID_PARAMETER))?;
        Ok(swaps.iter().zip(0..).map(|(&[dc, _], place)| u32::from(swap(Dc(dc)).is_ok()) << place).sum())
    })
}

pub extern "system" fn set_interval(interval: i32) -> Boolean {
    use windows_sys::Win32::Foundation::ERROR_INVALID_DATA;
    boolean(|| {
        let interval = u32::try_from(interval).or(Err(ERROR_INVALID_DATA))?;
        context::targets().ok_or(ERROR_DC_NOT_FOUND)?.draw.set_swap_interval(interval);
        Ok(())
    })
}

pub extern "system" fn get_interval() -> u32 {
    call(0, || Ok(context::targets().map_or(0, |targets| targets.draw.swap_interval())))
}
