//! Owns the real terminal: sets it up, runs the event loop, and restores it however that ends.

use std::io::{self, Write};
use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, Receiver};
use std::time::{Duration, Instant};

use crossterm::cursor::Show;
use crossterm::event::{DisableMouseCapture, EnableMouseCapture};
use crossterm::terminal::{
    Clear, ClearType, EnterAlternateScreen, LeaveAlternateScreen, disable_raw_mode, enable_raw_mode,
};
use ratatui::Terminal;
use ratatui::backend::CrosstermBackend;

use super::app::{App, JobControl, Start};
use super::editor::Edit;
use super::event::Event;
use super::limits::{FIRST_FRAME_WAIT, FRAME_WAIT, SAVE_WAIT};
use super::sender::EventSender;
use super::{Look, screen, signals};

static IS_SET_UP: AtomicBool = AtomicBool::new(false);
static HAS_PANICKED: AtomicBool = AtomicBool::new(false);
/// Held while the terminal's keys are being read.
static KEYBOARD: Mutex<()> = Mutex::new(());
/// Held while an editor has the terminal, so that our reader does not begin again.
static LENT: Mutex<()> = Mutex::new(());

/// How often an editor is asked whether it has ended.
const EDITOR_POLL: Duration = Duration::from_millis(20);

fn set_up() -> io::Result<()> {
    enable_raw_mode()?;
    IS_SET_UP.store(true, Ordering::SeqCst);
    let clear = Clear(ClearType::All);
    crossterm::execute!(io::stdout(), EnterAlternateScreen, clear, EnableMouseCapture)
}

fn restore() {
    if IS_SET_UP.swap(false, Ordering::SeqCst) {
        let _ = crossterm::execute!(io::stdout(), DisableMouseCapture, LeaveAlternateScreen, Show);
        let _ = disable_raw_mode();
    }
}

/// Runs the explorer, and returns what it has to say after it has left the screen.
pub fn run(start: Start, look: Look) -> io::Result<Option<String>> {
    let (channel, inbox) = mpsc::channel();
    let events = EventSender::new(channel, || Event::Interrupted);
    let report_panic = std::panic::take_hook();
    std::panic::set_hook(Box::new(move |panic| {
        HAS_PANICKED.store(true, Ordering::SeqCst);
        restore();
        report_panic(panic);
    }));
    signals::forward(&events)?;
    let mut app = App::new(start, events.clone());
    let outcome = set_up().and_then(|()| {
        events.spawn(forward_input);
        event_loop(&mut app, &inbox, look)
    });
    restore();
    finish_saving(&mut app, &inbox);
    let parting_note = app.rescue();
    match outcome {
        Ok(()) if HAS_PANICKED.load(Ordering::SeqCst) => Err(io::Error::other(format!(
            "the solver failed. {}",
            parting_note.unwrap_or_default()
        ))),
        Err(error) if !signals::is_stdout_closed() => Err(error),
        Ok(()) | Err(_) => Ok(parting_note),
    }
}

fn forward_input(events: &EventSender<Event>) {
    let read = || {
        drop(LENT.lock());
        let _reading = KEYBOARD.lock();
        crossterm::event::read()
    };
    while let Ok(input) = read() {
        events.send(Event::Terminal(input));
    }
    events.send(Event::Interrupted);
}

/// Gives the terminal to the user's editor until that ends. What happens meanwhile is handled then.
fn run_editor(edit: &Edit, app: &mut App, inbox: &Receiver<Event>) -> io::Result<()> {
    let lent = LENT.lock();
    // Our reader would take the editor's keys. Where it cannot be woken, it takes one.
    for _ in (0..10).take_while(|_| KEYBOARD.try_lock().is_err()) {
        signals::wake_reader();
        std::thread::sleep(EDITOR_POLL);
    }
    restore();
    let ((name, mut command), mut waiting) = (edit.command(), Vec::new());
    let status = command.spawn().and_then(|mut editor| {
        loop {
            if let Some(status) = editor.try_wait()? {
                return Ok(status);
            }
            match inbox.recv_timeout(EDITOR_POLL) {
                // The shell waits for all of the job to stop.
                Ok(Event::Suspended) => signals::stop_process(),
                Ok(Event::Continued) | Err(_) => {}
                Ok(event) => waiting.push(event),
            }
        }
    });
    set_up()?;
    drop(lent);
    let problem = match status {
        Ok(status) => (!status.success()).then(|| status.to_string()),
        Err(error) => Some(error.to_string()),
    };
    if let (Some(problem), Some(explorer)) = (problem, &mut app.explorer) {
        explorer
            .notify(format!("The editor `{name}` failed ({problem}). $EDITOR says which to use."));
    }
    for event in waiting {
        app.handle(event, Instant::now());
    }
    Ok(())
}

