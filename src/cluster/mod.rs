//! The hierarchy, its cuts and their refinement.
