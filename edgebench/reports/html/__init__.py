"""The HTML report, one page that fetches nothing: its sections, its SVG pictures and plots,
and its style sheet and script.
"""
