//! How long the explorer waits and works, and how much it shows.

use std::time::Duration;

/// Of each thread. Expressions are evaluated recursively, and the default is small.
pub const STACK_BYTES: usize = 16 << 20;

/// How long a frame waits for the solver's replies, so that it need not be drawn twice.
pub const FRAME_WAIT: Duration = Duration::from_millis(6);
/// The first frame waits longer, so that a small model opens with its verdict.
pub const FIRST_FRAME_WAIT: Duration = Duration::from_millis(30);
/// Between two moves that the user did not make, so that the eye can follow.
pub const MOVE_INTERVAL: Duration = Duration::from_millis(450);
/// Between two frames that show a solve's progress: it looks alive, and costs next to nothing.
pub const PROGRESS_INTERVAL: Duration = Duration::from_millis(200);
/// Between the change of a file and its reload, since an editor's save is often several events.
pub const RELOAD_DELAY: Duration = Duration::from_millis(60);
/// For a save that is under way at an interrupt. A disk that takes longer may never answer.
pub const SAVE_WAIT: Duration = Duration::from_secs(5);

/// For one request to the solver. All later ones wait behind it.
pub const ANSWER_TIME: Duration = Duration::from_secs(5);
/// The same if there is no verdict, when a longer search would most likely fail too.
pub const ANSWER_TIME_WITHOUT_VERDICT: Duration = Duration::from_millis(300);
/// For the tightest bound if there is no deadline, so that the explorer falls idle soon.
pub const OPTIMUM_TIME: Duration = Duration::from_secs(10);
/// For the figures of all moves of one position, so that the explorer falls idle soon.
pub const RANKING_TIME: Duration = Duration::from_secs(12);
/// For a play to a condition if there is no deadline. The machine's moves wait behind it.
pub const SEEKING_TIME: Duration = Duration::from_secs(10);
/// For a short policy if there is no deadline. Its own fixed effort usually ends it far sooner.
pub const LEARNING_TIME: Duration = Duration::from_secs(60);
/// For all values of a sweep if there is no deadline, so that hard ones do not keep the cores busy.
pub const SWEEP_TIME: Duration = Duration::from_secs(30);
/// Of the loop that forces a competitive ratio, in the trace: enough to see the gauges repeat.
pub const LAPS_SHOWN: u8 = 3;
/// For a verdict in the gallery. The next preview waits behind it.
pub const PREVIEW_TIME: Duration = Duration::from_secs(2);

/// Of the positions that the solver judges in one request, in the units of `Position::effort`:
/// about 2 ms, so that a request for the current position does not wait long.
pub const EVALUATION_BATCH: usize = 2_000;
/// Of the moves of a trace that come in together, in the same units: progress shows about twenty
/// times a second.
pub const REPLAY_BATCH: usize = 50_000;
/// The positions this far before the cursor can be on the screen, so they are judged first.
pub const POSITIONS_IN_SIGHT: usize = 200;
/// A play with this many unsaved moves of the user's is worth a question before it is lost.
pub const LONG_PLAY: usize = 10;

/// Of the folder's models in the gallery. Nobody scrolls through more.
pub const MOST_GALLERY_FILES: usize = 1000;
/// Of these, how many are in sight at first. More would push the examples off a small screen.
pub const GALLERY_FILES_IN_SIGHT: usize = 6;
/// In bytes, of a table in the prompt for parameters, which is one line.
pub const LONGEST_EDITED_TABLE: usize = 400;
/// The gallery tells a model by this much of a file's start, since reading all could take long.
pub const SNIFFED_BYTES: u64 = 1 << 16;

/// Of a sweep. No window has as many columns.
pub const MOST_PLOTTED_VALUES: usize = 500;
/// A default range goes at least this many steps beyond a value, to show a trend. More would make
/// a model explode whose parameter is a small size.
pub const LEAST_SWEEP_REACH: usize = 3;
/// And at most this many to each side, so that every value has columns of its own.
pub const MOST_SWEEP_REACH: usize = 12;

/// The columns and rows that the Play view's panels need.
pub const LEAST_WINDOW: (u16, u16) = (60, 20);
/// No screen shows more of one text, and wrapping a huge one at every frame would be slow.
pub const MOST_WRAPPED_BYTES: usize = 8000;

/// Of a name in the table of a strategy, in cells, so that a row fits in 80 columns.
pub const WIDEST_TABLE_CELL: usize = 24;

/// Of one drawing of a graph. More cannot be read, and laying them out would take over a frame.
pub const MOST_DRAWN_EDGES: usize = 400;
/// Of a vertex's name in a drawing, in cells, so that two fit side by side in 80 columns.
pub const LONGEST_DRAWN_NAME: usize = 30;
/// The same in a table that is short of room, where six or so stand side by side.
pub const LONGEST_BRIEF_NAME: usize = 16;
/// Of a label that holds several moves, in cells. A longer one is harder to read than two rows.
pub const WIDEST_FOLDED_LABEL: i32 = 44;
/// A round of the game on pairs has the most: an input, Eve's output and the rival's.
pub const MOST_MOVES_IN_A_ROUND: usize = 3;
/// Ahead of the focus. The states of a further round would bury those that matter.
pub const MOST_ROUNDS_IN_A_TABLE: usize = 3;
/// A tree of up to this many windows' height scrolls, and so never jumps. In a higher one, most
/// targets would be out of sight, so only the neighbourhood is laid out.
pub const MOST_SCROLLED_WINDOWS: i32 = 2;
/// Of a wire outside the tree, in cells. The eye finds a name sooner than the end of a longer one.
pub const LONGEST_WIRE: i32 = 64;
