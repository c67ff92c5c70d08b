//! Development tools for Ciram.
