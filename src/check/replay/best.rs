//! The best value of an input: the highest value of an accepted pair with that input.
//!
//! A block that repeats often is not unfolded. The best totals from state to state across it form
//! a matrix, and the matrix of twice as many laps is its square, with max for sum and joining for
//! product.

use dashu_int::UBig;
use rustc_hash::FxHashMap;

use super::arithmetic::{Arithmetic, Span, Stretch, natural};
use super::runs::{Reader, Run, Runs, keep_best};
use super::work;
use crate::check::limits::{
    FEW_REPEATS, LOOP_WORK, MOST_UNFOLDED_ROUNDS, SET_ASIDE_BITS, UNFOLDING_WORK,
};
use crate::model::{Budget, Folded, Measure, Model, Number, Stop, VertexId};

/// What Eve could have reached had she known the whole input.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Hindsight {
    pub best: Number,
    /// Outputs that reach it. `None` if the input is too long to unfold.
    pub outputs: Option<Folded<String>>,
}

/// The best value of `input`. `None` outside the domain, and in a game, which has none. In a
/// contract it is that of the runs that keep the assumptions and the guarantees, and end in a
/// critical state.
pub fn hindsight(
    model: &Model,
    measure: &Measure,
    input: &Folded<String>,
    budget: &Budget,
) -> Result<Option<Hindsight>, Stop> {
    let arithmetic = Arithmetic::new(model, measure);
    let mut found = Err(Stop::Size);
    if input.len() <= UBig::from(MOST_UNFOLDED_ROUNDS) {
        found = best_run(Reader::remembering(model, &arithmetic), input, Repeats::Unfold, budget);
    }
    if let Err(Stop::Size) = found {
        found = best_run(Reader::new(model, &arithmetic), input, Repeats::Square, budget);
    }
    Ok(found?.map(|run| Hindsight {
        best: arithmetic.number(&run.stretch),
        outputs: run.outputs.map(|outputs| Folded::from_items(&outputs)),
    }))
}

/// The total of a best accepted run on `input`. `None` outside the domain.
pub fn best_total(
    model: &Model,
    arithmetic: &Arithmetic,
    input: &Folded<String>,
    budget: &Budget,
) -> Result<Option<Stretch>, Stop> {
    let found = best_run(Reader::new(model, arithmetic), input, Repeats::Square, budget)?;
    Ok(found.map(|run| run.stretch))
}

/// What is done with a block that repeats often.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Repeats {
    Unfold,
    Square,
}

struct BestRun {
    stretch: Stretch,
    outputs: Option<Vec<String>>,
}

fn best_run(
    reader: Reader,
    input: &Folded<String>,
    repeats: Repeats,
    budget: &Budget,
) -> Result<Option<BestRun>, Stop> {
    let model = reader.model;
    if !model.has_words() {
        return Ok(None);
    }
    if reader.arithmetic.is_too_long(&(input.len() * model.kind.steps_per_round())) {
        return Err(Stop::Size);
    }
    let limited = budget.with_work(UNFOLDING_WORK, Stop::Size);
    let mut reading =
        Reading { reader, shared: Vec::new(), runs: Runs::at(model.initial), budget: limited };
    for (block, times) in &input.blocks {
        // With fewer laps than states, even the first matrix may cost more than unfolding.
        let is_often = *times > UBig::from(FEW_REPEATS.max(model.arena.vertex_count()));
        if repeats == Repeats::Square && is_often {
            reading.square_or_unfold(block, times)?;
        } else {
            reading.unfold(block, times)?;
        }
    }
    let Reading { reader, mut shared, runs, .. } = reading;
    let Some(best) = runs.best_accepted(model) else { return Ok(None) };
    shared.push(Stretch { total: best.total.clone(), span: runs.span.clone() });
    let stretch = Stretch::chain(&shared, &Stretch::clone, budget)?;
    Ok(Some(BestRun { stretch, outputs: reader.outputs_of(best) }))
}

/// The runs on the input so far.
struct Reading<'a> {
    reader: Reader<'a>,
    /// The beginning that all runs share, in parts. `runs` counts from its end.
    shared: Vec<Stretch>,
    runs: Runs,
    budget: Budget,
}

