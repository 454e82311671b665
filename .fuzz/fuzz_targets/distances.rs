#![no_main]

libfuzzer_sys::fuzz_target!(|data: &[u8]| ganc_fuzz::check_kind(
    ganc::input::FileKind::Distances,
    None,
    data
));
