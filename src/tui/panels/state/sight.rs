//! Which states the picture shows.

use crate::model::text::quoted;
use crate::model::{Player, Rules, VertexId};
use crate::play::without_run;
use crate::tui::explorer::Explorer;
use crate::tui::panels::rivals;

/// More earlier rounds than any screen has room for.
const ROUNDS_BEHIND: usize = 24;

/// The states that the picture shows.
pub struct Sight<'a> {
    pub explorer: &'a Explorer,
    pub rules: &'a Rules,
    pub now: VertexId,
    /// Where the round can end if the chosen move is made, sorted.
    pub next: Vec<VertexId>,
    /// After the earlier rounds, the latest first.
    pub past: Vec<VertexId>,
    /// That of the most dangerous rival.
    pub rival: Option<VertexId>,
}

impl<'a> Sight<'a> {
    /// Once Eve's run is dead, it shows where that was last.
    pub fn new(explorer: &'a Explorer) -> Option<Self> {
        let (history, model) = (&explorer.history, explorer.model());
        let (rules, arena, position) = (model.rules.as_ref()?, &model.arena, history.position());
        let states = (0..=history.cursor()).rev().filter(|depth| depth % 2 == 0);
        let mut states = states.filter_map(|depth| history.position_at(depth).at());
        let edge =
            explorer.chosen_move().zip(position.at()).and_then(|(it, at)| arena.edge_on(at, it));
        let mut next = match (edge.map(|edge| arena.edge(edge).to), position.turn) {
            _ if explorer.is_picking_argument() => Vec::new(),
            (Some(to), Player::Eve) => vec![to],
            (Some(asked), Player::Adam) => arena.edges(asked).iter().map(|it| it.to).collect(),
            (None, _) => Vec::new(),
        };
        next.sort_unstable();
        next.dedup();
        let (now, past) = (states.next()?, states.take(ROUNDS_BEHIND).collect());
        let rival = rivals::by_danger(explorer).first().map(|(run, _)| run.at);
        Some(Self { explorer, rules, now, next, past, rival })
    }

    pub fn title(&self) -> String {
        let (explorer, position) = (self.explorer, self.explorer.history.position());
        match explorer.input_at_hand().filter(|_| position.turn == Player::Eve) {
            _ if position.at().is_none() => {
                format!("Last state: {}", without_run(&explorer.opened.referee))
            }
            Some(input) => format!("State; Adam said {}", quoted(&explorer.model().labels[input])),
            None => "State".to_owned(),
        }
    }
}
