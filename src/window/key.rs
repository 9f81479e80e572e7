//! The keys that a frame reports.

#[cfg(not(target_arch = "wasm32"))]
use winit::keyboard::{Key as Logical, NamedKey};

macro_rules! keys {
    ($($(#[$doc:meta])* $key:ident = $named:ident,)*) => {
        /// A key, by its meaning in the user's layout.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum Key {
            /// A key that types a character, with Shift applied. The space bar is `' '`.
            Char(char),
            $($(#[$doc])* $key,)*
        }

        impl Key {
            /// From a `KeyboardEvent`'s `key`, which is a character or one of the names that winit has too.
            #[cfg(target_arch = "wasm32")]
            pub(super) fn from_page(key: &str) -> Option<Self> {
                match key {
                    $(stringify!($named) => Some(Self::$key),)*
                    _ => key.parse().ok().map(Self::Char),
                }
            }

            #[cfg(not(target_arch = "wasm32"))]
            pub(super) fn from_winit(key: &Logical) -> Option<Self> {
                match key {
                    Logical::Character(text) => text.chars().next().map(Self::Char),
                    Logical::Named(NamedKey::Space) => Some(Self::Char(' ')),
                    $(Logical::Named(NamedKey::$named) => Some(Self::$key),)*
                    _ => None,
                }
            }
        }
    };
}

keys! {
    /// Escape.
    Escape = Escape,
    /// Enter or Return.
    Enter = Enter,
    /// Tab.
    Tab = Tab,
    /// Backspace.
    Backspace = Backspace,
    /// Delete.
    Delete = Delete,
    /// The left arrow.
    Left = ArrowLeft,
    /// The right arrow.
    Right = ArrowRight,
    /// The up arrow.
    Up = ArrowUp,
    /// The down arrow.
    Down = ArrowDown,
    /// Page Up.
    PageUp = PageUp,
    /// Page Down.
    PageDown = PageDown,
    /// Home.
    Home = Home,
    /// End.
    End = End,
}
