//! `ganc cluster`: a file in and a result out, without a server.

use std::{
    fs::File,
    io::{self, BufWriter, ErrorKind, IsTerminal, StdoutLock, Write},
    path::{Path, PathBuf},
    sync::Arc,
};

use rayon::prelude::*;

use super::{Outcome, limits::LimitArgs, progress::Progress, tell};
use crate::{
    Graph, Warning,
    cluster::{Control, Curve, CutOptions, Hierarchy, Partition, Refine, Scope},
    input::{self, ReadOptions},
    options::{
        Auto, Cut, K, Ks, Reading,
        values::{choices, positive},
    },
    output::{CurveJson, Cuts, Include, Tree},
};

choices! {
    enum Emit {
        Csv = "csv",
        Json = "json",
        Curve = "curve",
        Dendrogram = "dendrogram",
        Scipy = "scipy",
        Newick = "newick",
    }
}

#[derive(clap::Args)]
pub(super) struct Args {
    /// The graph, in any format that is read; `-` or nothing for standard input.
    file: Option<PathBuf>,
    #[command(flatten)]
    wanted: Wanted,
    /// How many threads to compute with. The default is one for each core.
    #[arg(long, env = "GANC_THREADS", value_name = "N", value_parser = positive)]
    threads: Option<usize>,
    /// Show no progress and no warnings.
    #[arg(long, short)]
    quiet: bool,
    #[command(flatten)]
    reading: Reading,
    #[command(flatten)]
    limits: LimitArgs,
}

#[derive(clap::Args)]
struct Wanted {
    /// The number of clusters: one (8), up to 64 (2,4,8), or `auto` (the default).
    #[arg(short, long)]
    k: Option<Ks>,
    #[command(flatten)]
    cut: Cut,
    #[command(flatten)]
    auto: Auto,
    /// What to print: the partitions as `csv` or `json`, the `curve`, or the tree as a
    /// `dendrogram` in JSON, a `scipy` linkage or `newick`.
    #[arg(long, value_name = "WHAT", default_value_t = Emit::Csv)]
    emit: Emit,
    /// The parts of a partition: any of `clusters,nodes,labels,names,links`.
    #[arg(long, value_name = "PARTS")]
    include: Option<Include>,
    /// In JSON, list only the N largest clusters. In a tree, keep the part above N clusters.
    #[arg(long, value_name = "N", value_parser = positive)]
    top: Option<usize>,
}

pub(super) fn run(args: Args) -> Outcome {
    let progress = Progress { quiet: args.quiet };
    let job = Job { include: args.wanted.check()?, wanted: args.wanted, progress };
    let options = ReadOptions { limits: args.limits.into(), ..args.reading.into() };
    let pool = rayon::ThreadPoolBuilder::new().num_threads(args.threads.unwrap_or(0)).build()?;
    pool.install(|| {
        let graph = job.read(args.file.as_deref(), options)?;
        let built = progress.following("building", |control| Hierarchy::build(graph, control));
        job.answer(Arc::new(built?))
    })
}

impl Wanted {
    fn ks(&self) -> Ks {
        self.k.clone().unwrap_or(K::Auto.into())
    }

    /// Refuses flags that would have no effect, and settles the parts of a partition.
    fn check(&self) -> Outcome<Include> {
        let cuts = self.k.is_some()
            || self.include.is_some()
            || self.cut.balance.is_some()
            || self.cut.max_iterations.is_some()
            || self.cut.refine.is_some();
        let strays = self.top.is_none() && self.cut.components == Some(Scope::Largest);
        match self.emit {
            Emit::Csv | Emit::Json => self.auto.check(&self.ks()).map_err(as_flags)?,
            Emit::Curve if cuts || self.top.is_some() => {
                Err("a curve takes only --min-k, --max-k, --select and --components")?
            }
            Emit::Curve => {}
            _ if cuts || strays || !self.auto.is_default() => {
                Err("a tree takes only --top, and with it --components")?
            }
            _ => {}
        }
        Ok(match self.emit {
            Emit::Csv => Include::for_csv(self.include, self.top)?,
            _ if self.ks().len() > 1 => self.include.unwrap_or(Include::SEVERAL),
            _ => self.include.unwrap_or(Include::ONE),
        })
    }
}

struct Job {
    wanted: Wanted,
    include: Include,
    progress: Progress,
}

