//! Where and how to cut a hierarchy.

use std::str::FromStr;

use utoipa::IntoParams;

use super::values::{choices, positive, up_to, whole, words};
use crate::cluster::{CurveOptions, CutOptions, Refine, Scope};

/// A number of clusters.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum K {
    /// The first peak of the curve.
    Auto,
    Exactly(usize),
}

impl FromStr for K {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        match text.trim() {
            "auto" => Ok(Self::Auto),
            number => positive(number).map(Self::Exactly).map_err(|_| {
                format!("{text:?} is not auto or a whole number from 1 to the number of nodes")
            }),
        }
    }
}

/// From one to [`Ks::MAX`] values of k, in the order given.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct Ks(Vec<K>);

impl Ks {
    const MAX: usize = 64;

    pub(crate) fn len(&self) -> usize {
        self.0.len()
    }

    pub(crate) fn has_auto(&self) -> bool {
        self.0.contains(&K::Auto)
    }

    /// The numbers, with `auto` in the place of [`K::Auto`].
    pub(crate) fn resolve(&self, auto: usize) -> Vec<usize> {
        self.0.iter().map(|&k| if let K::Exactly(k) = k { k } else { auto }).collect()
    }
}

impl From<K> for Ks {
    fn from(k: K) -> Self {
        Self(vec![k])
    }
}

impl FromStr for Ks {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let ks: Vec<K> = text.split(',').map(str::parse).collect::<Result<_, _>>()?;
        if ks.len() > Self::MAX {
            return Err(format!("{} values are too many; give 1 to {}", ks.len(), Self::MAX));
        }
        Ok(Self(ks))
    }
}

#[derive(Debug, clap::Args, IntoParams)]
#[into_params(parameter_in = Query)]
pub(crate) struct Cut {
    /// How hard to improve the cut: `none`, `nodes` (the default), `multilevel` or `best`. With
    /// `balance` the default is `best`.
    #[arg(long, value_name = "MODE")]
    #[param(inline, value_type = Option<Refinements>)]
    pub refine: Option<Refine>,
    /// The most refinement passes. By default they go on until no move gains.
    #[arg(long, value_name = "N", value_parser = whole(0..=u32::MAX))]
    #[param(value_type = Option<u64>, maximum = 4294967295u32)]
    pub max_iterations: Option<u32>,
    /// From 0 (the default, the plain normalized cut) to 1: how strongly clusters are drawn toward
    /// equal volume. Try 0.25.
    #[arg(long, value_parser = up_to(1.0))]
    #[param(minimum = 0, maximum = 1)]
    pub balance: Option<f64>,
    /// Cut `all` of the graph (the default) or only its `largest` component, which leaves the other
    /// nodes without a label.
    #[arg(long, value_name = "WHICH")]
    #[param(inline, value_type = Option<Scopes>)]
    pub components: Option<Scope>,
}

impl Cut {
    pub(crate) fn options(&self) -> CutOptions {
        let balance = self.balance.unwrap_or(0.0);
        let usual = if balance > 0.0 { Refine::Best } else { Refine::Nodes };
        CutOptions {
            objective: None,
            refine: self.refine.unwrap_or(usual),
            max_iterations: self.max_iterations,
            balance,
            scope: self.components.unwrap_or(Scope::All),
        }
    }
}

choices! {
    /// The curve that `auto` takes its k from.
    pub(crate) enum Select {
        Unrefined = "unrefined",
        Refined = "refined",
    }
}

#[derive(Debug, Default, PartialEq, clap::Args, IntoParams)]
#[into_params(parameter_in = Query)]
pub(crate) struct Auto {
    /// The lowest k that `auto` may choose.
    #[arg(long, value_name = "K", value_parser = positive)]
    #[param(minimum = 1)]
    pub min_k: Option<usize>,
    /// The highest k that `auto` may choose.
    #[arg(long, value_name = "K", value_parser = positive)]
    #[param(minimum = 1)]
    pub max_k: Option<usize>,
    /// Whether `auto` takes the first peak of the `unrefined` curve (the default) or of the slower
    /// `refined` one.
    #[arg(long, value_name = "CURVE")]
    #[param(inline)]
    pub select: Option<Select>,
}

impl Auto {
    pub(crate) fn is_default(&self) -> bool {
        *self == Self::default()
    }

    /// Refuses options that would have no effect on `ks`.
    pub(crate) fn check(&self, ks: &Ks) -> Result<(), &'static str> {
        if self.is_default() || ks.has_auto() {
            return Ok(());
        }
        Err("min_k, max_k and select only guide the choice of k; leave them out or ask for k=auto")
    }

    pub(crate) fn curve(&self, scope: Scope) -> CurveOptions {
        let refined = self.select == Some(Select::Refined);
        CurveOptions { objective: None, min_k: self.min_k, max_k: self.max_k, scope, refined }
    }
}

words!(enum Refinements = Refine::ALL);
words!(pub(crate) enum Scopes = Scope::ALL);
