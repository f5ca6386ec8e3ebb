"""Pictures of results: figures, typeset proofs, and the page that `--html` writes."""
