//! NumPy's arrays, and the sparse matrices that SciPy saves as several of them.

mod array;
pub(crate) mod condensed;
mod dtype;
mod matrix;
mod narrow;
pub(crate) mod sparse;
mod symmetric;

use self::array::Stream;
use self::dtype::{Element, ElementType};
use self::matrix::Matrix;
use crate::input::error::{ReadError, Result};
use crate::input::sink::{GraphSink, PointSink, Suspicion};
use crate::input::source::ByteSource;

pub(crate) fn recognise(start: &[u8]) -> bool {
    start.starts_with(array::MAGIC)
}

/// Reads one array, which is a matrix unless it lists edges.
pub(crate) fn read(source: ByteSource, sink: &mut GraphSink) -> Result<()> {
    let mut stream = Stream::open(source, &sink.cx.limits)?;
    let [rows, columns] = match stream.header.shape[..] {
        [rows, columns] => [rows, columns],
        [len] => {
            condensed::read(len, sink, &mut |sink| next_entry(&mut stream, sink))?;
            return stream.finish();
        }
        ref shape => {
            return Err(ReadError::unsupported(format!(
                "the array has the shape {shape:?}, where a graph has rows and columns; save its \
                 adjacency matrix, or its edges in two columns"
            )));
        }
    };
    if rows != columns {
        sink.suspect_points(Suspicion { dimensions: columns as usize, is_likely: true });
    }
    if let Some(edges) = narrow::EdgeArray::of([rows, columns], sink.cx.options)? {
        return edges.read(stream, sink);
    }
    let matrix = Matrix::declare([rows, columns], sink)?;
    let by_columns = stream.header.fortran_order;
    let (outer, inner) = if by_columns { (columns, rows) } else { (rows, columns) };
    for major in 0..outer {
        for minor in 0..inner {
            let at = if by_columns { [minor, major] } else { [major, minor] };
            matrix.add(at, next_entry(&mut stream, sink)?, sink)?;
        }
    }
    stream.finish()
}

#[inline]
fn next_entry(stream: &mut Stream, sink: &GraphSink) -> Result<f64> {
    stream.next()?.number_by(|single| sink.quantity.widen(single)).ok_or_else(holds_text)
}

/// Reads one array with a point in each row.
pub(crate) fn read_points(source: ByteSource, sink: &mut PointSink) -> Result<()> {
    let mut stream = Stream::open(source, &sink.cx.limits)?;
    let (rows, columns) = match (&stream.header.shape[..], stream.header.dtype.kind) {
        (_, ElementType::Bytes | ElementType::Unicode) => return Err(holds_text()),
        (&[rows], _) => (rows, 1),
        (&[rows, columns], _) if columns > 0 => (rows, columns),
        (shape, _) => {
            return Err(ReadError::unsupported(format!(
                "the array has the shape {shape:?}, where points have a row each; save it after \
                 reshape(len(array), -1)"
            )));
        }
    };
    sink.check_shape([rows, columns])?;
    let _row = sink.cx.memory.claim(columns as usize * 2 * size_of::<f64>())?;
    let mut values = vec![0.0; columns as usize];
    if stream.header.fortran_order {
        let array = stream.load(&sink.cx.memory)?;
        return (0..rows).try_for_each(|row| {
            for (value, column) in values.iter_mut().zip(0..) {
                *value = array.get(&[row, column]).exact();
            }
            sink.add_array(Ok(&values), row + 1)
        });
    }
    for row in 0..rows {
        stream.fill(&mut values)?;
        sink.add_array(Ok(&values), row + 1)?;
    }
    stream.finish()
}

fn number(element: Element) -> Result<f64> {
    element.number().ok_or_else(holds_text)
}

fn holds_text() -> ReadError {
    ReadError::unsupported("the array holds text; save it as numbers, with astype(float)")
}

fn damaged(cause: &str) -> ReadError {
    ReadError::malformed(format!("the NumPy file cannot be read, as {cause}; save it again"))
        .in_whole_file()
}
