"""The name under which the inequality method imports `SampledValues`."""

from theorems.methods.frame.sampled import SampledValues

Shadows = SampledValues
