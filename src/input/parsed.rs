//! A file that is read to its end, and the tables of attributes that may follow it.

use std::io::Read;

use super::attributes::{self, Described};
use super::context::Context;
use super::dispatch::NodeTable;
use super::error::{ReadError, Result};
use super::memory::Account;
use super::sink::{LoadedAttributes, LoadedPoints};
use super::{Loaded, ReadOptions, Report};
use crate::advice::Message;
use crate::{Attributes, Warning};

/// A graph, or points whose neighbours are yet to be found.
pub(crate) enum Parsed {
    Graph(Loaded),
    Points(LoadedPoints),
}

impl Parsed {
    pub(crate) fn findings(&self) -> (&Report, &[Warning]) {
        let (Self::Graph(Loaded { report, warnings, .. })
        | Self::Points(LoadedPoints { report, warnings, .. })) = self;
        (report, warnings)
    }

    pub(crate) fn attributes(&self) -> &Attributes {
        let (Self::Graph(Loaded { attributes, .. })
        | Self::Points(LoadedPoints { attributes, .. })) = self;
        attributes
    }

    pub(crate) fn attributes_mut(&mut self) -> &mut Attributes {
        self.described().attributes
    }

    /// The bytes of the graph or the points, and of their attributes.
    pub(crate) fn heap_size(&self) -> usize {
        let own = match self {
            Self::Graph(loaded) => loaded.graph.heap_size(),
            Self::Points(loaded) => loaded.points.heap_size(),
        };
        own + self.attributes().heap_size()
    }

    /// Reads any table with one row for each of its nodes. It is unpacked, decoded and matched as labels are.
    pub(crate) fn read_attributes(
        &mut self,
        source: impl Read,
        options: &ReadOptions,
    ) -> Result<LoadedAttributes> {
        let mut cx = Context::new(options)?;
        cx.hold(self.heap_size())?;
        attributes::read(Box::new(source), self.described().nodes, cx)
    }

    /// [Reads](Self::read_attributes) such a table, and adds its attributes to those of the file.
    pub(crate) fn add_attributes(
        &mut self,
        source: impl Read,
        options: &ReadOptions,
    ) -> Result<()> {
        let table = self.read_attributes(source, options)?;
        self.add(table, options)
    }

    /// The same for a table in a form, whose `options` are those of the file beside it.
    pub(crate) fn add_field(&mut self, source: impl Read, options: &ReadOptions) -> Result<()> {
        let hint = "This is in the field `nodes`; to say how it is read, send it by PUT to the graph's attributes";
        if !options.keeps_attributes() {
            let message =
                Message::new("the field `nodes` has nothing but attributes; leave it out, or ");
            return Err(ReadError::bad_option(
                "invalid_combination",
                message.blame("keep_attributes"),
            ));
        }
        let options = attributes::beside(options);
        let table = self.read_attributes(source, &options);
        let table = table.map_err(|error| error.without_remedies().with_hint(hint))?;
        self.add(attributes::without_remedies(table), &options)
    }

    fn add(&mut self, table: LoadedAttributes, options: &ReadOptions) -> Result<()> {
        let mut cx = Context::new(options)?;
        cx.hold(self.heap_size())?;
        self.described().add(table, &mut cx)
    }

    pub(super) fn add_held(
        &mut self,
        table: NodeTable,
        options: &ReadOptions,
        memory: &Account,
    ) -> Result<()> {
        let _claim = memory.claim(self.heap_size())?;
        self.described().add_held(table, options, memory)
    }

    fn described(&mut self) -> Described<'_> {
        match self {
            Self::Graph(loaded) => Described::of_graph(loaded),
            Self::Points(loaded) => Described::of_points(loaded),
        }
    }
}
