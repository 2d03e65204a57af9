//! `sssp_distances` on other layouts, kernels and thread counts.

use std::env;
use std::sync::atomic::{AtomicBool, Ordering};

use anyhow::Result;

use crate::capi::{Column, Context, Engine};
use crate::case::Case;
use crate::report::{Report, Row, Title};

const LAYOUTS: Title = Title(
    "Layouts",
    "Time relative to packed `uint32_t`. Interleaved is an array of `{target, weight}`. The wide \
     layout has `int64_t` targets, and `double` weights and distances.",
);

const FORMS: Title = Title(
    "Vector forms",
    "Time relative to the default kernels, and the portable form's speed-up over the fastest peer.",
);

const THREADS: Title = Title(
    "Threads",
    "The same query on 1, 2 and 16 threads; and on 1 and 2 while another thread keeps a core busy.",
);

pub fn layouts(case: &Case, report: &mut Report) -> Result<()> {
    let (graph, threads) = (&case.graph, case.bench.settings.threads);
    let pairs: Vec<_> = graph.targets.iter().zip(&graph.weights).map(|(&t, &w)| [t, w]).collect();
    let floats: Vec<f32> = graph.weights.iter().map(|&weight| weight as f32).collect();
    let doubles: Vec<f64> = graph.weights.iter().map(|&weight| weight.into()).collect();
    let longs: Vec<i64> = graph.targets.iter().map(|&target| target.into()).collect();
    let engine = |[targets, weights]: [_; 2]| {
        Engine::new(graph.csr_with(targets, weights), Context::new(threads)?)
    };
    let float = [Column::packed(&graph.targets), Column::packed(&floats)];
    let wide = [Column::packed(&longs), Column::packed(&doubles)];
    let mut trials = vec![
        case.trial::<u32>(case.engine(threads)?),
        case.trial::<u32>(engine(Column::interleaved(&pairs))?),
        case.trial::<f32>(engine(float)?),
        case.trial::<f64>(engine(wide)?),
    ];
    let (default_form, mut forms) = (Context::new(1)?.vector_form()?, Vec::new());
    for form in ["avx2", "portable"] {
        let context = context_limited_to(form, threads)?;
        if form != default_form && context.vector_form()? == form {
            trials.push(case.trial::<u32>(Engine::new(graph.csr(), context)?));
            forms.push(form);
        }
    }

    let times = case.interleave(&mut trials)?;
    let relative = |names: &[&str], first: usize, row: Row| {
        let cells = names.iter().zip(&times[first..]);
        cells.fold(row, |row, (name, time)| row.ratio(name, time.median() / times[0].median()))
    };
    let row = Row::new(&case.name).with("Packed", &times[0]);
    report.add(LAYOUTS, relative(&["Interleaved", "`float`", "Wide"], 1, row));
    let portable = if forms.is_empty() { &times[0] } else { &times[times.len() - 1] };
    let row = relative(&forms, 4, Row::new(&case.name).with(&default_form, &times[0]));
    report.add(FORMS, row.ratio("Portable's speed-up", case.race()?.to_beat() / portable.median()));
    Ok(())
}

/// The library reads `SSSP_SIMD` whenever it makes a context.
fn context_limited_to(form: &str, threads: u32) -> Result<Context> {
    let before = env::var_os("SSSP_SIMD").unwrap_or_default();
    // SAFETY: every other thread is an idle worker, and none of them reads the environment.
    let set = |value: &std::ffi::OsStr| unsafe { env::set_var("SSSP_SIMD", value) };
    set(form.as_ref());
    let context = Context::new(threads);
    set(&before);
    context
}

pub fn threads(case: &Case, report: &mut Report) -> Result<()> {
    let trial = |threads| case.engine(threads).map(|it| case.trial::<u32>(it));
    let times = case.interleave(&mut [trial(1)?, trial(2)?, trial(16)?])?;
    let busy = beside_a_busy_thread(|| case.interleave(&mut [trial(1)?, trial(2)?]))?;
    let row = Row::new(&case.name)
        .with("1", &times[0])
        .with("2", &times[1])
        .with("16", &times[2])
        .ratio("1 / 2", times[0].median() / times[1].median())
        .ratio("16 / 2", times[2].median() / times[1].median())
        .ratio("1 / 2, busy", busy[0].median() / busy[1].median());
    report.add(THREADS, row);
    Ok(())
}

fn beside_a_busy_thread<T>(work: impl FnOnce() -> T) -> T {
    static DONE: AtomicBool = AtomicBool::new(false);
    DONE.store(false, Ordering::Relaxed);
    let busy = std::thread::spawn(|| while !std::hint::black_box(DONE.load(Ordering::Relaxed)) {});
    let result = work();
    DONE.store(true, Ordering::Relaxed);
    busy.join().expect("the loop cannot panic");
    result
}
