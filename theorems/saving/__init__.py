"""Writing proofs in the form that `theorems.checker` replays."""
