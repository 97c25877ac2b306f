//! Styles, and the last pass over a frame that removes colour or non-ASCII characters.
//!
//! Only the terminal's own palette is used, on its own background, so dark and light both work.
//! Colour never says anything that a glyph or a word does not.

use ratatui::buffer::Buffer;
use ratatui::style::{Color, Modifier, Style};
use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

use crate::model::Player;
use crate::model::text::printable;

pub const PLAIN: Style = Style::new();
pub const STRONG: Style = PLAIN.add_modifier(Modifier::BOLD);
pub const FAINT: Style = PLAIN.add_modifier(Modifier::DIM);
pub const CHOSEN: Style = PLAIN.add_modifier(Modifier::REVERSED);
pub const FOUND: Style = STRONG.add_modifier(Modifier::UNDERLINED);
pub const GOOD: Style = PLAIN.fg(Color::Green);
pub const BAD: Style = PLAIN.fg(Color::Red);

pub fn player(player: Player) -> Style {
    PLAIN.fg(if player == Player::Adam { Color::Magenta } else { Color::Cyan })
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Look {
    pub is_ascii: bool,
    pub is_colourless: bool,
}

impl Look {
    pub fn apply(self, buffer: &mut Buffer) {
        for cell in &mut buffer.content {
            if self.is_colourless {
                cell.fg = Color::Reset;
            }
            if let Some(glyph) =
                cell.symbol().chars().next().filter(|_| self.is_ascii && !cell.symbol().is_ascii())
            {
                cell.set_char(ascii(glyph));
            }
        }
    }
}

fn ascii(glyph: char) -> char {
    match glyph {
        '─' => '-',
        '━' => '=',
        '│' => '|',
        '╌' | '·' => '.',
        '╎' => ':',
        '┃' | '┏' | '┓' | '┗' | '┛' | '┣' | '┫' | '┳' | '┻' | '╋' => '#',
        '\u{2500}'..='\u{257f}' => '+',
        '►' | '→' => '>',
        '←' | '◄' => '<',
        '▲' | '↑' => '^',
        '▼' | '↓' => 'v',
        '●' => '@',
        '○' => 'o',
        '✗' => 'x',
        '◆' => '*',
        '…' => '~',
        '↪' => '&',
        _ => '?',
    }
}

/// A name made safe to draw, and cut to `width` cells.
pub fn fit(text: &str, width: usize) -> String {
    let text = printable(&text[..text.floor_char_boundary(width.saturating_mul(16))]);
    if text.width() <= width {
        return text.into_owned();
    }
    let mut used = 0;
    let fits = |c: &char| {
        used += c.width().unwrap_or(0);
        used < width
    };
    text.chars().take_while(fits).chain((width > 0).then_some('…')).collect()
}

/// Like [`fit`], and filled up with spaces.
pub fn pad(text: &str, width: usize) -> String {
    let text = fit(text, width);
    format!("{text}{}", " ".repeat(width.saturating_sub(text.width())))
}
