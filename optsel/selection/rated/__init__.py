"""Rating a slot's options: their loads, in batches, from memory, or only roughly."""