impl Job {
    fn read(&self, file: Option<&Path>, mut options: ReadOptions) -> Outcome<Graph> {
        let loaded = match file {
            None if io::stdin().is_terminal() => Err("name a file, or pipe one to standard input")?,
            Some(path) if path != "-" => {
                let named =
                    |error: &dyn ToString| format!("{}: {}", path.display(), error.to_string());
                let file = File::open(path).map_err(|error| named(&error))?;
                let length = file.metadata()?.len();
                options.file_name = path.file_name().map(|name| name.to_string_lossy().into());
                let bar = self.progress.reading(Some(length).filter(|&length| length > 0));
                input::read(bar.wrap_read(file), &options).map_err(|e| named(&as_flags(e)))?
            }
            _ => input::read(self.progress.reading(None).wrap_read(io::stdin()), &options)
                .map_err(as_flags)?,
        };
        self.warn(&loaded.warnings);
        Ok(loaded.graph)
    }

    fn answer(&self, hierarchy: Arc<Hierarchy>) -> Outcome {
        match self.wanted.emit {
            Emit::Csv => print(self.cuts(hierarchy)?, Cuts::write_csv),
            Emit::Json if self.wanted.ks().len() == 1 => {
                print(self.cuts(hierarchy)?, Cuts::write_json)
            }
            Emit::Json => print(self.cuts(hierarchy)?.with_flows(), Cuts::write_json),
            Emit::Curve => print(self.curve(&hierarchy)?, CurveJson::write),
            Emit::Dendrogram => print(self.tree(hierarchy)?, Tree::write_json),
            Emit::Scipy => print(self.tree(hierarchy)?, Tree::write_linkage),
            Emit::Newick => print(self.tree(hierarchy)?, Tree::write_newick),
        }
    }

    fn cuts(&self, hierarchy: Arc<Hierarchy>) -> Outcome<Cuts> {
        let (ks, options) = (self.wanted.ks(), self.wanted.cut.options());
        let auto = if ks.has_auto() { self.curve(&hierarchy)?.best_k() } else { 0 };
        let cut = |k| hierarchy.partition(k, &options, &Control::new()).map(Arc::new);
        // Not collected into a `Result` in parallel, which would report any one of the errors.
        let results: Vec<_> =
            self.progress.during("cutting", || ks.resolve(auto).into_par_iter().map(cut).collect());
        let partitions: Vec<Arc<Partition>> =
            results.into_iter().collect::<Result<_, _>>().map_err(as_flags)?;
        self.warn(partitions.iter().flat_map(|partition| partition.warnings()));
        Ok(Cuts::new(hierarchy, partitions, options, self.include, self.wanted.top))
    }

    fn curve(&self, hierarchy: &Hierarchy) -> Outcome<Curve> {
        let options = self.wanted.auto.curve(self.wanted.cut.options().scope);
        let curve = self.progress.during("choosing", || hierarchy.curve(&options, &Control::new()));
        Ok(curve.map_err(as_flags)?)
    }

    fn tree(&self, hierarchy: Arc<Hierarchy>) -> Outcome<Tree> {
        let Some(top) = self.wanted.top else { return Ok(Tree::Whole(hierarchy)) };
        let options = CutOptions { refine: Refine::None, ..self.wanted.cut.options() };
        let nodes = match options.scope {
            Scope::All => hierarchy.graph().node_count(),
            Scope::Largest => crate::graph::Components::of(hierarchy.graph().adjacency()).largest,
        };
        let cut = hierarchy.partition(top.min(nodes), &options, &Control::new())?;
        Ok(Tree::above(&hierarchy, &cut))
    }

    /// Tells each distinct warning once.
    fn warn<'a>(&self, warnings: impl IntoIterator<Item = &'a Warning>) {
        let mut told = Vec::new();
        for warning in warnings {
            if !self.progress.quiet && !told.contains(&warning) {
                tell(&format!("warning: {}", as_flags(&warning.message)));
                told.push(warning);
            }
        }
    }
}

type Stdout = BufWriter<StdoutLock<'static>>;

fn print<T>(view: T, write: impl FnOnce(&T, &mut Stdout) -> io::Result<()>) -> Outcome {
    let mut out = BufWriter::with_capacity(64 << 10, io::stdout().lock());
    match write(&view, &mut out).and_then(|()| out.flush()) {
        // A reader such as `head` that has seen enough is no failure.
        Err(error) if error.kind() != ErrorKind::BrokenPipe => {
            Err(format!("cannot write the result: {error}").into())
        }
        _ => Ok(()),
    }
}

/// Respells the parameters that a message names as flags.
fn as_flags(message: impl ToString) -> String {
    const SPELLINGS: [(&str, &str); 9] = [
        (" balance=", " --balance="),
        (" components=", " --components="),
        (" refine=", " --refine="),
        (" select=", " --select="),
        (" k=auto", " -k auto"),
        ("max_iterations", "--max-iterations"),
        ("min_k", "--min-k"),
        ("max_k", "--max-k"),
        (" and select ", " and --select "),
    ];
    let message = input::as_flags(&message.to_string());
    SPELLINGS.iter().fold(message, |message, (name, flag)| message.replace(name, flag))
}
