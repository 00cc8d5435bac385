"""The numbers and words of a BREP file, in text and in binary.
Both forms offer one interface, so each table is read and written by one routine."""
