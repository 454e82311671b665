//! Reading, building, cutting and printing, with progress and warnings on stderr.

use std::collections::BTreeMap;
use std::fs::File;
use std::io::{self, BufWriter, ErrorKind, IsTerminal, Read, Stdout, Write};
use std::path::Path;
use std::sync::Arc;

use super::changes::{Changes, changes_flag};
use super::flags::{cut_refusal, flag, refusal, start_flag};
use super::newcomers::Newcomers;
use super::progress::Progress;
use super::reading::describe;
use super::wanted::{Answer, Source, Start};
use crate::advice::Spelling;
use crate::cli::{Outcome, tell};
use crate::cluster::{
    Control, Curve, CurveOptions, CutOptions, Hierarchy, Partition, TreeKind, TreePlan,
};
use crate::input::{self, Limits, Parsed, ReadError, ReadOptions};
use crate::output::{self, AssignmentsJson, CurveJson, Cuts, Extras, NativeJson, Tree};
use crate::profile::Profiler;
use crate::{Attributes, Graph, Loads, SizeBy};

/// The graph that was read, and the steps from there to an answer.
pub(super) struct Steps {
    graph: Arc<Graph>,
    attributes: Attributes,
    loads: Option<Loads>,
    limits: Limits,
    progress: Progress,
}

impl Steps {
    pub(super) fn new(
        parsed: Parsed,
        sets_outliers_aside: bool,
        limits: Limits,
        progress: Progress,
    ) -> Outcome<Self> {
        let loaded = match parsed {
            Parsed::Graph(loaded) => loaded,
            Parsed::Points(points) => {
                progress.following("searching", |control| points.join(control))?
            }
        };
        let graph = match sets_outliers_aside {
            true => loaded.graph.without_outliers().map_err(|why| refusal(why.advice()))?,
            false => loaded.graph,
        };
        Ok(Self {
            graph: Arc::new(graph),
            attributes: loaded.attributes,
            loads: None,
            limits,
            progress,
        })
    }

    pub(super) fn sized_by(self, size_by: Option<SizeBy>) -> Outcome<Self> {
        let loads = size_by.map(|it| it.loads(&self.graph, &self.attributes)).transpose();
        Ok(Self { loads: loads.map_err(|error| refusal(error.0))?, ..self })
    }

    /// `newcomers` are those of the `answer`, if it is of assignments.
    pub(super) fn answer(self, answer: Answer, newcomers: Option<Newcomers>) -> Outcome {
        match answer {
            Answer::Cuts(detail, source) => {
                let (hierarchy, partitions) = self.partitions(source)?;
                let profiler =
                    detail.has_profiles().then(|| Profiler::new(&self.graph, &self.attributes));
                let extras = Extras {
                    attributes: detail
                        .lists_attributes()
                        .then(|| Box::new(Box::new(self.attributes)) as _),
                    profiler: profiler.map(|it| Box::new(Box::new(it)) as _),
                };
                let partitions = partitions.into_iter().map(Box::new).collect();
                let cuts = Cuts::new(Box::new(hierarchy), partitions, detail, extras);
                print(cuts, Cuts::write)
            }
            Answer::Assignments(format, source, _) => {
                let partition = self.partitions(source)?.1.remove(0);
                let assign =
                    || newcomers.ok_or("there are no new points")?.assign(&self.graph, &partition);
                print(self.progress.during("assigning", assign)?, |all, out| {
                    AssignmentsJson::write(all, format, out)
                })
            }
            Answer::Graph(source, cluster) => {
                let partition = self.partitions(source)?.1.remove(0);
                let members: Vec<u32> = partition.members(partition.cluster(cluster)?.id).collect();
                let (attributes, part) =
                    (self.attributes.select(&members), self.graph.subgraph(members)?);
                print(NativeJson::new(&part, &attributes), output::json)
            }
            Answer::Curve(options) => {
                print(self.curve(&options)?, |curve, out| CurveJson::write(curve, &options, out))
            }
            Answer::Tree(plan, format) => {
                print(self.tree(plan)?, |tree, out| tree.write(format, out))
            }
        }
    }

    fn build(&self, tree: TreeKind) -> Outcome<Arc<Hierarchy>> {
        let build = |control: &Control| Hierarchy::build_tree(self.graph.clone(), tree, control);
        let built = self.progress.following("building", build)?;
        Ok(Arc::new(built.with_any_loads(self.loads.as_ref())))
    }

    fn build_for(&self, options: &CutOptions) -> Outcome<Arc<Hierarchy>> {
        self.build(options.tree_for(&self.graph, self.loads.as_ref()))
    }

