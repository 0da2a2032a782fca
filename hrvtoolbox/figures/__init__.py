"""Results drawn as matplotlib figures. Nothing here computes a measure or uses pyplot."""
