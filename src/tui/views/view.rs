//! What a view is, and how it gets work done off the drawing thread.

use std::sync::Arc;

use crossterm::event::KeyCode;
use ratatui::layout::Rect;

use crate::explain::Repair;
use crate::model::Budget;
use crate::synth::Solution;
use crate::tui::Opened;
use crate::tui::action::{AppAction, Navigation};
use crate::tui::explorer::Explorer;
use crate::tui::keys::{self, Binding};
use crate::tui::panels::surface::Surface;
use crate::tui::sender::EventSender;
use crate::tui::worker::{Reply, Request, TaskId, ViewMessage};

/// One tab of the explorer. The type is the view's own state; what views share is the [`Explorer`].
pub trait View: Default + 'static {
    /// What its keys and clicks ask for. [`Navigation`] will do if it has no actions of its own.
    type Action: Copy + From<Navigation>;
    /// What its jobs send back. `()` if it starts none.
    type Message: Send;

    /// Whether it draws the trace and the notices, so that a play that is found can be seen in it.
    const SHOWS_PLAY: bool = false;

    /// Its keys, apart from those that every view has.
    fn keys() -> Vec<Binding<Self::Action>>;

    fn act(&mut self, action: Self::Action, explorer: &mut Explorer) -> Effect;

    fn draw(&mut self, surface: &mut Surface, area: Rect, explorer: &mut Explorer);

    /// Starts jobs for what the view lacks. It is called after every event.
    fn update(&mut self, _explorer: &mut Explorer, _is_shown: bool) {}

    /// Takes a message from one of its jobs.
    fn receive(&mut self, _message: Self::Message, _explorer: &mut Explorer) {}

    /// Takes the text that was typed after an [`Effect::Ask`].
    fn answer(&mut self, _text: &str, _explorer: &mut Explorer) {}

    /// Closes something within the view on Esc. Returns whether there was anything to close.
    fn close(&mut self, _explorer: &mut Explorer) -> bool {
        false
    }

    /// The state to go on with after a reload.
    fn reloaded(&self) -> Self {
        Self::default()
    }
}

/// What a view leaves to the application after an action.
pub enum Effect {
    None,
    ShowPlay,
    /// Asks for a line of text under this title.
    Ask(&'static str),
    /// Opens the repaired problem in place of the file's, with this notice.
    Try {
        repair: Box<Repair>,
        notice: String,
    },
    /// Writes the repair into the file.
    Apply(Box<Repair>),
    /// Takes the last of those out again.
    UndoApplied,
    /// Opens the model with this `name=value`, with this notice.
    Set {
        setting: String,
        notice: String,
    },
    /// Opens the file in the user's editor.
    Edit {
        line: usize,
    },
    /// Opens the next lesson, or the gallery after the last.
    NextLesson,
}

/// A message for the view `V`. The wrapper's type tells which view it is for.
struct Addressed<V: View>(V::Message);

/// What a view's job can use on its thread.
pub struct Job<Message> {
    /// The problem, and in its `request` the source and the options that it was read with.
    pub opened: Arc<Opened>,
    /// The user's limits, counted from the job's start. It is cancelled when the model closes.
    pub budget: Budget,
    /// Each message that is sent here reaches [`View::receive`], in order.
    pub sender: EventSender<Message>,
}

/// Runs `work` on a thread of its own. It may send any number of messages.
pub fn start_job<V: View>(
    explorer: &mut Explorer,
    work: impl FnOnce(&Job<V::Message>) + Send + 'static,
) -> TaskId {
    let opened = explorer.opened.clone();
    explorer.worker.start_job(move |task| {
        let sender = task.replies.wrapping(|it| Reply::ForView(Box::new(Addressed::<V>(it))));
        work(&Job { opened, budget: task.budget.clone(), sender });
    })
}

/// Runs `work` on the solver's thread, with the solution if there is one. The play waits meanwhile.
/// The budget has no deadline.
pub fn ask_solver<V: View>(
    explorer: &mut Explorer,
    work: impl FnOnce(Option<&mut Solution>, &Budget) -> V::Message + Send + 'static,
) {
    explorer.worker.ask(Request::ForView(Box::new(|solution, budget| {
        Box::new(Addressed::<V>(work(solution, budget)))
    })));
}

/// A [`View`] without its types, so that one table can hold them all.
pub trait AnyView {
    fn bindings(&self) -> Vec<Binding>;
    fn press(&mut self, key: KeyCode, explorer: &mut Explorer) -> Effect;
    fn navigate(&mut self, navigation: Navigation, explorer: &mut Explorer) -> Effect;
    fn draw(&mut self, surface: &mut Surface, area: Rect, explorer: &mut Explorer);
    fn update(&mut self, explorer: &mut Explorer, is_shown: bool);
    /// Receives the message, or gives it back if it is for another view.
    fn offer(&mut self, boxed: ViewMessage, explorer: &mut Explorer) -> Result<(), ViewMessage>;
    fn answer(&mut self, text: &str, explorer: &mut Explorer);
    fn close(&mut self, explorer: &mut Explorer) -> bool;
    fn forget_model(&mut self);
    fn shows_play(&self) -> bool;
}

/// The view `V` in its first state.
pub fn boxed<V: View>() -> Box<dyn AnyView> {
    Box::new(Erased(V::default()))
}

struct Erased<V>(V);

impl<V: View> AnyView for Erased<V> {
    fn bindings(&self) -> Vec<Binding> {
        let erase = |Binding { topic, keys, label, hint, help }| {
            let keys = keys.into_iter().map(|(key, _)| (key, AppAction::ViewKey(key))).collect();
            Binding { topic, keys, label, hint, help }
        };
        V::keys().into_iter().map(erase).collect()
    }

    fn press(&mut self, key: KeyCode, explorer: &mut Explorer) -> Effect {
        match keys::action_for(&V::keys(), key) {
            Some(action) => self.0.act(action, explorer),
            None => Effect::None,
        }
    }

    fn navigate(&mut self, navigation: Navigation, explorer: &mut Explorer) -> Effect {
        self.0.act(navigation.into(), explorer)
    }

    fn draw(&mut self, surface: &mut Surface, area: Rect, explorer: &mut Explorer) {
        self.0.draw(surface, area, explorer);
    }

    fn update(&mut self, explorer: &mut Explorer, is_shown: bool) {
        self.0.update(explorer, is_shown);
    }

    fn offer(&mut self, boxed: ViewMessage, explorer: &mut Explorer) -> Result<(), ViewMessage> {
        self.0.receive(boxed.downcast::<Addressed<V>>()?.0, explorer);
        Ok(())
    }

    fn answer(&mut self, text: &str, explorer: &mut Explorer) {
        self.0.answer(text, explorer);
    }

    fn close(&mut self, explorer: &mut Explorer) -> bool {
        self.0.close(explorer)
    }

    fn shows_play(&self) -> bool {
        V::SHOWS_PLAY
    }

    fn forget_model(&mut self) {
        self.0 = self.0.reloaded();
    }
}
