//! The keys of files with rules.

/// The keys that a specification or a strategy with rules may have.
pub const KEYS: &[&str] =
    &["parameters", "formulas", "every_round", "variables", "inputs", "outputs", "final", "rules"];
/// The further keys of a specification. A strategy cannot make assumptions.
pub const SPEC_KEYS: &[&str] = &["forbid", "assume", "always", "critical", "domain", "scene"];
/// The keys that a policy has beside those of every file.
pub const POLICY_KEYS: &[&str] = &["parameters", "formulas", "every_round", "variables", "rules"];
