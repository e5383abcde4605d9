"""A density given as a formula: parsed and evaluated here, never executed."""
