"""What the components of a REXS model become in a study."""
