//! The driver as C programs meet it. Most cases are functions of the programs in `tests/c`.
//!
//! | module | what it runs |
//! |---|---|
//! | `glx`, `egl` | programs linked with the system's GL, under `relicgl run` |
//! | `visuals` | the same, asking for visuals as real programs do |
//! | `traps` | programs with floating-point traps on |
//! | `robustness` | the same, ending things in awkward ways |
//! | `port` | programs linked with relicgl itself |
//! | `presenting`, `wayland` | pictures on their way to X and Wayland windows, through each API |
//! | `entry_points` | the `gl*` commands themselves, through EGL |
//! | `fortran` | programs that use libfGL |
//! | `command` | the flags, statuses and messages of `relicgl`, and unmodified programs |
//! | `settings` | the same, with a file of settings and a log file |
//! | `diagnosis` | `relicgl info`, the environment of `run`, and what is said of adapters |
//! | `support` | compiling C, a private X server, and running with a time limit |
//! | `valgrind` | memcheck around those programs, when it is asked for |
#![cfg(x11)]

mod command;
mod diagnosis;
mod egl;
mod entry_points;
mod fortran;
mod glx;
mod port;
mod presenting;
mod robustness;
mod settings;
mod support;
mod traps;
mod valgrind;
mod visuals;
mod wayland;
