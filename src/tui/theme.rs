//! Styles, and the last pass over a frame that removes colour or non-ASCII characters.
//!
//! Only the terminal's own palette is used, on its own background, so dark and light both work.
//! Colour never says anything that a glyph or a word does not.

use ratatui::buffer::Buffer;
use ratatui::style::{Color, Modifier, Style};
use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

use crate::model::Player;
use crate::model::rules::Colour;
use crate::model::text::printable;

pub const PLAIN: Style = Style::new();
pub const STRONG: Style = PLAIN.add_modifier(Modifier::BOLD);
pub const FAINT: Style = PLAIN.add_modifier(Modifier::DIM);
pub const CHOSEN: Style = PLAIN.add_modifier(Modifier::REVERSED);
pub const FOUND: Style = STRONG.add_modifier(Modifier::UNDERLINED);
pub const GOOD: Style = PLAIN.fg(Color::Green);
pub const BAD: Style = PLAIN.fg(Color::Red);
/// What the chosen move would bring about.
pub const GHOST: Style = PLAIN.fg(Color::Yellow);

/// The style of a cell of a scene.
pub fn scene(colour: Option<Colour>) -> Style {
    match colour {
        None => PLAIN,
        Some(Colour::Grey) => FAINT,
        Some(Colour::Red) => BAD,
        Some(Colour::Green) => GOOD,
        Some(Colour::Yellow) => PLAIN.fg(Color::Yellow),
        Some(Colour::Blue) => PLAIN.fg(Color::Blue),
        Some(Colour::Magenta) => PLAIN.fg(Color::Magenta),
        Some(Colour::Cyan) => PLAIN.fg(Color::Cyan),
    }
}

/// The colour of a side.
pub fn player(player: Player) -> Style {
    PLAIN.fg(if player == Player::Adam { Color::Magenta } else { Color::Cyan })
}

/// What the terminal cannot or should not show.
#[derive(Clone, Copy, Debug, Default)]
pub struct Look {
    pub is_ascii: bool,
    pub is_colourless: bool,
}

impl Look {
    /// Removes colour or non-ASCII characters from a finished frame, as asked.
    pub fn apply(self, buffer: &mut Buffer) {
        for cell in &mut buffer.content {
            if self.is_colourless {
                cell.fg = Color::Reset;
            }
            if self.is_ascii
                && !cell.symbol().is_ascii()
                && let Some(glyph) = cell.symbol().chars().next()
            {
                cell.set_char(ascii(glyph));
            }
        }
    }
}

fn ascii(glyph: char) -> char {
    match glyph {
        '─' => '-',
        '━' | '⇒' => '=',
        '│' => '|',
        '╌' | '·' => '.',
        '╎' => ':',
        '┃' | '┏' | '┓' | '┗' | '┛' | '┣' | '┫' | '┳' | '┻' | '╋' => '#',
        '\u{2500}'..='\u{257f}' => '+',
        '█' => '#',
        '▒' => '%',
        '▁' => '_',
        '▂' | '▃' => '.',
        '▄' | '▅' => '=',
        '▆' | '▇' => 'H',
        '►' | '→' => '>',
        '←' | '◄' => '<',
        '▲' | '↑' => '^',
        '▼' | '↓' => 'v',
        '●' => '@',
        '○' => 'o',
        '✗' => 'x',
        '◆' | '★' => '*',
        '…' => '~',
        '↪' => '&',
        '↺' => '"',
        _ => '?',
    }
}

/// A name made safe to draw, and cut to `width` cells.
pub fn fit(text: &str, width: usize) -> String {
    // Sixteen bytes a cell are plenty, so the rest of a huge text need not be read.
    let text = printable(&text[..text.floor_char_boundary(width.saturating_mul(16))]);
    if text.width() <= width {
        return text.into_owned();
    }
    if width == 0 {
        return String::new();
    }
    let (mut cut, mut used) = (String::new(), 0);
    for character in text.chars() {
        used += character.width().unwrap_or(0);
        if used >= width {
            break;
        }
        cut.push(character);
    }
    cut + "…"
}

/// Like [`fit`], and filled up with spaces.
pub fn pad(text: &str, width: usize) -> String {
    let text = fit(text, width);
    format!("{text}{}", " ".repeat(width.saturating_sub(text.width())))
}