impl Reading<'_> {
    fn unfold(&mut self, block: &[String], times: &UBig) -> Result<(), Stop> {
        let times = usize::try_from(times).map_err(|_| Stop::Size)?;
        for input in std::iter::repeat_n(block, times).flatten() {
            self.reader.read(&mut self.runs, input, &self.budget)?;
            if let [only] = self.runs.runs.as_mut_slice()
                && self.runs.span.bits() > SET_ASIDE_BITS
            {
                let total = std::mem::take(&mut only.total);
                let span = std::mem::replace(&mut self.runs.span, Span::empty());
                self.shared.push(Stretch { total, span });
            }
        }
        Ok(())
    }

    fn square_or_unfold(&mut self, block: &[String], times: &UBig) -> Result<(), Stop> {
        match self.after_squaring(block, times) {
            Ok(runs) => self.runs = runs,
            Err(Stop::Size) if times * block.len() <= UBig::from(MOST_UNFOLDED_ROUNDS) => {
                self.unfold(block, times)?;
            }
            Err(stop) => return Err(stop),
        }
        Ok(())
    }

    fn after_squaring(&mut self, block: &[String], times: &UBig) -> Result<Runs, Stop> {
        let budget = &self.budget.with_work(LOOP_WORK, Stop::Size);
        let mut matrix = Matrix::of_one_lap(&mut self.reader, &self.runs, block, budget)?;
        let (mut runs, times) = (self.runs.clone(), natural(times));
        for bit in 0..times.bits() {
            if bit > 0 {
                matrix = matrix.squared(budget)?;
            }
            if times.bit(bit) {
                runs.runs = matrix.extend(&runs.runs, &runs.span, budget)?;
                runs.span = runs.span.then(&matrix.span);
            }
        }
        Ok(runs)
    }
}

/// For each state, the best runs from it across some laps of a block. Each state at which one of
/// them ends has a row too.
struct Matrix {
    rows: FxHashMap<VertexId, Vec<Run>>,
    span: Span,
}

impl Matrix {
    /// Has the rows of the states that `from` reaches in whole laps.
    fn of_one_lap(
        reader: &mut Reader,
        from: &Runs,
        block: &[String],
        budget: &Budget,
    ) -> Result<Self, Stop> {
        let mut matrix = Self { rows: FxHashMap::default(), span: Span::empty() };
        let mut pending: Vec<_> = from.runs.iter().map(|run| run.at).collect();
        let mut entries = 0;
        while let Some(state) = pending.pop() {
            if matrix.rows.contains_key(&state) {
                continue;
            }
            let mut lap = Runs::at(state);
            for input in block {
                reader.read(&mut lap, input, budget)?;
            }
            entries += lap.runs.len();
            work::check_memory(entries, lap.span.bits(), budget)?;
            pending.extend(lap.runs.iter().map(|run| run.at));
            matrix.rows.insert(state, lap.runs);
            matrix.span = lap.span;
        }
        Ok(matrix)
    }

    /// The best ways in which `runs`, which took the steps of `span`, go on across these laps.
    fn extend(&self, runs: &[Run], span: &Span, budget: &Budget) -> Result<Vec<Run>, Stop> {
        let (mut extended, bits) = (Vec::new(), span.bits() + self.span.bits());
        for run in runs {
            let row = &self.rows[&run.at];
            work::multiplications(row.len(), bits, budget)?;
            work::check_memory(extended.len() + row.len(), bits, budget)?;
            for later in row {
                extended.push(Run::new(later.at, span.join(&run.total, &self.span, &later.total)));
            }
        }
        keep_best(&mut extended);
        extended.shrink_to_fit();
        Ok(extended)
    }

    fn squared(&self, budget: &Budget) -> Result<Self, Stop> {
        let span = self.span.then(&self.span);
        let (mut rows, mut entries) = (FxHashMap::default(), 0);
        for (&state, row) in &self.rows {
            work::additions(1, 0, budget)?;
            let row = self.extend(row, &self.span, budget)?;
            entries += row.len();
            work::check_memory(entries, span.bits(), budget)?;
            rows.insert(state, row);
        }
        Ok(Self { rows, span })
    }
}
