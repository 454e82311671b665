//! The time and memory of reading each format, at one size and at ten times that.
//!
//!     cargo bench --bench reading               100,000 and 1,000,000 edges
//!     cargo bench --bench reading -- 5000000 plain
//!
//! The arguments are the smaller number of edges, and the formats. Each read runs in a process of
//! its own, so that the process's peak memory is the read's. Only Linux reports that peak.

#[path = "../tests/formats/writers.rs"]
mod writers;

use std::error::Error;
use std::fs::{self, File};
use std::path::Path;
use std::process::Command;
use std::time::Instant;

use ganc::input::{ReadOptions, read};
use writers::{LISTS, Sample, WRITERS, Writer};

type Result<T> = std::result::Result<T, Box<dyn Error>>;

const EDGES_PER_NODE: usize = 5;
const RUNS: usize = 3;

/// Edge lists without weights.
const UNWEIGHTED: &[Writer] = &[
    Writer { name: "plain", write: |graph| graph.each_edge(|u, v, _| format!("{u}\t{v}\n")) },
    Writer {
        name: "named",
        write: |graph| graph.each_edge(|u, v, _| format!("user_{u},user_{v}\n")),
    },
];

struct Cost {
    file_mb: f64,
    ms: f64,
    memory_mb: f64,
}

fn main() -> Result<()> {
    let arguments: Vec<String> =
        std::env::args().skip(1).filter(|word| word != "--bench").collect();
    if let [flag, path] = &arguments[..]
        && flag == "--read"
    {
        return read_once(path);
    }
    let edges = arguments.first().map_or(Ok(100_000), |count| count.parse())?;
    let is_wanted =
        |writer: &&Writer| arguments.len() < 2 || arguments.iter().any(|name| name == writer.name);
    println!(
        "| Format | File, MB | Time, ms | Memory, MB | Growth of file | of time | of memory |"
    );
    println!("|---|--:|--:|--:|--:|--:|--:|");
    for writer in UNWEIGHTED.iter().chain(WRITERS).chain(LISTS).filter(is_wanted) {
        let (small, large) = (cost(writer, edges)?, cost(writer, 10 * edges)?);
        let Cost { file_mb, ms, memory_mb } = large;
        let [file, time, memory] =
            [file_mb / small.file_mb, ms / small.ms, memory_mb / small.memory_mb];
        println!(
            "| {} | {file_mb:.0} | {ms:.0} | {memory_mb:.0} | {file:.1} | {time:.1} | {memory:.1} |",
            writer.name
        );
    }
    Ok(())
}

/// The least cost in a few runs.
fn cost(writer: &Writer, edges: usize) -> Result<Cost> {
    // A matrix grows with the square of its nodes, so it gets as many edges as fill a fifth of it.
    let nodes = if writer.name == "matrix" { (10 * edges).isqrt() } else { edges / EDGES_PER_NODE };
    let file = tempfile::NamedTempFile::new()?;
    fs::write(&file, (writer.write)(&Sample::random(nodes, edges / nodes, true, 1)))?;
    let file_mb = file.as_file().metadata()?.len() as f64 / 1e6;
    let mut least = Cost { file_mb, ms: f64::NAN, memory_mb: f64::NAN };
    for _ in 0..RUNS {
        let (ms, memory_mb) = read_in_child(file.path())?;
        (least.ms, least.memory_mb) = (least.ms.min(ms), least.memory_mb.min(memory_mb));
    }
    Ok(least)
}

fn read_in_child(path: &Path) -> Result<(f64, f64)> {
    let output = Command::new(std::env::current_exe()?).arg("--read").arg(path).output()?;
    let printed = String::from_utf8(output.stdout)?;
    let (ms, memory_mb) = printed
        .trim()
        .split_once(' ')
        .ok_or_else(|| String::from_utf8_lossy(&output.stderr).into_owned())?;
    Ok((ms.parse()?, memory_mb.parse()?))
}

fn read_once(path: &str) -> Result<()> {
    let (before, start) = (peak_mb(), Instant::now());
    let _loaded = read(File::open(path)?, &ReadOptions::default())?;
    println!("{} {}", start.elapsed().as_secs_f64() * 1e3, peak_mb() - before);
    Ok(())
}

fn peak_mb() -> f64 {
    let status = fs::read_to_string("/proc/self/status").unwrap_or_default();
    let line = status.lines().find_map(|line| line.strip_prefix("VmHWM:"));
    let kibibytes = line.and_then(|line| line.split_whitespace().next()?.parse().ok());
    kibibytes.unwrap_or(f64::NAN) * 1024.0 / 1e6
}
