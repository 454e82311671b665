//! NumPy's arrays, and the sparse matrices that SciPy saves as several of them.

mod array;
mod dtype;
mod header;
mod matrix;
mod narrow;
pub(crate) mod points;
pub(crate) mod sparse;

use self::array::Stream;
use self::dtype::Element;
use self::matrix::Matrix;
use crate::input::error::{ReadError, Result};
use crate::input::{sink::GraphSink, source::Source};

pub(crate) fn recognise(start: &[u8]) -> bool {
    start.starts_with(header::MAGIC)
}

/// Reads one array, which is a matrix unless it lists edges.
pub(crate) fn read(source: Source, sink: &mut GraphSink) -> Result<()> {
    let mut stream = Stream::open(source, &sink.cx.options.limits)?;
    let &[rows, columns] = &stream.header.shape[..] else {
        return Err(ReadError::unsupported(format!(
            "the array has the shape {:?}, where a graph has rows and columns; save its adjacency \
             matrix, or its edges in two columns",
            stream.header.shape
        )));
    };
    if rows != columns {
        sink.suspect_points(columns as usize);
    }
    if let Some(layout) = narrow::Layout::of([rows, columns], sink.cx.options)? {
        return layout.read(stream, sink);
    }
    let matrix = Matrix::declare([rows, columns], sink)?;
    let by_columns = stream.header.fortran_order;
    let (outer, inner) = if by_columns { (columns, rows) } else { (rows, columns) };
    for major in 0..outer {
        for minor in 0..inner {
            let [row, column] = if by_columns { [minor, major] } else { [major, minor] };
            let value = stream.next()?.number_by(|single| sink.quantity.widen(single));
            matrix.add(row, column, value.ok_or_else(holds_text)?, sink)?;
        }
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
