"""From a claim to a verdict: proving, evaluating, discovering and cross-checking."""
