"""What every method and renderer shares: statements, figures, tasks, options and results."""
