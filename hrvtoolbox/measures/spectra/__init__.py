"""Power spectra of the normal intervals: `tachogram` prepares them, and `estimate` applies a method."""
