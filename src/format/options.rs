//! What the user says about a file, beside the file.

use crate::lang::Method;
use crate::model::SettingNames;

/// The formats in which a model can be read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Syntax {
    Toml,
    Mpg,
    Quak,
    /// OpenFst text, whose columns tell whether it is an acceptor or a transducer.
    Fst,
    FstAcceptor,
    FstTransducer,
}

/// What the user says in place of the file.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Options {
    pub measure: Option<String>,
    pub discount: Option<String>,
    pub objective: Option<String>,
    /// Parameters, each as `name=value`. Later ones win.
    pub settings: Vec<String>,
    /// `None` tells it from the file's name and content.
    pub syntax: Option<Syntax>,
    /// The most states that rules may reach. Without it, only the memory limits them.
    pub max_states: Option<usize>,
    /// How rules are expanded. Only tests choose another way.
    pub method: Method,
    /// What errors call these options.
    pub names: SettingNames,
}
