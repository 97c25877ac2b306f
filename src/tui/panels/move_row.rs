//! The texts of one line of the move list.

use ratatui::style::Style;

use crate::model::number::signed;
use crate::model::{LabelId, Number, Player};
use crate::play::ranking::{Prospect, wording};
use crate::referee::Step;
use crate::tui::explorer::{Explorer, Row, first_parts};
use crate::tui::names;
use crate::tui::theme::{self, fit};

/// An outcome may name a guarantee, and must leave room for the move.
const WIDEST_OUTCOME: usize = 20;

/// A legal move, as it is listed.
#[derive(Default)]
pub struct MoveRow {
    pub name: String,
    pub weight: String,
    /// What a weight counts for under a discount.
    pub worth: Option<Number>,
    /// The state that the move leads to, or the variables that it changes.
    pub target: Option<String>,
    /// What stands in place of a target.
    pub remark: String,
    pub outcome: String,
    pub style: Style,
    /// The bound that Eve can still keep, what she has to spare, or the credit that she needs.
    pub figure: String,
    /// The same without its word.
    pub short_figure: String,
    /// Why the move is rejected at once, or drops out.
    pub rejection: Option<String>,
}

impl MoveRow {
    /// A row of the menu of `moves`.
    pub fn of(explorer: &Explorer, moves: &[LabelId], row: &Row) -> Self {
        let (first, count, prospects) = (row.members[0], row.members.len(), explorer.prospects());
        let Some(parts) = row.shared_parts else {
            let mut listed = Self::new(explorer, moves[first], prospects.get(first));
            if count > 1 {
                listed.name += &format!(" ({} alike)", count - 1);
            }
            return listed;
        };
        let turn = explorer.history.position().turn;
        let won_by = |player| {
            let known = row.members.iter().filter_map(|&index| prospects.get(index));
            known.filter(|prospect| prospect.winner == Some(player)).count()
        };
        let (outcome, style) = match won_by(turn) {
            0 if won_by(turn.opponent()) == count => ("all lose".to_owned(), theme::BAD),
            0 => ("…".to_owned(), theme::FAINT),
            all if all == count => ("all win".to_owned(), theme::GOOD),
            1 => ("1 wins".to_owned(), theme::GOOD),
            some => (format!("{some} win"), theme::GOOD),
        };
        let name = format!("{}…)", first_parts(&explorer.model().labels[moves[first]], parts));
        Self { name, remark: format!("{count} moves"), outcome, style, ..Self::default() }
    }

    /// The row of the legal move `label` at the cursor.
    pub fn new(explorer: &Explorer, label: LabelId, prospect: Option<&Prospect>) -> Self {
        let (referee, position) = (&explorer.opened.referee, explorer.history.position());
        let mut row = Self::without_outcome(explorer, label);
        let Some(prospect) = prospect else {
            return Self { outcome: "…".to_owned(), style: theme::FAINT, ..row };
        };
        row.outcome = fit(&wording::outcome(referee, prospect, position.turn), WIDEST_OUTCOME);
        row.style = match prospect.winner {
            Some(winner) if winner == position.turn => theme::GOOD,
            Some(_) => theme::BAD,
            None => theme::FAINT,
        };
        if prospect.dropout.is_some() && prospect.ending.is_none() {
            (row.remark, row.target) = ("off domain".to_owned(), None);
        }
        row.rejection = wording::rejection(referee, prospect);
        if row.rejection.is_none() {
            row.figure = wording::figure(prospect, true).unwrap_or_default();
            row.short_figure = wording::figure(prospect, false).unwrap_or_default();
        }
        row
    }

    fn without_outcome(explorer: &Explorer, label: LabelId) -> Self {
        let (referee, position) = (&explorer.opened.referee, explorer.history.position());
        let (model, name) = (referee.model(), referee.move_name(position, label).into_owned());
        let mut row = Self { name, ..Self::default() };
        let Some(Step { edge, from }) = referee.step(position, label) else {
            // Elsewhere the outcome says that there is no rule, or that the input drops out.
            let has_rival = position.reached().any(|at| model.arena.edge_on(at, label).is_some());
            if !model.kind.is_contract() && (position.turn == Player::Eve || has_rival) {
                row.remark = "no edge".to_owned();
            }
            return row;
        };
        let (to, weight) = (model.arena.edge(edge).to, model.arena.weight(edge));
        if explorer.sees_observations_only() && position.turn == Player::Adam {
            return Self { name: model.seen_as(to).to_owned(), weight: "?".to_owned(), ..row };
        }
        if !model.implicit[to] || !weight.is_zero() {
            row.weight = signed(weight);
        }
        if let Some(discount) = referee.problem.goal.measure.discount()
            && !weight.is_zero()
        {
            // Only steps have weights, and a step's own discount applies to it.
            row.worth = Some(weight * &position.clock.factor * discount);
        }
        if Some(from.at) != position.at() {
            row.remark = format!("via {}", &model.vertices[from.at]);
        } else if !model.implicit[to] && model.vertices[to] != row.name {
            row.target = Some(change(explorer, &model.vertices[to]));
        }
        row
    }
}

/// What the round changes if it ends in the state `to`.
fn change(explorer: &Explorer, to: &str) -> String {
    let (history, model) = (&explorer.history, explorer.model());
    let mut at = history.position().at();
    if at.is_some_and(|at| model.implicit[at]) {
        at = history.position_at(history.cursor().saturating_sub(1)).at();
    }
    let (Some(at), Some(_)) = (at, &model.rules) else { return to.to_owned() };
    let changes = names::changes(&model.vertices[at], to);
    if changes.is_empty() { "same".to_owned() } else { changes }
}
