"""Plain functions on arrays, one module a family of measures."""
