//! The environment variables that the library reads, behind which stands the driver's file of settings.

use std::env;
use std::ffi::OsString;
use std::sync::OnceLock;

static FALLBACKS: OnceLock<Vec<(&'static str, OsString)>> = OnceLock::new();

/// Gives the values of variables that are not set. Only the first call counts.
pub fn set_fallback_variables(values: Vec<(&'static str, OsString)>) {
    FALLBACKS.get_or_init(|| values);
}

/// An empty value counts as none.
pub(crate) fn variable(name: &str) -> Option<OsString> {
    let fallback =
        || FALLBACKS.get()?.iter().find(|(known, _)| *known == name).map(|(_, value)| value.clone());
    env::var_os(name).filter(|value| !value.is_empty()).or_else(fallback).filter(|value| !value.is_empty())
}

pub(crate) fn text_variable(name: &str) -> Option<String> {
    variable(name).map(|value| value.to_string_lossy().into_owned())
}