    fn partitions(&self, source: Source) -> Outcome<(Arc<Hierarchy>, Vec<Partition>)> {
        let control = &Control::new();
        let (hierarchy, partitions) = match source {
            Source::Cuts(plan) => {
                let hierarchy = self.build_for(plan.options())?;
                let cut = || plan.run(&hierarchy, control);
                (hierarchy.clone(), self.progress.during("cutting", cut))
            }
            Source::Levels(plan) => {
                let hierarchy = self.build_for(plan.top().options())?;
                let cut = || plan.run(&hierarchy, control);
                (hierarchy.clone(), self.progress.during("cutting", cut))
            }
            Source::GivenLevels(start, options) => {
                let levels = self.labels(start, input::read_levels)?;
                let hierarchy = self.build_for(&options.uncapped())?;
                let update = || hierarchy.levels_from(&levels, &options, control);
                (hierarchy.clone(), self.progress.during("updating", update))
            }
            Source::Labels(start, options) => {
                let labels = self.labels(start, input::read_labels)?;
                let hierarchy = self.build_for(&options)?;
                let cut =
                    || hierarchy.partition_from(&labels, &options, control).map(|it| vec![it]);
                (hierarchy.clone(), self.progress.during("refining", cut))
            }
        };
        let partitions = partitions.map_err(cut_refusal)?;
        self.warn_of(&partitions);
        Ok((hierarchy, partitions))
    }

    fn labels<T>(
        &self,
        Start { path, reading }: Start,
        read: impl FnOnce(File, &Graph, &ReadOptions) -> Result<T, ReadError>,
    ) -> Outcome<T> {
        let options = ReadOptions { limits: self.limits, ..*reading };
        let labels = File::open(&path).map_err(|error| error.to_string()).and_then(|file| {
            read(file, &self.graph, &options).map_err(|error| error.message().spelled(start_flag))
        });
        Ok(labels.map_err(|error| format!("{}: {error}", path.display()))?)
    }

    fn curve(&self, options: &CurveOptions) -> Outcome<Curve> {
        let hierarchy = self.build(options.tree())?;
        Ok(self.progress.during("choosing", || hierarchy.curve(options, &Control::new()))?)
    }

    fn tree(&self, plan: TreePlan) -> Outcome<Tree> {
        let hierarchy = self.build(plan.tree)?;
        let Some((k, options)) = plan.leaves(&hierarchy) else {
            return Ok(Tree::whole(Box::new(hierarchy)));
        };
        let cut = hierarchy.partition(k, &options, &Control::new())?;
        Ok(Tree::above(Box::new(hierarchy), &cut))
    }

    /// Tells each distinct warning once, with the values of k that it is about.
    fn warn_of(&self, partitions: &[Partition]) {
        let mut ks_by_message = BTreeMap::<String, Vec<String>>::new();
        for partition in partitions {
            for warning in partition.warnings() {
                let ks = ks_by_message.entry(warning.spelled(start_flag)).or_default();
                ks.push(partition.k().to_string());
            }
        }
        for (message, ks) in ks_by_message {
            self.progress.warn(&format!("at k = {}: {message}", ks.join(", ")));
        }
    }
}

/// Reads the `file`, and then its `changes`.
pub(super) fn read(
    file: Option<&Path>,
    changes: &Changes,
    options: ReadOptions,
    progress: Progress,
) -> Outcome<Parsed> {
    let ReadOptions { limits, print_scores, keep_attributes, .. } = options;
    let mut parsed = match file {
        None if io::stdin().is_terminal() => Err("name a file, or pipe one to standard input")?,
        Some(path) if path != "-" => read_file(path, None, options, progress)
            .map_err(|error| format!("{}: {error}", path.display()))?,
        _ => read_from(io::stdin(), None, None, &options, progress)?,
    };
    for path in &changes.files {
        let mut options =
            ReadOptions { limits, print_scores, ..changes.options(parsed.findings().0)? };
        options.keep_attributes = options.keep_attributes.or(keep_attributes);
        parsed = read_file(path, Some(&parsed), options, progress)
            .map_err(|error| format!("{}: {error}", path.display()))?;
    }
    Ok(parsed)
}

fn read_file(
    path: &Path,
    previous: Option<&Parsed>,
    mut options: ReadOptions,
    progress: Progress,
) -> Outcome<Parsed> {
    let file = File::open(path)?;
    // A named pipe has a length of 0.
    let length = Some(file.metadata()?.len()).filter(|&length| length > 0);
    options.file_name = path.file_name().map(|name| name.to_string_lossy().into());
    read_from(file, length, previous, &options, progress)
}

/// Reads a whole file, or changes to a `previous` one, and tells how.
fn read_from(
    source: impl Read,
    length: Option<u64>,
    previous: Option<&Parsed>,
    options: &ReadOptions,
    progress: Progress,
) -> Outcome<Parsed> {
    let source = progress.reading(length).wrap_read(source);
    let (parsed, spelling): (_, Spelling) = match previous {
        None => (input::parse(source, options), flag),
        Some(previous) => (input::parse_changes(source, previous, options), changes_flag),
    };
    let parsed = parsed.map_err(|error| error.message().spelled(spelling))?;
    let (report, warnings) = parsed.findings();
    if !progress.quiet {
        describe(report).iter().for_each(|line| tell(line));
    }
    warnings.iter().for_each(|warning| progress.warn(&warning.spelled(spelling)));
    Ok(parsed)
}

pub(super) fn print<T>(
    view: T,
    write: impl FnOnce(&T, &mut BufWriter<Stdout>) -> io::Result<()>,
) -> Outcome {
    let mut out = BufWriter::with_capacity(64 << 10, io::stdout());
    match write(&view, &mut out).and_then(|()| out.flush()) {
        // A reader such as `head` that has seen enough is no failure.
        Err(error) if error.kind() != ErrorKind::BrokenPipe => {
            Err(format!("cannot write the result: {error}").into())
        }
        _ => Ok(()),
    }
}
