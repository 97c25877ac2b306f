//! The command line.

use std::ffi::OsString;
use std::path::PathBuf;
use std::time::Duration;

use clap::{Args, Parser, Subcommand, ValueEnum};

use super::flags::FLAGS;
use super::limits::LONGEST_TIMEOUT_SECONDS;
use crate::api::Limits;
use crate::format::{self, Options, Syntax};
use crate::model::{Budget, Player, Quantity};

/// Exact synthesis from weighted specifications, and an explorer to play the game.
///
/// With no arguments it opens the gallery, and with a FILE it opens the explorer. A FILE may be
/// `-` for standard input, or `@name` for a bundled example.
#[derive(Parser)]
#[command(name = "wsynt", version, args_conflicts_with_subcommands = true)]
#[command(after_help = "Exit status: 0 yes, 1 no, 2 error, 3 unknown.")]
pub struct Cli {
    #[command(subcommand)]
    pub command: Option<Command>,
    #[command(flatten)]
    pub play: Play,
}

#[derive(Subcommand)]
pub enum Command {
    /// Open the explorer, or the gallery if there is no FILE
    Play(Play),
    /// Say whether Eve can meet the objective, and write her strategy
    Solve(Solve),
    /// Play moves against the machine, without a terminal
    Run(Run),
    /// Find the tightest bound that Eve can keep
    Optimize {
        #[command(flatten)]
        input: Input,
        #[arg(help_heading = None::<&str>)]
        quantity: QuantityName,
        /// Find the tightest bound that this strategy keeps, and its worst input
        #[arg(long, value_name = "STRATEGY", help_heading = None::<&str>)]
        against: Option<PathBuf>,
    },
    /// Solve or optimize for each value of a parameter
    #[command(after_help = "--timeout and --memory are for all values together.")]
    Sweep {
        #[command(flatten)]
        input: Input,
        /// Such as price=1..10, or with a step price=0..2:1/4
        #[arg(value_name = "NAME=LOW..HIGH", help_heading = None::<&str>)]
        range: String,
        /// Give the tightest bound in place of the verdict
        #[arg(long, value_name = "QUANTITY", help_heading = None::<&str>)]
        optimize: Option<QuantityName>,
    },
    /// Judge a strategy or a policy, and find a shortest counterexample
    Check(Check),
    /// Play Adam against a running program, and find a play that it loses
    Test(Test),
    /// Say why the objective cannot be met, and what to change
    Explain(Explain),
    /// Print the highest threshold that Eve keeps from each vertex
    Values(Input),
    /// List the states of a file with rules: whether Eve is safe, and what she needs
    States(Input),
    /// Find a word worth at least a bound: the paper's non-emptiness test
    Nonempty {
        #[command(flatten)]
        input: Input,
        /// [default: the bound of a `value` objective]
        #[arg(allow_hyphen_values = true, help_heading = None::<&str>)]
        bound: Option<String>,
    },
    /// Write any model as TOML or DOT
    Convert(Convert),
    /// Write a commented specification to start from
    New {
        #[arg(default_value = "spec.toml")]
        file: PathBuf,
        /// Copy this bundled example instead
        #[arg(long, value_name = "EXAMPLE")]
        from: Option<String>,
    },
    /// List the bundled examples
    Examples,
    /// Print a completion script for a shell
    Completions { shell: clap_complete::Shell },
    /// Print the manual page
    Man,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum Side {
    Adam,
    Eve,
}

impl From<Side> for Player {
    fn from(side: Side) -> Self {
        match side {
            Side::Adam => Self::Adam,
            Side::Eve => Self::Eve,
        }
    }
}

/// What `optimize` takes.
#[derive(Clone, Copy, ValueEnum)]
pub enum QuantityName {
    Value,
    Regret,
    /// With the constant of the objective
    Ratio,
    /// The least ratio for which some constant works, and the least constant
    Competitive,
    /// The highest long-run average, and the least credit for it
    Rate,
}

impl From<QuantityName> for Quantity {
    fn from(name: QuantityName) -> Self {
        match name {
            QuantityName::Value => Self::Value,
            QuantityName::Regret => Self::Regret,
            QuantityName::Ratio => Self::Ratio,
            QuantityName::Competitive => Self::Competitive,
            QuantityName::Rate => Self::Rate,
        }
    }
}

/// The values of `--format`.
#[derive(Clone, Copy, ValueEnum)]
enum FormatName {
    Toml,
    Mpg,
    Quak,
    Fst,
    FstAcceptor,
    FstTransducer,
}

impl From<FormatName> for Syntax {
    fn from(name: FormatName) -> Self {
        match name {
            FormatName::Toml => Self::Toml,
            FormatName::Mpg => Self::Mpg,
            FormatName::Quak => Self::Quak,
            FormatName::Fst => Self::Fst,
            FormatName::FstAcceptor => Self::FstAcceptor,
            FormatName::FstTransducer => Self::FstTransducer,
        }
    }
}

/// What every command that reads a model takes.
#[derive(Args)]
#[command(next_help_heading = "Model")]
pub struct Reading {
    /// sum, avg or dsum
    #[arg(long)]
    measure: Option<String>,
    /// The discount of dsum, such as 9/10
    #[arg(long, allow_hyphen_values = true)]
    discount: Option<String>,
    /// boolean, "value >= t", "value > t", "rate >= t", best, "regret <= r", "regret < r" or "ratio <= c + b"
    #[arg(long)]
    objective: Option<String>,
    /// Set a parameter to a number, or to a table such as [[0,5],[5,0]]
    #[arg(long = "set", value_name = "NAME=VALUE")]
    settings: Vec<String>,
    /// Read the model in this format, whatever its name and content suggest
    #[arg(long)]
    format: Option<FormatName>,
    /// Give up with UNKNOWN after this long
    #[arg(long, value_name = "SECONDS", value_parser = seconds, allow_negative_numbers = true)]
    pub timeout: Option<Duration>,
    /// Give up with UNKNOWN when the work needs more memory than this
    #[arg(long, value_name = "MIB", default_value_t = Budget::DEFAULT_MEBIBYTES)]
    pub memory: usize,
    /// The most states that rules may expand to
    #[arg(long, value_name = "COUNT")]
    max_states: Option<usize>,
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let seconds = text.trim().parse::<f64>().ok().filter(|seconds| *seconds >= 0.0);
    seconds
        .map(|seconds| Duration::from_secs_f64(seconds.min(LONGEST_TIMEOUT_SECONDS)))
        .ok_or("give a number of seconds, such as 2.5")
}

impl Input {
    /// For a search for the tightest bound on `quantity`.
    pub fn optimizing(self, quantity: Quantity) -> Self {
        match quantity {
            // It keeps the additive part of the file's objective.
            Quantity::Ratio => self,
            Quantity::Value | Quantity::Rate | Quantity::Regret | Quantity::Competitive => {
                self.without_objective()
            }
        }
    }

