"""Line drawings: when one shows a polyhedron, and how it lifts into space."""
