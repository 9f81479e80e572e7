//! Values that a program has room for only so many of. A want of memory counts as an overflow too.

#[derive(Default)]
pub(crate) struct Bounded<T> {
    /// `None` until the program gives a buffer.
    pub capacity: Option<usize>,
    values: Vec<T>,
    overflowed: bool,
}

impl<T> Bounded<T> {
    pub fn new(capacity: usize) -> Self {
        Self { capacity: Some(capacity), values: Vec::new(), overflowed: false }
    }

    pub fn extend(&mut self, values: impl IntoIterator<Item = T>) {
        for value in values {
            if Some(self.values.len()) < self.capacity && self.values.try_reserve(1).is_ok() {
                self.values.push(value)
            } else {
                self.overflowed = true
            }
        }
    }

    /// The values, and whether there were more.
    pub fn take(&mut self) -> (Vec<T>, bool) {
        (std::mem::take(&mut self.values), std::mem::take(&mut self.overflowed))
    }
}
