//! What to compute and print.

use super::spelling::as_flags;
use crate::{
    cli::Outcome,
    cluster::Scope,
    options::{
        Auto, Cut, K, Ks,
        values::{choices, positive},
    },
    output::{Detail, Include},
};

choices! {
    pub(super) enum Emit {
        Csv = "csv",
        Json = "json",
        Curve = "curve",
        Dendrogram = "dendrogram",
        Scipy = "scipy",
        Newick = "newick",
    }
}

#[derive(clap::Args)]
pub(super) struct Wanted {
    /// The number of clusters: one (8), up to 64 (2,4,8), or `auto` (the default).
    #[arg(short, long)]
    k: Option<Ks>,
    #[command(flatten)]
    pub(super) cut: Cut,
    #[command(flatten)]
    pub(super) auto: Auto,
    /// What to print: the partitions as `csv` or `json`, the `curve`, or the tree as a
    /// `dendrogram` in JSON, a `scipy` linkage or `newick`.
    #[arg(long, value_name = "WHAT", default_value_t = Emit::Csv)]
    pub(super) emit: Emit,
    /// The parts of a partition: any of `clusters,nodes,labels,names,links`.
    #[arg(long, value_name = "PARTS")]
    include: Option<Include>,
    /// In JSON, list only the N largest clusters. In a tree, keep the part above N clusters.
    #[arg(long, value_name = "N", value_parser = positive)]
    pub(super) top: Option<usize>,
}

impl Wanted {
    pub(super) fn ks(&self) -> Ks {
        self.k.clone().unwrap_or(K::Auto.into())
    }

    /// Refuses flags that would have no effect, and settles how much of a partition is shown.
    pub(super) fn check(&self) -> Outcome<Detail> {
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
            Emit::Csv => Detail::csv(self.include, self.top)?,
            _ => Detail::json(self.include, self.top, self.ks().len() > 1),
        })
    }
}
