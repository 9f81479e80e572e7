//! Pixels as an X server takes them.

use x11rb::connection::Connection;
use x11rb::errors::ReplyOrIdError;
use x11rb::protocol::xproto::{
    ConnectionExt, CreateGCAux, GcontextWrapper, ImageFormat, ImageOrder, Setup, VisualClass, Visualtype,
};

use crate::Image;

/// Room for the fields of a PutImage request.
const REQUEST_HEADER_BYTES: usize = 32;
/// The masks of red, green and blue in nearly every visual of depth 24 or 32.
const USUAL_MASKS: [u32; 3] = [0xFF_0000, 0xFF00, 0xFF];

/// How the images of one visual are laid out.
#[derive(Clone, Copy, Debug)]
pub struct Layout {
    depth: u8,
    /// Of red, green, blue and alpha.
    masks: [u32; 4],
    pixel_bytes: usize,
    row_alignment: usize,
    is_big_endian: bool,
}

fn visuals(setup: &Setup) -> impl Iterator<Item = (u8, &Visualtype)> {
    (setup.roots.iter().flat_map(|screen| &screen.allowed_depths))
        .flat_map(|depth| depth.visuals.iter().map(|visual| (depth.depth, visual)))
        .filter(|(_, visual)| matches!(visual.class, VisualClass::TRUE_COLOR | VisualClass::DIRECT_COLOR))
}

fn masks(visual: &Visualtype) -> [u32; 3] {
    [visual.red_mask, visual.green_mask, visual.blue_mask]
}

impl Layout {
    /// That of a visual, if it has true or direct colour in two bytes or more.
    pub fn of_visual(setup: &Setup, id: u32) -> Option<Self> {
        let (depth, visual) = visuals(setup).find(|(_, visual)| visual.visual_id == id)?;
        Self::new(setup, depth, masks(visual))
    }

    /// That of a pixmap, which has no visual, and is taken to be like the first of its depth.
    pub fn of_depth(setup: &Setup, depth: u8) -> Option<Self> {
        let like = visuals(setup).find(|&(own, _)| own == depth).map(|(_, visual)| masks(visual));
        Self::new(setup, depth, like.or(matches!(depth, 24 | 32).then_some(USUAL_MASKS))?)
    }

    fn new(setup: &Setup, depth: u8, [red, green, blue]: [u32; 3]) -> Option<Self> {
        let format = setup.pixmap_formats.iter().find(|format| format.depth == depth)?;
        (matches!(format.bits_per_pixel, 16 | 24 | 32) && (2..=32).contains(&depth)).then(|| Self {
            depth,
            masks: [red, green, blue, (u32::MAX >> (32 - depth)) & !(red | green | blue)],
            pixel_bytes: usize::from(format.bits_per_pixel / 8),
            row_alignment: usize::from(format.scanline_pad / 8).max(1),
            is_big_endian: setup.image_byte_order == ImageOrder::MSB_FIRST,
        })
    }

    pub(super) fn depth(&self) -> u8 {
        self.depth
    }

    /// Whether each channel is one byte of four, in the usual order.
    pub(super) fn has_bytes(&self) -> bool {
        self.masks[..3] == USUAL_MASKS && self.pixel_bytes == 4
    }

    /// Fills a window or pixmap of `size` with `picture`, stretched if need be, and waits for the server.
    pub fn put(
        &self,
        connection: &impl Connection,
        drawable: u32,
        [width, height]: [u32; 2],
        picture: &Image,
    ) -> Result<(), ReplyOrIdError> {
        let (pen, made) =
            GcontextWrapper::create_gc_and_get_cookie(connection, drawable, &CreateGCAux::new())?;
        let row_bytes = (width as usize * self.pixel_bytes).next_multiple_of(self.row_alignment);
        let strip_rows = ((connection.maximum_request_bytes() - REQUEST_HEADER_BYTES) / row_bytes).max(1);
        let packer = Packer::new(self);
        let (mut requests, mut strip, mut stretched) = (vec![made], Vec::new(), Vec::new());
        for top in (0..height).step_by(strip_rows) {
            let rows = (height - top).min(strip_rows as u32);
            strip.resize(rows as usize * row_bytes, 0);
            for (y, bytes) in (top..).zip(strip.chunks_mut(row_bytes)) {
                packer.pack(row(picture, [width, height], y, &mut stretched), bytes);
            }
            let (format, gc, width, rows) =
                (ImageFormat::Z_PIXMAP, pen.gcontext(), width as u16, rows as u16);
            let top = top as i16;
            requests.push(
                connection.put_image(format, drawable, gc, width, rows, 0, top, 0, self.depth, &strip)?,
            );
        }
        // Every error is taken, so that none reaches a program that shares the connection.
        requests.push(connection.free_gc(pen.into_gcontext())?);
        let outcomes: Vec<_> = requests.into_iter().map(|request| request.check()).collect();
        Ok(outcomes.into_iter().collect::<Result<(), _>>()?)
    }
}

