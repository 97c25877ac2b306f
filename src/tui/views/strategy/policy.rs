//! The view's policy: the one under test, or else one that is learned in the background.

use std::sync::Arc;

use super::learning::Learned;
use super::rules::RuleList;
use crate::model::text::counted;
use crate::model::{Folded, Player, Transducer};
use crate::play::NodeId;
use crate::play::firing::{Basis, Fired, Firing, answered_by};
use crate::play::following;
use crate::tui::explorer::{Explorer, UserRole, Verdict};

/// The hint on what can be done in this view once the play has ended.
pub const KEYS_AFTER_THE_END: &str = "u takes your move back, and Home goes to the start.";

/// How far the search for a policy has got.
#[derive(Default)]
pub enum Learning {
    #[default]
    NotBegun,
    Running,
    Done(Arc<Learned>),
    /// No policy was found, for this reason.
    Failed(String),
}

/// What the view knows of its policy.
#[derive(Default)]
pub struct PolicyPage {
    pub learning: Learning,
    /// The rules that fire at this node. It may lag behind the cursor.
    pub firing: Option<(NodeId, Firing)>,
    /// Whether a job is finding that out.
    pub is_following: bool,
    pub list: RuleList,
}

impl PolicyPage {
    pub fn learned(&self) -> Option<&Arc<Learned>> {
        if let Learning::Done(learned) = &self.learning { Some(learned) } else { None }
    }

    /// The transducer of the policy, if there is one.
    pub fn transducer(&self, explorer: &Explorer) -> Option<Arc<Transducer>> {
        match &explorer.opened.against {
            Some(strategy) if strategy.policy.is_some() => Some(strategy.clone()),
            Some(_) => None,
            None => Some(self.learned()?.transducer.clone()),
        }
    }

    /// Whether there are rules to show, or may yet be. Long ones count only if `is_asked`.
    pub fn has_rules(&self, explorer: &Explorer, is_asked: bool) -> bool {
        match (&explorer.opened.against, &self.learning) {
            (Some(strategy), _) => strategy.policy.is_some(),
            (None, Learning::NotBegun) => explorer.verdict == Verdict::Won(Player::Eve),
            (None, Learning::Running) => true,
            (None, Learning::Done(learned)) => is_asked || learned.written.is_short,
            (None, Learning::Failed(_)) => false,
        }
    }

    /// Why the view does not open on rules, if a search for them is the reason.
    pub fn why_no_short_policy(&self) -> Option<String> {
        match &self.learning {
            Learning::Done(learned) if !learned.written.is_short => Some(format!(
                "No simple policy was found, but r shows a winning one of {}.",
                counted(learned.written.rules, "rule")
            )),
            Learning::Failed(reason) => Some(format!("No policy was found: {reason}.")),
            Learning::NotBegun | Learning::Running | Learning::Done(_) => None,
        }
    }

    /// The rules that fire at the cursor, once they are known.
    pub fn current_firing(&self, explorer: &Explorer) -> Option<&Firing> {
        let (node, firing) = self.firing.as_ref()?;
        if *node == explorer.history.current() { Some(firing) } else { None }
    }

    /// The rule for the input that Eve is to answer, or else for the one that is chosen.
    pub fn fires_now(&self, explorer: &Explorer) -> Option<&Fired> {
        let (now, position) = (&self.current_firing(explorer)?.now, explorer.history.position());
        if position.turn == Player::Eve {
            return now.first();
        }
        let chosen = explorer.chosen_move()?;
        let chosen = explorer.opened.referee.move_name(position, chosen);
        now.iter().find(|fired| fired.input == chosen)
    }

    /// Whether the learned rules can take Eve over from the machine without changing the play.
    pub fn can_take_over(&self, explorer: &Explorer) -> bool {
        self.learned().is_some()
            && !explorer.policy_plays_eve
            && explorer.side() == Some(Player::Adam)
            && self.current_firing(explorer).is_some_and(|firing| firing.basis == Basis::Agreement)
    }

    /// Makes the chosen move. The learned rules take over Eve if the play so far agrees with them.
    pub fn play(&self, explorer: &mut Explorer) {
        if explorer.moves().is_empty() {
            return explorer.notify(format!("The play has ended: {KEYS_AFTER_THE_END}"));
        }
        if let Some(learned) = self.learned()
            && !explorer.policy_plays_eve
            && explorer.side() == Some(Player::Adam)
            && agrees(&learned.transducer, explorer)
        {
            explorer.set_eves_policy(Some(learned.transducer.clone()));
        }
        explorer.play_selected();
    }

    /// Lets the learned policy play Eve, on the inputs so far too, or gives her back to the machine.
    pub fn toggle_playing(&self, explorer: &mut Explorer) {
        let Some(policy) = self.learned().map(|learned| &learned.transducer) else {
            return explorer.notify(self.why_none_is_learned(explorer));
        };
        if explorer.policy_plays_eve {
            explorer.set_eves_policy(None);
            return explorer.notify("The machine plays by its own strategy again.");
        }
        explorer.set_eves_policy(Some(policy.clone()));
        explorer.set_role(UserRole::Side(Player::Adam));
        explorer.notify("These rules now play Eve, and you Adam.");
        if agrees(policy, explorer) {
            return;
        }
        if explorer.model().has_words() {
            let line = explorer.history.line_to(explorer.history.cursor());
            explorer.load(Folded::from_items(&answered_by(policy, &line)));
            explorer.notify("They have answered your inputs anew; the old line stays as a branch.");
        } else {
            explorer.restart();
            explorer.notify("The play starts again; the old line stays as a branch.");
        }
    }

    /// The answer to a key that needs a learned policy while there is none.
    pub fn why_none_is_learned(&self, explorer: &Explorer) -> String {
        match (&explorer.opened.against, &self.learning) {
            (Some(strategy), _) if strategy.policy.is_some() => {
                "These are your own rules, and they play Eve.".to_owned()
            }
            (Some(_), _) => "Your strategy is a transducer, and has no rules.".to_owned(),
            (None, Learning::Running) => "The search for the rules is still running.".to_owned(),
            (None, _) => self
                .why_no_short_policy()
                .unwrap_or_else(|| "There are rules only once Eve is known to win.".to_owned()),
        }
    }
}

fn agrees(policy: &Transducer, explorer: &Explorer) -> bool {
    following::walk(policy, &explorer.history.line_to(explorer.history.cursor())).agrees
}
