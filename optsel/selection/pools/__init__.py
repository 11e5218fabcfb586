"""Each slot's options, formed and rated only as far as needed."""
