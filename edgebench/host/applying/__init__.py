"""Making in a document the changes that a remedy was tried with, as one step of undo.
`remedies` is the same for all operations; each kind of operation brings a module with its edits.
"""
