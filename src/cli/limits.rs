//! The flags that bound an input file.

use crate::input::Limits;

const HEADING: &str = "Input limits";

#[derive(Debug, clap::Args)]
pub(super) struct LimitArgs {
    /// The largest file, as it arrives.
    #[arg(long, env = "GANC_MAX_BODY", help_heading = HEADING, value_name = "SIZE")]
    #[arg(default_value = "1GiB", value_parser = parse_bytes)]
    max_body: u64,
    /// The largest file, once decompressed.
    #[arg(long, env = "GANC_MAX_UNPACKED", help_heading = HEADING, value_name = "SIZE")]
    #[arg(default_value = "4GiB", value_parser = parse_bytes)]
    max_unpacked: u64,
    /// The most nodes.
    #[arg(long, env = "GANC_MAX_NODES", help_heading = HEADING, value_name = "N")]
    #[arg(default_value_t = Limits::default().nodes)]
    max_nodes: u64,
    /// The most edges, counted before repeated ones are merged.
    #[arg(long, env = "GANC_MAX_EDGES", help_heading = HEADING, value_name = "N")]
    #[arg(default_value_t = Limits::default().edges)]
    max_edges: u64,
    /// The most points.
    #[arg(long, env = "GANC_MAX_POINTS", help_heading = HEADING, value_name = "N")]
    #[arg(default_value_t = Limits::default().points)]
    max_points: u64,
    /// The most coordinates of one point.
    #[arg(long, env = "GANC_MAX_DIMENSIONS", help_heading = HEADING, value_name = "N")]
    #[arg(default_value_t = Limits::default().dimensions)]
    max_dimensions: u64,
    /// The longest id, label or other field.
    #[arg(long, env = "GANC_MAX_FIELD", help_heading = HEADING, value_name = "SIZE")]
    #[arg(default_value = "64KiB", value_parser = parse_bytes)]
    max_field: u64,
    /// The most levels of brackets or elements.
    #[arg(long, env = "GANC_MAX_NESTING", help_heading = HEADING, value_name = "N")]
    #[arg(default_value_t = Limits::default().nesting)]
    max_nesting: usize,
}

impl From<LimitArgs> for Limits {
    fn from(args: LimitArgs) -> Self {
        Self {
            body_bytes: args.max_body,
            unpacked_bytes: args.max_unpacked,
            nodes: args.max_nodes,
            edges: args.max_edges,
            points: args.max_points,
            dimensions: args.max_dimensions,
            field_bytes: args.max_field.try_into().unwrap_or(usize::MAX),
            nesting: args.max_nesting,
        }
    }
}

/// Reads a size. `kB`, `MB`, `GB` and `TB` are powers of 1000; `KiB`, `Ki` and `K` those of 1024.
pub(super) fn parse_bytes(text: &str) -> Result<u64, String> {
    let refusal = || format!("{text:?} is not a size such as 65536, 512MiB or 1.5GB");
    let (number, unit) = text.split_at(text.find(char::is_alphabetic).unwrap_or(text.len()));
    let number: f64 = number.trim().parse().map_err(|_| refusal())?;
    let unit = unit.trim().to_ascii_lowercase();
    let scale = match unit.as_bytes() {
        [] | b"b" => 1.0,
        [prefix, suffix @ ..] => {
            let power = b"kmgt".iter().position(|letter| letter == prefix).ok_or_else(refusal)?;
            let base: f64 = match suffix {
                b"" | b"i" | b"ib" => 1024.0,
                b"b" => 1000.0,
                _ => return Err(refusal()),
            };
            base.powi(power as i32 + 1)
        }
    };
    let bytes = number * scale;
    (1.0..u64::MAX as f64).contains(&bytes).then_some(bytes as u64).ok_or_else(refusal)
}

#[cfg(test)]
mod tests {
    use clap::Parser;

    use super::*;

    #[test]
    fn sizes_take_binary_and_decimal_units() {
        let sizes = [("7", 7), ("7 B", 7), ("2k", 2048), ("512MiB", 512 << 20), ("2Gi", 2 << 30)];
        for (text, bytes) in sizes.into_iter().chain([("1.5GB", 1_500_000_000)]) {
            assert_eq!(parse_bytes(text), Ok(bytes));
        }
        for text in ["", "0", "-1", "GiB", "1XB", "1Gx", "1e3", "inf", "99999999999T"] {
            assert!(parse_bytes(text).is_err(), "{text}");
        }
    }

    #[test]
    fn the_defaults_are_the_library_s() {
        #[derive(Parser)]
        struct Command {
            #[command(flatten)]
            limits: LimitArgs,
        }
        assert_eq!(Limits::from(Command::parse_from(["ganc"]).limits), Limits::default());
    }
}
