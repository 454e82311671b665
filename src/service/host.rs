//! What the operating system says about memory.

use sysinfo::{Process, ProcessRefreshKind, ProcessesToUpdate, System};

/// The budget on a system that does not tell how much memory it has.
const FALLBACK_BUDGET: u64 = 2 << 30;

/// The memory budget that suits the container or machine.
pub(crate) fn default_memory_budget() -> usize {
    let Ok(mut system) = System::new() else { return FALLBACK_BUDGET as usize };
    system.refresh_memory();
    let own = this_process(&mut system).and_then(Process::cgroup_limits);
    let container = own.or_else(|| system.cgroup_limits()).map(|limits| limits.total_memory);
    usize::try_from(budget_for(system.total_memory(), container)).unwrap_or(usize::MAX)
}

/// A container is ours, but for a margin that the estimates miss. A machine is shared.
fn budget_for(machine: u64, container: Option<u64>) -> u64 {
    match container {
        Some(limit) if limit < machine => limit / 4 * 3,
        _ if machine > 0 => machine / 2,
        _ => FALLBACK_BUDGET,
    }
}

pub(super) fn resident_bytes() -> Option<u64> {
    this_process(&mut System::new().ok()?).map(Process::memory)
}

fn this_process(system: &mut System) -> Option<&Process> {
    let pid = sysinfo::get_current_pid().ok()?;
    let wanted = ProcessRefreshKind::nothing().without_tasks().with_memory();
    system.refresh_processes_specifics(ProcessesToUpdate::Some(&[pid]), false, wanted);
    system.process(pid)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_budget_follows_the_tighter_limit() {
        assert_eq!(budget_for(16 << 30, Some(1 << 30)), 768 << 20);
        assert_eq!(budget_for(16 << 30, Some(16 << 30)), 8 << 30);
        assert_eq!(budget_for(16 << 30, None), 8 << 30);
        assert_eq!(budget_for(0, None), FALLBACK_BUDGET);
    }
}
