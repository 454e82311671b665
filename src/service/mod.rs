//! The worker pool, caches and admission.
