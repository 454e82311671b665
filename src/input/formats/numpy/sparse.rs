//! A sparse matrix in any storage format of `scipy.sparse.save_npz`, or as the same arrays saved by hand.

use super::array::{Array, Stream};
use super::matrix::Matrix;
use super::symmetric::Triangle;
use super::{damaged, number};
use crate::Duplicates;
use crate::input::error::{Quoted, ReadError, Result};
use crate::input::sink::{GraphSink, PointEntries, PointSink};
use crate::input::source::{Archive, Meter};
use crate::input::{FileKind, ReadOptions, context::Context, memory::Account};

/// What the names of a matrix's arrays begin with. Benchmarks put features beside the graph.
const PREFIXES: [&str; 3] = ["", "adj_", "adj_matrix."];

/// The prefix of a sparse matrix, if arrays of these `names` hold one.
pub(crate) fn prefix(names: &[String]) -> Option<&'static str> {
    let has = |prefix, name| names.contains(&format!("{prefix}{name}.npy"));
    PREFIXES.into_iter().find(|&prefix| {
        ["format", "indptr", "row"].iter().any(|name| has(prefix, *name))
            && has(prefix, "data")
            && has(prefix, "shape")
    })
}

/// Reads the matrix of a graph.
pub(crate) fn read(archive: &mut Archive, prefix: &str, sink: &mut GraphSink) -> Result<()> {
    let mut arrays = Arrays::new(archive, prefix, &sink.cx);
    let shape = arrays.shape()?;
    let matrix = Matrix::declare(shape, sink)?;
    let data = arrays.load("data")?;
    if adds_up_anyway(&data, sink.cx.options) {
        if matrix.is_one_mode()
            && let ("csr" | "csc", &[len]) = (arrays.storage()?.as_str(), &data.header.shape[..])
        {
            let rows = arrays.compressed(shape[0], len)?;
            let _claim = sink.cx.memory.claim(rows[0].len() * Triangle::BYTES_PER_ROW)?;
            if let Some(triangle) = Triangle::of(&rows, &data) {
                sink.expect_triangle();
                return triangle.read(|at, value| matrix.add(at, value, sink));
            }
            arrays.compressed = Some(rows);
        }
        return arrays.read_entries(&data, shape, &mut |at, value| matrix.add(at, value, sink));
    }
    // To SciPy an entry is the sum of its repeats, so only that sum can be negative, zero or a distance.
    let (mut entries, mut claim) = (Vec::new(), sink.cx.memory.claim(0)?);
    arrays.read_entries(&data, shape, &mut |at, value| {
        // The list doubles as it grows.
        claim.raise_to(2 * size_of::<([u32; 2], f64)>() * (entries.len() + 1))?;
        entries.push((at.map(|index| index as u32), value));
        Ok(())
    })?;
    entries.sort_unstable_by_key(|&(at, value)| (at, value.to_bits()));
    entries.chunk_by(|one, other| one.0 == other.0).try_for_each(|repeats| {
        matrix.add(repeats[0].0.map(u64::from), repeats.iter().map(|it| it.1).sum(), sink)
    })
}

/// Whether the graph's repeated edges will be merged as the matrix's repeated entries would be.
fn adds_up_anyway(data: &Array, options: &ReadOptions) -> bool {
    options.kind != Some(FileKind::Distances)
        && options.duplicates == Duplicates::Sum
        && !options.ignores_weights()
        && !data.elements().any(|element| element.exact() < 0.0)
}

/// Reads a matrix with a point in each row, which is also its line.
pub(crate) fn read_points(archive: &mut Archive, prefix: &str, sink: &mut PointSink) -> Result<()> {
    let mut arrays = Arrays::new(archive, prefix, &sink.cx);
    let shape = arrays.shape()?;
    let mut entries = PointEntries::new(sink, shape, true)?;
    let data = arrays.load("data")?;
    arrays.read_entries(&data, shape, &mut |at, value| entries.add(at, value, at[0] + 1))?;
    entries.finish(|row| row + 1)
}

/// Takes the row and the column of an entry, and its value.
type Take<'t> = &'t mut dyn FnMut([u64; 2], f64) -> Result<()>;

/// The arrays of one matrix.
struct Arrays<'a> {
    archive: &'a mut Archive,
    prefix: &'a str,
    meter: Meter,
    memory: Account,
    /// The [`compressed`](Self::compressed) rows, if they were put back after a look.
    compressed: Option<[Array; 2]>,
}

impl<'a> Arrays<'a> {
    fn new(archive: &'a mut Archive, prefix: &'a str, cx: &Context) -> Self {
        let (meter, memory) = (Meter::new(cx.limits), cx.memory.clone());
        Self { archive, prefix, meter, memory, compressed: None }
    }

    fn shape(&mut self) -> Result<[u64; 2]> {
        let shape = self.load("shape")?;
        if shape.header.shape != [2] {
            return Err(ReadError::unsupported(
                "the sparse array does not have two dimensions; save a matrix",
            ));
        }
        Ok([index(&shape, &[0], u64::MAX)?, index(&shape, &[1], u64::MAX)?])
    }

    fn read_entries(mut self, data: &Array, shape: [u64; 2], take: Take) -> Result<()> {
        let storage = self.storage()?;
        let mut entries = Entries { arrays: self, data, shape, take };
        match (storage.as_str(), &data.header.shape[..]) {
            ("coo", &[len]) => entries.read_coordinates(len),
            ("csr", &[len]) => entries.read_compressed([len, 1, 1], false),
            ("csc", &[len]) => entries.read_compressed([len, 1, 1], true),
            ("bsr", &[len, height, width]) if height > 0 && width > 0 => {
                entries.read_compressed([len, height, width], false)
            }
            ("dia", &[count, len]) => entries.read_diagonals([count, len]),
            ("coo" | "csr" | "csc" | "bsr" | "dia", _) => Err(inconsistent()),
            _ => Err(ReadError::unsupported(format!(
                "the sparse matrix has the layout {}, which is not read; save it after tocsr()",
                Quoted(&storage)
            ))),
        }
    }