/// Waits for a trace that is being written, so that leaving does not cut the file short.
fn finish_saving(app: &mut App, inbox: &Receiver<Event>) {
    let deadline = Instant::now() + SAVE_WAIT;
    while app.is_saving()
        && let Ok(event) = inbox.recv_timeout(deadline.saturating_duration_since(Instant::now()))
    {
        if matches!(event, Event::File(..)) {
            app.handle(event, Instant::now());
        }
    }
}

/// Drops output once the terminal is restored, so that no frame lands on a panic's message.
struct Screen(io::BufWriter<io::Stdout>);

impl Write for Screen {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if IS_SET_UP.load(Ordering::SeqCst) { self.0.write(bytes) } else { Ok(bytes.len()) }
    }

    fn flush(&mut self) -> io::Result<()> {
        self.0.flush()
    }
}

fn event_loop(app: &mut App, inbox: &Receiver<Event>, look: Look) -> io::Result<()> {
    // Dropping a terminal prints to standard error if the screen is gone, and that would panic.
    let mut terminal = std::mem::ManuallyDrop::new(Terminal::new(CrosstermBackend::new(Screen(
        io::BufWriter::with_capacity(1 << 16, io::stdout()),
    )))?);
    let mut longest_wait = FIRST_FRAME_WAIT;
    loop {
        catch_up(app, inbox, longest_wait);
        if app.has_quit {
            return Ok(());
        }
        if let Some(edit) = app.edit.take() {
            run_editor(&edit, app, inbox)?;
            terminal.swap_buffers();
            continue;
        }
        match app.job_control.take() {
            Some(JobControl::StopJob) => {
                restore();
                signals::stop_job();
            }
            Some(JobControl::StopProcess) => {
                restore();
                signals::stop_process();
            }
            // After `bg` there is nothing to do but wait for `fg`.
            Some(JobControl::Resume) if signals::is_in_background() => signals::stop_process(),
            Some(JobControl::Resume) => {
                // After SIGSTOP the terminal counts as set up, but a shell has reset it.
                restore();
                set_up()?;
                // This forgets the last frame, so that the next is drawn in full.
                terminal.swap_buffers();
            }
            None => {}
        }
        terminal.draw(|frame| screen::draw(frame, app, look))?;
        sleep_until_change(app, inbox);
        app.tick(Instant::now());
        longest_wait = FRAME_WAIT;
    }
}

/// Handles the events that are there, and those that other threads owe, for at most `longest_wait`.
fn catch_up(app: &mut App, inbox: &Receiver<Event>, longest_wait: Duration) {
    let deadline = Instant::now() + longest_wait;
    while !app.has_quit {
        let Some(left) = deadline.checked_duration_since(Instant::now()) else { return };
        let wait = if app.is_answering() { left } else { Duration::ZERO };
        let Ok(event) = inbox.recv_timeout(wait) else { return };
        app.handle(event, Instant::now());
    }
}

/// Returns at the app's next wakeup, or after an event that may have changed the screen.
fn sleep_until_change(app: &mut App, inbox: &Receiver<Event>) {
    loop {
        let event = match app.next_wakeup() {
            Some(at) => inbox.recv_timeout(at.saturating_duration_since(Instant::now())).ok(),
            None => Some(inbox.recv().unwrap_or(Event::Interrupted)),
        };
        let Some(event) = event else { return };
        if app.handle(event, Instant::now()) {
            return;
        }
    }
}
