"""The two import paths that the manual of 1.0.0 taught. Both functions are also in `hrvtoolbox` itself."""
