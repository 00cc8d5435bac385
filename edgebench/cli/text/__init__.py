"""What the command line prints for a person: colour, tables and a progress bar,
and the text of each command's result.
"""
