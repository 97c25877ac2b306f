//! How long the explorer waits and works, and how much it shows.

use std::ops::RangeInclusive;
use std::time::Duration;

/// The stack of each thread that works on a model. Expressions are evaluated recursively.
pub const STACK_BYTES: usize = 16 << 20;

/// How long a frame waits for the solver's replies, so that it need not be drawn twice.
pub const FRAME_WAIT: Duration = Duration::from_millis(6);
/// The first frame waits longer, so that a small model opens with its verdict.
pub const FIRST_FRAME_WAIT: Duration = Duration::from_millis(30);
/// The pause between two moves of autoplay, so that the eye can follow.
pub const MOVE_INTERVAL: Duration = Duration::from_millis(450);
/// How often the user can halve that pause. At the most it is still longer than a frame.
pub const SPEEDS: RangeInclusive<i32> = -2..=4;
/// How often progress is drawn: it looks alive, and costs next to nothing.
pub const PROGRESS_INTERVAL: Duration = Duration::from_millis(200);
/// The wait before a changed file is reloaded, since an editor's save is often several events.
pub const RELOAD_DELAY: Duration = Duration::from_millis(60);
/// How long an interrupt waits for a save. A disk that takes longer may never answer.
pub const SAVE_WAIT: Duration = Duration::from_secs(5);

/// The time for one request to the solver. All later ones wait behind it.
pub const ANSWER_TIME: Duration = Duration::from_secs(5);
/// The same if there is no verdict, when a longer search would most likely fail too.
pub const ANSWER_TIME_WITHOUT_VERDICT: Duration = Duration::from_millis(300);
/// The time for the tightest bound, for the figures of one position's moves, or for a go-to, so
/// that the explorer falls idle soon. A deadline replaces it for the first and the last.
pub const SEARCH_TIME: Duration = Duration::from_secs(12);
/// The time for a short policy if there is no deadline. Its fixed work usually ends it far sooner.
pub const LEARNING_TIME: Duration = Duration::from_secs(60);
/// The time for a whole sweep if there is no deadline, so that it does not keep the cores busy.
pub const SWEEP_TIME: Duration = Duration::from_secs(30);
/// The time for a verdict in the gallery. The next preview waits behind it.
pub const PREVIEW_TIME: Duration = Duration::from_secs(2);

/// A play with this many unsaved moves of the user's is worth a question before it is lost.
pub const LONG_PLAY: usize = 10;

/// The most models of the folder that the gallery lists. Nobody scrolls through more.
pub const MOST_GALLERY_FILES: usize = 1000;

/// The most values of a sweep. No window has as many columns.
pub const MOST_PLOTTED_VALUES: usize = 500;

/// The columns and rows that the Play view's panels need.
pub const LEAST_WINDOW: (u16, u16) = (60, 20);

/// The most edges in a drawing. More cannot be read, and laying them out would take over a frame.
pub const MOST_DRAWN_EDGES: usize = 400;
/// The longest name of a vertex in a drawing, in cells, so that two fit side by side in 80 columns.
pub const LONGEST_DRAWN_NAME: usize = 30;
