//! An array with a point in each row.

use super::array::Stream;
use super::dtype::Kind;
use crate::input::error::{ReadError, Result};
use crate::input::{points::Collector, sink::Sink, unpack::Source};

pub(in crate::input) fn read(
    source: Source,
    points: &mut Collector,
    sink: &mut Sink,
) -> Result<()> {
    let limits = sink.options.limits;
    let mut stream = Stream::open(source, &limits)?;
    let (rows, columns) = match (&stream.header.shape[..], stream.header.dtype.kind) {
        (_, Kind::Bytes | Kind::Unicode) => return Err(super::holds_text()),
        (&[rows], _) => (rows, 1),
        (&[rows, columns], _) if columns > 0 => (rows, columns),
        (shape, _) => {
            return Err(ReadError::unsupported(format!(
                "the array has the shape {shape:?}, where points have a row each; save it after \
                 reshape(len(array), -1)"
            )));
        }
    };
    limits
        .check_points(rows)
        .and(limits.check_dimensions(columns))
        .map_err(ReadError::in_whole_file)?;
    let mut values = vec![0.0; columns as usize];
    if stream.header.fortran_order {
        let array = stream.load(sink.memory())?;
        return (0..rows).try_for_each(|row| {
            for (value, column) in values.iter_mut().zip(0..) {
                *value = array.get(&[row, column]).exact();
            }
            points.add_array(Ok(&values), row + 1, sink)
        });
    }
    for row in 0..rows {
        stream.fill(&mut values)?;
        points.add_array(Ok(&values), row + 1, sink)?;
    }
    stream.finish()
}
