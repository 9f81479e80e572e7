//! The compiler, with no device. Values come from the CPU's machine, and all that links goes through naga.

mod assembly;
mod backends;
mod faults;
mod limits;
mod linking;
mod support;
mod values;
