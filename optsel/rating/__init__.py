"""A block of bearings through a duty cycle: life, safety, heat and loss."""
