//! What a front end calls the settings that messages mention.

/// Messages tell users which setting to change, but only the front end knows how they set it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct SettingNames {
    pub measure: &'static str,
    pub discount: &'static str,
    pub objective: &'static str,
    pub parameter: &'static str,
    pub format: &'static str,
    pub max_states: &'static str,
    pub timeout: &'static str,
    pub memory: &'static str,
    /// The advice for someone who gives a trace in place of a model.
    pub trace_advice: &'static str,
}

impl Default for SettingNames {
    /// Plain words, for the library.
    fn default() -> Self {
        Self {
            measure: "the measure",
            discount: "the discount",
            objective: "the objective",
            parameter: "the parameter",
            format: "the format",
            max_states: "the limit on states",
            timeout: "the timeout",
            memory: "the memory budget",
            trace_advice: "give the model that it was played on",
        }
    }
}
