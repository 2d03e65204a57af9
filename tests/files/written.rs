//! Random graphs, written in every text format as people and programs do. Each must come back as the
//! same graph, or with a warning or a refusal; and one that is written cleanly must come back quietly.

use std::fmt::Write;

use fastrand::Rng;
use sssp::io::{Format, ReadOptions};

use crate::{arcs, read_with};

const ROUNDS: u64 = 4000;

struct Case {
    random: Rng,
    names: Vec<String>,
    /// By their tails. There are no loops and no parallel arcs, and the last vertex has an arc.
    arcs: Vec<(usize, usize, f64)>,
    how: ReadOptions,
    /// Whether nothing was done that a reader may find doubtful.
    clean: bool,
}

/// A file's name and its text.
type File = (&'static str, String);

impl Case {
    fn new(seed: u64) -> Self {
        let mut random = Rng::with_seed(seed);
        let (size, step) = (random.usize(3..9), [1.0, 0.5, 125.25][random.usize(..3)]);
        let mut arcs = Vec::new();
        for (tail, head) in (0..size * size).map(|at| (at / size, at % size)) {
            if (tail + 1) % size == head || (tail != head && random.u8(..3) == 0) {
                arcs.push((tail, head, step * f64::from(random.u8(2..15))));
            }
        }
        let names = Vec::from_iter((1..=size).map(|it| it.to_string()));
        Self { random, names, arcs, how: ReadOptions::new(), clean: true }
    }

    fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.random.usize(..choices.len())]
    }

    /// Now and then does something doubtful.
    fn slip(&mut self) -> bool {
        let slips = self.random.u8(..8) == 0;
        self.clean &= !slips;
        slips
    }

    /// The `usual`, or by a slip one of the `odd`.
    fn either<T: Copy>(&mut self, usual: &[T], odd: &[T]) -> T {
        if self.slip() { self.pick(odd) } else { self.pick(usual) }
    }

    fn label(&mut self, styles: &[&str]) {
        let style = self.pick(styles);
        self.names.iter_mut().for_each(|name| *name = style.replace('*', name));
    }

    /// The weights, of which one may be blank or all may have a unit.
    fn weights(&mut self) -> Vec<String> {
        let unit = self.either(&["*"], &["* km", "*km", "(*)", "$*", "* Std"]);
        let mut all =
            Vec::from_iter(self.arcs.iter().map(|it| unit.replace('*', &it.2.to_string())));
        if self.slip() {
            let at = self.random.usize(..all.len());
            all[at] = self.pick(&["", "NA", "#REF!", "?"]).into();
            // No graph is right that has an arc there.
            self.arcs[at].2 = f64::NAN;
        }
        all
    }

    fn lines(&mut self, lines: impl IntoIterator<Item = String>) -> String {
        let end = self.pick(&["\n", "\r\n", "\n\n"]);
        lines.into_iter().map(|line| line + end).collect()
    }

    fn grid(&mut self, rows: Vec<Vec<String>>, separator: &str) -> String {
        let quotes = self.random.u8(..4) == 0;
        let cell = |it: &String| match quotes
            || it.contains(separator.trim_end_matches(' ').chars().next().unwrap_or(' '))
        {
            true => format!("\"{it}\""),
            false => it.clone(),
        };
        self.lines(rows.iter().map(|row| Vec::from_iter(row.iter().map(cell)).join(separator)))
    }
}

const LABELS: [&str; 6] = ["*", "10*", "m*", "Zürich *", "Elm, No. *", "'s Hof *"];
const WORDS: [&str; 4] = ["*", "10*", "v*", "Öl-*"];

