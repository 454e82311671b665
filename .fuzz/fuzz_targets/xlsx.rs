#![no_main]

libfuzzer_sys::fuzz_target!(|data: &[u8]| ganc_fuzz::check_archive(
    Some(ganc::input::Format::Xlsx),
    data
));
