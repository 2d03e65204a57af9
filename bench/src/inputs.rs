//! Where graphs come from. The peers read `.wsg` files, so every graph becomes one.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use clap::ValueEnum;

use crate::generate::{Family, Recipe};
use crate::settings::Settings;

/// The families of the headline table.
pub const SIX: [Family; 6] =
    [Family::Kron, Family::Urand, Family::Social, Family::Mesh, Family::Road, Family::Tiled];

/// A named graph, which may not have been made yet.
pub struct Input {
    pub name: String,
    pub recipe: Recipe,
}

impl Input {
    /// The graphs on the command line.
    pub fn chosen(settings: &Settings) -> Result<Vec<Self>> {
        if !settings.graphs.is_empty() {
            return settings.graphs.iter().map(|text| Self::parse(settings, text)).collect();
        }
        if settings.map.is_none() {
            eprintln!("The tiled map is left out: it needs --map.");
        }
        let usable = SIX.into_iter().filter(|&it| it != Family::Tiled || settings.map.is_some());
        Ok(usable.map(|family| Self::family(settings, family, settings.scale)).collect())
    }

    fn parse(settings: &Settings, text: &str) -> Result<Self> {
        if let Some(family) = family_named(text) {
            ensure!(family != Family::Tiled || settings.map.is_some(), "tiled needs --map");
            return Ok(Self::family(settings, family, settings.scale));
        }
        let input = match text.split_once('=').filter(|_| !Path::new(text).exists()) {
            Some((name, path)) => Self { name: name.into(), ..Self::file(settings, path.as_ref()) },
            None => Self::file(settings, text.as_ref()),
        };
        let exists = input.recipe.from.as_ref().is_some_and(|path| path.is_file());
        ensure!(exists, "{text} is neither a family nor a file");
        Ok(input)
    }

    /// Roads have so few arcs that they get twice the vertices.
    pub fn family(settings: &Settings, family: Family, scale: u32) -> Self {
        let scale = scale + u32::from(matches!(family, Family::Road | Family::Tiled));
        let from = settings.map.clone().filter(|_| family == Family::Tiled);
        let recipe = Recipe { family, scale, weights: settings.weights, seed: settings.seed, from };
        Self { name: name_of(&family), recipe }
    }

    pub fn file(settings: &Settings, path: &Path) -> Self {
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        let recipe = Self::family(settings, Family::File, 0).recipe;
        Self {
            name: name.trim_end_matches(".wsg").into(),
            recipe: Recipe { from: Some(path.into()), ..recipe },
        }
    }

    pub fn with_scale_in_name(self) -> Self {
        Self { name: format!("{} {}", self.name, self.recipe.scale), ..self }
    }

    /// The graph as a `.wsg` file: the user's own, one from an earlier run, or a new one.
    pub fn wsg(&self, work: &Path) -> Result<PathBuf> {
        let Recipe { family, scale, weights, seed, from } = &self.recipe;
        if let (Family::File, None, Some(path)) = (family, weights, from)
            && path.extension().is_some_and(|extension| extension == "wsg")
        {
            return Ok(path.canonicalize()?);
        }
        let weights = weights.as_ref().map_or("usual".into(), name_of);
        let origin = from.as_deref().map(identity).transpose()?.map(|id| format!("-{id}"));
        let (family, origin) = (name_of(family), origin.unwrap_or_default());
        let path = work.join(format!("{family}-{scale}-{weights}-{seed}{origin}.wsg"));
        if !path.exists() {
            eprintln!("{}: generating", self.name);
            self.recipe.write(&path, |_| {})?;
        }
        Ok(path)
    }
}

/// A family that a name alone can stand for.
pub fn family_named(name: &str) -> Option<Family> {
    Family::from_str(name, false).ok().filter(|&family| family != Family::File)
}

/// A choice as the command line spells it.
pub fn name_of(choice: &impl ValueEnum) -> String {
    choice.to_possible_value().map(|value| value.get_name().into()).unwrap_or_default()
}

/// A word that changes when the file does.
pub fn identity(path: &Path) -> Result<String> {
    let found = path.metadata().with_context(|| format!("cannot read {}", path.display()))?;
    let mut hasher = DefaultHasher::new();
    (path.canonicalize()?, found.len(), found.modified()?).hash(&mut hasher);
    Ok(format!("{:016x}", hasher.finish()))
}
