//! Writes a repair into the user's file, and takes it out again.

use super::App;
use super::state::LoadReason;
use crate::explain::Repair;
use crate::tui::rewrite::Rewrite;
use crate::tui::trace_files::FileEvent;

impl App {
    pub(super) fn apply_repair(&mut self, repair: Repair) {
        let Some(explorer) = &mut self.explorer else { return };
        if explorer.opened.request.repaired.is_some() {
            return explorer
                .notify("Another repair is being tried. R goes back to the file.".to_owned());
        }
        let description = repair.describe(explorer.model());
        self.start_file_job(true, move |opened| {
            let before = opened.request.origin().expect("no repair is being tried");
            let rewrite = Rewrite::new(&repair, before, description);
            FileEvent::Rewritten(rewrite.and_then(|it| it.write().map(|()| Box::new(it))))
        });
    }

    pub(super) fn undo_repair(&mut self) {
        let Some(explorer) = &mut self.explorer else { return };
        let is_of_this_file =
            |it: &&Rewrite| it.after.source.path == explorer.opened.request.source.path;
        let Some(last) = self.rewrites.last().filter(is_of_this_file).cloned() else {
            return explorer.notify("No repair has been written into this file.".to_owned());
        };
        let undoing = Rewrite { before: last.after, after: last.before, is_undoing: true, ..last };
        self.start_file_job(true, move |_| {
            FileEvent::Rewritten(undoing.write().map(|()| Box::new(undoing)))
        });
    }

    /// Opens the file as `rewrite` has left it.
    pub(super) fn receive_rewrite(&mut self, rewrite: Rewrite) {
        let (name, description) = (&rewrite.after.source.name, &rewrite.description);
        let notice = if rewrite.is_undoing {
            format!("Taken out of {name} again: {description}")
        } else {
            format!("Written into {name}: {description} In the Why view, u undoes it.")
        };
        let options = rewrite.after.options.clone();
        if rewrite.is_undoing {
            self.rewrites.pop();
        } else {
            self.rewrites.push(rewrite);
        }
        self.reopen(LoadReason::Rewritten(notice), |request| {
            (request.options, request.repaired) = (options, None);
        });
    }
}