    fn find(&self, name: &str) -> Option<usize> {
        let path = format!("{}{name}.npy", self.prefix);
        self.archive.names().iter().position(|it| *it == path)
    }

    fn load(&mut self, name: &str) -> Result<Array> {
        let member =
            self.find(name).ok_or_else(|| damaged(&format!("it lacks the array {name}")))?;
        let stream = Stream::open(self.archive.member(member, &self.meter)?, &self.meter.limits)?;
        if let ("data", Some(&len)) = (name, stream.header.shape.first()) {
            self.meter.limits.check_edges(len)?;
        }
        stream.load(&self.memory)
    }

    /// Loads an array that must have this `shape`.
    fn load_shaped(&mut self, name: &str, shape: &[u64]) -> Result<Array> {
        Some(self.load(name)?).filter(|array| array.header.shape == shape).ok_or_else(inconsistent)
    }

    /// Where each of so many rows or columns starts, and the indices of their `len` entries.
    fn compressed(&mut self, majors: u64, len: u64) -> Result<[Array; 2]> {
        match self.compressed.take() {
            Some(arrays) => Ok(arrays),
            None => Ok([
                self.load_shaped("indptr", &[majors + 1])?,
                self.load_shaped("indices", &[len])?,
            ]),
        }
    }

    /// SciPy's name for the storage format. Whoever saves the arrays by hand leaves it out, and
    /// mostly means rows.
    fn storage(&mut self) -> Result<String> {
        Ok(match (self.find("format"), self.find("indptr")) {
            (Some(_), _) => self.load_shaped("format", &[])?.get(&[]).to_string(),
            (None, Some(_)) => "csr".to_owned(),
            (None, None) => "coo".to_owned(),
        })
    }
}

/// Passes on the entries of a sparse matrix.
struct Entries<'s, 't> {
    arrays: Arrays<'s>,
    data: &'s Array,
    shape: [u64; 2],
    take: Take<'t>,
}

impl Entries<'_, '_> {
    fn read_coordinates(&mut self, len: u64) -> Result<()> {
        let [rows, columns] = self.shape;
        if self.arrays.find("coords").is_some() {
            let both = self.arrays.load_shaped("coords", &[2, len])?;
            return (0..len).try_for_each(|at| {
                self.add([index(&both, &[0, at], rows)?, index(&both, &[1, at], columns)?], &[at])
            });
        }
        let (row, column) =
            (self.arrays.load_shaped("row", &[len])?, self.arrays.load_shaped("col", &[len])?);
        (0..len).try_for_each(|at| {
            self.add([index(&row, &[at], rows)?, index(&column, &[at], columns)?], &[at])
        })
    }

    /// Reads compressed rows of blocks, or columns. An entry that stands alone is a block of one.
    fn read_compressed(&mut self, blocks: [u64; 3], by_columns: bool) -> Result<()> {
        let [len, height, width] = blocks;
        let oriented = |[a, b]: [u64; 2]| if by_columns { [b, a] } else { [a, b] };
        let [majors, minors] = oriented([self.shape[0] / height, self.shape[1] / width]);
        let [starts, indices] = self.arrays.compressed(majors, len)?;
        let mut start = index(&starts, &[0], 1)?;
        for major in 0..majors {
            let end = index(&starts, &[major + 1], len + 1)?;
            if end < start {
                return Err(inconsistent());
            }
            for at in std::mem::replace(&mut start, end)..end {
                let [row, column] = oriented([major, index(&indices, &[at], minors)?]);
                for (down, across) in
                    (0..height).flat_map(|down| (0..width).map(move |it| (down, it)))
                {
                    self.add([row * height + down, column * width + across], &[at, down, across])?;
                }
            }
        }
        Ok(())
    }

    /// A diagonal is stored by column, with filler where it lies outside the matrix.
    fn read_diagonals(&mut self, [count, len]: [u64; 2]) -> Result<()> {
        let (offsets, [rows, columns]) =
            (self.arrays.load_shaped("offsets", &[count])?, self.shape);
        for diagonal in 0..count {
            let offset = offsets.get(&[diagonal]).integer().ok_or_else(inconsistent)?;
            for column in 0..len.min(columns) {
                if let Some(row) = within(i128::from(column) - offset, rows) {
                    self.add([row, column], &[diagonal, column])?;
                }
            }
        }
        Ok(())
    }

    fn add(&mut self, index: [u64; 2], at: &[u64]) -> Result<()> {
        match number(self.data.get(at))? {
            // Blocks and diagonals are filled up with zeros, which are no distances.
            0.0 if self.data.header.shape.len() > 1 => Ok(()),
            value => (self.take)(index, value),
        }
    }
}

/// An element that must be an index below `end`.
fn index(array: &Array, at: &[u64], end: u64) -> Result<u64> {
    array.get(at).integer().and_then(|index| within(index, end)).ok_or_else(inconsistent)
}

fn within(index: i128, end: u64) -> Option<u64> {
    u64::try_from(index).ok().filter(|&index| index < end)
}

fn inconsistent() -> ReadError {
    damaged("the arrays of its sparse matrix do not fit together")
}
