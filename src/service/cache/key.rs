//! What a cached value is filed under.

use std::any::{Any, TypeId};
use std::fmt::Debug;
use std::marker::PhantomData;

use bytes::Bytes;
use strum::{IntoStaticStr, VariantArray};

use crate::cluster::TreeKind;
use crate::points::Locator;
use crate::profile::Profiler;
use crate::store::{Facts, GraphId, GraphRecord};
use crate::{
    Attributes, Curve, CurveOptions, CutOptions, Graph, Hierarchy, LevelsPlan, Loads, Partition,
    Plan,
};

/// A name of any length, in a fixed one. No two names that anybody can find have the same.
pub(super) type Digest = u128;

fn digest(name: &str) -> Digest {
    Digest::from_le_bytes(
        *blake3::hash(name.as_bytes()).as_bytes().first_chunk().expect("32 bytes"),
    )
}

/// A stored graph, or a part of one, perhaps with loads.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Subject {
    pub(super) graph: Digest,
    part: Digest,
}

/// The kinds of value that the metrics tell apart.
#[derive(Clone, Copy, PartialEq, Eq, Hash, IntoStaticStr, VariantArray)]
#[strum(serialize_all = "lowercase")]
pub(crate) enum ValueKind {
    Record,
    Graph,
    Points,
    Attributes,
    Figures,
    Hierarchy,
    Partition,
    Curve,
    Answer,
}

/// The key of a `T`. Only a [`Subject`] makes keys, so its methods list all that is ever cached.
pub(crate) struct Key<T>(pub(crate) Address, PhantomData<fn() -> T>);

/// A [`Key`] of any type. Keys of different types never have the same address.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Address {
    pub(super) subject: Subject,
    pub(crate) kind: ValueKind,
    value: TypeId,
    variant: Digest,
}

impl Subject {
    pub(crate) fn of(id: &GraphId) -> Self {
        Self::whole(digest(id.qualified()))
    }

    pub(super) fn whole(graph: Digest) -> Self {
        Self { graph, part: 0 }
    }

    /// The part that a `step` leads to from this.
    pub(crate) fn after(self, step: impl Debug) -> Self {
        Self { part: digest(&format!("{} {step:?}", self.part)), ..self }
    }

    pub(super) fn record(self) -> Key<GraphRecord> {
        self.key(ValueKind::Record, 0)
    }

    pub(crate) fn graph(self) -> Key<Graph> {
        self.key(ValueKind::Graph, 0)
    }

    pub(crate) fn locator(self) -> Key<Locator> {
        self.key(ValueKind::Points, 0)
    }

    /// The attributes of its nodes, while the stored ones have this `stamp`.
    pub(crate) fn attributes(self, stamp: &str) -> Key<Attributes> {
        self.key(ValueKind::Attributes, digest(stamp))
    }

    pub(crate) fn profiler(self, stamp: &str) -> Key<Profiler> {
        self.key(ValueKind::Attributes, digest(stamp))
    }

    /// The loads that it is named [after](Self::after).
    pub(crate) fn loads(self) -> Key<Loads> {
        self.key(ValueKind::Attributes, 0)
    }

    pub(crate) fn figures(self) -> Key<Facts> {
        self.key(ValueKind::Figures, 0)
    }

    pub(crate) fn hierarchy(self, tree: TreeKind) -> Key<Hierarchy> {
        self.key(ValueKind::Hierarchy, tree.objective() as Digest)
    }

    pub(crate) fn partition(self, k: usize, options: &CutOptions) -> Key<Partition> {
        self.key(ValueKind::Partition, digest(&format!("{k} {options:?}")))
    }

    pub(crate) fn levels(self, plan: &LevelsPlan) -> Key<Vec<Partition>> {
        self.key(ValueKind::Partition, digest(&format!("{plan:?}")))
    }

    pub(crate) fn curve(self, options: &CurveOptions) -> Key<Curve> {
        self.key(ValueKind::Curve, digest(&format!("{options:?}")))
    }

    /// The k that `auto` comes to within the size limits of `plan`.
    pub(crate) fn auto_k(self, plan: &Plan) -> Key<usize> {
        self.key(ValueKind::Curve, digest(&format!("{:?} {:?}", plan.curve(), plan.options())))
    }

    /// The body of a small answer, whose ETag holds this `tag`.
    pub(crate) fn answer(self, tag: u128) -> Key<Bytes> {
        self.key(ValueKind::Answer, tag)
    }

    /// The length of a large answer.
    pub(crate) fn length(self, tag: u128) -> Key<usize> {
        self.key(ValueKind::Answer, tag)
    }

    fn key<T: Any>(self, kind: ValueKind, variant: Digest) -> Key<T> {
        Key(Address { subject: self, kind, value: TypeId::of::<T>(), variant }, PhantomData)
    }
}

impl<T> Clone for Key<T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for Key<T> {}
