//! The commands that only write text: `convert`, `new`, `examples`, `completions` and `man`.

use std::io::IsTerminal;
use std::path::Path;

use clap::CommandFactory;

use super::args::{Cli, Convert};
use super::job::Job;
use super::report::{Failure, Report, tell};
use crate::format::export::{self, FileType};
use crate::format::{self, Fault, Options, gallery};
use crate::model::{Budget, Kind, Problem};
use crate::synth::mean_payoff_spec;

/// A model in the format that the ending of `path` names.
pub fn model_text(problem: &Problem, path: &Path) -> Result<String, Failure> {
    match FileType::of(path) {
        Ok(FileType::Toml) => Ok(export::toml::problem(problem)),
        Ok(FileType::Dot) => Ok(export::dot::model(&problem.model)),
        _ => Err(Fault::new("a model is written as .toml or .dot")
            .about(&path.display().to_string())
            .into()),
    }
}

pub fn convert(job: &mut Job, args: &Convert) -> Result<Report, Failure> {
    let model = &job.problem.model;
    let problem = match (args.mean_payoff_spec, &model.kind) {
        (false, _) => job.problem.clone(),
        (true, Kind::Game) => mean_payoff_spec(model)?,
        (true, Kind::Spec(_) | Kind::Contract(_) | Kind::Automaton | Kind::Hidden(_)) => {
            let fault = Fault::new("--mean-payoff-spec needs a game with perfect information");
            return Err(fault.into());
        }
    };
    job.write(&args.out, &model_text(&problem, &args.out)?)?;
    Ok(Report::plain(""))
}

pub fn new(path: &Path, example: Option<&str>) -> Result<Report, Failure> {
    let example = example.map(|name| gallery::find(name.trim_start_matches('@'))).transpose()?;
    let text = example.as_ref().map_or(gallery::STARTER, |source| &source.text);
    let name = path.display().to_string();
    if name == "-" {
        return Ok(Report::plain(text));
    }
    if path.symlink_metadata().is_ok() {
        return Err(Fault::new("this file exists already")
            .help("choose another name")
            .about(&name)
            .into());
    }
    format::save(path, text, &[])?;
    tell("wrote", format!("{name}; open it with `wsynt {name}`"));
    Ok(Report::plain(""))
}

/// A terminal gets a heading for each group. For a script, every line starts with an example's name.
pub fn examples() -> Result<Report, Failure> {
    let (mut report, has_headings) = (Report::plain(""), std::io::stdout().is_terminal());
    for group in &gallery::GROUPS {
        if has_headings {
            report.line(group.title);
        }
        for source in group.examples() {
            let problem = format::load(&source, &Options::default(), &Budget::default())?.problem;
            let title = problem.model.name.as_deref().unwrap_or_default();
            if has_headings {
                report.line(format!("  {:16} {title}", source.name));
            } else {
                report.line(format!("{:16} {title:54}  {}", source.name, group.title));
            }
        }
    }
    Ok(report)
}

pub fn completions(shell: clap_complete::Shell) -> Report {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Cli::command(), "wsynt", &mut script);
    Report::plain(String::from_utf8_lossy(&script))
}

/// One page, with a section for each command.
pub fn man() -> Result<Report, Failure> {
    let mut cli = Cli::command().disable_help_subcommand(true);
    cli.build();
    let (mut page, whole) = (Vec::new(), clap_mangen::Man::new(cli.clone()));
    whole.render_title(&mut page)?;
    whole.render_name_section(&mut page)?;
    whole.render_synopsis_section(&mut page)?;
    whole.render_description_section(&mut page)?;
    whole.render_options_section(&mut page)?;
    let mut page = String::from_utf8_lossy(&page).into_owned();
    for command in cli.get_subcommands() {
        let (mut part, section) = (Vec::new(), clap_mangen::Man::new(command.clone()));
        section.render_synopsis_section(&mut part)?;
        section.render_description_section(&mut part)?;
        section.render_options_section(&mut part)?;
        let part = String::from_utf8_lossy(&part);
        // The options for reading a model are the same everywhere, and stand once above.
        let own = part.split(".SH MODEL").next().unwrap_or_default().replace(".SH ", ".SS ");
        page += &format!(".SH \"WSYNT {}\"\n{own}", command.get_name().to_uppercase());
    }
    Ok(Report::plain(page + ".SH \"EXIT STATUS\"\n0 yes, 1 no, 2 error, 3 unknown.\n"))
}
