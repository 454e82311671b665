//! How many files the process may open, which bounds its connections.

/// Raises the limit as far as the system allows, and returns it. The usual 1,024 protects only programs that
/// use `select`.
#[cfg(unix)]
pub(super) fn raise_limit() -> usize {
    use rustix::process::{Resource::Nofile, Rlimit, getrlimit, setrlimit};
    let Rlimit { current, maximum } = getrlimit(Nofile);
    // macOS calls its maximum unlimited, and takes no more than the second.
    for wanted in [maximum, Some(10_240)] {
        if wanted.is_some()
            && wanted > current
            && setrlimit(Nofile, Rlimit { current: wanted, maximum }).is_ok()
        {
            break;
        }
    }
    getrlimit(Nofile).current.and_then(|limit| limit.try_into().ok()).unwrap_or(usize::MAX)
}

#[cfg(not(unix))]
pub(super) fn raise_limit() -> usize {
    usize::MAX
}
