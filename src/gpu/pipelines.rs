//! Pipelines for draws, cached by their keys, and between runs where wgpu can.

use std::sync::{Arc, OnceLock, Weak};
use std::time::Duration;

use relicgl_pipeline_cache::PipelineFile;
use rustc_hash::{FxHashMap, FxHashSet};
use web_time::Instant;

use super::bindings::Layouts;
use super::parallel::side_by_side;
use super::program::{Pipeline, Program};
use super::{Gpu, Recent, recent};
use crate::Result;
use crate::error::first_error;
use crate::record::key::{PipelineKey, ShaderKey};
use crate::record::variant::Variant;
use crate::variables::variable;

const MAX_PIPELINES: usize = 1024;
/// The folder for the file, or 0 for none.
const FOLDER: &str = "RELICGL_PIPELINE_CACHE";
/// Pipelines come in bursts, so the file is written once none has come for this long.
const QUIET: Duration = Duration::from_secs(2);

pub(super) struct Pipelines {
    pipelines: Recent<PipelineKey, Pipeline>,
    /// Whichever thread first needs one builds it.
    programs: Recent<ShaderKey, Arc<OnceLock<Program>>>,
    /// The GL programs of each variant that has pipelines.
    sources: FxHashMap<u64, Vec<Weak<relicgl_compiler::Program>>>,
    /// For each key of the recording in hand.
    resolved: Vec<Pipeline>,
    /// Read when the first pipeline is built.
    file: OnceLock<Option<PipelineFile>>,
    /// When a pipeline was last built that the file lacks.
    unsaved: Option<Instant>,
}

fn open_file(gpu: &Gpu) -> Option<PipelineFile> {
    let folder = match variable(FOLDER) {
        Some(folder) if folder == "0" => return None,
        Some(folder) => folder.into(),
        None => relicgl_pipeline_cache::user_folder()?.join("relicgl"),
    };
    PipelineFile::open(&gpu.device, &folder)
}

impl Default for Pipelines {
    fn default() -> Self {
        let (pipelines, programs) = (recent(MAX_PIPELINES), recent(MAX_PIPELINES));
        Self {
            pipelines,
            programs,
            sources: FxHashMap::default(),
            resolved: Vec::new(),
            file: OnceLock::new(),
            unsaved: None,
        }
    }
}

impl Pipelines {
    /// Finds or builds the pipeline for each key, and returns how many it built.
    pub fn resolve(
        &mut self,
        gpu: &Gpu,
        keys: &[PipelineKey],
        variants: &[Arc<Variant>],
        layouts: &Layouts,
    ) -> Result<u64> {
        // All that are there count as used before any is evicted.
        let mut found: Vec<_> = keys.iter().map(|key| self.pipelines.get(key).cloned()).collect();
        let mut seen = FxHashSet::default();
        let missing: Vec<_> = (keys.iter().zip(&found))
            .filter(|(key, found)| found.is_none() && seen.insert(*key))
            .map(|(key, _)| (key, self.programs.get_or_insert(key.shader, Arc::default).clone()))
            .collect();
        if !missing.is_empty() {
            self.follow_sources(variants);
            let cache = self.file.get_or_init(|| open_file(gpu)).as_ref().map(PipelineFile::cache);
            let built = side_by_side(&missing, |(key, program)| {
                let variant =
                    variants.iter().find(|variant| variant.id == key.shader.variant).map(|it| &**it);
                let program = || program.get_or_init(|| Program::new(gpu, &key.shader, variant, layouts));
                gpu.watch(|| Ok(program().pipeline(gpu, key, cache)))
            });
            self.unsaved = cache.map(|_| Instant::now());
            first_error(missing.iter().zip(built).map(|(&(key, _), pipeline)| {
                let pipeline = pipeline.inspect_err(|_| drop(self.programs.pop(&key.shader)))?;
                for (_, slot) in
                    keys.iter().zip(&mut found).filter(|(other, slot)| slot.is_none() && *other == key)
                {
                    *slot = Some(pipeline.clone());
                }
                self.pipelines.put(*key, pipeline);
                Ok(())
            }))?;
        }
        self.resolved.clear();
        self.resolved.extend(found.into_iter().flatten());
        Ok(missing.len() as u64)
    }

    /// Takes note of these variants' programs, and lets go of the pipelines of any that are gone.
    fn follow_sources(&mut self, variants: &[Arc<Variant>]) {
        for variant in variants {
            self.sources.insert(variant.id, variant.programs.iter().flatten().map(Arc::downgrade).collect());
        }
        for (id, _) in self.sources.extract_if(|_, programs| programs.iter().any(|it| it.strong_count() == 0))
        {
            let keys = Vec::from_iter(
                self.pipelines.iter().map(|(key, _)| *key).filter(|key| key.shader.variant == id),
            );
            for key in keys {
                self.pipelines.pop(&key);
                self.programs.pop(&key.shader);
            }
        }
    }

    pub fn resolved(&self) -> &[Pipeline] {
        &self.resolved
    }

    /// How long until `save` is due, if there is anything to save.
    pub fn until_save(&self) -> Option<Duration> {
        self.unsaved.map(|since| QUIET.saturating_sub(since.elapsed()))
    }

    pub fn save(&mut self) {
        if let (Some(_), Some(Some(file))) = (self.unsaved.take(), self.file.get_mut())
            && let Err(error) = file.save()
        {
            log::debug!("pipelines are not kept for the next run: {error}");
        }
    }
}
