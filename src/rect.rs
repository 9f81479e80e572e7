//! Rectangles of pixels.

/// A rectangle in window coordinates, from its bottom left corner.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Rect {
    pub x: i32,
    pub y: i32,
    pub width: u32,
    pub height: u32,
}

impl Rect {
    pub fn new([x, y]: [i32; 2], [width, height]: [u32; 2]) -> Self {
        Self { x, y, width, height }
    }

    /// From x, y, width and height as GL's state holds them.
    pub fn from_array([x, y, width, height]: [i32; 4]) -> Self {
        Self::new([x, y], [width as u32, height as u32])
    }

    /// From the first pixel inside to the first outside.
    pub fn between(low: [i32; 2], high: [i32; 2]) -> Self {
        Self::new(low, [0, 1].map(|axis| high[axis].max(low[axis]).abs_diff(low[axis])))
    }

    pub fn size(self) -> [u32; 2] {
        [self.width, self.height]
    }

    pub fn right(self) -> i32 {
        self.x.saturating_add_unsigned(self.width)
    }

    pub fn top(self) -> i32 {
        self.y.saturating_add_unsigned(self.height)
    }

    pub fn is_empty(self) -> bool {
        self.width == 0 || self.height == 0
    }

    pub fn intersection(self, other: Self) -> Self {
        let high = [self.right().min(other.right()), self.top().min(other.top())];
        Self::between([self.x.max(other.x), self.y.max(other.y)], high)
    }

    pub fn union(self, other: Self) -> Self {
        let high = [self.right().max(other.right()), self.top().max(other.top())];
        Self::between([self.x.min(other.x), self.y.min(other.y)], high)
    }
}
