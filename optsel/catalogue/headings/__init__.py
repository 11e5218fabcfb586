"""What a table's headings and type names mean, held against the values below them."""
