"""The workbench and its commands, with what all task panels share: work in a thread, units, words.
Each panel has a folder of its own. No geometry is computed here.
"""
