"""What the readers of GCLC, GeoGebra and SymbolicData files share."""
