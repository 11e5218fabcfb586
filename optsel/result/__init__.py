"""A chosen set as data: records, margins, review, mounting and assumptions."""
