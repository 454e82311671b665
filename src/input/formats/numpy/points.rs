//! An array with a point in each row.

use super::array::Stream;
use super::dtype::Kind;
use crate::input::error::{ReadError, Result};
use crate::input::{sink::PointSink, source::Source};

pub(crate) fn read(source: Source, sink: &mut PointSink) -> Result<()> {
    let limits = sink.cx.options.limits;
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
