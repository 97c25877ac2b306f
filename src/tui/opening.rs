//! Loads a model for the explorer, at the start and again after each change.

use std::path::PathBuf;
use std::sync::Arc;

use crate::check;
use crate::explain::{Origin, Repair};
use crate::format::{self, FileError, Options, Source};
use crate::model::{Budget, Transducer};
use crate::play::testing::CommandLine;
use crate::referee::Referee;

/// What to open.
#[derive(Clone)]
pub struct LoadRequest {
    pub source: Arc<Source>,
    pub options: Options,
    /// A strategy that plays Eve.
    pub against: Option<Arc<Source>>,
    /// Or a program that does.
    pub program: Option<CommandLine>,
    /// A repair whose problem stands in for the file's.
    pub repaired: Option<Repair>,
}

/// A model that is ready to be played.
pub struct Opened {
    pub request: LoadRequest,
    pub referee: Arc<Referee>,
    pub warnings: Vec<String>,
    /// The strategy under test.
    pub against: Option<Arc<Transducer>>,
}

impl LoadRequest {
    pub fn new(source: Source, options: Options) -> Self {
        Self { source: Arc::new(source), options, against: None, program: None, repaired: None }
    }

    /// What the problem is loaded from. `None` after a repair that has no file.
    pub fn origin(&self) -> Option<Origin> {
        match &self.repaired {
            Some(repair) => repair.origin.clone(),
            None => {
                Some(Origin { source: Source::clone(&self.source), options: self.options.clone() })
            }
        }
    }

    /// The text of [that](Self::origin).
    pub fn shown_source(&self) -> Option<&Source> {
        match &self.repaired {
            Some(repair) => repair.origin.as_ref().map(|origin| &origin.source),
            None => Some(&self.source),
        }
    }

    /// The same request with the files as they are now.
    pub fn reread(self, budget: &Budget) -> Result<Self, FileError> {
        let fresh = |source: Arc<Source>| source.reread(budget).map(Arc::new);
        Ok(Self {
            source: fresh(self.source)?,
            against: self.against.map(fresh).transpose()?,
            ..self
        })
    }

    /// Whether both requests have read the same model and strategy.
    pub fn has_same_texts(&self, other: &Self) -> bool {
        self.source == other.source && self.against == other.against
    }

    /// Builds the model, and the strategy if there is one.
    pub fn open(self, budget: &Budget) -> Result<Opened, FileError> {
        let (problem, mut warnings) = match &self.repaired {
            Some(repair) => (repair.problem.clone(), Vec::new()),
            None => {
                let loaded = format::load(&self.source, &self.options, budget)?;
                (loaded.problem, loaded.warnings)
            }
        };
        let mut against = None;
        if let Some(source) = &self.against {
            let strategy = format::read_strategy(source, &problem.model, &self.options, budget)?;
            warnings.extend_from_slice(&strategy.warnings);
            warnings.extend(check::foreign_letters(&problem.model, &strategy));
            against = Some(Arc::new(strategy));
        }
        let referee = Arc::new(Referee::new(problem));
        // The first position fills the referee's tables, which the drawing thread must not wait for.
        referee.start();
        Ok(Opened { request: self, referee, warnings, against })
    }

    /// The texts that were read.
    pub fn sources(&self) -> impl Iterator<Item = &Source> {
        self.against.iter().chain([&self.source]).map(Arc::as_ref)
    }

    /// The files that were read.
    pub fn paths(&self) -> Vec<PathBuf> {
        self.sources().filter_map(|source| source.path.clone()).collect()
    }
}
