"""Studies by owner and name, each with all its versions."""
