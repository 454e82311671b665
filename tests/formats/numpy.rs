//! NumPy arrays and SciPy sparse matrices.
