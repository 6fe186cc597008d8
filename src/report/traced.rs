//! The rows of a `#[prove]` function: one for each input, place in the source and name, however often it is passed.

use super::explanation::TableRow;
use super::shares::shares;
use crate::arith::interval::Interval;
use crate::arith::layout::Layout;
use crate::arith::text::Text;
use crate::ops::op::Op;
use crate::plan::given::Given;
use crate::plan::replay::Replay;
use crate::trace::code::{At, Key};
use crate::trace::heap::{Home, Value};
use crate::trace::record::{NONE, Role};
use alloc::collections::BTreeMap;
use alloc::string::{String, ToString};
use alloc::{format, vec::Vec};

/// What a row is of.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
enum Subject {
    Input(String),
    /// A place in the source. One that stores may store both reals and integers, in several formats.
    Site(At, Option<(u32, u32)>),
    /// All the steps of a callee.
    Call(At),
    Name(u64, &'static str),
}

#[derive(Default)]
struct Row {
    words: String,
    steps: Vec<usize>,
    /// The fraction bits of a variable, which may be more than those of the steps that give its values.
    p: u32,
    share: f64,
}

fn subject(replay: &Replay, at: usize) -> Option<(Subject, String)> {
    let (node, step) = (&replay.nodes[at], &replay.steps[at]);
    let source = || replay.function.code.sources[node.blame as usize].0.replace('`', "");
    let is_truth = matches!(step.op, Op::Compare(_) | Op::Discrete(crate::ops::discrete::Discrete::Equal));
    match node.role {
        _ if replay.known[at].dead || is_truth => None,
        Role::Input(_) if !node.real && step.facts.span.hi <= 1 => None,
        Role::Input(id) => {
            let given = Given::of(&replay.values, id, step.facts.span, 0);
            let name = given.map_or_else(|| replay.name(id), |given| given.name(&mut Text::new()).as_str().into());
            Some((Subject::Input(name.clone()), name))
        }
        Role::Plain | Role::Index if node.frozen.is_some() => {
            Some((Subject::Call(node.blame), format!("inside {}", source())))
        }
        Role::Plain if node.site != NONE => {
            let layout = step.op.limits().map(|_| (step.facts.layout.q, step.facts.layout.p));
            Some((Subject::Site(node.site, layout), source()))
        }
        Role::Plain | Role::Index | Role::Ordered | Role::Path | Role::Choice(_) => None,
    }
}

/// Gives each name to the row of the place that computes its values, or else a row of its own.
fn name(replay: &Replay, rows: &mut BTreeMap<Subject, Row>) {
    let mut names: BTreeMap<_, Row> = BTreeMap::new();
    for value in &replay.values {
        let Value::Entry(Key(place, name), value, NONE) = *value else { continue };
        let row = names.entry((place, name)).or_default();
        for id in replay.numbers(value) {
            row.steps.extend(replay.step_of(id));
            if let Value::Number(_, Home::Inner(site)) = replay.values[id as usize] {
                row.p = row.p.max(replay.sites.get(site as usize).map_or(0, |site| site.p));
            }
        }
    }
    for ((place, name), row) in names {
        let mut subjects = row.steps.iter().map(|at| subject(replay, *at).map(|(subject, _)| subject));
        let Some(first) = subjects.next() else { continue };
        match first.filter(|first| subjects.all(|other| other.as_ref() == Some(first))) {
            Some(site @ Subject::Site(..)) if let Some(own) = rows.get_mut(&site) => {
                if own.words != name && !own.words.starts_with(&format!("{name} = ")) {
                    own.words = format!("{name} = {}", own.words);
                }
            }
            Some(Subject::Input(input)) if input == name => {}
            _ if row.steps.iter().all(|at| !replay.nodes[*at].real && replay.steps[*at].facts.span.bits() <= 1) => {}
            _ => _ = rows.insert(Subject::Name(place, name), Row { words: name.into(), ..row }),
        }
    }
}

fn row(replay: &Replay, subject: &Subject, Row { words, steps, p, share }: Row) -> TableRow {
    let facts = || steps.iter().map(|at| &replay.steps[*at].facts);
    let values = facts().map(|facts| facts.values()).reduce(Interval::hull).unwrap_or(Interval::ZERO);
    let p = facts().map(|facts| facts.layout.p).fold(p, u32::max);
    let q = facts().map(|facts| facts.span.bits().saturating_sub(facts.layout.p)).max().unwrap_or(0);
    let (first, is_real) = (&replay.steps[steps[0]], steps.iter().any(|at| replay.nodes[*at].real));
    let declared = is_real && first.op.limits().is_some() && !matches!(subject, Subject::Call(_) | Subject::Name(..));
    let layout = Layout::word(if declared { first.facts.layout.q } else { q }, p);
    let format = match subject {
        Subject::Call(_) => "its own".into(),
        _ if is_real => layout.to_string(),
        _ => format!("integer, {} bits", q.max(1) + u32::from(values.lo < 0.0)),
    };
    let room = declared.then(|| (Interval::of(layout.span(), p), layout.q.saturating_sub(q)));
    TableRow { step: None, expression: words, format, values, room, share: Some(share) }
}

/// The rows, and a line on the rounding that costs most.
pub fn rows(replay: &Replay) -> (Vec<TableRow>, Option<String>) {
    let (mut rows, shares) = (BTreeMap::<Subject, Row>::new(), shares(replay));
    for (at, share) in shares.into_iter().enumerate() {
        if let Some((subject, words)) = subject(replay, at) {
            let row = rows.entry(subject).or_insert(Row { words, ..Row::default() });
            row.steps.push(at);
            row.share += share;
        }
    }
    // A method such as `clamp` is several operations under one text. The last of them has its value.
    let (sources, sites): (_, Vec<_>) = (replay.function.code.sources, rows.keys().cloned().collect());
    let mut last: Option<(At, &Subject)> = None;
    for subject in &sites {
        let Subject::Site(site, None) = *subject else { continue };
        let source = sources[site as usize];
        if let Some((before, part)) = last
            && !source.1.is_empty()
            && (source.0, source.1) == (sources[before as usize].0, sources[before as usize].1)
            && let (Some(part), Some(whole)) = (rows.remove(part), rows.get_mut(subject))
        {
            whole.share += part.share;
        }
        last = if source.1.is_empty() { last } else { Some((site, subject)) };
    }
    let inner = rows.iter().filter(|(subject, _)| !matches!(subject, Subject::Site(_, Some(_))));
    let [most, inner] = [rows.values().collect::<Vec<_>>(), inner.map(|(_, row)| row).collect()].map(|rows| {
        let most = rows.into_iter().filter(|row| row.share > 0.0).max_by(|a, b| a.share.total_cmp(&b.share));
        most.map(|row| format!("`{}` ({:.0}%)", row.words, 100.0 * row.share))
    });
    let verdict = most.map(|most| match inner {
        Some(inner) if inner != most => {
            format!("the rounding that costs most is {most}; of those that you did not declare, {inner}")
        }
        _ => format!("the rounding that costs most is {most}"),
    });
    name(replay, &mut rows);
    // A constant that is stored exactly has nothing to show.
    let is_shown = |row: &Row| {
        let is_plain =
            |at: &usize| matches!(replay.steps[*at].op, Op::Near(_)) && replay.steps[*at].facts.noise.is_zero();
        !row.steps.iter().all(is_plain) || row.words.contains(" = ")
    };
    let mut rows: Vec<_> = rows.into_iter().filter(|(_, row)| is_shown(row)).collect();
    rows.sort_by_key(|(subject, row)| match subject {
        Subject::Input(_) => (0, row.steps[0]),
        Subject::Name(..) => (row.steps.iter().copied().filter(|at| *at > 0).min().unwrap_or(0), usize::MAX),
        Subject::Site(..) | Subject::Call(_) => (row.steps[0], 0),
    });
    (rows.into_iter().map(|(subject, own)| row(replay, &subject, own)).collect(), verdict)
}