fn table(case: &mut Case) -> File {
    case.label(&LABELS);
    let separator = case.pick(&[",", ";", "\t", "|", " ", ", "]);
    let ends = case.either(
        &[["from", "to"], ["Source", "Target"], ["node1", "node2"]],
        &[["x", "y"], ["da", "dort"]],
    );
    let weight = case
        .either(&["weight", "Length (m)", "travel_cost"], &["latency", "Strecke", "label", "km"]);
    let (mut weights, commas) = (case.weights(), separator == ";" && case.random.bool());
    weights.iter_mut().filter(|_| commas).for_each(|it| *it = it.replace('.', ","));
    let mut rows = vec![Vec::from([ends[0], ends[1], weight, "id", "road"].map(String::from))];
    for (at, (&(tail, head, _), weight)) in case.arcs.iter().zip(weights).enumerate() {
        let [tail, head] = [tail, head].map(|it| case.names[it].clone());
        rows.push(vec![tail, head, weight, (900 + at).to_string(), format!("B{at}")]);
    }
    let mut order = Vec::from_iter(0..case.random.usize(3..=5));
    // With other names than the usual ones, only their order tells the ends apart.
    if case.clean {
        case.random.shuffle(&mut order);
    }
    let rows = rows.iter().skip((order == [0, 1, 2] && case.slip()).into());
    let rows = rows.map(|row| Vec::from_iter(order.iter().map(|&at| row[at].clone())));
    (case.pick(&["", "a.csv", "a.txt"]), case.grid(rows.collect(), separator))
}

fn matrix(case: &mut Case) -> File {
    case.label(&LABELS);
    let (size, separator) = (case.names.len(), case.pick(&[",", ";", "\t", "|"]));
    let gap = case.either(&["", "-", "NA", "inf", "∞"], &["0", "-1", "99999", "x"]);
    let is_numbered = case.names[0].parse::<u32>().is_ok();
    let diagonal =
        if is_numbered { case.either(&["0"], &[""]) } else { case.pick(&["0", "", "-"]) };
    let mut rows = vec![vec![gap.to_string(); size]; size];
    (0..size).for_each(|at| rows[at][at] = diagonal.into());
    for (weight, at) in case.weights().into_iter().zip(0..) {
        rows[case.arcs[at].0][case.arcs[at].1] = weight;
    }
    // In a matrix, a blank is how one says that there is no arc.
    case.arcs.retain(|it| !["", "NA"].contains(&&*rows[it.0][it.1]));
    if case.slip() {
        case.names = Vec::from_iter((0..size).map(|it| it.to_string()));
        case.how.format = case.random.bool().then_some(Format::Matrix);
        let first = [vec![size.to_string()], case.names.clone()];
        rows.splice(..0, first.into_iter().skip(case.random.usize(..3)).take(1));
    } else {
        rows.iter_mut().zip(&case.names).for_each(|(row, name)| row.insert(0, name.clone()));
        let (corner, prefix) = (case.pick(&["", "town", "from/to"]), case.either(&[""], &["X"]));
        let labels = case.names.iter().map(|name| format!("{prefix}{name}"));
        rows.insert(0, [corner.into()].into_iter().chain(labels).collect());
    }
    (case.pick(&["", "a.csv"]), case.grid(rows, separator))
}

fn adjacency_list(case: &mut Case) -> File {
    case.label(&WORDS);
    let (weights, mut lines) = (case.weights(), Vec::new());
    let entry =
        case.either(&["@:*", "@=*", "@(*)", "@ (*)"], &["@ *", "@ [*]", "(@, *)", "@,*", "@|*"]);
    let (arrow, between) =
        (case.pick(&[": ", " -> ", " "]), case.either(&[" ", ", ", ","], &["|", "\t", ";"]));
    // Among numbers, nothing shows that one by itself is a weight.
    if entry == "@ *" || entry == "@,*" {
        case.label(&["v*"]);
    }
    for (tail, name) in case.names.iter().enumerate() {
        let row = case.arcs.iter().zip(&weights).filter(|it| it.0.0 == tail);
        let row =
            row.map(|(arc, weight)| entry.replace('*', weight).replace('@', &case.names[arc.1]));
        lines.push(format!("{name}{arrow}{}", Vec::from_iter(row).join(between)));
    }
    // With bars, lines of one width are a table unless the file's name says otherwise.
    let name =
        if between == "|" { "a.adjlist" } else { case.either(&["a.adjlist"], &["", "a.txt"]) };
    (name, case.lines(lines))
}

