//! The flags that messages of the other layers point to.

use crate::model::SettingNames;

/// The names of the settings, as the command line spells them.
pub const FLAGS: SettingNames = SettingNames {
    measure: "--measure",
    discount: "--discount",
    objective: "--objective",
    parameter: "--set",
    format: "--format",
    max_states: "--max-states",
    timeout: "--timeout",
    memory: "--memory",
    trace_advice: "try `wsynt play MODEL --trace TRACE`",
};