/// Row `y` of `picture` as it is when stretched to a size.
fn row<'a>(
    picture: &'a Image,
    [width, height]: [u32; 2],
    y: u32,
    room: &'a mut Vec<[u8; 4]>,
) -> &'a [[u8; 4]] {
    let nearest =
        |at: u32, of: u32, own: u32| ((2 * u64::from(at) + 1) * u64::from(own) / u64::from(2 * of)) as usize;
    let own_width = picture.width() as usize;
    let own = &picture.pixels()[nearest(y, height, picture.height()) * own_width..][..own_width];
    if picture.width() == width {
        return own;
    }
    room.clear();
    room.extend((0..width).map(|x| own[nearest(x, width, picture.width())]));
    room
}

struct Packer<'a> {
    layout: &'a Layout,
    /// The bits of a pixel for each value of each channel.
    channels: [[u32; 256]; 4],
}

impl<'a> Packer<'a> {
    fn new(layout: &'a Layout) -> Self {
        let channel = |mask: u32| {
            let shift = mask.trailing_zeros() % 32;
            std::array::from_fn(|value| {
                (((value as u64 * u64::from(mask >> shift) + 127) / 255) as u32) << shift
            })
        };
        Self { layout, channels: layout.masks.map(channel) }
    }

    fn pack(&self, pixels: &[[u8; 4]], bytes: &mut [u8]) {
        match self.layout.pixel_bytes {
            4 if self.layout.has_bytes() && !self.layout.is_big_endian => {
                for (bytes, &[red, green, blue, alpha]) in bytes.as_chunks_mut().0.iter_mut().zip(pixels) {
                    *bytes = [blue, green, red, alpha];
                }
            }
            2 => self.pack_as::<2>(pixels, bytes),
            3 => self.pack_as::<3>(pixels, bytes),
            _ => self.pack_as::<4>(pixels, bytes),
        }
    }

    fn pack_as<const BYTES: usize>(&self, pixels: &[[u8; 4]], bytes: &mut [u8]) {
        for (bytes, pixel) in bytes.as_chunks_mut::<BYTES>().0.iter_mut().zip(pixels) {
            let parts = self.channels.iter().zip(pixel).map(|(bits, &value)| bits[usize::from(value)]);
            bytes.copy_from_slice(&parts.fold(0, |word, part| word | part).to_le_bytes()[..BYTES]);
            if self.layout.is_big_endian {
                bytes.reverse();
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn packed(masks: [u32; 4], pixel_bytes: usize, is_big_endian: bool) -> Vec<u8> {
        let layout = Layout { depth: 0, masks, pixel_bytes, row_alignment: 1, is_big_endian };
        let mut bytes = vec![0; pixel_bytes];
        Packer::new(&layout).pack(&[[255, 128, 0, 85]], &mut bytes);
        bytes
    }

    #[test]
    fn each_channel_is_rounded_to_its_mask_in_the_servers_byte_order() {
        assert_eq!(packed([0xF800, 0x07E0, 0x001F, 0], 2, false), [0x00, 0xFC]);
        assert_eq!(packed([0x001F, 0x03E0, 0x7C00, 0], 2, true), [0x02, 0x1F]);
        assert_eq!(packed([0xFF_0000, 0xFF00, 0xFF, 0], 3, false), [0, 128, 255]);
        assert_eq!(packed([0xFF_0000, 0xFF00, 0xFF, 0xFF00_0000], 4, true), [85, 255, 128, 0]);
        let deep = packed([0x3FF << 20, 0x3FF << 10, 0x3FF, 3 << 30], 4, false);
        assert_eq!(deep, (1 << 30 | 1023 << 20 | 514_u32 << 10).to_le_bytes());
    }
}