fn networkx_list(case: &mut Case) -> File {
    let styles: &[&str] =
        if case.slip() { &["Old Mill *", "a,*"] } else { &["*", "v*", "08:1*", "%*", "x(*)"] };
    case.label(styles);
    let between = case.either(&[" "], &["|", "\t", ";", ","]);
    // A space within a name is lost if spaces part them too, and NetworkX then cannot read it either.
    let between = if case.names[0].contains(between) { "\t" } else { between };
    case.arcs.iter_mut().for_each(|arc| arc.2 = 1.0);
    let mut text = String::from("#make.py\n# GMT Thu Jan  1 00:00:00 2026\n# \n");
    for (tail, name) in case.names.iter().enumerate() {
        let row = case.arcs.iter().filter(|arc| arc.0 == tail).map(|arc| &*case.names[arc.1]);
        writeln!(text, "{name}{between}{}", Vec::from_iter(row).join(between)).unwrap();
    }
    ("", text)
}

fn graphml(case: &mut Case) -> File {
    case.label(&LABELS);
    let name = case.either(&["weight", "length"], &["latency", "label", "time", "ts"]);
    let (ty, domain) = (case.pick(&["double", "string"]), case.pick(&["edge", "all", "node"]));
    let mut key = format!("<key id='k' for='{domain}' attr.name='{name}' attr.type='{ty}'/>");
    let mut edge = case.pick(&[
        "><data key='k'>*</data></edge>",
        "><data key='k'>\n *\n</data></edge>",
        " @='*'/>",
    ]);
    if case.slip() {
        key = "<key id='k' for='edge' yfiles.type='edgegraphics'/>".into();
        edge = "><data key='k'><y:PolyLineEdge><y:EdgeLabel>*</y:EdgeLabel></y:PolyLineEdge></data></edge>";
    }
    let mut lines = vec![format!("<graphml>{key}<graph edgedefault='directed'>")];
    lines.extend(case.names.iter().map(|name| format!("<node id=\"{name}\"/>")));
    for (weight, at) in case.weights().into_iter().zip(0..) {
        let [tail, head] = [case.arcs[at].0, case.arcs[at].1].map(|it| &case.names[it]);
        let rest = edge.replace('@', name).replace('*', &weight);
        lines.push(format!("<edge id='{at}' source=\"{tail}\" target=\"{head}\"{rest}"));
    }
    lines.push("</graph></graphml>".into());
    ("", case.lines(lines))
}

fn tntp(case: &mut Case) -> File {
    let (separator, id) = (case.pick(&["\t", " ", " \t"]), case.pick(&[0, 0, 1]));
    let spelled = [
        ["link_id", "init_node", "term_node", "capacity", "length", "free_flow_time", "b", ";"],
        [
            "Link ID",
            "Init node",
            "Term node",
            "Capacity (veh/h)",
            "Length",
            "Free Flow Time (min)",
            "B",
            ";",
        ],
        ["id", "from", "to", "capacity", "length", "fftt", "b", ";"],
    ];
    let heading = format!("~{separator}{}", case.pick(&spelled)[1 - id..].join(separator));
    let mut lines = vec![format!(
        "<NUMBER OF NODES> {}\n<NUMBER OF LINKS> {}",
        case.names.len(),
        case.arcs.len()
    )];
    lines.extend((id == 1 || case.random.bool()).then_some(heading));
    let remarks = [
        "",
        "~ links go from origin to destination",
        "~ free_flow_time is in minutes",
        "~\t1\t2\t3\t4\t5\t6\t;",
    ];
    lines.push(case.pick(&remarks).into());
    let capacity = if case.slip() { case.random.usize(..case.arcs.len()) } else { usize::MAX };
    for (weight, at) in case.weights().into_iter().zip(0..) {
        let [tail, head] = [case.arcs[at].0, case.arcs[at].1].map(|it| &*case.names[it]);
        let cells = [
            &*(at + 1).to_string(),
            tail,
            head,
            if at == capacity { "" } else { "900" },
            "77",
            &weight,
            "0.15",
            ";",
        ];
        lines.push(format!("{separator}{}", cells[1 - id..].join(separator)));
    }
    ("", case.lines(lines))
}

