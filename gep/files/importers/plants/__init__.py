"""Lists of power plants, and typical figures for what they lack."""
