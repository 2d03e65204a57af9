//! What the usual names of columns mean.

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Role {
    Source,
    Target,
    Weight,
    /// The weight of the way back, as in `reverse_cost` and `time_ba`.
    Reverse,
    /// A quantity that is no length, such as a capacity.
    Measure,
    /// Something that no search uses, such as a label or a date.
    Aside,
    /// The same, whose numbers measure nothing: an id, or the code of a kind.
    Code,
}

/// How surely a name has its role. Of several columns with one role, the surest has it.
#[derive(Clone, Copy, PartialEq, PartialOrd, Eq, Ord)]
pub(crate) enum Fit {
    /// A word that is as likely to name a vertex, or something else.
    Weak,
    /// Among other words, as in `source_city`.
    Part,
    /// As in `node1` and `a_node`.
    Numbered,
    /// With a word that only says that it is a vertex, as in `FromNodeId`.
    Vertex,
    Whole,
}

const WORDS: [(Role, Fit, &str); 10] = [
    (Role::Source, Fit::Whole, SOURCES),
    (Role::Target, Fit::Whole, TARGETS),
    (Role::Weight, Fit::Whole, "weight weights cost length distance dist gewicht"),
    (Role::Reverse, Fit::Whole, "rcost"),
    (Role::Source, Fit::Weak, "u s i a"),
    (Role::Target, Fit::Weak, "v t j b"),
    (Role::Weight, Fit::Weak, UNITS),
    (Role::Measure, Fit::Weak, MEASURES),
    (Role::Aside, Fit::Weak, "label name interaction timeset comment note notes"),
    (Role::Code, Fit::Weak, "index key row unnamed type kind mode color"),
];
const SOURCES: &str = "source src from origin orig start tail parent sender von quelle init \
                       fromnode anode";
const TARGETS: &str = "target tgt trg dst dest destination to end sink head child receiver \
                       recipient nach ziel term tonode bnode";
const UNITS: &str = "w wt len value time duration km miles meters metres minutes seconds";
const MEASURES: &str = "capacity lanes speed maxspeed limit count rating sign probability \
                        similarity correlation lat lon latitude longitude";
const IDS: &str = "id ids osmid fid gid oid uid uuid suid objectid edgeid linkid wayid code zip";
const DATES: &str = "date year month day timestamp datetime ts epoch unixtime created updated";
pub(crate) const OF_VERTICES: &str = "id node nodeid vertex name label";
const PLAIN: &str = "in of travel total edge arc link road route segment shape path net";
const BACKWARD: &str = "reverse rev back backward ba";
const FORWARD: &str = "forward fwd ab";
/// The words for a tail and a head that go together.
const PARTNERS: &str = "source-target source-destination source-sink src-dst src-dest src-tgt \
                        src-trg from-to origin-destination orig-dest start-end tail-head \
                        parent-child sender-receiver sender-recipient von-nach quelle-ziel \
                        init-term u-v s-t i-j a-b 1-2";

pub(crate) fn among(list: &str, word: &str) -> bool {
    list.split(' ').any(|listed| listed.eq_ignore_ascii_case(word))
}

/// The words of a name in lower case, split at punctuation, at digits and at humps.
pub(crate) fn words(name: &[u8]) -> Vec<String> {
    let (mut spaced, mut before) = (String::new(), ' ');
    for next in String::from_utf8_lossy(&name[..name.len().min(100)]).chars() {
        if (before.is_lowercase() && next.is_uppercase())
            || before.is_numeric() != next.is_numeric()
        {
            spaced.push(' ');
        }
        spaced.push(if next.is_alphanumeric() { next.to_ascii_lowercase() } else { ' ' });
        before = next;
    }
    spaced.split_whitespace().map(String::from).collect()
}

pub(crate) fn role(name: &[u8]) -> Option<(Role, Fit)> {
    let words = words(name);
    let has = |list| words.iter().any(|word| among(list, word));
    let listed = |word: &str| WORDS.iter().find(|it| among(it.2, word)).map(|it| (it.0, it.1));
    let end = |mark| if among("1 a", mark) { Role::Source } else { Role::Target };
    let telling: Vec<_> = words.iter().filter(|word| !among(OF_VERTICES, word)).collect();
    let role = match (&words[..], &telling[..]) {
        ([], _) => Some((Role::Code, Fit::Weak)),
        ([word], _) => listed(word),
        ([_, _], [mark]) if has("node vertex id") && among("1 2 a b", mark) => {
            Some((end(mark), Fit::Numbered))
        }
        (_, [word]) if listed(word).is_some_and(|it| it.1 == Fit::Whole) => {
            listed(word).map(|it| (it.0, Fit::Vertex))
        }
        _ if has(MEASURES) => Some((Role::Measure, Fit::Weak)),
        ([thing, mark], _) if among("1 2 a b", mark) && listed(thing).is_none() => {
            // Not the `V1` and `col2` with which programs fill a header.
            (thing.len() > 1 && !among("col column field var", thing))
                .then(|| (end(mark), Fit::Weak))
        }
        _ => {
            let roles = words.iter().filter(|word| word.len() > 1).filter_map(|word| listed(word));
            // A `distance to depot` is a weight, and a `start time` is no source.
            let role = roles.max_by_key(|role| (role.0 == Role::Weight, role.1));
            role.map(|role| (role.0, role.1.min(Fit::Part)))
        }
    };
    let last_is = |list| words.last().is_some_and(|word| among(list, word));
    match role {
        Some((Role::Source | Role::Target, _)) if !has(DATES) => role,
        Some((Role::Weight, fit)) if has(BACKWARD) => Some((Role::Reverse, fit)),
        Some((Role::Weight, fit)) if fit > Fit::Weak && !last_is(IDS) => role,
        _ if has(IDS) => Some((Role::Code, Fit::Weak)),
        _ if has(DATES) => Some((Role::Aside, Fit::Weak)),
        _ => role,
    }
}

/// Whether a word in the name of a weight may make it something else, as in `cost_center`.
pub(crate) fn is_qualified(name: &[u8]) -> bool {
    let is_weight = |word: &str| WORDS.iter().any(|it| it.0 == Role::Weight && among(it.2, word));
    let is_plain =
        |word: &str| [PLAIN, FORWARD, super::decimal::UNITS].iter().any(|it| among(it, word));
    !words(name).iter().all(|word| is_weight(word) || is_plain(word))
}

/// How well the names of a tail and a head go together: 2 for `from_stop` and `to_stop`, 1 for
/// `from` and `target`, and 0 for `source` and `node2`.
pub(crate) fn kinship(tail: &[u8], head: &[u8]) -> u8 {
    let (tail, head) = (words(tail), words(head));
    let differing: Vec<_> = tail.iter().zip(&head).filter(|pair| pair.0 != pair.1).collect();
    match differing[..] {
        [(one, other)] if tail.len() == head.len() => {
            1 + u8::from(among(PARTNERS, &format!("{one}-{other}")))
        }
        _ => 0,
    }
}

/// Whether `back` is to `forth` as `reverse_cost` is to `cost`, or `time_ba` to `time_ab`.
pub(crate) fn is_reverse_of(back: &[u8], forth: &[u8]) -> bool {
    let without = |name, list| words(name).into_iter().filter(move |word| !among(list, word));
    let marked = words(back).iter().any(|word| among(BACKWARD, word));
    (marked && without(back, BACKWARD).eq(without(forth, FORWARD)))
        || (back.eq_ignore_ascii_case(b"rcost") && forth.eq_ignore_ascii_case(b"cost"))
}