/// DIMACS, Matrix Market, METIS or Ligra's text, whose headers count what follows.
fn counted(case: &mut Case) -> File {
    let (size, count, weights) = (case.names.len(), case.arcs.len(), case.weights());
    let arcs = Vec::from_iter(
        case.arcs.iter().zip(&weights).map(|(it, weight)| (it.0 + 1, it.1 + 1, weight)),
    );
    let triples =
        |tag| String::from_iter(arcs.iter().map(|it| format!("{tag}{} {} {}\n", it.0, it.1, it.2)));
    let row =
        |tail| arcs.iter().filter(move |it| it.0 == tail).map(|it| format!("{} {} ", it.1, it.2));
    let (name, text) = match case.random.u8(..4) {
        0 => ("a.gr", format!("p sp {size} {count}\n{}", triples("a "))),
        1 => (
            "",
            format!(
                "%%MatrixMarket matrix coordinate real general\n{size} {size} {count}\n{}",
                triples("")
            ),
        ),
        2 => (
            "a.graph",
            (1..=size).fold(format!("{size} {count} 1\n"), |text, it| {
                text + &String::from_iter(row(it)) + "\n"
            }),
        ),
        _ => {
            case.names = Vec::from_iter((0..size).map(|it| it.to_string()));
            let offsets = (1..=size).map(|tail| arcs.partition_point(|it| it.0 < tail));
            let numbers = offsets.chain(arcs.iter().map(|it| it.1 - 1)).map(|it| it.to_string());
            (
                "",
                format!(
                    "WeightedAdjacencyGraph\n{size} {count}\n{}\n",
                    Vec::from_iter(numbers.chain(weights.clone())).join("\n")
                ),
            )
        }
    };
    (name, text.replace(' ', case.either(&[" ", "\t", "  "], &[",", ";"])))
}

#[test]
fn a_written_graph_comes_back_the_same_or_with_a_loud_word() {
    let rounds = std::env::var("SSSP_FUZZ_ROUNDS").map_or(ROUNDS, |it| it.parse().unwrap());
    for write in [table, matrix, adjacency_list, networkx_list, graphml, tntp, counted] {
        let (mut quiet, mut loud) = (0, 0);
        for seed in 0..rounds / 4 {
            let mut case = Case::new(seed);
            let (name, text) = write(&mut case);
            let file = match read_with(name, &text, &case.how) {
                Ok(file) if file.warnings.is_empty() => file,
                outcome => {
                    let words = outcome.map_or_else(|it| it.to_string(), |it| it.warnings.concat());
                    let says_where = words.contains(" --") || words.contains("line ");
                    assert!(!case.clean && says_where, "seed {seed}, `{name}`: {words}\n{text}");
                    loud += 1;
                    continue;
                }
            };
            let shown = |it: &(usize, usize, f64)| {
                format!("{}>{}:{}", case.names[it.0], case.names[it.1], it.2)
            };
            let (found, expected) = (arcs(&file), Vec::from_iter(case.arcs.iter().map(shown)));
            let same =
                expected.iter().all(|arc| format!(" {found} ").contains(&format!(" {arc} ")));
            let sizes =
                (file.graph.vertices(), file.graph.arcs()) == (case.names.len(), expected.len());
            assert!(same && sizes, "seed {seed}, `{name}`: {found}\n{text}");
            quiet += 1;
        }
        assert!(quiet > rounds / 12 && loud > rounds / 100, "{quiet} quiet, {loud} loud");
    }
}
