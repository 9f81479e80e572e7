//! What a task's programs find in place of a GPU: which Vulkan driver, with which imitated habits.

use std::ffi::OsString;
use std::path::Path;

use anyhow::{Result, ensure};

use crate::setup::{self, Packages};

const SWIFTSHADER: &str = "/usr/lib/chromium/vk_swiftshader_icd.json";

#[derive(clap::Args, Default)]
pub struct Hardware {
    /// Give the Vulkan driver these habits of real GPUs, which imitation/src/layer.c lists
    #[arg(long, value_name = "HABIT,...")]
    imitate: Option<String>,
    /// Use SwiftShader as the only Vulkan driver
    #[arg(long)]
    swiftshader: bool,
}

impl Hardware {
    pub fn swiftshader() -> Self {
        Self { imitate: None, swiftshader: true }
    }

    /// The same, with one more habit.
    pub fn with_habit(&self, habit: &str) -> Self {
        let habits = Vec::from_iter(self.imitate.as_deref().into_iter().chain([habit]));
        Self { imitate: Some(habits.join(",")), ..*self }
    }

    pub fn packages(&self) -> Vec<Packages> {
        let groups = [(self.imitate.is_some(), setup::IMITATION), (self.swiftshader, setup::SWIFTSHADER)];
        groups.into_iter().filter_map(|(is_needed, group)| is_needed.then_some(group)).collect()
    }

    pub fn variables(&self) -> Result<Vec<(&'static str, OsString)>> {
        let mut variables = Vec::new();
        if let Some(habits) = &self.imitate {
            variables.extend(imitation::variables(habits)?);
        }
        if self.swiftshader {
            ensure!(Path::new(SWIFTSHADER).exists(), "there is no {SWIFTSHADER}; it comes with Chromium");
            // Loaders before 1.3.207 know only the second name.
            variables.extend(["VK_DRIVER_FILES", "VK_ICD_FILENAMES"].map(|name| (name, SWIFTSHADER.into())));
        }
        Ok(variables)
    }
}
