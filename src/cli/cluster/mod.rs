//! `ganc cluster`: a file in and a result out, without a server.

mod changes;
mod flags;
mod newcomers;
mod nodes;
mod progress;
mod reading;
mod steps;
mod wanted;

use std::path::PathBuf;

use self::changes::Changes;
use self::flags::refusal;
use self::newcomers::Newcomers;
use self::nodes::Nodes;
use self::progress::Progress;
use self::steps::Steps;
use self::wanted::{Answer, Wanted};
use super::limits::LimitArgs;
use super::{Outcome, tell};
use crate::SizeBy;
use crate::input::{self, ReadOptions};
use crate::options::Reading;
use crate::options::values::{boolean, whole};
use crate::output::{self, ReadingJson};

#[derive(clap::Args)]
#[command(allow_negative_numbers = true)]
pub(super) struct Args {
    /// The graph, points or distances, in any format that is read; `-` or nothing for standard input.
    file: Option<PathBuf>,
    #[command(flatten)]
    wanted: Wanted,
    /// How many threads to compute with. The default is one for each core.
    #[arg(long, env = "GANC_THREADS", value_name = "N", value_parser = whole(1..=1024))]
    threads: Option<u32>,
    /// Show no progress, no warnings, and not how the file was read.
    #[arg(long, short)]
    quiet: bool,
    /// Only read the file, and print how that went as JSON.
    #[arg(long, value_name = "BOOL", value_parser = boolean, num_args = 0..=1, require_equals = true, default_missing_value = "true")]
    dry_run: Option<bool>,
    /// Show the score of each way to read a table, with the facts for and against it.
    #[arg(long)]
    show_scores: bool,
    #[command(flatten)]
    reading: Reading,
    #[command(flatten)]
    changes: Changes,
    #[command(flatten)]
    nodes: Nodes,
    #[command(flatten)]
    limits: LimitArgs,
}

pub(super) fn run(args: Args) -> Outcome {
    let progress = Progress { quiet: args.quiet };
    let sets_outliers_aside = args.wanted.outliers == Some(true);
    let size_by = args.wanted.cutting.size_by.clone();
    let answer = args.wanted.check().map_err(|error| refusal(error.0))?;
    let print_scores = args.show_scores.then_some(tell as fn(&str));
    let mut options =
        ReadOptions { limits: args.limits.into(), print_scores, ..args.reading.into() };
    let uses_attributes = answer.shows_attributes()
        || matches!(size_by, Some(SizeBy::Column(_)))
        || args.dry_run == Some(true)
        || !options.types.is_empty();
    options.keep_attributes.get_or_insert(uses_attributes);
    let pool =
        rayon::ThreadPoolBuilder::new().num_threads(args.threads.unwrap_or(0) as usize).build()?;
    pool.install(|| {
        let mut parsed =
            steps::read(args.file.as_deref(), &args.changes, options.clone(), progress)?;
        args.nodes.add_to(&mut parsed, &options, progress)?;
        input::check_types(parsed.attributes(), &options)
            .map_err(|error| refusal(error.message()))?;
        if !progress.quiet {
            reading::list_attributes(parsed.attributes()).iter().for_each(|line| tell(line));
        }
        if args.dry_run == Some(true) {
            return steps::print(ReadingJson::from(&parsed), output::json);
        }
        let newcomers = match &answer {
            Answer::Assignments(.., path) => {
                Some(Newcomers::read(path, &parsed, &options, progress)?)
            }
            _ => None,
        };
        let steps = Steps::new(parsed, sets_outliers_aside, options.limits, progress)?;
        steps.sized_by(size_by)?.answer(answer, newcomers)
    })
}
