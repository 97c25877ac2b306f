//! Reads energy games: `N;` with the highest id, then `id MAX|MIN target:weight,... ["name"];`.

mod scanner;

use rustc_hash::FxHashMap;

use self::scanner::Scanner;
use super::Reading;
use crate::format::draft::Draft;
use crate::format::{Fault, limits};
use crate::model::number::bit_size;
use crate::model::text::{counted, quoted};
use crate::model::{Edge, Kind, LabelId, Model, VertexId, WeightId};

/// The vertex of an id whose row has not been read.
const NO_ROW: VertexId = VertexId(u32::MAX);

/// Whether `text` starts with a header and the beginning of a row.
pub fn starts_game(text: &str) -> bool {
    let mut scanner = Scanner::new(text);
    header(&mut scanner).is_ok() && scanner.natural(usize::MAX).is_some() && scanner.owner().is_ok()
}

/// The highest id. The word `arena` may come before it, and a number without meaning after it.
fn header(scanner: &mut Scanner) -> Result<usize, Fault> {
    let highest = id(scanner, limits::STATES - 1)?;
    scanner.natural(usize::MAX);
    scanner.expect(b';')?;
    Ok(highest)
}

#[inline]
fn id(scanner: &mut Scanner, highest: usize) -> Result<usize, Fault> {
    let id = scanner.natural(highest);
    id.ok_or_else(|| scanner.expected(&format!("a vertex id from 0 to {highest}")))
}

/// Reads a game in which every vertex is critical, and the first row is the start.
pub fn read(reading: &mut Reading) -> Result<Model, Fault> {
    let mut scanner = Scanner::new(&reading.source.text);
    let highest = header(&mut scanner)?;
    reading.store((highest + 1) * size_of::<VertexId>())?;
    let mut reader = Reader {
        scanner,
        reading,
        highest,
        draft: Draft::default(),
        vertex_of: vec![NO_ROW; highest + 1],
        small_weights: FxHashMap::default(),
    };
    // Each edge has a colon. A table that is reserved is not copied while it grows.
    let edges = reader.reading.source.text.bytes().filter(|&byte| byte == b':').count();
    let affordable = reader.reading.budget.memory_bytes() / limits::BYTES_PER_GAME_PART;
    reader.draft.edges.reserve_exact(edges.min(affordable));
    while reader.scanner.peek().is_some() {
        reader.row()?;
    }
    reader.finish()
}

struct Reader<'a, 'b> {
    scanner: Scanner<'a>,
    reading: &'b mut Reading<'a>,
    highest: usize,
    /// The targets of its edges hold the file's ids until every row is known.
    draft: Draft,
    /// For each of the file's ids.
    vertex_of: Vec<VertexId>,
    /// Spares nearly all edges the making and hashing of a rational.
    small_weights: FxHashMap<i64, WeightId>,
}

impl Reader<'_, '_> {
    fn row(&mut self) -> Result<(), Fault> {
        self.reading.store(limits::BYTES_PER_GAME_PART)?;
        let span = self.scanner.at..self.scanner.at + 1;
        let row = id(&mut self.scanner, self.highest)?;
        if self.vertex_of[row] != NO_ROW {
            return Err(Fault::new(format!("vertex {row} has two rows")).at(span));
        }
        let from = self.draft.new_vertex(row);
        self.vertex_of[row] = from;
        self.draft.slots[from].critical = true;
        self.draft.slots[from].owner = self.scanner.owner()?;
        let mut degree = 0;
        while !matches!(self.scanner.peek(), Some(b';' | b'"')) {
            if degree > 0 && !self.scanner.eat(b',') {
                break;
            }
            self.reading.store(limits::BYTES_PER_GAME_PART)?;
            let to = VertexId::new(id(&mut self.scanner, self.highest)?);
            self.scanner.expect(b':')?;
            let weight = self.weight()?;
            self.draft.link(from, Edge { label: LabelId(degree), weight, to }, &span)?;
            degree += 1;
        }
        self.scanner.skip_name()?;
        self.scanner.expect(b';')
    }

    #[inline]
    fn weight(&mut self) -> Result<WeightId, Fault> {
        let Some(small) = self.scanner.small_weight() else {
            let weight = self.scanner.weight()?;
            self.reading.store(limits::BYTES_PER_WEIGHT + bit_size(&weight) / 8)?;
            return Ok(self.draft.weight(weight));
        };
        if let Some(&known) = self.small_weights.get(&small) {
            return Ok(known);
        }
        self.reading.store(limits::BYTES_PER_WEIGHT)?;
        let weight = self.draft.weight(small.into());
        self.small_weights.insert(small, weight);
        Ok(weight)
    }

    fn finish(mut self) -> Result<Model, Fault> {
        if let Some(missing) = self.vertex_of.iter().position(|&vertex| vertex == NO_ROW) {
            let (rows, highest) = (counted(self.draft.slots.len(), "row"), self.highest);
            return Err(Fault::new(format!(
                "the file is cut short: it has {rows}, and none for vertex {missing}"
            ))
            .help(format!(
                "the first number is the highest id, so each of 0 to {highest} needs a row"
            )));
        }
        for edge in &mut self.draft.edges {
            edge.edge.to = self.vertex_of[edge.edge.to.index()];
        }
        if let Some(at) = self.scanner.stray {
            self.reading.warn("strays", |source| {
                let stray = quoted(&source.text[at..source.text.ceil_char_boundary(at + 1)]);
                let line = source.line_of(at);
                format!("as in EGSolver, stray characters are ignored: {stray} on line {line}")
            });
        }
        self.draft.finish(Kind::Game, VertexId(0))
    }
}