    /// For commands that do not use the file's objective, which then need not suit the measure.
    pub fn without_objective(mut self) -> Self {
        self.reading.objective.get_or_insert("boolean".to_owned());
        self
    }
}

impl Reading {
    pub fn limits(&self) -> Limits {
        Limits { timeout: self.timeout, mebibytes: self.memory }
    }

    /// What the user says in place of the file.
    pub fn options(&self) -> Options {
        let clean = |text: &Option<String>| text.clone().map(format::normalised);
        Options {
            measure: clean(&self.measure),
            discount: clean(&self.discount),
            objective: clean(&self.objective),
            settings: self.settings.iter().cloned().map(format::normalised).collect(),
            syntax: self.format.map(Syntax::from),
            max_states: self.max_states,
            method: Default::default(),
            names: FLAGS,
        }
    }
}

#[derive(Args)]
pub struct Input {
    /// A contract, specification, game or automaton
    pub file: PathBuf,
    /// Print one JSON object
    #[arg(long)]
    pub json: bool,
    #[command(flatten)]
    pub reading: Reading,
}

#[derive(Args)]
pub struct Play {
    /// A contract, specification, game or automaton
    pub file: Option<PathBuf>,
    /// Your side [default: the losing one]
    #[arg(long = "as", value_name = "SIDE")]
    pub side: Option<Side>,
    /// Open on this strategy's counterexample, and play against it
    #[arg(long, value_name = "STRATEGY", requires = "file")]
    pub against: Option<PathBuf>,
    /// Open on a saved trace
    #[arg(long, value_name = "FILE", requires = "file", conflicts_with = "against")]
    pub trace: Option<PathBuf>,
    /// Play against this program, which speaks the protocol of `wsynt test`
    #[arg(last = true, requires = "file", conflicts_with = "against")]
    pub program: Vec<OsString>,
    /// Draw with ASCII characters only
    #[arg(long)]
    pub ascii: bool,
    #[command(flatten)]
    pub reading: Reading,
}

#[derive(Args)]
pub struct Solve {
    /// Write Eve's strategy as .toml, .json, .dot or .hoa; may be repeated
    #[arg(long, value_name = "OUT")]
    pub strategy: Vec<PathBuf>,
    /// Write the total Mealy machine for infinite words instead
    #[arg(long, requires = "strategy")]
    pub mealy: bool,
    /// Write Eve's strategy as a short policy, in .toml, or as code, in .c
    #[arg(long, value_name = "OUT")]
    pub policy: Option<PathBuf>,
    /// Confirm Eve's strategy or Adam's certificate with the independent checker
    #[arg(long)]
    pub verify: bool,
    /// For an automaton: write the deterministic automaton as .toml or .dot
    #[arg(long, value_name = "OUT")]
    pub determinized: Option<PathBuf>,
    /// Write the game that was solved, with its winning regions, as DOT
    #[arg(long, value_name = "OUT")]
    pub game: Option<PathBuf>,
    #[command(flatten)]
    pub input: Input,
}

#[derive(Args)]
pub struct Run {
    /// Your side
    #[arg(long = "as", value_name = "SIDE")]
    pub side: Side,
    /// Your moves, with commas between them
    #[arg(long, default_value = "", allow_hyphen_values = true, hide_default_value = true)]
    pub moves: String,
    /// Make this many moves at random, in place of --moves
    #[arg(long, value_name = "COUNT", conflicts_with = "moves")]
    pub random: Option<usize>,
    /// The same seed gives the same moves [default: 0]
    #[arg(long, requires = "random")]
    pub seed: Option<u64>,
    /// Let this strategy or policy play Eve
    #[arg(long, value_name = "STRATEGY")]
    pub against: Option<PathBuf>,
    /// Start where this trace ends
    #[arg(long, value_name = "FILE")]
    pub trace: Option<PathBuf>,
    /// Save the play as a trace
    #[arg(long, value_name = "OUT")]
    pub save: Option<PathBuf>,
    #[command(flatten)]
    pub input: Input,
}

#[derive(Args)]
pub struct Check {
    /// Show up to this many that break another guarantee, or have another first losing move
    #[arg(long, value_name = "COUNT", value_parser = clap::value_parser!(u16).range(1..))]
    pub counterexamples: Option<u16>,
    /// Save the counterexample as a trace
    #[arg(long, value_name = "OUT")]
    pub save: Option<PathBuf>,
    #[command(flatten)]
    pub input: Input,
    /// A transducer or Mealy machine in TOML, JSON, DOT or HOA
    #[arg(help_heading = None::<&str>)]
    pub strategy: PathBuf,
}

#[derive(Args)]
pub struct Test {
    /// The same seed gives the same inputs to the same program
    #[arg(long, default_value_t = 0)]
    pub seed: u64,
    /// Pass after about this many rounds [default: 300000, or 20 s, or half of --timeout]
    #[arg(long, value_name = "COUNT")]
    pub rounds: Option<usize>,
    /// Under `rate`: how far the sum may fall behind [default: the least, plus 100 of the largest steps]
    #[arg(long, value_name = "NUMBER")]
    pub credit: Option<String>,
    /// How long the program may take over one answer
    #[arg(long, value_name = "SECONDS", value_parser = seconds, default_value = "5")]
    pub patience: Duration,
    /// Save the counterexample as a trace
    #[arg(long, value_name = "OUT")]
    pub save: Option<PathBuf>,
    #[command(flatten)]
    pub input: Input,
    /// The program and its arguments. It reads an input a line, and prints an output a line
    #[arg(last = true, required = true, help_heading = None::<&str>)]
    pub program: Vec<OsString>,
}

#[derive(Args)]
pub struct Explain {
    /// Write Adam's winning tree as DOT
    #[arg(long, value_name = "OUT")]
    pub tree: Option<PathBuf>,
    #[command(flatten)]
    pub input: Input,
}

#[derive(Args)]
pub struct Convert {
    /// Read the game as a mean-payoff game, and write the paper's specification for it
    #[arg(long)]
    pub mean_payoff_spec: bool,
    #[command(flatten)]
    pub input: Input,
    /// A .toml or .dot file [default: standard output]
    #[arg(default_value = "-", hide_default_value = true, help_heading = None::<&str>)]
    pub out: PathBuf,
}
